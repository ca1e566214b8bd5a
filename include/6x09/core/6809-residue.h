/* The 6809's undocumented stores to an immediate operand set their flags from whatever the
 * instruction before left inside the chip. Each instruction notes only where that is to be found.
 * The rules are those of 6809Decoder's model of the hardware. */
#ifndef M6X09_CORE_6809_RESIDUE_H
#define M6X09_CORE_6809_RESIDUE_H

#include <6x09/core/registers.h>

typedef enum x09_residue {
    X09_LEFT_NEGATIVE,
    X09_LEFT_ZERO,
    X09_LEFT_A,
    X09_LEFT_NOT_A,

    /* These are seen less one. */
    X09_LEFT_A_LESS_ONE,
    X09_LEFT_B,
    X09_LEFT_HIGH_BYTE, /* of a 16-bit comparison's result */
    X09_LEFT_BY_LEA,    /* plus 0 to 3 for X, Y, S and U: that register's bytes, ored */

    X09_LEFT_FLAGS = 0x10 /* plus N, Z and V in their places in CC, from a snapshot */
} x09_residue;

X09_INLINE unsigned x09_residue_of(unsigned opcode)
{
    unsigned column = opcode & 0x0F;
    bool on_a = (opcode & 0xC0) == 0x80;
    bool on_b = (opcode & 0xC0) == 0xC0;
    if ((on_a && column == 0xC) || (opcode > 0xFF && (on_a || on_b) && column == 0x3))
        return X09_LEFT_HIGH_BYTE;
    if (opcode > 0xFF)
        return X09_LEFT_NEGATIVE;
    if (opcode >= 0x30 && opcode <= 0x33)
        return X09_LEFT_BY_LEA + column;
    if (opcode == 0x1D) /* SEX */
        return X09_LEFT_B;
    /* DAA, the changes to A in place but CLRA, SUBD and ADDD */
    if (opcode == 0x19 || (opcode >= 0x40 && opcode <= 0x4D) || ((on_a || on_b) && column == 0x3))
        return X09_LEFT_A_LESS_ONE;
    if ((on_a && column == 0x6) || (on_b && column == 0xC)) /* LDA and LDD */
        return X09_LEFT_A;
    if (on_a && (column == 0x1 || column == 0x5)) /* CMPA and BITA */
        return X09_LEFT_ZERO;
    return on_a && column <= 0xB && column != 0x7 ? X09_LEFT_NOT_A : X09_LEFT_NEGATIVE;
}

/* N, Z and V, in their places in CC. */
static inline unsigned x09_flags_of_residue(const m6x09_core *core)
{
    static const uint8_t loaded_by_lea[] = {M6X09_REG_X, M6X09_REG_Y, M6X09_REG_S, M6X09_REG_U};
    unsigned a = core->reg[M6X09_REG_A];
    const unsigned bytes[] = {0x80, 0, a, ~a, a, core->reg[M6X09_REG_B], core->sign_and_zero >> 8};
    if (core->residue >= X09_LEFT_FLAGS)
        return core->residue & 0x0E;

    unsigned byte;
    if (core->residue >= X09_LEFT_BY_LEA) {
        unsigned address = core->reg[loaded_by_lea[(core->residue - X09_LEFT_BY_LEA) & 3]];
        byte = address | address >> 8;
    } else {
        byte = bytes[core->residue];
    }
    bool less_one = core->residue >= X09_LEFT_A_LESS_ONE;
    byte = (byte - less_one) & 0xFF;
    return (byte >> 7) << 3 | (unsigned)(byte == 0) << 2 |
           (unsigned)(less_one && byte == 0x7F) << 1;
}

#endif
