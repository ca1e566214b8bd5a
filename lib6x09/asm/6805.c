/* The operands of the 6805. */
#include "asm/assembler.h"

static bool is_index_register(const char *at)
{
    return to_upper(*at) == 'X' && !continues_name(at[1]);
}

static void take_index_register(m6x09_asm *as)
{
    if (is_index_register(as->at))
        as->at++;
    else
        x09_expected(as, "X");
}

static void emit_short(m6x09_asm *as, operand given, const char *what)
{
    if (given.forced == FORCED_WORD)
        x09_error(as, "this instruction has no 16-bit %s", what);
    else if (!given.forced)
        x09_check_range(as, given.value, 0, UINT8_MAX, what);
    x09_emit(as, (uint32_t)given.value.number, 1);
}

static void encode_memory(m6x09_asm *as, const form *first)
{
    if (take_comma(as) || (is_index_register(as->at) && ends_field(as->at[1]) &&
                           !x09_is_symbol(as, (span){as->at, 1}))) {
        take_index_register(as);
        x09_emit_opcode(as, first, X09_INDEXED0, 0);
        return;
    }
    operand given = x09_take_address(as);
    bool indexed = take_comma(as);
    if (indexed)
        take_index_register(as);

    x09_mode long_mode = indexed ? X09_INDEXED16 : X09_EXTENDED;
    bool is_short = given.forced ? given.forced != FORCED_WORD
                                 : given.may_shorten && (uint32_t)given.value.number <= 0xFF &&
                                       (indexed || as->pass.direct_page == 0);
    if (indexed && given.is_omissible) {
        x09_emit_opcode(as, first, X09_INDEXED0, 0);
    } else if (is_short || !x09_find_form(as, first, long_mode)) {
        x09_emit_opcode(as, first, indexed ? X09_INDEXED8 : X09_DIRECT, 0);
        emit_short(as, given, indexed ? "offset" : "address");
    } else {
        x09_emit_opcode(as, first, long_mode, 0);
        x09_emit_value(as, given.value, 2);
    }
}

static void encode_bit(m6x09_asm *as, const form *first, unsigned bit)
{
    x09_emit_opcode(as, first, first->mode, 2 * bit);
    emit_short(as, x09_take_address(as), "address");
    if (first->mode == X09_BIT_RELATIVE) {
        x09_expect_comma(as);
        x09_emit_branch_offset(as, 1);
    }
}

void x09_encode_6805(m6x09_asm *as, const form *first)
{
    if (first->mode == X09_RELATIVE8) {
        x09_emit_opcode(as, first, X09_RELATIVE8, 0);
        x09_emit_branch_offset(as, 1);
    } else if (first->mode == X09_BIT_DIRECT || first->mode == X09_BIT_RELATIVE) {
        take(as, '#');
        unsigned bit = x09_bounded(as, 0, 7, "bit number");
        x09_expect_comma(as);
        encode_bit(as, first, bit);
    } else if (take(as, '#')) {
        x09_emit_opcode(as, first, X09_IMMEDIATE8, 0);
        x09_emit_immediate(as, 1);
    } else {
        encode_memory(as, first);
    }
}

/* BSET3 and the like, as the opcode maps spell them. */
static void run_numbered(m6x09_asm *as, const directive *self)
{
    encode_bit(as, x09_find_operation(as, span_of(self->text))->form, (unsigned)self->argument);
}

/* clang-format off */
#define NUMBERED(name, bit) {#name #bit, run_numbered, bit, PLAIN, #name, ALL_DIALECTS}
#define EACH_BIT(name) \
    NUMBERED(name, 0), NUMBERED(name, 1), NUMBERED(name, 2), NUMBERED(name, 3), \
    NUMBERED(name, 4), NUMBERED(name, 5), NUMBERED(name, 6), NUMBERED(name, 7)

const directive x09_6805_aliases[] = {
    ALIAS("ASL", "LSL"),  ALIAS("ASLA", "LSLA"), ALIAS("ASLX", "LSLX"),
    ALIAS("BHS", "BCC"),  ALIAS("BLO", "BCS"),
    ALIAS("CMPA", "CMP"), ALIAS("CMPX", "CPX"),
    ALIAS("DEX", "DECX"), ALIAS("INX", "INCX"),
    ALIAS("LDAA", "LDA"), ALIAS("STAA", "STA"),  ALIAS("ORAA", "ORA"),
    ALIAS("ADCA", "ADC"), ALIAS("ADDA", "ADD"),  ALIAS("ANDA", "AND"), ALIAS("BITA", "BIT"),
    ALIAS("EORA", "EOR"), ALIAS("SBCA", "SBC"),  ALIAS("SUBA", "SUB"),
    EACH_BIT(BSET), EACH_BIT(BCLR), EACH_BIT(BRSET), EACH_BIT(BRCLR),
    {0}
};
/* clang-format on */
