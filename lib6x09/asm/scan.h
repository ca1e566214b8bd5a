/* Characters and words. Every line of source ends in '\n', which stops all of these. */
#ifndef M6X09_ASM_SCAN_H
#define M6X09_ASM_SCAN_H

#include "common/number.h"

static inline bool starts_with(const char *at, const char *upper_case)
{
    while (*upper_case && to_upper(*at) == *upper_case)
        at++, upper_case++;
    return !*upper_case;
}

static inline bool is_alphanumeric(char c)
{
    return is_letter(c) || is_digit(c);
}

static inline bool starts_name(char c)
{
    return is_letter(c) || c == '_' || c == '.' || c == '@' || c == '?';
}

static inline bool continues_name(char c)
{
    return starts_name(c) || is_digit(c) || c == '$';
}

static inline bool ends_statement(char c)
{
    return c == '\n' || c == ';';
}

static inline bool ends_field(char c)
{
    return is_blank(c) || ends_statement(c);
}

/* More than the one space that people put around an operator. */
static inline bool is_wide_gap(const char *at)
{
    return is_blank(*at) && (*at != ' ' || is_blank(at[1]));
}

static inline span word_at(const char *at)
{
    const char *end = at;
    while (continues_name(*end))
        end++;
    return span_between(at, end);
}

static inline span digits_at(const char *at)
{
    const char *end = at;
    while (is_digit(*end))
        end++;
    return span_between(at, end);
}

static inline span field_at(const char *at)
{
    const char *end = at;
    while (!ends_field(*end))
        end++;
    return span_between(at, end);
}

/* The end of the "string" or 'c' at `at`, or else the next character. */
static inline const char *skip_quoted(const char *at)
{
    if (*at == '\'' && at[1] != '\n' && at[1] && at[2] == '\'')
        return at + 3;
    if (*at != '"')
        return at + 1;
    const char *end = at + 1;
    while (*end && *end != '\n' && *end != '"')
        end += *end == '\\' && (end[1] == '"' || end[1] == '\\') ? 2 : 1;
    return end + (*end == '"');
}

/* Up to a `;` comment, and without the blanks before that. */
static inline span operand_at(const char *at)
{
    const char *end = at;
    while (!ends_statement(*end))
        end = skip_quoted(end);
    return span_trim(span_between(at, end));
}

/* Without the blanks at its end, or the quotes around it. */
static inline span rest_of_line(const char *at)
{
    const char *end = strchr(at, '\n');
    while (end > at && is_blank(end[-1]))
        end--;
    bool quoted = end - at >= 2 && *at == '"' && end[-1] == '"';
    return span_between(at + quoted, end - quoted);
}

#endif
