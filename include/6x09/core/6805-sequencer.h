/* What the 6805 does at a stopping point, when it is not simply the next instruction. */
#ifndef M6X09_CORE_6805_SEQUENCER_H
#define M6X09_CORE_6805_SEQUENCER_H

#include <6x09/core/6805-operations.h>

/* The reads of the vector between the release of RESET and the real one */
enum {
    X09_RESET_READS = X09_HMOS ? 5 : 2
};

X09_INLINE unsigned x09_reset_vector(const x09_run *run)
{
    return run->core->address_mask - X09_6805_RESET_VECTOR;
}

static inline void x09_clear_for_reset(m6x09_core *core)
{
    core->reg[X09_S] = core->stack_top;
    core->masks = X09_6805_CC_I;
}

static inline void x09_take_reset_vector(x09_run *run)
{
    x09_take_vector(run, M6X09_INTERRUPT_RESET, X09_6805_RESET_VECTOR);
}

static inline unsigned x09_vector_of(const m6x09_core *core, m6x09_interrupt request)
{
    switch (request) {
    case M6X09_INTERRUPT_IRQ:
        return X09_6805_IRQ_VECTOR;
    case M6X09_INTERRUPT_SCI:
        return X09_6805_SCI_VECTOR;
    case M6X09_INTERRUPT_SPI:
        return X09_6805_SPI_VECTOR;
    default:
        return core->state == M6X09_STATE_WAIT && !x09_is_68hc05(core) ? X09_6805_TIMER_WAIT_VECTOR
                                                                       : X09_6805_TIMER_VECTOR;
    }
}

/* A sleeping CPU starts with the pushes. */
static inline void x09_enter(x09_run *run, m6x09_interrupt request)
{
    m6x09_core *core = run->core;
    unsigned vector = x09_vector_of(core, request);
    if (request == M6X09_INTERRUPT_IRQ)
        core->latched &= ~(unsigned)X09_IRQ;

    unsigned looks = core->state == M6X09_STATE_RUNNING ? 2 : 0;
    core->state = M6X09_STATE_RUNNING;
    core->instruction = run->pc;
    x09_look_ahead(run, 0, looks, 0);
    x09_push_frame(run);
    x09_take_vector(run, request, vector);
}

static inline void x09_stay_stopped(x09_run *run)
{
    if (x09_irq_is_requested(run->core)) {
        run->core->state = M6X09_STATE_WAKING;
        run->core->progress = x09_traits_of(run->core->model)->oscillator_delay;
    } else {
        x09_wait_off_bus(run);
    }
}

static inline void x09_keep_waking(x09_run *run)
{
    m6x09_core *core = run->core;
    if (!core->progress) {
        x09_enter(run, M6X09_INTERRUPT_IRQ);
        return;
    }
    uint64_t start = run->now;
    if (core->deadline > start + core->progress)
        core->deadline = start + core->progress;
    x09_wait_reading(run, run->pc, 0);
    core->progress -= (uint32_t)(run->now - start);
}

static inline void x09_attend(x09_run *run, m6x09_interrupt request)
{
    if (run->core->state == M6X09_STATE_STOP)
        x09_stay_stopped(run);
    else if (run->core->state == M6X09_STATE_WAKING)
        x09_keep_waking(run);
    else if (request)
        x09_enter(run, request);
    else
        x09_wait_off_bus(run);
}

#endif
