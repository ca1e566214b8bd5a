/* --save-info */
#include "machine.h"

#include <6x09/hints.h>

static const option options[] = {
    {"--save-info", NULL, "FILE", "write the addresses executed and read, for `6x09 dis --info`"},
    {0}};

typedef struct recording {
    m6x09_hints *hints;
    output file;
} recording;

static outcome start(void *state, machine *host)
{
    recording *self = state;
    TRY(output_open(&self->file, option_value(host->line, "--save-info")));
    self->hints = m6x09_hints_new();
    return self->hints && m6x09_hints_watch(self->hints, host->cpu) == M6X09_OK ? SUCCESS
                                                                                : out_of_memory();
}

static outcome finish(void *state, machine *host, outcome so_far)
{
    recording *self = state;
    if (so_far == SUCCESS && self->file.stream == stdout)
        machine_end_line(host);
    if (so_far == SUCCESS) /* the output itself knows if it fails */
        m6x09_hints_write_run(self->hints, output_sink, &self->file, NULL);
    m6x09_hints_free(self->hints);
    return output_close(&self->file, so_far);
}

const run_feature recording_feature = {"Disassembling", options, sizeof(recording), start, finish};
