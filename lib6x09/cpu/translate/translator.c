/* Runs translated code, and decides when the interpreter would do better.
 *
 * Two accounts are kept, in the cycles that the interpreter could have run in the same time. Cycles
 * that run translated add to both. `credit` is small, and pays for going in and out, so it soon
 * runs out in a loop that polls a device. `savings` pay for finding and translating blocks. When
 * either is spent the translator rests, for long enough that the loss is a small share. */
#include "cpu/translate/translator.h"
#include <stdlib.h>

#if X09_TRANSLATOR

enum {
    LONGEST_RUN = 1 << 20,
    CAREFUL_BUDGET = 100, /* with fewer cycles than this, few whole blocks could start */

    /* How often a key is missed before it is translated */
    MISSES_OF_A_TARGET = 24,
    MISSES_OF_AN_ENTRY = 48,
    MISSES_OF_A_SUCCESSOR = 4,

    COST_OF_ENTRY = 16,
    COST_OF_INTERPRETING = 48,
    MOST_CREDIT = 4096,
    TRIAL_CREDIT = 1024,
    SHORTEST_REST = 256,
    LONGEST_REST = 1 << 16,

    COST_OF_MISS = 24,
    COST_OF_BATCH = 12000,
    COST_OF_TRANSLATING = 800, /* an instruction */
    FIRST_SAVINGS = 16 << 20,
    MOST_SAVINGS = 64 << 20,
    TRIAL_SAVINGS = 1 << 15,
    REST_FOR_SAVINGS = 20 /* cycles of rest for each that is saved */
};

/* The accounts */

static void rest_for(m6x09_cpu *cpu, uint64_t cycles)
{
    cpu->translation.rest_start = cpu->core.cycles;
    cpu->translation.rest_length = cycles;
}

static void rest_for_ever(m6x09_cpu *cpu)
{
    cpu->translation.rest_start = 0;
    cpu->translation.rest_length = UINT64_MAX;
}

/* True if the translator is to rest. */
static bool balance_accounts(translator *self)
{
    m6x09_cpu *cpu = self->cpu;
    if (self->savings > MOST_SAVINGS)
        self->savings = MOST_SAVINGS;
    if (self->refused) {
        rest_for_ever(cpu);
    } else if (cpu->translation.eager) {
        self->credit = self->savings = TRIAL_CREDIT;
        return false;
    } else if (self->savings < 0) {
        rest_for(cpu, (uint64_t)(TRIAL_SAVINGS - self->savings) * REST_FOR_SAVINGS);
        self->savings = TRIAL_SAVINGS;
    } else if (self->credit < 0) {
        rest_for(cpu, self->next_rest + (uint64_t)-self->credit * REST_FOR_SAVINGS);
        self->credit = TRIAL_CREDIT;
        if (self->next_rest < LONGEST_REST)
            self->next_rest *= 2;
    } else {
        return false;
    }
    return true;
}

X09_INLINE void earn(translator *self, int64_t cycles)
{
    self->savings += cycles / 2;
    self->credit += cycles - cycles / 4 - COST_OF_ENTRY;
    if (self->credit >= MOST_CREDIT) {
        self->credit = MOST_CREDIT;
        self->next_rest = SHORTEST_REST;
    }
}

/* The two engines */

/* Runs from self->key for at least a cycle's budget. Returns the cycles that have passed. */
X09_INLINE int64_t run_blocks(translator *self, m6x09_cpu *cpu, uint64_t budget)
{
    m6x09_core *core = &cpu->core;
    self->epoch -= ONE_EPOCH;
    int64_t start = self->epoch + (int64_t)(budget < LONGEST_RUN ? budget : LONGEST_RUN);
    int64_t cycles = start - self->enter(self, core, start);
    if (X09_LIKELY(cycles)) {
        core->cycles += (uint64_t)cycles;
        core->reg[M6X09_REG_PC] = self->key & 0xFFFF;
        core->instruction = self->last & 0xFFFF;
        if (core->model == M6X09_MC6809)
            core->residue = (uint8_t)(self->last >> 16);
        cpu->translation.cycles += (uint64_t)cycles;
        earn(self, cycles);
    }
    if (X09_UNLIKELY(!self->epoch))
        x09_empty_cache(self);
    return cycles;
}

/* Interprets one instruction. False if the run loop must take over, and then a callback may even
 * have freed the translator. */
static bool interpret_one(m6x09_cpu *cpu)
{
    m6x09_core *core = &cpu->core;
    uint64_t start = core->cycles, deadline = core->deadline;
    core->deadline = start;
    cpu->mapped->execute(core);
    core->deadline = deadline < core->calm_until ? deadline : core->calm_until;
    return core->cycles != start && core->cycles < core->deadline;
}

/* Translated code has found no block for self->key. True if it may find one now. */
static bool supply_block(translator *self, bool is_entry)
{
    uint32_t key = self->key;
    unsigned page = (key & 0xFFFF) / GUEST_PAGE_SIZE;
    if (!base_of_code(self->cpu, page) || is_hooked_for_execution(self->cpu, key & 0xFFFF)) {
        self->credit -= COST_OF_INTERPRETING;
        return false;
    }
    /* Code that has run may be translated later, and should not be in a flat range by then. */
    self->pages[page].held_code = true;
    self->savings -= COST_OF_MISS;
    if (++self->keys[key].misses < (is_entry ? MISSES_OF_AN_ENTRY : MISSES_OF_A_TARGET) &&
        !self->cpu->translation.eager)
        return false;
    self->keys[key].misses = 0;
    size_t work =
        x09_translate_from(self, key, is_entry && key < KEY_CAREFUL, MISSES_OF_A_SUCCESSOR);
    self->savings -= COST_OF_BATCH + COST_OF_TRANSLATING * (int64_t)work;
    return work > 0;
}

X09_INLINE uint32_t first_key(const m6x09_core *core)
{
    return core->reg[M6X09_REG_PC] |
           (core->deadline - core->cycles < CAREFUL_BUDGET ? KEY_CAREFUL : KEY_WHOLE);
}

/* Deals with each reason for which translated code leaves before the deadline. */
X09_APART void run_on(translator *self, m6x09_cpu *cpu, bool is_entry)
{
    m6x09_core *core = &cpu->core;
    do {
        bool must_interpret = self->key & KEY_INTERPRET;
        if (must_interpret)
            self->credit -= COST_OF_INTERPRETING;
        if (must_interpret || !supply_block(self, is_entry)) {
            bool rests = balance_accounts(self);
            if (!interpret_one(cpu) || rests)
                return;
            if (cpu->translation.outdated)
                x09_follow_changes(self);
            self->key = first_key(core);
            is_entry = true;
        }
        if (self->entries[self->key] && run_blocks(self, cpu, core->deadline - core->cycles))
            is_entry = false;
    } while (core->cycles < core->deadline);
}

static void execute_translated(m6x09_cpu *cpu)
{
    translator *self = cpu->translation.translator;
    m6x09_core *core = &cpu->core;
    if (X09_UNLIKELY(core->cycles >= core->deadline || cpu->has_waits)) {
        if (cpu->has_waits)
            rest_for(cpu, LONGEST_REST);
        interpret_one(cpu);
        return;
    }
    if (X09_UNLIKELY(cpu->translation.outdated))
        x09_follow_changes(self);
    self->key = first_key(core);
    bool is_entry = !run_blocks(self, cpu, core->deadline - core->cycles);
    if (X09_UNLIKELY(core->cycles < core->deadline))
        run_on(self, cpu, is_entry);
    else if (X09_UNLIKELY(self->credit < 0))
        balance_accounts(self);
}

/* Switching it on and off */

static void free_translator(translator *self)
{
    x09_close_cache(self);
    m6x09_cpu_free(self->probe.cpu);
    free(self);
}

static m6x09_status start_translator(m6x09_cpu *cpu)
{
    translator *self = calloc(1, sizeof *self);
    if (!self)
        return M6X09_ERROR_MEMORY;
    self->cpu = cpu;
    self->credit = MOST_CREDIT;
    self->savings = FIRST_SAVINGS;
    self->next_rest = SHORTEST_REST;
    m6x09_status status =
        x09_start_probe(&self->probe, cpu) ? x09_open_cache(self) : M6X09_ERROR_MEMORY;
    if (status != M6X09_OK) {
        free_translator(self);
        return status;
    }
    cpu->translation.translator = self;
    cpu->translation.execute = execute_translated;
    cpu->translation.free = free_translator;
    memset(self->watched, true, sizeof self->watched);
    outdate_translator(cpu, all_pages(cpu));
    rest_for(cpu, 0);
    return M6X09_OK;
}

static void stop_translator(m6x09_cpu *cpu)
{
    free_translator(cpu->translation.translator);
    cpu->translation.translator = NULL;
    rest_for_ever(cpu);
}

m6x09_status x09_set_translation(m6x09_cpu *cpu, bool on)
{
    if (on == (cpu->translation.translator != NULL))
        return M6X09_OK;
    x09_need_attention(&cpu->core);
    if (on)
        return start_translator(cpu);
    stop_translator(cpu);
    return M6X09_OK;
}

#else

m6x09_status x09_set_translation(X09_UNUSED m6x09_cpu *cpu, bool on)
{
    return on ? M6X09_ERROR_UNSUPPORTED : M6X09_OK;
}

#endif
