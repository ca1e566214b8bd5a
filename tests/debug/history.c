#include "rig.h"

/* Fills a page with the pass number, for ever. */
static const char filler[] = "pass  equ $40\n"
                             "start inc pass+1\n"
                             "      bne fill\n"
                             "carry inc pass\n"
                             "fill  ldx #$2000\n"
                             "      lda pass+1\n"
                             "store sta ,x+\n"
                             "      cmpx #$2100\n"
                             "      bne store\n"
                             "done  bra start\n";

START_TEST(goes_back_to_each_hit_across_segments)
{
    load(M6X09_MC6809, filler);
    record();
    m6x09_debugger_run(the.debugger, 3 * 256 * 3400 + 10000);
    break_at("carry");
    assert_move(M6X09_BACK_CONTINUE, BREAKPOINT, "carry && word(pass) == $200");
    assert_move(M6X09_BACK_CONTINUE, BREAKPOINT, "carry && word(pass) == $100");
    assert_move(M6X09_BACK_CONTINUE, BREAKPOINT, "carry && word(pass) == 0 && [$20FF] == $FF");
    assert_move(M6X09_BACK_CONTINUE, HISTORY_START, "start && [$20FF] == 0");
    ck_assert_str_eq(report().message, "");
    ck_assert_uint_eq(m6x09_debugger_history_cycles(the.debugger), 0);
    assert_move(M6X09_CONTINUE, BREAKPOINT, "carry && word(pass) == 0");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "carry && word(pass) == $100");
}
END_TEST

START_TEST(goes_back_to_the_last_write)
{
    load(M6X09_MC6809, filler);
    record();
    unsigned id = break_at("done");
    OK(m6x09_debugger_ignore(the.debugger, id, 4));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done && [$2080] == 5");
    for (int pass = 5; pass >= 1; pass--) {
        OK(m6x09_debugger_start_back_to_write(the.debugger, 0x2080, 0x2080, NULL));
        ck_assert_int_eq(finish_motion(), M6X09_REASON_WATCHPOINT);
        assert_true("pc == store && x == $2080");
        ck_assert(report().id == 0 && report().value == pass && report().old_value == pass - 1);
        ck_assert_int_eq(the.memory[0x2080], pass - 1);
    }
}
END_TEST

typedef struct state {
    uint64_t cycles;
    int64_t digest;
} state;

static state state_now(void)
{
    return (state){
        m6x09_cpu_cycles(the.cpu),
        value_of("pc ^ x << 16 ^ d << 32 ^ [pass + 1] << 48 ^ [x - 1 & $FFFF] << 56 ^ cc << 8")};
}

/* The reference is a plain list of the states passed through. A state that the host changes
 * replaces its entry and ends the list. */
START_TEST(a_random_walk_revisits_the_same_states)
{
    static state states[2000];
    uint64_t seed = first_seed() + (uint64_t)_i;
    size_t at = 0;
    size_t count = 1;
    load(M6X09_MC6809, filler);
    record();
    states[0] = state_now();
    for (size_t i = 1; i < COUNT_OF(states); i++) {
        uint32_t choice = random_below(&seed, 100);
        if (choice < 4 && i > 1) {
            if (choice % 2)
                the.memory[0x41]++;
            else
                m6x09_cpu_set_reg(the.cpu, M6X09_REG_B,
                                  (m6x09_cpu_get_reg(the.cpu, M6X09_REG_B) + 1) & 0xFF);
            m6x09_debugger_run(the.debugger, 0);
            states[at] = state_now();
            count = at + 1;
        } else if (choice < 45 && at > 0) {
            ck_assert_int_eq(move(M6X09_BACK_INTO), M6X09_REASON_STEP);
            at--;
        } else {
            ck_assert_int_eq(move(M6X09_STEP_INTO), M6X09_REASON_STEP);
            if (++at == count)
                states[count++] = state_now();
        }
        ck_assert_uint_eq(state_now().cycles, states[at].cycles);
        ck_assert_int_eq(state_now().digest, states[at].digest);
        ck_assert_int_eq(m6x09_debugger_replaying(the.debugger), at + 1 < count);
    }
}
END_TEST

START_TEST(many_steps_at_once_end_where_single_ones_do)
{
    static state states[6000];
    uint64_t seed = first_seed();
    load(M6X09_MC6809, filler);
    record();
    m6x09_debugger_run(the.debugger, (1 << 20) - 5000); /* close to the end of a segment */
    m6x09_debugger_set_changes_announced(the.debugger, _i);
    size_t at = 0;
    for (states[0] = state_now(); at + 1 < COUNT_OF(states); states[++at] = state_now())
        m6x09_debugger_run(the.debugger, 1);
    for (int turn = 0; turn < 20; turn++) {
        size_t to = (at + 1 + random_below(&seed, COUNT_OF(states) - 1)) % COUNT_OF(states);
        ck_assert_int_eq(to < at ? move_times(M6X09_BACK_INTO, at - to, NULL)
                                 : move_times(M6X09_STEP_INTO, to - at, NULL),
                         M6X09_REASON_STEP);
        ck_assert_uint_eq(state_now().cycles, states[at = to].cycles);
        ck_assert_int_eq(state_now().digest, states[at].digest);
    }
}
END_TEST

START_TEST(a_watchpoint_ends_many_steps)
{
    load(M6X09_MC6809, filler);
    record();
    watch("$2080", M6X09_WRITE);
    ck_assert_int_eq(move_times(M6X09_STEP_INTO, 5000, NULL), M6X09_REASON_WATCHPOINT);
    assert_true("pc == store + 2 && x == $2081");
    ck_assert_int_eq(move_times(M6X09_STEP_INTO, 30, NULL), M6X09_REASON_STEP);
    ck_assert_int_eq(move_times(M6X09_BACK_INTO, 100, NULL), M6X09_REASON_WATCHPOINT);
    assert_true("pc == store && x == $2080");
    ck_assert_int_eq(move_times(M6X09_CONTINUE, 3, NULL), M6X09_REASON_WATCHPOINT);
    assert_true("a == 3");
    ck_assert_int_eq(move_times(M6X09_BACK_CONTINUE, 2, NULL), M6X09_REASON_WATCHPOINT);
    assert_true("pc == store && a == 2");
}
END_TEST

/* Random bytes reach undefined opcodes, traps, block moves and every way of waiting. */
START_TEST(any_program_replays_as_it_ran)
{
    static uint8_t present[sizeof the.memory];
    uint64_t seed = first_seed() + (uint64_t)_i;
    load((m6x09_model)(_i % 4), " nop\n");
    for (size_t i = 0; i < sizeof the.memory; i++)
        the.memory[i] = (uint8_t)random_below(&seed, 256);
    OK(m6x09_debugger_track_calls(the.debugger, true));
    OK(m6x09_debugger_record(the.debugger, 4 * PLENTY, NULL, NULL, NULL, NULL));
    uint64_t start = m6x09_cpu_cycles(the.cpu);
    for (int turn = 0; turn < 300; turn++) {
        m6x09_debugger_expect_change(the.debugger);
        m6x09_cpu_set_line(the.cpu, (m6x09_line)random_below(&seed, 6),
                           random_below(&seed, 4) == 0);
        if (turn % 10 == 0)
            m6x09_cpu_set_reg(the.cpu, M6X09_REG_PC, random_below(&seed, 0x1000));
        m6x09_cpu_set_option(the.cpu, M6X09_OPTION_STOP_AT_UNDEFINED, turn % 7 == 0);
        m6x09_debugger_run(the.debugger, 1 + random_below(&seed, 300));
    }
    uint64_t end = m6x09_cpu_cycles(the.cpu);
    memcpy(present, the.memory, sizeof present);

    OK(m6x09_cpu_set_option(the.cpu, M6X09_OPTION_STOP_AT_UNDEFINED, 0));
    OK(m6x09_debugger_watch(the.debugger, 0x60, 0x7F, M6X09_WRITE, NULL));
    for (int turn = 0; turn < 50; turn++)
        ck_assert_int_ne(move((m6x09_motion)(M6X09_BACK_CONTINUE + turn % 3)), M6X09_REASON_FAILED);
    OK(m6x09_debugger_delete(the.debugger, 1));
    ck_assert_int_eq(move(M6X09_BACK_CONTINUE), M6X09_REASON_HISTORY_START);
    ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), start);
    m6x09_debugger_run(the.debugger, PLENTY);
    ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), end);
    ck_assert(memcmp(the.memory, present, sizeof present) == 0);
}
END_TEST

static void count_event(void *user, const m6x09_event *event)
{
    (void)event;
    ++*(int *)user;
}

START_TEST(nothing_is_counted_twice)
{
    int executed = 0;
    load(M6X09_MC6809, filler);
    record();
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    uint16_t done = address_of("done");
    OK(m6x09_cpu_add_hook(the.cpu, M6X09_EVENT_EXECUTE, done, done, count_event, &executed, NULL));
    unsigned id = break_at("done");
    OK(m6x09_debugger_ignore(the.debugger, id, 2));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done && a == 3");
    OK(m6x09_debugger_ignore(the.debugger, id, 1));
    assert_move(M6X09_BACK_CONTINUE, BREAKPOINT, "done && a == 2");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done && a == 3");
    assert_move(M6X09_BACK_INTO, STEP, "done - 2");
    assert_move(M6X09_STEP_INTO, STEP, "done");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done && a == 5");

    m6x09_breakpoint description = {.size = sizeof description};
    m6x09_debugger_breakpoint_at(the.debugger, 0, &description);
    ck_assert(description.hits == 5 && executed == 5);
    ck_assert_uint_eq(m6x09_profile_count(profile, address_of("store")), 5 * 256);
    m6x09_profile_free(profile);
}
END_TEST

START_TEST(stays_within_its_budget)
{
    enum {
        BUDGET = 280000
    };
    load(M6X09_MC6809, " ldx #$1000\nloop inc ,x+\n cmpx #$7000\n bne loop\n bra $100\n");
    ck_assert_int_eq(m6x09_debugger_record(the.debugger, 100000, NULL, NULL, NULL, NULL),
                     M6X09_ERROR_LIMIT);
    ck_assert_int_eq(m6x09_debugger_start(the.debugger, M6X09_BACK_INTO, NULL), M6X09_ERROR_STATE);
    OK(m6x09_debugger_record(the.debugger, BUDGET, NULL, NULL, NULL, NULL));
    for (int i = 0; i < 24; i++) {
        m6x09_debugger_run(the.debugger, 500000);
        ck_assert_uint_le(m6x09_debugger_history_size(the.debugger), BUDGET);
    }
    ck_assert_int_eq(move(M6X09_BACK_INTO), M6X09_REASON_STEP);
    uint64_t start = m6x09_cpu_cycles(the.cpu) - m6x09_debugger_history_cycles(the.debugger);
    ck_assert_int_eq(move(M6X09_BACK_CONTINUE), M6X09_REASON_HISTORY_START);
    ck_assert(m6x09_cpu_cycles(the.cpu) == start && start > 1000000 && start < 11000000);
    ck_assert_ptr_nonnull(strstr(report().message, "budget"));
}
END_TEST

START_TEST(passes_back_through_a_restored_snapshot)
{
    uint8_t snapshot[2048];
    load(M6X09_MC6809, filler);
    record();
    size_t size = m6x09_cpu_save(the.cpu, snapshot, sizeof snapshot);
    break_at("done");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done");
    OK(m6x09_cpu_restore(the.cpu, snapshot, size, NULL));
    assert_move(M6X09_STEP_INTO, STEP, "start + 2");
    assert_move(M6X09_BACK_INTO, STEP, "start");
    assert_move(M6X09_BACK_INTO, STEP, "done - 2");
    assert_move(M6X09_STEP_INTO, STEP, "start");
}
END_TEST

/* Sleep */

static void raise_irq(void *cpu)
{
    m6x09_debugger_expect_change(the.debugger);
    m6x09_cpu_set_line(cpu, M6X09_LINE_IRQ, true);
}

/* As m6x09_cpu_run() does, with or without history, in a continue or in a step. */
START_TEST(a_run_without_limit_ends_when_nothing_can_wake_the_cpu)
{
    static const struct {
        m6x09_model model;
        const char *source;
        m6x09_state state;
    } sleeps[] = {{M6X09_MC6809, " sync\n", M6X09_STATE_SYNC},
                  {M6X09_HD6309, " cwai #$FF\n", M6X09_STATE_CWAI},
                  {M6X09_M146805, " wait\n", M6X09_STATE_WAIT},
                  {M6X09_M68HC05, " stop\n", M6X09_STATE_STOP}};
    const uint64_t budget = _i & 16 ? UINT64_MAX : UINT64_C(1) << 62;
    load(sleeps[_i % 4].model, sleeps[_i % 4].source);
    uint8_t start[2048];
    size_t size = m6x09_cpu_save(the.cpu, start, sizeof start);
    m6x09_cpu_run(the.cpu, budget);
    uint64_t end = m6x09_cpu_cycles(the.cpu);
    ck_assert_uint_lt(end, 100);
    OK(m6x09_cpu_restore(the.cpu, start, size, NULL));

    if (_i & 4)
        record();
    OK(m6x09_debugger_start(the.debugger, _i & 8 ? M6X09_STEP_OVER : M6X09_CONTINUE, NULL));
    ck_assert_int_eq(m6x09_debugger_run(the.debugger, budget), M6X09_REASON_BUDGET);
    ck_assert_int_eq(m6x09_cpu_state(the.cpu), sleeps[_i % 4].state);
    ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), end);
}
END_TEST

/* A SYNC that a masked IRQ ends takes the cycle that sees it, and one more. */
START_TEST(a_step_sleeps_until_a_distant_alarm_and_goes_back_over_it)
{
    const uint64_t distant = UINT64_C(1) << 40;
    load(M6X09_MC6809, "start sync\nafter nop\n");
    uint64_t start = m6x09_cpu_cycles(the.cpu);
    record();
    m6x09_cpu_set_alarm(the.cpu, distant, raise_irq, the.cpu);
    OK(m6x09_debugger_start(the.debugger, M6X09_STEP_INTO, NULL));
    for (int round = 0; round < 2; round++) {
        ck_assert_int_eq(m6x09_debugger_run(the.debugger, UINT64_MAX), M6X09_REASON_STEP);
        assert_true("pc == after");
        ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), distant + 2);
        assert_move(M6X09_BACK_INTO, STEP, "start");
        ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), start);
        OK(m6x09_debugger_start(the.debugger, M6X09_STEP_INTO, NULL));
    }
}
END_TEST

/* Changes from callbacks */

static void count_with_notice(void *user, const m6x09_event *event)
{
    (void)user, (void)event;
    m6x09_debugger_expect_change(the.debugger);
    the.memory[0x50]++;
}

/* A hook before an instruction or in one, which a replay calls again only if it is essential. */
START_TEST(a_change_by_a_hook_is_made_once)
{
    static const unsigned events[] = {M6X09_EVENT_EXECUTE, M6X09_EVENT_WRITE,
                                      M6X09_EVENT_WRITE | M6X09_HOOK_ESSENTIAL};
    load(M6X09_MC6809, "start sta $40\nloop bra start\n");
    uint16_t hooked = _i ? 0x40 : address_of("start");
    OK(m6x09_cpu_add_hook(the.cpu, events[_i], hooked, hooked, count_with_notice, NULL, NULL));
    record();
    assert_move(M6X09_STEP_INTO, STEP, "loop && [$50] == 1");
    ck_assert_int_eq(move_times(M6X09_STEP_INTO, 8, NULL), M6X09_REASON_STEP);
    assert_true("pc == loop && [$50] == 5");
    ck_assert_int_eq(move_times(M6X09_BACK_INTO, 6, NULL), M6X09_REASON_STEP);
    assert_true("pc == loop && [$50] == 2");
    ck_assert_int_eq(move_times(M6X09_STEP_INTO, 4, NULL), M6X09_REASON_STEP);
    assert_true("pc == loop && [$50] == 4");
    ck_assert(m6x09_debugger_replaying(the.debugger));
}
END_TEST

/* Hosts that cannot be rewound */

START_TEST(a_change_without_notice_is_reported_and_the_present_kept)
{
    load(M6X09_MC6809, filler);
    record();
    m6x09_debugger_run(the.debugger, 1000);
    if (_i)
        m6x09_debugger_expect_change(the.debugger);
    the.memory[0x3000] = 1;
    m6x09_debugger_run(the.debugger, 1000);
    state present = state_now();
    if (_i) {
        assert_move(M6X09_BACK_CONTINUE, HISTORY_START, "start && [$3000] == 0");
        return;
    }
    ck_assert_int_eq(move(M6X09_BACK_INTO), M6X09_REASON_FAILED);
    ck_assert_ptr_nonnull(strstr(report().message, "without notice"));
    ck_assert(state_now().cycles == present.cycles && the.memory[0x3000] == 1);
    ck_assert_int_eq(move(M6X09_STEP_INTO), M6X09_REASON_STEP);
    ck_assert_int_eq(move(M6X09_BACK_CONTINUE), M6X09_REASON_HISTORY_START);
    ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), present.cycles);
}
END_TEST

typedef struct device {
    uint8_t reads;
    bool is_saved;
    bool refuses;
} device;

static uint8_t read_device(void *user, uint16_t address)
{
    (void)address;
    return ++((device *)user)->reads;
}

static void list_fields(void *user, m6x09_archive *archive)
{
    device *d = user;
    m6x09_cpu_archive(the.cpu, archive, "cpu");
    if (d->is_saved)
        d->reads = (uint8_t)m6x09_archive_number(archive, "reads", d->reads, 0xFF);
    if (d->refuses)
        m6x09_archive_refuse(archive, M6X09_ERROR_STATE, "not now");
}

static size_t save(void *user, void *buffer, size_t capacity)
{
    return m6x09_snapshot_save("test", list_fields, user, buffer, capacity);
}

static m6x09_status restore(void *user, const void *snapshot, size_t size, m6x09_error *error)
{
    return m6x09_snapshot_restore("test", list_fields, user, snapshot, size, error);
}

static void load_with_device(device *d)
{
    load(M6X09_MC6809, " ldx #200\nwait leax -1,x\n bne wait\n"
                       "input lda $E000\nafter nop\n nop\ndone bra done\n");
    OK(m6x09_cpu_map(the.cpu, 0xE000, 0x100, NULL, M6X09_READ | M6X09_WRITE));
    m6x09_cpu_set_bus(the.cpu, read_device, NULL, d);
    break_at("done");
}

START_TEST(without_a_save_function_it_stops_at_the_last_callback)
{
    device d = {0};
    load_with_device(&d);
    record();
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done");
    assert_move(M6X09_BACK_CONTINUE, HISTORY_START, "after");
    ck_assert_ptr_nonnull(strstr(report().message, "callbacks"));
    ck_assert_uint_eq(d.reads, 1);

    assert_move(M6X09_STEP_INTO, STEP, "after + 1");
    OK(m6x09_cpu_map(the.cpu, 0x4000, 0x100, the.memory, M6X09_READ));
    assert_move(M6X09_BACK_INTO, HISTORY_START, "after + 1");
    ck_assert_ptr_nonnull(strstr(report().message, "map"));
}
END_TEST

START_TEST(a_device_goes_back_only_if_it_is_saved)
{
    device d = {.is_saved = _i};
    load_with_device(&d);
    OK(m6x09_debugger_record(the.debugger, PLENTY, save, restore, &d, NULL));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done");
    if (!d.is_saved) {
        assert_move(M6X09_BACK_INTO, FAILED, "done && a == 1");
        return;
    }
    assert_move(M6X09_BACK_CONTINUE, HISTORY_START, "$100");
    ck_assert_uint_eq(d.reads, 0);
    d.refuses = true;
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done && a == 1");
    assert_move(M6X09_BACK_INTO, HISTORY_START, "done");
    ck_assert_ptr_nonnull(strstr(report().message, "could not save"));
}
END_TEST

START_TEST(all_of_a_68hc05s_64k_goes_back)
{
    load(M6X09_M68HC05, " lda #7\nstore sta $F000\ndone bra done\n");
    record();
    break_at("done");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "done && byte($F000) == 7");
    assert_move(M6X09_BACK_INTO, STEP, "store && byte($F000) == 0");
}
END_TEST

TCase *history_case(void)
{
    TCase *tests = rig_case("history");
    tcase_set_timeout(tests, 120);
    tcase_add_test(tests, goes_back_to_each_hit_across_segments);
    tcase_add_test(tests, goes_back_to_the_last_write);
    tcase_add_loop_test(tests, a_random_walk_revisits_the_same_states, 0, 2);
    tcase_add_loop_test(tests, any_program_replays_as_it_ran, 0, 12);
    tcase_add_test(tests, nothing_is_counted_twice);
    tcase_add_loop_test(tests, a_run_without_limit_ends_when_nothing_can_wake_the_cpu, 0, 32);
    tcase_add_test(tests, a_step_sleeps_until_a_distant_alarm_and_goes_back_over_it);
    tcase_add_loop_test(tests, a_change_by_a_hook_is_made_once, 0, 3);
    tcase_add_test(tests, all_of_a_68hc05s_64k_goes_back);
    tcase_add_test(tests, stays_within_its_budget);
    tcase_add_test(tests, passes_back_through_a_restored_snapshot);
    tcase_add_loop_test(tests, a_change_without_notice_is_reported_and_the_present_kept, 0, 2);
    tcase_add_test(tests, without_a_save_function_it_stops_at_the_last_callback);
    tcase_add_loop_test(tests, a_device_goes_back_only_if_it_is_saved, 0, 2);
    tcase_add_loop_test(tests, many_steps_at_once_end_where_single_ones_do, 0, 2);
    tcase_add_test(tests, a_watchpoint_ends_many_steps);
    return tests;
}
