/* The 68HC705C8A's programmable watchdog, and its clock monitor. The watchdog divides `clock`, the
 * cycles that the part's clock has run since reset. */
#ifndef M6X09_MCU_M68HC05_COP_H
#define M6X09_MCU_M68HC05_COP_H

#include "devices/timing.h"

enum cop_register {
    COP_COPRST = 0x1D,
    COP_COPCR
};

typedef struct cop {
    uint8_t control;
    bool configured; /* PCOPE and CM have had their one write */
    bool armed;      /* 55 has been written to COPRST */
    uint32_t origin; /* the low bits of a clock at which its count was 0 */
} cop;

void x09_cop_reset(cop *unit);

/* The first clock after this one at which it resets the part, or M6X09_NEVER. */
uint64_t x09_cop_time_out(const cop *unit, uint64_t clock);
bool x09_cop_monitors_clock(const cop *unit);
void x09_cop_set_flag(cop *unit);

uint8_t x09_cop_read_control(cop *unit);
void x09_cop_write(cop *unit, unsigned address, uint8_t value, uint64_t clock);
void x09_cop_archive(void *user, m6x09_archive *archive);

#endif
