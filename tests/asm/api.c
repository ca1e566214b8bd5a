/* The contracts of asm.h. */
#include "asm/cases.h"
#include <string.h>

static m6x09_asm *as;
static m6x09_image *image;
static m6x09_symbols *symbols;

static void set_up(void)
{
    as = new_assembler(M6X09_MC6809, M6X09_DIALECT_MOTOROLA);
    image = m6x09_image_new();
    symbols = m6x09_symbols_new();
}

static void tear_down(void)
{
    m6x09_asm_free(as);
    m6x09_image_free(image);
    m6x09_symbols_free(symbols);
}

START_TEST(results_have_bytes_entry_names_and_lines)
{
    m6x09_symbol_kind kind;
    unsigned line = 0;
    m6x09_asm_set_origin(as, 0x200);
    ck_assert_int_eq(
        run_text(as, "k equ 7\nm macro\n nop\n endm\ngo m\n rmb 1\nt equ *\n fcb k\n end go"),
        M6X09_OK);
    ck_assert_int_eq(m6x09_asm_get(as, image, symbols, NULL), M6X09_OK);
    ck_assert_int_eq(m6x09_image_entry(image), 0x200);
    ck_assert_int_eq(m6x09_image_byte(image, 0x201), -1);
    ck_assert_int_eq(m6x09_image_byte(image, 0x202), 7);
    ck_assert_pstr_eq(m6x09_symbols_name(symbols, 7, &kind), "k");
    ck_assert_int_eq(kind, M6X09_SYMBOL_CONSTANT);
    ck_assert_pstr_eq(m6x09_symbols_name(symbols, 0x202, &kind), "t");
    ck_assert_int_eq(kind, M6X09_SYMBOL_LABEL);
    ck_assert_pstr_eq(m6x09_symbols_line(symbols, 0x200, &line), "src/main.asm");
    ck_assert_uint_eq(line, 5);
    ck_assert_ptr_null(m6x09_symbols_line(symbols, 0x201, NULL));
}
END_TEST

START_TEST(one_line_uses_the_hosts_names)
{
    uint8_t bytes[5] = {0};
    size_t size = sizeof bytes;
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_symbols_add(symbols, "loop", 0x1000, M6X09_SYMBOL_LABEL);
    ck_assert_int_eq(
        m6x09_asm_line(M6X09_MC6809, "bne loop\n", 0x1004, symbols, bytes, &size, NULL), M6X09_OK);
    ck_assert(size == 2 && bytes[0] == 0x26 && bytes[1] == 0xFA);
    ck_assert_int_eq(m6x09_asm_line(M6X09_MC6809, "jmp loop", 0, symbols, bytes, &size, NULL),
                     M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_asm_line(M6X09_MC6809, "nop\nnop", 0, NULL, bytes, &size, NULL),
                     M6X09_ERROR_FORMAT);
    ck_assert_int_eq(m6x09_asm_line(M6X09_MC6809, "bne loop", 0, NULL, bytes, &size, &error),
                     M6X09_ERROR_FORMAT);
    ck_assert_str_eq(error.message, "undefined symbol 'loop'");
    ck_assert(size == 2 && bytes[0] == 0x26 && error.line == 0);
    ck_assert_int_eq(m6x09_asm_line(M6X09_M6805, "rts", 0, NULL, bytes, &size, NULL), M6X09_OK);
    ck_assert(size == 1 && bytes[0] == 0x81);
}
END_TEST

START_TEST(source_may_replace_the_hosts_names)
{
    output made = {0};
    m6x09_symbols_add(symbols, "a", 1, M6X09_SYMBOL_CONSTANT);
    m6x09_symbols_add(symbols, "b", 2, M6X09_SYMBOL_CONSTANT);
    m6x09_symbols_add(symbols, "c", 3, M6X09_SYMBOL_CONSTANT);
    m6x09_asm_set_symbols(as, symbols);
    ck_assert_int_eq(run_text(as, "c set c+1\n ifdef a\n fcb a,b,c\n endif\nb equ 9"), M6X09_OK);
    m6x09_asm_write_program(as, M6X09_ASM_NO_RECORDS, collect, &made, NULL);
    ck_assert_str_eq(made.text, "\x01\x09\x04");
}
END_TEST

START_TEST(runs_are_independent_and_settings_last)
{
    ck_assert_int_eq(m6x09_asm_set_pragma(as, "nocase"), M6X09_OK);
    ck_assert_int_eq(run_text(as, "a equ 1\n fcb A\n pragma 6309"), M6X09_OK);
    ck_assert_int_eq(run_text(as, " fcb a"), M6X09_ERROR_FORMAT);
    ck_assert_int_eq(run_text(as, " clrd"), M6X09_ERROR_FORMAT);
    ck_assert_int_eq(run_text(as, "a equ 2\n fcb A"), M6X09_OK);
    m6x09_asm_set_reader(as, NULL, NULL);
    ck_assert_int_eq(m6x09_asm_get(as, image, NULL, NULL), M6X09_ERROR_STATE);
    ck_assert_int_eq(run_text(as, " include defs.asm"), M6X09_ERROR_FORMAT);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    m6x09_dialect dialect;
    ck_assert_ptr_null(m6x09_asm_new((m6x09_model)(M6X09_M68HC05 + 1)));
    ck_assert_ptr_null(m6x09_dialect_name((m6x09_dialect)12));
    ck_assert_int_eq(m6x09_asm_set_dialect(as, (m6x09_dialect)12), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_asm_set_pragma(as, ""), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_dialect_find("intel", &dialect), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_dialect_find("CCASM", &dialect), M6X09_OK);
    ck_assert_str_eq(m6x09_dialect_name(dialect), "ccasm");
}
END_TEST

START_TEST(full_sink_fails_the_writer_and_keeps_the_results)
{
    output full = {.size = sizeof full.text - 1};
    ck_assert_int_eq(run_text(as, "a nop\n rts"), M6X09_OK);
    ck_assert_int_eq(m6x09_asm_write_listing(as, collect, &full, NULL), M6X09_ERROR_IO);
    ck_assert_int_eq(m6x09_asm_write_symbols(as, false, collect, &full, NULL), M6X09_ERROR_IO);
    ck_assert_int_eq(m6x09_asm_write_program(as, M6X09_ASM_RECORDS, collect, &full, NULL),
                     M6X09_ERROR_IO);
    ck_assert_int_eq(m6x09_asm_get(as, image, NULL, NULL), M6X09_OK);
    ck_assert_int_eq(m6x09_image_byte(image, 1), 0x39);
}
END_TEST

TCase *api_case(void)
{
    TCase *tcase = tcase_create("api");
    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, results_have_bytes_entry_names_and_lines);
    tcase_add_test(tcase, one_line_uses_the_hosts_names);
    tcase_add_test(tcase, source_may_replace_the_hosts_names);
    tcase_add_test(tcase, runs_are_independent_and_settings_last);
    tcase_add_test(tcase, bad_arguments_are_refused);
    tcase_add_test(tcase, full_sink_fails_the_writer_and_keeps_the_results);
    return tcase;
}
