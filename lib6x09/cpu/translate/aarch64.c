/* The back end for AArch64.
 *
 * The host has no arithmetic on 8 or 16 bits. Such operands are moved to the top of a word of 32,
 * where the host's N, Z and V are the guest's. Its carry is the opposite of a borrow, so it is
 * offered for branches only after a subtraction, and a condition has one meaning. */
#include "cpu/translate/backend.h"

#ifdef X09_HOST_AARCH64

/* All are registers that a C function may change, so only the link register is saved. */
static const uint8_t homes[HOST_REGISTER_COUNT] = {
    [R_FRAME] = 0,     [R_CORE] = 1,     [R_BUDGET] = 2, [R_D] = 3,    [R_A] = 3,
    [R_B] = 3,         [R_W] = 4,        [R_E] = 4,      [R_F] = 4,    [R_X] = 5,
    [R_Y] = 6,         [R_U] = 7,        [R_S] = 8,      [R_NZ] = 9,   [R_CARRY] = 10,
    [R_OVERFLOW] = 11, [R_ADDRESS] = 12, [R_VALUE] = 13, [R_PAGE] = 14};

enum {
    /* These three hold nothing from one primitive to the next. */
    LEFT = 15,
    RIGHT = 16,
    POINTER = 17,

    LINK = 30,
    ZERO = 31,
    STACK = 31,

    INSTRUCTION_SIZE = 4
};

/* Instructions, with every field 0. Those on words take WIDE for 64 bits. */
#define WIDE 0x80000000U
#define SETS_FLAGS 0x20000000U
#define ADD 0x0B000000U
#define SUB 0x4B000000U
#define ADD_OR_SUB 0x1F000000U /* the bits in which those two are alike */
#define ADC 0x1A000000U
#define SBC 0x5A000000U
#define AND 0x0A000000U
#define ANDS 0x6A000000U
#define ORR 0x2A000000U
#define EOR 0x4A000000U
#define LSLV 0x1AC02000U
#define LSRV 0x1AC02400U
#define MUL 0x1B007C00U
#define MSUB 0x1B008000U
#define UDIV 0x1AC00800U
#define EXTR 0x13800000U
#define CSINC 0x1A800400U
#define REV16 0x5AC00400U
#define ADD_IMMEDIATE 0x11000000U
#define SUB_IMMEDIATE 0x51000000U
#define MOVN 0x12800000U
#define MOVZ 0x52800000U
#define MOVK 0x72800000U
#define SBFM 0x13000000U
#define BFM 0x33000000U
#define UBFM 0x53000000U
#define STORE 0x38000000U
#define LOAD 0x38400000U
#define SCALED_OFFSET 0x01000000U   /* of a load or a store */
#define REGISTER_OFFSET 0x00206800U /* the same */
#define PUSH_PAIR 0xA9BF0000U
#define POP_PAIR 0xA8C10000U
#define ADRP 0x90000000U
#define B 0x14000000U
#define BL 0x94000000U
#define B_IF 0x54000000U
#define BR 0xD61F0000U
#define BLR 0xD63F0000U
#define RET 0xD65F0000U

/* Each is followed by its opposite. */
typedef enum condition_code {
    EQ,
    NE,
    CS,
    CC,
    MI,
    PL,
    VS,
    VC,
    HI,
    LS,
    GE,
    LT,
    GT,
    LE
} condition_code;

/* Encoding */

static void emit(emitter *out, uint32_t instruction, unsigned to, unsigned left, unsigned right)
{
    emit_bytes(out, instruction | right << 16 | left << 5 | to, INSTRUCTION_SIZE);
}

static uint32_t width(unsigned bits)
{
    return bits == 64 ? WIDE : 0;
}

static void copy(emitter *out, unsigned bits, unsigned to, unsigned from)
{
    emit(out, ORR | width(bits), to, ZERO, from);
}

/* Moves the field of `bits` at bit `first` to the bottom. */
static void extract(emitter *out, uint32_t kind, unsigned to, unsigned from, unsigned first,
                    unsigned bits)
{
    emit(out, kind | (first + bits - 1) << 10, to, from, first);
}

/* Moves the lowest `bits` to the field at bit `first`. */
static void deposit(emitter *out, uint32_t kind, unsigned to, unsigned from, unsigned first,
                    unsigned bits)
{
    emit(out, kind | (bits - 1) << 10, to, from, -first % 32);
}

static void set_if(emitter *out, host_register flag, condition_code condition)
{
    emit(out, CSINC | (condition ^ 1U) << 12, homes[flag], ZERO, ZERO);
}

static void load_constant(emitter *out, unsigned to, uint64_t value)
{
    if (~value <= UINT16_MAX) {
        emit(out, MOVN | WIDE, to, (unsigned)~value, 0);
        return;
    }
    uint32_t kind = MOVZ;
    for (unsigned part = 0; part < 4; part++, value >>= 16) {
        if (!(value & UINT16_MAX) && (value || kind == MOVK))
            continue;
        emit(out, kind | WIDE | part << 21, to, value & UINT16_MAX, 0);
        kind = MOVK;
    }
}

static bool is_immediate(int64_t number)
{
    return number >= 0 && number < 0x1000;
}

static void add_constant(emitter *out, unsigned bits, unsigned to, unsigned from, int64_t number)
{
    if (is_immediate(number)) {
        emit(out, ADD_IMMEDIATE | width(bits) | (uint32_t)number << 10, to, from, 0);
    } else if (is_immediate(-number)) {
        emit(out, SUB_IMMEDIATE | width(bits) | (uint32_t)-number << 10, to, from, 0);
    } else {
        load_constant(out, POINTER, (uint64_t)number);
        emit(out, ADD | width(bits), to, from, POINTER);
    }
}

static unsigned log2_of(unsigned bytes)
{
    return bytes == 8 ? 3 : bytes / 2;
}

/* Loads or stores at base + offset. */
static void access_at(emitter *out, uint32_t kind, unsigned bits, unsigned data, unsigned base,
                      int64_t offset)
{
    unsigned size = bits / 8;
    kind |= log2_of(size) << 30;
    if (offset % size == 0 && is_immediate(offset / size)) {
        emit(out, kind | SCALED_OFFSET | (uint32_t)(offset / size) << 10, data, base, 0);
    } else if (offset >= -0x100 && offset < 0x100) {
        emit(out, kind | (uint32_t)(offset & 0x1FF) << 12, data, base, 0);
    } else {
        load_constant(out, RIGHT, (uint64_t)offset);
        emit(out, kind | REGISTER_OFFSET, data, base, RIGHT);
    }
}

/* Changes RIGHT and POINTER. */
static void access_memory(emitter *out, uint32_t kind, unsigned bits, unsigned data,
                          host_operand memory)
{
    unsigned base = homes[memory.reg];
    if (memory.scale == 1 && !memory.number) {
        emit(out, kind | log2_of(bits / 8) << 30 | REGISTER_OFFSET, data, base, homes[R_ADDRESS]);
        return;
    }
    if (memory.scale)
        emit(out, ADD | WIDE | log2_of(memory.scale) << 10, POINTER, base, homes[R_ADDRESS]);
    access_at(out, kind, bits, data, memory.scale ? POINTER : base, memory.number);
}

/* Operands */

static bool is_half(host_register reg)
{
    return reg >= R_A && reg <= R_F;
}

static unsigned first_bit(host_register reg)
{
    return reg == R_A || reg == R_E ? 8 : 0;
}

static uint64_t low_bits(int64_t number, unsigned bits)
{
    return (uint64_t)number & UINT64_MAX >> (64 - bits);
}

/* Returns a register that has the operand in its lowest bits: its own, or else `spare`. */
static unsigned fetch(emitter *out, unsigned bits, host_operand from, unsigned spare)
{
    if (from.kind == OPERAND_MEMORY)
        access_memory(out, LOAD, bits, spare, from);
    else if (from.kind == OPERAND_CONSTANT)
        load_constant(out, spare, low_bits(from.number, bits));
    else if (first_bit(from.reg))
        extract(out, UBFM, spare, homes[from.reg], first_bit(from.reg), 8);
    else
        return homes[from.reg];
    return spare;
}

/* The same, but an operand of 8 or 16 bits is at the top of 32, with zeros below. */
static unsigned fetch_to_top(emitter *out, unsigned bits, host_operand from, unsigned spare)
{
    if (bits >= 32)
        return fetch(out, bits, from, spare);
    if (from.kind == OPERAND_CONSTANT)
        load_constant(out, spare, low_bits(from.number, bits) << (32 - bits));
    else
        deposit(out, UBFM, spare, fetch(out, bits, from, spare), 32 - bits, bits);
    return spare;
}

/* From the top of LEFT. The register keeps its other bits. */
static void put_back(emitter *out, unsigned bits, host_register to)
{
    if (first_bit(to)) {
        extract(out, UBFM, LEFT, LEFT, 24, 8);
        deposit(out, BFM, homes[to], LEFT, first_bit(to), 8);
    } else {
        extract(out, BFM, homes[to], LEFT, 32 - bits, bits);
    }
}

/* Data */

void x09_emit_move(emitter *out, unsigned bits, host_operand to, host_operand from)
{
    unsigned home = homes[to.reg];
    if (to.kind == OPERAND_MEMORY)
        access_memory(out, STORE, bits, fetch(out, bits, from, LEFT), to);
    else if (is_half(to.reg))
        deposit(out, BFM, home, fetch(out, 8, from, LEFT), first_bit(to.reg), 8);
    else if (from.kind != OPERAND_REGISTER)
        fetch(out, bits, from, home);
    else if (bits < 32)
        extract(out, UBFM, home, homes[from.reg], first_bit(from.reg), bits);
    else
        copy(out, bits, home, homes[from.reg]);
}

void x09_emit_sign_extend(emitter *out, unsigned bits, host_register to, host_register from)
{
    extract(out, SBFM, homes[to], homes[from], first_bit(from), bits);
}

void x09_emit_move_low_half(emitter *out, host_register to, host_register from)
{
    deposit(out, BFM, homes[to], homes[from], 0, 16);
}

void x09_emit_spend(emitter *out, int cycles)
{
    add_constant(out, 64, homes[R_BUDGET], homes[R_BUDGET], -cycles);
}

void x09_emit_load_word(emitter *out, host_register to, host_operand memory)
{
    access_memory(out, LOAD, 16, homes[to], memory);
    emit(out, REV16, homes[to], homes[to], 0);
}

void x09_emit_store_word(emitter *out, host_operand memory, host_register from)
{
    emit(out, REV16, LEFT, homes[from], 0);
    access_memory(out, STORE, 16, LEFT, memory);
}

void x09_emit_offset(emitter *out, host_register to, host_register base, int offset)
{
    add_constant(out, 32, homes[to], homes[base], offset);
}

void x09_emit_look_up(emitter *out, int table)
{
    extract(out, UBFM, POINTER, homes[R_ADDRESS], 8, 8);
    emit(out, ADD | WIDE | 3 << 10, POINTER, homes[R_FRAME], POINTER);
    access_at(out, LOAD, 64, homes[R_PAGE], POINTER, table);
}

/* Arithmetic */

/* A carry that comes in spoils the bits below the operands, and so Z. */
static const struct {
    uint32_t instruction;
    unsigned flags_held;
} operations[] = {
    [DO_ADD] = {ADD | SETS_FLAGS, FLAGS_NZ | FLAG_V},
    [DO_SUB] = {SUB | SETS_FLAGS, FLAGS_NZVC},
    [DO_ADC] = {ADC | SETS_FLAGS, FLAG_N | FLAG_V},
    [DO_SBC] = {SBC | SETS_FLAGS, FLAG_N | FLAG_V | FLAG_C},
    [DO_NEG] = {SUB | SETS_FLAGS, FLAGS_NZVC},
    [DO_AND] = {ANDS, FLAGS_NZ},
    [DO_OR] = {ORR, 0},
    [DO_EOR] = {EOR, 0},
    [DO_SHIFT_LEFT] = {LSLV, 0},
    [DO_SHIFT_RIGHT] = {LSRV, 0},
    [DO_MULTIPLY] = {MUL, 0},
    [DO_COMPARE] = {SUB | SETS_FLAGS, FLAGS_NZVC},
    [DO_TEST] = {ANDS, FLAGS_NZ},
};

static void shift_right(emitter *out, host_operation operation, unsigned bits, host_operand operand,
                        unsigned wanted)
{
    unsigned before = fetch_to_top(out, bits, operand, RIGHT);
    if (operation == DO_ROR)
        emit(out, EXTR | 1 << 10, LEFT, homes[R_CARRY], before);
    else
        extract(out, operation == DO_ASR ? SBFM : UBFM, LEFT, before, 1, 31);
    if (wanted & FLAG_C)
        extract(out, UBFM, homes[R_CARRY], before, 32 - bits, 1);
    put_back(out, bits, operand.reg);
}

/* Both operands have been fetched to the top. */
static void take_carry_in(emitter *out, host_operation operation, unsigned bits)
{
    if (operation == DO_SBC) {
        emit(out, SUB | SETS_FLAGS, ZERO, ZERO, homes[R_CARRY]);
    } else if (operation == DO_ADC) {
        /* Ones below the operand pass the carry up to it. */
        load_constant(out, POINTER, UINT64_MAX);
        deposit(out, BFM, LEFT, POINTER, 0, 32 - bits);
        emit(out, ADD | SETS_FLAGS, ZERO, POINTER, homes[R_CARRY]);
    }
}

unsigned x09_emit_operation(emitter *out, host_operation operation, unsigned bits,
                            host_operand left, host_operand right, unsigned wanted)
{
    if (operation == DO_LSR || operation == DO_ASR || operation == DO_ROR) {
        shift_right(out, operation, bits, left, wanted);
        return 0;
    }
    bool has_result = operation != DO_COMPARE && operation != DO_TEST;
    unsigned to = !has_result ? ZERO : bits < 32 ? LEFT : homes[left.reg];
    uint32_t instruction = operations[operation].instruction | width(bits);
    unsigned first = fetch_to_top(out, bits, left, LEFT);
    if (operation == DO_NEG) {
        emit(out, instruction, to, ZERO, first);
    } else if (bits >= 32 && (instruction & ADD_OR_SUB) == ADD && right.kind == OPERAND_CONSTANT &&
               is_immediate(right.number)) {
        emit(out, (instruction ^ ADD ^ ADD_IMMEDIATE) | (uint32_t)right.number << 10, to, first, 0);
    } else {
        unsigned second = fetch_to_top(out, bits, right, RIGHT);
        take_carry_in(out, operation, bits);
        emit(out, instruction, to, first, second);
    }
    if (wanted & FLAG_C)
        set_if(out, R_CARRY, operation == DO_ADD || operation == DO_ADC ? CS : CC);
    if (wanted & FLAG_V)
        set_if(out, R_OVERFLOW, VS);
    if (to == LEFT)
        put_back(out, bits, left.reg);
    return operations[operation].flags_held;
}

void x09_emit_divide(emitter *out)
{
    unsigned dividend = homes[R_ADDRESS];
    unsigned divisor = homes[R_VALUE];
    emit(out, UDIV, LEFT, dividend, divisor);
    emit(out, MSUB | dividend << 10, divisor, LEFT, divisor);
    copy(out, 32, dividend, LEFT);
}

/* Jumps. A site is the end of its branch. */

static uint32_t distance(code_offset from, code_offset to, unsigned bits)
{
    return (to - from) / INSTRUCTION_SIZE & ((1U << bits) - 1);
}

code_offset x09_emit_branch(emitter *out, host_condition condition, bool far)
{
    static const uint8_t codes[] = {
        [WHEN_HI] = HI, [WHEN_LS] = LS, [WHEN_CC] = CS, [WHEN_CS] = CC, [WHEN_NE] = NE,
        [WHEN_EQ] = EQ, [WHEN_VC] = VC, [WHEN_VS] = VS, [WHEN_PL] = PL, [WHEN_MI] = MI,
        [WHEN_GE] = GE, [WHEN_LT] = LT, [WHEN_GT] = GT, [WHEN_LE] = LE};
    if (condition != WHEN_ALWAYS && far)
        emit(out, B_IF, codes[condition] ^ 1U, 2, 0);
    if (condition == WHEN_ALWAYS || far)
        emit(out, B, 1, 0, 0);
    else
        emit(out, B_IF, codes[condition], 1, 0);
    return out->at;
}

void x09_patch_branch(emitter *out, code_offset site, code_offset target)
{
    if (out->overflowed)
        return;
    code_offset at = site - INSTRUCTION_SIZE;
    uint32_t branch;
    memcpy(&branch, out->code + at, sizeof branch);
    if ((branch & 0xFF000000) == B_IF)
        branch = B_IF | distance(at, target, 19) << 5 | (branch & 0x0F);
    else
        branch = B | distance(at, target, 26);
    memcpy(out->code + at, &branch, sizeof branch);
}

/* The code starts at a page, so ADRP finds it. */
void x09_emit_jump_through(emitter *out, host_operand memory)
{
    access_memory(out, LOAD, 32, LEFT, memory);
    uint32_t pages = -(out->at >> 12);
    emit(out, ADRP | (pages & 3) << 29, POINTER, pages >> 2 & 0x7FFFF, 0);
    emit(out, ADD | WIDE, POINTER, POINTER, LEFT);
    emit(out, BR, 0, POINTER, 0);
}

void x09_emit_alignment(emitter *out)
{
    (void)out;
}

/* To and from C */

static void push(emitter *out, unsigned first, unsigned second)
{
    emit(out, PUSH_PAIR | second << 10, first, STACK, 0);
}

static void pop(emitter *out, unsigned first, unsigned second)
{
    emit(out, POP_PAIR | second << 10, first, STACK, 0);
}

void x09_emit_prologue(emitter *out)
{
    push(out, LEFT, LINK);
}

void x09_emit_epilogue(emitter *out)
{
    copy(out, 64, 0, homes[R_BUDGET]);
    pop(out, LEFT, LINK);
    emit(out, RET, 0, LINK, 0);
}

/* R_PAGE is the last of the homes, and there is an even number before it. */
void x09_emit_helper(emitter *out, helper_fn *helper)
{
    unsigned page = homes[R_PAGE];
    push(out, LEFT, LINK);
    for (unsigned reg = 0; reg < page; reg += 2)
        push(out, reg, reg + 1);
    copy(out, 32, 1, homes[R_ADDRESS]);
    copy(out, 32, 2, page);
    load_constant(out, POINTER, (uintptr_t)helper);
    emit(out, BLR, 0, POINTER, 0);
    copy(out, 64, page, 0);
    for (unsigned reg = page; reg > 0; reg -= 2)
        pop(out, reg - 2, reg - 1);
    pop(out, LEFT, LINK);
    emit(out, RET, 0, LINK, 0);
}

void x09_emit_call(emitter *out, code_offset subroutine)
{
    emit(out, BL | distance(out->at, subroutine, 26), 0, 0, 0);
}

#endif
