/* Showing a user's text, such as a file's name, so that no terminal takes it for a command. */
#ifndef TOOLS_TEXT_H
#define TOOLS_TEXT_H

#include "common/error.h"

/* Writes whole lines, with \xNN for each control but tab and newline, as common/harmless.h does.
 * False if the stream fails. */
bool write_text(FILE *stream, const char *text, size_t length);

/* As printf(), in the same way. The only newline that stays is one that ends `format`. Each returns
 * the length before any escapes. */
PRINTF_LIKE(2, 0) int vprint_text(FILE *stream, const char *format, va_list values);
PRINTF_LIKE(2, 3) int print_text(FILE *stream, const char *format, ...);

#endif
