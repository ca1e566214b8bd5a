/** @file
 * The debugger's command language, for any front end that can show text.
 *
 *     m6x09_session *session = m6x09_session_new(debugger, symbols, show_text, NULL);
 *     m6x09_status status = m6x09_session_execute(session, "next 3", &error);
 *     while (m6x09_session_get_state(session) == M6X09_SESSION_RUNNING) {
 *         while (m6x09_session_run(session, 20000) && !user_interrupts())
 *             serve_the_host();
 *         status = m6x09_session_stop(session, "Interrupted", &error);
 *     }
 *
 * docs/debugger.md lists the commands. Those that need files or a whole machine are the host's.
 */
#ifndef M6X09_SESSION_H
#define M6X09_SESSION_H

#include <6x09/asm.h>
#include <6x09/debug.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An interpreter of debugger commands. */
typedef struct m6x09_session m6x09_session;

/** What a session needs from the host. */
typedef enum m6x09_session_state {
    M6X09_SESSION_READY = 0,
    M6X09_SESSION_RUNNING = 1,   /**< wants m6x09_session_run(), and then m6x09_session_stop() */
    M6X09_SESSION_COLLECTING = 2 /**< takes lines for a breakpoint's command list, up to `end` */
} m6x09_session_state;

enum {
    M6X09_MAX_COMMAND_LENGTH = 4096 /**< of one line, in bytes */
};

/** Makes a session, and switches call tracking on. The sink gets UTF-8 with no control codes but
 * tabs and newlines. `symbols` may be NULL, and must last as long as the session. NULL if there is
 * no memory. */
M6X09_API m6x09_session *m6x09_session_new(m6x09_debugger *debugger, const m6x09_symbols *symbols,
                                           m6x09_sink_fn *sink, void *user);

/** Frees a session. Do so before freeing its debugger, which keeps the breakpoints. */
M6X09_API void m6x09_session_free(m6x09_session *session);

/** What the session needs from the host now. */
M6X09_API m6x09_session_state m6x09_session_get_state(const m6x09_session *session);

/** Carries out one line, but never runs the CPU. An empty line repeats a step or goes on with a
 * listing, so a host that runs a script must skip its empty lines. M6X09_ERROR_STATE in the state
 * M6X09_SESSION_RUNNING. */
M6X09_API m6x09_status m6x09_session_execute(m6x09_session *session, const char *line,
                                             m6x09_error *error);

/** Calls m6x09_debugger_run(), and shows nothing. True while the command wants more. */
M6X09_API bool m6x09_session_run(m6x09_session *session, uint64_t cycles);

/** Shows the stop, and carries out the breakpoint's commands, which may start to run again. If it
 * is the host that has ended the run, `why` says so, as "Interrupted" does. */
M6X09_API m6x09_status m6x09_session_stop(m6x09_session *session, const char *why,
                                          m6x09_error *error);

/** @name What the host adds */

/** Replaces a file with these bytes. */
typedef m6x09_status m6x09_write_file_fn(void *user, const char *path, const void *data,
                                         size_t size);

/** Lets the session show source, by the paths in its symbols, and lets `dump` write. Either
 * function may be NULL, as both are at first. */
M6X09_API void m6x09_session_set_files(m6x09_session *session, m6x09_read_file_fn *read,
                                       m6x09_write_file_fn *write, void *user);

/** Carries out a command of the host's; `argument` is the rest of the line. It may change the
 * machine and its symbols, and may call m6x09_session_execute(). */
typedef m6x09_status m6x09_command_fn(void *user, m6x09_session *session, const char *argument,
                                      m6x09_error *error);

/** Adds a command or, if the name is such as "info pins", a topic of `info`. `usage` describes the
 * argument: "" if there is none, and in brackets, as "[NAME]", if it may be left out. `alias` may
 * be NULL. The strings must last as long as the session. M6X09_ERROR_ARGUMENT unless the name is
 * new, and made of a-z and hyphens. */
M6X09_API m6x09_status m6x09_session_add_command(m6x09_session *session, const char *name,
                                                 const char *alias, const char *usage,
                                                 const char *help, m6x09_command_fn *function,
                                                 void *user);

/** For a command of the host's: shows text as the session's own commands do. */
M6X09_API void m6x09_session_print(m6x09_session *session, const char *text);

/** Lists the commands, topics or symbols that may follow the start of a line, and then NULL. There
 * are none where a file's name is wanted. */
M6X09_API const char *m6x09_session_completion_at(const m6x09_session *session, const char *start,
                                                  size_t index);

#ifdef __cplusplus
}
#endif

#endif
