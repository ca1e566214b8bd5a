/* The directives that make or reserve data. */
#include "asm/assembler.h"

typedef enum ending {
    NO_ENDING,
    NUL_ENDING,
    RETURN_ENDING,
    SIGN_ENDING
} ending;

static unsigned take_escape_digits(m6x09_asm *as, unsigned base, int most)
{
    unsigned number = 0;
    for (int digit; most-- && (digit = digit_in_base(*as->at, base)) >= 0; as->at++)
        number = number * base + (unsigned)digit;
    return number;
}

static unsigned take_character(m6x09_asm *as)
{
    static const char letters[] = "abefnrtv";
    char c = *as->at++;
    if (c != '\\' || !has_flag(as, C_ESCAPES) || *as->at == '\n')
        return (uint8_t)c;
    if (*as->at >= '0' && *as->at <= '7')
        return take_escape_digits(as, 8, 3);
    if (take(as, 'x'))
        return take_escape_digits(as, 16, 2);
    c = *as->at++;
    return (uint8_t)(is_among(c, letters) ? "\a\b\033\f\n\r\t\v"[strchr(letters, c) - letters] : c);
}

static void emit_string(m6x09_asm *as)
{
    uint32_t code = 0;
    size_t size = decode_utf8(as->at, 4, &code);
    if (size > 1)
        x09_error(as, "'%.*s' (U+%04lX) cannot delimit a string: use \" instead", (int)size, as->at,
                  (unsigned long)code);
    char delimiter = *as->at++;
    while (*as->at != delimiter && *as->at != '\n')
        x09_emit(as, take_character(as), 1);
    if (!take(as, delimiter))
        x09_error(as, "the string has no closing %c", delimiter);
}

/* Strings and values. `delimiter` is one more character that starts a string. */
static void emit_list(m6x09_asm *as, unsigned size, char delimiter)
{
    do {
        if (size == 1 && (*as->at == '"' || *as->at == '/' || *as->at == delimiter))
            emit_string(as);
        else
            x09_emit_value(as, *as->at == ',' ? known_value(0) : x09_expression(as), size);
    } while (take_comma(as));
}

static void form_values(m6x09_asm *as, const directive *self)
{
    emit_list(as, (unsigned)self->argument, '"');
}

/* RASM05's `FCC 5,TEXT`, which pads with blanks. */
static void emit_counted_string(m6x09_asm *as)
{
    uint32_t count = x09_bounded(as, 0, UINT8_MAX, "length");
    take(as, ',');
    x09_spend(as, count);
    while (count--)
        x09_emit(as, *as->at == '\n' ? ' ' : (uint8_t)*as->at++, 1);
    as->at = "\n";
}

/* Elsewhere than in RASM05, `FCC 13,LF` is a list. So there the text must be as long as the count
 * says, and must not start like a value. */
static bool is_counted_string(m6x09_asm *as)
{
    span count = digits_at(as->at);
    const char *text = as->at + count.length + 1;
    if (!count.length || text[-1] != ',')
        return false;
    if (as->dialect == M6X09_DIALECT_RASM05)
        return true;
    uint64_t length = 0;
    parse_digits(count, 10, MAX_FILE_BYTES, &length);
    return is_letter(*text) && length && length <= strcspn(text, "\n") &&
           !is_blank(text[length - 1]) && ends_field(text[length]) &&
           !x09_is_symbol(as, word_at(text));
}

static void form_string(m6x09_asm *as, const directive *self)
{
    char first = *as->at;
    bool is_value = is_letter(first) || is_digit(first) || first == '\n' ||
                    (first == '$' && hex_value(as->at[1]) >= 0);
    if (is_counted_string(as))
        emit_counted_string(as);
    else
        emit_list(as, 1, is_value ? '"' : first);
    /* Old source has no blank between the delimiter and the comment. */
    if (!is_value && first != '"' && first != '\'')
        as->at = "\n";

    if (self->argument == RETURN_ENDING)
        x09_emit(as, '\r', 1);
    if (self->argument == RETURN_ENDING || self->argument == NUL_ENDING)
        x09_emit(as, 0, 1);
    if (self->argument == SIGN_ENDING && as->run.bytes.size > as->statement.first_byte)
        ((uint8_t *)as->run.bytes.data)[as->run.bytes.size - 1] |= 0x80;
}

static uint32_t take_count(m6x09_asm *as)
{
    return x09_bounded(as, 0, ADDRESS_SPACE, "count");
}

static void repeat(m6x09_asm *as, value filler, unsigned size, uint32_t count)
{
    if (x09_spend(as, 4 * (size_t)count))
        while (count--)
            x09_emit_value(as, filler, size);
}

/* A filler after the count turns reserving into filling. */
static void make_room(m6x09_asm *as, unsigned size, uint32_t count, bool zeroed)
{
    if (take_comma(as))
        repeat(as, x09_expression(as), size, count);
    else if (zeroed)
        repeat(as, known_value(0), size, count);
    else
        x09_reserve(as, count * size);
}

static void reserve(m6x09_asm *as, const directive *self)
{
    make_room(as, (unsigned)self->argument, take_count(as), false);
}

static void form_zeros(m6x09_asm *as, const directive *self)
{
    make_room(as, (unsigned)self->argument, take_count(as), true);
}

static void fill(m6x09_asm *as, const directive *self)
{
    value filler = x09_expression(as);
    x09_expect_comma(as);
    repeat(as, filler, (unsigned)self->argument, take_count(as));
}

static void align(m6x09_asm *as, const directive *self)
{
    (void)self;
    value boundary = x09_expression(as);
    uint32_t step =
        x09_check_range(as, boundary, 1, ADDRESS_SPACE, "boundary") ? (uint32_t)boundary.number : 1;
    make_room(as, 1, (step - as->pass.pc % step) % step, true);
    x09_define_label(as);
}

static void align_to_parity(m6x09_asm *as, const directive *self)
{
    if (as->pass.pc % 2 != (uint32_t)self->argument)
        x09_emit(as, 0, 1);
    x09_define_label(as);
    as->at = "\n";
}

#define STRING(name, ending) SPECIAL(TAKES_STRING, name, form_string, ending)

/* clang-format off */
const directive x09_data_directives[] = {
    DIRECTIVE("FCB", form_values, 1),  DIRECTIVE("FDB", form_values, 2),
    DIRECTIVE("DB", form_values, 1),   DIRECTIVE("DW", form_values, 2),
    DIRECTIVE("BYTE", form_values, 1), DIRECTIVE("WORD", form_values, 2),
    DIRECTIVE("DC.B", form_values, 1), DIRECTIVE("DC.W", form_values, 2),
    DIRECTIVE("FQB", form_values, 4),  DIRECTIVE("QUAD", form_values, 4),
    DIRECTIVE("DC.L", form_values, 4), DIRECTIVE("4BYTE", form_values, 4),

    STRING("FCC", NO_ENDING),   STRING("ASCII", NO_ENDING),   STRING("STR", NO_ENDING),
    STRING("FCN", NUL_ENDING),  STRING("ASCIZ", NUL_ENDING),  STRING("STRZ", NUL_ENDING),
    STRING("FCS", SIGN_ENDING), STRING("ASCIS", SIGN_ENDING), STRING("STRS", SIGN_ENDING),
    STRING("FCZ", NUL_ENDING),  STRING("FCR", RETURN_ENDING),

    DIRECTIVE("RMB", reserve, 1),    DIRECTIVE("RMD", reserve, 2),    DIRECTIVE("RMQ", reserve, 4),
    DIRECTIVE("DS", reserve, 1),     DIRECTIVE("RMW", reserve, 2),    DIRECTIVE("BLKB", reserve, 1),
    DIRECTIVE("DS.B", reserve, 1),   DIRECTIVE("DS.W", reserve, 2),   DIRECTIVE("RS", reserve, 1),
    DIRECTIVE("FZB", form_zeros, 1), DIRECTIVE("FZD", form_zeros, 2), DIRECTIVE("FZQ", form_zeros, 4),
    DIRECTIVE("RZB", form_zeros, 1), DIRECTIVE("RZD", form_zeros, 2), DIRECTIVE("RZQ", form_zeros, 4),
    DIRECTIVE("ZMB", form_zeros, 1), DIRECTIVE("ZMD", form_zeros, 2), DIRECTIVE("ZMQ", form_zeros, 4),
    DIRECTIVE("BSZ", form_zeros, 1), DIRECTIVE("FILL", fill, 1),

    SPECIAL(OWNS_LABEL, "ALIGN", align, 0),
    SPECIAL(OWNS_LABEL, "EVEN", align_to_parity, 0),
    SPECIAL(OWNS_LABEL, "ODD", align_to_parity, 1),
    {0}
};
/* clang-format on */
