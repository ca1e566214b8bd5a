/* A GDB connection: its life, its packets by name, and running and stopping. */
#include "stub.h"

#include "debug/debugger.h"
#include "debug/locations.h"
#include <6x09/model.h>
#include <6x09/session.h>
#include <stdlib.h>

/* As GDB numbers them on every host. */
enum {
    SIGNAL_INT = 2,
    SIGNAL_ILL = 4,
    SIGNAL_TRAP = 5
};

/* Stopping */

static void stop_with(m6x09_gdb *gdb, unsigned signal, const char *detail)
{
    gdb->state = M6X09_GDB_STOPPED;
    gdb->interrupt_pending = false;
    m6x09_debugger_start(gdb->debugger, M6X09_CONTINUE, NULL);
    x09_link_print(&gdb->link, *detail ? "T%02x%s;" : "S%02x%s", signal, detail);
    x09_link_send(&gdb->link);
}

static void stop_at_point(m6x09_gdb *gdb, const m6x09_report *report)
{
    char detail[sizeof "awatch:ffff"] = "";
    for (const client_point *p = gdb->points; p < gdb->points + gdb->point_count; p++) {
        if (p->id != report->id)
            continue;
        if (p->type >= WRITE_WATCH)
            snprintf(detail, sizeof detail, "%swatch:%x",
                     p->type == READ_WATCH     ? "r"
                     : p->type == ACCESS_WATCH ? "a"
                                               : "",
                     report->address);
        else if (p->type == SOFTWARE_BREAK ? gdb->knows_swbreak : gdb->knows_hwbreak)
            snprintf(detail, sizeof detail, "%cwbreak:", p->type == SOFTWARE_BREAK ? 's' : 'h');
    }
    stop_with(gdb, SIGNAL_TRAP, detail);
}

static void report_stop(m6x09_gdb *gdb)
{
    m6x09_report report = {.size = sizeof report};
    m6x09_debugger_report(gdb->debugger, &report);
    if (*report.message)
        x09_gdb_say(gdb, "%s: %s.\n",
                    report.reason == M6X09_REASON_HISTORY_START ? "The history starts here"
                                                                : "Stopped",
                    report.message);
    switch (report.reason) {
    case M6X09_REASON_HISTORY_START:
    case M6X09_REASON_FAILED:
        stop_with(gdb, SIGNAL_TRAP, "replaylog:begin");
        break;
    case M6X09_REASON_INTERRUPT:
        x09_gdb_say(gdb, "Caught %s.\n", m6x09_interrupt_name(report.interrupt));
        stop_with(gdb, report.interrupt == M6X09_INTERRUPT_ILLEGAL ? SIGNAL_ILL : SIGNAL_TRAP, "");
        break;
    case M6X09_REASON_UNDEFINED:
        stop_with(gdb, SIGNAL_ILL, "");
        break;
    case M6X09_REASON_REQUESTED:
        stop_with(gdb, SIGNAL_INT, "");
        break;
    default:
        stop_at_point(gdb, &report);
    }
}

/* Resuming */

/* GDB takes an error in place of a stop badly, so a motion that cannot start stops at once. */
static answer resume(m6x09_gdb *gdb, cursor *c, m6x09_motion motion)
{
    m6x09_error error = M6X09_ERROR_INIT;
    bool jumps = c->at < c->end && !is_backward(motion);
    uint32_t address = jumps ? x09_cursor_number(c) : 0;
    if (!read_whole(c) || address > last_address(gdb->cpu))
        return MALFORMED;
    if (jumps) {
        m6x09_debugger_expect_change(gdb->debugger);
        m6x09_cpu_set_reg(gdb->cpu, M6X09_REG_PC, address);
    }
    gdb->state = M6X09_GDB_RUNNING;
    if (gdb->interrupt_pending) {
        stop_with(gdb, SIGNAL_INT, "");
    } else if (m6x09_debugger_start(gdb->debugger, motion, &error) != M6X09_OK) {
        x09_gdb_say(gdb, "Stopped: %s.\n", error.message);
        stop_with(gdb, SIGNAL_TRAP, "replaylog:begin");
    }
    return REPLY_LATER;
}

static answer go_on(m6x09_gdb *gdb, cursor *c)
{
    return resume(gdb, c, M6X09_CONTINUE);
}

static answer step(m6x09_gdb *gdb, cursor *c)
{
    return resume(gdb, c, M6X09_STEP_INTO);
}

static answer go_back(m6x09_gdb *gdb, cursor *c)
{
    return resume(gdb, c, M6X09_BACK_CONTINUE);
}

static answer step_back(m6x09_gdb *gdb, cursor *c)
{
    return resume(gdb, c, M6X09_BACK_INTO);
}

/* GDB passes SIGILL on to the program, which has no use for it. */
static cursor *skip_signal(cursor *c)
{
    x09_cursor_bytes(c, 1);
    if (c->at < c->end)
        x09_cursor_expect(c, ";");
    return c;
}

static answer go_on_with_signal(m6x09_gdb *gdb, cursor *c)
{
    return go_on(gdb, skip_signal(c));
}

static answer step_with_signal(m6x09_gdb *gdb, cursor *c)
{
    return step(gdb, skip_signal(c));
}

/* The session */

static answer ask_why(m6x09_gdb *gdb, cursor *c)
{
    if (!read_whole(c))
        return MALFORMED;
    stop_with(gdb, SIGNAL_TRAP, "");
    return REPLY_LATER;
}

static answer end_session(m6x09_gdb *gdb, cursor *c, m6x09_gdb_state state)
{
    if (x09_cursor_accept(c, ";"))
        x09_cursor_number(c);
    if (!read_whole(c))
        return MALFORMED;
    gdb->state = state;
    return REPLY_OK;
}

static answer detach(m6x09_gdb *gdb, cursor *c)
{
    return end_session(gdb, c, M6X09_GDB_DETACHED);
}

static answer kill_process(m6x09_gdb *gdb, cursor *c)
{
    return end_session(gdb, c, M6X09_GDB_KILLED);
}

static answer kill_silently(m6x09_gdb *gdb, cursor *c)
{
    return read_whole(c) && kill_process(gdb, c) == REPLY_OK ? REPLY_LATER : MALFORMED;
}

static answer stop_acknowledging(m6x09_gdb *gdb, cursor *c)
{
    gdb->link.no_acks |= read_whole(c);
    return read_whole(c) ? REPLY_OK : MALFORMED;
}

/* Each packet has a handler, or a reply that never changes. */
static const struct {
    const char *name;
    packet_fn *handle;
    const char *reply;
} packets[] = {
    {"?", ask_why, NULL},
    {"c", go_on, NULL},
    {"s", step, NULL},
    {"C", go_on_with_signal, NULL},
    {"S", step_with_signal, NULL},
    {"bc", go_back, NULL},
    {"bs", step_back, NULL},
    {"D", detach, NULL},
    {"k", kill_silently, NULL},
    {"vKill", kill_process, NULL},
    {"g", x09_gdb_read_registers, NULL},
    {"G", x09_gdb_write_registers, NULL},
    {"p", x09_gdb_read_register, NULL},
    {"P", x09_gdb_write_register, NULL},
    {"m", x09_gdb_read_memory, NULL},
    {"M", x09_gdb_write_hex, NULL},
    {"X", x09_gdb_write_binary, NULL},
    {"Z", x09_gdb_insert_point, NULL},
    {"z", x09_gdb_remove_point, NULL},
    {"H", NULL, "OK"},
    {"T", NULL, "OK"},
    {"qAttached", NULL, "1"},
    {"qSupported", x09_gdb_supported, NULL},
    {"QStartNoAckMode", stop_acknowledging, NULL},
    {"qRcmd,", x09_gdb_monitor, NULL},
    {"qXfer:features:read:", x09_gdb_read_description, NULL},
    {"qXfer:6x09.symbols:read::", x09_gdb_read_symbols, NULL},
    {"q6x09.decode:", x09_gdb_decode, NULL},
    {"q6x09.frames:", x09_gdb_frames, NULL},
};

/* The name of a query or a `v` packet is a whole word, where that of the others is a letter. */
static bool accept_name(cursor *c, const char *name)
{
    cursor rest = *c;
    bool is_word = is_among(name[0], "qQv") && is_letter(name[strlen(name) - 1]);
    if (!x09_cursor_accept(&rest, name) ||
        (is_word && rest.at < rest.end && !is_among(*rest.at, ":;,")))
        return false;
    *c = rest;
    return true;
}

static answer dispatch(m6x09_gdb *gdb)
{
    cursor c = {gdb->link.payload, gdb->link.payload + gdb->link.length, false};
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        if (!accept_name(&c, packets[i].name))
            continue;
        if (packets[i].handle)
            return packets[i].handle(gdb, &c);
        x09_link_print(&gdb->link, "%s", packets[i].reply);
        break;
    }
    return REPLY;
}

static void respond(m6x09_gdb *gdb, answer kind)
{
    static const char *const texts[] = {
        [REPLY] = "", [REPLY_OK] = "OK", [MALFORMED] = "E01", [REFUSED] = "E02"};
    if (kind == REPLY_LATER)
        return;
    x09_link_print(&gdb->link, "%s", texts[kind]);
    x09_link_send(&gdb->link);
}

m6x09_gdb *m6x09_gdb_new(m6x09_debugger *debugger, m6x09_gdb_layout layout,
                         const m6x09_symbols *symbols, m6x09_sink_fn *sink, void *user)
{
    if (layout != M6X09_GDB_STOCK && layout != M6X09_GDB_NATIVE)
        return NULL;
    m6x09_gdb *gdb = calloc(1, sizeof *gdb);
    if (!gdb || x09_follow_calls(debugger) != M6X09_OK) {
        free(gdb);
        return NULL;
    }
    gdb->debugger = debugger;
    gdb->cpu = debugger->cpu;
    gdb->symbols = symbols;
    gdb->layout = layout;
    gdb->link.sink = sink;
    gdb->link.user = user;
    gdb->stop_at_undefined = m6x09_cpu_get_option(gdb->cpu, M6X09_OPTION_STOP_AT_UNDEFINED);
    x09_gdb_lay_out(gdb);
    return gdb;
}

void m6x09_gdb_free(m6x09_gdb *gdb)
{
    if (!gdb)
        return;
    for (size_t i = 0; i < gdb->point_count; i++)
        m6x09_debugger_delete(gdb->debugger, gdb->points[i].id);
    for (size_t i = 0; i < INTERRUPT_KINDS; i++)
        m6x09_debugger_delete(gdb->debugger, gdb->catches[i]);
    m6x09_cpu_set_option(gdb->cpu, M6X09_OPTION_STOP_AT_UNDEFINED, gdb->stop_at_undefined);
    m6x09_debugger_start(gdb->debugger, M6X09_CONTINUE, NULL);
    for (size_t i = 0; i < gdb->session_point_count; i++)
        m6x09_debugger_delete(gdb->debugger, gdb->session_points[i]);
    free(gdb->session_points);
    m6x09_session_free(gdb->session);
    free(gdb->document.data);
    free(gdb);
}

void m6x09_gdb_receive(m6x09_gdb *gdb, const void *data, size_t size)
{
    const uint8_t *bytes = data;
    for (size_t i = 0; i < size && m6x09_gdb_get_state(gdb) <= M6X09_GDB_RUNNING; i++) {
        link_event event = x09_link_take(&gdb->link, bytes[i]);
        /* GDB makes `next` of many steps, so its Ctrl-C mostly arrives between two of them. */
        if (event == LINK_INTERRUPT && gdb->state == M6X09_GDB_STOPPED)
            gdb->interrupt_pending = true;
        else if (event == LINK_INTERRUPT)
            m6x09_gdb_interrupt(gdb);
        else if (event != LINK_NOTHING)
            respond(gdb, event == LINK_PACKET ? dispatch(gdb) : MALFORMED);
    }
}

void m6x09_gdb_run(m6x09_gdb *gdb, uint64_t cycles)
{
    if (m6x09_gdb_get_state(gdb) == M6X09_GDB_RUNNING &&
        m6x09_debugger_run(gdb->debugger, cycles) != M6X09_REASON_BUDGET)
        report_stop(gdb);
}

void m6x09_gdb_interrupt(m6x09_gdb *gdb)
{
    if (gdb->state == M6X09_GDB_RUNNING)
        stop_with(gdb, SIGNAL_INT, "");
}

void m6x09_gdb_exit(m6x09_gdb *gdb, uint8_t status)
{
    if (gdb->state == M6X09_GDB_RUNNING) {
        x09_link_print(&gdb->link, "W%02x", status);
        x09_link_send(&gdb->link);
    }
    if (gdb->state <= M6X09_GDB_RUNNING)
        gdb->state = M6X09_GDB_DETACHED;
}

m6x09_gdb_state m6x09_gdb_get_state(const m6x09_gdb *gdb)
{
    return gdb->link.broken && gdb->state <= M6X09_GDB_RUNNING ? M6X09_GDB_BROKEN : gdb->state;
}

void m6x09_gdb_set_monitor(m6x09_gdb *gdb, m6x09_monitor_fn *monitor, void *user)
{
    gdb->monitor = monitor;
    gdb->monitor_user = user;
}
