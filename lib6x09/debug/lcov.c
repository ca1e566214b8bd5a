/* Writes a profile's coverage as an lcov tracefile. */
#include "common/array.h"
#include "profile.h"
#include <inttypes.h>

/* An instruction. A macro or a compiler makes several for one line. */
typedef struct statement {
    const char *file;
    unsigned line;
    m6x09_location location;
    int32_t branch_target; /* or M6X09_NO_ADDRESS */
    tally ran;
} statement;

typedef struct statement_list {
    statement *items;
    size_t count;
    size_t capacity;
} statement_list;

typedef struct summary {
    unsigned found;
    unsigned hit;
} summary;

static int compare_lines(const statement *a, const statement *b)
{
    int by_file = strcmp(a->file, b->file);
    return by_file ? by_file : (a->line > b->line) - (a->line < b->line);
}

static int compare_statements(const void *first, const void *second)
{
    const statement *a = first;
    const statement *b = second;
    int by_line = compare_lines(a, b);
    return by_line ? by_line : (a->location > b->location) - (a->location < b->location);
}

/* Finds whether it is a branch, and returns its length. */
static uint32_t decode(const m6x09_cpu *cpu, statement *s)
{
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    uint16_t address = is_address(s->location) ? (uint16_t)s->location : s->ran.address;
    s->branch_target = M6X09_NO_ADDRESS;
    if (!x09_decode_at(cpu, s->location, address, NULL, &instruction))
        return 1;
    if (instruction.flow == M6X09_FLOW_BRANCH &&
        instruction.target != address + (int32_t)instruction.length)
        s->branch_target = instruction.target;
    return instruction.length;
}

static bool list_statements(const m6x09_profile *profile, const m6x09_symbols *symbols,
                            statement_list *list)
{
    for (x09_source_run run = {0}; x09_symbols_next_run(symbols, &run);) {
        const char *file = x09_symbols_file(symbols, run.source.file);
        for (uint32_t done = 0; file && !run.source.is_data && done < run.size;) {
            if (!RESERVE(list->items, list->capacity, list->count + 1))
                return false;
            statement *s = &list->items[list->count++];
            *s = (statement){.file = file,
                             .line = run.source.line,
                             .location = run.first + done,
                             .ran = x09_profile_tally(profile, run.first + done)};
            done += decode(profile->cpu, s);
        }
    }
    return true;
}

/* Branch 0 is the one taken, and branch 1 the way on. */
static void write_branch(x09_output *out, const statement *s, unsigned block, summary *branches)
{
    uint64_t ways[2] = {0};
    for (size_t i = 0; i < 2; i++)
        ways[s->ran.successor[i] != s->branch_target] += s->ran.went[i];
    for (unsigned way = 0; way < 2; way++) {
        x09_output_format(out, "BRDA:%u,%u,%u,", s->line, block, way);
        if (s->ran.count)
            x09_output_format(out, "%" PRIu64 "\n", ways[way]);
        else
            x09_output_format(out, "-\n");
        branches->found++;
        branches->hit += ways[way] != 0;
    }
}

/* Writes the file that the first statement is in, and returns the first of the next file. */
static const statement *write_record(x09_output *out, const statement *s, const statement *end)
{
    const char *file = s->file;
    summary lines = {0};
    summary branches = {0};
    x09_output_format(out, "TN:\nSF:");
    x09_output_name(out, file);
    x09_output_format(out, "\n");
    while (s < end && strcmp(s->file, file) == 0) {
        const statement *first = s;
        uint64_t most = 0;
        for (unsigned block = 0; s < end && compare_lines(s, first) == 0; s++) {
            most = s->ran.count > most ? s->ran.count : most;
            if (s->branch_target != M6X09_NO_ADDRESS)
                write_branch(out, s, block++, &branches);
        }
        x09_output_format(out, "DA:%u,%" PRIu64 "\n", first->line, most);
        lines.found++;
        lines.hit += most != 0;
    }
    x09_output_format(out, "BRF:%u\nBRH:%u\nLF:%u\nLH:%u\nend_of_record\n", branches.found,
                      branches.hit, lines.found, lines.hit);
    return s;
}

m6x09_status m6x09_profile_write_lcov(const m6x09_profile *profile, const m6x09_symbols *symbols,
                                      m6x09_sink_fn *sink, void *user, m6x09_error *error)
{
    statement_list list = {0};
    if (profile->incomplete || !list_statements(profile, symbols, &list)) {
        free(list.items);
        return fail_for_memory(error);
    }
    if (list.count == 0)
        return fail(error, M6X09_ERROR_ARGUMENT, "coverage needs source lines, and none are known");
    qsort(list.items, list.count, sizeof *list.items, compare_statements);
    x09_output out = {.sink = sink, .user = user};
    for (const statement *s = list.items; s < list.items + list.count;)
        s = write_record(&out, s, list.items + list.count);
    free(list.items);
    return x09_output_finish(&out, error);
}
