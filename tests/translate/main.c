#include "cases.h"

enum {
    SKIPPED = 77 /* to Automake */
};

int main(void)
{
    if (!find_translator())
        return SKIPPED;
    TCase *cases[] = {difference_case(), thread_case(), automatic_case(),
                      cache_case(),      limits_case(), system_case()};
    return run_cases("translator", cases, COUNT_OF(cases));
}
