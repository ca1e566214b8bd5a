#include "suites.h"
#include <6x09/mc6840.h>

static m6x09_mc6840 *ptm;

static void make(void)
{
    ptm = m6x09_mc6840_new();
}

static void destroy(void)
{
    m6x09_mc6840_free(ptm);
}

static void load(unsigned timer, uint16_t latch, uint64_t cycle)
{
    m6x09_mc6840_write(ptm, 2 * timer, latch >> 8, cycle);
    m6x09_mc6840_write(ptm, 2 * timer + 1, latch & 0xFF, cycle);
}

/* Lets timer 1 go in cycle 0. */
static void start(uint8_t control, uint16_t latch)
{
    load(1, latch, 0);
    m6x09_mc6840_write(ptm, 1, 0x01, 0);
    m6x09_mc6840_write(ptm, 0, control, 0);
}

static unsigned status(uint64_t cycle)
{
    return m6x09_mc6840_read(ptm, 1, cycle);
}

static unsigned counter(unsigned timer, uint64_t cycle)
{
    unsigned high = m6x09_mc6840_read(ptm, 2 * timer, cycle);
    return high << 8 | m6x09_mc6840_read(ptm, 2 * timer + 1, cycle + 1);
}

static const struct {
    uint8_t control;
    uint16_t latch;
    const char *output; /* from cycle 1 */
} waves[] = {
    {0x82, 0x0002, "___---___---"},              /* N + 1 each way */
    {0x82, 0x0000, "_-_-_-"},                    /* half the clock */
    {0x86, 0x0203, "_________---_________---_"}, /* M(L + 1) + 1 low, then L high */
    {0x86, 0x0002, "_--_--_"},
    {0x86, 0x0200, "___---___"}, /* L = 0 counts as 16 bits do */
    {0xA2, 0x0003, "_---_________"},
    {0xA2, 0x0000, "______"},
    {0xA6, 0x0701, "_______________-____________________"}, /* as ASSIST09 traces */
    {0x02, 0x0001, "______"},
};

START_TEST(the_output_has_the_documented_shape)
{
    char seen[64] = "";
    start(waves[_i].control, waves[_i].latch);
    for (size_t i = 0; waves[_i].output[i]; i++) {
        m6x09_mc6840_advance(ptm, i + 1);
        seen[i] = m6x09_mc6840_output(ptm, 1) ? '-' : '_';
    }
    ck_assert_str_eq(seen, waves[_i].output);
}

START_TEST(a_disabled_output_falls_in_the_cycle_after_the_write)
{
    start(0x82, 3);
    m6x09_mc6840_write(ptm, 0, 0x02, 6);
    ck_assert(m6x09_mc6840_output(ptm, 1));
    ck_assert_uint_eq(m6x09_mc6840_next_event(ptm), 7);
    m6x09_mc6840_advance(ptm, 7);
    ck_assert(!m6x09_mc6840_output(ptm, 1));
}

START_TEST(reset_holds_every_counter_at_its_latch)
{
    ck_assert_uint_eq(counter(3, 100), 0xFFFF);
    m6x09_mc6840_write(ptm, 1, 0x02, 200);
    load(2, 0x1234, 200);
    ck_assert_uint_eq(counter(2, 300), 0x1234);
    ck_assert_uint_eq(m6x09_mc6840_next_event(ptm), M6X09_NEVER);
    m6x09_mc6840_reset(ptm, 400);
    ck_assert_uint_eq(counter(2, 400), 0xFFFF);
}

START_TEST(a_flag_clears_by_status_and_then_counter)
{
    start(0x42, 1000);
    ck_assert_uint_eq(counter(1, 11), 990);
    ck_assert_uint_eq(m6x09_mc6840_next_event(ptm), 1002);
    ck_assert_uint_eq(status(1001), 0);
    counter(1, 1002);
    ck_assert_uint_eq(m6x09_mc6840_peek(ptm, 1, 1004), 0x81);
    counter(1, 1004);
    ck_assert_uint_eq(status(1006), 0x81);
    counter(1, 1007);
    ck_assert_uint_eq(status(1009), 0);
    ck_assert_uint_eq(status(1 + 1001ULL * 1000000000), 0x81);
    ck_assert_uint_eq(counter(1, 1 + 1001ULL * 1000000000), 1000);
}

START_TEST(a_latch_write_restarts_only_without_bit_4)
{
    start(_i ? 0x12 : 0x02, 100);
    ck_assert_uint_eq(status(150), 0x01);
    load(1, 500, 150);
    ck_assert_uint_eq(status(150), 0);
    ck_assert_uint_eq(counter(1, 151), _i ? 51 : 500);
}

START_TEST(timer_3_has_a_prescaler)
{
    m6x09_mc6840_write(ptm, 0, 0x43, 0);
    load(3, 9, 0);
    start(0x00, 0);
    ck_assert_uint_eq(m6x09_mc6840_next_event(ptm), 81);
    ck_assert_uint_eq(status(80), 0);
    ck_assert_uint_eq(status(81), 0x84);
}

START_TEST(the_external_clock_counts_on_the_fourth_cycle)
{
    start(0x00, 5);
    m6x09_mc6840_set_clock(ptm, 1, true, 10);
    m6x09_mc6840_set_clock(ptm, 1, false, 20);
    ck_assert_uint_eq(counter(1, 23), 5);
    ck_assert_uint_eq(counter(1, 24), 4);
    ck_assert_uint_eq(counter(1, 1000), 4);
}

START_TEST(a_high_gate_stops_only_a_continuous_count)
{
    start(_i ? 0x22 : 0x02, 1000);
    m6x09_mc6840_set_gate(ptm, 1, true, 7);
    ck_assert_uint_eq(counter(1, 101), _i ? 900 : 990);
    m6x09_mc6840_set_gate(ptm, 1, false, 200);
    ck_assert_uint_eq(counter(1, 204), 1000);
}

/* The time-out is 100 cycles. */
static const struct {
    uint8_t control;
    unsigned low, period;
    bool flags;
} measurements[] = {
    {0x0A, 20, 60, true},  {0x0A, 20, 140, false},  {0x2A, 20, 60, false},  {0x2A, 20, 140, true},
    {0x1A, 60, 300, true}, {0x1A, 140, 300, false}, {0x3A, 60, 300, false}, {0x3A, 140, 300, true},
};

START_TEST(the_gate_is_compared_with_the_time_out)
{
    start(measurements[_i].control, 99);
    m6x09_mc6840_set_gate(ptm, 1, true, 0);
    uint64_t cycle = 500;
    ck_assert_uint_eq(status(cycle), 0);
    for (int pulse = 0; pulse < 4; pulse++, cycle += measurements[_i].period) {
        m6x09_mc6840_set_gate(ptm, 1, false, cycle);
        m6x09_mc6840_set_gate(ptm, 1, true, cycle + measurements[_i].low);
    }
    ck_assert_uint_eq(status(cycle), measurements[_i].flags);
    if (measurements[_i].flags && !(measurements[_i].control & 0x20))
        ck_assert_uint_eq(counter(1, cycle), 99 - 60); /* stopped, for the program to read */
}

static unsigned outputs(const m6x09_mc6840 *chip)
{
    unsigned bits = m6x09_mc6840_irq(chip);
    for (unsigned timer = 1; timer <= 3; timer++)
        bits |= m6x09_mc6840_output(chip, timer) << timer;
    return bits;
}

static unsigned disturb(m6x09_mc6840 *chip, uint64_t seed, uint64_t cycle)
{
    unsigned reg = random_below(&seed, 8);
    unsigned value = random_below(&seed, reg < 2 ? 256 : reg % 2 ? 6 : 3);
    unsigned action = random_below(&seed, 8);
    if (action < 4)
        m6x09_mc6840_write(chip, reg, value, cycle);
    else if (action == 4)
        m6x09_mc6840_set_gate(chip, reg % 3 + 1, value % 2, cycle);
    else if (action == 5)
        m6x09_mc6840_set_clock(chip, reg % 3 + 1, value % 2, cycle);
    return action < 6 ? 0 : m6x09_mc6840_read(chip, reg, cycle);
}

START_TEST(jumping_equals_ticking_and_no_change_is_unannounced)
{
    m6x09_mc6840 *ticked = m6x09_mc6840_new();
    uint64_t seed = first_seed();
    uint64_t cycle = 0;
    bool agreed = true;
    for (int round = 0; round < 30000 && agreed; round++) {
        for (uint64_t end = cycle + random_below(&seed, 60); cycle < end && agreed;) {
            uint64_t due = m6x09_mc6840_next_event(ticked);
            unsigned before = outputs(ticked);
            m6x09_mc6840_advance(ticked, ++cycle);
            agreed = due >= cycle && (due == cycle || outputs(ticked) == before);
        }
        uint32_t action = random_below(&seed, UINT32_MAX);
        agreed &= disturb(ptm, action, cycle) == disturb(ticked, action, cycle) &&
                  outputs(ptm) == outputs(ticked) &&
                  m6x09_mc6840_next_event(ptm) == m6x09_mc6840_next_event(ticked);
    }
    m6x09_mc6840_free(ticked);
    ck_assert_msg(agreed, "they differ in cycle %lu", (unsigned long)cycle);
}

TCase *mc6840_case(void)
{
    TCase *tests = tcase_create("mc6840");
    tcase_add_checked_fixture(tests, make, destroy);
    tcase_add_loop_test(tests, the_output_has_the_documented_shape, 0, COUNT_OF(waves));
    tcase_add_test(tests, a_disabled_output_falls_in_the_cycle_after_the_write);
    tcase_add_test(tests, reset_holds_every_counter_at_its_latch);
    tcase_add_test(tests, a_flag_clears_by_status_and_then_counter);
    tcase_add_loop_test(tests, a_latch_write_restarts_only_without_bit_4, 0, 2);
    tcase_add_test(tests, timer_3_has_a_prescaler);
    tcase_add_test(tests, the_external_clock_counts_on_the_fourth_cycle);
    tcase_add_loop_test(tests, a_high_gate_stops_only_a_continuous_count, 0, 2);
    tcase_add_loop_test(tests, the_gate_is_compared_with_the_time_out, 0, COUNT_OF(measurements));
    tcase_add_test(tests, jumping_equals_ticking_and_no_change_is_unannounced);
    return tests;
}
