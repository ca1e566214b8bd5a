/* The boards by name, their life, their time, their output and their snapshots. */
#include "parts.h"
#include "poll_loop.h"
#include "registry.h"
#include "serial_port.h"
#include <stdlib.h>

enum {
    IDLE_SECONDS = 1,
    SILENT_SECONDS = 60
};

#define DECLARE_TYPE(name) extern const board_type x09_##name##_board;
#define LIST_TYPE(name) &x09_##name##_board,
BOARD_TYPES(DECLARE_TYPE)
static const board_type *const types[] = {BOARD_TYPES(LIST_TYPE) NULL};

static const board_type *type_at(size_t index)
{
    return index < COUNT_OF(types) ? types[index] : NULL;
}

static const board_type *find_type(const char *name)
{
    size_t index = 0;
    while (type_at(index) && !same_letters(name, types[index]->name))
        index++;
    return type_at(index);
}

const char *m6x09_board_name_at(size_t index)
{
    return type_at(index) ? types[index]->name : NULL;
}

const char *m6x09_board_summary_at(size_t index)
{
    return type_at(index) ? types[index]->summary : NULL;
}

static const board_option *option_at(const char *name, size_t index)
{
    const board_type *type = find_type(name);
    return type && index < type->option_count ? &type->options[index] : NULL;
}

const char *m6x09_board_option_at(const char *name, size_t index)
{
    const board_option *option = option_at(name, index);
    return option ? option->setting : NULL;
}

const char *m6x09_board_option_help_at(const char *name, size_t index)
{
    const board_option *option = option_at(name, index);
    return option ? option->help : NULL;
}

/* Time */

/* Never `cycle` or before, so that time moves on whatever a restored chip asks for. */
void x09_board_schedule_after(m6x09_board *board, uint64_t cycle)
{
    uint64_t due = earlier(board->input.due, x09_deck_next_event(board));
    if (board->type->next_event)
        due = earlier(due, board->type->next_event(board));
    m6x09_timer_set(&board->timer, later(due, cycle + 1));
    if (board->console)
        x09_device_follow(board->console, cycle); /* it may now have input */
}

static void ring(void *user, uint64_t cycle)
{
    m6x09_board *board = user;
    x09_deck_advance(board, cycle);
    x09_input_advance(board, cycle);
    if (board->type->advance)
        board->type->advance(board, cycle);
    x09_board_schedule_after(board, cycle);
}

void x09_board_schedule(m6x09_board *board)
{
    x09_board_schedule_after(board, m6x09_cpu_cycles(board->cpu));
}

m6x09_status m6x09_board_reset(m6x09_board *board, m6x09_error *error)
{
    m6x09_status status = x09_check_roms(board, error);
    if (status != M6X09_OK)
        return status;

    board->last_active = x09_board_sync(board);
    x09_devices_reset(board, board->last_active);
    if (board->type->reset)
        board->type->reset(board, board->last_active);
    x09_board_schedule(board);
    board->processor->reset(board);
    x09_board_sync(board);
    return M6X09_OK;
}

m6x09_stop m6x09_board_run(m6x09_board *board, uint64_t cycles)
{
    return m6x09_cpu_run(board->cpu, cycles);
}

/* Life */

static bool build(m6x09_board *board)
{
    const board_type *type = board->type;
    board->processor = board->part ? &x09_mcu_processor : &x09_bare_processor;
    if (!board->processor->make(board))
        return false;
    x09_timer_attach(&board->timer, board->scheduler, ring, board);
    if (type->read)
        board->processor->set_bus(board, type->read, type->write, type->peek);
    else
        board->processor->set_bus(board, x09_bus_read_board, x09_bus_write_board,
                                  x09_bus_peek_board);
    if (!type->build(board))
        return false;
    board->processor->finish(board);

    board->features = type->features |
                      (board->console || board->pin_console ? M6X09_BOARD_CONSOLE : 0) |
                      (board->drive_count ? M6X09_BOARD_DISK : 0) |
                      (board->socket_count ? 0 : M6X09_BOARD_NO_ROM);
    x09_devices_reset(board, 0);
    x09_board_schedule(board);
    return x09_poll_loop_make(board) &&
           x09_queue_reserve(&board->output,
                             board->features & M6X09_BOARD_CONSOLE ? CONSOLE_OUTPUT_ROOM : 0);
}

m6x09_board *x09_board_assemble(m6x09_board *board, const board_type *type, const char *options,
                                m6x09_error *error)
{
    board->type = type;
    if (!*board->name)
        snprintf(board->name, sizeof board->name, "%s", type->name);
    board->model = type->model;
    board->part = type->part;
    board->clock_rate = type->clock_rate;
    board->input.due = board->deck.next_edge = M6X09_NEVER;
    memset(board->memory, 0xFF, sizeof board->memory);

    m6x09_status status = x09_options_parse(board, options, error);
    if (status == M6X09_OK && type->configure)
        status = type->configure(board, error);
    if (status == M6X09_OK && !build(board))
        status = fail_for_memory(error);
    if (status == M6X09_OK)
        return board;
    m6x09_board_free(board);
    return NULL;
}

static void no_such_board(const char *name, m6x09_error *error)
{
    char known[160] = "";
    for (size_t i = 0; type_at(i); i++)
        add_to_list(known, sizeof known, "%s", types[i]->name);
    fail(error, M6X09_ERROR_ARGUMENT, "unknown board \"%.40s\"; the boards are %s", name, known);
}

m6x09_board *m6x09_board_new(const char *name, const char *options, m6x09_error *error)
{
    const board_type *type = find_type(name);
    if (!type) {
        no_such_board(name, error);
        return NULL;
    }
    m6x09_board *board = calloc(1, type->size);
    if (!board) {
        fail_for_memory(error);
        return NULL;
    }
    return x09_board_assemble(board, type, options, error);
}

void m6x09_board_free(m6x09_board *board)
{
    if (!board)
        return;
    if (board->type->destroy)
        board->type->destroy(board);
    if (board->processor)
        board->processor->destroy(board);
    x09_devices_free(board);
    x09_disks_free(board);
    x09_memory_free(board);
    free(board->poll_loop);
    free(board->input.queue.bytes);
    free(board->output.bytes);
    free(board);
}

const char *m6x09_board_name(const m6x09_board *board)
{
    return board->name;
}

unsigned m6x09_board_features(const m6x09_board *board)
{
    return board->features;
}

uint32_t m6x09_board_clock_rate(const m6x09_board *board)
{
    return board->clock_rate;
}

m6x09_cpu *m6x09_board_cpu(const m6x09_board *board)
{
    return board->cpu;
}

m6x09_mcu *m6x09_board_mcu(const m6x09_board *board)
{
    return board->mcu;
}

m6x09_scheduler *m6x09_board_scheduler(const m6x09_board *board)
{
    return board->scheduler;
}

/* Output */

void x09_console_put(m6x09_board *board, uint8_t byte, uint64_t cycle)
{
    x09_queue_put_output(&board->output, board->cpu, byte);
    board->last_active = later(board->last_active, cycle);
}

size_t m6x09_board_receive(m6x09_board *board, void *bytes, size_t capacity)
{
    if (board->pin_console)
        return m6x09_mcu_receive(board->pin_console, bytes, capacity);
    return x09_queue_take(&board->output, bytes, capacity);
}

static bool quiet_for(const m6x09_board *board, uint64_t seconds)
{
    return m6x09_cpu_cycles(board->cpu) >= board->last_active + seconds * board->clock_rate;
}

static bool is_listening(const m6x09_board *board)
{
    if (board->pin_console)
        return m6x09_mcu_idle(board->pin_console);
    if (board->console)
        return x09_serial_port_listening(board->console->wiring.state);
    return board->type->listening && board->type->listening(board);
}

bool m6x09_board_idle(const m6x09_board *board)
{
    return quiet_for(board, IDLE_SECONDS) && !m6x09_board_pending(board) && is_listening(board);
}

bool m6x09_board_silent(const m6x09_board *board)
{
    bool pins_are_silent = !board->pin_console || m6x09_mcu_silent(board->pin_console);
    return m6x09_board_idle(board) || (quiet_for(board, SILENT_SECONDS) && pins_are_silent);
}

size_t m6x09_board_text(m6x09_board *board, char *text, size_t capacity)
{
    char whole[TEXT_CAPACITY] = "";
    if (board->type->text)
        board->type->text(board, whole);
    return (size_t)snprintf(text, capacity, "%s", whole);
}

unsigned m6x09_board_width(const m6x09_board *board)
{
    return board->type->width;
}

unsigned m6x09_board_height(const m6x09_board *board)
{
    return board->type->height;
}

size_t m6x09_board_pixels(m6x09_board *board, uint8_t *pixels, size_t capacity)
{
    size_t size = (size_t)board->type->width * board->type->height * 3;
    if (size && size <= capacity)
        board->type->draw(board, pixels);
    return size;
}

/* Snapshots */

static void list_fields(void *user, m6x09_archive *archive)
{
    m6x09_board *board = user;
    if (board->type->identify)
        board->type->identify(board, archive);
    m6x09_archive_group(archive, "options", x09_options_archive, board);
    board->processor->archive(board, archive);
    x09_memory_archive(board, archive);
    board->fitted = (unsigned)m6x09_archive_number(archive, "fitted", board->fitted,
                                                   (1U << board->socket_count) - 1);
    board->last_active = m6x09_archive_number(archive, "active", board->last_active, LAST_CYCLE);
    m6x09_archive_group(archive, "input", x09_input_archive, board);
    m6x09_archive_group(archive, "jacks", x09_deck_archive, board);
    x09_devices_archive(board, archive);
    x09_disks_archive(board, archive);
    if (board->type->archive)
        m6x09_archive_group(archive, "board", board->type->archive, board);
    if (m6x09_archive_loading(archive)) {
        x09_poll_loop_forget(board);
        x09_devices_resume(board);
        x09_board_schedule(board);
    }
}

size_t m6x09_board_save(const m6x09_board *board, void *buffer, size_t capacity)
{
    return m6x09_snapshot_save(board->type->name, list_fields, (void *)board, buffer, capacity);
}

m6x09_status m6x09_board_restore(m6x09_board *board, const void *snapshot, size_t size,
                                 m6x09_error *error)
{
    return m6x09_snapshot_restore(board->type->name, list_fields, board, snapshot, size, error);
}
