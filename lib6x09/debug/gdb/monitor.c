/* The commands that follow `monitor`, for what GDB has no packet. */
#include "debug/commands/session.h"
#include "stub.h"

enum {
    MAX_SAYING = PACKET_SIZE / 2 - 1
};

static bool send_output(void *user, const void *text, size_t size)
{
    m6x09_gdb *gdb = user;
    for (size_t done = 0, piece; done < size; done += piece) {
        piece = size - done < MAX_SAYING ? size - done : MAX_SAYING;
        x09_link_print(&gdb->link, "O");
        x09_link_hex(&gdb->link, (const char *)text + done, piece);
        x09_link_send(&gdb->link);
    }
    return true;
}

void x09_gdb_say(m6x09_gdb *gdb, const char *format, ...)
{
    char text[MAX_SAYING + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char shown[4 * sizeof text];
    harmless_room room = {shown, sizeof shown};
    write_harmless(fill_harmless_room, &room, text, strlen(text), "\n\t");
    send_output(gdb, shown, (size_t)(room.at - shown));
}

static bool show_cycles(m6x09_gdb *gdb, const char *argument)
{
    (void)argument;
    x09_gdb_say(gdb, "%" PRIu64 "\n", m6x09_cpu_cycles(gdb->cpu));
    return true;
}

static bool show_history(m6x09_gdb *gdb, const char *argument)
{
    (void)argument;
    x09_gdb_say(gdb, "%" PRIu64 " cycles back, in %lu bytes\n",
                m6x09_debugger_history_cycles(gdb->debugger),
                (unsigned long)m6x09_debugger_history_size(gdb->debugger));
    return true;
}

static void show_frame(m6x09_gdb *gdb, size_t index, place where, m6x09_interrupt interrupt)
{
    char suffix[sizeof "+4294967295"] = "";
    place_names names = x09_name_place(gdb->symbols, where);
    if (names.name && names.offset)
        snprintf(suffix, sizeof suffix, "+%" PRIu32, names.offset);
    x09_gdb_say(gdb, "#%-2u %04X %s%s%s%s\n", (unsigned)index, (unsigned)where.address,
                names.name ? names.name : "", suffix, interrupt ? ", left by " : "",
                interrupt ? m6x09_interrupt_name(interrupt) : "");
}

static bool show_backtrace(m6x09_gdb *gdb, const char *argument)
{
    m6x09_frame f = {.size = sizeof f};
    (void)argument;
    show_frame(gdb, 0, x09_place_at(gdb->cpu, program_counter(gdb->cpu)), M6X09_INTERRUPT_NONE);
    for (size_t i = 0; m6x09_debugger_frame_at(gdb->debugger, i, &f); i++)
        show_frame(gdb, i + 1, (place){f.call_location, f.call_address}, f.interrupt);
    return true;
}

static const char *event_name(unsigned interrupt)
{
    return interrupt ? m6x09_interrupt_name((m6x09_interrupt)interrupt) : "any";
}

static bool set_catch(m6x09_gdb *gdb, const char *event, bool on)
{
    if (same_letters(event, "undefined"))
        return m6x09_cpu_set_option(gdb->cpu, M6X09_OPTION_STOP_AT_UNDEFINED, on) == M6X09_OK;
    for (unsigned i = 0; i < INTERRUPT_KINDS; i++) {
        if (!same_letters(event, event_name(i)))
            continue;
        m6x09_debugger_delete(gdb->debugger, gdb->catches[i]);
        gdb->catches[i] = 0;
        return !on || m6x09_debugger_catch(gdb->debugger, (m6x09_interrupt)i, &gdb->catches[i]) ==
                          M6X09_OK;
    }
    x09_gdb_say(gdb, "The events are: undefined");
    for (unsigned i = 0; i < INTERRUPT_KINDS; i++)
        x09_gdb_say(gdb, ", %s", event_name(i));
    x09_gdb_say(gdb, "\n");
    return false;
}

static bool catch_event(m6x09_gdb *gdb, const char *event)
{
    return set_catch(gdb, event, true);
}

static bool release_event(m6x09_gdb *gdb, const char *event)
{
    return set_catch(gdb, event, false);
}

static bool reset_cpu(m6x09_gdb *gdb, const char *argument)
{
    (void)argument;
    m6x09_cpu_reset(gdb->cpu);
    return true;
}

static const struct {
    const char *name;
    const char *argument;
    const char *help;
    bool (*run)(m6x09_gdb *gdb, const char *argument);
} commands[] = {
    {"backtrace", "", "show the calls and interrupts in progress", show_backtrace},
    {"catch", "EVENT", "stop at an interrupt, a trap or an undefined opcode", catch_event},
    {"uncatch", "EVENT", "no longer stop there", release_event},
    {"cycles", "", "show the cycle count", show_cycles},
    {"history", "", "show how far back the history reaches", show_history},
    {"reset", "", "reset the machine", reset_cpu},
};

/* A command sets at most one breakpoint. */
static bool run_in_session(m6x09_gdb *gdb, const char *line)
{
    m6x09_error error = {.size = sizeof error, .message = "out of memory"};
    unsigned last_id = gdb->debugger->last_id;
    if (!gdb->session &&
        (gdb->session = m6x09_session_new(gdb->debugger, gdb->symbols, send_output, gdb)))
        gdb->session->cannot_run = true;
    bool done =
        gdb->session &&
        RESERVE(gdb->session_points, gdb->session_point_capacity, gdb->session_point_count + 1) &&
        m6x09_session_execute(gdb->session, line, &error) == M6X09_OK;
    if (gdb->debugger->last_id != last_id)
        gdb->session_points[gdb->session_point_count++] = gdb->debugger->last_id;
    if (!done)
        x09_gdb_say(gdb, "%s\n", error.message);
    return done;
}

static bool run_builtin(m6x09_gdb *gdb, const char *line)
{
    size_t length = strcspn(line, " ");
    const char *argument = line + length + strspn(line + length, " ");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strlen(commands[i].name) == length && strncmp(line, commands[i].name, length) == 0 &&
            (!*argument || *commands[i].argument))
            return commands[i].run(gdb, argument);
    if (*skip_blanks(line) && strcmp(line, "help") != 0)
        return run_in_session(gdb, line);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        x09_gdb_say(gdb, "%-9s %-6s %s\n", commands[i].name, commands[i].argument,
                    commands[i].help);
    x09_gdb_say(gdb, "The commands of `6x09 debug` that do not run the machine work too.\n");
    return true;
}

answer x09_gdb_monitor(m6x09_gdb *gdb, cursor *c)
{
    char line[PACKET_SIZE / 2 + 1] = "";
    char reply[MAX_SAYING + 1] = "";
    for (size_t i = 0; c->at < c->end && !c->bad; i++)
        line[i] = (char)x09_cursor_bytes(c, 1);
    if (c->bad)
        return MALFORMED;

    m6x09_debugger_expect_change(gdb->debugger);
    if (!gdb->monitor || !gdb->monitor(gdb->monitor_user, line, reply, sizeof reply))
        return run_builtin(gdb, line) ? REPLY_OK : REFUSED;
    x09_gdb_say(gdb, "%.*s", MAX_SAYING, reply);
    return REPLY_OK;
}
