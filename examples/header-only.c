/* The header-only core, compiled around the host's own bus. There is nothing to link:
 *
 *     cc -O2 header-only.c $(pkg-config --cflags lib6x09)
 */
#include <6x09/types.h>
#include <stdio.h>

enum {
    CONSOLE = 0xFF00
};

/* clang-format off */
static uint8_t memory[0x10000] = {
    [0x1000] = 0x86, 'A',        /*       LDA  #'A' */
               0xB7, 0xFF, 0x00, /* next  STA  CONSOLE */
               0x4C,             /*       INCA */
               0x81, 'D',        /*       CMPA #'D' */
               0x26, 0xF8,       /*       BNE  next */
               0x13,             /*       SYNC */
    [0xFFFE] = 0x10, 0x00,       /* the reset vector */
};
/* clang-format on */

static inline uint8_t bus_read(void *user, uint16_t address, m6x09_cycle cycle)
{
    (void)cycle;
    return ((const uint8_t *)user)[address];
}

static inline void bus_write(void *user, uint16_t address, uint8_t value, m6x09_cycle cycle)
{
    if (address == CONSOLE)
        printf("%c in cycle %u\n", value, (unsigned)cycle.number);
    else
        ((uint8_t *)user)[address] = value;
}

#define M6X09_CORE_MODEL M6X09_MC6809
#define M6X09_CORE_READ bus_read
#define M6X09_CORE_WRITE bus_write
#include <6x09/core.h>

int main(void)
{
    m6x09_core core;
    m6x09_core_init(&core, memory);
    m6x09_core_reset(&core);
    m6x09_core_run(&core, 1000);
    return m6x09_core_state(&core) != M6X09_STATE_SYNC;
}
