/* What the 6809 and 6309 do at a stopping point, when it is not simply the next instruction. */
#ifndef M6X09_CORE_6809_SEQUENCER_H
#define M6X09_CORE_6809_SEQUENCER_H

#include <6x09/core/6309-operations.h>

enum {
    X09_RESET_READS = 3 /* of the vector, between the release of RESET and the real one */
};

X09_INLINE unsigned x09_reset_vector(X09_UNUSED const x09_run *run)
{
    return X09_RESET_VECTOR;
}

static inline void x09_clear_for_reset(m6x09_core *core)
{
    core->reg[X09_DP] = 0;
    core->masks |= X09_CC_I | X09_CC_F;
    core->nmi_armed = false;
    core->residue = 0;
    x09_set_md(core, 0);
}

static inline void x09_take_reset_vector(x09_run *run)
{
    x09_take_vector(run, M6X09_INTERRUPT_RESET, X09_RESET_VECTOR, 0);
}

/* The cycle that sees HALT released is the last, and turns the bus around. */
static inline void x09_stay_halted(x09_run *run)
{
    bool held = run->core->settled & X09_HALT;
    run->core->state = held ? M6X09_STATE_HALTED : M6X09_STATE_RUNNING;
    if (held)
        x09_wait_off_bus(run);
    else
        run->now++;
}

/* Any request ends a SYNC, masked or not. */
static inline void x09_stay_in_sync(x09_run *run)
{
    if ((run->core->settled & (X09_IRQ | X09_FIRQ)) || (run->core->latched & X09_NMI)) {
        run->core->state = M6X09_STATE_WAKING;
        run->now++;
    } else {
        x09_wait_off_bus(run);
    }
}

static inline void x09_stay_in_cwai(x09_run *run, m6x09_interrupt request)
{
    if (!request) {
        x09_wait_reading(run, 0xFFFF, X09_THEN_IDLE);
        return;
    }
    run->core->state = M6X09_STATE_RUNNING;
    run->core->instruction = run->pc;
    x09_serve(run, request);
}

static inline void x09_stay_in_hcf(x09_run *run)
{
    do {
        x09_dead(run, run->pc, X09_THEN_BUS);
        run->pc = x09_wrap(run, run->pc + 1);
    } while (run->now < run->core->deadline);
}

/* An interrupt stacks the TFM's own address, so that it starts afresh after RTI. */
static inline void x09_stay_in_tfm(x09_run *run, m6x09_interrupt request)
{
    m6x09_core *core = run->core;
    unsigned progress = x09_resume(run);
    if (!request || !x09_reg(core, X09_W)) {
        x09_continue_tfm(run, progress, true);
        return;
    }
    run->pc = core->instruction;
    x09_read(run, x09_reg(core, x09_tfm_source(progress)), X09_THEN_IDLE);
    x09_idle(run, 2, X09_THEN_BUS);
    x09_stack_and_serve(run, request);
}

static inline void x09_enter(x09_run *run, m6x09_interrupt request)
{
    run->core->instruction = run->pc;
    x09_look_ahead(run, 0, 2, X09_THEN_IDLE);
    x09_idle(run, 2 - x09_emulating(run), X09_THEN_BUS);
    x09_stack_and_serve(run, request);
}

static inline void x09_attend(x09_run *run, m6x09_interrupt request)
{
    switch (run->core->state) {
    case M6X09_STATE_HALTED:
        x09_stay_halted(run);
        break;
    case M6X09_STATE_SYNC:
        x09_stay_in_sync(run);
        break;
    case M6X09_STATE_WAKING:
        run->core->state = M6X09_STATE_RUNNING;
        run->now++;
        break;
    case M6X09_STATE_CWAI:
        x09_stay_in_cwai(run, request);
        break;
    case M6X09_STATE_HCF:
        x09_stay_in_hcf(run);
        break;
    case M6X09_STATE_TFM:
        if (X09_HD6309)
            x09_stay_in_tfm(run, request);
        break;
    default:
        if (run->core->settled & X09_HALT)
            x09_stay_halted(run);
        else
            x09_enter(run, request);
    }
}

#endif
