/* The mapped engine's bus. It runs an instruction only if its bytes are in the host's memory and
 * nobody sees an idle cycle, so that fetches are plain loads and idle cycles an addition. With
 * X09_WAITS it also adds each page's wait states. The file that includes this gives ENGINE_NAME. */
#ifndef M6X09_CPU_MAPPED_ENGINE_H
#define M6X09_CPU_MAPPED_ENGINE_H

#include <6x09/core/compiler.h>

/* Handlers go straight on to each other only if the compiler is likely to make those calls jumps.
 * Otherwise each returns to a loop. If it still makes calls, MAX_CHAIN_CYCLES bounds the stack. */
#if X09_FULLY_INLINED && X09_COMPUTED_GOTO && !defined(__wasm__)
#define CHAINED 1
#else
#define CHAINED 0
#endif
#if CHAINED && defined(__clang__) && __clang_major__ >= 13 && \
    (defined(__x86_64__) || defined(__aarch64__))
#define MUST_JUMP __attribute__((musttail))
#else
#define MUST_JUMP
#endif

/* GCC would give a copy of a function other parameters, and the jumps to it would shuffle them. It
 * would also pack the flags into vector registers, merge a branch's two jumps into one, and pad
 * them all. */
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 8 && CHAINED
#pragma GCC optimize("optimize-sibling-calls", "no-tree-slp-vectorize", "no-crossjumping", \
                     "no-tree-tail-merge", "no-code-hoisting", "align-jumps=16:6")
#define NOT_INLINED __attribute__((noipa))
#elif X09_GNU_C
#define NOT_INLINED __attribute__((noinline))
#else
#define NOT_INLINED
#endif

/* A handler that starts a cache line is fetched sooner. */
#if CHAINED
#define LINE_ALIGNED __attribute__((aligned(64)))
#else
#define LINE_ALIGNED
#endif

#define X09_ALWAYS_QUIET 1
#define X09_RARELY(run, part, address, data, signals) \
    come_back(run, part##_apart(cpu_of((run)->core), (run)->now, (run)->pc, address, data, signals))

#include "cpu/engine.h"

/* Tables of a fixed size spare a load. The CMOS engine serves models of two sizes. */
X09_INLINE uint8_t *const *fast_pages(const x09_run *run, unsigned access)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    if (X09_CMOS)
        return access == M6X09_READ ? cpu->pages.read : cpu->pages.write;
    uint8_t *const *read = (uint8_t *const *)(code_table(cpu) + PAGE_COUNT);
    return access == M6X09_READ ? read : read + PAGE_COUNT;
}

X09_INLINE const uint16_t *fast_code_ends(const m6x09_cpu *cpu)
{
    return X09_CMOS ? cpu->code_ends : (const uint16_t *)(code_table(cpu) + 3 * (size_t)PAGE_COUNT);
}

/* Once the quick look-up has failed, the host's memory may still serve an access unseen: the hook
 * may lie elsewhere on its page, or a word may have crossed pages. */
X09_INLINE uint8_t *unwatched(const x09_run *run, unsigned address, unsigned size, unsigned access)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    uint8_t *memory = in_page(access == M6X09_READ ? cpu->map.read : cpu->map.write, address, size);
    if (!memory || !cpu->marks)
        return memory;
    unsigned marks = cpu->marks[address] | cpu->marks[(size_t)address + size - 1];
    return X09_UNLIKELY(marks & (access == M6X09_READ ? M6X09_EVENT_READ : M6X09_EVENT_WRITE))
               ? NULL
               : memory;
}

X09_INLINE uint8_t *look_up(const x09_run *run, unsigned address, unsigned size, unsigned access)
{
    if (!X09_WAITS && run->missed && size <= 2)
        return unwatched(run, address, size, access);
    return in_page(fast_pages(run, access), address, size);
}

X09_INLINE const uint8_t *x09_bus_readable(x09_run *run, unsigned address, unsigned size)
{
    if (run->prepared)
        return run->read_page + offset_in_page(address);
    return look_up(run, address, size, M6X09_READ);
}

X09_INLINE uint8_t *x09_bus_writable(x09_run *run, unsigned address, unsigned size)
{
    if (run->prepared)
        return run->write_page + offset_in_page(address);
    return look_up(run, address, size, M6X09_WRITE);
}

X09_INLINE bool x09_bus_ignores(x09_run *run, unsigned address)
{
    return run->prepared ||
           is_dead_cycle_unseen(cpu_of(run->core), fast_pages(run, M6X09_READ)[page_of(address)]);
}

X09_INLINE unsigned x09_bus_waits(const x09_run *run, unsigned address, m6x09_cycle_kind kind)
{
    return X09_WAITS ? waits_on_page(cpu_of(run->core), page_of(address), kind) : 0;
}

/* Lines are not sampled during a wait, so a stopping point must know of one just before it. */
X09_INLINE void note_waits(m6x09_cpu *cpu, uint64_t now, uint64_t last_waits)
{
    if (X09_WAITS && last_waits) {
        cpu->core.stretch = last_waits;
        cpu->core.stretch_end = now + cpu->core.delay;
    }
}

/* Calls to the host */

/* A step enters the engine without marking the CPU as busy, so that is done around each call. */
X09_INLINE void before_host(x09_run *run, unsigned cycle)
{
    m6x09_cpu *cpu = cpu_of(run->core);
    run->last_waits = 0;
    cpu->core.cycles = run->now;
    cpu->was_running = cpu->core.running;
    cpu->core.running = cpu->core.busy = true;
    cpu->cycle = (uint8_t)cycle;
}

X09_INLINE void after_host(x09_run *run)
{
    m6x09_cpu *cpu = cpu_of(run->core);
    run->now = cpu->core.cycles; /* the same, but it need not have been kept in a register */
    cpu->core.running = cpu->core.busy = cpu->was_running;
    if (X09_UNLIKELY(cpu->bus_changed))
        run->quiet = cpu->bus_changed = false;
}

X09_INLINE unsigned x09_bus_read(x09_run *run, unsigned address, unsigned cycle)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    const uint8_t *memory = cpu->has_waits ? NULL : unwatched(run, address, 1, M6X09_READ);
    if (memory)
        return *memory;
    before_host(run, cycle);
    unsigned value = cpu->active.read(cpu->active.user, (uint16_t)address);
    after_host(run);
    return value;
}

X09_INLINE void x09_bus_write(x09_run *run, unsigned address, unsigned value, unsigned cycle)
{
    const m6x09_cpu *cpu = cpu_of(run->core);
    uint8_t *memory = cpu->has_waits ? NULL : unwatched(run, address, 1, M6X09_WRITE);
    if (memory) {
        *memory = (uint8_t)value;
        return;
    }
    before_host(run, cycle);
    cpu->active.write(cpu->active.user, (uint16_t)address, (uint8_t)value);
    after_host(run);
}

X09_INLINE unsigned call_flow_hooks(x09_run *run, unsigned return_address, unsigned interrupt,
                                    unsigned flow)
{
    before_host(run, M6X09_CYCLE_NONE);
    x09_call_flow_hooks(cpu_of(run->core), event_of((x09_flow)flow), (unsigned)run->pc,
                        (m6x09_interrupt)interrupt, return_address);
    after_host(run);
    return 0;
}

/* All of that is out of line. Meanwhile PC and the time wait in the CPU, and the CPU itself comes
 * back as a result, so that the caller has no registers to save. */

typedef struct part_result {
    m6x09_cpu *cpu;
    unsigned value; /* plus DISTURBED if the instruction is no longer quiet */
} part_result;

enum {
    DISTURBED = 0x10000
};

X09_INLINE x09_run resume_run(m6x09_cpu *cpu, uint64_t now, size_t pc)
{
    return (x09_run){.core = &cpu->core, .now = now, .pc = pc, .quiet = true};
}

X09_INLINE unsigned come_back(x09_run *run, part_result result)
{
    run->core = &result.cpu->core;
    run->now = result.cpu->core.cycles;
    run->pc = result.cpu->parked_pc;
    run->jumped = true;
    run->quiet = run->quiet && result.value < DISTURBED;
    run->last_waits = 0;
    return (uint16_t)result.value;
}

#define RARE_PARTS(PART)     \
    PART(x09_read_cycle)     \
    PART(x09_write_cycle)    \
    PART(x09_read_cycles)    \
    PART(x09_write_cycles)   \
    PART(x09_dead_cycles)    \
    PART(x09_pointer_cycles) \
    PART(call_flow_hooks)
#define PART_APART(part)                                                                 \
    NOT_INLINED X09_UNUSED static part_result part##_apart(m6x09_cpu *cpu, uint64_t now, \
                                                           size_t pc, unsigned address,  \
                                                           unsigned data, unsigned signals)
#define DECLARE_PART(part) PART_APART(part);
#define DEFINE_PART(part)                                                 \
    PART_APART(part)                                                      \
    {                                                                     \
        x09_run run = resume_run(cpu, now, pc);                           \
        cpu->parked_pc = pc;                                              \
        unsigned value = part(&run, address, data, signals);              \
        note_waits(cpu, run.now, run.last_waits);                         \
        cpu->core.cycles = run.now;                                       \
        return (part_result){cpu, run.quiet ? value : value + DISTURBED}; \
    }

RARE_PARTS(DECLARE_PART)
#include <6x09/core/cycles.h>
RARE_PARTS(DEFINE_PART)

X09_INLINE void x09_bus_flow(x09_run *run, x09_flow flow, m6x09_interrupt interrupt,
                             unsigned return_address)
{
    if (!run->prepared && X09_UNLIKELY(cpu_of(run->core)->hooked_events & event_of(flow))) {
        note_waits(cpu_of(run->core), run->now, run->last_waits);
        X09_RARELY(run, call_flow_hooks, return_address, interrupt, flow);
    }
}

#include "cpu/handlers.h"

#endif
