/* The 6522 on its own. Tests that use SIDE run once for each side. */
#include "support/support.h"
#include <6x09/mos6522.h>
#include <stdlib.h>

enum {
    ORB,
    ORA,
    DDRB,
    DDRA,
    T1L,
    T1H,
    T1_LATCH_L,
    T1_LATCH_H,
    T2L,
    T2H,
    SR,
    ACR,
    PCR,
    IFR,
    IER,
    ORA_QUIET
};

#define SIDE_B M6X09_SIDE_B
#define SIDE ((m6x09_side)_i)
#define DATA (_i ? ORB : ORA)
#define CONTROL(bits) ((uint8_t)((bits) << 4 * _i))
#define C2_FLAG (_i ? 0x08 : 0x01)
#define C1_FLAG (_i ? 0x10 : 0x02)

static m6x09_mos6522 *via;
static uint64_t now;

static void make_via(void)
{
    via = m6x09_mos6522_new();
    ck_assert_ptr_nonnull(via);
}

static void free_via(void)
{
    m6x09_mos6522_free(via);
}

static void put(unsigned reg, uint8_t value)
{
    m6x09_mos6522_write(via, reg, value, ++now);
}

static uint8_t get(unsigned reg)
{
    return m6x09_mos6522_read(via, reg, ++now);
}

static void pass(uint64_t cycles)
{
    m6x09_mos6522_advance(via, now += cycles);
}

static unsigned look(unsigned reg)
{
    return m6x09_mos6522_peek(via, reg, now);
}

static unsigned timer(unsigned low)
{
    return look(low + 1) << 8 | look(low);
}

static void start(unsigned low, unsigned count)
{
    put(low, (uint8_t)count);
    put(low + 1, (uint8_t)(count >> 8));
}

static void pulse_c1(m6x09_side side)
{
    m6x09_mos6522_set_c1(via, side, false, ++now);
    m6x09_mos6522_set_c1(via, side, true, ++now);
}

#define EXPECT ck_assert_uint_eq
#define EXPECT_EVENT_IN(cycles) EXPECT(m6x09_mos6522_next_event(via), now + (cycles))

START_TEST(port_a_reads_its_pins_and_port_b_its_latch)
{
    put(DATA, 0xA5);
    put(DATA + 2, 0xF0);
    m6x09_mos6522_set_port(via, SIDE, 0x3C, now);
    EXPECT(m6x09_mos6522_port(via, SIDE), 0xAF);
    EXPECT(m6x09_mos6522_direction(via, SIDE), 0xF0);
    EXPECT(get(DATA + 0x10), _i ? 0xAC : 0x2C);
}

START_TEST(c1_flags_the_chosen_edge_and_latches_the_port)
{
    put(PCR, CONTROL(1));
    put(ACR, (uint8_t)(1 << _i));
    m6x09_mos6522_set_port(via, SIDE, 0x12, now);
    m6x09_mos6522_set_c1(via, SIDE, false, now);
    EXPECT(look(IFR), 0);
    m6x09_mos6522_set_c1(via, SIDE, true, now);
    EXPECT(look(IFR), C1_FLAG);
    m6x09_mos6522_set_port(via, SIDE, 0x34, now);
    EXPECT(get(DATA), 0x12);
    EXPECT(look(IFR), 0);
    EXPECT(get(DATA), 0x34);
}

START_TEST(c2_as_an_input_has_four_modes)
{
    for (unsigned mode = 0; mode < 4; mode++) {
        put(PCR, CONTROL(mode << 1));
        m6x09_mos6522_set_c2(via, SIDE, false, ++now);
        EXPECT(look(IFR), mode & 2 ? 0 : C2_FLAG);
        m6x09_mos6522_set_c2(via, SIDE, true, ++now);
        EXPECT(look(IFR), C2_FLAG);
        put(DATA, 0);
        EXPECT(look(IFR), mode & 1 ? C2_FLAG : 0);
        put(IFR, C2_FLAG);
        EXPECT(look(IFR), 0);
    }
}

START_TEST(c2_as_an_output_has_four_modes)
{
    put(PCR, CONTROL(0x0C));
    ck_assert(!m6x09_mos6522_c2(via, SIDE));
    put(PCR, CONTROL(0x0E));
    ck_assert(m6x09_mos6522_c2(via, SIDE));

    put(PCR, CONTROL(0x0A));
    put(DATA, 0);
    for (unsigned cycle = 0; cycle < 2; cycle++) {
        EXPECT(m6x09_mos6522_c2(via, SIDE), cycle == 0);
        EXPECT_EVENT_IN(1);
        pass(1);
    }
    ck_assert(m6x09_mos6522_c2(via, SIDE));

    put(PCR, CONTROL(0x08));
    put(DATA, 0);
    pass(100);
    ck_assert(!m6x09_mos6522_c2(via, SIDE));
    pulse_c1(SIDE);
    ck_assert(m6x09_mos6522_c2(via, SIDE));
    get(DATA);
    pass(1);
    EXPECT(m6x09_mos6522_c2(via, SIDE), SIDE == SIDE_B); /* only port A strobes on a read */
}

START_TEST(register_15_has_no_handshake)
{
    put(PCR, 0x08);
    pulse_c1(M6X09_SIDE_A);
    put(DDRA, 0xFF);
    put(ORA_QUIET, 0x42);
    EXPECT(get(ORA_QUIET), 0x42);
    EXPECT(get(IFR), 0x02);
    ck_assert(m6x09_mos6522_c2(via, M6X09_SIDE_A));
}

START_TEST(ier_sets_and_clears_bits_and_gates_the_request)
{
    pulse_c1(SIDE_B);
    put(IER, 0x83);
    EXPECT(get(IFR), 0x10);
    put(IER, 0x90);
    EXPECT(get(IER), 0x93);
    EXPECT(get(IFR), 0x90);
    ck_assert(m6x09_mos6522_irq(via));
    put(IER, 0x11);
    EXPECT(get(IER), 0x82);
    ck_assert(!m6x09_mos6522_irq(via));
}

START_TEST(t1_in_one_shot_reloads_but_flags_once)
{
    put(ACR, 0x80);
    put(IER, 0xC0);
    start(T1L, 2);
    EXPECT_EVENT_IN(4);
    static const unsigned counts[] = {2, 1, 0, 0xFFFF, 2};
    for (unsigned i = 0; i < COUNT_OF(counts); i++) {
        pass(1);
        EXPECT(timer(T1L), counts[i]);
        EXPECT(m6x09_mos6522_irq(via), i >= 3);
        EXPECT(m6x09_mos6522_port(via, SIDE_B) >> 7, i >= 3);
    }
    get(T1L);
    pass(100);
    EXPECT(look(IFR), 0);
    EXPECT(m6x09_mos6522_next_event(via), M6X09_NEVER);
}

START_TEST(t1_runs_free_with_a_period_of_n_plus_2)
{
    put(ACR, 0xC0);
    start(T1L, 998);
    pass(1000 * 1000001ULL);
    EXPECT(timer(T1L), 0xFFFF);
    EXPECT(look(ORB), 0xFF);
    pass(10);
    put(T1_LATCH_L, 0x00);
    EXPECT(look(IFR), 0x40);
    put(T1_LATCH_H, 0x01);
    EXPECT(look(IFR), 0);
    EXPECT(timer(T1_LATCH_L), 0x100);
    EXPECT_EVENT_IN(988);
    pass(988);
    EXPECT(look(ORB), 0x7F);
    EXPECT(look(IFR), 0x40);
    EXPECT_EVENT_IN(0x102);
}

START_TEST(t2_wraps_and_flags_once)
{
    put(IER, 0xA0);
    start(T2L, 0x1234);
    EXPECT_EVENT_IN(0x1236);
    pass(0x1235);
    EXPECT(timer(T2L), 0);
    EXPECT(look(IFR), 0);
    pass(1);
    EXPECT(look(IFR), 0xA0);
    EXPECT(get(T2L), 0xFE);
    pass(0x20000);
    EXPECT(timer(T2L), 0xFFFE);
    EXPECT(look(IFR), 0);
}

START_TEST(t2_counts_falling_edges_of_pb6)
{
    put(ACR, 0x20);
    start(T2L, 0x101);
    for (unsigned count = 0x101; count != 0xFFFF; count = (count - 1) & 0xFFFF) {
        EXPECT(timer(T2L), count);
        EXPECT(look(IFR), 0);
        m6x09_mos6522_set_port(via, SIDE_B, 0xBF, now += 5);
        m6x09_mos6522_set_port(via, SIDE_B, 0xFF, now += 5);
    }
    EXPECT(look(IFR), 0x20);
}

/* Takes the shift clock through one edge: its own, after `half` cycles, or one from outside. */
static void shift_edge(unsigned mode, bool rising, unsigned half)
{
    if (mode % 4 == 3) {
        m6x09_mos6522_set_c1(via, SIDE_B, rising, ++now);
        return;
    }
    EXPECT_EVENT_IN(half);
    pass(half);
    EXPECT(m6x09_mos6522_cb1(via), rising);
}

START_TEST(each_shift_mode_moves_a_byte_high_bit_first)
{
    const unsigned mode = (unsigned)_i;
    const unsigned half = mode % 4 == 2 ? 1 : 7;
    start(T2L, 0xFF);
    put(ACR, (uint8_t)(mode << 2));
    start(T2L, 5);
    m6x09_mos6522_write(via, SR, mode & 4 ? 0xB1 : 0, now);
    pass(mode % 4 == 2 ? 1 : 2); /* the clock starts late */
    for (int bit = 7; bit >= 0; bit--) {
        EXPECT(look(IFR) & 0x04, 0);
        shift_edge(mode, false, half);
        EXPECT(m6x09_mos6522_c2(via, SIDE_B), mode & 4 ? 0xB1 >> bit & 1 : 1);
        m6x09_mos6522_set_c2(via, SIDE_B, 0xB1 >> bit & 1, now);
        shift_edge(mode, true, half);
    }
    EXPECT(look(SR), 0xB1);
    EXPECT(look(IFR) & 0x04, mode == 4 ? 0 : 0x04);
    EXPECT(m6x09_mos6522_next_event(via), mode == 4 ? now + half : M6X09_NEVER);
    get(SR);
    EXPECT(look(IFR) & 0x04, 0);
}

START_TEST(mode_0_shifts_in_on_cb1_without_a_flag)
{
    put(SR, 0);
    for (int bit = 7; bit >= 0; bit--) {
        m6x09_mos6522_set_c1(via, SIDE_B, false, ++now);
        m6x09_mos6522_set_c2(via, SIDE_B, 0xB1 >> bit & 1, now);
        m6x09_mos6522_set_c1(via, SIDE_B, true, ++now);
    }
    EXPECT(look(SR), 0xB1);
    EXPECT(look(IFR) & 0x04, 0);
}

START_TEST(reset_spares_the_timers_and_the_shift_register)
{
    for (unsigned reg = 0; reg < 16; reg++)
        put(reg, reg == ACR ? 0xC3 : 0xEE);
    m6x09_mos6522_reset(via, now);
    pass(0x20000);
    static const uint8_t cleared[] = {DDRA, DDRB, ACR, PCR, IFR};
    for (size_t i = 0; i < COUNT_OF(cleared); i++)
        EXPECT(look(cleared[i]), 0);
    EXPECT(look(IER), 0x80);
    EXPECT(timer(T1_LATCH_L), 0xEEEE);
    EXPECT(look(SR), 0xEE);
}

/* Rows that say "recorded" have the values that real chips gave in VICE's and jsbeeb's tests. */
static const char *const scripts[] = {
    /* ACR bit 5 reaches timer 2 a cycle late; the second is recorded */
    "w11=20@1 w8=00@2 w9=00@3 w11=00@10 r8=00@11 r8=FF@12 r8=FB@16",
    "w8=FF@9 w9=FF@12 w11=20@16 r8=FB@19 w11=00@25 r8=F9@28",
    /* A flag survives a write to IFR in the cycle of its time-out only; the first is recorded */
    "w14=C0@4 w4=03@12 w5=00@17 w13=7F@22 r13=C0@25",
    "w14=C0@4 w4=03@12 w5=00@17 w13=7F@23 r13=00@25",
    "w8=03@12 w9=00@17 w13=7F@22 r13=20@25",
    "w4=03@12 w5=00@17 w13=7F@27 r13=00@28",
    /* Leaving free running in the cycle of a time-out makes that the last; recorded */
    "w11=40@9 w4=02@13 w5=00@17 w11=00@21 r4=00@24 r13=00@29",
    /* PB7 goes high when it is handed to timer 1, and a one-shot inverts it */
    "w2=FF@1 w4=00@2 w5=01@10 w11=80@20 r0=80@24 r0=00@300",
    /* An access does not restart a byte; the first two are recorded */
    "w10=01@1 w11=18@5 r10=01@10 r10=08@17 r10=80@24 r10=01@31 r10=08@38 r10=80@45",
    "w10=01@1 w11=08@5 r10=01@10 r10=0F@17 r10=7F@24 r10=FF@31",
    "w11=14@1 w8=07@2 w9=00@10 w10=01@14 r10=01@20 r10=02@21 r10=02@38 r10=04@39 r10=08@57",
    /* When shifting starts */
    "w11=18@5 w10=01@10 p10=01@11 p10=02@12 p10=02@13 p10=04@14 p10=04@15 p10=08@16",
    "w11=14@1 w8=07@2 w9=00@10 w10=01@14 p10=01@20 p10=02@21 p10=02@38 p10=04@39 p10=04@56",
};

/* "w11=20@1" writes 20 to register 11 in cycle 1; with r it is a read, and with p a peek. */
START_TEST(timing_is_as_on_real_chips)
{
    for (const char *step = scripts[_i]; *step;) {
        char *end;
        unsigned reg = (unsigned)strtoul(step + 1, &end, 10);
        uint8_t value = (uint8_t)strtoul(end + 1, &end, 16);
        now = strtoul(end + 1, &end, 10);
        if (*step == 'w')
            m6x09_mos6522_write(via, reg, value, now);
        else
            ck_assert_msg((*step == 'r' ? m6x09_mos6522_read(via, reg, now) : look(reg)) == value,
                          "at %s", step);
        step = end + (*end == ' ');
    }
}

static unsigned outputs(const m6x09_mos6522 *chip)
{
    return (unsigned)m6x09_mos6522_port(chip, SIDE_B) << 4 | m6x09_mos6522_irq(chip) << 3 |
           m6x09_mos6522_cb1(chip) << 2 | m6x09_mos6522_c2(chip, SIDE_B) << 1 |
           m6x09_mos6522_c2(chip, M6X09_SIDE_A);
}

static void list_via(void *user, m6x09_archive *archive)
{
    m6x09_mos6522_archive(user, archive, "via");
}

static m6x09_mos6522 *copy_through_snapshot(void)
{
    uint8_t snapshot[2048];
    m6x09_mos6522 *copy = m6x09_mos6522_new();
    size_t size = m6x09_snapshot_save("test", list_via, via, snapshot, sizeof snapshot);
    EXPECT(m6x09_snapshot_restore("test", list_via, copy, snapshot, size, NULL), M6X09_OK);
    return copy;
}

START_TEST(a_restored_copy_leaps_to_where_single_cycles_lead)
{
    uint64_t seed = first_seed();
    for (unsigned round = 0; round < 3000; round++) {
        unsigned reg = random_below(&seed, 16);
        bool short_count = reg == T1H || reg == T1_LATCH_H || reg == T2H || reg == T2L;
        put(reg, (uint8_t)random_below(&seed, short_count ? 3 : 256));
        m6x09_mos6522 *copy = copy_through_snapshot();
        for (unsigned cycles = random_below(&seed, 300); cycles; cycles--) {
            unsigned before = outputs(via);
            uint64_t event = m6x09_mos6522_next_event(via);
            pass(1);
            if (event < now || (outputs(via) != before && event != now))
                ck_abort_msg("round %u: no event for a change", round);
        }
        m6x09_mos6522_advance(copy, now);
        EXPECT(outputs(copy), outputs(via));
        for (reg = 0; reg < 16; reg++)
            if (m6x09_mos6522_peek(copy, reg, now) != look(reg))
                ck_abort_msg("round %u: register %u differs", round, reg);
        m6x09_mos6522_free(copy);
    }
}

int main(void)
{
    TCase *tests = tcase_create("6522");
    tcase_add_checked_fixture(tests, make_via, free_via);
    tcase_add_loop_test(tests, port_a_reads_its_pins_and_port_b_its_latch, 0, 2);
    tcase_add_loop_test(tests, c1_flags_the_chosen_edge_and_latches_the_port, 0, 2);
    tcase_add_loop_test(tests, c2_as_an_input_has_four_modes, 0, 2);
    tcase_add_loop_test(tests, c2_as_an_output_has_four_modes, 0, 2);
    tcase_add_test(tests, register_15_has_no_handshake);
    tcase_add_test(tests, ier_sets_and_clears_bits_and_gates_the_request);
    tcase_add_test(tests, t1_in_one_shot_reloads_but_flags_once);
    tcase_add_test(tests, t1_runs_free_with_a_period_of_n_plus_2);
    tcase_add_test(tests, t2_wraps_and_flags_once);
    tcase_add_test(tests, t2_counts_falling_edges_of_pb6);
    tcase_add_loop_test(tests, each_shift_mode_moves_a_byte_high_bit_first, 1, 8);
    tcase_add_test(tests, mode_0_shifts_in_on_cb1_without_a_flag);
    tcase_add_test(tests, reset_spares_the_timers_and_the_shift_register);
    tcase_add_loop_test(tests, timing_is_as_on_real_chips, 0, COUNT_OF(scripts));
    tcase_add_test(tests, a_restored_copy_leaps_to_where_single_cycles_lead);
    return run_cases("mos6522", &tests, 1);
}
