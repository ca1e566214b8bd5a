/* The choice of the moment at which a program can take its console's next byte. */
#ifndef M6X09_MCU_PACING_H
#define M6X09_MCU_PACING_H

#include "mcu/chip.h"

enum {
    POLLS_OF_WAITING = 32
};

static inline bool uses_sci(const m6x09_mcu *mcu)
{
    return !mcu->console.baud && has(mcu, M6X09_MCU_SCI);
}

static inline uint64_t cycles_in(const m6x09_mcu *mcu, uint64_t milliseconds)
{
    const uint32_t *options = mcu->options;
    return later(milliseconds * options[M6X09_MCU_OPTION_CLOCK] /
                     options[M6X09_MCU_OPTION_DIVIDER] / 1000,
                 1);
}

/* For a read that may be a poll. True if the program is waiting, and there is input for it. */
bool x09_pacing_count_poll(m6x09_mcu *mcu);

/* For a byte that no poll has asked for. */
bool x09_pacing_is_ready_unasked(const m6x09_mcu *mcu);

#endif
