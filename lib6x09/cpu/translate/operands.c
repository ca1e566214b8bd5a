/* Addresses, and the way from them to the host's memory. */
#include "cpu/translate/generator.h"

#if X09_TRANSLATOR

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
static void look_up_base(generator *self, base_table table, unsigned request, int address)
{
    int entries = offset_of_table(table);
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

static base_table table_for(unsigned request)
{
    return request & M6X09_WRITE ? BASES_TO_WRITE : BASES_TO_READ;
}

host_operand x09_reach_memory(generator *self, unsigned request)
{
    look_up_base(self, table_for(request), request, ADDRESS_IN_REGISTER);
    return in_memory(R_PAGE, 1, 0);
}

void x09_check_destination(generator *self, int address)
{
    look_up_base(self, BASES_TO_CALL, REQUEST_CALL, address);
}

/* Addresses */

static void load_changing_number(generator *self, unsigned to)
{
    const guest_instruction *instruction = self->instruction;
    hold_base(self, instruction->changing_number);
    x09_load_from_guest(self, 8 * instruction->number_length, to, in_memory(R_PAGE, 0, 0));
}

/* Starts R_ADDRESS with the part of the address that is neither the base nor constant, if any. */
static bool load_variable_offset(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    unsigned index = instruction->address.index;
    if (instruction->changing_number) {
        load_changing_number(self, R_ADDRESS);
        if (instruction->number_length == 1 && instruction->mode != X09_DIRECT)
            x09_emit_sign_extend(self->out, 8, R_ADDRESS, R_ADDRESS);
    } else if (index == NO_REGISTER) {
        return false;
    } else if (bits_of(index) == 8) {
        x09_emit_sign_extend(self->out, 8, R_ADDRESS, index);
    } else {
        copy(self, 16, R_ADDRESS, index);
    }
    return true;
}

/* The address before any indirection. Changes R_VALUE. */
static void calculate_address(generator *self)
{
    const guest_instruction *instruction = self->instruction;
    unsigned base = instruction->address.base;
    int offset =
        instruction->address.origin + (instruction->changing_number ? 0 : instruction->number);
    if (base == M6X09_REG_DP) {
        base = R_VALUE;
        load(self, 32, R_VALUE, core_register(M6X09_REG_DP));
        calculate(self, DO_SHIFT_LEFT, 32, R_VALUE, constant(8));
    }
    if (load_variable_offset(self)) {
        if (base != NO_REGISTER)
            calculate(self, DO_ADD, 32, R_ADDRESS, in_register(base));
        x09_emit_offset(self->out, R_ADDRESS, R_ADDRESS, offset);
    } else if (base == NO_REGISTER) {
        load(self, 16, R_ADDRESS, constant(offset));
    } else {
        x09_emit_offset(self->out, R_ADDRESS, base, offset);
    }
}

static host_operand reach_before_indirection(generator *self, unsigned request)
{
    const guest_instruction *instruction = self->instruction;
    if (!has_constant_address(instruction)) {
        calculate_address(self);
        return x09_reach_memory(self, request);
    }
    if (instruction->resolved)
        hold_base(self, instruction->resolved);
    else
        look_up_base(self, table_for(request), request, constant_address(instruction));
    return in_memory(R_PAGE, 0, constant_address(instruction));
}

void x09_find_address(generator *self)
{
    if (self->instruction->address.indirect)
        x09_emit_load_word(self->out, R_ADDRESS,
                           reach_before_indirection(self, M6X09_READ + 2 * REQUEST_SIZE));
    else
        calculate_address(self);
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
    return x09_reach_memory(self, request);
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
