/* The debug console: what the machine and the debugger print, and what the user types. */
#include "adapter.h"
#include "common/number.h"

#include <limits.h>

enum {
    MAX_PATH = 4096,
    MAX_COMPLETIONS = 1000,
    TYPING_MARK = '>'
};

/* Output */

static json_t *describe_output(const char *category, span text)
{
    return json_pack("{ss so}", "category", category, "output", json_of_span(text));
}

void send_output(adapter *self, const char *category, span text)
{
    if (text.length)
        send_event(self, "output", describe_output(category, text));
}

/* From "FILE:LINE: ", where FILE may itself hold colons. */
static void add_place_of_error(const adapter *self, json_t *event, span message)
{
    for (span rest = message; span_take_until(&rest, ':'), rest.length;) {
        char file[MAX_PATH];
        uint64_t line = 0;
        span after = rest;
        if (parse_digits(span_take_until(&after, ':'), 10, INT_MAX, &line) == M6X09_OK && line &&
            span_copy(file, sizeof file, span_between(message.start, rest.start - 1)) &&
            add_source(self, event, "source", file, (unsigned)line))
            return;
    }
}

void forward_errors(adapter *self)
{
    byte_buffer text = {0};
    streams_collect(stderr, &text);
    for (span rest = {text.data, text.size}; rest.length;) {
        span before = rest;
        span line = span_take_until(&rest, '\n');
        json_t *event = describe_output("stderr", span_first(before, line.length + 1));
        add_place_of_error(self, event, line);
        send_event(self, "output", event);
        span_take_prefix(&line, "6x09: ");
        if (!self->error.message[0] || strstr(self->error.message, ": warning: "))
            refuse(self, "%.*s", (int)line.length, line.start);
    }
    free(text.data);
}

void forward_output(adapter *self, const char *category)
{
    byte_buffer text = {0};
    streams_collect(stdout, &text);
    if (category)
        send_output(self, category, (span){text.data, text.size});
    free(text.data);
    forward_errors(self);
}

static void add_expression(adapter *self, span expression, byte_buffer *line)
{
    char text[M6X09_MAX_COMMAND_LENGTH];
    m6x09_value value = {.size = sizeof value};
    m6x09_error error = M6X09_ERROR_INIT;
    span_copy(text, sizeof text, span_first(span_trim(expression), sizeof text - 1));
    if (m6x09_session_evaluate(self->debug.commands, text, &value, &error) != M6X09_OK)
        snprintf(value.text, sizeof value.text, "<%.200s>", error.message);
    buffer_append(line, value.text, strlen(value.text));
}

void send_log_message(adapter *self, const char *message)
{
    byte_buffer line = {0};
    const char *open;
    const char *close;
    for (; (open = strchr(message, '{')) && (close = strchr(open, '}')); message = close + 1) {
        buffer_append(&line, message, (size_t)(open - message));
        add_expression(self, span_between(open + 1, close), &line);
    }
    buffer_append(&line, message, strlen(message));
    buffer_append(&line, "\n", 1);
    forward_output(self, "stdout");
    send_output(self, "console", (span){line.data, line.size});
    free(line.data);
}

/* Input */

static bool type_text(adapter *self, const char *text)
{
    const m6x09_machine *whole = self->debug.host.whole;
    if (!m6x09_machine_board(whole) && !m6x09_machine_has_console(whole))
        return refuse(self, "this machine has no keyboard or serial console");
    return streams_type(&self->streams, span_of(text)) ||
           refuse(self, "the machine has too much input that it has not read");
}

static bool type(adapter *self, json_t *arguments, json_t *body)
{
    (void)body;
    return type_text(self, text_in(arguments, "text"));
}

/* Commands */

static void report_changes(adapter *self, uint32_t old_pc, uint64_t old_cycles)
{
    const m6x09_cpu *cpu = self->debug.host.cpu;
    review_breakpoints(self);
    if (is_running(self)) {
        self->shows_stop = true;
        send_event_later(self, "continued",
                         json_pack("{si sb}", "threadId", THREAD_ID, "allThreadsContinued", true));
    } else if (m6x09_cpu_get_reg(cpu, M6X09_REG_PC) != old_pc ||
               m6x09_cpu_cycles(cpu) != old_cycles) {
        send_event_later(self, "stopped", describe_stop("goto", NULL));
    } else {
        invalidate(self);
    }
}

/* A line that is no command may still be an expression. */
static bool execute_line(adapter *self, const char *line, const json_t *arguments, json_t *body)
{
    const m6x09_cpu *cpu = self->debug.host.cpu;
    uint32_t old_pc = m6x09_cpu_get_reg(cpu, M6X09_REG_PC);
    uint64_t old_cycles = m6x09_cpu_cycles(cpu);
    bool was_running = is_running(self);
    bool succeeded = run_line(self, line);
    if (succeeded) {
        byte_buffer text = {0};
        streams_collect(stdout, &text);
        bool ends_line = text.size && ((char *)text.data)[text.size - 1] == '\n';
        json_object_set_new(body, "result", json_of_span((span){text.data, text.size - ends_line}));
        free(text.data);
    } else {
        m6x09_error first = self->error;
        succeeded = add_value(self, body, "result", line, arguments);
        self->error = first;
    }
    forward_output(self, "console");
    if (!was_running)
        report_changes(self, old_pc, old_cycles);
    return succeeded;
}

/* Over a label, what it holds says more than its address. */
static void add_contents(adapter *self, const char *text, json_t *body)
{
    m6x09_value value = {.size = sizeof value};
    if (m6x09_session_evaluate(self->debug.commands, text, &value, NULL) != M6X09_OK ||
        !value.is_label || !value.has_location)
        return;
    int high = m6x09_session_peek(self->debug.commands, value.location);
    int low = m6x09_session_peek(self->debug.commands, value.location + 1);
    if (high >= 0 && low >= 0)
        json_object_set_new(body, "result",
                            json_sprintf("%s: byte $%02X, word $%02X%02X", text_in(body, "result"),
                                         high, high, low));
}

static bool evaluate(adapter *self, json_t *arguments, json_t *body)
{
    const char *text = text_in(arguments, "expression");
    json_object_set_new(body, "result", json_string(""));
    json_object_set_new(body, "variablesReference", json_integer(0));
    if (!select_frame(self, arguments))
        return false;
    if (text_is(arguments, "context", "repl"))
        return *text == TYPING_MARK ? type_text(self, text + 1) && type_text(self, "\r")
                                    : execute_line(self, text, arguments, body);
    if (!add_value(self, body, "result", text, arguments))
        return false;
    if (text_is(arguments, "context", "hover"))
        add_contents(self, text, body);
    return true;
}

static bool complete(adapter *self, json_t *arguments, json_t *body)
{
    char start[M6X09_MAX_COMMAND_LENGTH + 1] = "";
    json_int_t column = number_in(arguments, "column") - self->first_column;
    span line = span_first(span_of(text_in(arguments, "text")),
                           column > 0 && column < INT_MAX ? (size_t)column : 0);
    size_t length = line.length;
    while (length && !is_among(line.start[length - 1], " \t,*+([="))
        length--;
    span_copy(start, sizeof start, span_first(line, length));

    json_t *targets = json_array();
    span word = span_after(line, length);
    const char *name;
    for (size_t i = 0; json_array_size(targets) < MAX_COMPLETIONS &&
                       (name = m6x09_session_completion_at(self->debug.commands, start, i));
         i++)
        if (same_text(span_first(span_of(name), word.length), word))
            json_array_append_new(targets, json_pack("{so}", "label", json_of_text(name)));
    json_object_set_new(body, "targets", targets);
    return true;
}

const request console_requests[] = {
    {"evaluate", evaluate, NEEDS_MACHINE, "expression:s frameId?i context?s format?o"},
    {"completions", complete, NEEDS_MACHINE, "text:s column:i"},
    {"6x09/type", type, NEEDS_MACHINE, "text:s"},
    {0}};
