/* The terms of an expression: characters, names and addresses. */
#include "asm/assembler.h"

static unsigned take_escape_digits(m6x09_asm *as, unsigned base, int most)
{
    unsigned number = 0;
    for (int digit; most-- && (digit = digit_in_base(*as->at, base)) >= 0; as->at++)
        number = number * base + (unsigned)digit;
    return number;
}

/* One of a string, which may be an escape. */
unsigned x09_take_character(m6x09_asm *as)
{
    static const char letters[] = "abefnrtv";
    char c = *as->at++;
    if (c != '\\' || !has_flag(as, C_ESCAPES) || *as->at == '\n')
        return (uint8_t)c;
    size_t digits = leading_digits((span){as->at, 3}, 8).length;
    if (digits >= (as->habits->octal_escapes_have_three_digits ? 3U : 1U))
        return take_escape_digits(as, 8, 3);
    if (take(as, 'x'))
        return take_escape_digits(as, 16, 2);
    c = *as->at++;
    return (uint8_t)(is_among(c, letters) ? "\a\b\033\f\n\r\t\v"[strchr(letters, c) - letters] : c);
}

/* The length of 'Ready' with its quotes, or 0 if this is a character such as 'A or 'A'. Where both
 * could be meant, as in 'A bird', it is a character unless a string is expected. */
size_t x09_single_quoted_length(m6x09_asm *as, bool expects_string)
{
    const char *at = as->at;
    if (*at != '\'' || at[1] == '\n' || at[2] == '\n' || at[2] == '\'')
        return 0;
    size_t length = strcspn(at + 1, "'\n") + 2;
    const char *close = at + length - 1;
    if (!x09_spend(as, length) || *close != '\'' || length < 4)
        return 0;
    bool may_be_character =
        ends_field(at[2]) || is_among(at[2], ",)]") || x09_is_operator(as, at + 2);
    if (!may_be_character)
        return length;
    /* In `'A,'B` or `'Z-'A`, the second quote opens another character. */
    bool ends_item = close[1] == ',' || ends_field(close[1]);
    if (as->habits->has_single_quoted_strings && ends_item)
        return length;
    if (!ends_item || (!is_blank(at[2]) &&
                       (close[-1] == ',' || close[-1] == '(' || x09_is_operator(as, close - 1))))
        return 0;
    if (!expects_string && as->habits->warns_of_other_dialects && !memchr(at, ';', length))
        x09_warn(as, "%.*s is taken as one character; a string needs double quotes",
                 SHOWN(((span){at, length})));
    return expects_string ? length : 0;
}

/* Up to four characters are a number. A longer string can only be compared, which its hash does. */
static value string_value(m6x09_asm *as)
{
    uint32_t number = 0;
    uint32_t hash = 2166136261U;
    size_t length = 0;
    for (as->at++; *as->at != '"' && *as->at != '\n'; length++) {
        unsigned c = x09_take_character(as) & 0xFF;
        number = number << 8 | c;
        hash = (hash ^ c) * 16777619U;
    }
    if (!take(as, '"'))
        x09_error(as, "the string has no closing \"");
    else if (length > 4 && !as->statement.in_condition)
        x09_error(as, "a string of more than four characters is not a number");
    return known_value(length > 4 ? hash : number);
}

/* 'A, 'A', 'AB', "A", "AB or "AB". An editor may have stripped a blank from the end of the line. */
static value characters(m6x09_asm *as)
{
    size_t length = as->statement.has_opcode && is_blank(as->at[1 + (as->at[1] != '\n')])
                        ? 0
                        : x09_single_quoted_length(as, false);
    char quote = *as->at++;
    bool is_escape = *as->at == '\\' && as->habits->characters_have_escapes &&
                     !ends_field(as->at[1]) && (as->at[1] != quote || as->at[2] == quote);
    uint32_t number = *as->at == '\n' ? ' '
                      : is_escape     ? x09_take_character(as)
                                      : (uint8_t)*as->at++;
    for (size_t more = quote == '"' ? 1
                       : length > 3 ? 3
                                    : 0;
         more-- && *as->at != quote && *as->at != '\n';)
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
    if (as->statement.has_bit_suffixes && name.length > 2 && name.start[name.length - 2] == '.')
        name.length -= 2;
    if (!name.length)
        x09_expected(as, "a name");
    as->at += name.length;
    return name;
}

/* In an OS-9 module, it is the address of the next variable. */
static value dot(m6x09_asm *as)
{
    if (as->pass.module.has_data_counter && !as->pass.templates) {
        as->statement.uses_passing_name = true;
        return known_value(as->pass.module.is_on_data ? as->pass.pc : as->pass.module.other_pc);
    }
    bool is_statement = as->statement.has_opcode || as->habits->dot_is_statement;
    return address_value(as, is_statement ? as->statement.start : as->pass.pc);
}

static value named_term(m6x09_asm *as)
{
    span name = x09_take_name(as);
    if (name.length == 1 && *name.start == '.')
        return dot(as);
    if (*as->at != '{' || !spells(name, "SIZEOF"))
        return x09_look_up(as, name, SPACE_GLOBAL);
    as->at++;
    name = x09_take_name(as);
    if (!take(as, '}'))
        x09_expected(as, "'}'");
    return x09_look_up(as, name, SPACE_SIZE);
}

/* Any but a number. */
value x09_term(m6x09_asm *as)
{
    char c = *as->at;
    if (is_digit(c) || starts_with(as->at, "$$")) {
        span name = word_at(as->at);
        as->at += name.length;
        return x09_look_up(as, name, SPACE_GLOBAL);
    }
    if (starts_name(c))
        return named_term(as);
    if (c == '"' && as->habits->has_string_values)
        return string_value(as);
    if (c == '\'' || c == '"')
        return characters(as);
    if (take(as, '*') || take(as, '$'))
        return address_value(as, as->statement.start);
    if (!as->habits->forgives_operands || !(ends_field(c) || c == ',')) {
        x09_expected(as, "a value");
        return (value){0};
    }
    x09_warn(as, "a value is missing, and is taken as 0");
    return known_value(0);
}
