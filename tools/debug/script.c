/* Carries out lines, and runs the machine for them. */
#include "common/array.h"
#include "session.h"
#include "signals.h"

#include <6x09/text.h>

enum {
    MAX_SCRIPT_DEPTH = 8
};

/* Prints a message, with the place in the script if there is one. */
PRINTF_LIKE(2, 3) static outcome complain(const session *self, const char *format, ...)
{
    m6x09_error error = M6X09_ERROR_INIT;
    va_list values;
    va_start(values, format);
    describe_error(&error, M6X09_ERROR_ARGUMENT, self->script, self->script_line, format, values);
    va_end(values);
    return library_failure(NULL, &error);
}

/* One of our own commands that fails has said why, and leaves the message empty. */
static outcome judge(const session *self, m6x09_status status, const m6x09_error *error)
{
    if (status == M6X09_OK)
        return SUCCESS;
    if (!error->message[0] || ferror(stdout))
        return FAILURE;
    bool needs_history = !self->history_budget && strstr(error->message, "no history");
    return complain(self, "%s%s", error->message, needs_history ? ", because of --history 0" : "");
}

static bool advance(void *user, uint64_t cycles)
{
    session *self = user;
    return m6x09_session_run(self->commands, cycles) && (!self->may_go_on || self->may_go_on(self));
}

static outcome run_to_stop(session *self, uint64_t *cycles)
{
    machine *host = &self->host;
    uint64_t start = m6x09_cpu_cycles(host->cpu);
    self->has_run = true;
    outcome result = machine_run(host, *cycles, advance, self);
    uint64_t end = m6x09_cpu_cycles(host->cpu);
    if (*cycles != UNLIMITED_CYCLES && end > start)
        *cycles -= end - start < *cycles ? end - start : *cycles;
    host->verdict = SUCCESS;
    machine_end_line(host);

    const char *why = host->ended     ? "The run has ended"
                      : interrupted() ? "Interrupted"
                      : *cycles == 0  ? "Stopped by --cycles"
                                      : NULL;
    m6x09_error error = M6X09_ERROR_INIT;
    return first_failure(result,
                         judge(self, m6x09_session_stop(self->commands, why, &error), &error));
}

outcome execute(session *self, const char *line)
{
    m6x09_error error = M6X09_ERROR_INIT;
    outcome result = judge(self, m6x09_session_execute(self->commands, line, &error), &error);
    /* A breakpoint's commands may run on, within the same --cycles. */
    for (uint64_t cycles = self->host.cycle_limit;
         m6x09_session_get_state(self->commands) == M6X09_SESSION_RUNNING;)
        result = first_failure(result, run_to_stop(self, &cycles));
    /* Nobody is left to see anything more. */
    if (flush_stdout() != SUCCESS)
        self->quitting = self->failed = true;
    return result == SUCCESS ? SUCCESS : FAILURE;
}

outcome execute_scripted(session *self, const char *line)
{
    const char *text = line + strspn(line, " \t\r\n");
    if (!*text || *text == '#')
        return SUCCESS;
    if (self->echoing)
        print_text(stdout, "%s%s\n", prompt_of(self), text);
    return execute(self, line);
}

static outcome execute_lines(session *self, char *text, bool is_piped)
{
    for (char *end; (end = strchr(text, '\n')) && !self->quitting; text = end + 1) {
        *end = '\0';
        self->script_line++;
        if (interrupted())
            return complain(self, "interrupted");
        outcome result = execute_scripted(self, text);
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

outcome execute_bytes(session *self, const uint8_t *bytes, size_t size, bool is_piped)
{
    byte_buffer text = {0};
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status =
        m6x09_text_decode(self->script, bytes, size, buffer_append, &text, &error);
    error.line += error.line ? self->script_line : 0;
    outcome result = status != M6X09_OK ? library_failure(self->script, &error)
                     : text.data        ? execute_lines(self, text.data, is_piped)
                                        : SUCCESS;
    free(text.data);
    return result;
}

outcome end_script(session *self)
{
    if (!is_collecting(self))
        return SUCCESS;
    m6x09_session_execute(self->commands, "end", NULL);
    return complain(self, "the list of commands has no 'end'");
}

outcome execute_file(session *self, const char *path)
{
    if (self->script_depth == MAX_SCRIPT_DEPTH)
        return complain(self, "scripts are nested more than %d deep", MAX_SCRIPT_DEPTH);
    file_data data;
    TRY(read_file(path, MAX_SCRIPT_SIZE, &data));
    const char *outer = self->script;
    unsigned outer_line = self->script_line;
    self->script = path;
    self->script_line = 0;
    self->script_depth++;
    outcome result = execute_bytes(self, data.bytes, data.size, false);
    result = first_failure(result, end_script(self));
    self->script_depth--;
    self->script = outer;
    self->script_line = outer_line;
    free(data.bytes);
    return result;
}
