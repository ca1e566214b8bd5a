#ifndef TOOLS_MCU_PARTS_H
#define TOOLS_MCU_PARTS_H

#include "report.h"

/* Bad usage, with the list of names, if there is no such part. */
outcome check_part_name(const char *name);

#endif
