/* The stacks of the 6809 and 6309, and the way into a handler. */
#ifndef M6X09_CORE_6809_INTERRUPTS_H
#define M6X09_CORE_6809_INTERRUPTS_H

#include <6x09/core/arithmetic.h>
#include <6x09/core/cycles.h>

/* A list of registers, as in the postbyte of PSHS, and W besides */
enum {
    X09_LIST_CC = 0x01,
    X09_LIST_A = 0x02,
    X09_LIST_B = 0x04,
    X09_LIST_DP = 0x08,
    X09_LIST_X = 0x10,
    X09_LIST_Y = 0x20,
    X09_LIST_OTHER_STACK = 0x40,
    X09_LIST_PC = 0x80,
    X09_LIST_W = 0x100
};

/* 1 if a dead cycle that the 6309's native mode drops takes place, else 0. */
X09_INLINE unsigned x09_emulating(const x09_run *run)
{
    return X09_HD6309 ? run->core->emulating : 1;
}

/* The most urgent request that is not masked. */
X09_INLINE m6x09_interrupt x09_request(const m6x09_core *core)
{
    if (core->latched & X09_NMI)
        return M6X09_INTERRUPT_NMI;
    if ((core->settled & X09_FIRQ) && !(core->masks & X09_CC_F))
        return M6X09_INTERRUPT_FIRQ;
    if ((core->settled & X09_IRQ) && !(core->masks & X09_CC_I))
        return M6X09_INTERRUPT_IRQ;
    return M6X09_INTERRUPT_NONE;
}

X09_INLINE unsigned x09_cc(const x09_run *run)
{
    return x09_pack_cc(run->core, M6X09_CORE_MODEL);
}

X09_INLINE void x09_set_cc(x09_run *run, unsigned cc)
{
    x09_unpack_cc(run->core, M6X09_CORE_MODEL, cc);
    if (X09_UNLIKELY(run->core->settled) && x09_request(run->core))
        x09_need_attention(run->core);
}

/* Stacks. These take and return the stack pointer. */

X09_INLINE unsigned x09_push8(x09_run *run, unsigned top, unsigned value, unsigned then)
{
    top = (top - 1) & 0xFFFF;
    x09_write(run, top, value, then);
    return top;
}

X09_INLINE unsigned x09_push16(x09_run *run, unsigned top, unsigned value, unsigned between,
                               unsigned then)
{
    unsigned below = (top - 2) & 0xFFFF;
    x09_write_pair(run, below, (value & 0xFFFF) | X09_LOW_BYTE_FIRST, between, then);
    return below;
}

X09_INLINE unsigned x09_pull8(x09_run *run, unsigned *top)
{
    unsigned value = x09_read(run, *top, X09_THEN_BUS);
    *top = (*top + 1) & 0xFFFF;
    return value;
}

X09_INLINE unsigned x09_pull16(x09_run *run, unsigned *top, unsigned then)
{
    unsigned value = x09_read_pair(run, *top, M6X09_CYCLE_READ, X09_THEN_BUS, then);
    *top = (*top + 2) & 0xFFFF;
    return value;
}

/* Every push is followed by `between`, except the last. */
X09_INLINE void x09_push_list(x09_run *run, unsigned stack, unsigned list, unsigned between,
                              unsigned then)
{
    m6x09_core *core = run->core;
    unsigned top = core->reg[stack];
    if (list & X09_LIST_PC)
        top = x09_push16(run, top, run->pc, between, list & 0x7F ? between : then);
    if (list & X09_LIST_OTHER_STACK)
        top = x09_push16(run, top, core->reg[X09_S + X09_U - stack], between,
                         list & 0x3F ? between : then);
    if (list & X09_LIST_Y)
        top = x09_push16(run, top, core->reg[X09_Y], between, list & 0x1F ? between : then);
    if (list & X09_LIST_X)
        top = x09_push16(run, top, core->reg[X09_X], between, list & 0x0F ? between : then);
    if (list & X09_LIST_DP)
        top = x09_push8(run, top, core->reg[X09_DP], list & 0x07 ? between : then);
    if (list & X09_LIST_W)
        top = x09_push16(run, top, x09_reg(core, X09_W), between, between);
    if (list & X09_LIST_B)
        top = x09_push8(run, top, core->reg[X09_B], list & 0x03 ? between : then);
    if (list & X09_LIST_A)
        top = x09_push8(run, top, core->reg[X09_A], list & 0x01 ? between : then);
    if (list & X09_LIST_CC)
        top = x09_push8(run, top, x09_cc(run), then);
    core->reg[stack] = top;
}

X09_INLINE void x09_pull_list(x09_run *run, unsigned stack, unsigned list)
{
    m6x09_core *core = run->core;
    unsigned top = core->reg[stack];
    if (list & X09_LIST_CC)
        x09_set_cc(run, x09_pull8(run, &top));
    if (list & X09_LIST_A)
        core->reg[X09_A] = x09_pull8(run, &top);
    if (list & X09_LIST_B)
        core->reg[X09_B] = x09_pull8(run, &top);
    if (list & X09_LIST_W)
        x09_set_reg(core, X09_W, x09_pull16(run, &top, X09_THEN_BUS));
    if (list & X09_LIST_DP)
        core->reg[X09_DP] = x09_pull8(run, &top);
    if (list & X09_LIST_X)
        core->reg[X09_X] = x09_pull16(run, &top, X09_THEN_BUS);
    if (list & X09_LIST_Y)
        core->reg[X09_Y] = x09_pull16(run, &top, X09_THEN_BUS);
    if (list & X09_LIST_OTHER_STACK)
        x09_set_reg(core, X09_S + X09_U - stack, x09_pull16(run, &top, X09_THEN_BUS));
    if (list & X09_LIST_PC)
        x09_jump(run, x09_pull16(run, &top, X09_THEN_BUS));
    core->reg[stack] = top;
}

/* Interrupts. All that follows runs apart from the handlers. */

X09_INLINE unsigned x09_entire_list(const x09_run *run)
{
    return x09_emulating(run) ? 0xFF : 0xFF | X09_LIST_W;
}

X09_APART void x09_push_frame(x09_run *run, unsigned list, unsigned signals)
{
    x09_push_list(run, X09_S, list, X09_THEN_BUS | signals, X09_THEN_IDLE | signals);
}

X09_INLINE void x09_push_entire_state(x09_run *run, unsigned signals)
{
    run->core->masks |= X09_CC_E;
    x09_push_frame(run, x09_entire_list(run), signals);
}

X09_APART void x09_take_vector(x09_run *run, m6x09_interrupt interrupt, unsigned vector,
                               unsigned masks)
{
    unsigned return_address = run->pc;
    run->core->masks |= masks;
    if (interrupt != M6X09_INTERRUPT_RESET)
        x09_idle(run, 1, X09_THEN_BUS);
    x09_jump(run, x09_read_vector(run, vector));
    x09_idle(run, 1, X09_LAST);
    x09_bus_flow(run, X09_INTERRUPTED, interrupt, return_address);
}

/* The end of the entry for a request on a line, once the frame is stacked. */
static inline void x09_serve(x09_run *run, m6x09_interrupt request)
{
    if (request == M6X09_INTERRUPT_NMI) {
        run->core->latched &= ~(unsigned)X09_NMI;
        x09_take_vector(run, request, X09_NMI_VECTOR, X09_CC_I | X09_CC_F);
    } else if (request == M6X09_INTERRUPT_FIRQ) {
        x09_take_vector(run, request, X09_FIRQ_VECTOR, X09_CC_I | X09_CC_F);
    } else {
        x09_take_vector(run, request, X09_IRQ_VECTOR, X09_CC_I);
    }
}

static inline void x09_stack_and_serve(x09_run *run, m6x09_interrupt request)
{
    if (request == M6X09_INTERRUPT_FIRQ && !(run->core->mode & X09_MD_FIRQ_AS_IRQ)) {
        run->core->masks &= ~(unsigned)X09_CC_E;
        x09_push_frame(run, X09_LIST_PC | X09_LIST_CC, M6X09_SIGNAL_LIC);
    } else {
        x09_push_entire_state(run, M6X09_SIGNAL_LIC);
    }
    x09_serve(run, request);
}

/* The 6309's traps leave I and F alone. */
X09_APART void x09_trap(x09_run *run, m6x09_interrupt cause, unsigned dead_cycles)
{
    run->core->mode |= cause == M6X09_INTERRUPT_ILLEGAL ? X09_MD_ILLEGAL : X09_MD_DIVIDE_BY_ZERO;
    x09_idle(run, dead_cycles, X09_THEN_BUS);
    x09_push_entire_state(run, 0);
    x09_take_vector(run, cause, X09_TRAP_VECTOR, 0);
}

X09_APART void x09_trap_illegal(x09_run *run)
{
    x09_trap(run, M6X09_INTERRUPT_ILLEGAL, 3);
}

#endif
