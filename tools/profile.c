/* --profile and --coverage */
#include "machine.h"

#include <6x09/profile.h>

typedef m6x09_status report_fn(const m6x09_profile *profile, const m6x09_symbols *symbols,
                               m6x09_sink_fn *sink, void *user, m6x09_error *error);

/* In the same order. */
static report_fn *const reports[] = {m6x09_profile_write_callgrind, m6x09_profile_write_lcov};
static const option options[] = {
    {"--profile", NULL, "FILE", "write the cycles of each address and routine in callgrind format"},
    {"--coverage", NULL, "FILE", "write the source lines and branches that ran in lcov format"},
    {0}};

typedef struct profiler {
    m6x09_profile *profile;
    output files[COUNT_OF(reports)];
} profiler;

static bool knows_lines(const m6x09_symbols *symbols)
{
    return m6x09_symbols_find_line(symbols, NULL, 1, NULL);
}

static outcome start(void *state, machine *host)
{
    profiler *self = state;
    if (option_given(host->line, "--coverage") && !knows_lines(host->symbols))
        return bad_usage("--coverage needs source lines: run a source file, or give its listing "
                         "with --symbols");
    for (size_t i = 0; i < COUNT_OF(reports); i++)
        if (option_given(host->line, options[i].name))
            TRY(output_open(&self->files[i], option_value(host->line, options[i].name)));
    self->profile = m6x09_profile_new(host->cpu);
    return self->profile ? SUCCESS : out_of_memory();
}

static outcome write_report(report_fn *report, const profiler *self, machine *host, output *file)
{
    if (file->stream == stdout)
        machine_end_line(host);
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status = report(self->profile, host->symbols, output_sink, file, &error);
    /* The output itself knows why it failed. */
    return status == M6X09_OK || status == M6X09_ERROR_IO ? SUCCESS
                                                          : library_failure(file->path, &error);
}

static outcome finish(void *state, machine *host, outcome so_far)
{
    profiler *self = state;
    /* A machine notices only after a while that its program has come to rest. */
    if (self->profile && host->ended)
        m6x09_profile_end(self->profile);
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        if (so_far == SUCCESS && self->files[i].stream)
            so_far = write_report(reports[i], self, host, &self->files[i]);
        so_far = output_close(&self->files[i], so_far);
    }
    m6x09_profile_free(self->profile);
    return so_far;
}

const run_feature profile_feature = {"Profiling", options, sizeof(profiler), start, finish};
