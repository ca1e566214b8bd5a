/* From the structured form to text. An operand gets `<` or `>` wherever an assembler, left to
 * itself, might choose another size. */
#include "common/ascii.h"
#include "common/error.h"
#include "common/harmless.h"
#include "disasm/instruction.h"
#include <6x09/model.h>

enum {
    OPERAND_COLUMN = 6
};

typedef struct writer {
    const x09_setting *setting;
    m6x09_instruction *instruction;
    size_t length;
} writer;

static void put_char(writer *self, int c)
{
    if (self->length + 1 < sizeof self->instruction->text)
        self->instruction->text[self->length++] = (char)c;
}

static void put(writer *self, const char *text)
{
    while (*text)
        put_char(self, *text++);
}

static void put_hex(writer *self, uint32_t value, unsigned bytes)
{
    put_char(self, '$');
    for (unsigned shift = 8 * bytes; shift; shift -= 4)
        put_char(self, "0123456789ABCDEF"[value >> (shift - 4) & 0x0F]);
}

static void put_decimal(writer *self, int32_t value)
{
    char digits[12];
    snprintf(digits, sizeof digits, "%ld", (long)value);
    put(self, digits);
}

static void put_register(writer *self, int32_t reg)
{
    for (const char *name = m6x09_reg_name((m6x09_reg)reg); *name; name++)
        put_char(self, to_upper(*name));
}

/* A number that may or may not be an address is named only by a label. */
static const char *name_of(const writer *self, x09_number_use use, uint32_t value, unsigned bytes)
{
    const x09_setting *setting = self->setting;
    if (setting->spell)
        return setting->spell(setting->user, use, value, bytes);
    if (use != NUMBER_ADDRESS && !x09_may_be_address(setting->model, use, value, bytes))
        return NULL;
    m6x09_symbol_kind kind;
    const char *name = m6x09_symbols_name(setting->symbols, (uint16_t)value, &kind);
    if (!name || (use != NUMBER_ADDRESS && kind != M6X09_SYMBOL_LABEL))
        return NULL;
    return strlen(name) <= MAX_OPERAND_NAME && is_harmless(name, strlen(name)) ? name : NULL;
}

static void put_name_or_hex(writer *self, const char *name, uint32_t value, unsigned bytes)
{
    if (name)
        put(self, name);
    else
        put_hex(self, value, bytes);
}

static void put_address(writer *self, uint32_t address)
{
    put_name_or_hex(self, name_of(self, NUMBER_ADDRESS, address, 2), address, 2);
}

static uint32_t assumed_page(const writer *self)
{
    return self->setting->direct_page < 0 ? 0 : (uint32_t)self->setting->direct_page;
}

static void put_direct(writer *self, uint32_t low_byte)
{
    const char *name = name_of(self, NUMBER_ADDRESS, assumed_page(self) << 8 | low_byte, 1);
    if (!x09_is_6805(self->setting->model))
        put_char(self, '<');
    if (!name && self->setting->is_source && assumed_page(self))
        put_hex(self, assumed_page(self) << 8 | low_byte, 2);
    else
        put_name_or_hex(self, name, low_byte, 1);
}

static void put_extended(writer *self, const m6x09_operand *operand)
{
    uint32_t page = operand->value >> 8;
    if (!operand->indirect &&
        (page == 0 || (self->setting->is_source && page == assumed_page(self))))
        put_char(self, '>');
    put_address(self, operand->value);
}

static void put_offset_6805(writer *self, const m6x09_operand *operand)
{
    uint32_t offset = (uint32_t)operand->offset;
    const char *name = name_of(self, NUMBER_OFFSET, offset, operand->bytes);
    if (operand->bytes == 2 && offset <= 0xFF)
        put_char(self, '>');
    else if (operand->bytes == 1 && (!offset || (name && self->setting->is_source)))
        put_char(self, '<');
    put_name_or_hex(self, name, offset, operand->bytes);
}

static void put_offset(writer *self, const m6x09_operand *operand)
{
    int32_t offset = operand->offset;
    const char *name = name_of(self, NUMBER_OFFSET, (uint16_t)offset, operand->bytes);
    bool may_grow = name && self->setting->is_source && operand->bytes < 2;
    bool has_short_forms = operand->reg != M6X09_REG_W;
    bool fits_5_bits = operand->indirect ? offset == 0 : offset >= -16 && offset <= 15;
    bool fits_8_bits = has_short_forms ? offset >= -128 && offset <= 127 : offset == 0;
    if (may_grow || (operand->bytes == 1 && fits_5_bits))
        put(self, operand->bytes ? "<" : "<<");
    else if (operand->bytes == 2 && fits_8_bits)
        put_char(self, '>');

    if (!name && offset >= -256 && offset <= 255)
        put_decimal(self, offset);
    else
        put_name_or_hex(self, name, (uint16_t)offset, 2);
}

static void put_pc_relative(writer *self, const m6x09_operand *operand)
{
    /* A byte less in the instruction would make the offset one more. */
    if (operand->bytes == 1)
        put_char(self, '<');
    else if (operand->offset >= -129 && operand->offset <= 127)
        put_char(self, '>');
    const m6x09_instruction *instruction = self->instruction;
    put_address(self,
                (uint16_t)(instruction->address + instruction->length + (uint32_t)operand->offset));
    put(self, ",PCR");
}

static void put_signs(writer *self, int sign, int32_t count)
{
    while (count-- > 0)
        put_char(self, sign);
}

static void put_indexed(writer *self, const m6x09_operand *operand)
{
    if (operand->index != NO_REGISTER)
        put_register(self, operand->index);
    else if (operand->value && x09_is_6805(self->setting->model))
        put_offset_6805(self, operand);
    else if (operand->value)
        put_offset(self, operand);
    put_char(self, ',');
    put_signs(self, '-', -operand->step);
    put_register(self, operand->reg);
    put_signs(self, '+', operand->step);
}

static void put_register_operand(writer *self, const m6x09_operand *operand)
{
    if (operand->reg != NO_REGISTER)
        put_register(self, operand->reg);
    else
        put_char(self, self->instruction->validity == M6X09_VALIDITY_DOCUMENTED ? '0' : '?');
    put_signs(self, '+', operand->step);
    put_signs(self, '-', -operand->step);
}

static void put_list(writer *self, uint32_t set)
{
    static const uint8_t order[] = {M6X09_REG_CC, M6X09_REG_A, M6X09_REG_B,
                                    M6X09_REG_DP, M6X09_REG_X, M6X09_REG_Y,
                                    M6X09_REG_U,  M6X09_REG_S, M6X09_REG_PC};
    if (!set)
        put(self, "#$00");
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (set >> order[i] & 1) {
            set ^= 1U << order[i];
            put_register(self, order[i]);
            put(self, set ? "," : "");
        }
    }
}

static void put_operand(writer *self, const m6x09_operand *operand)
{
    switch (operand->kind) {
    case M6X09_OPERAND_IMMEDIATE:
        put_char(self, '#');
        put_name_or_hex(self, name_of(self, NUMBER_IMMEDIATE, operand->value, operand->bytes),
                        operand->value, operand->bytes);
        break;
    case M6X09_OPERAND_DIRECT:
        put_direct(self, operand->value);
        break;
    case M6X09_OPERAND_EXTENDED:
        put_extended(self, operand);
        break;
    case M6X09_OPERAND_RELATIVE:
        put_address(self, operand->value);
        break;
    case M6X09_OPERAND_INDEXED:
        if (operand->reg == M6X09_REG_PC)
            put_pc_relative(self, operand);
        else
            put_indexed(self, operand);
        break;
    case M6X09_OPERAND_REGISTER:
        put_register_operand(self, operand);
        break;
    case M6X09_OPERAND_LIST:
        put_list(self, operand->value);
        break;
    case M6X09_OPERAND_BIT:
        put_decimal(self, (int32_t)operand->value);
        break;
    }
}

static void put_separator(writer *self, uint32_t index)
{
    put_char(self, index ? ',' : ' ');
    while (self->length < OPERAND_COLUMN)
        put_char(self, ' ');
}

void x09_format(const x09_setting *setting, m6x09_instruction *instruction)
{
    writer self = {setting, instruction, 0};
    put(&self, instruction->mnemonic);
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        const m6x09_operand *operand = &instruction->operands[i];
        put_separator(&self, i);
        put(&self, operand->indirect ? "[" : "");
        put_operand(&self, operand);
        put(&self, operand->indirect ? "]" : "");
    }
    for (uint32_t i = 0; instruction->validity >= M6X09_VALIDITY_ILLEGAL && i < instruction->length;
         i++) {
        put_separator(&self, i);
        put_hex(&self, instruction->bytes[i], 1);
    }
    instruction->text[self.length] = '\0';
}

m6x09_status x09_disassemble(const x09_setting *setting, const uint8_t *bytes, size_t size,
                             uint16_t address, m6x09_instruction *instruction)
{
    if (!m6x09_model_name(setting->model) || !HAS_FIELD(instruction, m6x09_instruction, text))
        return M6X09_ERROR_ARGUMENT;
    if (size == 0)
        return M6X09_ERROR_TRUNCATED;
    x09_decode(setting, bytes, size, address, instruction);
    x09_format(setting, instruction);
    return M6X09_OK;
}

m6x09_status m6x09_disasm(m6x09_model model, const uint8_t *bytes, size_t size, uint16_t address,
                          const m6x09_symbols *symbols, m6x09_instruction *instruction)
{
    x09_setting setting = plain_setting(model, symbols);
    return x09_disassemble(&setting, bytes, size, address, instruction);
}
