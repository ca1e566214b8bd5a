/* The state of a CPU of any model. The fields are not public. */
#ifndef M6X09_CORE_STATE_H
#define M6X09_CORE_STATE_H

#include <6x09/core/traits.h>
#include <string.h>

enum {
    X09_REG_COUNT = M6X09_REG_MD + 1,
    X09_MAX_CHANGES = 16,
    X09_KIND_BITS = 7 /* of a byte that holds an m6x09_cycle_kind and the m6x09_signal bits */
};

typedef struct x09_change {
    uint64_t cycle;
    m6x09_line line;
    bool asserted;
} x09_change;

typedef struct x09_late_write {
    m6x09_reg reg;
    uint32_t value;
} x09_late_write;

/** The state of a header-only core. The host allocates it; all of its fields are private. */
typedef struct m6x09_core {
    /* The only test between two instructions is of the time against this. It is 0 between runs. */
    uint64_t deadline;
    uint64_t cycles; /* without `delay` */

    /* Until this cycle the CPU has nothing to do but its next instruction, unless that changes. */
    uint64_t calm_until;

    /* From here to `model` is what x09_copy_registers() copies. The flags are kept as the
     * operations produce them, and packed only when CC is read. */
    uint32_t sign_and_zero; /* N is bit 31; Z is set if bits 15-0 are clear */
    uint32_t instruction;   /* where the current or last instruction starts */
    uint32_t overflow;      /* bit 7 */
    uint32_t emulating;     /* 0 in the 6309's native mode, else 1 */
    uint32_t carry;         /* bit 8 */
    uint32_t masks;         /* E, F and I, in their places in CC */
    uint32_t half_carry;    /* bit 4 */
    uint32_t mode;          /* MD but for its bit 0 */
    uint32_t reg[16];       /* by m6x09_reg; the places of D, W and CC are unused */
    bool nmi_armed;
    uint8_t residue; /* the 6309's hidden latch, or the 6809's x09_residue */
    m6x09_state state;
    uint32_t progress;  /* DECODING: the opcode; TFM: stepping and postbyte; else cycles to wait */
    uint32_t resume_at; /* DECODING and TFM: the next byte to fetch */
    m6x09_model model;

    /* Sets of lines, each as 1 << m6x09_line */
    unsigned settled; /* the levels that the CPU has seen */
    unsigned latched; /* edges not yet served */
    unsigned latest;  /* the levels after all of `changes` */
    unsigned change_count;
    x09_change changes[X09_MAX_CHANGES]; /* not yet seen, oldest first */

    /* Wait states and stolen cycles join `cycles` at the next stopping point. */
    uint64_t delay;
    uint64_t delayed_cycle; /* the last to have added to `delay`, counted as in `cycles` */
    uint64_t earlier_delay; /* what `delay` was before that one */
    uint64_t stretch;       /* the wait states of the last cycle to have any */
    uint64_t stretch_end;

    bool running;   /* inside run, step or reset */
    bool busy;      /* between two stopping points */
    bool advanced;  /* has done something since the step began */
    bool reset_due; /* asked for while busy */
    bool resumed;   /* the undefined opcode in hand has been stopped at already */
    uint64_t end;   /* of the run's budget */
    m6x09_stop stop;
    unsigned late_count;
    x09_late_write late_writes[X09_REG_COUNT]; /* made while busy; at most one for each register */

    bool stop_at_undefined;
    bool level_irq;
    uint32_t address_mask;
    uint32_t stack_mask;
    uint32_t stack_top;
    void *user;
} m6x09_core;

/* Ends a run of instructions at the next stopping point, and sends the CPU to the sequencer. */
X09_INLINE void x09_need_attention(m6x09_core *core)
{
    core->deadline = core->calm_until = 0;
}

X09_INLINE void x09_copy_registers(m6x09_core *to, const m6x09_core *from)
{
    size_t start = offsetof(m6x09_core, sign_and_zero);
    memcpy((char *)to + start, (const char *)from + start, offsetof(m6x09_core, model) - start);
}

/* It runs on the 146805's engines, which ask this only where the two differ. */
X09_INLINE bool x09_is_68hc05(const m6x09_core *core)
{
    return core->model == M6X09_M68HC05;
}

/* Some stopping points are inside an instruction. */
X09_INLINE bool x09_is_suspended(const m6x09_core *core)
{
    return core->state == M6X09_STATE_DECODING || core->state == M6X09_STATE_TFM;
}

/* True for a 6809's prefix that follows another. */
X09_INLINE bool x09_is_prefix_chain(m6x09_model model, unsigned opcode)
{
    return model == M6X09_MC6809 && (opcode & 0x10FE) == 0x1010;
}

static inline void x09_init(m6x09_core *core, m6x09_model model)
{
    memset(core, 0, sizeof *core);
    core->model = model;
    core->sign_and_zero = 1;
    core->emulating = 1;
    const x09_traits *traits = x09_traits_of(model);
    core->address_mask = (1U << traits->address_bits) - 1;
    core->stack_mask = (1U << traits->stack_bits) - 1;
    core->level_irq = traits->is_cmos_6805;
    core->reg[M6X09_REG_S] = core->stack_top = traits->stack_top;
}

/* The bits of the 6805's stack pointer above the stack's width are wired. */
X09_INLINE uint32_t x09_on_6805_stack(const m6x09_core *core, uint32_t address)
{
    return (address | ~core->stack_mask) & core->stack_top;
}

static inline unsigned x09_bit_count(uint32_t mask)
{
    unsigned count = 0;
    for (; mask; mask >>= 1)
        count += mask & 1;
    return count;
}

static inline m6x09_status x09_set_geometry(m6x09_core *core, m6x09_option option, unsigned bits)
{
    bool of_address = option == M6X09_OPTION_ADDRESS_BITS;
    unsigned widest = x09_traits_of(core->model)->max_address_bits;
    if (of_address ? bits < 8 || bits > widest : bits < 1 || bits > 7)
        return M6X09_ERROR_RANGE;
    if (core->running)
        return M6X09_ERROR_STATE;
    *(of_address ? &core->address_mask : &core->stack_mask) = (1U << bits) - 1;
    core->reg[M6X09_REG_S] = x09_on_6805_stack(core, core->reg[M6X09_REG_S]);
    core->reg[M6X09_REG_PC] &= core->address_mask;
    core->resume_at &= core->address_mask;
    return M6X09_OK;
}

static inline m6x09_status x09_set_switch(m6x09_core *core, bool *setting, unsigned value)
{
    if (value > 1)
        return M6X09_ERROR_RANGE;
    *setting = value;
    x09_need_attention(core);
    return M6X09_OK;
}

/** As m6x09_cpu_set_option(). */
static inline m6x09_status m6x09_core_set_option(m6x09_core *core, m6x09_option option,
                                                 unsigned value)
{
    switch (option) {
    case M6X09_OPTION_STOP_AT_UNDEFINED:
        return x09_set_switch(core, &core->stop_at_undefined, value);
    case M6X09_OPTION_LEVEL_IRQ:
        return x09_is_6805(core->model) ? x09_set_switch(core, &core->level_irq, value)
                                        : M6X09_ERROR_UNSUPPORTED;
    case M6X09_OPTION_ADDRESS_BITS:
    case M6X09_OPTION_STACK_BITS:
        return x09_is_6805(core->model) ? x09_set_geometry(core, option, value)
                                        : M6X09_ERROR_UNSUPPORTED;
    case M6X09_OPTION_DEAD_CYCLES:
    case M6X09_OPTION_MAPPED_ENGINE:
    case M6X09_OPTION_TRANSLATE:
    case M6X09_OPTION_AUTO_TRANSLATE:
        return M6X09_ERROR_UNSUPPORTED;
    default:
        return M6X09_ERROR_ARGUMENT;
    }
}

/** As m6x09_cpu_state(). */
static inline m6x09_state m6x09_core_state(const m6x09_core *core)
{
    return core->state;
}

/** As m6x09_cpu_instruction_address(). */
static inline uint16_t m6x09_core_instruction_address(const m6x09_core *core)
{
    return (uint16_t)core->instruction;
}

#endif
