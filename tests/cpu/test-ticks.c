/* Ticks, and steps that return their cycles. The vectors and the random test compare the bus
 * cycles; these are about what a host sees between two ticks. The loop index is the engine. */
#include "cases.h"
#include "rig.h"

static void tick(test_rig *rig, unsigned count)
{
    while (count--)
        ck_assert_int_eq(rig_tick(rig), M6X09_STOP_BUDGET);
}

/* LDA ,X++ takes 7 cycles, and reads in the last. */
static test_rig *rig_with_load(engine_kind engine)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, engine, 0x1000, "A6 81 12");
    rig_load(rig, 0x2000, "55");
    rig_set(rig, M6X09_REG_X, 0x2000);
    return rig;
}

START_TEST(registers_change_with_the_last_cycle)
{
    test_rig *rig = rig_with_load(_i);
    for (int cycle = 0; cycle < 6; cycle++) {
        tick(rig, 1);
        ck_assert_int_eq(rig_state(rig), M6X09_STATE_MID_INSTRUCTION);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1000);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_X), 0x2000);
        ck_assert_uint_eq(m6x09_cpu_instruction_address(rig->cpu), 0x1000);
    }
    rig->memory[0x2000] = 0x66;
    tick(rig, 1);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_RUNNING);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1002);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_X), 0x2002);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x66);
    ck_assert_uint_eq(rig->logged, _i == ENGINE_CALLBACK ? 7 : 0);
    rig_free(rig);
}

START_TEST(a_byte_already_fetched_is_not_fetched_again)
{
    test_rig *rig = rig_with_load(_i);
    tick(rig, 2);
    rig_load(rig, 0x1000, "12 12");
    tick(rig, 5);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x55);
    rig_free(rig);
}

START_TEST(a_step_or_a_run_completes_the_instruction)
{
    for (int way = 0; way < 3; way++) {
        test_rig *rig = rig_with_load(_i);
        uint64_t start = rig_cycles(rig);
        tick(rig, 3);
        if (way == 2)
            ck_assert_uint_eq(m6x09_cpu_step_cycles(rig->cpu), 7 - 3);
        else
            ck_assert_int_eq(m6x09_cpu_run(rig->cpu, (uint64_t)way), M6X09_STOP_BUDGET);
        ck_assert_uint_eq(rig_cycles(rig), start + 7);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x55);
        rig_free(rig);
    }
}

START_TEST(a_register_written_between_ticks_waits_for_the_end)
{
    test_rig *rig = rig_with_load(_i);
    tick(rig, 1);
    rig_set(rig, M6X09_REG_X, 0x3000);
    ck_assert_int_eq(m6x09_cpu_set_reg(rig->cpu, M6X09_REG_A, 0x100), M6X09_ERROR_RANGE);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_X), 0x2000);
    tick(rig, 6);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x55);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_X), 0x3000);
    rig_free(rig);
}

START_TEST(writing_pc_or_resetting_abandons_the_instruction)
{
    test_rig *rig = rig_with_load(_i);
    rig_load(rig, 0xFFFE, "10 02");
    tick(rig, 4);
    rig_set(rig, M6X09_REG_PC, 0x1002);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_RUNNING);
    ck_assert_uint_eq(rig_timed_step(rig), 2);

    rig_set(rig, M6X09_REG_PC, 0x1000);
    tick(rig, 4);
    rig_reset(rig);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_RUNNING);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1002);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_X), 0x2000);
    rig_free(rig);
}

START_TEST(a_snapshot_holds_an_unfinished_instruction)
{
    for (unsigned done = 1; done < 7 + 2; done++) {
        test_rig *rig = rig_with_load(_i);
        m6x09_cpu_set_wait_states(rig->cpu, 0x2000, 0x100, M6X09_READ, 2);
        tick(rig, done);
        uint8_t snapshot[1024];
        size_t size = m6x09_cpu_save(rig->cpu, snapshot, sizeof snapshot);
        rig_replace_cpu(rig);
        m6x09_cpu_set_wait_states(rig->cpu, 0x2000, 0x100, M6X09_READ, 2);
        ck_assert_int_eq(m6x09_cpu_restore(rig->cpu, snapshot, size, NULL), M6X09_OK);
        ck_assert_int_eq(rig_state(rig), M6X09_STATE_MID_INSTRUCTION);
        rig->logged = 0;
        ck_assert_uint_eq(rig_timed_step(rig), 7 + 2 - done);
        ck_assert_uint_eq(rig->logged, done < 7 ? 7 - done : 0);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x55);
        rig_free(rig);
    }
}

START_TEST(restoring_an_earlier_snapshot_drops_the_instruction)
{
    test_rig *rig = rig_with_load(_i);
    uint8_t snapshot[1024];
    size_t size = m6x09_cpu_save(rig->cpu, snapshot, sizeof snapshot);
    tick(rig, 3);
    ck_assert_int_eq(m6x09_cpu_restore(rig->cpu, snapshot, size, NULL), M6X09_OK);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_RUNNING);
    ck_assert_uint_eq(rig_timed_step(rig), 7);
    rig_free(rig);
}

typedef struct event_log {
    m6x09_cpu *cpu;
    size_t count;
    uint64_t entries[256];
} event_log;

static void log_event(void *user, const m6x09_event *event)
{
    event_log *log = user;
    ck_assert_uint_lt(log->count, COUNT_OF(log->entries));
    log->entries[log->count++] = m6x09_cpu_cycles(log->cpu) << 48 | (uint64_t)event->kind << 40 |
                                 (uint64_t)event->value << 32 | (uint32_t)event->address << 16 |
                                 event->return_address;
    if (event->kind == M6X09_EVENT_CALL)
        m6x09_cpu_steal(log->cpu, 3);
}

/* BSR, INC extended, RTS and SWI, and the cycles that the hook steals */
START_TEST(each_hook_is_called_once_and_on_time)
{
    enum {
        CYCLES = 7 + 7 + 5 + 19 + 3
    };
    event_log logs[2] = {{0}};
    for (int ticking = 0; ticking < 2; ticking++) {
        test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "8D 01 3F 7C 20 00 39");
        logs[ticking].cpu = rig->cpu;
        m6x09_cpu_add_hook(rig->cpu, 0x7F, 0, 0xFFFF, log_event, &logs[ticking], NULL);
        rig->ticking = ticking;
        rig_run(rig, CYCLES);
        ck_assert_int_eq(rig_state(rig), M6X09_STATE_RUNNING);
        rig_free(rig);
    }
    unsigned reads = 1 + 2 + 2;
    unsigned writes = 2 + 1 + 12;
    ck_assert_uint_eq(logs[1].count, (CYCLES - 3) + reads + writes + 4 + 3);
    ck_assert_uint_eq(logs[0].count, logs[1].count);
    ck_assert_mem_eq(logs[0].entries, logs[1].entries, sizeof logs[0].entries);
}

static void stop_in_hook(void *cpu, const m6x09_event *event)
{
    (void)event;
    m6x09_cpu_stop(cpu);
    ck_assert_int_eq(m6x09_cpu_tick(cpu), M6X09_STOP_NESTED);
    ck_assert_uint_eq(m6x09_cpu_step_cycles(cpu), 0);
}

START_TEST(a_stop_is_reported_by_its_own_tick)
{
    test_rig *rig = rig_with_load(_i);
    m6x09_cpu_add_hook(rig->cpu, M6X09_EVENT_EXECUTE, 0x1000, 0x1000, stop_in_hook, rig->cpu, NULL);
    m6x09_cpu_add_hook(rig->cpu, M6X09_EVENT_CYCLE, 0x1001, 0x1001, stop_in_hook, rig->cpu, NULL);
    uint64_t start = rig_cycles(rig);
    ck_assert_int_eq(rig_tick(rig), M6X09_STOP_REQUESTED);
    ck_assert_uint_eq(rig_cycles(rig), start);
    tick(rig, 1);
    ck_assert_int_eq(rig_tick(rig), M6X09_STOP_REQUESTED);
    ck_assert_uint_eq(rig_cycles(rig), start + 2);
    tick(rig, 5);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x55);
    rig_free(rig);
}

static void reset_in_hook(void *cpu, const m6x09_event *event)
{
    (void)event;
    m6x09_cpu_reset(cpu);
}

START_TEST(a_reset_from_a_callback_is_ticked_too)
{
    test_rig *rig = rig_with_load(_i);
    rig_load(rig, 0xFFFE, "12 34");
    m6x09_cpu_add_hook(rig->cpu, M6X09_EVENT_READ, 0x2000, 0x2000, reset_in_hook, rig->cpu, NULL);
    tick(rig, 7 + 5);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_MID_INSTRUCTION);
    tick(rig, 1);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1234);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 0x55);
    rig_free(rig);
}

static void note_time(void *user)
{
    event_log *log = user;
    log->entries[log->count++] = m6x09_cpu_cycles(log->cpu);
}

START_TEST(the_alarm_rings_where_a_run_would_have_it)
{
    test_rig *rig = rig_with_load(_i);
    event_log log = {.cpu = rig->cpu};
    uint64_t start = rig_cycles(rig);
    m6x09_cpu_set_alarm(rig->cpu, start + 2, note_time, &log);
    tick(rig, 7);
    ck_assert_uint_eq(log.count, 1);
    ck_assert_uint_eq(log.entries[0], start + 7);
    rig_free(rig);
}

START_TEST(a_long_chain_of_prefixes_can_be_ticked)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000 + 600, "8E 12 34");
    memset(rig->memory + 0x1000, 0x10, 600);
    rig_set(rig, M6X09_REG_PC, 0x1000);
    tick(rig, 600 + 3);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_RUNNING);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_Y), 0x1234);
    rig_free(rig);
}

/* NOP, MUL, a whole TFM of three bytes, SYNC, and a waiting cycle */
START_TEST(a_step_returns_its_cycles)
{
    static const uint64_t cycles[] = {2, 11, 6 + 3 * 3, 2, 1};
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "12 3D 11 38 12 13");
    rig_set(rig, M6X09_REG_W, 3);
    for (size_t i = 0; i < COUNT_OF(cycles); i++)
        ck_assert_uint_eq(m6x09_cpu_step_cycles(rig->cpu), cycles[i]);
    rig_free(rig);
}

TCase *tick_case(void)
{
    TCase *tests = tcase_create("ticks");
    ON_LIBRARY_ENGINES(registers_change_with_the_last_cycle);
    ON_LIBRARY_ENGINES(a_byte_already_fetched_is_not_fetched_again);
    ON_LIBRARY_ENGINES(a_step_or_a_run_completes_the_instruction);
    ON_LIBRARY_ENGINES(a_register_written_between_ticks_waits_for_the_end);
    ON_LIBRARY_ENGINES(writing_pc_or_resetting_abandons_the_instruction);
    ON_LIBRARY_ENGINES(a_snapshot_holds_an_unfinished_instruction);
    ON_LIBRARY_ENGINES(restoring_an_earlier_snapshot_drops_the_instruction);
    ON_LIBRARY_ENGINES(each_hook_is_called_once_and_on_time);
    ON_LIBRARY_ENGINES(a_stop_is_reported_by_its_own_tick);
    ON_LIBRARY_ENGINES(a_reset_from_a_callback_is_ticked_too);
    ON_LIBRARY_ENGINES(the_alarm_rings_where_a_run_would_have_it);
    ON_LIBRARY_ENGINES(a_long_chain_of_prefixes_can_be_ticked);
    ON_LIBRARY_ENGINES(a_step_returns_its_cycles);
    return tests;
}
