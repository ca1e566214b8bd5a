/* What the 6809 does with the opcodes that its manual leaves out. */
#ifndef M6X09_CORE_6809_UNDOCUMENTED_H
#define M6X09_CORE_6809_UNDOCUMENTED_H

#include <6x09/core/6809-operations.h>
#include <6x09/core/6809-residue.h>

X09_INLINE void x09_neg_or_com(x09_run *run)
{
    unsigned value = x09_take(run);
    x09_put_back(run, x09_c(run->core) ? x09_complement(run->core, value, 8)
                                       : x09_difference(run->core, 0, value, 0, 8));
}

X09_INLINE void x09_dec_carry(x09_run *run)
{
    unsigned value = x09_take(run);
    x09_set_c(run->core, value != 0);
    x09_put_back(run, x09_decrement(run->core, value, 8));
}

/* The byte after the opcode is used as a mask, and then run as the next opcode. */
X09_INLINE void x09_shift_cc(x09_run *run)
{
    unsigned mask = x09_read_from_bus(run, run->pc, M6X09_CYCLE_OPERAND, X09_THEN_IDLE);
    x09_idle(run, 1, X09_LAST);
    unsigned masked = x09_cc(run) & mask;
    x09_set_cc(run, (masked << 1 | (masked & 0x04) >> 1) & 0xFF);
}

X09_INLINE void x09_slow_andcc(x09_run *run)
{
    unsigned mask = x09_fetch(run, X09_THEN_BUS);
    x09_compute(run, 1, X09_LAST);
    x09_set_cc(run, x09_cc(run) & mask);
}

/* Only the low byte of a 16-bit register is written. */
X09_INLINE void x09_st_immediate(x09_run *run)
{
    x09_fetch(run, x09_bits(run) == 8 ? X09_LAST : X09_THEN_BUS);
    if (x09_bits(run) == 16) {
        x09_write(run, run->pc, x09_subject(run), X09_LAST);
        run->pc = x09_wrap(run, run->pc + 1);
    }
    unsigned flags = x09_flags_of_residue(run->core);
    if (x09_bits(run) == 16 && (x09_subject(run) & 0xFF))
        flags &= 0x08;
    x09_set_n_z(run->core, flags >> 3, flags >> 2);
    x09_set_v(run->core, flags >> 1);
}

X09_INLINE void x09_add_discard(x09_run *run)
{
    unsigned right = x09_operand(run);
    x09_sum(run->core, x09_subject(run) | (run->subject == X09_U ? 0xFF00 : 0), right, 0, 16);
}

X09_APART void x09_interrupt_leaving_cc(x09_run *run)
{
    x09_compute(run, 1, X09_THEN_BUS);
    x09_push_frame(run, x09_entire_list(run), 0);
    x09_take_vector(run, M6X09_INTERRUPT_SWI, run->subject, 0);
}

X09_INLINE void x09_bare_swi(x09_run *run)
{
    x09_apart(run, x09_interrupt_leaving_cc);
}

X09_INLINE void x09_hcf(x09_run *run)
{
    x09_become(run, M6X09_STATE_HCF);
}

#endif
