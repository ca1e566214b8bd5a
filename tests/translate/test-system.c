/* What the translator asks of the operating system: its memory, and forks and threads. */
#include "cases.h"
#include "counter.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum {
    LOOPS = 20001,
    FIRST = 0x1000,
    SECOND = 0x2000
};

static m6x09_cpu *cpu;

static void make_cpu(void)
{
    static uint8_t memory[0x10000];
    cpu = m6x09_cpu_new(M6X09_MC6809);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_reset(cpu);
}

static void free_cpu(void)
{
    m6x09_cpu_free(cpu);
}

static void switch_translator(bool on)
{
    ck_assert_int_eq(m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, on), M6X09_OK);
}

static bool counts_translated(uint16_t address, uint8_t step)
{
    uint64_t before = translated_cycles(cpu);
    start_counting(cpu, address, step);
    return counts_rightly(cpu, step, LOOPS) && translated_cycles(cpu) > before;
}

static bool succeeds(pid_t child)
{
    int status;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) && !WEXITSTATUS(status);
}

/* Each side translates other code after the fork, which would overwrite the other's if they shared
 * the cache. The loop index tells whether the child goes first. */
START_TEST(parent_and_child_keep_their_own_code)
{
    switch_translator(true);
    ck_assert(counts_translated(FIRST, 1));
    int to_child[2];
    int to_parent[2];
    ck_assert(pipe(to_child) == 0 && pipe(to_parent) == 0);
    pid_t child = fork();
    ck_assert_int_ge(child, 0);
    int in = child ? to_parent[0] : to_child[0];
    int out = child ? to_child[1] : to_parent[1];
    close(child ? to_parent[1] : to_child[1]);

    char turn = 0;
    bool right = (child == 0) == _i || write(out, &turn, 1) == 1;
    for (int round = 0; round < 3; round++) {
        right &= read(in, &turn, 1) == 1;
        right &= counts_translated(FIRST, 1);
        right &= counts_translated(SECOND, child ? 3 : 5);
        right &= write(out, &turn, 1) == 1;
    }
    if (!child)
        _exit(!right);
    ck_assert(right);
    ck_assert(succeeds(child));
    ck_assert(counts_translated(SECOND, 3));
}

START_TEST(child_may_free_the_cpu)
{
    switch_translator(true);
    ck_assert(counts_translated(FIRST, 1));
    pid_t child = fork();
    if (!child) {
        free_cpu();
        _exit(0);
    }
    ck_assert(succeeds(child));
    ck_assert(counts_translated(FIRST, 1));
}

static void *count_on_a_thread(void *step)
{
    uint8_t by = *(uint8_t *)step;
    return counts_translated(FIRST, 1) && counts_translated((uint16_t)(SECOND + 16 * by), by)
               ? step
               : NULL;
}

START_TEST(cpu_moves_between_threads)
{
    switch_translator(true);
    for (uint8_t step = 1; step < 8; step++) {
        pthread_t thread;
        void *result;
        ck_assert_int_eq(pthread_create(&thread, NULL, count_on_a_thread, &step), 0);
        ck_assert_int_eq(pthread_join(thread, &result), 0);
        ck_assert_ptr_nonnull(result);
    }
}

#ifdef __linux__

typedef struct mapped_bytes {
    size_t executable;
    size_t writable_too;
} mapped_bytes;

static mapped_bytes read_mappings(void)
{
    mapped_bytes total = {0, 0};
    FILE *maps = fopen("/proc/self/maps", "r");
    ck_assert_ptr_nonnull(maps);
    for (char line[4400], *rest; fgets(line, sizeof line, maps);) {
        size_t first = strtoull(line, &rest, 16);
        size_t size = strtoull(rest + 1, &rest, 16) - first;
        total.executable += rest[3] == 'x' ? size : 0;
        total.writable_too += rest[3] == 'x' && rest[2] == 'w' ? size : 0;
    }
    fclose(maps);
    return total;
}

static void assert_none_writable(void *before)
{
    ck_assert_uint_eq(read_mappings().writable_too, ((mapped_bytes *)before)->writable_too);
    m6x09_cpu_set_alarm(cpu, m6x09_cpu_cycles(cpu) + 2000, assert_none_writable, before);
}

START_TEST(no_memory_is_writable_and_executable)
{
    mapped_bytes before = read_mappings();
    switch_translator(true);
    assert_none_writable(&before);
    ck_assert(counts_translated(FIRST, 1));
    ck_assert(counts_translated(SECOND, 3));
    ck_assert_uint_gt(read_mappings().executable, before.executable);
}

START_TEST(executable_memory_is_given_back)
{
    size_t before = read_mappings().executable;
    switch_translator(true);
    ck_assert(counts_translated(FIRST, 1));
    switch_translator(false);
    ck_assert_uint_eq(read_mappings().executable, before);

    switch_translator(true);
    ck_assert(counts_translated(FIRST, 1));
    free_cpu();
    cpu = NULL;
    ck_assert_uint_eq(read_mappings().executable, before);
}

/* As a service does that locks itself down once it has started. It cannot be undone, so a child
 * does it. */
START_TEST(interpreter_goes_on_if_the_system_refuses_later)
{
    enum {
        SET_MDWE = 65, /* PR_SET_MDWE and its flag, which older headers lack */
        REFUSE_EXEC_GAIN = 1
    };
    switch_translator(true);
    ck_assert(counts_translated(FIRST, 1));
    pid_t child = fork();
    if (!child) {
        if (prctl(SET_MDWE, (long)REFUSE_EXEC_GAIN, 0L, 0L, 0L) != 0) {
            fputs("skipped: this system cannot be told to refuse executable memory\n", stderr);
            _exit(0);
        }
        uint64_t before = translated_cycles(cpu);
        start_counting(cpu, SECOND, 3);
        bool right = counts_rightly(cpu, 3, LOOPS);
        start_counting(cpu, FIRST, 1);
        _exit(!(right && counts_rightly(cpu, 1, LOOPS) && translated_cycles(cpu) == before));
    }
    ck_assert(succeeds(child));
}

/* A sanitizer cannot live within such a limit. */
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
static m6x09_status run_without_memory(m6x09_option option)
{
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &(struct rlimit){0, limit.rlim_max}), 0);
    m6x09_status status = m6x09_cpu_set_option(cpu, option, 1);
    start_counting(cpu, FIRST, 1);
    bool right = counts_rightly(cpu, 1, LOOPS_TO_GAIN + LOOPS);
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    ck_assert(right);
    return status;
}

START_TEST(interpreter_runs_if_the_system_refuses_memory)
{
    ck_assert_int_ne(run_without_memory(M6X09_OPTION_TRANSLATE), M6X09_OK);
    ck_assert_int_eq(run_without_memory(M6X09_OPTION_AUTO_TRANSLATE), M6X09_OK);
    ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_AUTO_TRANSLATE), 0);
    ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_TRANSLATE), 0);
    ck_assert_uint_eq(translated_cycles(cpu), 0);
    switch_translator(true);
    ck_assert(counts_translated(FIRST, 1));
}
#define CAN_LIMIT_MEMORY
#endif

#endif

TCase *system_case(void)
{
    TCase *tests = tcase_create("system");
    tcase_add_checked_fixture(tests, make_cpu, free_cpu);
    tcase_add_loop_test(tests, parent_and_child_keep_their_own_code, 0, 2);
    tcase_add_test(tests, child_may_free_the_cpu);
    tcase_add_test(tests, cpu_moves_between_threads);
#ifdef __linux__
    tcase_add_test(tests, no_memory_is_writable_and_executable);
    tcase_add_test(tests, executable_memory_is_given_back);
    tcase_add_test(tests, interpreter_goes_on_if_the_system_refuses_later);
#endif
#ifdef CAN_LIMIT_MEMORY
    tcase_add_test(tests, interpreter_runs_if_the_system_refuses_memory);
#endif
    return tests;
}
