/* Running and stepping, forwards and backwards, and the report of each stop. */
#include "session.h"

enum {
    MOTION_BITS = 0x0F, /* of a command's variant: an m6x09_motion */
    BY_LINE = 0x10
};

/* Stops */

static void report_access(session *self, const m6x09_report *report)
{
    if (report->id)
        x09_say(self, "Watchpoint %u: ", report->id);
    else
        x09_say(self, "Last write: ");
    x09_show_address(self, report->address);
    if (report->access == M6X09_READ)
        x09_say(self, " is read as $%02X by ", (unsigned)report->value);
    else if (report->old_value < 0)
        x09_say(self, " is set to $%02X by ", (unsigned)report->value);
    else
        x09_say(self, " goes from $%02X to $%02X by ", (unsigned)report->old_value,
                (unsigned)report->value);
    x09_show_place(self, x09_place_at(self->cpu, report->instruction));
    x09_say(self, "\n");
}

static void announce(session *self, const char *what)
{
    x09_say(self, "%s, ", what);
    x09_show_place(self, x09_place_at(self->cpu, program_counter(self->cpu)));
    x09_say(self, "\n");
}

static void show_reason(session *self, const m6x09_report *report, const char *why)
{
    char what[64] = "";
    switch (report->reason) {
    case M6X09_REASON_STEP:
    case M6X09_REASON_FAILED:
        return;
    case M6X09_REASON_BREAKPOINT:
        if (report->id != self->goal)
            snprintf(what, sizeof what, "Breakpoint %u", report->id);
        break;
    case M6X09_REASON_WATCHPOINT:
        report_access(self, report);
        break;
    case M6X09_REASON_INTERRUPT:
        snprintf(what, sizeof what, "Catchpoint %u (%s)", report->id,
                 m6x09_interrupt_name(report->interrupt));
        break;
    case M6X09_REASON_UNDEFINED:
        announce(self, "Undefined opcode");
        break;
    case M6X09_REASON_HISTORY_START:
        announce(self, "The history starts here");
        break;
    default:
        announce(self, why ? why : "Stopped by the machine");
    }
    if (what[0])
        announce(self, what);
    if (report->message[0])
        x09_say(self, "(%s)\n", report->message);
}

/* Up to the first that fails or runs the machine. An empty line still repeats what was typed. */
static m6x09_status follow_commands(session *self, char *list)
{
    char again[sizeof self->again];
    m6x09_status status = M6X09_OK;
    memcpy(again, self->again, sizeof again);
    for (char *end;
         status == M6X09_OK && self->state != M6X09_SESSION_RUNNING && (end = strchr(list, '\n'));
         list = end + 1) {
        *end = '\0';
        status = m6x09_session_execute(self, list, self->error);
    }
    memcpy(self->again, again, sizeof again);
    return status;
}

m6x09_status x09_report_stop(session *self, const char *why)
{
    static const char silent[] = "silent\n";
    m6x09_report report = {.size = sizeof report};
    if (self->reason != M6X09_REASON_BUDGET)
        m6x09_debugger_report(self->debugger, &report);
    else
        x09_abandon_request(self->debugger);
    char *commands = self->debugger->stop_commands.data;
    self->debugger->stop_commands = (byte_buffer){0};
    self->state = M6X09_SESSION_READY;
    self->selected_frame = 0;

    bool is_silent = commands && strncmp(commands, silent, strlen(silent)) == 0;
    bool has_returned = x09_finish_call(self);
    if (!is_silent && !has_returned) {
        show_reason(self, &report, why);
        x09_show_state(self);
    }
    m6x09_debugger_delete(self->debugger, self->goal);
    self->goal = 0;
    m6x09_status status = M6X09_OK;
    if (report.reason == M6X09_REASON_FAILED)
        status = fail(self->error, M6X09_ERROR_STATE, "%s", report.message);
    else if (commands && !has_returned)
        status = follow_commands(self, commands + (is_silent ? strlen(silent) : 0));
    free(commands);
    return status;
}

/* Starts */

static m6x09_status start_running(session *self)
{
    self->state = M6X09_SESSION_RUNNING;
    self->reason = M6X09_REASON_BUDGET;
    return M6X09_OK;
}

m6x09_status x09_start_motion(session *self, m6x09_motion motion, uint64_t count, bool by_line)
{
    TRY(m6x09_debugger_start_steps(self->debugger, motion, count, by_line ? self->symbols : NULL,
                                   self->error));
    return start_running(self);
}

static m6x09_status move(session *self, char *text, int variant)
{
    m6x09_motion motion = (m6x09_motion)(variant & MOTION_BITS);
    int64_t count = 1;
    if (*text)
        TRY(x09_take_number(self, text, 1, INT32_MAX, &count));
    if (motion == M6X09_STEP_OUT || motion == M6X09_BACK_OUT)
        count += self->selected_frame;
    return x09_start_motion(self, motion, (uint64_t)count, variant & BY_LINE);
}

static m6x09_status back_to_write(session *self, char *text, int variant)
{
    (void)variant;
    m6x09_location first = 0;
    m6x09_location last = 0;
    TRY(x09_take_range(self, text, &first, &last));
    TRY(m6x09_debugger_start_back_to_write_at(self->debugger, first, last, self->error));
    return start_running(self);
}

static m6x09_status until(session *self, char *text, int variant)
{
    (void)variant;
    m6x09_location location = 0;
    m6x09_instruction current = M6X09_INSTRUCTION_INIT;
    TRY(x09_take_place(self, text, &location));
    if (!*text && m6x09_disasm_at(self->cpu, (uint16_t)location, NULL, &current) == M6X09_OK) {
        /* A system call may be followed by data, which only a step finds the end of. */
        if (current.flow == M6X09_FLOW_INTERRUPT)
            return x09_start_motion(self, M6X09_STEP_OVER, 1, false);
        location = locate(self->cpu, (uint16_t)wrap_location(self->cpu, location, current.length));
    }
    TRY(x09_explain(self, m6x09_debugger_break_at(self->debugger, location, &self->goal)));
    return x09_start_motion(self, M6X09_CONTINUE, 1, false);
}

static m6x09_status jump(session *self, char *text, int variant)
{
    (void)variant;
    m6x09_location location = 0;
    TRY(x09_take_place(self, text, &location));
    int32_t address = x09_place_at(self->cpu, location).address;
    if (address < 0)
        return complain(self, "%s is not mapped", text);
    TRY(x09_explain(self, m6x09_cpu_set_reg(self->cpu, M6X09_REG_PC, (uint32_t)address)));
    return x09_start_motion(self, M6X09_CONTINUE, 1, false);
}

const command x09_motion_commands[] = {
    {"continue", "c", "[N]", "run until something stops it; let this breakpoint pass N - 1 times",
     move, M6X09_CONTINUE, RUNS | REPEATS},
    {"step", "s", "[N]", "run N source lines, into calls", move, M6X09_STEP_INTO | BY_LINE,
     RUNS | REPEATS},
    {"next", "n", "[N]", "run N source lines, over calls", move, M6X09_STEP_OVER | BY_LINE,
     RUNS | REPEATS},
    {"stepi", "si", "[N]", "run N instructions, into calls", move, M6X09_STEP_INTO, RUNS | REPEATS},
    {"nexti", "ni", "[N]", "run N instructions, over calls", move, M6X09_STEP_OVER, RUNS | REPEATS},
    {"finish", "fin", "", "run until this routine returns", move, M6X09_STEP_OUT, RUNS | REPEATS},
    {"until", "u", "[PLACE]", "run to a place, or to the instruction below this one", until, 0,
     RUNS | REPEATS},
    {"advance", NULL, "PLACE", "run to a place", until, 0, RUNS | REPEATS},
    {"jump", "j", "PLACE", "continue from a place", jump, 0, RUNS | CHANGES},
    {"reverse-continue", "rc", "[N]", "the same as continue, but backwards", move,
     M6X09_BACK_CONTINUE, RUNS | REPEATS},
    {"reverse-step", "rs", "[N]", "go back N source lines, into calls", move,
     M6X09_BACK_INTO | BY_LINE, RUNS | REPEATS},
    {"reverse-next", "rn", "[N]", "go back N source lines, over calls", move,
     M6X09_BACK_OVER | BY_LINE, RUNS | REPEATS},
    {"reverse-stepi", "rsi", "[N]", "go back N instructions, into calls", move, M6X09_BACK_INTO,
     RUNS | REPEATS},
    {"reverse-nexti", "rni", "[N]", "go back N instructions, over calls", move, M6X09_BACK_OVER,
     RUNS | REPEATS},
    {"reverse-finish", "rf", "", "go back to the call of this routine", move, M6X09_BACK_OUT,
     RUNS | REPEATS},
    {"last-write", "lw", "RANGE", "go back to the instruction that last wrote there", back_to_write,
     0, RUNS | REPEATS},
    {0}};
