/* What the files of the 68HC05 parts ask of one another. */
#ifndef M6X09_MCU_M68HC05_FAMILY_H
#define M6X09_MCU_M68HC05_FAMILY_H

#include "mcu/chip.h"

enum {
    OPTION_RAM0 = 0x80,
    OPTION_RAM1 = 0x40,
    OPTION_SEC = 0x08,
    OPTION_IRQ = 0x02
};

/* family.c. Whatever touches a unit first runs them all, and after a change passes that on. */
int x09_m68hc05_run_units(clocked_units *units, uint64_t now); /* as x09_sci_run() */
void x09_m68hc05_run(m6x09_mcu *mcu);
void x09_m68hc05_pass_on(m6x09_mcu *mcu);
void x09_m68hc05_start_clock(m6x09_mcu *mcu, uint64_t cycle);
void x09_m68hc05_restart_fixed_cop(m6x09_mcu *mcu, uint64_t cycle);

/* bus.c */
void x09_m68hc05_connect(m6x09_mcu *mcu);
void x09_m68hc05_remap(m6x09_mcu *mcu);

/* registers.c. A read needs the units to have been run to its cycle. */
uint8_t x09_m68hc05_read_register(const m6x09_mcu *mcu, clocked_units *units, unsigned address);
void x09_m68hc05_write_register(m6x09_mcu *mcu, unsigned address, uint8_t value);

#endif
