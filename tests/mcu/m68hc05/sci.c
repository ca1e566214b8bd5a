/* Section 10. Unless a test sets BAUD, a bit lasts 16 cycles and each cycle has a sample. */
#include "c-series.h"

#include <string.h>

enum {
    R8 = 0x80,
    T8 = 0x40,
    M = 0x10,
    WAKE = 0x08
};

enum {
    TIE = 0x80,
    TCIE = 0x40,
    RIE = 0x20,
    ILIE = 0x10,
    TE = 0x08,
    RE = 0x04,
    RWU = 0x02,
    SBK = 0x01
};

enum {
    TDRE = 0x80,
    TC = 0x40,
    RDRF = 0x20,
    IDLE = 0x10,
    OR = 0x08,
    NF = 0x04,
    FE = 0x02
};

enum {
    BIT = 16
};

static void transmit(uint8_t byte)
{
    ck_assert(cpu_read(SCSR) & TDRE);
    poke(SCDR, byte);
}

/* TDO in the middle of each of the next bits, as 0, 1 or z. */
static void expect_output(const char *bits)
{
    char seen[80] = "";
    for (size_t i = 0; bits[i]; i++) {
        pass_until(((now() - RESET_CYCLES) / BIT + 1) * BIT + BIT / 2);
        seen[i] = "01z"[level(M6X09_PIN_TDO)];
    }
    ck_assert_str_eq(seen, bits);
}

/* Each character is a level of RDI for so many cycles. */
static void drive(const char *levels, unsigned cycles)
{
    for (; *levels; levels++) {
        set_pin(M6X09_PIN_RDI, *levels == '1' ? M6X09_HIGH : M6X09_LOW);
        pass(cycles);
    }
}

static void drive_byte(unsigned byte)
{
    drive("0", BIT);
    for (unsigned bit = 0; bit < 8; bit++)
        drive(byte >> bit & 1 ? "1" : "0", BIT);
    drive("1", BIT);
}

static void start_receiver(unsigned control)
{
    poke(SCCR2, RE | control);
    pass(3);
}

static unsigned receiver_flags(void)
{
    return peek(SCSR) & ~(TDRE | TC);
}

static uint8_t take_byte(void)
{
    cpu_read(SCSR);
    return cpu_read(SCDR);
}

/* Figure 10-3 */
START_TEST(reset_clears_sccr2_and_the_prescaler_and_spares_the_rest)
{
    use_c_part(_i);
    start_receiver(0);
    drive_byte(0x5A);
    for (unsigned address = BAUD; address <= SCSR; address++)
        poke(address, 0xFF);
    EXPECT(peek_word(BAUD), 0x3758);
    EXPECT(peek_word(SCCR2), 0xFFE0);
    m6x09_mcu_reset(mcu);
    EXPECT(peek_word(BAUD), 0x0758);
    EXPECT(peek_word(SCCR2), 0x00C0);
    EXPECT(peek(SCDR), 0x5A);
    EXPECT(level(M6X09_PIN_TDO), M6X09_FLOATING);
}
END_TEST

/* Tables 10-1 to 10-3 */
START_TEST(each_of_the_32_rates_has_its_length_of_bit)
{
    static const unsigned prescalers[] = {1, 3, 4, 13};
    unsigned bit = BIT * prescalers[_i / 8] << _i % 8;
    poke(BAUD, (unsigned)(_i / 8 << 4 | _i % 8));
    poke(SCCR2, TE | RE);
    transmit(0xFE);
    pass(25 * bit);
    EXPECT(cycle_of_change(M6X09_PIN_TDO, M6X09_HIGH, 1) -
               cycle_of_change(M6X09_PIN_TDO, M6X09_LOW, 0),
           2 * bit);
    drive("0100100111", bit);
    EXPECT(peek(SCDR), 0xC9);
}
END_TEST

/* 10.5.1 */
START_TEST(a_preamble_comes_first_and_then_the_byte_low_bit_first)
{
    poke(SCCR1, _i == 0 ? 0 : _i == 1 ? M : M | T8);
    poke(SCCR2, TE);
    transmit(0x53);
    EXPECT(peek(SCSR), 0);
    expect_output(_i ? "11111111111" : "1111111111");
    EXPECT(peek(SCSR), 0);
    expect_output("0");
    EXPECT(peek(SCSR), TDRE);
    poke(SCCR1, peek(SCCR1) ^ T8); /* too late */
    expect_output(_i == 0 ? "110010101" : _i == 1 ? "1100101001" : "1100101011");
    EXPECT(peek(SCSR), TDRE);
    expect_output("1");
    EXPECT(peek(SCSR), TDRE | TC);
}
END_TEST

/* Motorola's test program starts with a read of SCSR for this reason. */
START_TEST(nothing_is_sent_until_scsr_has_been_read)
{
    poke(SCCR2, TE);
    cpu_write(SCDR, 0x00);
    pass(1000);
    EXPECT(peek(SCSR), TDRE | TC);
    EXPECT(count_of_changes(M6X09_PIN_TDO, M6X09_LOW), 0);
}
END_TEST

START_TEST(clearing_te_lets_what_is_queued_finish_and_frees_the_pin)
{
    poke(SCCR2, TE);
    transmit(0x0F);
    expect_output("11111111110");
    transmit(0xF0);
    poke(SCCR2, 0);
    expect_output("111100001"
                  "0000011111"
                  "z");
    poke(SCCR2, TE);
    expect_output("11111111111");
    poke(SCCR2, 0);
    EXPECT(level(M6X09_PIN_TDO), M6X09_FLOATING);
}
END_TEST

START_TEST(toggling_te_queues_an_idle_character)
{
    poke(SCCR2, TE);
    transmit(0x00);
    expect_output("11111111110");
    poke(SCCR2, 0);
    poke(SCCR2, TE);
    transmit(0x00);
    expect_output("000000001"
                  "1111111111"
                  "0000000001");
}
END_TEST

START_TEST(a_break_is_whole_frames_of_zeros_and_then_a_one)
{
    poke(SCCR1, _i ? M : 0);
    poke(SCCR2, TE);
    pass_until(20 * BIT);
    poke(SCCR2, TE | SBK);
    expect_output("000000000000");
    poke(SCCR2, TE);
    transmit(0xFF);
    expect_output(_i ? "0000000000"
                       "1"
                       "01"
                     : "00000000"
                       "1"
                       "01");

    pass_until(100 * BIT);
    poke(SCCR2, TE | SBK);
    poke(SCCR2, TE);
    expect_output(_i ? "0000000000011" : "000000000011");
}
END_TEST

/* 10.6.3 */
START_TEST(each_flag_requests_under_its_own_enable)
{
    static const struct {
        unsigned enable, flag;
    } sources[] = {{TIE, TDRE}, {TCIE, TC}, {RIE, RDRF}, {ILIE, IDLE}};
    start_receiver(TE);
    transmit(0);
    poke(SCCR2, TE | RE | sources[_i].enable);
    for (unsigned cycle = 0; cycle < 40 * BIT; cycle++, pass(1)) {
        set_pin(M6X09_PIN_RDI, cycle < BIT ? M6X09_LOW : M6X09_HIGH);
        if (requests(M6X09_LINE_SCI) != !!(peek(SCSR) & sources[_i].flag))
            ck_abort_msg("the request differs from the flag in cycle %u", cycle);
    }
    ck_assert(requests(M6X09_LINE_SCI));
    poke(SCCR2, TE | sources[_i].enable);
    ck_assert_int_eq(requests(M6X09_LINE_SCI), _i < 2);
    EXPECT(peek(SCSR), TDRE | TC | RDRF | IDLE);
}
END_TEST

/* 10.5.2 */
START_TEST(rdrf_is_set_at_the_tenth_sample_of_the_stop_bit)
{
    poke(SCCR1, _i ? M : 0);
    start_receiver(RIE);
    drive(_i ? "0101000111" : "010100011", BIT);
    drive("1", 9);
    EXPECT(receiver_flags(), 0);
    pass(1);
    ck_assert(requests(M6X09_LINE_SCI));
    EXPECT(peek(SCCR1) & R8, _i ? R8 : 0);
    EXPECT(cpu_read(SCDR), 0xC5);
    EXPECT(receiver_flags(), RDRF);
    EXPECT(take_byte(), 0xC5);
    EXPECT(receiver_flags(), 0);
    ck_assert(!requests(M6X09_LINE_SCI));
}
END_TEST

START_TEST(a_disabled_receiver_takes_nothing)
{
    drive_byte(0x12);
    pass(1000);
    EXPECT(receiver_flags(), 0);
}
END_TEST

/* 10.6.4 */
START_TEST(an_overrun_loses_the_new_byte_and_hides_its_framing_error)
{
    start_receiver(RIE);
    drive_byte(0x11);
    cpu_read(SCSR);
    drive("00000000001", BIT);
    EXPECT(receiver_flags(), RDRF | OR);
    EXPECT(cpu_read(SCDR), 0x11);
    EXPECT(receiver_flags(), OR); /* which was not yet set when SCSR was read */
    ck_assert(requests(M6X09_LINE_SCI));
    take_byte();
    EXPECT(receiver_flags(), 0);
}
END_TEST

START_TEST(a_break_is_one_zero_byte_with_a_framing_error)
{
    start_receiver(0);
    drive("0", 100 * BIT);
    EXPECT(receiver_flags(), RDRF | FE);
    EXPECT(take_byte(), 0);
    pass(100 * BIT);
    EXPECT(receiver_flags(), 0);
}
END_TEST

/* The samples' numbers are from the data sheets of the MC68HC05B6 and the 68HC08. */
START_TEST(three_samples_vote_on_each_bit_and_any_dissent_is_noise)
{
    static const struct {
        const char *start, *first_bit;
        unsigned byte, flags;
    } cases[] = {
        {"0000000000000000", "1111111000111111", 0xFE, RDRF},
        {"0000000000000000", "0000000100000000", 0xFE, RDRF | NF},
        {"0000000000000000", "0000000011000000", 0xFF, RDRF | NF},
        {"0101010111111111", "0000000000000000", 0xFE, RDRF},
        {"0000100000000000", "0000000000000000", 0xFE, RDRF | NF},
        {"0000111111111111", "1111111111111111", 0x00, 0},
    };
    start_receiver(0);
    drive(cases[_i].start, 1);
    drive(cases[_i].first_bit, 1);
    drive("11111111", BIT);
    EXPECT(receiver_flags(), cases[_i].flags);
    EXPECT(take_byte(), cases[_i].byte);
    EXPECT(receiver_flags() & NF, 0);
}
END_TEST

START_TEST(idle_is_set_by_a_frame_of_ones_and_again_only_after_a_character)
{
    unsigned frame = (_i ? 11 : 10) * BIT;
    poke(SCCR1, _i ? M : 0);
    poke(SCCR2, RE);
    pass(frame - 1);
    EXPECT(receiver_flags(), 0);
    pass(1);
    EXPECT(receiver_flags(), IDLE);
    take_byte();
    pass(10000);
    EXPECT(receiver_flags(), 0);
    drive("000000000", BIT);
    drive("1", frame - 1);
    EXPECT(receiver_flags(), RDRF);
    pass(1);
    EXPECT(receiver_flags(), RDRF | IDLE);
}
END_TEST

START_TEST(an_idle_line_wakes_the_receiver_without_setting_idle)
{
    start_receiver(RWU);
    drive_byte(0x81);
    drive_byte(0x01);
    EXPECT(peek(SCCR2), RE | RWU);
    pass(9 * BIT);
    EXPECT(peek(SCCR2), RE);
    pass(1000);
    EXPECT(receiver_flags(), 0);
    drive_byte(0x02);
    EXPECT(take_byte(), 0x02);
}
END_TEST

START_TEST(an_address_mark_wakes_the_receiver_and_is_received)
{
    poke(SCCR1, _i ? WAKE | M : WAKE);
    start_receiver(RWU);
    drive(_i ? "01111111101" : "0111111101", BIT);
    pass(1000);
    EXPECT(receiver_flags(), 0);
    drive(_i ? "01000000011" : "0100000011", BIT);
    EXPECT(peek(SCCR2), RE);
    EXPECT(receiver_flags(), RDRF);
    EXPECT(peek(SCDR), _i ? 0x01 : 0x81);
}
END_TEST

/* 6.3.1 */
START_TEST(stop_halts_a_transmission_until_irq_and_loses_what_arrives)
{
    poke(SCCR2, TE | RE);
    transmit(0x00);
    expect_output("111111111100");
    take_byte();
    enter_stop(); /* 10 cycles into the second of nine low bits */
    drive_byte(0x33);
    uint64_t awake = wake_by_irq();
    run(10000);
    EXPECT(cycle_of_change(M6X09_PIN_TDO, M6X09_HIGH, 1), awake + 8 * BIT - (8 + 6 + 2));
    EXPECT(peek(SCSR) & RDRF, 0);
}
END_TEST

/* Motorola saw 01 over and over at 4 MHz, in frames of 1.042 ms and bits of 104.2 microseconds. */
START_TEST(a_polling_loop_sends_frames_back_to_back_at_9600_baud)
{
    use_c_part(_i);
    use_program(" lda #$30\n sta BAUD\n bset 3,SCCR2\n lda #1\nagain brclr 7,SCSR,*\n sta SCDR\n"
                " bra again\n");
    run(20000);
    for (size_t frame = 0; frame < 5; frame++) {
        uint64_t start = cycle_of_change(M6X09_PIN_TDO, M6X09_LOW, 2 * frame);
        EXPECT(cycle_of_change(M6X09_PIN_TDO, M6X09_HIGH, 2 * frame + 1) - start, 208);
        EXPECT(cycle_of_change(M6X09_PIN_TDO, M6X09_LOW, 2 * frame + 1) - start, 2 * 208);
        EXPECT(cycle_of_change(M6X09_PIN_TDO, M6X09_HIGH, 2 * frame + 2) - start, 9 * 208);
        EXPECT(cycle_of_change(M6X09_PIN_TDO, M6X09_LOW, 2 * frame + 2) - start, 2080);
    }
    char output[6];
    EXPECT(m6x09_mcu_receive(mcu, output, sizeof output), sizeof output);
    ck_assert_int_eq(memcmp(output, "\1\1\1\1\1\1", sizeof output), 0);
}
END_TEST

TCase *m68hc05_sci_case(void)
{
    TCase *tests = new_c8a_case("m68hc05-sci");
    tcase_add_loop_test(tests, reset_clears_sccr2_and_the_prescaler_and_spares_the_rest, 0,
                        C_PARTS);
    tcase_add_loop_test(tests, each_of_the_32_rates_has_its_length_of_bit, 0, 32);
    tcase_add_loop_test(tests, a_preamble_comes_first_and_then_the_byte_low_bit_first, 0, 3);
    tcase_add_test(tests, nothing_is_sent_until_scsr_has_been_read);
    tcase_add_test(tests, clearing_te_lets_what_is_queued_finish_and_frees_the_pin);
    tcase_add_test(tests, toggling_te_queues_an_idle_character);
    tcase_add_loop_test(tests, a_break_is_whole_frames_of_zeros_and_then_a_one, 0, 2);
    tcase_add_loop_test(tests, each_flag_requests_under_its_own_enable, 0, 4);
    tcase_add_loop_test(tests, rdrf_is_set_at_the_tenth_sample_of_the_stop_bit, 0, 2);
    tcase_add_test(tests, a_disabled_receiver_takes_nothing);
    tcase_add_test(tests, an_overrun_loses_the_new_byte_and_hides_its_framing_error);
    tcase_add_test(tests, a_break_is_one_zero_byte_with_a_framing_error);
    tcase_add_loop_test(tests, three_samples_vote_on_each_bit_and_any_dissent_is_noise, 0, 6);
    tcase_add_loop_test(tests, idle_is_set_by_a_frame_of_ones_and_again_only_after_a_character, 0,
                        2);
    tcase_add_test(tests, an_idle_line_wakes_the_receiver_without_setting_idle);
    tcase_add_loop_test(tests, an_address_mark_wakes_the_receiver_and_is_received, 0, 2);
    tcase_add_test(tests, stop_halts_a_transmission_until_irq_and_loses_what_arrives);
    tcase_add_loop_test(tests, a_polling_loop_sends_frames_back_to_back_at_9600_baud, 0, C_PARTS);
    return tests;
}
