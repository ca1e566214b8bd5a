/* The two steps of disassembly: bytes to an m6x09_instruction, and that to text. */
#ifndef M6X09_DISASM_INSTRUCTION_H
#define M6X09_DISASM_INSTRUCTION_H

#include <6x09/core/traits.h>
#include <6x09/disasm.h>

enum {
    NO_REGISTER = -1,
    MAX_OPERAND_NAME = 64 /* so that two fit in the text */
};

typedef enum x09_number_use {
    NUMBER_ADDRESS,
    NUMBER_IMMEDIATE,
    NUMBER_OFFSET /* as 16 bits */
} x09_number_use;

/* The text for a number in an operand, or NULL for the usual digits. */
typedef const char *x09_spell_fn(void *user, x09_number_use use, uint32_t value, unsigned bytes);

/* What is known beyond an instruction's own bytes. */
typedef struct x09_setting {
    m6x09_model model;
    uint16_t address_mask;
    int direct_page; /* -1 if it is unknown */
    const m6x09_symbols *symbols;
    x09_spell_fn *spell; /* in place of `symbols`, unless it is NULL */
    void *user;
    bool is_source; /* where a name may be defined later, so that it cannot size an operand */
} x09_setting;

static inline x09_setting plain_setting(m6x09_model model, const m6x09_symbols *symbols)
{
    return (x09_setting){model, 0xFFFF, x09_is_6805(model) ? 0 : -1, symbols, NULL, NULL, false};
}

/* Whether an immediate value or an offset is large enough to be given a label. */
static inline bool x09_may_be_address(m6x09_model model, x09_number_use use, uint32_t value,
                                      unsigned bytes)
{
    if (use == NUMBER_OFFSET && x09_is_6805(model))
        return value != 0;
    return bytes == 2 && value > 0xFF && (use != NUMBER_OFFSET || value < 0xFF00);
}

/* Fills in all but the text. `size` is at least 1. */
void x09_decode(const x09_setting *setting, const uint8_t *bytes, size_t size, uint16_t address,
                m6x09_instruction *instruction);

void x09_format(const x09_setting *setting, m6x09_instruction *instruction);

/* Both steps, with the checks of the public functions. */
m6x09_status x09_disassemble(const x09_setting *setting, const uint8_t *bytes, size_t size,
                             uint16_t address, m6x09_instruction *instruction);

#endif
