/* The operations that the 6309 adds. It shows no LIC or AVMA here, so `then` is of no account. */
#ifndef M6X09_CORE_6309_OPERATIONS_H
#define M6X09_CORE_6309_OPERATIONS_H

#include <6x09/core/6809-operations.h>

X09_INLINE void x09_illegal(x09_run *run)
{
    x09_apart(run, x09_trap_illegal);
}

/* Masks on memory */

X09_INLINE void x09_aim(x09_run *run)
{
    x09_put_back(run, x09_logical(run->core, x09_take(run) & run->mask, 8));
}

X09_INLINE void x09_oim(x09_run *run)
{
    x09_put_back(run, x09_logical(run->core, x09_take(run) | run->mask, 8));
}

X09_INLINE void x09_eim(x09_run *run)
{
    x09_put_back(run, x09_logical(run->core, x09_take(run) ^ run->mask, 8));
}

X09_INLINE void x09_tim(x09_run *run)
{
    x09_logical(run->core, x09_read(run, run->address, X09_LAST) & run->mask, 8);
}

/* Q and W */

/* Z looks at D alone, and V is left as it was. */
X09_INLINE void x09_set_q_and_flags(m6x09_core *core, uint32_t value)
{
    x09_set_q(core, value);
    x09_result(core, value >> 16, 16);
}

X09_INLINE void x09_ldq(x09_run *run)
{
    if (run->mode == X09_IMMEDIATE32)
        run->mode = X09_IMMEDIATE16;
    uint32_t high = x09_operand16(run, X09_THEN_BUS);
    run->address = x09_wrap(run, run->address + 2);
    x09_set_q_and_flags(run->core, high << 16 | x09_operand16(run, X09_LAST));
}

X09_INLINE void x09_stq(x09_run *run)
{
    unsigned high = x09_result(run->core, x09_reg(run->core, X09_D), 16);
    x09_write16(run, run->address, high, X09_THEN_BUS);
    x09_write16(run, x09_wrap(run, run->address + 2), x09_reg(run->core, X09_W), X09_LAST);
}

X09_INLINE void x09_sexw(x09_run *run)
{
    x09_compute(run, 2, X09_LAST);
    unsigned w = x09_result(run->core, x09_reg(run->core, X09_W), 16);
    x09_set_reg(run->core, X09_D, w & 0x8000 ? 0xFFFF : 0);
}

X09_INLINE void x09_pshw(x09_run *run)
{
    x09_compute(run, 1, X09_THEN_BUS);
    x09_push_list(run, run->subject, X09_LIST_W, X09_THEN_BUS, X09_LAST);
}

X09_INLINE void x09_pulw(x09_run *run)
{
    x09_compute(run, 1, X09_THEN_BUS);
    x09_pull_list(run, run->subject, X09_LIST_W);
}

/* MD */

X09_INLINE void x09_ldmd(x09_run *run)
{
    unsigned value = x09_fetch(run, X09_THEN_BUS);
    x09_compute(run, 1, X09_LAST);
    unsigned written = X09_MD_NATIVE | X09_MD_FIRQ_AS_IRQ;
    x09_set_md(run->core, (run->core->mode & ~written) | (value & written));
}

X09_INLINE void x09_bitmd(x09_run *run)
{
    unsigned tested =
        x09_latch(run, x09_fetch(run, X09_THEN_BUS)) & (X09_MD_ILLEGAL | X09_MD_DIVIDE_BY_ZERO);
    x09_idle(run, 1, X09_LAST);
    x09_set_z_from(run->core, run->core->mode & tested);
    run->core->mode &= ~tested;
}

/* Two registers. The destination decides the width. */

X09_INLINE unsigned x09_pair_operand(const x09_run *run, unsigned code, unsigned bits)
{
    if (bits == 16 && (code == X09_A || code == X09_B))
        code = X09_D;
    else if (bits == 16 && (code == X09_E || code == X09_F))
        code = X09_W;
    /* The next opcode has already been fetched. */
    unsigned value = x09_named(run, code) + (code == X09_PC);
    if (bits == 16 && code == X09_DP)
        value = value << 8 | run->core->residue;
    return value & ((1U << bits) - 1);
}

X09_INLINE unsigned x09_combine(m6x09_core *core, unsigned how, unsigned left, unsigned right,
                                unsigned bits)
{
    switch (how) {
    case X09_ADD:
    case X09_ADC:
        return x09_sum(core, left, right, how == X09_ADC ? x09_c(core) : 0, bits);
    case X09_AND:
        return x09_logical(core, left & right, bits);
    case X09_OR:
        return x09_logical(core, left | right, bits);
    case X09_EOR:
        return x09_logical(core, left ^ right, bits);
    default:
        return x09_difference(core, left, right, how == X09_SBC ? x09_c(core) : 0, bits);
    }
}

X09_INLINE void x09_combine_into(x09_run *run, unsigned source, unsigned destination, unsigned bits)
{
    unsigned result = x09_combine(run->core, run->subject, x09_pair_operand(run, destination, bits),
                                  x09_pair_operand(run, source, bits), bits);
    if (destination == X09_CC)
        result |= x09_cc(run) & (run->subject >= X09_AND ? 0x0E : 0x0F);
    if (run->subject != X09_CMP)
        x09_set_named(run, destination, result);
}

X09_INLINE void x09_combine_pair(x09_run *run)
{
    unsigned pair = x09_fetch(run, X09_THEN_BUS);
    x09_idle(run, 1, X09_LAST);
    if ((pair & 0x0F) < X09_A)
        x09_combine_into(run, pair >> 4, pair & 0x07, 16);
    else
        x09_combine_into(run, pair >> 4, X09_A | (pair & 0x07), 8);
}

/* Single bits. The postbyte holds a register, the source's bit and the destination's bit. */

X09_INLINE unsigned x09_bit_register(unsigned postbyte)
{
    static const uint8_t codes[] = {X09_CC, X09_A, X09_B, 0x0C /* which reads 0 */};
    return codes[postbyte >> 6];
}

X09_INLINE unsigned x09_read_for_bit(x09_run *run)
{
    run->address = x09_direct(run, X09_THEN_IDLE);
    x09_idle(run, x09_emulating(run), X09_THEN_BUS);
    unsigned value = x09_read(run, run->address, X09_THEN_IDLE);
    x09_idle(run, 1, X09_THEN_BUS);
    return value;
}

X09_INLINE unsigned x09_move_bit(unsigned how, unsigned postbyte, unsigned source,
                                 unsigned destination)
{
    unsigned place = 1U << (postbyte & 7);
    unsigned bit = source >> (postbyte >> 3 & 7) & 1 ? place : 0;
    switch (how) {
    case X09_AND:
        return destination & (bit | ~place);
    case X09_OR:
        return destination | bit;
    case X09_EOR:
        return destination ^ bit;
    default:
        return (destination & ~place) | bit;
    }
}

X09_APART void x09_bit_into_register(x09_run *run)
{
    unsigned postbyte = x09_fetch(run, X09_THEN_BUS);
    unsigned source = x09_read_for_bit(run) ^ run->mask;
    unsigned code = x09_bit_register(postbyte);
    x09_set_named(run, code, x09_move_bit(run->subject, postbyte, source, x09_named(run, code)));
}

X09_INLINE void x09_combine_bit(x09_run *run)
{
    x09_apart(run, x09_bit_into_register);
}

X09_INLINE void x09_combine_inverse_bit(x09_run *run)
{
    run->mask = 0xFF;
    x09_apart(run, x09_bit_into_register);
}

X09_INLINE void x09_stbt(x09_run *run)
{
    unsigned postbyte = x09_fetch(run, X09_THEN_BUS);
    unsigned value = x09_read_for_bit(run);
    value = x09_move_bit(X09_LOAD, postbyte, x09_named(run, x09_bit_register(postbyte)), value);
    x09_write(run, run->address, x09_latch(run, x09_result(run->core, value, 8)), X09_LAST);
}

/* Multiplication and division, whose time depends on the operands */

X09_INLINE void x09_muld(x09_run *run)
{
    int32_t right = (int16_t)x09_operand16(run, X09_THEN_IDLE);
    int32_t left = (int16_t)x09_reg(run->core, X09_D);
    x09_idle(run, left < 0 || right < 0 ? 26 : 24, X09_LAST);
    x09_latch(run, (left < 0) != (right < 0) ? 0xFF : 0);
    x09_set_q_and_flags(run->core, (uint32_t)(left * right));
}

X09_APART void x09_trap_division(x09_run *run)
{
    x09_logical(run->core, 0, 8);
    x09_trap(run, M6X09_INTERRUPT_DIVIDE_BY_ZERO, 4);
}

X09_INLINE uint32_t x09_negate_if(bool negate, uint32_t value)
{
    return negate ? 0 - value : value;
}

/* The chip divides magnitudes. `bits` is the width of the divisor, the quotient and the remainder;
 * the dividend is D or Q, which receives the last two. */
X09_INLINE void x09_divide(x09_run *run, int32_t dividend, int32_t divisor, unsigned bits)
{
    m6x09_core *core = run->core;
    x09_latch(run, divisor && (dividend < 0) != (divisor < 0) ? 0xFF : 0);
    if (X09_UNLIKELY(divisor == 0)) {
        x09_apart(run, x09_trap_division);
        return;
    }
    uint32_t magnitude = x09_negate_if(dividend < 0, (uint32_t)dividend);
    uint32_t size = x09_negate_if(divisor < 0, (uint32_t)divisor);
    uint32_t quotient = magnitude / size;
    unsigned cycles = (bits == 8 ? 22U : 30U) + (dividend < 0) + (divisor < 0);
    uint32_t outcome = magnitude;

    if (quotient >> bits) {
        /* It gives up early, with the dividend already made positive. */
        x09_idle(run, cycles - (bits == 8 ? 13 : 21), X09_LAST);
        x09_set_n_z(core, dividend < 0, 0);
        x09_set_v(core, 1);
        x09_set_c(core, 0);
    } else {
        bool overflows = quotient >> (bits - 1);
        x09_idle(run, cycles - (overflows && bits == 8), X09_LAST);
        quotient = x09_negate_if(!overflows && (dividend < 0) != (divisor < 0), quotient);
        outcome = x09_negate_if(dividend < 0, magnitude % size) << bits;
        outcome |= x09_result(core, quotient, bits);
        x09_set_v(core, overflows);
        x09_set_c(core, quotient);
    }
    if (bits == 8)
        x09_set_reg(core, X09_D, outcome & 0xFFFF);
    else
        x09_set_q(core, outcome);
}

X09_INLINE void x09_divd(x09_run *run)
{
    int32_t divisor = (int8_t)x09_operand8(run, X09_THEN_IDLE);
    x09_divide(run, (int16_t)x09_reg(run->core, X09_D), divisor, 8);
}

X09_INLINE void x09_divq(x09_run *run)
{
    int32_t divisor = (int16_t)x09_operand16(run, X09_THEN_IDLE);
    x09_divide(run, (int32_t)x09_q(run->core), divisor, 16);
}

/* TFM. Its progress is its stepping above its postbyte; all else is in the registers. */

enum {
    X09_TFM_CYCLES = 3, /* for each byte */
    X09_TFM_BLOCK = 16
};

X09_INLINE unsigned x09_tfm_source(unsigned progress)
{
    return progress >> 4 & 0x0F;
}

X09_INLINE bool x09_tfm_is_legal(unsigned progress)
{
    return x09_tfm_source(progress) <= X09_S && (progress & 0x0F) <= X09_S;
}

X09_INLINE unsigned x09_step_pointer(m6x09_core *core, unsigned code, int step)
{
    unsigned address = x09_reg(core, code);
    if (code == X09_D)
        x09_set_reg(core, X09_D, (address + (unsigned)step) & 0xFFFF);
    else
        core->reg[code] = (address + (unsigned)step) & 0xFFFF;
    return address;
}

/* Moves a block at once, if it is all in host memory and nobody could tell. */
X09_INLINE bool x09_move_block(x09_run *run, unsigned progress, int source_step,
                               int destination_step)
{
    m6x09_core *core = run->core;
    unsigned source = x09_tfm_source(progress);
    unsigned destination = progress & 0x0F;
    unsigned below = source_step < 0 ? X09_TFM_BLOCK - 1 : 0;
    const uint8_t *from =
        x09_bus_readable(run, (x09_reg(core, source) - below) & 0xFFFF, X09_TFM_BLOCK);
    uint8_t *to =
        x09_bus_writable(run, (x09_reg(core, destination) - below) & 0xFFFF, X09_TFM_BLOCK);
    unsigned write_waits = x09_bus_waits(run, x09_reg(core, destination), M6X09_CYCLE_WRITE);
    unsigned waits = x09_bus_waits(run, x09_reg(core, source), M6X09_CYCLE_READ) +
                     x09_bus_waits(run, 0xFFFF, M6X09_CYCLE_DEAD) + write_waits;
    uint64_t end = run->now + (uint64_t)X09_TFM_BLOCK * (X09_TFM_CYCLES + waits);
    if (!from || !to || source == destination || end > core->deadline ||
        !x09_bus_ignores(run, 0xFFFF))
        return false;

    /* Byte by byte, since programs fill memory by letting the two overlap. */
    for (int i = 0; i < X09_TFM_BLOCK; i++)
        to[(int)below + i * destination_step] = from[(int)below + i * source_step];
    x09_latch(run, to[(int)below + (X09_TFM_BLOCK - 1) * destination_step]);
    x09_step_pointer(core, source, source_step * X09_TFM_BLOCK);
    x09_step_pointer(core, destination, destination_step * X09_TFM_BLOCK);
    run->now = end;
    run->last_waits = write_waits;
    return true;
}

/* Moves one byte, and more while nothing needs attention. */
X09_INLINE void x09_move_bytes(x09_run *run, unsigned progress)
{
    m6x09_core *core = run->core;
    unsigned stepping = progress >> 8;
    int step = stepping == X09_DOWN ? -1 : 1;
    int source_step = stepping == X09_FROM_PORT ? 0 : step;
    int destination_step = stepping == X09_TO_PORT ? 0 : step;
    unsigned count = x09_reg(core, X09_W);
    do {
        if (count >= X09_TFM_BLOCK &&
            x09_move_block(run, progress, source_step, destination_step)) {
            x09_set_reg(core, X09_W, count -= X09_TFM_BLOCK);
            continue;
        }
        unsigned source = x09_step_pointer(core, x09_tfm_source(progress), source_step);
        unsigned value = x09_latch(run, x09_read(run, source, X09_THEN_IDLE));
        x09_idle(run, 1, X09_THEN_BUS);
        x09_write(run, x09_step_pointer(core, progress & 0x0F, destination_step), value, X09_LAST);
        x09_set_reg(core, X09_W, --count);
    } while (count && run->now < core->deadline);
}

/* `due` says that the lines have been examined for the next byte. */
X09_APART void x09_continue_tfm(x09_run *run, unsigned progress, bool due)
{
    m6x09_core *core = run->core;
    x09_run local = *run;
    x09_set_z_from(core, x09_reg(core, X09_W));
    if (!x09_z(core) && (due || local.now < core->deadline))
        x09_move_bytes(&local, progress);
    x09_set_z_from(core, x09_reg(core, X09_W));
    if (!x09_z(core))
        x09_suspend(&local, M6X09_STATE_TFM, progress);
    *run = local;
}

X09_APART void x09_start_tfm(x09_run *run)
{
    unsigned progress = run->subject << 8 | x09_fetch(run, X09_THEN_IDLE);
    if (!x09_tfm_is_legal(progress)) {
        x09_set_z_from(run->core, x09_reg(run->core, X09_W));
        x09_trap(run, M6X09_INTERRUPT_ILLEGAL, 4);
        return;
    }
    x09_idle(run, 3, X09_THEN_BUS);
    x09_continue_tfm(run, progress, false);
}

X09_INLINE void x09_tfm(x09_run *run)
{
    x09_apart(run, x09_start_tfm);
}

#endif
