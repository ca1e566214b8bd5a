/* Kinds of character, by ASCII, whatever the host's locale. */
#ifndef M6X09_COMMON_ASCII_H
#define M6X09_COMMON_ASCII_H

#include <stdbool.h>
#include <string.h>

static inline bool is_blank(int c)
{
    return c == ' ' || c == '\t' || c == '\f';
}

static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_letter(int c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static inline bool is_printable(int c)
{
    return c >= ' ' && c <= '~';
}

/* NUL is in no set. */
static inline bool is_among(char c, const char *set)
{
    return c && strchr(set, c);
}

static inline int to_upper(int c)
{
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

static inline int to_lower(int c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Whether two strings differ at most in letter case. */
static inline bool same_letters(const char *a, const char *b)
{
    for (; *a && to_upper(*a) == to_upper(*b); a++)
        b++;
    return *a == *b;
}

static inline const char *skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

#endif
