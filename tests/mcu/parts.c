/* The table of parts, their memory, oscillators and options. */
#include "rig.h"

#include <string.h>

/* Table 1-1, with ROM in bytes and without the vectors. An R part's two references are counted. */
static const struct {
    const char *name;
    unsigned ram, rom, two_way, inputs, features, address_bits, stack_bits;
} family[PART_COUNT] = {
    {"mc6805p2", 64, 1092, 20, 0, 0, 11, 5},
    {"mc6805p4", 112, 1092, 20, 0, M6X09_MCU_STANDBY_RAM, 11, 5},
    {"mc6805p6", 64, 1796, 20, 0, 0, 11, 5},
    {"mc6805r2", 64, 2040, 24, 8, M6X09_MCU_INT2 | M6X09_MCU_ADC, 12, 5},
    {"mc6805r3", 112, 3768, 24, 8, M6X09_MCU_INT2 | M6X09_MCU_ADC, 12, 5},
    {"mc6805t2", 64, 2500, 19, 0, M6X09_MCU_PLL, 12, 5},
    {"mc6805u2", 64, 2040, 24, 8, M6X09_MCU_INT2, 12, 5},
    {"mc6805u3", 112, 3768, 24, 8, M6X09_MCU_INT2, 12, 5},
    {"mc68705p3", 112, 1796, 20, 0, M6X09_MCU_EPROM, 11, 5},
    {"mc68705r3", 112, 3768, 24, 8, M6X09_MCU_EPROM | M6X09_MCU_INT2 | M6X09_MCU_ADC, 12, 5},
    {"mc68705u3", 112, 3768, 24, 8, M6X09_MCU_EPROM | M6X09_MCU_INT2, 12, 5},
    {"mc1468705g2", 112, 2096, 32, 0, M6X09_MCU_EPROM, 13, 6},
    {"mc146805e2", 112, 0, 16, 0, M6X09_MCU_EXTERNAL_BUS, 13, 6},
    {"mc146805f2", 64, 1079, 16, 4, 0, 11, 5},
    {"mc146805g2", 112, 2096, 32, 0, 0, 13, 6},
    {"mc68705p5", 112, 1796, 20, 0, M6X09_MCU_EPROM, 11, 5},
    {"mc68705r5", 112, 3768, 24, 8, M6X09_MCU_EPROM | M6X09_MCU_INT2 | M6X09_MCU_ADC, 12, 5},
    {"mc68705u5", 112, 3768, 24, 8, M6X09_MCU_EPROM | M6X09_MCU_INT2, 12, 5},
    {"hd6805s1", 64, 1092, 20, 0, 0, 11, 5},
    {"hd6805u1", 96, 2048, 24, 8, M6X09_MCU_COMPARATORS, 12, 5},
    {"hd6805v1", 96, 3840, 24, 8, M6X09_MCU_COMPARATORS, 12, 5},
};

START_TEST(each_part_has_its_memory)
{
    use_part(family[_i].name);
    ck_assert_str_eq(m6x09_mcu_name_at(_i), family[_i].name);
    ck_assert_str_eq(m6x09_mcu_name(mcu), family[_i].name);
    ck_assert_uint_eq(m6x09_mcu_features(mcu), family[_i].features);
    ck_assert_int_eq(is_cmos(), strncmp(family[_i].name, "mc146", 5) == 0);
    ck_assert_uint_eq(top_address() + 1, 1U << family[_i].address_bits);
    ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_STACK_BITS), family[_i].stack_bits);
    ck_assert_uint_eq(bytes_of(M6X09_MCU_REGION_RAM), family[_i].ram);
    unsigned extra = (is_cmos() ? 10 : 8) + (mor_address() != 0);
    ck_assert_uint_eq(bytes_of(M6X09_MCU_REGION_ROM), family[_i].rom ? family[_i].rom + extra : 0);
}
END_TEST

START_TEST(each_part_has_its_port_pins)
{
    use_part(family[_i].name);
    for (unsigned ddr = DDRA; ddr <= DDRD; ddr++)
        poke(ddr, 0xFF);
    ck_assert_uint_eq(change_count, family[_i].two_way);
    unsigned pins = 0;
    for (m6x09_pin pin = M6X09_PIN_PA0; pin < M6X09_PIN_IRQ; pin++)
        pins += m6x09_mcu_has_pin(mcu, pin);
    ck_assert_uint_eq(pins, family[_i].two_way + family[_i].inputs);
}
END_TEST

/* 4.3, 4.4 */
START_TEST(programs_change_ram_and_nothing_else)
{
    use_part(family[_i].name);
    use_program(" ldx #$10\nfill lda #$5A\n sta ,x\n lda ,x\n cmp #$5A\n beq same\n inc $7F\n"
                "same incx\n cpx #$7F\n bne fill\n com $FF\n bra *\n");
    run(5000);
    ck_assert_uint_eq(peek(0x7F), 112 - family[_i].ram);
    ck_assert_uint_eq(peek(0x10), family[_i].ram == 112 ? 0x5A : 0xFF);
    ck_assert_uint_eq(peek(0xFF), family[_i].rom ? 0x00 : 0xFF);
}
END_TEST

START_TEST(gaps_read_00_or_ff_and_take_no_poke)
{
    static const char *const parts[] = {"mc6805p2", "mc6805p4", "mc6805r2", "mc6805u2", "hd6805s1"};
    use_part(parts[_i]);
    use_program(" lda $100\n sta $40\n lda $3BF\n sta $41\n lda $0C\n sta $42\n bra *\n");
    run(50);
    ck_assert_uint_eq(peek(0x40), _i < 4 ? 0x00 : 0xFF);
    ck_assert_uint_eq(peek(0x41), _i < 4 ? 0x00 : 0xFF);
    ck_assert_uint_eq(peek(0x42), 0xFF);
    ck_assert_int_eq(m6x09_cpu_poke(cpu, 0x100, 0), M6X09_ERROR_RANGE);
}
END_TEST

START_TEST(names_are_found_in_either_case)
{
    m6x09_error error = M6X09_ERROR_INIT;
    use_part("MC68705P3");
    ck_assert_ptr_null(m6x09_mcu_name_at(ALL_PART_COUNT));
    ck_assert_ptr_null(m6x09_mcu_new("mc68705p", &error));
    ck_assert_int_eq(error.status, M6X09_ERROR_ARGUMENT);
    ck_assert_ptr_nonnull(strstr(error.message, "mc68705p"));
}
END_TEST

/* 4.3 */
START_TEST(only_standby_ram_outlasts_the_power)
{
    static const unsigned sizes[] = {0, 8, 64, 112};
    use_part("mc6805p4");
    set_option(M6X09_MCU_OPTION_STANDBY_BYTES, sizes[_i]);
    for (unsigned address = 0x10; address < 0x80; address++)
        poke(address, address);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(peek(0x7F), 0x7F);
    m6x09_mcu_cycle_power(mcu);
    for (unsigned address = 0x10; address < 0x80; address++)
        ck_assert_uint_eq(peek(address), address - 0x10 < sizes[_i] ? address : 0);
    ck_assert_uint_eq(peek(0x80), 0x20);
}
END_TEST

/* 4.5 */
START_TEST(the_divider_is_a_choice_on_the_f2_and_g2)
{
    const char *name = family[_i].name;
    bool is_e2 = strcmp(name, "mc146805e2") == 0;
    bool is_masked = strcmp(name, "mc146805f2") == 0 || strcmp(name, "mc146805g2") == 0;
    use_part(name);
    ck_assert_uint_eq(m6x09_mcu_get_option(mcu, M6X09_MCU_OPTION_DIVIDER), is_e2 ? 5 : 4);
    ck_assert_int_eq(m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_DIVIDER, 2, NULL),
                     is_masked ? M6X09_OK : M6X09_ERROR_UNSUPPORTED);
    ck_assert_int_eq(m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_RC, 1, NULL),
                     is_e2 || mor_address() ? M6X09_ERROR_UNSUPPORTED : M6X09_OK);
}
END_TEST

START_TEST(a_refused_option_says_why)
{
    static const struct {
        const char *part;
        int option;
        uint32_t value;
        const char *message;
    } cases[] = {
        {"mc6805p2", M6X09_MCU_OPTION_PRESCALER, 3,
         "prescaler must be a power of two from 1 to 128"},
        {"mc6805p2", M6X09_MCU_OPTION_CLOCK, 0, "clock must be from 1 to 1000000000"},
        {"mc6805u3", M6X09_MCU_OPTION_PRESCALER, 2, "the mc6805u3 has no prescaler option"},
        {"mc68705u3", M6X09_MCU_OPTION_PRESCALER, 2,
         "on the mc68705u3, the MOR at 0F38 sets prescaler"},
        {"mc68705u3", M6X09_MCU_OPTION_LEVEL_IRQ, 1, "the mc68705u3 has no level-irq option"},
        {"mc6805p2", 99, 0, "there is no option 99"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        m6x09_error error = M6X09_ERROR_INIT;
        use_part(cases[i].part);
        uint32_t before = m6x09_mcu_get_option(mcu, cases[i].option);
        ck_assert_int_ne(m6x09_mcu_set_option(mcu, cases[i].option, cases[i].value, &error), 0);
        ck_assert_str_eq(error.message, cases[i].message);
        ck_assert_uint_eq(m6x09_mcu_get_option(mcu, cases[i].option), before);
    }
}
END_TEST

TCase *parts_case(void)
{
    TCase *tests = new_case("parts");
    tcase_add_loop_test(tests, each_part_has_its_memory, 0, PART_COUNT);
    tcase_add_loop_test(tests, each_part_has_its_port_pins, 0, PART_COUNT);
    tcase_add_loop_test(tests, programs_change_ram_and_nothing_else, 0, PART_COUNT);
    tcase_add_loop_test(tests, gaps_read_00_or_ff_and_take_no_poke, 0, 5);
    tcase_add_test(tests, names_are_found_in_either_case);
    tcase_add_loop_test(tests, only_standby_ram_outlasts_the_power, 0, 4);
    tcase_add_loop_test(tests, the_divider_is_a_choice_on_the_f2_and_g2, 0, PART_COUNT);
    tcase_add_test(tests, a_refused_option_says_why);
    return tests;
}
