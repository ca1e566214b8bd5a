/* From bytes to the structured form, by the core's opcode tables. */
#include "common/error.h"
#include "disasm/instruction.h"
#include "disasm/opcodes.h"
#include <6x09/model.h>

enum {
    MAX_PREFIXES = M6X09_MAX_INSTRUCTION_LENGTH - 4 /* before an opcode, a postbyte and an offset */
};

/* Bytes and operands */

typedef struct decoder {
    const x09_setting *setting;
    const uint8_t *bytes;
    size_t size;
    m6x09_instruction *out;
    const x09_opcode *row;
} decoder;

/* The worst finding holds. */
static void note(decoder *self, m6x09_validity validity)
{
    self->out->exact = false;
    if (validity > self->out->validity)
        self->out->validity = validity;
}

static uint32_t fetch(decoder *self, unsigned count)
{
    m6x09_instruction *out = self->out;
    uint32_t value = 0;
    while (count--) {
        value <<= 8;
        if (out->length < self->size) {
            out->bytes[out->length] = self->bytes[out->length];
            value |= out->bytes[out->length++];
        } else {
            note(self, M6X09_VALIDITY_INCOMPLETE);
        }
    }
    return value;
}

static int32_t extend_sign(uint32_t value, unsigned bits)
{
    int32_t sign = 1 << (bits - 1);
    return ((int32_t)value ^ sign) - sign;
}

static uint32_t after_instruction(const decoder *self, int32_t offset)
{
    return (self->out->address + self->out->length + (uint32_t)offset) &
           self->setting->address_mask;
}

static m6x09_operand *add_operand(decoder *self, m6x09_operand_kind kind, uint32_t value)
{
    m6x09_operand *operand = &self->out->operands[self->out->operand_count++];
    *operand = (m6x09_operand){.size = sizeof *operand,
                               .kind = kind,
                               .value = value,
                               .reg = NO_REGISTER,
                               .index = NO_REGISTER};
    return operand;
}

static m6x09_operand *fetch_operand(decoder *self, m6x09_operand_kind kind, unsigned bytes)
{
    m6x09_operand *operand = add_operand(self, kind, fetch(self, bytes));
    operand->bytes = bytes;
    return operand;
}

static void decode_relative(decoder *self, unsigned bytes)
{
    m6x09_operand *operand = fetch_operand(self, M6X09_OPERAND_RELATIVE, bytes);
    int32_t offset = extend_sign(operand->value, 8 * bytes);
    operand->value = after_instruction(self, offset);
    if (operand->value != (uint16_t)(self->out->address + self->out->length + (uint32_t)offset))
        self->out->exact = false; /* it wraps at the width of a 6805's addresses */
}

static void decode_indexed_6805(decoder *self, unsigned bytes)
{
    m6x09_operand *operand = fetch_operand(self, M6X09_OPERAND_INDEXED, bytes);
    operand->reg = M6X09_REG_X;
    operand->offset = (int32_t)operand->value;
    operand->value = 8 * bytes;
}

/* Indexed postbytes: 0RRnnnnn, or 1RRIffff with these forms */

enum form {
    INCREMENT1,
    INCREMENT2,
    DECREMENT1,
    DECREMENT2,
    NO_OFFSET,
    PLUS_B,
    PLUS_A,
    PLUS_E,
    OFFSET8,
    OFFSET16,
    PLUS_F,
    PLUS_D,
    PC_OFFSET8,
    PC_OFFSET16,
    PLUS_W,
    ADDRESS16
};

enum {
    EXTENDED_INDIRECT = 0x9F
};

static void decode_form(decoder *self, m6x09_operand *operand, enum form form)
{
    static const struct {
        int8_t step;
        uint8_t bytes;
    } forms[16] = {[INCREMENT1] = {1, 0},  [INCREMENT2] = {2, 0}, [DECREMENT1] = {-1, 0},
                   [DECREMENT2] = {-2, 0}, [OFFSET8] = {0, 1},    [OFFSET16] = {0, 2},
                   [PC_OFFSET8] = {0, 1},  [PC_OFFSET16] = {0, 2}};
    static const uint8_t accumulators[16] = {
        [PLUS_A] = M6X09_REG_A, [PLUS_B] = M6X09_REG_B, [PLUS_D] = M6X09_REG_D,
        [PLUS_E] = M6X09_REG_E, [PLUS_F] = M6X09_REG_F, [PLUS_W] = M6X09_REG_W};

    operand->step = forms[form].step;
    operand->bytes = forms[form].bytes;
    operand->value = 8 * operand->bytes;
    if (operand->bytes)
        operand->offset = extend_sign(fetch(self, operand->bytes), operand->value);
    else if (!operand->step && form != NO_OFFSET)
        operand->index = accumulators[form];

    if (form == PC_OFFSET8 || form == PC_OFFSET16) {
        if (operand->reg != M6X09_REG_X) /* the register bits do not count */
            self->out->exact = false;
        operand->reg = M6X09_REG_PC;
    }
}

static void make_extended(m6x09_operand *operand, uint32_t address, unsigned bytes)
{
    operand->kind = M6X09_OPERAND_EXTENDED;
    operand->reg = NO_REGISTER;
    operand->value = address;
    operand->bytes = bytes;
}

/* The 6309 fills the gaps with forms on W, or traps. */
static void decode_gap_6309(decoder *self, m6x09_operand *operand, unsigned postbyte)
{
    static const uint8_t forms_of_w[] = {NO_OFFSET, OFFSET16, INCREMENT2, DECREMENT2};
    if ((postbyte & 0x0F) != (operand->indirect ? INCREMENT1 : ADDRESS16)) {
        note(self, M6X09_VALIDITY_ILLEGAL);
        return;
    }
    operand->reg = M6X09_REG_W;
    decode_form(self, operand, forms_of_w[postbyte >> 5 & 3]);
}

/* The operand shows the address that the 6809 really uses. */
static void decode_gap_6809(decoder *self, m6x09_operand *operand, enum form form)
{
    note(self, M6X09_VALIDITY_UNDOCUMENTED);
    if (form == ADDRESS16)
        make_extended(operand, fetch(self, 2), 2);
    else if (form == PLUS_F)
        make_extended(operand, after_instruction(self, 0) | 0xFF, 0);
    else if (form == PLUS_W)
        make_extended(operand, 0xFFFF, 0);
    else
        decode_form(self, operand, form == PLUS_E ? PLUS_A : form);
}

static void decode_indexed(decoder *self)
{
    unsigned postbyte = fetch(self, 1);
    m6x09_operand *operand = add_operand(self, M6X09_OPERAND_INDEXED, 0);
    operand->reg = M6X09_REG_X + (int32_t)(postbyte >> 5 & 3);
    if (!(postbyte & 0x80)) {
        operand->offset = extend_sign(postbyte & 0x1F, 5);
        operand->value = 5;
        return;
    }

    enum form form = postbyte & 0x0F;
    operand->indirect = postbyte & 0x10;
    bool is_6309 = self->setting->model == M6X09_HD6309;
    bool is_gap = form == ADDRESS16 ||
                  (operand->indirect && (form == INCREMENT1 || form == DECREMENT1)) ||
                  (!is_6309 && (form == PLUS_E || form == PLUS_F || form == PLUS_W));
    if (postbyte == EXTENDED_INDIRECT)
        make_extended(operand, fetch(self, 2), 2);
    else if (!is_gap)
        decode_form(self, operand, form);
    else if (is_6309)
        decode_gap_6309(self, operand, postbyte);
    else
        decode_gap_6809(self, operand, form);
}

/* Register postbytes */

enum {
    OTHER_ZERO_REGISTER = 13 /* assemblers write 12 */
};

static m6x09_operand *add_register(decoder *self, unsigned code)
{
    m6x09_operand *operand = add_operand(self, M6X09_OPERAND_REGISTER, code);
    if (m6x09_model_reg_bits(self->setting->model, (m6x09_reg)code))
        operand->reg = (int32_t)code;
    else if (self->setting->model != M6X09_HD6309)
        note(self, M6X09_VALIDITY_UNDOCUMENTED);
    else if (code == OTHER_ZERO_REGISTER)
        self->out->exact = false;
    return operand;
}

static void decode_pair(decoder *self)
{
    m6x09_instruction *out = self->out;
    unsigned postbyte = fetch(self, 1);
    int32_t source = add_register(self, postbyte >> 4)->reg;
    int32_t destination = add_register(self, postbyte & 0x0F)->reg;
    bool sizes_differ = (postbyte >> 4 ^ postbyte) & 8;
    if (sizes_differ && self->setting->model == M6X09_MC6809 && out->exact)
        out->validity = M6X09_VALIDITY_UNDOCUMENTED; /* though assemblers take it */

    if ((destination == M6X09_REG_PC && self->row->access != ACCESS_TEST) ||
        (source == M6X09_REG_PC && self->row->access == ACCESS_MODIFY))
        out->flow = M6X09_FLOW_JUMP;
}

static void decode_block(decoder *self)
{
    static const int8_t steps[4][2] = {{1, 1}, {-1, -1}, {1, 0}, {0, 1}};
    unsigned postbyte = fetch(self, 1);
    const unsigned codes[] = {postbyte >> 4, postbyte & 0x0F};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        add_register(self, codes[i])->step = steps[self->out->opcode & 3][i];
        if (codes[i] > M6X09_REG_S)
            note(self, M6X09_VALIDITY_ILLEGAL);
    }
}

static void decode_list(decoder *self)
{
    m6x09_instruction *out = self->out;
    bool on_s = self->row->reg == M6X09_REG_S;
    const m6x09_reg order[] = {M6X09_REG_CC,
                               M6X09_REG_A,
                               M6X09_REG_B,
                               M6X09_REG_DP,
                               M6X09_REG_X,
                               M6X09_REG_Y,
                               on_s ? M6X09_REG_U : M6X09_REG_S,
                               M6X09_REG_PC};
    unsigned postbyte = fetch(self, 1);
    m6x09_operand *operand = add_operand(self, M6X09_OPERAND_LIST, 0);
    operand->reg = on_s ? M6X09_REG_S : M6X09_REG_U;
    for (unsigned bit = 0; bit < COUNT_OF(order); bit++)
        operand->value |= (postbyte >> bit & 1) << order[bit];
    if (!postbyte)
        out->exact = false;
    if (postbyte & 0x80 && self->row->access == ACCESS_LOAD)
        out->flow = M6X09_FLOW_RETURN;
}

static void decode_bit_transfer(decoder *self)
{
    static const int8_t registers[] = {M6X09_REG_CC, M6X09_REG_A, M6X09_REG_B, NO_REGISTER};
    unsigned postbyte = fetch(self, 1);
    add_operand(self, M6X09_OPERAND_REGISTER, postbyte >> 6)->reg = registers[postbyte >> 6];
    if (registers[postbyte >> 6] == NO_REGISTER)
        note(self, M6X09_VALIDITY_UNDOCUMENTED);
    add_operand(self, M6X09_OPERAND_BIT, postbyte >> 3 & 7);
    add_operand(self, M6X09_OPERAND_BIT, postbyte & 7);
    fetch_operand(self, M6X09_OPERAND_DIRECT, 1);
}

/* Instructions */

static void decode_operands(decoder *self, x09_mode mode)
{
    if (mode == X09_MASK_DIRECT || mode == X09_MASK_INDEXED || mode == X09_MASK_EXTENDED)
        fetch_operand(self, M6X09_OPERAND_IMMEDIATE, 1);
    else if (mode == X09_BIT_DIRECT || mode == X09_BIT_RELATIVE)
        add_operand(self, M6X09_OPERAND_BIT, self->out->opcode >> 1 & 7);

    switch (mode) {
    case X09_INHERENT:
        break;
    case X09_IMMEDIATE8:
    case X09_IMMEDIATE16:
    case X09_IMMEDIATE32:
        fetch_operand(self, M6X09_OPERAND_IMMEDIATE, 1U << (mode - X09_IMMEDIATE8));
        break;
    case X09_DIRECT:
    case X09_MASK_DIRECT:
    case X09_BIT_DIRECT:
        fetch_operand(self, M6X09_OPERAND_DIRECT, 1);
        break;
    case X09_EXTENDED:
    case X09_MASK_EXTENDED:
        fetch_operand(self, M6X09_OPERAND_EXTENDED, 2);
        break;
    case X09_BIT_RELATIVE:
        fetch_operand(self, M6X09_OPERAND_DIRECT, 1);
        decode_relative(self, 1);
        break;
    case X09_RELATIVE8:
    case X09_RELATIVE16:
        decode_relative(self, mode == X09_RELATIVE8 ? 1 : 2);
        break;
    case X09_INDEXED:
    case X09_MASK_INDEXED:
        decode_indexed(self);
        break;
    case X09_INDEXED0:
    case X09_INDEXED8:
    case X09_INDEXED16:
        decode_indexed_6805(self, mode - X09_INDEXED0);
        break;
    case X09_PAIR:
        decode_pair(self);
        break;
    case X09_LIST:
        decode_list(self);
        break;
    case X09_BIT:
        decode_bit_transfer(self);
        break;
    case X09_BLOCK:
        decode_block(self);
        break;
    }
}

static bool is_prefix(const decoder *self, unsigned byte)
{
    return !x09_is_6805(self->setting->model) &&
           x09_find_opcode(M6X09_MC6809, byte)->chips == CHIPS_PREFIX;
}

/* On the 6809 the first prefix picks the page and any more are skipped. */
static unsigned fetch_opcode(decoder *self)
{
    unsigned first = fetch(self, 1);
    if (!is_prefix(self, first))
        return first;
    unsigned last = fetch(self, 1);
    while (self->setting->model == M6X09_MC6809 && is_prefix(self, last)) {
        note(self, M6X09_VALIDITY_UNDOCUMENTED);
        if (self->out->length == MAX_PREFIXES + 1) {
            note(self, M6X09_VALIDITY_INCOMPLETE);
            break;
        }
        last = fetch(self, 1);
    }
    return first << 8 | last;
}

static int32_t address_in(const decoder *self, const m6x09_operand *operand)
{
    int page = self->setting->direct_page;
    if (operand->kind == M6X09_OPERAND_DIRECT && page >= 0)
        return page << 8 | (int32_t)operand->value;
    if (operand->kind == M6X09_OPERAND_EXTENDED || operand->kind == M6X09_OPERAND_RELATIVE)
        return (int32_t)operand->value & self->setting->address_mask;
    if (operand->kind == M6X09_OPERAND_INDEXED && operand->reg == M6X09_REG_PC)
        return (int32_t)after_instruction(self, operand->offset);
    return M6X09_NO_ADDRESS;
}

static void find_addresses(const decoder *self)
{
    m6x09_instruction *out = self->out;
    bool jumps = out->flow == M6X09_FLOW_JUMP || out->flow == M6X09_FLOW_CALL;
    for (uint32_t i = 0; i < out->operand_count; i++) {
        const m6x09_operand *operand = &out->operands[i];
        if (operand->kind == M6X09_OPERAND_RELATIVE || (jumps && !operand->indirect))
            out->target = address_in(self, operand);
        else
            out->reference = address_in(self, operand);
    }
}

void x09_decode(const x09_setting *setting, const uint8_t *bytes, size_t size, uint16_t address,
                m6x09_instruction *instruction)
{
    decoder self = {setting, bytes, size, instruction, NULL};
    *instruction = (m6x09_instruction){.size = instruction->size,
                                       .address = address,
                                       .target = M6X09_NO_ADDRESS,
                                       .reference = M6X09_NO_ADDRESS,
                                       .exact = true};
    unsigned opcode = instruction->opcode = fetch_opcode(&self);
    const x09_opcode *entry = self.row = x09_find_opcode(setting->model, opcode);
    if (entry) {
        bool ignores_prefix =
            opcode > 0xFF && entry == x09_find_opcode(setting->model, opcode & 0xFF);
        if (ignores_prefix || entry->chips == CHIPS_UNDOC || entry->chips == CHIPS_REUSED)
            note(&self, M6X09_VALIDITY_UNDOCUMENTED);
        memcpy(instruction->mnemonic, entry->mnemonic, sizeof entry->mnemonic);
        instruction->flow = (m6x09_flow)entry->flow;
        decode_operands(&self, entry->mode);
    } else {
        note(&self, M6X09_VALIDITY_ILLEGAL);
    }

    if (instruction->validity >= M6X09_VALIDITY_ILLEGAL) {
        bool traps =
            instruction->validity == M6X09_VALIDITY_ILLEGAL && setting->model == M6X09_HD6309;
        memcpy(instruction->mnemonic, "FCB", sizeof "FCB");
        instruction->flow = traps ? M6X09_FLOW_INTERRUPT : M6X09_FLOW_NEXT;
        instruction->operand_count = 0;
        instruction->exact = true;
    }
    find_addresses(&self);
}
