#ifndef TESTS_BOARDS_SUITES_H
#define TESTS_BOARDS_SUITES_H

#include "programs.h"
#include "support/support.h"

TCase *banked_case(void);
TCase *described_case(void);
TCase *dialogue_case(void);
TCase *disks_case(void);
TCase *every_board_case(void);
TCase *serial_boards_case(void);

#endif
