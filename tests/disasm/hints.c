/* Hints, as a C host gives them. */
#include "disasm/cases.h"

#include <6x09/hints.h>

static buffer listing_of(const m6x09_hints *hints, const uint8_t *bytes, size_t size)
{
    buffer text = {0};
    m6x09_image *image = image_of(0x1000, bytes, size);
    ck_assert(!m6x09_disasm_image_with_hints(M6X09_MC6809, image, NULL, hints, M6X09_DISASM_LISTING,
                                             append, &text, NULL));
    m6x09_image_free(image);
    return text;
}

START_TEST(marks_and_labels_steer_it_and_a_bad_file_changes_nothing)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_hints *hints = m6x09_hints_new();
    ck_assert(!m6x09_hints_mark(hints, M6X09_HINT_TEXT, 0x1001, 0x1002));
    ck_assert(!m6x09_hints_mark(hints, M6X09_HINT_HIDDEN, 0x1003, 0xFFFF));
    ck_assert(!m6x09_hints_label(hints, 0x1001, "word"));
    ck_assert_int_eq(m6x09_hints_mark(hints, M6X09_HINT_CODE, 2, 1), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_hints_mark(hints, (m6x09_hint)9, 1, 2), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_hints_label(hints, 0, ""), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(
        m6x09_hints_read(hints, "f",
                         BYTES("label 1001 other\ncomment 1000 x\ncode 1001\ninclude g"), NULL,
                         NULL, &error),
        M6X09_ERROR_ARGUMENT);
    ck_assert_uint_eq(error.line, 4);

    buffer text = listing_of(hints, BYTES("\x39OK\x12"));
    ck_assert_str_eq(text.text, "1000  39              RTS\n"
                                "word:\n"
                                "1001  4F 4B           FCC   \"OK\"\n");
    free(text.text);
    m6x09_hints_free(hints);
}
END_TEST

START_TEST(a_watched_run_is_written_as_an_info_file)
{
    static uint8_t memory[0x100] = {0x12, 0xDC, 0x20, 0x20, 0xFE}; /* NOP, LDD <$20, BRA * */
    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    m6x09_hints *hints = m6x09_hints_new();
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ);
    m6x09_cpu_reset(cpu);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0);
    ck_assert(!m6x09_hints_watch(hints, cpu));
    m6x09_cpu_run(cpu, 30);
    ck_assert(!m6x09_hints_watch(hints, NULL));
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x40);
    m6x09_cpu_step(cpu);
    m6x09_cpu_free(cpu);

    buffer text = {0};
    ck_assert(!m6x09_hints_write_run(hints, append, &text, NULL));
    ck_assert_str_eq(strchr(text.text, '\n') + 1,
                     "executed 0000-0001\nexecuted 0003\nread 0020-0021\n");
    ck_assert_int_eq(m6x09_hints_write_run(hints, refuse_output, NULL, NULL), M6X09_ERROR_IO);
    free(text.text);
    m6x09_hints_free(hints);
}
END_TEST

TCase *hints_case(void)
{
    TCase *tests = tcase_create("hints");
    tcase_add_test(tests, marks_and_labels_steer_it_and_a_bad_file_changes_nothing);
    tcase_add_test(tests, a_watched_run_is_written_as_an_info_file);
    return tests;
}
