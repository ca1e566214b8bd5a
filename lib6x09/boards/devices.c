/* The devices that are fitted to a board: their addresses, their lines and their timers. */
#include "common/sized.h"
#include "parts.h"
#include "poll_loop.h"

/* Lines and time */

static unsigned outputs_of(const board_device *device)
{
    return device->type.outputs ? device->type.outputs(device->wiring.state) : 0;
}

static bool is_requested(const m6x09_board *board, m6x09_line line)
{
    bool asserted = board->own_requests >> line & 1;
    for (size_t i = 0; i < board->device_count; i++)
        asserted |= (board->devices[i].outputs & board->devices[i].wiring.lines[line]) != 0;
    return asserted;
}

static void drive_line(m6x09_board *board, m6x09_line line, uint64_t cycle)
{
    board->processor->drive_line(board, line, is_requested(board, line), cycle);
}

void x09_board_request(m6x09_board *board, m6x09_line line, bool asserted, uint64_t cycle)
{
    board->own_requests = (board->own_requests & ~(1U << line)) | (unsigned)asserted << line;
    m6x09_cpu_set_line_at(board->cpu, line, is_requested(board, line), cycle);
}

/* One whose timer has yet to ring in this very cycle keeps its turn. */
static void schedule(board_device *device, uint64_t cycle)
{
    if (device->type.next_event && device->timer.due > cycle)
        m6x09_timer_set(&device->timer,
                        later(device->type.next_event(device->wiring.state), cycle + 1));
}

void x09_device_follow(board_device *device, uint64_t cycle)
{
    unsigned changed = device->outputs ^ outputs_of(device);
    device->outputs ^= changed;
    for (unsigned line = 0; changed && line < WIRED_LINES; line++)
        if (changed & device->wiring.lines[line])
            drive_line(device->board, (m6x09_line)line, cycle);
    schedule(device, cycle);
}

static void ring(void *user, uint64_t cycle)
{
    board_device *device = user;
    if (device->type.advance)
        device->type.advance(device->wiring.state, cycle);
    x09_device_follow(device, cycle);
}

void x09_devices_reset(m6x09_board *board, uint64_t cycle)
{
    x09_poll_loop_forget(board);
    for (size_t i = 0; i < board->device_count; i++) {
        board_device *device = &board->devices[i];
        if (device->type.reset)
            device->type.reset(device->wiring.state, cycle);
        x09_device_follow(device, cycle);
    }
}

void m6x09_board_update_devices(m6x09_board *board)
{
    uint64_t now = m6x09_scheduler_sync(board->scheduler);
    x09_poll_loop_forget(board);
    for (size_t i = 0; i < board->device_count; i++)
        x09_device_follow(&board->devices[i], now);
}

/* Fitting */

static board_device *append(m6x09_board *board, device_wiring wiring)
{
    board_device *device = &board->devices[board->device_count++];
    *device = (board_device){.wiring = wiring, .board = board};
    memcpy(&device->type, wiring.type, (size_t)earlier(wiring.type->size, sizeof device->type));
    snprintf(device->name, sizeof device->name, "%s", wiring.name);
    device->wiring.name = device->name;
    device->wiring.type = &device->type;
    x09_timer_attach(&device->timer, board->scheduler, ring, device);
    return device;
}

static void fit(m6x09_board *board, device_wiring wiring)
{
    append(board, wiring);
    board->has_wait_states |= wiring.wait != 0;
    memset(&board->device_at[wiring.address], (int)board->device_count, wiring.size);
    x09_memory_remap(board, wiring.address, wiring.size);
}

bool x09_board_add_device(m6x09_board *board, device_wiring wiring)
{
    wiring.size = wiring.size ? wiring.size : wiring.type->registers;
    if (wiring.state)
        fit(board, wiring);
    return wiring.state != NULL;
}

void x09_board_list_chip(m6x09_board *board, const char *name, const m6x09_device_type *type,
                         void *chip, uint32_t address)
{
    m6x09_device_type shown = {
        .size = sizeof shown, .name = type->name, .registers = type->registers, .show = type->show};
    append(board, (device_wiring){.name = name,
                                  .type = &shown,
                                  .state = chip,
                                  .address = address,
                                  .size = type->registers});
}

void x09_devices_free(m6x09_board *board)
{
    for (size_t i = 0; i < board->device_count; i++)
        if (board->devices[i].wiring.free_state)
            board->devices[i].wiring.free_state(board->devices[i].wiring.state);
}

/* By name */

static const board_device *find(const m6x09_board *board, const char *name)
{
    for (size_t i = 0; i < board->device_count; i++)
        if (same_letters(name, board->devices[i].name))
            return &board->devices[i];
    return NULL;
}

const char *m6x09_board_device_at(const m6x09_board *board, size_t index)
{
    return index < board->device_count ? board->devices[index].name : NULL;
}

const char *m6x09_board_device_type_name(const m6x09_board *board, const char *name)
{
    const board_device *device = find(board, name);
    return !device ? NULL : device->type.name ? device->type.name : "";
}

void *m6x09_board_device(const m6x09_board *board, const char *name)
{
    const board_device *device = find(board, name);
    return device ? device->wiring.chip : NULL;
}

m6x09_status m6x09_board_show_device(const m6x09_board *board, const char *name,
                                     m6x09_show_fn *show, void *user)
{
    const board_device *device = find(board, name);
    if (device && device->type.show)
        device->type.show(device->wiring.state, m6x09_cpu_cycles(board->cpu), show, user);
    return device ? M6X09_OK : M6X09_ERROR_ARGUMENT;
}

/* A host's device */

bool x09_is_part_name(span name)
{
    for (size_t i = 0; i < name.length; i++)
        if (!is_letter(name.start[i]) && name.start[i] != '_' && !(i && is_digit(name.start[i])))
            return false;
    return name.length && name.length <= MAX_NAME;
}

static m6x09_status check_place(const m6x09_board *board, device_wiring wiring, m6x09_error *error)
{
    if (wiring.size < wiring.type->registers)
        return fail(error, M6X09_ERROR_RANGE, "%s needs %u addresses", wiring.name,
                    wiring.type->registers);
    for (uint64_t at = wiring.address; at < (uint64_t)wiring.address + wiring.size; at++) {
        if (at >= ADDRESS_SPACE || !board->processor->is_external(board, (uint16_t)at))
            return fail(error, M6X09_ERROR_RANGE, "%04lX is not on the bus of %s",
                        (unsigned long)at, board->name);
        for (const board_device *each = board->devices; each < board->devices + board->device_count;
             each++)
            if (at - each->wiring.address < each->wiring.size)
                return fail(error, M6X09_ERROR_RANGE, "%s overlaps %s at %04lX", wiring.name,
                            each->name, (unsigned long)at);
    }
    return M6X09_OK;
}

static m6x09_status check_device(const m6x09_board *board, const char *name,
                                 const m6x09_device_type *type, int line, m6x09_error *error)
{
    if (board->type->read && line == M6X09_LINE_NMI)
        return fail(error, M6X09_ERROR_UNSUPPORTED, "%s does not share NMI", board->name);
    if (board->device_count == MAX_DEVICES)
        return fail(error, M6X09_ERROR_LIMIT, "a board has at most %d devices", MAX_DEVICES);
    if (!HAS_FIELD(type, m6x09_device_type, show) || !type->registers)
        return fail(error, M6X09_ERROR_ARGUMENT, "a device type needs its size and a register");
    if (!x09_is_part_name(span_of(name)))
        return fail(error, M6X09_ERROR_ARGUMENT,
                    "a device's name is up to %d letters, digits and underscores", MAX_NAME);
    if (find(board, name))
        return fail(error, M6X09_ERROR_ARGUMENT, "%s has a device called %s already", board->name,
                    name);
    if (line != M6X09_UNWIRED &&
        (line < 0 || line >= WIRED_LINES || !board->processor->has_line(board, (m6x09_line)line)))
        return fail(error, M6X09_ERROR_ARGUMENT, "a device of %s cannot drive that line",
                    board->name);
    return M6X09_OK;
}

m6x09_status m6x09_board_add_device(m6x09_board *board, const char *name,
                                    const m6x09_device_type *type, void *device, uint32_t address,
                                    uint32_t size, int line, m6x09_error *error)
{
    m6x09_status status = check_device(board, name, type, line, error);
    if (status != M6X09_OK)
        return status;
    device_wiring wiring = {.name = name,
                            .type = type,
                            .state = device,
                            .chip = device,
                            .address = address,
                            .size = size ? size : type->registers};
    status = check_place(board, wiring, error);
    if (status != M6X09_OK)
        return status;
    if (line != M6X09_UNWIRED)
        wiring.lines[line] = 1;
    fit(board, wiring);
    if (board->type->read)
        x09_bus_share(board);
    board->processor->finish(board);
    m6x09_board_update_devices(board);
    return M6X09_OK;
}

/* Snapshots */

static uint64_t count_listed(const m6x09_board *board)
{
    uint64_t count = 0;
    for (size_t i = 0; i < board->device_count; i++)
        count += board->devices[i].type.archive != NULL;
    return count;
}

static void list_devices(void *user, m6x09_archive *archive)
{
    m6x09_board *board = user;
    for (board_device *device = board->devices; device < board->devices + board->device_count;
         device++)
        if (device->type.archive)
            m6x09_archive_group(archive, device->name, device->type.archive, device->wiring.state);
}

/* Unless a host's device shares them, the board's own requests are the CPU's lines. */
static void list_own_requests(m6x09_board *board, m6x09_archive *archive)
{
    bool is_shared = false;
    for (size_t i = 0; i < board->device_count; i++)
        is_shared |= board->devices[i].wiring.lines[M6X09_LINE_IRQ] ||
                     board->devices[i].wiring.lines[M6X09_LINE_FIRQ];
    if (is_shared && m6x09_archive_has(archive, "own requests"))
        board->own_requests =
            (unsigned)m6x09_archive_number(archive, "own requests", board->own_requests,
                                           1U << M6X09_LINE_IRQ | 1U << M6X09_LINE_FIRQ);
    else if (m6x09_archive_loading(archive))
        board->own_requests =
            (unsigned)m6x09_cpu_get_line(board->cpu, M6X09_LINE_IRQ) << M6X09_LINE_IRQ |
            (unsigned)m6x09_cpu_get_line(board->cpu, M6X09_LINE_FIRQ) << M6X09_LINE_FIRQ;
}

/* A snapshot of release 1.0 has none of these fields. */
void x09_devices_archive(m6x09_board *board, m6x09_archive *archive)
{
    if (board->type->read)
        list_own_requests(board, archive);
    uint64_t count = count_listed(board);
    bool is_stored = m6x09_archive_has(archive, "device count");
    if ((is_stored ? m6x09_archive_preview(archive, "device count", count) : 0) != count)
        m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH,
                             "snapshot was saved with other devices on the board");
    if (!count)
        return;
    m6x09_archive_number(archive, "device count", count, MAX_DEVICES);
    m6x09_archive_group(archive, "devices", list_devices, board);
}

/* The lines came with the CPU. */
void x09_devices_resume(m6x09_board *board)
{
    for (size_t i = 0; i < board->device_count; i++) {
        board_device *device = &board->devices[i];
        device->outputs = outputs_of(device);
        m6x09_timer_set(&device->timer, M6X09_NEVER);
        schedule(device, m6x09_cpu_cycles(board->cpu));
    }
}
