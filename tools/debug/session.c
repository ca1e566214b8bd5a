/* A session from its opening to its close, and the commands that need files or the whole machine.
 */
#include "session.h"

#include <stdlib.h>
#include <sys/stat.h>

enum {
    DEFAULT_HISTORY_MB = 64,
    MAX_HISTORY_MB = 4095
};

/* An outcome's message has been printed. */
static m6x09_status status_of(outcome result)
{
    return result == SUCCESS ? M6X09_OK : M6X09_ERROR_IO;
}

/* Files */

static bool show_text(void *user, const void *text, size_t size)
{
    (void)user;
    return fwrite(text, 1, size, stdout) == size;
}

static m6x09_status read_source(void *user, const char *path, m6x09_sink_fn *sink, void *sink_user)
{
    (void)user;
    /* A listing may name a file that is not here, and a pipe cannot be read again. */
    struct stat status;
    file_data data;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        read_file(path, MAX_PROGRAM_FILE, &data) != SUCCESS)
        return M6X09_ERROR_ARGUMENT;
    bool is_taken = sink(sink_user, data.bytes, data.size);
    free(data.bytes);
    return is_taken ? M6X09_OK : M6X09_ERROR_IO;
}

static m6x09_status write_dump(void *user, const char *path, const void *data, size_t size)
{
    (void)user;
    output file;
    if (output_open(&file, path) != SUCCESS)
        return M6X09_ERROR_IO;
    output_sink(&file, data, size);
    return status_of(output_commit(&file));
}

/* Commands */

/* Forgets the history and the call stack, which lead up to another state. */
static m6x09_status start_afresh(session *self, m6x09_error *error)
{
    m6x09_debugger *debugger = self->host.debugger;
    m6x09_debugger_track_calls(debugger, true);
    return m6x09_debugger_record(debugger, self->history_budget, machine_save_to,
                                 machine_restore_from, &self->host, error);
}

static m6x09_status show_new_state(session *self, outcome so_far, m6x09_error *error)
{
    self->has_run = true;
    m6x09_status status = so_far == SUCCESS ? start_afresh(self, error) : status_of(so_far);
    return status == M6X09_OK ? m6x09_session_execute(self->commands, "frame 0", error) : status;
}

static m6x09_status restart(session *self, const char *then, m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    if (self->has_run)
        status =
            machine_restore_from(&self->host, self->beginning.bytes, self->beginning.size, error);
    if (self->has_run && status == M6X09_OK)
        status = start_afresh(self, error);
    return status == M6X09_OK ? m6x09_session_execute(self->commands, then, error) : status;
}

static m6x09_status run(void *self, m6x09_session *commands, const char *text, m6x09_error *error)
{
    (void)commands, (void)text;
    return restart(self, "continue", error);
}

static m6x09_status start(void *self, m6x09_session *commands, const char *text, m6x09_error *error)
{
    (void)commands, (void)text;
    return restart(self, "frame 0", error);
}

static m6x09_status reset(void *self, m6x09_session *commands, const char *text, m6x09_error *error)
{
    (void)commands, (void)text;
    machine *host = &((session *)self)->host;
    return show_new_state(self, host->kind->reset(host), error);
}

static m6x09_status save(void *self, m6x09_session *commands, const char *path, m6x09_error *error)
{
    (void)commands, (void)error;
    return status_of(machine_save(&((session *)self)->host, path));
}

static m6x09_status restore(void *self, m6x09_session *commands, const char *path,
                            m6x09_error *error)
{
    (void)commands;
    return show_new_state(self, machine_resume(&((session *)self)->host, path), error);
}

static m6x09_status load(void *self, m6x09_session *commands, const char *operand,
                         m6x09_error *error)
{
    (void)commands, (void)error;
    return status_of(machine_load(&((session *)self)->host, operand, false));
}

static m6x09_status symbol_file(void *self, m6x09_session *commands, const char *path,
                                m6x09_error *error)
{
    (void)commands, (void)error;
    machine *host = &((session *)self)->host;
    return status_of(read_symbol_file(path, host->cpu, host->symbols));
}

static m6x09_status source(void *self, m6x09_session *commands, const char *path,
                           m6x09_error *error)
{
    (void)commands, (void)error;
    return status_of(execute_file(self, path));
}

static m6x09_status quit(void *self, m6x09_session *commands, const char *text, m6x09_error *error)
{
    (void)commands, (void)text, (void)error;
    ((session *)self)->quitting = true;
    return M6X09_OK;
}

static const struct own_command {
    const char *name;
    const char *alias;
    const char *usage;
    const char *help;
    m6x09_command_fn *function;
} own_commands[] = {
    {"run", "r", "", "run from the state that the session began in", run},
    {"starti", NULL, "", "go to that state, and stay there", start},
    {"reset", NULL, "", "reset the machine, keeping its memory", reset},
    {"save", NULL, "FILE", "write a snapshot", save},
    {"restore", NULL, "FILE", "load a snapshot", restore},
    {"load", NULL, "FILE[@ADDR]", "load a program, with its symbols", load},
    {"symbol-file", NULL, "FILE[@ADDR]", "read a symbol table, map or listing", symbol_file},
    {"source", NULL, "FILE", "carry out the commands in a file", source},
    {"quit", "q", "", "leave the debugger", quit},
    {"exit", NULL, "", "the same", quit},
};

/* Opening and closing */

static outcome open_commands(session *self)
{
    machine *host = &self->host;
    host->debugger = m6x09_debugger_new(host->cpu);
    if (!host->debugger ||
        !(self->commands = m6x09_session_new(host->debugger, host->symbols, show_text, NULL)))
        return out_of_memory();
    m6x09_debugger_set_changes_announced(host->debugger, true);
    m6x09_session_set_files(self->commands, read_source, write_dump, NULL);
    for (const struct own_command *c = own_commands; c < own_commands + COUNT_OF(own_commands); c++)
        if (m6x09_session_add_command(self->commands, c->name, c->alias, c->usage, c->help,
                                      c->function, self) != M6X09_OK)
            return out_of_memory();
    return m6x09_machine_add_commands(host->whole, self->commands) == M6X09_OK ? SUCCESS
                                                                               : out_of_memory();
}

outcome session_open(session *self, const command_line *line)
{
    uint64_t megabytes = DEFAULT_HISTORY_MB;
    m6x09_error error = M6X09_ERROR_INIT;
    TRY(option_count(line, "--history", 0, MAX_HISTORY_MB, &megabytes));
    self->history_budget = (size_t)megabytes << 20;
    self->host.debugging = true;
    TRY(machine_open(&self->host, line));
    TRY(machine_snapshot(&self->host, &self->beginning));
    TRY(open_commands(self));
    return start_afresh(self, &error) == M6X09_OK ? SUCCESS : library_failure(NULL, &error);
}

outcome session_close(session *self, outcome so_far)
{
    free(self->beginning.bytes);
    m6x09_session_free(self->commands);
    m6x09_debugger_free(self->host.debugger);
    self->host.debugger = NULL;
    return first_failure(machine_close(&self->host, so_far), self->failed ? FAILURE : SUCCESS);
}
