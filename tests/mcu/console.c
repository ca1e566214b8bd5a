/* The console, on two pins and on the SCI. */
#include "rig.h"

#include <string.h>

enum {
    TX = M6X09_PIN_PB0 + 3,
    RX = M6X09_PIN_PB0 + 2,
    UART_BIT_CYCLES = 100
};

static const char pasted[] = "TheQuickBrownFoxJumpsOverTheLazyDog";
static const char swapped[] = "tHEqUICKbROWNfOXjUMPSoVERtHElAZYdOG";

static uint32_t cycle_rate(void)
{
    return m6x09_mcu_get_option(mcu, M6X09_MCU_OPTION_CLOCK) /
           m6x09_mcu_get_option(mcu, M6X09_MCU_OPTION_DIVIDER);
}

static void send_text(const char *text)
{
    ck_assert_ok(m6x09_mcu_send(mcu, text, strlen(text), NULL));
}

static const char *received(void)
{
    static char text[256];
    text[m6x09_mcu_receive(mcu, text, sizeof text - 1)] = '\0';
    return text;
}

static void use_uart_program(const char *part)
{
    use_part(part);
    load_source_file("tests/mcu/programs/uart.asm", true);
    ck_assert_ok(m6x09_mcu_connect_uart(mcu, TX, RX, cycle_rate() / UART_BIT_CYCLES, NULL));
}

#define SCI_SETUP " lda #$30\n sta BAUD\n lda #$0C\n sta SCCR2\n"
#define SLOW_ECHO \
    " eor #$20\n brclr 7,SCSR,*\n sta SCDR\n lda #9\nwork decx\n bne work\n deca\n bne work\n"

static const char *const sci_programs[] = {
    SCI_SETUP "again brclr 5,SCSR,*\n lda SCDR\n" SLOW_ECHO " bra again\n",
    /* nine bits */
    SCI_SETUP " bset 4,SCCR1\nagain brclr 5,SCSR,*\n lda SCDR\n" SLOW_ECHO " bra again\n",
    /* it polls only now and then */
    SCI_SETUP "again decx\n bne again\n brclr 5,SCSR,again\n lda SCDR\n" SLOW_ECHO " bra again\n",
    /* during its work it looks for a break key, and drops any other */
    SCI_SETUP
    "again brclr 5,SCSR,*\n lda SCDR\n eor #$20\n sta SCDR\n lda #99\nlook decx\n bne look\n"
    " tst SCSR\n tst SCDR\n deca\n bne look\n bra again\n",
    SCI_SETUP " bset 5,SCCR2\nsleep wait\n bra sleep\nonsci tst SCSR\n lda SCDR\n" SLOW_ECHO
              " rti\n",
};

static void run_until_idle(void)
{
    for (unsigned slices = 0; !m6x09_mcu_idle(mcu); slices++) {
        ck_assert_uint_lt(slices, 200);
        run(100000);
    }
    ck_assert(m6x09_mcu_silent(mcu));
}

START_TEST(pasted_text_reaches_a_program_that_times_its_own_bits)
{
    static const char *const parts[] = {"mc146805e2", "mc146805f2", "mc68hc05c4"};
    use_uart_program(parts[_i]);
    send_text(pasted);
    ck_assert_uint_eq(m6x09_mcu_pending(mcu), strlen(pasted));
    run_until_idle();
    ck_assert_str_eq(received(), swapped);
}
END_TEST

START_TEST(pasted_text_reaches_each_kind_of_sci_program)
{
    use_part("mc68hc705c8a");
    use_program(sci_programs[_i]);
    send_text(pasted);
    run_until_idle();
    ck_assert_str_eq(received(), swapped);
}
END_TEST

/* The start bit of a 00 is counted, by interrupt or by BIL. */
START_TEST(the_line_may_lead_to_the_irq_pin)
{
    use_part("mc6805p2");
    use_program(_i ? " cli\n bra *\nonirq inc $40\n rti\n"
                   : "again bih *\n inc $40\n bil *\n bra again\n");
    ck_assert_ok(m6x09_mcu_connect_uart(mcu, M6X09_NO_PIN, M6X09_PIN_IRQ, 9600, NULL));
    ck_assert_ok(m6x09_mcu_send(mcu, "\0\0\0", 3, NULL));
    run(50000);
    ck_assert_uint_eq(peek(0x40), 3);
}
END_TEST

START_TEST(the_listener_sees_the_terminals_bits_which_do_not_drift)
{
    use_part("mc6805p2");
    use_program(" brset 2,PORTB,*\n bra *\n");
    set_option(M6X09_MCU_OPTION_CLOCK, 3579545);
    ck_assert_ok(m6x09_mcu_connect_uart(mcu, TX, RX, 9600, NULL));
    send_text("\x55");
    run(5000);
    ck_assert_uint_eq(change_count, 11);
    for (unsigned bit = 0; bit < 10; bit++)
        assert_change(bit + 1, (m6x09_pin)RX, bit % 2 ? M6X09_HIGH : M6X09_LOW,
                      changes[1].cycle + (bit * 3579545 + 4 * 9600 - 1) / (4 * 9600));
}
END_TEST

START_TEST(a_pause_holds_back_what_follows)
{
    use_uart_program("mc146805g2");
    send_text("a");
    ck_assert_ok(m6x09_mcu_pause(mcu, 500, NULL));
    send_text("b");
    run(cycle_rate() * 499 / 1000);
    ck_assert_str_eq(received(), "A");
    ck_assert_uint_eq(m6x09_mcu_pending(mcu), 2);
    run(cycle_rate() / 50);
    ck_assert_str_eq(received(), "B");
    ck_assert_int_eq(m6x09_mcu_pause(mcu, 3600001, NULL), M6X09_ERROR_RANGE);
}
END_TEST

START_TEST(a_hurried_byte_reaches_an_sci_whose_program_is_busy)
{
    use_part("mc68hc05c8");
    use_program(SCI_SETUP " bra *\n");
    send_text("x");
    run(100000);
    ck_assert_uint_eq(m6x09_mcu_pending(mcu), 1);
    m6x09_mcu_hurry(mcu);
    run(10000);
    ck_assert_uint_eq(peek(0x11), 'x');
}
END_TEST

/* One part is run at a stroke. The other goes in slices, each in a new part from a snapshot. */
START_TEST(neither_slices_nor_snapshots_change_a_dialogue)
{
    static uint8_t whole[1 << 14], sliced[1 << 14];
    const char *part = _i ? "mc68hc705c8a" : "mc146805f2";
    char output[64] = "";
    uint64_t random = first_seed();
    if (_i) {
        use_part(part);
        use_program(sci_programs[_i == 1 ? 0 : 4]);
    } else {
        use_uart_program(part);
    }
    send_text("PastedText");
    size_t size = m6x09_mcu_save(mcu, sliced, sizeof sliced);
    run(400000);
    uint64_t end = now();
    size_t whole_size = m6x09_mcu_save(mcu, whole, sizeof whole);
    do {
        use_part(part);
        ck_assert_ok(m6x09_mcu_restore(mcu, sliced, size, NULL));
        uint64_t slice = 1 + random_below(&random, 3000);
        run(slice < end - now() ? slice : end - now());
        strncat(output, received(), sizeof output - 1 - strlen(output));
        size = m6x09_mcu_save(mcu, sliced, sizeof sliced);
    } while (now() < end);
    ck_assert_str_eq(output, "pASTEDtEXT");
    ck_assert_uint_eq(size, whole_size);
    ck_assert_int_eq(memcmp(whole, sliced, size), 0);
}
END_TEST

START_TEST(a_snapshot_without_a_console_leaves_the_pins_connected)
{
    static uint8_t snapshot[1 << 14];
    use_part("mc146805f2");
    load_source_file("tests/mcu/programs/uart.asm", true);
    size_t size = m6x09_mcu_save(mcu, snapshot, sizeof snapshot);
    use_uart_program("mc146805f2");
    send_text("lost");
    run(5000);
    ck_assert_ok(m6x09_mcu_restore(mcu, snapshot, size, NULL));
    send_text("kept");
    run(100000);
    ck_assert_str_eq(received(), "KEPT");
}
END_TEST

START_TEST(a_wrong_pin_or_rate_is_refused_with_the_cause)
{
    static const struct {
        int tx, rx;
        uint32_t baud;
        const char *message;
    } cases[] = {
        {M6X09_PIN_PD0, RX, 300, "pd0 of the mc6805u3 cannot be tx: a program cannot drive it"},
        {TX, M6X09_PIN_RESET, 300, "reset of the mc6805u3 cannot be rx: a program cannot read it"},
        {M6X09_PIN_TCMP, RX, 300, "the mc6805u3 has no pin tcmp"},
        {TX, 1000, 300, "the mc6805u3 has no pin of that number"},
        {TX, TX, 300, "tx and rx are the same pin"},
        {M6X09_NO_PIN, M6X09_NO_PIN, 300, "neither tx nor rx is given"},
        {TX, RX, 0, "the rate must be at least 1 baud"},
        {TX, RX, 250001,
         "250001 baud is too fast: a bit needs 4 cycles, so a clock of 4000000 Hz allows 250000 "
         "baud"},
    };
    m6x09_error error = M6X09_ERROR_INIT;
    use_part("mc6805u3");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_int_ne(
            m6x09_mcu_connect_uart(mcu, cases[i].tx, cases[i].rx, cases[i].baud, &error), 0);
        ck_assert_str_eq(error.message, cases[i].message);
        ck_assert(!m6x09_mcu_has_console(mcu));
    }
    ck_assert_int_eq(m6x09_mcu_send(mcu, "a", 1, NULL), M6X09_ERROR_UNSUPPORTED);
    ck_assert_ok(m6x09_mcu_connect_uart(mcu, TX, M6X09_NO_PIN, 250000, NULL));
    ck_assert_int_eq(m6x09_mcu_send(mcu, "a", 1, NULL), M6X09_ERROR_UNSUPPORTED);
    ck_assert_int_eq(m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_CLOCK, 1000000, NULL),
                     M6X09_ERROR_RANGE);
}
END_TEST

TCase *console_case(void)
{
    TCase *tests = new_case("console");
    tcase_add_loop_test(tests, pasted_text_reaches_a_program_that_times_its_own_bits, 0, 3);
    tcase_add_loop_test(tests, pasted_text_reaches_each_kind_of_sci_program, 0,
                        COUNT_OF(sci_programs));
    tcase_add_loop_test(tests, the_line_may_lead_to_the_irq_pin, 0, 2);
    tcase_add_test(tests, the_listener_sees_the_terminals_bits_which_do_not_drift);
    tcase_add_test(tests, a_pause_holds_back_what_follows);
    tcase_add_test(tests, a_hurried_byte_reaches_an_sci_whose_program_is_busy);
    tcase_add_loop_test(tests, neither_slices_nor_snapshots_change_a_dialogue, 0, 3);
    tcase_add_test(tests, a_snapshot_without_a_console_leaves_the_pins_connected);
    tcase_add_test(tests, a_wrong_pin_or_rate_is_refused_with_the_cause);
    return tests;
}
