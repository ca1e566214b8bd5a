/* What the assembler's tests share. */
#ifndef TESTS_ASM_CASES_H
#define TESTS_ASM_CASES_H

#include "support/support.h"
#include <6x09/asm.h>

/* A source and what it must give: hex bytes in source order, with "ADDR:" before any that do not
 * follow on from 0 or from the last; or "!LINE words" for the first message of a failure; or
 * "?LINE bytes words" for a warning, with no blanks among the bytes. */
typedef struct example {
    const char *source, *expected;
} example;

typedef struct output {
    char text[16384];
    size_t size;
} output;

/* An m6x09_sink_fn that keeps an `output` NUL-terminated. */
bool collect(void *user, const void *data, size_t size);

/* An assembler that can include a few made-up files; see harness.c. */
m6x09_asm *new_assembler(m6x09_model model, m6x09_dialect dialect);
m6x09_status run_text(m6x09_asm *as, const char *source);
void check_example(m6x09_model model, m6x09_dialect dialect, const example *checked);

/* Defines the test `table_test`, which checks one row of the table for each index. */
#define EXAMPLES_TEST(table, model, dialect)         \
    START_TEST(table##_test)                         \
    {                                                \
        check_example(model, dialect, (table) + _i); \
    }                                                \
    END_TEST
#define ADD_EXAMPLES(tcase, table) tcase_add_loop_test(tcase, table##_test, 0, COUNT_OF(table))

TCase *api_case(void);
TCase *ccasm_case(void);
TCase *comments_case(void);
TCase *dialects_case(void);
TCase *errors_case(void);
TCase *listing_case(void);
TCase *motorola_case(void);
TCase *rasm05_case(void);
TCase *vectors_case(void);

#endif
