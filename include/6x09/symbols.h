/** @file
 * A program's names and source lines, for debuggers and the disassembler.
 *
 * A table is filled by the assembler, by the add functions, or from a file (docs/files.md). Strings
 * that it returns last until it is freed. Where a function takes a const table, NULL stands for an
 * empty one, and its result pointers may be NULL.
 */
#ifndef M6X09_SYMBOLS_H
#define M6X09_SYMBOLS_H

#include <6x09/base.h>
#include <6x09/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A table of names and source lines. */
typedef struct m6x09_symbols m6x09_symbols;

/** What a name stands for. */
typedef enum m6x09_symbol_kind {
    M6X09_SYMBOL_LABEL = 0,   /**< a place in the program */
    M6X09_SYMBOL_CONSTANT = 1 /**< from EQU or SET, so perhaps no address at all */
} m6x09_symbol_kind;

/** Makes an empty table. NULL if there is no memory. */
M6X09_API m6x09_symbols *m6x09_symbols_new(void);

/** Frees a table, and the strings that it has returned. */
M6X09_API void m6x09_symbols_free(m6x09_symbols *symbols);

/** Adds a name, or gives one with the same spelling a new value. M6X09_ERROR_ARGUMENT for a name
 * that is empty or holds a blank or a control character; M6X09_ERROR_LIMIT past 500,000 names or
 * 255 bytes in one. */
M6X09_API m6x09_status m6x09_symbols_add(m6x09_symbols *symbols, const char *name, uint32_t value,
                                         m6x09_symbol_kind kind);

/** Records that a line (from 1) made `size` bytes at an address, replacing what was known of them.
 * M6X09_ERROR_RANGE for line 0 or if they would pass FFFF. */
M6X09_API m6x09_status m6x09_symbols_add_line(m6x09_symbols *symbols, uint16_t address,
                                              uint32_t size, const char *file, unsigned line);

/** Records that bytes are data, not instructions; call it after adding their line, which records
 * the opposite. M6X09_ERROR_RANGE if they would pass FFFF. */
M6X09_API m6x09_status m6x09_symbols_mark_data(m6x09_symbols *symbols, uint16_t address,
                                               uint32_t size);

/** Adds all the names and lines of another table. */
M6X09_API m6x09_status m6x09_symbols_merge(m6x09_symbols *symbols, const m6x09_symbols *other);

/** As m6x09_symbols_merge(), for a program that lies elsewhere than it was assembled for. The
 * labels and lines in first..last move to `to` and on; M6X09_ERROR_RANGE if they do not fit.
 *
 * If `to` is a CPU address, the labels take their new addresses as values. If it is a location in a
 * region (region.h), they keep their values, and a debugger takes them to mean those bytes wherever
 * they are mapped. A label whose name another bank has is added as `NAME@OFFSET`, with the offset
 * of `to` in hex. */
M6X09_API m6x09_status m6x09_symbols_merge_at(m6x09_symbols *symbols, const m6x09_symbols *other,
                                              uint16_t first, uint16_t last, m6x09_location to);

/** The lowest and highest address that has a line or data or, if none has, a label. False if there
 * is neither. */
M6X09_API bool m6x09_symbols_extent(const m6x09_symbols *symbols, uint16_t *first, uint16_t *last);

/** Adds what a file holds: a symbol table, map or listing of `6x09 asm` or of LWTOOLS, or the
 * symbols of an ELF file. `name` is for the error, and may be NULL. The listing of an object is
 * M6X09_ERROR_STATE until the table has the linker's map. So read such a file again once all the
 * others have been read. */
M6X09_API m6x09_status m6x09_symbols_read(m6x09_symbols *symbols, const char *name,
                                          const void *data, size_t size, m6x09_error *error);

/** Writes the names as a symbol table, which is also source: `NAME EQU $1234`. */
M6X09_API m6x09_status m6x09_symbols_write(const m6x09_symbols *symbols, m6x09_sink_fn *sink,
                                           void *user, m6x09_error *error);

/** Writes all that the table holds, in a binary form that m6x09_symbols_read() takes back. */
M6X09_API m6x09_status m6x09_symbols_save(const m6x09_symbols *symbols, m6x09_sink_fn *sink,
                                          void *user, m6x09_error *error);

/** @name Names */

/** The value of a name: with that spelling if there is one, or else in any letter case. */
M6X09_API bool m6x09_symbols_find(const m6x09_symbols *symbols, const char *name, uint32_t *value);

/** A name for exactly this address, or NULL: the first label added, or else the first constant. */
M6X09_API const char *m6x09_symbols_name(const m6x09_symbols *symbols, uint16_t address,
                                         m6x09_symbol_kind *kind);

/** The closest label at or below an address, and how far above it the address is. NULL if none. */
M6X09_API const char *m6x09_symbols_nearest(const m6x09_symbols *symbols, uint16_t address,
                                            uint16_t *offset);

/** Lists the names in the order they were added. NULL past the last one. */
M6X09_API const char *m6x09_symbols_at(const m6x09_symbols *symbols, size_t index, uint32_t *value,
                                       m6x09_symbol_kind *kind);

/** @name Source lines */

/** The file whose line made the byte at an address, or NULL. */
M6X09_API const char *m6x09_symbols_line(const m6x09_symbols *symbols, uint16_t address,
                                         unsigned *line);

/** Whether the byte at an address was marked as data. */
M6X09_API bool m6x09_symbols_is_data(const m6x09_symbols *symbols, uint16_t address);

/** The lowest address made by a line or, if it made none, by the next line of its file that did.
 * Two file names match if one is the other with folders before it; NULL is the first file added. */
M6X09_API bool m6x09_symbols_find_line(const m6x09_symbols *symbols, const char *file,
                                       unsigned line, uint16_t *address);

#ifdef __cplusplus
}
#endif

#endif
