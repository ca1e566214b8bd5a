/* The condition codes. Most instructions set N and Z from a register and clear V, which costs
 * nothing until the code leaves its block. H, E, F and I stay in the core. */
#include "cpu/translate/generator.h"

#if X09_TRANSLATOR

static bool is_settled(flag_source source)
{
    return source.bits == 32;
}

static bool is_same_source(flag_source one, flag_source other)
{
    return one.reg == other.reg && one.bits == other.bits;
}

static void settle_constant(generator *self, int *flag, host_register reg)
{
    if (*flag != FLAG_IN_REGISTER)
        load(self, 32, reg, constant(*flag));
    *flag = FLAG_IN_REGISTER;
}

void x09_settle_flags(generator *self, unsigned flags)
{
    pending_state *pending = &self->pending;
    if (flags & FLAGS_NZ) {
        if (!is_settled(pending->n))
            x09_emit_sign_extend(self->out, pending->n.bits, R_NZ, pending->n.reg);
        /* Z alone is only ever set from 16 bits. */
        if (!is_same_source(pending->n, pending->z))
            x09_emit_move_low_half(self->out, R_NZ, pending->z.reg);
        pending->n = pending->z = (flag_source){R_NZ, 32};
    }
    if (flags & FLAG_C)
        settle_constant(self, &pending->carry, R_CARRY);
    if (flags & FLAG_V)
        settle_constant(self, &pending->overflow, R_OVERFLOW);
    self->way_out = NO_STUB;
}

void x09_take_flags_from(generator *self, unsigned reg, unsigned bits)
{
    flag_source source = {(uint8_t)reg, (uint8_t)bits};
    if (self->instruction->changes & FLAG_N)
        self->pending.n = source;
    if (self->instruction->changes & FLAG_Z)
        self->pending.z = source;
}

static unsigned whole_of(unsigned reg)
{
    return reg == R_A || reg == R_B ? R_D : reg == R_E || reg == R_F ? R_W : reg;
}

static bool depends_on(flag_source source, unsigned reg)
{
    return source.reg == reg || source.reg == whole_of(reg) || whole_of(source.reg) == reg;
}

void x09_prepare_to_change(generator *self, unsigned reg)
{
    unsigned kept = self->instruction->live & ~self->instruction->changes;
    if (((kept & FLAG_N) && depends_on(self->pending.n, reg)) ||
        ((kept & FLAG_Z) && depends_on(self->pending.z, reg)))
        x09_settle_flags(self, FLAGS_NZ);
}

/* Conditions. These are of the first of each pair of opposites. */

static unsigned flags_tested_by(host_condition condition)
{
    static const uint8_t flags[] = {
        [WHEN_HI] = FLAG_Z | FLAG_C,  [WHEN_CC] = FLAG_C, [WHEN_NE] = FLAG_Z,
        [WHEN_VC] = FLAG_V,           [WHEN_PL] = FLAG_N, [WHEN_GE] = FLAG_N | FLAG_V,
        [WHEN_GT] = FLAGS_NZ | FLAG_V};
    return flags[condition];
}

/* Holds if Z is clear and R_VALUE, which is 0 or 1, is 0. */
static host_condition neither_value_nor_z(generator *self)
{
    calculate(self, DO_SUB, 32, R_VALUE, constant(1));
    test_bits(self, 16, in_register(R_VALUE), in_register(R_NZ));
    return WHEN_NE;
}

static host_condition evaluate_from_registers(generator *self, host_condition condition)
{
    switch (condition) {
    case WHEN_HI:
        copy(self, 32, R_VALUE, R_CARRY);
        return neither_value_nor_z(self);
    case WHEN_CC:
    case WHEN_VC:
        compare(self, 32, in_register(condition == WHEN_CC ? R_CARRY : R_OVERFLOW), constant(0));
        return WHEN_EQ;
    case WHEN_NE:
    case WHEN_PL:
        compare(self, condition == WHEN_NE ? 16 : 32, in_register(R_NZ), constant(0));
        return condition;
    case WHEN_GE:
        extract_bits(self, R_VALUE, R_NZ, 31, 1);
        compare(self, 32, in_register(R_VALUE), in_register(R_OVERFLOW));
        return WHEN_EQ;
    default:
        extract_bits(self, R_VALUE, R_NZ, 31, 1);
        calculate(self, DO_EOR, 32, R_VALUE, in_register(R_OVERFLOW));
        return neither_value_nor_z(self);
    }
}

host_condition x09_evaluate_condition(generator *self, host_condition condition,
                                      const pending_state *before)
{
    unsigned opposite = condition & 1;
    unsigned tested = flags_tested_by(condition - opposite);
    if (!(tested & ~self->host_flags))
        return condition;

    unsigned of_source = FLAGS_NZ | (before->overflow == 0 ? FLAG_V : 0);
    if (!(tested & ~of_source) && is_same_source(before->n, before->z) && !is_settled(before->n)) {
        compare(self, before->n.bits, in_register(before->n.reg), constant(0));
        self->host_flags = of_source;
        return condition;
    }
    self->host_flags = 0;
    return evaluate_from_registers(self, condition - opposite) ^ opposite;
}

/* CC as a byte */

/* R_VALUE = R_VALUE << 1 | bit */
static void append_bit(generator *self, host_register bit)
{
    calculate(self, DO_SHIFT_LEFT, 32, R_VALUE, constant(1));
    calculate(self, DO_OR, 32, R_VALUE, in_register(bit));
}

void x09_pack_flags(generator *self)
{
    x09_settle_flags(self, ALL_FLAGS);
    load(self, 32, R_VALUE, IN_CORE(half_carry));
    extract_bits(self, R_VALUE, R_VALUE, 3, 2);
    extract_bits(self, R_ADDRESS, R_NZ, 31, 1);
    append_bit(self, R_ADDRESS);
    copy(self, 16, R_ADDRESS, R_NZ);
    calculate(self, DO_SUB, 32, R_ADDRESS, constant(1));
    extract_bits(self, R_ADDRESS, R_ADDRESS, 31, 1);
    append_bit(self, R_ADDRESS);
    append_bit(self, R_OVERFLOW);
    append_bit(self, R_CARRY);
    load(self, 32, R_ADDRESS, IN_CORE(masks));
    calculate(self, DO_OR, 32, R_VALUE, in_register(R_ADDRESS));
}

void x09_unpack_flags(generator *self)
{
    extract_bits(self, R_CARRY, R_VALUE, 0, 0xFF & ~ALL_FLAGS);
    store(self, 32, IN_CORE(masks), R_CARRY);
    extract_bits(self, R_CARRY, R_VALUE, 0, 1);
    extract_bits(self, R_OVERFLOW, R_VALUE, 1, UINT32_MAX);
    store(self, 32, IN_CORE(half_carry), R_OVERFLOW);
    calculate(self, DO_AND, 32, R_OVERFLOW, constant(1));

    /* The product has N in bit 31, and still the opposite of Z in bit 2. */
    extract_bits(self, R_NZ, R_VALUE, 0, FLAGS_NZ);
    calculate(self, DO_EOR, 32, R_NZ, constant(FLAG_Z));
    calculate(self, DO_MULTIPLY, 32, R_NZ, constant(1 << 28 | 1));
    calculate(self, DO_AND, 32, R_NZ, constant(INT32_MIN | FLAG_Z));
    self->pending.n = self->pending.z = (flag_source){R_NZ, 32};
    self->pending.carry = self->pending.overflow = FLAG_IN_REGISTER;
}

void x09_leave_if_unmasking(generator *self)
{
    compare(self, 32, IN_CORE(settled), constant(0));
    code_offset no_line = x09_emit_branch(self->out, WHEN_EQ, false);
    test_bits(self, 32, IN_CORE(masks), in_register(R_VALUE));
    x09_leave_if(self, WHEN_NE);
    land(self, no_line);
}

#endif
