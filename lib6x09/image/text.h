/* The earlier names of what is now in common/, for the folders that still use them. */
#ifndef M6X09_IMAGE_TEXT_H
#define M6X09_IMAGE_TEXT_H

#include "common/text.h"

/* Kinds of character, whatever the locale. */

static inline bool x09_is_blank(int c)
{
    return c == ' ' || c == '\t' || c == '\f';
}

static inline int x09_upper(int c)
{
    return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

static inline bool x09_same_letters(const char *a, const char *b)
{
    for (; *a && x09_upper(*a) == x09_upper(*b); a++)
        b++;
    return *a == *b;
}

/* -1 if it is no hex digit. */
static inline int x09_hex_value(int c)
{
    c = x09_upper(c);
    if (c >= '0' && c <= '9')
        return c - '0';
    return c >= 'A' && c <= 'F' ? c - 'A' + 10 : -1;
}

#endif
