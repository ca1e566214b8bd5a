/* The 6532 on its own. */
#include "support/support.h"
#include <6x09/mos6532.h>

enum {
    PORT_A,
    DDR_A,
    PORT_B,
    DDR_B,
    TIMER,
    FLAGS,
    EDGE_CONTROL = 4, /* + 1 for rising, + 2 to interrupt */
    INTERRUPTING = 0x08,
    LOAD = 0x14
};

static m6x09_mos6532 *riot;

static void make_riot(void)
{
    riot = m6x09_mos6532_new();
    ck_assert_ptr_nonnull(riot);
}

static void free_riot(void)
{
    m6x09_mos6532_free(riot);
}

static void put(unsigned reg, uint8_t value, uint64_t cycle)
{
    m6x09_mos6532_write(riot, reg, value, cycle);
}

#define EXPECT(reg, cycle, value) ck_assert_uint_eq(m6x09_mos6532_read(riot, reg, cycle), value)
#define EXPECT_PEEK(reg, cycle, value) \
    ck_assert_uint_eq(m6x09_mos6532_peek(riot, reg, cycle), value)

START_TEST(port_a_reads_its_pins_and_port_b_its_latch)
{
    for (unsigned side = 0; side < 2; side++) {
        put(2 * side, 0xA5, 1);
        put(2 * side + 1, 0xF0, 2);
        m6x09_mos6532_set_port(riot, side, 0x3C, 3);
        ck_assert_uint_eq(m6x09_mos6532_port(riot, side), 0xAF);
        ck_assert_uint_eq(m6x09_mos6532_direction(riot, side), 0xF0);
    }
    EXPECT(PORT_A, 4, 0x2C);
    EXPECT(PORT_B, 5, 0xAC);
    EXPECT(DDR_B + 0x18, 6, 0xF0);
}

START_TEST(timer_counts_at_each_divider_and_then_every_cycle)
{
    const unsigned divider = (unsigned[]){1, 8, 64, 1024}[_i];
    put(LOAD + _i, 3, 100);
    for (unsigned elapsed = 1; elapsed <= 3 * divider; elapsed++) {
        EXPECT_PEEK(FLAGS, 100 + elapsed, 0);
        EXPECT(TIMER, 100 + elapsed, 2 - (elapsed - 1) / divider);
    }
    EXPECT(FLAGS, 101 + 3 * divider, 0x80);
    EXPECT_PEEK(TIMER, 101 + 3 * divider, 0xFF);
    EXPECT_PEEK(TIMER, 111 + 3 * divider, 0xF5);
    EXPECT_PEEK(TIMER, 111 + 3 * divider + 256 * 1000000ULL, 0xF5);
}

START_TEST(a_read_after_the_time_out_brings_back_the_divider_in_its_phase)
{
    put(LOAD + 2, 2, 100);
    EXPECT(TIMER, 239, 0xF5);
    EXPECT(TIMER, 249, 0xF5);
    EXPECT(TIMER, 292, 0xF5);
    EXPECT(TIMER, 293, 0xF4);
    EXPECT(TIMER, 357, 0xF3);
    EXPECT(FLAGS, 600, 0);
    EXPECT(FLAGS, 292 + 0xF5 * 64, 0);
    EXPECT(FLAGS, 293 + 0xF5 * 64, 0x80);
}

START_TEST(timer_flag_survives_an_access_in_the_cycle_that_sets_it)
{
    put(LOAD, 9, 0);
    EXPECT(TIMER, 10, 0xFF);
    EXPECT(FLAGS, 11, 0x80);
    EXPECT(FLAGS, 12, 0x80);
    EXPECT(TIMER, 13, 0xFC);
    EXPECT(FLAGS, 14, 0);
    put(LOAD, 50, 10 + 256);
    EXPECT(FLAGS, 270, 0x80);
    put(LOAD, 50, 271);
    EXPECT(FLAGS, 272, 0);
}

START_TEST(a3_enables_the_timer_interrupt_on_writes_and_reads)
{
    put(LOAD + 1, 10, 0);
    ck_assert_uint_eq(m6x09_mos6532_next_event(riot), M6X09_NEVER);
    m6x09_mos6532_read(riot, TIMER + INTERRUPTING, 5);
    ck_assert_uint_eq(m6x09_mos6532_next_event(riot), 81);
    m6x09_mos6532_advance(riot, 80);
    ck_assert(!m6x09_mos6532_irq(riot));
    m6x09_mos6532_advance(riot, 81);
    ck_assert(m6x09_mos6532_irq(riot));
    m6x09_mos6532_peek(riot, TIMER, 90);
    ck_assert(m6x09_mos6532_irq(riot));
    put(LOAD + INTERRUPTING, 0, 90);
    ck_assert(!m6x09_mos6532_irq(riot));
    ck_assert_uint_eq(m6x09_mos6532_next_event(riot), 91);
}

START_TEST(pa7_flags_the_chosen_edge)
{
    const bool rising = _i;
    m6x09_mos6532_set_port(riot, M6X09_SIDE_A, rising ? 0xFF : 0x7F, 1);
    m6x09_mos6532_read(riot, FLAGS, 2);
    put(EDGE_CONTROL + rising, 0, 3);
    m6x09_mos6532_set_port(riot, M6X09_SIDE_A, rising ? 0x7F : 0xFF, 4);
    EXPECT(FLAGS, 5, 0);
    m6x09_mos6532_set_port(riot, M6X09_SIDE_A, rising ? 0xFF : 0x7F, 6);
    ck_assert(!m6x09_mos6532_irq(riot));
    put(EDGE_CONTROL + 2 + rising, 0, 7);
    ck_assert(m6x09_mos6532_irq(riot));
    EXPECT(FLAGS, 8, 0x40);
    EXPECT(FLAGS, 9, 0);
    ck_assert(!m6x09_mos6532_irq(riot));
}

START_TEST(pa7_sees_its_own_output)
{
    put(DDR_A, 0x80, 1);
    EXPECT(FLAGS, 2, 0x40);
}

START_TEST(reset_spares_ram_and_the_timer)
{
    m6x09_mos6532_ram(riot)[127] = 0x5A;
    put(DDR_B, 0xFF, 1);
    put(LOAD + INTERRUPTING, 20, 2);
    m6x09_mos6532_reset(riot, 3);
    EXPECT(DDR_B, 4, 0);
    EXPECT(FLAGS, 23, 0x80);
    ck_assert(!m6x09_mos6532_irq(riot));
    ck_assert_uint_eq(m6x09_mos6532_ram(riot)[127], 0x5A);
}

static void list_riot(void *user, m6x09_archive *archive)
{
    m6x09_mos6532_archive(user, archive, "riot");
}

START_TEST(snapshot_carries_ram_ports_and_timer)
{
    uint8_t snapshot[1024];
    m6x09_mos6532_ram(riot)[5] = 0x77;
    put(DDR_A, 0x0F, 1);
    put(LOAD + INTERRUPTING + 2, 2, 10);
    size_t size = m6x09_snapshot_save("test", list_riot, riot, snapshot, sizeof snapshot);
    free_riot();
    make_riot();
    ck_assert_int_eq(m6x09_snapshot_restore("test", list_riot, riot, snapshot, size, NULL), 0);
    ck_assert_uint_eq(m6x09_mos6532_next_event(riot), 139);
    ck_assert_uint_eq(m6x09_mos6532_ram(riot)[5], 0x77);
    EXPECT(PORT_A, 11, 0xF0);
    EXPECT(TIMER, 12, 1);
}

int main(void)
{
    TCase *tests = tcase_create("6532");
    tcase_add_checked_fixture(tests, make_riot, free_riot);
    tcase_add_test(tests, port_a_reads_its_pins_and_port_b_its_latch);
    tcase_add_loop_test(tests, timer_counts_at_each_divider_and_then_every_cycle, 0, 4);
    tcase_add_test(tests, a_read_after_the_time_out_brings_back_the_divider_in_its_phase);
    tcase_add_test(tests, timer_flag_survives_an_access_in_the_cycle_that_sets_it);
    tcase_add_test(tests, a3_enables_the_timer_interrupt_on_writes_and_reads);
    tcase_add_loop_test(tests, pa7_flags_the_chosen_edge, 0, 2);
    tcase_add_test(tests, pa7_sees_its_own_output);
    tcase_add_test(tests, reset_spares_ram_and_the_timer);
    tcase_add_test(tests, snapshot_carries_ram_ports_and_timer);
    return run_cases("mos6532", &tests, 1);
}
