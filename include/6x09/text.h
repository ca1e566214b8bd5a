/** @file
 * Text as people save it, read as the assembler and the file readers read it.
 */
#ifndef M6X09_TEXT_H
#define M6X09_TEXT_H

#include <6x09/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Writes the text with one line feed after each line. A host that shows source then numbers its
 * lines as the symbols do.
 *
 * UTF-16 becomes UTF-8, a byte-order mark and padding are dropped, and other bytes stay as they
 * are. A NUL within a line is M6X09_ERROR_FORMAT, and nothing is written. `name` is for the error.
 * It allocates up to 1.5 times `size`, which the caller limits. */
M6X09_API m6x09_status m6x09_text_decode(const char *name, const void *data, size_t size,
                                         m6x09_sink_fn *sink, void *user, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
