/* The callback engine. It assumes nothing: every cycle looks at the map, and calls the host if its
 * page is not there. It also runs whatever is not an instruction. The file that includes this gives
 * ENGINE_NAME. */
#ifndef M6X09_CPU_CALLBACK_ENGINE_H
#define M6X09_CPU_CALLBACK_ENGINE_H

#define X09_ALWAYS_QUIET 0
#define X09_COMPACT 1

#include "cpu/engine.h"

/* The hooks of a run's first instruction have been called already, so this is not asked of it. */
X09_INLINE bool x09_bus_may_go_on(x09_run *run)
{
    return !(cpu_of(run->core)->hooked_events & M6X09_EVENT_EXECUTE);
}

X09_INLINE bool x09_bus_must_return(x09_run *run)
{
    return is_hooked_for_execution(cpu_of(run->core), run->pc);
}

/* Only the blocks of a TFM are worth a look-up of their own. */
X09_INLINE const uint8_t *x09_bus_readable(x09_run *run, unsigned address, unsigned size)
{
    return size > 2 ? in_page(cpu_of(run->core)->unseen.read, address, size) : NULL;
}

X09_INLINE uint8_t *x09_bus_writable(x09_run *run, unsigned address, unsigned size)
{
    return size > 2 ? in_page(cpu_of(run->core)->unseen.write, address, size) : NULL;
}

X09_INLINE bool x09_bus_ignores(x09_run *run, unsigned address)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    return is_dead_cycle_unseen(cpu, cpu->unseen.read[page_of(address)]);
}

X09_INLINE unsigned x09_bus_read(x09_run *run, unsigned address, unsigned cycle)
{
    return read_bus(cpu_of(run->core), PAGE_BITS, run->now, address, cycle);
}

X09_INLINE void x09_bus_write(x09_run *run, unsigned address, unsigned value, unsigned cycle)
{
    write_bus(cpu_of(run->core), PAGE_BITS, run->now, address, value, cycle);
}

X09_INLINE void x09_bus_flow(x09_run *run, x09_flow flow, m6x09_interrupt interrupt,
                             unsigned return_address)
{
    m6x09_cpu *cpu = cpu_of(run->core);
    if (X09_UNLIKELY(cpu->hooked_events & event_of(flow))) {
        cpu->core.cycles = run->now;
        cpu->on_flow(cpu, event_of(flow), (unsigned)run->pc, interrupt, return_address);
    }
}

#include <6x09/core/dispatch.h>
#include <6x09/core/sequencer.h>

static uint8_t *const no_pages[PAGE_COUNT] = {NULL};

const callback_engine ENGINE_NAME = {x09_reset_sequence, x09_sequence, x09_execute, no_pages};

#endif
