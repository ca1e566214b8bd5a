/* Writes a profile in Valgrind's callgrind format. */
#include "profile.h"
#include "source/place.h"
#include <inttypes.h>

typedef struct writer {
    x09_output out;
    const m6x09_profile *profile;
    const m6x09_symbols *symbols;
    uint32_t file; /* that positions now refer to */
} writer;

static int compare(uint32_t a, uint32_t b)
{
    return (a > b) - (a < b);
}

static int compare_costs(const void *first, const void *second)
{
    const cost *a = first;
    const cost *b = second;
    if (a->routine != b->routine)
        return compare(a->routine, b->routine);
    /* An instruction's own cost, with NO_LOCATION, comes before its calls. */
    return a->location != b->location ? compare(a->location, b->location)
                                      : compare(a->callee + 1, b->callee + 1);
}

/* As it was mapped when it ran. */
static place place_of(const writer *w, m6x09_location location)
{
    return (place){location, x09_profile_tally(w->profile, location).address};
}

static x09_source source_at(const writer *w, m6x09_location location)
{
    return x09_symbols_source(w->symbols, x09_symbol_key(w->symbols, place_of(w, location)));
}

/* Readers take "(1)" before a name for its number, and drop blanks there. */
static void write_name(writer *w, const char *key, uint32_t number, const char *name)
{
    x09_output_format(&w->out, "%s=", key);
    if (*name == '(')
        x09_output_format(&w->out, "(%" PRIu32 ") ", number);
    if (*name == ' ')
        x09_output_format(&w->out, "\\x%02X", (unsigned)*name++);
    x09_output_name(&w->out, name);
}

static void write_file(writer *w, const char *key, uint32_t file)
{
    write_name(w, key, file, file ? x09_symbols_file(w->symbols, file) : "???");
    x09_output_text(&w->out, "\n");
}

/* Routines that ran at one address are told apart by their locations. */
static void write_routine(writer *w, const char *key, m6x09_location entry)
{
    char text[MAX_LOCATION_TEXT];
    const m6x09_cpu *cpu = w->profile->cpu;
    place where = place_of(w, entry);
    m6x09_location address = (m6x09_location)where.address;
    m6x09_location known_as = x09_symbol_key(w->symbols, where);
    const char *name = x09_symbols_name(w->symbols, known_as, NULL);
    write_name(w, key, entry + 1, name ? name : x09_format_location(cpu, address, text));
    if (entry != address && (!name || known_as != entry) &&
        x09_profile_tally(w->profile, address).is_shared)
        x09_output_format(&w->out, " [%s]", x09_format_location(cpu, entry, text));
    x09_output_text(&w->out, "\n");
}

static void write_position(writer *w, m6x09_location location)
{
    x09_output_format(&w->out, "0x%04X %u", (unsigned)place_of(w, location).address,
                      source_at(w, location).line);
}

static void write_cost(writer *w, const cost *c, bool starts_routine)
{
    if (starts_routine) {
        w->file = source_at(w, c->routine).file;
        x09_output_text(&w->out, "\n");
        write_file(w, "fl", w->file);
        write_routine(w, "fn", c->routine);
    }
    if (w->file != source_at(w, c->location).file) {
        w->file = source_at(w, c->location).file;
        write_file(w, "fi", w->file);
    }
    if (c->callee != NO_LOCATION) {
        write_file(w, "cfi", source_at(w, c->callee).file);
        write_routine(w, "cfn", c->callee);
        x09_output_format(&w->out, "calls=%" PRIu64 " ", c->calls);
        write_position(w, c->callee);
        x09_output_text(&w->out, "\n");
    }
    write_position(w, c->location);
    x09_output_format(&w->out, " %" PRIu64 "\n", c->cycles);
}

m6x09_status m6x09_profile_write_callgrind(const m6x09_profile *profile,
                                           const m6x09_symbols *symbols, m6x09_sink_fn *sink,
                                           void *user, m6x09_error *error)
{
    size_t count;
    cost *costs = x09_profile_costs(profile, &count);
    if (!costs)
        return fail_for_memory(error);
    qsort(costs, count, sizeof *costs, compare_costs);
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += costs[i].callee == NO_LOCATION ? costs[i].cycles : 0;

    writer w = {.out = {.sink = sink, .user = user}, .profile = profile, .symbols = symbols};
    x09_output_format(&w.out,
                      "# callgrind format\nversion: 1\ncreator: lib6x09\npositions: instr line\n"
                      "events: Cycles\nsummary: %" PRIu64 "\n",
                      total);
    for (size_t i = 0, next; i < count; i = next) {
        for (next = i + 1; next < count && compare_costs(&costs[i], &costs[next]) == 0; next++) {
            costs[i].calls += costs[next].calls;
            costs[i].cycles += costs[next].cycles;
        }
        write_cost(&w, &costs[i], i == 0 || costs[i].routine != costs[i - 1].routine);
    }
    free(costs);
    return x09_output_finish(&w.out, error);
}
