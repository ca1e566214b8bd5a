#include "suites.h"
#include <6x09/tape.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RATE = 1000000,
    BITS = 300,
    LEAD_IN = 200000
};

static m6x09_tape *original, *copy;
static uint8_t file[1 << 22];
static size_t file_size;

/* Lopsided pulses, as the Pegasus makes, with a long gap in the middle. */
static void make(void)
{
    original = m6x09_tape_new(RATE);
    copy = m6x09_tape_new(RATE);
    uint64_t seed = first_seed();
    uint64_t tick = LEAD_IN;
    for (int bit = 0; bit < BITS; bit++) {
        m6x09_tape_record(original, true, tick);
        m6x09_tape_record(original, false, tick += 359);
        tick += bit == BITS / 2 ? LEAD_IN : random_below(&seed, 2) ? 1396 : 391;
    }
    m6x09_tape_record(original, false, tick + LEAD_IN);
    file_size = 0;
}

static void destroy(void)
{
    m6x09_tape_free(original);
    m6x09_tape_free(copy);
}

static bool append(void *user, const void *data, size_t size)
{
    (void)user;
    if (size > sizeof file - file_size)
        return false;
    memcpy(file + file_size, data, size);
    file_size += size;
    return true;
}

static void check_copy(int tolerance)
{
    m6x09_error error = M6X09_ERROR_INIT;
    ck_assert_msg(!m6x09_tape_read_wav(copy, file, file_size, &error), "%s", error.message);
    uint64_t expected = 0;
    uint64_t found = 0;
    for (int edge = 0; edge < 2 * BITS; edge++) {
        expected = m6x09_tape_next_edge(original, expected);
        found = m6x09_tape_next_edge(copy, found);
        ck_assert_msg(llabs((long long)(found - expected)) <= tolerance,
                      "edge %d is at %lu, not %lu", edge, (unsigned long)found,
                      (unsigned long)expected);
    }
    ck_assert_uint_eq(m6x09_tape_next_edge(copy, found), M6X09_NEVER);
}

START_TEST(recording_erases_what_follows)
{
    ck_assert(!m6x09_tape_level(original, LEAD_IN - 1));
    ck_assert(m6x09_tape_level(original, LEAD_IN));
    ck_assert_uint_eq(m6x09_tape_next_edge(original, LEAD_IN), LEAD_IN + 359);
    m6x09_tape_record(original, true, LEAD_IN + 100);
    ck_assert_uint_eq(m6x09_tape_length(original), LEAD_IN + 100);
    ck_assert_uint_eq(m6x09_tape_next_edge(original, LEAD_IN), M6X09_NEVER);
}

static const uint32_t rates[] = {8000, 11025, 22050, 44100, 48000, 96000, 192000};

START_TEST(a_round_trip_keeps_every_edge_within_a_sample)
{
    uint32_t rate = rates[_i % COUNT_OF(rates)];
    ck_assert(!m6x09_tape_write_wav(original, rate, 8 * (1 + _i % 4), 1 + _i % 3, append, 0, 0));
    check_copy(RATE / rate + 25);
}

/* Files that our writer does not make */

static bool big_endian;

static void put(uint64_t value, unsigned size)
{
    for (unsigned i = 0; i < size; i++)
        file[file_size++] = (uint8_t)(value >> 8 * (big_endian ? size - 1 - i : i));
}

static void put_header(unsigned encoding, unsigned bits, unsigned channels, bool extensible)
{
    append(NULL, big_endian ? "RIFX\0\0\0\0WAVE" : "RIFF\0\0\0\0WAVE", 12);
    append(NULL, "LIST", 4);
    put(3, 4);
    append(NULL, "odd\0fmt ", 8);
    put(extensible ? 40 : 16, 4);
    put(extensible ? 0xFFFE : encoding, 2);
    put(channels, 2);
    put(44100, 4);
    put(44100 * channels * bits / 8, 4);
    put(channels * bits / 8, 2);
    put(bits, 2);
    for (int i = 0; extensible && i < 12; i++)
        put(i == 4 ? encoding : 0, 2);
    append(NULL, "data", 4);
    put(UINT32_MAX, 4); /* as from a pipe */
}

static const struct {
    unsigned encoding, bits;
    bool extensible, big_endian;
    uint64_t low, high;
} encodings[] = {
    {1, 16, false, true, 0xC000, 0x4000},
    {1, 24, true, false, 0xFFFF00, 0x000100},
    {3, 32, false, false, 0xBF000000, 0x3F000000},
    {3, 64, true, false, 0xBFE0000000000000, 0x3FE0000000000000},
    {6, 8, false, false, 0x2A, 0xAA},
    {7, 8, false, false, 0x00, 0x80},
};

START_TEST(other_encodings_are_read_from_the_live_channel)
{
    big_endian = encodings[_i].big_endian;
    put_header(encodings[_i].encoding, encodings[_i].bits, 2, encodings[_i].extensible);
    for (uint64_t frame = 0; frame * RATE / 44100 < m6x09_tape_length(original); frame++) {
        bool level = m6x09_tape_level(original, frame * RATE / 44100);
        put(encodings[_i].low, encodings[_i].bits / 8);
        put(level ? encodings[_i].high : encodings[_i].low, encodings[_i].bits / 8);
    }
    big_endian = false;
    check_copy(50);
}

/* A cassette loses the highs and the lows, and adds hum and hiss; the sound card adds an offset. */
START_TEST(a_worn_recording_is_read)
{
    uint64_t seed = first_seed();
    double volume = _i ? 300 : 8000;
    double smooth = 0;
    double drift = 0;
    put_header(1, 16, 1, false);
    for (uint64_t frame = 0; frame * RATE / 44100 < m6x09_tape_length(original); frame++) {
        double seconds = (double)frame / 44100;
        smooth += (m6x09_tape_level(original, frame * RATE / 44100) - smooth) * 0.5;
        drift += (smooth - drift) * 0.005;
        double wow = 1 + 0.4 * sin(seconds * 20);
        double hum = 0.03 * sin(seconds * 314);
        double hiss = random_below(&seed, 1000) / 1000.0 * 0.06;
        put((uint16_t)(((smooth - drift) * wow + hum + hiss) * volume + 9000), 2);
    }
    check_copy(90);
}

static const struct {
    size_t at;
    const char *bytes;
    m6x09_status status;
    const char *message;
} damage[] = {
    {0, "OggS", M6X09_ERROR_FORMAT, "not a WAV"},
    {12, "junk", M6X09_ERROR_TRUNCATED, "no format chunk"},
    {16, "\x04", M6X09_ERROR_FORMAT, "too short"},
    {20, "\x55", M6X09_ERROR_UNSUPPORTED, "encoding 0055"},
    {22, "\x41", M6X09_ERROR_RANGE, "channels"},
    {25, "\x01", M6X09_ERROR_RANGE, "sample rate"},
    {32, "\x01", M6X09_ERROR_FORMAT, "frames of 1 bytes"},
    {36, "junk", M6X09_ERROR_TRUNCATED, "no data chunk"},
    {43, "\x01", M6X09_ERROR_TRUNCATED, "truncated"},
};

START_TEST(a_bad_file_is_named_and_changes_nothing)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_tape_write_wav(original, 8000, 16, 1, append, NULL, NULL);
    memcpy(file + damage[_i].at, damage[_i].bytes, strlen(damage[_i].bytes));
    ck_assert_int_eq(m6x09_tape_read_wav(original, file, file_size, &error), damage[_i].status);
    ck_assert_msg(strstr(error.message, damage[_i].message), "%s", error.message);
    ck_assert_uint_eq(m6x09_tape_next_edge(original, 0), LEAD_IN);
}

START_TEST(limits_are_kept)
{
    ck_assert_int_eq(m6x09_tape_write_wav(original, 44100, 12, 1, append, 0, 0), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_tape_write_wav(original, 768000, 32, 8, append, 0, 0), M6X09_ERROR_IO);
    m6x09_tape_record(original, true, UINT64_MAX);
    ck_assert_int_eq(m6x09_tape_write_wav(original, 8000, 8, 1, append, 0, 0), M6X09_ERROR_LIMIT);

    uint64_t edges = 0;
    while (m6x09_tape_record(copy, edges % 2 == 0, edges) == M6X09_OK)
        edges++;
    ck_assert_uint_eq(edges, M6X09_TAPE_MAX_EDGES);
    ck_assert_int_eq(m6x09_tape_write_wav(copy, 8000, 8, 1, append, 0, 0), M6X09_ERROR_LIMIT);
}

TCase *tape_case(void)
{
    TCase *tests = tcase_create("tape");
    tcase_add_checked_fixture(tests, make, destroy);
    tcase_add_test(tests, recording_erases_what_follows);
    tcase_add_loop_test(tests, a_round_trip_keeps_every_edge_within_a_sample, 0, 28);
    tcase_add_loop_test(tests, other_encodings_are_read_from_the_live_channel, 0,
                        COUNT_OF(encodings));
    tcase_add_loop_test(tests, a_worn_recording_is_read, 0, 2);
    tcase_add_loop_test(tests, a_bad_file_is_named_and_changes_nothing, 0, COUNT_OF(damage));
    tcase_add_test(tests, limits_are_kept);
    return tests;
}
