/* Boards and microcontrollers go back with their devices. */
#include "rig.h"

#include "boards/programs.h"
#include <6x09/machine.h>

enum {
    STOPS = 6
};

typedef struct machine {
    void *handle;
    m6x09_save_fn *save;
    m6x09_restore_fn *restore;
    void (*give_input)(void *handle, int turn);
} machine;

typedef struct snapshot {
    uint64_t cycles;
    size_t size;
    void *bytes;
} snapshot;

static snapshot take_snapshot(const machine *m)
{
    snapshot s = {m6x09_cpu_cycles(the.cpu), m->save(m->handle, NULL, 0), NULL};
    s.bytes = malloc(s.size);
    ck_assert_uint_eq(m->save(m->handle, s.bytes, s.size), s.size);
    return s;
}

static void assert_state(const machine *m, const snapshot *expected)
{
    snapshot now = take_snapshot(m);
    ck_assert_uint_eq(now.cycles, expected->cycles);
    ck_assert(now.size == expected->size && memcmp(now.bytes, expected->bytes, now.size) == 0);
    free(now.bytes);
}

/* Runs with input, then goes back to the start and forward again through the same states. */
static void go_there_and_back(const machine *m, uint64_t cycles)
{
    snapshot states[STOPS + 1];
    the.debugger = m6x09_debugger_new(the.cpu);
    OK(m6x09_debugger_record(the.debugger, PLENTY, m->save, m->restore, m->handle, NULL));
    states[0] = take_snapshot(m);
    for (int turn = 1; turn <= STOPS; turn++) {
        m6x09_debugger_run(the.debugger, cycles);
        m6x09_debugger_expect_change(the.debugger);
        m->give_input(m->handle, turn);
        m6x09_debugger_run(the.debugger, cycles / 7);
        ck_assert_int_eq(move(M6X09_STEP_INTO), M6X09_REASON_STEP);
        states[turn] = take_snapshot(m);
    }
    ck_assert_int_eq(move(M6X09_STEP_INTO), M6X09_REASON_STEP);
    ck_assert_msg(move(M6X09_BACK_INTO) == M6X09_REASON_STEP, "%s", report().message);
    assert_state(m, &states[STOPS]);
    ck_assert_msg(move(M6X09_BACK_CONTINUE) == M6X09_REASON_HISTORY_START, "%s", report().message);
    for (int turn = 0; turn <= STOPS; turn++) {
        m6x09_debugger_run(the.debugger, states[turn].cycles - m6x09_cpu_cycles(the.cpu));
        assert_state(m, &states[turn]);
        free(states[turn].bytes);
    }
    m6x09_debugger_free(the.debugger);
    the.debugger = NULL;
    the.cpu = NULL;
}

static size_t save_board(void *user, void *buffer, size_t capacity)
{
    return m6x09_board_save(user, buffer, capacity);
}

static m6x09_status restore_board(void *user, const void *bytes, size_t size, m6x09_error *error)
{
    return m6x09_board_restore(user, bytes, size, error);
}

static void type_on_board(void *handle, int turn)
{
    OK(m6x09_board_type(handle, &"R\r1R\r2"[turn - 1], 1, NULL));
}

START_TEST(a_board_goes_back_and_puts_nothing_out_twice)
{
    m6x09_board *board = start_board(m6x09_board_name_at((size_t)_i), NULL);
    m6x09_board *twin = start_board(m6x09_board_name_at((size_t)_i), NULL);
    the.cpu = m6x09_board_cpu(board);
    uint64_t cycles = m6x09_board_clock_rate(board) / 3;
    go_there_and_back(&(machine){board, save_board, restore_board, type_on_board}, cycles);

    for (int turn = 1; turn <= STOPS; turn++) {
        m6x09_board_run(twin, cycles);
        type_on_board(twin, turn);
        m6x09_board_run(twin, cycles / 7);
        m6x09_cpu_step(m6x09_board_cpu(twin));
    }
    m6x09_cpu_step(m6x09_board_cpu(twin));
    char expected[4096];
    size_t size = m6x09_board_receive(twin, expected, sizeof expected);
    ck_assert_uint_eq(m6x09_board_receive(board, the.output, sizeof the.output), size);
    ck_assert(memcmp(the.output, expected, size) == 0);
    m6x09_board_free(board);
    m6x09_board_free(twin);
}
END_TEST

static size_t save_mcu(void *user, void *buffer, size_t capacity)
{
    return m6x09_mcu_save(user, buffer, capacity);
}

static m6x09_status restore_mcu(void *user, const void *bytes, size_t size, m6x09_error *error)
{
    return m6x09_mcu_restore(user, bytes, size, error);
}

static void drive_port(void *handle, int turn)
{
    OK(m6x09_mcu_set_port(handle, 0, (uint8_t)(turn * 37)));
}

START_TEST(a_microcontroller_goes_back_with_its_timer)
{
    load(M6X09_M6805, "start clr 9\n cli\nloop lda 0\n add 8\n add $40\n sta $40\n bra loop\n"
                      "tick bclr 7,9\n inc $41\n rti\n org $7F8\n fdb tick,start,start,start\n");
    m6x09_mcu *mcu = m6x09_mcu_new(_i ? "mc146805f2" : "mc68705p3", NULL);
    ck_assert_ptr_nonnull(mcu);
    for (uint16_t at = 0x100; at < 0x800; at++)
        m6x09_cpu_poke(m6x09_mcu_cpu(mcu), at, the.memory[at]);
    unload();
    m6x09_mcu_reset(mcu);
    the.cpu = m6x09_mcu_cpu(mcu);
    go_there_and_back(&(machine){mcu, save_mcu, restore_mcu, drive_port}, 200000);
    ck_assert_int_gt(m6x09_cpu_peek(m6x09_mcu_cpu(mcu), 0x41), 0);
    m6x09_mcu_free(mcu);
}
END_TEST

/* Large memories */

/* Counts up through all the blocks of the window at 8000, changing a byte in each of its pages. */
#define VISIT_BANKS(select)                                                            \
    " org $100\nstart inc $40\n lda $40\n sta " select "\n ldx #$8010\nfill adda ,x\n" \
    " inca\n sta ,x\n leax $100,x\n cmpx #$A000\n blo fill\n bra start\n end start\n"

/* The second has a window whose last page also shows another memory. */
static m6x09_machine *open_large_machine(int which)
{
    static const char text[] = "cpu mc6809\nram low at=0000-7FFF\nram main size=2M\n"
                               "window main at=8000-9F7F select=DF00\nram rest at=9F80-9FFF\n"
                               "ram top at=F000-FFFF\n";
    const char *source = which ? VISIT_BANKS("$DF00") : VISIT_BANKS("$FE04");
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_machine *whole =
        which ? m6x09_machine_new_described("a.board", text, strlen(text), NULL, &error)
              : m6x09_machine_new(M6X09_MACHINE_BOARD, "picothing", NULL, &error);
    ck_assert_msg(whole, "%s", error.message);
    m6x09_program file = M6X09_PROGRAM_INIT;
    file.name = "banks.asm", file.data = source, file.length = strlen(source);
    file.assembler = m6x09_asm_new(M6X09_MC6809);
    OK(m6x09_machine_load(whole, &file, NULL));
    m6x09_asm_free(file.assembler);
    OK(m6x09_machine_reset(whole, NULL));
    the.cpu = m6x09_machine_cpu(whole);
    the.debugger = m6x09_debugger_new(the.cpu);
    OK(m6x09_machine_record(whole, the.debugger, PLENTY, NULL));
    return whole;
}

static void close_machine(m6x09_machine *whole)
{
    m6x09_debugger_free(the.debugger);
    m6x09_machine_free(whole);
    memset(&the, 0, sizeof the);
}

static size_t save_whole(void *user, void *buffer, size_t capacity)
{
    return m6x09_machine_save(user, buffer, capacity);
}

/* A byte that is not mapped, in the middle of the largest region. */
static uint8_t *distant_byte(void)
{
    unsigned region;
    if (m6x09_cpu_find_region(the.cpu, "main", &region) != M6X09_OK)
        OK(m6x09_cpu_find_region(the.cpu, "ram", &region));
    return m6x09_cpu_region_memory(the.cpu, region) + 0x1F0001;
}

START_TEST(a_large_machine_revisits_every_byte)
{
    snapshot before[STOPS];
    snapshot after[STOPS];
    m6x09_machine *whole = open_large_machine(_i % 2);
    const machine m = {whole, save_whole, NULL, NULL};
    for (int turn = 0; turn < STOPS; turn++) {
        m6x09_debugger_run(the.debugger, 150000);
        before[turn] = take_snapshot(&m);
        ck_assert_int_eq(move(M6X09_STEP_INTO), M6X09_REASON_STEP);
        if (turn == 3 && _i >= 2)
            m6x09_debugger_set_changes_announced(the.debugger, false);
        if (turn == 1) {
            m6x09_machine_run(whole, 5000);
        } else if (turn == 2) {
            OK(m6x09_machine_restore(whole, before[0].bytes, before[0].size, NULL));
        } else {
            m6x09_cpu_expect_change(the.cpu);
            ++*distant_byte();
        }
        after[turn] = take_snapshot(&m);
        m6x09_debugger_run(the.debugger, 0);
    }
    for (int turn = STOPS - 1; turn >= 0; turn--) {
        while (m6x09_cpu_cycles(the.cpu) != after[turn].cycles) {
            ck_assert_uint_gt(m6x09_cpu_cycles(the.cpu), after[turn].cycles);
            uint64_t steps = (m6x09_cpu_cycles(the.cpu) - after[turn].cycles + 7) / 8;
            ck_assert_msg(move_times(M6X09_BACK_INTO, steps, NULL) == M6X09_REASON_STEP, "%s",
                          report().message);
        }
        assert_state(&m, &after[turn]);
        ck_assert_int_eq(move(M6X09_BACK_INTO), M6X09_REASON_STEP);
        assert_state(&m, &before[turn]);
    }
    m6x09_debugger_run(the.debugger, PLENTY);
    assert_state(&m, &after[STOPS - 1]);
    for (int turn = 0; turn < STOPS; turn++) {
        free(before[turn].bytes);
        free(after[turn].bytes);
    }
    close_machine(whole);
}
END_TEST

static size_t largest_snapshot;

static size_t measure_snapshot(void *user, void *buffer, size_t capacity)
{
    size_t size = m6x09_machine_save(user, buffer, capacity);
    largest_snapshot = size > largest_snapshot ? size : largest_snapshot;
    return size;
}

static m6x09_status restore_whole(void *user, const void *bytes, size_t size, m6x09_error *error)
{
    return m6x09_machine_restore(user, bytes, size, error);
}

START_TEST(the_snapshots_of_a_history_leave_regions_out)
{
    m6x09_machine *whole = open_large_machine(0);
    ck_assert_int_eq(m6x09_machine_record(whole, the.debugger, 3 << 20, NULL), M6X09_ERROR_LIMIT);
    OK(m6x09_debugger_record(the.debugger, PLENTY, measure_snapshot, restore_whole, whole, NULL));
    m6x09_debugger_run(the.debugger, 400000);
    ck_assert_int_eq(move(M6X09_BACK_INTO), M6X09_REASON_STEP);
    ck_assert_uint_lt(largest_snapshot, 0x4000);
    ck_assert_uint_gt(m6x09_machine_save(whole, NULL, 0), 2 << 20);
    close_machine(whole);
}
END_TEST

START_TEST(a_second_debugger_does_without_notice)
{
    m6x09_machine *whole = open_large_machine(0);
    m6x09_debugger *first = the.debugger;
    the.debugger = m6x09_debugger_new(the.cpu);
    OK(m6x09_machine_record(whole, the.debugger, PLENTY, NULL));
    for (int turn = 0; turn < 2; turn++) {
        ck_assert_int_eq(move(M6X09_STEP_INTO), M6X09_REASON_STEP);
        m6x09_cpu_expect_change(the.cpu);
        ++*distant_byte();
    }
    m6x09_debugger_free(first);
    ck_assert_int_eq(move(M6X09_BACK_INTO), M6X09_REASON_STEP);
    ck_assert_int_eq(*distant_byte(), 1);
    close_machine(whole);
}
END_TEST

/* The host's alarms and timers */

enum {
    PASS = 4 + 5 + 4, /* the cycles of LDA, STA and BRA on HMOS */
    PERIOD = 50,      /* between two changes of the port */
    CHANGES = 20
};

static struct {
    m6x09_mcu *mcu;
    m6x09_timer *timer; /* or NULL for the alarm */
    unsigned rings;
} host;

static void count_on_port(void *user, uint64_t cycle);

static void ring_at(uint64_t cycle)
{
    m6x09_cpu_expect_change(the.cpu);
    if (host.timer)
        m6x09_timer_set(host.timer, cycle);
    else
        m6x09_mcu_set_alarm(host.mcu, cycle, count_on_port, NULL);
}

static void count_on_port(void *user, uint64_t cycle)
{
    (void)user;
    ring_at(++host.rings < CHANGES ? cycle + PERIOD : M6X09_NEVER);
    OK(m6x09_mcu_set_port(host.mcu, 0, (uint8_t)host.rings));
}

/* LDA reads the port in its last cycle. */
static void assert_port_was_read(uint64_t start, unsigned pass)
{
    ck_assert_uint_eq(m6x09_cpu_cycles(the.cpu), start + pass * PASS + 4);
    ck_assert_uint_eq(m6x09_cpu_get_reg(the.cpu, M6X09_REG_A), (pass * PASS + 3) / PERIOD);
}

START_TEST(steps_go_back_over_what_an_alarm_has_changed)
{
    const unsigned passes = CHANGES * PERIOD / PASS;
    load(M6X09_M6805, "start lda 0\n sta $40\n bra start\n org $7FE\n fdb start\n");
    m6x09_machine *whole = m6x09_machine_new(M6X09_MACHINE_MCU, "mc68705p3", NULL, NULL);
    for (uint16_t at = 0x100; at < 0x800; at++)
        m6x09_cpu_poke(m6x09_machine_cpu(whole), at, the.memory[at]);
    unload();
    the.cpu = m6x09_machine_cpu(whole);
    the.debugger = m6x09_debugger_new(the.cpu);
    host.mcu = m6x09_machine_mcu(whole);
    host.timer = _i ? m6x09_timer_new(m6x09_mcu_scheduler(host.mcu), count_on_port, NULL) : NULL;
    host.rings = 0;
    OK(m6x09_machine_reset(whole, NULL));
    OK(m6x09_mcu_set_port(host.mcu, 0, 0));
    OK(m6x09_machine_record(whole, the.debugger, PLENTY, NULL));
    uint64_t start = m6x09_cpu_cycles(the.cpu);
    ring_at(start + PERIOD);

    ck_assert_int_eq(move_times(M6X09_STEP_INTO, 3 * passes + 1, NULL), M6X09_REASON_STEP);
    for (unsigned pass = passes; pass; pass--) {
        assert_port_was_read(start, pass);
        ck_assert_msg(move_times(M6X09_BACK_INTO, 3, NULL) == M6X09_REASON_STEP, "%s",
                      report().message);
    }
    for (unsigned pass = 0; pass < passes / 2; pass++) {
        assert_port_was_read(start, pass);
        ck_assert_int_eq(move_times(M6X09_STEP_INTO, 3, NULL), M6X09_REASON_STEP);
    }
    ck_assert_uint_eq(host.rings, CHANGES - 1);

    /* One that rings in the past makes that the present. */
    ring_at(m6x09_cpu_cycles(the.cpu) + 2);
    ck_assert(m6x09_debugger_replaying(the.debugger));
    ck_assert_int_eq(move_times(M6X09_STEP_INTO, 3, NULL), M6X09_REASON_STEP);
    ck_assert(!m6x09_debugger_replaying(the.debugger));
    ck_assert_uint_eq(m6x09_cpu_get_reg(the.cpu, M6X09_REG_A), CHANGES);
    ck_assert_int_eq(move_times(M6X09_BACK_INTO, 3, NULL), M6X09_REASON_STEP);
    assert_port_was_read(start, passes / 2);
    m6x09_timer_free(host.timer);
    close_machine(whole);
}
END_TEST

TCase *machine_case(void)
{
    TCase *tests = rig_case("machines");
    int boards = 0;
    while (m6x09_board_name_at((size_t)boards))
        boards++;
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, a_board_goes_back_and_puts_nothing_out_twice, 0, boards);
    tcase_add_loop_test(tests, a_microcontroller_goes_back_with_its_timer, 0, 2);
    tcase_add_loop_test(tests, a_large_machine_revisits_every_byte, 0, 4);
    tcase_add_test(tests, the_snapshots_of_a_history_leave_regions_out);
    tcase_add_test(tests, a_second_debugger_does_without_notice);
    tcase_add_loop_test(tests, steps_go_back_over_what_an_alarm_has_changed, 0, 2);
    return tests;
}
