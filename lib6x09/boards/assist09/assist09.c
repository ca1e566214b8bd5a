/* The board that Motorola's ASSIST09 monitor expects. */
#include "boards/serial_port.h"
#include "devices/chip_types.h"
#include <6x09/mc6840.h>

enum {
    RAM_SIZE = 0xE000,
    PTM = 0xE000,
    ACIA = 0xE008,
    EXTENSION_ROM = 0xF000,
    MONITOR_ROM = 0xF800,
    ROM_SIZE = 0x800,
    TIMER_1_OUTPUT = 0x02
};

typedef struct assist09 {
    m6x09_board board;
    m6x09_mc6840 *ptm;
} assist09;

static const board_option options[] = {CONSOLE_OPTIONS("9600")};

/* Timer 1's output, inverted onto NMI, is how the monitor traces. */
static bool add_timer(assist09 *self)
{
    m6x09_device_type type = x09_mc6840_type;
    type.archive = NULL; /* see list_fields() */
    self->ptm = m6x09_mc6840_new();
    return x09_board_add_device(
        &self->board,
        (device_wiring){.name = "ptm",
                        .type = &type,
                        .state = self->ptm,
                        .chip = self->ptm,
                        .address = PTM,
                        .lines = {[M6X09_LINE_IRQ] = 1, [M6X09_LINE_NMI] = TIMER_1_OUTPUT}});
}

static bool build(m6x09_board *board)
{
    rom_socket monitor = {.name = "rom",
                          .address = MONITOR_ROM,
                          .size = ROM_SIZE,
                          .needed = "Motorola's ASSIST09 monitor, which is not supplied"};
    rom_socket extension = {.name = "extension", .address = EXTENSION_ROM, .size = ROM_SIZE};
    return x09_board_add_ram(board, "ram", 0, RAM_SIZE) && x09_board_add_socket(board, monitor) &&
           x09_board_add_socket(board, extension) && add_timer((assist09 *)board) &&
           x09_add_acia_console(board, ACIA, 2, M6X09_LINE_IRQ);
}

static void destroy(m6x09_board *board)
{
    m6x09_mc6840_free(((assist09 *)board)->ptm);
}

/* Snapshots of release 1.0 have both chips in the board's own group. */
static void list_fields(void *user, m6x09_archive *archive)
{
    x09_acia_console_archive(user, archive);
    m6x09_mc6840_archive(((assist09 *)user)->ptm, archive, "ptm");
}

const board_type x09_assist09_board = {
    .name = "assist09",
    .summary = "MC6809, 56K of RAM, MC6850 and MC6840, for Motorola's ASSIST09 monitor",
    .size = sizeof(assist09),
    .model = M6X09_MC6809,
    .clock_rate = 1000000,
    .options = options,
    .option_count = COUNT_OF(options),
    .build = build,
    .destroy = destroy,
    .archive = list_fields,
};
