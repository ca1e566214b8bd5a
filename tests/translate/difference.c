/* The interpreter plays a round and notes all that its host sees. Then the translator plays it. */
#include "difference.h"

#include "host.h"
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROUNDS = 120,
    VIEW_SIZE = 256
};

static const m6x09_reg shown_regs[] = {M6X09_REG_PC, M6X09_REG_D, M6X09_REG_X,  M6X09_REG_Y,
                                       M6X09_REG_U,  M6X09_REG_S, M6X09_REG_CC, M6X09_REG_DP,
                                       M6X09_REG_W,  M6X09_REG_V, M6X09_REG_MD};

typedef struct view {
    const char *occasion;
    struct {
        uint64_t cycle;
        uint64_t variables; /* a digest of some */
        uint32_t address, value, instruction, state, bus;
        uint32_t regs[COUNT_OF(shown_regs)];
    } seen;
} view;

typedef struct trial {
    random_host interpreted, translated;
    view *views;
    size_t count, capacity, compared;
    unsigned round;
    uint16_t round_start; /* PC */
    comparison *result;
} trial;

static view look(const random_host *host, const char *occasion, unsigned address, unsigned value)
{
    const m6x09_cpu *cpu = host->cpu;
    view now = {occasion,
                {.cycle = m6x09_cpu_cycles(cpu),
                 .address = address,
                 .value = value,
                 .instruction = m6x09_cpu_instruction_address(cpu),
                 .state = m6x09_cpu_state(cpu),
                 .bus = m6x09_cpu_cycle_kind(cpu) | m6x09_cpu_signals(cpu)}};
    for (size_t i = 0; i < COUNT_OF(shown_regs); i++)
        now.seen.regs[i] = m6x09_cpu_get_reg(cpu, shown_regs[i]);
    for (size_t i = 0x40; i < 0x60; i += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, host->memory.flat + VARIABLES + i, sizeof word);
        now.seen.variables = now.seen.variables * 31 + word;
    }
    return now;
}

static void describe(const view *at, char text[VIEW_SIZE])
{
    int used = snprintf(text, VIEW_SIZE,
                        "%s %04X=%02X in cycle %" PRIu64 ", instruction %04X, state %u, bus %02X, "
                        "variables %016" PRIX64 ",",
                        at->occasion, at->seen.address, at->seen.value, at->seen.cycle,
                        at->seen.instruction, at->seen.state, at->seen.bus, at->seen.variables);
    for (size_t i = 0; i < COUNT_OF(shown_regs); i++)
        used += snprintf(text + used, VIEW_SIZE - (size_t)used, " %s=%X",
                         m6x09_reg_name(shown_regs[i]), at->seen.regs[i]);
}

static void report(trial *t, const char *interpreted, const char *translated)
{
    if (*t->result->difference)
        return;
    snprintf(t->result->difference, sizeof t->result->difference,
             "%s, round %u, from PC=%04X:\n  interpreted: %s\n  translated:  %s",
             m6x09_model_name(m6x09_cpu_model(t->translated.cpu)), t->round, t->round_start,
             interpreted, translated);
}

static void note_view(void *user, const char *occasion, unsigned address, unsigned value)
{
    trial *t = user;
    if (t->count == t->capacity) {
        t->capacity = 2 * t->capacity + 256;
        view *grown = realloc(t->views, t->capacity * sizeof *grown);
        if (!grown)
            abort();
        t->views = grown;
    }
    t->views[t->count++] = look(&t->interpreted, occasion, address, value);
}

/* The last view of a round is its end, so one too many or too few differs in its occasion. */
static void compare_view(void *user, const char *occasion, unsigned address, unsigned value)
{
    trial *t = user;
    if (*t->result->difference)
        return;
    const view *wanted = &t->views[t->compared++];
    view got = look(&t->translated, occasion, address, value);
    if (got.occasion == wanted->occasion && memcmp(&got.seen, &wanted->seen, sizeof got.seen) == 0)
        return;
    char texts[2][VIEW_SIZE];
    describe(wanted, texts[0]);
    describe(&got, texts[1]);
    report(t, texts[0], texts[1]);
}

static void compare_bytes(trial *t, const char *name, const void *interpreted,
                          const void *translated, size_t size)
{
    if (memcmp(interpreted, translated, size) == 0)
        return;
    const uint8_t *bytes[2] = {interpreted, translated};
    size_t at = 0;
    while (bytes[0][at] == bytes[1][at])
        at++;
    char texts[2][VIEW_SIZE];
    for (size_t i = 0; i < 2; i++)
        snprintf(texts[i], VIEW_SIZE, "byte %04X of the %s is %02X", (unsigned)at, name,
                 bytes[i][at]);
    report(t, texts[0], texts[1]);
}

static void compare_snapshots(trial *t)
{
    uint8_t snapshots[2][MAX_SNAPSHOT] = {{0}};
    m6x09_cpu_save(t->interpreted.cpu, snapshots[0], MAX_SNAPSHOT);
    m6x09_cpu_save(t->translated.cpu, snapshots[1], MAX_SNAPSHOT);
    compare_bytes(t, "snapshot", snapshots[0], snapshots[1], MAX_SNAPSHOT);
}

static void compare_round(trial *t)
{
    t->count = t->compared = 0;
    t->round_start = (uint16_t)m6x09_cpu_get_reg(t->interpreted.cpu, M6X09_REG_PC);
    play_round(&t->interpreted);
    play_round(&t->translated);
    compare_bytes(t, "memory", &t->interpreted.memory, &t->translated.memory, sizeof(host_memory));
    if (t->round % 8 == 7)
        compare_snapshots(t);
}

static void start(trial *t, random_host *host, choices from, observer_fn *observe)
{
    host->from = from;
    host->observe = observe;
    host->user = t;
    start_host(host);
}

bool translator_agrees(uint64_t seed, const uint8_t *bytes, size_t size, comparison *result)
{
    trial *t = calloc(1, sizeof *t);
    if (!t)
        abort();
    t->result = result;
    *result->difference = '\0';
    t->translated.translates = true;
    start(t, &t->interpreted, (choices){seed, bytes, size}, note_view);
    start(t, &t->translated, (choices){seed, bytes, size}, compare_view);
    for (; t->round < ROUNDS && !*result->difference; t->round++)
        compare_round(t);

    result->cycles += m6x09_cpu_engine_cycles(t->interpreted.cpu, M6X09_ENGINE_MAPPED) +
                      m6x09_cpu_engine_cycles(t->interpreted.cpu, M6X09_ENGINE_CALLBACK);
    result->translated_cycles +=
        m6x09_cpu_engine_cycles(t->translated.cpu, M6X09_ENGINE_TRANSLATED);
    m6x09_cpu_free(t->interpreted.cpu);
    m6x09_cpu_free(t->translated.cpu);
    free(t->views);
    free(t);
    return !*result->difference;
}
