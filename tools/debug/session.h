/* The terminal debugger: the library's commands, with a machine, files and a keyboard around them.
 */
#ifndef TOOLS_DEBUG_SESSION_H
#define TOOLS_DEBUG_SESSION_H

#include "machine.h"

#include <6x09/session.h>

enum {
    MAX_SCRIPT_SIZE = 16 << 20
};

typedef struct session {
    machine host;
    m6x09_session *commands;
    size_t history_budget;
    file_data beginning; /* a snapshot, for `run` */
    bool has_run;

    /* For an editor, or NULL. It is asked between slices of a run, and false ends that. */
    bool (*may_go_on)(struct session *self);

    /* Where commands come from. */
    const char *script; /* NULL at the prompt */
    unsigned script_line;
    unsigned script_depth;
    bool echoing;
    bool quitting;
    bool failed; /* for the exit status: a command failed where no user could answer */
} session;

static inline bool is_collecting(const session *self)
{
    return m6x09_session_get_state(self->commands) == M6X09_SESSION_COLLECTING;
}

static inline const char *prompt_of(const session *self)
{
    return is_collecting(self) ? "> " : "(6x09) ";
}

/* session.c */

/* Opens the machine and the debugger. Close the session even if this fails. */
outcome session_open(session *self, const command_line *line);
outcome session_close(session *self, outcome so_far);

/* script.c */

/* Carries out one line, and runs the machine for as long as that needs. */
outcome execute(session *self, const char *line);

/* The same for a line that was not typed, which is echoed, and does nothing if it is empty. */
outcome execute_scripted(session *self, const char *line);

/* Carries out some whole lines of the script. In a pipe's, a failure is only noted. */
outcome execute_bytes(session *self, const uint8_t *bytes, size_t size, bool is_piped);

/* Carries out the lines of a file, up to the first that fails. */
outcome execute_file(session *self, const char *path);

/* Refuses a script that has ended within a command list. */
outcome end_script(session *self);

/* debug.c */

/* Carries out each --command and --eval-command. */
outcome execute_arguments(session *self, const command_line *line);

/* prompt.c */

/* Carries out standard input until it ends or says to quit. */
void converse(session *self);

#endif
