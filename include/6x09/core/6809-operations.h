/* The documented operations of the 6809 that the 6805 does not share. */
#ifndef M6X09_CORE_6809_OPERATIONS_H
#define M6X09_CORE_6809_OPERATIONS_H

#include <6x09/core/6809-addressing.h>
#include <6x09/core/operations.h>

/* Arithmetic */

X09_INLINE void x09_nop(x09_run *run)
{
    x09_inherent(run, X09_LAST);
}

X09_INLINE void x09_abx(x09_run *run)
{
    x09_inherent(run, X09_THEN_IDLE);
    x09_idle(run, x09_emulating(run), X09_LAST);
    run->core->reg[X09_X] = (run->core->reg[X09_X] + run->core->reg[X09_B]) & 0xFFFF;
}

X09_INLINE void x09_sex(x09_run *run)
{
    x09_inherent(run, X09_LAST);
    x09_set_reg(run->core, X09_D, x09_result(run->core, x09_signed8(run->core->reg[X09_B]), 16));
}

X09_INLINE void x09_mul(x09_run *run)
{
    x09_compute(run, 8 + x09_emulating(run), X09_LAST);
    unsigned product = run->core->reg[X09_A] * x09_latch(run, run->core->reg[X09_B]);
    x09_set_reg(run->core, X09_D, product);
    x09_set_z_from(run->core, product);
    x09_set_c(run->core, product >> 7);
}

X09_INLINE void x09_daa(x09_run *run)
{
    m6x09_core *core = run->core;
    x09_inherent(run, X09_LAST);
    unsigned a = core->reg[X09_A];
    unsigned low = x09_h(core) || (a & 0x0F) > 9 ? 0x06 : 0;
    unsigned carry = x09_c(core) || a > 0x99;
    unsigned adjusted = a + low + (carry ? 0x60 : 0);

    /* No sum of two decimal bytes gives these, and the 6309 differs on them. */
    if (X09_HD6309 && x09_c(core) && a >= 0x80 && a <= 0x99)
        adjusted = a < 0x98 ? (a & 0x0F) + low : a == 0x99 && !x09_h(core);

    core->reg[X09_A] = x09_result(core, adjusted, 8);
    x09_set_c(core, carry);
    x09_set_v(core, x09_n(core) ^ carry);
}

X09_INLINE void x09_lea(x09_run *run)
{
    x09_idle(run, 1, X09_LAST);
    x09_set_subject(run, run->address);
    if (run->subject == X09_X || run->subject == X09_Y)
        x09_set_z_from(run->core, run->address);
}

X09_INLINE unsigned x09_mask_for_cc(x09_run *run)
{
    unsigned mask = x09_fetch(run, X09_THEN_BUS);
    if (x09_emulating(run))
        x09_look_ahead(run, 0, 1, X09_LAST);
    else
        x09_idle(run, 1, X09_LAST);
    return mask;
}

X09_INLINE void x09_andcc(x09_run *run)
{
    unsigned mask = x09_mask_for_cc(run);
    x09_set_cc(run, x09_cc(run) & mask);
}

X09_INLINE void x09_orcc(x09_run *run)
{
    unsigned mask = x09_mask_for_cc(run);
    x09_set_cc(run, x09_cc(run) | mask);
}

/* Transfers between the registers that a postbyte names */

X09_INLINE bool x09_is_register(unsigned code)
{
    return (X09_HD6309 ? 0xCFFF : 0x0F3F) >> code & 1;
}

X09_INLINE unsigned x09_named(const x09_run *run, unsigned code)
{
    if (!x09_is_register(code))
        return X09_HD6309 ? 0 : 0xFFFF;
    if (code == X09_PC)
        return run->pc;
    return code == X09_CC ? x09_cc(run) : x09_reg(run->core, code);
}

X09_INLINE void x09_set_named(x09_run *run, unsigned code, unsigned value)
{
    if (code == X09_PC)
        x09_jump(run, value);
    else if (code == X09_CC)
        x09_set_cc(run, value);
    else if (x09_is_register(code))
        x09_set_reg(run->core, code, value);
}

/* A transfer carries 16 bits. A byte is doubled, or the 6809 leaves the top half floating high. */
X09_INLINE unsigned x09_send(const x09_run *run, unsigned code, bool may_double)
{
    unsigned value = x09_named(run, code);
    if (code < X09_A)
        return value;
    bool doubled = X09_HD6309 || (may_double && (code == X09_CC || code == X09_DP));
    return doubled ? value << 8 | value : 0xFF00 | value;
}

X09_INLINE void x09_receive(x09_run *run, unsigned code, unsigned value)
{
    if (X09_HD6309 && (code == X09_A || code == X09_E || code == X09_DP))
        value >>= 8;
    x09_set_named(run, code, code < X09_A ? value : value & 0xFF);
}

X09_INLINE void x09_tfr(x09_run *run)
{
    unsigned pair = x09_fetch(run, X09_THEN_IDLE);
    x09_idle(run, 2 + 2 * x09_emulating(run), X09_LAST);
    x09_receive(run, pair & 0x0F, x09_send(run, pair >> 4, true));
}

X09_INLINE void x09_exg(x09_run *run)
{
    unsigned pair = x09_fetch(run, X09_THEN_IDLE);
    x09_idle(run, 3 + 3 * x09_emulating(run), X09_LAST);
    unsigned saved = x09_send(run, pair & 0x0F, false);
    x09_receive(run, pair & 0x0F, x09_send(run, pair >> 4, true));
    x09_receive(run, pair >> 4, saved);
}

/* Stacks */

X09_INLINE void x09_psh(x09_run *run)
{
    unsigned list = x09_fetch(run, X09_THEN_IDLE);
    x09_idle(run, 1 + x09_emulating(run), X09_THEN_BUS);
    x09_dead(run, x09_subject(run), list ? X09_THEN_BUS : X09_LAST);
    x09_push_list(run, run->subject, list, X09_THEN_BUS, X09_LAST);
}

X09_INLINE void x09_pul(x09_run *run)
{
    unsigned list = x09_fetch(run, X09_THEN_IDLE);
    x09_idle(run, 1 + x09_emulating(run), X09_THEN_BUS);
    x09_pull_list(run, run->subject, list);
    x09_dead(run, x09_subject(run), X09_LAST);
    if (run->subject == X09_S && (list & X09_LIST_PC))
        x09_bus_flow(run, X09_RETURNED, M6X09_INTERRUPT_NONE, 0);
}

/* Branches and subroutines */

X09_INLINE unsigned x09_relative(x09_run *run)
{
    x09_nothing_accessed(run);
    unsigned offset = run->mode == X09_RELATIVE8 ? x09_signed8(x09_fetch(run, X09_THEN_IDLE))
                                                 : x09_fetch16(run, X09_THEN_IDLE);
    return (run->pc + offset) & 0xFFFF;
}

X09_INLINE void x09_branch(x09_run *run)
{
    unsigned target = x09_relative(run);
    if (!x09_holds(run->core, run->subject)) {
        x09_idle(run, 1, X09_LAST);
        return;
    }
    x09_idle(run, run->mode == X09_RELATIVE8 ? 1 : 1 + x09_emulating(run), X09_LAST);
    x09_jump(run, target);
}

X09_INLINE void x09_lbra(x09_run *run)
{
    run->subject = X09_ALWAYS;
    x09_branch(run);
}

X09_INLINE void x09_call(x09_run *run, unsigned target)
{
    unsigned return_address = run->pc;
    run->core->reg[X09_S] =
        x09_push16(run, run->core->reg[X09_S], return_address, X09_THEN_BUS, X09_LAST);
    x09_jump(run, target);
    x09_bus_flow(run, X09_CALLED, M6X09_INTERRUPT_NONE, return_address);
}

X09_INLINE void x09_bsr(x09_run *run)
{
    unsigned target = x09_relative(run);
    if (x09_emulating(run)) {
        x09_idle(run, run->mode == X09_RELATIVE8 ? 1 : 2, X09_THEN_BUS);
        x09_dead(run, target, X09_THEN_IDLE);
    } else {
        x09_idle(run, 1, X09_THEN_IDLE);
    }
    x09_idle(run, 1, X09_THEN_BUS);
    x09_call(run, target);
}

X09_INLINE void x09_jsr(x09_run *run)
{
    x09_idle(run, run->mode != X09_INDEXED && !x09_emulating(run), X09_THEN_BUS);
    x09_dead(run, run->address, X09_THEN_IDLE);
    x09_idle(run, x09_emulating(run), X09_THEN_BUS);
    x09_call(run, run->address);
}

X09_INLINE void x09_rts(x09_run *run)
{
    x09_look_ahead(run, 0, 1, X09_THEN_BUS);
    unsigned top = run->core->reg[X09_S];
    x09_jump(run, x09_pull16(run, &top, X09_THEN_IDLE));
    run->core->reg[X09_S] = top;
    x09_idle(run, x09_emulating(run), X09_LAST);
    x09_bus_flow(run, X09_RETURNED, M6X09_INTERRUPT_NONE, 0);
}

/* Interrupts */

X09_APART void x09_return_from_interrupt(x09_run *run)
{
    x09_look_ahead(run, 0, 1, X09_THEN_BUS);
    x09_pull_list(run, X09_S, X09_LIST_CC);
    bool entire = run->core->masks & X09_CC_E;
    x09_pull_list(run, X09_S, entire ? x09_entire_list(run) - X09_LIST_CC : (unsigned)X09_LIST_PC);
    x09_dead(run, run->core->reg[X09_S], X09_LAST);
    x09_bus_flow(run, X09_RETURNED, M6X09_INTERRUPT_NONE, 0);
}

X09_INLINE void x09_rti(x09_run *run)
{
    x09_apart(run, x09_return_from_interrupt);
}

X09_APART void x09_software_interrupt(x09_run *run)
{
    x09_compute(run, 1, X09_THEN_BUS);
    x09_push_entire_state(run, 0);
    if (run->subject == X09_SWI_VECTOR)
        x09_take_vector(run, M6X09_INTERRUPT_SWI, run->subject, X09_CC_I | X09_CC_F);
    else if (run->subject == X09_SWI2_VECTOR)
        x09_take_vector(run, M6X09_INTERRUPT_SWI2, run->subject, 0);
    else
        x09_take_vector(run, M6X09_INTERRUPT_SWI3, run->subject, 0);
}

X09_INLINE void x09_swi(x09_run *run)
{
    x09_apart(run, x09_software_interrupt);
}

X09_APART void x09_stack_and_wait(x09_run *run)
{
    unsigned mask = x09_fetch(run, X09_THEN_BUS);
    x09_compute(run, 1, X09_THEN_BUS);
    x09_set_cc(run, x09_cc(run) & mask);
    x09_push_entire_state(run, 0);
    x09_become(run, M6X09_STATE_CWAI);
}

X09_INLINE void x09_cwai(x09_run *run)
{
    x09_apart(run, x09_stack_and_wait);
}

X09_INLINE void x09_sync(x09_run *run)
{
    x09_inherent(run, X09_THEN_IDLE);
    x09_become(run, M6X09_STATE_SYNC);
}

#endif
