/* Programs that lwlink has linked: its map, the listings of its objects, and what CMOC says in
 * those.
 *
 * The reader of symbol files hands each of these its lines. They add to `found`.
 */
#ifndef M6X09_IMAGE_LINKED_H
#define M6X09_IMAGE_LINKED_H

#include "image/symbols.h"

enum {
    MAX_OBJECT_NAME = 64,
    MAX_LISTED_FILE_NAME = 1023,
    QUALIFIED_NAME_SIZE = MAX_SYMBOL_LENGTH + 1 + MAX_OBJECT_NAME + sizeof "_FFFFFFFF"
};

/* link-map.c */

typedef struct x09_map_entry {
    char name[MAX_SYMBOL_LENGTH + 1]; /* empty if there is none */
    char object[MAX_OBJECT_NAME + 1];
    uint32_t value;
    bool is_constant;
} x09_map_entry;

typedef struct x09_map_reader {
    const x09_input *in;
    m6x09_symbols *found;
    bool is_linked;     /* it has sections */
    x09_map_entry held; /* until the next shows whether its name is repeated */
    bool is_repeated;
} x09_map_reader;

/* An object's name as a part of a symbol's: "lib/b-2.o" is "b_2". */
void x09_object_name(span path, char name[MAX_OBJECT_NAME + 1]);

m6x09_status x09_map_section(x09_map_reader *map, span name, span object, uint32_t base,
                             uint32_t size);
m6x09_status x09_map_symbol(x09_map_reader *map, span name, span object, uint32_t value,
                            bool is_constant);
m6x09_status x09_map_finish(x09_map_reader *map);

/* object-listing.c */

/* A line of a listing. */
typedef struct x09_listed_line {
    bool has_address;
    bool has_value; /* of an equate */
    bool is_offset; /* in the data of an OS-9 module */
    uint32_t number;
    size_t byte_count;
    span file;
    uint32_t line;
    char *source;
    span label;
    span operation;
    span rest; /* the operand and the comment */
} x09_listed_line;

typedef struct x09_object_reader {
    const x09_input *in;
    const m6x09_symbols *known; /* has the map */
    m6x09_symbols *found;
    const m6x09_symbols *defined; /* by the listing, so far */

    char source_object[MAX_OBJECT_NAME + 1];  /* the object that its first source would make */
    char section_name[MAX_SYMBOL_LENGTH + 1]; /* empty outside a section */
    bool is_absolute;
    const char *object;             /* in the map, once this is known to be an object's listing */
    const x09_declaration *section; /* NULL if the linker has left it out */

    /* cmoc.c's */
    bool is_compiled;
    char c_file[MAX_LISTED_FILE_NAME + 1];
    unsigned c_line;                      /* that is making code, or 0 */
    char function[MAX_SYMBOL_LENGTH + 1]; /* whose label comes next, or empty */
    size_t open_function;                 /* one more than its index in `found`, or 0 */
    size_t open_variable;                 /* likewise */
    char label[MAX_SYMBOL_LENGTH + 1];    /* the last that may be a variable's, or empty */
    bool in_body;                         /* of the open function, past its prologue */
} x09_object_reader;

/* In an object's listing, it makes the line's address final, or takes it away if the line is in no
 * part of the program. M6X09_ERROR_STATE if the map has not been read. */
m6x09_status x09_object_line(x09_object_reader *self, x09_listed_line *listed);

/* The name that the map has for a label of this object, in `name`. NULL if it has none. */
const x09_symbol *x09_object_symbol(const x09_object_reader *self, span label,
                                    char name[QUALIFIED_NAME_SIZE]);

/* cmoc.c */

/* `place` is the final address of the line or of its EQU *, or NO_LOCATION. */
m6x09_status x09_cmoc_line(x09_object_reader *self, const x09_listed_line *listed, uint32_t place);

/* Makes the open function or variable reach as far as `end`. */
void x09_cmoc_reach(const x09_object_reader *self, uint32_t end);

static inline m6x09_status refuse_mismatch(const x09_input *in)
{
    return refuse(in, M6X09_ERROR_MISMATCH,
                  "the listing does not agree with the map: they come from different builds");
}

/* Gives a status from the table its message. */
static inline m6x09_status x09_check_added(const x09_input *in, m6x09_status status)
{
    if (status == M6X09_ERROR_ARGUMENT)
        return refuse(in, M6X09_ERROR_FORMAT, "a name holds a blank or a control character");
    if (status == M6X09_ERROR_LIMIT)
        return refuse(in, status, "there are too many names, or one is too long");
    return status == M6X09_OK ? status : refuse(in, status, "%s", m6x09_status_message(status));
}

#endif
