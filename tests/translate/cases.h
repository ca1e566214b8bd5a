#ifndef TESTS_TRANSLATE_CASES_H
#define TESTS_TRANSLATE_CASES_H

#include "support/support.h"

TCase *difference_case(void);
TCase *thread_case(void);
TCase *automatic_case(void);
TCase *cache_case(void);
TCase *limits_case(void);
TCase *system_case(void);

#endif
