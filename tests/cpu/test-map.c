/* ROM, wait states, seams between pages, and skipping. The loop index is the engine. */
#include "cases.h"
#include "rig.h"

START_TEST(ram_becomes_rom_in_one_call)
{
    static const uint8_t rom[0x100] = {0x77};
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "B6 20 00 7C 20 00");
    ck_assert_int_eq(m6x09_cpu_map_rom(rig->cpu, 0x2000, 0x80, rom), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_map_rom(rig->cpu, 0x2000, sizeof rom, rom), M6X09_OK);
    rig_run(rig, 5 + 7);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x77);
    ck_assert_uint_eq(rig->logged, 1);
    ck_assert_int_eq(rig->log[0].kind, M6X09_CYCLE_WRITE);
    ck_assert_uint_eq(rig->log[0].value, 0x78);
    ck_assert_int_eq(m6x09_cpu_poke(rig->cpu, 0x2000, 0), M6X09_ERROR_RANGE);
    rig_free(rig);
}

/* INC $2000 is three fetches, an idle cycle at FFFF, a read, another idle cycle and a write. */
START_TEST(wait_states_stretch_each_cycle_of_their_kind)
{
    static const struct {
        uint32_t address;
        unsigned access, dead_cycles, stretched;
    } cases[] = {
        {0x1000, M6X09_READ, 1, 3},  {0x1000, M6X09_WRITE, 1, 0},
        {0x2000, M6X09_READ, 1, 1},  {0x2000, M6X09_READ | M6X09_WRITE, 1, 2},
        {0x2000, M6X09_WRITE, 0, 1}, {0xFF00, M6X09_READ, 1, 2},
        {0xFF00, M6X09_READ, 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "7C 20 00 7C 20 00 7C 20 00");
        m6x09_cpu_set_wait_states(rig->cpu, cases[i].address, 0x100, cases[i].access, 5);
        rig_set_option(rig, M6X09_OPTION_DEAD_CYCLES, cases[i].dead_cycles);
        ck_assert_uint_eq(rig_timed_step(rig), 7 + 5 * cases[i].stretched);
        ck_assert_uint_eq(rig_timed_step(rig), 7 + 5 * cases[i].stretched);
        m6x09_cpu_set_wait_states(rig->cpu, 0, 0x10000, M6X09_READ | M6X09_WRITE, 0);
        ck_assert_uint_eq(rig_timed_step(rig), 7);
        rig_free(rig);
    }
}

/* TFM is three fetches and three idle cycles; then a read, an idle cycle and a write a byte. */
START_TEST(a_tfm_waits_for_each_byte)
{
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "11 38 12");
    m6x09_cpu_set_wait_states(rig->cpu, 0x2000, 0x100, M6X09_READ, 1);
    m6x09_cpu_set_wait_states(rig->cpu, 0x3000, 0x100, M6X09_WRITE, 2);
    m6x09_cpu_set_wait_states(rig->cpu, 0xFF00, 0x100, M6X09_READ, 4);
    rig->memory[0x20FF] = 0x55;
    rig_set(rig, M6X09_REG_X, 0x20C0);
    rig_set(rig, M6X09_REG_Y, 0x3000);
    rig_set(rig, M6X09_REG_W, 0x60);
    uint64_t start = rig_cycles(rig);
    uint64_t cycles = 6 + 3 * 4 + 0x60 * (3 + 2 + 4) + 0x40;
    rig_run(rig, cycles);
    ck_assert_uint_eq(rig_cycles(rig) - start, cycles);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1003);
    ck_assert_uint_eq(rig->memory[0x303F], 0x55);
    rig_free(rig);
}

START_TEST(bad_wait_states_are_refused)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0, "12");
    m6x09_cpu *cpu = rig->cpu;
    ck_assert_int_eq(m6x09_cpu_set_wait_states(cpu, 0, 0x80, M6X09_READ, 1), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_set_wait_states(cpu, 0, 0x100, M6X09_READ, 256), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_set_wait_states(cpu, 0, 0x100, 0, 1), M6X09_ERROR_ARGUMENT);
    ck_assert_uint_eq(rig_timed_step(rig), 2);
    rig_free(rig);
}

START_TEST(a_sleeping_cpu_still_skips_beside_slow_memory)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "3C FF");
    m6x09_cpu_set_wait_states(rig->cpu, 0x2000, 0x100, M6X09_READ, 1);
    ck_assert_int_eq(m6x09_cpu_run(rig->cpu, UINT64_MAX), M6X09_STOP_BUDGET);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_CWAI);
    rig_free(rig);
}

START_TEST(an_instruction_spans_pages_that_lie_apart)
{
    for (unsigned before_seam = 1; before_seam < 4; before_seam++) {
        static const uint8_t ldy[] = {0x10, 0x8E, 0x12, 0x34};
        test_rig *rig =
            rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x10FC - before_seam, "12 12 12 12");
        memcpy(rig->memory + 0x1100 - before_seam, ldy, before_seam);
        memcpy(rig->memory + 0x5000, ldy + before_seam, sizeof ldy - before_seam);
        m6x09_cpu_map_rom(rig->cpu, 0x1100, 0x100, rig->memory + 0x5000);
        rig_run(rig, 4 * 2 + 4);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_Y), 0x1234);
        rig_free(rig);
    }
}

static void count_event(void *user, const m6x09_event *event)
{
    (void)event;
    ++*(unsigned *)user;
}

/* Four pages of INCA were mapped as one and have run. Then a page among them is remapped
 * and hooked, in the order that the loop index gives. */
START_TEST(code_that_runs_on_notices_a_later_page)
{
    uint8_t other[0x100];
    memset(other, 0x5C, sizeof other); /* INCB */
    for (uint16_t page = 0x1100; page < 0x1400; page += 0x100) {
        test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "");
        memset(rig->memory + 0x1000, 0x4C, 0x400);
        other[0] = 0x12; /* NOP */
        unsigned hits = 0;
        for (unsigned pass = 0; pass < 3; pass++) {
            if (pass == 1 + (unsigned)_i)
                m6x09_cpu_map_rom(rig->cpu, page, sizeof other, other);
            if (pass == 2 - (unsigned)_i)
                m6x09_cpu_add_hook(rig->cpu, M6X09_EVENT_EXECUTE, page, page, count_event, &hits,
                                   NULL);
            rig_set(rig, M6X09_REG_PC, 0x1000);
            rig_set(rig, M6X09_REG_B, 0);
            rig_run(rig, 2 * 0x400);
            ck_assert_uint_eq(rig_get(rig, M6X09_REG_B), pass > (unsigned)_i ? 0xFF : 0);
        }
        ck_assert_uint_eq(hits, 1 + _i);
        rig_free(rig);
    }
}

static void move_the_branch(test_rig *rig, const bus_access *access)
{
    if (access->kind == M6X09_CYCLE_READ)
        rig->memory[0x500] = 0x20;
}

/* BRCLR reads its port before it fetches its offset, which lies across a seam. */
START_TEST(a_callback_may_change_the_rest_of_its_instruction)
{
    test_rig *rig = rig_with_program(M6X09_M146805, ENGINE_MAPPED, 0x10E, "01 00");
    m6x09_cpu_map(rig->cpu, 0, 0x10, NULL, 0);
    m6x09_cpu_map_rom(rig->cpu, 0x110, 0x10, rig->memory + 0x500);
    rig->on_access = move_the_branch;
    rig_step(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x111 + 0x20);
    rig_free(rig);
}

enum {
    POLL_CYCLES = 5 + 3
};

static void skip_polls(test_rig *rig, const bus_access *access)
{
    (void)access;
    *(uint64_t *)rig->user += m6x09_cpu_skip(rig->cpu, POLL_CYCLES);
}

START_TEST(a_polling_loop_skips_whole_periods)
{
    uint64_t skipped = 0;
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "B6 20 00 27 FB");
    m6x09_cpu_map(rig->cpu, 0x2000, 0x100, NULL, 0);
    rig->on_access = skip_polls;
    rig->user = &skipped;
    uint64_t start = rig_cycles(rig);
    ck_assert_uint_eq(m6x09_cpu_skip(rig->cpu, POLL_CYCLES), 0);
    rig_step(rig);
    rig_step(rig);
    ck_assert_uint_eq(skipped, 0);
    rig_run(rig, 1000 * (uint64_t)POLL_CYCLES);
    ck_assert_uint_eq(rig_cycles(rig) - start, 1001 * (uint64_t)POLL_CYCLES);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1000);
    ck_assert_uint_eq(skipped, 998 * (uint64_t)POLL_CYCLES);
    rig_free(rig);
}

TCase *map_case(void)
{
    TCase *tests = tcase_create("map");
    tcase_add_test(tests, ram_becomes_rom_in_one_call);
    ON_LIBRARY_ENGINES(wait_states_stretch_each_cycle_of_their_kind);
    ON_LIBRARY_ENGINES(a_tfm_waits_for_each_byte);
    tcase_add_test(tests, bad_wait_states_are_refused);
    tcase_add_test(tests, a_sleeping_cpu_still_skips_beside_slow_memory);
    tcase_add_test(tests, an_instruction_spans_pages_that_lie_apart);
    tcase_add_loop_test(tests, code_that_runs_on_notices_a_later_page, 0, 2);
    tcase_add_test(tests, a_callback_may_change_the_rest_of_its_instruction);
    tcase_add_test(tests, a_polling_loop_skips_whole_periods);
    return tests;
}
