/* Locations and tasks, on a machine that runs two processes at the same addresses. */
#include "rig.h"

/* A write to FF00 puts a bank at 0000-3FFF. Bank 0 is the kernel's, and each further one a
 * process's. A process has a new task number each time it runs. 4000 shows bank 1 all the time.
 *
 * SWI2, which is followed by a byte, passes the CPU to the other process. */
static const char tasks[] = "start  lds #$3000\n"
                            "loop   bsr work\n"
                            "back   bra loop\n"
                            "work   inc <$40\n"
                            "call   swi2\n"
                            "       fcb $8A\n"
                            "after  rts\n"
                            "       org $F000\n"
                            "kernel ldx 10,s\n"
                            "       leax 1,x\n"
                            "       stx 10,s\n"
                            "       sts $42\n"
                            "       clr $FF00\n"
                            "       lds #$3800\n"
                            "       bsr choose\n"
                            "       sta $FF00\n"
                            "       lds $42\n"
                            "       lbeq start\n"
                            "       rti\n"
                            "choose lda $F100\n"
                            "       eora #3\n"
                            "       sta $F100\n"
                            "       rts\n"
                            "       org $F100\n"
                            "       fcb 1\n"
                            "       org $FFF4\n"
                            "       fdb kernel\n";

enum {
    BANK_SIZE = 0x4000,
    BANK_COUNT = 8
};

static struct {
    uint8_t bank;
    uint8_t switches;
    uint8_t memory[BANK_COUNT][BANK_SIZE];
} banked;
static unsigned ram;

static void map_bank(void)
{
    m6x09_cpu_map(the.cpu, 0, BANK_SIZE, banked.memory[banked.bank], M6X09_READ | M6X09_WRITE);
    m6x09_cpu_set_task(the.cpu, banked.bank ? 1U + banked.switches % 3 : 0);
}

static void select_bank(void *user, const m6x09_event *event)
{
    (void)user;
    banked.bank = event->value;
    banked.switches++;
    map_bank();
}

static void list_fields(void *user, m6x09_archive *archive)
{
    (void)user;
    m6x09_cpu_archive(the.cpu, archive, "cpu");
    m6x09_archive_bytes(archive, "banked", (uint8_t *)&banked, sizeof banked);
    m6x09_archive_bytes(archive, "common", &the.memory[0xF100], 1);
    if (m6x09_archive_loading(archive))
        map_bank();
}

static int saves;

static size_t save(void *user, void *buffer, size_t capacity)
{
    saves++;
    return m6x09_snapshot_save("test", list_fields, user, buffer, capacity);
}

static m6x09_status restore(void *user, const void *snapshot, size_t size, m6x09_error *error)
{
    return m6x09_snapshot_restore("test", list_fields, user, snapshot, size, error);
}

void load_tasks(void)
{
    load(M6X09_MC6809, tasks);
    memset(&banked, 0, sizeof banked);
    banked.bank = 1;
    memcpy(banked.memory[1], the.memory, BANK_SIZE);
    memcpy(banked.memory[2], the.memory, BANK_SIZE);
    OK(m6x09_cpu_add_region(the.cpu, "ram", (uint8_t *)banked.memory, sizeof banked.memory, &ram));
    OK(m6x09_cpu_map(the.cpu, BANK_SIZE, BANK_SIZE, banked.memory[1], M6X09_READ | M6X09_WRITE));
    OK(m6x09_cpu_add_hook(the.cpu, M6X09_EVENT_WRITE | M6X09_HOOK_ESSENTIAL, 0xFF00, 0xFF00,
                          select_bank, NULL, NULL));
    map_bank();
    OK(m6x09_debugger_track_calls(the.debugger, true));
    OK(m6x09_debugger_record(the.debugger, PLENTY, save, restore, NULL, NULL));
}

static m6x09_location in_bank(unsigned bank, const char *label)
{
    return m6x09_location_at(ram, bank * BANK_SIZE + address_of(label));
}

START_TEST(a_breakpoint_holds_in_its_own_bank)
{
    load_tasks();
    OK(m6x09_debugger_break_at(the.debugger, in_bank(2, "work"), NULL));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "work && [ram:$4040] == 1 && [ram:$8040] == 0");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "work && [ram:$4040] == 2 && [$40] == 1");
    assert_true("pc == ram:$8000 + work && pc != ram:$4000 + work");
    assert_move(M6X09_BACK_CONTINUE, BREAKPOINT, "work && [ram:$4040] == 1");
    ck_assert_int_eq(m6x09_debugger_break_at(the.debugger, in_bank(BANK_COUNT, "0"), NULL),
                     M6X09_ERROR_RANGE);
}
END_TEST

START_TEST(a_watchpoint_sees_a_write_through_any_mapping)
{
    load_tasks();
    m6x09_location counter = m6x09_location_at(ram, BANK_SIZE + 0x40);
    OK(m6x09_debugger_watch_at(the.debugger, counter, counter, M6X09_WRITE, NULL));
    assert_move(M6X09_CONTINUE, WATCHPOINT, "call && [$4040] == 1");
    memcpy(&banked.memory[2][address_of("work")], (uint8_t[]){0x7C, 0x40, 0x40}, 3);
    banked.memory[2][address_of("work") + 3] = 0x39;
    assert_move(M6X09_CONTINUE, WATCHPOINT, "work + 3 && [$4040] == 2 && [$40] == 0");
    ck_assert_uint_eq(report().address, 0x4040);
    OK(m6x09_debugger_start_back_to_write_at(the.debugger, counter, counter, NULL));
    ck_assert_int_eq(finish_motion(), M6X09_REASON_WATCHPOINT);
    assert_true("pc == ram:$8000 + work && [$4040] == 1");
}
END_TEST

START_TEST(steps_end_in_the_task_where_they_began)
{
    load_tasks();
    assert_move(M6X09_STEP_INTO, STEP, "loop");
    for (int round = 1; round <= 6; round++) {
        assert_move(M6X09_STEP_INTO, STEP, "work");
        assert_move(M6X09_STEP_OVER, STEP, "call");
        assert_move(M6X09_STEP_OVER, STEP, "ram:$4000 + after");
        ck_assert_int_eq(value_of("[ram:$8040]"), 3 * round - 2);
        ck_assert_uint_eq(call_depth(), 1);
        assert_move(M6X09_BACK_OVER, STEP, "ram:$4000 + call");
        assert_move(M6X09_STEP_OUT, STEP, "ram:$4000 + back");
        for (int pass = 0; pass < 2; pass++) {
            assert_move(M6X09_STEP_OVER, STEP, "loop");
            assert_move(M6X09_STEP_OVER, STEP, "ram:$4000 + back");
        }
        assert_move(M6X09_STEP_OVER, STEP, "loop");
    }
}
END_TEST

START_TEST(each_task_has_a_call_stack)
{
    load_tasks();
    unsigned id = break_at("choose");
    m6x09_frame frame = {.size = sizeof frame};
    for (int round = 0; round < 3; round++) {
        assert_move(M6X09_CONTINUE, BREAKPOINT, "choose");
        ck_assert_uint_eq(call_depth(), 1);
    }
    OK(m6x09_debugger_delete(the.debugger, id));
    break_at("after");
    assert_move(M6X09_CONTINUE, BREAKPOINT, "ram:$8000 + after");
    ck_assert(call_depth() == 1 && m6x09_debugger_frame_at(the.debugger, 0, &frame));
    ck_assert(frame.entry_location == in_bank(2, "work"));
    ck_assert(frame.call_location == in_bank(2, "loop"));
}
END_TEST

START_TEST(locations_in_expressions)
{
    load_tasks();
    m6x09_location location;
    m6x09_error error = M6X09_ERROR_INIT;
    int64_t value;
    banked.memory[7][1] = 0x5A;
    assert_true("word(RAM:0x1C000) == $5A && [ram:$1C002 - 1] == $5A && ram:9 - ram:2 == 7");
    ck_assert_int_eq(value_of("ram:$4010"), 0x10);
    OK(m6x09_evaluate_location(the.cpu, "2 + ram:100", NULL, &location, NULL));
    ck_assert_uint_eq(location, m6x09_location_at(ram, 102));
    OK(m6x09_evaluate_location(the.cpu, "test.asm:4", the.symbols, &location, NULL));
    ck_assert_uint_eq(location, address_of("work"));

    static const char *const refused[][2] = {{"ram:$1C000", "ram:$1C000 is not mapped"},
                                             {"[ram:$20000]", "cannot read memory at ram:$20000"},
                                             {"[ram:0 - 1]", "outside its region"},
                                             {"[ram:$1000000]", "outside its region"},
                                             {"rom:0", "no region \"rom\""}};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        ck_assert_int_ne(m6x09_evaluate(the.cpu, refused[i][0], NULL, &value, &error), M6X09_OK);
        ck_assert_msg(strstr(error.message, refused[i][1]), "%s", error.message);
    }
}
END_TEST

START_TEST(a_profile_keeps_banks_apart)
{
    load_tasks();
    m6x09_symbols *second = m6x09_symbols_new();
    OK(m6x09_symbols_merge_at(second, the.symbols, 0, BANK_SIZE - 1, in_bank(2, "0")));
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    OK(m6x09_debugger_ignore(the.debugger, break_at("call"), 4));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "call");
    ck_assert_uint_eq(m6x09_profile_count_at(profile, in_bank(1, "work")), 3);
    ck_assert_uint_eq(m6x09_profile_count_at(profile, in_bank(2, "work")), 2);
    ck_assert_uint_eq(m6x09_profile_count(profile, address_of("work")), 5);

    OK(m6x09_profile_write_callgrind(profile, second, collect, NULL, NULL));
    assert_output_has("fl=???\nfn=$0108 [ram:$4108]\n0x0108 0 18\n"); /* 6 cycles each */
    assert_output_has("fl=test.asm\nfn=work\n0x0108 4 12\n");
    OK(m6x09_profile_write_lcov(profile, second, collect, NULL, NULL));
    assert_output_has("DA:4,2\nDA:5,2\nDA:7,1\n");
    m6x09_profile_free(profile);
    m6x09_symbols_free(second);
}
END_TEST

START_TEST(a_trace_keeps_to_its_bank)
{
    load_tasks();
    m6x09_location work = in_bank(2, "work");
    m6x09_trace *trace = m6x09_trace_new_at(the.cpu, M6X09_TRACE_INSTRUCTIONS, work, work,
                                            the.symbols, collect, NULL, NULL);
    OK(m6x09_debugger_ignore(the.debugger, break_at("call"), 2));
    assert_move(M6X09_CONTINUE, BREAKPOINT, "call");
    m6x09_trace_free(trace);
    ck_assert_ptr_eq(strchr(the.output, '\n'), the.output + the.output_size - 1);
    assert_output_has(" ram:$8108\n");
}
END_TEST

START_TEST(with_a_promise_of_notice_a_step_takes_no_snapshot)
{
    load_tasks();
    m6x09_debugger_set_changes_announced(the.debugger, true);
    assert_move(M6X09_STEP_INTO, STEP, "loop");
    saves = 0;
    assert_move(M6X09_STEP_OVER, STEP, "back");
    assert_move(M6X09_STEP_INTO, STEP, "loop");
    ck_assert_int_eq(saves, 0);
    m6x09_debugger_expect_change(the.debugger);
    banked.memory[1][0x40] = 9;
    assert_move(M6X09_STEP_OVER, STEP, "back && [$40] == 10");
    assert_move(M6X09_BACK_OVER, STEP, "loop && [$40] == 9");
    assert_move(M6X09_BACK_INTO, STEP, "back && [$40] == 1");
}
END_TEST

TCase *bank_case(void)
{
    TCase *tests = rig_case("banks");
    tcase_set_timeout(tests, 120);
    tcase_add_test(tests, a_breakpoint_holds_in_its_own_bank);
    tcase_add_test(tests, a_watchpoint_sees_a_write_through_any_mapping);
    tcase_add_test(tests, steps_end_in_the_task_where_they_began);
    tcase_add_test(tests, each_task_has_a_call_stack);
    tcase_add_test(tests, locations_in_expressions);
    tcase_add_test(tests, a_profile_keeps_banks_apart);
    tcase_add_test(tests, a_trace_keeps_to_its_bank);
    tcase_add_test(tests, with_a_promise_of_notice_a_step_takes_no_snapshot);
    return tests;
}
