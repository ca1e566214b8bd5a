/* The arguments of a macro call, and putting them in place of its parameters. */
#include "asm/assembler.h"

static bool is_escape(const char *at)
{
    return *at == '\\' && (at[1] == ',' || at[1] == ' ');
}

/* Where operands may hold blanks, those beside an operator do not end an argument. */
static bool is_inner_blank(const m6x09_asm *as, const char *at, const char *start)
{
    return has_flag(as, FREE_SPACING) && is_blank(*at) && at > start &&
           !ends_statement(*skip_blanks(at)) && *skip_blanks(at) != ',' &&
           (x09_is_operator(as, skip_blanks(at)) || x09_is_operator(as, at - 1));
}

/* The end of a string or a character, or else the next character. */
static const char *skip_literal(const m6x09_asm *as, const char *at)
{
    bool opens_string =
        *at == '"' || (*at == '\'' && (as->habits->has_single_quoted_strings ||
                                       as->habits->arguments == ARGUMENTS_LOSE_QUOTES));
    const char *close = opens_string ? strpbrk(at + 1, *at == '"' ? "\"\n" : "'\n") : NULL;
    if (close && *close == *at)
        return close + 1;
    if (*at == '\'' && at[1] != '\n')
        return at + (at[2] == '\'' ? 3 : 2);
    return at + 1;
}

/* Commas and blanks after a backslash belong to the argument. In most dialects, so do those within
 * quotes, parentheses or brackets. */
static const char *argument_end(const m6x09_asm *as, const char *start)
{
    bool keeps_groups = as->habits->arguments != ARGUMENTS_END_AT_ANY_COMMA;
    unsigned depth = 0;
    for (const char *at = start;;) {
        bool is_end = *at == ',' || (keeps_groups ? ends_field(*at) : is_blank(*at));
        if (is_inner_blank(as, at, start))
            at = skip_blanks(at);
        else if (*at == '\n' || (is_end && !depth))
            return at;
        if (keeps_groups && (*at == '(' || *at == '['))
            depth++;
        else if ((*at == ')' || *at == ']') && depth)
            depth--;
        at = is_escape(at) ? at + 2 : keeps_groups ? skip_literal(as, at) : at + 1;
    }
}

static bool is_enclosed(span text, char open, char close)
{
    return text.length >= 2 && *text.start == open && text.start[text.length - 1] == close;
}

static span without_ends(span text)
{
    return (span){text.start + 1, text.length - 2};
}

/* RASM05 drops the parentheses that protect an argument, and TSC the quotes. */
static bool is_protected(const m6x09_asm *as, const symbol *macro, span argument)
{
    if (as->habits->arguments == ARGUMENTS_LOSE_QUOTES)
        return is_enclosed(argument, '"', '"') || is_enclosed(argument, '\'', '\'');
    return macro->kind == KIND_MACRO_FROM_ZERO && is_enclosed(argument, '(', ')');
}

/* Where no comment can start there, a blank separates arguments too. */
static bool take_separator(m6x09_asm *as)
{
    if (as->habits->arguments == ARGUMENTS_END_AT_ANY_COMMA)
        return take(as, ',');
    if (take_comma(as))
        return true;
    if (!as->habits->comments_need_semicolons || ends_statement(*skip_blanks(as->at)))
        return false;
    as->at = skip_blanks(as->at);
    return true;
}

void x09_take_arguments(m6x09_asm *as, call *made)
{
    const char *start = as->at;
    for (bool more = !ends_statement(*start); more; more = take_separator(as)) {
        span argument = span_between(as->at, argument_end(as, as->at));
        as->at += argument.length;
        if (is_protected(as, made->macro, argument))
            argument = without_ends(argument);
        if (made->count < MAX_ARGUMENTS)
            made->arguments[made->count++] = argument;
        else
            x09_error(as, "the arguments pass the limit of %d", MAX_ARGUMENTS);
    }
    made->all = span_between(start, as->at);
}

/* The place of a word among the names in the first line of a macro's text, from 0; or -1. */
int x09_find_parameter(const m6x09_asm *as, const symbol *macro, span word)
{
    const char *at = macro->text.start;
    for (int index = 0; index < MAX_ARGUMENTS; index++) {
        at += strspn(at, ", \t");
        span name = {at, strcspn(at, ", \t=\n")};
        if (!name.length)
            break;
        if (has_flag(as, ANY_CASE) ? same_text_any_case(name, word) : same_text(name, word))
            return index;
        at += strcspn(at, at[name.length] == '=' ? ",\n" : ", \t\n");
    }
    return -1;
}

static span numbered_argument(const call *from, unsigned number)
{
    if (from->macro->kind != KIND_MACRO_FROM_ZERO && number-- == 0)
        return span_of(from->macro->name);
    return number < from->count ? from->arguments[number] : span_of("");
}

static span made_number(call *from, const char *lead, int digits, unsigned number)
{
    snprintf(from->made, sizeof from->made, "%s%0*u", lead, digits, number);
    return span_of(from->made);
}

/* Each of these returns the length of the parameter at `at`, or 0 if there is none. */

/* {1} or {12}. */
static size_t match_braces(const call *from, const char *at, span *replacement)
{
    if (*at != '{')
        return 0;
    span digits = digits_at(at + 1);
    uint64_t number = 0;
    if (digits.length > 2 || parse_digits(digits, 10, 99, &number) != M6X09_OK ||
        at[digits.length + 1] != '}')
        return 0;
    *replacement = numbered_argument(from, (unsigned)number);
    return digits.length + 2;
}

static size_t match_usual(call *from, const char *at, span *replacement)
{
    bool from_zero = from->macro->kind == KIND_MACRO_FROM_ZERO;
    if (*at != '\\' && *at != '&')
        return match_braces(from, at, replacement);
    if (at[1] == '{') {
        size_t length = match_braces(from, at + 1, replacement);
        return length ? length + 1 : 0;
    }
    if (*at == '&')
        return 0;
    if (is_digit(at[1]))
        *replacement = numbered_argument(from, (unsigned)(at[1] - '0'));
    else if (from_zero && at[1] >= 'A' && at[1] <= 'Z')
        *replacement = numbered_argument(from, (unsigned)(at[1] - 'A' + 10));
    else if (at[1] == '*')
        *replacement = from->all;
    else if (at[1] == '#')
        *replacement = made_number(from, "", 1, from->count);
    else if (at[1] == '.' || at[1] == '@')
        *replacement = made_number(from, at[1] == '.' ? "." : "_", 5, from->serial);
    else
        return 0;
    return 2;
}

/* TSC's &1, where \& is an ampersand, and P&E's %1, where %10 is a number. */
static size_t match_marked(const call *from, char mark, const char *at, span *replacement)
{
    if (*at == '\\' && at[1] == mark) {
        *replacement = (span){at + 1, 1};
        return 2;
    }
    if (*at != mark || at[1] < '1' || at[1] > '9' || (mark == '%' && is_digit(at[2])))
        return 0;
    *replacement = numbered_argument(from, (unsigned)(at[1] - '0'));
    return 2;
}

static bool continues_parameter(const m6x09_asm *as, char c)
{
    return is_alphanumeric(c) || (is_among(c, "_$") && c != as->habits->parameter_joiner);
}

/* AS also writes \name\. ASxxxx's joiner goes away with the name beside it. */
static size_t match_named(m6x09_asm *as, const call *from, const char *at, span *replacement)
{
    char joiner =
        continues_name(as->habits->parameter_joiner) ? '\\' : as->habits->parameter_joiner;
    span word = {at + (*at == joiner), 0};
    if (word.start == at && continues_parameter(as, at[-1]))
        return 0;
    while (continues_parameter(as, word.start[word.length]))
        word.length++;
    int index = word.length && x09_spend(as, strcspn(from->macro->text.start, "\n") / 4)
                    ? x09_find_parameter(as, from->macro, word)
                    : -1;
    if (index < 0 || (index && from->is_loop))
        return 0;
    *replacement = numbered_argument(from, (unsigned)index + 1);
    const char *end = word.start + word.length;
    return (size_t)(end - at) + (*end == joiner);
}

static size_t match_parameter(m6x09_asm *as, call *from, const char *at, span *replacement)
{
    if (as->habits->names_parameters)
        return match_named(as, from, at, replacement);
    if (from->macro->kind == KIND_MACRO_OF_TSC)
        return match_marked(from, '&', at, replacement);
    if (as->habits->parameter_mark)
        return match_marked(from, as->habits->parameter_mark, at, replacement);
    return match_usual(from, at, replacement);
}

/* Without the backslashes that protect its commas and blanks. */
static bool append_argument(m6x09_asm *as, byte_buffer *text, span argument)
{
    const char *start = argument.start;
    const char *end = start + argument.length;
    bool is_string =
        argument.length && *start == '"' && as->habits->arguments != ARGUMENTS_END_AT_ANY_COMMA;
    for (const char *at = start; at + 1 < end && !is_string; at++) {
        if (is_escape(at)) {
            x09_append(as, text, start, (size_t)(at - start));
            start = ++at;
        }
    }
    return x09_append(as, text, start, (size_t)(end - start));
}

/* Whether the text so far ends within a string. */
static bool is_in_string(m6x09_asm *as, const byte_buffer *text)
{
    const char *bytes = text->data;
    bool is_inside = false;
    size_t at = text->size;
    for (; at && bytes[at - 1] != '\n'; at--)
        is_inside ^= bytes[at - 1] == '"';
    x09_spend(as, text->size - at);
    return is_inside;
}

static bool has_inner_operator(const m6x09_asm *as, span text)
{
    if (!text.length || is_among(*text.start, "#<>[\"'") ||
        is_among(text.start[text.length - 1], "+-"))
        return false;
    for (size_t i = strspn(text.start, "-") + 1; i < text.length; i++)
        if (x09_is_operator(as, text.start + i))
            return true;
    return false;
}

/* asm6809 passes values. So a sum stays whole, and a string that is pasted loses its quotes.
 * `parameter` is its place in the body. */
static bool append_value(m6x09_asm *as, byte_buffer *text, span argument, span parameter)
{
    char before = parameter.start[-1];
    bool is_pasted = before == '\n' || continues_name(before) ||
                     continues_name(parameter.start[parameter.length]) || is_in_string(as, text);
    if (is_pasted && is_enclosed(argument, '"', '"'))
        argument = without_ends(argument);
    if (is_pasted || !has_inner_operator(as, argument))
        return append_argument(as, text, argument);
    return x09_append(as, text, "(", 1) && append_argument(as, text, argument) &&
           x09_append(as, text, ")", 1);
}

void x09_substitute(m6x09_asm *as, call *from, byte_buffer *text)
{
    bool is_kept = x09_append(as, text, "", 0);
    for (const char *at = strchr(from->macro->text.start, '\n') + 1; *at && is_kept;) {
        span replacement = {0};
        span parameter = {at, match_parameter(as, from, at, &replacement)};
        span plain = {at, as->habits->names_parameters ? 1 : strcspn(at + 1, "\\{&%") + 1};
        if (!parameter.length)
            is_kept = x09_spend(as, plain.length + 4) && x09_append(as, text, at, plain.length);
        else if (as->habits->arguments == ARGUMENTS_ARE_VALUES)
            is_kept = x09_spend(as, replacement.length + 4) &&
                      append_value(as, text, replacement, parameter);
        else
            is_kept =
                x09_spend(as, replacement.length + 4) && append_argument(as, text, replacement);
        at += parameter.length ? parameter.length : plain.length;
    }
}
