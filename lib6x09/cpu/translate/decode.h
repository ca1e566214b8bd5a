/* An instruction, as the translator sees it. */
#ifndef M6X09_CPU_TRANSLATE_DECODE_H
#define M6X09_CPU_TRANSLATE_DECODE_H

#include "cpu/translate/backend.h"
#include <6x09/core/modes.h>
#include <6x09/cpu.h>

/* The operations of the opcode table, under its names */
/* clang-format off */
typedef enum guest_operation {
    OP_undefined,

    /* Left to the interpreter */
    OP_bitmd, OP_combine_bit, OP_combine_inverse_bit, OP_cwai, OP_ldmd, OP_rti, OP_stbt, OP_swi,
    OP_sync, OP_tfm,

    FIRST_TRANSLATED_OPERATION,
    OP_abx = FIRST_TRANSLATED_OPERATION,
    OP_adc, OP_add, OP_aim, OP_and, OP_andcc, OP_asl, OP_asr, OP_bit, OP_branch, OP_bsr, OP_clr,
    OP_cmp, OP_com, OP_combine_pair, OP_daa, OP_dec, OP_divd, OP_divq, OP_eim, OP_eor, OP_exg,
    OP_inc, OP_jmp, OP_jsr, OP_lbra, OP_ld, OP_ldq, OP_lea, OP_lsr, OP_mul, OP_muld, OP_neg, OP_nop,
    OP_oim, OP_or, OP_orcc, OP_psh, OP_pshw, OP_pul, OP_pulw, OP_rol, OP_ror, OP_rts, OP_sbc,
    OP_sex, OP_sexw, OP_st, OP_stq, OP_sub, OP_tfr, OP_tim, OP_tst,

    GUEST_OPERATION_COUNT
} guest_operation;
/* clang-format on */

enum {
    INSTRUCTION_REACH = 6, /* no instruction reads more bytes, dead cycles included */
    NO_REGISTER = HOST_REGISTER_COUNT,
    ZERO_REGISTER = 12, /* the 6309's */
    ALL_FLAGS = FLAG_H | FLAGS_NZVC,

    /* The postbyte of a push or a pull, and W besides */
    STACKED_CC = 0x01,
    STACKED_A = 0x02,
    STACKED_B = 0x04,
    STACKED_DP = 0x08,
    STACKED_X = 0x10,
    STACKED_Y = 0x20,
    STACKED_OTHER_STACK = 0x40,
    STACKED_PC = 0x80,
    STACKED_W = 0x100
};

/* An address is the sum of `base`, `index`, `origin` and the instruction's `number`. */
typedef struct address_form {
    unsigned base;  /* a register, M6X09_REG_DP or NO_REGISTER */
    unsigned index; /* an accumulator or NO_REGISTER */
    int origin;
    int step; /* added to `base` afterwards */
    bool indirect;
} address_form;

typedef struct guest_instruction {
    uint16_t pc;
    uint8_t bytes[INSTRUCTION_REACH];
    unsigned length;

    guest_operation operation;
    x09_mode mode;    /* never one of the 6309's with a mask */
    unsigned subject; /* a register, NO_REGISTER for memory, or a host_condition */
    unsigned source;  /* the first register of a pair; `subject` is the second */
    unsigned list;    /* of a push or a pull */
    uint8_t mask;     /* of AIM and its kin */
    unsigned changes; /* flags */

    /* The last bytes are an immediate operand, an address or an offset. */
    int32_t number;
    unsigned number_length;
    address_form address;

    unsigned access; /* M6X09_READ and M6X09_WRITE, for an operand in memory */
    unsigned size;   /* of the operand, in bytes */

    /* From the interpreter */
    unsigned cycles;
    unsigned longer_cycles; /* of a branch that is taken, or MULD with a negative operand */
    uint8_t residue;

    /* From the plan of its block */
    uintptr_t changing_number; /* where the number is, if it must be read at run time; or 0 */
    uintptr_t resolved;        /* the page's base for the first access, if that is constant; or 0 */
    unsigned live;             /* the flags that may be seen before they are next set */
} guest_instruction;

static inline uint16_t address_after(const guest_instruction *instruction)
{
    return (uint16_t)(instruction->pc + instruction->length);
}

static inline bool has_address(const guest_instruction *instruction)
{
    x09_mode mode = instruction->mode;
    return mode == X09_DIRECT || mode == X09_EXTENDED || mode == X09_INDEXED ||
           mode == X09_RELATIVE8 || mode == X09_RELATIVE16;
}

/* Both of these are of the address before any indirection. */
static inline bool has_constant_address(const guest_instruction *instruction)
{
    return has_address(instruction) && instruction->address.base == NO_REGISTER &&
           !instruction->changing_number;
}

static inline uint16_t constant_address(const guest_instruction *instruction)
{
    return (uint16_t)(instruction->address.origin + instruction->number);
}

static inline bool is_conditional(const guest_instruction *instruction)
{
    return instruction->operation == OP_branch;
}

static inline bool is_unconditional_jump(const guest_instruction *instruction)
{
    return instruction->operation == OP_jmp || instruction->operation == OP_jsr ||
           (instruction->operation == OP_pul && (instruction->list & STACKED_PC)) ||
           instruction->operation == OP_rts ||
           (instruction->operation == OP_tfr && instruction->subject == M6X09_REG_PC);
}

static inline bool is_computed_jump(const guest_instruction *instruction)
{
    return is_unconditional_jump(instruction) &&
           (!has_constant_address(instruction) || instruction->address.indirect);
}

/* Of a register that a postbyte names, or of memory. */
static inline unsigned bits_of(unsigned subject)
{
    return subject < R_A ? 16 : 8;
}

/* True if a register that a postbyte names is a host_register too. */
static inline bool is_kept_by_host(unsigned code)
{
    return code <= R_S || code == R_W || code == R_A || code == R_B || code == R_E || code == R_F;
}

/* decode.c: fills in what follows from `pc` and `bytes`. False if the instruction is left to the
 * interpreter; `length` then counts the bytes that showed it.
 *
 * Operations that differ only in their operands become one: BRA and LBRA are OP_jmp, BSR is OP_jsr,
 * BRN is OP_nop, PSHSW is OP_psh, PULSW is OP_pul, and ADDR is OP_add in the mode X09_PAIR. */
bool x09_decode_instruction(guest_instruction *self, m6x09_model model);

/* probe.c: asks the interpreter, by stepping a CPU that is kept for the purpose. */
typedef struct interpreter_probe {
    m6x09_cpu *cpu;
    uint8_t bytes[INSTRUCTION_REACH];
} interpreter_probe;

enum {
    DAA_CASES = 0x400, /* A, plus these two */
    DAA_CARRY = 0x100,
    DAA_HALF_CARRY = 0x200
};

/* False if memory runs out. Free probe->cpu afterwards. */
bool x09_start_probe(interpreter_probe *probe, const m6x09_cpu *like);
void x09_probe_timing(interpreter_probe *probe, guest_instruction *instruction, bool native);

/* Each result is CC << 8 | A. */
void x09_probe_daa(interpreter_probe *probe, uint32_t results[DAA_CASES]);

#endif
