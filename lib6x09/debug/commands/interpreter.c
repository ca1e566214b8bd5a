/* Finds the command of a line and carries it out. */
#include "session.h"

enum {
    HELP_COLUMN = 28,
    HELP_WIDTH = 80
};

#define TOPIC_PREFIX "info "

static m6x09_status help(session *self, char *text, int variant);
static m6x09_status info(session *self, char *text, int variant);
static m6x09_status echo(session *self, char *text, int variant);

static const command own_commands[] = {
    {"info", "i", "TOPIC", "show registers, breakpoints and more; see help info", info, 0, 0},
    {"echo", NULL, "[TEXT]", "print a line", echo, 0, 0},
    {"help", "h", "[COMMAND]", "list the commands, or explain one", help, 0, 0},
    {0}};

static const command *const command_tables[] = {
    x09_motion_commands, x09_call_commands,   x09_breakpoint_commands,
    x09_data_commands,   x09_memory_commands, x09_stack_commands,
    x09_code_commands,   own_commands,        NULL};
static const command *const topic_tables[] = {x09_info_topics, NULL};

/* The commands or the topics in turn, then NULL. */
static const command *command_at(const session *self, bool is_topic, size_t index)
{
    for (const command *const *table = is_topic ? topic_tables : command_tables; *table; table++)
        for (const command *each = *table; each->name; each++)
            if (index-- == 0)
                return each;
    for (size_t i = 0; i < self->host_command_count; i++)
        if (self->host_commands[i].is_topic == is_topic && index-- == 0)
            return &self->host_commands[i].entry;
    return NULL;
}

static span leading_name(const char *text)
{
    return (span){text, strspn(text, "abcdefghijklmnopqrstuvwxyz-")};
}

static bool is_called(const command *each, span word)
{
    return spells(word, each->name) || (each->alias && spells(word, each->alias));
}

static bool starts_with(const command *each, span word)
{
    return word.length && strncmp(each->name, word.start, word.length) == 0;
}

/* By name, alias or a unique start, or NULL. */
static const command *find_command(const session *self, bool is_topic, span word)
{
    size_t count = 0;
    const command *found = NULL;
    const command *each;
    for (size_t i = 0; (each = command_at(self, is_topic, i)); i++) {
        if (is_called(each, word))
            return each;
        if (starts_with(each, word) && count++ == 0)
            found = each;
    }
    return count == 1 ? found : NULL;
}

/* Moves `*text` on to the argument, or complains. */
static const command *choose_command(session *self, bool is_topic, char **text)
{
    span word = leading_name(*text);
    const command *each = find_command(self, is_topic, word);
    *text = x09_trim(*text + word.length);
    if (each)
        return each;

    char names[200] = "";
    for (size_t i = 0; (each = command_at(self, is_topic, i)); i++)
        if (starts_with(each, word))
            snprintf(names + strlen(names), sizeof names - strlen(names), " %s", each->name);
    if (names[0])
        complain(self, "'%.*s' could be any of:%s", SHOWN(word), names);
    else
        complain(self, "unknown %s '%.*s'; try 'help%s'", is_topic ? "topic" : "command",
                 (int)strcspn(word.start, " \t"), word.start, is_topic ? " info" : "");
    return NULL;
}

static m6x09_status perform(session *self, const command *chosen, char *text)
{
    bool takes_none = !chosen->usage[0];
    /* Only what is in brackets, as a whole, may be left out. */
    bool optional =
        takes_none || (chosen->usage[0] == '[' && chosen->usage[strlen(chosen->usage) - 1] == ']');
    if (*text ? takes_none : !optional)
        return complain(self, "usage: %s%s%s", chosen->name, takes_none ? "" : " ", chosen->usage);
    if (self->cannot_run && chosen->traits & RUNS)
        return fail(self->error, M6X09_ERROR_STATE, "%s is left to GDB, which runs the machine",
                    chosen->name);
    if (chosen->traits & CHANGES)
        m6x09_debugger_expect_change(self->debugger);
    return chosen->run(self, text, chosen->variant);
}

m6x09_status x09_interpret(session *self, const char *line)
{
    char typed[M6X09_MAX_COMMAND_LENGTH + 1];
    char copy[sizeof typed];
    span_copy(typed, sizeof typed, span_of(line));
    char *text = x09_trim(memcpy(copy, typed, strlen(typed) + 1));
    if (!*text || *text == '#')
        return M6X09_OK;

    const command *found = choose_command(self, false, &text);
    command chosen = found ? *found : (command){0};
    m6x09_status status = found ? perform(self, &chosen, text) : M6X09_ERROR_ARGUMENT;
    const char *again = chosen.traits & REPEATS   ? typed
                        : chosen.traits & GOES_ON ? chosen.name
                                                  : "";
    span_copy(self->again, sizeof self->again, span_of(again));
    return status;
}

static m6x09_status info(session *self, char *text, int variant)
{
    (void)variant;
    const command *topic = choose_command(self, true, &text);
    return topic ? perform(self, topic, text) : M6X09_ERROR_ARGUMENT;
}

static m6x09_status echo(session *self, char *text, int variant)
{
    (void)variant;
    size_t length = strlen(text);
    /* GDB's scripts have to end the line themselves. */
    if (length >= 2 && strcmp(text + length - 2, "\\n") == 0)
        text[length - 2] = '\0';
    x09_say(self, "%s\n", text);
    return M6X09_OK;
}

/* Help */

static void explain(session *self, const char *prefix, const command *each)
{
    int column = x09_say(self, "  %s%s%s%s%s%s", prefix, each->name, each->alias ? ", " : "",
                         each->alias ? each->alias : "", each->usage[0] ? " " : "", each->usage);
    span rest = span_of(each->help);
    for (bool first = true; rest.length; first = false) {
        span word = span_take_word(&rest);
        if (first ? column >= HELP_COLUMN - 1 : column + 1 + (int)word.length >= HELP_WIDTH) {
            x09_say(self, "\n");
            column = 0;
        }
        column += x09_say(self, "%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "",
                          SHOWN(word));
    }
    x09_say(self, "\n");
}

static m6x09_status help(session *self, char *text, int variant)
{
    (void)variant;
    const command *each;
    if (!*text) {
        for (size_t i = 0; (each = command_at(self, false, i)); i++)
            explain(self, "", each);
        m6x09_session_print(
            self, "A command may be shortened. PLACE is an address, a LINE or FILE:LINE. RANGE is\n"
                  "ADDR or ADDR, LEN. An address may be REGION:OFFSET. Expressions have C's\n"
                  "operators, symbols, registers, $HEX, byte(ADDR) and word(ADDR).\n");
        return M6X09_OK;
    }
    if (!(each = choose_command(self, false, &text)))
        return M6X09_ERROR_ARGUMENT;
    explain(self, "", each);
    if (each->run == info)
        for (size_t i = 0; (each = command_at(self, true, i)); i++)
            explain(self, TOPIC_PREFIX, each);
    return M6X09_OK;
}

const char *m6x09_session_completion_at(const m6x09_session *self, const char *start, size_t index)
{
    span word = leading_name(skip_blanks(start));
    const command *typed = find_command(self, false, word);
    if (!word.length || (typed && (typed->run == info || typed->run == help))) {
        const command *each = command_at(self, typed && typed->run == info, index);
        return each ? each->name : NULL;
    }
    bool wants_file = typed && strstr(typed->usage, "FILE");
    return typed && !wants_file ? m6x09_symbols_at(self->symbols, index, NULL, NULL) : NULL;
}

/* The host's commands */

static m6x09_status call_host(session *self, char *text, int index)
{
    const host_command *chosen = &self->host_commands[index];
    m6x09_error ignored = M6X09_ERROR_INIT;
    x09_output_flush(&self->out);
    if (chosen->entry.traits & CHANGES)
        x09_forget_sources(self);
    return chosen->function(chosen->user, self, text, self->error ? self->error : &ignored);
}

m6x09_status m6x09_session_add_command(m6x09_session *self, const char *name, const char *alias,
                                       const char *usage, const char *help,
                                       m6x09_command_fn *function, void *user)
{
    bool is_topic = strncmp(name, TOPIC_PREFIX, strlen(TOPIC_PREFIX)) == 0;
    name += is_topic ? strlen(TOPIC_PREFIX) : 0;
    span word = leading_name(name);
    const command *known = find_command(self, is_topic, word);
    if (!word.length || name[word.length] || (known && is_called(known, word)))
        return M6X09_ERROR_ARGUMENT;
    size_t index = self->host_command_count;
    if (!RESERVE(self->host_commands, self->host_command_capacity, index + 1))
        return M6X09_ERROR_MEMORY;
    self->host_commands[self->host_command_count++] =
        (host_command){{name, alias, usage, help, call_host, (int)index, is_topic ? 0 : CHANGES},
                       is_topic,
                       function,
                       user};
    return M6X09_OK;
}
