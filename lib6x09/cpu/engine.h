/* What the library's two engines have in common. */
#ifndef M6X09_CPU_ENGINE_H
#define M6X09_CPU_ENGINE_H

#include "cpu/cpu.h"
#include <6x09/core/run.h>

enum {
    PAGE_BITS = X09_6805 ? PAGE_BITS_6805 : PAGE_BITS_6809,
    PAGE_BYTES = 1 << PAGE_BITS
};

X09_INLINE size_t page_of(size_t address)
{
    return address >> PAGE_BITS;
}

X09_INLINE size_t offset_in_page(size_t address)
{
    return address % PAGE_BYTES;
}

X09_INLINE uint8_t *in_page(uint8_t *const *pages, unsigned address, unsigned size)
{
    uint8_t *page = pages[page_of(address)];
    if (X09_UNLIKELY(!page || offset_in_page(address) + size > PAGE_BYTES))
        return NULL;
    return page + offset_in_page(address);
}

/* Around a rare call, the engine's values wait in the CPU. If they lived through it instead, they
 * would compete for the few registers that a call spares, and one would be left on the stack. */
X09_INLINE m6x09_cpu *park(const x09_run *run)
{
    m6x09_cpu *cpu = cpu_of(run->core);
    cpu->core.cycles = run->now;
    cpu->parked_pc = run->pc;
    cpu->parked_code = run->code;
    return cpu;
}

X09_INLINE void unpark(x09_run *run)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    run->now = cpu->core.cycles;
    run->pc = (x09_pc)cpu->parked_pc;
    run->code = cpu->parked_code;
}

X09_INLINE bool x09_bus_ignores(x09_run *run, unsigned address)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    /* With || there would be two branches, and the compiler would guess the first one wrong. */
    return (cpu->pages.read[page_of(address)] != NULL) | !cpu->dead_cycles_heard;
}

X09_INLINE void x09_bus_flow(x09_run *run, x09_flow flow, m6x09_interrupt interrupt,
                             unsigned return_address)
{
    m6x09_event_kind kind = flow == X09_CALLED     ? M6X09_EVENT_CALL
                            : flow == X09_RETURNED ? M6X09_EVENT_RETURN
                                                   : M6X09_EVENT_INTERRUPT;
    if (X09_UNLIKELY(cpu_of(run->core)->hooked_events & kind)) {
        x09_call_flow_hooks(park(run), kind, run->pc, interrupt, return_address);
        unpark(run);
    }
}

#endif
