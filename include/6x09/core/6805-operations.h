/* The operations of the 6805 that the 6809 does not share. */
#ifndef M6X09_CORE_6805_OPERATIONS_H
#define M6X09_CORE_6805_OPERATIONS_H

#include <6x09/core/6805-addressing.h>
#include <6x09/core/operations.h>

/* How far below the last address each vector starts */
enum {
    X09_6805_RESET_VECTOR = 1,
    X09_6805_SWI_VECTOR = 3,
    X09_6805_IRQ_VECTOR = 5,
    X09_6805_TIMER_VECTOR = 7,
    X09_6805_TIMER_WAIT_VECTOR = 9, /* the 146805's; the 68HC05 has the next two in its place */
    X09_6805_SCI_VECTOR = 9,
    X09_6805_SPI_VECTOR = 11
};

X09_INLINE bool x09_irq_is_requested(const m6x09_core *core)
{
    return (core->latched | (core->level_irq ? core->settled : 0)) & X09_IRQ;
}

/* The most urgent request that is not masked. */
X09_INLINE m6x09_interrupt x09_request(const m6x09_core *core)
{
    if (core->masks)
        return M6X09_INTERRUPT_NONE;
    if (x09_irq_is_requested(core))
        return M6X09_INTERRUPT_IRQ;
    if (X09_LIKELY(!(core->settled & (X09_TIMER | X09_SCI | X09_SPI))))
        return M6X09_INTERRUPT_NONE;
    if (core->settled & X09_TIMER)
        return M6X09_INTERRUPT_TIMER;
    return core->settled & X09_SCI ? M6X09_INTERRUPT_SCI : M6X09_INTERRUPT_SPI;
}

X09_INLINE void x09_notice_unmasking(m6x09_core *core)
{
    if (X09_UNLIKELY(core->settled | core->latched) && x09_request(core))
        x09_need_attention(core);
}

/* Two cycles and no operand */

X09_INLINE void x09_nop(x09_run *run)
{
    x09_reread(run, 1);
}

/* Nothing is known of what the chip does with these. */
X09_INLINE void x09_illegal(x09_run *run)
{
    x09_nop(run);
}

X09_INLINE void x09_tax(x09_run *run)
{
    x09_nop(run);
    run->core->reg[X09_X] = run->core->reg[X09_A];
}

X09_INLINE void x09_txa(x09_run *run)
{
    x09_nop(run);
    run->core->reg[X09_A] = run->core->reg[X09_X];
}

X09_INLINE void x09_clc(x09_run *run)
{
    x09_nop(run);
    x09_set_c(run->core, 0);
}

X09_INLINE void x09_sec(x09_run *run)
{
    x09_nop(run);
    x09_set_c(run->core, 1);
}

X09_INLINE void x09_cli(x09_run *run)
{
    x09_nop(run);
    run->core->masks = 0;
    x09_notice_unmasking(run->core);
}

X09_INLINE void x09_sei(x09_run *run)
{
    x09_nop(run);
    run->core->masks = X09_6805_CC_I;
}

X09_INLINE void x09_rsp(x09_run *run)
{
    x09_nop(run);
    run->core->reg[X09_S] = run->core->stack_top;
}

X09_INLINE void x09_wait(x09_run *run)
{
    x09_cli(run);
    x09_become(run, M6X09_STATE_WAIT);
}

X09_INLINE void x09_stop(x09_run *run)
{
    x09_cli(run);
    x09_become(run, M6X09_STATE_STOP);
}

X09_INLINE void x09_lsl(x09_run *run)
{
    x09_asl(run);
}

/* No document gives the addresses of its dead cycles. */
X09_INLINE void x09_mul(x09_run *run)
{
    m6x09_core *core = run->core;
    x09_reread(run, 10);
    unsigned product = core->reg[X09_X] * core->reg[X09_A];
    core->reg[X09_X] = product >> 8;
    core->reg[X09_A] = product & 0xFF;
    core->half_carry = 0;
    x09_set_c(core, 0);
}

/* Bits and branches */

X09_INLINE void x09_bset(x09_run *run)
{
    x09_write(run, run->address, x09_read_repeatedly(run, 1 + X09_HMOS) | run->subject, 0);
}

X09_INLINE void x09_bclr(x09_run *run)
{
    x09_write(run, run->address, x09_read_repeatedly(run, 1 + X09_HMOS) & ~run->subject, 0);
}

X09_INLINE unsigned x09_relative(x09_run *run)
{
    unsigned offset = x09_signed8(x09_fetch(run, 0));
    x09_reread(run, X09_CMOS);
    x09_look_ahead(run, 0, 2 * X09_HMOS, 0);
    return x09_wrap(run, run->pc + offset);
}

X09_INLINE void x09_branch(x09_run *run)
{
    bool taken;
    if (run->subject == X09_IF_IL || run->subject == X09_IF_IH) {
        /* The pin is read as it stood before the opcode fetch. */
        bool low = x09_levels_before(run->core, run->now - 1 - run->code_waits) & X09_IRQ;
        taken = low == (run->subject == X09_IF_IL);
    } else {
        taken = x09_holds(run->core, run->subject);
    }
    unsigned target = x09_relative(run);
    if (taken)
        x09_jump(run, target);
}

X09_INLINE void x09_branch_on_bit(x09_run *run, bool wanted)
{
    bool bit = x09_read_repeatedly(run, 3 * X09_HMOS) & run->subject;
    unsigned target = x09_relative(run);
    x09_set_c(run->core, bit);
    if (bit == wanted)
        x09_jump(run, target);
}

X09_INLINE void x09_brset(x09_run *run)
{
    x09_branch_on_bit(run, true);
}

X09_INLINE void x09_brclr(x09_run *run)
{
    x09_branch_on_bit(run, false);
}

/* The stack, whose pointer shows the first free byte */

X09_INLINE void x09_push(x09_run *run, unsigned value)
{
    unsigned top = run->core->reg[X09_S];
    x09_write(run, top, value, 0);
    run->core->reg[X09_S] = x09_on_6805_stack(run->core, top - 1);
}

X09_INLINE unsigned x09_pull(x09_run *run)
{
    run->core->reg[X09_S] = x09_on_6805_stack(run->core, run->core->reg[X09_S] + 1);
    return x09_read(run, run->core->reg[X09_S], 0);
}

/* HMOS stacks ones for the bits that PC lacks, and CMOS zeros. */
X09_INLINE void x09_push_pc(x09_run *run)
{
    x09_push(run, run->pc);
    x09_push(run, (run->pc | (X09_HMOS ? ~run->core->address_mask : 0)) >> 8);
}

X09_INLINE void x09_dead_on_stack(x09_run *run, unsigned offset)
{
    x09_dead(run, x09_on_6805_stack(run->core, run->core->reg[X09_S] + offset), 0);
}

X09_INLINE void x09_jsr(x09_run *run)
{
    unsigned return_address = run->pc;
    x09_dead(run, run->address, 0);
    x09_push_pc(run);
    if (X09_HMOS)
        x09_dead_on_stack(run, 0);
    x09_jump(run, run->address);
    x09_bus_flow(run, X09_CALLED, M6X09_INTERRUPT_NONE, return_address);
}

X09_INLINE void x09_bsr(x09_run *run)
{
    run->address = x09_relative(run);
    x09_jsr(run);
}

X09_INLINE void x09_begin_return(x09_run *run)
{
    x09_reread(run, 1);
    x09_dead_on_stack(run, 0);
}

X09_INLINE void x09_end_return(x09_run *run)
{
    unsigned high = x09_pull(run);
    x09_jump(run, x09_wrap(run, high << 8 | x09_pull(run)));
    if (X09_HMOS)
        x09_dead_on_stack(run, 1);
    else
        x09_dead(run, run->pc, 0);
    x09_bus_flow(run, X09_RETURNED, M6X09_INTERRUPT_NONE, 0);
}

X09_INLINE void x09_rts(x09_run *run)
{
    x09_begin_return(run);
    x09_end_return(run);
}

/* Interrupts */

X09_INLINE void x09_rti(x09_run *run)
{
    x09_begin_return(run);
    x09_unpack_cc(run->core, M6X09_CORE_MODEL, x09_pull(run));
    x09_notice_unmasking(run->core);
    run->core->reg[X09_A] = x09_pull(run);
    run->core->reg[X09_X] = x09_pull(run);
    x09_end_return(run);
}

X09_APART void x09_take_vector(x09_run *run, m6x09_interrupt interrupt, unsigned depth)
{
    unsigned return_address = run->pc;
    unsigned vector = run->core->address_mask - depth;
    run->core->masks = X09_6805_CC_I;
    x09_jump(run, x09_wrap(run, x09_read_vector(run, vector)));
    bool at_handler = X09_CMOS || interrupt == M6X09_INTERRUPT_SWI;
    x09_dead(run, at_handler ? run->pc : x09_wrap(run, vector + 2), 0);
    x09_bus_flow(run, X09_INTERRUPTED, interrupt, return_address);
}

X09_APART void x09_push_frame(x09_run *run)
{
    x09_push_pc(run);
    x09_push(run, run->core->reg[X09_X]);
    x09_push(run, run->core->reg[X09_A]);
    x09_push(run, x09_pack_cc(run->core, M6X09_CORE_MODEL));
    if (X09_HMOS)
        x09_dead_on_stack(run, 0);
}

X09_APART void x09_software_interrupt(x09_run *run)
{
    x09_reread(run, 1);
    x09_push_frame(run);
    x09_take_vector(run, M6X09_INTERRUPT_SWI, X09_6805_SWI_VECTOR);
}

X09_INLINE void x09_swi(x09_run *run)
{
    x09_apart(run, x09_software_interrupt);
}

#endif
