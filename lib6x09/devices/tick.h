/* A periodic interrupt, behind either of two sets of registers. */
#ifndef M6X09_DEVICES_TICK_H
#define M6X09_DEVICES_TICK_H

#include <6x09/device.h>

/* Start it as zeroes but for the first three. */
typedef struct tick {
    uint32_t bus_rate, hertz;
    bool runs_from_reset;

    bool enabled, pending;
    uint64_t origin; /* the cycle in which it was enabled */
    uint64_t due;
} tick;

/* Bit 0 of register 0 enables it. Bit 7 of register 1 shows a tick, and reading clears that. */
extern const m6x09_device_type x09_tick_type;

/* The Multicomp09's one register. Bit 1 enables it. Bit 7 shows a tick, and writing 1 clears it. */
extern const m6x09_device_type x09_multicomp_tick_type;

#endif
