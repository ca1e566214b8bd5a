/* --trace and --bus-trace */
#include "common/number.h"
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
    {"--trace-range", NULL, "FIRST-LAST",
     "trace only these addresses; also ADDR:LEN or REGION:FIRST-LAST"},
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

static bool parse_locations(const m6x09_cpu *cpu, const char *text, m6x09_location *first,
                            m6x09_location *last)
{
    span offsets = span_of(text);
    char name[M6X09_MAX_REGION_NAME + 1];
    unsigned region = 0;
    uint64_t low = 0;
    uint64_t high = 0;
    uint16_t addresses[2] = {0};
    if (parse_range(text, &addresses[0], &addresses[1])) {
        *first = addresses[0];
        *last = addresses[1];
        return true;
    }
    if (!span_copy(name, sizeof name, span_take_until(&offsets, ':')) ||
        m6x09_cpu_find_region(cpu, name, &region) != M6X09_OK ||
        parse_number_range(offsets, 16, M6X09_MAX_REGION_SIZE - 1, &low, &high) != M6X09_OK)
        return false;
    *first = m6x09_location_at(region, (uint32_t)low);
    *last = m6x09_location_at(region, (uint32_t)high);
    return true;
}

static outcome start(void *state, machine *host)
{
    const char *range = option_value(host->line, "--trace-range");
    m6x09_location first = 0;
    m6x09_location last = UINT16_MAX;
    if (range && !parse_locations(host->cpu, range, &first, &last))
        return bad_usage(
            "--trace-range takes FIRST-LAST, ADDR:LEN or REGION:FIRST-LAST in hex, not '%s'",
            range);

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
        }
        self->destination = opened;
        m6x09_error error = M6X09_ERROR_INIT;
        self->trace = m6x09_trace_new_at(host->cpu, kind, first, last, host->symbols, write_line,
                                         self, &error);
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
