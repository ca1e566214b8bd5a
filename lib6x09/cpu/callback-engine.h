/* The callback engine. It assumes nothing: every cycle looks at the map, and calls the host if its
 * page is not there. It also runs whatever is not an instruction. */
#ifndef M6X09_CPU_CALLBACK_ENGINE_H
#define M6X09_CPU_CALLBACK_ENGINE_H

#define X09_ALWAYS_QUIET 0
#define X09_COMPACT 1

#include "cpu/engine.h"

X09_INLINE bool x09_bus_begin_quickly(x09_run *run)
{
    return !(cpu_of(run->core)->hooked_events & M6X09_EVENT_EXECUTE);
}

/* The hooks of the first instruction have been called already. */
X09_INLINE bool x09_bus_begin(x09_run *run, bool first)
{
    return first || !is_hooked_for_execution(cpu_of(run->core), PAGE_BITS, run->pc);
}

/* Only the blocks of a TFM are worth a look-up of their own. */
X09_INLINE const uint8_t *x09_bus_readable(x09_run *run, unsigned address, unsigned size)
{
    return size > 2 ? in_page(cpu_of(run->core)->pages.read, address, size) : NULL;
}

X09_INLINE uint8_t *x09_bus_writable(x09_run *run, unsigned address, unsigned size)
{
    return size > 2 ? in_page(cpu_of(run->core)->pages.write, address, size) : NULL;
}

X09_INLINE unsigned x09_bus_read(x09_run *run, unsigned address, unsigned cycle)
{
    m6x09_cpu *cpu = cpu_of(run->core);
    const uint8_t *page = cpu->pages.read[page_of(address)];
    if ((cycle & X09_KIND_BITS) != M6X09_CYCLE_DEAD && X09_UNLIKELY(page))
        return page[offset_in_page(address)];
    cpu->core.cycles = run->now;
    cpu->cycle = (uint8_t)cycle;
    return cpu->active.read(cpu->active.user, (uint16_t)address);
}

X09_INLINE void x09_bus_write(x09_run *run, unsigned address, unsigned value, unsigned cycle)
{
    m6x09_cpu *cpu = cpu_of(run->core);
    uint8_t *page = cpu->pages.write[page_of(address)];
    if (X09_UNLIKELY(page)) {
        page[offset_in_page(address)] = (uint8_t)value;
        return;
    }
    cpu->core.cycles = run->now;
    cpu->cycle = (uint8_t)cycle;
    cpu->active.write(cpu->active.user, (uint16_t)address, (uint8_t)value);
}

#include <6x09/core/dispatch.h>
#include <6x09/core/sequencer.h>

#endif
