/* Descriptions, inspection, and the errors that bad arguments get. */
#include "cases.h"
#include "rig.h"

#include <stdio.h>

START_TEST(registers_are_described)
{
    static const char *const wanted[MODEL_COUNT] = {
        "pc16 a8 b8 x16 y16 u16 s16 dp8 cc8 d16 ",
        "pc16 a8 b8 e8 f8 x16 y16 u16 s16 v16 dp8 cc8 md8 d16 w16 q32 ",
        "pc16 a8 x8 s8 cc8 ",
        "pc16 a8 x8 s8 cc8 ",
        "pc16 a8 x8 s8 cc8 ",
    };
    char text[128] = "";
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(_i, i, &reg); i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%u ", m6x09_reg_name(reg),
                 m6x09_model_reg_bits(_i, reg));
    ck_assert_str_eq(text, wanted[_i]);
}

START_TEST(names_are_found_in_either_case)
{
    m6x09_model model;
    m6x09_reg reg;
    ck_assert(m6x09_model_find("HD6309", &model) == M6X09_OK && model == M6X09_HD6309);
    ck_assert(m6x09_model_find_reg(model, "Md", &reg) == M6X09_OK && reg == M6X09_REG_MD);
    ck_assert_int_eq(m6x09_model_find("hd63099", &model), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_model_find_reg(M6X09_MC6809, "md", &reg), M6X09_ERROR_ARGUMENT);
    ck_assert_ptr_null(m6x09_model_name((m6x09_model)MODEL_COUNT));
    ck_assert_str_eq(m6x09_interrupt_name(M6X09_INTERRUPT_DIVIDE_BY_ZERO), "divide by zero");
    ck_assert_str_eq(m6x09_state_name(M6X09_STATE_STOP), "stop");
    ck_assert_str_eq(m6x09_status_message((m6x09_status)-1), "unknown status");
    ck_assert_str_eq(m6x09_version(), PACKAGE_VERSION);
}

START_TEST(bad_arguments_are_refused)
{
    static uint8_t memory[0x200];
    ck_assert_ptr_null(m6x09_cpu_new((m6x09_model)MODEL_COUNT));
    ck_assert_ptr_null(m6x09_cpu_new((m6x09_model)-1));
    m6x09_cpu_free(NULL);

    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    const m6x09_status argument[] = {
        m6x09_cpu_set_reg(cpu, M6X09_REG_W, 0),
        m6x09_cpu_set_reg(cpu, (m6x09_reg)12, 0),
        m6x09_cpu_set_reg(cpu, (m6x09_reg)-1, 0),
        m6x09_cpu_set_line(cpu, M6X09_LINE_TIMER, true),
        m6x09_cpu_set_line(cpu, (m6x09_line)-1, true),
        m6x09_cpu_set_line_at(cpu, (m6x09_line)99, true, 0),
        m6x09_cpu_map(cpu, 0, 0x100, memory, 0),
        m6x09_cpu_map(cpu, 0, 0x100, memory, 4),
        m6x09_cpu_set_option(cpu, (m6x09_option)99, 0),
        m6x09_cpu_add_hook(cpu, M6X09_EVENT_READ, 0, 0, NULL, NULL, NULL),
    };
    for (size_t i = 0; i < COUNT_OF(argument); i++)
        ck_assert_msg(argument[i] == M6X09_ERROR_ARGUMENT, "call %zu gave %d", i, argument[i]);

    const m6x09_status range[] = {
        m6x09_cpu_set_reg(cpu, M6X09_REG_A, 0x100),
        m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x10000),
        m6x09_cpu_set_line_at(cpu, M6X09_LINE_IRQ, true, 1),
        m6x09_cpu_map(cpu, 0xFF00, 0x200, memory, M6X09_READ),
        m6x09_cpu_map(cpu, 0x10000, 0x100, memory, M6X09_READ),
        m6x09_cpu_map(cpu, 0x100, 0xFFFFFF00, memory, M6X09_READ),
        m6x09_cpu_map(cpu, 0x80, 0x100, memory, M6X09_READ),
        m6x09_cpu_map(cpu, 0, 0x180, memory, M6X09_READ),
        m6x09_cpu_set_option(cpu, M6X09_OPTION_DEAD_CYCLES, 2),
    };
    for (size_t i = 0; i < COUNT_OF(range); i++)
        ck_assert_msg(range[i] == M6X09_ERROR_RANGE, "call %zu gave %d", i, range[i]);

    ck_assert_int_eq(m6x09_cpu_set_option(cpu, M6X09_OPTION_STACK_BITS, 5),
                     M6X09_ERROR_UNSUPPORTED);
    ck_assert_int_eq(m6x09_cpu_wait(cpu, 1), M6X09_ERROR_STATE);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, (m6x09_reg)99), 0);
    ck_assert_ptr_null(m6x09_cpu_mapped(cpu, 0xFF00, M6X09_READ));
    m6x09_cpu_free(cpu);
}

START_TEST(the_header_only_core_lacks_the_engines_options)
{
    static const m6x09_option options[] = {M6X09_OPTION_DEAD_CYCLES, M6X09_OPTION_MAPPED_ENGINE,
                                           M6X09_OPTION_TRANSLATE, M6X09_OPTION_AUTO_TRANSLATE};
    test_rig *rig = rig_new(M6X09_MC6809, ENGINE_INLINE);
    for (size_t i = 0; i < COUNT_OF(options); i++)
        ck_assert_int_eq(m6x09_core_set_option(&rig->core, options[i], 1), M6X09_ERROR_UNSUPPORTED);
    rig_free(rig);
}

START_TEST(a_6805_has_its_own_limits)
{
    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_M6805);
    ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS), 12);
    ck_assert_int_eq(m6x09_cpu_set_option(cpu, M6X09_OPTION_ADDRESS_BITS, 14), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_set_option(cpu, M6X09_OPTION_STACK_BITS, 0), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x1000), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_set_line(cpu, M6X09_LINE_NMI, true), M6X09_ERROR_ARGUMENT);
    m6x09_cpu_set_reg(cpu, M6X09_REG_S, 0x05);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_S), 0x65);
    m6x09_cpu_free(cpu);
}

START_TEST(a_cpu_without_a_bus_reads_ff)
{
    m6x09_cpu *cpu = m6x09_cpu_new(_i);
    m6x09_cpu_reset(cpu);
    unsigned bits = m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), (1U << bits) - 1);
    ck_assert_int_eq(m6x09_cpu_run(cpu, 1000), M6X09_STOP_BUDGET);
    m6x09_cpu_free(cpu);
}

START_TEST(reads_and_writes_are_mapped_apart)
{
    uint8_t rom[0x100] = {0x41};
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "7C 20 00");
    m6x09_cpu_map(rig->cpu, 0x2000, sizeof rom, rom, M6X09_READ);
    rig_step(rig);
    ck_assert(rom[0] == 0x41 && rig->memory[0x2000] == 0x42);
    rig_free(rig);
}

static int peek_register(void *user, uint16_t address)
{
    return address == 0x2000 ? *(uint8_t *)user : -1;
}

static bool poke_register(void *user, uint16_t address, uint8_t value)
{
    if (address == 0x2000)
        *(uint8_t *)user = value;
    return address == 0x2000;
}

START_TEST(inspection_has_no_side_effects)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "12");
    m6x09_cpu_map(rig->cpu, 0x2000, 0x100, NULL, M6X09_READ | M6X09_WRITE);
    ck_assert_int_eq(m6x09_cpu_peek(rig->cpu, 0x1000), 0x12);
    ck_assert_int_eq(m6x09_cpu_peek(rig->cpu, 0x2000), -1);
    ck_assert_int_eq(m6x09_cpu_poke(rig->cpu, 0x2000, 1), M6X09_ERROR_RANGE);

    uint8_t device = 0;
    m6x09_cpu_set_inspector(rig->cpu, peek_register, poke_register, &device);
    ck_assert_int_eq(m6x09_cpu_poke(rig->cpu, 0x2000, 0x80), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_peek(rig->cpu, 0x2000), 0x80);
    ck_assert_int_eq(m6x09_cpu_poke(rig->cpu, 0x2001, 0x80), M6X09_ERROR_RANGE);
    ck_assert(rig->logged == 0 && rig_cycles(rig) == 6);
    rig_free(rig);
}

START_TEST(moving_pc_abandons_a_wait)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "13 12 86 01");
    rig_run(rig, 100);
    rig_set(rig, M6X09_REG_PC, 0x1002);
    ck_assert_uint_eq(rig_timed_step(rig), 2);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 1);
    rig_free(rig);
}

START_TEST(writing_pc_forgets_the_opcode_already_fetched)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, "01 01");
    rig_set_option(rig, M6X09_OPTION_STOP_AT_UNDEFINED, 1);
    ck_assert_int_eq(rig_step(rig), M6X09_STOP_UNDEFINED);
    rig->memory[0x1000] = 0x86;
    rig_set(rig, M6X09_REG_PC, 0x1000);
    ck_assert_uint_eq(rig_timed_step(rig), 2);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 1);
    rig_free(rig);
}

START_TEST(a_run_without_limit_leaves_time_for_more)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, "13 86 01");
    ck_assert_int_eq(m6x09_cpu_run(rig->cpu, UINT64_MAX), M6X09_STOP_BUDGET);
    ck_assert_uint_eq(rig_cycles(rig), 6 + 2 + 1);
    rig_set(rig, M6X09_REG_CC, 0x10);
    rig_set_line(rig, M6X09_LINE_IRQ, true);
    rig_run(rig, 4);
    ck_assert_uint_eq(rig_get(rig, M6X09_REG_A), 1);
    rig_free(rig);
}

TCase *api_case(void)
{
    TCase *tests = tcase_create("api");
    tcase_add_loop_test(tests, registers_are_described, 0, MODEL_COUNT);
    tcase_add_test(tests, names_are_found_in_either_case);
    tcase_add_test(tests, bad_arguments_are_refused);
    tcase_add_test(tests, the_header_only_core_lacks_the_engines_options);
    tcase_add_test(tests, a_6805_has_its_own_limits);
    tcase_add_loop_test(tests, a_cpu_without_a_bus_reads_ff, 0, MODEL_COUNT);
    tcase_add_test(tests, reads_and_writes_are_mapped_apart);
    tcase_add_test(tests, inspection_has_no_side_effects);
    ON_EVERY_ENGINE(moving_pc_abandons_a_wait);
    ON_EVERY_ENGINE(writing_pc_forgets_the_opcode_already_fetched);
    tcase_add_test(tests, a_run_without_limit_leaves_time_for_more);
    return tests;
}
