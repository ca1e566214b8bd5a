/* Setting, changing and listing breakpoints of all kinds. */
#include "session.h"

#include <inttypes.h>
#include <limits.h>
#include <strings.h>

typedef enum change {
    DELETE,
    ENABLE,
    DISABLE
} change;

static bool breakpoint_at(const session *self, size_t index, m6x09_breakpoint *point)
{
    point->size = sizeof *point;
    return m6x09_debugger_breakpoint_at(self->debugger, index, point);
}

static bool find_breakpoint(const session *self, unsigned id, m6x09_breakpoint *point)
{
    for (size_t i = 0; breakpoint_at(self, i, point); i++)
        if (point->id == id)
            return true;
    return false;
}

/* With 0, finds a free slot. */
static unsigned *find_temporary(session *self, unsigned id)
{
    for (size_t i = 0; i < MOST_TEMPORARIES; i++)
        if (self->temporaries[i] == id)
            return &self->temporaries[i];
    return NULL;
}

static void delete_breakpoint(session *self, unsigned id)
{
    unsigned *slot = find_temporary(self, id);
    if (slot)
        *slot = 0;
    m6x09_debugger_delete(self->debugger, id);
}

/* Of several at one place the stop names only the first, but all that are sure to stop were hit. */
void retire_temporaries(session *self, const m6x09_report *stop)
{
    for (size_t i = 0; i < MOST_TEMPORARIES; i++) {
        m6x09_breakpoint point;
        if (!self->temporaries[i] || !find_breakpoint(self, self->temporaries[i], &point))
            continue;
        bool hit_too = stop->reason == M6X09_REASON_BREAKPOINT && point.enabled &&
                       point.first == program_counter(self) && !point.condition && !point.ignore;
        if (point.id == stop->id || hit_too)
            delete_breakpoint(self, point.id);
    }
}

static void describe(session *self, const m6x09_breakpoint *point)
{
    static const char *const accesses[] = {[M6X09_BREAK_READ] = "reads of",
                                           [M6X09_BREAK_WRITE] = "writes to",
                                           [M6X09_BREAK_ACCESS] = "accesses to"};
    if (point->kind == M6X09_BREAK_EXECUTE) {
        printf("Breakpoint %u at ", point->id);
        print_place(self, point->first);
    } else if (point->kind == M6X09_BREAK_INTERRUPT) {
        printf("Catchpoint %u on %s", point->id,
               point->interrupt ? m6x09_interrupt_name(point->interrupt) : "any interrupt");
    } else {
        printf("Watchpoint %u on %s ", point->id, accesses[point->kind]);
        print_address(self, point->first);
        if (point->last != point->first)
            printf(", %d bytes", point->last - point->first + 1);
    }
    if (point->condition)
        print_text(stdout, " if %s", point->condition);
    if (find_temporary(self, point->id))
        printf(", temporary");
    if (!point->enabled)
        printf(", disabled");
    if (point->hits)
        printf(", hit %" PRIu64 " time%s", point->hits, point->hits == 1 ? "" : "s");
    if (point->ignore)
        printf(", ignoring the next %" PRIu64, point->ignore);
    putchar('\n');
}

outcome list_breakpoints(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    size_t count = 0;
    for (m6x09_breakpoint point; breakpoint_at(self, count, &point); count++)
        describe(self, &point);
    if (m6x09_cpu_get_option(self->host.cpu, M6X09_OPTION_STOP_AT_UNDEFINED))
        puts("Stopping at undefined opcodes");
    else if (count == 0)
        puts("No breakpoints");
    return SUCCESS;
}

static const char *cut_condition(char *text)
{
    for (char *tab = text; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    if (strncmp(text, "if ", 3) != 0)
        return cut_at(text, " if ");
    *text = '\0';
    return text + 3;
}

static outcome set_condition(session *self, unsigned id, const char *condition)
{
    m6x09_error error = M6X09_ERROR_INIT;
    return complain_of(
        self, m6x09_debugger_condition(self->debugger, id, condition, self->host.symbols, &error),
        &error);
}

static outcome confirm(session *self, unsigned id)
{
    m6x09_breakpoint point;
    if (find_breakpoint(self, id, &point))
        describe(self, &point);
    return SUCCESS;
}

/* A breakpoint whose condition is refused must not stay without it. */
static outcome complete(session *self, unsigned id, const char *condition)
{
    if (!condition || set_condition(self, id, condition) == SUCCESS)
        return confirm(self, id);
    delete_breakpoint(self, id);
    return FAILURE;
}

static outcome add_breakpoint(session *self, char *text, int temporary)
{
    const char *condition = cut_condition(text);
    unsigned *slot = find_temporary(self, 0);
    if (temporary && !slot)
        return complain(self, "there are already %d temporary breakpoints", MOST_TEMPORARIES);
    uint16_t address;
    unsigned id;
    TRY(evaluate_location(self, text, &address));
    TRY(complain_of(self, m6x09_debugger_break(self->debugger, address, &id), NULL));
    if (temporary)
        *slot = id;
    return complete(self, id, condition);
}

static outcome add_watchpoint(session *self, char *text, int access)
{
    const char *condition = cut_condition(text);
    uint16_t first;
    uint16_t last;
    unsigned id;
    TRY(evaluate_range(self, text, &first, &last));
    TRY(complain_of(self, m6x09_debugger_watch(self->debugger, first, last, access, &id), NULL));
    return complete(self, id, condition);
}

static outcome catch_undefined(session *self, const char *setting)
{
    bool on = !*setting || strcmp(setting, "on") == 0;
    if (!on && strcmp(setting, "off") != 0)
        return complain(self, "usage: catch undefined [on|off]");
    m6x09_cpu_set_option(self->host.cpu, M6X09_OPTION_STOP_AT_UNDEFINED, on);
    printf("%s at undefined opcodes\n", on ? "Stopping" : "Not stopping");
    return SUCCESS;
}

/* So that "illegal" is enough for "illegal instruction". */
static bool starts_with_words(const char *name, const char *words)
{
    size_t length = strlen(words);
    return strncasecmp(name, words, length) == 0 && (!name[length] || name[length] == ' ');
}

static outcome add_catchpoint(session *self, char *text, int variant)
{
    (void)variant;
    const char *condition = cut_condition(text);
    if (strncmp(text, "undefined", strlen("undefined")) == 0 && !condition)
        return catch_undefined(self, cut_word(text));

    char names[128] = "";
    const char *name = "any";
    m6x09_interrupt interrupt = M6X09_INTERRUPT_NONE;
    for (; name && !starts_with_words(name, text); name = m6x09_interrupt_name(++interrupt))
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s, ", name);
    if (!name)
        return complain(self, "catch takes %sor undefined", names);
    unsigned id;
    TRY(complain_of(self, m6x09_debugger_catch(self->debugger, interrupt, &id), NULL));
    return complete(self, id, condition);
}

/* Takes the number that `*text` starts with. */
static outcome take_id(session *self, char **text, unsigned *id)
{
    const char *word = *text;
    *text = cut_word(*text);
    int64_t value = 0;
    m6x09_breakpoint point;
    TRY(evaluate_within(self, word, 1, UINT_MAX, &value));
    *id = (unsigned)value;
    return find_breakpoint(self, *id, &point) ? SUCCESS
                                              : complain(self, "there is no breakpoint %u", *id);
}

static void apply(session *self, unsigned first, unsigned last, change what)
{
    m6x09_breakpoint point;
    for (size_t i = 0; breakpoint_at(self, i, &point);) {
        bool is_meant = point.id >= first && point.id <= last;
        if (is_meant && what == DELETE)
            delete_breakpoint(self, point.id);
        else if (is_meant)
            m6x09_debugger_enable(self->debugger, point.id, what == ENABLE);
        i += !is_meant || what != DELETE;
    }
}

static outcome change_breakpoints(session *self, char *text, int what)
{
    if (!*text)
        apply(self, 0, UINT_MAX, what);
    for (char *rest; *text; text = rest) {
        rest = cut_word(text);
        char *last_text = cut_at(text, "-");
        unsigned first;
        TRY(take_id(self, &text, &first));
        int64_t last = first;
        if (last_text)
            TRY(evaluate_within(self, last_text, first, UINT_MAX, &last));
        apply(self, first, (unsigned)last, what);
    }
    return SUCCESS;
}

static outcome clear(session *self, char *text, int variant)
{
    (void)variant;
    uint16_t address;
    TRY(evaluate_location(self, text, &address));
    bool found = false;
    m6x09_breakpoint point;
    for (size_t i = 0; breakpoint_at(self, i, &point);) {
        bool is_there = point.kind == M6X09_BREAK_EXECUTE && point.first == address;
        if (is_there)
            delete_breakpoint(self, point.id);
        found |= is_there;
        i += !is_there;
    }
    return found ? SUCCESS : complain(self, "there is no breakpoint at $%04X", address);
}

static outcome condition(session *self, char *text, int variant)
{
    (void)variant;
    unsigned id;
    TRY(take_id(self, &text, &id));
    TRY(set_condition(self, id, *text ? text : NULL));
    return confirm(self, id);
}

static outcome ignore(session *self, char *text, int variant)
{
    (void)variant;
    unsigned id;
    int64_t count = 0;
    TRY(take_id(self, &text, &id));
    TRY(evaluate_within(self, text, 0, INT64_MAX, &count));
    m6x09_debugger_ignore(self->debugger, id, (uint64_t)count);
    return confirm(self, id);
}

const verb breakpoint_verbs[] = {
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
    {0}};
