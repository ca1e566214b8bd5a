#ifndef TESTS_CPU_CASES_H
#define TESTS_CPU_CASES_H

#include "support/support.h"

/* Add a test to `tests` once for each engine, which is its loop index. */
#define ON_EVERY_ENGINE(test) tcase_add_loop_test(tests, test, 0, ENGINE_COUNT)
#define ON_LIBRARY_ENGINES(test) tcase_add_loop_test(tests, test, 0, ENGINE_INLINE)

TCase *vector_case(void);
TCase *translated_vector_case(void);
TCase *instruction_case(void);
TCase *m68hc05_case(void);
TCase *line_case(void);
TCase *callback_case(void);
TCase *hook_case(void);
TCase *api_case(void);
TCase *hidden_state_case(void);
TCase *tick_case(void);
TCase *map_case(void);
TCase *region_case(void);
TCase *engine_case(void);
TCase *snapshot_case(void);
TCase *random_case(void);
TCase *thread_case(void);

#endif
