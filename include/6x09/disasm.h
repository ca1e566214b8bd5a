/** @file
 * The disassembler: one instruction as text and as data, or a whole image.
 *
 *     m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
 *     m6x09_disasm_at(cpu, pc, NULL, &instruction);
 *     printf("%04X %s\n", pc, instruction.text);
 *
 * docs/disassembler.md describes the syntax and what is shown for undefined opcodes.
 */
#ifndef M6X09_DISASM_H
#define M6X09_DISASM_H

#include <6x09/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Whether some bytes are an instruction. */
typedef enum m6x09_validity {
    M6X09_VALIDITY_DOCUMENTED = 0,
    M6X09_VALIDITY_UNDOCUMENTED = 1, /**< the manual lacks it, but the chip runs it */
    M6X09_VALIDITY_ILLEGAL = 2,      /**< the 6309 traps; the 6805 has no such opcode */
    M6X09_VALIDITY_INCOMPLETE = 3    /**< the bytes run out, or are a chain of too many prefixes */
} m6x09_validity;

/** Where control goes next. */
typedef enum m6x09_flow {
    M6X09_FLOW_NEXT = 0,
    M6X09_FLOW_JUMP = 1,   /**< JMP, BRA, or a register operation that writes PC */
    M6X09_FLOW_BRANCH = 2, /**< to the target or to the next instruction */
    M6X09_FLOW_CALL = 3,
    M6X09_FLOW_RETURN = 4,           /**< RTS, or a pull of PC */
    M6X09_FLOW_INTERRUPT = 5,        /**< SWI and its kin, or a 6309's illegal instruction */
    M6X09_FLOW_INTERRUPT_RETURN = 6, /**< RTI */
    M6X09_FLOW_WAIT = 7,             /**< SYNC, CWAI, WAIT or STOP */
    M6X09_FLOW_HALT = 8              /**< HCF */
} m6x09_flow;

/** An operand's kind, and the fields that it fills. */
typedef enum m6x09_operand_kind {
    M6X09_OPERAND_IMMEDIATE = 0, /**< value, bytes */
    M6X09_OPERAND_DIRECT = 1,    /**< value: the low byte of the address */
    M6X09_OPERAND_EXTENDED = 2,  /**< value: the address; indirect */
    M6X09_OPERAND_RELATIVE = 3,  /**< value: the address branched to; bytes */
    M6X09_OPERAND_INDEXED = 4,   /**< reg; index, step or offset (value: its bits); indirect */
    M6X09_OPERAND_REGISTER = 5,  /**< reg; value: its code in the postbyte; step, in a TFM */
    M6X09_OPERAND_LIST = 6,      /**< value: bit n is set for m6x09_reg n; reg: the stack pointer */
    M6X09_OPERAND_BIT = 7        /**< value: the bit's number */
} m6x09_operand_kind;

/** One operand of an instruction. Its kind says which fields are filled. */
typedef struct m6x09_operand {
    size_t size;             /**< set by the library */
    m6x09_operand_kind kind; /**< the addressing mode */
    uint32_t value;          /**< see m6x09_operand_kind */
    int32_t reg;    /**< an m6x09_reg; -1 for none, the zero register or an undefined code */
    int32_t index;  /**< the accumulator that is added to `reg`, or -1 */
    int32_t offset; /**< the constant that is added to `reg` */
    int32_t step; /**< added to `reg`: 1 or 2 after the access; -1 or -2 before it, but in a TFM */
    uint32_t bytes; /**< that hold the value or the offset; 0 if it is part of another byte */
    bool indirect;  /**< it is written in brackets */
} m6x09_operand;

enum {
    M6X09_MAX_INSTRUCTION_LENGTH = 16, /**< with the most prefixes that are decoded as one */
    M6X09_MAX_OPERANDS = 4,            /**< of one instruction */

    M6X09_LONGEST_INSTRUCTION = M6X09_MAX_INSTRUCTION_LENGTH, /**< its name in release 1.0 */
    M6X09_MOST_OPERANDS = M6X09_MAX_OPERANDS                  /**< its name in release 1.0 */
};

/** A decoded instruction. Before it is passed to a function, initialize it:
 * `m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;`. */
typedef struct m6x09_instruction {
    size_t size;             /**< set by M6X09_INSTRUCTION_INIT */
    uint32_t address;        /**< of its first byte */
    uint32_t length;         /**< at least 1 */
    uint32_t opcode;         /**< with the prefix that counts, as in 0x108E */
    m6x09_validity validity; /**< whether the chip runs it */
    m6x09_flow flow;         /**< where control goes next */
    int32_t target;    /**< of a jump, branch or call, or M6X09_NO_ADDRESS if it is not known */
    int32_t reference; /**< the data address or the pointer that it names, or M6X09_NO_ADDRESS */
    uint32_t operand_count;                      /**< how many of `operands` are filled */
    m6x09_operand operands[M6X09_MAX_OPERANDS];  /**< in the order they are written */
    uint8_t bytes[M6X09_MAX_INSTRUCTION_LENGTH]; /**< the first `length` are filled */
    bool exact;                                  /**< `text` assembles to `bytes` */
    char mnemonic[8];                            /**< in upper case */
    char text[160]; /**< "LDA   >$0012"; an FCB if it is illegal or incomplete */
} m6x09_instruction;

/** @def M6X09_INSTRUCTION_INIT
 * The initializer of an m6x09_instruction. */
/* clang-format off */
#ifdef __cplusplus
#define M6X09_INSTRUCTION_INIT [] { m6x09_instruction i{}; i.size = sizeof i; return i; }()
#else
#define M6X09_INSTRUCTION_INIT {.size = sizeof(m6x09_instruction)}
#endif
/* clang-format on */

/** Decodes the instruction at the start of `bytes`, which lies at `address`, reading at most `size`
 * bytes. A 6809's direct page is unknown, so a direct address gives no target or reference.
 * `symbols` may be NULL. Any bytes decode: it fails only for no bytes (M6X09_ERROR_TRUNCATED), no
 * such model or a wrong `instruction->size` (M6X09_ERROR_ARGUMENT). */
M6X09_API m6x09_status m6x09_disasm(m6x09_model model, const uint8_t *bytes, size_t size,
                                    uint16_t address, const m6x09_symbols *symbols,
                                    m6x09_instruction *instruction);

/** As m6x09_disasm(), from a CPU's memory by peek, with its present DP and its address width.
 * M6X09_ERROR_TRUNCATED if the first byte cannot be peeked. */
M6X09_API m6x09_status m6x09_disasm_at(const m6x09_cpu *cpu, uint16_t address,
                                       const m6x09_symbols *symbols,
                                       m6x09_instruction *instruction);

/** The forms in which an image can be written. */
typedef enum m6x09_disasm_style {
    M6X09_DISASM_LISTING = 0, /**< address, bytes and text */
    M6X09_DISASM_SOURCE = 1   /**< assembles to the same image, whatever its bytes */
} m6x09_disasm_style;

/** Writes a whole image as text. `symbols` may be NULL. */
M6X09_API m6x09_status m6x09_disasm_image(m6x09_model model, const m6x09_image *image,
                                          const m6x09_symbols *symbols, m6x09_disasm_style style,
                                          m6x09_sink_fn *sink, void *user, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
