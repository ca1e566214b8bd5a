/** @file
 * Expressions over a CPU's registers and memory, such as `a == 13 && word(s) != loop + 3`.
 *
 * They have C's operators, on signed 64-bit numbers. docs/debugging.md gives the syntax.
 */
#ifndef M6X09_EXPRESSION_H
#define M6X09_EXPRESSION_H

#include <6x09/region.h>
#include <6x09/symbols.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A compiled expression. */
typedef struct m6x09_expression m6x09_expression;

/** Compiles `text`, of at most 1024 bytes nested 32 deep. Names take the values that they have now
 * in `symbols`, which may be NULL. */
M6X09_API m6x09_expression *m6x09_expression_new(m6x09_model model, const char *text,
                                                 const m6x09_symbols *symbols, m6x09_error *error);

/** Frees an expression. */
M6X09_API void m6x09_expression_free(m6x09_expression *expression);

/** Evaluates an expression. It reads memory by peek, and never allocates. M6X09_ERROR_RANGE for a
 * division by zero, a shift outside 0 to 63, or memory that cannot be peeked. */
M6X09_API m6x09_status m6x09_expression_value(const m6x09_expression *expression,
                                              const m6x09_cpu *cpu, int64_t *value,
                                              m6x09_error *error);

/** Compiles and evaluates in one call. Here and in a condition the text may name the CPU's regions,
 * as in `byte(ram:$22000)`. */
M6X09_API m6x09_status m6x09_evaluate(const m6x09_cpu *cpu, const char *text,
                                      const m6x09_symbols *symbols, int64_t *value,
                                      m6x09_error *error);

/** The location that a text names: `FILE:LINE`, `REGION:OFFSET`, a label that was loaded for a
 * region, a variable of C's, or else the CPU address that an expression gives. */
M6X09_API m6x09_status m6x09_evaluate_location(const m6x09_cpu *cpu, const char *text,
                                               const m6x09_symbols *symbols,
                                               m6x09_location *location, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
