#include "rig.h"

/* The same source suits all four models. */
static const char counter[] = "count equ $40\n"
                              "copy  equ $41\n"
                              "loop  inc count\n"
                              "fetch lda count\n"
                              "store sta copy\n"
                              "again bra loop\n";

static m6x09_breakpoint first_breakpoint(void)
{
    m6x09_breakpoint description = {.size = sizeof description};
    ck_assert(m6x09_debugger_breakpoint_at(the.debugger, 0, &description));
    return description;
}

START_TEST(stops_before_an_instruction_in_rom_each_time)
{
    load((m6x09_model)_i, counter);
    OK(m6x09_cpu_map(the.cpu, 0x100, 0x100, NULL, M6X09_WRITE));
    unsigned id = break_at("store");
    for (int pass = 1; pass <= 20; pass++) {
        assert_move(M6X09_CONTINUE, BREAKPOINT, "store");
        ck_assert_int_eq(value_of("[copy]"), pass - 1);
        ck_assert_uint_eq(report().id, id);
    }
    ck_assert_uint_eq(first_breakpoint().hits, 20);
}
END_TEST

START_TEST(stops_at_the_very_first_instruction)
{
    load(M6X09_MC6809, counter);
    break_at("loop");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "loop && [count] == 0");
}
END_TEST

START_TEST(counts_only_hits_whose_condition_holds)
{
    load(M6X09_MC6809, counter);
    unsigned id = break_at("store");
    OK(m6x09_debugger_condition(the.debugger, id, "a % 10 == 0", the.symbols, NULL));
    OK(m6x09_debugger_ignore(the.debugger, id, 2));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "store && a == 30");
    ck_assert_uint_eq(first_breakpoint().hits, 3);

    ck_assert_int_eq(m6x09_debugger_condition(the.debugger, id, "a +", NULL, NULL),
                     M6X09_ERROR_FORMAT);
    ck_assert_str_eq(first_breakpoint().condition, "a % 10 == 0");
    OK(m6x09_debugger_condition(the.debugger, id, "0 / (a - 33)", NULL, NULL));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "store && a == 33");
    ck_assert_str_eq(report().message, "division by zero");
    OK(m6x09_debugger_condition(the.debugger, id, NULL, NULL, NULL));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "store && a == 34");
}
END_TEST

START_TEST(can_be_disabled_and_deleted)
{
    load(M6X09_MC6809, counter);
    unsigned first = break_at("store");
    unsigned twin = break_at("store");
    OK(m6x09_debugger_enable(the.debugger, first, false));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "store");
    ck_assert_uint_eq(report().id, twin);
    OK(m6x09_debugger_enable(the.debugger, first, true));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "store");
    ck_assert_uint_eq(report().id, first);
    OK(m6x09_debugger_delete(the.debugger, first));
    ck_assert_uint_eq(first_breakpoint().hits, 2);
    ck_assert_int_eq(m6x09_debugger_delete(the.debugger, first), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_cpu_run(the.cpu, 1000), M6X09_STOP_BUDGET);
    OK(m6x09_debugger_delete(the.debugger, twin));
    ck_assert_int_eq(m6x09_debugger_run(the.debugger, 1000), M6X09_REASON_BUDGET);
}
END_TEST

START_TEST(refuses_what_cannot_be_hit)
{
    load(M6X09_M6805, counter);
    ck_assert_int_eq(m6x09_debugger_break(the.debugger, 0x1000, NULL), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_debugger_watch(the.debugger, 2, 1, M6X09_READ, NULL), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_debugger_watch(the.debugger, 1, 2, 0, NULL), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_debugger_catch(the.debugger, (m6x09_interrupt)99, NULL),
                     M6X09_ERROR_ARGUMENT);
}
END_TEST

START_TEST(watchpoints_tell_reads_from_writes)
{
    load((m6x09_model)_i, counter);
    watch("copy", M6X09_READ);
    watch("fetch", M6X09_READ);
    unsigned id = watch("copy", M6X09_WRITE);
    assert_move(M6X09_CONTINUE, WATCHPOINT, "again");
    assert_move(M6X09_CONTINUE, WATCHPOINT, "again");
    m6x09_report hit = report();
    ck_assert(hit.id == id && hit.access == M6X09_WRITE && hit.address == 0x41);
    ck_assert(hit.old_value == 1 && hit.value == 2 && hit.instruction == address_of("store"));

    watch("count", M6X09_READ | M6X09_WRITE);
    assert_move(M6X09_CONTINUE, WATCHPOINT, "fetch");
    ck_assert_uint_eq(report().access, M6X09_WRITE);
    assert_move(M6X09_CONTINUE, WATCHPOINT, "store");
    ck_assert(report().access == M6X09_READ && report().value == 3);
}
END_TEST

static void stop_at_seven(void *user, const m6x09_event *event)
{
    if (event->value == 7)
        m6x09_cpu_stop(user);
}

START_TEST(a_watchpoints_condition_sees_the_write_and_hides_no_stop)
{
    load(M6X09_MC6809, counter);
    OK(m6x09_debugger_condition(the.debugger, watch("copy", M6X09_WRITE), "[copy] == 9",
                                the.symbols, NULL));
    OK(m6x09_cpu_add_hook(the.cpu, M6X09_EVENT_WRITE, 0x41, 0x41, stop_at_seven, the.cpu, NULL));
    break_at("again");
    OK(m6x09_debugger_condition(the.debugger, 2, "a == 7", NULL, NULL));
    assert_move(M6X09_CONTINUE, REQUESTED, "again && a == 7");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "again && a == 7");
    assert_move(M6X09_CONTINUE, WATCHPOINT, "again && a == 9");
}
END_TEST

START_TEST(a_watchpoint_stops_inside_a_block_move)
{
    load(M6X09_HD6309, " ldx #$100\n ldy #$2000\n ldw #100\nmove tfm x+,y+\ndone bra done\n");
    record();
    watch("$2010", M6X09_WRITE);
    assert_move(M6X09_CONTINUE, WATCHPOINT, "move && y == $2011");
    assert_move(M6X09_STEP_INTO, STEP, "done && w == 0");
    assert_move(M6X09_BACK_CONTINUE, WATCHPOINT, "move && y == $2000");
}
END_TEST

START_TEST(leaves_memory_and_timing_alone)
{
    static uint8_t expected[sizeof the.memory];
    load((m6x09_model)_i, counter);
    m6x09_cpu_run(the.cpu, 5000);
    uint64_t end = m6x09_cpu_cycles(the.cpu);
    memcpy(expected, the.memory, sizeof expected);
    unload();

    load((m6x09_model)_i, counter);
    record();
    break_at("store");
    watch("count", M6X09_READ | M6X09_WRITE);
    while (m6x09_cpu_cycles(the.cpu) < end)
        m6x09_debugger_run(the.debugger, end - m6x09_cpu_cycles(the.cpu));
    ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), end);
    ck_assert_mem_eq(the.memory, expected, sizeof expected);
}
END_TEST

START_TEST(catches_only_the_chosen_trap)
{
    load(M6X09_HD6309, " swi\n fcb $15\ndivide divd #0\nhandler rti\n"
                       " org $FFF0\n fdb handler,0,0,0,0,handler\n");
    record();
    OK(m6x09_debugger_catch(the.debugger, M6X09_INTERRUPT_DIVIDE_BY_ZERO, NULL));
    assert_move(M6X09_CONTINUE, INTERRUPT, "handler");
    ck_assert_int_eq(report().interrupt, M6X09_INTERRUPT_DIVIDE_BY_ZERO);
    assert_move(M6X09_BACK_CONTINUE, INTERRUPT, "divide");
    OK(m6x09_debugger_catch(the.debugger, M6X09_INTERRUPT_NONE, NULL));
    assert_move(M6X09_BACK_CONTINUE, INTERRUPT, "$101");
    ck_assert_int_eq(report().interrupt, M6X09_INTERRUPT_ILLEGAL);
    assert_move(M6X09_BACK_CONTINUE, INTERRUPT, "$100");
    ck_assert_int_eq(report().interrupt, M6X09_INTERRUPT_SWI);
}
END_TEST

START_TEST(stops_at_an_undefined_opcode_in_both_directions)
{
    load(M6X09_MC6809, " nop\nodd fcb $1B\nnext nop\ndone bra done\n");
    record();
    break_at("done");
    OK(m6x09_cpu_set_option(the.cpu, M6X09_OPTION_STOP_AT_UNDEFINED, 1));
    assert_move(M6X09_CONTINUE, UNDEFINED, "odd");
    assert_move(M6X09_STEP_INTO, STEP, "next");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done");
    assert_move(M6X09_BACK_CONTINUE, UNDEFINED, "odd");
    OK(m6x09_cpu_set_option(the.cpu, M6X09_OPTION_STOP_AT_UNDEFINED, 0));
    assert_move(M6X09_BACK_CONTINUE, HISTORY_START, "$100");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done");
}
END_TEST

START_TEST(temporary_breakpoints_go_with_the_stop_that_they_make)
{
    load(M6X09_MC6809, "loop inca\nthere bra loop\n");
    unsigned ids[] = {break_at("there"), break_at("there"), break_at("there")};
    m6x09_breakpoint found = {.size = sizeof found};
    for (size_t i = 0; i < COUNT_OF(ids); i++)
        OK(m6x09_debugger_set_temporary(the.debugger, ids[i], true));
    OK(m6x09_debugger_condition(the.debugger, ids[0], "a == 5", NULL, NULL));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "there && a == 1");
    ck_assert(report().id == ids[1] && !m6x09_debugger_breakpoint_at(the.debugger, 1, &found));
    ck_assert(m6x09_debugger_find_breakpoint(the.debugger, ids[0], &found) && found.temporary);
    assert_move(M6X09_CONTINUE, BREAKPOINT, "there && a == 5");
    ck_assert(!m6x09_debugger_breakpoint_at(the.debugger, 0, &found));
}
END_TEST

/* The reference is a plain array of the ids. */
START_TEST(the_list_keeps_its_order_through_any_deletions)
{
    unsigned ids[300];
    size_t count = 0;
    uint64_t seed = first_seed();
    load(M6X09_MC6809, " nop\n");
    for (int turn = 0; turn < 3000; turn++) {
        size_t at = random_below(&seed, turn % 1000 < 600 ? COUNT_OF(ids) : count + 1);
        if (at >= count) {
            ids[count++] = break_at("1");
        } else {
            OK(m6x09_debugger_delete(the.debugger, ids[at]));
            memmove(&ids[at], &ids[at + 1], (--count - at) * sizeof *ids);
        }
        m6x09_breakpoint found = {.size = sizeof found};
        for (size_t i = 0; i <= count; i++)
            if (m6x09_debugger_breakpoint_at(the.debugger, i, &found) != (i < count) ||
                (i < count && found.id != ids[i]))
                ck_abort_msg("turn %d: entry %zu is wrong", turn, i);
    }
}
END_TEST

START_TEST(a_caller_built_against_the_first_release_is_served)
{
    load(M6X09_MC6809, " nop\n");
    break_at("7");
    m6x09_breakpoint old = {.size = offsetof(m6x09_breakpoint, first_location),
                            .first_location = 99};
    ck_assert(m6x09_debugger_breakpoint_at(the.debugger, 0, &old));
    ck_assert(old.first == 7 && old.first_location == 99);
}
END_TEST

TCase *breakpoint_case(void)
{
    TCase *tests = rig_case("breakpoints");
    tcase_add_loop_test(tests, stops_before_an_instruction_in_rom_each_time, 0, 4);
    tcase_add_test(tests, stops_at_the_very_first_instruction);
    tcase_add_test(tests, counts_only_hits_whose_condition_holds);
    tcase_add_test(tests, can_be_disabled_and_deleted);
    tcase_add_test(tests, refuses_what_cannot_be_hit);
    tcase_add_loop_test(tests, watchpoints_tell_reads_from_writes, 0, 4);
    tcase_add_test(tests, a_watchpoints_condition_sees_the_write_and_hides_no_stop);
    tcase_add_test(tests, a_watchpoint_stops_inside_a_block_move);
    tcase_add_loop_test(tests, leaves_memory_and_timing_alone, 0, 4);
    tcase_add_test(tests, catches_only_the_chosen_trap);
    tcase_add_test(tests, stops_at_an_undefined_opcode_in_both_directions);
    tcase_add_test(tests, temporary_breakpoints_go_with_the_stop_that_they_make);
    tcase_add_test(tests, the_list_keeps_its_order_through_any_deletions);
    tcase_add_test(tests, a_caller_built_against_the_first_release_is_served);
    return tests;
}
