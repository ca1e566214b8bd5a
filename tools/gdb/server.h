/* `6x09 debug --gdb`: serves GDB's remote protocol over TCP. */
#ifndef TOOLS_GDB_SERVER_H
#define TOOLS_GDB_SERVER_H

#include "machine.h"

#include <6x09/debug.h>

/* --gdb and --gdb-layout. */
extern const option gdb_options[];

/* Serves one client after another, until one kills the machine, the machine ends or a signal comes.
 * Standard input stays the machine's console. The caller has started any history. */
outcome gdb_serve(machine *host);

#endif
