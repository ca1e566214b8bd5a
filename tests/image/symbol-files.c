/* Symbol tables, maps and listings, all of one small program. */
#include "image/cases.h"

#include <6x09/asm.h>

/* In the layout of lwasm 4.21, with a macro, an include and cycle counts. */
#define LISTING                                                                                   \
    "                      (         demo.asm):00001         * demo (of):1\n"                     \
    "     E008             (         demo.asm):00002         port    equ $E008\n"                 \
    "0000                  (         demo.asm):00003         pause   macro\n"                     \
    "0000                  (         demo.asm):00004         inner   nop\n"                       \
    "                      (         demo.asm):00005                 endm\n"                      \
    "0001s                 (         demo.asm):00006         field   rmb 1\n"                     \
    "Warning: Operand size larger than required\n"                                                \
    "1000 8E1006           (         demo.asm):00007         start:  ldx #text\n"                 \
    "                      (         demo.asm):00008                 pause\n"                     \
    "1003 12               (            pause):00001         l@      nop\n"                       \
    "1004 12               (       lib/io.asm):00021 (1)             nop\n"                       \
    "1005 39               (       lib/io.asm):00022 (4)     5       leave   rts\n"               \
    "1006 3031323334353637 (         demo.asm):00010                 text    fcc /01234567890/\n" \
    "     383930\n"

static const char *const files[] = {
    LISTING,
    LISTING "\nSymbol Table:\n[ L] l@      1003\n[ G] leave   1005\n[ G] port    E008\n"
            "[ G] start   1000\n[ G] text    1006\n[ G] later   <<incomplete>>\n",
    "port EQU $E008 ; constant\nstart EQU $1000\nleave EQU $1005\ntext EQU $1006\n",
    "port\tset\t57352\nstart: = 0x1000\nleave equ $1005;done\n* remark\ntext\tequ\t4102\n",
    "Section: code (a.o) load at 1000, length 0011\nSymbol: leave (my (1).o) = 1005\n"
    "Symbol: port (a.o) = E008\nSymbol: start (a.o) = 1000\nSymbol: text (a.o) = 1006\n"};

enum {
    LISTINGS = 2,
    MAP = 4
};

static m6x09_error error = M6X09_ERROR_INIT;

static m6x09_symbols *table_from(const char *data, size_t size)
{
    m6x09_symbols *table = m6x09_symbols_new();
    ck_assert_msg(m6x09_symbols_read(table, "file", data, size, &error) == M6X09_OK, "%u: %s",
                  error.line, error.message);
    return table;
}

static void assert_name(const m6x09_symbols *table, uint16_t address, const char *name,
                        m6x09_symbol_kind kind)
{
    m6x09_symbol_kind found;
    ck_assert_pstr_eq(m6x09_symbols_name(table, address, &found), name);
    ck_assert_int_eq(found, kind);
}

static void assert_names(const m6x09_symbols *table, m6x09_symbol_kind kind_of_port)
{
    assert_name(table, 0x1000, "start", M6X09_SYMBOL_LABEL);
    assert_name(table, 0x1005, "leave", M6X09_SYMBOL_LABEL);
    assert_name(table, 0x1006, "text", M6X09_SYMBOL_LABEL);
    assert_name(table, 0xE008, "port", kind_of_port);
    ck_assert_ptr_null(m6x09_symbols_at(table, 4, NULL, NULL));
}

static void assert_line(const m6x09_symbols *table, uint16_t address, const char *file,
                        unsigned line)
{
    unsigned found;
    ck_assert_pstr_eq(m6x09_symbols_line(table, address, &found), file);
    ck_assert_uint_eq(found, line);
    ck_assert(m6x09_symbols_is_data(table, address) == (address >= 0x1006));
}

START_TEST(each_file_is_read_however_it_was_saved)
{
    int which = _i / VARIANT_COUNT;
    buffer file = variant_of(files[which], _i % VARIANT_COUNT);
    m6x09_symbols *table = table_from(file.text, file.size);
    assert_names(table, which == MAP ? M6X09_SYMBOL_LABEL : M6X09_SYMBOL_CONSTANT);
    if (which < LISTINGS) {
        assert_line(table, 0x1002, "demo.asm", 7);
        assert_line(table, 0x1003, "demo.asm", 8);
        assert_line(table, 0x1005, "lib/io.asm", 22);
        assert_line(table, 0x1010, "demo.asm", 10);
        ck_assert(!m6x09_symbols_line(table, 0x1011, NULL) && !m6x09_symbols_line(table, 0, NULL));
    }
    m6x09_symbols_free(table);
    free(file.text);
}
END_TEST

START_TEST(a_listing_may_be_pasted_from_a_page_or_a_terminal)
{
    static const char *const blanks[] = {"\xC2\xA0", "\xA0", "\x1B[1;32m \x1B[0m\x1B[K"};
    char text[2048];
    size_t size = 0;
    for (const char *at = "1000 8E1014           (      demo.asm):00016         start ldx #msg\n";
         *at; at++) {
        size_t length = *at == ' ' ? strlen(blanks[_i]) : 1;
        memcpy(text + size, *at == ' ' ? blanks[_i] : at, length);
        size += length;
    }
    m6x09_symbols *table = table_from(text, size);
    assert_name(table, 0x1000, "start", M6X09_SYMBOL_LABEL);
    assert_line(table, 0x1002, "demo.asm", 16);
    m6x09_symbols_free(table);
}
END_TEST

START_TEST(a_map_does_not_undo_what_a_listing_showed)
{
    m6x09_symbols *table = table_from(LISTING, strlen(LISTING));
    ck_assert_int_eq(m6x09_symbols_read(table, NULL, files[MAP], strlen(files[MAP]), NULL),
                     M6X09_OK);
    assert_names(table, M6X09_SYMBOL_CONSTANT);
    m6x09_symbols_free(table);
}
END_TEST

START_TEST(what_we_write_is_read_back)
{
    static const char source[] = "port equ $E008\n org $1000\nstart ldx #text\n nop\n nop\n"
                                 "leave rts\ntext fcc /0123456789abcdefghij/\n";
    m6x09_asm *as = m6x09_asm_new(M6X09_MC6809);
    m6x09_image *image = m6x09_image_new();
    m6x09_symbols *original = m6x09_symbols_new();
    ck_assert_int_eq(m6x09_asm_run(as, "a folder/own (2).asm", BYTES(source), NULL), M6X09_OK);
    m6x09_asm_get(as, image, original, NULL);

    buffer file = {0};
    ck_assert_int_eq(
        _i == 0   ? m6x09_asm_write_listing(as, append, &file, NULL)
        : _i == 1 ? m6x09_asm_write_symbols(as, false, append, &file, NULL)
                  : m6x09_image_write(image, M6X09_FORMAT_ELF, original, append, &file, NULL),
        M6X09_OK);
    m6x09_symbols *table = table_from(file.text, file.size);
    assert_names(table, M6X09_SYMBOL_CONSTANT);
    for (int i = 0; _i == 0 && i < 2; i++) {
        assert_line(i ? table : original, 0x1002, "a folder/own (2).asm", 3);
        assert_line(i ? table : original, 0x1019, "a folder/own (2).asm", 7);
    }
    m6x09_symbols_free(table);
    m6x09_symbols_free(original);
    m6x09_image_free(image);
    m6x09_asm_free(as);
    free(file.text);
}
END_TEST

static const char *const bad_lines[] = {" LDA #1",
                                        "S9030000FC",
                                        "b EQU",
                                        "b EQU $12G4",
                                        "b EQU $100000000",
                                        "b\1 EQU 1",
                                        "Symbol: b (a.o) = ",
                                        "Symbol: b (a.o)",
                                        "[ G b 1000",
                                        "1000 12               00001                 nop"};

START_TEST(another_kind_of_file_is_refused_whole)
{
    char text[100];
    snprintf(text, sizeof text, "a EQU 1\n\n%s\nc EQU 3\n", bad_lines[_i]);
    m6x09_symbols *table = m6x09_symbols_new();
    ck_assert_int_eq(m6x09_symbols_read(table, "file", text, strlen(text), &error),
                     M6X09_ERROR_FORMAT);
    ck_assert_str_eq(error.file, "file");
    ck_assert_uint_eq(error.line, 3);
    ck_assert_ptr_null(m6x09_symbols_at(table, 0, NULL, NULL));
    m6x09_symbols_free(table);
}
END_TEST

START_TEST(a_damaged_table_in_a_listing_is_refused)
{
    m6x09_symbols *table = m6x09_symbols_new();
    ck_assert_int_eq(
        m6x09_symbols_read(table, NULL, BYTES(LISTING "Symbol Table:\n[ G] start 1O00\n"), &error),
        M6X09_ERROR_FORMAT);
    ck_assert_uint_eq(error.line, 16);
    m6x09_symbols_free(table);
}
END_TEST

START_TEST(what_rmb_only_numbers_is_no_label)
{
    static const char listing[] = "0001            (os9.d):00001         call    rmb 1\n"
                                  "0200            (m.asm):00001         buffer  rmb 8\n"
                                  "0100.           (m.asm):00002         field   rmb 2\n"
                                  "0000            (m.asm):00003         start   rmb 0\n"
                                  "0000 8601       (m.asm):00004                 lda #call\n";
    m6x09_symbols *names = m6x09_symbols_new();
    ck_assert_int_eq(m6x09_symbols_read(names, NULL, listing, strlen(listing), NULL), M6X09_OK);
    ck_assert_str_eq(m6x09_symbols_nearest(names, 0x1FF, NULL), "start");
    ck_assert_str_eq(m6x09_symbols_nearest(names, 0x201, NULL), "buffer");
    ck_assert_str_eq(m6x09_symbols_name(names, 1, NULL), "call");
    m6x09_symbols_free(names);
}
END_TEST

TCase *symbol_files_case(void)
{
    TCase *tests = tcase_create("symbol files");
    tcase_add_loop_test(tests, each_file_is_read_however_it_was_saved, 0,
                        COUNT_OF(files) * VARIANT_COUNT);
    tcase_add_loop_test(tests, a_listing_may_be_pasted_from_a_page_or_a_terminal, 0, 3);
    tcase_add_test(tests, a_map_does_not_undo_what_a_listing_showed);
    tcase_add_loop_test(tests, what_we_write_is_read_back, 0, 3);
    tcase_add_loop_test(tests, another_kind_of_file_is_refused_whole, 0, COUNT_OF(bad_lines));
    tcase_add_test(tests, a_damaged_table_in_a_listing_is_refused);
    tcase_add_test(tests, what_rmb_only_numbers_is_no_label);
    return tests;
}
