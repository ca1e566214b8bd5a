/* Random machines run alike with the translator and without it, on one thread or on two. */
#include "cases.h"
#include "difference.h"

#include <inttypes.h>
#include <pthread.h>

enum {
    SEEDS = 1000,
    SEEDS_PER_THREAD = 30
};

typedef struct batch {
    uint64_t seed;
    unsigned count;
    comparison result;
} batch;

static void *run_batch(void *user)
{
    batch *work = user;
    for (; work->count && translator_agrees(work->seed, NULL, 0, &work->result); work->count--)
        work->seed++;
    return NULL;
}

static void assert_agreement(const batch *work)
{
    ck_assert_msg(!work->count, "M6X09_SEED=%" PRIu64 ": %s", work->seed, work->result.difference);
    ck_assert_uint_gt(work->result.translated_cycles, 0);
}

START_TEST(translator_changes_nothing_that_a_host_sees)
{
    batch work = {.seed = first_seed(), .count = SEEDS};
    run_batch(&work);
    assert_agreement(&work);
    ck_assert_uint_gt(work.result.translated_cycles, work.result.cycles / 5);
}

START_TEST(translators_on_two_threads_share_nothing)
{
    batch work[2];
    pthread_t threads[2];
    for (size_t i = 0; i < 2; i++) {
        work[i] = (batch){.seed = first_seed() + i * SEEDS_PER_THREAD, .count = SEEDS_PER_THREAD};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, run_batch, &work[i]), 0);
    }
    for (size_t i = 0; i < 2; i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
        assert_agreement(&work[i]);
    }
}

TCase *difference_case(void)
{
    TCase *tests = tcase_create("difference");
    tcase_add_test(tests, translator_changes_nothing_that_a_host_sees);
    return tests;
}

TCase *thread_case(void)
{
    TCase *tests = tcase_create("threads");
    tcase_add_test(tests, translators_on_two_threads_share_nothing);
    return tests;
}
