/* Time: delays, and the loop that takes a CPU from one stopping point to the next. */
#ifndef M6X09_CORE_CLOCK_H
#define M6X09_CORE_CLOCK_H

#include <6x09/core/lines.h>
#include <6x09/core/registers.h>

#define X09_FOR_EVER UINT64_MAX
#define X09_MAX_BUDGET (INT64_MAX / 2) /* a larger one lasts for ever */

/* Takes a CPU to a later stopping point, or lets the host act at this one. It goes further than the
 * next only as far as the first at or after core->deadline. */
typedef void x09_advance_fn(m6x09_core *core);

/* An engine counts cycles as if none were delayed. This is the number that the host knows one by.
 */
X09_INLINE uint64_t x09_cycle_number(const m6x09_core *core, uint64_t counted)
{
    return counted + (counted == core->delayed_cycle ? core->earlier_delay : core->delay);
}

/* Adds time after the bus cycle in progress, whose number is `cycle`. */
static inline void x09_delay(m6x09_core *core, uint64_t cycle, uint32_t cycles)
{
    if (!core->delay || cycle != core->delayed_cycle + core->earlier_delay) {
        core->delayed_cycle = cycle - core->delay;
        core->earlier_delay = core->delay;
    }
    core->delay += cycles;
    x09_need_attention(core);
}

/** As m6x09_cpu_wait(). `cycle` is the bus function's `cycle.number`. */
static inline m6x09_status m6x09_core_wait(m6x09_core *core, uint64_t cycle, uint32_t cycles)
{
    if (!core->busy)
        return M6X09_ERROR_STATE;
    bool again = core->stretch_end == cycle + 1 + core->stretch;
    core->stretch = (again ? core->stretch : 0) + cycles;
    core->stretch_end = cycle + 1 + core->stretch;
    x09_delay(core, cycle, cycles);
    return M6X09_OK;
}

/** As m6x09_cpu_steal(). In a bus function, `cycle` is its `cycle.number`. */
static inline void m6x09_core_steal(m6x09_core *core, uint64_t cycle, uint32_t cycles)
{
    if (core->busy)
        x09_delay(core, cycle, cycles);
    else
        core->cycles += cycles;
}

/** As m6x09_cpu_stop(). */
static inline void m6x09_core_stop(m6x09_core *core)
{
    core->stop = M6X09_STOP_REQUESTED;
    x09_need_attention(core);
}

static inline void x09_become_idle(m6x09_core *core)
{
    core->busy = false;
    core->cycles += core->delay;
    core->delay = core->earlier_delay = 0;
    if (X09_UNLIKELY(core->late_count) && !x09_is_suspended(core))
        x09_make_late_writes(core);
}

/* Performs a reset sequence, or leaves it for the next stopping point. */
static inline void x09_reset_by(m6x09_core *core, x09_advance_fn *reset_sequence)
{
    if (core->busy) {
        core->reset_due = true;
        x09_need_attention(core);
        return;
    }
    x09_need_attention(core);
    x09_make_late_writes(core);
    bool was_running = core->running;
    core->running = core->busy = true;
    reset_sequence(core);
    x09_become_idle(core);
    core->reset_due = false;
    core->running = was_running;
}

/* Does what the host asked for while the CPU was busy. */
X09_INLINE void x09_reach_stopping_point(m6x09_core *core, x09_advance_fn *reset_sequence)
{
    core->advanced = true;
    x09_become_idle(core);
    if (X09_UNLIKELY(core->reset_due))
        x09_reset_by(core, reset_sequence);
}

X09_INLINE m6x09_stop x09_continue_run(m6x09_core *core, x09_advance_fn *advance)
{
    while (core->cycles < core->end && core->stop == M6X09_STOP_BUDGET) {
        core->deadline = core->end;
        advance(core);
    }
    core->deadline = 0;
    core->running = false;
    return core->stop;
}

X09_INLINE m6x09_stop x09_run_for(m6x09_core *core, uint64_t cycles, x09_advance_fn *advance)
{
    if (core->running)
        return M6X09_STOP_NESTED;
    core->end = cycles > X09_MAX_BUDGET ? X09_FOR_EVER : core->cycles + cycles;
    core->running = true;
    core->stop = M6X09_STOP_BUDGET;
    return x09_continue_run(core, advance);
}

/* A step need not stop after each byte of a TFM. The sequencer comes back when the TFM ends or
 * needs attention, unless RESET holds it until the deadline. */
X09_INLINE m6x09_stop x09_take_part_of_step(m6x09_core *core, x09_advance_fn *advance)
{
    if (X09_LIKELY(core->state != M6X09_STATE_TFM) || core->change_count ||
        (core->settled & X09_RESET))
        return x09_run_for(core, 1, advance);
    core->running = true;
    core->stop = M6X09_STOP_BUDGET;
    core->end = 0;
    core->deadline = X09_MAX_BUDGET;
    advance(core);
    return x09_continue_run(core, advance);
}

X09_INLINE m6x09_stop x09_step(m6x09_core *core, x09_advance_fn *advance)
{
    /* A chain of prefixes this long fills the memory, and never ends. */
    const uint64_t longest_chain = 0x10000;
    if (core->running)
        return M6X09_STOP_NESTED;
    uint64_t start = core->cycles;
    m6x09_stop stop;
    core->advanced = false;
    do
        stop = x09_take_part_of_step(core, advance);
    while (stop == M6X09_STOP_BUDGET &&
           (!core->advanced || core->state == M6X09_STATE_TFM ||
            (core->state == M6X09_STATE_DECODING && core->cycles - start < longest_chain)));
    return stop == M6X09_STOP_BUDGET ? M6X09_STOP_STEP : stop;
}

/* The short way. A calm CPU needs no sequencer, and nothing at its next stopping point. */

/* For when the sequencer has found an instruction to be next. */
X09_INLINE void x09_become_calm(m6x09_core *core, uint64_t until)
{
    if (!core->change_count && core->state == M6X09_STATE_RUNNING)
        core->calm_until = until < X09_MAX_BUDGET ? until : X09_MAX_BUDGET;
}

X09_INLINE bool x09_is_calm(const m6x09_core *core)
{
    return core->cycles < core->calm_until && !core->running;
}

/* False for a budget of 0. */
X09_INLINE bool x09_stays_calm(const m6x09_core *core, uint64_t cycles)
{
    return x09_is_calm(core) && cycles - 1 < core->calm_until - core->cycles;
}

X09_INLINE void x09_start_calm_run(m6x09_core *core, uint64_t cycles)
{
    core->deadline = core->end = core->cycles + cycles;
    core->running = core->busy = true;
}

/* Once the engine has returned. If false, the run goes on from its stopping point the long way. */
X09_INLINE bool x09_end_calm_run(m6x09_core *core)
{
    if (X09_UNLIKELY(core->cycles < core->end || core->cycles >= core->calm_until))
        return false;
    core->deadline = 0;
    core->running = core->busy = false;
    return true;
}

/* Ends a step that began calm, but whose instruction then needed attention. */
X09_INLINE m6x09_stop x09_finish_step(m6x09_core *core, x09_advance_fn *reach_stopping_point,
                                      x09_advance_fn *advance)
{
    core->running = true;
    reach_stopping_point(core);
    core->running = false;
    if (core->stop != M6X09_STOP_BUDGET)
        return core->stop;
    return x09_is_suspended(core) ? x09_step(core, advance) : M6X09_STOP_STEP;
}

#endif
