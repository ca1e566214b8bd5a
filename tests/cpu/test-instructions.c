/* Faults that other cores have had. The loop index is the engine. */
#include "cases.h"
#include "rig.h"

#include <stdlib.h>

/* One instruction at 1000 (0100 on a 6805). Registers are written as in the vectors. */
static const struct example {
    m6x09_model model;
    const char *program;
    const char *before;
    const char *after;
    unsigned cycles;
} examples[] = {
    /* Carry and overflow come from the original operands. */
    {M6X09_MC6809, "C2 FF", "b=00 cc=01", "b=00 cc=05", 2},
    {M6X09_MC6809, "89 FF", "a=00 cc=01", "a=00 cc=25", 2},
    {M6X09_MC6809, "82 7F", "a=80 cc=01", "a=00 cc=06", 2},
    {M6X09_HD6309, "10 82 FF FF", "d=0000 cc=01", "d=0000 cc=05", 5},
    {M6X09_M6805, "A2 FF", "a=00 cc=E1", "a=00 cc=E3", 2},
    /* Siblings differ in their flags. */
    {M6X09_MC6809, "32 61", "s=8000 cc=04", "s=8001 cc=04", 5},
    {M6X09_MC6809, "33 41", "u=FFFF cc=00", "u=0000 cc=00", 5},
    {M6X09_MC6809, "30 01", "x=0001 cc=0F", "x=0002 cc=0B", 5},
    {M6X09_MC6809, "31 21", "y=FFFF cc=08", "y=0000 cc=0C", 5},
    {M6X09_M6805, "4F", "a=12 cc=E1", "a=00 cc=E3", 4},
    /* DAA never clears C: this is 91 + 91. */
    {M6X09_MC6809, "19", "a=22 cc=03", "a=82 cc=09", 2},
    /* Mixed-size transfers, and a register code that is undefined. */
    {M6X09_MC6809, "1F 81", "a=12", "x=FF12", 6},
    {M6X09_MC6809, "1F B1", "dp=34", "x=3434", 6},
    {M6X09_HD6309, "1F 81", "a=12", "x=1212", 6},
    {M6X09_MC6809, "1E 61", "x=1234", "x=FFFF", 8},
    /* A chain of prefixes is one instruction, on the first prefix's page. */
    {M6X09_MC6809, "10 11 10 11 83 55 55", "d=5555 u=0000", "pc=1007 cc=04", 8},
    /* The 6309 reuses postbytes: this is LDA [,W], by way of the program's own bytes. */
    {M6X09_HD6309, "A6 90 10 04 5A", "w=1002", "a=5A", 7},
    /* Both kinds of overflow in a division. */
    {M6X09_HD6309, "11 8D 02", "d=0100", "a=00 b=80 cc=0A", 24},
    {M6X09_HD6309, "11 8D 02", "d=0200", "d=0200 cc=02", 12},
    /* One register in both roles. */
    {M6X09_HD6309, "10 30 11", "x=4001", "x=8002 cc=0A", 4},
    {M6X09_HD6309, "1E 88", "a=12", "a=12", 8},
    {M6X09_HD6309, "11 38 11", "x=2000 w=0003", "x=2006 w=0000 cc=04", 15},
};

static void visit_registers(test_rig *rig, const char *list, bool write)
{
    for (char *end; *list; list = end + (*end == ' ')) {
        char name[3] = "";
        size_t length = strcspn(list, "=");
        memcpy(name, list, length);
        m6x09_reg reg;
        ck_assert_int_eq(m6x09_model_find_reg(rig->model, name, &reg), M6X09_OK);
        uint32_t value = (uint32_t)strtoul(list + length + 1, &end, 16);
        if (write)
            rig_set(rig, reg, value);
        else
            ck_assert_msg(rig_get(rig, reg) == value, "%s is %X, not %X", name, rig_get(rig, reg),
                          value);
    }
}

START_TEST(example_gives_its_result)
{
    const struct example *example = &examples[_i / ENGINE_COUNT];
    test_rig *rig =
        rig_with_program(example->model, _i % ENGINE_COUNT,
                         x09_is_6805(example->model) ? 0x100 : 0x1000, example->program);
    visit_registers(rig, example->before, true);
    ck_assert_uint_eq(rig_timed_step(rig), example->cycles);
    visit_registers(rig, example->after, false);
    rig_free(rig);
}

START_TEST(decimal_addition_is_right_for_all_digits)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "8B 00 19");
    unsigned wrong = 0;
    for (unsigned left = 0; left < 100; left++) {
        for (unsigned right = 0; right < 100; right++) {
            rig_set(rig, M6X09_REG_PC, 0x1000);
            rig_set(rig, M6X09_REG_A, left / 10 * 16 + left % 10);
            rig->memory[0x1001] = (uint8_t)(right / 10 * 16 + right % 10);
            rig_run(rig, 4);
            unsigned a = rig_get(rig, M6X09_REG_A);
            wrong += (rig_get(rig, M6X09_REG_CC) & 1) * 100 + a / 16 * 10 + a % 16 != left + right;
        }
    }
    ck_assert_uint_eq(wrong, 0);
    rig_free(rig);
}

START_TEST(rti_obeys_the_e_that_it_pulls)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "3B");
    rig_load(rig, 0x8000, "00 12 34");
    rig_set(rig, M6X09_REG_CC, 0x80);
    rig_step(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_S), 0x8003);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x1234);
    rig_free(rig);
}

START_TEST(addresses_wrap)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x2F2B, "17 FE 45");
    rig_step(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x2D73);

    rig_load(rig, 0xFFFE, "CC 12 34");
    rig_set(rig, M6X09_REG_PC, 0xFFFE);
    rig_step(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_D), 0x1234);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 1);
    rig_free(rig);
}

START_TEST(illegal_postbyte_traps)
{
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "A6 92");
    rig_load(rig, 0xFFF0, "20 00");
    rig_step(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x2000);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_MD), 0x40);
    rig_free(rig);
}

START_TEST(bit_transfer_changes_one_bit)
{
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "11 36 8C 00");
    rig->memory[0] = 0x02;
    rig_set(rig, M6X09_REG_B, 0x43);
    rig_step(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_B), 0x53);
    rig_free(rig);
}

START_TEST(brclr_copies_the_bit_to_carry)
{
    test_rig *rig = rig_with_program(M6X09_M6805, _i, 0x100, "01 40 FD");
    rig->memory[0x40] = 0x01;
    rig_step(rig);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x103);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_CC), 0xE1);
    rig_free(rig);
}

START_TEST(memory_full_of_prefixes_still_returns)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "");
    memset(rig->memory, 0x10, sizeof rig->memory);
    uint64_t start = rig_cycles(rig);
    ck_assert_int_eq(rig_run(rig, 1000), M6X09_STOP_BUDGET);
    ck_assert_uint_lt(rig_cycles(rig) - start, 1000 + 258);
    ck_assert_int_eq(rig_step(rig), M6X09_STOP_STEP);

    /* It is all one instruction, so no interrupt gets in. */
    rig_set_line(rig, M6X09_LINE_NMI, true);
    rig_run(rig, 1000);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_DECODING);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_S), 0x8000);
    rig_free(rig);
}

START_TEST(long_chain_of_prefixes_is_one_step)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "10");
    memset(rig->memory + 0x1001, 0x11, 999);
    rig_load(rig, 0x1000 + 1000, "8E 12 34");
    ck_assert_uint_eq(rig_timed_step(rig), 1003);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_Y), 0x1234);
    rig_free(rig);
}

START_TEST(only_reset_ends_hcf)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "14");
    rig_run(rig, 100000);
    rig_set_line(rig, M6X09_LINE_NMI, true);
    ck_assert_uint_eq(rig_timed_step(rig), 1);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_HCF);
    rig_reset(rig);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_RUNNING);
    rig_free(rig);
}

START_TEST(tfm_stops_between_bytes)
{
    test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "11 38 12");
    rig_load(rig, 0x2000, "01 02 03 04 05");
    visit_registers(rig, "x=2000 y=3000 w=0005", true);
    rig_run(rig, 6 + 2 * 3);
    ck_assert_int_eq(rig_state(rig), M6X09_STATE_TFM);
    visit_registers(rig, "pc=1000 x=2002 y=3002 w=0003", false);
    ck_assert_uint_eq(rig_timed_step(rig), 3 * 3);
    visit_registers(rig, "pc=1003 w=0000", false);
    ck_assert_mem_eq(rig->memory + 0x3000, "\1\2\3\4\5\0", 6);
    rig_free(rig);
}

START_TEST(a_step_in_a_tfm_ends_at_a_request)
{
    for (unsigned resetting = 0; resetting < 2; resetting++) {
        test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, "11 38 12");
        rig_load(rig, 0xFFF8, "40 00");
        visit_registers(rig, "x=2000 y=3000 w=0100", true);
        rig_run(rig, 6 + 2 * 3);
        rig_set_line(rig, resetting ? M6X09_LINE_RESET : M6X09_LINE_IRQ, true);
        uint64_t cycles = rig_timed_step(rig);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_W), 0x100 - 2);
        if (resetting)
            ck_assert_uint_eq(cycles, 1);
        else
            ck_assert_uint_eq(rig_get(rig, M6X09_REG_PC), 0x4000);
        rig_free(rig);
    }
}

/* Each stepping, with pointers that overlap, cross pages and wrap, in slices of every length. */
START_TEST(a_long_tfm_equals_one_byte_at_a_time)
{
    static const int steps[][2] = {{1, 1}, {-1, -1}, {1, 0}, {0, 1}};
    static uint8_t expected[0x10000];
    uint64_t random = 6309;
    for (unsigned trial = 0; trial < 400; trial++) {
        test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x8000, "11 38 12");
        const int *step = steps[trial % 4];
        rig->memory[0x8001] += trial % 4;
        uint16_t source = (uint16_t)(random_below(&random, 0x400) - 0x200);
        uint16_t destination = (uint16_t)(source + random_below(&random, 41) - 20);
        uint32_t left = 1 + random_below(&random, 300);
        for (int offset = -0x400; offset < 0x400; offset++)
            rig->memory[(uint16_t)offset] = (uint8_t)random_below(&random, 256);
        memcpy(expected, rig->memory, sizeof expected);
        rig_set(rig, M6X09_REG_X, source);
        rig_set(rig, M6X09_REG_Y, destination);
        rig_set(rig, M6X09_REG_W, left);

        for (uint32_t setup = 6; left; setup = 0) {
            uint32_t bytes = 1 + random_below(&random, left);
            uint64_t end = rig_cycles(rig) + setup + 3ULL * bytes;
            rig_run(rig, setup + 3ULL * bytes - random_below(&random, 3));
            for (left -= bytes; bytes; bytes--, source += step[0], destination += step[1])
                expected[destination] = expected[source];
            ck_assert(rig_cycles(rig) == end && rig_get(rig, M6X09_REG_W) == left);
            ck_assert(rig_get(rig, M6X09_REG_X) == source &&
                      rig_get(rig, M6X09_REG_Y) == destination);
            ck_assert(memcmp(rig->memory, expected, sizeof expected) == 0);
        }
        rig_free(rig);
    }
}

/* The last two are STOP and WAIT, which HMOS lacks. */
static const struct {
    m6x09_model model;
    const char *program;
} undefined_opcodes[] = {
    {M6X09_MC6809, "01 20"}, {M6X09_MC6809, "10 12"}, {M6X09_MC6809, "10 11 01 20"},
    {M6X09_HD6309, "15"},    {M6X09_HD6309, "11 12"}, {M6X09_M146805, "42"},
    {M6X09_M6805, "8E"},     {M6X09_M6805, "8F"},
};

START_TEST(stopping_at_an_undefined_opcode_loses_nothing)
{
    m6x09_model model = undefined_opcodes[_i / ENGINE_COUNT].model;
    const char *program = undefined_opcodes[_i / ENGINE_COUNT].program;
    test_rig *plain = rig_with_program(model, _i % ENGINE_COUNT, 0x100, program);
    test_rig *strict = rig_with_program(model, _i % ENGINE_COUNT, 0x100, program);
    ck_assert_int_eq(rig_step(plain), M6X09_STOP_STEP);

    rig_set_option(strict, M6X09_OPTION_STOP_AT_UNDEFINED, 1);
    ck_assert_int_eq(rig_run(strict, 1000), M6X09_STOP_UNDEFINED);
    ck_assert_uint_eq(rig_get(strict, M6X09_REG_PC), 0x100);
    ck_assert_int_eq(rig_step(strict), M6X09_STOP_STEP);
    ck_assert_uint_eq(rig_cycles(strict), rig_cycles(plain));
    ck_assert_uint_eq(rig_get(strict, M6X09_REG_PC), rig_get(plain, M6X09_REG_PC));
    ck_assert_uint_eq(strict->logged, plain->logged);
    rig_free(plain);
    rig_free(strict);
}

START_TEST(undefined_6805_opcode_is_a_nop)
{
    test_rig *rig = rig_with_program(M6X09_M6805, _i, 0x100, "42");
    ck_assert_uint_eq(rig_timed_step(rig), 2);
    visit_registers(rig, "pc=101 a=00 x=00 cc=E0 s=7F", false);
    rig_free(rig);
}

START_TEST(geometry_of_a_6805_can_be_chosen)
{
    test_rig *rig = rig_with_program(M6X09_M6805, _i, 0x100, "CD 0F 23");
    rig_set_option(rig, M6X09_OPTION_ADDRESS_BITS, 11);
    rig_set_option(rig, M6X09_OPTION_STACK_BITS, 4);
    rig_set(rig, M6X09_REG_S, 0x70);
    rig_step(rig);
    visit_registers(rig, "pc=723 s=7E", false);
    ck_assert_uint_eq(rig->memory[0x70], 0x03);
    ck_assert_uint_eq(rig->memory[0x7F], 0xF9);

    rig_load(rig, 0x7FE, "01 23");
    rig_reset(rig);
    visit_registers(rig, "pc=123 s=7F", false);
    rig_free(rig);
}

TCase *instruction_case(void)
{
    TCase *tests = tcase_create("instructions");
    tcase_add_loop_test(tests, example_gives_its_result, 0, COUNT_OF(examples) * ENGINE_COUNT);
    tcase_add_loop_test(tests, stopping_at_an_undefined_opcode_loses_nothing, 0,
                        COUNT_OF(undefined_opcodes) * ENGINE_COUNT);
    ON_EVERY_ENGINE(decimal_addition_is_right_for_all_digits);
    ON_EVERY_ENGINE(rti_obeys_the_e_that_it_pulls);
    ON_EVERY_ENGINE(addresses_wrap);
    ON_EVERY_ENGINE(illegal_postbyte_traps);
    ON_EVERY_ENGINE(bit_transfer_changes_one_bit);
    ON_EVERY_ENGINE(brclr_copies_the_bit_to_carry);
    ON_EVERY_ENGINE(memory_full_of_prefixes_still_returns);
    ON_EVERY_ENGINE(long_chain_of_prefixes_is_one_step);
    ON_EVERY_ENGINE(only_reset_ends_hcf);
    ON_EVERY_ENGINE(tfm_stops_between_bytes);
    ON_EVERY_ENGINE(a_step_in_a_tfm_ends_at_a_request);
    ON_EVERY_ENGINE(a_long_tfm_equals_one_byte_at_a_time);
    ON_EVERY_ENGINE(undefined_6805_opcode_is_a_nop);
    ON_EVERY_ENGINE(geometry_of_a_6805_can_be_chosen);
    return tests;
}
