/* The start and the end of a session. */
#include "adapter.h"
#include "command.h"

#include <errno.h>
#include <unistd.h>

enum {
    MAX_WORDS = 1000,
    MAX_OPTION_GROUPS = 32
};

static const char *const capabilities[] = {"supportsCompletionsRequest",
                                           "supportsConditionalBreakpoints",
                                           "supportsConfigurationDoneRequest",
                                           "supportsDataBreakpointBytes",
                                           "supportsDataBreakpoints",
                                           "supportsDelayedStackTraceLoading",
                                           "supportsDisassembleRequest",
                                           "supportsEvaluateForHovers",
                                           "supportsExceptionFilterOptions",
                                           "supportsExceptionInfoRequest",
                                           "supportsFunctionBreakpoints",
                                           "supportsHitConditionalBreakpoints",
                                           "supportsInstructionBreakpoints",
                                           "supportsLogPoints",
                                           "supportsReadMemoryRequest",
                                           "supportsSetExpression",
                                           "supportsSetVariable",
                                           "supportsStepBack",
                                           "supportsSteppingGranularity",
                                           "supportsTerminateRequest",
                                           "supportsValueFormattingOptions",
                                           "supportsWriteMemoryRequest"};

static bool initialize(adapter *self, json_t *arguments, json_t *body)
{
    if (text_is(arguments, "pathFormat", "uri"))
        return refuse(self, "files must be named by path, not by URI");
    self->first_line = !json_is_false(json_object_get(arguments, "linesStartAt1"));
    self->first_column = !json_is_false(json_object_get(arguments, "columnsStartAt1"));
    self->takes_invalidated = flag_in(arguments, "supportsInvalidatedEvent");
    for (size_t i = 0; i < COUNT_OF(capabilities); i++)
        json_object_set_new(body, capabilities[i], json_true());
    json_object_set_new(body, "exceptionBreakpointFilters", list_exception_filters());
    return true;
}

/* Launching */

static outcome parse_words(adapter *self, const json_t *list)
{
    char *words[MAX_WORDS + 1] = {0};
    if (json_array_size(list) > MAX_WORDS)
        return bad_usage("'args' has more than %d words", MAX_WORDS);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!(words[i] = (char *)json_string_value(json_array_get(list, i))))
            return bad_usage("'args' must hold only strings");

    option_group groups[MAX_OPTION_GROUPS] = {{NULL, debug_command.options, NULL}};
    size_t count = 1;
    while (count < COUNT_OF(groups) && machine_options(count - 1, &groups[count]))
        count++;
    return parse_command_line(words, groups, count, &self->line);
}

/* No request is answered during a script, so one that arrives ends the script's run. */
static bool script_may_go_on(session *debug)
{
    adapter *self = (adapter *)debug;
    forward_output(self, "stdout");
    return !wire_is_ready(&self->link);
}

static outcome open_machine(adapter *self)
{
    const char *script;
    TRY(parse_words(self, json_object_get(self->launch, "args")));
    for (size_t at = 0; (script = next_value(&self->line, "--command", &at));)
        TRY(claim_input(script, CONTENT_ANY));
    self->debug =
        (session){.echoing = option_given(&self->line, "--echo"), .may_go_on = script_may_go_on};
    outcome result = session_open(&self->debug, &self->line);
    if (result == SUCCESS)
        result = execute_arguments(&self->debug, &self->line);
    return result == SUCCESS ? result : session_close(&self->debug, result);
}

static void forget_launch(adapter *self)
{
    free(self->line.arguments);
    json_decref(self->launch);
    self->line = (command_line){0};
    self->launch = NULL;
}

/* The machine waits until it is both launched and configured. */
static bool begin_when_ready(adapter *self)
{
    if (self->stage != LAUNCHED || !self->is_configured || is_running(self))
        return true;
    if (!flag_in(self->launch, "stopOnEntry") || flag_in(self->launch, "noDebug"))
        return run_own_line(self, "continue");
    send_event_later(self, "stopped", describe_stop("entry", NULL));
    return true;
}

static bool launch(adapter *self, json_t *arguments, json_t *body)
{
    (void)body;
    const char *folder = text_in(arguments, "cwd");
    if (self->stage != BEFORE_LAUNCH)
        return refuse(self, "a machine has been launched already");
    if (folder && *folder && chdir(folder) != 0)
        return refuse(self, "cwd: %s: %s", folder, strerror(errno));

    self->launch = json_incref(arguments);
    outcome result = open_machine(self);
    forward_output(self, "console");
    if (result != SUCCESS) {
        forget_launch(self);
        return false;
    }
    self->stage = LAUNCHED;
    m6x09_debugger_set_filter(self->debug.host.debugger, filter_hit, self);
    review_breakpoints(self);
    send_event_later(self, "initialized", NULL);
    return begin_when_ready(self);
}

static bool finish_configuration(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments, (void)body;
    if (self->is_configured)
        return true;
    self->is_configured = true;
    return begin_when_ready(self);
}

/* Ending */

void end_machine(adapter *self)
{
    if (self->stage != LAUNCHED)
        return;
    outcome result = session_close(&self->debug, SUCCESS);
    self->stage = ENDED;
    forward_output(self, "stdout");
    forget_launch(self);
    send_event_later(self, "exited", json_pack("{si}", "exitCode", (int)result));
    send_event_later(self, "terminated", NULL);
}

static bool terminate(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments, (void)body;
    if (self->stage == BEFORE_LAUNCH)
        send_event_later(self, "terminated", NULL);
    end_machine(self);
    return true;
}

static bool disconnect(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments, (void)body;
    end_machine(self);
    self->quitting = true;
    return true;
}

const request launch_requests[] = {
    {"initialize", initialize, NEEDS_NOTHING, "linesStartAt1?b columnsStartAt1?b pathFormat?s"},
    {"launch", launch, NEEDS_NOTHING, "args:a cwd?s stopOnEntry?b noDebug?b"},
    {"configurationDone", finish_configuration, NEEDS_NOTHING, ""},
    {"terminate", terminate, NEEDS_NOTHING, ""},
    {"disconnect", disconnect, NEEDS_NOTHING, ""},
    {0}};
