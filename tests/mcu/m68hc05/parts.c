/* Sections 2, 4, 7 and 9: memory, interrupts, ports and the EPROM. */
#include "c-series.h"

#include <string.h>

enum {
    RAM0 = 0x80,
    RAM1 = 0x40,
    SEC = 0x08,
    LEVEL_IRQ = 0x02,
    LAT = 0x04,
    PGM = 0x01
};

/* Figure 2-1, with the vectors and the option bytes in the ROM. */
START_TEST(each_part_has_its_memory_and_pins)
{
    static const char *const names[] = {"mc68hc05c4", "mc68hc05c8", "mc68hc705c8a"};
    static const unsigned rom[] = {48 + 4096 + 12, 48 + 7680 + 12, 48 + 7680 + 12 + 3};
    use_c_part(_i);
    ck_assert_str_eq(m6x09_mcu_name(mcu), names[_i]);
    EXPECT(m6x09_cpu_model(cpu), M6X09_M68HC05);
    EXPECT(m6x09_mcu_features(mcu),
           M6X09_MCU_SCI | M6X09_MCU_SPI | (_i == 2 ? M6X09_MCU_EPROM | M6X09_MCU_COP : 0));
    EXPECT(m6x09_mcu_get_option(mcu, M6X09_MCU_OPTION_DIVIDER), 2);
    EXPECT(bytes_of(M6X09_MCU_REGION_REGISTERS), 32);
    EXPECT(bytes_of(M6X09_MCU_REGION_RAM), 176);
    EXPECT(bytes_of(M6X09_MCU_REGION_ROM), rom[_i]);
    EXPECT(bytes_of(M6X09_MCU_REGION_FACTORY), _i == 2 ? 239 : 240);

    m6x09_pin pin;
    ck_assert_ok(m6x09_mcu_find_pin(mcu, "SCK", &pin));
    EXPECT(pin, M6X09_PIN_PD0 + 4);
    ck_assert_int_ne(m6x09_mcu_find_pin(mcu, "pd6", &pin), M6X09_OK);
    ck_assert_int_ne(m6x09_mcu_find_pin(mcu, "timer", &pin), M6X09_OK);
}
END_TEST

/* 2.5, table 2-1, 9.5.1 */
START_TEST(option_puts_ram_in_place_of_eprom_at_any_time)
{
    static const unsigned addresses[] = {0x2F, 0x30, 0x4F, 0x50, 0x110, 0x15F, 0x160};
    static const uint8_t expected[][COUNT_OF(addresses)] = {{1, 1, 1, 2, 1, 1, 1},
                                                            {1, 1, 1, 2, 2, 2, 1},
                                                            {0xFF, 2, 2, 2, 1, 1, 1},
                                                            {0xFF, 2, 2, 2, 2, 2, 1}};
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        poke(addresses[i], 1);
    EXPECT(cpu_read(OPTION), LEVEL_IRQ);
    cpu_write(OPTION, (uint8_t)(_i << 6 | 0x3F));
    EXPECT(cpu_read(OPTION), _i << 6 | LEVEL_IRQ);
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        cpu_write(addresses[i], 2);
        EXPECT(cpu_read(addresses[i]), expected[_i][i]);
        EXPECT(peek(addresses[i]), expected[_i][i]);
    }
    m6x09_mcu_reset(mcu);
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        EXPECT(cpu_read(addresses[i]), expected[0][i]);
    cpu_write(OPTION, (uint8_t)(_i << 6));
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        EXPECT(cpu_read(addresses[i]), expected[_i][i]);
}
END_TEST

START_TEST(an_image_goes_to_the_eprom_though_ram_hides_it)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_image *image = m6x09_image_new();
    m6x09_image_put(image, 0x30, "a", 1);
    m6x09_image_put(image, MOR1, "b", 1);
    poke(OPTION, RAM0);
    ck_assert_ok(m6x09_mcu_load(mcu, image, NULL));
    EXPECT(peek(0x30), 0);
    m6x09_mcu_reset(mcu);
    EXPECT(peek(0x30), 'a');
    m6x09_image_put(image, 0x50, "c", 1);
    ck_assert_int_eq(m6x09_mcu_load(mcu, image, &error), M6X09_ERROR_RANGE);
    ck_assert_ptr_nonnull(
        strstr(error.message, "0020-004F, 0100-1EFF, 1FDF-1FDF, 1FF0-1FF1, 1FF4-1FFF"));
    m6x09_image_free(image);
}
END_TEST

/* 7.3 to 7.5 */
START_TEST(ports_read_their_latches_or_their_pins_and_reset_spares_the_latches)
{
    unsigned port = (unsigned)_i;
    m6x09_mcu_set_port(mcu, port, 0x3C);
    cpu_write(port, 0xA5);
    EXPECT(change_count, 0);
    cpu_write(DDRA + port, 0xF0);
    EXPECT(cpu_read(port), 0xAC);
    EXPECT(cpu_read(DDRA + port), 0xF0);
    m6x09_mcu_reset(mcu);
    EXPECT(cpu_read(DDRA + port), 0);
    cpu_write(DDRA + port, 0xFF);
    EXPECT(cpu_read(port), 0xA5);
}
END_TEST

/* 7.6 */
START_TEST(port_d_only_reads_and_the_pins_of_an_enabled_spi_or_sci_read_0)
{
    cpu_write(PORTD, 0x00);
    cpu_write(DDRD, 0xFF);
    EXPECT(cpu_read(PORTD), 0xBF);
    poke(SPCR, 0x40);
    EXPECT(cpu_read(PORTD), 0x83);
    poke(SCCR2, 0x0C);
    EXPECT(cpu_read(PORTD), 0x80);
    poke(SPCR, 0x00);
    EXPECT(cpu_read(PORTD), 0xBC);
}
END_TEST

/* Table 4-1, 6.4. Each handler logs its number and silences its source. */
START_TEST(interrupts_are_served_in_the_order_of_their_vectors_and_each_ends_wait)
{
    load_source_text(" clr $50\nsleep wait\n bra sleep\n"
                     "onirq lda #1\n bra log\nontimer clr TIMCR\n lda #2\n bra log\n"
                     "onsci clr SCCR2\n lda #3\n bra log\nonspi clr SPCR\n lda #4\n"
                     "log ldx $50\n sta $51,x\n inc $50\n rti\n");
    run(100);
    if (_i & 1)
        pulse_low(M6X09_PIN_IRQ);
    poke(TIMCR, _i & 2 ? 0x20 : 0);
    poke(SCCR2, _i & 4 ? 0x80 : 0);
    set_pin(M6X09_PIN_SS, M6X09_LOW);
    poke(SPCR, _i & 8 ? 0xD0 : 0);
    run(1000);
    unsigned count = 0;
    for (unsigned source = 0; source < 4; source++)
        if (_i >> source & 1)
            EXPECT(peek(0x51 + count++), source + 1);
    EXPECT(peek(0x50), count);
}
END_TEST

static unsigned interrupts_while_low(m6x09_pin pin)
{
    poke(0x50, 0);
    set_pin(pin, M6X09_LOW);
    run(200);
    set_pin(pin, M6X09_HIGH);
    run(200);
    return peek(0x50);
}

static const char counting_irqs[] = " cli\n bra *\nonirq inc $50\n rti\n";

/* 4.3.2, 9.5.1 */
START_TEST(the_irq_bit_chooses_level_or_edge_and_takes_one_write)
{
    use_program(counting_irqs);
    ck_assert_uint_gt(interrupts_while_low(M6X09_PIN_IRQ), 5);
    poke(OPTION, _i ? LEVEL_IRQ : 0);
    poke(OPTION, _i ? 0 : LEVEL_IRQ);
    EXPECT(peek(OPTION), _i ? LEVEL_IRQ : 0);
    ck_assert_int_eq(interrupts_while_low(M6X09_PIN_IRQ) > 1, _i);
    m6x09_mcu_reset(mcu);
    EXPECT(peek(OPTION), LEVEL_IRQ);

    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_LEVEL_IRQ, 0, &error);
    ck_assert_str_eq(error.message,
                     "on the mc68hc705c8a, the option register at 1FDF sets level-irq");
}
END_TEST

START_TEST(on_the_mask_parts_the_level_is_a_mask_option)
{
    use_c_part(_i);
    use_program(counting_irqs);
    EXPECT(interrupts_while_low(M6X09_PIN_IRQ), 1);
    set_option(M6X09_MCU_OPTION_LEVEL_IRQ, 1);
    ck_assert_uint_gt(interrupts_while_low(M6X09_PIN_IRQ), 5);
}
END_TEST

/* 4.3.3, 9.5.2 */
START_TEST(an_input_of_port_b_is_another_irq_pin_if_mor1_says_so_at_reset)
{
    m6x09_pin pin = M6X09_PIN_PB0 + _i;
    use_program(counting_irqs);
    poke(MOR1, 1U << _i);
    EXPECT(interrupts_while_low(pin), 0);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_gt(interrupts_while_low(pin), 5);
    poke(OPTION, 0);
    EXPECT(interrupts_while_low(pin), 1);
    EXPECT(interrupts_while_low(M6X09_PIN_PB0 + (_i + 1) % 8), 0);

    poke(DDRB, 0xFF);
    EXPECT(interrupts_while_low(pin), 0);
    set_pin(pin, M6X09_LOW);
    poke(DDRB, 0x00);
    ck_assert(requests(M6X09_LINE_IRQ)); /* which is what BIL sees */
}
END_TEST

static void program_byte(unsigned address, uint8_t value)
{
    cpu_write(PROG, LAT);
    cpu_write(address, value);
    cpu_write(PROG, LAT | PGM);
    EXPECT(cpu_read(PROG), LAT | PGM);
    cpu_write(PROG, 0);
}

/* Figure 9-1, 9.6 */
START_TEST(lat_and_pgm_program_a_byte_with_vpp_and_erasing_clears_it)
{
    static const unsigned addresses[] = {0x20, 0x1EFF, MOR1, MOR2, 0x1FF4};
    cpu_write(PROG, (uint8_t)~LAT);
    EXPECT(cpu_read(PROG), 0);
    program_byte(addresses[_i], 0x40);
    set_pin(M6X09_PIN_VPP, M6X09_HIGH);
    program_byte(addresses[_i], 0x81);
    program_byte(addresses[_i], 0x02);
    program_byte(0x1F00, 0xFF);
    EXPECT(cpu_read(addresses[_i]), 0x83);
    EXPECT(cpu_read(0x1F00), 0);
    cpu_write(PROG, LAT);
    m6x09_mcu_reset(mcu);
    EXPECT(peek(PROG), 0);
    ck_assert_ok(m6x09_mcu_erase(mcu));
    EXPECT(peek(addresses[_i]), 0);
}
END_TEST

/* 9.5.1 */
START_TEST(the_bootloader_has_its_own_vectors_unless_sec_is_programmed)
{
    load_source_text(" org $1F00\n swi\n org $1FEC\n fdb $1F10,$1F00\n");
    set_pin(M6X09_PIN_BOOT, M6X09_HIGH);
    set_pin(M6X09_PIN_VPP, M6X09_HIGH);
    m6x09_mcu_reset(mcu);
    EXPECT(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), 0x1F00);
    m6x09_cpu_step(cpu);
    EXPECT(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), 0x1F10);
    EXPECT(cpu_read(0x1FFE), 0x01);

    cpu_write(OPTION, SEC);
    EXPECT(cpu_read(OPTION), 0);
    program_byte(OPTION, SEC);
    m6x09_mcu_reset(mcu);
    EXPECT(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), 0x100);
    EXPECT(cpu_read(OPTION), SEC | LEVEL_IRQ);
}
END_TEST

TCase *m68hc05_parts_case(void)
{
    TCase *tests = new_c8a_case("m68hc05-parts");
    tcase_add_loop_test(tests, each_part_has_its_memory_and_pins, 0, C_PARTS);
    tcase_add_loop_test(tests, option_puts_ram_in_place_of_eprom_at_any_time, 0, 4);
    tcase_add_test(tests, an_image_goes_to_the_eprom_though_ram_hides_it);
    tcase_add_loop_test(tests, ports_read_their_latches_or_their_pins_and_reset_spares_the_latches,
                        0, 3);
    tcase_add_test(tests, port_d_only_reads_and_the_pins_of_an_enabled_spi_or_sci_read_0);
    tcase_add_loop_test(
        tests, interrupts_are_served_in_the_order_of_their_vectors_and_each_ends_wait, 0, 16);
    tcase_add_loop_test(tests, the_irq_bit_chooses_level_or_edge_and_takes_one_write, 0, 2);
    tcase_add_loop_test(tests, on_the_mask_parts_the_level_is_a_mask_option, 0, 2);
    tcase_add_loop_test(tests, an_input_of_port_b_is_another_irq_pin_if_mor1_says_so_at_reset, 0,
                        8);
    tcase_add_loop_test(tests, lat_and_pgm_program_a_byte_with_vpp_and_erasing_clears_it, 0, 5);
    tcase_add_test(tests, the_bootloader_has_its_own_vectors_unless_sec_is_programmed);
    return tests;
}
