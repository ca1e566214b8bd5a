/* What the files that turn a plan into code have in common. */
#ifndef M6X09_CPU_TRANSLATE_GENERATOR_H
#define M6X09_CPU_TRANSLATE_GENERATOR_H

#include "cpu/translate/translator.h"

enum {
    FLAG_IN_REGISTER = -1,
    LAST_IS_STORED = -1,
    NO_STUB = -1,
    NO_GUESS = -1,
    ADDRESS_IN_REGISTER = -1,

    MAX_STUBS = 8 * MAX_BLOCK_LENGTH,
    MAX_STUB_BRANCHES = 20 * MAX_BLOCK_LENGTH
};

/* N or Z is that of the low `bits` of a register. With 32 it is in its place in R_NZ. */
typedef struct flag_source {
    uint8_t reg;
    uint8_t bits;
} flag_source;

/* What the code so far has put off. It is done only where the code leaves the block. */
typedef struct pending_state {
    flag_source n, z;
    int carry, overflow; /* 0, 1 or FLAG_IN_REGISTER */
    int cycles;          /* to be spent */
    int32_t last;        /* for the translator's field of that name, or LAST_IS_STORED */
} pending_state;

/* Code that seldom runs, and so comes after the block. */
typedef struct code_stub {
    bool asks_helper;
    code_offset start;
    union {
        struct {
            pending_state pending;
            uint32_t key;
        } leave;
        struct {
            unsigned request;
            int address;              /* or ADDRESS_IN_REGISTER */
            const flat_range *missed; /* or NULL; see x09_reach_memory() */
            code_offset if_granted;
            int if_refused; /* a stub */
        } ask;
    };
} code_stub;

typedef struct stub_branch {
    code_offset site;
    int stub;
} stub_branch;

typedef struct generator {
    translator *translator;
    emitter *out;
    const guest_instruction *instruction;

    pending_state pending;
    unsigned host_flags;  /* those of the guest's that the host's own hold */
    uintptr_t page_holds; /* the constant in R_PAGE, or 0 */
    bool has_armed_nmi;
    int likely_value[R_W + 1]; /* a guess at where an index register points, or NO_GUESS */

    int way_out; /* the stub that leaves the instruction to the interpreter, or NO_STUB */
    code_stub stubs[MAX_STUBS];
    stub_branch branches[MAX_STUB_BRANCHES];
    int stub_count, branch_count;
} generator;

#define IN_FRAME(field) in_memory(R_FRAME, 0, offsetof(translator, field))
#define IN_CORE(field) in_memory(R_CORE, 0, offsetof(m6x09_core, field))

static inline host_operand core_register(unsigned reg)
{
    return in_memory(R_CORE, 0, (int64_t)(offsetof(m6x09_core, reg) + reg * sizeof(uint32_t)));
}

static inline int offset_of_table(base_table table)
{
    return (int)(offsetof(translator, bases) + table * sizeof(uintptr_t[GUEST_PAGES]));
}

static inline base_table table_for(unsigned request)
{
    return request == REQUEST_CALL ? BASES_TO_CALL
           : request & M6X09_WRITE ? BASES_TO_WRITE
                                   : BASES_TO_READ;
}

/* The bytes that must be in one page if a table is to serve a request. */
static inline int reach_of(unsigned request)
{
    return (int)(request / REQUEST_SIZE) + ((request & REQUEST_DEAD_CYCLE) != 0);
}

static inline host_operand bytes_on(host_operand memory, unsigned bytes)
{
    memory.number += bytes;
    return memory;
}

static inline bool is_for_6309(const generator *self)
{
    return self->translator->cpu->core.model == M6X09_HD6309;
}

/* Short forms of the primitives */

static inline void load(generator *self, unsigned bits, unsigned to, host_operand from)
{
    x09_emit_move(self->out, bits, in_register(to), from);
}

static inline void copy(generator *self, unsigned bits, unsigned to, unsigned from)
{
    load(self, bits, to, in_register(from));
}

static inline void store(generator *self, unsigned bits, host_operand to, unsigned from)
{
    x09_emit_move(self->out, bits, to, in_register(from));
}

static inline void calculate(generator *self, host_operation operation, unsigned bits,
                             unsigned left, host_operand right)
{
    x09_emit_operation(self->out, operation, bits, in_register(left), right, 0);
}

static inline void compare(generator *self, unsigned bits, host_operand left, host_operand right)
{
    x09_emit_operation(self->out, DO_COMPARE, bits, left, right, 0);
}

static inline void test_bits(generator *self, unsigned bits, host_operand left, host_operand right)
{
    x09_emit_operation(self->out, DO_TEST, bits, left, right, 0);
}

/* to = (base + offset) & 0xFFFF. Changes R_ADDRESS. */
static inline void add_offset(generator *self, unsigned to, unsigned base, int offset)
{
    if (offset)
        x09_emit_offset(self->out, R_ADDRESS, base, offset);
    copy(self, 16, to, offset ? R_ADDRESS : base);
}

/* to = (from >> shift) & mask */
static inline void extract_bits(generator *self, unsigned to, unsigned from, unsigned shift,
                                uint32_t mask)
{
    if (to != from)
        copy(self, 32, to, from);
    if (shift)
        calculate(self, DO_SHIFT_RIGHT, 32, to, constant(shift));
    if (mask < UINT32_MAX >> shift)
        calculate(self, DO_AND, 32, to, constant(mask));
}

/* Aims a branch at the code that comes next. */
static inline void land(generator *self, code_offset site)
{
    x09_patch_branch(self->out, site, self->out->at);
}

/* stubs.c: the ways out of a block */

/* Emits all that is pending. The host's flags and R_ADDRESS are kept. */
void x09_settle_state(generator *self);

/* Leaves the instruction to the interpreter. It must not have changed anything yet. */
void x09_leave_if(generator *self, host_condition condition);

/* Goes to another block. Nothing may be pending. */
void x09_go_to_key(generator *self, host_condition condition, uint32_t key);

/* Makes a stub that asks x09_grant_access() for R_PAGE, and leaves if it refuses. The caller
 * branches to it, and then sets `if_granted`. */
int x09_add_request(generator *self, unsigned request, int address);
void x09_branch_to_stub(generator *self, host_condition condition, int stub);

void x09_generate_stubs(generator *self);

/* flags.c */

void x09_settle_flags(generator *self, unsigned flags);

/* Says that those of N and Z that the instruction changes are now a register's. */
void x09_take_flags_from(generator *self, unsigned reg, unsigned bits);

/* Must come before any change to one of the guest's registers, since a flag may depend on it. */
void x09_prepare_to_change(generator *self, unsigned reg);

/* Returns the host's condition for the guest's. `before` was pending until it was just settled. */
host_condition x09_evaluate_condition(generator *self, host_condition condition,
                                      const pending_state *before);

/* Between R_VALUE and CC. Packing changes R_ADDRESS. */
void x09_pack_flags(generator *self);
void x09_unpack_flags(generator *self);

/* Leaves if the bits that are set in R_VALUE mask an interrupt that might be waiting. */
void x09_leave_if_unmasking(generator *self);

/* operands.c. Those that reach memory may leave, and keep R_VALUE. */

/* Returns where the bytes at `base` + `offset` are. Changes R_ADDRESS. */
host_operand x09_reach_memory(generator *self, unsigned base, int offset, unsigned request);

/* Leaves if anybody would see a call or a return to an address, or a dead cycle there. */
void x09_check_destination(generator *self, int address);

/* Puts the instruction's effective address in R_ADDRESS. */
void x09_find_address(generator *self);

/* Returns where the instruction's operand in memory is. */
host_operand x09_find_operand(generator *self);

/* Returns an operand of 8 or 16 bits, in any mode, as a constant or in a register: `reg` if it has
 * to be loaded. */
host_operand x09_fetch_operand(generator *self, unsigned reg);

/* The change that ,R+ and its kin make. It follows the instruction's last test. */
void x09_step_index(generator *self);

/* Of 8 bits, or of 16 with the high byte first. Storing may change R_VALUE. */
void x09_load_from_guest(generator *self, unsigned bits, unsigned to, host_operand memory);
void x09_store_to_guest(generator *self, unsigned bits, host_operand memory, unsigned from);

/* operations.c: all of the instruction but its jump. A computed one goes to R_ADDRESS. */
void x09_generate_operation(generator *self);

/* transfers.c */
typedef void operation_generator(generator *self);
operation_generator x09_generate_tfr, x09_generate_exg, x09_generate_push, x09_generate_pull,
    x09_generate_jmp, x09_generate_jsr, x09_generate_rts;

/* Follows an explicit change to a register: that of S arms NMI. */
void x09_note_loaded(generator *self, unsigned reg);

#endif
