/* The directives that make or reserve data. */
#include "asm/assembler.h"

/* What a directive does to its text. */
typedef enum text_form {
    NO_ENDING,
    NUL_ENDING,
    RETURN_ENDING,
    SIGN_ENDING,
    SIGN_AFTER_EACH_ITEM,
    SCREEN_CODES, /* of the MC6847 */
    INVERSE_SCREEN_CODES
} text_form;

static void emit_string(m6x09_asm *as)
{
    uint32_t code = 0;
    size_t size = decode_utf8(as->at, 4, &code);
    if (size > 1)
        x09_error(as, "'%.*s' (U+%04lX) cannot delimit a string: use \" instead", (int)size, as->at,
                  (unsigned long)code);
    char delimiter = *as->at++;
    while (*as->at != delimiter && *as->at != '\n')
        x09_emit(as, x09_take_character(as), 1);
    if (!take(as, delimiter))
        x09_error(as, "the string has no closing %c", delimiter);
}

/* Whether the next character comes again in the line. */
static bool is_closed(m6x09_asm *as)
{
    size_t length = strcspn(as->at + 1, (char[]){*as->at, '\n', '\0'});
    return x09_spend(as, length) && as->at[length + 1] != '\n';
}

/* `$0D` is a value, but `$A text$` is a string. */
static bool is_delimiter(m6x09_asm *as)
{
    const char *at = as->at;
    if (*at != '$' || hex_value(at[1]) < 0)
        return !is_alphanumeric(*at) && *at != '\n';
    const char *end = at + 1;
    while (!is_among(*end, "$;\n") && !is_wide_gap(end))
        end++;
    return x09_spend(as, (size_t)(end - at)) && *end == '$' && ends_field(end[1]);
}

/* Whether an item of a list of bytes is a string. `delimiter` is FCC's own, or else 0. */
static bool is_string(m6x09_asm *as, char delimiter)
{
    char c = *as->at;
    if (c == '"' && as->at[1] != '\n' && as->at[2] == '"' && x09_is_operator(as, as->at + 3))
        return false;
    if (c == '"' || c == '/' || c == delimiter)
        return true;
    if (delimiter && as->habits->strings == STRINGS_IN_EVERY_ITEM && c != ',' && is_delimiter(as) &&
        is_closed(as))
        return true;
    return x09_single_quoted_length(as, delimiter);
}

static void emit_number(m6x09_asm *as, value number, unsigned size)
{
    if (size == 2 && as->pass.low_byte_first)
        x09_emit(as, ((uint32_t)number.number & 0xFF) << 8 | ((uint32_t)number.number >> 8 & 0xFF),
                 2);
    else
        x09_emit_value(as, number, size);
}

static uint8_t screen_code(uint8_t c)
{
    if (c >= 0x20 && c < 0x40)
        return c | 0x40;
    return c >= 0x60 && c < 0x80 ? c & 0x1F : c;
}

/* Changes the bytes of the item that has just been made. */
static void finish_item(m6x09_asm *as, size_t first, text_form wanted)
{
    uint8_t *bytes = as->run.bytes.data;
    if (wanted == SIGN_AFTER_EACH_ITEM && first < as->run.bytes.size)
        bytes[as->run.bytes.size - 1] |= 0x80;
    for (size_t i = first; wanted >= SCREEN_CODES && i < as->run.bytes.size; i++)
        bytes[i] = screen_code(bytes[i]) ^ (wanted == INVERSE_SCREEN_CODES ? 0x40 : 0);
}

/* AS's `[4]` before an item. */
static uint32_t take_repeats(m6x09_asm *as)
{
    if (!take(as, '['))
        return 1;
    uint32_t count = x09_bounded(as, 0, ADDRESS_SPACE, "count");
    if (!take(as, ']'))
        x09_expected(as, "']'");
    as->at = skip_blanks(as->at);
    return count;
}

static void repeat(m6x09_asm *as, value filler, unsigned size, uint32_t count)
{
    if (count == 1 || x09_spend(as, 4 * (size_t)count))
        while (count--)
            emit_number(as, filler, size);
}

/* Strings and values. An empty item is 0. */
static void emit_list(m6x09_asm *as, unsigned size, char delimiter, text_form wanted)
{
    bool is_first = true;
    do {
        size_t first = as->run.bytes.size;
        bool is_empty = *as->at == ',' || (!is_first && ends_statement(*as->at));
        if (is_empty && *as->at != delimiter) {
            x09_emit(as, 0, size);
        } else if (size == 1 && is_string(as, delimiter)) {
            emit_string(as);
        } else {
            uint32_t count = take_repeats(as);
            repeat(as, x09_expression(as), size, count);
        }
        finish_item(as, first, wanted);
        is_first = false;
    } while (take_comma(as));
}

static void form_values(m6x09_asm *as, const directive *self)
{
    emit_list(as, (unsigned)self->argument, 0, NO_ENDING);
}

static void form_words_low_byte_first(m6x09_asm *as, const directive *self)
{
    bool before = as->pass.low_byte_first;
    as->pass.low_byte_first = true;
    form_values(as, self);
    as->pass.low_byte_first = before;
}

static void set_byte_order(m6x09_asm *as, const directive *self)
{
    as->pass.low_byte_first = self->argument;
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
    if (as->habits->strings == STRINGS_MAY_BE_COUNTED)
        return true;
    uint64_t length = 0;
    parse_digits(count, 10, MAX_FILE_BYTES, &length);
    return is_letter(*text) && length && length <= strcspn(text, "\n") &&
           !is_blank(text[length - 1]) && ends_field(text[length]) &&
           !x09_is_symbol(as, word_at(text));
}

/* What encloses the first item of FCC, or a double quote if that is a value. */
static char choose_delimiter(m6x09_asm *as)
{
    string_style style = as->habits->strings;
    if (*as->at == '\n' || style == STRINGS_ARE_QUOTED)
        return '"';
    /* ASxxxx writes ^/text/. */
    if (*as->at == '^' && as->at[1] != '\n' && !is_closed(as))
        as->at++;
    return is_delimiter(as) || (style == STRINGS_START_WITH_ANYTHING && is_closed(as)) ? *as->at
                                                                                       : '"';
}

static void form_string(m6x09_asm *as, const directive *self)
{
    char delimiter = choose_delimiter(as);
    /* Old source has no blank between a mark and the comment. */
    bool ends_at_mark = delimiter != '"' && is_delimiter(as) &&
                        (delimiter != '\'' || as->habits->strings == STRINGS_IN_EVERY_ITEM);
    if (delimiter == '"' && is_counted_string(as))
        emit_counted_string(as);
    else
        emit_list(as, 1, delimiter, (text_form)self->argument);
    if (ends_at_mark)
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

/* A filler after the count turns reserving into filling. */
static void make_room(m6x09_asm *as, unsigned size, uint32_t count, bool zeroed)
{
    if (*as->at == ',' && as->pass.module.is_on_data)
        x09_error(as, "the variables of a module cannot be filled");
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

/* TASM's has the count first, and fills with $FF unless a value follows. */
static void fill_count_first(m6x09_asm *as, const directive *self)
{
    uint32_t count = take_count(as);
    repeat(as, take_comma(as) ? x09_expression(as) : known_value(self->argument), 1, count);
}

/* `argument` is set if it pads with zeros. */
static void align(m6x09_asm *as, const directive *self)
{
    value boundary = x09_expression(as);
    uint32_t step =
        x09_check_range(as, boundary, 1, ADDRESS_SPACE, "boundary") ? (uint32_t)boundary.number : 1;
    make_room(as, 1, (step - as->pass.pc % step) % step, self->argument);
    x09_define_label(as);
}

/* The sum of the bytes from an address up to here. */
static void form_checksum(m6x09_asm *as, const directive *self)
{
    (void)self;
    uint32_t start = x09_bounded(as, 0, UINT16_MAX, "address");
    const piece *pieces = as->run.pieces.data;
    const uint8_t *bytes = as->run.bytes.data;
    size_t count = as->run.pieces.size / sizeof *pieces;
    unsigned sum = 0;
    x09_spend(as, count + as->run.bytes.size);
    for (size_t i = 0; i < count; i++)
        for (uint32_t at = pieces[i].address;
             !pieces[i].reserved && at < pieces[i].address + pieces[i].size; at++, bytes++)
            sum += at >= start && at < as->pass.pc ? *bytes : 0;
    x09_emit(as, sum, 1);
}

static void align_to_parity(m6x09_asm *as, const directive *self)
{
    if (as->pass.pc % 2 != (uint32_t)self->argument)
        x09_emit(as, 0, 1);
    x09_define_label(as);
    as->at = "\n";
}

#define STRING(name, ending) SPECIAL(TAKES_STRING, name, form_string, ending)
#define ROOM(name, size) SPECIAL(MOVES_DATA, name, reserve, size)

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

    ROOM("RMB", 1), ROOM("DS", 1),  ROOM("DS.B", 1), ROOM("RS", 1), ROOM("BLKB", 1),
    ROOM("RMD", 2), ROOM("RMW", 2), ROOM("DS.W", 2), ROOM("RMQ", 4),
    DIRECTIVE("FZB", form_zeros, 1), DIRECTIVE("FZD", form_zeros, 2), DIRECTIVE("FZQ", form_zeros, 4),
    DIRECTIVE("RZB", form_zeros, 1), DIRECTIVE("RZD", form_zeros, 2), DIRECTIVE("RZQ", form_zeros, 4),
    DIRECTIVE("ZMB", form_zeros, 1), DIRECTIVE("ZMD", form_zeros, 2), DIRECTIVE("ZMQ", form_zeros, 4),
    DIRECTIVE("BSZ", form_zeros, 1), DIRECTIVE("FILL", fill, 1),

    SPECIAL(OWNS_LABEL, "ALIGN", align, true),
    SPECIAL(OWNS_LABEL, "EVEN", align_to_parity, 0),
    SPECIAL(OWNS_LABEL, "ODD", align_to_parity, 1),

    SPECIAL(RARE, "BYT", form_values, 1),   SPECIAL(RARE, "ADR", form_values, 2),
    SPECIAL(RARE, "3BYTE", form_values, 3), SPECIAL(RARE, "TRIPLE", form_values, 3),
    SPECIAL(RARE, "FCW", form_values, 2),   SPECIAL(RARE, "FDBS", form_words_low_byte_first, 2),
    SPECIAL(RARE, "MSFIRST", set_byte_order, false), SPECIAL(RARE, "LSFIRST", set_byte_order, true),
    SPECIAL(RARE | TAKES_STRING, "TEXT", form_string, NO_ENDING),
    SPECIAL(RARE | TAKES_STRING, "FCV", form_string, SCREEN_CODES),
    SPECIAL(RARE | TAKES_STRING, "FCI", form_string, INVERSE_SCREEN_CODES),
    SPECIAL(RARE | MOVES_DATA, "BLOCK", reserve, 1), SPECIAL(RARE | MOVES_DATA, "DFS", reserve, 1),
    SPECIAL(RARE | MOVES_DATA, "BLKW", reserve, 2),  SPECIAL(RARE | MOVES_DATA, "DS.L", reserve, 4),
    SPECIAL(RARE | OWNS_LABEL, "BNDRY", align, false),

    ONLY(IN(ASM6809), TAKES_STRING, "FCS", form_string, SIGN_AFTER_EACH_ITEM),
    ONLY(IN(ASM6809) | IN(AS), OWNS_LABEL, "ALIGN", align, false),
    ONLY(IN(AS), PLAIN, "DC", form_values, 2),
    ONLY(IN(TASM), PLAIN, "FILL", fill_count_first, 0xFF),
    ONLY(IN(TASM), PLAIN, "CHK", form_checksum, 0),
    {0}
};
/* clang-format on */
