#include "suites.h"

int main(void)
{
    TCase *cases[] = {mc6840_case(), mc6850_case(), scheduler_case(), serial_case(), tape_case()};
    return run_cases("devices", cases, COUNT_OF(cases));
}
