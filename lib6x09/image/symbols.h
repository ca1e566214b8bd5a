/* The table of names and source lines, as the library sees it: by location, not only by address.
 *
 * As in the public functions, a const table may be NULL.
 */
#ifndef M6X09_IMAGE_SYMBOLS_H
#define M6X09_IMAGE_SYMBOLS_H

#include "common/span.h"
#include "image/formats.h"
#include "image/names.h"
#include "image/sparse.h"
#include <6x09/region.h>

#define NO_LOCATION UINT32_MAX
#define CONSTANT_MARK "; constant" /* after an EQU in a symbol table */

enum {
    MAX_NAMES = 500000,
    MAX_DECLARATIONS = 100000,
    MAX_FILE_NAME = 4095,
    SYMBOL_KINDS = M6X09_SYMBOL_CONSTANT + 1
};

static inline bool same_region(uint32_t a, uint32_t b)
{
    return a / M6X09_MAX_REGION_SIZE == b / M6X09_MAX_REGION_SIZE;
}

/* Whether `size` bytes, at least 1, lie within one region. */
static inline bool is_location_range(uint32_t first, uint32_t size)
{
    uint32_t last = first + size - 1;
    return size && last >= first && last / M6X09_MAX_REGION_SIZE <= M6X09_MAX_REGIONS &&
           same_region(first, last) && (last < ADDRESS_COUNT || !same_region(last, 0));
}

/* The names of one kind with one location form a ring, in the order they were added. */
typedef struct x09_symbol {
    uint32_t value;
    uint32_t location; /* that it names, or NO_LOCATION */
    m6x09_symbol_kind kind;
    bool is_hidden; /* it is found by its name, but names no place */
    uint32_t next;
    uint32_t previous;
} x09_symbol;

/* What is known of one byte. */
typedef struct x09_source {
    uint32_t file : 31;
    uint32_t is_data : 1;
    unsigned line;
} x09_source;

/* Neighbouring bytes of which the same is known. */
typedef struct x09_source_run {
    uint32_t first;
    uint32_t size;
    x09_source source;
} x09_source_run;

typedef enum x09_declaration_kind {
    DECLARED_SECTION,
    DECLARED_FUNCTION, /* followed by its parameters and locals */
    DECLARED_PARAMETER,
    DECLARED_LOCAL,
    DECLARED_STATIC /* a variable with a fixed place; within a function it is FUNCTION.NAME */
} x09_declaration_kind;

/* What a linker or a compiler has said of a program. No string is NULL. */
typedef struct x09_declaration {
    x09_declaration_kind kind;
    const char *name;
    const char *type;
    const char *file;  /* a section's object, or else the source */
    uint32_t location; /* NO_LOCATION for what lies in a frame */
    uint32_t size;
    int32_t offset; /* of a function's body, or of a variable from the frame pointer */
} x09_declaration;

static inline uint32_t function_body(const x09_declaration *function)
{
    return function->location + (uint32_t)function->offset;
}

/* Names and files go by their numbers, so 0 is none. */
struct m6x09_symbols {
    x09_names names;
    x09_symbol *symbols;
    size_t capacity;
    x09_sparse first_at[SYMBOL_KINDS]; /* of numbers */

    x09_names files;
    x09_sparse sources;

    x09_declaration *declarations;
    size_t declaration_count;
    size_t declaration_capacity;
    x09_names texts; /* their strings */
};

/* Writes a name for another program to read. A path in Latin-1 passes, so that it still opens. */
static inline void x09_output_name(x09_output *out, const char *name)
{
    const char *at = name;
    while (is_printable(*at) || (uint8_t)*at >= 0xA0)
        at++;
    if (*at)
        x09_output_harmless(out, name);
    else
        x09_output_text(out, name);
}

/* symbols.c */

/* Room for new names. After that, and after reserving its location in `first_at`, a name can be
 * defined without fail. */
m6x09_status x09_symbols_reserve(m6x09_symbols *table, uint32_t count, size_t text_size);
void x09_symbols_define(m6x09_symbols *table, const char *name, x09_symbol symbol);

/* As m6x09_symbols_add(). */
m6x09_status x09_symbols_add(m6x09_symbols *table, const char *name, x09_symbol symbol);

/* In that spelling, or else in any letter case. NULL if there is none. */
const x09_symbol *x09_symbols_find(const m6x09_symbols *table, const char *name);

/* Whether the table has a name, in exactly this spelling, as a constant. */
bool x09_symbols_is_constant(const m6x09_symbols *table, const char *name);

/* As m6x09_symbols_name() and m6x09_symbols_nearest(), which stays within the region. */
const char *x09_symbols_name(const m6x09_symbols *table, uint32_t location,
                             m6x09_symbol_kind *kind);
const char *x09_symbols_nearest(const m6x09_symbols *table, uint32_t location, uint32_t *offset);

/* lines.c */

/* NULL past the last. */
const char *x09_symbols_file(const m6x09_symbols *table, uint32_t number);

x09_source x09_symbols_source(const m6x09_symbols *table, uint32_t location);

/* Moves on to the next run, from one that starts as all zeros. False after the last. */
bool x09_symbols_next_run(const m6x09_symbols *table, x09_source_run *run);

/* The bytes must be reserved in `sources`. A run without a file only marks data. */
void x09_symbols_set_run(m6x09_symbols *table, x09_source_run run);

/* As m6x09_symbols_find_line(). */
bool x09_symbols_find_line(const m6x09_symbols *table, const char *file, unsigned line,
                           uint32_t *location);

/* declarations.c */

/* Room for more, with their strings. After that they can be put without fail. */
m6x09_status x09_symbols_reserve_declarations(m6x09_symbols *table, size_t count,
                                              uint32_t text_count, size_t text_size);
void x09_symbols_put_declaration(m6x09_symbols *table, x09_declaration added);
m6x09_status x09_symbols_declare(m6x09_symbols *table, x09_declaration added);

/* Each of these gives NULL if there is none. */
const x09_declaration *x09_function_at(const m6x09_symbols *table, uint32_t location);

/* The parameter or local after another, or the first after its function. */
const x09_declaration *x09_next_in_frame(const m6x09_symbols *table, const x09_declaration *before);

/* The name of a variable within a function, if it is a static one of that. */
const char *x09_static_local_name(const x09_declaration *variable, const x09_declaration *function);

/* What a name means within a function, which may be NULL. */
const x09_declaration *x09_find_variable(const m6x09_symbols *table,
                                         const x09_declaration *function, const char *name);

/* saved-symbols.c */

bool x09_is_saved_symbols(const uint8_t *bytes, size_t size);
m6x09_status x09_read_saved_symbols(const x09_input *in, m6x09_symbols *table);

#endif
