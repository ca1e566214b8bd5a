/* Running, stepping and pausing, and the event for each stop. */
#include "adapter.h"
#include "signals.h"

/* Starts */

bool run_line(adapter *self, const char *line)
{
    if (m6x09_session_execute(self->debug.commands, line, &self->error) != M6X09_OK) {
        forward_errors(self);
        return false;
    }
    if (is_running(self)) {
        self->debug.has_run = true;
        self->cycles_left = self->debug.host.cycle_limit;
        self->is_pausing = self->shows_stop = false;
        json_array_clear(self->containers);
    }
    return true;
}

bool run_own_line(adapter *self, const char *format, ...)
{
    char line[M6X09_MAX_COMMAND_LENGTH + 2]; /* so that the session refuses one that was cut */
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    if (is_collecting(&self->debug))
        return refuse(self, "a command list is open in the debug console: type 'end' first");
    return run_line(self, line);
}

static bool is_by_instruction(const json_t *arguments)
{
    return text_is(arguments, "granularity", "instruction");
}

static bool step(adapter *self, const json_t *arguments, const char *command)
{
    return run_own_line(self, "%s%s", command, is_by_instruction(arguments) ? "i" : "");
}

static bool go_on(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments;
    json_object_set_new(body, "allThreadsContinued", json_true());
    return is_running(self) || run_own_line(self, "continue");
}

static bool step_over(adapter *self, json_t *arguments, json_t *body)
{
    (void)body;
    return step(self, arguments, "next");
}

static bool step_in(adapter *self, json_t *arguments, json_t *body)
{
    (void)body;
    return step(self, arguments, "step");
}

static bool step_out(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments, (void)body;
    return run_own_line(self, "finish");
}

/* A line is taken back with its calls, and an instruction alone. */
static bool step_back(adapter *self, json_t *arguments, json_t *body)
{
    (void)body;
    return run_own_line(self, "reverse-%s", is_by_instruction(arguments) ? "stepi" : "next");
}

static bool go_back(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments, (void)body;
    return run_own_line(self, "reverse-continue");
}

static bool pause_machine(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments, (void)body;
    self->is_pausing = true;
    if (!is_running(self))
        send_event_later(self, "stopped", describe_stop("pause", NULL));
    return true;
}

/* Stops */

json_t *describe_stop(const char *reason, const char *description)
{
    return json_pack("{ss ss* si sb}", "reason", reason, "description", description, "threadId",
                     THREAD_ID, "allThreadsStopped", true);
}

static m6x09_report last_report(const adapter *self)
{
    m6x09_report report = {.size = sizeof report};
    m6x09_debugger_report(self->debug.host.debugger, &report);
    return report;
}

/* NULL unless it is what the protocol calls an exception. */
static const char *exception_name(const m6x09_report *report)
{
    return report->reason == M6X09_REASON_INTERRUPT   ? m6x09_interrupt_name(report->interrupt)
           : report->reason == M6X09_REASON_UNDEFINED ? "undefined opcode"
                                                      : NULL;
}

static json_t *describe_report(const m6x09_report *report, const char *why)
{
    switch (report->reason) {
    case M6X09_REASON_STEP:
        return describe_stop("step", NULL);
    case M6X09_REASON_BREAKPOINT:
        return describe_stop("breakpoint", NULL);
    case M6X09_REASON_WATCHPOINT:
        return describe_stop("data breakpoint", NULL);
    case M6X09_REASON_INTERRUPT:
    case M6X09_REASON_UNDEFINED: {
        json_t *stop = describe_stop("exception", NULL);
        json_object_set_new(stop, "text", json_string(exception_name(report)));
        return stop;
    }
    case M6X09_REASON_HISTORY_START:
        return describe_stop("entry", "The history starts here");
    default:
        return describe_stop("pause", why);
    }
}

static void report_stop(adapter *self, const m6x09_report *report, const char *why)
{
    json_t *stop = describe_report(report, why);
    /* The editor shows where the machine is, but not what the console's own breakpoints print. */
    bool is_consoles = report->id && !name_breakpoint(self, report->id, stop);
    bool is_shown = self->shows_stop || is_consoles || report->message[0];
    m6x09_error error = M6X09_ERROR_INIT;
    if (m6x09_session_stop(self->debug.commands, why, &error) != M6X09_OK && error.message[0])
        library_failure(NULL, &error);
    forward_output(self, is_shown ? "console" : NULL);
    if (is_running(self))
        json_decref(stop); /* a breakpoint's commands have gone on */
    else
        send_event(self, "stopped", stop);
}

static bool advance(void *user, uint64_t cycles)
{
    adapter *self = user;
    bool wants_more = m6x09_session_run(self->debug.commands, cycles);
    forward_output(self, "stdout");
    return wants_more && !self->is_pausing && !self->link.is_broken && !wire_is_ready(&self->link);
}

static outcome run_for_a_while(adapter *self)
{
    machine *host = &self->debug.host;
    uint64_t start = m6x09_cpu_cycles(host->cpu);
    outcome result = machine_run(host, self->cycles_left, advance, self);
    uint64_t end = m6x09_cpu_cycles(host->cpu);
    if (self->cycles_left != UNLIMITED_CYCLES && end > start)
        self->cycles_left -= end - start < self->cycles_left ? end - start : self->cycles_left;
    forward_output(self, "stdout");
    return result;
}

void adapter_run(adapter *self)
{
    const machine *host = &self->debug.host;
    outcome result = run_for_a_while(self);
    const char *why = result != SUCCESS                   ? "The machine has failed"
                      : host->ended                       ? "The program has nothing more to do"
                      : self->is_pausing || interrupted() ? "Paused"
                      : self->cycles_left == 0            ? "Stopped by --cycles"
                                                          : NULL;
    /* Running for no cycles says whether the motion is over. */
    bool is_over = !m6x09_session_run(self->debug.commands, 0);
    m6x09_report report = last_report(self);
    if (host->ended && is_over && report.reason == M6X09_REASON_REQUESTED)
        end_machine(self);
    else if (is_over || why)
        report_stop(self, &report, why);
}

static bool describe_exception(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments;
    m6x09_report report = last_report(self);
    const char *name = exception_name(&report);
    if (!name)
        return refuse(self, "the last stop was at no interrupt or trap");
    json_object_set_new(body, "exceptionId", json_string(name));
    json_object_set_new(body, "breakMode", json_string("always"));
    json_object_set_new(body, "description",
                        json_string(report.reason == M6X09_REASON_INTERRUPT
                                        ? "The CPU has entered its handler."
                                        : "The data sheet does not define this instruction."));
    return true;
}

const request run_requests[] = {{"continue", go_on, NEEDS_MACHINE, ""},
                                {"next", step_over, NEEDS_STOP, "granularity?s"},
                                {"stepIn", step_in, NEEDS_STOP, "granularity?s"},
                                {"stepOut", step_out, NEEDS_STOP, ""},
                                {"stepBack", step_back, NEEDS_STOP, "granularity?s"},
                                {"reverseContinue", go_back, NEEDS_STOP, ""},
                                {"pause", pause_machine, NEEDS_MACHINE, ""},
                                {"exceptionInfo", describe_exception, NEEDS_STOP, ""},
                                {0}};
