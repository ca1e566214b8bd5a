/** @file
 * The header-only core: one model, compiled around your own bus functions, with nothing to link.
 *
 *     #include <6x09/types.h>
 *     static inline uint8_t bus_read(void *user, uint16_t address, m6x09_cycle cycle) { ... }
 *     static inline void bus_write(void *user, uint16_t address, uint8_t value,
 *                                  m6x09_cycle cycle) { ... }
 *
 *     #define M6X09_CORE_MODEL M6X09_MC6809
 *     #define M6X09_CORE_READ bus_read
 *     #define M6X09_CORE_WRITE bus_write
 *     #include <6x09/core.h>
 *
 * Every bus cycle calls one of the two, and what they do not use of `cycle` costs nothing. A source
 * file holds one core. Two more macros may be defined first:
 *
 *     M6X09_CORE_COMPACT      a smaller, slower core that compiles in a fraction of the time
 *     M6X09_NO_COMPUTED_GOTO  dispatch by a plain switch, as on compilers other than GCC and Clang
 *
 * An m6x09_core is plain data that you allocate, and a copy of it made between runs is a saved
 * state. Its fields, and every name that starts with x09_ or X09_, are private. These functions are
 * public. Each has the contract of its m6x09_cpu_ namesake in cpu.h:
 *
 *     m6x09_core_init        m6x09_core_get_reg      m6x09_core_set_line      m6x09_core_state
 *     m6x09_core_reset       m6x09_core_set_reg      m6x09_core_set_line_at   m6x09_core_wait
 *     m6x09_core_run         m6x09_core_set_option   m6x09_core_get_line      m6x09_core_steal
 *     m6x09_core_step        m6x09_core_cycles       m6x09_core_instruction_address
 *     m6x09_core_stop        m6x09_core_step_cycles
 *
 * While it runs the core keeps the time to itself, so a bus function goes by cycle.number: it calls
 * m6x09_core_set_line_at(core, line, asserted, cycle.number) in place of m6x09_core_set_line, and
 * m6x09_core_wait(core, cycle.number, cycles) or m6x09_core_steal(core, cycle.number, cycles).
 */
#ifndef M6X09_CORE_H
#define M6X09_CORE_H

#if !defined(M6X09_CORE_READ) || !defined(M6X09_CORE_WRITE)
#error \
    "Define M6X09_CORE_MODEL, M6X09_CORE_READ and M6X09_CORE_WRITE before including <6x09/core.h>"
#endif

/* The host's own declarations come first, and may have the name of any local in the core. */
#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
#endif

#include <6x09/core/inline-bus.h>

#include <6x09/core/dispatch.h>
#include <6x09/core/sequencer.h>

static inline void x09_arrive(m6x09_core *core)
{
    x09_reach_stopping_point(core, x09_reset_sequence);
}

static inline void x09_advance(m6x09_core *core)
{
    core->busy = true;
    if (!x09_sequence(core)) {
        x09_become_calm(core, X09_FOR_EVER);
        x09_execute(core);
    }
    x09_arrive(core);
}

X09_APART m6x09_stop x09_step_the_long_way(m6x09_core *core)
{
    return x09_step(core, x09_advance);
}

X09_APART m6x09_stop x09_end_step(m6x09_core *core)
{
    return x09_finish_step(core, x09_arrive, x09_advance);
}

/** Prepares a core, whose bus functions will be passed `user`. Reset it before it runs. */
static inline void m6x09_core_init(m6x09_core *core, void *user)
{
    x09_init(core, M6X09_CORE_MODEL);
    core->user = user;
}

/** As m6x09_cpu_reset(). */
static inline void m6x09_core_reset(m6x09_core *core)
{
    x09_reset_by(core, x09_reset_sequence);
}

/** As m6x09_cpu_run(). */
static inline m6x09_stop m6x09_core_run(m6x09_core *core, uint64_t cycles)
{
    if (X09_UNLIKELY(!x09_stays_calm(core, cycles)))
        return x09_run_for(core, cycles, x09_advance);
    x09_start_calm_run(core, cycles);
    x09_execute(core);
    if (x09_end_calm_run(core))
        return M6X09_STOP_BUDGET;
    x09_arrive(core);
    return x09_continue_run(core, x09_advance);
}

/** As m6x09_cpu_step(). */
static inline m6x09_stop m6x09_core_step(m6x09_core *core)
{
    if (X09_UNLIKELY(!x09_is_calm(core)))
        return x09_step_the_long_way(core);
    core->running = core->busy = true;
    x09_execute(core);
    if (X09_UNLIKELY(core->cycles >= core->calm_until))
        return x09_end_step(core);
    core->running = core->busy = false;
    return M6X09_STOP_STEP;
}

/** As m6x09_cpu_step_cycles(). */
static inline uint32_t m6x09_core_step_cycles(m6x09_core *core)
{
    uint64_t start = core->cycles;
    m6x09_core_step(core);
    return (uint32_t)(core->cycles - start);
}

/** As m6x09_cpu_cycles(), but only between runs. A bus function has `cycle.number`. */
static inline uint64_t m6x09_core_cycles(const m6x09_core *core)
{
    return core->cycles;
}

#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic pop
#endif

#endif
