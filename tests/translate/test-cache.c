/* What random programs seldom reach: the limits of the cache, and what stays translated. */
#include "cases.h"
#include "counter.h"
#include "cpu/translate/eager.h"

#include <stdlib.h>
#include <string.h>

enum {
    BOTH = M6X09_READ | M6X09_WRITE,
    PAGE = 0x100,
    START = 0x1000,
    LOOPS = 100
};

static m6x09_cpu *cpu;
static uint8_t memory[0x10000];

static void make_cpu(void)
{
    memset(memory, 0, sizeof memory);
    cpu = m6x09_cpu_new(M6X09_HD6309);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, BOTH);
    m6x09_cpu_reset(cpu);
    ck_assert_int_eq(m6x09_cpu_set_option(cpu, X09_OPTION_TRANSLATE_EAGERLY, 1), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, 1), M6X09_OK);
}

static void free_cpu(void)
{
    m6x09_cpu_free(cpu);
}

static void start_program(uint16_t address, const uint8_t *code, size_t size)
{
    memcpy(memory + address, code, size);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, address);
}

/* Returns how many of the cycles ran translated. */
static uint64_t run_for(uint64_t cycles)
{
    uint64_t before = translated_cycles(cpu);
    m6x09_cpu_run(cpu, cycles);
    return translated_cycles(cpu) - before;
}

static void assert_counts_translated(uint8_t step)
{
    uint64_t before = translated_cycles(cpu);
    ck_assert(counts_rightly(cpu, step, LOOPS));
    ck_assert_uint_eq(translated_cycles(cpu) - before, (uint64_t)LOOPS * COUNTER_LOOP_CYCLES);
}

START_TEST(more_banks_than_the_cache_holds_each_run_their_own_code)
{
    const size_t bank_count = 1500;
    uint8_t *banks = calloc(bank_count, PAGE);
    for (size_t turn = 0; turn < 2 * bank_count; turn++) {
        size_t bank = turn % bank_count;
        m6x09_cpu_map(cpu, START, PAGE, banks + bank * PAGE, BOTH);
        start_counting(cpu, START, (uint8_t)bank);
        assert_counts_translated((uint8_t)bank);
    }
    free(banks);
}

/* Each INCA and BNE is the start of a block, and there are more of them than the cache holds. */
START_TEST(program_larger_than_the_cache_runs_translated)
{
    enum {
        PAIRS = 20000,
        PAIR_CYCLES = 2 + 3
    };
    for (size_t i = 0; i < PAIRS; i++)
        memcpy(memory + START + 3 * i, (const uint8_t[]){0x4C, 0x26, 0x00}, 3);
    m6x09_cpu_set_reg(cpu, M6X09_REG_A, 0);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, START);
    ck_assert_uint_gt(run_for((uint64_t)PAIRS * PAIR_CYCLES), PAIRS * PAIR_CYCLES - 100);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_A), PAIRS % 0x100);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), START + 3 * PAIRS);
}

START_TEST(one_routine_serves_every_direct_page)
{
    static const uint8_t code[] = {0x0C, 0x10, 0x20, 0xFC}; /* INC <$10, BRA */
    const uint64_t cycles = (uint64_t)LOOPS * (6 + 3);
    start_program(START, code, sizeof code);
    for (unsigned dp = 0x20; dp < 0x40; dp++) {
        m6x09_cpu_set_reg(cpu, M6X09_REG_DP, dp);
        ck_assert_uint_eq(run_for(cycles), cycles);
        ck_assert_uint_eq(memory[dp << 8 | 0x10], LOOPS);
    }
}

static void count_call(void *user, const m6x09_event *event)
{
    (void)event;
    ++*(unsigned *)user;
}

START_TEST(execute_hook_costs_only_its_own_instruction)
{
    unsigned calls = 0;
    m6x09_hook *hook;
    start_counting(cpu, START, 3);
    assert_counts_translated(3);

    m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE, START + 3, START + 3, count_call, &calls, &hook);
    ck_assert_uint_eq(run_for((uint64_t)LOOPS * COUNTER_LOOP_CYCLES), (uint64_t)LOOPS * 4);
    ck_assert_uint_eq(calls, LOOPS);

    m6x09_cpu_remove_hook(cpu, hook);
    assert_counts_translated(3);
}

/* The store is translated while its target is plain memory, far from any code. */
START_TEST(store_sees_code_that_appears_later)
{
    /* STA ,X and JMP ,Y */
    static const uint8_t patcher[] = {0xA7, 0x84, 0x6E, 0xA4};
    /* LDB #0 and STB ,U+ and INCA and JMP START */
    static const uint8_t patched[] = {0xC6, 0x00, 0xE7, 0xC0, 0x4C, 0x7E, START >> 8, 0x00};
    const uint16_t far = 0x8000, results = 0x9000;
    memcpy(memory + far, patched, sizeof patched);
    start_program(START, patcher, sizeof patcher);
    m6x09_cpu_set_reg(cpu, M6X09_REG_A, 0);
    m6x09_cpu_set_reg(cpu, M6X09_REG_X, far + 1);
    m6x09_cpu_set_reg(cpu, M6X09_REG_Y, far);
    m6x09_cpu_set_reg(cpu, M6X09_REG_U, results);
    const uint64_t cycles = (uint64_t)LOOPS * (4 + 3 + 2 + 6 + 2 + 4);
    ck_assert_uint_gt(run_for(cycles), cycles * 9 / 10);
    for (unsigned i = 0; i < LOOPS; i++)
        ck_assert_uint_eq(memory[results + i], i);
}

START_TEST(divq_divides_the_stepped_w)
{
    static const uint8_t code[] = {0x11, 0xAE, 0xCF}; /* DIVQ ,W++ */
    start_program(START, code, sizeof code);
    m6x09_cpu_set_reg(cpu, M6X09_REG_Q, 0x2000);
    memory[0x2001] = 10;
    run_for(1);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_W), 0x2002 / 10);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_D), 0x2002 % 10);
}

TCase *cache_case(void)
{
    TCase *tests = tcase_create("cache");
    tcase_add_checked_fixture(tests, make_cpu, free_cpu);
    tcase_add_test(tests, more_banks_than_the_cache_holds_each_run_their_own_code);
    tcase_add_test(tests, program_larger_than_the_cache_runs_translated);
    tcase_add_test(tests, one_routine_serves_every_direct_page);
    tcase_add_test(tests, execute_hook_costs_only_its_own_instruction);
    tcase_add_test(tests, store_sees_code_that_appears_later);
    tcase_add_test(tests, divq_divides_the_stepped_w);
    return tests;
}
