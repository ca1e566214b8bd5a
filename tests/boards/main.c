#include "suites.h"

int main(void)
{
    TCase *cases[] = {every_board_case(), serial_boards_case(), dialogue_case(),
                      described_case(),   banked_case(),        disks_case()};
    return run_cases("boards", cases, COUNT_OF(cases));
}
