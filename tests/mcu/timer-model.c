/* A random program under random pin changes makes the same register accesses, in the same cycles,
 * on a whole part that is run in slices and on a bare CPU whose timer is ticked every cycle. */
#include "rig.h"

#include <6x09/hooks.h>

enum {
    SEEDS = 6,
    CYCLES = 100000,
    MAX_ACCESSES = 40000,
    HANDLER = 0xF0
};

static const struct variant {
    const char *part;
    uint8_t mor;
    bool fixed, clears;
    uint8_t setup;  /* TCR5 to TCR0 after reset, or what a fixed timer acts as */
    uint8_t hidden; /* the bits of TCR that read 1 */
    unsigned pin_delay;
} variants[] = {
    {"mc146805g2", 0, false, true, 0x00, 0, 0},      {"mc146805f2", 0, false, true, 0x00, 0, 0},
    {"mc6805u3", 0, false, true, 0x37, 0, 0},        {"mc68705p3", 0x12, false, true, 0x12, 0, 0},
    {"mc68705u3", 0x43, true, true, 0x13, 0x37, 0},  {"mc68705r3", 0x60, true, true, 0x30, 0x37, 0},
    {"mc68705p5", 0x42, true, false, 0x12, 0x3F, 0}, {"mc6805p2", 0, true, false, 0x12, 0x37, 3},
    {"mc6805u2", 0, true, true, 0x31, 0x37, 3},      {"hd6805v1", 0, true, false, 0x31, 0x3F, 0},
};

typedef struct trace {
    m6x09_cpu *cpu;
    size_t count;
    uint64_t accesses[MAX_ACCESSES];
} trace;

typedef struct stimulus {
    uint64_t random, cycle;
    bool timer_low, irq_low;
} stimulus;

typedef struct model {
    const struct variant *variant;
    m6x09_cpu *cpu;
    uint8_t memory[0x2000];
    stimulus pins;
    uint64_t cycle;
    bool halted;
    unsigned lows;   /* bit n: the timer's pin was low n cycles ago */
    unsigned waking; /* cycles since the oscillator was restarted */
    uint8_t count, prescaler, control;
} model;

static void note_access(void *user, const m6x09_event *event)
{
    trace *log = user;
    uint64_t cycle = m6x09_cpu_cycles(log->cpu);
    if (cycle < CYCLES && log->count < MAX_ACCESSES)
        log->accesses[log->count++] = cycle << 16 | event->address << 8 | event->value;
}

static void start_trace(trace *log, m6x09_cpu *traced)
{
    log->cpu = traced;
    log->count = 0;
    ck_assert_ok(m6x09_cpu_add_hook(traced, M6X09_EVENT_READ | M6X09_EVENT_WRITE, TDR, TCR,
                                    note_access, log, NULL));
}

static void next_stimulus(stimulus *pins)
{
    pins->irq_low = random_below(&pins->random, 40) == 0;
    pins->timer_low = !pins->timer_low;
    pins->cycle += 1 + random_below(&pins->random, random_below(&pins->random, 8) ? 6 : 200);
}

static void write_random_program(uint64_t *random)
{
    static const uint8_t handler[] = {0xBE, TDR, 0x1F, TCR, 0x80}; /* LDX, BCLR 7, RTI */
    unsigned at = 0x80;
    while (at < HANDLER - 8) {
        uint8_t byte = (uint8_t)random_below(random, 256);
        uint8_t control = byte & (random_below(random, 4) ? 0x9B : 0xFF);
        const uint8_t pieces[][6] = {{4, 0xA6, byte & 0x1F, 0xB7, TDR},
                                     {4, 0xA6, control, 0xB7, TCR},
                                     {2, 0xB6, TDR},
                                     {2, 0xB6, TCR},
                                     {2, 0x3A, TDR},
                                     {5, 0xAE, byte & 0x3F, 0x5A, 0x2A, 0xFD}, /* a delay */
                                     {1, 0x9A},
                                     {1, byte & 1 ? 0x9B : 0x9D},
                                     {1, byte & 7 ? 0x8F : 0x8E}};
        const uint8_t *piece = pieces[random_below(random, COUNT_OF(pieces) - !is_cmos())];
        for (unsigned i = 1; i <= piece[0]; i++)
            poke(at++, piece[i]);
    }
    poke(at++, 0xBC);
    poke(at, 0x80);
    for (unsigned i = 0; i < sizeof handler; i++)
        poke(HANDLER + i, handler[i]);
    for (unsigned below_top = is_cmos() ? 8 : 6; below_top >= 4; below_top -= 2)
        poke(top_address() - below_top, HANDLER);
}

/* The model */

static void clock_prescaler(model *naive)
{
    naive->prescaler = (naive->prescaler + 1) % 128;
    if (naive->prescaler % (1 << (naive->control & 7)) == 0 && --naive->count == 0)
        naive->control |= 0x80;
}

static void drive_request(const model *naive)
{
    m6x09_cpu_set_line_at(naive->cpu, M6X09_LINE_TIMER, naive->control >> 6 == 2, naive->cycle);
}

static void tick_until_now(model *naive)
{
    while (naive->cycle < m6x09_cpu_cycles(naive->cpu)) {
        unsigned source = naive->halted ? 2 : naive->control >> 4 & 3;
        bool was_low = naive->lows >> naive->variant->pin_delay & 1;
        if (source == 0 || (source == 1 && !was_low))
            clock_prescaler(naive);
        if (++naive->cycle == naive->pins.cycle) {
            next_stimulus(&naive->pins);
            m6x09_cpu_set_line_at(naive->cpu, M6X09_LINE_IRQ, naive->pins.irq_low, naive->cycle);
        }
        naive->lows = naive->lows << 1 | naive->pins.timer_low;
        bool is_low = naive->lows >> naive->variant->pin_delay & 1;
        if (source == 3 && is_low != was_low && is_low == is_cmos())
            clock_prescaler(naive);
        drive_request(naive);
    }
}

static uint8_t read_model(void *user, uint16_t address)
{
    model *naive = user;
    tick_until_now(naive);
    if (address == TCR)
        return naive->control | naive->variant->hidden;
    return address == TDR ? naive->count : naive->memory[address];
}

static void write_model(void *user, uint16_t address, uint8_t value)
{
    model *naive = user;
    tick_until_now(naive);
    naive->memory[address] = value;
    if (address == TDR)
        naive->count = value;
    if (address != TCR)
        return;
    if (value & 0x08 && naive->variant->clears)
        naive->prescaler = 0;
    if (!is_cmos() && !(naive->control & 0x80))
        value &= 0x7F;
    naive->control = naive->variant->fixed ? (value & 0xC0) | naive->variant->setup : value & 0xF7;
    drive_request(naive);
}

static void run_model(const struct variant *variant, stimulus pins, trace *log)
{
    static model naive;
    naive = (model){.variant = variant, .pins = pins, .halted = true};
    naive.prescaler = mor_address() ? 0 : 0x7F;
    naive.count = is_cmos() ? 0xF0 : 0xFF;
    naive.control = 0x40 | variant->setup;
    naive.cpu = m6x09_cpu_new(m6x09_cpu_model(cpu));
    for (m6x09_option option = M6X09_OPTION_ADDRESS_BITS; option <= M6X09_OPTION_LEVEL_IRQ;
         option++)
        m6x09_cpu_set_option(naive.cpu, option, m6x09_cpu_get_option(cpu, option));
    for (unsigned address = 0; address <= top_address(); address++)
        naive.memory[address] = peek(address);
    m6x09_cpu_set_bus(naive.cpu, read_model, write_model, &naive);
    start_trace(log, naive.cpu);

    for (m6x09_cpu_reset(naive.cpu); naive.cycle < CYCLES; m6x09_cpu_step(naive.cpu)) {
        tick_until_now(&naive);
        m6x09_state state = m6x09_cpu_state(naive.cpu);
        naive.waking = state == M6X09_STATE_WAKING ? naive.waking + 1 : 0;
        naive.halted = state == M6X09_STATE_STOP || (naive.waking > 0 && naive.waking < 1920);
        if (state == M6X09_STATE_STOP) {
            naive.count = 0xF0;
            naive.prescaler = 0;
            naive.control = (naive.control & 0x37) | 0x40;
            drive_request(&naive);
        }
    }
    m6x09_cpu_free(naive.cpu);
}

/* The part */

static void change_pins(void *user, uint64_t cycle)
{
    stimulus *pins = user;
    (void)cycle;
    next_stimulus(pins);
    set_pin(M6X09_PIN_TIMER, pins->timer_low ? M6X09_LOW : M6X09_HIGH);
    set_pin(M6X09_PIN_IRQ, pins->irq_low ? M6X09_LOW : M6X09_HIGH);
    m6x09_mcu_set_alarm(mcu, pins->cycle, change_pins, pins);
}

static void prepare_part(const struct variant *variant, uint64_t seed)
{
    use_part_with_mor(variant->part, variant->mor);
    if (variant->fixed && !mor_address()) {
        set_option(M6X09_MCU_OPTION_TIMER_PIN, variant->setup >> 5);
        set_option(M6X09_MCU_OPTION_PRESCALER, 1U << (variant->setup & 7));
    }
    write_random_program(&seed);
}

static void run_part(stimulus pins, uint32_t longest_slice, trace *log)
{
    uint64_t random = pins.random;
    start_trace(log, cpu);
    m6x09_mcu_set_alarm(mcu, pins.cycle, change_pins, &pins);
    while (now() < CYCLES)
        run(1 + random_below(&random, longest_slice));
    m6x09_mcu_set_alarm(mcu, 0, NULL, NULL);
}

START_TEST(the_timer_equals_a_naive_model_whatever_the_slices)
{
    static const uint32_t longest_slices[] = {1, 7, 300, 10 * CYCLES};
    static trace expected, actual;
    const struct variant *variant = &variants[_i];
    for (uint64_t seed = first_seed(); seed < first_seed() + SEEDS; seed++) {
        stimulus pins = {.random = seed, .cycle = 20};
        prepare_part(variant, seed);
        run_model(variant, pins, &expected);
        ck_assert_uint_gt(expected.count, 50);
        for (size_t i = 0; i < COUNT_OF(longest_slices); i++) {
            prepare_part(variant, seed);
            run_part(pins, longest_slices[i], &actual);
            size_t same = 0;
            while (same < expected.count && actual.accesses[same] == expected.accesses[same])
                same++;
            ck_assert_msg(same == expected.count && same == actual.count,
                          "seed %lu, slices up to %lu: access %lu is %lX, not %lX",
                          (unsigned long)seed, (unsigned long)longest_slices[i],
                          (unsigned long)same, (unsigned long)actual.accesses[same % MAX_ACCESSES],
                          (unsigned long)expected.accesses[same % MAX_ACCESSES]);
        }
    }
}
END_TEST

TCase *timer_model_case(void)
{
    TCase *tests = new_case("timer-model");
    tcase_add_loop_test(tests, the_timer_equals_a_naive_model_whatever_the_slices, 0,
                        COUNT_OF(variants));
    return tests;
}
