/* The mapped engine. It runs an instruction only if its bytes are in the host's memory and nobody
 * sees an idle cycle, so that fetches are plain loads and idle cycles an addition. */
#ifndef M6X09_CPU_MAPPED_ENGINE_H
#define M6X09_CPU_MAPPED_ENGINE_H

#define X09_ALWAYS_QUIET 1
#define X09_COMPACT 0

#include "cpu/engine.h"

X09_INLINE bool x09_bus_begin_quickly(x09_run *run)
{
    run->quiet = true;
    run->code = code_table(cpu_of(run->core))[page_of(run->pc)];
    return run->code;
}

/* The last page of a block, or a page with an execute hook, is still good for most instructions. */
X09_INLINE bool x09_bus_begin(x09_run *run, bool first)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    if (first && x09_bus_begin_quickly(run))
        return true;
    run->quiet = true;
    const uint8_t *page = cpu->map.read[page_of(run->pc)];
    run->code = (uintptr_t)page - (run->pc - offset_in_page(run->pc));
    if (X09_UNLIKELY(!page || is_hooked_for_execution(cpu, PAGE_BITS, run->pc)))
        return false;
    if (X09_LIKELY(offset_in_page(run->pc) < PAGE_BYTES - INSTRUCTION_REACH))
        return true;
    return run->pc + INSTRUCTION_REACH <= cpu->core.address_mask &&
           cpu->map.read[page_of(run->pc) + 1] == page + PAGE_BYTES;
}

X09_INLINE const uint8_t *x09_bus_readable(x09_run *run, unsigned address, unsigned size)
{
    return in_page(cpu_of(run->core)->pages.read, address, size);
}

X09_INLINE uint8_t *x09_bus_writable(x09_run *run, unsigned address, unsigned size)
{
    return in_page(cpu_of(run->core)->pages.write, address, size);
}

/* Once the quick look-up has failed, the host's memory may still serve an access unseen: the hook
 * may lie elsewhere on its page, or a word may have crossed pages. */
X09_INLINE uint8_t *unwatched_byte(const m6x09_cpu *cpu, uint8_t *const *pages, unsigned address,
                                   unsigned event)
{
    unsigned access = event == M6X09_EVENT_WRITE ? M6X09_WRITE : M6X09_READ;
    if (cpu->marks && (marks_at(cpu, PAGE_BITS, address, access) & (event | M6X09_EVENT_CYCLE)))
        return NULL;
    return in_page(pages, address, 1);
}

X09_APART unsigned call_to_read(m6x09_cpu *cpu, unsigned address, unsigned cycle)
{
    cpu->cycle = (uint8_t)cycle;
    return cpu->active.read(cpu->active.user, (uint16_t)address);
}

X09_APART void call_to_write(m6x09_cpu *cpu, unsigned address, unsigned value, unsigned cycle)
{
    cpu->cycle = (uint8_t)cycle;
    cpu->active.write(cpu->active.user, (uint16_t)address, (uint8_t)value);
}

X09_INLINE unsigned x09_bus_read(x09_run *run, unsigned address, unsigned cycle)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    const uint8_t *memory = unwatched_byte(cpu, cpu->map.read, address, M6X09_EVENT_READ);
    if (X09_UNLIKELY(memory))
        return *memory;
    unsigned value = call_to_read(park(run), address, cycle);
    unpark(run);
    run->quiet = false;
    return value;
}

X09_INLINE void x09_bus_write(x09_run *run, unsigned address, unsigned value, unsigned cycle)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    uint8_t *memory = unwatched_byte(cpu, cpu->map.write, address, M6X09_EVENT_WRITE);
    if (X09_UNLIKELY(memory)) {
        *memory = (uint8_t)value;
        return;
    }
    call_to_write(park(run), address, value, cycle);
    unpark(run);
    run->quiet = false;
}

#include <6x09/core/dispatch.h>

#endif
