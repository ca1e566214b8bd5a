/* Running and stepping, forwards and backwards, and the report of each stop. */
#include "session.h"
#include "signals.h"

#include <6x09/disasm.h>
#include <inttypes.h>

enum {
    MOTION_BITS = 0x0F, /* of a verb's variant: an m6x09_motion */
    BY_LINE = 0x10
};

typedef struct journey {
    session *self;
    m6x09_motion motion;
    bool by_line;
    int64_t steps_left;
    m6x09_reason reason;
} journey;

/* True within the instructions that one line made, as a macro's does. */
static bool is_mid_line(const session *self)
{
    uint16_t pc = program_counter(self);
    unsigned line;
    unsigned line_before;
    const char *file = m6x09_symbols_line(self->host.symbols, pc, &line);
    const char *file_before = m6x09_symbols_line(self->host.symbols, pc - 1, &line_before);
    return file && file_before && line == line_before && strcmp(file, file_before) == 0;
}

static bool is_continuing(m6x09_motion motion)
{
    return motion == M6X09_CONTINUE || motion == M6X09_BACK_CONTINUE;
}

/* A step of `continue N` ends at the breakpoint that it started from. An ignore count would not do,
 * since it does not hold in the past. */
static bool goes_again(journey *trip)
{
    m6x09_report report = {.size = sizeof report};
    if (trip->reason == M6X09_REASON_STEP)
        return (trip->by_line && is_mid_line(trip->self)) || --trip->steps_left > 0;
    return is_continuing(trip->motion) && m6x09_debugger_report(trip->self->debugger, &report) &&
           report.id && report.id == trip->self->last_hit && --trip->steps_left > 0;
}

static bool advance(void *user, uint64_t cycles)
{
    journey *trip = user;
    machine *host = &trip->self->host;
    m6x09_debugger *debugger = trip->self->debugger;
    trip->reason = m6x09_debugger_run(debugger, cycles);
    if (trip->reason == M6X09_REASON_BUDGET && !host->kind->takes_no_input)
        m6x09_debugger_expect_change(debugger);

    if (goes_again(trip) && m6x09_debugger_start(debugger, trip->motion, NULL) == M6X09_OK)
        trip->reason = M6X09_REASON_BUDGET;
    host->replaying = m6x09_debugger_replaying(debugger);
    return trip->reason == M6X09_REASON_BUDGET;
}

static void report_access(const session *self, const m6x09_report *report)
{
    if (report->id)
        printf("Watchpoint %u: ", report->id);
    else
        printf("Last write: ");
    print_address(self, report->address);
    if (report->access == M6X09_READ)
        printf(" is read as $%02X by ", (unsigned)report->value);
    else if (report->old_value < 0)
        printf(" is set to $%02X by ", (unsigned)report->value);
    else
        printf(" goes from $%02X to $%02X by ", (unsigned)report->old_value,
               (unsigned)report->value);
    print_place(self, report->instruction);
    putchar('\n');
}

static void announce(const session *self, const char *what)
{
    printf("%s, ", what);
    print_place(self, program_counter(self));
    putchar('\n');
}

static outcome report_stop(session *self, m6x09_reason reason)
{
    m6x09_report report = {.size = sizeof report};
    if (reason != M6X09_REASON_BUDGET)
        m6x09_debugger_report(self->debugger, &report);
    char what[64] = "";
    switch (reason) {
    case M6X09_REASON_STEP:
    case M6X09_REASON_FAILED:
        break;
    case M6X09_REASON_BREAKPOINT:
        if (report.id != self->goal)
            snprintf(what, sizeof what, "Breakpoint %u", report.id);
        break;
    case M6X09_REASON_WATCHPOINT:
        report_access(self, &report);
        break;
    case M6X09_REASON_INTERRUPT:
        snprintf(what, sizeof what, "Catchpoint %u (%s)", report.id,
                 m6x09_interrupt_name(report.interrupt));
        break;
    case M6X09_REASON_UNDEFINED:
        announce(self, "Undefined opcode");
        break;
    case M6X09_REASON_HISTORY_START:
        announce(self, "The history starts here");
        break;
    default:
        announce(self, self->host.ended                   ? "The run has ended"
                       : interrupted()                    ? "Interrupted"
                       : reason == M6X09_REASON_REQUESTED ? "Stopped by the machine"
                                                          : "Stopped by --cycles");
    }
    if (what[0])
        announce(self, what);
    if (report.message[0] && reason != M6X09_REASON_FAILED)
        print_text(stdout, "(%s)\n", report.message);
    self->last_hit = report.id;
    retire_temporaries(self, &report);
    show_state(self);
    return reason == M6X09_REASON_FAILED ? complain(self, "%s", report.message) : SUCCESS;
}

/* Pursues the motion that the debugger has been given. */
static outcome travel(journey trip)
{
    session *self = trip.self;
    machine *host = &self->host;
    self->has_run = true;
    /* Only a run notices that the user has changed the past, which makes it the present. */
    if (trip.motion < M6X09_BACK_CONTINUE && m6x09_debugger_replaying(self->debugger)) {
        m6x09_debugger_run(self->debugger, 0);
        m6x09_debugger_expect_change(self->debugger);
    }
    host->replaying = m6x09_debugger_replaying(self->debugger);
    outcome result = machine_run(host, host->cycle_limit, advance, &trip);
    /* The user may now change the machine, though the motion was cut short. */
    m6x09_debugger_expect_change(self->debugger);
    host->replaying = false;
    host->verdict = SUCCESS;
    machine_end_line(host);
    return result == SUCCESS ? report_stop(self, trip.reason) : result;
}

static outcome move(session *self, char *text, int variant)
{
    journey trip = {self, variant & MOTION_BITS, variant & BY_LINE, 1, M6X09_REASON_BUDGET};
    if (text && *text)
        TRY(evaluate_within(self, text, 1, INT32_MAX, &trip.steps_left));
    if (trip.steps_left > 1 && is_continuing(trip.motion) && !self->last_hit)
        return complain(self, "the machine is not stopped at a breakpoint");
    if (trip.motion == M6X09_STEP_OUT || trip.motion == M6X09_BACK_OUT)
        trip.steps_left += self->selected_frame;
    if (trip.motion >= M6X09_BACK_CONTINUE && !self->history_budget)
        return complain(self, "there is no history to go back in, because of --history 0");
    m6x09_error error = M6X09_ERROR_INIT;
    TRY(complain_of(self, m6x09_debugger_start(self->debugger, trip.motion, &error), &error));
    return travel(trip);
}

static outcome back_to_write(session *self, char *text, int variant)
{
    uint16_t first;
    uint16_t last;
    TRY(evaluate_range(self, text, &first, &last));
    m6x09_error error = M6X09_ERROR_INIT;
    TRY(complain_of(self, m6x09_debugger_start_back_to_write(self->debugger, first, last, &error),
                    &error));
    return travel((journey){self, variant, false, 1, M6X09_REASON_BUDGET});
}

static outcome restart(session *self, char *text, int running)
{
    if (self->has_run) {
        m6x09_error error = M6X09_ERROR_INIT;
        const file_data *snapshot = &self->beginning;
        TRY(complain_of(self,
                        machine_restore_from(&self->host, snapshot->bytes, snapshot->size, &error),
                        &error));
        TRY(start_afresh(self));
    }
    if (running)
        return move(self, text, M6X09_CONTINUE);
    show_state(self);
    return SUCCESS;
}

static outcome until(session *self, char *text, int variant)
{
    uint16_t address;
    TRY(evaluate_location(self, text, &address));
    m6x09_instruction current = M6X09_INSTRUCTION_INIT;
    if (!*text && m6x09_disasm_at(self->host.cpu, address, NULL, &current) == M6X09_OK)
        address += current.length;
    TRY(complain_of(self, m6x09_debugger_break(self->debugger, address, &self->goal), NULL));
    outcome result = move(self, NULL, variant);
    m6x09_debugger_delete(self->debugger, self->goal);
    return result;
}

static outcome jump(session *self, char *text, int variant)
{
    uint16_t address;
    TRY(evaluate_location(self, text, &address));
    TRY(complain_of(self, m6x09_cpu_set_reg(self->host.cpu, M6X09_REG_PC, address), NULL));
    return move(self, NULL, variant);
}

const verb motion_verbs[] = {
    {"run", "r", "", "run from the state that the session began in", restart, true, 0},
    {"starti", NULL, "", "go to that state, and stay there", restart, false, 0},
    {"continue", "c", "[N]", "run until something stops it; let this breakpoint pass N - 1 times",
     move, M6X09_CONTINUE, REPEATS},
    {"step", "s", "[N]", "run N source lines, into calls", move, M6X09_STEP_INTO | BY_LINE,
     REPEATS},
    {"next", "n", "[N]", "run N source lines, over calls", move, M6X09_STEP_OVER | BY_LINE,
     REPEATS},
    {"stepi", "si", "[N]", "run N instructions, into calls", move, M6X09_STEP_INTO, REPEATS},
    {"nexti", "ni", "[N]", "run N instructions, over calls", move, M6X09_STEP_OVER, REPEATS},
    {"finish", "fin", "", "run until this routine returns", move, M6X09_STEP_OUT, REPEATS},
    {"until", "u", "[PLACE]", "run to a place, or to the instruction below this one", until,
     M6X09_CONTINUE, REPEATS},
    {"advance", NULL, "PLACE", "run to a place", until, M6X09_CONTINUE, REPEATS},
    {"jump", "j", "PLACE", "continue from a place", jump, M6X09_CONTINUE, 0},
    {"reverse-continue", "rc", "[N]", "the same as continue, but backwards", move,
     M6X09_BACK_CONTINUE, REPEATS},
    {"reverse-step", "rs", "[N]", "go back N source lines, into calls", move,
     M6X09_BACK_INTO | BY_LINE, REPEATS},
    {"reverse-next", "rn", "[N]", "go back N source lines, over calls", move,
     M6X09_BACK_OVER | BY_LINE, REPEATS},
    {"reverse-stepi", "rsi", "[N]", "go back N instructions, into calls", move, M6X09_BACK_INTO,
     REPEATS},
    {"reverse-nexti", "rni", "[N]", "go back N instructions, over calls", move, M6X09_BACK_OVER,
     REPEATS},
    {"reverse-finish", "rf", "", "go back to the call of this routine", move, M6X09_BACK_OUT,
     REPEATS},
    {"last-write", "lw", "RANGE", "go back to the instruction that last wrote there", back_to_write,
     M6X09_BACK_CONTINUE, REPEATS},
    {0}};
