#include "replay.h"
#include "cpu/translate/eager.h"
#include "vector.h"

#include <stdio.h>

enum {
    MAX_REPORTS = 20
};

/* The ways to replay a vector, as bits */
enum {
    DATING_ALL = 1,
    TICKING = 2
};

/* Each of these returns what is wrong, or NULL. */

static const char *compare_registers(const test_rig *rig, const test_vector *vector)
{
    for (size_t i = 0; i < vector->after.count; i++) {
        const reg_value *wanted = &vector->after.items[i];
        if ((rig_get(rig, wanted->reg) ^ wanted->value) & wanted->mask)
            return m6x09_reg_name(wanted->reg);
    }
    return NULL;
}

static size_t memory_size(const test_rig *rig)
{
    return (size_t)1 << x09_traits_of(rig->model)->max_address_bits;
}

/* Under qemu this is several times as quick as memcmp(). */
static bool is_blank(const test_rig *rig)
{
    uint64_t bits = 0;
    for (size_t at = 0, size = memory_size(rig); at < size; at += 4 * sizeof bits) {
        uint64_t words[4];
        memcpy(words, rig->memory + at, sizeof words);
        bits |= words[0] | words[1] | words[2] | words[3];
    }
    return !bits;
}

/* If the memory is right, this leaves it blank for the next vector. Only where it is mapped can
 * there be a stray write that compare_bus() does not see. */
static const char *compare_memory(test_rig *rig, engine_kind engine, const test_vector *vector)
{
    static uint8_t wanted[0x10000];
    static uint16_t used[MAX_VECTOR_BYTES + MAX_LOGGED];
    size_t count = 0;
    for (size_t i = 0; i < vector->memory_count; i++)
        wanted[used[count++] = vector->memory[i].address] = vector->memory[i].value;
    for (size_t i = 0; i < vector->cycle_count; i++)
        if (vector->cycles[i].kind == 'W')
            wanted[used[count++] = vector->cycles[i].address] = vector->cycles[i].value;
    for (size_t i = 0; i < count; i++)
        if (rig->memory[used[i]] != wanted[used[i]])
            return "memory";
    for (size_t i = 0; i < count; i++)
        rig->memory[used[i]] = 0;
    return engine == ENGINE_MAPPED && !is_blank(rig) ? "memory" : NULL;
}

static const char *compare_bus(const test_rig *rig, const test_vector *vector, uint64_t start)
{
    const bus_access *seen = rig->log;
    for (size_t i = 0; i < vector->cycle_count; i++) {
        const vector_byte *wanted = &vector->cycles[i];
        if (wanted->kind == '-')
            continue;
        if (seen == rig->log + rig->logged || seen->cycle != start + i)
            return "time of a bus cycle";
        if ((seen->kind == M6X09_CYCLE_WRITE) != (wanted->kind == 'W'))
            return "direction of a bus cycle";
        if (wanted->kind != '?' &&
            (seen->address != wanted->address || seen->value != wanted->value))
            return "address or data of a bus cycle";
        seen++;
    }
    return seen != rig->log + rig->logged ? "number of bus cycles" : NULL;
}

/* For one instruction: LIC marks its last cycle, and AVMA foretells all but the idle cycles. */
static const char *compare_signals(const test_rig *rig)
{
    if (rig_state(rig) != M6X09_STATE_RUNNING)
        return NULL;
    for (size_t i = 0; i < rig->logged; i++) {
        const bus_access *next = i + 1 < rig->logged ? &rig->log[i + 1] : NULL;
        unsigned signals = rig->log[i].signals;
        if (!(signals & M6X09_SIGNAL_LIC) != (next != NULL))
            return "LIC";
        if (!(signals & M6X09_SIGNAL_BS) != (rig->log[i].kind != M6X09_CYCLE_VECTOR))
            return "BS";
        bool may_be_idle = next && next->kind == M6X09_CYCLE_DEAD && next->address == 0xFFFF;
        if (!(signals & M6X09_SIGNAL_AVMA) && !may_be_idle)
            return "AVMA";
    }
    return NULL;
}

static const char *run_and_compare(test_rig *rig, engine_kind engine, unsigned manner,
                                   const test_vector *vector)
{
    rig->dating_all = manner & DATING_ALL;
    rig->ticking = manner & TICKING;
    for (size_t i = 0; i < vector->before.count; i++)
        rig_set(rig, vector->before.items[i].reg, vector->before.items[i].value);
    for (size_t i = 0; i < vector->memory_count; i++)
        rig->memory[vector->memory[i].address] = vector->memory[i].value;
    for (size_t i = 0; i < vector->event_count; i++)
        rig_schedule(rig, vector->events[i].cycle, vector->events[i].line,
                     vector->events[i].asserted);

    uint64_t start = rig_cycles(rig);
    rig_run(rig, vector->cycle_count);
    if (rig_cycles(rig) - start != vector->cycle_count ||
        rig_state(rig) == M6X09_STATE_MID_INSTRUCTION)
        return "cycle count";
    const char *fault = compare_registers(rig, vector);
    if (!fault)
        fault = compare_memory(rig, engine, vector);
    if (engine == ENGINE_MAPPED)
        return rig->logged ? "a callback on a mapped page" : fault;
    if (!fault)
        fault = compare_bus(rig, vector, start);
    if (!fault && rig->model == M6X09_MC6809 && !vector->event_count)
        fault = compare_signals(rig);
    return fault;
}

/* Takes and leaves a rig whose memory is blank. */
static const char *replay(test_rig *rig, engine_kind engine, unsigned manner,
                          const test_vector *vector)
{
    const char *fault = run_and_compare(rig, engine, manner, vector);
    if (fault)
        memset(rig->memory, 0, sizeof rig->memory);
    return fault;
}

static unsigned count_faults(test_rig *rig, m6x09_model model, const test_vector *vector,
                             bool report)
{
    unsigned faults = 0;
    for (engine_kind engine = 0; engine < ENGINE_COUNT; engine++) {
        for (unsigned manner = 0; manner <= (DATING_ALL | TICKING); manner++) {
            if (((manner & DATING_ALL) && !vector->event_count) ||
                ((manner & TICKING) && engine != ENGINE_CALLBACK))
                continue;
            rig_renew(rig, model, engine);
            const char *fault = replay(rig, engine, manner, vector);
            if (fault && report && !faults)
                fprintf(stderr, "%s on the %s engine%s: wrong %s\n", vector->name,
                        engine_names[engine], manner & TICKING ? ", ticked" : "", fault);
            faults += fault != NULL;
        }
    }
    return faults;
}

/* A translator is slow to make, so one CPU serves for all the vectors. */
typedef struct translating_rig {
    test_rig *rig;
    uint8_t fresh[2048]; /* a snapshot */
    size_t size;
    unsigned translated; /* vectors */
} translating_rig;

static void start_translating(translating_rig *self, test_rig *rig)
{
    self->rig = rig;
    self->size = m6x09_cpu_save(rig->cpu, self->fresh, sizeof self->fresh);
    rig_set_option(rig, X09_OPTION_TRANSLATE_EAGERLY, 1);
    rig_set_option(rig, M6X09_OPTION_TRANSLATE, 1);
}

static bool fails_translated(translating_rig *self, const test_vector *vector, bool report)
{
    test_rig *rig = self->rig;
    rig->event_count = rig->next_event = 0;
    m6x09_cpu_restore(rig->cpu, self->fresh, self->size, NULL);
    uint64_t before = m6x09_cpu_engine_cycles(rig->cpu, M6X09_ENGINE_TRANSLATED);
    const char *fault = replay(rig, ENGINE_MAPPED, 0, vector);
    self->translated += m6x09_cpu_engine_cycles(rig->cpu, M6X09_ENGINE_TRANSLATED) > before;
    if (fault && report)
        fprintf(stderr, "%s on the translator: wrong %s\n", vector->name, fault);
    return fault != NULL;
}

replay_tally replay_vectors(m6x09_model model, bool translated, line_reader *read_line, void *file)
{
    static char line[0x10000];
    static test_vector vector;
    replay_tally tally = {0, 0, 0};
    test_rig *rig = rig_new(model, ENGINE_MAPPED);
    translating_rig translating = {0};
    if (translated)
        start_translating(&translating, rig);
    while (read_line(file, line, sizeof line)) {
        if (line[0] == '#')
            continue;
        bool report = tally.failed < MAX_REPORTS;
        if (!parse_vector(line, model, &vector) ||
            (translated ? fails_translated(&translating, &vector, report)
                        : count_faults(rig, model, &vector, report) > 0))
            tally.failed++;
        else
            tally.passed++;
    }
    tally.translated = translating.translated;
    rig_free(rig);
    return tally;
}
