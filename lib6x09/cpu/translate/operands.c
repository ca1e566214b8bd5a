/* Addresses, and the way from them to the host's memory. */
#include "cpu/translate/generator.h"

#if X09_TRANSLATOR

enum {
    SMALLEST_TABLE_ADDRESS = 0x400 /* a larger offset is taken to be an address, plus an index */
};

void x09_load_from_guest(generator *self, unsigned bits, unsigned to, host_operand memory)
{
    if (bits == 8)
        load(self, 8, to, memory);
    else
        x09_emit_load_word(self->out, to, memory);
}

void x09_store_to_guest(generator *self, unsigned bits, host_operand memory, unsigned from)
{
    if (bits == 8)
        store(self, 8, memory, from);
    else
        x09_emit_store_word(self->out, memory, from);
}

/* Pages */

static void hold_base(generator *self, uintptr_t base)
{
    if (self->page_holds != base)
        load(self, 64, R_PAGE, constant((int64_t)base));
    self->page_holds = base;
}

/* Finds the base for a constant address or R_ADDRESS, in a table or else from the helper. */
static void look_up_base(generator *self, unsigned request, int address)
{
    int entries = offset_of_table(table_for(request));
    int reach = reach_of(request);
    int stub = x09_add_request(self, request, address);
    if (address == ADDRESS_IN_REGISTER) {
        if (reach > 1) {
            compare(self, 8, in_register(R_ADDRESS), constant(GUEST_PAGE_SIZE - reach));
            x09_branch_to_stub(self, WHEN_HI, stub);
        }
        x09_emit_look_up(self->out, entries);
    } else if (address % GUEST_PAGE_SIZE + reach > GUEST_PAGE_SIZE) {
        load(self, 64, R_PAGE, constant(0));
    } else {
        int entry = entries + address / GUEST_PAGE_SIZE * (int)sizeof(uintptr_t);
        load(self, 64, R_PAGE, in_memory(R_FRAME, 0, entry));
    }
    compare(self, 64, in_register(R_PAGE), constant(0));
    x09_branch_to_stub(self, WHEN_EQ, stub);
    self->stubs[stub].ask.if_granted = self->out->at;
    self->page_holds = 0;
}

static bool is_likely_flat(const generator *self, const flat_range *range, unsigned base,
                           int offset)
{
    int guess = base <= R_W ? self->likely_value[base] : NO_GUESS;
    if (offset >= SMALLEST_TABLE_ADDRESS)
        return is_in_flat_range(range, (unsigned)offset);
    return guess == NO_GUESS ? range->size > 0
                             : is_in_flat_range(range, (unsigned)(guess + offset));
}

/* In a flat range R_ADDRESS counts from its start and R_PAGE stays constant. For an address outside
 * it, the stub makes R_ADDRESS whatever leads from there to the right bytes. */
host_operand x09_reach_memory(generator *self, unsigned base, int offset, unsigned request)
{
    const flat_range *range =
        request & M6X09_WRITE ? &self->translator->flat_to_write : &self->translator->flat_to_read;
    if (offset < -SMALLEST_TABLE_ADDRESS)
        offset += 0x10000;
    if (!is_likely_flat(self, range, base, offset)) {
        add_offset(self, R_ADDRESS, base, offset);
        look_up_base(self, request, ADDRESS_IN_REGISTER);
        return in_memory(R_PAGE, 1, 0);
    }
    hold_base(self, range->base);
    if (base != R_ADDRESS || offset != (int)range->start)
        x09_emit_offset(self->out, R_ADDRESS, base, offset - (int)range->start);
    compare(self, 32, in_register(R_ADDRESS), constant((int)range->size - reach_of(request)));
    int stub = x09_add_request(self, request, ADDRESS_IN_REGISTER);
    x09_branch_to_stub(self, WHEN_HI, stub);
    self->stubs[stub].ask.missed = range;
    self->stubs[stub].ask.if_granted = self->out->at;
    return in_memory(R_PAGE, 1, range->start);
}

void x09_check_destination(generator *self, int address)
{
    look_up_base(self, REQUEST_CALL, address);
}

/* Addresses */

static void load_changing_number(generator *self, unsigned to)
{
    const guest_instruction *instruction = self->instruction;
    hold_base(self, instruction->changing_number);
    load(self, 8, to, in_memory(R_PAGE, 0, 0));
    if (instruction->number_length == 2) {
        /* A host is slow to load a word of which one byte has just been stored. */
        unsigned low = to == R_VALUE ? R_ADDRESS : R_VALUE;
        load(self, 8, low, in_memory(R_PAGE, 0, 1));
        calculate(self, DO_SHIFT_LEFT, 32, to, constant(8));
        calculate(self, DO_OR, 32, to, in_register(low));
    }
}

/* Starts R_ADDRESS with the part of the address that is neither the base nor constant. Returns the
 * width on which to add the base: 0 if there is no such part, 32 if it is a signed byte. */
static unsigned load_variable_offset(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    unsigned index = instruction->address.index;
    if (instruction->changing_number) {
        load_changing_number(self, R_ADDRESS);
        if (instruction->number_length == 2 || instruction->mode == X09_DIRECT)
            return 16;
        index = R_ADDRESS;
    } else if (index == NO_REGISTER) {
        return 0;
    } else if (bits_of(index) == 16) {
        copy(self, 16, R_ADDRESS, index);
        return 16;
    }
    x09_emit_sign_extend(self->out, 8, R_ADDRESS, index);
    return 32;
}

static int constant_offset(const guest_instruction *instruction)
{
    return instruction->address.origin + (instruction->changing_number ? 0 : instruction->number);
}

/* Returns a register that holds the rest of an address that is not constant. Changes R_VALUE. */
static unsigned sum_variable_parts(generator *self)
{
    unsigned base = self->instruction->address.base;
    if (base == M6X09_REG_DP) {
        base = R_VALUE;
        load(self, 32, R_VALUE, core_register(M6X09_REG_DP));
        calculate(self, DO_SHIFT_LEFT, 32, R_VALUE, constant(8));
    }
    unsigned bits = load_variable_offset(self);
    if (bits && base != NO_REGISTER)
        calculate(self, DO_ADD, bits, R_ADDRESS, in_register(base));
    return bits ? R_ADDRESS : base;
}

static host_operand reach_before_indirection(generator *self, unsigned request)
{
    const guest_instruction *instruction = self->instruction;
    if (!has_constant_address(instruction))
        return x09_reach_memory(self, sum_variable_parts(self), constant_offset(instruction),
                                request);
    if (instruction->resolved)
        hold_base(self, instruction->resolved);
    else
        look_up_base(self, request, constant_address(instruction));
    return in_memory(R_PAGE, 0, constant_address(instruction));
}

void x09_find_address(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    if (instruction->address.indirect)
        x09_emit_load_word(self->out, R_ADDRESS,
                           reach_before_indirection(self, M6X09_READ + 2 * REQUEST_SIZE));
    else if (has_constant_address(instruction))
        load(self, 16, R_ADDRESS, constant(constant_address(instruction)));
    else
        add_offset(self, R_ADDRESS, sum_variable_parts(self), constant_offset(instruction));
}

void x09_step_index(generator *self)
{
    const address_form *address = &self->instruction->address;
    if (address->step) {
        x09_prepare_to_change(self, address->base);
        calculate(self, DO_ADD, 16, address->base, constant(address->step));
    }
}

/* Operands */

host_operand x09_find_operand(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    unsigned request = instruction->access + instruction->size * REQUEST_SIZE;
    if (!instruction->address.indirect)
        return reach_before_indirection(self, request);
    x09_find_address(self);
    return x09_reach_memory(self, R_ADDRESS, 0, request);
}

host_operand x09_fetch_operand(generator *self, unsigned reg)
{
    const guest_instruction *instruction = self->instruction;
    unsigned bits = 8 * instruction->size;
    if (instruction->access) {
        x09_load_from_guest(self, bits, reg, x09_find_operand(self));
    } else if (instruction->changing_number) {
        load_changing_number(self, reg);
    } else if (instruction->mode != X09_PAIR) {
        return constant(instruction->number);
    } else if (instruction->source == ZERO_REGISTER) {
        return constant(0);
    } else {
        copy(self, bits, reg, instruction->source);
    }
    return in_register(reg);
}

#endif
