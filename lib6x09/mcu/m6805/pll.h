/* The T2's two dividers and their phase comparator, in whole numbers, so that nothing drifts. */
#ifndef M6X09_MCU_M6805_PLL_H
#define M6X09_MCU_M6805_PLL_H

#include "mcu/m6805/timer.h"
#include <6x09/mcu.h>

enum {
    DIVISOR_BITS = 0x3FFF,
    MAX_REFERENCE = 1024
};

typedef struct pll {
    uint64_t since;     /* the cycle of this state */
    unsigned registers; /* 0B and 0A */
    unsigned latch;
    unsigned count;     /* input periods until the next preset, less one */
    uint32_t fraction;  /* of an input period, in units of 1 / clock */
    unsigned reference; /* the 10-stage counter */
    m6x09_level output;

    uint32_t input; /* Hz */
    uint32_t clock; /* Hz, of the oscillator */
    unsigned ratio; /* of the reference divider */
} pll;

void x09_pll_power_up(pll *unit, uint64_t now);

/* `now` must not be past x09_pll_next_change(). */
void x09_pll_advance(pll *unit, uint64_t now);

/* The first cycle in which the output may change, or M6X09_NEVER. */
uint64_t x09_pll_next_change(const pll *unit);

void x09_pll_write_low(pll *unit, uint8_t value, uint64_t now);
void x09_pll_write_high(pll *unit, uint8_t value);

#endif
