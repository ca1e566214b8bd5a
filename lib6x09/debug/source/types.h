/* C's types, from the way that CMOC spells them. */
#ifndef M6X09_DEBUG_SOURCE_TYPES_H
#define M6X09_DEBUG_SOURCE_TYPES_H

#include "image/symbols.h"

typedef enum type_shape {
    UNTYPED,
    INTEGER,
    POINTER,
    ARRAY,
    OPAQUE /* a struct, a real number or a row of a matrix, of which only the bytes are known */
} type_shape;

typedef struct c_type {
    type_shape shape;
    uint32_t size; /* 0 if it is not known */
    bool is_signed;
    span element; /* the spelling of what a pointer points to, or an array holds */
} c_type;

/* A struct has a size if the program has a variable of it. `table` may be NULL. */
c_type x09_element_type(const m6x09_symbols *table, c_type container);
c_type x09_type_of(const x09_declaration *variable);

#endif
