/* Sections 5 and 6: resets, both watchdogs and the clock monitor. */
#include "c-series.h"

enum {
    COPF = 0x10,
    CME = 0x08,
    PCOPE = 0x04,
    FIXED_PERIOD = 1 << 17
};

static size_t resets(void)
{
    return count_of_changes(M6X09_PIN_RESET, M6X09_LOW);
}

static uint64_t first_reset(void)
{
    return cycle_of_change(M6X09_PIN_RESET, M6X09_LOW, 0);
}

/* Returns the cycle in which it starts to count. */
static uint64_t enable_fixed_cop(void)
{
    poke(MOR2, 0x01);
    m6x09_mcu_reset(mcu);
    return now();
}

/* 5.3.1 */
START_TEST(power_on_waits_4064_cycles_and_clears_ram)
{
    use_c_part(_i);
    poke(0xFF, 1);
    m6x09_mcu_reset(mcu);
    EXPECT(peek(0xFF), 1);
    uint64_t start = now();
    m6x09_mcu_cycle_power(mcu);
    EXPECT(now() - start, STARTUP_DELAY + 2);
    EXPECT(peek(0xFF), 0);
    EXPECT(peek_word(TRH), 0xFFFC);
}
END_TEST

/* 5.3.2. The first instruction reads the counter in its third cycle, and the third in the tenth. */
START_TEST(the_pin_holds_the_part_in_reset_and_the_counter_starts_with_the_program)
{
    use_program(" ldx TRL\n stx $50\n lda TRL\n sta $51\n com DDRA\n bra *\n");
    run(100);
    set_pin_at(M6X09_PIN_RESET, M6X09_LOW, now() + 1);
    run(_i ? 10000 : 9);
    EXPECT(m6x09_cpu_state(cpu), M6X09_STATE_RESET);
    EXPECT(peek(DDRA), 0);
    EXPECT(peek_word(TRH), 0xFFFC);
    poke(0x50, 0);
    set_pin(M6X09_PIN_RESET, M6X09_HIGH);
    run(100);
    EXPECT(peek_word(0x50), 0xFCFE);
    EXPECT(peek(DDRA), 0xFF);
}
END_TEST

/* 5.3 */
START_TEST(a_reset_stops_the_instruction_from_writing)
{
    use_program(" brset 0,$50,*\n inc $50\n com DDRA\n bra *\n");
    run(10);
    pulse_low(M6X09_PIN_IRQ); /* masked */
    set_pin_at(M6X09_PIN_RESET, M6X09_LOW, now() + 1);
    m6x09_cpu_step(cpu);
    EXPECT(count_of_changes(M6X09_PIN_PA0, M6X09_LOW), 0);
    set_pin(M6X09_PIN_RESET, M6X09_HIGH);
    run(100);
    EXPECT(peek(DDRA), 0);
    m6x09_cpu_set_reg(cpu, M6X09_REG_CC, 0);
    run(100);
    EXPECT(m6x09_cpu_get_reg(cpu, M6X09_REG_S), 0xFF); /* the IRQ latch was cleared too */
}
END_TEST

/* Table 5-1, 6.4.1 */
START_TEST(the_programmable_cop_resets_the_part_after_its_period_even_in_wait)
{
    uint64_t period = 1U << (15 + 2 * _i);
    load_source_text(" inc $50\n wait\n");
    poke(COPCR, PCOPE | (unsigned)_i);
    run(3 * period);
    EXPECT(resets(), 1);
    EXPECT(first_reset(), RESET_CYCLES + period);
    EXPECT(cycle_of_change(M6X09_PIN_RESET, M6X09_FLOATING, 0), first_reset() + 4);
    EXPECT(peek(0x50), 2);
    m6x09_mcu_reset(mcu);
    EXPECT(cpu_read(COPCR), COPF);
    EXPECT(cpu_read(COPCR), 0);
}
END_TEST

/* 5.3.3.1 */
START_TEST(only_55_and_later_aa_restart_it)
{
    static const uint8_t writes[][2] = {{0x55, 0xAA}, {0x55, 0x55}, {0xAA, 0xAA}, {0x55, 0xAB}};
    unsigned mode = (unsigned)_i % 2;
    poke(COPCR, PCOPE | mode);
    for (unsigned round = 0; round < 20; round++) {
        cpu_write(COPRST, writes[_i / 2][0]);
        run(1000);
        cpu_write(COPRST, writes[_i / 2][1]);
        run(mode ? 90000 : 20000);
    }
    EXPECT(resets(), _i >= 2);
}
END_TEST

/* Figure 5-1 */
START_TEST(a_restart_leaves_the_low_stages_running)
{
    poke(COPCR, PCOPE | 1);
    pass_until(0x8000 + 1234);
    poke(COPRST, 0x55);
    poke(COPRST, 0xAA);
    run(1 << 18);
    EXPECT(first_reset(), RESET_CYCLES + 0x8000 + (1 << 17));
}
END_TEST

START_TEST(pcope_and_the_mode_take_one_write_and_cme_any_number)
{
    poke(COPCR, _i ? 0xFF : 0x00);
    EXPECT(peek(COPCR), _i ? 0x0F : 0x00);
    poke(COPCR, _i ? 0x00 : 0xFF);
    EXPECT(peek(COPCR), _i ? 0x07 : CME);
    m6x09_mcu_reset(mcu);
    EXPECT(peek(COPCR), 0);
    poke(COPCR, 0x06);
    EXPECT(peek(COPCR), 0x06);
}
END_TEST

/* 6.3.3 */
START_TEST(stop_suspends_the_programmable_cop)
{
    poke(COPCR, PCOPE);
    pass_until(1000 - 2);
    enter_stop();
    run(1 << 20);
    uint64_t awake = wake_by_irq();
    run(1 << 16);
    EXPECT(first_reset(), awake + (1 << 15) - 1000);
}
END_TEST

/* 5.3.4 */
START_TEST(the_clock_monitor_turns_stop_into_a_reset)
{
    load_source_text(" inc $50\n bra *\n");
    poke(COPCR, CME);
    enter_stop();
    uint64_t stopped = now();
    run(2 * STARTUP_DELAY);
    EXPECT(first_reset(), stopped);
    EXPECT(cycle_of_change(M6X09_PIN_RESET, M6X09_FLOATING, 0), stopped + 4);
    EXPECT(peek(COPCR), COPF);
    EXPECT(peek(0x50), 1);
}
END_TEST

/* 5.3.3.2, 6.4.2. Motorola's update confirms 262,144 periods of the crystal. */
START_TEST(the_fixed_cop_needs_mor2_at_reset_and_sets_no_flag)
{
    load_source_text(" wait\n");
    poke(MOR2, 0x01);
    run(3 * FIXED_PERIOD);
    EXPECT(resets(), 0);
    uint64_t start = enable_fixed_cop();
    run(2 * FIXED_PERIOD + 100);
    EXPECT(resets(), 2);
    EXPECT(first_reset(), start + 262144 / m6x09_mcu_get_option(mcu, M6X09_MCU_OPTION_DIVIDER));
    EXPECT(peek(COPCR), 0);
}
END_TEST

START_TEST(a_zero_in_bit_0_of_1ff0_restarts_the_fixed_cop)
{
    poke(MOR1, 0x81);
    uint64_t start = enable_fixed_cop();
    run(1000);
    cpu_write(MOR1, _i ? 0xFE : 0x01);
    uint64_t written = now() - 1;
    EXPECT(cpu_read(MOR1), 0x81);
    run(FIXED_PERIOD);
    EXPECT(first_reset(), (_i ? written : start) + FIXED_PERIOD);
}
END_TEST

/* 6.3.4 */
START_TEST(stop_clears_the_fixed_cop_and_after_irq_it_counts_the_delay_too)
{
    enable_fixed_cop();
    run(100000);
    enter_stop();
    run(1 << 20);
    uint64_t start = wake_by_irq() - STARTUP_DELAY;
    if (_i) {
        m6x09_mcu_reset(mcu);
        start = now();
    }
    run(FIXED_PERIOD + 100);
    EXPECT(first_reset(), start + FIXED_PERIOD);
}
END_TEST

START_TEST(both_cops_run_at_once)
{
    uint64_t start = enable_fixed_cop();
    poke(COPCR, PCOPE | (_i ? 2 : 0));
    run(FIXED_PERIOD + 100);
    EXPECT(first_reset(), start + (_i ? FIXED_PERIOD : 1 << 15));
}
END_TEST

START_TEST(the_bootloader_has_no_fixed_cop)
{
    poke(0x1FEE, 0x01);
    set_pin(M6X09_PIN_BOOT, M6X09_HIGH);
    enable_fixed_cop();
    run(2 * FIXED_PERIOD);
    EXPECT(resets(), 0);
}
END_TEST

START_TEST(the_mask_parts_have_no_cop_and_no_prog)
{
    use_c_part(_i);
    poke(COPCR, CME | PCOPE);
    poke(PROG, 0x04);
    run(1 << 16);
    EXPECT(resets(), 0);
    EXPECT(peek(COPCR) & peek(PROG), 0xFF);
}
END_TEST

TCase *m68hc05_resets_case(void)
{
    TCase *tests = new_c8a_case("m68hc05-resets");
    tcase_add_loop_test(tests, power_on_waits_4064_cycles_and_clears_ram, 0, C_PARTS);
    tcase_add_loop_test(
        tests, the_pin_holds_the_part_in_reset_and_the_counter_starts_with_the_program, 0, 2);
    tcase_add_test(tests, a_reset_stops_the_instruction_from_writing);
    tcase_add_loop_test(tests, the_programmable_cop_resets_the_part_after_its_period_even_in_wait,
                        0, 4);
    tcase_add_loop_test(tests, only_55_and_later_aa_restart_it, 0, 8);
    tcase_add_test(tests, a_restart_leaves_the_low_stages_running);
    tcase_add_loop_test(tests, pcope_and_the_mode_take_one_write_and_cme_any_number, 0, 2);
    tcase_add_test(tests, stop_suspends_the_programmable_cop);
    tcase_add_test(tests, the_clock_monitor_turns_stop_into_a_reset);
    tcase_add_test(tests, the_fixed_cop_needs_mor2_at_reset_and_sets_no_flag);
    tcase_add_loop_test(tests, a_zero_in_bit_0_of_1ff0_restarts_the_fixed_cop, 0, 2);
    tcase_add_loop_test(tests, stop_clears_the_fixed_cop_and_after_irq_it_counts_the_delay_too, 0,
                        2);
    tcase_add_loop_test(tests, both_cops_run_at_once, 0, 2);
    tcase_add_test(tests, the_bootloader_has_no_fixed_cop);
    tcase_add_loop_test(tests, the_mask_parts_have_no_cop_and_no_prog, 0, 2);
    return tests;
}
