/* inspect.h and the breakpoint filter. tests/dap has the rest of them, from an editor. */
#include "rig.h"

static m6x09_session *session;

static void open_session(const char *source)
{
    load(M6X09_MC6809, source);
    session = m6x09_session_new(the.debugger, the.symbols, collect, NULL);
}

static void close_session(void)
{
    ck_assert_uint_eq(the.output_size, 0);
    m6x09_session_free(session);
    unload();
}

START_TEST(a_struct_without_its_size_is_refused)
{
    open_session(" nop");
    ck_assert(!m6x09_session_describe_location(session, 0x100, &(m6x09_place){0}));
    ck_assert(!m6x09_session_describe_frame(session, 0, &(m6x09_place){0}));
    ck_assert_int_eq(m6x09_session_evaluate(session, "1", &(m6x09_value){0}, NULL),
                     M6X09_ERROR_ARGUMENT);
}
END_TEST

START_TEST(a_location_outside_the_memory_is_refused)
{
    static const m6x09_location outside[] = {0x10001, M6X09_MAX_REGION_SIZE + 1, UINT32_MAX};
    m6x09_place place = {.size = sizeof place};
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    open_session(" nop");
    ck_assert(!m6x09_session_describe_location(session, outside[_i], &place));
    ck_assert(!m6x09_session_decode(session, outside[_i], &instruction));
    ck_assert_int_eq(m6x09_session_peek(session, outside[_i]), -1);
    ck_assert_uint_eq(m6x09_session_length_before(session, outside[_i]), 0);
    ck_assert_int_eq(m6x09_session_poke(session, outside[_i], "x", 1, NULL), M6X09_ERROR_RANGE);
}
END_TEST

/* The operand's bytes are NOPs, which is all that a look backwards would find. */
START_TEST(finds_the_instruction_before_with_lines_and_without)
{
    open_session(" fcb $CC\n ldx #$1212\n nop");
    ck_assert_uint_eq(m6x09_session_length_before(session, 0x104), 3);
    m6x09_session_free(session);
    session = m6x09_session_new(the.debugger, NULL, collect, NULL);
    memset(the.memory, 0x12, 0x101);
    ck_assert_uint_eq(m6x09_session_length_before(session, 0x104), 3);
    ck_assert_uint_eq(m6x09_session_length_before(session, 0), 0);
    ck_assert_ptr_null(m6x09_session_source_at(session, 0));
    ck_assert_ptr_null(m6x09_session_variable_at(session, M6X09_SCOPE_GLOBAL, 0));
}
END_TEST

static bool stop_at_the_third(void *calls, const m6x09_breakpoint *hit)
{
    ck_assert_uint_eq(++*(uint64_t *)calls, hit->hits);
    return hit->hits == 3;
}

START_TEST(a_filter_sees_each_hit_once)
{
    uint64_t calls = 0;
    open_session(" nop\nloop inca\n bra loop");
    break_at("loop");
    m6x09_debugger_set_filter(the.debugger, stop_at_the_third, &calls);
    assert_move(M6X09_STEP_INTO, STEP, "loop");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "loop");
    assert_true("a == 2");
    assert_move(M6X09_STEP_INTO, STEP, "loop + 1");
    ck_assert_uint_eq(calls, 3);
}
END_TEST

TCase *inspect_case(void)
{
    TCase *tests = tcase_create("inspect");
    tcase_add_checked_fixture(tests, NULL, close_session);
    tcase_add_test(tests, a_struct_without_its_size_is_refused);
    tcase_add_loop_test(tests, a_location_outside_the_memory_is_refused, 0, 3);
    tcase_add_test(tests, finds_the_instruction_before_with_lines_and_without);
    tcase_add_test(tests, a_filter_sees_each_hit_once);
    return tests;
}
