/* Lines of the debugger's command language. The first byte chooses the model. */
#include "model.h"
#include <6x09/6x09.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_LINES = 32,
    MAX_STOPS = 4, /* for one line, whose breakpoints may run on for ever */
    BANK_SIZE = 0x1000
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool check_text(void *user, const void *data, size_t size)
{
    (void)user;
    for (const uint8_t *at = data; size--; at++)
        if (*at < ' ' && *at != '\t' && *at != '\n')
            abort();
    return true;
}

static m6x09_status drop_file(void *user, const char *path, const void *data, size_t size)
{
    (void)user, (void)path, (void)data, (void)size;
    return M6X09_OK;
}

static void give_a_program(m6x09_session *session, m6x09_symbols *symbols)
{
    static const char *const lines[] = {"assemble $100: jsr leaf", "assemble bra main",
                                        "assemble leaf: inc count", "assemble rts",
                                        "set pc = main"};
    m6x09_symbols_add(symbols, "main", 0x100, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add(symbols, "leaf", 0x110, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add(symbols, "count", 0x20, M6X09_SYMBOL_CONSTANT);
    m6x09_symbols_add_line(symbols, 0x100, 5, "main.asm", 3);
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        if (m6x09_session_execute(session, lines[i], NULL) != M6X09_OK)
            abort();
}

static void execute(m6x09_session *session, const char *line)
{
    m6x09_session_execute(session, line, NULL);
    for (int stops = 0; m6x09_session_get_state(session) == M6X09_SESSION_RUNNING; stops++) {
        if (stops < MAX_STOPS)
            m6x09_session_run(session, 300);
        m6x09_session_stop(session, "Stopped", NULL);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t memory[0x10000 + BANK_SIZE];
    if (size == 0)
        return 0;
    memset(memory, 0, sizeof memory);
    m6x09_cpu *cpu = m6x09_cpu_new(model_of(data[0]));
    m6x09_cpu_map(cpu, 0, 0x10000, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_add_region(cpu, "ram", memory, sizeof memory, NULL);
    m6x09_cpu_reset(cpu);
    m6x09_symbols *symbols = m6x09_symbols_new();
    m6x09_debugger *debugger = m6x09_debugger_new(cpu);
    m6x09_session *session = m6x09_session_new(debugger, symbols, check_text, NULL);
    m6x09_session_set_files(session, NULL, drop_file, NULL);
    m6x09_debugger_set_changes_announced(debugger, true);
    m6x09_debugger_record(debugger, 1 << 20, NULL, NULL, NULL, NULL);
    give_a_program(session, symbols);

    char *text = calloc(size, 1);
    char *rest = memcpy(text, data + 1, size - 1);
    for (int count = 0; rest && count < MAX_LINES; count++) {
        const char *next = rest;
        if ((rest = strchr(rest, '\n')))
            *rest++ = '\0';
        execute(session, next);
    }
    free(text);
    m6x09_session_free(session);
    m6x09_debugger_free(debugger);
    m6x09_symbols_free(symbols);
    m6x09_cpu_free(cpu);
    return 0;
}
