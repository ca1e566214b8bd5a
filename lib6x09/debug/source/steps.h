/* Where a step by source lines ends. */
#ifndef M6X09_DEBUG_SOURCE_STEPS_H
#define M6X09_DEBUG_SOURCE_STEPS_H

#include "debug/calls.h"
#include "place.h"

typedef struct line_step {
    const m6x09_symbols *symbols; /* NULL for a step by instruction */
    bool is_forward;
    bool from_c; /* it began in a compiled function */
    m6x09_location from;
    uint16_t stack;
    int32_t return_address; /* of that function, or -1 */
} line_step;

/* `current` is the innermost call, or NULL. */
line_step x09_begin_line_step(const m6x09_symbols *symbols, const m6x09_cpu *cpu,
                              const frame *current, bool is_forward);

/* Whether it may end at PC. */
bool x09_ends_line_step(const line_step *step, const m6x09_cpu *cpu);

#endif
