/* Finds the verb of a line and carries it out. */
#include "session.h"
#include "signals.h"

#include <stdlib.h>

enum {
    DEEPEST_SCRIPT = 8
};

static outcome help(session *self, char *text, int variant);
static outcome source(session *self, char *text, int variant);

static const verb own_verbs[] = {
    {"source", NULL, "FILE", "carry out the commands in a file", source, 0, OPENS_FILE},
    {"help", "h", "[COMMAND]", "list the commands, or explain one", help, 0, 0},
    {0}};

static const verb *const tables[] = {motion_verbs, breakpoint_verbs, data_verbs, stack_verbs,
                                     code_verbs,   session_verbs,    own_verbs};

const verb *verb_at(const verb *table, size_t index)
{
    for (size_t i = 0; i < (table ? 1 : COUNT_OF(tables)); i++)
        for (const verb *each = table ? table : tables[i]; each->name; each++)
            if (index-- == 0)
                return each;
    return NULL;
}

outcome complain(const session *self, const char *format, ...)
{
    m6x09_error error = M6X09_ERROR_INIT;
    va_list values;
    va_start(values, format);
    describe_error(&error, M6X09_ERROR_ARGUMENT, self->script, self->script_line, format, values);
    va_end(values);
    return library_failure(NULL, &error);
}

outcome complain_of(const session *self, m6x09_status status, const m6x09_error *error)
{
    if (status == M6X09_OK)
        return SUCCESS;
    return complain(self, "%s", error ? error->message : m6x09_status_message(status));
}

static bool is_spelled(const char *name, const char *word, size_t length)
{
    return name && strncmp(name, word, length) == 0 && !name[length];
}

static size_t name_length(const char *text)
{
    return strspn(text, "abcdefghijklmnopqrstuvwxyz-");
}

const verb *find_verb(const verb *table, const char *text)
{
    size_t length = name_length(text);
    size_t count = 0;
    const verb *found = NULL;
    const verb *each;
    for (size_t i = 0; length && (each = verb_at(table, i)); i++) {
        if (is_spelled(each->name, text, length) || is_spelled(each->alias, text, length))
            return each;
        if (strncmp(each->name, text, length) == 0 && count++ == 0)
            found = each;
    }
    return count == 1 ? found : NULL;
}

const verb *choose_verb(session *self, const verb *table, char **text)
{
    const char *word = *text;
    size_t length = name_length(word);
    const verb *each = find_verb(table, word);
    *text = trim(*text + length);
    if (each)
        return each;

    char names[200] = "";
    for (size_t i = 0; length && (each = verb_at(table, i)); i++)
        if (strncmp(each->name, word, length) == 0)
            snprintf(names + strlen(names), sizeof names - strlen(names), " %s", each->name);
    if (names[0])
        complain(self, "'%.*s' could be any of:%s", (int)length, word, names);
    else
        complain(self, "unknown %s '%.*s'; try 'help%s'", table ? "topic" : "command",
                 (int)strcspn(word, " \t"), word, table ? " info" : "");
    return NULL;
}

outcome perform(session *self, const verb *chosen, char *text)
{
    bool takes_none = !chosen->usage[0];
    /* Only what is in brackets, as a whole, may be left out. */
    bool optional = takes_none || (chosen->usage[0] == '[' && strrchr(chosen->usage, ']')[1] == 0);
    if (*text ? takes_none : !optional)
        return complain(self, "usage: %s%s%s", chosen->name, takes_none ? "" : " ", chosen->usage);
    if (self->without_files && chosen->traits & OPENS_FILE)
        return complain(self, "%s: files are switched off", chosen->name);
    return chosen->run(self, text, chosen->variant);
}

outcome execute(session *self, const char *line, char *again)
{
    char copy[LONGEST_LINE + 1];
    if (strlen(line) > LONGEST_LINE)
        return complain(self, "the line is longer than the limit of %d bytes", LONGEST_LINE);
    char *text = trim(memcpy(copy, line, strlen(line) + 1));
    if (!*text || *text == '#')
        return SUCCESS;
    if (self->echoing && !again)
        print_text(stdout, PROMPT "%s\n", text);

    const verb *chosen = choose_verb(self, NULL, &text);
    if (again) {
        unsigned traits = chosen ? chosen->traits : 0;
        const char *repeated = traits & REPEATS ? line : traits & GOES_ON ? chosen->name : "";
        memmove(again, repeated, strlen(repeated) + 1);
    }
    outcome result = chosen ? perform(self, chosen, text) : FAILURE;
    /* Nobody is left to see anything more. */
    if (flush_stdout() != SUCCESS)
        self->quitting = self->failed = true;
    return result == SUCCESS ? SUCCESS : FAILURE;
}

outcome execute_lines(session *self, char *text, bool is_piped)
{
    for (char *end; (end = strchr(text, '\n')) && !self->quitting; text = end + 1) {
        *end = '\0';
        self->script_line++;
        if (interrupted())
            return complain(self, "interrupted");
        outcome result = execute(self, text, NULL);
        if (is_piped) {
            self->failed |= result != SUCCESS;
            self->quitting |= terminated();
            clear_interrupt();
        } else if (result != SUCCESS) {
            return result;
        }
    }
    return SUCCESS;
}

outcome execute_file(session *self, const char *path)
{
    if (self->script_depth == DEEPEST_SCRIPT)
        return complain(self, "scripts are nested more than %d deep", DEEPEST_SCRIPT);
    char *text;
    TRY(read_text_file(path, SCRIPT_LIMIT, &text));
    const char *outer = self->script;
    unsigned outer_line = self->script_line;
    self->script = path;
    self->script_line = 0;
    self->script_depth++;
    outcome result = execute_lines(self, text, false);
    self->script_depth--;
    self->script = outer;
    self->script_line = outer_line;
    free(text);
    return result;
}

static outcome source(session *self, char *text, int variant)
{
    (void)variant;
    return execute_file(self, text);
}

static void explain(const char *prefix, const verb *each)
{
    char name[64];
    snprintf(name, sizeof name, "%s%s%s%s", prefix, each->name, each->alias ? ", " : "",
             each->alias ? each->alias : "");
    print_option(&(option){name, NULL, each->usage[0] ? each->usage : NULL, each->help});
}

static outcome help(session *self, char *text, int variant)
{
    (void)variant;
    const verb *each;
    if (!*text) {
        for (size_t i = 0; (each = verb_at(NULL, i)); i++)
            explain("", each);
        puts("A command may be shortened. PLACE is an address, a LINE or FILE:LINE. RANGE is\n"
             "ADDR or ADDR, LEN. Expressions have C's operators, symbols, registers, $HEX,\n"
             "byte(ADDR) and word(ADDR).");
        return SUCCESS;
    }
    if (!(each = choose_verb(self, NULL, &text)))
        return FAILURE;
    explain("", each);
    if (strcmp(each->name, "info") == 0)
        for (each = info_topics; each->name; each++)
            explain("info ", each);
    return SUCCESS;
}
