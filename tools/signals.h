/* Ctrl-C and the other signals that end a run in good order, and tidying up before the rest. */
#ifndef TOOLS_SIGNALS_H
#define TOOLS_SIGNALS_H

#include <stdbool.h>

/* From now on SIGINT, SIGTERM and SIGHUP only set the flags below, and make poll(), select() and
 * nanosleep() return with EINTR. A second later, so does any call that still waits, such as a write
 * to a stalled pipe. Opening a machine calls this. */
void catch_signals(void);

/* True after any of the three, until it is cleared. */
bool interrupted(void);
void clear_interrupt(void);

/* True after SIGTERM or SIGHUP, for good: a debugger must quit and not just stop. */
bool terminated(void);

/* Has `undo` called before any other signal ends the process. With `redo` it is also called before
 * SIGTSTP stops the job, and `redo` when that continues. Both run in a signal handler. Giving the
 * same `undo` again does nothing. */
void undo_on_signal(void (*undo)(void), void (*redo)(void));

/* Has a signal that ends the process first give the terminal the settings that it has now. */
void keep_terminal_settings(void);

#endif
