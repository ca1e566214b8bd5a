/* The shape of a block, and the code that takes the guest's registers in and out. */
#include "common/error.h"
#include "cpu/translate/generator.h"

#if X09_TRANSLATOR

static const pending_state nothing_pending = {{R_NZ, 32},       {R_NZ, 32}, FLAG_IN_REGISTER,
                                              FLAG_IN_REGISTER, 0,          LAST_IS_STORED};

static void start_generator(generator *self, translator *owner)
{
    self->translator = owner;
    self->out = &owner->out;
    self->pending = nothing_pending;
    self->host_flags = 0;
    self->page_holds = 0;
    self->has_armed_nmi = false;
    /* X seldom stays in one part of memory, but the others do. */
    for (unsigned reg = 0; reg < COUNT_OF(self->likely_value); reg++)
        self->likely_value[reg] =
            reg >= R_Y && reg <= R_S ? (int)owner->cpu->core.reg[reg] : NO_GUESS;
    self->way_out = NO_STUB;
    self->stub_count = self->branch_count = 0;
}

/* Goes to the block whose key is in R_ADDRESS, or else out. */
static void jump_by_key(generator *self)
{
    x09_emit_jump_through(self->out, in_memory(R_FRAME, 4, offsetof(translator, entries)));
}

/* The gateways */

static void load_accumulator(generator *self, unsigned whole, unsigned high, unsigned low)
{
    load(self, 32, whole, core_register(low));
    load(self, 32, R_VALUE, core_register(high));
    copy(self, 8, high, R_VALUE);
}

static void store_accumulator(generator *self, unsigned high, unsigned low)
{
    copy(self, 8, R_VALUE, high);
    store(self, 32, core_register(high), R_VALUE);
    copy(self, 8, R_VALUE, low);
    store(self, 32, core_register(low), R_VALUE);
}

static void generate_way_in(generator *self)
{
    x09_emit_prologue(self->out);
    load(self, 32, R_ADDRESS, IN_FRAME(key));
    load_accumulator(self, R_D, R_A, R_B);
    if (is_for_6309(self))
        load_accumulator(self, R_W, R_E, R_F);
    for (unsigned reg = R_X; reg <= R_S; reg++)
        load(self, 32, reg, core_register(reg));
    load(self, 32, R_NZ, IN_CORE(sign_and_zero));
    load(self, 32, R_CARRY, IN_CORE(carry));
    extract_bits(self, R_CARRY, R_CARRY, 8, 1);
    load(self, 32, R_OVERFLOW, IN_CORE(overflow));
    extract_bits(self, R_OVERFLOW, R_OVERFLOW, 7, 1);
    jump_by_key(self);
}

/* R_ADDRESS holds the key at which the code has stopped. */
static void generate_way_back(generator *self)
{
    store(self, 32, IN_FRAME(key), R_ADDRESS);
    store_accumulator(self, R_A, R_B);
    if (is_for_6309(self))
        store_accumulator(self, R_E, R_F);
    for (unsigned reg = R_X; reg <= R_S; reg++)
        store(self, 32, core_register(reg), reg);
    store(self, 32, IN_CORE(sign_and_zero), R_NZ);
    calculate(self, DO_SHIFT_LEFT, 32, R_CARRY, constant(8));
    store(self, 32, IN_CORE(carry), R_CARRY);
    calculate(self, DO_SHIFT_LEFT, 32, R_OVERFLOW, constant(7));
    store(self, 32, IN_CORE(overflow), R_OVERFLOW);
    x09_emit_epilogue(self->out);
}

code_offset x09_generate_gateways(translator *owner)
{
    generator self;
    start_generator(&self, owner);
    generate_way_back(&self);
    x09_emit_alignment(self.out);
    owner->helper = self.out->at;
    x09_emit_helper(self.out, x09_grant_access);
    x09_emit_alignment(self.out);
    code_offset way_in = self.out->at;
    generate_way_in(&self);
    return way_in;
}

/* The check that a block still stands for the guest's code */

/* The branches that are taken if it does not */
typedef struct failed_checks {
    code_offset sites[MAX_BLOCK_PAGES + 2 + INSTRUCTION_REACH * (MAX_BLOCK_LENGTH + 1)];
    size_t count;
} failed_checks;

static host_operand in_block(const generator *self, const void *field)
{
    return in_memory(R_FRAME, 0, (const char *)field - (const char *)self->translator);
}

static void check_equal(generator *self, failed_checks *failed, unsigned bits, host_operand memory,
                        host_operand expected)
{
    compare(self, bits, memory, expected);
    failed->sites[failed->count++] = x09_emit_branch(self->out, WHEN_NE, false);
}

/* In pieces as large as fit. The last may overlap the one before. */
static void check_span(generator *self, failed_checks *failed, uintptr_t base, byte_span span)
{
    unsigned size = 8;
    while (size > span.length)
        size /= 2;
    for (unsigned done = 0; done < span.length; done += size) {
        unsigned address = span.address + (done + size > span.length ? span.length - size : done);
        int64_t bytes = 0;
        memcpy(&bytes, memory_at(base, address), size);
        host_operand expected = constant(bytes);
        if (size == 8) {
            load(self, 64, R_VALUE, expected);
            expected = in_register(R_VALUE);
        }
        check_equal(self, failed, 8 * size, in_memory(R_PAGE, 0, address), expected);
    }
}

static void check_block(generator *self, failed_checks *failed, const block_plan *plan,
                        const block_guards *guards)
{
    for (size_t i = 0; i < guards->page_count; i++) {
        unsigned page = guards->pages[i];
        const m6x09_cpu *cpu = self->translator->cpu;
        load(self, 64, R_PAGE,
             in_memory(R_CORE, 0, (const char *)&code_table(cpu)[page] - (const char *)cpu));
        check_equal(self, failed, 64, in_block(self, &guards->bases[i]), in_register(R_PAGE));
        for (size_t j = 0; j < plan->span_count; j++)
            if (plan->spans[j].address / GUEST_PAGE_SIZE == page)
                check_span(self, failed, guards->bases[i], plan->spans[j]);
    }
    if (guards->dp != ANY_DP)
        check_equal(self, failed, 32, core_register(M6X09_REG_DP), constant(guards->dp));
    if (is_for_6309(self))
        check_equal(self, failed, 32, IN_CORE(emulating), constant(!guards->native));
}

static void generate_fallback(generator *self, const failed_checks *failed, const code_block *block)
{
    for (size_t i = 0; i < failed->count; i++)
        land(self, failed->sites[i]);
    load(self, 32, R_ADDRESS, constant(block->key));
    x09_emit_jump_through(self->out, in_block(self, &block->fallback));
}

/* Instructions */

static void leave_if_budget_is_spent(generator *self)
{
    compare(self, 32, in_register(R_BUDGET), constant(self->pending.cycles));
    x09_leave_if(self, WHEN_LE);
    self->host_flags = 0;
}

static void generate_branch(generator *self, uint32_t kind)
{
    const guest_instruction *instruction = self->instruction;
    int if_taken = (int)(instruction->longer_cycles - instruction->cycles);
    self->pending.cycles += if_taken;
    pending_state before = self->pending;
    x09_settle_state(self);
    x09_go_to_key(self, x09_evaluate_condition(self, instruction->subject, &before),
                  kind | constant_address(instruction));
    self->pending.cycles = -if_taken;
}

static void generate_instruction(generator *self, uint32_t kind)
{
    const guest_instruction *instruction = self->instruction;
    x09_generate_operation(self);
    self->pending.cycles += (int)instruction->cycles;
    self->pending.last = instruction->residue << 16 | instruction->pc;
    if (is_conditional(instruction))
        generate_branch(self, kind);
    self->way_out = NO_STUB;
}

static void generate_body(generator *self, const block_plan *plan)
{
    uint32_t kind = plan->key & KEY_CAREFUL;
    for (size_t i = 0; i < plan->length; i++) {
        self->instruction = &plan->instructions[i];
        if (kind == KEY_CAREFUL && i)
            leave_if_budget_is_spent(self);
        generate_instruction(self, kind);
    }
    x09_settle_state(self);
    if (!ends_in_computed_jump(plan)) {
        x09_go_to_key(self, WHEN_ALWAYS, plan->next_key);
        return;
    }
    if (kind)
        calculate(self, DO_OR, 32, R_ADDRESS, constant(kind));
    jump_by_key(self);
}

/* Blocks */

/* Enough for the last instruction to start. */
static int budget_needed(const block_plan *plan)
{
    unsigned cycles = 1;
    for (size_t i = 0; i + 1 < plan->length; i++)
        cycles += plan->instructions[i].longer_cycles;
    return (int)cycles;
}

/* It is checked once in an epoch, and hands over to a careful block near the end of the budget. */
static void generate_whole_block(generator *self, failed_checks *failed, const block_plan *plan,
                                 const code_block *block)
{
    host_operand stamp = in_block(self, &block->stamp);
    compare(self, 64, stamp, in_register(R_BUDGET));
    code_offset unsure = x09_emit_branch(self->out, WHEN_GT, false);
    code_offset body = self->out->at;
    generate_body(self, plan);

    land(self, unsure);
    compare(self, 32, in_register(R_BUDGET), constant(budget_needed(plan)));
    x09_go_to_key(self, WHEN_LT, KEY_CAREFUL | plan->key);
    check_block(self, failed, plan, &block->guards);
    load(self, 64, R_VALUE, IN_FRAME(epoch));
    calculate(self, DO_ADD, 64, R_VALUE, constant(budget_needed(plan)));
    store(self, 64, stamp, R_VALUE);
    x09_patch_branch(self->out, x09_emit_branch(self->out, WHEN_ALWAYS, false), body);
}

/* It seldom runs twice in an epoch, so it is checked every time. */
static void generate_careful_block(generator *self, failed_checks *failed, const block_plan *plan,
                                   const code_block *block)
{
    compare(self, 32, in_register(R_BUDGET), constant(0));
    x09_go_to_key(self, WHEN_LE, KEY_INTERPRET | (plan->key & 0xFFFF));
    check_block(self, failed, plan, &block->guards);
    generate_body(self, plan);
}

void x09_generate_block(translator *owner, const block_plan *plan, code_block *block)
{
    generator self;
    failed_checks failed = {.count = 0};
    start_generator(&self, owner);
    x09_emit_alignment(self.out);
    block->entry = self.out->at;
    if (plan->key & KEY_CAREFUL)
        generate_careful_block(&self, &failed, plan, block);
    else
        generate_whole_block(&self, &failed, plan, block);
    generate_fallback(&self, &failed, block);
    x09_generate_stubs(&self);
}

#endif
