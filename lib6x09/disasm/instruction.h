/* The two steps of disassembly: bytes to an m6x09_instruction, and that to text. */
#ifndef M6X09_DISASM_INSTRUCTION_H
#define M6X09_DISASM_INSTRUCTION_H

#include <6x09/core/traits.h>
#include <6x09/disasm.h>

enum {
    NO_REGISTER = -1
};

/* What is known beyond an instruction's own bytes. */
typedef struct x09_setting {
    m6x09_model model;
    uint16_t address_mask;
    int direct_page; /* -1 if it is unknown */
    const m6x09_symbols *symbols;
    bool names_come_later; /* so an assembler cannot size an operand by a name's value */
} x09_setting;

static inline x09_setting plain_setting(m6x09_model model, const m6x09_symbols *symbols)
{
    return (x09_setting){model, 0xFFFF, x09_is_6805(model) ? 0 : -1, symbols, false};
}

/* Fills in all but the text. `size` is at least 1. */
void x09_decode(const x09_setting *setting, const uint8_t *bytes, size_t size, uint16_t address,
                m6x09_instruction *instruction);

void x09_format(const x09_setting *setting, m6x09_instruction *instruction);

/* Both steps, with the checks of the public functions. */
m6x09_status x09_disassemble(const x09_setting *setting, const uint8_t *bytes, size_t size,
                             uint16_t address, m6x09_instruction *instruction);

#endif
