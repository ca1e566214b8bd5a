/* Numbers, with the prefixes and suffixes that give their base. */
#include "asm/assembler.h"

typedef struct notation {
    char mark[3];
    unsigned base;
    unsigned dialects;
} notation;

/* In each table, the first row that fits is taken. */
static const notation signs[] = {
    {"$$", 16, IN(ASXXXX)},  {"$#", 10, IN(ASXXXX)},
    {"$&", 8, IN(ASXXXX)},   {"$%", 2, IN(ASXXXX)},
    {"$", 16, ALL_DIALECTS}, {"&", 10, ALL_DIALECTS},
    {"!", 10, IN(PE)},       {"@", 8, ~IN(CCASM)},
    {"%", 2, ALL_DIALECTS},  {"", 0, 0},
};
static const notation prefixes[] = {
    {"0X", 16, ALL_DIALECTS}, {"0H", 16, ALL_DIALECTS},
    {"0D", 10, ALL_DIALECTS}, {"0O", 8, ALL_DIALECTS},
    {"0Q", 8, ALL_DIALECTS},  {"0B", 2, ALL_DIALECTS},
    {"0", 8, IN(ASM6809)},    {"", 0, 0},
};
static const notation suffixes[] = {
    {"H", 16, ALL_DIALECTS}, {"T", 10, ALL_DIALECTS}, {"D", 10, ALL_DIALECTS}, {"Q", 2, IN(PE)},
    {"Q", 8, ALL_DIALECTS},  {"O", 8, ALL_DIALECTS},  {"B", 2, ALL_DIALECTS},  {"", 0, 0},
};

static const notation *find_notation(const m6x09_asm *as, const notation *table, const char *at)
{
    for (; table->base; table++)
        if (to_upper(*at) == *table->mark && starts_with(at, table->mark) &&
            is_in_dialects(as, table->dialects))
            return table;
    return NULL;
}

static bool is_in_base(span digits, unsigned base)
{
    return digits.length && leading_digits(digits, base).length == digits.length;
}

static value convert(m6x09_asm *as, span digits, unsigned base, const char *start)
{
    uint64_t number = 0;
    m6x09_status status = parse_digits(digits, base, UINT32_MAX, &number);
    if (status == M6X09_OK)
        return known_value((int64_t)number);
    x09_error(as,
              status == M6X09_ERROR_RANGE ? "'%.*s' does not fit in 32 bits"
                                          : "'%.*s' is not a number",
              SHOWN(span_between(start, as->at)));
    return (value){0};
}

static span take_letters_and_digits(m6x09_asm *as)
{
    const char *start = as->at;
    while (is_alphanumeric(*as->at))
        as->at++;
    return span_between(start, as->at);
}

/* A minus may follow the sign, as in `$-20`. */
static value signed_number(m6x09_asm *as, const notation *sign)
{
    const char *start = as->at;
    as->at += strlen(sign->mark);
    bool is_negative = take(as, '-');
    value number = convert(as, take_letters_and_digits(as), sign->base, start);
    if (is_negative)
        number.number = (int32_t)(0U - (uint32_t)number.number);
    return number;
}

static double take_fraction(m6x09_asm *as)
{
    double digits = 0;
    double scale = 1;
    for (; is_digit(*as->at); as->at++) {
        if (scale < 1e15) {
            digits = digits * 10 + (*as->at - '0');
            scale *= 10;
        }
    }
    return digits / scale;
}

static value plain_number(m6x09_asm *as, span word)
{
    value number = convert(as, word, as->pass.radix, word.start);
    if (as->habits->has_fractions && take(as, '.'))
        number.fraction = take_fraction(as);
    if (as->pass.radix_is_in_doubt && number.number > 9 && !as->statement.tentative) {
        x09_warn(as, "'%.*s' is decimal; without $BASE it is hex in dialect pe", SHOWN(word));
        as->pass.radix_is_in_doubt = false;
    }
    return number;
}

/* Also 1F and 1B, the next and the last label `1`. */
static value bare_number(m6x09_asm *as)
{
    span word = take_letters_and_digits(as);
    const notation *prefix = *word.start == '0' ? find_notation(as, prefixes, word.start) : NULL;
    span digits = span_after(word, prefix ? strlen(prefix->mark) : 0);
    bool is_plain = is_in_base(word, as->pass.radix);
    bool is_hex = is_plain && as->pass.radix == 16 && !as->habits->prefixes_outrank_hex;
    if (prefix && !is_hex && is_in_base(digits, prefix->base))
        return convert(as, digits, prefix->base, word.start);
    if (is_plain)
        return plain_number(as, word);

    span stem = span_first(word, word.length - 1);
    int last = to_upper(word.start[stem.length]);
    if (is_in_base(stem, 10) && (last == 'F' || (last == 'B' && x09_has_repeated(as, stem))))
        return x09_look_up_repeated(as, stem, last == 'F' ? 1 : -1);
    const notation *suffix = find_notation(as, suffixes, word.start + stem.length);
    return suffix ? convert(as, stem, suffix->base, word.start)
                  : convert(as, word, as->pass.radix, word.start);
}

/* `$` may also be the address, `@17` a local label, and `!` an operator. */
static bool is_sign(m6x09_asm *as, const notation *sign)
{
    const char *next = as->at + strlen(sign->mark);
    if (*sign->mark == '@') {
        span word = word_at(as->at);
        return is_in_base(span_after(word, 1), 10) && !x09_resolve(as, word, SPACE_GLOBAL);
    }
    if (*sign->mark == '$' && (*next == '$' || is_6805(as) || as->habits->dollar_is_address))
        return *next != '$' && continues_name(*next);
    return *sign->mark != '!' || is_digit(*next);
}

/* False, with nothing taken, if no number starts here. Where numbers are hex, one may start with a
 * letter unless a symbol has that name. */
bool x09_take_literal(m6x09_asm *as, value *number)
{
    if (is_letter(*as->at)) {
        if (as->pass.radix != 16 || !is_in_base(word_at(as->at), 16) ||
            x09_is_symbol(as, word_at(as->at)))
            return false;
    } else if (is_digit(*as->at)) {
        if (as->at[digits_at(as->at).length] == '$')
            return false;
    } else {
        const notation *sign = find_notation(as, signs, as->at);
        if (!sign || !is_sign(as, sign))
            return false;
        *number = signed_number(as, sign);
        return true;
    }
    *number = bare_number(as);
    return true;
}

/* ASxxxx names the radix by a letter. P&E's BASE is read in the radix that it replaces. */
static void set_radix(m6x09_asm *as, const directive *self)
{
    static const char letters[] = "BOQDHX";
    static const uint8_t bases[] = {2, 8, 8, 10, 16, 16};
    char letter = (char)to_upper(*as->at);
    as->pass.has_stated_radix = true;
    as->pass.radix_is_in_doubt = false;
    if (!self->argument || ends_statement(letter))
        as->pass.radix = 10;
    if (ends_statement(letter))
        return;
    if (is_among(letter, letters) && ends_field(as->at[1])) {
        as->pass.radix = bases[strchr(letters, letter) - letters];
        as->at++;
        return;
    }
    value radix = x09_expression(as);
    if (x09_check_range(as, radix, 2, 16, "radix"))
        as->pass.radix = (unsigned)radix.number;
}

const directive x09_number_directives[] = {
    SPECIAL(RARE, "RADIX", set_radix, false),
    SPECIAL(RARE, "BASE", set_radix, true),
    {0},
};
