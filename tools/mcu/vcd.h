/* A part's pins as a value change dump, of 1-bit wires only, which every viewer reads. */
#ifndef TOOLS_MCU_VCD_H
#define TOOLS_MCU_VCD_H

#include "files.h"

#include <6x09/mcu.h>

/* Start one as zeroes and open `file`. While that is closed, the functions do nothing. */
typedef struct vcd {
    output file;
    m6x09_mcu *mcu;         /* NULL until the header is written */
    uint64_t units, cycles; /* so many units of time last so many cycles */
    uint64_t latest;        /* the cycle of the last time written */
    char shown[M6X09_PIN_TCMP + 1];
} vcd;

/* Writes the header the first time, and afterwards the pins that have changed unnoticed. */
void vcd_update(vcd *dump, m6x09_mcu *mcu);

/* Writes a pin's level, if that is new. */
void vcd_note(vcd *dump, m6x09_pin pin, uint64_t cycle);

outcome vcd_finish(vcd *dump, m6x09_mcu *mcu);

#endif
