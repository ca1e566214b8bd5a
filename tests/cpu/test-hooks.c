/* Hooks and the alarm. The loop index is the engine. */
#include "cases.h"
#include "rig.h"

typedef struct recorder {
    m6x09_cpu *cpu;
    m6x09_event events[64];
    uint64_t cycles[64];
    size_t count;
    m6x09_hook *doomed;
} recorder;

static void record(void *user, const m6x09_event *event)
{
    recorder *seen = user;
    ck_assert_uint_lt(seen->count, COUNT_OF(seen->events));
    seen->cycles[seen->count] = m6x09_cpu_cycles(seen->cpu);
    seen->events[seen->count++] = *event;
}

static void record_and_stop(void *user, const m6x09_event *event)
{
    record(user, event);
    m6x09_cpu_stop(((recorder *)user)->cpu);
}

static m6x09_hook *add_hook(recorder *seen, unsigned events, uint16_t first, uint16_t last,
                            m6x09_hook_fn *function)
{
    m6x09_hook *hook;
    ck_assert_int_eq(m6x09_cpu_add_hook(seen->cpu, events, first, last, function, seen, &hook),
                     M6X09_OK);
    return hook;
}

START_TEST(stop_from_an_execute_hook_loses_nothing)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "86 01 12 12 4C 20 FB");
    recorder seen = {.cpu = rig->cpu};
    add_hook(&seen, M6X09_EVENT_EXECUTE, 0x1004, 0x1004, record_and_stop);
    for (unsigned pass = 1; pass <= 3; pass++) {
        ck_assert_int_eq(rig_run(rig, 1000), M6X09_STOP_REQUESTED);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1004);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), pass);
        ck_assert_uint_eq(rig_cycles(rig), 6 + 6 + 9 * (pass - 1));
        ck_assert_uint_eq(seen.count, pass);
    }
    rig_free(rig);
}

static void skip_instruction(void *user, const m6x09_event *event)
{
    m6x09_cpu *cpu = ((recorder *)user)->cpu;
    ck_assert_uint_eq(m6x09_cpu_instruction_address(cpu), event->address);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, event->address + 1U);
}

START_TEST(execute_hook_can_move_pc)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "4C 4C 4C 4C");
    recorder seen = {.cpu = rig->cpu};
    add_hook(&seen, M6X09_EVENT_EXECUTE, 0x1001, 0x1002, skip_instruction);
    rig_run(rig, 4);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1004);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 2);
    rig_free(rig);
}

static void check_the_old_byte(void *user, const m6x09_event *event)
{
    record(user, event);
    ck_assert_int_eq(m6x09_cpu_peek(((recorder *)user)->cpu, event->address), 0x41);
}

START_TEST(data_hooks_see_only_their_data)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "7C 10 06 7C 10 07 41 50");
    recorder seen = {.cpu = rig->cpu};
    add_hook(&seen, M6X09_EVENT_READ, 0x1000, 0x1006, record);
    add_hook(&seen, M6X09_EVENT_WRITE, 0x1006, 0x1006,
             _i == ENGINE_MAPPED ? check_the_old_byte : record);
    rig_run(rig, 14);
    ck_assert_uint_eq(seen.count, 2);
    ck_assert(seen.events[0].kind == M6X09_EVENT_READ && seen.events[0].value == 0x41);
    ck_assert(seen.events[1].kind == M6X09_EVENT_WRITE && seen.events[1].value == 0x42);
    ck_assert_uint_eq(seen.cycles[1], 6 + 6);
    ck_assert_mem_eq(rig->memory + 0x1006, "\x42\x51", 2);
    rig_free(rig);
}

START_TEST(cycle_hook_sees_every_cycle)
{
    static const uint16_t addresses[] = {0x1000, 0x1001, 0x1002, 0xFFFF, 0x1234, 0xFFFF, 0x1234};
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "7F 12 34");
    recorder seen = {.cpu = rig->cpu};
    rig_set_option(rig, M6X09_OPTION_DEAD_CYCLES, 0);
    add_hook(&seen, M6X09_EVENT_CYCLE, 0, 0xFFFF, record);
    rig_step(rig);
    ck_assert_uint_eq(seen.count, COUNT_OF(addresses));
    for (size_t i = 0; i < seen.count; i++)
        ck_assert(seen.events[i].address == addresses[i] && seen.cycles[i] == 6 + i);
    ck_assert_uint_eq(rig->logged, _i == ENGINE_MAPPED ? 0 : 5);
    rig_free(rig);
}

START_TEST(flow_hooks_follow_calls_and_interrupts)
{
    static const m6x09_event wanted[] = {
        {0, M6X09_EVENT_CALL, M6X09_INTERRUPT_NONE, 0x2000, 0x1003, 0},
        {0, M6X09_EVENT_INTERRUPT, M6X09_INTERRUPT_SWI2, 0x3000, 0x2002, 0},
        {0, M6X09_EVENT_RETURN, M6X09_INTERRUPT_NONE, 0x2002, 0, 0},
        {0, M6X09_EVENT_RETURN, M6X09_INTERRUPT_NONE, 0x1003, 0, 0},
        {0, M6X09_EVENT_INTERRUPT, M6X09_INTERRUPT_DIVIDE_BY_ZERO, 0x4000, 0x1006, 0},
    };
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "BD 20 00 11 8D 00");
    rig_load(rig, 0x2000, "10 3F 35 80");
    rig_load(rig, 0x3000, "3B");
    rig_load(rig, 0xFFF0, "40 00 00 00 30 00");
    recorder seen = {.cpu = rig->cpu};
    add_hook(&seen, M6X09_EVENT_CALL | M6X09_EVENT_RETURN | M6X09_EVENT_INTERRUPT, 0, 0xFFFF,
             record);
    rig_run(rig, 8 + 20 + 15 + 7 + 1);
    ck_assert_uint_eq(seen.count, COUNT_OF(wanted));
    for (size_t i = 0; i < seen.count; i++) {
        ck_assert_int_eq(seen.events[i].kind, wanted[i].kind);
        ck_assert_int_eq(seen.events[i].interrupt, wanted[i].interrupt);
        ck_assert_uint_eq(seen.events[i].address, wanted[i].address);
        ck_assert_uint_eq(seen.events[i].return_address, wanted[i].return_address);
    }
    ck_assert_uint_eq(seen.cycles[0], 6 + 8);
    rig_free(rig);
}

static void remove_the_doomed(void *user, const m6x09_event *event)
{
    recorder *seen = user;
    record(user, event);
    m6x09_cpu_remove_hook(seen->cpu, seen->doomed);
    seen->doomed = NULL;
}

START_TEST(hooks_can_be_removed_while_called)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "12 12 12");
    recorder once = {.cpu = rig->cpu};
    recorder always = {.cpu = rig->cpu};
    recorder never = {.cpu = rig->cpu};
    once.doomed = add_hook(&once, M6X09_EVENT_EXECUTE, 0, 0xFFFF, remove_the_doomed);
    add_hook(&always, M6X09_EVENT_EXECUTE, 0x1000, 0x1002, remove_the_doomed);
    always.doomed = add_hook(&never, M6X09_EVENT_EXECUTE, 0, 0xFFFF, record);
    rig_run(rig, 6);
    ck_assert(once.count == 1 && always.count == 3 && never.count == 0);
    rig_free(rig);
}

START_TEST(muting_spares_essential_hooks)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "12 12");
    recorder plain = {.cpu = rig->cpu};
    recorder essential = {.cpu = rig->cpu};
    add_hook(&plain, M6X09_EVENT_EXECUTE, 0, 0xFFFF, record);
    add_hook(&essential, M6X09_EVENT_EXECUTE | M6X09_HOOK_ESSENTIAL, 0, 0xFFFF, record);
    m6x09_cpu_mute_hooks(rig->cpu, true);
    ck_assert(m6x09_cpu_hooks_muted(rig->cpu));
    rig_step(rig);
    m6x09_cpu_mute_hooks(rig->cpu, false);
    rig_step(rig);
    ck_assert(plain.count == 1 && essential.count == 2);
    rig_free(rig);
}

static void yield(void *user, const m6x09_event *event)
{
    (void)event;
    m6x09_cpu_yield(((recorder *)user)->cpu);
}

START_TEST(yield_ends_the_run_as_the_budget_does)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "97 10 12");
    recorder seen = {.cpu = rig->cpu};
    add_hook(&seen, M6X09_EVENT_WRITE, 0x10, 0x10, yield);
    ck_assert_int_eq(m6x09_cpu_run(rig->cpu, 1000), M6X09_STOP_BUDGET);
    ck_assert_uint_eq(rig_cycles(rig), 6 + 4);
    rig_free(rig);
}

static void steal_and_yield(void *user, const m6x09_event *event)
{
    m6x09_cpu_steal(((recorder *)user)->cpu, 3);
    yield(user, event);
}

START_TEST(step_runs_its_instruction_whatever_a_hook_does_to_the_budget)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "86 01");
    recorder seen = {.cpu = rig->cpu};
    add_hook(&seen, M6X09_EVENT_EXECUTE, 0, 0xFFFF, steal_and_yield);
    ck_assert_uint_eq(rig_timed_step(rig), 3 + 2);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 1);
    rig_free(rig);
}

static uint8_t start_snapshot[2048];
static size_t start_size;

static void rewind_to_start(void *user, const m6x09_event *event)
{
    record(user, event);
    m6x09_cpu_restore(((recorder *)user)->cpu, start_snapshot, start_size, NULL);
}

START_TEST(restoring_from_a_hook_ends_the_run)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "12 12");
    recorder seen = {.cpu = rig->cpu};
    start_size = m6x09_cpu_save(rig->cpu, start_snapshot, sizeof start_snapshot);
    add_hook(&seen, M6X09_EVENT_EXECUTE, 0x1001, 0x1001, rewind_to_start);
    m6x09_cpu_run(rig->cpu, 100);
    ck_assert(seen.count == 1 && rig_cycles(rig) == 6);
    rig_free(rig);
}

static void ring_every_ten(void *user)
{
    recorder *seen = user;
    record(seen, &(m6x09_event){0});
    m6x09_cpu_set_alarm(seen->cpu, 10 * (seen->count + 1), ring_every_ten, seen);
}

START_TEST(alarm_rings_at_the_first_stopping_point)
{
    static const uint64_t wanted[] = {12, 21, 30, 42};
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "20 FE");
    recorder seen = {.cpu = rig->cpu};
    m6x09_cpu_set_alarm(rig->cpu, 10, ring_every_ten, &seen);
    rig_run(rig, 36);
    ck_assert_uint_eq(seen.count, COUNT_OF(wanted));
    ck_assert_mem_eq(seen.cycles, wanted, sizeof wanted);
    rig_free(rig);
}

static void ring_in_the_past(void *user)
{
    record(user, &(m6x09_event){0});
    m6x09_cpu_set_alarm(((recorder *)user)->cpu, 0, ring_in_the_past, user);
}

START_TEST(alarm_set_for_the_past_cannot_hang_the_run)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "20 FE");
    recorder seen = {.cpu = rig->cpu};
    m6x09_cpu_set_alarm(rig->cpu, 0, ring_in_the_past, &seen);
    rig_run(rig, 30);
    ck_assert_uint_eq(seen.count, 11);
    rig_free(rig);
}

static void ring_for_the_clock(void *user)
{
    record(user, &(m6x09_event){0});
    m6x09_cpu_set_alarm(((recorder *)user)->cpu, UINT64_MAX, ring_for_the_clock, user);
}

START_TEST(alarm_rings_where_the_clock_stops_and_starts)
{
    test_rig *rig = rig_with_program(M6X09_M146805, _i, 0x100, "9D 8E");
    recorder seen = {.cpu = rig->cpu};
    m6x09_cpu_set_alarm(rig->cpu, UINT64_MAX, ring_for_the_clock, &seen);
    rig_schedule(rig, 100, M6X09_LINE_IRQ, true);
    rig_run(rig, 200);
    ck_assert(seen.count == 2 && seen.cycles[0] == 5 + 4 && seen.cycles[1] == 5 + 101);
    rig_free(rig);
}

/* The word crosses pages, so each byte is looked up by itself. The CPU has no bus functions, and
 * an access that went to them would read FF or be lost. */
static void assert_memory_serves_a_word(m6x09_cpu *cpu)
{
    static const uint8_t code[] = {0xFC, 0x20, 0xFF, 0xBF, 0x20, 0xFF}; /* LDD $20FF; STX $20FF */
    memcpy(m6x09_cpu_mapped(cpu, 0x1000, M6X09_READ), code, sizeof code);
    m6x09_cpu_poke(cpu, 0x20FF, 0x12);
    m6x09_cpu_poke(cpu, 0x2100, 0x34);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x1000);
    m6x09_cpu_set_reg(cpu, M6X09_REG_X, 0x5678);
    m6x09_cpu_run(cpu, 6 + 6);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_D), 0x1234);
    ck_assert(m6x09_cpu_peek(cpu, 0x20FF) == 0x56 && m6x09_cpu_peek(cpu, 0x2100) == 0x78);
}

START_TEST(removed_data_hook_leaves_its_bytes_mapped)
{
    static uint8_t memory[0x10000];
    recorder seen = {.cpu = m6x09_cpu_new(M6X09_MC6809)};
    m6x09_cpu_map(seen.cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    add_hook(&seen, M6X09_EVENT_EXECUTE, 0x2000, 0x2000, record);
    add_hook(&seen, M6X09_EVENT_EXECUTE, 0x2001, 0x2001, record);
    m6x09_cpu_remove_hook(
        seen.cpu, add_hook(&seen, M6X09_EVENT_READ | M6X09_EVENT_WRITE, 0x20FF, 0x20FF, record));
    assert_memory_serves_a_word(seen.cpu);
    m6x09_cpu_free(seen.cpu);
}

START_TEST(execute_hook_leaves_an_unaligned_region_mapped)
{
    static uint8_t memory[0x10000];
    unsigned region;
    recorder seen = {.cpu = m6x09_cpu_new(M6X09_MC6809)};
    m6x09_cpu_add_region(seen.cpu, "ram", memory, sizeof memory, &region);
    m6x09_cpu_map(seen.cpu, 0, 0x10000, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_map(seen.cpu, 0x2000, 0x200, memory + 0x4001, M6X09_READ | M6X09_WRITE);
    m6x09_location place = m6x09_location_at(region, 0x3000);
    m6x09_cpu_add_hook_at(seen.cpu, M6X09_EVENT_EXECUTE, place, place, record, &seen, NULL);
    assert_memory_serves_a_word(seen.cpu);
    m6x09_cpu_free(seen.cpu);
}

TCase *hook_case(void)
{
    TCase *tests = tcase_create("hooks");
    ON_LIBRARY_ENGINES(stop_from_an_execute_hook_loses_nothing);
    ON_LIBRARY_ENGINES(execute_hook_can_move_pc);
    ON_LIBRARY_ENGINES(data_hooks_see_only_their_data);
    ON_LIBRARY_ENGINES(cycle_hook_sees_every_cycle);
    ON_LIBRARY_ENGINES(flow_hooks_follow_calls_and_interrupts);
    ON_LIBRARY_ENGINES(hooks_can_be_removed_while_called);
    tcase_add_test(tests, removed_data_hook_leaves_its_bytes_mapped);
    tcase_add_test(tests, execute_hook_leaves_an_unaligned_region_mapped);
    ON_LIBRARY_ENGINES(muting_spares_essential_hooks);
    ON_LIBRARY_ENGINES(yield_ends_the_run_as_the_budget_does);
    ON_LIBRARY_ENGINES(step_runs_its_instruction_whatever_a_hook_does_to_the_budget);
    ON_LIBRARY_ENGINES(restoring_from_a_hook_ends_the_run);
    ON_LIBRARY_ENGINES(alarm_rings_at_the_first_stopping_point);
    ON_LIBRARY_ENGINES(alarm_set_for_the_past_cannot_hang_the_run);
    ON_LIBRARY_ENGINES(alarm_rings_where_the_clock_stops_and_starts);
    return tests;
}
