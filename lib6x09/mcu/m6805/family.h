/* What the files of the HMOS and CMOS parts ask of one another. */
#ifndef M6X09_MCU_M6805_FAMILY_H
#define M6X09_MCU_M6805_FAMILY_H

#include "mcu/chip.h"

/* registers.c. Reading has no side effects. */
uint8_t x09_m6805_read_register(const m6x09_mcu *mcu, unsigned address, uint64_t now);
void x09_m6805_write_register(m6x09_mcu *mcu, unsigned address, uint8_t value);

/* bus.c */
void x09_m6805_connect(m6x09_mcu *mcu);
void x09_m6805_remap(m6x09_mcu *mcu);

/* state.c */
void x09_m6805_archive(m6x09_mcu *mcu, m6x09_archive *archive);

#endif
