/* What a host adds to a machine: timers, devices, names, programs and debugger commands. */
#include "trial.h"

#include <6x09/machine.h>
#include <6x09/mc6821.h>

enum {
    MANY = 20, /* enough to make a list grow */
    START = 0x100
};

static const char description[] = "cpu mc6809\nram main at=0-7FFF\nram top at=F000-FFFF\n"
                                  "device mc6850 at=E000 console\n";
static const char source[] = " org $100\n"
                             "start lds #$8000\n"
                             "loop bsr count\n"
                             " bra loop\n"
                             "count inc $40\n"
                             " rts\n"
                             " end start\n";

static void note_ring(void *user, uint64_t cycle)
{
    (void)user;
    note_number(cycle);
}

SCENARIO(timers)
{
    m6x09_cpu *cpu;
    m6x09_scheduler *scheduler;
    m6x09_timer *timer;
    MAKE(cpu, m6x09_cpu_new(M6X09_MC6809));
    MAKE(scheduler, m6x09_scheduler_new(cpu));
    MAKE(timer, m6x09_timer_new(scheduler, note_ring, NULL));
    WITHOUT_ALLOCATING(m6x09_timer_set(timer, 100));
    WITHOUT_ALLOCATING(m6x09_cpu_run(cpu, 200));
    ck_assert(m6x09_timer_due(timer) == M6X09_NEVER);
    m6x09_timer_free(timer);
    m6x09_scheduler_free(scheduler);
    m6x09_cpu_free(cpu);
}

/* A described board that has been loaded and reset, and the names that it and its program have. */
static m6x09_machine *start_machine(m6x09_symbols **symbols)
{
    m6x09_machine *machine;
    m6x09_program program = M6X09_PROGRAM_INIT;
    program.name = "count.asm";
    program.data = source;
    program.length = strlen(source);
    MAKE(program.assembler, m6x09_asm_new(M6X09_MC6809));
    MAKE(program.image, m6x09_image_new());
    MAKE(program.symbols, m6x09_symbols_new());
    /* Two calls, because a failure in the symbols leaves an image that is no longer empty. */
    m6x09_image *image = program.image;
    m6x09_symbols *names = program.symbols;
    program.symbols = NULL;
    MUST(m6x09_program_read(&program, &error));
    program.image = NULL;
    program.symbols = names;
    MUST(m6x09_program_read(&program, &error));

    MAKE(machine,
         m6x09_machine_new_described("x.board", description, strlen(description), NULL, &error));
    MUST(m6x09_machine_load_image(machine, image, 0, &error));
    MUST(m6x09_machine_add_names(machine, names));
    MUST(m6x09_machine_reset(machine, &error));
    ck_assert_uint_eq(m6x09_cpu_get_reg(m6x09_machine_cpu(machine), M6X09_REG_PC), START);
    m6x09_image_free(image);
    m6x09_asm_free(program.assembler);
    *symbols = names;
    return machine;
}

SCENARIO(own_devices)
{
    m6x09_symbols *symbols;
    m6x09_machine *machine = start_machine(&symbols);
    m6x09_board *board = m6x09_machine_board(machine);
    m6x09_mc6821 *pia;
    MAKE(pia, m6x09_mc6821_new());
    MUST(m6x09_board_add_device(board, "pia", m6x09_device_type_find("mc6821"), pia, 0xE010, 0,
                                M6X09_LINE_IRQ, &error));
    ck_assert_int_eq(m6x09_board_device_address(board, "pia", 1), 0xE011);
    MUST(m6x09_machine_add_names(machine, symbols));
    MUST(m6x09_machine_send(machine, "0123456789", 10, &error));
    MUST(m6x09_machine_pause(machine, 10, &error));
    WITHOUT_ALLOCATING(m6x09_machine_run(machine, 1000));
    note_symbols(symbols);
    m6x09_symbols_free(symbols);
    m6x09_machine_free(machine);
    m6x09_mc6821_free(pia);
}

static bool text_may_vary;

static bool note_text(void *user, const void *text, size_t size)
{
    return text_may_vary || note(user, text, size);
}

static m6x09_status do_nothing(void *user, m6x09_session *session, const char *argument,
                               m6x09_error *cause)
{
    (void)user, (void)session, (void)argument, (void)cause;
    return M6X09_OK;
}

/* A list that has lost a line is dropped whole. */
static m6x09_status give_command_list(m6x09_session *session)
{
    m6x09_status status = m6x09_session_execute(session, "commands 1", NULL);
    if (status != M6X09_OK)
        return status;
    status = m6x09_session_execute(session, "print a", NULL);
    m6x09_session_execute(session, "end", NULL);
    return status;
}

static void give_commands(m6x09_session *session)
{
    static const char *const lines[] = {"break *main:$108",
                                        "watch *main:$40",
                                        "tbreak 3",
                                        "info devices",
                                        "info regions",
                                        "x/4x main:$100",
                                        "disassemble",
                                        "aa",
                                        "at"};
    static char names[MANY][3];
    for (int i = 0; i < MANY; i++) {
        names[i][0] = 'a';
        names[i][1] = (char)('a' + i);
        MUST(m6x09_session_add_command(session, names[i], NULL, "", "", do_nothing, NULL));
    }
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        MUST(m6x09_session_execute(session, lines[i], &error));
    MUST(give_command_list(session));
    MUST(m6x09_session_execute(session, "info break", &error));

    /* A display that cannot be evaluated shows the cause in place of its value. */
    text_may_vary = true;
    ATTEMPT(m6x09_session_execute(session, "display a + 1", &error), MAY_SUCCEED);
    text_may_vary = false;
}

static void inspect(m6x09_session *session)
{
    m6x09_value value = {.size = sizeof value};
    m6x09_location first = 0;
    m6x09_location last = 0;
    MUST(m6x09_session_find_location(session, "count.asm:5", &first, &error));
    note_number(first);
    MUST(m6x09_session_find_range(session, "main:$50, 2", &first, &last, &error));
    MUST(m6x09_session_poke(session, first, "\x12\x34", 2, &error));
    MUST(m6x09_session_evaluate(session, "word($50)", &value, &error));
    ck_assert_int_eq(value.number, 0x1234);
}

/* A session may have gained some of the machine's commands, so each attempt makes a new one. */
static m6x09_session *start_session(m6x09_machine *machine, m6x09_debugger *debugger,
                                    const m6x09_symbols *symbols)
{
    m6x09_session *session = m6x09_session_new(debugger, symbols, note_text, NULL);
    if (session && m6x09_machine_add_commands(machine, session) == M6X09_OK)
        return session;
    m6x09_session_free(session);
    return NULL;
}

SCENARIO(own_commands)
{
    m6x09_symbols *symbols;
    m6x09_machine *machine = start_machine(&symbols);
    m6x09_debugger *debugger;
    m6x09_session *session;
    MAKE(debugger, m6x09_debugger_new(m6x09_machine_cpu(machine)));
    MAKE(session, start_session(machine, debugger, symbols));
    give_commands(session);
    inspect(session);
    m6x09_session_free(session);
    m6x09_debugger_free(debugger);
    m6x09_symbols_free(symbols);
    m6x09_machine_free(machine);
}

SCENARIO(locations)
{
    m6x09_symbols *symbols;
    m6x09_machine *machine = start_machine(&symbols);
    m6x09_cpu *cpu = m6x09_machine_cpu(machine);
    m6x09_debugger *debugger;
    m6x09_trace *trace;
    m6x09_location start = 0;
    MAKE(debugger, m6x09_debugger_new(cpu));
    MUST(m6x09_evaluate_location(cpu, "main:0", symbols, &start, &error));
    MAKE(trace, m6x09_trace_new_at(cpu, M6X09_TRACE_INSTRUCTIONS, start, start + 0x1FF, symbols,
                                   note, NULL, &error));
    MUST(m6x09_debugger_break_at(debugger, start + 0x1000, NULL));
    MUST(m6x09_debugger_watch_at(debugger, start + 0x40, start + 0x40, M6X09_WRITE, NULL));
    MUST(m6x09_debugger_start_steps(debugger, M6X09_STEP_OVER, 3, symbols, &error));
    ck_assert_int_eq(m6x09_debugger_run(debugger, 1000), M6X09_REASON_WATCHPOINT);
    m6x09_trace_free(trace);
    m6x09_debugger_free(debugger);
    m6x09_symbols_free(symbols);
    m6x09_machine_free(machine);
}

/* The board's memory is kept apart from the snapshots. */
SCENARIO(history_of_regions)
{
    m6x09_symbols *symbols;
    m6x09_machine *machine = start_machine(&symbols);
    m6x09_cpu *cpu = m6x09_machine_cpu(machine);
    m6x09_debugger *debugger;
    MAKE(debugger, m6x09_debugger_new(cpu));
    MUST(m6x09_machine_record(machine, debugger, 1 << 20, &error));
    MUST(m6x09_debugger_start_steps(debugger, M6X09_STEP_INTO, 3, NULL, &error));
    ck_assert_int_eq(m6x09_debugger_run(debugger, 1000), M6X09_REASON_STEP);
    MUST(m6x09_debugger_start(debugger, M6X09_BACK_INTO, &error));
    begin_call();
    m6x09_reason reason = m6x09_debugger_run(debugger, 1000);
    bool starved = end_call();
    ck_assert_int_eq(reason, starved ? M6X09_REASON_HISTORY_START : M6X09_REASON_STEP);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0x40), starved); /* the third instruction is the INC */
    m6x09_debugger_free(debugger);
    m6x09_symbols_free(symbols);
    m6x09_machine_free(machine);
}

/* A breakpoint's commands are carried out, or the stop says why not. */
SCENARIO(commands_at_a_stop)
{
    static const char *const lines[] = {"break count", "commands", "set b = 7", "end", "continue"};
    m6x09_symbols *symbols;
    m6x09_machine *machine = start_machine(&symbols);
    m6x09_cpu *cpu = m6x09_machine_cpu(machine);
    m6x09_debugger *debugger = m6x09_debugger_new(cpu);
    m6x09_session *session = start_session(machine, debugger, symbols);
    m6x09_report report = {.size = sizeof report};
    text_may_vary = true;
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        ck_assert_int_eq(m6x09_session_execute(session, lines[i], NULL), M6X09_OK);
    begin_call();
    bool wants_more = m6x09_session_run(session, 1000);
    bool starved = end_call();
    ck_assert(!wants_more);
    m6x09_debugger_report(debugger, &report);
    ck_assert_int_eq(m6x09_session_stop(session, NULL, NULL), M6X09_OK);
    text_may_vary = false;
    ck_assert_int_eq(strstr(report.message, "no memory") != NULL, starved);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_B), starved ? 0 : 7);
    m6x09_session_free(session);
    m6x09_debugger_free(debugger);
    m6x09_symbols_free(symbols);
    m6x09_machine_free(machine);
}

TCase *hosts_case(void)
{
    TCase *tests = tcase_create("hosts");
    tcase_add_test(tests, timers);
    tcase_add_test(tests, own_devices);
    tcase_add_test(tests, own_commands);
    tcase_add_test(tests, locations);
    tcase_add_test(tests, history_of_regions);
    tcase_add_test(tests, commands_at_a_stop);
    return tests;
}
