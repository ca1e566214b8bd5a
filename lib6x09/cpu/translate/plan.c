/* Chooses the instructions of a block, and finds out what may be assumed about them. A block runs
 * past branches that lead forwards, and follows jumps and calls to constant addresses. */
#include "cpu/translate/translator.h"

#if X09_TRANSLATOR

enum {
    MAX_CAREFUL_LENGTH = 12,
    LENGTH_TO_PASS_JUNCTIONS = 10, /* a shorter block runs on, to save a jump */

    /* A number that changes costs a load. An opcode that does is left to the interpreter. */
    NUMBER_MAY_CHANGE = BYTE_IS_STORED_TO | BYTE_REWRITTEN,
    OPCODE_MAY_CHANGE = BYTE_IS_STORED_TO | BYTE_REWRITTEN_AGAIN
};

typedef struct planner {
    translator *translator;
    block_plan *plan;
    plan_options options;
    source_page *sources[GUEST_PAGES]; /* of the pages that the block has */
} planner;

/* The bytes of code */

static bool add_page(planner *self, unsigned page)
{
    block_guards *guards = &self->plan->guards;
    if (self->sources[page])
        return true;
    uintptr_t base = base_of_code(self->translator->cpu, page);
    if (!base || guards->page_count == MAX_BLOCK_PAGES)
        return false;
    source_page *source =
        x09_claim_source(self->translator, memory_at(base, page * GUEST_PAGE_SIZE));
    if (!source)
        return false;
    x09_review_source(self->translator, source);
    self->sources[page] = source;
    guards->pages[guards->page_count] = (uint8_t)page;
    guards->bases[guards->page_count++] = base;
    return true;
}

static source_page *source_at(const planner *self, unsigned address)
{
    return self->sources[address / GUEST_PAGE_SIZE];
}

static bool fetch_bytes(planner *self, guest_instruction *instruction, unsigned pc)
{
    unsigned last = pc + INSTRUCTION_REACH - 1;
    if (last > 0xFFFF || is_hooked_for_execution(self->translator->cpu, pc) ||
        !add_page(self, pc / GUEST_PAGE_SIZE) || !add_page(self, last / GUEST_PAGE_SIZE))
        return false;
    *instruction = (guest_instruction){.pc = (uint16_t)pc};
    for (unsigned address = pc; address <= last; address++)
        instruction->bytes[address - pc] =
            source_at(self, address)->memory[address % GUEST_PAGE_SIZE];
    return true;
}

static unsigned marks_of(const planner *self, unsigned address, unsigned length)
{
    unsigned marks = 0;
    for (; length; length--, address++)
        marks |= source_at(self, address)->marks[address % GUEST_PAGE_SIZE];
    return marks;
}

static void depend_on(planner *self, unsigned address, unsigned length)
{
    block_plan *plan = self->plan;
    for (; length; length--, address++) {
        byte_span *span = &plan->spans[plan->span_count ? plan->span_count - 1 : 0];
        if (plan->span_count && span->address + span->length == (int)address &&
            address % GUEST_PAGE_SIZE)
            span->length++;
        else
            plan->spans[plan->span_count++] = (byte_span){(uint16_t)address, 1};
    }
}

/* Has an instruction read its number at run time, if that changes and the instruction can. Returns
 * how many of its bytes are then taken as constant. */
static unsigned free_changing_number(const planner *self, guest_instruction *instruction)
{
    unsigned length = instruction->number_length;
    unsigned address = instruction->pc + instruction->length - length;
    unsigned offset = address % GUEST_PAGE_SIZE;
    if (!(marks_of(self, address, length) & NUMBER_MAY_CHANGE) || length > 2 ||
        offset + length > GUEST_PAGE_SIZE || is_conditional(instruction) ||
        instruction->operation == OP_andcc || instruction->operation == OP_orcc)
        return instruction->length;
    instruction->changing_number = (uintptr_t)(source_at(self, address)->memory + offset);
    return instruction->length - length;
}

/* Instructions */

static void assume_dp(planner *self, guest_instruction *instruction)
{
    if (instruction->address.base != M6X09_REG_DP || self->options.any_dp)
        return;
    self->plan->guards.dp = (int16_t)self->translator->cpu->core.reg[M6X09_REG_DP];
    instruction->address.base = NO_REGISTER;
    instruction->address.origin = self->plan->guards.dp << 8;
}

static void resolve_address(translator *owner, guest_instruction *instruction)
{
    if (!has_constant_address(instruction))
        return;
    unsigned address = constant_address(instruction);
    if (instruction->address.indirect)
        instruction->resolved = x09_pin(owner, address, 2, M6X09_READ);
    else if (instruction->access)
        instruction->resolved = x09_pin(owner, address, instruction->size, instruction->access);
}

/* False if it is left to the interpreter. */
static bool take_instruction(planner *self, guest_instruction *instruction)
{
    translator *owner = self->translator;
    bool decoded = x09_decode_instruction(instruction, owner->cpu->core.model);
    unsigned fixed = decoded ? free_changing_number(self, instruction) : instruction->length;
    if (marks_of(self, instruction->pc, fixed) & OPCODE_MAY_CHANGE)
        return false;
    depend_on(self, instruction->pc, fixed);
    if (!decoded)
        return false;
    assume_dp(self, instruction);
    resolve_address(owner, instruction);
    return true;
}

static bool is_in_plan(const block_plan *plan, unsigned pc)
{
    for (size_t i = 0; i < plan->length; i++)
        if (plan->instructions[i].pc == pc)
            return true;
    return false;
}

/* True if other code leads here too. To run on past every such place would multiply the code. */
static bool is_junction(const planner *self, uint32_t key)
{
    const block_plan *plan = self->plan;
    for (size_t i = 0; i < plan->length; i++)
        if (is_conditional(&plan->instructions[i]) &&
            constant_address(&plan->instructions[i]) == (key & 0xFFFF))
            return true;
    return self->translator->keys[key].first_link != 0;
}

static bool ends_block(const planner *self, const guest_instruction *instruction)
{
    if (is_conditional(instruction))
        return self->options.is_entry || instruction->number < 0;
    return self->options.is_entry ? is_unconditional_jump(instruction)
                                  : is_computed_jump(instruction);
}

static void choose_instructions(planner *self)
{
    block_plan *plan = self->plan;
    uint32_t kind = plan->key & KEY_CAREFUL;
    size_t longest = kind == KEY_CAREFUL ? MAX_CAREFUL_LENGTH : MAX_BLOCK_LENGTH;
    unsigned pc = plan->key & 0xFFFF;
    while (plan->length < longest && !is_in_plan(plan, pc)) {
        guest_instruction *instruction = &plan->instructions[plan->length];
        if (!fetch_bytes(self, instruction, pc))
            break;
        if (!take_instruction(self, instruction)) {
            kind = KEY_INTERPRET;
            break;
        }
        plan->length++;
        pc = is_unconditional_jump(instruction) ? constant_address(instruction)
                                                : address_after(instruction);
        if (ends_block(self, instruction) ||
            (plan->length >= LENGTH_TO_PASS_JUNCTIONS && is_junction(self, kind | pc)))
            break;
    }
    plan->next_key = kind | pc;
}

/* False if one of the block's own stores has made a byte that it depends on into a variable. */
static bool mark_code(planner *self)
{
    const byte_span *spans = self->plan->spans, *end = spans + self->plan->span_count;
    for (const byte_span *span = spans; span < end; span++)
        if (marks_of(self, span->address, span->length) & BYTE_IS_STORED_TO)
            return false;
    for (const byte_span *span = spans; span < end; span++)
        for (unsigned i = 0; i < span->length; i++)
            x09_mark_as_code(self->translator, source_at(self, span->address),
                             span->address % GUEST_PAGE_SIZE + i);
    return true;
}

/* Flags. Wherever the code may leave, a callback or an interrupt may see them all. */

static bool may_leave_before(const guest_instruction *instruction)
{
    switch (instruction->operation) {
    case OP_andcc:
    case OP_branch:
    case OP_daa:
    case OP_divd:
    case OP_divq:
    case OP_jsr:
    case OP_psh:
    case OP_pul:
    case OP_rts:
        return true;
    case OP_tfr:
        return !is_kept_by_host(instruction->source) || !is_kept_by_host(instruction->subject);
    default:
        return instruction->address.indirect || (instruction->access && !instruction->resolved);
    }
}

static bool takes_carry(guest_operation operation)
{
    return operation == OP_adc || operation == OP_sbc || operation == OP_rol || operation == OP_ror;
}

static void find_live_flags(block_plan *plan)
{
    unsigned live = ALL_FLAGS;
    for (size_t i = plan->length; i--;) {
        guest_instruction *instruction = &plan->instructions[i];
        instruction->live = live;
        if ((plan->key & KEY_CAREFUL) || may_leave_before(instruction))
            live = ALL_FLAGS;
        else
            live =
                (live & ~instruction->changes) | (takes_carry(instruction->operation) ? FLAG_C : 0);
    }
}

bool x09_plan_block(translator *self, block_plan *plan, uint32_t key, plan_options options)
{
    bool native = !self->cpu->core.emulating;
    for (bool marked = false; !marked;) {
        planner attempt = {self, plan, options, {NULL}};
        plan->key = key;
        plan->length = plan->span_count = 0;
        plan->guards = (block_guards){.native = native, .dp = ANY_DP};
        choose_instructions(&attempt);
        marked = mark_code(&attempt);
    }
    for (size_t i = 0; i < plan->length; i++)
        x09_probe_timing(&self->probe, &plan->instructions[i], native);
    find_live_flags(plan);
    return plan->length || (plan->next_key & KEY_INTERPRET);
}

#endif
