/* Section 11, and the SPI programs of Motorola's technical update. */
#include "c-series.h"

enum {
    SPIE = 0x80,
    SPE = 0x40,
    MSTR = 0x10,
    CPOL = 0x08,
    CPHA = 0x04
};

enum {
    SPIF = 0x80,
    WCOL = 0x40,
    MODF = 0x10
};

static m6x09_level level_of(bool high)
{
    return high ? M6X09_HIGH : M6X09_LOW;
}

/* The other end, as a shift register that follows SCK. */
typedef struct peer {
    unsigned mode;
    uint8_t shift;
} peer;

static void act_as_slave(void *user, m6x09_pin pin, m6x09_level to, uint64_t cycle)
{
    peer *slave = user;
    (void)cycle;
    if (pin != M6X09_PIN_SCK)
        return;
    bool leading = (to == M6X09_HIGH) == !(slave->mode & CPOL);
    if (leading == !(slave->mode & CPHA))
        slave->shift = (uint8_t)(slave->shift << 1 | (level(M6X09_PIN_MOSI) == M6X09_HIGH));
    else
        set_pin(M6X09_PIN_MISO, level_of(slave->shift >> 7));
}

/* Gives the part so many periods of SCK, and returns the bits that it sent. */
static uint8_t act_as_master(unsigned mode, uint8_t byte, unsigned periods)
{
    for (unsigned half = 0; half < 2 * periods; half++) {
        bool leading = half % 2 == 0;
        if (leading == !(mode & CPHA)) {
            set_pin(M6X09_PIN_MOSI, level_of(byte >> 7));
            byte = (uint8_t)(byte << 1 | (level(M6X09_PIN_MISO) == M6X09_HIGH));
        }
        set_pin(M6X09_PIN_SCK, level_of(leading == !(mode & CPOL)));
        pass(1);
    }
    return byte;
}

static void become_slave(unsigned mode, uint8_t byte)
{
    set_pin(M6X09_PIN_SCK, level_of(mode & CPOL));
    poke(SPCR, SPE | mode);
    poke(SPDR, byte);
    EXPECT(level(M6X09_PIN_MISO), M6X09_FLOATING);
    set_pin(M6X09_PIN_SS, M6X09_LOW);
}

/* Figure 11-2, 11.4.2 */
START_TEST(reset_spares_the_clock_bits_and_the_data)
{
    use_c_part(_i);
    EXPECT(peek(SPCR), CPHA);
    poke(SPCR, 0xFF);
    EXPECT(peek(SPCR), 0xDF);
    poke(SPDR, 0);
    poke(SPDR, 0);
    pass(1000);
    poke(SPSR, 0);
    EXPECT(peek(SPSR), SPIF | WCOL);
    m6x09_mcu_reset(mcu);
    EXPECT(peek_word(SPCR), 0x0F00);
    EXPECT(peek(SPDR), 0xFF);
    EXPECT(level(M6X09_PIN_SCK), M6X09_FLOATING);
}
END_TEST

/* 11.4.1, figure 11-6, table 11-1 */
START_TEST(a_master_exchanges_a_byte_in_each_mode_at_each_rate)
{
    static const unsigned periods[] = {2, 4, 16, 32};
    peer slave = {(unsigned)_i, 0xC5};
    poke(SPCR, SPIE | SPE | MSTR | slave.mode);
    EXPECT(level(M6X09_PIN_SCK), level_of(slave.mode & CPOL));
    set_pin(M6X09_PIN_MISO, level_of(!(slave.mode & CPHA)));
    m6x09_mcu_set_listener(mcu, act_as_slave, &slave);
    poke(SPDR, 0x6A);
    pass(8 * periods[_i % 4] - 1);
    EXPECT(peek_word(SPSR), 0);
    ck_assert(!requests(M6X09_LINE_SPI));
    pass(1);
    EXPECT(peek_word(SPSR), SPIF << 8 | 0xC5);
    ck_assert(requests(M6X09_LINE_SPI));
    EXPECT(slave.shift, 0x6A);
    EXPECT(level(M6X09_PIN_SCK), level_of(slave.mode & CPOL));
    EXPECT(level(M6X09_PIN_MOSI), M6X09_HIGH);
}
END_TEST

/* 11.4.2. The rate bits are set, and have no effect. */
START_TEST(a_slave_exchanges_a_byte_in_each_mode)
{
    unsigned mode = (unsigned)_i << 2 | 3;
    become_slave(mode, 0x6A);
    EXPECT(act_as_master(mode, 0xC5, 8), 0x6A);
    EXPECT(peek_word(SPSR), SPIF << 8 | 0xC5);
    ck_assert(!requests(M6X09_LINE_SPI));
}
END_TEST

START_TEST(a_slave_that_is_not_selected_ignores_the_clock)
{
    become_slave(0, 0x00);
    act_as_master(0, 0xFF, 3);
    set_pin(M6X09_PIN_SS, M6X09_HIGH);
    EXPECT(act_as_master(0, 0xFF, 8), 0x00); /* MISO floats */
    EXPECT(peek(SPSR), 0);
    set_pin(M6X09_PIN_SS, M6X09_LOW);
    act_as_master(0, 0x12, 8);
    EXPECT(peek(SPDR), 0x12);
}
END_TEST

/* 11.9.3 */
START_TEST(spif_and_wcol_clear_by_the_status_and_then_either_access_to_the_data)
{
    poke(SPCR, SPE | MSTR);
    poke(SPDR, 0x00);
    pass(5);
    poke(SPDR, 0xFF);
    pass(100);
    EXPECT(count_of_changes(M6X09_PIN_MOSI, M6X09_LOW), 1);
    EXPECT(cycle_of_change(M6X09_PIN_MOSI, M6X09_HIGH, 1), RESET_CYCLES + 16);
    cpu_read(SPDR);
    EXPECT(cpu_read(SPSR), SPIF | WCOL);
    if (_i)
        cpu_write(SPDR, 0);
    else
        cpu_read(SPDR);
    EXPECT(peek(SPSR), 0);
}
END_TEST

/* 11.7.2 */
START_TEST(a_slave_is_busy_while_selected_or_with_cpha_only_during_a_byte)
{
    unsigned mode = _i ? CPHA : 0;
    become_slave(mode, 0x11);
    poke(SPDR, 0x22);
    EXPECT(cpu_read(SPSR), _i ? 0 : WCOL);
    cpu_read(SPDR);
    uint8_t sent = act_as_master(mode, 0, 1);
    poke(SPDR, 0x33);
    EXPECT(peek(SPSR), WCOL);
    EXPECT(act_as_master(mode, sent, 7), _i ? 0x22 : 0x11);
}
END_TEST

/* 11.4.2 */
START_TEST(a_slave_whose_clock_is_not_at_rest_sees_a_collision)
{
    set_pin(M6X09_PIN_SS, M6X09_LOW);
    poke(SPCR, SPE | CPHA);
    poke(SPDR, 0);
    EXPECT(peek(SPSR), WCOL);
}
END_TEST

/* 11.7.3 */
START_TEST(bytes_that_arrive_while_spif_is_set_are_lost_without_a_flag)
{
    become_slave(CPHA, 0);
    act_as_master(CPHA, 0x01, 8);
    act_as_master(CPHA, 0x02, 8);
    EXPECT(cpu_read(SPSR), SPIF);
    EXPECT(cpu_read(SPDR), 0x01);
    act_as_master(CPHA, 0x03, 8);
    EXPECT(peek(SPDR), 0x03);
}
END_TEST

/* 11.7.1 */
START_TEST(a_low_ss_faults_a_master)
{
    set_pin(M6X09_PIN_SS, level_of(_i));
    poke(SPCR, SPIE | SPE | MSTR);
    poke(SPDR, 0);
    set_pin(M6X09_PIN_SS, M6X09_LOW);
    pass(100);
    EXPECT(peek_word(SPCR), SPIE << 8 | MODF);
    EXPECT(level(M6X09_PIN_MOSI), M6X09_FLOATING);
    poke(SPCR, SPIE);
    cpu_read(SPSR);
    cpu_read(SPDR);
    ck_assert(requests(M6X09_LINE_SPI));
    poke(SPCR, SPIE);
    EXPECT(peek(SPSR), 0);
    ck_assert(!requests(M6X09_LINE_SPI));
}
END_TEST

/* 6.3.2 */
START_TEST(stop_halts_a_master_until_irq)
{
    poke(SPCR, SPE | MSTR | 3);
    poke(SPDR, 0);
    enter_stop();
    run(10000);
    uint64_t awake = wake_by_irq();
    run(10000);
    EXPECT(cycle_of_change(M6X09_PIN_SCK, M6X09_HIGH, 0), awake + 16 - 2);
    EXPECT(peek(SPSR), SPIF);
}
END_TEST

START_TEST(a_slave_shifts_in_stop_but_its_flag_waits)
{
    become_slave(SPIE, 0x6A);
    enter_stop();
    EXPECT(act_as_master(0, 0xC5, 8), 0x6A);
    run(10000);
    EXPECT(m6x09_cpu_state(cpu), M6X09_STATE_STOP);
    EXPECT(peek(SPSR), 0);
    wake_by_irq();
    run(STARTUP_DELAY + 100);
    EXPECT(peek_word(SPSR), SPIF << 8 | 0xC5);
}
END_TEST

/* Motorola saw 55 over and over at 2 MHz, a microsecond for each bit, with MOSI high between. */
START_TEST(a_polling_loop_sends_55_at_two_cycles_a_bit)
{
    use_program(" lda #$50\n sta SPCR\n lda #$55\nagain sta SPDR\n brclr 7,SPSR,*\n bra again\n");
    run(500);
    for (size_t pulse = 0; pulse < 20; pulse++) {
        uint64_t fall = cycle_of_change(M6X09_PIN_MOSI, M6X09_LOW, pulse);
        EXPECT(cycle_of_change(M6X09_PIN_MOSI, M6X09_HIGH, pulse + 1) - fall, 2);
        EXPECT(fall - cycle_of_change(M6X09_PIN_MOSI, M6X09_LOW, pulse / 4 * 4), pulse % 4 * 4);
    }
}
END_TEST

/* The slave runs up to each change that the master makes, and then sees it. */
static void wire_to_slave(void *user, m6x09_pin pin, m6x09_level to, uint64_t cycle)
{
    m6x09_cpu *slave = m6x09_mcu_cpu(user);
    if (cycle > m6x09_cpu_cycles(slave))
        m6x09_cpu_run(slave, cycle - m6x09_cpu_cycles(slave));
    m6x09_mcu_set_pin(user, M6X09_PIN_MOSI, level(M6X09_PIN_MOSI));
    m6x09_mcu_set_pin(user, pin == M6X09_PIN_PA0 ? M6X09_PIN_SS : pin, to);
    set_pin(M6X09_PIN_MISO, m6x09_mcu_get_pin(user, M6X09_PIN_MISO));
}

/* As in Motorola's pair of programs, each byte comes back in the next transfer. */
START_TEST(a_slave_part_returns_a_masters_text_with_its_case_swapped)
{
    use_program(
        " lda #$C9\n sta SPCR\nsleep wait\n bra sleep\n"
        "onspi tst SPSR\n lda SPDR\n eor #$20\nretry sta SPDR\n brset 6,SPSR,retry\n rti\n");
    m6x09_mcu *slave = mcu;
    mcu = NULL;
    use_part("mc68hc05c8");
    m6x09_mcu_set_listener(mcu, wire_to_slave, slave);
    use_program(" bset 0,PORTA\n bset 0,DDRA\n lda #$59\n sta SPCR\n clrx\n"
                "next lda #12\npause deca\n bne pause\n bclr 0,PORTA\n lda text,x\n sta SPDR\n"
                " brclr 7,SPSR,*\n bset 0,PORTA\n lda SPDR\n sta $50,x\n incx\n cpx #9\n bne next\n"
                " bra *\ntext fcc \"QuickFox?\"\n");
    run(5000);
    m6x09_mcu_set_listener(mcu, NULL, NULL);
    m6x09_mcu_free(slave);
    for (unsigned i = 0; i < 8; i++)
        EXPECT(peek(0x51 + i), "qUICKfOX"[i]);
}
END_TEST

TCase *m68hc05_spi_case(void)
{
    TCase *tests = new_c8a_case("m68hc05-spi");
    tcase_add_loop_test(tests, reset_spares_the_clock_bits_and_the_data, 0, C_PARTS);
    tcase_add_loop_test(tests, a_master_exchanges_a_byte_in_each_mode_at_each_rate, 0, 16);
    tcase_add_loop_test(tests, a_slave_exchanges_a_byte_in_each_mode, 0, 4);
    tcase_add_test(tests, a_slave_that_is_not_selected_ignores_the_clock);
    tcase_add_loop_test(tests, spif_and_wcol_clear_by_the_status_and_then_either_access_to_the_data,
                        0, 2);
    tcase_add_loop_test(tests, a_slave_is_busy_while_selected_or_with_cpha_only_during_a_byte, 0,
                        2);
    tcase_add_test(tests, a_slave_whose_clock_is_not_at_rest_sees_a_collision);
    tcase_add_test(tests, bytes_that_arrive_while_spif_is_set_are_lost_without_a_flag);
    tcase_add_loop_test(tests, a_low_ss_faults_a_master, 0, 2);
    tcase_add_test(tests, stop_halts_a_master_until_irq);
    tcase_add_test(tests, a_slave_shifts_in_stop_but_its_flag_waits);
    tcase_add_test(tests, a_polling_loop_sends_55_at_two_cycles_a_bit);
    tcase_add_test(tests, a_slave_part_returns_a_masters_text_with_its_case_swapped);
    return tests;
}
