/* The count of each engine's cycles, and the reasons why the mapped one did not run. */
#include "cases.h"
#include "rig.h"

enum {
    RESET_CYCLES = 6,
    LOOP_CYCLES = 2 + 2 + 3, /* NOP, NOP, BRA */
    LOOPS = 1000,
    ALL = LOOPS * LOOP_CYCLES
};

static void ignore(void *user, const m6x09_event *event)
{
    (void)user, (void)event;
}

static void leave_alone(test_rig *rig)
{
    (void)rig;
}

static void disable(test_rig *rig)
{
    rig_set_option(rig, M6X09_OPTION_MAPPED_ENGINE, 0);
}

static void put_io_at_ff00(test_rig *rig)
{
    m6x09_cpu_map(rig->cpu, 0xFF00, 0x100, NULL, 0);
}

static void put_io_at_ff00_and_hide_dead_cycles(test_rig *rig)
{
    put_io_at_ff00(rig);
    rig_set_option(rig, M6X09_OPTION_DEAD_CYCLES, 0);
}

static void slow_down_other_memory(test_rig *rig)
{
    m6x09_cpu_set_wait_states(rig->cpu, 0x2000, 0x100, M6X09_READ, 1);
}

static void unmap_the_code(test_rig *rig)
{
    m6x09_cpu_map(rig->cpu, 0x1000, 0x100, NULL, 0);
}

static void hook_cycles(test_rig *rig)
{
    m6x09_cpu_add_hook(rig->cpu, M6X09_EVENT_CYCLE, 0x4000, 0x4000, ignore, NULL, NULL);
}

static void hook_one_nop(test_rig *rig)
{
    m6x09_cpu_add_hook(rig->cpu, M6X09_EVENT_EXECUTE, 0x1001, 0x1001, ignore, NULL, NULL);
}

static void use_an_undocumented_nop(test_rig *rig)
{
    rig->memory[0x1001] = 0x1B;
}

static void tick(test_rig *rig)
{
    rig->ticking = true;
}

static const struct {
    void (*prepare)(test_rig *rig);
    m6x09_fallback reason;
    unsigned cycles;
} cases[] = {
    {leave_alone, M6X09_FALLBACK_DISABLED, 0},
    {disable, M6X09_FALLBACK_DISABLED, ALL},
    {put_io_at_ff00, M6X09_FALLBACK_DEAD_CYCLES, ALL},
    {put_io_at_ff00_and_hide_dead_cycles, M6X09_FALLBACK_DEAD_CYCLES, 0},
    {slow_down_other_memory, M6X09_FALLBACK_DISABLED, 0},
    {unmap_the_code, M6X09_FALLBACK_UNMAPPED_CODE, ALL},
    {hook_cycles, M6X09_FALLBACK_CYCLE_HOOK, ALL},
    {hook_one_nop, M6X09_FALLBACK_EXECUTE_HOOK, LOOPS * 2},
    {use_an_undocumented_nop, M6X09_FALLBACK_UNDEFINED_OPCODE, LOOPS * 2},
    {tick, M6X09_FALLBACK_TICK, ALL},
};

START_TEST(each_reason_is_counted)
{
    for (int stepping = 0; stepping < 2; stepping++) {
        test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "12 12 20 FC");
        cases[_i].prepare(rig);
        while (stepping && !rig->ticking && rig_cycles(rig) < RESET_CYCLES + ALL)
            rig_step(rig);
        rig_run(rig, RESET_CYCLES + ALL - rig_cycles(rig));

        const m6x09_cpu *cpu = rig->cpu;
        unsigned slow = cases[_i].cycles;
        ck_assert_uint_eq(m6x09_cpu_fallback_cycles(cpu, cases[_i].reason), slow);
        ck_assert_uint_eq(m6x09_cpu_fallback_cycles(cpu, M6X09_FALLBACK_NO_INSTRUCTION),
                          RESET_CYCLES);
        ck_assert_uint_eq(m6x09_cpu_engine_cycles(cpu, M6X09_ENGINE_CALLBACK), RESET_CYCLES + slow);
        ck_assert_uint_eq(m6x09_cpu_engine_cycles(cpu, M6X09_ENGINE_MAPPED), ALL - slow);
        rig_free(rig);
    }
}

START_TEST(moving_the_clock_is_not_running)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "12 12 20 FC");
    uint8_t snapshot[1024];
    size_t size = m6x09_cpu_save(rig->cpu, snapshot, sizeof snapshot);
    rig_run(rig, ALL);
    m6x09_cpu_steal(rig->cpu, 500);
    m6x09_cpu_restore(rig->cpu, snapshot, size, NULL);
    rig_run(rig, ALL);
    ck_assert_uint_eq(m6x09_cpu_engine_cycles(rig->cpu, M6X09_ENGINE_MAPPED), 2 * (uint64_t)ALL);
    rig_free(rig);
}

START_TEST(every_reason_has_a_message)
{
    for (m6x09_fallback reason = 0; reason <= M6X09_FALLBACK_TICK; reason++)
        ck_assert_ptr_nonnull(m6x09_fallback_message(reason));
    ck_assert_ptr_null(m6x09_fallback_message(M6X09_FALLBACK_TICK + 1));
}

TCase *engine_case(void)
{
    TCase *tests = tcase_create("engines");
    tcase_add_loop_test(tests, each_reason_is_counted, 0, COUNT_OF(cases));
    tcase_add_test(tests, moving_the_clock_is_not_running);
    tcase_add_test(tests, every_reason_has_a_message);
    return tests;
}
