/* Step 5 of docs/tutorial.md: the same computer under a debugger, with commands from stdin. */
#include "computer.h"
#include <6x09/session.h>
#include <string.h>

static bool show_text(void *user, const void *text, size_t size)
{
    return fwrite(text, 1, size, user) == size;
}

static m6x09_status obey(m6x09_session *session, const char *line, m6x09_error *error)
{
    m6x09_status status = m6x09_session_execute(session, line, error);
    while (m6x09_session_get_state(session) == M6X09_SESSION_RUNNING) {
        int frames = 0;
        while (frames < 50 && m6x09_session_run(session, FRAME_CYCLES))
            frames++;
        status = m6x09_session_stop(session, "Stopped after a second", error);
    }
    return status;
}

static m6x09_status debug(computer *c, const m6x09_symbols *symbols, m6x09_error *error)
{
    m6x09_debugger *debugger = m6x09_debugger_new(c->cpu);
    m6x09_session *session =
        debugger ? m6x09_session_new(debugger, symbols, show_text, stdout) : NULL;
    m6x09_status status = M6X09_ERROR_MEMORY;
    if (session)
        status =
            m6x09_debugger_record(debugger, 16 << 20, computer_save, computer_restore, c, error);

    char line[256];
    while (status == M6X09_OK && fputs("> ", stdout) >= 0 && fflush(stdout) == 0 &&
           fgets(line, sizeof line, stdin)) {
        line[strcspn(line, "\r\n")] = '\0';
        if (obey(session, line, error) != M6X09_OK)
            puts(error->message);
    }
    m6x09_session_free(session);
    m6x09_debugger_free(debugger);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: debug ELF-FILE KEYS\n", stderr);
        return 2;
    }
    size_t size;
    computer *c = computer_new(argv[1], argv[2]);
    const void *elf = c ? read_file(argv[1], &size) : NULL;
    m6x09_symbols *symbols = elf ? m6x09_symbols_new() : NULL;

    m6x09_error error = M6X09_ERROR_INIT;
    bool done = symbols && m6x09_symbols_read(symbols, argv[1], elf, size, &error) == M6X09_OK &&
                debug(c, symbols, &error) == M6X09_OK;
    if (!done && symbols)
        fprintf(stderr, "%s: %s\n", argv[1], *error.message ? error.message : "out of memory");
    m6x09_symbols_free(symbols);
    computer_free(c);
    return !done;
}
