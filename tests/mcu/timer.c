/* 4.9 */
#include "rig.h"

static const char *const programmable[] = {"mc146805e2", "mc146805f2", "mc146805g2", "mc1468705g2",
                                           "mc6805r3",   "mc6805u3",   "mc68705p3",  "mc68705r3",
                                           "mc68705u3",  "mc68705p5",  "mc68705r5",  "mc68705u5"};
static const char *const fixed[] = {"mc6805p2", "mc6805p4", "mc6805t2",
                                    "mc6805p6", "mc6805r2", "mc6805u2"};

static m6x09_pin timer_pin(void)
{
    return m6x09_mcu_has_pin(mcu, M6X09_PIN_TIMER) ? M6X09_PIN_TIMER : M6X09_PIN_PC0;
}

/* How far the count moves while the pin is high for 10 cycles and low for 3, four times over. */
static unsigned count_under_pulses(void)
{
    poke(TDR, 200);
    for (unsigned pulse = 0; pulse < 4; pulse++) {
        pass(10);
        set_pin(timer_pin(), M6X09_LOW);
        pass(3);
        set_pin(timer_pin(), M6X09_HIGH);
    }
    return 200 - peek(TDR);
}

START_TEST(the_count_requests_at_zero_and_carries_on)
{
    use_part(m6x09_mcu_name_at(_i));
    poke(TCR, 0x40);
    poke(TDR, 3);
    for (unsigned cycles = 0; cycles < 6; cycles++, pass(1)) {
        ck_assert_uint_eq(peek(TDR), (uint8_t)(3 - cycles));
        ck_assert_uint_eq(peek(TCR) >> 7, cycles >= 3);
        ck_assert(!m6x09_cpu_get_line(cpu, M6X09_LINE_TIMER));
    }
    poke(TCR, 0x80);
    ck_assert(m6x09_cpu_get_line(cpu, M6X09_LINE_TIMER));
    poke(TCR, 0x00);
    ck_assert(!m6x09_cpu_get_line(cpu, M6X09_LINE_TIMER));
}
END_TEST

/* 4.7.2: the request comes from the step from 01 to 00. */
START_TEST(writing_zero_requests_only_after_256_steps)
{
    use_part("mc6805p2");
    poke(TDR, 0);
    pass(255);
    ck_assert_uint_eq(peek(TCR) >> 7, 0);
    pass(1);
    ck_assert_uint_eq(peek(TCR) >> 7, 1);
}
END_TEST

START_TEST(reading_does_not_disturb_the_count)
{
    use_part("mc6805p2");
    use_program(" lda TDR\n sta $40\n lda TDR\n sta $41\n lda TDR\n sta $42\n bra *\n");
    run(50);
    ck_assert_uint_eq(peek(0x40) - peek(0x41), 4 + 5);
    ck_assert_uint_eq(peek(0x41) - peek(0x42), 4 + 5);
}
END_TEST

START_TEST(tcr_selects_one_of_four_sources)
{
    static const unsigned counts[] = {52, 40, 0, 4};
    use_part(programmable[_i]);
    for (unsigned source = 0; source < 4; source++) {
        poke(TCR, 0x40 | source << 4);
        ck_assert_uint_eq(count_under_pulses(), counts[source]);
    }
}
END_TEST

START_TEST(cmos_counts_falling_edges)
{
    use_part("mc146805g2");
    poke(TCR, 0x70);
    poke(TDR, 9);
    set_pin(M6X09_PIN_TIMER, M6X09_LOW);
    ck_assert_uint_eq(peek(TDR), 8);
    set_pin(M6X09_PIN_TIMER, M6X09_HIGH);
    ck_assert_uint_eq(peek(TDR), 8);
}
END_TEST

/* Section 5.1 of the P series' data sheet, and of the R and U series'. */
START_TEST(hmos_counts_rising_edges_three_cycles_late_on_early_parts)
{
    static const char *const parts[] = {"mc6805p2", "mc6805p4", "mc6805p6",  "mc6805r2",
                                        "mc6805u2", "mc6805u3", "mc68705p5", "hd6805v1"};
    use_part(parts[_i]);
    m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_TIMER_PIN, 1, NULL);
    poke(TCR, 0x30);
    poke(TDR, 1);
    set_pin(M6X09_PIN_TIMER, M6X09_LOW);
    pass(10);
    ck_assert_uint_eq(peek(TDR), 1);
    set_pin(M6X09_PIN_TIMER, M6X09_HIGH);
    for (unsigned cycles = 0; cycles < 5; cycles++, pass(1)) {
        bool counted = _i >= 5 || cycles >= 3;
        ck_assert_uint_eq(peek(TDR), !counted);
        ck_assert_int_eq(m6x09_cpu_get_line(cpu, M6X09_LINE_TIMER), counted);
    }
}
END_TEST

/* Figures 5 and 12 of the HD6805V1's data sheet. */
START_TEST(hitachis_tcr_has_only_two_bits)
{
    static const char *const parts[] = {"hd6805s1", "hd6805u1", "hd6805v1"};
    use_part(parts[_i]);
    ck_assert_uint_eq(peek(TCR), 0x7F);
    set_option(M6X09_MCU_OPTION_PRESCALER, 128);
    poke(TCR, 0x08);
    ck_assert_uint_eq(peek(TCR), 0x3F);
    pass(1);
    ck_assert_uint_eq(peek(TDR), 0xFE);
}
END_TEST

START_TEST(tcr_selects_the_ratio_and_clears_the_prescaler)
{
    use_part(programmable[_i]);
    for (unsigned tap = 0; tap < 8; tap++) {
        pass(37);
        poke(TCR, 0x48 | tap);
        poke(TDR, 100);
        pass((5U << tap) - 1);
        ck_assert_uint_eq(peek(TDR), 96);
        pass(1);
        ck_assert_uint_eq(peek(TDR), 95);
    }
}
END_TEST

/* Only CMOS is documented to let a program set the request. */
START_TEST(tcr_reads_back_but_for_bit_3)
{
    use_part(programmable[_i]);
    for (unsigned value = 0; value < 256; value++) {
        poke(TCR, value);
        ck_assert_uint_eq(peek(TCR), value & (is_cmos() ? 0xF7 : 0x77));
    }
}
END_TEST

START_TEST(a_fixed_timer_has_its_source_from_the_mask)
{
    use_part(fixed[_i]);
    poke(TCR, 0x20);
    ck_assert_uint_eq(peek(TCR), 0x37);
    bool delayed = _i != 2; /* so the last low level has yet to arrive, and the last edge too */
    ck_assert_uint_eq(count_under_pulses(), delayed ? 43 : 40);
    pass(3);
    set_option(M6X09_MCU_OPTION_TIMER_PIN, 1);
    ck_assert_uint_eq(count_under_pulses(), delayed ? 3 : 4);
}
END_TEST

START_TEST(a_fixed_timer_has_its_ratio_from_the_mask)
{
    use_part(fixed[_i]);
    for (unsigned ratio = 1; ratio <= 128; ratio *= 2) {
        set_option(M6X09_MCU_OPTION_PRESCALER, ratio);
        poke(TDR, 200);
        pass(128);
        ck_assert_uint_eq(200 - peek(TDR), 128 / ratio);
    }
}
END_TEST

/* Figure 4-8. Reset leaves the prescaler one clock short of rolling over. */
START_TEST(the_p2_p4_and_t2_cannot_clear_the_prescaler)
{
    use_part(fixed[_i]);
    set_option(M6X09_MCU_OPTION_PRESCALER, 128);
    poke(TCR, 0x48);
    ck_assert_uint_eq(peek(TCR) & 0x08, 0);
    pass(1);
    ck_assert_uint_eq(peek(TDR), _i < 3 ? 0xFE : 0xFF);
}
END_TEST

START_TEST(hmos_reset_fills_the_count_and_the_prescaler_with_ones)
{
    use_part("mc6805u3");
    poke(TCR, 0x08);
    pass(300);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(peek(TDR), 0xFF);
    ck_assert_uint_eq(peek(TCR), 0x77);
    pulse_low(M6X09_PIN_TIMER);
    ck_assert_uint_eq(peek(TDR), 0xFE);
}
END_TEST

START_TEST(cmos_reset_spares_the_setup_and_power_on_loads_f0)
{
    use_part(programmable[_i]);
    poke(TCR, 0xA5);
    poke(TDR, 0x12);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(peek(TCR), 0x65);
    ck_assert_uint_eq(peek(TDR), 0x12);
    m6x09_mcu_cycle_power(mcu);
    ck_assert_uint_eq(peek(TCR), 0x40);
    ck_assert_uint_eq(peek(TDR), 0xF0);
}
END_TEST

START_TEST(the_timer_runs_in_wait)
{
    use_part("mc146805f2");
    use_program(" lda #$40\n sta TCR\n wait\n");
    run(20);
    uint8_t before = peek(TDR);
    run(77);
    ck_assert_uint_eq(before - peek(TDR), 77);
}
END_TEST

START_TEST(stop_halts_and_presets_the_timer_until_the_oscillator_is_back)
{
    use_part("mc146805f2");
    use_program(" lda #$C0\n sta TCR\n stop\nonirq bra *\n");
    run(1000);
    ck_assert_uint_eq(peek(TCR), 0x40);
    ck_assert_uint_eq(peek(TDR), 0xF0);
    uint64_t awake = now() + 10 + 1 + 1920;
    set_pin_at(M6X09_PIN_IRQ, M6X09_LOW, now() + 10);
    run(1900);
    ck_assert_uint_eq(peek(TDR), 0xF0);
    run(100);
    ck_assert_uint_eq(peek(TDR), 0xF0 - (now() - awake));
}
END_TEST

/* The first instruction reads the count in its third cycle. Even cases reset out of STOP, and odd
 * ones while an interrupt is already waking the part. */
START_TEST(a_reset_that_ends_stop_halts_the_timer_until_the_first_instruction)
{
    static const unsigned held[] = {3, 1000, 1417, 1418, 1419, 1420, 1918, 1919, 1920, 1921, 3000};
    static uint8_t snapshot[1 << 14];
    unsigned way = (unsigned)_i / 2;
    use_part("mc146805f2");
    use_program(" lda TDR\n sta $44\n stop\n");
    run(100);
    if (_i % 2) {
        pulse_low(M6X09_PIN_IRQ);
        run(500);
    }
    poke(0x44, 0);
    if (way < 2 * COUNT_OF(held)) {
        if (way % 2)
            set_pin_at(M6X09_PIN_RESET, M6X09_LOW, now() + 1);
        else
            set_pin(M6X09_PIN_RESET, M6X09_LOW);
        run(held[way / 2]);
        size_t size = m6x09_mcu_save(mcu, snapshot, sizeof snapshot);
        use_part("mc146805f2");
        ck_assert_ok(m6x09_mcu_restore(mcu, snapshot, size, NULL));
        set_pin(M6X09_PIN_RESET, M6X09_HIGH);
    } else {
        uint64_t start = now();
        (way % 2 ? m6x09_mcu_cycle_power : m6x09_mcu_reset)(mcu);
        ck_assert_uint_le(now() - start, 1920 + 5);
    }
    run(3000);
    ck_assert_uint_eq(peek(0x44), 0xF0 - 2);
}
END_TEST

TCase *timer_case(void)
{
    TCase *tests = new_case("timer");
    tcase_add_loop_test(tests, the_count_requests_at_zero_and_carries_on, 0, PART_COUNT);
    tcase_add_test(tests, writing_zero_requests_only_after_256_steps);
    tcase_add_test(tests, reading_does_not_disturb_the_count);
    tcase_add_loop_test(tests, tcr_selects_one_of_four_sources, 0, COUNT_OF(programmable));
    tcase_add_test(tests, cmos_counts_falling_edges);
    tcase_add_loop_test(tests, hmos_counts_rising_edges_three_cycles_late_on_early_parts, 0, 8);
    tcase_add_loop_test(tests, hitachis_tcr_has_only_two_bits, 0, 3);
    tcase_add_loop_test(tests, tcr_selects_the_ratio_and_clears_the_prescaler, 0,
                        COUNT_OF(programmable));
    tcase_add_loop_test(tests, tcr_reads_back_but_for_bit_3, 0, COUNT_OF(programmable));
    tcase_add_loop_test(tests, a_fixed_timer_has_its_source_from_the_mask, 0, COUNT_OF(fixed));
    tcase_add_loop_test(tests, a_fixed_timer_has_its_ratio_from_the_mask, 0, COUNT_OF(fixed));
    tcase_add_loop_test(tests, the_p2_p4_and_t2_cannot_clear_the_prescaler, 0, COUNT_OF(fixed));
    tcase_add_test(tests, hmos_reset_fills_the_count_and_the_prescaler_with_ones);
    tcase_add_loop_test(tests, cmos_reset_spares_the_setup_and_power_on_loads_f0, 0, 4);
    tcase_add_test(tests, the_timer_runs_in_wait);
    tcase_add_test(tests, stop_halts_and_presets_the_timer_until_the_oscillator_is_back);
    tcase_add_loop_test(tests, a_reset_that_ends_stop_halts_the_timer_until_the_first_instruction,
                        0, 48);
    return tests;
}
