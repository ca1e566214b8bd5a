/* The terms of an expression: numbers, characters and names. */
#include "asm/assembler.h"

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
    while (is_digit(*as->at) || is_letter(*as->at))
        as->at++;
    return span_between(start, as->at);
}

static value prefixed_number(m6x09_asm *as, size_t prefix_length, unsigned base)
{
    const char *start = as->at;
    as->at += prefix_length;
    return convert(as, take_letters_and_digits(as), base, start);
}

static unsigned base_of_suffix(int suffix)
{
    switch (suffix) {
    case 'H':
        return 16;
    case 'T':
        return 10;
    case 'O':
    case 'Q':
        return 8;
    case 'B':
        return 2;
    default:
        return 0;
    }
}

/* Also 1F and 1B, the next and the last label `1`. */
static value bare_number(m6x09_asm *as)
{
    if (starts_with(as->at, "0X"))
        return prefixed_number(as, 2, 16);
    span word = take_letters_and_digits(as);
    span stem = {word.start, word.length - 1};
    int suffix = to_upper(word.start[stem.length]);
    if (starts_with(word.start, "0B") && word.length > 2 && suffix != 'H')
        return convert(as, (span){word.start + 2, word.length - 2}, 2, word.start);
    if ((suffix == 'F' || suffix == 'B') && digits_at(word.start).length == stem.length &&
        (suffix == 'F' || x09_has_repeated(as, stem)))
        return x09_look_up_repeated(as, stem, suffix == 'F');
    unsigned base = base_of_suffix(suffix);
    return convert(as, base ? stem : word, base ? base : 10, word.start);
}

/* 'A, 'A', "A", "AB or "AB". An editor may have stripped a blank from the end of the line. */
static value characters(m6x09_asm *as)
{
    char quote = *as->at++;
    int32_t number = *as->at == '\n' ? ' ' : (uint8_t)*as->at++;
    if (quote == '"' && *as->at != quote && *as->at != '\n')
        number = number << 8 | (uint8_t)*as->at++;
    take(as, quote);
    return known_value(number);
}

span x09_take_name(m6x09_asm *as)
{
    span name = starts_name(*as->at) ? word_at(as->at) : (span){as->at, 0};
    if (has_flag(as, DOTTED_OPERATORS)) {
        for (size_t i = 1; i < name.length; i++)
            if (x09_dotted_operator_length(name.start + i))
                name.length = i;
    }
    if (!name.length)
        x09_expected(as, "a name");
    as->at += name.length;
    return name;
}

static value named_term(m6x09_asm *as)
{
    span name = x09_take_name(as);
    if (name.length == 1 && *name.start == '.')
        return known_value(as->statement.has_opcode ? as->statement.start : as->pass.pc);
    if (*as->at != '{' || !spells(name, "SIZEOF"))
        return x09_look_up(as, name, SPACE_GLOBAL);
    as->at++;
    name = x09_take_name(as);
    if (!take(as, '}'))
        x09_expected(as, "'}'");
    return x09_look_up(as, name, SPACE_SIZE);
}

/* @17, unless a local label has that name. */
static bool is_octal(m6x09_asm *as)
{
    span word = word_at(as->at);
    return word.length > 1 && word.length == digits_at(as->at + 1).length + 1 &&
           as->dialect != M6X09_DIALECT_CCASM && !x09_resolve(as, word, SPACE_GLOBAL);
}

value x09_term(m6x09_asm *as)
{
    char c = *as->at;
    if (c == '$' && is_6805(as) && !continues_name(as->at[1])) {
        as->at++;
        return known_value(as->statement.start);
    }
    if (c == '$')
        return prefixed_number(as, 1, 16);
    if (is_digit(c) && as->at[digits_at(as->at).length] == '$') {
        span name = word_at(as->at);
        as->at += name.length;
        return x09_look_up(as, name, SPACE_GLOBAL);
    }
    if (is_digit(c))
        return bare_number(as);
    if (c == '%' || c == '&')
        return prefixed_number(as, 1, c == '%' ? 2 : 10);
    if (c == '@' && is_octal(as))
        return prefixed_number(as, 1, 8);
    if (starts_name(c))
        return named_term(as);
    if (c == '\'' || c == '"')
        return characters(as);
    if (take(as, '*'))
        return known_value(as->statement.start);
    x09_expected(as, "a value");
    return (value){0};
}
