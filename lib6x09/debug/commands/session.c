/* A session's life, its output, and the calls that the host makes. */
#include "session.h"

enum {
    MAX_SAYING = 2 * M6X09_MAX_COMMAND_LENGTH
};

m6x09_session *m6x09_session_new(m6x09_debugger *debugger, const m6x09_symbols *symbols,
                                 m6x09_sink_fn *sink, void *user)
{
    session *self = calloc(1, sizeof *self);
    if (!self || x09_follow_calls(debugger) != M6X09_OK) {
        free(self);
        return NULL;
    }
    self->debugger = debugger;
    self->cpu = debugger->cpu;
    self->symbols = symbols;
    self->out.sink = sink;
    self->out.user = user;
    self->next_disassembled = self->next_assembled = program_counter(self->cpu);
    return self;
}

void m6x09_session_free(m6x09_session *self)
{
    if (!self)
        return;
    m6x09_debugger_delete(self->debugger, self->goal);
    m6x09_debugger_delete(self->debugger, self->call.id);
    for (size_t i = 0; i < MAX_DISPLAYS; i++)
        free(self->displays[i].expression);
    x09_forget_sources(self);
    free(self->collected.data);
    free(self->host_commands);
    free(self);
}

m6x09_session_state m6x09_session_get_state(const m6x09_session *self)
{
    return self->state;
}

void m6x09_session_set_files(m6x09_session *self, m6x09_read_file_fn *read,
                             m6x09_write_file_fn *write, void *user)
{
    x09_forget_sources(self);
    self->read_file = read;
    self->write_file = write;
    self->file_user = user;
}

/* Output */

int x09_say(session *self, const char *format, ...)
{
    char text[MAX_SAYING];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    size_t before = self->out.total;
    size_t length = strlen(text);
    bool ends_line = length && format[strlen(format) - 1] == '\n';
    write_harmless(x09_output_sink, &self->out, text, length - ends_line, "\t");
    x09_output_bytes(&self->out, "\n", ends_line);
    return (int)(self->out.total - before);
}

void m6x09_session_print(m6x09_session *self, const char *text)
{
    write_harmless(x09_output_sink, &self->out, text, strlen(text), "\t\n");
    x09_output_flush(&self->out);
}

m6x09_status x09_explain(session *self, m6x09_status status)
{
    return status == M6X09_OK ? status
                              : fail(self->error, status, "%s", m6x09_status_message(status));
}

/* Commands */

/* A command of the host's may call the session, so one piece of work may lie within another. */
static m6x09_status perform(session *self, m6x09_status (*work)(session *, const char *),
                            const char *text, m6x09_error *error)
{
    m6x09_error *outer = self->error;
    self->error = error;
    m6x09_status status = work(self, text);
    m6x09_status shown = x09_output_finish(&self->out, status == M6X09_OK ? error : NULL);
    self->out.failed = false;
    self->error = outer;
    return status == M6X09_OK ? shown : status;
}

m6x09_status m6x09_session_execute(m6x09_session *self, const char *line, m6x09_error *error)
{
    if (self->state == M6X09_SESSION_RUNNING || self->debugger->activity != IDLE)
        return fail(error, M6X09_ERROR_STATE, "the machine is running");
    if (strlen(line) > M6X09_MAX_COMMAND_LENGTH)
        return fail(error, M6X09_ERROR_LIMIT, "the line is longer than the limit of %d bytes",
                    M6X09_MAX_COMMAND_LENGTH);
    if (self->state == M6X09_SESSION_COLLECTING)
        return perform(self, x09_collect_line, line, error);
    return perform(self, x09_interpret, line[strspn(line, " \t\r\n")] ? line : self->again, error);
}

bool m6x09_session_run(m6x09_session *self, uint64_t cycles)
{
    if (self->state != M6X09_SESSION_RUNNING)
        return false;
    if (self->reason == M6X09_REASON_BUDGET)
        self->reason = m6x09_debugger_run(self->debugger, cycles);
    return self->reason == M6X09_REASON_BUDGET;
}

m6x09_status m6x09_session_stop(m6x09_session *self, const char *why, m6x09_error *error)
{
    if (self->state != M6X09_SESSION_RUNNING || self->debugger->activity != IDLE)
        return fail(error, M6X09_ERROR_STATE, "there is no run that can be ended");
    return perform(self, x09_report_stop, why, error);
}
