/* Calls and sweeps from C. bindings/python/tests tries many more through the same functions. */
#include "support/support.h"
#include <6x09/6x09.h>
#include <string.h>

enum {
    ROUTINE = 0x100,
    LIMIT = 1000
};

static uint8_t memory[0x10000];
static m6x09_cpu *cpu;
static m6x09_harness *harness;
static m6x09_sweep *sweep;
static m6x09_error error;

#define OK(call) ck_assert_msg((call) == M6X09_OK, "%s", error.message)

static void set_up(m6x09_model model, const char *code, size_t size)
{
    error = (m6x09_error)M6X09_ERROR_INIT;
    memset(memory, 0, sizeof memory);
    memcpy(memory + ROUTINE, code, size);
    cpu = m6x09_cpu_new(model);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    harness = m6x09_harness_new(cpu, (uint16_t)m6x09_harness_find_stack(cpu, NULL, NULL), &error);
    sweep = m6x09_sweep_new(harness);
    OK(m6x09_harness_prepare(harness, &error));
}

static void tear_down(void)
{
    m6x09_sweep_free(sweep);
    m6x09_harness_free(harness);
    m6x09_cpu_free(cpu);
}

START_TEST(a_call_gives_its_cycles_and_writes)
{
    set_up(M6X09_MC6809, "\x48\x97\x20\x34\x02\x35\x84", 7); /* ASLA; STA $20; PSHS A; PULS B,PC */
    OK(m6x09_harness_track_writes(harness, 16));
    m6x09_cpu_set_reg(cpu, M6X09_REG_A, 21);
    OK(m6x09_harness_call(harness, ROUTINE, LIMIT, &error));
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_B), 42);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_S), 0x8000);
    ck_assert_uint_eq(m6x09_harness_cycles(harness), 2 + 4 + 6 + 8);
    uint8_t value = 0;
    ck_assert_int_eq(m6x09_harness_written_at(harness, 0, &value), 0x20);
    ck_assert_uint_eq(value, 42);
    ck_assert_int_eq(m6x09_harness_written_at(harness, 1, NULL), M6X09_NO_ADDRESS);

    OK(m6x09_harness_prepare(harness, &error));
    ck_assert_int_eq(m6x09_harness_call(harness, ROUTINE, 6, &error), M6X09_ERROR_LIMIT);
    ck_assert_str_eq(error.message, "the call did not return within 6 cycles; PC is $0103");
    ck_assert_int_eq(m6x09_harness_recent_address_at(harness, 0), 0x101);
}
END_TEST

static void assert_run_ends(m6x09_outcome outcome, const char *message)
{
    ck_assert_int_eq(m6x09_harness_run(harness, LIMIT, &error), outcome);
    ck_assert_str_eq(error.message, message);
}

static void stop_and_try_to_call(void *user, const m6x09_event *event)
{
    (void)user;
    ck_assert_int_eq(m6x09_harness_prepare(harness, NULL), M6X09_ERROR_STATE);
    ck_assert_int_eq(m6x09_harness_call(harness, event->address, LIMIT, NULL), M6X09_ERROR_STATE);
    assert_run_ends(M6X09_OUTCOME_FAILED, "the CPU is running already");
    m6x09_cpu_stop(cpu);
}

START_TEST(a_run_says_why_it_ended)
{
    set_up(M6X09_MC6809, "\x12\x7E\xFF\xFF", 4); /* NOP; JMP $FFFF */
    assert_run_ends(M6X09_OUTCOME_FAILED, "no call has been started");
    OK(m6x09_harness_start(harness, ROUTINE, LIMIT, &error));
    assert_run_ends(M6X09_OUTCOME_BAD_STACK,
                    "the call ran off the end of memory; S is $7FFE, not $8000");
    assert_run_ends(M6X09_OUTCOME_FAILED, "no call has been started");

    m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE, ROUTINE + 1, ROUTINE + 1, stop_and_try_to_call,
                       NULL, NULL);
    OK(m6x09_harness_start(harness, ROUTINE, LIMIT, &error));
    assert_run_ends(M6X09_OUTCOME_STOPPED, "the call was stopped after 2 cycles; PC is $0101");

    OK(m6x09_sweep_start(sweep, ROUTINE, LIMIT, 0, 1, &error));
    assert_run_ends(M6X09_OUTCOME_FAILED, "a sweep is under way on the CPU");
}
END_TEST

/* It would wrap round, and the return address would be lost. */
START_TEST(a_6805s_stack_is_not_overfilled)
{
    set_up(_i, "\x81", 1); /* RTS */
    size_t size = (size_t)1 << m6x09_cpu_get_option(cpu, M6X09_OPTION_STACK_BITS);
    ck_assert_int_eq(m6x09_harness_push(harness, memory, size - 1, &error), M6X09_ERROR_RANGE);
    OK(m6x09_harness_push(harness, memory, size - 2, &error));
    OK(m6x09_harness_call(harness, ROUTINE, LIMIT, &error));
    m6x09_cpu_set_reg(cpu, M6X09_REG_S, m6x09_cpu_get_reg(cpu, M6X09_REG_S) - 1);
    ck_assert_int_eq(m6x09_harness_call(harness, ROUTINE, LIMIT, &error), M6X09_ERROR_RANGE);
}
END_TEST

START_TEST(a_c_function_gives_its_value)
{
    set_up(M6X09_MC6809, "\xEC\x62\xA3\x64\x39", 5); /* LDD 2,S; SUBD 4,S; RTS */
    OK(m6x09_harness_push_c(harness, "short", "\0\1\0\3", 4, &error));
    OK(m6x09_harness_call(harness, ROUTINE, LIMIT, &error));
    ck_assert_int_eq(m6x09_harness_c_value(harness), -2);
    ck_assert_int_eq(m6x09_harness_push_c(harness, "float", "", 0, &error), M6X09_ERROR_ARGUMENT);
}
END_TEST

START_TEST(a_type_may_be_spelled_in_any_way)
{
    static const struct {
        const char *type;
        int64_t value;
    } cases[] = {{"signed char", -2},  {"unsigned char", 0xFE},  {"signed", -2},
                 {"unsigned", 0xFFFE}, {"signed short int", -2}, {"unsigned short int", 0xFFFE},
                 {"char *", 0xFFFE},   {"long int", 0}};
    set_up(M6X09_MC6809, "\xCC\xFF\xFE\x39", 4); /* LDD #-2; RTS */
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        OK(m6x09_harness_push_c(harness, cases[i].type, "", 0, &error));
        OK(m6x09_harness_call(harness, ROUTINE, LIMIT, &error));
        ck_assert_int_eq(m6x09_harness_c_value(harness), cases[i].value);
    }
}
END_TEST

/* In slices of one cycle, so that every call is interrupted everywhere. */
START_TEST(a_sweep_runs_in_slices_and_chunks)
{
    static const uint16_t addends[] = {1, 100, 255};
    uint8_t sums[7];
    bool is_6805 = _i >= M6X09_M6805;
    /* ADDA $20; STA $20; RTS */
    set_up(_i, is_6805 ? "\xBB\x20\xB7\x20\x81" : "\x9B\x20\x97\x20\x39", 5);
    memory[0x20] = 5;
    OK(m6x09_sweep_add_values(sweep, m6x09_cell_of_memory(0x21, 1), addends, 2, 3, &error));
    OK(m6x09_sweep_add_range(sweep, M6X09_REG_A, 70, -10, 7, &error));
    OK(m6x09_sweep_add_output(sweep, m6x09_cell_of_memory(0x20, 1), sums, 1, &error));
    ck_assert_uint_eq(m6x09_sweep_size(sweep), 21);
    for (uint64_t first = 2; first < 16; first += sizeof sums) {
        m6x09_outcome outcome;
        OK(m6x09_harness_prepare(harness, &error));
        OK(m6x09_sweep_start(sweep, ROUTINE, LIMIT, first, sizeof sums, &error));
        ck_assert_int_eq(m6x09_harness_prepare(harness, &error), M6X09_ERROR_STATE);
        while ((outcome = m6x09_sweep_run(sweep, 1, &error)) == M6X09_OUTCOME_UNFINISHED)
            continue;
        ck_assert_int_eq(outcome, M6X09_OUTCOME_RETURNED);
        ck_assert_mem_eq(sums, ((uint8_t[]){55, 45, 35, 25, 15, 75, 65}), sizeof sums);
    }
    ck_assert(memory[0x20] == 5 && memory[0x21] == 0);
}
END_TEST

START_TEST(a_sweep_names_the_call_that_fails)
{
    set_up(M6X09_MC6809, "\x97\x20\x27\xFE\x39", 5); /* STA $20; BEQ *; RTS */
    memory[0x20] = 9;
    OK(m6x09_sweep_add_range(sweep, m6x09_cell_of_memory(0x30, 2), 0x123, 0, 1, &error));
    OK(m6x09_sweep_add_range(sweep, M6X09_REG_A, 3, -1, 4, &error));
    OK(m6x09_sweep_start(sweep, ROUTINE, LIMIT, 0, 4, &error));
    ck_assert_int_eq(m6x09_sweep_run(sweep, UINT64_MAX, &error), M6X09_OUTCOME_OVER_LIMIT);
    ck_assert_str_eq(error.message, "the call did not return within 1000 cycles; PC is $0102; "
                                    "the inputs were [$0030]=$0123, a=$00");
    ck_assert(m6x09_sweep_position(sweep) == 3 && memory[0x20] == 9);
}
END_TEST

START_TEST(a_sweep_refuses_what_does_not_fit)
{
    uint8_t item;
    set_up(M6X09_MC6809, "\x39", 1);
    ck_assert(m6x09_sweep_add_range(sweep, M6X09_REG_A, 1, 1, 256, NULL) == M6X09_ERROR_RANGE);
    ck_assert(m6x09_sweep_add_range(sweep, M6X09_REG_A, 1, INT64_MIN, 3, NULL) ==
              M6X09_ERROR_RANGE);
    ck_assert(m6x09_sweep_add_range(sweep, M6X09_CELL_CYCLES, 0, 1, 1, NULL) != M6X09_OK);
    ck_assert(m6x09_sweep_add_range(sweep, m6x09_cell_of_flag(3), 0, 1, 1, NULL) != M6X09_OK);
    ck_assert(m6x09_sweep_add_values(sweep, M6X09_REG_A, memory, 0, 1, NULL) != M6X09_OK);
    ck_assert(m6x09_sweep_add_output(sweep, M6X09_REG_D, &item, 1, NULL) == M6X09_ERROR_RANGE);
    ck_assert(m6x09_sweep_pair_inputs(sweep, NULL) == M6X09_ERROR_STATE);
    ck_assert(m6x09_sweep_run(sweep, 1, NULL) == M6X09_OUTCOME_FAILED);
    OK(m6x09_sweep_add_output(sweep, M6X09_CELL_CYCLES, &item, 1, &error));
    ck_assert(m6x09_sweep_start(sweep, ROUTINE, 256, 0, 1, NULL) == M6X09_ERROR_RANGE);
    ck_assert(m6x09_sweep_start(sweep, ROUTINE, 255, 1, 1, NULL) == M6X09_ERROR_RANGE);
    OK(m6x09_sweep_start(sweep, ROUTINE, 255, 0, 1, &error));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("harness");
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, a_call_gives_its_cycles_and_writes);
    tcase_add_test(tests, a_run_says_why_it_ended);
    tcase_add_loop_test(tests, a_6805s_stack_is_not_overfilled, M6X09_M6805, M6X09_M68HC05 + 1);
    tcase_add_test(tests, a_c_function_gives_its_value);
    tcase_add_test(tests, a_type_may_be_spelled_in_any_way);
    tcase_add_loop_test(tests, a_sweep_runs_in_slices_and_chunks, M6X09_MC6809, M6X09_M68HC05 + 1);
    tcase_add_test(tests, a_sweep_names_the_call_that_fails);
    tcase_add_test(tests, a_sweep_refuses_what_does_not_fit);
    return run_cases("harness", &tests, 1);
}
