/* The single-board computer that most people build: a 6809 or 6309, RAM, a ROM and an MC6850. */
#include "boards/serial_port.h"

enum {
    CPU_OPTION = CONSOLE_OPTION_COUNT,
    CLOCK_OPTION,
    RAM_OPTION,
    RAM2_OPTION,
    ROM_OPTION,
    ACIA_OPTION,
    INTERRUPT_OPTION
};

static const board_option options[] = {
    CONSOLE_OPTIONS("115200"),
    {"cpu=mc6809", "mc6809 or hd6309", OPTION_CHOICE, 0, 0, "mc6809|hd6309"},
    {"clock=1843200", "bus cycles a second", OPTION_DECIMAL, 10000, 100000000, NULL},
    {"ram=0000-7FFF", "where the RAM is", OPTION_RANGE, 0, 0, NULL},
    {"ram2=none", "where more RAM is", OPTION_RANGE, 0, 0, NULL},
    {"rom=C000-FFFF", "where the ROM is, over any RAM; or none", OPTION_RANGE, 0, 0, NULL},
    {"acia=A000-BFFF", "the MC6850's address, or the range that it repeats in, over any memory",
     OPTION_RANGE, 0, 0, NULL},
    {"interrupt=irq", "the line that the MC6850 drives: irq, firq, nmi or none", OPTION_CHOICE, 0,
     0, "irq|firq|nmi|none"},
};

static const int lines[] = {M6X09_LINE_IRQ, M6X09_LINE_FIRQ, M6X09_LINE_NMI, M6X09_UNWIRED};

static m6x09_status configure(m6x09_board *board, m6x09_error *error)
{
    board->model = board->option[CPU_OPTION] ? M6X09_HD6309 : M6X09_MC6809;
    board->clock_rate = (uint32_t)board->option[CLOCK_OPTION];
    uint64_t acia = board->option[ACIA_OPTION];
    if (!option_size(acia) || option_start(acia) == ADDRESS_SPACE - 1)
        return fail(error, M6X09_ERROR_ARGUMENT, "option acia must leave room for two registers");
    return M6X09_OK;
}

static bool add_ram(m6x09_board *board, const char *name, uint64_t range)
{
    return !range || x09_board_add_ram(board, name, option_start(range), option_size(range));
}

static bool build(m6x09_board *board)
{
    const uint64_t *option = board->option;
    rom_socket socket = {.name = "rom",
                         .address = option_start(option[ROM_OPTION]),
                         .size = option_size(option[ROM_OPTION]),
                         .needed = "your firmware, unless option rom is none",
                         .takes_smaller = true};
    return add_ram(board, "ram", option[RAM_OPTION]) &&
           add_ram(board, "ram2", option[RAM2_OPTION]) &&
           (!socket.size || x09_board_add_socket(board, socket)) &&
           x09_add_acia_console(board, option_start(option[ACIA_OPTION]),
                                (uint32_t)later(option_size(option[ACIA_OPTION]), 2),
                                lines[option[INTERRUPT_OPTION]]);
}

const board_type x09_sbc_board = {
    .name = "sbc",
    .summary = "MC6809 or HD6309 with RAM, ROM and an MC6850 wherever you put them",
    .size = sizeof(m6x09_board),
    .options = options,
    .option_count = COUNT_OF(options),
    .configure = configure,
    .build = build,
    .archive = x09_acia_console_archive,
};
