/* The flags of a 68HC05's status register. A program clears one in two steps: it reads the register
 * while the flag is set, and then accesses the register that the flag is about. */
#ifndef M6X09_MCU_M68HC05_FLAGS_H
#define M6X09_MCU_M68HC05_FLAGS_H

#include "devices/timing.h"

typedef struct status_flags {
    uint8_t set;
    uint8_t seen; /* those for which the first step has been taken */
} status_flags;

static inline uint8_t read_flags(status_flags *flags)
{
    flags->seen = flags->set;
    return flags->set;
}

static inline void clear_if_seen(status_flags *flags, unsigned which)
{
    flags->set &= (uint8_t) ~(flags->seen & which);
    flags->seen &= (uint8_t)~which;
}

#endif
