/* The operations that all models share. Their cycles come from the family's addressing, which
 * provides x09_load, x09_operand, x09_store, x09_take, x09_put_back and x09_inspect. */
#ifndef M6X09_CORE_OPERATIONS_H
#define M6X09_CORE_OPERATIONS_H

#include <6x09/core/arithmetic.h>

X09_INLINE unsigned x09_bits(const x09_run *run)
{
    return x09_width(run->subject);
}

X09_INLINE unsigned x09_subject(const x09_run *run)
{
    return x09_reg(run->core, run->subject);
}

X09_INLINE void x09_set_subject(x09_run *run, unsigned value)
{
    x09_set_reg(run->core, run->subject, value);
}

/* A register and an operand */

X09_INLINE void x09_ld(x09_run *run)
{
    x09_set_subject(run, x09_logical(run->core, x09_load(run), x09_bits(run)));
}

X09_INLINE void x09_st(x09_run *run)
{
    x09_store(run, x09_logical(run->core, x09_subject(run), x09_bits(run)));
}

X09_INLINE void x09_add_with(x09_run *run, bool carry)
{
    unsigned right = x09_operand(run);
    unsigned left = x09_subject(run);
    unsigned sum = x09_sum(run->core, left, right, carry ? x09_c(run->core) : 0, x09_bits(run));
    if (x09_bits(run) == 8)
        run->core->half_carry = left ^ right ^ sum;
    x09_set_subject(run, sum);
}

X09_INLINE void x09_add(x09_run *run)
{
    x09_add_with(run, false);
}

X09_INLINE void x09_adc(x09_run *run)
{
    x09_add_with(run, true);
}

X09_INLINE unsigned x09_subtract_with(x09_run *run, bool borrow)
{
    unsigned right = x09_operand(run);
    return x09_difference(run->core, x09_subject(run), right, borrow ? x09_c(run->core) : 0,
                          x09_bits(run));
}

X09_INLINE void x09_sub(x09_run *run)
{
    x09_set_subject(run, x09_subtract_with(run, false));
}

X09_INLINE void x09_sbc(x09_run *run)
{
    x09_set_subject(run, x09_subtract_with(run, true));
}

X09_INLINE void x09_cmp(x09_run *run)
{
    x09_subtract_with(run, false);
}

X09_INLINE void x09_and(x09_run *run)
{
    unsigned right = x09_operand(run);
    x09_set_subject(run, x09_logical(run->core, x09_subject(run) & right, x09_bits(run)));
}

X09_INLINE void x09_bit(x09_run *run)
{
    unsigned right = x09_operand(run);
    x09_logical(run->core, x09_subject(run) & right, x09_bits(run));
}

X09_INLINE void x09_or(x09_run *run)
{
    unsigned right = x09_operand(run);
    x09_set_subject(run, x09_logical(run->core, x09_subject(run) | right, x09_bits(run)));
}

X09_INLINE void x09_eor(x09_run *run)
{
    unsigned right = x09_operand(run);
    x09_set_subject(run, x09_logical(run->core, x09_subject(run) ^ right, x09_bits(run)));
}

/* A register or a byte of memory, changed in place */

X09_INLINE void x09_neg(x09_run *run)
{
    x09_put_back(run, x09_difference(run->core, 0, x09_take(run), 0, x09_bits(run)));
}

X09_INLINE void x09_com(x09_run *run)
{
    x09_put_back(run, x09_complement(run->core, x09_take(run), x09_bits(run)));
}

X09_INLINE void x09_inc(x09_run *run)
{
    x09_put_back(run, x09_increment(run->core, x09_take(run), x09_bits(run)));
}

X09_INLINE void x09_dec(x09_run *run)
{
    x09_put_back(run, x09_decrement(run->core, x09_take(run), x09_bits(run)));
}

X09_INLINE void x09_asl(x09_run *run)
{
    x09_put_back(run, x09_shift_left(run->core, x09_take(run), 0, x09_bits(run)));
}

X09_INLINE void x09_rol(x09_run *run)
{
    unsigned value = x09_take(run);
    x09_put_back(run, x09_shift_left(run->core, value, x09_c(run->core), x09_bits(run)));
}

X09_INLINE void x09_lsr(x09_run *run)
{
    x09_put_back(run, x09_shift_right(run->core, x09_take(run), 0, x09_bits(run)));
}

X09_INLINE void x09_asr(x09_run *run)
{
    unsigned value = x09_take(run);
    unsigned sign = value >> (x09_bits(run) - 1);
    x09_put_back(run, x09_shift_right(run->core, value, sign, x09_bits(run)));
}

X09_INLINE void x09_ror(x09_run *run)
{
    unsigned value = x09_take(run);
    x09_put_back(run, x09_shift_right(run->core, value, x09_c(run->core), x09_bits(run)));
}

X09_INLINE void x09_clr_keep_carry(x09_run *run)
{
    x09_take(run);
    x09_put_back(run, x09_logical(run->core, 0, x09_bits(run)));
}

X09_INLINE void x09_clr(x09_run *run)
{
    x09_clr_keep_carry(run);
    if (!X09_6805)
        x09_set_c(run->core, 0);
}

X09_INLINE void x09_tst(x09_run *run)
{
    x09_logical(run->core, x09_inspect(run), x09_bits(run));
}

X09_INLINE void x09_jmp(x09_run *run)
{
    x09_jump(run, run->address);
}

#endif
