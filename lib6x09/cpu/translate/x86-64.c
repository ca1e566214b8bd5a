/* The back end for x86-64, under System V and Windows. It uses no extension of the instruction set.
 * The emitter's memo is 1 while the host's carry flag equals R_CARRY. */
#include "cpu/translate/backend.h"

#ifdef X09_HOST_X86_64

/* clang-format off */
enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15 };
/* clang-format on */

enum {
    AH = 4, /* these two exist only in an instruction with no REX prefix */
    BH = 7,
    NEEDS_REX = 0x10 /* added to the number of any other register from 4 up, as a byte */
};

static const uint8_t x86_registers[HOST_REGISTER_COUNT] = {
    [R_D] = RAX,    [R_A] = AH,      [R_B] = RAX,        [R_W] = RBX,       [R_E] = BH,
    [R_F] = RBX,    [R_X] = R8,      [R_Y] = R9,         [R_U] = R10,       [R_S] = R11,
    [R_NZ] = RDI,   [R_CARRY] = R13, [R_OVERFLOW] = R12, [R_ADDRESS] = RCX, [R_VALUE] = RDX,
    [R_PAGE] = RSI, [R_FRAME] = RBP, [R_CORE] = R14,     [R_BUDGET] = R15,
};

#ifdef _WIN32
static const uint8_t x86_arguments[] = {RCX, RDX, R8};
static const uint8_t kept_by_callee[] = {RBX, RBP, R12, R13, R14, R15, RSI, RDI};
#define SHADOW_SPACE 32
#else
static const uint8_t x86_arguments[] = {RDI, RSI, RDX};
static const uint8_t kept_by_callee[] = {RBX, RBP, R12, R13, R14, R15};
#define SHADOW_SPACE 0
#endif

/* Both lists have an even length, which leaves the stack aligned for a helper. */
static const uint8_t kept_for_helper[] = {RAX, RCX, RDX, RDI, R8, R9, R10, R11};

/* Where an opcode has a form for bytes, that is one less. */
enum x86_opcode {
    X86_ALU = 0x01, /* plus 8 times an x86_extension */
    X86_PUSH = 0x50,
    X86_POP = 0x58,
    X86_IMUL_CONSTANT = 0x69,
    X86_ALU_CONSTANT = 0x81,
    X86_ALU_SHORT_CONSTANT = 0x83,
    X86_TEST = 0x85,
    X86_STORE = 0x89,
    X86_LOAD = 0x8B,
    X86_LEA = 0x8D,
    X86_XCHG_EAX = 0x90,
    X86_LOAD_CONSTANT = 0xB8,
    X86_SHIFT = 0xC1,
    X86_RET = 0xC3,
    X86_STORE_CONSTANT = 0xC7,
    X86_TRAP = 0xCC,
    X86_SHIFT_ONCE = 0xD1,
    X86_CALL = 0xE8,
    X86_JMP = 0xE9,
    X86_UNARY = 0xF7,
    X86_INDIRECT = 0xFF,
    X86_JCC = 0x0F80,
    X86_SETO = 0x0F90,
    X86_SETC = 0x0F92,
    X86_IMUL = 0x0FAF,
    X86_MOVZX = 0x0FB7,
    X86_BIT_TEST = 0x0FBA,
    X86_MOVSX = 0x0FBF
};

/* What the field for a register holds, in the opcodes that stand for several instructions */
/* clang-format off */
enum x86_extension {
    ALU_ADD = 0, ALU_OR, ALU_ADC, ALU_SBB, ALU_AND, ALU_SUB, ALU_XOR, ALU_CMP,
    SHIFT_ROL = 0, SHIFT_RCR = 3, SHIFT_SHL, SHIFT_SHR, SHIFT_SAR = 7,
    UNARY_TEST = 0, UNARY_NEG = 3, UNARY_DIV = 6,
    INDIRECT_CALL = 2, INDIRECT_JMP = 4,
    BIT_TEST_BT = 4
};
/* clang-format on */

/* Encoding */

static bool is_half(host_register reg)
{
    return reg >= R_A && reg <= R_F;
}

static unsigned x86_number(host_register reg, unsigned bits)
{
    unsigned number = x86_registers[reg];
    return bits == 8 && !is_half(reg) && number >= 4 ? number + NEEDS_REX : number;
}

static unsigned sized(unsigned opcode, unsigned bits)
{
    return opcode - (bits == 8);
}

static void put_opcode(emitter *out, unsigned bits, unsigned opcode, unsigned field, unsigned base)
{
    unsigned rex = (bits == 64) << 3 | (field & 8) >> 1 | (base & 8) >> 3;
    if (bits == 16)
        emit_bytes(out, 0x66, 1);
    if (rex || ((field | base) & NEEDS_REX))
        emit_bytes(out, 0x40 | rex, 1);
    if (opcode > 0xFF)
        emit_bytes(out, opcode >> 8, 1);
    emit_bytes(out, opcode, 1);
}

static void put_registers(emitter *out, unsigned bits, unsigned opcode, unsigned field,
                          unsigned number)
{
    put_opcode(out, bits, opcode, field, number);
    emit_bytes(out, 0xC0 | (field & 7) << 3 | (number & 7), 1);
}

/* An `index` of RSP means none. */
static void put_memory(emitter *out, unsigned bits, unsigned opcode, unsigned field, unsigned base,
                       unsigned index, unsigned shift, int64_t offset)
{
    unsigned mode = offset == 0 && (base & 7) != RBP ? 0 : offset == (int8_t)offset ? 1 : 2;
    bool has_sib = index != RSP || (base & 7) == RSP;
    put_opcode(out, bits, opcode, field, base);
    emit_bytes(out, mode << 6 | (field & 7) << 3 | (has_sib ? RSP : base & 7), 1);
    if (has_sib)
        emit_bytes(out, shift << 6 | index << 3 | (base & 7), 1);
    emit_bytes(out, (uint64_t)offset, mode == 2 ? 4 : mode);
}

/* An instruction on `bits`, whose operand has `operand_bits`. */
static void put_mixed(emitter *out, unsigned bits, unsigned opcode, unsigned field,
                      host_operand operand, unsigned operand_bits)
{
    if (operand.kind == OPERAND_REGISTER)
        put_registers(out, bits, opcode, field, x86_number(operand.reg, operand_bits));
    else
        put_memory(out, bits, opcode, field, x86_registers[operand.reg], operand.scale ? RCX : RSP,
                   operand.scale / 2, operand.number);
}

static void put_sized(emitter *out, unsigned bits, unsigned opcode, unsigned field,
                      host_operand operand)
{
    put_mixed(out, bits, sized(opcode, bits), field, operand, bits);
}

static void put_constant(emitter *out, unsigned bits, int64_t number)
{
    emit_bytes(out, (uint64_t)number, bits == 64 ? 4 : bits / 8);
}

static void put_with_register(emitter *out, unsigned bits, unsigned opcode, unsigned number)
{
    put_opcode(out, bits, opcode + (number & 7), 0, number);
}

static void load_constant(emitter *out, unsigned number, uint64_t value)
{
    bool wide = value > UINT32_MAX;
    put_with_register(out, wide ? 64 : 32, X86_LOAD_CONSTANT, number);
    emit_bytes(out, value, wide ? 8 : 4);
}

/* Data */

static void move_to_register(emitter *out, unsigned bits, host_register to, host_operand from)
{
    unsigned number = x86_registers[to];
    bool is_extended = bits == 16 && from.kind == OPERAND_REGISTER && from.reg <= R_W;
    if (to == R_CARRY)
        out->memo = 0;
    if (from.kind == OPERAND_CONSTANT)
        load_constant(out, number, (uint64_t)from.number & UINT64_MAX >> (64 - bits));
    else if (bits >= 32 || is_extended)
        put_sized(out, bits == 64 ? 64 : 32, X86_LOAD, number, from);
    else
        put_mixed(out, 32, sized(X86_MOVZX, bits), number, from, bits);
}

void x09_emit_move(emitter *out, unsigned bits, host_operand to, host_operand from)
{
    if (to.kind == OPERAND_REGISTER && !is_half(to.reg)) {
        move_to_register(out, bits, to.reg, from);
    } else if (from.kind == OPERAND_CONSTANT) {
        put_sized(out, bits, X86_STORE_CONSTANT, 0, to);
        put_constant(out, bits, from.number);
    } else if (from.kind == OPERAND_REGISTER) {
        put_sized(out, bits, X86_STORE, x86_number(from.reg, bits), to);
    } else {
        put_sized(out, bits, X86_LOAD, x86_number(to.reg, bits), from);
    }
}

void x09_emit_sign_extend(emitter *out, unsigned bits, host_register to, host_register from)
{
    put_mixed(out, 32, sized(X86_MOVSX, bits), x86_registers[to], in_register(from), bits);
}

void x09_emit_move_low_half(emitter *out, host_register to, host_register from)
{
    put_registers(out, 16, X86_LOAD, x86_registers[to], x86_registers[from]);
}

void x09_emit_spend(emitter *out, int cycles)
{
    put_sized(out, 64, X86_LEA, x86_registers[R_BUDGET], in_memory(R_BUDGET, 0, -cycles));
}

static void swap_bytes(emitter *out, host_register reg)
{
    put_registers(out, 16, X86_SHIFT, SHIFT_ROL, x86_registers[reg]);
    emit_bytes(out, 8, 1);
    out->memo = 0;
}

/* Two bytes are loaded as quickly as a word is swapped, and far sooner if one was just stored. */
void x09_emit_load_word(emitter *out, host_register to, host_operand memory)
{
    if (to == R_D || to == R_W || to == R_VALUE) {
        move_to_register(out, 8, to, in_memory(memory.reg, memory.scale, memory.number + 1));
        put_sized(out, 8, X86_LOAD, x86_registers[to] + AH, memory);
    } else {
        move_to_register(out, 16, to, memory);
        swap_bytes(out, to);
    }
}

void x09_emit_store_word(emitter *out, host_operand memory, host_register from)
{
    if (from != R_VALUE)
        move_to_register(out, 32, R_VALUE, in_register(from));
    swap_bytes(out, R_VALUE);
    x09_emit_move(out, 16, memory, in_register(R_VALUE));
}

void x09_emit_offset(emitter *out, host_register to, host_register base, int offset)
{
    if (offset)
        put_sized(out, 32, X86_LEA, x86_registers[to], in_memory(base, 0, offset));
    else
        move_to_register(out, 32, to, in_register(base));
}

void x09_emit_look_up(emitter *out, int table)
{
    enum {
        CH = 5
    };
    put_registers(out, 32, sized(X86_MOVZX, 8), RSI, CH);
    put_memory(out, 64, X86_LOAD, RSI, RBP, RSI, 3, table);
}

/* Arithmetic */

static void put_alu(emitter *out, unsigned extension, unsigned bits, host_operand left,
                    host_operand right)
{
    int64_t number = bits == 16 ? (int16_t)right.number : (int32_t)right.number;
    if (right.kind == OPERAND_REGISTER) {
        put_sized(out, bits, X86_ALU + 8 * extension, x86_number(right.reg, bits), left);
    } else if (bits > 8 && number == (int8_t)number) {
        put_sized(out, bits, X86_ALU_SHORT_CONSTANT, extension, left);
        put_constant(out, 8, number);
    } else {
        put_sized(out, bits, X86_ALU_CONSTANT, extension, left);
        put_constant(out, bits, number);
    }
}

static void put_test(emitter *out, unsigned bits, host_operand left, host_operand right)
{
    if (right.kind == OPERAND_REGISTER) {
        put_sized(out, bits, X86_TEST, x86_number(right.reg, bits), left);
    } else {
        put_sized(out, bits, X86_UNARY, UNARY_TEST, left);
        put_constant(out, bits, right.number);
    }
}

static void put_multiply(emitter *out, host_operand left, host_operand right)
{
    if (right.kind == OPERAND_REGISTER) {
        put_sized(out, 32, X86_IMUL, x86_registers[left.reg], right);
    } else {
        put_sized(out, 32, X86_IMUL_CONSTANT, x86_registers[left.reg], left);
        put_constant(out, 32, right.number);
    }
}

/* Returns the flags that are then the result's. */
static unsigned put_operation(emitter *out, host_operation operation, unsigned bits,
                              host_operand left, host_operand right)
{
    static const uint8_t extensions[DO_TEST] = {
        [DO_ADD] = ALU_ADD,          [DO_SUB] = ALU_SUB,     [DO_ADC] = ALU_ADC,
        [DO_SBC] = ALU_SBB,          [DO_AND] = ALU_AND,     [DO_OR] = ALU_OR,
        [DO_EOR] = ALU_XOR,          [DO_COMPARE] = ALU_CMP, [DO_LSR] = SHIFT_SHR,
        [DO_ASR] = SHIFT_SAR,        [DO_ROR] = SHIFT_RCR,   [DO_SHIFT_LEFT] = SHIFT_SHL,
        [DO_SHIFT_RIGHT] = SHIFT_SHR};
    switch (operation) {
    case DO_NEG:
        put_sized(out, bits, X86_UNARY, UNARY_NEG, left);
        return FLAGS_NZVC;
    case DO_LSR:
    case DO_ASR:
    case DO_ROR:
        put_sized(out, bits, X86_SHIFT_ONCE, extensions[operation], left);
        return operation == DO_ROR ? FLAG_C : FLAGS_NZ | FLAG_C;
    case DO_SHIFT_LEFT:
    case DO_SHIFT_RIGHT:
        put_sized(out, bits, X86_SHIFT, extensions[operation], left);
        put_constant(out, 8, right.number);
        return 0;
    case DO_MULTIPLY:
        put_multiply(out, left, right);
        return 0;
    case DO_TEST:
        put_test(out, bits, left, right);
        return FLAGS_NZ;
    default:
        if (operation == DO_COMPARE && left.kind == OPERAND_REGISTER &&
            right.kind == OPERAND_CONSTANT && right.number == 0)
            put_test(out, bits, left, left);
        else
            put_alu(out, extensions[operation], bits, left, right);
        return FLAGS_NZVC;
    }
}

unsigned x09_emit_operation(emitter *out, host_operation operation, unsigned bits,
                            host_operand left, host_operand right, unsigned wanted)
{
    if ((operation == DO_ADC || operation == DO_SBC || operation == DO_ROR) && !out->memo) {
        put_registers(out, 32, X86_BIT_TEST, BIT_TEST_BT, x86_registers[R_CARRY]);
        emit_bytes(out, 0, 1);
    }
    unsigned held = put_operation(out, operation, bits, left, right);
    if (wanted & FLAG_C)
        put_registers(out, 8, X86_SETC, 0, x86_registers[R_CARRY]);
    if (wanted & FLAG_V)
        put_registers(out, 8, X86_SETO, 0, x86_registers[R_OVERFLOW]);
    out->memo = wanted & FLAG_C;
    return held;
}

void x09_emit_divide(emitter *out)
{
    put_registers(out, 32, X86_LOAD, RSI, RDX);
    load_constant(out, RDX, 0);
    put_with_register(out, 32, X86_XCHG_EAX, RCX);
    put_registers(out, 32, X86_UNARY, UNARY_DIV, RSI);
    put_with_register(out, 32, X86_XCHG_EAX, RCX);
    out->memo = 0;
}

/* Jumps. A site is the end of its instruction, whose last four bytes are the distance. */

code_offset x09_emit_branch(emitter *out, host_condition condition, X09_UNUSED bool far)
{
    static const uint8_t codes[] = {
        [WHEN_HI] = 0x7, [WHEN_LS] = 0x6, [WHEN_CC] = 0x3, [WHEN_CS] = 0x2, [WHEN_NE] = 0x5,
        [WHEN_EQ] = 0x4, [WHEN_VC] = 0x1, [WHEN_VS] = 0x0, [WHEN_PL] = 0x9, [WHEN_MI] = 0x8,
        [WHEN_GE] = 0xD, [WHEN_LT] = 0xC, [WHEN_GT] = 0xF, [WHEN_LE] = 0xE};
    put_opcode(out, 32, condition == WHEN_ALWAYS ? X86_JMP : X86_JCC + codes[condition], 0, 0);
    emit_bytes(out, 0, 4);
    return out->at;
}

void x09_patch_branch(emitter *out, code_offset site, code_offset target)
{
    uint32_t distance = target - site;
    memcpy(out->code + site - sizeof distance, &distance, sizeof distance);
}

void x09_emit_jump_through(emitter *out, host_operand memory)
{
    move_to_register(out, 32, R_VALUE, memory);
    load_constant(out, RSI, (uintptr_t)out->code);
    put_registers(out, 64, X86_ALU + 8 * ALU_ADD, RSI, RDX);
    put_registers(out, 32, X86_INDIRECT, INDIRECT_JMP, RDX);
}

void x09_emit_alignment(emitter *out)
{
    for (unsigned padding = -out->at % 32; padding; padding--)
        emit_bytes(out, X86_TRAP, 1);
}

/* To and from C */

static void push_all(emitter *out, const uint8_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put_with_register(out, 32, X86_PUSH, numbers[i]);
}

static void pop_all_and_return(emitter *out, const uint8_t *numbers, size_t count)
{
    while (count)
        put_with_register(out, 32, X86_POP, numbers[--count]);
    emit_bytes(out, X86_RET, 1);
}

static void move_stack_pointer(emitter *out, int distance)
{
    if (distance)
        put_memory(out, 64, X86_LEA, RSP, RSP, RSP, 0, distance);
}

void x09_emit_prologue(emitter *out)
{
    push_all(out, kept_by_callee, sizeof kept_by_callee);
    put_registers(out, 64, X86_LOAD, x86_registers[R_FRAME], x86_arguments[0]);
    put_registers(out, 64, X86_LOAD, x86_registers[R_CORE], x86_arguments[1]);
    put_registers(out, 64, X86_LOAD, x86_registers[R_BUDGET], x86_arguments[2]);
}

void x09_emit_epilogue(emitter *out)
{
    put_registers(out, 64, X86_LOAD, RAX, x86_registers[R_BUDGET]);
    pop_all_and_return(out, kept_by_callee, sizeof kept_by_callee);
}

void x09_emit_helper(emitter *out, helper_fn *helper)
{
    push_all(out, kept_for_helper, sizeof kept_for_helper);
    put_registers(out, 32, X86_LOAD, x86_arguments[2], x86_registers[R_PAGE]);
    put_registers(out, 32, X86_LOAD, x86_arguments[1], x86_registers[R_ADDRESS]);
    put_registers(out, 64, X86_LOAD, x86_arguments[0], x86_registers[R_FRAME]);
    load_constant(out, RAX, (uintptr_t)helper);
    move_stack_pointer(out, -SHADOW_SPACE);
    put_registers(out, 32, X86_INDIRECT, INDIRECT_CALL, RAX);
    move_stack_pointer(out, SHADOW_SPACE);
    put_registers(out, 64, X86_LOAD, x86_registers[R_PAGE], RAX);
    pop_all_and_return(out, kept_for_helper, sizeof kept_for_helper);
}

void x09_emit_call(emitter *out, code_offset subroutine)
{
    emit_bytes(out, X86_CALL, 1);
    emit_bytes(out, subroutine - (out->at + 4), 4);
    out->memo = 0;
}

#endif
