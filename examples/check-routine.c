/* A Check test of a 6809 routine, on every input that it can have.
 *
 *     cc check-routine.c $(pkg-config --cflags --libs lib6x09 check)
 */
#include <6x09/harness.h>
#include <check.h>

enum {
    COUNT_BITS = 0x1000,
    STACK = 0x8000,
    LIMIT = 2 + 8 * 9 + 5 /* cycles */
};

/* clang-format off */
/* The routine gives in A the number of bits that are set in B. */
static uint8_t memory[0x10000] = {
    [COUNT_BITS] = 0x4F,       /*       CLRA */
                   0x54,       /* next  LSRB */
                   0x89, 0x00, /*       ADCA #0 */
                   0x5D,       /*       TSTB */
                   0x26, 0xFA, /*       BNE  next */
                   0x39,       /*       RTS */
};
/* clang-format on */

START_TEST(counts_the_bits_in_time)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    ck_assert_ptr_nonnull(cpu);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    m6x09_harness *harness = m6x09_harness_new(cpu, STACK, &error);
    ck_assert_msg(harness, "%s", error.message);
    m6x09_sweep *sweep = m6x09_sweep_new(harness);
    ck_assert_ptr_nonnull(sweep);

    uint8_t counts[256] = {0};
    m6x09_sweep_add_range(sweep, M6X09_REG_B, 0, 1, 256, &error);
    m6x09_sweep_add_output(sweep, M6X09_REG_A, counts, sizeof *counts, &error);
    m6x09_harness_prepare(harness, &error);
    m6x09_sweep_start(sweep, COUNT_BITS, LIMIT, 0, 256, &error);
    m6x09_sweep_run(sweep, UINT64_MAX, &error);
    ck_assert_msg(error.status == M6X09_OK, "%s", error.message);

    for (unsigned input = 0; input < 256; input++) {
        unsigned bits = 0;
        for (unsigned rest = input; rest; rest /= 2)
            bits += rest % 2;
        ck_assert_uint_eq(counts[input], bits);
    }
    m6x09_sweep_free(sweep);
    m6x09_harness_free(harness);
    m6x09_cpu_free(cpu);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("count");
    tcase_add_test(tests, counts_the_bits_in_time);
    Suite *suite = suite_create("routine");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
