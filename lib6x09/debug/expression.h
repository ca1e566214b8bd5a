/* A compiled expression: what the parser builds and the evaluator walks.
 *
 * A value is a number or a location in a region. Adding to a location gives another, memory is read
 * by it, and an address that is compared with one is located first. Anywhere else it stands for the
 * address at which it is mapped.
 */
#ifndef M6X09_DEBUG_EXPRESSION_H
#define M6X09_DEBUG_EXPRESSION_H

#include "locations.h"
#include "source/types.h"
#include <6x09/expression.h>

typedef enum operation {
    OP_NUMBER,
    OP_REGISTER, /* `value` is the m6x09_reg */
    OP_FLAG,     /* `value` is the bit of CC */
    OP_CYCLES,
    OP_FRAME,  /* U plus `value` */
    OP_REGION, /* the offset `left` in region `value` */
    OP_MEMORY, /* `value` bytes at `left` */
    OP_NEGATE,
    OP_NOT,
    OP_COMPLEMENT,
    OP_OR_ELSE,
    OP_AND_THEN,
    OP_OR,
    OP_XOR,
    OP_AND,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_ADD,
    OP_SUBTRACT,
    OP_INDEX, /* `left` plus `right` times `value` */
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_REMAINDER
} operation;

typedef struct node {
    operation operation;
    int64_t value;
    const struct node *left;
    const struct node *right;
    bool is_location;
    bool is_object; /* a variable of C's, or an element of one. An array's value is its address */
    c_type type;    /* whose spelling only the parser may read */
} node;

static inline const node *place_of_object(const node *object)
{
    return object->type.shape == INTEGER || object->type.shape == POINTER ? object->left : object;
}

struct m6x09_expression {
    const node *root;
    node nodes[]; /* at most three for each byte of the text */
};

/* What the names in an expression mean. */
typedef struct scope {
    m6x09_model model;
    const m6x09_cpu *cpu; /* for its regions, or NULL */
    const m6x09_symbols *symbols;
    const x09_declaration *function; /* whose variables are in reach, or NULL */
    int32_t frame_pointer;           /* their base, or one of these: */
} scope;

enum {
    FRAME_IN_U = -1, /* whenever the expression is evaluated */
    FRAME_UNKNOWN = -2
};

/* For an instruction that is yet to be reached. */
scope x09_scope_at(const m6x09_cpu *cpu, const m6x09_symbols *symbols, m6x09_location location);

/* For the present. */
scope x09_scope_of(const m6x09_cpu *cpu, const m6x09_symbols *symbols);

m6x09_status x09_compile(const scope *names, const char *text, m6x09_expression **compiled,
                         m6x09_error *error);

typedef struct typed_value {
    int64_t number;
    bool is_location;
    c_type type;
    bool is_object;
    m6x09_location place; /* of an object */
} typed_value;

/* Compiles and evaluates. A location stays one. */
m6x09_status x09_evaluate(const scope *names, const char *text, typed_value *value,
                          m6x09_error *error);

/* The same, but a location gives the address at which it is mapped. */
m6x09_status x09_evaluate_number(const scope *names, const char *text, int64_t *value,
                                 m6x09_error *error);

/* The same for what must be an address or a location. */
m6x09_status x09_evaluate_address(const scope *names, const char *text, m6x09_location *location,
                                  m6x09_error *error);

#endif
