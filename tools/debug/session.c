/* A session from its opening to its close, and the verbs that act on the whole of it. */
#include "session.h"

#include <stdlib.h>

enum {
    DEFAULT_HISTORY_MB = 64,
    MOST_HISTORY_MB = 4095
};

outcome start_afresh(session *self)
{
    m6x09_error error = M6X09_ERROR_INIT;
    TRY(complain_of(self, m6x09_debugger_track_calls(self->debugger, true), NULL));
    return complain_of(self,
                       m6x09_debugger_record(self->debugger, self->history_budget, machine_save_to,
                                             machine_restore_from, &self->host, &error),
                       &error);
}

outcome session_open(session *self, const command_line *line)
{
    uint64_t megabytes = DEFAULT_HISTORY_MB;
    TRY(option_count(line, "--history", 0, MOST_HISTORY_MB, &megabytes));
    self->history_budget = (size_t)megabytes << 20;
    self->host.debugging = true;
    TRY(machine_open(&self->host, line));
    TRY(machine_snapshot(&self->host, &self->beginning));
    self->debugger = m6x09_debugger_new(self->host.cpu);
    if (!self->debugger)
        return out_of_memory();
    self->next_disassembled = self->next_assembled = program_counter(self);
    return start_afresh(self);
}

outcome session_close(session *self, outcome so_far)
{
    for (size_t i = 0; i < MOST_DISPLAYS; i++)
        free(self->displays[i].expression);
    forget_sources(self);
    free(self->beginning.bytes);
    m6x09_debugger_free(self->debugger);
    return first_failure(machine_close(&self->host, so_far), self->failed ? FAILURE : SUCCESS);
}

static outcome show_new_state(session *self)
{
    self->has_run = true;
    TRY(start_afresh(self));
    show_state(self);
    return SUCCESS;
}

static outcome reset(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    TRY(self->host.kind->reset(&self->host));
    return show_new_state(self);
}

static outcome save(session *self, char *text, int variant)
{
    (void)variant;
    return machine_save(&self->host, text);
}

static outcome restore(session *self, char *text, int variant)
{
    (void)variant;
    TRY(machine_resume(&self->host, text));
    return show_new_state(self);
}

static outcome load(session *self, char *text, int variant)
{
    (void)variant;
    forget_sources(self);
    return machine_load(&self->host, text, false);
}

static outcome symbol_file(session *self, char *text, int variant)
{
    (void)variant;
    forget_sources(self);
    return read_symbol_file(text, self->host.symbols);
}

static outcome info(session *self, char *text, int variant)
{
    (void)variant;
    const verb *topic = choose_verb(self, info_topics, &text);
    return topic ? perform(self, topic, text) : FAILURE;
}

static outcome echo(session *self, char *text, int variant)
{
    (void)self, (void)variant;
    size_t length = strlen(text);
    /* GDB's scripts have to end the line themselves. */
    if (length >= 2 && strcmp(text + length - 2, "\\n") == 0)
        text[length - 2] = '\0';
    puts(text);
    return SUCCESS;
}

static outcome quit(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    self->quitting = true;
    return SUCCESS;
}

const verb session_verbs[] = {
    {"info", "i", "TOPIC", "show registers, breakpoints and more; see help info", info, 0, 0},
    {"reset", NULL, "", "reset the machine, keeping its memory", reset, 0, 0},
    {"save", NULL, "FILE", "write a snapshot", save, 0, OPENS_FILE},
    {"restore", NULL, "FILE", "load a snapshot", restore, 0, OPENS_FILE},
    {"load", NULL, "FILE[@ADDR]", "load a program, with its symbols", load, 0, OPENS_FILE},
    {"symbol-file", NULL, "FILE", "read a symbol table, map or listing", symbol_file, 0,
     OPENS_FILE},
    {"echo", NULL, "[TEXT]", "print a line", echo, 0, 0},
    {"quit", "q", "", "leave the debugger", quit, 0, 0},
    {"exit", NULL, "", "the same", quit, 0, 0},
    {0}};
