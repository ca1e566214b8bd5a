/* Machines and boards switch the translator on by themselves. The loop index picks the machine. */
#include "cases.h"
#include "counter.h"

#include <6x09/machine.h>
#include <stdlib.h>

enum {
    START = 0x1000,
    MARGIN = 20000 /* loops */
};

static const char *const names[] = {"mc6809", "hd6309", "picothing"};

static m6x09_machine *machine;
static m6x09_cpu *cpu;

static void make(int index)
{
    machine = m6x09_machine_new(M6X09_MACHINE_ANY, names[index], NULL, NULL);
    ck_assert_int_eq(m6x09_machine_reset(machine, NULL), M6X09_OK);
    cpu = m6x09_machine_cpu(machine);
    start_counting(cpu, START, 3);
}

static void free_machine(void)
{
    m6x09_machine_free(machine);
}

static bool is_translating(void)
{
    return m6x09_cpu_get_option(cpu, M6X09_OPTION_TRANSLATE);
}

START_TEST(it_starts_in_the_middle_of_a_long_run)
{
    make(_i);
    ck_assert(counts_rightly(cpu, 3, LOOPS_TO_GAIN - MARGIN));
    ck_assert(!is_translating());
    ck_assert(counts_rightly(cpu, 3, 2 * MARGIN));
    ck_assert_uint_gt(translated_cycles(cpu), 0);
    ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_AUTO_TRANSLATE), 0);
}

START_TEST(short_runs_add_up)
{
    make(_i);
    bool right = true;
    for (int loops = 0; loops < LOOPS_TO_GAIN + MARGIN; loops += 100)
        right &= counts_rightly(cpu, 3, 100);
    ck_assert(right);
    ck_assert_uint_gt(translated_cycles(cpu), 0);
}

START_TEST(runs_from_one_snapshot_add_up)
{
    make(_i);
    size_t size = m6x09_machine_save(machine, NULL, 0);
    void *snapshot = malloc(size);
    m6x09_machine_save(machine, snapshot, size);
    for (int run = 0; run < 4; run++) {
        ck_assert(!is_translating());
        ck_assert_int_eq(m6x09_machine_restore(machine, snapshot, size, NULL), M6X09_OK);
        ck_assert(counts_rightly(cpu, 3, LOOPS_TO_GAIN / 4 + MARGIN));
    }
    ck_assert_uint_gt(translated_cycles(cpu), 0);
    free(snapshot);
}

START_TEST(host_may_say_no)
{
    make(_i);
    ck_assert_int_eq(m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, 0), M6X09_OK);
    ck_assert(counts_rightly(cpu, 3, 2 * LOOPS_TO_GAIN));
    ck_assert(!is_translating());
}

START_TEST(cycles_that_it_could_not_take_do_not_count)
{
    make(_i);
    m6x09_cpu_set_option(cpu, M6X09_OPTION_MAPPED_ENGINE, 0);
    ck_assert(counts_rightly(cpu, 3, LOOPS_TO_GAIN + MARGIN));
    ck_assert(!is_translating());
}

TCase *automatic_case(void)
{
    TCase *tests = tcase_create("automatic");
    tcase_add_checked_fixture(tests, NULL, free_machine);
    tcase_add_loop_test(tests, it_starts_in_the_middle_of_a_long_run, 0, COUNT_OF(names));
    tcase_add_loop_test(tests, short_runs_add_up, 0, COUNT_OF(names));
    tcase_add_loop_test(tests, runs_from_one_snapshot_add_up, 0, COUNT_OF(names));
    tcase_add_loop_test(tests, host_may_say_no, 0, COUNT_OF(names));
    tcase_add_test(tests, cycles_that_it_could_not_take_do_not_count);
    return tests;
}
