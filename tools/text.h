/* Showing a user's text, such as a file's name, so that no terminal takes it for a command. */
#ifndef TOOLS_TEXT_H
#define TOOLS_TEXT_H

#include "common/error.h"

/* Where a stream stands in a character of UTF-8, so that text may come in any pieces. */
typedef struct text_state {
    uint8_t previous;
    uint8_t bytes_to_come;
} text_state;

/* Writes lines of text with a question mark for each control character but tab and newline: those
 * of ASCII, and C1 in UTF-8 or in Latin-1. False if the stream fails. */
bool write_text(FILE *stream, text_state *state, const void *text, size_t size);

/* As printf(), through write_text(). The only newline that stays is one that ends `format`. */
PRINTF_LIKE(2, 0) int vprint_text(FILE *stream, const char *format, va_list values);
PRINTF_LIKE(2, 3) int print_text(FILE *stream, const char *format, ...);

#endif
