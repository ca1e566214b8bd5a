/* The editor's breakpoints. It gives each group as a whole list: those of one file, or all of one
 * other kind. One that cannot be set yet is tried again when symbols may have changed. */
#include "adapter.h"
#include "common/number.h"

#include <limits.h>

#define UNDEFINED_FILTER "undefined"

typedef struct editor_breakpoint {
    const struct breakpoint_kind *kind;
    json_t *wanted; /* as the editor gave it, with the "path" of its file */
    json_t *shown;  /* the protocol's Breakpoint */
    unsigned id;    /* the debugger's, or 0 */
    char relation;  /* of the hits to `count`: '>' for at least, '=' or '%' */
    uint64_t count;
} editor_breakpoint;

typedef struct breakpoint_kind {
    const char *reason; /* for a stop */
    const char *fields;
    bool (*set)(adapter *self, editor_breakpoint *point);
} breakpoint_kind;

static m6x09_debugger *debugger_of(const adapter *self)
{
    return self->debug.host.debugger;
}

static bool check(adapter *self, m6x09_status status)
{
    return status == M6X09_OK || refuse(self, "%s", m6x09_status_message(status));
}

/* Kinds */

static bool break_at(adapter *self, editor_breakpoint *point, m6x09_location location)
{
    m6x09_place here = {.size = sizeof here};
    if (!check(self, m6x09_debugger_break_at(debugger_of(self), location, &point->id)))
        return false;
    m6x09_session_describe_location(self->debug.commands, location, &here);
    add_source(self, point->shown, "source", here.file, here.line);
    json_object_set_new(point->shown, "instructionReference", memory_reference(location));
    return true;
}

static bool set_at_line(adapter *self, editor_breakpoint *point)
{
    char text[M6X09_MAX_COMMAND_LENGTH + 2];
    m6x09_location location = 0;
    const char *file = find_source(self, text_in(point->wanted, "path"));
    json_int_t line = number_in(point->wanted, "line") + 1 - self->first_line;
    if (!file)
        return refuse(self, "no code of the program is known to come from this file");
    snprintf(text, sizeof text, "%s:%" JSON_INTEGER_FORMAT, file, line);
    if (line < 1 || line > INT_MAX ||
        m6x09_session_find_location(self->debug.commands, text, &location, NULL) != M6X09_OK)
        return refuse(self, "there is no code at this line or after it");
    return break_at(self, point, location);
}

static bool set_at_function(adapter *self, editor_breakpoint *point)
{
    m6x09_location location = 0;
    const char *name = text_in(point->wanted, "name");
    if (!*skip_blanks(name))
        return refuse(self, "the name is empty");
    return m6x09_session_find_location(self->debug.commands, name, &location, &self->error) ==
               M6X09_OK &&
           break_at(self, point, location);
}

static bool set_at_instruction(adapter *self, editor_breakpoint *point)
{
    m6x09_location location = 0;
    if (!find_reference(self, text_in(point->wanted, "instructionReference"), &location))
        return false;
    return offset_location(self, location, number_in(point->wanted, "offset"), &location)
               ? break_at(self, point, location)
               : refuse(self, "that is outside the memory");
}

/* A dataId is the first and the last location, as in "0x0010-0x0011". */
static bool set_on_data(adapter *self, editor_breakpoint *point)
{
    span rest = span_of(text_in(point->wanted, "dataId"));
    uint64_t first = 0;
    uint64_t last = 0;
    unsigned access = text_is(point->wanted, "accessType", "read")        ? M6X09_READ
                      : text_is(point->wanted, "accessType", "readWrite") ? M6X09_READ | M6X09_WRITE
                                                                          : M6X09_WRITE;
    if (parse_number(span_take_until(&rest, '-'), 16, UINT32_MAX, &first) != M6X09_OK ||
        parse_number(rest, 16, UINT32_MAX, &last) != M6X09_OK)
        return refuse(self, "that dataId is not from dataBreakpointInfo");
    return check(self, m6x09_debugger_watch_at(debugger_of(self), (m6x09_location)first,
                                               (m6x09_location)last, access, &point->id));
}

static void stop_at_undefined(adapter *self, bool on)
{
    m6x09_cpu *cpu = self->debug.host.cpu;
    if (m6x09_cpu_get_option(cpu, M6X09_OPTION_STOP_AT_UNDEFINED) == on)
        return;
    machine_expect_change(&self->debug.host);
    m6x09_cpu_set_option(cpu, M6X09_OPTION_STOP_AT_UNDEFINED, on);
}

/* A filter's id is the first word of the interrupt's name. */
static span filter_of(m6x09_interrupt interrupt)
{
    span name = span_of(m6x09_interrupt_name(interrupt));
    return span_take_word(&name);
}

static bool set_on_exception(adapter *self, editor_breakpoint *point)
{
    const char *filter = text_in(point->wanted, "filterId");
    if (strcmp(filter, UNDEFINED_FILTER) == 0) {
        stop_at_undefined(self, true);
        return true;
    }
    for (m6x09_interrupt each = M6X09_INTERRUPT_RESET; m6x09_interrupt_name(each); each++)
        if (spells(filter_of(each), filter))
            return check(self, m6x09_debugger_catch(debugger_of(self), each, &point->id));
    return refuse(self, "there is no filter '%.*s'", SHOWN(span_of(filter)));
}

json_t *list_exception_filters(void)
{
    json_t *filters = json_pack("[{ss ss sb}]", "filter", UNDEFINED_FILTER, "label",
                                "undefined opcode", "default", true);
    for (m6x09_interrupt each = M6X09_INTERRUPT_RESET; m6x09_interrupt_name(each); each++)
        json_array_append_new(
            filters, json_pack("{so ss sb}", "filter", json_of_span(filter_of(each)), "label",
                               m6x09_interrupt_name(each), "supportsCondition", 1));
    return filters;
}

static const breakpoint_kind at_line = {"breakpoint", "line:i", set_at_line};
static const breakpoint_kind at_function = {"function breakpoint", "name:s", set_at_function};
static const breakpoint_kind at_instruction = {
    "instruction breakpoint", "instructionReference:s offset?i", set_at_instruction};
static const breakpoint_kind on_data = {"data breakpoint", "dataId:s accessType?s", set_on_data};
static const breakpoint_kind on_exception = {"exception", "filterId:s", set_on_exception};

/* Setting one */

/* Editors send an empty string for a field that the user has cleared. */
static const char *filled_in(const editor_breakpoint *point, const char *name)
{
    const char *text = text_in(point->wanted, name);
    return text && *skip_blanks(text) ? text : NULL;
}

static bool take_hit_condition(adapter *self, editor_breakpoint *point)
{
    const char *text = filled_in(point, "hitCondition");
    span rest = span_trim(span_of(text ? text : "1"));
    bool is_above = !span_take_prefix(&rest, ">=") && span_take_prefix(&rest, ">");
    point->relation = '>';
    if (span_take_prefix(&rest, "==") || span_take_prefix(&rest, "="))
        point->relation = '=';
    else if (span_take_prefix(&rest, "%"))
        point->relation = '%';
    if (parse_number(span_trim(rest), 10, INT64_MAX, &point->count) != M6X09_OK ||
        (point->count += is_above) == 0)
        return refuse(self, "a hit count is N, >= N, > N, == N or %% N, where N counts from 1");
    return true;
}

static bool set(adapter *self, editor_breakpoint *point)
{
    if (self->stage != LAUNCHED)
        return refuse(self, "nothing is launched");
    if (flag_in(self->launch, "noDebug"))
        return refuse(self, "the program was started without debugging");
    if (!take_hit_condition(self, point) || !point->kind->set(self, point))
        return false;
    if (!filled_in(point, "condition") ||
        m6x09_debugger_condition(debugger_of(self), point->id, filled_in(point, "condition"),
                                 self->debug.host.symbols, &self->error) == M6X09_OK)
        return true;
    m6x09_debugger_delete(debugger_of(self), point->id);
    point->id = 0;
    return false;
}

static bool verify(adapter *self, editor_breakpoint *point)
{
    m6x09_error requests_error = self->error;
    bool is_set = set(self, point);
    json_object_set_new(point->shown, "verified", json_boolean(is_set));
    json_object_del(point->shown, "message");
    json_object_del(point->shown, "reason");
    if (!is_set) {
        json_object_set_new(point->shown, "message", json_of_text(self->error.message));
        json_object_set_new(point->shown, "reason",
                            json_string(self->stage == BEFORE_LAUNCH ? "pending" : "failed"));
    }
    self->error = requests_error;
    return is_set;
}

/* Keeping the list */

static void remove_at(adapter *self, size_t index)
{
    editor_breakpoint *point = &self->breakpoints[index];
    if (self->stage == LAUNCHED) {
        m6x09_debugger_delete(debugger_of(self), point->id);
        if (point->kind == &on_exception && text_is(point->wanted, "filterId", UNDEFINED_FILTER))
            stop_at_undefined(self, false);
    }
    json_decref(point->wanted);
    json_decref(point->shown);
    memmove(point, point + 1, (--self->breakpoint_count - index) * sizeof *point);
}

void forget_breakpoints(adapter *self)
{
    while (self->breakpoint_count)
        remove_at(self, self->breakpoint_count - 1);
    free(self->breakpoints);
}

static void announce(adapter *self, const char *reason, const editor_breakpoint *point)
{
    send_event_later(self, "breakpoint",
                     json_pack("{ss sO}", "reason", reason, "breakpoint", point->shown));
}

void review_breakpoints(adapter *self)
{
    m6x09_breakpoint found = {.size = sizeof found};
    for (size_t i = self->breakpoint_count; i--;) {
        editor_breakpoint *point = &self->breakpoints[i];
        if (point->id && !m6x09_debugger_find_breakpoint(debugger_of(self), point->id, &found)) {
            announce(self, "removed", point);
            remove_at(self, i);
        } else if (!flag_in(point->shown, "verified") && verify(self, point)) {
            announce(self, "changed", point);
        }
    }
}

static bool is_in_group(const editor_breakpoint *point, const breakpoint_kind *kind,
                        const char *path)
{
    return point->kind == kind && (!path || text_is(point->wanted, "path", path));
}

static bool is_listed(const json_t *list, const json_t *wanted)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (json_equal(json_array_get(list, i), wanted))
            return true;
    return false;
}

/* One that is there already stays, and keeps its count of hits. */
static const editor_breakpoint *keep_or_add(adapter *self, const breakpoint_kind *kind,
                                            json_t *wanted)
{
    for (size_t i = 0; i < self->breakpoint_count; i++)
        if (self->breakpoints[i].kind == kind && json_equal(self->breakpoints[i].wanted, wanted))
            return &self->breakpoints[i];
    editor_breakpoint *point = &self->breakpoints[self->breakpoint_count++];
    *point = (editor_breakpoint){.kind = kind,
                                 .wanted = json_incref(wanted),
                                 .shown = json_pack("{sI}", "id", ++self->last_breakpoint_id)};
    verify(self, point);
    return point;
}

static bool replace_group(adapter *self, const breakpoint_kind *kind, const char *path,
                          json_t *list, json_t *body)
{
    size_t total = json_array_size(list);
    for (size_t i = 0; i < self->breakpoint_count; i++)
        total += !is_in_group(&self->breakpoints[i], kind, path);
    if (total > MAX_BREAKPOINTS)
        return refuse(self, "there can be no more than %d breakpoints", MAX_BREAKPOINTS);
    if (!RESERVE(self->breakpoints, self->breakpoint_capacity, total))
        return refuse(self, "out of memory");
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *wanted = json_array_get(list, i);
        if (!check_fields(self, wanted, kind->fields) ||
            !check_fields(self, wanted, "condition?s hitCondition?s logMessage?s"))
            return false;
        if (path && json_object_set_new(wanted, "path", json_string(path)) != 0)
            return refuse(self, "out of memory");
    }

    for (size_t i = self->breakpoint_count; i--;)
        if (is_in_group(&self->breakpoints[i], kind, path) &&
            !is_listed(list, self->breakpoints[i].wanted))
            remove_at(self, i);
    json_t *results = json_array();
    for (size_t i = 0; i < json_array_size(list); i++)
        json_array_append(results, keep_or_add(self, kind, json_array_get(list, i))->shown);
    json_object_set_new(body, "breakpoints", results);
    return true;
}

/* Hits */

static const editor_breakpoint *find_by_id(const adapter *self, unsigned id)
{
    for (size_t i = 0; i < self->breakpoint_count; i++)
        if (self->breakpoints[i].id == id)
            return &self->breakpoints[i];
    return NULL;
}

bool filter_hit(void *self, const m6x09_breakpoint *hit)
{
    const editor_breakpoint *point = find_by_id(self, hit->id);
    if (!point)
        return true;
    const char *message = filled_in(point, "logMessage");
    /* In the past, hits are not counted and nothing is put out. */
    if (m6x09_debugger_replaying(debugger_of(self)))
        return !message;
    bool is_due = point->relation == '='   ? hit->hits == point->count
                  : point->relation == '%' ? hit->hits % point->count == 0
                                           : hit->hits >= point->count;
    if (is_due && message)
        send_log_message(self, message);
    return is_due && !message;
}

bool name_breakpoint(const adapter *self, unsigned id, json_t *stop)
{
    const editor_breakpoint *point = find_by_id(self, id);
    if (!point)
        return false;
    json_object_set_new(stop, "reason", json_string(point->kind->reason));
    json_object_set_new(stop, "hitBreakpointIds", json_pack("[I]", number_in(point->shown, "id")));
    return true;
}

/* Requests */

/* Adds {key: item} for each item. */
static void add_wrapped(json_t *list, const char *key, const json_t *items)
{
    for (size_t i = 0; i < json_array_size(items); i++)
        json_array_append_new(list, json_pack("{sO}", key, json_array_get(items, i)));
}

static bool set_line_breakpoints(adapter *self, json_t *arguments, json_t *body)
{
    const json_t *source = json_object_get(arguments, "source");
    json_t *list = json_array();
    if (json_array_extend(list, json_object_get(arguments, "breakpoints")) != 0)
        add_wrapped(list, "line", json_object_get(arguments, "lines"));
    bool is_done = check_fields(self, source, "path:s") &&
                   replace_group(self, &at_line, text_in(source, "path"), list, body);
    json_decref(list);
    return is_done;
}

static bool set_function_breakpoints(adapter *self, json_t *arguments, json_t *body)
{
    return replace_group(self, &at_function, NULL, json_object_get(arguments, "breakpoints"), body);
}

static bool set_instruction_breakpoints(adapter *self, json_t *arguments, json_t *body)
{
    return replace_group(self, &at_instruction, NULL, json_object_get(arguments, "breakpoints"),
                         body);
}

static bool set_data_breakpoints(adapter *self, json_t *arguments, json_t *body)
{
    return replace_group(self, &on_data, NULL, json_object_get(arguments, "breakpoints"), body);
}

static bool set_exception_breakpoints(adapter *self, json_t *arguments, json_t *body)
{
    json_t *list = json_array();
    add_wrapped(list, "filterId", json_object_get(arguments, "filters"));
    json_array_extend(list, json_object_get(arguments, "filterOptions"));
    bool is_done = replace_group(self, &on_exception, NULL, list, body);
    json_decref(list);
    return is_done;
}

static bool find_data(adapter *self, const json_t *arguments, m6x09_location *first,
                      m6x09_location *last)
{
    char row[M6X09_MAX_COMMAND_LENGTH];
    const char *name = text_in(arguments, "name");
    json_int_t bytes = number_in(arguments, "bytes");
    if (number_in(arguments, "variablesReference")
            ? !(name = expression_of_row(self, arguments, row, sizeof row))
            : !select_frame(self, arguments))
        return false;
    if (flag_in(arguments, "asAddress")
            ? !find_reference(self, name, first)
            : m6x09_session_find_range(self->debug.commands, name, first, last, &self->error))
        return false;
    if (!bytes && !flag_in(arguments, "asAddress"))
        return true;
    return (bytes >= 0 && offset_location(self, *first, bytes ? bytes - 1 : 0, last)) ||
           refuse(self, "that is outside the memory");
}

static bool describe_data(adapter *self, json_t *arguments, json_t *body)
{
    m6x09_location first = 0;
    m6x09_location last = 0;
    if (!find_data(self, arguments, &first, &last)) {
        json_object_set_new(body, "dataId", json_null());
        json_object_set_new(body, "description", json_of_text(self->error.message));
        return true;
    }
    json_object_set_new(body, "dataId",
                        json_sprintf("0x%04lX-0x%04lX", (unsigned long)first, (unsigned long)last));
    json_object_set_new(body, "description",
                        json_sprintf("%s (%lu byte%s)", text_in(arguments, "name"),
                                     last - first + 1UL, last == first ? "" : "s"));
    json_object_set_new(body, "accessTypes", json_pack("[sss]", "read", "write", "readWrite"));
    return true;
}

const request breakpoint_requests[] = {
    {"setBreakpoints", set_line_breakpoints, NEEDS_NOTHING, "source:o breakpoints?a lines?a"},
    {"setFunctionBreakpoints", set_function_breakpoints, NEEDS_NOTHING, "breakpoints:a"},
    {"setInstructionBreakpoints", set_instruction_breakpoints, NEEDS_NOTHING, "breakpoints:a"},
    {"setDataBreakpoints", set_data_breakpoints, NEEDS_NOTHING, "breakpoints:a"},
    {"setExceptionBreakpoints", set_exception_breakpoints, NEEDS_NOTHING,
     "filters:a filterOptions?a"},
    {"dataBreakpointInfo", describe_data, NEEDS_MACHINE,
     "name:s variablesReference?i frameId?i bytes?i asAddress?b"},
    {0}};
