/* Hooks, and all that observes a CPU with them. */
#include "trial.h"

#include <stdio.h>

enum {
    START = 0x100,
    AFTER_CALL = 0x106,
    ROUTINE = 0x10A,
    COUNTER = 0x40,
    SLED = 0x200, /* of NOPs, more than a profile has room for at first */
    SLED_SIZE = 0x600,
    HISTORY_BYTES = 1 << 22,
    PLENTY = 1 << 20 /* of cycles */
};

static uint8_t memory[0x10000];
static m6x09_cpu *cpu;
static m6x09_symbols *symbols;

static void set_up(void)
{
    static const uint8_t code[] = {
        0x10, 0xCE,      0x80, 0x00, /* LDS #$8000 */
        0x8D, 0x04,                  /* BSR ROUTINE */
        0x26, 0xFC,                  /* BNE *-2 */
        0x20, 0xFA,                  /* BRA *-4 */
        0x0C, COUNTER,               /* INC COUNTER */
        0x7E, SLED >> 8, 0x00,       /* JMP SLED */
    };
    m6x09_image *image;
    memset(memory, 0, sizeof memory);
    memset(memory + SLED, 0x12, SLED_SIZE);
    memory[SLED + SLED_SIZE] = 0x39; /* RTS */
    MAKE(cpu, m6x09_cpu_new(M6X09_MC6809));
    MUST(m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE));
    MAKE(image, m6x09_image_new());
    MUST(m6x09_image_put(image, START, code, sizeof code));
    MUST(m6x09_cpu_load(cpu, image, &error));
    m6x09_image_free(image);
    m6x09_cpu_reset(cpu);
    MUST(m6x09_cpu_set_reg(cpu, M6X09_REG_PC, START));

    MAKE(symbols, m6x09_symbols_new());
    MUST(m6x09_symbols_add(symbols, "routine", ROUTINE, M6X09_SYMBOL_LABEL));
    MUST(m6x09_symbols_add_line(symbols, START, sizeof code, "main.asm", 1));
}

static void tear_down(void)
{
    note_number(m6x09_cpu_cycles(cpu));
    note_number(memory[COUNTER]);
    m6x09_symbols_free(symbols);
    m6x09_cpu_free(cpu);
}

static void note_event(void *user, const m6x09_event *event)
{
    (void)user;
    note_number((uint64_t)event->kind << 16 | event->address);
}

SCENARIO(hooks)
{
    set_up();
    m6x09_hook *hook = NULL;
    for (unsigned kind = M6X09_EVENT_EXECUTE; kind <= M6X09_EVENT_INTERRUPT; kind *= 2)
        MUST(m6x09_cpu_add_hook(cpu, kind, 0, SLED, note_event, NULL, &hook));
    WITHOUT_ALLOCATING(m6x09_cpu_run(cpu, 10000));
    WITHOUT_ALLOCATING(m6x09_cpu_remove_hook(cpu, hook));
    tear_down();
}

SCENARIO(regions_and_wait_states)
{
    set_up();
    unsigned region = 0;
    MUST(m6x09_cpu_add_region(cpu, "served", NULL, 0x1000, &region));
    m6x09_location start = m6x09_location_at(region, 0);
    MUST(m6x09_cpu_set_location(cpu, 0, 0x1000, start, M6X09_READ));
    MUST(m6x09_cpu_add_hook_at(cpu, M6X09_EVENT_EXECUTE, start, start + 0x7FF, note_event, NULL,
                               NULL));
    MUST(m6x09_cpu_set_wait_states(cpu, 0, 0x1000, M6X09_READ, 1));
    WITHOUT_ALLOCATING(m6x09_cpu_tick(cpu));
    WITHOUT_ALLOCATING(m6x09_cpu_run(cpu, 10000));
    tear_down();
}

SCENARIO(expressions)
{
    set_up();
    int64_t value = 0;
    m6x09_expression *expression;
    MAKE(expression, m6x09_expression_new(M6X09_MC6809, "routine - pc", symbols, &error));
    WITHOUT_ALLOCATING(m6x09_expression_value(expression, cpu, &value, NULL));
    ck_assert_int_eq(value, ROUTINE - START);
    MUST(m6x09_evaluate(cpu, "byte(routine + 1)", symbols, &value, &error));
    ck_assert_int_eq(value, COUNTER);
    m6x09_expression_free(expression);
    tear_down();
}

static m6x09_status give_source(void *user, const char *path, m6x09_sink_fn *sink, void *sink_user)
{
    (void)user, (void)path;
    return sink(sink_user, " nop\n", 5) ? M6X09_OK : M6X09_ERROR_IO;
}

static m6x09_status note_file(void *user, const char *path, const void *data, size_t size)
{
    (void)path;
    return note(user, data, size) ? M6X09_OK : M6X09_ERROR_IO;
}

static bool drop_text(void *user, const void *text, size_t size)
{
    (void)user, (void)text, (void)size;
    return true;
}

SCENARIO(sessions)
{
    static const char *const lines[] = {
        "break routine if a == 0", "watch $40",      "set byte($50) = 1, \"ab\"",
        "find 0, +$100, \"ab\"",   "print word(pc)", "dump out $50, 3"};
    set_up();
    m6x09_debugger *debugger;
    m6x09_session *session;
    MAKE(debugger, m6x09_debugger_new(cpu));
    MAKE(session, m6x09_session_new(debugger, symbols, drop_text, NULL));
    m6x09_session_set_files(session, give_source, note_file, NULL);
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        MUST(m6x09_session_execute(session, lines[i], &error));
    /* Source that cannot be read is left out. */
    ATTEMPT(m6x09_session_execute(session, "frame 0", &error), MAY_SUCCEED);
    MUST(m6x09_session_execute(session, "call routine(1)", &error));
    note_number(m6x09_cpu_get_reg(cpu, M6X09_REG_S));
    m6x09_session_free(session);
    m6x09_debugger_free(debugger);
    tear_down();
}

SCENARIO(traces)
{
    set_up();
    m6x09_trace *trace;
    MAKE(trace,
         m6x09_trace_new(cpu, (m6x09_trace_kind)variant, 0, SLED, symbols, note, NULL, &error));
    WITHOUT_ALLOCATING(m6x09_cpu_run(cpu, 100));
    m6x09_trace_free(trace);
    tear_down();
}

/* A profile grows during the run, and if it cannot it says so when it is written. */
SCENARIO(profiles)
{
    set_up();
    m6x09_profile *profile;
    MAKE(profile, m6x09_profile_new(cpu));
    begin_call();
    m6x09_cpu_run(cpu, 10000);
    if (end_call()) {
        ck_assert_int_eq(m6x09_profile_write_callgrind(profile, symbols, note, NULL, NULL),
                         M6X09_ERROR_MEMORY);
        ck_assert_int_eq(m6x09_profile_write_lcov(profile, symbols, note, NULL, NULL),
                         M6X09_ERROR_MEMORY);
    }
    m6x09_profile_free(profile);
    tear_down();
}

SCENARIO(call_graphs)
{
    set_up();
    m6x09_profile *profile;
    MAKE(profile, m6x09_profile_new(cpu));
    m6x09_cpu_run(cpu, 10000);
    ATTEMPT(m6x09_profile_write_callgrind(profile, symbols, note, NULL, &error), MAY_SUCCEED);
    ATTEMPT(m6x09_profile_write_lcov(profile, symbols, note, NULL, &error), MAY_SUCCEED);
    m6x09_profile_free(profile);
    tear_down();
}

static m6x09_reason finish_motion(m6x09_debugger *debugger)
{
    m6x09_reason reason;
    do
        reason = m6x09_debugger_run(debugger, PLENTY);
    while (reason == M6X09_REASON_BUDGET);
    return reason;
}

static bool blames_memory(const m6x09_debugger *debugger)
{
    m6x09_report report = {.size = sizeof report};
    return m6x09_debugger_report(debugger, &report) && strstr(report.message, "memory");
}

SCENARIO(breakpoints)
{
    set_up();
    m6x09_debugger *debugger;
    unsigned id = 0;
    MAKE(debugger, m6x09_debugger_new(cpu));
    for (uint16_t unused = 0x4000; unused < 0x4010; unused++)
        MUST(m6x09_debugger_break(debugger, unused, NULL));
    MUST(m6x09_debugger_catch(debugger, M6X09_INTERRUPT_NONE, NULL));
    MUST(m6x09_debugger_watch(debugger, COUNTER, COUNTER, M6X09_WRITE, &id));
    note_number(id);
    MUST(m6x09_debugger_condition(debugger, id, "0", NULL, &error));
    MUST(m6x09_debugger_condition(debugger, id, "byte($40) == 3", symbols, &error));
    MUST(m6x09_debugger_enable(debugger, id, false));
    MUST(m6x09_debugger_enable(debugger, id, true));
    MUST(m6x09_debugger_delete(debugger, 1));
    MUST(m6x09_debugger_track_calls(debugger, true));
    WITHOUT_ALLOCATING(finish_motion(debugger));
    ck_assert_int_eq(memory[COUNTER], 3);
    m6x09_debugger_free(debugger);
    tear_down();
}

static m6x09_status step(m6x09_debugger *debugger, m6x09_motion motion)
{
    m6x09_status status = m6x09_debugger_start(debugger, motion, NULL);
    if (status != M6X09_OK || finish_motion(debugger) == M6X09_REASON_STEP)
        return status;
    return blames_memory(debugger) ? M6X09_ERROR_MEMORY : M6X09_ERROR_STATE;
}

/* A step over may fail inside the call, so each attempt starts from the beginning. */
static m6x09_status step_over_call(m6x09_debugger *debugger, const kept_file *start)
{
    m6x09_cpu_restore(cpu, start->bytes, start->size, NULL);
    m6x09_status status = step(debugger, M6X09_STEP_INTO);
    return status == M6X09_OK ? step(debugger, M6X09_STEP_OVER) : status;
}

SCENARIO(steps)
{
    static kept_file start;
    set_up();
    start.size = m6x09_cpu_save(cpu, start.bytes, sizeof start.bytes);
    m6x09_debugger *debugger;
    MAKE(debugger, m6x09_debugger_new(cpu));
    MUST(step_over_call(debugger, &start));
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), AFTER_CALL);
    MUST(step(debugger, M6X09_STEP_INTO));
    MUST(step(debugger, M6X09_STEP_INTO));
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), ROUTINE);
    MUST(step(debugger, M6X09_STEP_OUT));
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), AFTER_CALL);
    m6x09_debugger_free(debugger);
    tear_down();
}

/* History that lacks memory gives up its past, says so, and leaves the program's course alone. */
static void go_back_to_write(m6x09_debugger *debugger, bool starved)
{
    int count = memory[COUNTER];
    MUST(m6x09_debugger_start_back_to_write(debugger, COUNTER, COUNTER, &error));
    begin_call();
    m6x09_reason reason = finish_motion(debugger);
    starved |= end_call();
    if (reason == M6X09_REASON_WATCHPOINT)
        ck_assert_int_eq(memory[COUNTER], count - 1);
    else
        ck_assert(starved && blames_memory(debugger));
}

SCENARIO(history)
{
    set_up();
    m6x09_debugger *debugger;
    unsigned id = 0;
    MAKE(debugger, m6x09_debugger_new(cpu));
    MUST(m6x09_debugger_record(debugger, HISTORY_BYTES, NULL, NULL, NULL, &error));
    MUST(m6x09_debugger_break(debugger, ROUTINE, &id));
    begin_call();
    for (int stop = 0; stop < 4; stop++) {
        finish_motion(debugger);
        memory[COUNTER] += 0x10;
    }
    m6x09_debugger_start(debugger, M6X09_STEP_INTO, NULL);
    finish_motion(debugger);
    bool starved = end_call();
    ck_assert_int_eq(memory[COUNTER], 0x44);
    go_back_to_write(debugger, starved);

    MUST(m6x09_debugger_start(debugger, M6X09_CONTINUE, &error));
    ck_assert_int_eq(finish_motion(debugger), M6X09_REASON_BREAKPOINT);
    m6x09_debugger_free(debugger);
    tear_down();
}

static kept_file reply;

/* The protocol has only one kind of refusal. */
static m6x09_status ask(m6x09_gdb *gdb, const char *request)
{
    unsigned sum = 0;
    for (const char *at = request; *at; at++)
        sum += (unsigned char)*at;
    char packet[128];
    int size = snprintf(packet, sizeof packet, "+$%s#%02x", request, sum % 256);
    emptied(&reply);
    m6x09_gdb_receive(gdb, packet, (size_t)size);
    while (m6x09_gdb_get_state(gdb) == M6X09_GDB_RUNNING)
        m6x09_gdb_run(gdb, PLENTY);
    if (reply.size <= strlen("+$#00"))
        return M6X09_ERROR_UNSUPPORTED;
    const char *last = reply.bytes + reply.size - strlen("$E00#00"); /* after any output */
    return memcmp(last, "$E", 2) == 0 ? M6X09_ERROR_MEMORY : M6X09_OK;
}

SCENARIO(gdb_session)
{
    static const char *const requests[] = {"qSupported:swbreak+",
                                           "qXfer:features:read:target.xml:0,fff",
                                           "qXfer:6x09.symbols:read::0,fff",
                                           "Z0,10a,1",
                                           "Z2,40,1",
                                           "c",
                                           "c",
                                           "z0,10a,1",
                                           "s",
                                           "g",
                                           "M50,2:1234",
                                           "m50,2",
                                           "qRcmd,636174636820616e79", /* catch any */
                                           "qRcmd,627265616b" /* break */};
    set_up();
    m6x09_debugger *debugger;
    m6x09_gdb *gdb;
    MAKE(debugger, m6x09_debugger_new(cpu));
    MAKE(gdb, m6x09_gdb_new(debugger, (m6x09_gdb_layout)variant, symbols, keep, &reply));
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        ATTEMPT(ask(gdb, requests[i]), GIVE_STATUS);
    m6x09_gdb_free(gdb);
    m6x09_debugger_free(debugger);
    tear_down();
}

TCase *debugging_case(void)
{
    TCase *tests = tcase_create("debugging");
    tcase_add_test(tests, hooks);
    tcase_add_test(tests, regions_and_wait_states);
    tcase_add_test(tests, expressions);
    tcase_add_loop_test(tests, traces, M6X09_TRACE_INSTRUCTIONS, M6X09_TRACE_BUS + 1);
    tcase_add_test(tests, profiles);
    tcase_add_test(tests, call_graphs);
    tcase_add_test(tests, breakpoints);
    tcase_add_test(tests, steps);
    tcase_add_test(tests, history);
    tcase_add_loop_test(tests, gdb_session, M6X09_GDB_STOCK, M6X09_GDB_NATIVE + 1);
    tcase_add_test(tests, sessions);
    return tests;
}
