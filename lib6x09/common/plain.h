/* Removes what text gains from a PDF, a web page, a terminal or `cat`. The text is UTF-8 or else
 * Latin-1, and ends in a NUL or a line end. */
#ifndef M6X09_COMMON_PLAIN_H
#define M6X09_COMMON_PLAIN_H

#include "common/harmless.h"
#include "common/span.h"

/* The no-break space, and the spaces of other widths. */
static inline bool is_odd_space(uint32_t code)
{
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000;
}

/* The byte-order mark, the soft hyphen, and the spaces, joiners and marks of no width. */
static inline bool has_no_width(uint32_t code)
{
    return code == 0xFEFF || code == 0xAD || (code >= 0x200B && code <= 0x200F) || code == 0x2060;
}

/* What to put for the character at `at`, which takes `size` bytes: a blank, nothing, or itself. */
static inline span plain_character(const char *at, size_t *size)
{
    uint32_t code = 0;
    *size = decode_utf8(at, 4, &code);
    if (!*size) {
        code = (uint8_t)*at;
        *size = 1;
    }
    return is_odd_space(code) ? span_of(" ") : (span){at, has_no_width(code) ? 0 : *size};
}

/* The length of a terminal's code for a colour or for erasing the line, or 0. */
static inline size_t colour_code_length(const char *at)
{
    if (at[0] != '\x1B' || at[1] != '[')
        return 0;
    size_t last = 2 + strspn(at + 2, "0123456789;:");
    return at[last] == 'm' || at[last] == 'K' ? last + 1 : 0;
}

/* Does that to a whole string, in place, and drops its colour codes. Gives the new length. */
static inline size_t make_plain(char *text)
{
    size_t kept = 0;
    size_t size = 0;
    for (const char *at = text; *at; at += size) {
        size = colour_code_length(at);
        span character = size ? span_of("") : plain_character(at, &size);
        memmove(text + kept, character.start, character.length);
        kept += character.length;
    }
    text[kept] = '\0';
    return kept;
}

#endif
