/* The table of functions of each chip. */
#ifndef M6X09_DEVICES_CHIP_TYPES_H
#define M6X09_DEVICES_CHIP_TYPES_H

#include <6x09/device.h>

extern const m6x09_device_type x09_mc6821_type, x09_mc6840_type, x09_mc6850_type, x09_mos6522_type,
    x09_mos6532_type;

/* The names of the outputs of a device that has only a request. */
extern const char *const x09_irq_only[];

#endif
