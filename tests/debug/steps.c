#include "rig.h"

/* The same source suits all four models. */
static const char nested[] = "start  lda #3\n"
                             "call   jsr outer\n"
                             "after  nop\n"
                             "done   bra done\n"
                             "outer  deca\n"
                             "       beq leaf\n"
                             "again  bsr outer\n"
                             "back   rts\n"
                             "leaf   inc $40\n"
                             "       rts\n";

static void load_tracked(m6x09_model model, const char *source)
{
    load(model, source);
    OK(m6x09_debugger_track_calls(the.debugger, true));
    record();
}

static m6x09_frame frame_at(size_t index)
{
    m6x09_frame frame = {.size = sizeof frame};
    ck_assert(m6x09_debugger_frame_at(the.debugger, index, &frame));
    return frame;
}

START_TEST(steps_into_over_and_out_of_recursion)
{
    load_tracked((m6x09_model)_i, nested);
    assert_move(M6X09_STEP_OVER, STEP, "call");
    assert_move(M6X09_STEP_INTO, STEP, "outer");
    assert_move(M6X09_STEP_INTO, STEP, "outer + 1");
    assert_move(M6X09_STEP_OVER, STEP, "again");
    assert_move(M6X09_STEP_OVER, STEP, "back && [$40] == 1");
    ck_assert_uint_eq(call_depth(), 1);
    assert_move(M6X09_STEP_OUT, STEP, "after");

    assert_move(M6X09_BACK_INTO, STEP, "back");
    assert_move(M6X09_BACK_OVER, STEP, "again && a == 2 && [$40] == 0");
    assert_move(M6X09_BACK_OVER, STEP, "outer + 1");
    assert_move(M6X09_BACK_OUT, STEP, "call");
    ck_assert_int_eq(m6x09_debugger_start(the.debugger, M6X09_BACK_OUT, NULL), M6X09_ERROR_STATE);
    assert_move(M6X09_STEP_OVER, STEP, "after");
    assert_move(M6X09_BACK_OVER, STEP, "call");
}
END_TEST

START_TEST(a_breakpoint_ends_a_step_over_and_shows_the_calls)
{
    load((m6x09_model)_i, nested);
    uint16_t top = address_of("s");
    break_at("leaf");
    assert_move(M6X09_STEP_INTO, STEP, "call");
    assert_move(M6X09_STEP_OVER, BREAKPOINT, "leaf");
    ck_assert_uint_eq(call_depth(), 3);
    ck_assert(frame_at(0).call_address == address_of("again") && frame_at(0).stack == top - 6);
    m6x09_frame outermost = frame_at(2);
    ck_assert(outermost.entry == address_of("outer") && outermost.caller_stack == top);
    ck_assert(outermost.return_address == address_of("after") && !outermost.interrupt);
    m6x09_cpu_reset(the.cpu);
    ck_assert_uint_eq(call_depth(), 0);
}
END_TEST

START_TEST(steps_out_of_a_call_that_it_did_not_see)
{
    load(M6X09_MC6809, " bsr work\nafter nop\nwork pshs x\nhere bsr leaf\n puls x,pc\nleaf rts\n");
    break_at("here");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "here");
    assert_move(M6X09_STEP_OUT, STEP, "after");
}
END_TEST

static const char *const odd_returns[] = {
    " bsr work\nafter nop\nwork pshs a,x\n puls a,x,pc\n",
    " lds #0\nfirst bsr work\nafter nop\nwork rts\n",
    " bsr work\nafter nop\nwork ldx #there\n pshs x\n rts\nthere rts\n",
    " bsr work\n fdb 0\nafter nop\nwork puls x\n bsr leaf\n jmp 2,x\nleaf rts\n",
    " bsr work\n fdb 0\nafter nop\nwork puls x\n bsr leaf\n leax 2,x\n pshs x\nleaf rts\n",
    " bsr work\nafter nop\nwork bsr abort\n swi\nabort leas 2,s\n rts\n",
    " swi2\nafter nop\nwork bsr leaf\n rti\nleaf rts\n org $FFF4\n fdb work\n",
};

START_TEST(steps_over_each_way_of_returning)
{
    load_tracked(M6X09_MC6809, odd_returns[_i]);
    if (m6x09_symbols_find(the.symbols, "first", NULL))
        assert_move(M6X09_STEP_OVER, STEP, "first");
    assert_move(M6X09_STEP_OVER, STEP, "after");
    ck_assert_uint_eq(call_depth(), 0);
}
END_TEST

static const char interruptible[] = "start andcc #0\n"
                                    "one   inca\n"
                                    "two   cwai #$FF\n"
                                    "three nop\n"
                                    "isr   inc $40\n"
                                    "      rti\n"
                                    "      org $FFF6\n"
                                    "      fdb isr,isr,isr,isr\n";

static void pulse_nmi(void)
{
    m6x09_debugger_expect_change(the.debugger);
    OK(m6x09_cpu_set_line(the.cpu, M6X09_LINE_NMI, true));
}

START_TEST(an_interrupt_is_a_frame)
{
    static const m6x09_line lines[] = {M6X09_LINE_FIRQ, M6X09_LINE_IRQ, M6X09_LINE_IRQ};
    static const int stacked[] = {3, 12, 14};
    load_tracked(M6X09_HD6309, interruptible);
    assert_move(M6X09_STEP_INTO, STEP, "one");
    OK(m6x09_cpu_set_reg(the.cpu, M6X09_REG_MD, _i == 2));
    OK(m6x09_cpu_set_line(the.cpu, lines[_i], true));
    assert_move(M6X09_STEP_INTO, STEP, "isr");
    m6x09_frame frame = frame_at(0);
    ck_assert_int_eq(frame.interrupt, _i ? M6X09_INTERRUPT_IRQ : M6X09_INTERRUPT_FIRQ);
    ck_assert(frame.caller_stack == 0x8000 && frame.stack == 0x8000 - stacked[_i]);
    ck_assert(frame.return_high_at == 0x7FFE && frame.return_low_at == 0x7FFF);
    OK(m6x09_cpu_set_line(the.cpu, lines[_i], false));
    assert_move(M6X09_STEP_OUT, STEP, "one");
}
END_TEST

START_TEST(steps_over_an_interrupt_and_waits_for_one)
{
    load_tracked(M6X09_MC6809, interruptible);
    assert_move(M6X09_STEP_INTO, STEP, "one");
    pulse_nmi();
    assert_move(M6X09_STEP_OVER, STEP, "two && [$40] == 1 && a == 1");
    assert_move(M6X09_BACK_OVER, STEP, "one && [$40] == 1 && a == 0");
    assert_move(M6X09_BACK_OVER, STEP, "start && [$40] == 0");
    assert_move(M6X09_STEP_OVER, STEP, "one");
    assert_move(M6X09_STEP_OVER, STEP, "two && [$40] == 1");

    OK(m6x09_cpu_set_line(the.cpu, M6X09_LINE_NMI, false));
    OK(m6x09_debugger_start(the.debugger, M6X09_STEP_OVER, NULL));
    ck_assert_int_eq(m6x09_debugger_run(the.debugger, 5000), M6X09_REASON_BUDGET);
    pulse_nmi();
    ck_assert_int_eq(finish_motion(), M6X09_REASON_STEP);
    assert_true("pc == three && [$40] == 2");
    assert_move(M6X09_BACK_OVER, STEP, "two && [$40] == 1");
}
END_TEST

START_TEST(keeps_the_innermost_frames_of_runaway_recursion)
{
    load_tracked(M6X09_MC6809, "down bsr down\n");
    m6x09_debugger_run(the.debugger, 7 * 3000);
    ck_assert_uint_eq(call_depth(), 1024);
    ck_assert_uint_eq(frame_at(1023).stack, 0x8000 - 2 * (3000 - 1023));
}
END_TEST

START_TEST(a_step_by_line_takes_in_a_macro)
{
    load_tracked(M6X09_MC6809, "twice macro\n inca\n inca\n endm\n"
                               "one twice\ntwo twice\nthree twice\nfour nop\n");
    ck_assert_int_eq(move_times(M6X09_STEP_OVER, 3, the.symbols), M6X09_REASON_STEP);
    assert_true("pc == four && a == 6");
    ck_assert_int_eq(move_times(M6X09_BACK_INTO, 2, the.symbols), M6X09_REASON_STEP);
    assert_true("pc == two");
    ck_assert_int_eq(move_times(M6X09_BACK_OVER, 1, the.symbols), M6X09_REASON_STEP);
    assert_true("pc == one");
}
END_TEST

/* As under an operating system without a memory map. */
START_TEST(a_return_on_another_stack_does_not_end_a_step)
{
    load_tracked(M6X09_MC6809, " swi2\nafter nop\n"
                               "kernel sts $40\n lds #$9000\n pshs pc\n ldx #there\n stx ,s\n rts\n"
                               "there lds $40\n rti\n org $FFF4\n fdb kernel\n");
    assert_move(M6X09_STEP_OVER, STEP, "after");
}
END_TEST

/* The stack is 60 to 7F. `outer` is called with S two above `before`, and calls or traps from
 * there. */
static const struct {
    const char *entry, *leave;
    uint16_t before, inside, high_at, low_at;
} wraps[] = {
    {"bsr inner", "rts", 0x62, 0x60, 0x61, 0x62}, /* no wrap */
    {"bsr inner", "rts", 0x61, 0x7F, 0x60, 0x61}, /* the stack is just full */
    {"bsr inner", "rts", 0x60, 0x7E, 0x7F, 0x60}, {"swi", "rti", 0x63, 0x7E, 0x62, 0x63},
    {"swi", "rti", 0x60, 0x7B, 0x7F, 0x60},
};

static void load_near_the_bottom(const char *source, uint16_t before)
{
    load(M6X09_M6805, source);
    OK(m6x09_cpu_set_option(the.cpu, M6X09_OPTION_ADDRESS_BITS, 12));
    OK(m6x09_cpu_set_option(the.cpu, M6X09_OPTION_STACK_BITS, 5));
    OK(m6x09_cpu_set_reg(the.cpu, M6X09_REG_S, before + 2U));
    OK(m6x09_debugger_track_calls(the.debugger, true));
    record();
}

START_TEST(follows_a_call_that_wraps_the_6805s_stack)
{
    char source[256];
    snprintf(source, sizeof source,
             " bsr outer\ndone bra done\nouter %s\nafter rts\ninner bsr leaf\nlast %s\nleaf rts\n"
             " org $FFC\n fdb inner\n",
             wraps[_i].entry, wraps[_i].leave);
    load_near_the_bottom(source, wraps[_i].before);
    assert_move(M6X09_STEP_INTO, STEP, "outer");
    assert_move(M6X09_STEP_OVER, STEP, "after");
    ck_assert_uint_eq(call_depth(), 1);
    assert_move(M6X09_BACK_OVER, STEP, "outer");

    assert_move(M6X09_STEP_INTO, STEP, "inner");
    ck_assert_uint_eq(call_depth(), 2);
    m6x09_frame frame = frame_at(0);
    ck_assert(frame.stack == wraps[_i].inside && frame.caller_stack == wraps[_i].before);
    ck_assert(frame.return_high_at == wraps[_i].high_at && frame.return_low_at == wraps[_i].low_at);
    ck_assert_uint_eq(the.memory[frame.return_high_at] << 8 | the.memory[frame.return_low_at],
                      0xF000 | address_of("after")); /* the bits that PC lacks are ones */
    assert_move(M6X09_STEP_OVER, STEP, "last");
    assert_move(M6X09_STEP_OUT, STEP, "after");
    assert_move(M6X09_STEP_OUT, STEP, "done");
    ck_assert_uint_eq(call_depth(), 0);
}
END_TEST

/* `inner` lies just after the call to `outer`, where a routine with inline arguments returns. */
START_TEST(a_wrapped_stack_does_not_end_the_calls_outside_it)
{
    char source[256];
    snprintf(source, sizeof source,
             "first bsr outer\ndone bra done\ninner nop\n %s\nouter nop\ncall %s\n rts\n"
             " org $FFC\n fdb inner\n",
             wraps[_i].leave, wraps[_i].entry);
    load_near_the_bottom(source, wraps[_i].before);
    assert_move(M6X09_STEP_OVER, STEP, "done");
    assert_move(M6X09_BACK_OVER, STEP, "first");
    assert_move(M6X09_STEP_INTO, STEP, "outer");
    assert_move(M6X09_STEP_INTO, STEP, "call");
    assert_move(M6X09_STEP_INTO, STEP, "inner");
    assert_move(M6X09_BACK_OVER, STEP, "call");
    assert_move(M6X09_STEP_OUT, STEP, "done");
}
END_TEST

/* Sixteen calls fill the stack, and the sixteenth takes S round to the top. */
START_TEST(calls_that_never_return_are_dropped_at_the_second_wrap)
{
    load_near_the_bottom("again bsr again\n", 0x7D);
    ck_assert_int_eq(move_times(M6X09_STEP_INTO, 31, NULL), M6X09_REASON_STEP);
    ck_assert_uint_eq(call_depth(), 31);
    assert_move(M6X09_STEP_INTO, STEP, "again && s == $7F");
    ck_assert_uint_eq(call_depth(), 1);
}
END_TEST

TCase *step_case(void)
{
    TCase *tests = rig_case("steps");
    tcase_add_loop_test(tests, steps_into_over_and_out_of_recursion, 0, 4);
    tcase_add_loop_test(tests, a_breakpoint_ends_a_step_over_and_shows_the_calls, 0, 4);
    tcase_add_test(tests, steps_out_of_a_call_that_it_did_not_see);
    tcase_add_loop_test(tests, steps_over_each_way_of_returning, 0, COUNT_OF(odd_returns));
    tcase_add_loop_test(tests, an_interrupt_is_a_frame, 0, 3);
    tcase_add_test(tests, steps_over_an_interrupt_and_waits_for_one);
    tcase_add_test(tests, keeps_the_innermost_frames_of_runaway_recursion);
    tcase_add_test(tests, a_step_by_line_takes_in_a_macro);
    tcase_add_test(tests, a_return_on_another_stack_does_not_end_a_step);
    tcase_add_loop_test(tests, follows_a_call_that_wraps_the_6805s_stack, 0, COUNT_OF(wraps));
    tcase_add_loop_test(tests, a_wrapped_stack_does_not_end_the_calls_outside_it, 0,
                        COUNT_OF(wraps));
    tcase_add_test(tests, calls_that_never_return_are_dropped_at_the_second_wrap);
    return tests;
}
