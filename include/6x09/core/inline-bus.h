/* The bus of the inline engine: every cycle goes to the host's own functions. Not public. */
#ifndef M6X09_CORE_INLINE_BUS_H
#define M6X09_CORE_INLINE_BUS_H

#define X09_ALWAYS_QUIET 0
#ifdef M6X09_CORE_COMPACT
#define X09_COMPACT 1
#endif

#include <6x09/core/run.h>

X09_INLINE m6x09_cycle x09_cycle_for_host(const x09_run *run, unsigned cycle)
{
    m6x09_cycle described = {x09_cycle_number(run->core, run->now),
                             (m6x09_cycle_kind)(cycle & X09_KIND_BITS),
                             cycle & ~(unsigned)X09_KIND_BITS};
    return described;
}

X09_INLINE unsigned x09_bus_read(x09_run *run, unsigned address, unsigned cycle)
{
    return M6X09_CORE_READ(run->user, (uint16_t)address, x09_cycle_for_host(run, cycle));
}

X09_INLINE void x09_bus_write(x09_run *run, unsigned address, unsigned value, unsigned cycle)
{
    M6X09_CORE_WRITE(run->user, (uint16_t)address, (uint8_t)value, x09_cycle_for_host(run, cycle));
}

X09_INLINE bool x09_bus_may_go_on(X09_UNUSED x09_run *run)
{
    return true;
}

X09_INLINE bool x09_bus_must_return(X09_UNUSED x09_run *run)
{
    return false;
}

X09_INLINE const uint8_t *x09_bus_readable(X09_UNUSED x09_run *run, X09_UNUSED unsigned address,
                                           X09_UNUSED unsigned size)
{
    return NULL;
}

X09_INLINE uint8_t *x09_bus_writable(X09_UNUSED x09_run *run, X09_UNUSED unsigned address,
                                     X09_UNUSED unsigned size)
{
    return NULL;
}

X09_INLINE bool x09_bus_ignores(X09_UNUSED x09_run *run, X09_UNUSED unsigned address)
{
    return false;
}

X09_INLINE void x09_bus_flow(X09_UNUSED x09_run *run, X09_UNUSED x09_flow flow,
                             X09_UNUSED m6x09_interrupt interrupt,
                             X09_UNUSED unsigned return_address)
{
}

#endif
