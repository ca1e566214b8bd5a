/* The 68HC05's 16-bit timer, with its input capture and output compare. Its counter is no state of
 * its own: it follows from `clock`, the cycles that the part's clock has run since reset. */
#ifndef M6X09_MCU_M68HC05_TIMER16_H
#define M6X09_MCU_M68HC05_TIMER16_H

#include "mcu/m68hc05/flags.h"

enum timer16_register {
    TIMER16_TCR = 0x12,
    TIMER16_TSR,
    TIMER16_CAPTURE_HIGH,
    TIMER16_CAPTURE_LOW,
    TIMER16_COMPARE_HIGH,
    TIMER16_COMPARE_LOW,
    TIMER16_COUNTER_HIGH,
    TIMER16_COUNTER_LOW,
    TIMER16_ALIAS_HIGH,
    TIMER16_ALIAS_LOW
};

enum {
    TIMER16_ICIE = 0x80
};

/* Holds the counter's low byte once the high one has been read. */
typedef struct low_byte_buffer {
    bool full;
    uint8_t value;
} low_byte_buffer;

typedef struct timer16 {
    uint8_t control;
    status_flags flags;
    uint16_t capture, compare;
    bool capture_blocked, compare_blocked; /* between the accesses to the two bytes */
    low_byte_buffer counter_buffer, alias_buffer;
    bool output; /* TCMP */
} timer16;

void x09_timer16_reset(timer16 *unit);
void x09_timer16_run(timer16 *unit, uint64_t from, uint64_t to);

/* The clock at which the request or TCMP may next change, or M6X09_NEVER. */
uint64_t x09_timer16_next_event(const timer16 *unit, uint64_t clock);
bool x09_timer16_requests(const timer16 *unit);

/* Whether TCAP's change to this level is the chosen edge. */
bool x09_timer16_is_triggered(const timer16 *unit, bool high);
void x09_timer16_capture(timer16 *unit, uint64_t clock);

uint8_t x09_timer16_read(timer16 *unit, unsigned address, uint64_t clock);
void x09_timer16_write(timer16 *unit, unsigned address, uint8_t value);
void x09_timer16_archive(void *user, m6x09_archive *archive);

#endif
