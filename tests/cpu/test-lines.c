/* Lines, reset and waiting, where the vectors have no case. The loop index is the engine. */
#include "cases.h"
#include "rig.h"

static test_rig *rig_with_handlers(engine_kind engine, const char *program)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, engine, 0x1000, program);
    rig_load(rig, 0xFFF6, "F1 00 F2 00 00 00 F3 00 F4 00");
    return rig;
}

START_TEST(firq_clears_e_before_stacking)
{
    test_rig *rig = rig_with_handlers(_i, "12");
    rig_set(rig, M6X09_REG_CC, 0x80);
    rig_set_line(rig, M6X09_LINE_FIRQ, true);
    ck_assert_uint_eq(rig_timed_step(rig), 10);
    ck_assert_mem_eq(rig->memory + 0x7FFD, "\x00\x10\x00", 3);
    rig_free(rig);
}

START_TEST(nmi_is_blocked_until_s_is_loaded)
{
    test_rig *rig = rig_with_handlers(_i, "");
    rig_load(rig, 0xF400, "12 10 CE 80 00 12");
    rig_reset(rig);
    rig_set_line(rig, M6X09_LINE_NMI, true);
    rig_run(rig, 8);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0xF406);

    rig_set_line(rig, M6X09_LINE_NMI, false);
    rig_set_line(rig, M6X09_LINE_NMI, true);
    rig_set_line(rig, M6X09_LINE_NMI, false);
    ck_assert_uint_eq(rig_timed_step(rig), 19);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0xF300);
    rig_free(rig);
}

START_TEST(each_wait_ends_as_its_line_and_masks_say)
{
    static const m6x09_line lines[] = {M6X09_LINE_FIRQ, M6X09_LINE_IRQ, M6X09_LINE_NMI};
    for (unsigned variant = 0; variant < 4 * COUNT_OF(lines); variant++) {
        bool sync = variant & 1;
        bool masked = variant & 2;
        m6x09_line line = lines[variant / 4];
        test_rig *rig = rig_with_handlers(_i, sync ? "13 20 FE" : "3C FF");
        for (unsigned handler = 0xF100; handler <= 0xF300; handler += 0x100)
            rig_load(rig, (uint16_t)handler, "20 FE");
        rig_set(rig, M6X09_REG_CC, masked ? 0x50 : 0);
        rig_run(rig, 100);
        ck_assert_int_eq(rig_state(rig), sync ? M6X09_STATE_SYNC : M6X09_STATE_CWAI);
        ck_assert_uint_eq(rig_timed_step(rig), 1);

        rig_set_line(rig, line, true);
        rig_run(rig, 100);
        unsigned pc = rig_get(rig, M6X09_REG_PC);
        if (!masked || line == M6X09_LINE_NMI)
            ck_assert_uint_eq(pc, 0xF100 + variant / 4 * 0x100);
        else
            ck_assert_uint_eq(pc, sync ? 0x1001 : 0x1002);
        rig_free(rig);
    }
}

START_TEST(reset_keeps_the_registers_that_it_does_not_set)
{
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "");
    rig_load(rig, 0xFFFE, "AB CD");
    rig_set(rig, M6X09_REG_Q, 0x12345678);
    rig_set(rig, M6X09_REG_DP, 0x9A);
    rig_set(rig, M6X09_REG_MD, 0x03);
    rig_reset(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0xABCD);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_Q), 0x12345678);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_CC), 0x50);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_DP) | rig_get(rig, M6X09_REG_MD), 0);
    rig_free(rig);
}

START_TEST(reset_takes_the_cycles_of_the_data_sheet)
{
    static const unsigned lengths[MODEL_COUNT] = {6, 6, 8, 5, 5};
    for (m6x09_model model = 0; (int)model < MODEL_COUNT; model++) {
        test_rig *rig = rig_new(model, _i);
        ck_assert_uint_eq(rig_cycles(rig), lengths[model]);
        rig_free(rig);
    }
}

START_TEST(reset_line_holds_the_cpu)
{
    test_rig *rig = rig_with_handlers(_i, "12 12 12");
    rig_schedule(rig, 0, M6X09_LINE_RESET, true);
    rig_schedule(rig, 10, M6X09_LINE_RESET, false);
    rig_run(rig, 8);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_RESET);

    /* Cycles 11 to 13 still read FFFE; then come the vector and one idle cycle. */
    uint64_t start = rig_cycles(rig) - 8;
    rig_run(rig, 5);
    ck_assert_uint_eq(rig_cycles(rig) - start, 17);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0xF400);
    for (size_t cycle = 2; cycle < rig->logged; cycle++)
        ck_assert_uint_eq(rig->log[cycle].address, cycle < 15 ? 0xFFFE : 0xFFFF);
    rig_free(rig);
}

START_TEST(short_reset_pulse_is_not_lost)
{
    test_rig *rig = rig_with_handlers(_i, "3D");
    rig_schedule(rig, 3, M6X09_LINE_RESET, true);
    rig_schedule(rig, 4, M6X09_LINE_RESET, false);
    rig_run(rig, 12);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0xF400);
    rig_free(rig);
}

START_TEST(halt_waits_for_the_end_of_a_tfm)
{
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "11 38 12");
    rig_set(rig, M6X09_REG_W, 10);
    rig_schedule(rig, 8, M6X09_LINE_HALT, true);
    rig_run(rig, 100);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_HALTED);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1003);
    rig_free(rig);
}

START_TEST(sleep_skips_to_the_end_of_the_budget)
{
    test_rig *rig = rig_with_program(M6X09_M146805, _i, 0x100, "8F");
    uint64_t end = rig_cycles(rig) + (UINT64_C(1) << 50);
    rig_run(rig, UINT64_C(1) << 50);
    ck_assert_uint_eq(rig_cycles(rig), end);
    rig_free(rig);
}

START_TEST(reset_out_of_stop_waits_for_the_oscillator)
{
    test_rig *rig = rig_with_program(M6X09_M146805, _i, 0x100, "8E");
    rig_run(rig, 10);
    uint64_t start = rig_cycles(rig);
    rig_reset(rig);
    ck_assert_uint_eq(rig_cycles(rig) - start, 1920 + 5);

    /* The time that the line is held counts towards the delay. */
    rig_set(rig, M6X09_REG_PC, 0x100);
    rig_run(rig, 10);
    rig_set_line(rig, M6X09_LINE_RESET, true);
    rig_run(rig, 1000);
    rig_set_line(rig, M6X09_LINE_RESET, false);
    ck_assert_uint_eq(rig_timed_step(rig), 920 + 4);
    rig_free(rig);
}

START_TEST(cmos_irq_can_be_edge_only)
{
    test_rig *rig = rig_with_program(M6X09_M146805, _i, 0x100, "9D");
    rig_load(rig, 0x1FFA, "02 00");
    rig_load(rig, 0x200, "80");
    rig_set_option(rig, M6X09_OPTION_LEVEL_IRQ, 0);
    rig_set_line(rig, M6X09_LINE_IRQ, true);
    rig_run(rig, 10 + 9 + 2);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x101);
    rig_free(rig);
}

START_TEST(a_storm_of_changes_keeps_the_last_level_and_an_edge)
{
    test_rig *rig = rig_with_handlers(_i, "3D 12");
    for (unsigned i = 0; i < MAX_EVENTS; i++)
        rig_schedule(rig, 5, i < 2 ? M6X09_LINE_NMI : M6X09_LINE_IRQ, i % 2 == 0);
    rig_load(rig, 0xF300, "3B");
    rig_run(rig, 11 + 19 + 15 + 2);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1002);
    ck_assert_uint_eq(rig->memory[0x7FFF], 0x01);
    rig_free(rig);
}

TCase *line_case(void)
{
    TCase *tests = tcase_create("lines");
    ON_EVERY_ENGINE(firq_clears_e_before_stacking);
    ON_EVERY_ENGINE(nmi_is_blocked_until_s_is_loaded);
    ON_EVERY_ENGINE(each_wait_ends_as_its_line_and_masks_say);
    ON_EVERY_ENGINE(reset_keeps_the_registers_that_it_does_not_set);
    ON_EVERY_ENGINE(reset_takes_the_cycles_of_the_data_sheet);
    ON_EVERY_ENGINE(reset_line_holds_the_cpu);
    ON_EVERY_ENGINE(short_reset_pulse_is_not_lost);
    ON_EVERY_ENGINE(halt_waits_for_the_end_of_a_tfm);
    ON_EVERY_ENGINE(sleep_skips_to_the_end_of_the_budget);
    ON_EVERY_ENGINE(reset_out_of_stop_waits_for_the_oscillator);
    ON_EVERY_ENGINE(cmos_irq_can_be_edge_only);
    ON_EVERY_ENGINE(a_storm_of_changes_keeps_the_last_level_and_an_edge);
    return tests;
}
