/* FLEX, Dragon DOS, cassette and OS-9 files, and files for more than 64 KB. */
#include "image/cases.h"

/* Each of the three holds 86 AB 39 at 1000, and starts at 1001. */
#define FLEX_FILE "\x02\x10\x00\x03\x86\xAB\x39\x16\x10\x01"
#define DRAGON_FILE "\x55\x02\x10\x00\x00\x03\x10\x01\xAA\x86\xAB\x39"
#define CAS_NAME "\x55\x3C\x00\x0FPROGRAM \x02\x00\x00\x10\x01\x10\x00\x6A\x55"
#define CAS_DATA "\x55\x3C\x01\x03\x86\xAB\x39\x6E\x55"
#define CAS_END "\x55\x3C\xFF\x00\xFF\x55"
#define CAS_FILE CAS_NAME CAS_DATA CAS_END
#define CAS_BASIC "\x55\x3C\x00\x0FLOADER  \0\0\0\0\0\0\0\x06\x55" CAS_DATA CAS_END

/* Made by lwasm. Its code starts at 10. */
#define MODULE_HEAD "\x87\xCD\x00\x17\x00\x0D\x11\x81\x3F"
#define MODULE_BODY "\x00\x10\x00\x02\x4E\x69\xEC\x5F\x10\x3F\x06"
#define MODULE MODULE_HEAD MODULE_BODY "\x08\xF6\xA1"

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

static m6x09_status read_as(m6x09_format format, const void *data, size_t size)
{
    return m6x09_image_read(image, "file", data, size, format, M6X09_NO_ADDRESS, &error);
}

static void assert_holds(uint32_t address, const uint8_t *bytes, size_t size, int32_t entry)
{
    m6x09_image *wanted = image_of(address, bytes, size);
    assert_same_bytes(image, wanted);
    ck_assert_int_eq(m6x09_image_entry(image), entry);
    m6x09_image_free(wanted);
}

static const struct {
    m6x09_format format;
    const uint8_t *bytes;
    size_t size;
} samples[] = {
    {M6X09_FORMAT_FLEX, BYTES(FLEX_FILE)},
    {M6X09_FORMAT_DRAGON, BYTES(DRAGON_FILE)},
    {M6X09_FORMAT_CAS, BYTES(CAS_FILE)},
    {M6X09_FORMAT_FLEX,
     BYTES("\x16\x10\x01\0\0\x02\x10\x02\x01\x39\0\x02\x10\x00\x02\x86\xAB\0\x1A")},
    {M6X09_FORMAT_DRAGON, BYTES(DRAGON_FILE "\xE5\xE5")},
    {M6X09_FORMAT_CAS, BYTES(CAS_BASIC CAS_NAME "\x12\x00\x3C\x99" CAS_DATA CAS_END "[CUE")},
    {M6X09_FORMAT_CAS, /* in segments */
     BYTES("\x55\x3C\x00\x0FPROGRAM \x02\x00\xFF\0\0\0\0\x48\x55"
           "\x55\x3C\x01\x0D\0\0\x03\x10\0\x86\xAB\x39\xFF\0\0\x10\x01\x9B\x55" CAS_END)},
};

START_TEST(samples_are_recognised_and_read)
{
    ck_assert_int_eq(m6x09_format_detect(samples[_i].bytes, samples[_i].size), samples[_i].format);
    ck_assert_msg(!read_as(M6X09_FORMAT_AUTO, samples[_i].bytes, samples[_i].size), "%s",
                  error.message);
    assert_holds(0x1000, BYTES("\x86\xAB\x39"), 0x1001);
}
END_TEST

START_TEST(samples_are_written)
{
    buffer file = {0};
    m6x09_image_put(image, 0x1000, BYTES("\x86\xAB\x39"));
    m6x09_image_set_entry(image, 0x1001);
    ck_assert(!m6x09_image_write(image, samples[_i].format, NULL, append, &file, NULL));
    if (samples[_i].format == M6X09_FORMAT_CAS) {
        size_t leader = 127;
        size_t name = sizeof CAS_NAME - 1;
        ck_assert_uint_eq(file.size, samples[_i].size + 2 * leader);
        ck_assert_mem_eq(file.text + leader, CAS_NAME, name);
        ck_assert_mem_eq(file.text + 2 * leader + name, CAS_DATA CAS_END, samples[_i].size - name);
    } else {
        ck_assert_uint_eq(file.size, samples[_i].size);
        ck_assert_mem_eq(file.text, samples[_i].bytes, file.size);
    }
    free(file.text);
}
END_TEST

START_TEST(long_programs_survive)
{
    static uint8_t bytes[0xFFFF];
    uint64_t seed = first_seed();
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)random_below(&seed, 256);
    m6x09_image *original = image_of(1, bytes, sizeof bytes);
    m6x09_image_set_entry(original, 0xFFFF);
    buffer file = {0};
    ck_assert(!m6x09_image_write(original, samples[_i].format, NULL, append, &file, NULL));
    ck_assert_int_eq(read_as(M6X09_FORMAT_AUTO, file.text, file.size), M6X09_OK);
    assert_holds(1, bytes, sizeof bytes, 0xFFFF);

    m6x09_image_put(original, 0, bytes, 1);
    ck_assert_int_eq(m6x09_image_write(original, M6X09_FORMAT_DRAGON, NULL, append, &file, NULL),
                     M6X09_ERROR_LIMIT);
    m6x09_image_free(original);
    free(file.text);
}
END_TEST

START_TEST(an_address_moves_them_only_if_the_format_is_stated)
{
    const uint8_t *bytes = samples[_i].bytes;
    ck_assert(
        !m6x09_image_read(image, NULL, bytes, samples[_i].size, samples[_i].format, 0x20, NULL));
    assert_holds(0x20, BYTES("\x86\xAB\x39"), 0x21);
    ck_assert(
        !m6x09_image_read(image, NULL, bytes, samples[_i].size, M6X09_FORMAT_AUTO, 0x20, NULL));
    assert_holds(0x20, bytes, samples[_i].size, 0x21);
}
END_TEST

START_TEST(tape_blocks_may_start_at_any_bit)
{
    static const uint8_t tape[] = "\x55" CAS_FILE;
    uint8_t shifted[sizeof tape - 1];
    for (size_t i = 0; i < sizeof shifted; i++)
        shifted[i] = (uint8_t)((tape[i] | tape[i + 1] << 8) >> _i);
    ck_assert_int_eq(read_as(M6X09_FORMAT_AUTO, shifted, sizeof shifted), M6X09_OK);
    assert_holds(0x1000, BYTES("\x86\xAB\x39"), 0x1001);
}
END_TEST

static const struct {
    const uint8_t *bytes;
    size_t size;
    m6x09_format format;
    m6x09_status status;
    const char *cause;
} faults[] = {
    {BYTES("\x02\x10\x00\x01\x86\x02\x10\x01\x02\xAB"), 0, M6X09_ERROR_TRUNCATED,
     "FLEX record at offset 5"},
    {BYTES("\x02\x10\x00\x01\x86\x02\x10\x01\x01\xAB\x39"), 0, M6X09_ERROR_FORMAT,
     "39 at offset 10"},
    {BYTES("\x02\xFF\xFF\x02\x86\xAB"), M6X09_FORMAT_FLEX, M6X09_ERROR_RANGE,
     "offset 0 goes past FFFF"},
    {BYTES("\x16\x10\x01"), M6X09_FORMAT_FLEX, M6X09_ERROR_TRUNCATED, "no FLEX records"},
    {BYTES("\x55\x02\x10\x00\x00\x03\x10\x01\xAA\x86"), 0, M6X09_ERROR_TRUNCATED,
     "3 bytes at offset 4, but 1"},
    {BYTES(DRAGON_FILE "\x39"), 0, M6X09_ERROR_FORMAT, "but 4 follow"},
    {BYTES("\x55\x01\x24\x01\x00\x01\x8B\x8D\xAA\x00"), 0, M6X09_ERROR_MISMATCH, "BASIC"},
    {BYTES("\x55\x02\xFF\xFF\x00\x02\x10\x01\xAA\x86\xAB"), 0, M6X09_ERROR_RANGE, "past FFFF"},
    {BYTES(FLEX_FILE), M6X09_FORMAT_DRAGON, M6X09_ERROR_FORMAT, "no Dragon DOS header"},
    {BYTES(CAS_NAME "\x55\x3C\x01\x03\x86\xAB\x38\x6E\x55" CAS_END), 0, M6X09_ERROR_FORMAT,
     "offset 22: 6E should be 6D"},
    {BYTES(CAS_NAME "\x55\x3D\x01\x03\x86\xAB\x39\x6E\x55" CAS_END), 0, M6X09_ERROR_FORMAT,
     "offset 22 does not start with 3C"},
    {BYTES(CAS_NAME "\x55\x3C\x02\x00\x02\x55"), 0, M6X09_ERROR_FORMAT, "unknown type 02"},
    {BYTES(CAS_NAME "\x55\x3C\x01\x03\x86"), 0, M6X09_ERROR_TRUNCATED,
     "within the block at offset 22"},
    {BYTES(CAS_NAME CAS_DATA), 0, M6X09_ERROR_TRUNCATED, "before its last block"},
    {BYTES(CAS_NAME CAS_DATA CAS_FILE), 0, M6X09_ERROR_TRUNCATED,
     "another file starts at offset 31"},
    {BYTES(CAS_BASIC), 0, M6X09_ERROR_MISMATCH, "no file of machine code"},
    {BYTES(FLEX_FILE), M6X09_FORMAT_CAS, M6X09_ERROR_FORMAT, "no tape block"},
    {BYTES(MODULE MODULE_HEAD MODULE_BODY "\x08\xF6\xA0"), 0, M6X09_ERROR_FORMAT,
     "offset 23: 08F6A0 should be 08F6A1"},
    {BYTES(MODULE "\xFF\x87\xCD\x00\x17\x00\x0D\x11\x80\x3F"), 0, M6X09_ERROR_FORMAT,
     "offset 24: 3F should be 3E"},
    {BYTES(MODULE_HEAD MODULE_BODY), 0, M6X09_ERROR_TRUNCATED, "module at offset 0"},
    {BYTES("\x87\xCD\x00\x00\x00\x00\x00\x00\xB5"), 0, M6X09_ERROR_FORMAT, "too small"},
    {BYTES(FLEX_FILE), M6X09_FORMAT_OS9, M6X09_ERROR_FORMAT, "no OS-9 module"},
};

START_TEST(damage_is_refused_with_its_place)
{
    ck_assert_int_eq(read_as(faults[_i].format, faults[_i].bytes, faults[_i].size),
                     faults[_i].status);
    ck_assert_msg(strstr(error.message, faults[_i].cause), "%s", error.message);
    assert_holds(0, NULL, 0, M6X09_NO_ADDRESS);
}
END_TEST

START_TEST(a_tape_has_a_limit)
{
    size_t size = (1 << 20) + 1;
    void *tape = calloc(size, 1);
    ck_assert_int_eq(read_as(M6X09_FORMAT_CAS, tape, size), M6X09_ERROR_LIMIT);
    free(tape);
}
END_TEST

START_TEST(modules_lie_at_zero_and_start_at_the_first)
{
    ck_assert_int_eq(read_as(M6X09_FORMAT_AUTO, BYTES(MODULE MODULE "\x1A")), M6X09_OK);
    assert_holds(0, BYTES(MODULE MODULE "\x1A"), 0x10);

    buffer file = {0};
    ck_assert(!m6x09_image_write(image, M6X09_FORMAT_OS9, NULL, append, &file, NULL));
    ck_assert_mem_eq(file.text, MODULE MODULE, 2 * (sizeof MODULE - 1));
    m6x09_image_put(image, 0x10, BYTES("\x12"));
    ck_assert_int_eq(m6x09_image_write(image, M6X09_FORMAT_OS9, NULL, append, &file, NULL),
                     M6X09_ERROR_FORMAT);
    free(file.text);
}
END_TEST

START_TEST(a_rom_of_modules_ends_at_ffff)
{
    static const uint8_t code[] = {0x10, 0x83, 0x87, 0xCD}; /* CMPD #$87CD */
    uint8_t rom[256];
    memset(rom, 0xFF, sizeof rom);
    memcpy(rom + 0x10, MODULE, sizeof MODULE);
    memcpy(rom + 0x80, code, sizeof code);
    rom[0xFF] = 0x80;
    ck_assert_int_eq(read_as(M6X09_FORMAT_AUTO, rom, sizeof rom), M6X09_OK);
    assert_holds(0xFF00, rom, sizeof rom, M6X09_NO_ADDRESS);
}
END_TEST

/* 86 AB 39 at 1F000, starting at 1F001 */
static const char *const wide_files[] = {
    "S20701F00086AB399D\nS80401F00109\n",
    ":020000040001F9\n:03F0000086AB39A3\n:040000050001F00105\n:00000001FF\n"};

START_TEST(a_file_above_ffff_moves_down_or_fills_banks)
{
    const char *file = wide_files[_i];
    ck_assert_int_eq(read_as(M6X09_FORMAT_AUTO, file, strlen(file)), M6X09_ERROR_RANGE);
    ck_assert(!m6x09_image_read(image, NULL, file, strlen(file), M6X09_FORMAT_AUTO, 0xF000, NULL));
    assert_holds(0xF000, BYTES("\x86\xAB\x39"), 0xF001);

    static uint8_t banks[0x1F003];
    memset(banks, 0, sizeof banks);
    ck_assert_int_eq(m6x09_memory_load(banks, sizeof banks - 1, NULL, file, strlen(file),
                                       M6X09_FORMAT_AUTO, M6X09_NO_ADDRESS, &error),
                     M6X09_ERROR_RANGE);
    ck_assert_uint_eq(banks[0x1F000], 0);
    ck_assert(!m6x09_memory_load(banks, sizeof banks, NULL, file, strlen(file), M6X09_FORMAT_AUTO,
                                 M6X09_NO_ADDRESS, NULL));
    ck_assert_mem_eq(banks + 0x1F000, "\x86\xAB\x39", 3);
    ck_assert(!m6x09_memory_load(banks, sizeof banks, NULL, file, strlen(file), M6X09_FORMAT_AUTO,
                                 0x12345, NULL));
    ck_assert_mem_eq(banks + 0x12345, "\x86\xAB\x39", 3);
}
END_TEST

TCase *binaries_case(void)
{
    enum {
        PLAIN_SAMPLES = 3
    };
    TCase *tests = tcase_create("binaries");
    tcase_add_checked_fixture(tests, new_image, free_image);
    tcase_add_loop_test(tests, samples_are_recognised_and_read, 0, COUNT_OF(samples));
    tcase_add_loop_test(tests, samples_are_written, 0, PLAIN_SAMPLES);
    tcase_add_loop_test(tests, long_programs_survive, 0, PLAIN_SAMPLES);
    tcase_add_loop_test(tests, an_address_moves_them_only_if_the_format_is_stated, 0,
                        PLAIN_SAMPLES);
    tcase_add_loop_test(tests, tape_blocks_may_start_at_any_bit, 1, 8);
    tcase_add_loop_test(tests, damage_is_refused_with_its_place, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_tape_has_a_limit);
    tcase_add_test(tests, modules_lie_at_zero_and_start_at_the_first);
    tcase_add_test(tests, a_rom_of_modules_ends_at_ffff);
    tcase_add_loop_test(tests, a_file_above_ffff_moves_down_or_fills_banks, 0,
                        COUNT_OF(wide_files));
    return tests;
}
