/* Chapter 6. The PCR is not in the manual: its tests follow the description in docs/mcus.md. */
#include "rig.h"

static const char *const parts[] = {"mc68705r3", "mc68705u3", "mc68705p3",  "mc68705p5",
                                    "mc68705r5", "mc68705u5", "mc1468705g2"};

enum {
    HMOS_PARTS = COUNT_OF(parts) - 1,
    FIRST_WITHOUT_TCR3 = 2
};

static uint32_t option(m6x09_mcu_option which)
{
    return m6x09_mcu_get_option(mcu, which);
}

static bool is_eprom(unsigned address)
{
    return m6x09_mcu_region_at(mcu, (uint16_t)address) == M6X09_MCU_REGION_ROM;
}

START_TEST(erasing_clears_the_eprom_and_spares_the_bootstrap)
{
    use_part(parts[_i]);
    for (unsigned address = 0x80; address <= top_address(); address++)
        m6x09_cpu_poke(cpu, (uint16_t)address, 0xFF);
    ck_assert_ok(m6x09_mcu_erase(mcu));
    ck_assert(is_eprom(mor_address()));
    for (unsigned address = 0x80; address <= top_address(); address++)
        if (peek(address) != (is_eprom(address) ? 0x00 : 0xFF))
            ck_abort_msg("%04X holds %02X", address, peek(address));
    use_part("mc6805p2");
    ck_assert_int_eq(m6x09_mcu_erase(mcu), M6X09_ERROR_UNSUPPORTED);
}
END_TEST

/* Table 6-1 */
START_TEST(the_mor_gives_a_programmable_timer_its_first_setup)
{
    for (unsigned mor = 0; mor < 0x40; mor++) {
        use_part_with_mor(parts[_i], (uint8_t)mor);
        ck_assert_uint_eq(peek(TCR), 0x40 | (mor & 0x37));
        poke(TCR, ~mor & 0x37);
        ck_assert_uint_eq(peek(TCR), ~mor & 0x37);
    }
}
END_TEST

START_TEST(the_mor_fixes_the_timer)
{
    for (unsigned mor = 0x40; mor < 0x80; mor++) {
        use_part_with_mor(parts[_i], (uint8_t)mor);
        poke(TCR, 0x08);
        ck_assert_uint_eq(peek(TCR), _i < FIRST_WITHOUT_TCR3 ? 0x37 : 0x3F);
        pass(128);
        ck_assert_uint_eq(0xFF - peek(TDR), mor & 0x20 ? 0 : 128 >> (mor & 7));
    }
}
END_TEST

START_TEST(the_first_period_after_reset_is_a_whole_one)
{
    use_part_with_mor(parts[_i], 0x47);
    pass(100);
    poke(TCR, 0x48);
    pass(27);
    ck_assert_uint_eq(peek(TDR), 0xFF);
    pass(1);
    ck_assert_uint_eq(peek(TDR), _i < FIRST_WITHOUT_TCR3 ? 0xFF : 0xFE);
}
END_TEST

START_TEST(the_security_bit_shuts_out_only_the_p5s_bootstrap)
{
    use_part_with_mor(parts[_i], 0x08);
    poke(top_address() - 8, 0x90);
    set_pin(M6X09_PIN_BOOT, M6X09_HIGH);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), _i == 3 ? 0x80 : 0x90);
    m6x09_mcu_erase(mcu);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), 0x90);
}
END_TEST

/* 6.1.2, example 1 */
START_TEST(mor_f8_is_an_event_counter_with_an_rc_oscillator)
{
    use_part_with_mor(parts[_i], 0xF8);
    for (unsigned event = 0; event < 5; event++)
        pulse_low(M6X09_PIN_TIMER);
    ck_assert_uint_eq(peek(TDR), 0xFF - 5);
    ck_assert_uint_eq(option(M6X09_MCU_OPTION_RC), 1);
    set_pin(M6X09_PIN_BOOT, M6X09_HIGH);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(option(M6X09_MCU_OPTION_RC), 0);
}
END_TEST

/* 6.1.2, example 2 */
START_TEST(mor_0e_counts_cycles_by_64_whatever_the_pin)
{
    use_part_with_mor(parts[_i], 0x0E);
    set_pin(M6X09_PIN_TIMER, M6X09_LOW);
    pass(640);
    ck_assert_uint_eq(peek(TDR), 0xFF - 10);
    ck_assert_uint_eq(option(M6X09_MCU_OPTION_RC), 0);
}
END_TEST

/* Table 6-2, and the example in 6.1.3, which is 10. */
START_TEST(the_cmos_mor_sets_the_oscillator_and_the_trigger)
{
    for (unsigned mor = 0; mor < 0x100; mor++) {
        use_part_with_mor("mc1468705g2", (uint8_t)mor);
        ck_assert_uint_eq(option(M6X09_MCU_OPTION_RC), mor >> 7);
        ck_assert_uint_eq(option(M6X09_MCU_OPTION_DIVIDER), mor & 0x40 ? 2 : 4);
        ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_LEVEL_IRQ), mor >> 4 & 1);
    }
}
END_TEST

START_TEST(pcr_shows_vpp_and_needs_the_latch_for_a_pulse)
{
    use_part(parts[_i]);
    ck_assert_uint_eq(peek(PCR), 0xFF);
    poke(PCR, 0x01);
    ck_assert_uint_eq(peek(PCR), 0xFF);
    poke(PCR, 0x00);
    ck_assert_uint_eq(peek(PCR), 0xFC);
    set_pin(M6X09_PIN_VPP, M6X09_HIGH);
    ck_assert_uint_eq(peek(PCR), 0xF8);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(peek(PCR), 0xFB);
}
END_TEST

/* From RAM, since the EPROM cannot be read meanwhile. */
START_TEST(a_pulse_with_vpp_turns_bits_on)
{
    bool with_vpp = _i & 1;
    bool with_pulse = _i & 2;
    use_part("mc68705p3");
    set_pin(M6X09_PIN_VPP, with_vpp ? M6X09_HIGH : M6X09_LOW);
    use_program(" jmp $20\n org $20\n bclr 0,PCR\n lda #$0C\n sta $200\n lda $200\n sta $40\n"
                " lda $41\n sta PCR\n bset 0,PCR\n lda $200\n sta $42\n bra *\n"
                " org $200\n fcb $81\n");
    poke(0x41, with_pulse ? 0x00 : 0x02);
    run(100);
    ck_assert_uint_eq(peek(0x40), with_vpp ? 0xFF : 0x81);
    ck_assert_uint_eq(peek(0x42), with_vpp && with_pulse ? 0x8D : 0x81);
}
END_TEST

/* Figure 6-1: a counter and a ROM on ports A and B. */
typedef struct programming_board {
    uint8_t rom[0x1000];
    unsigned counter;
} programming_board;

static void clock_counter(void *user, m6x09_pin pin, m6x09_level level, uint64_t cycle)
{
    programming_board *board = user;
    (void)cycle;
    if (pin == M6X09_PIN_PB0 + 4 && level == M6X09_HIGH)
        board->counter = 0;
    if (pin == M6X09_PIN_PB0 + 3 && level == M6X09_LOW)
        board->counter++;
    m6x09_mcu_set_port(mcu, PORTA, board->rom[board->counter & top_address()]);
}

/* 6.2.1. A part that was not erased is programmed, and then fails to verify. */
START_TEST(a_bootstrap_copies_an_external_rom)
{
    static programming_board board;
    bool erased = _i < HMOS_PARTS;
    uint64_t random = first_seed();
    for (size_t i = 0; i < sizeof board.rom; i++)
        board.rom[i] = (uint8_t)random_below(&random, 256);
    board.rom[0x80] = 0;
    board.rom[0x784] = 0; /* a P5 stays open */
    use_part(parts[_i % HMOS_PARTS]);
    load_source_file("tests/mcu/programs/bootstrap.asm", true);
    if (erased)
        m6x09_mcu_erase(mcu);
    m6x09_mcu_set_listener(mcu, clock_counter, &board);
    set_pin(M6X09_PIN_RESET, M6X09_LOW);
    run(100);
    set_pin(M6X09_PIN_VPP, M6X09_HIGH);
    set_pin(M6X09_PIN_BOOT, M6X09_HIGH);
    set_pin(M6X09_PIN_RESET, M6X09_HIGH);
    run(1500000);

    ck_assert_uint_eq(m6x09_mcu_get_port(mcu, PORTB) & 0x06, erased ? 0x00 : 0x04);
    for (unsigned address = 0; erased && address <= top_address(); address++)
        if (is_eprom(address) && peek(address) != board.rom[address])
            ck_abort_msg("%04X holds %02X", address, peek(address));
    set_pin(M6X09_PIN_BOOT, M6X09_LOW);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC) & 0xFF, peek(top_address()));
}
END_TEST

TCase *eprom_case(void)
{
    TCase *tests = new_case("eprom");
    tcase_add_loop_test(tests, erasing_clears_the_eprom_and_spares_the_bootstrap, 0,
                        COUNT_OF(parts));
    tcase_add_loop_test(tests, the_mor_gives_a_programmable_timer_its_first_setup, 0, HMOS_PARTS);
    tcase_add_loop_test(tests, the_mor_fixes_the_timer, 0, HMOS_PARTS);
    tcase_add_loop_test(tests, mor_f8_is_an_event_counter_with_an_rc_oscillator, 0, HMOS_PARTS);
    tcase_add_loop_test(tests, mor_0e_counts_cycles_by_64_whatever_the_pin, 0, HMOS_PARTS);
    tcase_add_loop_test(tests, the_first_period_after_reset_is_a_whole_one, 0, HMOS_PARTS);
    tcase_add_loop_test(tests, the_security_bit_shuts_out_only_the_p5s_bootstrap, 0, HMOS_PARTS);
    tcase_add_test(tests, the_cmos_mor_sets_the_oscillator_and_the_trigger);
    tcase_add_loop_test(tests, pcr_shows_vpp_and_needs_the_latch_for_a_pulse, 0, HMOS_PARTS);
    tcase_add_loop_test(tests, a_pulse_with_vpp_turns_bits_on, 0, 4);
    tcase_add_loop_test(tests, a_bootstrap_copies_an_external_rom, 0, HMOS_PARTS + 1);
    return tests;
}
