/* Section 8, and the timer programs of Motorola's technical update, which gives what a chip did. */
#include "c-series.h"

enum {
    ICF = 0x80,
    OCF = 0x40,
    TOF = 0x20,
    IEDG = 0x02,
    OLVL = 0x01,
    PERIOD = 4 << 16
};

static void set_compare(unsigned value)
{
    poke(OCRH, value >> 8);
    poke(OCRL, value & 0xFF);
}

/* The clock at which the counter first steps to a value. */
static uint64_t clock_of(unsigned count)
{
    return 4 * (uint64_t)(count + 4);
}

START_TEST(the_counter_starts_at_fffc_and_steps_every_fourth_cycle)
{
    use_c_part(_i);
    for (unsigned clock = 0; clock < 40; clock++, pass(1)) {
        EXPECT(peek_word(TRH), (0xFFFC + clock / 4) & 0xFFFF);
        EXPECT(peek_word(ATRH), peek_word(TRH));
        EXPECT(peek(TIMSR) & TOF, clock >= 16 ? TOF : 0);
    }
    for (unsigned address = TIMSR; address <= ATRL; address++)
        if (address != OCRH && address != OCRL)
            poke(address, 0x55);
    pass_until(1000ULL * PERIOD + clock_of(0x1234));
    EXPECT(peek_word(TRH), 0x1234);
    EXPECT(peek_word(ICRH), 0);
    EXPECT(peek(TIMSR), OCF | TOF);
}
END_TEST

/* 8.4.3, 8.4.4 */
START_TEST(reading_the_high_byte_freezes_the_low_one)
{
    unsigned high = _i ? ATRH : TRH;
    pass_until(clock_of(0x0110) - 2);
    EXPECT(cpu_read(high), 0x01);
    pass_until(clock_of(0x0220) - 2);
    EXPECT(cpu_read(high), 0x02);
    EXPECT(peek(_i ? TRL : ATRL), 0x20);
    EXPECT(cpu_read(high + 1), 0x10);
    pass_until(clock_of(0x0330) - 2);
    EXPECT(cpu_read(high + 1), 0x30);
}
END_TEST

/* 8.4.2 */
START_TEST(a_flag_clears_by_its_status_and_then_its_low_byte)
{
    static const unsigned flags[] = {ICF, OCF, TOF};
    static const unsigned low_bytes[] = {ICRL, OCRL, TRL};
    cpu_read(TIMSR); /* too early */
    pulse_low(M6X09_PIN_TCAP);
    pass(20);
    cpu_read(low_bytes[_i]);
    EXPECT(peek(TIMSR), ICF | OCF | TOF);
    cpu_read(low_bytes[_i]); /* a peek is no first step either */
    EXPECT(cpu_read(TIMSR), ICF | OCF | TOF);
    cpu_read(ATRL);
    cpu_read(low_bytes[_i] - 1);
    EXPECT(peek(TIMSR), ICF | OCF | TOF);

    ck_assert(!requests(M6X09_LINE_TIMER));
    poke(TIMCR, flags[_i]);
    ck_assert(requests(M6X09_LINE_TIMER));
    cpu_read(low_bytes[_i]);
    EXPECT(peek(TIMSR), (ICF | OCF | TOF) & ~flags[_i]);
    ck_assert(!requests(M6X09_LINE_TIMER));
}
END_TEST

START_TEST(an_overflow_requests_in_its_own_cycle_of_every_turn)
{
    poke(TIMCR, TOF);
    for (uint64_t clock = 16; clock < 3 * PERIOD; clock += PERIOD) {
        pass_until(clock - 1);
        ck_assert(!requests(M6X09_LINE_TIMER));
        pass(1);
        ck_assert(requests(M6X09_LINE_TIMER));
        cpu_read(TIMSR);
        cpu_read(TRL);
    }
}
END_TEST

/* 8.3.1, 8.4.5 */
START_TEST(the_chosen_edge_captures_the_count_plus_one)
{
    m6x09_level active = _i ? M6X09_HIGH : M6X09_LOW;
    m6x09_level inactive = _i ? M6X09_LOW : M6X09_HIGH;
    poke(TIMCR, _i ? IEDG : 0);
    set_pin(M6X09_PIN_TCAP, inactive);
    EXPECT(peek(TIMSR) & ICF, 0);
    for (unsigned count = 0x100; count <= 0x200; count += 0x100) {
        pass_until(clock_of(count) + 3);
        set_pin(M6X09_PIN_TCAP, active);
        pass(50);
        set_pin(M6X09_PIN_TCAP, inactive);
        EXPECT(peek_word(ICRH), count + 1);
        EXPECT(peek(TIMSR) & ICF, ICF);
    }
}
END_TEST

START_TEST(reading_the_high_byte_blocks_captures_until_the_low_one_is_read)
{
    cpu_read(ICRH);
    pass_until(clock_of(0x10));
    pulse_low(M6X09_PIN_TCAP);
    EXPECT(cpu_read(ICRL), 0);
    pass_until(clock_of(0x20));
    pulse_low(M6X09_PIN_TCAP);
    EXPECT(peek_word(ICRH), 0x21);
}
END_TEST

/* 8.3.2 */
START_TEST(a_match_sets_ocf_and_moves_olvl_to_tcmp)
{
    set_compare(0x0123);
    poke(TIMCR, OLVL);
    EXPECT(level(M6X09_PIN_TCMP), M6X09_LOW);
    pass_until(clock_of(0x0123) - 1);
    EXPECT(peek(TIMSR) & OCF, 0);
    pass(1);
    EXPECT(peek(TIMSR) & OCF, OCF);
    poke(TIMCR, 0);
    pass(2 * PERIOD); /* with OCF still set */
    EXPECT(change_count, 2);
    assert_change(0, M6X09_PIN_TCMP, M6X09_HIGH, RESET_CYCLES + clock_of(0x0123));
    assert_change(1, M6X09_PIN_TCMP, M6X09_LOW, RESET_CYCLES + clock_of(0x0123) + PERIOD);
    ck_assert_int_eq(m6x09_mcu_set_pin(mcu, M6X09_PIN_TCMP, M6X09_LOW), M6X09_ERROR_ARGUMENT);
}
END_TEST

/* 8.4.6 */
START_TEST(writing_the_high_byte_blocks_compares_and_the_low_one_clears_ocf)
{
    poke(OCRH, 0x00);
    pass_until(100);
    EXPECT(peek(TIMSR) & OCF, 0);
    poke(OCRL, 0x40);
    pass_until(clock_of(0x40));
    EXPECT(cpu_read(TIMSR) & OCF, OCF);
    cpu_write(OCRL, 0x00);
    EXPECT(peek(TIMSR) & OCF, 0);
}
END_TEST

/* Figure 8-2 */
START_TEST(reset_spares_the_flags_iedg_and_both_registers)
{
    set_compare(0x0020);
    pass_until(clock_of(0x10));
    pulse_low(M6X09_PIN_TCAP);
    poke(TIMCR, 0xFF);
    EXPECT(peek(TIMCR), 0xE3);
    pass(1000);
    m6x09_mcu_reset(mcu);
    EXPECT(peek(TIMCR), IEDG);
    EXPECT(peek(TIMSR), ICF | OCF | TOF);
    EXPECT(peek_word(ICRH), 0x11);
    EXPECT(peek_word(OCRH), 0x20);
    EXPECT(peek_word(TRH), 0xFFFC);
    EXPECT(level(M6X09_PIN_TCMP), M6X09_LOW);
}
END_TEST

/* 6.3. The edge's rule is from the MC68HC05C8A's data sheet. */
START_TEST(stop_holds_the_counter_and_only_irq_delivers_an_edge_seen_meanwhile)
{
    pass_until(clock_of(0x100) - 2);
    enter_stop();
    run(5000);
    pulse_low(M6X09_PIN_TCAP);
    EXPECT(peek_word(TRH), 0x100);
    EXPECT(peek(TIMSR) & ICF, 0);
    if (_i) {
        m6x09_mcu_reset(mcu);
        EXPECT(peek(TIMSR) & ICF, 0);
        return;
    }
    uint64_t awake = wake_by_irq();
    run(awake + 400 - now());
    EXPECT(peek_word(TRH), 0x100 + (now() - awake) / 4);
    EXPECT(peek(TIMSR) & ICF, ICF);
    EXPECT(peek_word(ICRH), 0x101);
}
END_TEST

/* Motorola saw a period of 256 microseconds at 2 MHz. */
START_TEST(a_compare_interrupt_that_adds_64_makes_a_period_of_512_cycles)
{
    use_c_part(_i);
    use_program(" lda #$41\n sta TIMCR\n cli\nsleep wait\n bra sleep\n"
                "ontimer ldx TIMCR\n txa\n eor #1\n sta TIMCR\n lda OCRL\n add #64\n tax\n"
                " clra\n adc OCRH\n sta OCRH\n tst TIMSR\n stx OCRL\n rti\n");
    run(10000);
    for (size_t i = 1; i < 10; i++) {
        uint64_t rise = cycle_of_change(M6X09_PIN_TCMP, M6X09_HIGH, i);
        EXPECT(cycle_of_change(M6X09_PIN_TCMP, M6X09_LOW, i) - rise, 256);
        EXPECT(cycle_of_change(M6X09_PIN_TCMP, M6X09_HIGH, i + 1) - rise, 512);
    }
}
END_TEST

static uint64_t pa0_changed;

static void wire_pa0_to_tcap(void *user, m6x09_pin pin, m6x09_level to, uint64_t cycle)
{
    if (pin == M6X09_PIN_PA0) {
        pa0_changed = cycle;
        set_pin(M6X09_PIN_TCAP, to);
    } else if (pin == M6X09_PIN_TCMP) {
        EXPECT(to, level(M6X09_PIN_PA0));
        EXPECT((cycle - RESET_CYCLES) / 4 - (pa0_changed - RESET_CYCLES) / 4, 26);
        ++*(unsigned *)user;
    }
}

/* Motorola saw 52 microseconds at 2 MHz, from a program that adds 50. */
START_TEST(tcmp_follows_a_captured_edge_after_26_counts_when_25_are_added)
{
    unsigned edges = 0;
    use_part("mc68hc05c4");
    m6x09_mcu_set_listener(mcu, wire_pa0_to_tcap, &edges);
    load_source_text(" inc DDRA\n lda #3\n sta TIMCR\nagain com PORTA\n lda ICRL\n add #25\n tax\n"
                     " clra\n adc ICRH\n tst ICRL\n sta OCRH\n tst TIMSR\n stx OCRL\n"
                     " brclr 6,TIMSR,*\n lda TIMCR\n eor #3\n sta TIMCR\n bra again\n");
    poke(OCRH, 0x80);
    run(5000);
    ck_assert_uint_gt(edges, 30);
}
END_TEST

/* Motorola's capture test, which stores the time of a falling edge and then of a rising one. */
START_TEST(a_program_measures_its_own_pulse)
{
    m6x09_mcu_set_listener(mcu, wire_pa0_to_tcap, NULL);
    use_program(
        " bset 0,PORTA\n bset 0,DDRA\n bclr 0,PORTA\n brclr 7,TIMSR,*\n lda ICRL\n sta $50\n"
        " bset 1,TIMCR\n nop\n nop\n nop\n bset 0,PORTA\n brclr 7,TIMSR,*\n lda ICRL\n"
        " sub $50\n bra *\n");
    run(200);
    EXPECT(m6x09_cpu_get_reg(cpu, M6X09_REG_A), (5 + 3 + 4 + 5 + 3 * 2 + 5) / 4);
}
END_TEST

TCase *m68hc05_timer_case(void)
{
    TCase *tests = new_c8a_case("m68hc05-timer");
    tcase_add_loop_test(tests, the_counter_starts_at_fffc_and_steps_every_fourth_cycle, 0, C_PARTS);
    tcase_add_loop_test(tests, reading_the_high_byte_freezes_the_low_one, 0, 2);
    tcase_add_loop_test(tests, a_flag_clears_by_its_status_and_then_its_low_byte, 0, 3);
    tcase_add_test(tests, an_overflow_requests_in_its_own_cycle_of_every_turn);
    tcase_add_loop_test(tests, the_chosen_edge_captures_the_count_plus_one, 0, 2);
    tcase_add_test(tests, reading_the_high_byte_blocks_captures_until_the_low_one_is_read);
    tcase_add_test(tests, a_match_sets_ocf_and_moves_olvl_to_tcmp);
    tcase_add_test(tests, writing_the_high_byte_blocks_compares_and_the_low_one_clears_ocf);
    tcase_add_test(tests, reset_spares_the_flags_iedg_and_both_registers);
    tcase_add_loop_test(tests, stop_holds_the_counter_and_only_irq_delivers_an_edge_seen_meanwhile,
                        0, 2);
    tcase_add_loop_test(tests, a_compare_interrupt_that_adds_64_makes_a_period_of_512_cycles, 0,
                        C_PARTS);
    tcase_add_test(tests, tcmp_follows_a_captured_edge_after_26_counts_when_25_are_added);
    tcase_add_test(tests, a_program_measures_its_own_pulse);
    return tests;
}
