/* Text as people save it, made uniform for every parser in lib6x09. Others use
 * m6x09_text_decode(). */
#ifndef M6X09_COMMON_TEXT_H
#define M6X09_COMMON_TEXT_H

#include <6x09/base.h>

/* Reads the characters of a file one at a time, without allocating. */
typedef struct x09_text_reader {
    const uint8_t *at;
    const uint8_t *end;
    enum {
        X09_TEXT_BYTES,
        X09_TEXT_UTF16_LE,
        X09_TEXT_UTF16_BE
    } encoding;
} x09_text_reader;

/* Drops a byte-order mark, and NUL and Ctrl-Z padding at either end. UTF-16 needs no mark. */
x09_text_reader x09_text_open(const void *data, size_t size);

/* The next byte, or code point of UTF-16, or -1 at the end. Every kind of line end is one '\n', and
 * NULs around it are dropped. */
int32_t x09_text_next(x09_text_reader *reader);

/* The whole text, with a NUL after it, for the caller to free. It is empty or ends in '\n'. UTF-16
 * becomes UTF-8, and other bytes stay as they are, so Latin-1 passes through. A NUL within a line
 * is M6X09_ERROR_FORMAT. `name` is for the error. The caller limits `size`. */
m6x09_status x09_text_decode(const char *name, const void *data, size_t size, char **text,
                             size_t *length, m6x09_error *error);

#endif
