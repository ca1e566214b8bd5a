/* Limits that a real run takes seconds or years to reach. These tests look inside the translator,
 * to move its counters close to them. */
#include "cases.h"
#include "counter.h"
#include "cpu/translate/translator.h"

#include <string.h>

enum {
    BOTH = M6X09_READ | M6X09_WRITE,
    START = 0x1000,
    LOOPS = 1000
};

static m6x09_cpu *cpu;
static translator *inside;
static uint8_t memory[0x10000];

static void make_cpu(void)
{
    cpu = m6x09_cpu_new(M6X09_MC6809);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, BOTH);
    m6x09_cpu_reset(cpu);
    ck_assert_int_eq(m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, 1), M6X09_OK);
    cpu->translation.eager = true;
    inside = cpu->translation.translator;
}

static void free_cpu(void)
{
    m6x09_cpu_free(cpu);
}

/* A block that was checked in the last epoch must be checked again in the first. */
START_TEST(changed_code_is_noticed_as_the_epochs_run_out)
{
    start_counting(cpu, START, 1);
    ck_assert(counts_rightly(cpu, 1, LOOPS));
    inside->epoch = (1 + _i) * ONE_EPOCH;
    for (uint8_t step = 1; step < 5; step++) {
        memory[START + 2] = step;
        ck_assert(counts_rightly(cpu, step, LOOPS));
    }
    ck_assert_int_gt(inside->epoch, FIRST_EPOCH / 2);
    ck_assert_uint_eq(translated_cycles(cpu), (uint64_t)5 * LOOPS * COUNTER_LOOP_CYCLES);
}

/* The last is the latest that a snapshot can give. */
static const uint64_t late_cycles[] = {INT32_MAX, UINT32_MAX, X09_MAX_BUDGET, INT64_MAX};

START_TEST(clock_passes_each_power_of_two)
{
    cpu->core.cycles = late_cycles[_i] - LOOPS;
    start_counting(cpu, START, 3);
    ck_assert(counts_rightly(cpu, 3, LOOPS));
    ck_assert(counts_rightly(cpu, 3, LOOPS));
    ck_assert_uint_eq(translated_cycles(cpu), (uint64_t)2 * LOOPS * COUNTER_LOOP_CYCLES);
}

static void stop(void *user)
{
    m6x09_cpu_stop(user);
}

START_TEST(run_without_a_limit_ends_at_its_alarm)
{
    const uint32_t loops = 500000; /* which takes several of the longest stays in translated code */
    uint64_t end = m6x09_cpu_cycles(cpu) + (uint64_t)loops * COUNTER_LOOP_CYCLES;
    start_counting(cpu, START, 1);
    m6x09_cpu_set_alarm(cpu, end, stop, cpu);
    ck_assert_int_eq(m6x09_cpu_run(cpu, UINT64_MAX), M6X09_STOP_REQUESTED);
    ck_assert_uint_eq(m6x09_cpu_cycles(cpu), end);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_D), loops % 0x10000);
}

/* test-cache.c fills it with blocks and with pages. This fills it with code, and then with links.
 */
START_TEST(nearly_full_cache_is_emptied_in_time)
{
    enum {
        REPEATS = 500,
        CYCLES = 17 + 2 + 3
    };
    static const uint8_t code[] = {0x34, 0xFF, 0x5C, 0x25, 0x7F}; /* PSHS all, INCB, BCS */
    for (size_t i = 0; i < REPEATS; i++)
        memcpy(memory + START + i * sizeof code, code, sizeof code);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, START);
    m6x09_cpu_set_reg(cpu, M6X09_REG_S, 0x8000);
    if (_i == 0)
        inside->out.at = CODE_SIZE - MAX_BLOCK_CODE;
    else
        inside->link_count = MAX_LINKS - 100;

    m6x09_cpu_run(cpu, (uint64_t)REPEATS * CYCLES);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_B), REPEATS % 0x100);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_S), 0x8000 - 12 * REPEATS);
    ck_assert_uint_gt(translated_cycles(cpu), REPEATS * CYCLES * 9 / 10);
    ck_assert(inside->out.at < CODE_SIZE / 2 && inside->link_count < MAX_LINKS / 2);
}

TCase *limits_case(void)
{
    TCase *tests = tcase_create("limits");
    tcase_add_checked_fixture(tests, make_cpu, free_cpu);
    tcase_add_loop_test(tests, changed_code_is_noticed_as_the_epochs_run_out, 0, 3);
    tcase_add_loop_test(tests, clock_passes_each_power_of_two, 0, COUNT_OF(late_cycles));
    tcase_add_test(tests, run_without_a_limit_ends_at_its_alarm);
    tcase_add_loop_test(tests, nearly_full_cache_is_emptied_in_time, 0, 2);
    return tests;
}
