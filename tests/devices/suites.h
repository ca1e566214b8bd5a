#ifndef TESTS_DEVICES_SUITES_H
#define TESTS_DEVICES_SUITES_H

#include "support/support.h"

TCase *mc6840_case(void);
TCase *mc6850_case(void);
TCase *scheduler_case(void);
TCase *serial_case(void);
TCase *tape_case(void);

#endif
