/* Decodes an instruction by the core's opcode table. */
#include "cpu/translate/decode.h"
#include <6x09/core/6809-opcodes.h>

#if X09_TRANSLATOR

/* The words of the table's columns */
/* clang-format off */
enum {
    ON_A = R_A, ON_B = R_B, ON_D = R_D, ON_E = R_E, ON_F = R_F, ON_W = R_W,
    ON_X = R_X, ON_Y = R_Y, ON_U = R_U, ON_S = R_S,
    ON_MEMORY = NO_REGISTER, ON_NONE = NO_REGISTER,

    ON_ALWAYS = WHEN_ALWAYS, ON_NEVER, ON_IF_HI, ON_IF_LS, ON_IF_CC, ON_IF_CS, ON_IF_NE, ON_IF_EQ,
    ON_IF_VC, ON_IF_VS, ON_IF_PL, ON_IF_MI, ON_IF_GE, ON_IF_LT, ON_IF_GT, ON_IF_LE,

    ON_ADD = OP_add, ON_ADC = OP_adc, ON_SUB = OP_sub, ON_SBC = OP_sbc, ON_CMP = OP_cmp,
    ON_AND = OP_and, ON_OR = OP_or, ON_EOR = OP_eor,

    /* Of operations that are left to the interpreter */
    ON_LOAD, ON_UP, ON_DOWN, ON_TO_PORT, ON_FROM_PORT, ON_SWI_VECTOR, ON_SWI2_VECTOR, ON_SWI3_VECTOR
};

enum {
    USE_NONE = 0, USE_ADDRESS = 0,
    USE_LOAD = M6X09_READ, USE_READ = M6X09_READ, USE_TEST = M6X09_READ,
    USE_STORE = M6X09_WRITE, USE_MODIFY = M6X09_READ | M6X09_WRITE
};

enum {
    SETS_NONE = 0, SETS_E = 0, SETS_EFI = 0, SETS_ANY = 0, /* the postbyte says */
    SETS_Z = FLAG_Z, SETS_ZC = FLAG_Z | FLAG_C, SETS_NZ = FLAGS_NZ, SETS_NZC = FLAGS_NZ | FLAG_C,
    SETS_NZV = FLAGS_NZ | FLAG_V, SETS_NZVC = FLAGS_NZVC, SETS_HNZVC = ALL_FLAGS
};

typedef struct documented_opcode {
    uint8_t operation, subject, mode, access, changes;
    bool only_6309;
} documented_opcode;

#define DOCUMENTED(opcode, operation, subject, mode, access, flags, only_6309) \
    [(opcode) & 0xFF] = {operation, subject, mode, access, flags, only_6309},
#define IF_BOTH(opcode, operation, subject, mode, access, flags) \
    DOCUMENTED(opcode, operation, subject, mode, access, flags, false)
#define IF_HD6309(opcode, operation, subject, mode, access, flags) \
    DOCUMENTED(opcode, operation, subject, mode, access, flags, true)
#define IF_UNDOC(...)
#define IF_REUSED(...)
#define IF_PREFIX(...)
#define IF_DOCUMENTED(opcode, mnemonic, operation, subject, mode, chips, access, flags, flow) \
    IF_##chips(opcode, OP_##operation, ON_##subject, X09_##mode, USE_##access, SETS_##flags)

static const documented_opcode documented_opcodes[3][256] = {
    {X09_PAGE1(IF_DOCUMENTED)}, {X09_PAGE2(IF_DOCUMENTED)}, {X09_PAGE3(IF_DOCUMENTED)}};
/* clang-format on */

static unsigned next_byte(guest_instruction *self)
{
    return self->bytes[self->length++];
}

static void take_number(guest_instruction *self, unsigned length)
{
    uint32_t number = 0;
    for (unsigned i = 0; i < length; i++)
        number = number << 8 | next_byte(self);
    self->number = (int32_t)number;
    self->number_length = length;
}

static void take_offset(guest_instruction *self, unsigned length)
{
    take_number(self, length);
    self->number = length == 1 ? (int8_t)self->number : (int16_t)self->number;
}

static void take_offset_from_pc(guest_instruction *self, unsigned length)
{
    take_offset(self, length);
    self->address.base = NO_REGISTER;
    self->address.origin = address_after(self);
}

static void step_base(guest_instruction *self, int step)
{
    self->address.step = step;
    self->address.origin = step < 0 ? step : 0;
}

/* 6309: ,W and n16,W and ,W++ and ,--W */
static void decode_index_by_w(guest_instruction *self, unsigned form)
{
    self->address.base = R_W;
    if (form == 1)
        take_offset(self, 2);
    else if (form > 1)
        step_base(self, form == 2 ? 2 : -2);
}

static bool decode_indexed(guest_instruction *self, bool is_6309)
{
    static const int8_t steps[] = {1, 2, -1, -2};
    address_form *address = &self->address;
    unsigned postbyte = next_byte(self);
    unsigned form = postbyte & 0x0F;
    address->base = R_X + (postbyte >> 5 & 3);
    if (!(postbyte & 0x80)) {
        address->origin = (int)form - (int)(postbyte & 0x10);
        return true;
    }
    address->indirect = postbyte & 0x10;
    if (is_6309 && form == (address->indirect ? 0x0 : 0xF)) {
        decode_index_by_w(self, postbyte >> 5 & 3);
        return true;
    }
    switch (form) {
    case 0x0:
    case 0x1:
    case 0x2:
    case 0x3:
        step_base(self, steps[form]);
        return !address->indirect || (form & 1);
    case 0x4:
        return true;
    case 0x5:
    case 0x6:
    case 0xB:
        address->index = form == 0x5 ? R_B : form == 0x6 ? R_A : R_D;
        return true;
    case 0x7:
    case 0xA:
    case 0xE:
        address->index = form == 0x7 ? R_E : form == 0xA ? R_F : R_W;
        return is_6309;
    case 0x8:
    case 0x9:
        take_offset(self, 1 + (form & 1));
        return true;
    case 0xC:
    case 0xD:
        take_offset_from_pc(self, 1 + (form & 1));
        return true;
    default:
        address->base = NO_REGISTER;
        take_number(self, 2);
        return postbyte == 0x9F;
    }
}

/* Pairs of unequal size follow rules of their own, which are the interpreter's. */
static bool decode_pair(guest_instruction *self, bool is_6309)
{
    unsigned postbyte = next_byte(self);
    unsigned from = postbyte >> 4, to = postbyte & 0x0F;
    unsigned registers = is_6309 ? 0xCFFF : 0x0F3F;
    bool from_zero = is_6309 && from == ZERO_REGISTER;
    if (self->operation == OP_combine_pair) {
        self->operation = (guest_operation)self->subject;
        bool logical =
            self->operation == OP_and || self->operation == OP_or || self->operation == OP_eor;
        self->changes = logical ? SETS_NZV : SETS_NZVC;
    }
    self->source = from;
    self->subject = to;
    self->size = bits_of(to) / 8;
    if (!(registers >> to & 1) ||
        !(from_zero || ((registers >> from & 1) && bits_of(from) == bits_of(to))))
        return false;
    if (self->operation == OP_tfr) {
        self->changes = to == M6X09_REG_CC ? ALL_FLAGS : 0;
        return true;
    }
    return is_kept_by_host(to) &&
           (is_kept_by_host(from) || (from_zero && self->operation != OP_exg));
}

static bool decode_operand(guest_instruction *self, bool is_6309)
{
    if (self->mode >= X09_MASK_DIRECT && self->mode <= X09_MASK_EXTENDED) {
        self->mask = (uint8_t)next_byte(self);
        self->mode = self->mode == X09_MASK_DIRECT    ? X09_DIRECT
                     : self->mode == X09_MASK_INDEXED ? X09_INDEXED
                                                      : X09_EXTENDED;
    }
    switch (self->mode) {
    case X09_IMMEDIATE8:
    case X09_IMMEDIATE16:
    case X09_IMMEDIATE32:
        take_number(self, self->size);
        return true;
    case X09_DIRECT:
        self->address.base = M6X09_REG_DP;
        take_number(self, 1);
        return true;
    case X09_EXTENDED:
        take_number(self, 2);
        return true;
    case X09_RELATIVE8:
    case X09_RELATIVE16:
        take_offset_from_pc(self, self->mode == X09_RELATIVE8 ? 1 : 2);
        return true;
    case X09_INDEXED:
        return decode_indexed(self, is_6309);
    case X09_PAIR:
        return decode_pair(self, is_6309);
    case X09_LIST:
        self->list = next_byte(self);
        return self->list != 0;
    default:
        return true;
    }
}

static unsigned operand_size(const guest_instruction *self)
{
    if (self->operation == OP_ldq || self->operation == OP_stq)
        return 4;
    if (self->operation == OP_muld || self->operation == OP_divq)
        return 2;
    return bits_of(self->subject) / 8;
}

static void merge_operations(guest_instruction *self)
{
    switch (self->operation) {
    case OP_branch:
        if (self->subject <= WHEN_NEVER)
            self->operation = self->subject == WHEN_ALWAYS ? OP_jmp : OP_nop;
        break;
    case OP_lbra:
        self->operation = OP_jmp;
        break;
    case OP_bsr:
        self->operation = OP_jsr;
        break;
    case OP_pshw:
    case OP_pulw:
        self->operation = self->operation == OP_pshw ? OP_psh : OP_pul;
        self->list = STACKED_W;
        break;
    default:
        break;
    }
}

/* An index is stepped after an instruction's tests, but JSR ,S++ and DIVQ ,W++ test the result. */
static bool steps_what_it_tests(const guest_instruction *self)
{
    unsigned stepped = self->address.step ? self->address.base : NO_REGISTER;
    return (self->operation == OP_jsr && stepped == R_S) ||
           (self->operation == OP_divq && stepped == R_W);
}

bool x09_decode_instruction(guest_instruction *self, m6x09_model model)
{
    bool is_6309 = model == M6X09_HD6309;
    unsigned opcode = next_byte(self);
    const documented_opcode *row = opcode == 0x10 || opcode == 0x11
                                       ? &documented_opcodes[opcode - 0x0F][next_byte(self)]
                                       : &documented_opcodes[0][opcode];
    if (row->operation < FIRST_TRANSLATED_OPERATION || (row->only_6309 && !is_6309))
        return false;
    self->operation = (guest_operation)row->operation;
    self->mode = (x09_mode)row->mode;
    self->subject = row->subject;
    self->changes = row->changes;
    self->size = operand_size(self);
    self->address.base = self->address.index = NO_REGISTER;
    if (!decode_operand(self, is_6309))
        return false;
    merge_operations(self);
    self->access = has_address(self) ? row->access : 0;

    if (self->operation == OP_andcc || self->operation == OP_orcc)
        self->changes =
            (unsigned)(self->operation == OP_orcc ? self->number : ~self->number) & ALL_FLAGS;
    else if (self->operation == OP_pul && (self->list & STACKED_CC))
        self->changes = ALL_FLAGS;

    return !steps_what_it_tests(self);
}

#endif
