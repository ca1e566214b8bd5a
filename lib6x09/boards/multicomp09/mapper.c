#include "mapper.h"

#include <6x09/region.h>

enum {
    BLOCK_SIZE = 0x2000,
    RAM_SIZE = 128 * BLOCK_SIZE,
    LAST_WINDOW = MAPPER_WINDOWS - 1,
    ROM = 0xE000,
    TOP = 0xFE00,

    /* From the write to the NMI: too late for the RTI that follows, of 15 cycles, and in time for
     * the shortest instruction after that. */
    STEP_DELAY = 15,
    NMI_CYCLES = 2
};

enum control {
    ENTRY_BITS = 0x0F,
    STEP = 0x10,
    MAPPING = 0x20,
    SECOND_TASK = 0x40,
    NO_ROM = 0x80
};

enum entry {
    BLOCK_BITS = 0x7F,
    PROTECTED = 0x80
};

static unsigned entry_of(const multicomp_mapper *self, unsigned window)
{
    if (!(self->control & MAPPING))
        return window;
    return self->entries[window + (self->control & SECOND_TASK ? MAPPER_WINDOWS : 0)];
}

/* The ROM hides the RAM under it from reads, but not from writes. */
static void map_view(multicomp_mapper *self, memory_view *view, unsigned entry)
{
    size_t offset = view->address % BLOCK_SIZE;
    uint8_t *ram = self->ram + (size_t)(entry & BLOCK_BITS) * BLOCK_SIZE + offset;
    bool shows_rom = view->address >= ROM && !(self->control & NO_ROM);
    x09_board_point_view(self->board, view, shows_rom ? self->rom + offset : ram,
                         entry & PROTECTED ? NULL : ram);
}

static void map_all(multicomp_mapper *self)
{
    for (unsigned window = 0; window < MAPPER_WINDOWS; window++)
        map_view(self, self->windows[window], entry_of(self, window));
    map_view(self, self->top, self->top_is_fixed ? LAST_WINDOW : entry_of(self, LAST_WINDOW));
    m6x09_cpu_set_task(self->board->cpu,
                       (self->control & (MAPPING | SECOND_TASK)) == (MAPPING | SECOND_TASK));
}

bool x09_multicomp_add_memory(multicomp_mapper *self, m6x09_board *board)
{
    self->board = board;
    self->ram = x09_board_new_memory(board, "ram", RAM_SIZE, 0);
    self->rom = x09_board_new_memory(board, "rom", BLOCK_SIZE, 0xFF);
    for (uint32_t window = 0; window < MAPPER_WINDOWS; window++) {
        uint32_t address = window * BLOCK_SIZE;
        uint32_t size = (uint32_t)earlier(BLOCK_SIZE, TOP - address);
        self->windows[window] =
            x09_board_add_view(board, (memory_view){.address = address, .size = size});
    }
    self->top =
        x09_board_add_view(board, (memory_view){.address = TOP, .size = ADDRESS_SPACE - TOP});
    return self->ram && self->rom &&
           x09_board_add_socket(board, (rom_socket){.address = ROM,
                                                    .size = BLOCK_SIZE,
                                                    .needed = "such as CamelForth, which is not "
                                                              "supplied",
                                                    .takes_smaller = true,
                                                    .bytes = self->rom});
}

/* The entries survive it. */
static void reset(void *device, uint64_t cycle)
{
    multicomp_mapper *self = device;
    (void)cycle;
    self->control &= SECOND_TASK | ENTRY_BITS;
    self->top_is_fixed = self->nmi = false;
    self->nmi_changes = M6X09_NEVER;
    map_all(self);
}

/* With the mapper on, asking for the ROM back fixes the top of memory instead. */
static void write_control(multicomp_mapper *self, uint8_t value)
{
    bool fixes_top = (self->control & (NO_ROM | MAPPING)) == (NO_ROM | MAPPING) &&
                     (value & (NO_ROM | MAPPING)) == MAPPING;
    self->top_is_fixed = fixes_top || (self->top_is_fixed && value & MAPPING);
    self->control = value | (fixes_top ? NO_ROM : 0);
}

static void write_register(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    multicomp_mapper *self = device;
    if (reg)
        self->entries[self->control & ENTRY_BITS] = value;
    else if (!(value & STEP))
        write_control(self, value);
    else if (!self->nmi)
        self->nmi_changes = cycle + STEP_DELAY;
    map_all(self);
}

/* Both registers are write-only. */
static uint8_t read_register(void *device, unsigned reg, uint64_t cycle)
{
    (void)device;
    (void)reg;
    (void)cycle;
    return 0;
}

static int peek(void *device, unsigned reg, uint64_t cycle)
{
    return read_register(device, reg, cycle);
}

static uint64_t next_event(void *device)
{
    return ((const multicomp_mapper *)device)->nmi_changes;
}

static void advance(void *device, uint64_t cycle)
{
    multicomp_mapper *self = device;
    self->nmi = !self->nmi;
    self->nmi_changes = self->nmi ? cycle + NMI_CYCLES : M6X09_NEVER;
}

static unsigned outputs(void *device)
{
    return ((const multicomp_mapper *)device)->nmi;
}

static void list_fields(void *device, m6x09_archive *archive)
{
    multicomp_mapper *self = device;
    ARCHIVE_MEMBER(archive, self, control, UINT8_MAX);
    m6x09_archive_bytes(archive, "entries", self->entries, sizeof self->entries);
    ARCHIVE_MEMBER(archive, self, top_is_fixed, true);
    ARCHIVE_MEMBER(archive, self, nmi, true);
    ARCHIVE_MEMBER(archive, self, nmi_changes, M6X09_NEVER);
    if (m6x09_archive_loading(archive))
        map_all(self);
}

static void show_state(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    const multicomp_mapper *self = device;
    (void)cycle;
    show(user, "control", self->control, 8);
    show(user, "fixed top", self->top_is_fixed, 1);
    for (unsigned window = 0; window < MAPPER_WINDOWS; window++) {
        char name[16];
        snprintf(name, sizeof name, "%04X", window * BLOCK_SIZE);
        show(user, name, entry_of(self, window), 8);
    }
}

const m6x09_device_type x09_multicomp_mapper_type = {
    .size = sizeof(m6x09_device_type),
    .name = "mapper",
    .registers = 2,
    .reset = reset,
    .read = read_register,
    .peek = peek,
    .write = write_register,
    .next_event = next_event,
    .advance = advance,
    .outputs = outputs,
    .archive = list_fields,
    .show = show_state,
};
