/* Setting, changing and listing breakpoints of all kinds. */
#include "session.h"

#include <limits.h>

typedef enum change {
    DELETE,
    ENABLE,
    DISABLE
} change;

enum {
    MAX_COMMAND_LIST = 1 << 16 /* bytes */
};

static breakpoint *breakpoint_at(const session *self, size_t index)
{
    return x09_breakpoints_at(&self->debugger->breakpoints, index);
}

static breakpoint *find_breakpoint(const session *self, unsigned id)
{
    return x09_breakpoints_find(&self->debugger->breakpoints, id);
}

/* The one on the return from `call` is the session's own. */
static bool is_users(const session *self, const breakpoint *point)
{
    return point->shown.id != self->call.id;
}

static void describe(session *self, const m6x09_breakpoint *point)
{
    static const char *const accesses[] = {[M6X09_BREAK_READ] = "reads of",
                                           [M6X09_BREAK_WRITE] = "writes to",
                                           [M6X09_BREAK_ACCESS] = "accesses to"};
    if (point->kind == M6X09_BREAK_EXECUTE) {
        x09_say(self, "Breakpoint %u at ", point->id);
        x09_show_location(self, point->first_location);
    } else if (point->kind == M6X09_BREAK_INTERRUPT) {
        x09_say(self, "Catchpoint %u on %s", point->id,
                point->interrupt ? m6x09_interrupt_name(point->interrupt) : "any interrupt");
    } else {
        x09_say(self, "Watchpoint %u on %s ", point->id, accesses[point->kind]);
        x09_show_address(self, point->first_location);
        if (point->last_location != point->first_location)
            x09_say(self, ", %" PRIu32 " bytes", point->last_location - point->first_location + 1);
    }
    if (point->condition)
        x09_say(self, " if %s", point->condition);
    if (point->temporary)
        x09_say(self, ", temporary");
    if (!point->enabled)
        x09_say(self, ", disabled");
    if (point->hits)
        x09_say(self, ", hit %" PRIu64 " time%s", point->hits, point->hits == 1 ? "" : "s");
    if (point->ignore)
        x09_say(self, ", ignoring the next %" PRIu64, point->ignore);
    x09_say(self, "\n");
}

m6x09_status x09_list_breakpoints(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    size_t count = 0;
    const breakpoint *point;
    for (size_t i = 0; (point = breakpoint_at(self, i)); i++) {
        if (!is_users(self, point))
            continue;
        describe(self, &point->shown);
        for (span rest = span_of(point->commands ? point->commands : ""); rest.length;) {
            span line = span_take_until(&rest, '\n');
            x09_say(self, "    %.*s\n", (int)line.length, line.start);
        }
        count++;
    }
    if (m6x09_cpu_get_option(self->cpu, M6X09_OPTION_STOP_AT_UNDEFINED))
        x09_say(self, "Stopping at undefined opcodes\n");
    else if (count == 0)
        x09_say(self, "No breakpoints\n");
    return M6X09_OK;
}

static const char *cut_condition(char *text)
{
    for (char *tab = text; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    if (strncmp(text, "if ", 3) != 0)
        return x09_cut_at(text, " if ");
    *text = '\0';
    return text + 3;
}

static m6x09_status set_condition(session *self, unsigned id, const char *condition)
{
    return m6x09_debugger_condition(self->debugger, id, condition, self->symbols, self->error);
}

static m6x09_status confirm(session *self, unsigned id)
{
    describe(self, &find_breakpoint(self, id)->shown);
    return M6X09_OK;
}

/* A breakpoint whose condition is refused must not stay without it. */
static m6x09_status complete(session *self, unsigned id, const char *condition)
{
    m6x09_status status = set_condition(self, id, condition);
    if (status == M6X09_OK)
        return confirm(self, id);
    m6x09_debugger_delete(self->debugger, id);
    return status;
}

static m6x09_status add_breakpoint(session *self, char *text, int temporary)
{
    const char *condition = cut_condition(text);
    m6x09_location location = 0;
    unsigned id = 0;
    TRY(x09_take_place(self, text, &location));
    TRY(x09_explain(self, m6x09_debugger_break_at(self->debugger, location, &id)));
    m6x09_debugger_set_temporary(self->debugger, id, temporary);
    return complete(self, id, condition);
}

static m6x09_status add_watchpoint(session *self, char *text, int access)
{
    const char *condition = cut_condition(text);
    m6x09_location first = 0;
    m6x09_location last = 0;
    unsigned id = 0;
    TRY(x09_take_range(self, text, &first, &last));
    TRY(x09_explain(self, m6x09_debugger_watch_at(self->debugger, first, last, access, &id)));
    return complete(self, id, condition);
}

static m6x09_status catch_undefined(session *self, const char *setting)
{
    bool on = !*setting || strcmp(setting, "on") == 0;
    if (!on && strcmp(setting, "off") != 0)
        return complain(self, "usage: catch undefined [on|off]");
    m6x09_debugger_expect_change(self->debugger);
    m6x09_cpu_set_option(self->cpu, M6X09_OPTION_STOP_AT_UNDEFINED, on);
    x09_say(self, "%s at undefined opcodes\n", on ? "Stopping" : "Not stopping");
    return M6X09_OK;
}

/* So that "illegal" is enough for "illegal instruction". */
static bool starts_with_words(const char *name, const char *words)
{
    size_t length = strlen(words);
    return spells(span_first(span_of(name), length), words) &&
           (!name[length] || name[length] == ' ');
}

static m6x09_status add_catchpoint(session *self, char *text, int variant)
{
    (void)variant;
    const char *condition = cut_condition(text);
    if (strncmp(text, "undefined", strlen("undefined")) == 0 && !condition)
        return catch_undefined(self, x09_cut_word(text));

    char names[128] = "";
    const char *name = "any";
    m6x09_interrupt interrupt = M6X09_INTERRUPT_NONE;
    for (; name && !starts_with_words(name, text); name = m6x09_interrupt_name(++interrupt))
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s, ", name);
    if (!name)
        return complain(self, "catch takes %sor undefined", names);
    unsigned id = 0;
    TRY(x09_explain(self, m6x09_debugger_catch(self->debugger, interrupt, &id)));
    return complete(self, id, condition);
}

/* Takes the number that `*text` starts with. */
static m6x09_status take_id(session *self, char **text, unsigned *id)
{
    const char *word = *text;
    *text = x09_cut_word(*text);
    int64_t value = 0;
    TRY(x09_take_number(self, word, 1, UINT_MAX, &value));
    *id = (unsigned)value;
    const breakpoint *point = find_breakpoint(self, *id);
    return point && is_users(self, point) ? M6X09_OK
                                          : complain(self, "there is no breakpoint %u", *id);
}

static m6x09_status change_one(session *self, const breakpoint *point, change what)
{
    if (!is_users(self, point))
        return M6X09_OK;
    unsigned id = point->shown.id;
    return x09_explain(self, what == DELETE
                                 ? m6x09_debugger_delete(self->debugger, id)
                                 : m6x09_debugger_enable(self->debugger, id, what == ENABLE));
}

static m6x09_status apply(session *self, unsigned first, unsigned last, change what)
{
    if (first == last)
        return change_one(self, find_breakpoint(self, first), what);
    for (size_t i = self->debugger->breakpoints.count; i--;) {
        const breakpoint *point = breakpoint_at(self, i);
        if (point->shown.id >= first && point->shown.id <= last)
            TRY(change_one(self, point, what));
    }
    return M6X09_OK;
}

static m6x09_status change_breakpoints(session *self, char *text, int what)
{
    if (!*text)
        return apply(self, 0, UINT_MAX, what);
    for (char *rest; *text; text = rest) {
        rest = x09_cut_word(text);
        char *last_text = x09_cut_at(text, "-");
        unsigned first = 0;
        TRY(take_id(self, &text, &first));
        int64_t last = first;
        if (last_text)
            TRY(x09_take_number(self, last_text, first, UINT_MAX, &last));
        TRY(apply(self, first, (unsigned)last, what));
    }
    return M6X09_OK;
}

static m6x09_status clear(session *self, char *text, int variant)
{
    (void)variant;
    char shown[MAX_LOCATION_TEXT];
    m6x09_location location = 0;
    TRY(x09_take_place(self, text, &location));
    m6x09_location mapped = x09_place_at(self->cpu, location).location;
    size_t count = self->debugger->breakpoints.count;
    for (size_t i = count; i--;) {
        const m6x09_breakpoint *point = &breakpoint_at(self, i)->shown;
        if (point->kind == M6X09_BREAK_EXECUTE &&
            (point->first_location == location || point->first_location == mapped))
            change_one(self, breakpoint_at(self, i), DELETE);
    }
    if (count == self->debugger->breakpoints.count)
        return complain(self, "there is no breakpoint at %s",
                        x09_format_location(self->cpu, location, shown));
    return M6X09_OK;
}

static m6x09_status condition(session *self, char *text, int variant)
{
    (void)variant;
    unsigned id = 0;
    TRY(take_id(self, &text, &id));
    TRY(set_condition(self, id, *text ? text : NULL));
    return confirm(self, id);
}

static m6x09_status ignore(session *self, char *text, int variant)
{
    (void)variant;
    unsigned id = 0;
    int64_t count = 0;
    TRY(take_id(self, &text, &id));
    TRY(x09_take_number(self, text, 0, INT64_MAX, &count));
    m6x09_debugger_ignore(self->debugger, id, (uint64_t)count);
    return confirm(self, id);
}

/* Command lists */

static m6x09_status start_command_list(session *self, char *text, int variant)
{
    (void)variant;
    size_t count = self->debugger->breakpoints.count;
    if (*text)
        TRY(take_id(self, &text, &self->collecting_for));
    else if (count && is_users(self, breakpoint_at(self, count - 1)))
        self->collecting_for = breakpoint_at(self, count - 1)->shown.id;
    else
        return complain(self, "there is no breakpoint");
    if (*text)
        return complain(self, "usage: commands [ID]");
    self->state = M6X09_SESSION_COLLECTING;
    return M6X09_OK;
}

static void end_command_list(session *self)
{
    breakpoint *point = find_breakpoint(self, self->collecting_for);
    free(point ? point->commands : self->collected.data);
    if (point)
        point->commands = self->collected.data;
    self->collected = (byte_buffer){0};
    self->state = M6X09_SESSION_READY;
}

m6x09_status x09_collect_line(session *self, const char *line)
{
    span text = span_trim((span){line, strcspn(line, "\r\n")});
    if (spells(text, "end")) {
        end_command_list(self);
        return M6X09_OK;
    }
    if (!text.length || text.start[0] == '#')
        return M6X09_OK;
    /* The rest of a list that fails is still collected, so that it is not carried out at once. */
    bool fits = self->collected.size + text.length < MAX_COMMAND_LIST;
    if (fits && buffer_append(&self->collected, text.start, text.length) &&
        buffer_append(&self->collected, "\n", 1))
        return M6X09_OK;
    self->collecting_for = 0;
    return fits ? x09_explain(self, M6X09_ERROR_MEMORY)
                : fail(self->error, M6X09_ERROR_LIMIT, "the list is longer than %d bytes",
                       MAX_COMMAND_LIST);
}

const command x09_breakpoint_commands[] = {
    {"break", "b", "[PLACE] [if EXPR]", "stop before an instruction", add_breakpoint, false, 0},
    {"tbreak", NULL, "[PLACE] [if EXPR]", "the same, but only once", add_breakpoint, true, 0},
    {"hbreak", NULL, "[PLACE] [if EXPR]", "the same as break", add_breakpoint, false, 0},
    {"watch", NULL, "RANGE [if EXPR]", "stop at a write", add_watchpoint, M6X09_WRITE, 0},
    {"rwatch", NULL, "RANGE [if EXPR]", "stop at a read", add_watchpoint, M6X09_READ, 0},
    {"awatch", NULL, "RANGE [if EXPR]", "stop at a read or a write", add_watchpoint,
     M6X09_READ | M6X09_WRITE, 0},
    {"catch", NULL, "EVENT [if EXPR]",
     "stop at an interrupt or a trap, by its name or any; or with undefined [off], at such opcodes",
     add_catchpoint, 0, 0},
    {"delete", "d", "[ID...]", "delete breakpoints, or all", change_breakpoints, DELETE, 0},
    {"enable", NULL, "[ID...]", "enable breakpoints, or all", change_breakpoints, ENABLE, 0},
    {"disable", "dis", "[ID...]", "disable breakpoints, or all", change_breakpoints, DISABLE, 0},
    {"clear", NULL, "[PLACE]", "delete the breakpoints at a place", clear, 0, 0},
    {"condition", NULL, "ID [EXPR]", "set or remove a breakpoint's condition", condition, 0, 0},
    {"ignore", NULL, "ID N", "let a breakpoint's next N hits pass", ignore, 0, 0},
    {"commands", NULL, "[ID]",
     "take the lines up to end, to be carried out when the breakpoint stops; silent as the first "
     "hides the stop",
     start_command_list, 0, RUNS},
    {0}};
