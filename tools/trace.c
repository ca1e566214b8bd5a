/* --trace and --bus-trace */
#include "machine.h"
#include "numbers.h"
#include "paths.h"

#include <6x09/trace.h>

typedef struct tracer {
    machine *host;
    m6x09_trace *trace;
    output file;
    output *destination; /* `file`, or that of the other trace if both name the same */
} tracer;

enum {
    KINDS = M6X09_TRACE_BUS + 1
};

/* The first two are in the order of m6x09_trace_kind. */
static const option options[] = {
    {"--trace", NULL, "FILE", "write each instruction with its registers; - is standard output"},
    {"--bus-trace", NULL, "FILE", "write each bus cycle"},
    {"--trace-range", NULL, "FIRST-LAST", "trace only these addresses; also ADDR:LEN"},
    {0}};

static bool write_line(void *user, const void *line, size_t size)
{
    tracer *self = user;
    if (self->destination->stream == stdout)
        machine_end_line(self->host);
    if (output_sink(self->destination, line, size))
        return true;
    self->host->ended = true;
    return false;
}

static outcome start(void *state, machine *host)
{
    const char *range = option_value(host->line, "--trace-range");
    uint16_t first = 0;
    uint16_t last = UINT16_MAX;
    if (range && !parse_range(range, &first, &last))
        return bad_usage("--trace-range takes FIRST-LAST or ADDR:LEN in hex, not '%s'", range);

    output *opened = NULL;
    for (m6x09_trace_kind kind = M6X09_TRACE_INSTRUCTIONS; kind <= M6X09_TRACE_BUS; kind++) {
        const char *path = option_value(host->line, options[kind].name);
        if (!path)
            continue;
        tracer *self = (tracer *)state + kind;
        self->host = host;
        if (!opened || (strcmp(opened->path, path) != 0 && !same_file(opened->path, path))) {
            opened = &self->file;
            TRY(output_open(opened, path));
            opened->is_text = true;
        }
        self->destination = opened;
        m6x09_error error = M6X09_ERROR_INIT;
        self->trace =
            m6x09_trace_new(host->cpu, kind, first, last, host->symbols, write_line, self, &error);
        if (!self->trace)
            return library_failure(path, &error);
    }
    return opened ? SUCCESS : bad_usage("--trace-range needs --trace or --bus-trace");
}

static outcome finish(void *state, machine *host, outcome so_far)
{
    (void)host;
    for (tracer *self = state; self < (tracer *)state + KINDS; self++) {
        m6x09_trace_free(self->trace);
        so_far = output_close(&self->file, so_far);
    }
    return so_far;
}

const run_feature trace_feature = {"Tracing", options, KINDS * sizeof(tracer), start, finish};
