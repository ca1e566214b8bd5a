/* 4.8, and the host's side of the pins. */
#include "rig.h"

START_TEST(a_read_gives_the_latch_of_outputs_and_the_pin_of_inputs)
{
    use_part(m6x09_mcu_name_at(_i));
    for (unsigned port = PORTA; port <= PORTB; port++) {
        ck_assert_ok(m6x09_mcu_set_port(mcu, port, 0x33));
        poke(port, 0x55);
        ck_assert_uint_eq(peek(port), 0x33);
        poke(DDRA + port, 0x0F);
        ck_assert_uint_eq(peek(port), 0x35);
        ck_assert_uint_eq(m6x09_mcu_get_port(mcu, port), 0x35);
    }
}
END_TEST

START_TEST(the_latch_is_written_whatever_the_direction)
{
    use_part("mc6805p2");
    poke(PORTB, 0x02);
    ck_assert_uint_eq(change_count, 0);
    poke(DDRB, 0x03);
    poke(DDRB, 0x01);
    ck_assert_uint_eq(change_count, 3);
    assert_change(0, M6X09_PIN_PB0, M6X09_LOW, now());
    assert_change(1, M6X09_PIN_PB0 + 1, M6X09_HIGH, now());
    assert_change(2, M6X09_PIN_PB0 + 1, M6X09_FLOATING, now());
}
END_TEST

START_TEST(bset_on_a_ddr_is_safe_only_on_cmos)
{
    use_part(m6x09_mcu_name_at(_i));
    use_program(" bset 2,DDRA\n lda DDRA\n sta $40\n bra *\n");
    run(50);
    ck_assert_uint_eq(peek(0x40), is_cmos() ? 0x04 : 0xFF);
    ck_assert_uint_eq(change_count, is_cmos() ? 1 : 8);
}
END_TEST

START_TEST(input_only_lines_have_no_ddr)
{
    unsigned port = _i ? PORTC : PORTD;
    use_part(_i ? "mc146805f2" : "mc6805u2");
    ck_assert_ok(m6x09_mcu_set_port(mcu, port, 0x05));
    poke(DDRA + port, 0xFF);
    poke(port, 0xAA);
    ck_assert_uint_eq(peek(port), _i ? 0xF5 : 0x05);
    ck_assert_uint_eq(change_count, 0);
}
END_TEST

START_TEST(missing_and_floating_pins_read_one)
{
    use_part("mc6805t2");
    poke(DDRC, 0xFE);
    ck_assert_uint_eq(peek(PORTC), 0xF9);
    ck_assert_int_eq(m6x09_mcu_get_pin(mcu, M6X09_PIN_PC0), M6X09_FLOATING);
    ck_assert_int_eq(m6x09_mcu_set_pin(mcu, M6X09_PIN_PC0 + 3, M6X09_LOW), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_mcu_set_pin(mcu, M6X09_PIN_PHASE, M6X09_LOW), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_mcu_set_pin(mcu, 64, M6X09_LOW), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_mcu_set_pin(mcu, M6X09_PIN_PA0, 3), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_mcu_set_port(mcu, PORTD, 0), M6X09_ERROR_ARGUMENT);
}
END_TEST

/* Appendix G: STA direct writes in its last cycle. */
START_TEST(an_output_changes_in_the_cycle_of_the_write)
{
    use_part(_i ? "mc146805f2" : "mc6805p2");
    use_program(" lda #1\n sta DDRA\n sta PORTA\n sta PORTA\n bra *\n");
    uint64_t start = now();
    unsigned store = is_cmos() ? 4 : 5;
    run(50);
    ck_assert_uint_eq(change_count, 2);
    assert_change(0, M6X09_PIN_PA0, M6X09_LOW, start + 2 + store - 1);
    assert_change(1, M6X09_PIN_PA0, M6X09_HIGH, start + 2 + 2 * store - 1);
}
END_TEST

/* Appendix G: on CMOS, LDA direct reads in its third cycle. */
START_TEST(an_alarm_changes_an_input_inside_an_instruction)
{
    use_part("mc146805g2");
    use_program(" lda PORTA\n sta $40\n bra *\n");
    set_pin_at(M6X09_PIN_PA0, M6X09_LOW, now() + _i);
    run(50);
    ck_assert_uint_eq(peek(0x40), _i <= 2 ? 0xFE : 0xFF);
}
END_TEST

static void ring_again(void *user, uint64_t cycle)
{
    uint64_t *last = user;
    ck_assert_uint_eq(cycle, *last + 1);
    ck_assert_uint_eq(m6x09_mcu_save(mcu, NULL, 0), 0);
    *last = cycle;
    m6x09_mcu_set_alarm(mcu, 0, ring_again, last);
}

START_TEST(an_alarm_that_is_always_due_rings_once_a_cycle)
{
    use_part("mc6805p2");
    uint64_t last = now() - 1;
    m6x09_mcu_set_alarm(mcu, 0, ring_again, &last);
    run(100);
    ck_assert_uint_eq(last, now());
    m6x09_mcu_set_alarm(mcu, 0, NULL, NULL);
    run(100);
    ck_assert_uint_eq(last, now() - 100);
}
END_TEST

static void wire_a_to_b(void *user, m6x09_pin pin, m6x09_level level, uint64_t cycle)
{
    (void)user;
    (void)cycle;
    ck_assert_uint_eq(m6x09_mcu_get_port(mcu, PORTA), 0xA5);
    set_pin(pin + 8, level);
}

START_TEST(a_listener_may_drive_inputs)
{
    use_part("mc6805p2");
    m6x09_mcu_set_listener(mcu, wire_a_to_b, NULL);
    use_program(
        " lda #$A5\n sta PORTA\n com $41\n lda $41\n sta DDRA\n lda PORTB\n sta $40\n bra *\n");
    run(50);
    ck_assert_uint_eq(peek(0x40), 0xA5);
}
END_TEST

START_TEST(pins_are_found_by_name)
{
    m6x09_pin pin;
    use_part("mc68705r3");
    for (m6x09_pin each = M6X09_PIN_PA0; each < M6X09_PIN_PHASE; each++) {
        ck_assert_ok(m6x09_mcu_find_pin(mcu, m6x09_pin_name(each), &pin));
        ck_assert_int_eq(pin, each);
    }
    ck_assert_ok(m6x09_mcu_find_pin(mcu, "INT2", &pin));
    ck_assert_str_eq(m6x09_pin_name(pin), "pd6");
    ck_assert_ptr_null(m6x09_pin_name(M6X09_PIN_TCMP + 1));
    use_part("mc146805g2");
    ck_assert_int_eq(m6x09_mcu_find_pin(mcu, "int2", &pin), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_mcu_find_pin(mcu, "vpp", &pin), M6X09_ERROR_ARGUMENT);
}
END_TEST

TCase *ports_case(void)
{
    TCase *tests = new_case("ports");
    tcase_add_loop_test(tests, a_read_gives_the_latch_of_outputs_and_the_pin_of_inputs, 0,
                        PART_COUNT);
    tcase_add_test(tests, the_latch_is_written_whatever_the_direction);
    tcase_add_loop_test(tests, bset_on_a_ddr_is_safe_only_on_cmos, 0, PART_COUNT);
    tcase_add_loop_test(tests, input_only_lines_have_no_ddr, 0, 2);
    tcase_add_test(tests, missing_and_floating_pins_read_one);
    tcase_add_loop_test(tests, an_output_changes_in_the_cycle_of_the_write, 0, 2);
    tcase_add_loop_test(tests, an_alarm_changes_an_input_inside_an_instruction, 0, 5);
    tcase_add_test(tests, an_alarm_that_is_always_due_rings_once_a_cycle);
    tcase_add_test(tests, a_listener_may_drive_inputs);
    tcase_add_test(tests, pins_are_found_by_name);
    return tests;
}
