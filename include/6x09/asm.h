/** @file
 * The assembler, from and to memory. docs/assembler.md describes the language and the limits.
 *
 *     m6x09_asm *as = m6x09_asm_new(M6X09_MC6809);
 *     if (m6x09_asm_run(as, "demo.asm", text, size, &error) == M6X09_OK)
 *         m6x09_asm_get(as, image, symbols, &error);
 *     for (size_t i = 0; m6x09_asm_message_at(as, i, &error); i++)
 *         printf("%s:%u: %s\n", error.file, error.line, error.message);
 *     m6x09_asm_free(as);
 */
#ifndef M6X09_ASM_H
#define M6X09_ASM_H

#include <6x09/image.h>
#include <6x09/symbols.h>
#include <6x09/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Settles what the source languages disagree on. Whatever does not conflict works in all of them.
 * docs/dialects.md describes each. */
typedef enum m6x09_dialect {
    M6X09_DIALECT_MOTOROLA = 0, /**< what most assemblers have in common */
    M6X09_DIALECT_CCASM = 1,
    M6X09_DIALECT_RASM05 = 2,
    M6X09_DIALECT_LWASM = 3,
    M6X09_DIALECT_AS9 = 4,
    M6X09_DIALECT_ASM6809 = 5,
    M6X09_DIALECT_TSC = 6,
    M6X09_DIALECT_ASXXXX = 7,
    M6X09_DIALECT_AS = 8,
    M6X09_DIALECT_TASM = 9,
    M6X09_DIALECT_PE = 10,
    M6X09_DIALECT_NITROS9 = 11 /**< lwasm, with the pragmas that NitrOS-9 is built with */
} m6x09_dialect;

/** A dialect's name, which is the end of its constant in lower case: "motorola", "as9" and so on.
 * NULL for a value that is not in the enum. */
M6X09_API const char *m6x09_dialect_name(m6x09_dialect dialect);

/** Finds a dialect by its name, in either letter case. M6X09_ERROR_ARGUMENT if there is none. */
M6X09_API m6x09_status m6x09_dialect_find(const char *name, m6x09_dialect *dialect);

/** Assembles one statement of the Motorola dialect as if at `address`, for patching memory. It may
 * start in the first column, and has no label. Names are looked up in `symbols`, which may be NULL.
 * On entry `*size` is the room at `bytes` (an instruction needs at most 5), and on return the
 * number made. M6X09_ERROR_RANGE if they do not fit. */
M6X09_API m6x09_status m6x09_asm_line(m6x09_model model, const char *text, uint16_t address,
                                      const m6x09_symbols *symbols, uint8_t *bytes, size_t *size,
                                      m6x09_error *error);

/** An assembler, with its settings and the results of its last run. */
typedef struct m6x09_asm m6x09_asm;

/** An assembler for the Motorola dialect, with origin 0 and no access to files. */
M6X09_API m6x09_asm *m6x09_asm_new(m6x09_model model);

/** Frees an assembler and its results. */
M6X09_API void m6x09_asm_free(m6x09_asm *as);

/** @name Settings
 *
 * A setting holds for every later run. Changing one drops the last run's results. */

/** Chooses the source language. M6X09_ERROR_ARGUMENT for a value that is not in the enum. */
M6X09_API m6x09_status m6x09_asm_set_dialect(m6x09_asm *as, m6x09_dialect dialect);

/** Where the program goes until its first ORG. */
M6X09_API void m6x09_asm_set_origin(m6x09_asm *as, uint16_t address);

/** Acts as a PRAGMA line at the top of the source: "shortest", or a list such as "nocase,pcaspcr".
 * M6X09_ERROR_ARGUMENT, and no change, if one of them is no pragma. */
M6X09_API m6x09_status m6x09_asm_set_pragma(m6x09_asm *as, const char *name);

/** Makes a table's names known to the source, which may still define its own of the same name. The
 * table is borrowed until it is replaced, by NULL if need be, or `as` is freed. */
M6X09_API void m6x09_asm_set_symbols(m6x09_asm *as, const m6x09_symbols *symbols);

/** The name that m6x09_read_file_fn had in release 1.0. */
typedef m6x09_read_file_fn m6x09_asm_read_fn;

/** Serves INCLUDE and INCLUDEBIN, which are errors while `read` is NULL. A relative name is tried
 * in the folder of the file that names it, in each added folder, and then as it stands. Paths come
 * from the source, so a host that assembles untrusted text should confine them. */
M6X09_API void m6x09_asm_set_reader(m6x09_asm *as, m6x09_read_file_fn *read, void *user);

/** Adds a folder in which included files are looked for. The name is copied. */
M6X09_API m6x09_status m6x09_asm_add_folder(m6x09_asm *as, const char *folder);

/** Copies a source that every run assembles before its own, as if the files were joined. These go
 * in the order in which they were added. `name` is as for m6x09_asm_run. */
M6X09_API m6x09_status m6x09_asm_add_source(m6x09_asm *as, const char *name, const void *source,
                                            size_t size);

/** @name Assembling */

/** Assembles a source, replacing the last run's results. `name` is its path, for messages, source
 * lines and includes; it may be NULL. `error` gets what cut the run short (M6X09_ERROR_LIMIT,
 * M6X09_ERROR_IO or M6X09_ERROR_MEMORY), or else the first fault in the source, which is
 * M6X09_ERROR_FORMAT. If another dialect takes the source, that message and the last error in the
 * list end by naming it. */
M6X09_API m6x09_status m6x09_asm_run(m6x09_asm *as, const char *name, const void *source,
                                     size_t size, m6x09_error *error);

/** Lists the last run's errors and warnings in source order. False past the last one. A warning has
 * the status M6X09_OK, and its text starts with "warning: ". */
M6X09_API bool m6x09_asm_message_at(const m6x09_asm *as, size_t index, m6x09_error *message);

/** @name Results
 *
 * Each call is M6X09_ERROR_STATE unless the last run succeeded. */

/** Adds the program's bytes and entry address to `image`, and its names and source lines to
 * `symbols`. Either may be NULL. If memory runs out or `symbols` is full, it may have gained only
 * some. */
M6X09_API m6x09_status m6x09_asm_get(const m6x09_asm *as, m6x09_image *image,
                                     m6x09_symbols *symbols, m6x09_error *error);

/** Files that keep the order of the source, which an image does not. */
typedef enum m6x09_asm_layout {
    M6X09_ASM_RECORDS = 0,       /**< for LOADM: a record for each run of bytes */
    M6X09_ASM_SINGLE_RECORD = 1, /**< for LOADM: one record, with zeros where RMB reserves */
    M6X09_ASM_NO_RECORDS = 2     /**< the bytes alone, one run after another: OS-9 modules */
} m6x09_asm_layout;

/** Writes the program in the order of its source. M6X09_ERROR_RANGE if a single record is asked for
 * and cannot hold it. */
M6X09_API m6x09_status m6x09_asm_write_program(const m6x09_asm *as, m6x09_asm_layout layout,
                                               m6x09_sink_fn *sink, void *user, m6x09_error *error);

/** Writes a listing that ends with the symbol table. m6x09_symbols_read reads it back. This
 * assembles once more, so M6X09_ERROR_MEMORY may drop the last run's results. */
M6X09_API m6x09_status m6x09_asm_write_listing(m6x09_asm *as, m6x09_sink_fn *sink, void *user,
                                               m6x09_error *error);

/** Writes the symbol table, as m6x09_symbols_write does. With `locals` it has local labels and
 * branch points too, each under a name made unique, and the sizes of structures. */
M6X09_API m6x09_status m6x09_asm_write_symbols(const m6x09_asm *as, bool locals,
                                               m6x09_sink_fn *sink, void *user, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
