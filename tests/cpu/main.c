#include "cases.h"
#include "rig.h"

static int run_all(const char *name)
{
    TCase *cases[] = {vector_case(),       instruction_case(), line_case(),   m68hc05_case(),
                      callback_case(),     hook_case(),        api_case(),    tick_case(),
                      hidden_state_case(), map_case(),         region_case(), snapshot_case(),
                      random_case(),       thread_case()};
    return run_cases(name, cases, COUNT_OF(cases));
}

int main(void)
{
    TCase *counts[] = {engine_case(), translated_vector_case()};
    int status = run_cases("engines", counts, COUNT_OF(counts)) | run_all("cpu");
    rig_forbids_mapped_engine = true;
    return status | run_all("cpu without the mapped engine");
}
