/* The state of a 68HC05 C part, beyond what every part has. */
#ifndef M6X09_MCU_M68HC05_STATE_H
#define M6X09_MCU_M68HC05_STATE_H

#include "mcu/m68hc05/cop.h"
#include "mcu/m68hc05/sci.h"
#include "mcu/m68hc05/spi.h"
#include "mcu/m68hc05/timer16.h"

enum {
    RAM0_SIZE = 0x20,
    RAM1_SIZE = 0x60
};

/* What runs from the part's clock. A peek works on a copy. */
typedef struct clocked_units {
    uint64_t since; /* the cycle of this state; until then the clock is halted */
    uint64_t clock; /* the cycles that it has run since reset */
    uint8_t port_d; /* its levels from then on */
    timer16 timer;
    sci sci;
    spi spi;
    cop cop;
} clocked_units;

typedef struct m68hc05_state {
    clocked_units units;
    bool edge_waits;        /* TCAP has had its edge during STOP */
    bool resetting;         /* from a fall of RESET until the CPU fetches its vector */
    uint64_t reset_release; /* the end of the part's own pulse on RESET, or M6X09_NEVER */

    /* The 68HC705C8A's */
    uint8_t option; /* without SEC, which is in the EPROM */
    bool option_written;
    uint8_t port_b_interrupts; /* MOR1, as reset found it */
    bool bootloading;
    bool has_fixed_cop;
    uint64_t fixed_cop_time_out;
    uint8_t ram0[RAM0_SIZE], ram1[RAM1_SIZE];
} m68hc05_state;

#endif
