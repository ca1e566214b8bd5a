/* Registers and flags, as instructions and hosts see them. */
#ifndef M6X09_CORE_REGISTERS_H
#define M6X09_CORE_REGISTERS_H

#include <6x09/core/state.h>

enum {
    X09_CC_E = 0x80,
    X09_CC_F = 0x40,
    X09_CC_I = 0x10,
    X09_6805_CC_I = 0x08,

    X09_MD_NATIVE = 0x01,
    X09_MD_FIRQ_AS_IRQ = 0x02,
    X09_MD_ILLEGAL = 0x40,
    X09_MD_DIVIDE_BY_ZERO = 0x80
};

X09_INLINE unsigned x09_n(const m6x09_core *core)
{
    return core->sign_and_zero >> 31;
}

X09_INLINE unsigned x09_z(const m6x09_core *core)
{
    return (uint16_t)core->sign_and_zero == 0;
}

X09_INLINE unsigned x09_v(const m6x09_core *core)
{
    return core->overflow >> 7 & 1;
}

X09_INLINE unsigned x09_c(const m6x09_core *core)
{
    return core->carry >> 8 & 1;
}

X09_INLINE unsigned x09_h(const m6x09_core *core)
{
    return core->half_carry >> 4 & 1;
}

/* Each setter takes its flag from bit 0. */
X09_INLINE void x09_set_n_z(m6x09_core *core, uint32_t n, uint32_t z)
{
    core->sign_and_zero = n << 31 | (~z & 1);
}

X09_INLINE void x09_set_v(m6x09_core *core, uint32_t v)
{
    core->overflow = v << 7;
}

X09_INLINE void x09_set_c(m6x09_core *core, uint32_t c)
{
    core->carry = c << 8;
}

/* Z from a value of up to 16 bits, leaving N alone. */
X09_INLINE void x09_set_z_from(m6x09_core *core, uint32_t value)
{
    core->sign_and_zero = (core->sign_and_zero & 0x80000000U) | value;
}

X09_INLINE unsigned x09_pack_cc(const m6x09_core *core, m6x09_model model)
{
    unsigned both = core->masks | x09_c(core);
    if (x09_is_6805(model))
        return both | 0xE0 | x09_h(core) << 4 | x09_n(core) << 2 | x09_z(core) << 1;
    return both | x09_h(core) << 5 | x09_n(core) << 3 | x09_z(core) << 2 | x09_v(core) << 1;
}

X09_INLINE void x09_unpack_cc(m6x09_core *core, m6x09_model model, unsigned cc)
{
    x09_set_c(core, cc);
    if (x09_is_6805(model)) {
        x09_set_n_z(core, cc >> 2, cc >> 1);
        core->half_carry = cc;
        core->masks = cc & X09_6805_CC_I;
    } else {
        x09_set_v(core, cc >> 1);
        x09_set_n_z(core, cc >> 3, cc >> 2);
        core->half_carry = cc >> 1;
        core->masks = cc & (X09_CC_E | X09_CC_F | X09_CC_I);
    }
}

/* 0 if the model lacks the register. */
X09_INLINE unsigned x09_reg_bits(m6x09_model model, unsigned reg)
{
    switch (reg) {
    case M6X09_REG_PC:
        return 16;
    case M6X09_REG_A:
    case M6X09_REG_CC:
        return 8;
    case M6X09_REG_X:
    case M6X09_REG_S:
        return x09_is_6805(model) ? 8 : 16;
    case M6X09_REG_B:
    case M6X09_REG_DP:
        return x09_is_6805(model) ? 0 : 8;
    case M6X09_REG_D:
    case M6X09_REG_Y:
    case M6X09_REG_U:
        return x09_is_6805(model) ? 0 : 16;
    case M6X09_REG_E:
    case M6X09_REG_F:
    case M6X09_REG_MD:
        return model == M6X09_HD6309 ? 8 : 0;
    case M6X09_REG_W:
    case M6X09_REG_V:
        return model == M6X09_HD6309 ? 16 : 0;
    case M6X09_REG_Q:
        return model == M6X09_HD6309 ? 32 : 0;
    default:
        return 0;
    }
}

/* The sixteen registers that a postbyte can name, except CC. */
X09_INLINE uint32_t x09_reg(const m6x09_core *core, unsigned reg)
{
    if (reg == M6X09_REG_D)
        return core->reg[M6X09_REG_A] << 8 | core->reg[M6X09_REG_B];
    if (reg == M6X09_REG_W)
        return core->reg[M6X09_REG_E] << 8 | core->reg[M6X09_REG_F];
    return core->reg[reg];
}

/* `value` must fit. */
X09_INLINE void x09_set_reg(m6x09_core *core, unsigned reg, uint32_t value)
{
    if (reg == M6X09_REG_D) {
        core->reg[M6X09_REG_A] = value >> 8;
        core->reg[M6X09_REG_B] = value & 0xFF;
    } else if (reg == M6X09_REG_W) {
        core->reg[M6X09_REG_E] = value >> 8;
        core->reg[M6X09_REG_F] = value & 0xFF;
    } else {
        core->reg[reg] = value;
        if (reg == M6X09_REG_S)
            core->nmi_armed = true;
    }
}

X09_INLINE uint32_t x09_q(const m6x09_core *core)
{
    return x09_reg(core, M6X09_REG_D) << 16 | x09_reg(core, M6X09_REG_W);
}

X09_INLINE void x09_set_q(m6x09_core *core, uint32_t value)
{
    x09_set_reg(core, M6X09_REG_D, value >> 16);
    x09_set_reg(core, M6X09_REG_W, value & 0xFFFF);
}

X09_INLINE void x09_set_md(m6x09_core *core, uint32_t value)
{
    core->emulating = !(value & X09_MD_NATIVE);
    core->mode = value & (X09_MD_FIRQ_AS_IRQ | X09_MD_ILLEGAL | X09_MD_DIVIDE_BY_ZERO);
}

/** As m6x09_cpu_get_reg(). */
static inline uint32_t m6x09_core_get_reg(const m6x09_core *core, m6x09_reg reg)
{
    if (!x09_reg_bits(core->model, reg))
        return 0;
    switch (reg) {
    case M6X09_REG_PC:
        return core->busy ? core->instruction : core->reg[reg];
    case M6X09_REG_CC:
        return x09_pack_cc(core, core->model);
    case M6X09_REG_Q:
        return x09_q(core);
    case M6X09_REG_MD:
        return core->mode | !core->emulating;
    default:
        return x09_reg(core, reg);
    }
}

static inline void x09_write_now(m6x09_core *core, m6x09_reg reg, uint32_t value)
{
    bool held = core->state == M6X09_STATE_HALTED || core->state == M6X09_STATE_RESET;
    if (reg == M6X09_REG_PC && !held && (value != core->reg[reg] || x09_is_suspended(core)))
        core->state = M6X09_STATE_RUNNING;

    if (reg == M6X09_REG_CC)
        x09_unpack_cc(core, core->model, value);
    else if (reg == M6X09_REG_Q)
        x09_set_q(core, value);
    else if (reg == M6X09_REG_MD)
        x09_set_md(core, value);
    else if (reg == M6X09_REG_S && x09_is_6805(core->model))
        x09_set_reg(core, reg, x09_on_6805_stack(core, value));
    else
        x09_set_reg(core, reg, value);
}

/* The order of the writes is kept, because A and D overlap. */
static inline void x09_write_later(m6x09_core *core, m6x09_reg reg, uint32_t value)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < core->late_count; i++)
        if (core->late_writes[i].reg != reg)
            core->late_writes[kept++] = core->late_writes[i];
    core->late_writes[kept].reg = reg;
    core->late_writes[kept].value = value;
    core->late_count = kept + 1;
    x09_need_attention(core);
}

static inline void x09_make_late_writes(m6x09_core *core)
{
    for (unsigned i = 0; i < core->late_count; i++)
        x09_write_now(core, core->late_writes[i].reg, core->late_writes[i].value);
    core->late_count = 0;
}

static inline m6x09_status x09_check_write(const m6x09_core *core, m6x09_reg reg, uint32_t value)
{
    unsigned bits = x09_reg_bits(core->model, reg);
    if (!bits)
        return M6X09_ERROR_ARGUMENT;
    if (value > (reg == M6X09_REG_PC ? core->address_mask : UINT32_MAX >> (32 - bits)))
        return M6X09_ERROR_RANGE;
    return M6X09_OK;
}

/** As m6x09_cpu_set_reg(). */
static inline m6x09_status m6x09_core_set_reg(m6x09_core *core, m6x09_reg reg, uint32_t value)
{
    m6x09_status status = x09_check_write(core, reg, value);
    if (status != M6X09_OK)
        return status;
    if (core->busy) {
        x09_write_later(core, reg, value);
        return M6X09_OK;
    }
    x09_need_attention(core);
    if (reg == M6X09_REG_PC)
        x09_make_late_writes(core);
    x09_write_now(core, reg, value);
    return M6X09_OK;
}

#endif
