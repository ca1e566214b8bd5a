/* An MC6850 on a board, and perhaps a user at its terminal who waits to be asked. */
#ifndef M6X09_BOARDS_SERIAL_PORT_H
#define M6X09_BOARDS_SERIAL_PORT_H

#include "board_type.h"

/* These come first among the options of a built-in board with such a console. */
enum {
    BAUD_OPTION,
    PACE_OPTION,
    CONSOLE_OPTION_COUNT
};

/* clang-format off */
#define PACE_SETTING                                                                           \
    {"pace=on", "hold input until the program waits for it; off sends it whenever the MC6850 " \
     "is empty", OPTION_CHOICE, 0, 0, "off|on"}
#define CONSOLE_OPTIONS(baud)                                                                  \
    {"baud=" baud, "the line's speed when the MC6850 divides by 16", OPTION_DECIMAL, 50,       \
     1000000, NULL},                                                                           \
    PACE_SETTING
/* clang-format on */

typedef struct serial_setup {
    uint32_t baud;
    bool is_console, is_paced;
    bool waits_between_lines; /* for an interrupt-driven program to finish with each */
    /* The look-alike of FPGAs and microcontrollers: it needs no reset, and has one format. */
    bool is_uart;
} serial_setup;

/* Of the wiring, the name, the addresses and the lines count. */
bool x09_add_serial_port(m6x09_board *board, device_wiring wiring, serial_setup setup);

/* A look-alike on IRQ, as the board's options set it. */
bool x09_add_uart(m6x09_board *board, const char *name, uint32_t address, bool is_console);

/* The console of the boards of release 1.0, which list it in their own group of a snapshot. */
bool x09_add_acia_console(m6x09_board *board, uint32_t address, uint32_t size, int line);
m6x09_archive_fn x09_acia_console_archive;

bool x09_serial_port_listening(const void *port);

#endif
