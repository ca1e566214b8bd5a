/* Traces, profiles and coverage. The cycle counts are those of the data sheet. */
#include "rig.h"

static const char program[] = "main  ldb #3\n"   /* 2 cycles */
                              "loop  bsr work\n" /* 7 */
                              "      decb\n"     /* 2 */
                              "      bne loop\n" /* 3 */
                              "done  bra done\n" /* 3 */
                              "never beq done\n"
                              "table fcb 1,2,3\n"
                              "work  stb <$40\n" /* 4 */
                              "      rts\n";     /* 5 */

enum {
    PROGRAM_CYCLES = 2 + 3 * (7 + 4 + 5 + 2 + 3) + 3
};

static size_t output_lines(void)
{
    size_t count = 0;
    for (const char *at = the.output; (at = strchr(at, '\n')); at++)
        count++;
    return count;
}

static m6x09_trace *start_trace(m6x09_trace_kind kind, const char *first, const char *last,
                                m6x09_sink_fn *sink)
{
    return m6x09_trace_new(the.cpu, kind, address_of(first), address_of(last), the.symbols, sink,
                           NULL, NULL);
}

START_TEST(an_instruction_trace_keeps_to_its_range)
{
    load(M6X09_MC6809, program);
    m6x09_trace *trace = start_trace(M6X09_TRACE_INSTRUCTIONS, "work", "work + 1", collect);
    m6x09_cpu_run(the.cpu, PROGRAM_CYCLES);
    m6x09_trace_free(trace);
    ck_assert_uint_eq(output_lines(), 3);
    assert_output_has("010E D740 ");
    assert_output_has(" work ");
    assert_output_has(" STB ");
    assert_output_has(" b=02 ");
    ck_assert_ptr_null(start_trace(M6X09_TRACE_BUS, "2", "1", collect));
}
END_TEST

START_TEST(a_bus_trace_has_every_cycle)
{
    load(M6X09_MC6809, program);
    m6x09_trace *trace = start_trace(M6X09_TRACE_BUS, "0", "$FFFF", collect);
    m6x09_cpu_run(the.cpu, PROGRAM_CYCLES);
    m6x09_trace_free(trace);
    ck_assert_uint_eq(output_lines(), PROGRAM_CYCLES);
    assert_output_has("0100 R C6 opcode main\n");
    assert_output_has("0101 R 03 operand\n");
    assert_output_has("FFFF R 00 dead\n");
    assert_output_has("0040 W 03 write\n");
}
END_TEST

START_TEST(a_failed_sink_ends_the_trace_and_the_run)
{
    load(M6X09_MC6809, program);
    m6x09_trace *trace = start_trace(M6X09_TRACE_INSTRUCTIONS, "0", "$FFFF", refuse_output);
    ck_assert_int_eq(m6x09_cpu_run(the.cpu, 100), M6X09_STOP_REQUESTED);
    ck_assert_int_eq(m6x09_trace_status(trace), M6X09_ERROR_IO);
    ck_assert_int_eq(m6x09_cpu_run(the.cpu, 100), M6X09_STOP_BUDGET);
    m6x09_trace_free(trace);
}
END_TEST

static m6x09_profile *profile_program(void)
{
    load(M6X09_MC6809, program);
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    m6x09_cpu_run(the.cpu, PROGRAM_CYCLES);
    return profile;
}

START_TEST(callgrind_has_each_routine_and_call)
{
    m6x09_profile *profile = profile_program();
    ck_assert_uint_eq(m6x09_profile_count(profile, address_of("loop")), 3);
    ck_assert_uint_eq(m6x09_profile_cycles(profile, address_of("done")), 3);
    OK(m6x09_profile_write_callgrind(profile, the.symbols, collect, NULL, NULL));
    assert_output_has("summary: 68\n\n"
                      "fl=test.asm\nfn=main\n0x0100 1 2\n0x0102 2 21\n"
                      "cfi=test.asm\ncfn=work\ncalls=3 0x010E 8\n0x0102 2 27\n"
                      "0x0104 3 6\n0x0105 4 9\n0x0107 5 3\n\n"
                      "fl=test.asm\nfn=work\n0x010E 8 12\n0x0110 9 15\n");
    OK(m6x09_profile_write_callgrind(profile, NULL, collect, NULL, NULL));
    assert_output_has("fl=???\nfn=$010E\n0x010E 0 12\n");
    ck_assert_int_eq(m6x09_profile_write_callgrind(profile, NULL, refuse_output, NULL, NULL),
                     M6X09_ERROR_IO);
    m6x09_profile_free(profile);
}
END_TEST

START_TEST(lcov_has_code_lines_and_branches)
{
    m6x09_profile *profile = profile_program();
    OK(m6x09_profile_write_lcov(profile, the.symbols, collect, NULL, NULL));
    ck_assert_str_eq(the.output, "TN:\nSF:test.asm\nDA:1,1\nDA:2,3\nDA:3,3\n"
                                 "BRDA:4,0,0,2\nBRDA:4,0,1,1\nDA:4,3\nDA:5,1\n"
                                 "BRDA:6,0,0,-\nBRDA:6,0,1,-\nDA:6,0\nDA:8,3\nDA:9,3\n"
                                 "BRF:4\nBRH:2\nLF:8\nLH:7\nend_of_record\n");
    ck_assert_int_eq(m6x09_profile_write_lcov(profile, NULL, collect, NULL, NULL),
                     M6X09_ERROR_ARGUMENT);
    m6x09_profile_free(profile);
}
END_TEST

START_TEST(an_interrupt_entry_is_charged_to_its_handler)
{
    load((m6x09_model)(_i % 4), " nop\n nop\n");
    uint32_t last = (1U << m6x09_cpu_get_option(the.cpu, M6X09_OPTION_ADDRESS_BITS)) - 1;
    memset(&the.memory[last - 15], 0x02, 16);
    m6x09_cpu_set_reg(the.cpu, M6X09_REG_CC, 0);
    m6x09_cpu_set_reg(the.cpu, M6X09_REG_MD, _i == 5);
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    uint64_t start = m6x09_cpu_cycles(the.cpu);
    m6x09_cpu_step(the.cpu);
    uint64_t middle = m6x09_cpu_cycles(the.cpu);
    OK(m6x09_cpu_set_line(the.cpu, _i == 4 ? M6X09_LINE_FIRQ : M6X09_LINE_IRQ, true));
    m6x09_cpu_step(the.cpu);
    ck_assert_uint_eq(m6x09_profile_cycles(profile, 0x100), middle - start);
    ck_assert_uint_eq(m6x09_profile_cycles(profile, 0x202), m6x09_cpu_cycles(the.cpu) - middle);
    m6x09_profile_free(profile);
}
END_TEST

START_TEST(a_large_profile_loses_no_cycle)
{
    load(M6X09_MC6809, " nop\n");
    memset(&the.memory[0x100], 0x12, 5000);
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    m6x09_cpu_run(the.cpu, 2 * 5000);
    OK(m6x09_profile_write_callgrind(profile, NULL, collect, NULL, NULL));
    assert_output_has("summary: 10000\n");
    m6x09_profile_free(profile);
}
END_TEST

START_TEST(the_handler_that_ends_a_wait_is_charged_only_its_entry)
{
    load(M6X09_M146805, " cli\n wait\nisr nop\n nop\n org $1FFA\n fdb isr\n");
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    m6x09_cpu_run(the.cpu, 100);
    uint64_t asleep = m6x09_cpu_cycles(the.cpu);
    OK(m6x09_cpu_set_line(the.cpu, M6X09_LINE_IRQ, true));
    while (!value_of("pc == isr + 1"))
        m6x09_cpu_step(the.cpu);
    ck_assert_uint_le(m6x09_profile_cycles(profile, address_of("isr")),
                      m6x09_cpu_cycles(the.cpu) - asleep);
    ck_assert_uint_eq(m6x09_profile_cycles(profile, address_of("isr")), 10);
    m6x09_profile_free(profile);
}
END_TEST

START_TEST(time_after_the_end_is_left_out)
{
    load(M6X09_MC6809, _i ? " bsr last\nlast sync\n" : " bsr last\nlast bra last\n");
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    m6x09_cpu_run(the.cpu, 1000);
    ck_assert_uint_ge(m6x09_profile_cycles(profile, address_of("last")), 1000 - 7);
    m6x09_profile_end(profile);
    m6x09_cpu_run(the.cpu, 1000);
    ck_assert_uint_eq(m6x09_profile_count(profile, address_of("last")), 1);
    OK(m6x09_profile_write_callgrind(profile, NULL, collect, NULL, NULL));
    assert_output_has(_i ? "summary: 7\n" : "summary: 10\n");
    m6x09_profile_free(profile);
}
END_TEST

/* Each run is ten branches of 3 cycles. A restore hides the end of the last one before it. */
START_TEST(a_jump_to_itself_keeps_its_cycles_over_a_restore)
{
    uint8_t snapshot[2048];
    load(M6X09_MC6809, "last bra last\n");
    size_t size = m6x09_cpu_save(the.cpu, snapshot, sizeof snapshot);
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    m6x09_cpu_run(the.cpu, 30);
    OK(m6x09_cpu_restore(the.cpu, snapshot, size, NULL));
    ck_assert_uint_eq(m6x09_profile_cycles(profile, address_of("last")), 27);
    m6x09_cpu_run(the.cpu, 30);
    ck_assert_uint_eq(m6x09_profile_count(profile, address_of("last")), 20);
    ck_assert_uint_eq(m6x09_profile_cycles(profile, address_of("last")), 27 + 30);
    m6x09_profile_free(profile);
}
END_TEST

START_TEST(names_stay_text)
{
    load(M6X09_MC6809, " jsr $110\n nop\n org $110\n rts\n");
    m6x09_symbols *names = m6x09_symbols_new();
    OK(m6x09_symbols_add_line(names, 0x100, 3, "(1) a.asm", 1));
    OK(m6x09_symbols_add_line(names, 0x110, 1, "b\nDA:9,9\033.asm", 1));
    OK(m6x09_symbols_add(names, "c\xC2\x9Bz", 0x110, M6X09_SYMBOL_LABEL));
    m6x09_profile *profile = m6x09_profile_new(the.cpu);
    m6x09_trace *trace =
        m6x09_trace_new(the.cpu, (m6x09_trace_kind)_i, 0, 0xFFFF, names, collect, NULL, NULL);
    m6x09_cpu_run(the.cpu, 14);
    assert_output_has(" c\\xC2\\x9Bz");
    OK(m6x09_profile_write_callgrind(profile, names, collect, NULL, NULL));
    assert_output_has("\nfl=(1) (1) a.asm\n");
    assert_output_has("\nfl=b\\x0ADA:9,9\\x1B.asm\nfn=c\\xC2\\x9Bz\n");
    OK(m6x09_profile_write_lcov(profile, names, collect, NULL, NULL));
    assert_output_has("\nSF:b\\x0ADA:9,9\\x1B.asm\n");
    ck_assert_ptr_null(strpbrk(the.output, "\033\x9B"));
    m6x09_trace_free(trace);
    m6x09_profile_free(profile);
    m6x09_symbols_free(names);
}
END_TEST

TCase *observer_case(void)
{
    TCase *tests = rig_case("observers");
    tcase_add_test(tests, an_instruction_trace_keeps_to_its_range);
    tcase_add_test(tests, a_bus_trace_has_every_cycle);
    tcase_add_test(tests, a_failed_sink_ends_the_trace_and_the_run);
    tcase_add_test(tests, callgrind_has_each_routine_and_call);
    tcase_add_test(tests, lcov_has_code_lines_and_branches);
    tcase_add_loop_test(tests, an_interrupt_entry_is_charged_to_its_handler, 0, 6);
    tcase_add_test(tests, a_large_profile_loses_no_cycle);
    tcase_add_test(tests, the_handler_that_ends_a_wait_is_charged_only_its_entry);
    tcase_add_loop_test(tests, time_after_the_end_is_left_out, 0, 2);
    tcase_add_test(tests, a_jump_to_itself_keeps_its_cycles_over_a_restore);
    tcase_add_loop_test(tests, names_stay_text, 0, 2);
    return tests;
}
