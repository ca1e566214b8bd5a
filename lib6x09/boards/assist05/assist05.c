/* The board that Motorola's ASSIST05 monitor expects. It traces with the timer on the chip. */
#include "boards/serial_port.h"

enum {
    EXTERNAL_RAM = 0x0080,
    ACIA = 0x17F8,
    MONITOR_ROM = 0x1800,
    ROM_SIZE = 0x800
};

static const board_option options[] = {CONSOLE_OPTIONS("9600")};

static bool build(m6x09_board *board)
{
    rom_socket monitor = {.name = "rom",
                          .address = MONITOR_ROM,
                          .size = ROM_SIZE,
                          .needed = "Motorola's ASSIST05 monitor, which is not supplied"};
    return x09_board_add_ram(board, "ram", EXTERNAL_RAM, ACIA - EXTERNAL_RAM) &&
           x09_board_add_socket(board, monitor) &&
           x09_add_acia_console(board, ACIA, 2, M6X09_UNWIRED);
}

const board_type x09_assist05_board = {
    .name = "assist05",
    .summary = "MC146805E2, 6K of RAM and MC6850, for Motorola's ASSIST05 monitor",
    .size = sizeof(m6x09_board),
    .part = "mc146805e2",
    .clock_rate = 1000000,
    .options = options,
    .option_count = COUNT_OF(options),
    .build = build,
    .archive = x09_acia_console_archive,
};
