/* The table of names and source lines. */
#include "common/array.h"
#include "image/cases.h"

static m6x09_symbols *table;

static void new_table(void)
{
    table = m6x09_symbols_new();
}

static void free_table(void)
{
    m6x09_symbols_free(table);
}

static void add(const char *name, uint32_t value, m6x09_symbol_kind kind)
{
    ck_assert_int_eq(m6x09_symbols_add(table, name, value, kind), M6X09_OK);
}

static long value_of(const char *name)
{
    uint32_t value;
    return m6x09_symbols_find(table, name, &value) ? (long)value : -1;
}

static long address_of(const char *file, unsigned line)
{
    uint16_t address;
    return m6x09_symbols_find_line(table, file, line, &address) ? address : -1;
}

START_TEST(the_exact_spelling_comes_before_any_case)
{
    add("Loop", 1, M6X09_SYMBOL_LABEL);
    add("LOOP", 2, M6X09_SYMBOL_LABEL);
    ck_assert_int_eq(value_of("LOOP"), 2);
    ck_assert_int_eq(value_of("loop"), 1);
    ck_assert_int_eq(value_of("loo"), -1);
}
END_TEST

START_TEST(an_address_is_named_by_its_first_label)
{
    add("constant", 0x1000, M6X09_SYMBOL_CONSTANT);
    add("first", 0x1000, M6X09_SYMBOL_LABEL);
    add("second", 0x1000, M6X09_SYMBOL_LABEL);
    add("wide", 0x12000, M6X09_SYMBOL_LABEL);
    add("first", 0x1000, M6X09_SYMBOL_LABEL);
    ck_assert_str_eq(m6x09_symbols_name(table, 0x1000, NULL), "first");
    ck_assert_ptr_null(m6x09_symbols_name(table, 0x2000, NULL));
    add("first", 0x3000, M6X09_SYMBOL_LABEL);
    ck_assert_str_eq(m6x09_symbols_name(table, 0x1000, NULL), "second");
    add("second", 0x3000, M6X09_SYMBOL_LABEL);
    m6x09_symbol_kind kind;
    ck_assert_str_eq(m6x09_symbols_name(table, 0x1000, &kind), "constant");
    ck_assert_int_eq(kind, M6X09_SYMBOL_CONSTANT);
    ck_assert_str_eq(m6x09_symbols_at(table, 3, NULL, NULL), "wide");
    ck_assert_ptr_null(m6x09_symbols_at(table, 4, NULL, NULL));
}
END_TEST

START_TEST(the_nearest_label_agrees_with_a_search)
{
    enum {
        NAMES = 200
    };
    uint64_t seed = first_seed();
    int32_t labels[NAMES];
    for (int round = 0; round < 10 * NAMES; round++) {
        char name[16];
        snprintf(name, sizeof name, "n%d", round % NAMES);
        uint32_t value = 0x300 + random_below(&seed, 500) * 127;
        bool is_label = random_below(&seed, 3);
        add(name, value, is_label ? M6X09_SYMBOL_LABEL : M6X09_SYMBOL_CONSTANT);
        labels[round % NAMES] = is_label ? (int32_t)value : -1;
    }
    for (int32_t at = 0; at <= 0xFFFF; at += 15) {
        int32_t best = -1;
        for (int i = 0; i < NAMES; i++)
            if (labels[i] <= at && labels[i] > best)
                best = labels[i];
        uint16_t offset;
        const char *name = m6x09_symbols_nearest(table, (uint16_t)at, &offset);
        ck_assert(name ? value_of(name) == best && offset == at - best : best < 0);
    }
}
END_TEST

START_TEST(bad_names_are_refused)
{
    char name[257] = "";
    ck_assert_int_eq(m6x09_symbols_add(table, "", 0, 0), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_symbols_add(table, "a b", 0, 0), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_symbols_add(table, "a", 0, 2), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_symbols_add(table, memset(name, 'x', 256), 0, 0), M6X09_ERROR_LIMIT);
    ck_assert_ptr_null(m6x09_symbols_at(table, 0, NULL, NULL));
    add(name + 1, 0, M6X09_SYMBOL_LABEL);
}
END_TEST

START_TEST(the_stated_number_of_names_fits)
{
    char name[16];
    add("first", 7, M6X09_SYMBOL_LABEL);
    const char *first = m6x09_symbols_name(table, 7, NULL);
    uint32_t count = 0;
    do
        snprintf(name, sizeof name, "n%u", (unsigned)++count);
    while (m6x09_symbols_add(table, name, count, M6X09_SYMBOL_CONSTANT) == M6X09_OK);
    ck_assert_uint_eq(count, 500000);
    ck_assert_int_eq(value_of("N454321"), 454321);
    ck_assert_str_eq(first, "first");
    add("first", 8, M6X09_SYMBOL_LABEL);
}
END_TEST

START_TEST(lines_map_both_ways)
{
    m6x09_symbols_add_line(table, 0x1000, 3, "src/main.asm", 5);
    m6x09_symbols_add_line(table, 0x1003, 2, "io.asm", 1);
    m6x09_symbols_add_line(table, 0x0F00, 2, "src/main.asm", 9);
    m6x09_symbols_mark_data(table, 0x0F00, 2);
    unsigned line;
    ck_assert_str_eq(m6x09_symbols_line(table, 0x1002, &line), "src/main.asm");
    ck_assert_uint_eq(line, 5);
    ck_assert_ptr_null(m6x09_symbols_line(table, 0x1005, &line));
    ck_assert(m6x09_symbols_is_data(table, 0x0F01) && !m6x09_symbols_is_data(table, 0x1000));

    ck_assert_int_eq(address_of("main.asm", 1), 0x1000);
    ck_assert_int_eq(address_of(NULL, 6), 0x0F00);
    ck_assert_int_eq(address_of("/home/me/io.asm", 1), 0x1003);
    ck_assert_int_eq(address_of("main.asm", 10), -1);
    ck_assert_int_eq(address_of("ain.asm", 5), -1);
    ck_assert_int_eq(m6x09_symbols_add_line(table, 0xFFFF, 2, "a", 1), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_symbols_add_line(table, 0, 1, "a", 0), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_symbols_mark_data(table, 0xFFFF, 2), M6X09_ERROR_RANGE);
}
END_TEST

START_TEST(merging_keeps_both_tables)
{
    m6x09_symbols *other = m6x09_symbols_new();
    m6x09_symbols_add(other, "both", 2, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add_line(other, 2, 1, "other.asm", 20);
    m6x09_symbols_mark_data(other, 2, 1);
    add("both", 1, M6X09_SYMBOL_LABEL);
    add("own", 3, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add_line(table, 1, 2, "own.asm", 10);
    ck_assert_int_eq(m6x09_symbols_merge(table, other), M6X09_OK);
    m6x09_symbols_free(other);
    ck_assert(value_of("both") == 2 && value_of("own") == 3);
    ck_assert(address_of("own.asm", 10) == 1 && address_of("other.asm", 20) == 2);
    ck_assert(m6x09_symbols_is_data(table, 2));
}
END_TEST

START_TEST(a_moved_program_takes_its_labels_and_lines_along)
{
    m6x09_symbols *other = m6x09_symbols_new();
    m6x09_symbols_add(other, "start", 0x1002, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add(other, "variable", 0x20, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add(other, "size", 0x1001, M6X09_SYMBOL_CONSTANT);
    m6x09_symbols_add_line(other, 0x0FFF, 6, "p.asm", 7);
    ck_assert_int_eq(m6x09_symbols_merge_at(table, other, 0x1000, 0x1003, 0xFFFD),
                     M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_symbols_merge_at(table, other, 0x1000, 0x1003, 0x3000), M6X09_OK);
    m6x09_symbols_free(other);
    ck_assert(value_of("start") == 0x3002 && value_of("variable") == 0x20);
    ck_assert_int_eq(value_of("size"), 0x1001);
    for (uint32_t at = 0; at <= UINT16_MAX; at++)
        if (!m6x09_symbols_line(table, (uint16_t)at, NULL) ==
            (at == 0x0FFF || at == 0x1004 || (at >= 0x3000 && at <= 0x3003)))
            ck_abort_msg("the line at %04X is wrong", (unsigned)at);
}
END_TEST

START_TEST(a_saved_table_comes_back_whole_or_not_at_all)
{
    m6x09_symbols *other = m6x09_symbols_new();
    m6x09_symbols_add(other, "size", 0x12345, M6X09_SYMBOL_CONSTANT);
    m6x09_symbols_add(other, "last", 0xFFFF, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add_line(other, 0xFF00, 0x100, "a\nb.asm", 7);
    m6x09_symbols_mark_data(other, 0xFEFF, 2);
    byte_buffer saved = {0};
    ck_assert_int_eq(m6x09_symbols_save(other, buffer_append, &saved, NULL), M6X09_OK);
    m6x09_symbols_free(other);

    for (size_t size = 8; size < saved.size; size++)
        ck_assert_int_eq(m6x09_symbols_read(table, NULL, saved.data, size, NULL),
                         M6X09_ERROR_TRUNCATED);
    ck_assert_int_eq(value_of("size"), -1);
    ck_assert_int_eq(m6x09_symbols_read(table, NULL, saved.data, saved.size, NULL), M6X09_OK);
    free(saved.data);
    ck_assert(value_of("size") == 0x12345 && address_of("a\nb.asm", 7) == 0xFF00);
    ck_assert_str_eq(m6x09_symbols_name(table, 0xFFFF, NULL), "last");
    ck_assert(m6x09_symbols_is_data(table, 0xFEFF) && m6x09_symbols_is_data(table, 0xFF00));
    ck_assert(!m6x09_symbols_is_data(table, 0xFF01) && m6x09_symbols_line(table, 0xFFFF, NULL));
}
END_TEST

START_TEST(an_elf_file_holds_no_control_codes_of_a_name)
{
    m6x09_image *image = m6x09_image_new();
    byte_buffer elf = {0};
    add("a\xC2\x9Bz", 1, M6X09_SYMBOL_LABEL);
    add("caf\xE9", 2, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add_line(table, 1, 1, "\033[2J.asm", 1);
    ck_assert_int_eq(m6x09_image_write(image, M6X09_FORMAT_ELF, table, buffer_append, &elf, NULL),
                     M6X09_OK);
    for (const char *at = elf.data; at < (char *)elf.data + elf.size; at++)
        if (strncmp(at, "\033[", 2) == 0)
            ck_abort_msg("the file's name has its ESC");
    free_table();
    new_table();
    ck_assert_int_eq(m6x09_symbols_read(table, NULL, elf.data, elf.size, NULL), M6X09_OK);
    ck_assert(value_of("a\\xC2\\x9Bz") == 1 && value_of("caf\xE9") == 2);
    free(elf.data);
    m6x09_image_free(image);
}
END_TEST

START_TEST(null_is_an_empty_table)
{
    ck_assert(!m6x09_symbols_find(NULL, "a", NULL) && !m6x09_symbols_name(NULL, 0, NULL));
    ck_assert(!m6x09_symbols_nearest(NULL, 0, NULL) && !m6x09_symbols_at(NULL, 0, NULL, NULL));
    ck_assert(!m6x09_symbols_line(NULL, 0, NULL) && !m6x09_symbols_find_line(NULL, NULL, 1, NULL));
    ck_assert(!m6x09_symbols_is_data(NULL, 0));
    ck_assert_int_eq(m6x09_symbols_merge(table, NULL), M6X09_OK);
}
END_TEST

TCase *symbols_case(void)
{
    TCase *tests = tcase_create("symbols");
    tcase_add_checked_fixture(tests, new_table, free_table);
    tcase_add_test(tests, the_exact_spelling_comes_before_any_case);
    tcase_add_test(tests, an_address_is_named_by_its_first_label);
    tcase_add_test(tests, the_nearest_label_agrees_with_a_search);
    tcase_add_test(tests, bad_names_are_refused);
    tcase_add_test(tests, the_stated_number_of_names_fits);
    tcase_add_test(tests, lines_map_both_ways);
    tcase_add_test(tests, merging_keeps_both_tables);
    tcase_add_test(tests, a_moved_program_takes_its_labels_and_lines_along);
    tcase_add_test(tests, a_saved_table_comes_back_whole_or_not_at_all);
    tcase_add_test(tests, an_elf_file_holds_no_control_codes_of_a_name);
    tcase_add_test(tests, null_is_an_empty_table);
    return tests;
}
