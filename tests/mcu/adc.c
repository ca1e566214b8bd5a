/* 4.10 */
#include "rig.h"

#include <math.h>

static const char *const parts[] = {"mc6805r2", "mc6805r3", "mc68705r3"};

static void set_voltage(m6x09_pin pin, double volts)
{
    ck_assert_ok(m6x09_mcu_set_voltage(mcu, pin, volts));
}

static uint8_t convert(unsigned channel)
{
    poke(ACR, channel);
    pass(30);
    return peek(ARR);
}

/* Table 4-3 */
START_TEST(acr_selects_four_inputs_and_four_calibration_levels)
{
    static const uint8_t results[] = {0x10, 0x20, 0x30, 0xC0, 0xFF, 0x00, 0x40, 0x80};
    use_part(parts[_i]);
    for (unsigned channel = 0; channel < 4; channel++)
        set_voltage(M6X09_PIN_AN0 + channel, results[channel] * 5.0 / 256);
    for (unsigned channel = 0; channel < 8; channel++) {
        ck_assert_uint_eq(convert(channel), results[channel]);
        ck_assert_uint_eq(peek(ACR), 0xF8 | channel);
    }
}
END_TEST

START_TEST(reset_clears_acr)
{
    use_part(parts[_i]);
    convert(7);
    m6x09_mcu_reset(mcu);
    ck_assert_uint_eq(peek(ACR) & 0x87, 0);
}
END_TEST

START_TEST(a_write_aborts_the_conversion_and_the_next_takes_30_cycles)
{
    use_part("mc6805r2");
    convert(6);
    poke(ACR, 4);
    pass(29);
    poke(ACR, 0x87);
    pass(29);
    ck_assert_uint_eq(peek(ACR) >> 7, 0);
    ck_assert_uint_eq(peek(ARR), 0x40);
    pass(1);
    ck_assert_uint_eq(peek(ACR) >> 7, 1);
    ck_assert_uint_eq(peek(ARR), 0x80);
}
END_TEST

START_TEST(the_input_is_held_after_five_cycles)
{
    use_part("mc6805r2");
    poke(ACR, 0);
    pass(_i);
    set_voltage(M6X09_PIN_AN0, 2.5);
    pass(30 - _i);
    ck_assert_uint_eq(peek(ARR), _i < 5 ? 0x80 : 0x00);
}
END_TEST

START_TEST(conversions_follow_one_another)
{
    use_part("mc6805r2");
    poke(ACR, 1);
    pass(30 * 1000 + 10);
    set_voltage(M6X09_PIN_AN0 + 1, 1.25);
    pass(20 + 29);
    ck_assert_uint_eq(peek(ARR), 0x00);
    ck_assert_uint_eq(peek(ACR) >> 7, 1);
    pass(1);
    poke(ARR, 0x55);
    ck_assert_uint_eq(peek(ARR), 0x40);
}
END_TEST

START_TEST(conversion_is_ratiometric_and_saturates)
{
    static const struct {
        double input;
        uint8_t result;
    } cases[] = {{-1, 0x00},   {1, 0x00},    {1.004, 0x00}, {1.006, 0x01},
                 {2.28, 0x80}, {3.54, 0xFE}, {3.56, 0xFF},  {5, 0xFF}};
    use_part("mc6805r2");
    set_voltage(M6X09_PIN_VRL, 1);
    set_voltage(M6X09_PIN_VRH, 3.56);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_voltage(M6X09_PIN_AN0, cases[i].input);
        ck_assert_uint_eq(convert(0), cases[i].result);
    }
    set_voltage(M6X09_PIN_VRH, 1);
    ck_assert_uint_eq(convert(0), 0xFF);
}
END_TEST

START_TEST(analog_pins_are_port_d_pins)
{
    use_part("mc6805r2");
    set_voltage(M6X09_PIN_AN0, 1.9);
    set_voltage(M6X09_PIN_AN0 + 1, 2.0);
    set_pin(M6X09_PIN_AN0 + 2, M6X09_HIGH);
    ck_assert_uint_eq(peek(PORTD), 0xE6);
    ck_assert_uint_eq(convert(2), 0xFF);
}
END_TEST

START_TEST(bad_voltages_are_refused)
{
    use_part("mc6805r2");
    ck_assert_int_eq(m6x09_mcu_set_voltage(mcu, M6X09_PIN_AN0, NAN), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_mcu_set_voltage(mcu, M6X09_PIN_AN0, -101), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_mcu_set_voltage(mcu, M6X09_PIN_INT2, 1), M6X09_ERROR_ARGUMENT);
    use_part("mc6805u2");
    ck_assert_int_eq(m6x09_mcu_set_voltage(mcu, M6X09_PIN_AN0, 1), M6X09_ERROR_UNSUPPORTED);
    ck_assert_uint_eq(convert(5), 0xFF);
}
END_TEST

START_TEST(hitachis_comparators_set_port_d_against_its_last_pin)
{
    use_part(_i ? "hd6805u1" : "hd6805v1");
    for (unsigned pin = 0; pin < 7; pin++)
        ck_assert_ok(m6x09_mcu_set_voltage(mcu, M6X09_PIN_PD0 + pin, 0.5 + 0.7 * pin));
    ck_assert_ok(m6x09_mcu_set_voltage(mcu, M6X09_PIN_PD0 + 7, 3.5));
    ck_assert_uint_eq(peek(0x07), 0xE0);
    ck_assert_uint_eq(peek(PORTD), 0xF8);
    ck_assert_ok(m6x09_mcu_set_voltage(mcu, M6X09_PIN_PD0 + 7, 1));
    ck_assert_uint_eq(peek(0x07), 0xFE);
    ck_assert_int_eq(m6x09_mcu_set_voltage(mcu, M6X09_PIN_IRQ, 1), M6X09_ERROR_ARGUMENT);
}
END_TEST

TCase *adc_case(void)
{
    TCase *tests = new_case("adc");
    tcase_add_loop_test(tests, hitachis_comparators_set_port_d_against_its_last_pin, 0, 2);
    tcase_add_loop_test(tests, acr_selects_four_inputs_and_four_calibration_levels, 0, 3);
    tcase_add_loop_test(tests, reset_clears_acr, 0, 3);
    tcase_add_test(tests, a_write_aborts_the_conversion_and_the_next_takes_30_cycles);
    tcase_add_loop_test(tests, the_input_is_held_after_five_cycles, 3, 7);
    tcase_add_test(tests, conversions_follow_one_another);
    tcase_add_test(tests, conversion_is_ratiometric_and_saturates);
    tcase_add_test(tests, analog_pins_are_port_d_pins);
    tcase_add_test(tests, bad_voltages_are_refused);
    return tests;
}
