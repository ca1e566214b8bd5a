/* The event queue, on a bare CPU and on a microcontroller. */
#include "suites.h"

#include <6x09/mcu.h>
#include <stdio.h>
#include <string.h>

enum {
    NOP = 0x12,
    TIMERS = 3
};

static uint8_t memory[0x10000];
static m6x09_cpu *cpu;
static m6x09_scheduler *scheduler;
static m6x09_timer *timers[TIMERS];
static uint64_t periods[TIMERS];
static char rung[256];

static void note(void *user, uint64_t cycle)
{
    size_t index = (size_t)((m6x09_timer **)user - timers);
    snprintf(rung + strlen(rung), sizeof rung - strlen(rung), "%c%u ", (int)('a' + index),
             (unsigned)cycle);
    ck_assert_uint_eq(m6x09_scheduler_sync(scheduler), cycle);
    ck_assert(m6x09_timer_due(timers[index]) == M6X09_NEVER);
    if (periods[index])
        m6x09_timer_set(timers[index], cycle + periods[index]);
}

static void set_up(void)
{
    memset(memory, NOP, sizeof memory);
    memset(periods, 0, sizeof periods);
    rung[0] = '\0';
    cpu = m6x09_cpu_new(M6X09_MC6809);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_reset(cpu);
    scheduler = m6x09_scheduler_new(cpu);
    for (size_t i = 0; i < TIMERS; i++)
        timers[i] = m6x09_timer_new(scheduler, note, &timers[i]);
}

static void tear_down(void)
{
    for (size_t i = 0; i < TIMERS; i++)
        m6x09_timer_free(timers[i]);
    m6x09_scheduler_free(scheduler);
    m6x09_cpu_free(cpu);
}

START_TEST(timers_ring_in_order_however_the_run_is_sliced)
{
    static const uint64_t slices[] = {1, 7, 200};
    periods[0] = 50;
    periods[2] = 33;
    m6x09_timer_set(timers[2], 17);
    m6x09_timer_set(timers[1], 50);
    m6x09_timer_set(timers[0], 50);
    for (uint64_t now; (now = m6x09_cpu_cycles(cpu)) < 120;)
        m6x09_cpu_run(cpu, slices[_i] < 120 - now ? slices[_i] : 120 - now);
    ck_assert_str_eq(rung, "c17 a50 b50 c50 c83 a100 c116 ");
    ck_assert_uint_eq(m6x09_timer_due(timers[0]), 150);
}
END_TEST

START_TEST(a_timer_can_be_moved_cancelled_and_freed)
{
    for (size_t i = 0; i < TIMERS; i++)
        m6x09_timer_set(timers[i], 30 + i);
    m6x09_timer_set(timers[0], 90);
    m6x09_timer_set(timers[1], M6X09_NEVER);
    m6x09_timer_free(timers[2]);
    timers[2] = NULL;
    m6x09_cpu_run(cpu, 200);
    ck_assert_str_eq(rung, "a90 ");
}
END_TEST

static void ring_again_at_once(void *user, uint64_t cycle)
{
    *(uint64_t *)user += 1;
    m6x09_timer_set(timers[0], cycle);
}

START_TEST(a_cycle_that_has_passed_rings_soon_and_time_goes_on)
{
    uint64_t rings = 0;
    uint64_t start = m6x09_cpu_cycles(cpu);
    m6x09_timer_free(timers[0]);
    timers[0] = m6x09_timer_new(scheduler, ring_again_at_once, &rings);
    m6x09_timer_set(timers[0], 0);
    ck_assert_uint_eq(m6x09_timer_due(timers[0]), start);
    m6x09_cpu_run(cpu, 10);
    ck_assert_uint_eq(rings, 11);
}
END_TEST

static uint8_t read_after_sync(void *user, uint16_t address)
{
    (void)address;
    m6x09_scheduler_sync(user);
    return (uint8_t)strlen(rung);
}

START_TEST(a_bus_callback_sees_what_rang_in_its_own_cycle)
{
    /* LDA extended reads in its fifth cycle. */
    static const uint8_t load[] = {0xB6, 0x80, 0x00};
    memcpy(&memory[m6x09_cpu_get_reg(cpu, M6X09_REG_PC)], load, sizeof load);
    m6x09_cpu_map(cpu, 0x8000, 0x100, NULL, 0);
    m6x09_cpu_set_bus(cpu, read_after_sync, NULL, scheduler);
    m6x09_timer_set(timers[0], m6x09_cpu_cycles(cpu) + 4 + (uint64_t)_i);
    m6x09_cpu_step(cpu);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_A), _i ? 0 : strlen(rung));
    ck_assert_str_ne(rung, "");
}
END_TEST

static void peek_at_count(void *user, uint64_t cycle)
{
    rung[cycle % 2] = (char)m6x09_cpu_peek(m6x09_mcu_cpu(user), 0x08);
}

START_TEST(a_part_is_at_the_cycle_of_each_timer)
{
    m6x09_mcu *mcu = m6x09_mcu_new("mc6805p2", NULL);
    m6x09_mcu_reset(mcu);
    m6x09_timer *even = m6x09_timer_new(m6x09_mcu_scheduler(mcu), peek_at_count, mcu);
    m6x09_timer *odd = m6x09_timer_new(m6x09_mcu_scheduler(mcu), peek_at_count, mcu);
    m6x09_timer_set(even, 100);
    m6x09_timer_set(odd, 103);
    m6x09_cpu_run(m6x09_mcu_cpu(mcu), 200);
    ck_assert_uint_eq((uint8_t)(rung[0] - rung[1]), 3); /* it counts down once a cycle */
    m6x09_timer_free(even);
    m6x09_timer_free(odd);
    m6x09_mcu_free(mcu);
}
END_TEST

TCase *scheduler_case(void)
{
    TCase *tcase = tcase_create("scheduler");
    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_loop_test(tcase, timers_ring_in_order_however_the_run_is_sliced, 0, 3);
    tcase_add_test(tcase, a_timer_can_be_moved_cancelled_and_freed);
    tcase_add_test(tcase, a_cycle_that_has_passed_rings_soon_and_time_goes_on);
    tcase_add_loop_test(tcase, a_bus_callback_sees_what_rang_in_its_own_cycle, 0, 2);
    tcase_add_test(tcase, a_part_is_at_the_cycle_of_each_timer);
    return tcase;
}
