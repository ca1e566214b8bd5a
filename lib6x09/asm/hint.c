/* After a failure, finding another dialect that takes the source. */
#include "asm/assembler.h"

enum {
    MAX_HINTED_WORK = 8 << 20, /* of the pass that failed */
    TRIAL_WORK = 1 << 20       /* what a trial may do beyond twice that */
};

/* Of two that fit equally well, the earlier is named. */
static const m6x09_dialect candidates[] = {
    M6X09_DIALECT_MOTOROLA, M6X09_DIALECT_AS9,    M6X09_DIALECT_LWASM, M6X09_DIALECT_ASM6809,
    M6X09_DIALECT_TSC,      M6X09_DIALECT_ASXXXX, M6X09_DIALECT_AS,    M6X09_DIALECT_NITROS9,
    M6X09_DIALECT_TASM,     M6X09_DIALECT_PE,     M6X09_DIALECT_CCASM, M6X09_DIALECT_RASM05,
};

static void move_files(run *to, run *from)
{
    to->files = from->files;
    to->file_bytes = from->file_bytes;
    to->main_count = from->main_count;
    from->files = (byte_buffer){0};
}

/* How often the dialect had to warn or to cut a value short. SIZE_MAX if it fails, or only turns
 * each error into a warning. */
static size_t count_doubts(m6x09_asm *failed, m6x09_asm *trial, m6x09_dialect dialect)
{
    *trial = *failed;
    trial->run = (run){0};
    trial->max_work = 2 * failed->pass.work + TRIAL_WORK;
    x09_choose_dialect(trial, dialect);
    move_files(&trial->run, &failed->run);
    x09_assemble(trial);
    move_files(&failed->run, &trial->run);

    const pass *last = &trial->pass;
    bool fits = !has_stopped(trial) && !last->errors &&
                last->warnings < failed->pass.errors + failed->pass.warnings;
    if (trial->run.fatal.status == M6X09_ERROR_MEMORY)
        x09_out_of_memory(failed);
    x09_drop_run(trial);
    return fits ? (size_t)last->warnings + last->truncations : SIZE_MAX;
}

static void add_hint(m6x09_error *error, const char *name)
{
    char hint[64];
    size_t size =
        (size_t)snprintf(hint, sizeof hint, "; the source assembles in dialect %s", name) + 1;
    size_t length = strlen(error->message);
    if (length > sizeof error->message - size)
        length = sizeof error->message - size;
    memcpy(error->message + length, hint, size);
}

void x09_suggest_dialect(m6x09_asm *as)
{
    if (as->pass.work > MAX_HINTED_WORK)
        return;
    m6x09_asm *trial = malloc(sizeof *trial);
    if (!trial)
        x09_out_of_memory(as);
    const char *best = NULL;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; trial && i < COUNT_OF(candidates) && fewest && !has_stopped(as); i++) {
        size_t doubts =
            candidates[i] == as->dialect ? SIZE_MAX : count_doubts(as, trial, candidates[i]);
        if (doubts < fewest) {
            fewest = doubts;
            best = m6x09_dialect_name(candidates[i]);
        }
    }
    free(trial);
    if (!best)
        return;
    m6x09_error *last =
        (m6x09_error *)as->run.messages.data + as->run.messages.size / sizeof *last - 1;
    while (last->status == M6X09_OK)
        last--;
    add_hint(last, best);
    add_hint(&as->run.first_error, best);
}
