/* The ways out of a block's straight line. */
#include "cpu/translate/generator.h"

#if X09_TRANSLATOR

enum {
    MAX_STORE_SIZE = 12 /* a push of every register */
};

void x09_settle_state(generator *self)
{
    pending_state *pending = &self->pending;
    x09_settle_flags(self, ALL_FLAGS);
    if (pending->cycles)
        x09_emit_spend(self->out, pending->cycles);
    if (pending->last != LAST_IS_STORED)
        x09_emit_move(self->out, 32, IN_FRAME(last), constant(pending->last));
    pending->cycles = 0;
    pending->last = LAST_IS_STORED;
}

static int add_way_out(generator *self, uint32_t key)
{
    self->stubs[self->stub_count] = (code_stub){.leave = {self->pending, key}};
    return self->stub_count++;
}

static int way_to_interpreter(generator *self)
{
    if (self->way_out == NO_STUB)
        self->way_out = add_way_out(self, KEY_INTERPRET | self->instruction->pc);
    return self->way_out;
}

static void aim_at_stub(generator *self, code_offset site, int stub)
{
    self->branches[self->branch_count++] = (stub_branch){site, stub};
}

void x09_branch_to_stub(generator *self, host_condition condition, int stub)
{
    aim_at_stub(self, x09_emit_branch(self->out, condition, false), stub);
}

void x09_leave_if(generator *self, host_condition condition)
{
    x09_branch_to_stub(self, condition, way_to_interpreter(self));
}

void x09_go_to_key(generator *self, host_condition condition, uint32_t key)
{
    code_offset site = x09_emit_branch(self->out, condition, true);
    code_offset entry = key < BLOCK_KEYS ? self->translator->entries[key] : 0;
    if (key < BLOCK_KEYS)
        x09_add_link(self->translator, site, key);
    if (entry)
        x09_patch_branch(self->out, site, entry);
    else
        aim_at_stub(self, site, add_way_out(self, key));
}

int x09_add_request(generator *self, unsigned request, int address)
{
    int if_refused = way_to_interpreter(self);
    self->stubs[self->stub_count] =
        (code_stub){.asks_helper = true, .ask = {request, address, NULL, 0, if_refused}};
    return self->stub_count++;
}

static void generate_way_out(generator *self, const code_stub *stub)
{
    self->pending = stub->leave.pending;
    x09_settle_state(self);
    load(self, 32, R_ADDRESS, constant(stub->leave.key));
    x09_patch_branch(self->out, x09_emit_branch(self->out, WHEN_ALWAYS, true), 0);
}

/* Forward branches that share a target */
typedef struct branch_set {
    code_offset sites[2 + MAX_STORE_SIZE / 4];
    size_t count;
} branch_set;

static void add_branch(generator *self, branch_set *set, host_condition condition)
{
    set->sites[set->count++] = x09_emit_branch(self->out, condition, false);
}

static void aim_branches(generator *self, const branch_set *set, code_offset target)
{
    for (size_t i = 0; i < set->count; i++)
        x09_patch_branch(self->out, set->sites[i], target);
}

static void look_up_and_test(generator *self, base_table table)
{
    x09_emit_look_up(self->out, offset_of_table(table));
    compare(self, 64, in_register(R_PAGE), constant(0));
}

/* Variables often share a page with code, and a store that misses the code needs no helper. */
static void try_store_beside_code(generator *self, unsigned size, branch_set *granted,
                                  branch_set *failed)
{
    look_up_and_test(self, BASES_OF_MARKS);
    add_branch(self, failed, WHEN_EQ);
    for (unsigned done = 0; done < size; done += 4) {
        uint32_t marks = BYTE_IS_CODE * 0x01010101U >> (size - done < 4 ? 8 * (4 - size % 4) : 0);
        test_bits(self, 32, in_memory(R_PAGE, 1, done), constant(marks));
        add_branch(self, failed, WHEN_NE);
    }
    x09_emit_look_up(self->out, offset_of_table(BASES_TO_READ));
    add_branch(self, granted, WHEN_ALWAYS);
}

/* Those tables that the block itself has not tried. */
static void try_tables(generator *self, const code_stub *stub, branch_set *granted)
{
    unsigned request = stub->ask.request;
    branch_set failed = {.count = 0};
    if (reach_of(request) > 1) {
        compare(self, 8, in_register(R_ADDRESS), constant(GUEST_PAGE_SIZE - reach_of(request)));
        add_branch(self, &failed, WHEN_HI);
    }
    if (stub->ask.missed) {
        look_up_and_test(self, table_for(request));
        add_branch(self, granted, WHEN_NE);
    }
    if (request & M6X09_WRITE)
        try_store_beside_code(self, request / REQUEST_SIZE, granted, &failed);
    aim_branches(self, &failed, self->out->at);
}

static void generate_request(generator *self, const code_stub *stub)
{
    const flat_range *missed = stub->ask.missed;
    branch_set granted = {.count = 0};
    if (missed)
        add_offset(self, R_ADDRESS, R_ADDRESS, (int)missed->start);
    else if (stub->ask.address != ADDRESS_IN_REGISTER)
        load(self, 32, R_ADDRESS, constant(stub->ask.address));
    if (missed || (stub->ask.request & M6X09_WRITE))
        try_tables(self, stub, &granted);
    load(self, 32, R_PAGE, constant(stub->ask.request));
    x09_emit_call(self->out, self->translator->helper);
    compare(self, 64, in_register(R_PAGE), constant(0));
    x09_branch_to_stub(self, WHEN_EQ, stub->ask.if_refused);

    aim_branches(self, &granted, missed ? self->out->at : stub->ask.if_granted);
    if (missed) {
        calculate(self, DO_ADD, 64, R_ADDRESS, in_register(R_PAGE));
        load(self, 64, R_PAGE, constant((int64_t)missed->base));
        calculate(self, DO_SUB, 64, R_ADDRESS, in_register(R_PAGE));
        calculate(self, DO_SUB, 64, R_ADDRESS, constant(missed->start));
    }
    x09_patch_branch(self->out, x09_emit_branch(self->out, WHEN_ALWAYS, false),
                     stub->ask.if_granted);
}

void x09_generate_stubs(generator *self)
{
    for (code_stub *stub = self->stubs; stub < self->stubs + self->stub_count; stub++) {
        stub->start = self->out->at;
        if (stub->asks_helper)
            generate_request(self, stub);
        else
            generate_way_out(self, stub);
    }
    for (int i = 0; i < self->branch_count; i++)
        x09_patch_branch(self->out, self->branches[i].site,
                         self->stubs[self->branches[i].stub].start);
}

#endif
