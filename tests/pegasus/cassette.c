/* Saving and loading, against a writer of the tape format that shares nothing with the monitor. */
#include "rig.h"

#include <stdlib.h>

enum {
    ZERO_US = 750,
    ONE_US = 1755,
    HIGH_US = 359,
    MAX_BITS = 8192,
    ORIGIN = 0xB600,
    DATA_SIZE = 300,
    CARRY = 1
};

static uint8_t data[DATA_SIZE];
static bool bits[MAX_BITS];
static size_t bit_count;
static m6x09_tape *tape;

static void put_bits(bool bit, unsigned count)
{
    while (count--)
        bits[bit_count++] = bit;
}

static void put_bytes(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        for (int bit = 8; bit >= 0; bit--)
            put_bits(bytes[i] >> bit & 1, 1);
}

static void put_block(uint8_t type, uint16_t address, const void *bytes, size_t size, bool last)
{
    put_bits(0, 50);
    put_bits(1, 1);
    put_bytes((uint8_t[]){0, type, address >> 8, address & 0xFF, size & 0xFF}, 5);
    put_bytes(bytes, size);
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += ((const uint8_t *)bytes)[i];
    put_bytes((uint8_t[]){sum, last ? 4 : 3}, 2);
}

static void compose_file(size_t size)
{
    bit_count = 0;
    put_bits(1, 1000);
    put_block(1, 0, "DEMO\0\0\0\0\0\1", 11, false);
    for (size_t at = 0; at < size; at += 256)
        put_block(2, ORIGIN + at, data + at, size - at < 256 ? size - at : 256, size - at <= 256);
}

static void make_tape(void)
{
    for (size_t i = 0; i < DATA_SIZE; i++)
        data[i] = (uint8_t)(i * 7 + 1);
    compose_file(DATA_SIZE);
    tape = m6x09_tape_new(SECOND);
}

static void free_tape(void)
{
    m6x09_board_connect(board, M6X09_JACK_TAPE_IN, NULL, NULL);
    m6x09_tape_free(tape);
}

static void play(unsigned percent, bool inverted)
{
    uint64_t time = SECOND;
    m6x09_tape_record(tape, !inverted, 0);
    put_bits(0, 2);
    for (size_t i = 0; i < bit_count; i++) {
        m6x09_tape_record(tape, inverted, time * percent / 100);
        time += bits[i] ? ONE_US : ZERO_US;
        m6x09_tape_record(tape, !inverted, (time - HIGH_US) * percent / 100);
    }
    ck_assert_int_eq(m6x09_board_connect(board, M6X09_JACK_TAPE_IN, tape, NULL), M6X09_OK);
}

static bool cassin_succeeds(void)
{
    return !(call(CASSIN, (registers){0}, CHANGES_D_CC).cc & CARRY);
}

/* Each bit is within 8% of its length, and none comes in the first five seconds. */
static void assert_recorded(void)
{
    uint64_t fall = m6x09_tape_next_edge(tape, 0);
    ck_assert_uint_ge(fall, 5 * SECOND);
    for (size_t i = 0; i < bit_count; i++) {
        uint64_t rise = m6x09_tape_next_edge(tape, fall);
        uint64_t end = m6x09_tape_next_edge(tape, rise);
        long length = bits[i] ? ONE_US : ZERO_US;
        /* The header's address means nothing. */
        bool in_header_address = i >= 1051 + 18 && i < 1051 + 36;
        if (!in_header_address && labs((long)(end - fall) - length) > length * 8 / 100)
            ck_abort_msg("bit %zu takes %ld us", i, (long)(end - fall));
        fall = end;
    }
}

START_TEST(cassout_writes_the_format)
{
    size_t size = (size_t[]){1, 256, 257}[_i];
    poke_bytes(ORIGIN, data, size);
    poke_word(START, ORIGIN);
    poke_word(FINISH, ORIGIN + size - 1);
    m6x09_board_connect(board, M6X09_JACK_TAPE_OUT, tape, NULL);
    will_type("DEMO\r");
    call(CASSOUT, (registers){.cc = 0x05}, CHANGES_A | CHANGES_B);
    m6x09_board_connect(board, M6X09_JACK_TAPE_OUT, NULL, NULL);
    compose_file(size);
    assert_recorded();
}
END_TEST

START_TEST(cassin_reads_it_at_any_likely_speed_and_polarity)
{
    play((unsigned[]){75, 100, 130}[_i / 2], _i % 2);
    run(20 * SECOND); /* the tape waits */
    ck_assert(cassin_succeeds());
    assert_memory(ORIGIN, data, DATA_SIZE);
    ck_assert_uint_eq(peek(ORIGIN + DATA_SIZE), 0);
    ck_assert_uint_eq(peek_word(START), ORIGIN);
    ck_assert_uint_eq(peek_word(FINISH), ORIGIN + DATA_SIZE - 1);
}
END_TEST

START_TEST(a_wrong_bit_fails_the_sum)
{
    bits[bit_count - 19] ^= 1; /* the last of the data */
    play(100, false);
    echo("\f");
    ck_assert(!cassin_succeeds());
    ck_assert_str_eq(row_text(1), "Tape error");
}
END_TEST

START_TEST(l_loads_at_a_new_address)
{
    play(100, false);
    type("M\fLB101");
    assert_memory(0xB101, data, DATA_SIZE);
    ck_assert_uint_eq(peek(ORIGIN), 0);
    ck_assert_str_eq(row_text(1), "DEMO B101 B22C");
    ck_assert_uint_eq(peek(RELOC), 0);
}
END_TEST

START_TEST(v_compares_without_storing)
{
    play(100, false);
    data[DATA_SIZE - 1] ^= (uint8_t)_i;
    poke_bytes(ORIGIN, data, DATA_SIZE);
    type("M\fV");
    ck_assert_str_eq(row_text(1), _i ? "Memory differs" : "DEMO B600 B72B");
    assert_memory(ORIGIN, data, DATA_SIZE);
}
END_TEST

START_TEST(break_abandons_a_load)
{
    will_type("M\fL\r");
    run(3 * SECOND);
    ck_assert_str_eq(row_text(0), "");
    m6x09_board_discard_input(board);
    tap("BREAK");
    ck_assert_str_eq(row_text(1), "Stopped");
}
END_TEST

START_TEST(s_refuses_a_backward_range)
{
    type("M\fSB001B000");
    ck_assert_str_eq(row_text(0), "S B001 B000 ?");
}
END_TEST

TCase *cassette_case(void)
{
    TCase *tests = new_case("cassette");
    tcase_add_checked_fixture(tests, make_tape, free_tape);
    tcase_add_loop_test(tests, cassout_writes_the_format, 0, 3);
    tcase_add_loop_test(tests, cassin_reads_it_at_any_likely_speed_and_polarity, 0, 6);
    tcase_add_test(tests, a_wrong_bit_fails_the_sum);
    tcase_add_test(tests, l_loads_at_a_new_address);
    tcase_add_loop_test(tests, v_compares_without_storing, 0, 2);
    tcase_add_test(tests, break_abandons_a_load);
    tcase_add_test(tests, s_refuses_a_backward_range);
    return tests;
}
