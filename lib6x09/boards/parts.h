/* What the parts of the boards' common code call in one another. */
#ifndef M6X09_BOARDS_PARTS_H
#define M6X09_BOARDS_PARTS_H

#include "board_type.h"
#include "common/settings.h"
#include <6x09/hooks.h>

/* Adds an item to a list with commas, for a message. */
PRINTF_LIKE(3, 4)
static inline void add_to_list(char *list, size_t capacity, const char *format, ...)
{
    if (*list)
        strncat(list, ", ", capacity - strlen(list) - 1);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(list + strlen(list), capacity - strlen(list), format, arguments);
    va_end(arguments);
}

/* A debugger is running the past again, and what the board puts out has been put out before. */
static inline bool is_replaying(const m6x09_board *board)
{
    return m6x09_cpu_hooks_muted(board->cpu);
}

/* board.c: makes a board from `board`, which is zeroes of the type's size but for what its
 * `configure` needs, and is freed if this fails. */
m6x09_board *x09_board_assemble(m6x09_board *board, const board_type *type, const char *options,
                                m6x09_error *error);

/* options.c. `what` goes before the option's name in a message. */
span x09_option_name(const board_option *option);
m6x09_status x09_option_parse(const board_option *option, const char *what, span text,
                              uint64_t *value, m6x09_error *error);
m6x09_status x09_options_parse(m6x09_board *board, const char *options, m6x09_error *error);
void x09_options_archive(void *user, m6x09_archive *archive);

/* processor.c: all that differs between a bare CPU and a microcontroller. */
typedef struct processor {
    /* Sets board->cpu and board->scheduler. False if out of memory; `destroy` still runs. */
    bool (*make)(m6x09_board *board);
    void (*destroy)(m6x09_board *board);
    void (*set_bus)(m6x09_board *board, m6x09_read_fn *read, m6x09_write_fn *write,
                    m6x09_peek_fn *peek);
    /* Once the board's own parts are in place. */
    void (*finish)(m6x09_board *board);
    void (*reset)(m6x09_board *board);
    void (*archive)(m6x09_board *board, m6x09_archive *archive);
    bool (*has_line)(const m6x09_board *board, m6x09_line line);
    void (*drive_line)(m6x09_board *board, m6x09_line line, bool asserted, uint64_t cycle);
    bool (*is_external)(const m6x09_board *board, uint16_t address);
    bool has_peripherals; /* which change with time, unknown to the board */
} processor;

extern const processor x09_bare_processor, x09_mcu_processor;

/* memory.c */

static inline uint8_t *byte_in_view(const memory_view *view, uint8_t *bytes, uint16_t address)
{
    uint32_t offset = address - view->address;
    return bytes ? bytes + (offset < view->period ? offset : offset % view->period) : NULL;
}

/* The byte that a read or a write of memory reaches, or NULL. */
static inline uint8_t *byte_to_read(const m6x09_board *board, uint16_t address)
{
    const memory_view *view = &board->views[board->view_at[address]];
    return byte_in_view(view, view->read, address);
}

static inline uint8_t *byte_to_write(const m6x09_board *board, uint16_t address)
{
    const memory_view *view = &board->views[board->view_at[address]];
    return byte_in_view(view, view->write, address);
}

/* One view, and nothing else. */
static inline bool is_plain_page(const page_use *use)
{
    return use->view && !use->has_device;
}

/* False if out of memory. */
bool x09_memory_start(m6x09_board *board);
/* Follows a change of `view_at` or `device_at`. */
void x09_memory_remap(m6x09_board *board, uint32_t address, uint32_t size);
bool x09_memory_poke(void *user, uint16_t address, uint8_t value);
void x09_memory_archive(m6x09_board *board, m6x09_archive *archive);
void x09_memory_free(m6x09_board *board);

/* loading.c */
m6x09_status x09_check_roms(const m6x09_board *board, m6x09_error *error);

/* bus.c: the bus of a board that has none of its own. */
m6x09_read_fn x09_bus_read_board;
m6x09_write_fn x09_bus_write_board;
m6x09_peek_fn x09_bus_peek_board;

/* Puts a host's devices in front of a board's own bus. */
void x09_bus_share(m6x09_board *board);

/* devices.c */
bool x09_is_part_name(span name);
/* Asks a device for its outputs and its next event, and passes them on. */
void x09_device_follow(board_device *device, uint64_t cycle);
void x09_devices_reset(m6x09_board *board, uint64_t cycle);
void x09_devices_archive(m6x09_board *board, m6x09_archive *archive);
/* Once a snapshot has been loaded. */
void x09_devices_resume(m6x09_board *board);
void x09_devices_free(m6x09_board *board);

/* disks.c */
void x09_disks_archive(m6x09_board *board, m6x09_archive *archive);
void x09_disks_free(m6x09_board *board);

/* input.c */
void x09_input_advance(m6x09_board *board, uint64_t cycle);
void x09_input_archive(void *user, m6x09_archive *archive);

/* deck.c */
uint64_t x09_deck_next_event(const m6x09_board *board);
void x09_deck_advance(m6x09_board *board, uint64_t cycle);
void x09_deck_archive(void *user, m6x09_archive *archive);

#endif
