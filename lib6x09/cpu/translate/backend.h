/* What the translator asks of a host: a few registers, and primitives that append machine code.
 * A back end knows nothing of the 6809 but its flags and the conditions of its branches. */
#ifndef M6X09_CPU_TRANSLATE_BACKEND_H
#define M6X09_CPU_TRANSLATE_BACKEND_H

#include <6x09/core/state.h>

#if defined(M6X09_NO_TRANSLATOR) || UINTPTR_MAX != UINT64_MAX || \
    !(defined(__unix__) || defined(__APPLE__) || defined(_WIN32))
#define X09_TRANSLATOR 0
#elif defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define X09_TRANSLATOR 1
#define X09_HOST_X86_64
#elif defined(__AARCH64EL__) && defined(__unix__)
#define X09_TRANSLATOR 1
#define X09_HOST_AARCH64
#else
#define X09_TRANSLATOR 0
#endif

/* Each lives in a register of the host, with zeros above its width. */
typedef enum host_register {
    R_D = M6X09_REG_D,
    R_X = M6X09_REG_X,
    R_Y = M6X09_REG_Y,
    R_U = M6X09_REG_U,
    R_S = M6X09_REG_S,
    R_W = M6X09_REG_W,

    /* The halves of D and W. The other operand is always a constant, one of these four, R_ADDRESS,
     * R_VALUE or memory at R_PAGE. They may also be moved or extended into R_NZ. */
    R_A = M6X09_REG_A,
    R_B = M6X09_REG_B,
    R_E = M6X09_REG_E,
    R_F = M6X09_REG_F,

    R_NZ,       /* 32 bits, as the core's sign_and_zero */
    R_CARRY,    /* 0 or 1 */
    R_OVERFLOW, /* 0 or 1 */

    /* Temporaries, of 64 bits. Each is named for its main use. */
    R_ADDRESS,
    R_VALUE,
    R_PAGE,

    /* The arguments of translated_fn */
    R_FRAME,
    R_CORE,
    R_BUDGET,

    HOST_REGISTER_COUNT
} host_register;

/* As in CC */
enum {
    FLAG_C = 0x01,
    FLAG_V = 0x02,
    FLAG_Z = 0x04,
    FLAG_N = 0x08,
    FLAG_H = 0x20,
    FLAGS_NZ = FLAG_N | FLAG_Z,
    FLAGS_NZVC = FLAGS_NZ | FLAG_V | FLAG_C
};

/* As the low bits of a branch's opcode. Each is followed by its opposite. */
typedef enum host_condition {
    WHEN_ALWAYS,
    WHEN_NEVER,
    WHEN_HI,
    WHEN_LS,
    WHEN_CC,
    WHEN_CS,
    WHEN_NE,
    WHEN_EQ,
    WHEN_VC,
    WHEN_VS,
    WHEN_PL,
    WHEN_MI,
    WHEN_GE,
    WHEN_LT,
    WHEN_GT,
    WHEN_LE
} host_condition;

typedef enum host_operation {
    /* On 8, 16, 32 or 64 bits. These may be asked for C and V. C is a borrow, as on the 6809. */
    DO_ADD,
    DO_SUB,

    /* On 8 or 16 bits, and may be asked for C and V. ADC and SBC take in R_CARRY. */
    DO_ADC,
    DO_SBC,
    DO_NEG,

    /* By one place, on 8 or 16 bits, and may be asked for C. ROR takes in R_CARRY. */
    DO_LSR,
    DO_ASR,
    DO_ROR,

    /* On 8, 16 or 32 bits */
    DO_AND,
    DO_OR,
    DO_EOR,

    /* On 32 bits. The shifts are logical, and by a constant. */
    DO_SHIFT_LEFT,
    DO_SHIFT_RIGHT,
    DO_MULTIPLY,

    /* On any width. These change no register, and `left` may be memory. The host's flags must then
     * hold N, Z, V and C of the difference, or N and Z of the AND. */
    DO_COMPARE,
    DO_TEST
} host_operation;

typedef enum operand_kind {
    OPERAND_REGISTER,
    OPERAND_CONSTANT,
    OPERAND_MEMORY /* at reg + scale * R_ADDRESS + number, on 64 bits; unaligned */
} operand_kind;

typedef struct host_operand {
    operand_kind kind;
    host_register reg;
    unsigned scale; /* 0, 1 or 4 */
    int64_t number; /* fits in 32 bits, except for a constant that is moved to a register */
} host_operand;

static inline host_operand in_register(host_register reg)
{
    return (host_operand){OPERAND_REGISTER, reg, 0, 0};
}

/* Only as many of its bits count as the operation has. */
static inline host_operand constant(int64_t number)
{
    return (host_operand){OPERAND_CONSTANT, R_D, 0, number};
}

static inline host_operand in_memory(host_register base, unsigned scale, int64_t offset)
{
    return (host_operand){OPERAND_MEMORY, base, scale, offset};
}

/* An offset from the start of the code, which is at most 16 MB long. */
typedef uint32_t code_offset;

typedef struct emitter {
    uint8_t *code; /* where it is written and where it runs */
    code_offset at, end;
    bool overflowed; /* so what has been written will be thrown away */
    unsigned memo;   /* for the back end's own use */
} emitter;

/* Appends the low `size` bytes of `value`. Every host with a back end is little-endian. */
static inline void emit_bytes(emitter *out, uint64_t value, unsigned size)
{
    if (out->end - out->at < sizeof value) {
        out->overflowed = true;
        return;
    }
    memcpy(out->code + out->at, &value, sizeof value);
    out->at += size;
}

/* Data. These four leave the host's flags alone; any other primitive but a branch may change them.
 * Every primitive ignores the bits of a source above `bits`. */

/* Copies 8, 16, 32 or 64 bits, but not from memory to memory. */
void x09_emit_move(emitter *out, unsigned bits, host_operand to, host_operand from);

/* From 8 or 16 bits to 32. */
void x09_emit_sign_extend(emitter *out, unsigned bits, host_register to, host_register from);

/* Replaces the low 16 bits of `to`, and keeps the others. */
void x09_emit_move_low_half(emitter *out, host_register to, host_register from);

/* Subtracts from all 64 bits of R_BUDGET. `cycles` may be negative. */
void x09_emit_spend(emitter *out, int cycles);

/* Big-endian words. A store may change R_VALUE. */
void x09_emit_load_word(emitter *out, host_register to, host_operand memory);
void x09_emit_store_word(emitter *out, host_operand memory, host_register from);

/* to = base + offset, on 32 bits */
void x09_emit_offset(emitter *out, host_register to, host_register base, int offset);

/* R_PAGE = entry R_ADDRESS >> 8 of the table of 64-bit words at R_FRAME + `table`. */
void x09_emit_look_up(emitter *out, int table);

/* Arithmetic */

/* left = left `operation` right, where `right` is a register or a constant. If `wanted` has FLAG_C
 * or FLAG_V, it sets R_CARRY or R_OVERFLOW as a 6809 would. Returns those of the result's flags
 * that the host's own now hold, which may be none. */
unsigned x09_emit_operation(emitter *out, host_operation operation, unsigned bits,
                            host_operand left, host_operand right, unsigned wanted);

/* Divides R_ADDRESS by R_VALUE, as unsigned numbers of 32 bits. The quotient replaces the first and
 * the remainder the second. May change R_PAGE. */
void x09_emit_divide(emitter *out);

/* Jumps */

/* Branches on flags that the host's own hold; never WHEN_NEVER. Returns a site, which is not 0, to
 * give to x09_patch_branch(). Only a `far` one may lead out of its block, which is under 64 KB. */
code_offset x09_emit_branch(emitter *out, host_condition condition, bool far);

/* Aims a branch, perhaps not for the first time. The caller flushes the instruction cache, for up
 * to 8 bytes on each side of the site. */
void x09_patch_branch(emitter *out, code_offset site, code_offset target);

/* Jumps to the code_offset that is in memory. May change R_VALUE and R_PAGE. */
void x09_emit_jump_through(emitter *out, host_operand memory);

/* Pads to where a jump lands best. */
void x09_emit_alignment(emitter *out);

/* To and from C */

/* The two ends of such a function. It returns R_BUDGET. */
typedef int64_t translated_fn(void *frame, m6x09_core *core, int64_t budget);
void x09_emit_prologue(emitter *out);
void x09_emit_epilogue(emitter *out);

/* A whole subroutine that does R_PAGE = helper(R_FRAME, R_ADDRESS, R_PAGE) and keeps every other
 * register; and a call of one, from anywhere in the code. */
typedef uintptr_t helper_fn(void *frame, unsigned address, unsigned request);
void x09_emit_helper(emitter *out, helper_fn *helper);
void x09_emit_call(emitter *out, code_offset subroutine);

#endif
