/* A debugger's way to the registers of a board's devices, which no poke reaches. */
#include "parts.h"
#include "poll_loop.h"

int32_t m6x09_board_device_address(const m6x09_board *board, const char *name, unsigned reg)
{
    for (const board_device *each = board->devices; each < board->devices + board->device_count;
         each++)
        if (same_letters(name, each->name) && reg < each->type.registers && reg < each->wiring.size)
            return (int32_t)(each->wiring.address + reg);
    return M6X09_NO_ADDRESS;
}

void m6x09_board_write(m6x09_board *board, uint16_t address, uint8_t value)
{
    m6x09_scheduler_sync(board->scheduler);
    x09_poll_loop_forget(board);
    if (board->processor->is_external(board, address))
        (board->type->write ? board->type->write : x09_bus_write_board)(board, address, value);
}
