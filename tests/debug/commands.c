/* The command language, on the machine of banks.c. tests/command has it at the terminal. */
#include "rig.h"

static m6x09_session *session;
static m6x09_error error = M6X09_ERROR_INIT;
static uint8_t dumped[8];

static m6x09_status keep_dump(void *user, const char *path, const void *data, size_t size)
{
    (void)user;
    ck_assert(strcmp(path, "a b") == 0 && size == sizeof dumped);
    memcpy(dumped, data, size);
    return M6X09_OK;
}

static void open_session(void)
{
    session = m6x09_session_new(the.debugger, the.symbols, collect, NULL);
    m6x09_session_set_files(session, NULL, keep_dump, NULL);
    m6x09_debugger_set_changes_announced(the.debugger, true);
}

static void close_session(void)
{
    m6x09_session_free(session);
    unload();
}

static m6x09_status try_line(const char *line)
{
    the.output[the.output_size = 0] = '\0';
    m6x09_status status = m6x09_session_execute(session, line, &error);
    while (m6x09_session_get_state(session) == M6X09_SESSION_RUNNING) {
        m6x09_session_run(session, PLENTY);
        status = m6x09_session_stop(session, "Out of cycles", &error);
    }
    return status;
}

static void expect(const char *line, const char *shown)
{
    ck_assert_msg(try_line(line) == M6X09_OK, "%s: %s", line, error.message);
    assert_output_has(shown);
}

static void expect_error(const char *line, const char *message)
{
    ck_assert_msg(try_line(line) != M6X09_OK, "%s is taken", line);
    ck_assert_msg(strstr(error.message, message), "%s: %s", line, error.message);
}

START_TEST(a_location_serves_wherever_an_address_does)
{
    load_tasks();
    open_session();
    expect("break *ram:0x8108", "Breakpoint 1 at ram:$8108\n");
    expect("continue", "Breakpoint 1, $0108 <work> (test.asm:4) in ram:$8108\n");
    expect("bt", "#1  $0104 <loop> (test.asm:2) in ram:$8104\n");
    expect("clear ram:$8108", "");
    expect("watch *ram:$4040", "Watchpoint 2 on writes to ram:$4040\n");
    expect("c", "goes from $01 to $02 by $0108 <work> (test.asm:4) in ram:$4108\n");
    expect("last-write ram:$8040", "by $0108 <work> (test.asm:4) in ram:$8108\n");
    expect("set word(ram:$1C000) = $4142, \"C\"", "");
    expect("x/3b ram:$1C000", "ram:$1C000: 41 42 43 ");
    expect("", "ram:$1C003: 00 00 00 ");
    expect("x/s ram:$1C000", "ram:$1C000: \"ABC\"\n");
    expect("assemble ram:$1C010: lda #7", "ram:$1C010:");
    expect("disassemble ram:$1C010, ram:$1C012", "86 07          LDA   #$07\n");
    expect("print ram:$1C010", "ram:$1C010, not mapped\n");
    expect("info regions", "$0000-$3FFF  ram:$8000\n$4000-$7FFF  ram:$4000\n");
    expect("until ram:$4000 + back", "=> $0106 <back>");
    assert_true("pc == ram:$4106");
    expect_error("jump ram:$1C010", "is not mapped");
    expect_error("x ram:$20000", "outside its region");
    expect_error("watch ram:$1FFFF, 2", "out of range");
}
END_TEST

START_TEST(symbols_that_were_loaded_for_a_bank_name_only_that)
{
    load_tasks();
    open_session();
    m6x09_symbols *module = m6x09_symbols_new();
    OK(m6x09_symbols_add(module, "second", 8, M6X09_SYMBOL_LABEL));
    OK(m6x09_symbols_add_line(module, 8, 2, "second.asm", 40));
    OK(m6x09_symbols_merge_at(the.symbols, module, 0, 0xFF, m6x09_location_at(1, 0x8100)));
    OK(m6x09_symbols_merge_at(the.symbols, module, 0, 0xFF, m6x09_location_at(1, 0xC100)));
    m6x09_symbols_free(module);
    expect("info symbols second", "ram:$8108 second\nram:$C108 second@C100\n");
    expect("tbreak second.asm:40", "at ram:$8108 <second> (second.asm:40), temporary\n");
    expect("info line work", "$0108 <work> (test.asm:4)");
    expect("continue", "Breakpoint 1, $0108 <second> (second.asm:40)");
    expect("print pc == second", "(1)");
    expect("x/i loop", "BSR   work <second>\n");
}
END_TEST

START_TEST(finds_and_dumps_memory)
{
    load_tasks();
    open_session();
    expect("find ram:0, +$20000, $10, $3F, $8A", "ram:$410A <call>\nram:$810A\n2 found\n");
    expect("set byte($F200) = \"a,b\", 0", "");
    expect("find /h $F000, $FFFF, \"a,\", $6200", "$F200\n1 found\n");
    expect("find $F200, $F201, \"a,b\"", "0 found\n");
    expect("find 0, $FFFF, 0", "of which these are the first 1000\n");
    expect("dump \"a b\" ram:$8108, 8", "Wrote 8 bytes to a b\n");
    ck_assert(memcmp(dumped, &the.memory[0x108], sizeof dumped) == 0);
    expect_error("find 5, 4, 0", "does not follow");
    expect_error("find 0, 4, 256", "out of range");
    expect_error("dump f $FFFF, 2", "out of range");
}
END_TEST

START_TEST(a_breakpoint_carries_out_its_commands)
{
    load(M6X09_MC6809, "loop inca\nthere bra loop\n");
    open_session();
    static const char *const script[] = {
        "break there", "commands",  "silent", "print/d a",
        "continue",    "echo lost", "end",    "tbreak loop if a == 3",
        "commands 2",  "echo last", "end"};
    for (size_t i = 0; i < COUNT_OF(script); i++)
        expect(script[i], "");
    expect("info breakpoints", "(test.asm:2)\n    silent\n    print/d a\n");
    expect("continue", "a = 1\na = 2\na = 3\nBreakpoint 2, ");
    assert_output_has("INCA\nlast\n");
    ck_assert_ptr_null(strstr(the.output, "lost"));
    expect("commands 1", "");
    expect("end", "");
    expect("continue", "Breakpoint 1, ");
}
END_TEST

START_TEST(a_call_leaves_the_registers_as_they_were)
{
    load((m6x09_model)_i, "main nop\ntwice lsla\nlast rts\n");
    record();
    open_session();
    expect("set a = 21", "");
    int64_t stack = value_of("s");
    expect("call twice", "$0101 <twice> has returned\nPC=0100 A=2A ");
    assert_true("pc == main && a == 21");
    expect("tbreak last", "");
    expect("call twice", "Breakpoint ");
    expect("bt", "#1  $0100 <main>");
    expect("info breakpoints", "No breakpoints");
    expect_error("call twice", "has not returned");
    expect(_i % 2 ? "stepi" : "finish", "has returned\nPC=0100 A=2A ");
    ck_assert(value_of("pc == main && a == 21") && value_of("s") == stack);
    expect("rsi", "<last>");
}
END_TEST

START_TEST(a_call_pushes_its_arguments)
{
    load(M6X09_MC6809, " nop\nless ldd 2,s\n subd 4,s\n rts\n");
    open_session();
    expect("call less($1234, 2 * 2)", "A=12 B=30 ");
    assert_true("s == $8000");
}
END_TEST

static m6x09_status greet(void *user, m6x09_session *asker, const char *argument,
                          m6x09_error *cause)
{
    (void)user;
    m6x09_session_print(asker, argument);
    return m6x09_session_execute(asker, "stepi", cause);
}

START_TEST(a_host_adds_commands_and_topics)
{
    load(M6X09_MC6809, "first nop\nsecond nop\n");
    open_session();
    OK(m6x09_session_add_command(session, "greet", "g", "NAME", "say hello", greet, NULL));
    OK(m6x09_session_add_command(session, "info mood", NULL, "", "how it is", greet, NULL));
    ck_assert_int_eq(m6x09_session_add_command(session, "step", NULL, "", "", greet, NULL),
                     M6X09_ERROR_ARGUMENT);
    expect("g \033[2J", "\\x1B[2JPC=0101");
    assert_true("pc == second");
    expect("help info", "info mood");
    expect_error("greet", "usage: greet NAME");
    ck_assert_str_eq(m6x09_session_completion_at(session, "break ", 1), "second");
    ck_assert_str_eq(m6x09_session_completion_at(session, " i ", 0), "registers");
    ck_assert_ptr_null(m6x09_session_completion_at(session, "dump ", 0));
}
END_TEST

TCase *command_case(void)
{
    TCase *tests = tcase_create("commands");
    tcase_set_timeout(tests, 120);
    tcase_add_checked_fixture(tests, NULL, close_session);
    tcase_add_test(tests, a_location_serves_wherever_an_address_does);
    tcase_add_test(tests, symbols_that_were_loaded_for_a_bank_name_only_that);
    tcase_add_test(tests, finds_and_dumps_memory);
    tcase_add_test(tests, a_breakpoint_carries_out_its_commands);
    tcase_add_loop_test(tests, a_call_leaves_the_registers_as_they_were, 0, 4);
    tcase_add_test(tests, a_call_pushes_its_arguments);
    tcase_add_test(tests, a_host_adds_commands_and_topics);
    return tests;
}
