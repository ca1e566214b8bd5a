/* The operations that move registers: transfers, stacks, jumps, calls and returns. */
#include "common/error.h"
#include "cpu/translate/generator.h"

#if X09_TRANSLATOR

void x09_note_loaded(generator *self, unsigned reg)
{
    if (reg == R_X)
        self->likely_value[reg] = NO_GUESS;
    if (reg == R_S && !self->has_armed_nmi) {
        x09_emit_move(self->out, 8, IN_CORE(nmi_armed), constant(true));
        self->has_armed_nmi = true;
    }
}

/* Registers that the host does not keep */

/* Blocks assume DP, so only the interpreter changes it. The new value is in R_VALUE. */
static void leave_if_dp_differs(generator *self)
{
    compare(self, 32, core_register(M6X09_REG_DP), in_register(R_VALUE));
    x09_leave_if(self, WHEN_NE);
}

static void leave_if_cc_unmasks(generator *self)
{
    calculate(self, DO_EOR, 32, R_VALUE, constant(0xFF));
    x09_leave_if_unmasking(self);
    calculate(self, DO_EOR, 32, R_VALUE, constant(0xFF));
}

static void read_into_value(generator *self, unsigned code)
{
    if (code == M6X09_REG_CC)
        x09_pack_flags(self);
    else if (code == M6X09_REG_PC)
        load(self, 16, R_VALUE, constant(address_after(self->instruction)));
    else if (code == ZERO_REGISTER)
        load(self, 16, R_VALUE, constant(0));
    else if (is_kept_by_host(code))
        copy(self, bits_of(code), R_VALUE, code);
    else
        load(self, 32, R_VALUE, core_register(code));
}

/* Transfers */

static void write_register(generator *self, unsigned to, unsigned from)
{
    x09_prepare_to_change(self, to);
    copy(self, bits_of(to), to, from);
    x09_note_loaded(self, to);
}

void x09_generate_tfr(generator *self)
{
    unsigned from = self->instruction->source, to = self->instruction->subject;
    if (!is_kept_by_host(from) || !is_kept_by_host(to)) {
        read_into_value(self, from);
        from = R_VALUE;
    }
    if (to == M6X09_REG_CC) {
        leave_if_cc_unmasks(self);
        x09_unpack_flags(self);
    } else if (to == M6X09_REG_DP) {
        leave_if_dp_differs(self);
    } else if (to == M6X09_REG_PC) {
        copy(self, 32, R_ADDRESS, R_VALUE);
    } else if (to == M6X09_REG_V) {
        store(self, 32, core_register(to), R_VALUE);
    } else {
        write_register(self, to, from);
    }
}

void x09_generate_exg(generator *self)
{
    unsigned one = self->instruction->source, other = self->instruction->subject;
    read_into_value(self, one);
    write_register(self, one, other);
    write_register(self, other, R_VALUE);
}

/* Stacks */

/* The registers of a list, from the lowest address up */
typedef struct stack_frame {
    unsigned count, size;
    struct {
        unsigned reg, offset;
    } slots[9];
} stack_frame;

static stack_frame lay_out_frame(unsigned list, unsigned stack)
{
    const unsigned order[][2] = {{STACKED_CC, M6X09_REG_CC},
                                 {STACKED_A | STACKED_B, R_D},
                                 {STACKED_A, R_A},
                                 {STACKED_B, R_B},
                                 {STACKED_W, R_W},
                                 {STACKED_DP, M6X09_REG_DP},
                                 {STACKED_X, R_X},
                                 {STACKED_Y, R_Y},
                                 {STACKED_OTHER_STACK, R_S + R_U - stack},
                                 {STACKED_PC, M6X09_REG_PC}};
    stack_frame frame = {0};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if ((list & order[i][0]) == order[i][0]) {
            list -= order[i][0];
            frame.slots[frame.count].reg = order[i][1];
            frame.slots[frame.count++].offset = frame.size;
            frame.size += bits_of(order[i][1]) / 8;
        }
    }
    return frame;
}

/* Reaches a frame that starts `offset` from the top of a stack. */
static host_operand reach_frame(generator *self, unsigned stack, int offset, unsigned size,
                                unsigned access)
{
    /* With a list, there is a dead cycle just above the frame. */
    bool dead_cycle = self->instruction->mode == X09_LIST && self->translator->dead_cycles_heard;
    return x09_reach_memory(self, stack, offset,
                            access + size * REQUEST_SIZE + (dead_cycle ? REQUEST_DEAD_CYCLE : 0));
}

static void push_list(generator *self, unsigned stack, unsigned list)
{
    stack_frame frame = lay_out_frame(list, stack);
    if (list & STACKED_CC)
        x09_pack_flags(self);
    host_operand memory = reach_frame(self, stack, -(int)frame.size, frame.size, M6X09_WRITE);
    for (unsigned i = 0; i < frame.count; i++) {
        unsigned reg = frame.slots[i].reg;
        host_operand slot = bytes_on(memory, frame.slots[i].offset);
        if (reg == M6X09_REG_PC) {
            uint16_t pc = address_after(self->instruction);
            x09_emit_move(self->out, 16, slot, constant(pc << 8 | pc >> 8));
            continue;
        }
        if (reg == M6X09_REG_DP)
            read_into_value(self, reg);
        x09_store_to_guest(self, bits_of(reg), slot, is_kept_by_host(reg) ? reg : R_VALUE);
    }
    x09_prepare_to_change(self, stack);
    calculate(self, DO_SUB, 16, stack, constant(frame.size));
}

static void pull_slot(generator *self, unsigned reg, host_operand slot)
{
    if (reg == M6X09_REG_CC) {
        load(self, 8, R_VALUE, slot);
        x09_unpack_flags(self);
    } else if (reg == M6X09_REG_PC) {
        x09_emit_load_word(self->out, R_ADDRESS, slot);
    } else if (reg != M6X09_REG_DP) {
        x09_prepare_to_change(self, reg);
        x09_load_from_guest(self, bits_of(reg), reg, slot);
        x09_note_loaded(self, reg);
    }
}

static void pull_list(generator *self, unsigned stack, unsigned list)
{
    stack_frame frame = lay_out_frame(list, stack);
    if (stack == R_S && (list & STACKED_PC) && self->translator->flow_hooked) {
        host_operand pc = reach_frame(self, stack, (int)frame.size - 2, 2, M6X09_READ);
        x09_emit_load_word(self->out, R_ADDRESS, pc);
        x09_check_destination(self, ADDRESS_IN_REGISTER);
    }
    host_operand memory = reach_frame(self, stack, 0, frame.size, M6X09_READ);
    for (unsigned i = 0; i < frame.count; i++) {
        unsigned reg = frame.slots[i].reg;
        if (reg == M6X09_REG_CC || reg == M6X09_REG_DP) {
            load(self, 8, R_VALUE, bytes_on(memory, frame.slots[i].offset));
            (reg == M6X09_REG_CC ? leave_if_cc_unmasks : leave_if_dp_differs)(self);
        }
    }
    for (unsigned i = 0; i < frame.count; i++)
        pull_slot(self, frame.slots[i].reg, bytes_on(memory, frame.slots[i].offset));
    x09_prepare_to_change(self, stack);
    calculate(self, DO_ADD, 16, stack, constant(frame.size));
}

void x09_generate_push(generator *self)
{
    push_list(self, self->instruction->subject, self->instruction->list);
}

void x09_generate_pull(generator *self)
{
    pull_list(self, self->instruction->subject, self->instruction->list);
}

/* Jumps */

void x09_generate_jmp(generator *self)
{
    if (is_computed_jump(self->instruction)) {
        x09_find_address(self);
        x09_step_index(self);
    }
}

void x09_generate_jsr(generator *self)
{
    bool computed = is_computed_jump(self->instruction);
    if (computed) {
        x09_find_address(self);
        copy(self, 32, R_VALUE, R_ADDRESS);
    }
    if (self->translator->flow_hooked || self->translator->dead_cycles_heard)
        x09_check_destination(self,
                              computed ? ADDRESS_IN_REGISTER : constant_address(self->instruction));
    push_list(self, R_S, STACKED_PC);
    x09_step_index(self);
    if (computed)
        copy(self, 32, R_ADDRESS, R_VALUE);
}

void x09_generate_rts(generator *self)
{
    pull_list(self, R_S, STACKED_PC);
}

#endif
