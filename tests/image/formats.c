/* Program files. Every sample holds 86 AB 39 at 1000 and 10 00 at FFFE, and starts at 1001. */
#include "image/cases.h"

#define SREC_DATA "S106100086AB397F\nS105FFFE1000ED\n"
#define IHEX_DATA ":0310000086AB3983\n:02FFFE001000F1\n"
#define DECB_DATA              \
    "\0\0\3\x10\0\x86\xAB\x39" \
    "\0\0\2\xFF\xFE\x10\0"
#define DECB_FILE DECB_DATA "\xFF\0\0\x10\x01"

static m6x09_error error = M6X09_ERROR_INIT;
static m6x09_image *image;

static void new_image(void)
{
    image = m6x09_image_new();
}

static void free_image(void)
{
    m6x09_image_free(image);
}

static m6x09_status read_any(const void *data, size_t size, int32_t address)
{
    return m6x09_image_read(image, "file", data, size, M6X09_FORMAT_AUTO, address, &error);
}

static m6x09_image *sample_image(void)
{
    m6x09_image *sample = image_of(0x1000, BYTES("\x86\xAB\x39"));
    m6x09_image_put(sample, 0xFFFE, BYTES("\x10\0"));
    m6x09_image_set_entry(sample, 0x1001);
    return sample;
}

static void assert_reads_as_sample(const void *data, size_t size)
{
    ck_assert_msg(read_any(data, size, M6X09_NO_ADDRESS) == M6X09_OK, "%s", error.message);
    m6x09_image *sample = sample_image();
    assert_same_bytes(image, sample);
    ck_assert_int_eq(m6x09_image_entry(image), 0x1001);
    m6x09_image_free(sample);
}

static void assert_nothing_loaded(void)
{
    uint32_t address;
    uint32_t size;
    ck_assert_ptr_null(m6x09_image_segment(image, 0, &address, &size));
    ck_assert_int_eq(m6x09_image_entry(image), M6X09_NO_ADDRESS);
}

static buffer written(const m6x09_image *from, m6x09_format format)
{
    buffer file = {0};
    ck_assert_int_eq(m6x09_image_write(from, format, NULL, append, &file, &error), M6X09_OK);
    return file;
}

static const struct {
    m6x09_format format;
    const uint8_t *bytes;
    size_t size;
} samples[] = {
    {M6X09_FORMAT_S19, BYTES(SREC_DATA "S9031001EB\n")},
    {M6X09_FORMAT_S28, BYTES("S20700100086AB397E\nS20600FFFE1000EC\nS804001001EA\n")},
    {M6X09_FORMAT_S37, BYTES("S3080000100086AB397D\nS3070000FFFE1000EB\nS70500001001E9\n")},
    {M6X09_FORMAT_IHEX, BYTES(IHEX_DATA ":0400000500001001E6\n:00000001FF\n")},
    {M6X09_FORMAT_DECB, BYTES(DECB_FILE)},
};

START_TEST(samples_are_read_and_written)
{
    assert_reads_as_sample(samples[_i].bytes, samples[_i].size);
    buffer file = written(image, samples[_i].format);
    ck_assert_uint_eq(file.size, samples[_i].size);
    ck_assert_mem_eq(file.text, samples[_i].bytes, file.size);
    ck_assert_int_eq(m6x09_image_write(image, samples[_i].format, NULL, refuse_output, NULL, NULL),
                     M6X09_ERROR_IO);
    free(file.text);
}
END_TEST

static const char *const spellings[] = {
    "s106100086ab397f\ns105fffe1000ed\ns9031001eb\n",
    "S00600004844521B\n" SREC_DATA "S5030002FA\nS9031001EB\n",
    "  S106100086AB397F ; code\n# vector\nS105FFFE1000ED\nS9031001EB\nS9\n",
    "S1061000000000E9\nS5030001FB\nS9031001EB\nS106100086AB397F\nS105FFFE1000ED\nS5030002FA\nS90300"
    "00FC\n",
    SREC_DATA "S9031001EB",
    IHEX_DATA ":00100101EE\n",
    IHEX_DATA ":00100101FF", /* as lwasm ends a file */
    ":020000020100FB\n:0300000086ab3993\n:020000040000FA\n:02FFFE001000F1\n:0400000301000001F7\n:"
    "00000001FF\n",
};

START_TEST(other_spellings_are_read)
{
    assert_reads_as_sample(spellings[_i], strlen(spellings[_i]));
}
END_TEST

START_TEST(text_is_read_however_it_was_saved)
{
    const char *text = (const char *)samples[_i / VARIANT_COUNT].bytes;
    buffer file = variant_of(text, _i % VARIANT_COUNT);
    assert_reads_as_sample(file.text, file.size);
    free(file.text);
}
END_TEST

static const struct {
    const char *text;
    m6x09_status status;
    unsigned line;
    const char *cause;
} faults[] = {
    {"S106100086AB397F\nS105FFFE100000\n", M6X09_ERROR_FORMAT, 2, "bad checksum: 00 should be ED"},
    {"S106100086AB3900\n", M6X09_ERROR_FORMAT, 1, "checksum"},
    {"\r\n\r\nS106100086AB397F\r\nS105FFFE100", M6X09_ERROR_TRUNCATED, 4, "short record"},
    {"S106", M6X09_ERROR_TRUNCATED, 1, "short record"},
    {"S106100086AB397F\nS1\n", M6X09_ERROR_TRUNCATED, 2, "short record"},
    {"S106100086AB397F\nS100\n", M6X09_ERROR_FORMAT, 2, "checksum"},
    {"S106100086AB397F\nS3031000EC\n", M6X09_ERROR_TRUNCATED, 2, "no room for its address"},
    {"S106100086AB397F00\n", M6X09_ERROR_FORMAT, 1, "overlong"},
    {"S106100086AG397F\n", M6X09_ERROR_FORMAT, 1, "'G' is not a hex digit"},
    {"X106100086AB397F\nS105FFFE1000ED\n", M6X09_ERROR_FORMAT, 1, "not an S-record"},
    {"A title that is a good deal longer than the record\nS105FFFE1000ED\n", M6X09_ERROR_FORMAT, 1,
     "not an S-record"},
    {"S106100086AB397F\nS4030000FC\n", M6X09_ERROR_FORMAT, 2, "not an S-record"},
    {"S106100086AB397F\nS5030002FA\n", M6X09_ERROR_FORMAT, 2, "counts 2 data records but holds 1"},
    {"S106100086AB397F\nS105FFFF0102F9\n", M6X09_ERROR_RANGE, 2, "out of range"},
    {"S106100086AB397F\nS20501000001F8\n", M6X09_ERROR_RANGE, 2, "out of range"},
    {"S106100086AB397F\nS307FFFFFFFF0102F9\n", M6X09_ERROR_RANGE, 2, "out of range"},
    {"S106100086AB397F\nS804010000FA\n", M6X09_ERROR_RANGE, 2, "out of range"},
    {":0310000086AB3983\n:02FFFE00100000\n:00000001FF\n", M6X09_ERROR_FORMAT, 2, "checksum"},
    {":0310000086AB39\n:00000001FF\n", M6X09_ERROR_TRUNCATED, 1, "short record"},
    {IHEX_DATA, M6X09_ERROR_TRUNCATED, 2, "without an end record"},
    {":0310000086AB3983\nS106100086AB397F\n", M6X09_ERROR_FORMAT, 2, "not an Intel HEX record"},
    {":0310000086AB3983\n:00000006FA\n", M6X09_ERROR_FORMAT, 2, "unknown record type 06"},
    {":0310000086AB3983\n:0100000400FB\n", M6X09_ERROR_FORMAT, 2, "holds 2 bytes, not 1"},
    {":020000040001F9\n:0310000086AB3983\n:00000001FF\n", M6X09_ERROR_RANGE, 2, "out of range"},
    {":02000004FFFFFC\n:02FFFF000102FD\n:00000001FF\n", M6X09_ERROR_RANGE, 2, "out of range"},
};

START_TEST(faults_are_refused_with_their_line)
{
    /* With an address too, which must not make a damaged file pass as raw. */
    int32_t last = faults[_i].status == M6X09_ERROR_RANGE ? M6X09_NO_ADDRESS : 0;
    for (int32_t address = M6X09_NO_ADDRESS; address <= last; address++) {
        ck_assert_int_eq(read_any(faults[_i].text, strlen(faults[_i].text), address),
                         faults[_i].status);
        ck_assert_str_eq(error.file, "file");
        ck_assert_uint_eq(error.line, faults[_i].line);
        ck_assert_msg(strstr(error.message, faults[_i].cause), "%s", error.message);
        assert_nothing_loaded();
    }
}
END_TEST

START_TEST(no_changed_byte_makes_records_raw)
{
    uint8_t file[100];
    for (size_t at = 0; at < samples[_i].size; at++) {
        for (unsigned byte = 0; byte < 256; byte++) {
            memcpy(file, samples[_i].bytes, samples[_i].size);
            file[at] = (uint8_t)byte;
            m6x09_format format = m6x09_format_detect(file, samples[_i].size);
            if (format != M6X09_FORMAT_S19 && format != M6X09_FORMAT_IHEX)
                ck_abort_msg("%02X at %u makes %s", byte, (unsigned)at, m6x09_format_name(format));
        }
    }
}
END_TEST

static const struct {
    const uint8_t *bytes;
    size_t size;
    m6x09_format format;
} contents[] = {
    {BYTES("\x53\x31\x21\x39"), M6X09_FORMAT_RAW},         /* COMB, LEAY 1,Y, RTS */
    {BYTES("\x3A\x30\x01\x39"), M6X09_FORMAT_RAW},         /* ABX, LEAX 1,X, RTS */
    {BYTES("\x4F\x5F\x39"), M6X09_FORMAT_RAW},             /* all printable */
    {BYTES("\x86\x41\x20\xFE"), M6X09_FORMAT_RAW},         /* no control character */
    {BYTES("\xFF\xFE\x10\x86\x20\xFE"), M6X09_FORMAT_RAW}, /* a byte-order mark */
    {BYTES("\x7F\x45\x4C\x46\x39\x12\x12"), M6X09_FORMAT_RAW},
    {BYTES("\0\0\0\0\0\0\0\0\0\0"), M6X09_FORMAT_RAW},
    {BYTES("\0\0\0\0\0\xFF\0\0\0\0"), M6X09_FORMAT_RAW},
    {BYTES(DECB_DATA), M6X09_FORMAT_RAW},
    {BYTES(DECB_FILE "\x12\x39"), M6X09_FORMAT_RAW},
    {BYTES(DECB_FILE "\0\0\0\x1A"), M6X09_FORMAT_DECB},
    {BYTES("\x8E\x10\x14\xA6\x80\x27\x03\x12\x86\x03\x20\xF7\r\nS9030000FC\r\n\x04"),
     M6X09_FORMAT_RAW},
    {BYTES("S1 LDA #1\nS2 ADDA BEEF\n: RTS\n"), M6X09_FORMAT_TEXT},
    {BYTES(" FCC /S9030000FC/ ; \xA9\r\n\x1A"), M6X09_FORMAT_TEXT},
    {BYTES("\xFF\xFE \0N\0O\0P\0"), M6X09_FORMAT_TEXT},
};

START_TEST(content_is_told_apart)
{
    ck_assert_int_eq(m6x09_format_detect(contents[_i].bytes, contents[_i].size),
                     contents[_i].format);
    ck_assert_int_eq(read_any(contents[_i].bytes, contents[_i].size, 0x4000), M6X09_OK);
    m6x09_image *raw = image_of(0x4000, contents[_i].bytes, contents[_i].size);
    assert_same_bytes(image, raw);
    m6x09_image_free(raw);
}
END_TEST

START_TEST(random_bytes_are_raw)
{
    uint64_t seed = first_seed();
    uint8_t bytes[256];
    for (int round = 0; round < 5000; round++) {
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)random_below(&seed, 256);
        bytes[0] = (uint8_t) "S:\0\xFF"[round % 4];
        if (m6x09_format_detect(bytes, sizeof bytes) != M6X09_FORMAT_RAW)
            ck_abort_msg("round %d is not raw", round);
    }
}
END_TEST

START_TEST(raw_needs_an_address_and_room)
{
    ck_assert_int_eq(read_any(BYTES("\x12\x39"), M6X09_NO_ADDRESS), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(read_any(BYTES(" NOP\n"), M6X09_NO_ADDRESS), M6X09_ERROR_FORMAT);
    ck_assert_int_eq(read_any(BYTES("\x12\x39"), 0xFFFF), M6X09_ERROR_RANGE);
    ck_assert_int_eq(read_any(BYTES("\x12\x39"), 0x10000), M6X09_ERROR_RANGE);
    ck_assert_int_eq(read_any(BYTES(""), 0), M6X09_ERROR_TRUNCATED);
    size_t too_large = (32 << 20) + 1;
    void *large = calloc(too_large, 1);
    ck_assert_int_eq(read_any(large, too_large, 0), M6X09_ERROR_LIMIT);
    free(large);
    assert_nothing_loaded();
}
END_TEST

START_TEST(raw_output_fills_gaps)
{
    m6x09_image_put(image, 0x20, BYTES("a"));
    m6x09_image_put(image, 0x23, BYTES("b"));
    buffer file = written(image, M6X09_FORMAT_RAW);
    ck_assert_uint_eq(file.size, 4);
    ck_assert_mem_eq(file.text, "a\0\0b", 4);
    free(file.text);
}
END_TEST

START_TEST(an_address_moves_records_and_their_entry)
{
    ck_assert_int_eq(read_any(samples[0].bytes, samples[0].size, 0x1001), M6X09_ERROR_RANGE);
    assert_nothing_loaded();
    ck_assert_int_eq(read_any(samples[0].bytes, samples[0].size, 0x0800), M6X09_OK);
    ck_assert_int_eq(m6x09_image_byte(image, 0x0800), 0x86);
    ck_assert_int_eq(m6x09_image_byte(image, 0xF7FE), 0x10);
    ck_assert_int_eq(m6x09_image_entry(image), 0x0801);
}
END_TEST

START_TEST(an_entry_of_zero_counts_only_if_something_is_there)
{
    ck_assert_int_eq(read_any(BYTES(SREC_DATA "S9030000FC\n"), M6X09_NO_ADDRESS), M6X09_OK);
    ck_assert_int_eq(m6x09_image_entry(image), M6X09_NO_ADDRESS);
    ck_assert_int_eq(read_any(BYTES("S104000012E9\nS9030000FC\n"), M6X09_NO_ADDRESS), M6X09_OK);
    ck_assert_int_eq(m6x09_image_entry(image), 0);
    ck_assert_int_eq(m6x09_image_byte(image, 0x1000), 0x86);
}
END_TEST

START_TEST(cut_binary_files_are_refused)
{
    m6x09_image *sample = sample_image();
    buffer file = written(sample, (m6x09_format)_i);
    size_t needed = _i == M6X09_FORMAT_ELF ? 52 + 2 * 32 + 5 : file.size;
    for (size_t size = 7; size < needed; size++)
        ck_assert_int_eq(m6x09_image_read(image, NULL, file.text, size, (m6x09_format)_i,
                                          M6X09_NO_ADDRESS, NULL),
                         M6X09_ERROR_TRUNCATED);
    assert_nothing_loaded();
    m6x09_image_free(sample);
    free(file.text);
}
END_TEST

START_TEST(any_image_survives_each_format)
{
    static const uint8_t everything[0x10000] = {1};
    uint64_t seed = first_seed();
    for (int round = 0; round < 4; round++) {
        m6x09_image *original =
            round ? random_image(&seed, 0x10000) : image_of(0, everything, sizeof everything);
        m6x09_image_set_entry(original, 1 + (int32_t)random_below(&seed, 0xFFFF));
        buffer file = written(original, (m6x09_format)_i);
        free_image();
        new_image();
        ck_assert_int_eq(read_any(file.text, file.size, M6X09_NO_ADDRESS), M6X09_OK);
        assert_same_bytes(image, original);
        ck_assert_int_eq(m6x09_image_entry(image), m6x09_image_entry(original));
        m6x09_image_free(original);
        free(file.text);
    }
}
END_TEST

START_TEST(formats_have_names)
{
    m6x09_format found;
    for (m6x09_format format = M6X09_FORMAT_RAW; format <= M6X09_FORMAT_OS9; format++)
        ck_assert(m6x09_format_find(m6x09_format_name(format), &found) == M6X09_OK
                      ? found == format
                      : format == M6X09_FORMAT_TEXT);
    ck_assert(m6x09_format_find("SRec", &found) == M6X09_OK && found == M6X09_FORMAT_S19);
    ck_assert_int_eq(m6x09_format_find("", &found), M6X09_ERROR_ARGUMENT);
    ck_assert_ptr_null(m6x09_format_name((m6x09_format)13));
    ck_assert_int_eq(m6x09_image_write(image, M6X09_FORMAT_AUTO, NULL, refuse_output, NULL, NULL),
                     M6X09_ERROR_ARGUMENT);
}
END_TEST

TCase *formats_case(void)
{
    enum {
        TEXT_SAMPLES = 4
    };
    TCase *tests = tcase_create("formats");
    tcase_add_checked_fixture(tests, new_image, free_image);
    tcase_add_loop_test(tests, samples_are_read_and_written, 0, COUNT_OF(samples));
    tcase_add_loop_test(tests, other_spellings_are_read, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, text_is_read_however_it_was_saved, 0, TEXT_SAMPLES * VARIANT_COUNT);
    tcase_add_loop_test(tests, faults_are_refused_with_their_line, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, no_changed_byte_makes_records_raw, 0, TEXT_SAMPLES);
    tcase_add_loop_test(tests, content_is_told_apart, 0, COUNT_OF(contents));
    tcase_add_test(tests, random_bytes_are_raw);
    tcase_add_test(tests, raw_needs_an_address_and_room);
    tcase_add_test(tests, raw_output_fills_gaps);
    tcase_add_test(tests, an_address_moves_records_and_their_entry);
    tcase_add_test(tests, an_entry_of_zero_counts_only_if_something_is_there);
    tcase_add_loop_test(tests, cut_binary_files_are_refused, M6X09_FORMAT_DECB, M6X09_FORMAT_TEXT);
    tcase_add_loop_test(tests, any_image_survives_each_format, M6X09_FORMAT_S19, M6X09_FORMAT_TEXT);
    tcase_add_test(tests, formats_have_names);
    return tests;
}
