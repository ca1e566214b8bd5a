/* Lines of the debugger's command language. The first byte chooses the model or, from 80 to BF, a
 * machine with devices or pins. */
#include "model.h"
#include <6x09/6x09.h>
#include <6x09/machine.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_LINES = 32,
    MAX_STOPS = 4, /* for one line, whose breakpoints may run on for ever */
    BANK_SIZE = 0x1000,
    MAX_SNAPSHOT = 0x20000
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

static void pursue(m6x09_session *session)
{
    for (int stops = 0; m6x09_session_get_state(session) == M6X09_SESSION_RUNNING; stops++) {
        m6x09_error error = M6X09_ERROR_INIT;
        if (stops < MAX_STOPS)
            m6x09_session_run(session, 300);
        m6x09_session_stop(session, "Stopped", &error);
        if (strstr(error.message, "a replay differed") == error.message)
            abort();
    }
}

static bool starts_with(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0;
}

/* One of a machine's own commands leaves it as it was, if it only shows or is refused. */
static void execute(m6x09_session *session, m6x09_machine *machine, const char *line)
{
    static uint8_t before[MAX_SNAPSHOT];
    static uint8_t after[MAX_SNAPSHOT];
    bool shows = starts_with(line, "info ");
    bool is_checked =
        machine && (shows || starts_with(line, "pin ") || starts_with(line, "device "));
    size_t size = is_checked ? m6x09_machine_save(machine, before, sizeof before) : 0;
    bool is_refused = m6x09_session_execute(session, line, NULL) != M6X09_OK;
    if (is_checked && (shows || is_refused) &&
        (m6x09_machine_save(machine, after, sizeof after) != size ||
         memcmp(before, after, size) != 0))
        abort();
    pursue(session);
}

static void debug(m6x09_cpu *cpu, m6x09_machine *machine, char *lines)
{
    m6x09_symbols *symbols = m6x09_symbols_new();
    m6x09_debugger *debugger = m6x09_debugger_new(cpu);
    m6x09_session *session = m6x09_session_new(debugger, symbols, check_text, NULL);
    m6x09_session_set_files(session, NULL, drop_file, NULL);
    if (machine) {
        m6x09_machine_add_commands(machine, session);
        m6x09_machine_record(machine, debugger, 1 << 20, NULL);
    } else {
        m6x09_debugger_set_changes_announced(debugger, true);
        m6x09_debugger_record(debugger, 1 << 20, NULL, NULL, NULL, NULL);
    }
    give_a_program(session, symbols);

    for (int count = 0; lines && count < MAX_LINES; count++) {
        const char *next = lines;
        if ((lines = strchr(lines, '\n')))
            *lines++ = '\0';
        execute(session, machine, next);
    }
    m6x09_session_free(session);
    m6x09_debugger_free(debugger);
    m6x09_symbols_free(symbols);
}

static void debug_cpu(uint8_t choice, char *lines)
{
    static uint8_t memory[0x10000 + BANK_SIZE];
    memset(memory, 0, sizeof memory);
    m6x09_cpu *cpu = m6x09_cpu_new(model_of(choice));
    m6x09_cpu_map(cpu, 0, 0x10000, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_add_region(cpu, "ram", memory, sizeof memory, NULL);
    m6x09_cpu_reset(cpu);
    debug(cpu, NULL, lines);
    m6x09_cpu_free(cpu);
}

static void debug_machine(uint8_t choice, char *lines)
{
    static const char *const texts[] = {
        "mc68705r3", "mc68hc705c8a",
        "cpu mc146805e2 tx=pb3 rx=pb2 baud=9600\nram ram at=100-7FF\ndevice mc6821 at=80 "
        "line=irq\n",
        "cpu hd6309\nram ram size=8K at=0-7FF\nwindow ram at=800-BFF select=F00\n"
        "mirror ram at=FF00-FFFF\ndevice mc6821 at=F10 line=firq\ndevice mos6522 at=F20 line=irq\n"
        "device mos6532 at=F40 line=nmi\ndevice mc6840 at=F60\ndevice mc6850 at=F68 console\n"
        "device ide at=F70\ndevice sd at=F78\ndevice tick at=F80 line=irq\n"};
    const char *text = texts[choice % (sizeof texts / sizeof *texts)];
    m6x09_machine *machine = strchr(text, '\n')
                                 ? m6x09_machine_new_described("x", text, strlen(text), NULL, NULL)
                                 : m6x09_machine_new(M6X09_MACHINE_MCU, text, NULL, NULL);
    m6x09_machine_reset(machine, NULL);
    debug(m6x09_machine_cpu(machine), machine, lines);
    m6x09_machine_free(machine);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    char *lines = memcpy(calloc(size, 1), data + 1, size - 1);
    (data[0] >> 6 == 2 ? debug_machine : debug_cpu)(data[0], lines);
    free(lines);
    return 0;
}
