/* The operands of the 6809 and 6309. */
#include "asm/assembler.h"

/* Numbered as in the postbyte of TFR. */
typedef enum reg {
    D,
    X,
    Y,
    U,
    S,
    PC,
    W,
    V,
    A,
    B,
    CC,
    DP,
    ZERO,
    OTHER_ZERO,
    E,
    F,
    PCR,
    NO_REGISTER
} reg;

/* Sets of registers. */
enum {
    POINTERS = 1 << X | 1 << Y | 1 << U | 1 << S,
    ACCUMULATORS = 1 << A | 1 << B | 1 << D | 1 << E | 1 << F | 1 << W,
    ONLY_6309 = 1 << W | 1 << V | 1 << ZERO | 1 << OTHER_ZERO | 1 << E | 1 << F,
    ANY_REGISTER = 0xFFFF
};

enum {
    INDIRECT = 0x10
};

static const struct {
    char name[4];
    reg code;
} register_names[] = {
    {"X", X},    {"Y", Y},    {"U", U},           {"S", S},   {"A", A},    {"B", B},
    {"D", D},    {"PC", PC},  {"PCR", PCR},       {"CC", CC}, {"DP", DP},  {"W", W},
    {"E", E},    {"F", F},    {"V", V},           {"SP", S},  {"CCR", CC}, {"DPR", DP},
    {"Z", ZERO}, {"0", ZERO}, {"00", OTHER_ZERO},
};

static reg register_named(span word)
{
    for (size_t i = 0; word.length <= 3 && i < COUNT_OF(register_names); i++)
        if (to_upper(*word.start) == *register_names[i].name &&
            spells(word, register_names[i].name))
            return register_names[i].code;
    return NO_REGISTER;
}

bool x09_names_register(const m6x09_asm *as, span word)
{
    return is_6805(as) ? spells(word, "X") : register_named(word) != NO_REGISTER;
}

/* After an error it gives X. */
static reg take_register(m6x09_asm *as, unsigned allowed, const char *what)
{
    span word = word_at(as->at);
    reg found = register_named(word);
    if (!(allowed >> found & 1)) {
        x09_expected(as, what);
        found = X;
    } else if ((ONLY_6309 >> found & 1) && !has_flag(as, ALLOW_6309)) {
        x09_error(as, "register %.*s needs the 6309", SHOWN(word));
    }
    as->at += word.length;
    return found;
}

static unsigned take_signs(m6x09_asm *as, char sign)
{
    return take(as, sign) ? 1U + take(as, sign) : 0;
}

/* An instruction that addresses memory, whose opcode waits for the mode to be known. */
typedef struct access {
    const form *first;
    bool masked; /* AIM, OIM, EIM and TIM */
    value mask;
    unsigned indirect; /* as a bit of the postbyte */
} access;

static void emit_head(m6x09_asm *as, const access *by, x09_mode mode)
{
    if (!by->masked) {
        x09_emit_opcode(as, by->first, mode, 0);
        return;
    }
    x09_mode absolute = mode == X09_DIRECT ? X09_MASK_DIRECT : X09_MASK_EXTENDED;
    x09_emit_opcode(as, by->first, mode == X09_INDEXED ? X09_MASK_INDEXED : absolute, 0);
    x09_emit_value(as, by->mask, 1);
}

static void emit_postbyte(m6x09_asm *as, const access *by, reg base, unsigned kind)
{
    x09_emit(as, 0x80 | (unsigned)(base - X) << 5 | by->indirect | kind, 1);
}

/* W's four modes fill gaps that the others leave. */
static void emit_w_postbyte(m6x09_asm *as, const access *by, unsigned kind)
{
    x09_emit(as, (by->indirect ? 0x90 : 0x8F) | kind << 5, 1);
}

static void encode_stepped(m6x09_asm *as, const access *by, reg base, unsigned down, unsigned up)
{
    unsigned step = down + up;
    if ((down && up) || base == PC || base == PCR)
        x09_error(as, "there is no such indexed mode");
    else if (step == 1 && (base == W || by->indirect))
        x09_error(as, "%s must step by two", base == W ? "W" : "an indirect pointer");
    if (base == W)
        emit_w_postbyte(as, by, up ? 2 : 3);
    else
        emit_postbyte(as, by, base, (down ? 2 : 0) + step - 1);
}

static bool fits_signed(int32_t number, unsigned bits)
{
    return number >= -(1 << (bits - 1)) && number < 1 << (bits - 1);
}

static void emit_byte_offset(m6x09_asm *as, value offset)
{
    if (!has_flag(as, TRUNCATE))
        x09_check_range(as, offset, INT8_MIN, INT8_MAX, "8-bit offset");
    x09_emit(as, (uint32_t)offset.number, 1);
}

static void encode_from_pc(m6x09_asm *as, const access *by, operand offset, bool is_target)
{
    int32_t distance = offset.value.number;
    if (is_target && offset.value.is_address && as->habits->labels_are_long_offsets)
        offset.may_shorten = !offset.forced && !as->run.gave_up_shortening;
    if (is_target)
        distance = (int32_t)(((uint32_t)distance - as->pass.pc - 2 + 0x8000) & 0xFFFF) - 0x8000;
    if (is_target && !offset.forced &&
        x09_lengthens_offset(as, by->first, offset.value, distance, true))
        offset.may_shorten = false;
    bool is_short = offset.forced == FORCED_BYTE ||
                    (offset.may_shorten && (!offset.value.known || fits_signed(distance, 8)));
    if (offset.forced == FORCED_5_BITS)
        x09_error(as, "this mode has no 5-bit offset");
    emit_postbyte(as, by, X, is_short ? 0x0C : 0x0D);
    if (is_target)
        x09_emit_distance(as, offset.value, is_short ? 1 : 2);
    else if (is_short)
        emit_byte_offset(as, offset.value);
    else
        x09_emit_value(as, offset.value, 2);
}

static void encode_from_w(m6x09_asm *as, const access *by, operand offset)
{
    if (offset.forced && offset.forced != FORCED_WORD)
        x09_error(as, "an offset from W has 16 bits");
    bool has_offset = !offset.may_shorten || offset.value.number;
    emit_w_postbyte(as, by, has_offset);
    if (has_offset)
        x09_emit_value(as, offset.value, 2);
}

static void encode_from_pointer(m6x09_asm *as, const access *by, operand offset, reg base)
{
    if (as->habits->offsets_wrap && (uint32_t)offset.value.number >> 15 == 1)
        offset.value.number -= ADDRESS_SPACE;
    int32_t number = offset.value.number;
    if (!offset.forced && x09_lengthens_offset(as, by->first, offset.value, number, false))
        offset.may_shorten = offset.is_omissible = false;
    if (offset.is_omissible) {
        emit_postbyte(as, by, base, 0x04);
    } else if (offset.forced == FORCED_5_BITS ||
               (offset.may_shorten && !by->indirect && fits_signed(number, 5))) {
        if (by->indirect)
            x09_error(as, "this mode has no 5-bit offset");
        x09_check_range(as, offset.value, -16, 15, "5-bit offset");
        x09_emit(as, (unsigned)(base - X) << 5 | ((uint32_t)number & 0x1F), 1);
    } else if (offset.forced == FORCED_BYTE || (offset.may_shorten && fits_signed(number, 8))) {
        emit_postbyte(as, by, base, 0x08);
        emit_byte_offset(as, offset.value);
    } else {
        emit_postbyte(as, by, base, 0x09);
        x09_emit_value(as, offset.value, 2);
    }
}

/* From after the comma. `offset` is NULL if there is none. */
static void encode_indexed(m6x09_asm *as, const access *by, const operand *offset)
{
    operand none = {.value = known_value(0), .may_shorten = true, .is_omissible = true};
    unsigned down = take_signs(as, '-');
    reg base = take_register(as, POINTERS | 1 << W | 1 << PC | 1 << PCR, "an index register");
    unsigned up = take_signs(as, '+');
    emit_head(as, by, X09_INDEXED);
    if (down || up) {
        if (offset && offset->value.number)
            x09_error(as, "a pointer that steps takes no offset");
        encode_stepped(as, by, base, down, up);
    } else if (base == PC || base == PCR) {
        encode_from_pc(as, by, offset ? *offset : none,
                       offset && (base == PCR || has_flag(as, PC_AS_PCR)));
    } else if (base == W) {
        encode_from_w(as, by, offset ? *offset : none);
    } else {
        encode_from_pointer(as, by, offset ? *offset : none, base);
    }
}

/* On the 6809, E, F and W are names like any other. */
static bool encode_accumulator_offset(m6x09_asm *as, const access *by)
{
    static const uint8_t kinds[] = {[A] = 6, [B] = 5, [D] = 11, [E] = 7, [F] = 10, [W] = 14};
    if (!is_letter(as->at[0]) ||
        *(has_flag(as, FREE_SPACING) ? skip_blanks(as->at + 1) : as->at + 1) != ',')
        return false;
    span name = {as->at, 1};
    reg offset = register_named(name);
    if (!(ACCUMULATORS >> offset & 1) ||
        ((ONLY_6309 >> offset & 1) && !has_flag(as, ALLOW_6309) && x09_is_symbol(as, name)))
        return false;
    take_register(as, ACCUMULATORS, "an accumulator");
    take_comma(as);
    emit_head(as, by, X09_INDEXED);
    emit_postbyte(as, by, take_register(as, POINTERS, "X, Y, U or S"), kinds[offset]);
    return true;
}

static bool is_in_direct_page(const m6x09_asm *as, value checked)
{
    return (uint32_t)checked.number >> 8 == (uint32_t)as->pass.direct_page;
}

static void encode_absolute(m6x09_asm *as, const access *by, operand given)
{
    bool is_direct = given.forced ? given.forced != FORCED_WORD
                                  : given.may_shorten &&
                                        (!given.value.known || is_in_direct_page(as, given.value));
    if (by->indirect) {
        emit_head(as, by, X09_INDEXED);
        emit_postbyte(as, by, X, 0x0F);
        x09_emit_value(as, given.value, 2);
    } else if (is_direct) {
        emit_head(as, by, X09_DIRECT);
        x09_emit(as, (uint32_t)given.value.number, 1);
    } else {
        emit_head(as, by, X09_EXTENDED);
        x09_emit_value(as, given.value, 2);
    }
}

/* `X`, `X+` or `-X` without its comma. */
static bool is_bare_pointer(m6x09_asm *as)
{
    const char *name = as->at + strspn(as->at, "-");
    if (!is_among((char)to_upper(*name), "XYUS"))
        return false;
    const char *end = name + 1 + strspn(name + 1, "+");
    return (ends_field(*end) || *end == ']') && !x09_is_symbol(as, (span){name, 1});
}

static void encode_memory(m6x09_asm *as, access by)
{
    /* Motorola's own assembler has the size outside the brackets. */
    forced_size outer = FORCED_NONE;
    if ((*as->at == '<' || *as->at == '>') && as->at[1] == '[')
        outer = *as->at++ == '<' ? FORCED_BYTE : FORCED_WORD;
    by.indirect = take(as, '[') ? INDIRECT : 0;
    if (by.indirect)
        as->at = skip_blanks(as->at);

    if (take_comma(as) || is_bare_pointer(as)) {
        encode_indexed(as, &by, NULL);
    } else if (!encode_accumulator_offset(as, &by)) {
        operand given = x09_take_address(as);
        if (outer)
            given = (operand){.value = given.value, .forced = outer};
        if (take_comma(as))
            encode_indexed(as, &by, &given);
        else
            encode_absolute(as, &by, given);
    }
    if (!by.indirect)
        return;
    as->at = skip_blanks(as->at);
    if (!take(as, ']'))
        x09_expected(as, "']'");
}

static void encode_masked(m6x09_asm *as, const form *first)
{
    take(as, '#');
    access by = {.first = first, .masked = true, .mask = x09_expression(as)};
    if (!take(as, ';'))
        x09_expect_comma(as);
    encode_memory(as, by);
}

static void encode_immediate(m6x09_asm *as, const form *first)
{
    bool sized = first->mode == X09_IMMEDIATE16 || first->mode == X09_IMMEDIATE32;
    x09_mode mode = sized ? first->mode : X09_IMMEDIATE8;
    x09_emit_opcode(as, first, mode, 0);
    x09_emit_immediate(as, mode == X09_IMMEDIATE32 ? 4 : 1U + sized);
}

static void encode_pair(m6x09_asm *as)
{
    unsigned source = take_register(as, ANY_REGISTER, "a register");
    x09_expect_comma(as);
    x09_emit(as, source << 4 | take_register(as, ANY_REGISTER, "a register"), 1);
}

static bool continues_list(m6x09_asm *as)
{
    if (!as->habits->any_blank_starts_comment || has_flag(as, SPACED_OPERATORS) || *as->at != ',' ||
        !ends_field(as->at[1]))
        return take_comma(as);
    x09_warn(as, "the list of registers ends at the blank after its comma");
    as->at++;
    return false;
}

/* `stack` is the register that the list cannot hold. */
static unsigned take_list(m6x09_asm *as, reg stack)
{
    static const uint8_t bits[] = {[CC] = 0x01, [A] = 0x02, [B] = 0x04, [D] = 0x06, [DP] = 0x08,
                                   [X] = 0x10,  [Y] = 0x20, [U] = 0x40, [S] = 0x40, [PC] = 0x80};
    unsigned postbyte = 0;
    do
        postbyte |= bits[take_register(as, ANY_REGISTER & ~ONLY_6309 & ~(1U << stack),
                                       "a register that this stack can hold")];
    while (continues_list(as));
    return postbyte;
}

static void encode_list(m6x09_asm *as, reg stack)
{
    if (take(as, '#'))
        x09_emit_immediate(as, 1);
    else
        x09_emit(as, take_list(as, stack), 1);
}

/* REG names a list, for `PSHS #name`. */
static void name_list(m6x09_asm *as, const directive *self)
{
    as->statement.shown = known_value(take_list(as, NO_REGISTER));
    if (as->statement.label.length)
        x09_define(as, as->statement.label, KIND_CONSTANT, as->statement.shown);
    else
        x09_error(as, "%s needs a label", self->name);
}

/* AS's `.3`, after a register or an address. */
static unsigned take_bit_suffix(m6x09_asm *as)
{
    if (!take(as, '.'))
        x09_expected(as, "'.' and a bit number");
    return x09_bounded(as, 0, 7, "bit number");
}

/* `A,from,to,address`, or AS's `A.to,address.from`. */
static void encode_bit(m6x09_asm *as)
{
    span word = word_at(as->at);
    span name = span_take_until(&word, '.');
    bool has_suffixes = as->statement.has_bit_suffixes = word.length;
    reg target = register_named(name);
    if (target != CC && target != A && target != B)
        x09_expected(as, "CC, A or B");
    as->at += name.length;
    unsigned bits = has_suffixes ? take_bit_suffix(as) : 0;
    for (int i = 0; i < 2 && !has_suffixes; i++) {
        x09_expect_comma(as);
        bits = bits << 3 | x09_bounded(as, 0, 7, "bit number");
    }
    x09_expect_comma(as);
    operand given = x09_take_address(as);
    if (has_suffixes)
        bits |= take_bit_suffix(as) << 3;
    bool is_any_page = as->habits->assumes_no_direct_page && as->pass.direct_page < 0;
    if (given.forced == FORCED_WORD ||
        (!given.forced && given.value.known && !is_any_page && !is_in_direct_page(as, given.value)))
        x09_error(as, "the address must be in the direct page");
    x09_emit(as, (target == CC ? 0 : 1U + (target == B)) << 6 | bits, 1);
    x09_emit(as, (uint32_t)given.value.number, 1);
}

static unsigned take_block_pointer(m6x09_asm *as, char *sign)
{
    reg pointer = take_register(as, POINTERS | 1 << D, "D, X, Y, U or S");
    *sign = *as->at == '+' || *as->at == '-' ? *as->at++ : ' ';
    return pointer;
}

/* `named` is the variant that the mnemonic has chosen, or -1 if the signs choose. */
static void encode_block(m6x09_asm *as, const form *first, int named)
{
    static const char variants[][3] = {"++", "--", "+ ", " +"};
    char signs[3] = "";
    unsigned postbyte = take_block_pointer(as, &signs[0]) << 4;
    x09_expect_comma(as);
    postbyte |= take_block_pointer(as, &signs[1]);
    unsigned variant = 0;
    while (variant < COUNT_OF(variants) && strcmp(signs, variants[variant]) != 0)
        variant++;
    if (named >= 0 && strcmp(signs, "  ") != 0)
        x09_error(as, "only TFM has signs on its registers");
    else if (named < 0 && variant == COUNT_OF(variants))
        x09_error(as, "TFM takes r+,r+ or r-,r- or r+,r or r,r+");
    x09_emit_opcode(as, first, X09_BLOCK, named < 0 ? variant : (unsigned)named);
    x09_emit(as, postbyte, 1);
}

/* Those whose opcode does not depend on the operand. */
static void encode_fixed(m6x09_asm *as, const form *only)
{
    x09_emit_opcode(as, only, only->mode, 0);
    if (only->mode == X09_PAIR)
        encode_pair(as);
    else if (only->mode == X09_LIST)
        encode_list(as, only->name[3] == 'S' ? S : U);
    else if (only->mode == X09_BIT)
        encode_bit(as);
    else
        x09_emit_branch_offset(as, only->mode == X09_RELATIVE8 ? 1 : 2);
}

/* Short if it reaches, whichever mnemonic was written. `<` and `>` before the target still choose.
 */
static void encode_automatic_branch(m6x09_asm *as, const form *written)
{
    char name[sizeof written->name + 1];
    snprintf(name, sizeof name, "L%s", written->name + (written->mode == X09_RELATIVE16));
    char mark = is_among(*as->at, "<>") && !ends_field(as->at[1]) ? *as->at : ' ';
    value target = x09_take_target(as);
    bool reaches = !target.known ||
                   fits_signed((int16_t)(uint16_t)((uint32_t)target.number - as->pass.pc - 2), 8);
    bool is_short =
        mark == '<' || (mark != '>' && reaches && !(target.forward && as->run.gave_up_shortening));
    const form *chosen = x09_find_operation(as, span_of(name + is_short))->form;
    x09_emit_opcode(as, chosen, chosen->mode, 0);
    x09_emit_distance(as, target, is_short ? 1 : 2);
}

/* lwasm's 6809conv: the 6309's operations on D, made of the 6809's. */
bool x09_run_convenience(m6x09_asm *as, const form *first)
{
    static const directive pairs[] = {
        ALIAS("ASLD", "ASLB\nROLA\n"),           ALIAS("ASRD", "ASRA\nRORB\n"),
        ALIAS("LSRD", "LSRA\nRORB\n"),           ALIAS("CLRD", "CLRA\nCLRB\n"),
        ALIAS("COMD", "COMA\nCOMB\n"),           ALIAS("TSTD", "STD -2,S\n"),
        ALIAS("NEGD", "COMA\nCOMB\nSUBD #-1\n"),
    };
    if (!has_flag(as, CONVENIENCE_6809) || has_flag(as, ALLOW_6309))
        return false;
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (strcmp(first->name, pairs[i].name) == 0) {
            x09_run_alias(as, &pairs[i]);
            return true;
        }
    }
    return false;
}

void x09_encode_6809(m6x09_asm *as, const form *first)
{
    if (has_flag(as, AUTO_BRANCHES) &&
        (first->mode == X09_RELATIVE8 || first->mode == X09_RELATIVE16)) {
        encode_automatic_branch(as, first);
        return;
    }
    switch (first->mode) {
    case X09_RELATIVE8:
    case X09_RELATIVE16:
    case X09_PAIR:
    case X09_LIST:
    case X09_BIT:
        encode_fixed(as, first);
        break;
    case X09_BLOCK:
        encode_block(as, first, -1);
        break;
    case X09_MASK_DIRECT:
        encode_masked(as, first);
        break;
    default:
        if (take(as, '#'))
            encode_immediate(as, first);
        else
            encode_memory(as, (access){.first = first});
    }
}

static void run_block(m6x09_asm *as, const directive *self)
{
    if (!has_flag(as, ALLOW_6309))
        x09_error(as, "%s needs the 6309", self->name);
    encode_block(as, x09_find_operation(as, span_of("TFM"))->form, self->argument);
}

/* clang-format off */
const directive x09_6809_aliases[] = {
    ALIAS("LSL", "ASL"), ALIAS("LSLA", "ASLA"), ALIAS("LSLB", "ASLB"), ALIAS("LSLD", "ASLD"),
    ALIAS("BHS", "BCC"), ALIAS("BLO", "BCS"),   ALIAS("LBHS", "LBCC"), ALIAS("LBLO", "LBCS"),

    DIRECTIVE("COPY", run_block, 0),  DIRECTIVE("TFRP", run_block, 0),
    DIRECTIVE("COPY-", run_block, 1), DIRECTIVE("TFRM", run_block, 1),
    DIRECTIVE("IMP", run_block, 2),   DIRECTIVE("TFRS", run_block, 2),
    DIRECTIVE("EXP", run_block, 3),   DIRECTIVE("TFRF", run_block, 3),
    DIRECTIVE("TFRR", run_block, 3),
    SPECIAL(RARE, "IMPLODE", run_block, 2), SPECIAL(RARE, "EXPAND", run_block, 3),

    /* TSC's and ASxxxx's. */
    RARE_ALIAS("BHIS", "BCC"),  RARE_ALIAS("BLOS", "BLS"),
    RARE_ALIAS("LBHIS", "LBCC"), RARE_ALIAS("LBLOS", "LBLS"),
    RARE_ALIAS("BEC", "BCC"),   RARE_ALIAS("BES", "BCS"),
    RARE_ALIAS("LBEC", "LBCC"), RARE_ALIAS("LBES", "LBCS"),
    RARE_ALIAS("SWI1", "SWI"),
    SPECIAL(OWNS_LABEL | RARE, "REG", name_list, 0),

    /* lwasm's, for the 6309. */
    RARE_ALIAS("ASRQ", "ASRD\nRORW\n"), RARE_ALIAS("LSRQ", "LSRD\nRORW\n"),
    RARE_ALIAS("CLRQ", "CLRD\nCLRW\n"), RARE_ALIAS("COMQ", "COMD\nCOMW\n"),
    RARE_ALIAS("LSLE", "ADDR E,E\n"),   RARE_ALIAS("LSLF", "ADDR F,F\n"),
    RARE_ALIAS("TSTQ", "STQ -4,S\n"),   RARE_ALIAS("LSLQ", "ADDR W,W\nROLD\n"),

    /* The 6800's instructions. */
    ALIAS("LDAA", "LDA"), ALIAS("LDAB", "LDB"), ALIAS("LDAD", "LDD"),
    ALIAS("STAA", "STA"), ALIAS("STAB", "STB"), ALIAS("STAD", "STD"),
    ALIAS("ORAA", "ORA"), ALIAS("ORAB", "ORB"), ALIAS("CPX", "CMPX"),
    ALIAS("CPY", "CMPY"), ALIAS("CPD", "CMPD"),
    ALIAS("ABA", "PSHS B\nADDA ,S+\n"),
    ALIAS("CBA", "PSHS B\nCMPA ,S+\n"),
    ALIAS("SBA", "PSHS B\nSUBA ,S+\n"),
    ALIAS("TAB", "TFR A,B\nTSTA\n"), ALIAS("TBA", "TFR B,A\nTSTA\n"),
    ALIAS("TAP", "TFR A,CC\n"),      ALIAS("TPA", "TFR CC,A\n"),
    ALIAS("TSX", "TFR S,X\n"),       ALIAS("TXS", "TFR X,S\n"),
    ALIAS("CLC", "ANDCC #$FE\n"),    ALIAS("SEC", "ORCC #$01\n"),
    ALIAS("CLV", "ANDCC #$FD\n"),    ALIAS("SEV", "ORCC #$02\n"),
    ALIAS("CLZ", "ANDCC #$FB\n"),    ALIAS("SEZ", "ORCC #$04\n"),
    ALIAS("CLI", "ANDCC #$EF\n"),    ALIAS("SEI", "ORCC #$10\n"),
    ALIAS("CLF", "ANDCC #$BF\n"),    ALIAS("SEF", "ORCC #$40\n"),
    ALIAS("CLIF", "ANDCC #$AF\n"),   ALIAS("SEIF", "ORCC #$50\n"),
    ALIAS("DES", "LEAS -1,S\n"),     ALIAS("INS", "LEAS 1,S\n"),
    ALIAS("DEX", "LEAX -1,X\n"),     ALIAS("INX", "LEAX 1,X\n"),
    ALIAS("DEY", "LEAY -1,Y\n"),     ALIAS("INY", "LEAY 1,Y\n"),
    ALIAS("PSHA", "PSHS A\n"),       ALIAS("PULA", "PULS A\n"),
    ALIAS("PSHB", "PSHS B\n"),       ALIAS("PULB", "PULS B\n"),
    ALIAS("PSHX", "PSHS X\n"),       ALIAS("PULX", "PULS X\n"),
    ALIAS("WAI", "CWAI #$FF\n"),
    {"TBA", x09_run_alias, 0, PLAIN, "TFR B,A\nTSTB\n", IN(ASXXXX)},
    {0}
};
/* clang-format on */
