/* Takes each request to its handler, and sends the response. */
#include "adapter.h"

#include "common/number.h"

#include <unistd.h>

/* Beyond this a JavaScript number is not exact. It also keeps sums from overflowing. */
#define MAX_INTEGER (1LL << 53)

static const request *const request_tables[] = {
    launch_requests,   run_requests,     breakpoint_requests, stack_requests,
    variable_requests, console_requests, memory_requests,     NULL};

outcome adapter_open(adapter *self)
{
    *self = (adapter){.first_line = 1, .first_column = 1};
    TRY(streams_divert(&self->streams));
    self->link.input = self->streams.original[STDIN_FILENO];
    self->link.output = self->streams.original[STDOUT_FILENO];
    self->later_events = json_array();
    self->paths = json_object();
    self->containers = json_array();
    return SUCCESS;
}

static void send_later_events(adapter *self)
{
    size_t index;
    json_t *event;
    json_array_foreach(self->later_events, index, event) wire_send(&self->link, json_incref(event));
    json_array_clear(self->later_events);
}

outcome adapter_close(adapter *self)
{
    bool is_cut_short = self->link.is_closed && self->link.has_header;
    end_machine(self);
    send_later_events(self);
    forget_breakpoints(self);
    json_decref(self->later_events);
    json_decref(self->paths);
    json_decref(self->containers);
    free(self->link.received.data);
    streams_restore(&self->streams);
    if (is_cut_short)
        return failure("the input ends within a message");
    return self->link.is_broken && !self->link.is_closed ? stdout_failure(0) : SUCCESS;
}

/* Sending */

static json_t *make_event(const char *name, json_t *body)
{
    return json_pack("{ss ss so*}", "type", "event", "event", name, "body", body);
}

void send_event(adapter *self, const char *name, json_t *body)
{
    wire_send(&self->link, make_event(name, body));
}

void send_event_later(adapter *self, const char *name, json_t *body)
{
    json_array_append_new(self->later_events, make_event(name, body));
}

bool refuse(adapter *self, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    describe_error(&self->error, M6X09_ERROR_ARGUMENT, NULL, 0, format, values);
    va_end(values);
    return false;
}

static json_t *make_response(json_int_t seq, const char *command, bool success, json_t *body)
{
    return json_pack("{ss sI ss sb so}", "type", "response", "request_seq", seq, "command", command,
                     "success", success, "body", body);
}

/* The text goes in a variable, since braces mean something in a format. */
static void send_refusal(adapter *self, json_int_t seq, const char *command)
{
    json_t *text = json_of_text(self->error.message);
    json_t *body = json_pack("{s{si ss s{sO} sb}}", "error", "id", (int)self->error.status,
                             "format", "{reason}", "variables", "reason", text, "showUser",
                             strcmp(command, "launch") == 0);
    json_t *response = make_response(seq, command, false, body);
    json_object_set_new(response, "message", text);
    wire_send(&self->link, response);
}

/* Receiving */

static const char *expected_type(char letter, const json_t *value)
{
    switch (letter) {
    case 's':
        return json_is_string(value) ? NULL : "a string";
    case 'b':
        return json_is_boolean(value) ? NULL : "true or false";
    case 'o':
        return json_is_object(value) ? NULL : "an object";
    case 'a':
        return json_is_array(value) ? NULL : "an array";
    default:
        return json_is_integer(value) && json_integer_value(value) <= MAX_INTEGER &&
                       json_integer_value(value) >= -MAX_INTEGER
                   ? NULL
                   : "an integer of at most 53 bits";
    }
}

bool check_fields(adapter *self, const json_t *object, const char *fields)
{
    for (span rest = span_of(fields); rest.length;) {
        span field = span_take_word(&rest);
        span name = span_first(field, field.length - 2);
        const json_t *value = json_object_getn(object, name.start, name.length);
        const char *expected = expected_type(field.start[name.length + 1], value);
        bool is_left_out = field.start[name.length] == '?' && (!value || json_is_null(value));
        if (expected && !is_left_out)
            return refuse(self, "'%.*s' must be %s", SHOWN(name), expected);
    }
    return true;
}

static const request *find_request(const char *command)
{
    for (const request *const *table = request_tables; *table; table++)
        for (const request *each = *table; each->command; each++)
            if (strcmp(each->command, command) == 0)
                return each;
    return NULL;
}

static bool carry_out(adapter *self, const json_t *message, json_t *body)
{
    if (!check_fields(self, message, "type:s command:s"))
        return false;
    const char *command = text_in(message, "command");
    const request *found = find_request(command);
    json_t *arguments = json_object_get(message, "arguments");
    /* Lua writes an empty table as an array. */
    bool is_empty = json_is_array(arguments) && json_array_size(arguments) == 0;
    if (!text_is(message, "type", "request"))
        return refuse(self, "only requests are expected");
    if (!found)
        return refuse(self, "the request '%.*s' is not supported", SHOWN(span_of(command)));
    if ((!is_empty && !check_fields(self, message, "arguments?o")) ||
        !check_fields(self, arguments, found->fields))
        return false;
    if (found->need != NEEDS_NOTHING && self->stage != LAUNCHED)
        return refuse(self, self->stage == ENDED ? "the program has ended" : "nothing is launched");
    if (found->need == NEEDS_STOP && is_running(self))
        return refuse(self, "notStopped"); /* the protocol's own word */

    bool succeeded = found->handle(self, arguments, body);
    if (self->stage == LAUNCHED)
        m6x09_session_select_frame(self->debug.commands, 0);
    return succeeded;
}

/* The "seq" of a message that cannot be parsed, or 0. */
static json_int_t guess_seq(span text)
{
    for (; text.length; text = span_after(text, 1)) {
        uint64_t seq = 0;
        if (span_take_prefix(&text, "\"seq\":"))
            return parse_digits(leading_digits(span_trim(text), 10), 10, INT32_MAX, &seq) ==
                           M6X09_OK
                       ? (json_int_t)seq
                       : 0;
    }
    return 0;
}

/* A response has to name its request, so the user is told as well. */
static void reject(adapter *self, json_int_t seq)
{
    char line[sizeof self->error.message + 64];
    snprintf(line, sizeof line, "6x09: a message was ignored: %s\n", self->error.message);
    send_output(self, "important", span_of(line));
    if (seq)
        send_refusal(self, seq, "");
}

static void answer(adapter *self, const json_t *message)
{
    json_int_t seq = number_in(message, "seq");
    const char *command = text_in(message, "command");
    if (seq < 1 || seq > INT32_MAX) {
        refuse(self, "'seq' must be a number from 1 to %d", INT32_MAX);
        reject(self, 0);
        return;
    }
    json_t *body = json_object();
    if (carry_out(self, message, body))
        wire_send(&self->link, make_response(seq, command, true, json_incref(body)));
    else
        send_refusal(self, seq, command ? command : "");
    json_decref(body);
}

bool adapter_answer(adapter *self)
{
    span text;
    json_error_t fault;
    send_later_events(self);
    self->error = (m6x09_error)M6X09_ERROR_INIT;
    wire_result result = wire_take(&self->link, &text, &self->error);
    if (result == WIRE_NOTHING)
        return false;
    json_t *message =
        result == WIRE_MESSAGE ? json_loadb(text.start, text.length, 0, &fault) : NULL;
    if (result == WIRE_MESSAGE && !message)
        refuse(self, "not JSON at byte %d: %s", fault.position, fault.text);
    if (message)
        answer(self, message);
    else
        reject(self, guess_seq(text));
    json_decref(message);
    send_later_events(self);
    return true;
}
