/* The helpers of lib6x09/common. */
#include "common/array.h"
#include "common/number.h"
#include "common/output.h"

#undef fail /* Check has its own. */
#include "support/support.h"

static const struct {
    const char *text;
    unsigned base;
    m6x09_status status;
    uint64_t max, value;
} numbers[] = {
    {"255", 10, M6X09_OK, 255, 255},
    {"256", 10, M6X09_ERROR_RANGE, 255, 0},
    {"7", 10, M6X09_ERROR_RANGE, 1, 0},
    {"$fF", 10, M6X09_OK, 255, 255},
    {"0X10", 10, M6X09_OK, 255, 16},
    {"10", 16, M6X09_OK, 255, 16},
    {"101", 2, M6X09_OK, 255, 5},
    {"102", 2, M6X09_ERROR_FORMAT, 255, 0},
    {"18446744073709551615", 10, M6X09_OK, UINT64_MAX, UINT64_MAX},
    {"18446744073709551616", 10, M6X09_ERROR_RANGE, UINT64_MAX, 0},
    {"99999999999999999999x", 10, M6X09_ERROR_FORMAT, UINT64_MAX, 0},
    {"", 10, M6X09_ERROR_FORMAT, 255, 0},
    {"$", 10, M6X09_ERROR_FORMAT, 255, 0},
    {"$0x1", 10, M6X09_ERROR_FORMAT, 255, 0},
    {"-1", 10, M6X09_ERROR_FORMAT, 255, 0},
    {"\xB1", 16, M6X09_ERROR_FORMAT, 255, 0},
};

START_TEST(numbers_are_whole_and_in_range)
{
    uint64_t value = 0;
    span text = span_of(numbers[_i].text);
    ck_assert_int_eq(parse_number(text, numbers[_i].base, numbers[_i].max, &value),
                     numbers[_i].status);
    ck_assert_uint_eq(value, numbers[_i].value);
}
END_TEST

START_TEST(ranges_run_forwards)
{
    uint64_t first = 0;
    uint64_t last = 0;
    ck_assert_int_eq(parse_number_range(span_of("10-$1F"), 16, 255, &first, &last), M6X09_OK);
    ck_assert(first == 16 && last == 31);
    ck_assert_int_eq(parse_number_range(span_of("8"), 16, 255, &first, &last), M6X09_OK);
    ck_assert_int_eq(parse_number_range(span_of("2-1"), 16, 255, &first, &last), M6X09_ERROR_RANGE);
    ck_assert_int_eq(parse_number_range(span_of("2-"), 16, 255, &first, &last), M6X09_ERROR_FORMAT);
    ck_assert(first == 8 && last == 8);
}
END_TEST

START_TEST(spans_are_taken_apart)
{
    span rest = span_of(" \tram at=10, b ");
    ck_assert(spells(span_take_word(&rest), "RAM"));
    ck_assert(!span_take_prefix(&rest, "at"));
    ck_assert(span_take_prefix(&rest, " AT="));
    ck_assert(same_text(span_take_until(&rest, ','), span_of("10")));
    ck_assert(same_text(span_trim(span_take_until(&rest, ',')), span_of("b")));
    ck_assert_uint_eq(span_take_word(&rest).length, 0);

    char copy[3];
    ck_assert(span_copy(copy, sizeof copy, span_first(span_of("abc"), 2)));
    ck_assert(!span_copy(copy, sizeof copy, span_of("xyz")));
    ck_assert_str_eq(copy, "ab");
}
END_TEST

START_TEST(arrays_grow_seldom_and_survive_a_refusal)
{
    uint32_t *items = NULL;
    size_t capacity = 0;
    unsigned growths = 0;
    for (uint32_t count = 0; count < 1 << 12; count++) {
        growths += count == capacity;
        ck_assert(RESERVE(items, capacity, count + 1));
        items[count] = count;
    }
    ck_assert_uint_le(growths, 13);
    ck_assert(!RESERVE(items, capacity, SIZE_MAX / 4 + 2));
    for (uint32_t i = 0; i < 1 << 12; i++)
        ck_assert_uint_eq(items[i], i);
    free(items);
}
END_TEST

static const char *const escapes[][2] = {
    {"a\\b caf\xC3\xA9 \xE2\x82\xAC \xF0\x9F\x98\x80", NULL},
    {"a\x1B[2J\r\n\t\x7F", "a\\x1B[2J\\x0D\\x0A\\x09\\x7F"},
    {"\xC2\x9B", "\\xC2\\x9B"},                   /* CSI */
    {"\x9B\xE9.", "\\x9B\\xE9."},                 /* Latin-1 */
    {"\xC0\xAF", "\\xC0\\xAF"},                   /* overlong */
    {"\xED\xA0\x80", "\\xED\\xA0\\x80"},          /* a surrogate */
    {"\xF4\x90\x80\x80", "\\xF4\\x90\\x80\\x80"}, /* beyond Unicode */
    {"\xE2\x80\xA8", "\\xE2\\x80\\xA8"},          /* the line separator */
    {"\xE2\x82", "\\xE2\\x82"},                   /* cut short */
};

START_TEST(text_is_made_harmless)
{
    char copy[64];
    const char *text = escapes[_i][0];
    const char *escaped = escapes[_i][1];
    ck_assert_str_eq(copy_harmless(copy, sizeof copy, text), escaped ? escaped : text);
    ck_assert(is_harmless(copy, strlen(copy)));
    ck_assert(is_harmless(text, strlen(text)) == !escaped);
}
END_TEST

START_TEST(harmless_text_keeps_chosen_controls_and_whole_characters)
{
    byte_buffer text = {0};
    ck_assert(write_harmless(buffer_append, &text, "\t\0\n", 3, "\t"));
    ck_assert_str_eq(text.data, "\t\\x00\\x0A");
    free(text.data);

    char copy[4];
    ck_assert_str_eq(copy_harmless(copy, sizeof copy, "ab\xC3\xA9"), "ab");
}
END_TEST

START_TEST(output_of_any_length_is_whole)
{
    byte_buffer text = {0};
    x09_output out = {.sink = buffer_append, .user = &text};
    volatile int width = 3000; /* known, it would have GCC warn of the first, short attempt */
    x09_output_format(&out, "%*d", width, 7);
    x09_output_harmless(&out, "\n");
    ck_assert_int_eq(x09_output_finish(&out, NULL), M6X09_OK);
    ck_assert_uint_eq(text.size, 3004);
    ck_assert_str_eq((char *)text.data + 2999, "7\\x0A");
    free(text.data);
}
END_TEST

START_TEST(an_earlier_struct_is_filled_only_to_its_size)
{
    typedef struct earlier {
        size_t size;
        char letter;
    } earlier;
    typedef struct later {
        size_t size;
        char letter;
        size_t added;
    } later;
    later callers = {sizeof(earlier), 0, 1};
    ck_assert_uint_eq(SIZE_THROUGH(later, letter), sizeof(earlier));
    ck_assert(HAS_FIELD(&callers, later, letter) && !HAS_FIELD(&callers, later, added));
    copy_sized(&callers, &(later){sizeof(later), 'x', 2}, sizeof(later));
    ck_assert(callers.size == sizeof(earlier) && callers.letter == 'x' && callers.added == 1);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("helpers");
    tcase_add_loop_test(tests, numbers_are_whole_and_in_range, 0, COUNT_OF(numbers));
    tcase_add_test(tests, ranges_run_forwards);
    tcase_add_test(tests, spans_are_taken_apart);
    tcase_add_test(tests, arrays_grow_seldom_and_survive_a_refusal);
    tcase_add_loop_test(tests, text_is_made_harmless, 0, COUNT_OF(escapes));
    tcase_add_test(tests, harmless_text_keeps_chosen_controls_and_whole_characters);
    tcase_add_test(tests, output_of_any_length_is_whole);
    tcase_add_test(tests, an_earlier_struct_is_filled_only_to_its_size);
    return run_cases("common", &tests, 1);
}
