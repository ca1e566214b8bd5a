/* The operations that calculate. Which flags each changes comes from the opcode table. */
#include "cpu/translate/generator.h"

#if X09_TRANSLATOR

/* The second operand of a change in place */
typedef enum second_operand {
    WITH_ITSELF,
    WITH_ONE,
    WITH_ALL_ONES,
    WITH_MASK
} second_operand;

typedef struct operation_row {
    operation_generator *generate;
    host_operation how;
    second_operand with;
    bool only_flags; /* the result is thrown away */
} operation_row;

static const operation_row *row_for(const generator *self);

/* Flags */

static void clear_overflow(generator *self)
{
    if (self->instruction->changes & FLAG_V)
        self->pending.overflow = 0;
}

/* reg = reg `how` right, with the guest's N, Z, V and C. */
static void operate(generator *self, host_operation how, unsigned bits, unsigned reg,
                    host_operand right)
{
    const guest_instruction *instruction = self->instruction;
    bool logical = how == DO_AND || how == DO_OR || how == DO_EOR;
    unsigned calculated = instruction->changes & (logical ? FLAGS_NZ : FLAGS_NZVC);
    if (how == DO_ADC || how == DO_SBC || how == DO_ROR)
        x09_settle_flags(self, FLAG_C);
    self->host_flags = calculated & x09_emit_operation(self->out, how, bits, in_register(reg),
                                                       right, calculated & instruction->live);
    x09_take_flags_from(self, reg, bits);
    clear_overflow(self);
    if (calculated & FLAG_V)
        self->pending.overflow = FLAG_IN_REGISTER;
    if (calculated & FLAG_C)
        self->pending.carry = FLAG_IN_REGISTER;
}

/* The 6309 keeps a byte of some instructions in a hidden latch. */
static void latch_byte(generator *self, host_operand byte)
{
    if (is_for_6309(self))
        x09_emit_move(self->out, 8, IN_CORE(residue), byte);
}

/* A register and an operand */

static void generate_load(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    unsigned reg = instruction->subject, bits = bits_of(reg);
    if (instruction->access) {
        host_operand memory = x09_find_operand(self);
        x09_step_index(self);
        x09_load_from_guest(self, bits, reg, memory);
    } else {
        load(self, bits, reg, x09_fetch_operand(self, R_VALUE));
    }
    x09_note_loaded(self, reg);
    if (instruction->mode == X09_IMMEDIATE16)
        self->likely_value[reg] = instruction->number;
    x09_take_flags_from(self, reg, bits);
    clear_overflow(self);
}

static void generate_store(generator *self)
{
    unsigned reg = self->instruction->subject;
    host_operand memory = x09_find_operand(self);
    x09_step_index(self);
    x09_store_to_guest(self, bits_of(reg), memory, reg);
    x09_take_flags_from(self, reg, bits_of(reg));
    clear_overflow(self);
}

static void generate_arithmetic(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    const operation_row *row = row_for(self);
    unsigned reg = instruction->subject, bits = bits_of(reg);
    host_operand right = x09_fetch_operand(self, R_VALUE);
    x09_step_index(self);
    if (row->only_flags) {
        copy(self, bits, R_NZ, reg);
        reg = R_NZ;
    }
    x09_note_loaded(self, reg);

    /* The core's half_carry is left ^ right ^ sum. */
    bool wants_half_carry = instruction->changes & instruction->live & FLAG_H;
    if (wants_half_carry) {
        copy(self, 8, R_ADDRESS, reg);
        calculate(self, DO_EOR, 8, R_ADDRESS, right);
    }
    operate(self, row->how, bits, reg, right);
    if (wants_half_carry) {
        calculate(self, DO_EOR, 8, R_ADDRESS, in_register(reg));
        store(self, 32, IN_CORE(half_carry), R_ADDRESS);
        self->host_flags = 0;
    }
}

/* A register or a byte of memory, changed in place */

static void change_register(generator *self, unsigned bits, unsigned reg)
{
    const guest_instruction *instruction = self->instruction;
    const operation_row *row = row_for(self);
    const host_operand seconds[] = {[WITH_ITSELF] = in_register(reg),
                                    [WITH_ONE] = constant(1),
                                    [WITH_ALL_ONES] = constant(-1),
                                    [WITH_MASK] = constant(instruction->mask)};
    if (instruction->operation == OP_clr || instruction->operation == OP_tst) {
        x09_take_flags_from(self, reg, bits);
        clear_overflow(self);
    } else {
        operate(self, row->how, bits, reg, seconds[row->with]);
    }
    if (instruction->operation == OP_clr)
        load(self, bits, reg, constant(0));
    if (instruction->operation == OP_clr || instruction->operation == OP_com)
        self->pending.carry = instruction->operation == OP_com;
}

static void generate_change(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    const operation_row *row = row_for(self);
    if (!instruction->access) {
        change_register(self, bits_of(instruction->subject), instruction->subject);
        return;
    }
    host_operand memory = x09_find_operand(self);
    x09_step_index(self);
    if (instruction->operation != OP_clr)
        load(self, 8, R_NZ, memory);
    change_register(self, 8, R_NZ);
    if (!row->only_flags)
        store(self, 8, memory, R_NZ);
    if (row->with == WITH_MASK)
        latch_byte(self, constant(instruction->mask));
    else if (!row->only_flags)
        latch_byte(self, in_register(R_NZ));
}

/* Addresses as values */

static void generate_lea(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    const address_form *address = &instruction->address;
    unsigned reg = instruction->subject;
    int offset = address->origin + instruction->number;
    bool is_simple = is_kept_by_host(address->base) && address->index == NO_REGISTER &&
                     !address->indirect && !address->step && !instruction->changing_number;
    if (!is_simple) {
        x09_find_address(self);
        x09_step_index(self);
    }
    x09_prepare_to_change(self, reg);
    x09_note_loaded(self, reg);
    if (!is_simple)
        copy(self, 16, reg, R_ADDRESS);
    else if (address->base == reg)
        operate(self, DO_ADD, 16, reg, constant(offset));
    else
        add_offset(self, reg, address->base, offset);
    x09_take_flags_from(self, reg, 16);
    if (has_constant_address(instruction) && !address->indirect)
        self->likely_value[reg] = constant_address(instruction);
}

static void generate_abx(generator *self)
{
    x09_prepare_to_change(self, R_X);
    copy(self, 8, R_VALUE, R_B);
    calculate(self, DO_ADD, 16, R_X, in_register(R_VALUE));
}

/* CC */

static void generate_andcc_or_orcc(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    bool sets = instruction->operation == OP_orcc;
    unsigned bits = (unsigned)(sets ? instruction->number : ~instruction->number) & 0xFF;
    unsigned masks = bits & ~(unsigned)ALL_FLAGS;
    if (masks && !sets) {
        load(self, 32, R_VALUE, constant(masks));
        x09_leave_if_unmasking(self);
    }
    if (masks) {
        load(self, 32, R_VALUE, IN_CORE(masks));
        calculate(self, sets ? DO_OR : DO_AND, 32, R_VALUE, constant(sets ? masks : ~masks));
        store(self, 32, IN_CORE(masks), R_VALUE);
    }
    if (bits & FLAGS_NZ)
        x09_settle_flags(self, FLAGS_NZ);
    if (bits & FLAG_N)
        calculate(self, sets ? DO_OR : DO_AND, 32, R_NZ, constant(sets ? INT32_MIN : INT32_MAX));
    if (bits & FLAG_Z)
        calculate(self, sets ? DO_AND : DO_OR, 32, R_NZ, constant(sets ? INT32_MIN : 1));
    if (bits & FLAG_H)
        x09_emit_move(self->out, 32, IN_CORE(half_carry), constant(sets ? 0xFF : 0));
    if (bits & FLAG_V)
        self->pending.overflow = sets;
    if (bits & FLAG_C)
        self->pending.carry = sets;
}

static void generate_daa(generator *self)
{
    translator *owner = self->translator;
    if (!owner->daa_results[0])
        x09_probe_daa(&owner->probe, owner->daa_results);
    x09_settle_flags(self, FLAG_C);
    load(self, 32, R_ADDRESS, IN_CORE(half_carry));
    extract_bits(self, R_ADDRESS, R_ADDRESS, 3, DAA_HALF_CARRY / DAA_CARRY);
    calculate(self, DO_OR, 32, R_ADDRESS, in_register(R_CARRY));
    calculate(self, DO_SHIFT_LEFT, 32, R_ADDRESS, constant(8));
    copy(self, 8, R_VALUE, R_A);
    calculate(self, DO_OR, 32, R_ADDRESS, in_register(R_VALUE));
    load(self, 32, R_VALUE, in_memory(R_FRAME, 4, offsetof(translator, daa_results)));
    copy(self, 8, R_A, R_VALUE);
    extract_bits(self, R_CARRY, R_VALUE, 8, 1);
    extract_bits(self, R_OVERFLOW, R_VALUE, 9, 1);
    x09_take_flags_from(self, R_A, 8);
    self->pending.overflow = FLAG_IN_REGISTER;
}

/* Wider results */

static void generate_sex(generator *self)
{
    x09_emit_sign_extend(self->out, 8, R_VALUE, R_B);
    copy(self, 16, R_D, R_VALUE);
    x09_take_flags_from(self, R_D, 16);
}

static void generate_sexw(generator *self)
{
    x09_emit_sign_extend(self->out, 16, R_VALUE, R_W);
    extract_bits(self, R_D, R_VALUE, 16, 0xFFFF);
    x09_take_flags_from(self, R_W, 16);
}

static void generate_ldq(generator *self)
{
    if (self->instruction->access) {
        host_operand memory = x09_find_operand(self);
        x09_step_index(self);
        x09_emit_load_word(self->out, R_D, memory);
        x09_emit_load_word(self->out, R_W, bytes_on(memory, 2));
    } else {
        load(self, 16, R_D, constant((uint32_t)self->instruction->number >> 16));
        load(self, 16, R_W, constant(self->instruction->number));
    }
    x09_take_flags_from(self, R_D, 16);
}

static void generate_stq(generator *self)
{
    host_operand memory = x09_find_operand(self);
    x09_step_index(self);
    x09_emit_store_word(self->out, memory, R_D);
    x09_emit_store_word(self->out, bytes_on(memory, 2), R_W);
    x09_take_flags_from(self, R_D, 16);
}

static void generate_mul(generator *self)
{
    x09_prepare_to_change(self, R_D);
    copy(self, 8, R_VALUE, R_A);
    copy(self, 8, R_ADDRESS, R_B);
    latch_byte(self, in_register(R_ADDRESS));
    calculate(self, DO_MULTIPLY, 32, R_VALUE, in_register(R_ADDRESS));
    copy(self, 32, R_D, R_VALUE);
    if (self->instruction->live & FLAG_C)
        extract_bits(self, R_CARRY, R_VALUE, 7, 1);
    x09_take_flags_from(self, R_D, 16);
    self->pending.carry = FLAG_IN_REGISTER;
}

static void fetch_into_value(generator *self)
{
    host_operand operand = x09_fetch_operand(self, R_VALUE);
    if (operand.kind == OPERAND_CONSTANT)
        load(self, 32, R_VALUE, operand);
}

static void generate_muld(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    fetch_into_value(self);
    x09_step_index(self);
    x09_emit_sign_extend(self->out, 16, R_VALUE, R_VALUE);
    x09_emit_sign_extend(self->out, 16, R_ADDRESS, R_D);

    /* It takes longer if either is negative, and latches FF if just one is. */
    copy(self, 32, R_NZ, R_VALUE);
    calculate(self, DO_OR, 32, R_NZ, in_register(R_ADDRESS));
    extract_bits(self, R_NZ, R_NZ, 16, instruction->longer_cycles - instruction->cycles);
    calculate(self, DO_SUB, 64, R_BUDGET, in_register(R_NZ));
    copy(self, 32, R_NZ, R_VALUE);
    calculate(self, DO_EOR, 32, R_NZ, in_register(R_ADDRESS));
    extract_bits(self, R_NZ, R_NZ, 24, 0xFF);
    latch_byte(self, in_register(R_NZ));

    calculate(self, DO_MULTIPLY, 32, R_VALUE, in_register(R_ADDRESS));
    copy(self, 16, R_W, R_VALUE);
    extract_bits(self, R_D, R_VALUE, 16, 0xFFFF);
    x09_take_flags_from(self, R_D, 16);
}

/* Only a positive division that does not overflow. The others take other numbers of cycles. */
static void generate_division(generator *self)
{
    unsigned bits = 8 * self->instruction->size;
    fetch_into_value(self);
    compare(self, bits, in_register(R_VALUE), constant(0));
    x09_leave_if(self, WHEN_LE);
    copy(self, 16, R_ADDRESS, R_D);
    if (bits == 16) {
        calculate(self, DO_SHIFT_LEFT, 32, R_ADDRESS, constant(16));
        calculate(self, DO_OR, 32, R_ADDRESS, in_register(R_W));
    }
    self->page_holds = 0;
    extract_bits(self, R_PAGE, R_ADDRESS, bits - 1, UINT32_MAX);
    compare(self, 32, in_register(R_PAGE), in_register(R_VALUE));
    x09_leave_if(self, WHEN_CC);
    x09_step_index(self);

    unsigned quotient = bits == 8 ? R_B : R_W, remainder = bits == 8 ? R_A : R_D;
    x09_emit_divide(self->out);
    copy(self, bits, quotient, R_ADDRESS);
    copy(self, bits, remainder, R_VALUE);
    extract_bits(self, R_CARRY, R_ADDRESS, 0, 1);
    latch_byte(self, constant(0));
    x09_take_flags_from(self, quotient, bits);
    clear_overflow(self);
    self->pending.carry = FLAG_IN_REGISTER;
}

/* NOP and the conditional branches have none. */
static const operation_row operation_rows[GUEST_OPERATION_COUNT] = {
    [OP_ld] = {.generate = generate_load},
    [OP_st] = {.generate = generate_store},
    [OP_add] = {generate_arithmetic, .how = DO_ADD},
    [OP_adc] = {generate_arithmetic, .how = DO_ADC},
    [OP_sub] = {generate_arithmetic, .how = DO_SUB},
    [OP_sbc] = {generate_arithmetic, .how = DO_SBC},
    [OP_and] = {generate_arithmetic, .how = DO_AND},
    [OP_or] = {generate_arithmetic, .how = DO_OR},
    [OP_eor] = {generate_arithmetic, .how = DO_EOR},
    [OP_cmp] = {generate_arithmetic, .how = DO_SUB, .only_flags = true},
    [OP_bit] = {generate_arithmetic, .how = DO_AND, .only_flags = true},

    [OP_neg] = {generate_change, .how = DO_NEG},
    [OP_com] = {generate_change, .how = DO_EOR, .with = WITH_ALL_ONES},
    [OP_inc] = {generate_change, .how = DO_ADD, .with = WITH_ONE},
    [OP_dec] = {generate_change, .how = DO_SUB, .with = WITH_ONE},
    [OP_asl] = {generate_change, .how = DO_ADD, .with = WITH_ITSELF},
    [OP_rol] = {generate_change, .how = DO_ADC, .with = WITH_ITSELF},
    [OP_lsr] = {generate_change, .how = DO_LSR},
    [OP_asr] = {generate_change, .how = DO_ASR},
    [OP_ror] = {generate_change, .how = DO_ROR},
    [OP_clr] = {.generate = generate_change},
    [OP_tst] = {generate_change, .only_flags = true},
    [OP_aim] = {generate_change, .how = DO_AND, .with = WITH_MASK},
    [OP_oim] = {generate_change, .how = DO_OR, .with = WITH_MASK},
    [OP_eim] = {generate_change, .how = DO_EOR, .with = WITH_MASK},
    [OP_tim] = {generate_change, .how = DO_AND, .with = WITH_MASK, .only_flags = true},

    [OP_lea] = {.generate = generate_lea},
    [OP_abx] = {.generate = generate_abx},
    [OP_andcc] = {.generate = generate_andcc_or_orcc},
    [OP_orcc] = {.generate = generate_andcc_or_orcc},
    [OP_daa] = {.generate = generate_daa},
    [OP_sex] = {.generate = generate_sex},
    [OP_sexw] = {.generate = generate_sexw},
    [OP_ldq] = {.generate = generate_ldq},
    [OP_stq] = {.generate = generate_stq},
    [OP_mul] = {.generate = generate_mul},
    [OP_muld] = {.generate = generate_muld},
    [OP_divd] = {.generate = generate_division},
    [OP_divq] = {.generate = generate_division},

    [OP_tfr] = {.generate = x09_generate_tfr},
    [OP_exg] = {.generate = x09_generate_exg},
    [OP_psh] = {.generate = x09_generate_push},
    [OP_pul] = {.generate = x09_generate_pull},
    [OP_jmp] = {.generate = x09_generate_jmp},
    [OP_jsr] = {.generate = x09_generate_jsr},
    [OP_rts] = {.generate = x09_generate_rts},
};

static const operation_row *row_for(const generator *self)
{
    return &operation_rows[self->instruction->operation];
}

void x09_generate_operation(generator *self)
{
    if (row_for(self)->generate) {
        self->host_flags = 0;
        row_for(self)->generate(self);
    }
}

#endif
