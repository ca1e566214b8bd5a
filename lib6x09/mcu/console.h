/* A part's console: a terminal on its SCI, or on two pins for firmware that times its own bits. */
#ifndef M6X09_MCU_CONSOLE_H
#define M6X09_MCU_CONSOLE_H

#include "devices/byte_queue.h"
#include "devices/scheduler.h"
#include "devices/serial_line.h"
#include <6x09/mcu.h>

typedef struct console {
    uint32_t baud;   /* of the pins; 0 unless they are connected */
    uint64_t tx, rx; /* a bit each for an m6x09_pin, or 0 */
    m6x09_serial line;
    m6x09_timer timer;

    byte_queue input, output;
    size_t hurried; /* entries at the front that need not wait to be asked for */
    uint64_t paused_until, last_active;

    /* How the program has looked for input since the last character, either way. */
    unsigned polls, brisk_polls;
    bool waits_briskly; /* it has been seen in a tight loop */
    uint64_t last_poll;
} console;

/* False if there is no memory. */
bool x09_console_init(m6x09_mcu *mcu);
void x09_console_free(m6x09_mcu *mcu);

/* The CPU is about to read the port that has the receiving pin, or the SCI's status. */
void x09_console_note_poll(m6x09_mcu *mcu);

void x09_console_discard_input(m6x09_mcu *mcu);
bool x09_console_is_active(const m6x09_mcu *mcu, bool input_to_come);
void x09_console_follow_tx(m6x09_mcu *mcu);
void x09_console_take_from_sci(m6x09_mcu *mcu, uint8_t byte);

/* Whether the pins' rate suits an oscillator; and following one that has changed. */
m6x09_status x09_console_check_rate(uint32_t baud, uint32_t clock, uint32_t divider,
                                    m6x09_error *error);
void x09_console_follow_clock(m6x09_mcu *mcu);

void x09_console_archive(m6x09_mcu *mcu, m6x09_archive *archive);

#endif
