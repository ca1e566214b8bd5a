/* The rows of the core's opcode tables, as data. core/6809-opcodes.h describes the columns. */
#ifndef M6X09_DISASM_OPCODES_H
#define M6X09_DISASM_OPCODES_H

#include "cpu/access.h"
#include <6x09/core/modes.h>
#include <6x09/disasm.h>

enum x09_chips {
    CHIPS_NEITHER,
    CHIPS_BOTH,
    CHIPS_HD6309,
    CHIPS_CMOS,
    CHIPS_HC05,
    CHIPS_UNDOC,
    CHIPS_REUSED,
    CHIPS_PREFIX
};

/* As bits of a 6809's CC, on every model. */
enum x09_flags {
    FLAGS_NONE = 0x00,
    FLAGS_C = 0x01,
    FLAGS_Z = 0x04,
    FLAGS_ZC = 0x05,
    FLAGS_NZ = 0x0C,
    FLAGS_NZC = 0x0D,
    FLAGS_NZV = 0x0E,
    FLAGS_NZVC = 0x0F,
    FLAGS_I = 0x10,
    FLAGS_HC = 0x21,
    FLAGS_HNZC = 0x2D,
    FLAGS_HNZVC = 0x2F,
    FLAGS_E = 0x80,
    FLAGS_EFI = 0xD0,
    FLAGS_ANY = 0xFF
};

typedef struct x09_opcode {
    char mnemonic[8];
    int8_t reg; /* the subject if it is a register, or else -1 */
    uint8_t mode;
    uint8_t chips;
    uint8_t access;
    uint8_t flags;
    uint8_t flow;
} x09_opcode;

enum {
    OPCODE_SLOTS = 0x300
};

/* Numbers the opcodes of all three pages from 0. */
#define OPCODE_SLOT(opcode) ((opcode) < 0x100 ? (opcode) : (opcode) % 0x200 + 0x100)

/* `opcode` is as in m6x09_instruction. NULL if the model has no such instruction. */
const x09_opcode *x09_find_opcode(m6x09_model model, unsigned opcode);

#endif
