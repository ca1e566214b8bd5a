/* A conformance case: one line of a vector file. tests/vectors/README.md gives the format. */
#ifndef TESTS_CPU_VECTOR_H
#define TESTS_CPU_VECTOR_H

#include "rig.h"

enum {
    MAX_VECTOR_REGS = 16,
    MAX_VECTOR_BYTES = 1024
};

typedef struct reg_value {
    m6x09_reg reg;
    uint32_t value;
    uint32_t mask;
} reg_value;

typedef struct reg_list {
    reg_value items[MAX_VECTOR_REGS];
    size_t count;
} reg_list;

typedef struct vector_byte {
    char kind; /* of a cycle: R, W, ? or - */
    uint16_t address;
    uint8_t value;
} vector_byte;

typedef struct test_vector {
    const char *name;
    reg_list before;
    reg_list after;
    vector_byte memory[MAX_VECTOR_BYTES];
    size_t memory_count;
    vector_byte cycles[MAX_LOGGED];
    size_t cycle_count;
    line_event events[MAX_EVENTS];
    size_t event_count;
} test_vector;

/* Cuts up `line`, which the name then points into. False if it is malformed. */
bool parse_vector(char *line, m6x09_model model, test_vector *vector);

#endif
