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
        (code_stub){.asks_helper = true, .ask = {request, address, 0, if_refused}};
    return self->stub_count++;
}

static void generate_way_out(generator *self, const code_stub *stub)
{
    self->pending = stub->leave.pending;
    x09_settle_state(self);
    load(self, 32, R_ADDRESS, constant(stub->leave.key));
    x09_patch_branch(self->out, x09_emit_branch(self->out, WHEN_ALWAYS, true), 0);
}

/* Variables often share a page with code. A store that misses the code needs no helper. */
static void try_store_beside_code(generator *self, const code_stub *stub)
{
    unsigned size = stub->ask.request / REQUEST_SIZE;
    code_offset failed[2 + MAX_STORE_SIZE / 4];
    size_t count = 0;
    if (reach_of(stub->ask.request) > 1) {
        compare(self, 8, in_register(R_ADDRESS),
                constant(GUEST_PAGE_SIZE - reach_of(stub->ask.request)));
        failed[count++] = x09_emit_branch(self->out, WHEN_HI, false);
    }
    x09_emit_look_up(self->out, offset_of_table(BASES_OF_MARKS));
    compare(self, 64, in_register(R_PAGE), constant(0));
    failed[count++] = x09_emit_branch(self->out, WHEN_EQ, false);
    for (unsigned done = 0; done < size; done += 4) {
        uint32_t marks = BYTE_IS_CODE * 0x01010101U >> (size - done < 4 ? 8 * (4 - size % 4) : 0);
        test_bits(self, 32, in_memory(R_PAGE, 1, done), constant(marks));
        failed[count++] = x09_emit_branch(self->out, WHEN_NE, false);
    }
    x09_emit_look_up(self->out, offset_of_table(BASES_TO_READ));
    x09_patch_branch(self->out, x09_emit_branch(self->out, WHEN_ALWAYS, false),
                     stub->ask.if_granted);
    while (count)
        land(self, failed[--count]);
}

static void generate_request(generator *self, const code_stub *stub)
{
    if (stub->ask.address != ADDRESS_IN_REGISTER)
        load(self, 32, R_ADDRESS, constant(stub->ask.address));
    if (stub->ask.request & M6X09_WRITE)
        try_store_beside_code(self, stub);
    load(self, 32, R_PAGE, constant(stub->ask.request));
    x09_emit_call(self->out, self->translator->helper);
    compare(self, 64, in_register(R_PAGE), constant(0));
    x09_patch_branch(self->out, x09_emit_branch(self->out, WHEN_NE, false), stub->ask.if_granted);
    x09_branch_to_stub(self, WHEN_ALWAYS, stub->ask.if_refused);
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
