/* The timer. It is never ticked: it holds its state at one cycle, and works out any later one.
 * The clock of a cycle comes after that cycle's read or write. */
#ifndef M6X09_MCU_M6805_TIMER_H
#define M6X09_MCU_M6805_TIMER_H

#include "devices/timing.h"

enum {
    TCR_REQUEST = 0x80,
    TCR_MASK = 0x40,
    TCR_EXTERNAL = 0x20,
    TCR_USE_PIN = 0x10,
    TCR_CLEAR_PRESCALER = 0x08,
    TCR_RATIO = 0x07,
    TCR_SETUP = TCR_EXTERNAL | TCR_USE_PIN | TCR_RATIO,
    PRESCALER_BITS = 0x7F,
    PIN_DELAY = 3 /* cycles */
};

typedef struct timer {
    uint64_t since; /* the cycle of this state; until then the timer is halted */
    uint8_t count;
    uint8_t prescaler;
    uint8_t control; /* with the setup in force, even where software cannot see it */
    bool pin_high;   /* as the prescaler sees it */
    uint8_t
        pin_changes; /* bit n is a change that reaches the prescaler n + 1 cycles from `since` */

    bool fixed;       /* software can neither read nor write the setup */
    bool hides_clear; /* while it is fixed, TCR3 too reads 1 and does nothing */
    bool can_clear_prescaler;
    bool can_set_request;
    bool counts_rises;
    bool delays_pin;
} timer;

void x09_timer_advance(timer *unit, uint64_t now);
void x09_timer_set_pin(timer *unit, bool high, uint64_t now);
void x09_timer_adopt_pin(timer *unit, bool high); /* a level that is no change */

uint8_t x09_timer_read_count(timer unit, uint64_t now);
uint8_t x09_timer_read_control(timer unit, uint64_t now);
void x09_timer_write_count(timer *unit, uint8_t value, uint64_t now);
void x09_timer_write_control(timer *unit, uint8_t value, uint64_t now);

/* When the count may next raise an interrupt request, or M6X09_NEVER. */
uint64_t x09_timer_next_request(const timer *unit);

#endif
