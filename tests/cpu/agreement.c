#include "agreement.h"
#include "rig.h"

enum {
    RUN_CYCLES = 3000, /* the log holds these, and a last step that waits for the oscillator */
    START = 0x100,
    WAIT_RANGE = 0x200,
    WAIT_RANGES = 0x10000 / WAIT_RANGE,
    MAX_HOOKS = 16
};

typedef struct trial {
    uint64_t random;
    test_rig *reference; /* the inline engine, in one run */
    test_rig *subject;   /* the library, in pieces */

    /* The subject's map from each cycle on, to know which callbacks are due. */
    uint8_t access[0x10000 / 16];
    uint8_t read_waits[WAIT_RANGES], write_waits[WAIT_RANGES];
    m6x09_hook *hooks[MAX_HOOKS];
    size_t compared;
    const char *fault;
} trial;

static uint32_t below(trial *t, uint32_t bound)
{
    return random_below(&t->random, bound);
}

/* Most of the opcodes that end all progress are taken out, and a TFM is kept short. */
static void fill(test_rig *rig, uint64_t random, const uint8_t *program, size_t size)
{
    uint32_t end = (uint32_t)1 << x09_traits_of(rig->model)->max_address_bits;
    for (uint32_t address = 0; address < end; address++) {
        uint32_t bits = random_below(&random, 0x10000);
        uint8_t byte = (uint8_t)bits;
        bool rare =
            x09_is_6805(rig->model) ? byte == 0x8E : byte == 0x14 || byte == 0x15 || byte == 0xCD;
        if (rare && bits >> 8 > 8)
            byte = rig->model == M6X09_HD6309 ? 0x11 : 0x10;
        if (address && rig->memory[(address - 1) ^ rig->scatter] == 0x11 && bits >> 8 > 0x80)
            byte = 0x30 | (byte & 0x0F);
        if (address - START < size && address - START < 0x800)
            byte = program[address - START];
        rig->memory[address ^ rig->scatter] = byte;
    }

    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(rig->model, i, &reg) && reg != M6X09_REG_D; i++)
        rig_set(
            rig, reg,
            random_below(&random,
                         1U << (reg == M6X09_REG_PC ? 12 : m6x09_model_reg_bits(rig->model, reg))));
    if (rig->model == M6X09_HD6309)
        rig_set(rig, M6X09_REG_E, 0);
    if (size)
        rig_set(rig, M6X09_REG_PC, START);

    unsigned levels = 0;
    for (uint64_t delay = 0; rig->event_count < MAX_EVENTS;) {
        m6x09_line line = random_below(&random, M6X09_LINE_SPI + 1);
        bool asserted = !(levels >> line & 1);
        bool stalls = line == M6X09_LINE_RESET || line == M6X09_LINE_HALT;
        if (!(x09_lines_of(rig->model) >> line & 1) ||
            (stalls && asserted && random_below(&random, 8)))
            continue;
        delay += random_below(&random, random_below(&random, 2) ? 4 : 4 * RUN_CYCLES / MAX_EVENTS);
        levels ^= 1U << line;
        rig_schedule(rig, delay, line, asserted);
    }
}

/* The reference waits in its callback, and the subject by range. */
static void wait_in_callback(test_rig *rig, const bus_access *access)
{
    const trial *t = rig->user;
    const uint8_t *waits = access->kind == M6X09_CYCLE_WRITE ? t->write_waits : t->read_waits;
    if (waits[access->address / WAIT_RANGE])
        m6x09_core_wait(&rig->core, access->cycle, waits[access->address / WAIT_RANGE]);
}

static void choose_wait_states(trial *t)
{
    uint32_t one_in = 1 + below(t, 4);
    for (size_t i = 0; i < WAIT_RANGES; i++) {
        t->read_waits[i] = below(t, one_in) ? 0 : (uint8_t)below(t, 4);
        t->write_waits[i] = below(t, one_in) ? 0 : (uint8_t)below(t, 4);
    }
}

static void set_wait_states(const trial *t)
{
    for (uint32_t i = 0; i < WAIT_RANGES; i++) {
        m6x09_cpu *cpu = t->subject->cpu;
        m6x09_cpu_set_wait_states(cpu, i * WAIT_RANGE, WAIT_RANGE, M6X09_READ, t->read_waits[i]);
        m6x09_cpu_set_wait_states(cpu, i * WAIT_RANGE, WAIT_RANGE, M6X09_WRITE, t->write_waits[i]);
    }
}

static void map(trial *t, uint32_t address, uint32_t size, bool mapped, unsigned access)
{
    test_rig *rig = t->subject;
    uint32_t piece = rig->scatter ? rig->scatter : size;
    for (uint32_t at = address; at < address + size;) {
        uint32_t end = rig->scatter ? (at / piece + 1) * piece : at + piece;
        end = end < address + size ? end : address + size;
        m6x09_cpu_map(rig->cpu, at, end - at, mapped ? rig->memory + (at ^ rig->scatter) : NULL,
                      access);
        at = end;
    }
    for (uint32_t i = address / 16; i < (address + size) / 16; i++)
        t->access[i] = (uint8_t)(mapped ? t->access[i] | access : t->access[i] & ~access);
}

static void remap(trial *t)
{
    test_rig *rig = t->subject;
    uint32_t page_size = m6x09_cpu_page_size(rig->cpu);
    uint32_t pages = (1U << x09_traits_of(rig->model)->max_address_bits) / page_size;
    uint32_t count = 1 + below(t, below(t, 2) ? pages : 4);
    uint32_t first = below(t, 4) ? below(t, pages - count + 1) : below(t, 2) * (pages - count);
    unsigned access = 1 + below(t, 3);
    map(t, first * page_size, count * page_size, below(t, 3), access);
}

static void stop_in_hook(void *user, const m6x09_event *event)
{
    (void)event;
    trial *t = user;
    if (!below(t, 4))
        m6x09_cpu_stop(t->subject->cpu);
}

static void remove_hook(trial *t, size_t slot)
{
    m6x09_cpu_remove_hook(t->subject->cpu, t->hooks[slot]);
    t->hooks[slot] = NULL;
}

/* Changes the hooks around an address that is soon to be used. Most data hooks go again at once,
 * and so show whatever they leave behind among the others. */
static void change_hooks(trial *t)
{
    const unsigned of_data = M6X09_EVENT_READ | M6X09_EVENT_WRITE | M6X09_EVENT_CYCLE;
    uint32_t address = t->reference->log[(t->compared + below(t, 30)) % MAX_LOGGED].address;
    for (uint32_t count = 1 + below(t, 8); count; count--) {
        size_t slot = below(t, MAX_HOOKS);
        unsigned event = 1U << below(t, 7);
        uint32_t reach = below(t, 8) ? below(t, 0x100) : below(t, 0x1000);
        uint32_t first = address > reach ? address - reach : 0;
        uint32_t last = address + reach < 0xFFFF ? address + reach : 0xFFFF;
        remove_hook(t, slot);
        m6x09_cpu_add_hook(t->subject->cpu, event, (uint16_t)first, (uint16_t)last, stop_in_hook, t,
                           &t->hooks[slot]);
        if ((event & of_data) && below(t, 4))
            remove_hook(t, slot);
    }
}

/* Steps over the reference's cycles before `cycle`, none of which may have been due a callback. */
static void pass_silent_cycles(trial *t, uint64_t cycle)
{
    for (; t->compared < t->reference->logged; t->compared++) {
        const bus_access *access = &t->reference->log[t->compared];
        if (access->cycle >= cycle)
            break;
        if (!(t->access[access->address / 16] &
              (access->kind == M6X09_CYCLE_WRITE ? M6X09_WRITE : M6X09_READ)))
            t->fault = "a callback is missing";
    }
}

static void compare_access(test_rig *rig, const bus_access *access)
{
    trial *t = rig->user;
    pass_silent_cycles(t, access->cycle);
    const bus_access *wanted = &t->reference->log[t->compared++];
    if (wanted->cycle != access->cycle || wanted->address != access->address ||
        wanted->value != access->value || wanted->kind != access->kind ||
        wanted->signals != access->signals)
        t->fault = "a bus cycle differs";
    if (t->access[access->address / 16] &
        (access->kind == M6X09_CYCLE_WRITE ? M6X09_WRITE : M6X09_READ))
        t->fault = "a mapped page had a callback";
    if (!below(t, 50))
        remap(t);
    if (!below(t, 500))
        change_hooks(t);
}

/* Carries on in a CPU that has only the snapshot to go by. */
static void move_to_a_new_cpu(trial *t)
{
    uint8_t snapshot[2048];
    test_rig *rig = t->subject;
    size_t size = m6x09_cpu_save(rig->cpu, snapshot, sizeof snapshot);
    rig_replace_cpu(rig);
    memset(t->access, 0, sizeof t->access);
    memset(t->hooks, 0, sizeof t->hooks);
    if (m6x09_cpu_restore(rig->cpu, snapshot, size, NULL) != M6X09_OK)
        t->fault = "a snapshot is refused";
    if (below(t, 4))
        map(t, 0, 0x10000, true, M6X09_READ | M6X09_WRITE);
    set_wait_states(t);
    m6x09_cpu_set_option(rig->cpu, M6X09_OPTION_STOP_AT_UNDEFINED, below(t, 2));
}

/* A step knows no budget. It is kept from the end, and a TFM from line changes that it would pass.
 */
static bool may_step(const test_rig *rig, uint64_t end)
{
    const uint64_t longest_step = 300;
    if (rig->model == M6X09_HD6309) {
        if (rig_get(rig, M6X09_REG_W) > 8)
            return false;
        bool in_tfm = rig_state(rig) != M6X09_STATE_RUNNING ||
                      rig->memory[rig_get(rig, M6X09_REG_PC) ^ rig->scatter] == 0x11;
        if (in_tfm && rig->next_event < rig->event_count &&
            rig->events[rig->next_event].cycle < rig_cycles(rig) + longest_step)
            return false;
    }
    return rig_cycles(rig) + longest_step < end;
}

static void run_in_pieces(trial *t, uint64_t end)
{
    test_rig *rig = t->subject;
    while (rig_cycles(rig) < end && !t->fault) {
        uint32_t choice = below(t, 16);
        if (choice < 3)
            remap(t);
        else if (choice < 5)
            move_to_a_new_cpu(t);
        else if (choice < 6)
            change_hooks(t);
        rig->dating_all = below(t, 2);
        rig->ticking = !below(t, 4);
        for (uint32_t steps = below(t, 3) ? 0 : below(t, 12); steps && may_step(rig, end); steps--)
            rig_step(rig);
        uint64_t slice = 1 + below(t, below(t, 2) ? 8 : 200);
        if (rig_cycles(rig) < end)
            rig_run(rig, slice < end - rig_cycles(rig) ? slice : end - rig_cycles(rig));
        pass_silent_cycles(t, rig_cycles(rig));
    }
}

static const char *compare_ends(const test_rig *reference, const test_rig *subject)
{
    if (rig_cycles(subject) != rig_cycles(reference) || rig_state(subject) != rig_state(reference))
        return "the runs end at different points";
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(subject->model, i, &reg); i++)
        if (rig_get(subject, reg) != rig_get(reference, reg))
            return "a register differs";
    for (uint32_t address = 0; address < 0x10000; address += 16)
        if (memcmp(subject->memory + (address ^ subject->scatter), reference->memory + address,
                   16) != 0)
            return "memory differs";
    return NULL;
}

const char *find_disagreement(m6x09_model model, uint64_t seed, const uint8_t *program, size_t size)
{
    trial t = {.random = ~seed,
               .reference = rig_new(model, ENGINE_INLINE),
               .subject = rig_new(model, ENGINE_CALLBACK)};
    if (below(&t, 2))
        t.subject->scatter = (uint16_t)(m6x09_cpu_page_size(t.subject->cpu) << below(&t, 3));
    if (below(&t, 2))
        choose_wait_states(&t);
    set_wait_states(&t);
    t.reference->on_access = wait_in_callback;
    t.reference->user = &t;
    fill(t.reference, seed, program, size);
    fill(t.subject, seed, program, size);
    rig_run(t.reference, RUN_CYCLES);
    if (t.reference->logged >= MAX_LOGGED)
        t.fault = "the run overshoots its budget";

    t.subject->on_access = compare_access;
    t.subject->user = &t;
    run_in_pieces(&t, rig_cycles(t.reference));
    const char *fault = t.fault ? t.fault : compare_ends(t.reference, t.subject);
    rig_free(t.reference);
    rig_free(t.subject);
    return fault;
}
