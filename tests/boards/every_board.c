/* What holds for every board. */
#include "suites.h"
#include <stdlib.h>
#include <string.h>

enum {
    MIDDLE = 1300007,
    END = 2500000,
    SNAPSHOT_ROOM = 3 << 20
};

typedef struct snapshot {
    size_t size;
    uint8_t bytes[SNAPSHOT_ROOM];
} snapshot;

static snapshot first, second, third;

static void save(const m6x09_board *board, snapshot *into)
{
    into->size = m6x09_board_save(board, into->bytes, SNAPSHOT_ROOM);
    ck_assert(into->size > 0 && into->size <= SNAPSHOT_ROOM);
}

static void check_state(const m6x09_board *board, const snapshot *expected)
{
    save(board, &third);
    ck_assert_uint_eq(third.size, expected->size);
    ck_assert(memcmp(third.bytes, expected->bytes, third.size) == 0);
}

/* A board with enough typed that some is still waiting in the middle of the test. */
static m6x09_board *busy_board(int index)
{
    m6x09_board *board = start_board(m6x09_board_name_at(index), NULL);
    ck_assert(!m6x09_board_pause(board, 1298, NULL));
    ck_assert(!m6x09_board_type(board, "M0200\r12", 8, NULL));
    ck_assert(!m6x09_board_pause(board, 100, NULL));
    ck_assert(!m6x09_board_type(board, "34\r", 3, NULL));
    return board;
}

static void run_to(m6x09_board *board, uint64_t cycle, uint32_t longest_slice)
{
    uint64_t seed = first_seed();
    for (uint64_t now; (now = m6x09_cpu_cycles(m6x09_board_cpu(board))) < cycle;) {
        uint64_t slice = longest_slice ? 1 + random_below(&seed, longest_slice) : cycle;
        m6x09_board_run(board, slice < cycle - now ? slice : cycle - now);
    }
}

START_TEST(slices_make_no_difference)
{
    m6x09_board *whole = busy_board(_i);
    m6x09_board *sliced = busy_board(_i);
    run_to(whole, END, 0);
    run_to(sliced, END, 60);
    save(whole, &first);
    check_state(sliced, &first);
    m6x09_board_free(whole);
    m6x09_board_free(sliced);
}

START_TEST(a_restored_board_goes_on_alike)
{
    m6x09_board *board = busy_board(_i);
    m6x09_board *other = start_board(m6x09_board_name_at(_i), NULL);
    run_to(board, MIDDLE, 0);
    save(board, &first);
    ck_assert_uint_gt(m6x09_board_pending(board), 0);
    run_to(board, END, 0);
    save(board, &second);

    m6x09_board *both[] = {board, other};
    for (size_t i = 0; i < 2; i++) {
        ck_assert(!m6x09_board_restore(both[i], first.bytes, first.size, NULL));
        check_state(both[i], &first);
        run_to(both[i], END, 5000);
        check_state(both[i], &second);
        m6x09_board_free(both[i]);
    }
}

START_TEST(looking_changes_nothing)
{
    m6x09_board *board = busy_board(_i);
    run_to(board, MIDDLE, 0);
    save(board, &first);
    for (uint32_t address = 0; address <= UINT16_MAX; address++)
        m6x09_cpu_peek(m6x09_board_cpu(board), address);
    char text[8];
    size_t size = m6x09_board_pixels(board, NULL, 0);
    uint8_t *pixels = malloc(size + 1);
    ck_assert_uint_eq(m6x09_board_pixels(board, pixels, size),
                      m6x09_board_width(board) * m6x09_board_height(board) * 3);
    ck_assert_int_eq(m6x09_board_text(board, text, sizeof text) > 0, size > 0);
    m6x09_board_receive(board, text, sizeof text);
    check_state(board, &first);
    free(pixels);
    m6x09_board_free(board);
}

START_TEST(it_falls_idle_once_the_input_is_used)
{
    m6x09_board *board = busy_board(_i);
    while (!m6x09_board_silent(board))
        m6x09_board_run(board, 20000);
    ck_assert(m6x09_board_idle(board));
    ck_assert_uint_eq(m6x09_board_pending(board), 0);
    m6x09_board_free(board);
}

static void seal(snapshot *damaged)
{
    uint32_t crc = UINT32_MAX;
    static uint32_t table[256];
    for (uint32_t byte = 0; !table[255]; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xEDB88320 : 0);
    }
    for (size_t i = 0; i < damaged->size - 4; i++)
        crc = crc >> 8 ^ table[(crc ^ damaged->bytes[i]) & 0xFF];
    for (size_t i = 1; i <= 4; i++, crc >>= 8)
        damaged->bytes[damaged->size - i] = (uint8_t)~crc;
}

/* Finds the last byte of a number, by the length that comes before it. */
static size_t random_number_field(const snapshot *in, uint64_t *seed)
{
    size_t chosen = 0;
    uint32_t seen = 0;
    for (size_t at = 0; at + 16 <= in->size; at++)
        if (in->bytes[at + 3] == 8 && memcmp(in->bytes + at, "\0\0\0", 3) == 0 &&
            random_below(seed, ++seen) == 0)
            chosen = at + 11;
    return chosen;
}

START_TEST(an_altered_snapshot_is_refused_whole_or_runs)
{
    m6x09_board *board = busy_board(_i);
    uint64_t seed = first_seed();
    unsigned accepted = 0;
    run_to(board, MIDDLE, 0);
    save(board, &first);
    for (int round = 0; round < (first.size > 1 << 20 ? 60 : 300); round++) {
        ck_assert(!m6x09_board_restore(board, first.bytes, first.size, NULL));
        second = first;
        size_t at = random_number_field(&first, &seed);
        second.bytes[at - (round % 2 ? random_below(&seed, 8) : 0)] ^= 1 << random_below(&seed, 8);
        seal(&second);
        if (m6x09_board_restore(board, second.bytes, second.size, NULL) != M6X09_OK) {
            check_state(board, &first);
            continue;
        }
        accepted++;
        m6x09_board_run(board, 25000);
    }
    ck_assert_uint_gt(accepted, 0);
    m6x09_board_free(board);
}

START_TEST(its_listed_options_and_keys_are_real)
{
    const char *name = m6x09_board_name_at(_i);
    const char *text;
    ck_assert_ptr_nonnull(m6x09_board_summary_at(_i));
    for (size_t i = 0; (text = m6x09_board_option_at(name, i)); i++) {
        ck_assert_ptr_nonnull(m6x09_board_option_help_at(name, i));
        m6x09_board *board = m6x09_board_new(name, text, NULL);
        ck_assert_ptr_nonnull(board);
        m6x09_board_free(board);
    }
    m6x09_board *board = start_board(name, NULL);
    for (size_t i = 0; (text = m6x09_board_key_at(board, i)); i++)
        ck_assert(!m6x09_board_tap(board, text, NULL) && !m6x09_board_set_key(board, text, false));
    ck_assert_int_eq(m6x09_board_tap(board, "no such", NULL), M6X09_ERROR_ARGUMENT);
    m6x09_board_discard_input(board);
    ck_assert_uint_eq(m6x09_board_pending(board), 0);
    m6x09_board_free(board);
}

TCase *every_board_case(void)
{
    int count = 0;
    while (m6x09_board_name_at(count))
        count++;
    TCase *tests = tcase_create("every board");
    tcase_add_loop_test(tests, slices_make_no_difference, 0, count);
    tcase_add_loop_test(tests, a_restored_board_goes_on_alike, 0, count);
    tcase_add_loop_test(tests, looking_changes_nothing, 0, count);
    tcase_add_loop_test(tests, it_falls_idle_once_the_input_is_used, 0, count);
    tcase_add_loop_test(tests, an_altered_snapshot_is_refused_whole_or_runs, 0, count);
    tcase_add_loop_test(tests, its_listed_options_and_keys_are_real, 0, count);
    return tests;
}
