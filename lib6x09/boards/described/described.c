/* Builds the board that a description gives. */
#include "description.h"

#include "boards/parts.h"
#include "boards/serial_port.h"
#include "devices/digest.h"
#include <stdlib.h>

/* A register that chooses the banks of one or more windows. */
typedef struct bank_register {
    struct described_board *owner;
    const board_part *first_window;
    uint8_t value;
} bank_register;

typedef struct described_board {
    m6x09_board board;
    description all;

    /* Each by the place of its part. */
    uint8_t *memories[MAX_PARTS];
    memory_view *views[MAX_PARTS];
    bank_register registers[MAX_PARTS];
} described_board;

static const board_option pace_option[] = {PACE_SETTING};

static size_t place_of(const described_board *self, const board_part *part)
{
    return (size_t)(part - self->all.parts);
}

static const board_part *end_of(const described_board *self)
{
    return self->all.parts + self->all.count;
}

static void show_bytes(described_board *self, const board_part *part, uint64_t offset)
{
    uint8_t *bytes = self->memories[part->memory] + offset;
    x09_board_point_view(&self->board, self->views[place_of(self, part)], bytes,
                         self->all.parts[part->memory].kind == PART_RAM ? bytes : NULL);
}

/* Bank registers */

static bool is_chosen_by(const board_part *part, const bank_register *latch)
{
    return part->value[KEY_SELECT] == latch->first_window->value[KEY_SELECT];
}

/* Bank numbers past the memory wrap, as they do where address lines are left unconnected. */
static void select_banks(bank_register *latch, uint8_t value)
{
    described_board *self = latch->owner;
    latch->value = value;
    for (const board_part *part = latch->first_window; part < end_of(self); part++) {
        if (!is_chosen_by(part, latch))
            continue;
        uint64_t bank = (value & part->value[KEY_MASK]) >> shift_of(part);
        show_bytes(self, part,
                   part->value[KEY_OFFSET] +
                       bank % banks_of(&self->all, part) * option_size(part->value[KEY_AT]));
    }
}

static void reset_register(void *device, uint64_t cycle)
{
    bank_register *latch = device;
    uint8_t value = 0;
    (void)cycle;
    for (const board_part *part = latch->first_window; part < end_of(latch->owner); part++)
        value |= is_chosen_by(part, latch) ? first_selection(part) : 0;
    select_banks(latch, value);
}

static uint8_t read_register(void *device, unsigned reg, uint64_t cycle)
{
    (void)reg;
    (void)cycle;
    return ((const bank_register *)device)->value;
}

static int peek_register(void *device, unsigned reg, uint64_t cycle)
{
    return read_register(device, reg, cycle);
}

static void write_register(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    (void)reg;
    (void)cycle;
    select_banks(device, value);
}

static void list_register(void *device, m6x09_archive *archive)
{
    bank_register *latch = device;
    ARCHIVE_MEMBER(archive, latch, value, UINT8_MAX);
    if (m6x09_archive_loading(archive))
        select_banks(latch, latch->value);
}

static void show_register(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    show(user, "value", read_register(device, 0, cycle), 8);
}

static void add_register(described_board *self, const board_part *window)
{
    m6x09_device_type type = {.size = sizeof type,
                              .name = "latch",
                              .registers = 1,
                              .reset = reset_register,
                              .read = window->value[KEY_WRITE_ONLY] ? NULL : read_register,
                              .peek = peek_register,
                              .write = write_register,
                              .archive = list_register,
                              .show = show_register};
    bank_register *latch = &self->registers[place_of(self, window)];
    *latch = (bank_register){self, window, 0};
    x09_board_add_device(&self->board,
                         (device_wiring){.name = window->name,
                                         .type = &type,
                                         .state = latch,
                                         .address = option_start(window->value[KEY_SELECT]),
                                         .size = option_size(window->value[KEY_SELECT]),
                                         .wait = (unsigned)window->value[KEY_WAIT]});
}

/* Building */

static void add_view(described_board *self, const board_part *part)
{
    uint64_t range = part->value[KEY_AT];
    uint64_t rest = self->all.parts[part->memory].value[KEY_SIZE] - part->value[KEY_OFFSET];
    self->views[place_of(self, part)] =
        x09_board_add_view(&self->board, (memory_view){.address = option_start(range),
                                                       .size = option_size(range),
                                                       .period = (uint32_t)rest,
                                                       .wait = (unsigned)part->value[KEY_WAIT]});
    show_bytes(self, part, part->value[KEY_OFFSET]);
}

static bool add_device(described_board *self, const board_part *part)
{
    m6x09_device_type type = x09_type_of_part(part);
    device_wiring wiring = {.name = part->name,
                            .type = &type,
                            .address = option_start(part->value[KEY_AT]),
                            .size = option_size(part->value[KEY_AT]),
                            .wait = (unsigned)part->value[KEY_WAIT],
                            .is_disk = part->model->is_disk};
    memcpy(wiring.lines, part->lines, sizeof wiring.lines);
    return part->model->add(&self->board, part, wiring);
}

static bool add_part(described_board *self, const board_part *part)
{
    if (part->kind == PART_DEVICE)
        return add_device(self, part);
    if (is_memory(part)) {
        self->memories[part->memory] =
            x09_board_new_memory(&self->board, part->name, (uint32_t)part->value[KEY_SIZE],
                                 part->kind == PART_ROM ? 0xFF : 0);
        if (!self->memories[part->memory])
            return false;
    }
    if (part->value[KEY_AT])
        add_view(self, part);
    if (part->kind == PART_WINDOW && first_with_register(&self->all, part) == part)
        add_register(self, part);
    return true;
}

/* The place of the memory that holds the reset vector, or 0. */
static size_t memory_at_top(const described_board *self)
{
    const m6x09_board *board = &self->board;
    const memory_view *top = &board->views[board->view_at[self->all.address_space - 1]];
    for (size_t place = 0; place < self->all.count; place++)
        if (self->views[place] == top)
            return self->all.parts[place].memory;
    return 0;
}

/* A socket is known by the first address that the description gives its ROM. */
static void add_socket(described_board *self, size_t place, const char *needed)
{
    const board_part *rom = &self->all.parts[place];
    if (rom->kind != PART_ROM)
        return;
    const board_part *shown = first_to_show(&self->all, rom);
    x09_board_add_socket(&self->board, (rom_socket){.address = option_start(shown->value[KEY_AT]),
                                                    .size = (uint32_t)rom->value[KEY_SIZE],
                                                    .needed = needed,
                                                    .takes_smaller = true,
                                                    .bytes = self->memories[place]});
}

static bool build(m6x09_board *board)
{
    described_board *self = (described_board *)board;
    const uint64_t *cpu = self->all.parts[0].value;
    if (cpu[KEY_ADDRESS_BITS])
        m6x09_cpu_set_option(board->cpu, M6X09_OPTION_ADDRESS_BITS,
                             (unsigned)cpu[KEY_ADDRESS_BITS]);
    if (cpu[KEY_STACK_BITS])
        m6x09_cpu_set_option(board->cpu, M6X09_OPTION_STACK_BITS, (unsigned)cpu[KEY_STACK_BITS]);
    board->pin_console = has_console_pins(self->all.parts) ? board->mcu : NULL;
    if (board->pin_console && connect_console_pins(self->all.parts, board->mcu, NULL) != M6X09_OK)
        return false;
    for (const board_part *part = &self->all.parts[1]; part < end_of(self); part++)
        if (!add_part(self, part))
            return false;

    size_t top = memory_at_top(self);
    add_socket(self, top, self->all.parts[top].name);
    for (size_t place = 0; place < self->all.count; place++)
        if (place != top)
            add_socket(self, place, NULL);
    return true;
}

static m6x09_status configure(m6x09_board *board, m6x09_error *error)
{
    const description *all = &((described_board *)board)->all;
    (void)error;
    board->model = all->model;
    board->part = all->mcu;
    board->clock_rate = (uint32_t)all->parts[0].value[KEY_CLOCK];
    return M6X09_OK;
}

/* Snapshots */

static uint64_t digest_name(uint64_t digest, const char *name)
{
    do
        digest = digest_number(digest, (uint8_t)*name);
    while (*name++);
    return digest;
}

/* Comments, spacing, the file's name and settings that are 0 make no difference. */
static uint64_t digest_of(const described_board *self)
{
    uint64_t digest = 0;
    for (const board_part *part = self->all.parts; part < end_of(self); part++) {
        digest = digest_number(digest_number(digest, part->kind), part->memory);
        digest = digest_name(digest_name(digest, part->name), part->model ? part->model->name : "");
        for (unsigned key = 0; key < KEY_COUNT; key++)
            if (part->value[key])
                digest = digest_number(digest_number(digest, key), part->value[key]);
        for (unsigned line = 0; line < WIRED_LINES; line++)
            digest = digest_number(digest, part->lines[line]);
    }
    return digest;
}

static void list_identity(void *user, m6x09_archive *archive)
{
    uint64_t digest = digest_of(user);
    if (m6x09_archive_preview(archive, "description", digest) != digest)
        m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH,
                             "snapshot was saved with another description of the board");
    m6x09_archive_number(archive, "description", digest, UINT64_MAX);
}

static const board_type described_type = {
    .name = "described",
    .size = sizeof(described_board),
    .options = pace_option,
    .option_count = COUNT_OF(pace_option),
    .configure = configure,
    .build = build,
    .identify = list_identity,
};

static void take_name(m6x09_board *board, const char *file)
{
    static const char suffix[] = ".board";
    const char *start = file + strlen(file);
    while (start > file && !is_among(start[-1], "/\\"))
        start--;
    span name = span_of(start);
    size_t stem = name.length - (size_t)earlier(name.length, sizeof suffix - 1);
    if (spells(span_after(name, stem), suffix))
        name.length = stem;
    span_copy(board->name, sizeof board->name, span_first(name, sizeof board->name - 1));
}

m6x09_board *m6x09_board_new_described(const char *file, const void *text, size_t size,
                                       const char *options, m6x09_error *error)
{
    described_board *self = calloc(1, sizeof *self);
    if (!self) {
        fail_for_memory(error);
        return NULL;
    }
    if (x09_description_read(&self->all, file, text, size, error) != M6X09_OK) {
        free(self);
        return NULL;
    }
    take_name(&self->board, file ? file : "");
    return x09_board_assemble(&self->board, &described_type, options, error);
}
