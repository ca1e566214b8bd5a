/* A piece of text that somebody else owns. It need not end in a NUL. */
#ifndef M6X09_COMMON_SPAN_H
#define M6X09_COMMON_SPAN_H

#include "common/ascii.h"

typedef struct span {
    const char *start;
    size_t length;
} span;

enum {
    MAX_SHOWN_LENGTH = 80
};

/* For "%.*s" in a message. */
#define SHOWN(text) (int)span_first(text, MAX_SHOWN_LENGTH).length, (text).start

static inline span span_of(const char *text)
{
    return (span){text, strlen(text)};
}

static inline span span_between(const char *start, const char *end)
{
    return (span){start, (size_t)(end - start)};
}

/* The first `count` characters, or all if there are fewer. */
static inline span span_first(span text, size_t count)
{
    return (span){text.start, count < text.length ? count : text.length};
}

/* What follows those. */
static inline span span_after(span text, size_t count)
{
    count = span_first(text, count).length;
    return count ? (span){text.start + count, text.length - count} : text;
}

/* Without the blanks at either end. */
static inline span span_trim(span text)
{
    while (text.length && is_blank(text.start[0]))
        text = span_after(text, 1);
    while (text.length && is_blank(text.start[text.length - 1]))
        text.length--;
    return text;
}

/* Comparing */

static inline bool same_text(span a, span b)
{
    return a.length == b.length && (!a.length || memcmp(a.start, b.start, a.length) == 0);
}

static inline bool same_text_any_case(span a, span b)
{
    if (a.length != b.length)
        return false;
    for (size_t i = 0; i < a.length; i++)
        if (to_upper(a.start[i]) != to_upper(b.start[i]))
            return false;
    return true;
}

/* In either letter case. */
static inline bool spells(span text, const char *word)
{
    return same_text_any_case(text, span_of(word));
}

/* Each of these takes something off the front of `rest`. */

/* The prefix, in either letter case, if it is there. */
static inline bool span_take_prefix(span *rest, const char *prefix)
{
    size_t length = strlen(prefix);
    if (!spells(span_first(*rest, length), prefix))
        return false;
    *rest = span_after(*rest, length);
    return true;
}

/* What comes before the separator, or all if there is none. The separator is dropped. */
static inline span span_take_until(span *rest, char separator)
{
    const char *found = rest->length ? memchr(rest->start, separator, rest->length) : NULL;
    span first = found ? span_between(rest->start, found) : *rest;
    *rest = span_after(*rest, first.length + 1);
    return first;
}

/* The next word between blanks, which is empty at the end. */
static inline span span_take_word(span *rest)
{
    while (rest->length && is_blank(rest->start[0]))
        *rest = span_after(*rest, 1);
    span word = {rest->start, 0};
    while (word.length < rest->length && !is_blank(word.start[word.length]))
        word.length++;
    *rest = span_after(*rest, word.length);
    return word;
}

/* Copies the text and a NUL. False, with nothing copied, if they do not fit. */
static inline bool span_copy(char *to, size_t capacity, span text)
{
    if (text.length >= capacity)
        return false;
    if (text.length)
        memcpy(to, text.start, text.length);
    to[text.length] = '\0';
    return true;
}

#endif
