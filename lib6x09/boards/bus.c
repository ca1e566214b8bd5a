/* The bus of a board that is only memory and devices, for the pages that cannot be mapped. */
#include "parts.h"
#include "poll_loop.h"
#include <6x09/debug.h>

enum {
    OPEN_BUS = 0xFF
};

static board_device *device_at(m6x09_board *board, uint16_t address)
{
    return board->device_at[address] ? &board->devices[board->device_at[address] - 1] : NULL;
}

static unsigned register_at(const board_device *device, uint16_t address)
{
    unsigned offset = address - device->wiring.address;
    return offset < device->type.registers ? offset : offset % device->type.registers;
}

static uint8_t read_memory(const m6x09_board *board, uint16_t address)
{
    const uint8_t *byte = byte_to_read(board, address);
    return byte ? *byte : OPEN_BUS;
}

static void write_memory(const m6x09_board *board, uint16_t address, uint8_t value)
{
    uint8_t *byte = byte_to_write(board, address);
    if (!byte)
        return;
    /* A page that shows several memories has no location, so a history cannot tell which changes.
     */
    if (board->block_count && m6x09_cpu_locate(board->cpu, address, M6X09_WRITE) == address)
        m6x09_cpu_expect_dma(board->cpu);
    *byte = value;
}

/* The CPU has been told the wait states of a plain page. */
static void add_wait_states(m6x09_board *board, const board_device *device, uint16_t address)
{
    unsigned wait = device ? device->wiring.wait : board->views[board->view_at[address]].wait;
    if (wait && !is_plain_page(&board->pages[address / m6x09_cpu_page_size(board->cpu)]))
        m6x09_cpu_wait(board->cpu, wait);
}

static void finish_access(board_device *device, uint64_t cycle)
{
    x09_poll_loop_forget(device->board);
    x09_device_follow(device, cycle);
}

uint8_t x09_bus_read_board(void *user, uint16_t address)
{
    m6x09_board *board = user;
    board_device *device = device_at(board, address);
    if (board->has_wait_states)
        add_wait_states(board, device, address);
    if (!device || !device->type.read)
        return read_memory(board, address);

    uint64_t now = x09_board_sync(board);
    board->was_poll = false;
    uint8_t value = device->type.read(device->wiring.state, register_at(device, address), now);
    if (!board->was_poll)
        finish_access(device, now);
    return value;
}

void x09_bus_write_board(void *user, uint16_t address, uint8_t value)
{
    m6x09_board *board = user;
    board_device *device = device_at(board, address);
    if (board->has_wait_states)
        add_wait_states(board, device, address);
    if (!device) {
        write_memory(board, address, value);
    } else if (device->type.write) {
        uint64_t now = x09_board_sync(board);
        device->type.write(device->wiring.state, register_at(device, address), value, now);
        if (device->wiring.is_disk) {
            board->last_active = later(board->last_active, now);
            if (x09_console_waiting(board))
                x09_board_schedule(board); /* it waits for quiet */
        }
        finish_access(device, now);
    }
}

int x09_bus_peek_board(void *user, uint16_t address)
{
    m6x09_board *board = user;
    const board_device *device = device_at(board, address);
    if (!device || !device->type.read)
        return read_memory(board, address);
    if (!device->type.peek)
        return -1;
    return device->type.peek(device->wiring.state, register_at(device, address),
                             m6x09_cpu_cycles(board->cpu));
}

/* Beside a board's own bus */

static bool is_read_from_device(m6x09_board *board, uint16_t address)
{
    const board_device *device = device_at(board, address);
    return device && device->type.read;
}

static uint8_t read_shared(void *user, uint16_t address)
{
    m6x09_board *board = user;
    return is_read_from_device(board, address) ? x09_bus_read_board(board, address)
                                               : board->type->read(board, address);
}

static void write_shared(void *user, uint16_t address, uint8_t value)
{
    m6x09_board *board = user;
    (device_at(board, address) ? x09_bus_write_board : board->type->write)(board, address, value);
}

static int peek_shared(void *user, uint16_t address)
{
    m6x09_board *board = user;
    return is_read_from_device(board, address) ? x09_bus_peek_board(board, address)
                                               : board->type->peek(board, address);
}

void x09_bus_share(m6x09_board *board)
{
    board->processor->set_bus(board, read_shared, write_shared, peek_shared);
}
