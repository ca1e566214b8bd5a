/* Making the machine that a command line names. */
#ifndef TOOLS_NEW_MACHINE_H
#define TOOLS_NEW_MACHINE_H

#include "options.h"

#include <6x09/machine.h>

/* With each --option on the line. A board's `name` may be that of a .board file. */
outcome new_machine(const command_line *line, m6x09_machine_kind kind, const char *name,
                    m6x09_machine **made);

#endif
