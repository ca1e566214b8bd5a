/* Chooses what a CPU does next: reset, one of its family's other sequences, or an instruction. */
#ifndef M6X09_CORE_SEQUENCER_H
#define M6X09_CORE_SEQUENCER_H

#include <6x09/core/run.h>
#if X09_6805
#include <6x09/core/6805-sequencer.h>
#else
#include <6x09/core/6809-sequencer.h>
#endif

/* After STOP, a reset too must wait for the oscillator. */
static inline uint32_t x09_cycles_until_clock(const m6x09_core *core)
{
    if (core->state == M6X09_STATE_STOP)
        return x09_traits_of(core->model)->oscillator_delay;
    bool counting = core->state == M6X09_STATE_WAKING || core->state == M6X09_STATE_RESET;
    return X09_CMOS && counting ? core->progress : 0;
}

static inline void x09_become_reset(x09_run *run)
{
    run->core->progress = x09_cycles_until_clock(run->core);
    run->core->state = M6X09_STATE_RESET;
    run->core->instruction = run->pc;
    run->core->latched = 0;
    x09_clear_for_reset(run->core);
}

static inline void x09_leave_reset(x09_run *run, unsigned reads)
{
    run->core->state = M6X09_STATE_RUNNING;
    for (reads += run->core->progress; reads; reads--)
        x09_dead(run, x09_reset_vector(run), X09_THEN_BUS);
    x09_take_reset_vector(run);
}

static inline void x09_stay_reset(x09_run *run)
{
    x09_become_reset(run);
    if (!(run->core->settled & X09_RESET)) {
        /* One read has passed while the release was on its way in. */
        x09_leave_reset(run, X09_RESET_READS - 1);
        return;
    }
    uint64_t start = run->now;
    x09_wait_reading(run, x09_reset_vector(run), X09_THEN_BUS);
    uint64_t held = run->now - start;
    run->core->progress -= held < run->core->progress ? (uint32_t)held : run->core->progress;
}

X09_APART void x09_reset_sequence(m6x09_core *core)
{
    /* An edge from before the reset must not be latched after it. */
    x09_settle_all(core);
    x09_run run = x09_start_run(core);
    x09_become_reset(&run);
    x09_leave_reset(&run, X09_RESET_READS);
    x09_end_run(&run);
}

/* Returns false, having taken no cycle, if an instruction is next. */
X09_APART bool x09_sequence(m6x09_core *core)
{
    if (x09_is_paused(core))
        return false;
    x09_look_at_lines(core);
    unsigned lines = core->settled | core->latched;
    bool resetting = (lines & X09_RESET) || core->state == M6X09_STATE_RESET;
    m6x09_interrupt request = x09_request(core);
    if (!resetting && (core->state == M6X09_STATE_DECODING ||
                       (core->state == M6X09_STATE_RUNNING && !request && !(lines & X09_HALT))))
        return false;

    x09_run run = x09_start_run(core);
    if (resetting)
        x09_stay_reset(&run);
    else
        x09_attend(&run, request);
    x09_end_run(&run);
    return true;
}

#endif
