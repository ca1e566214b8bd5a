/* Replays the conformance vectors on every engine. */
#include "cases.h"
#include "replay.h"

#include <stdio.h>
#include <zlib.h>

/* The translator's files come first. It leaves some instructions to the interpreter. */
static const struct {
    const char *name;
    m6x09_model model;
    unsigned least_translated; /* per cent */
} files[] = {
    {"mc6809", M6X09_MC6809, 85},        {"mc6809-undocumented", M6X09_MC6809, 0},
    {"mc6809-lines", M6X09_MC6809, 90},  {"hd6309-emulation", M6X09_HD6309, 45},
    {"hd6309-native", M6X09_HD6309, 45}, {"hd6309-lines", M6X09_HD6309, 90},
    {"m6805", M6X09_M6805, 0},           {"m6805-lines", M6X09_M6805, 0},
    {"m146805", M6X09_M146805, 0},       {"m146805-lines", M6X09_M146805, 0},
};

enum {
    TRANSLATED_FILES = 6
};

static char *read_compressed_line(void *file, char *line, int capacity)
{
    return gzgets(file, line, capacity);
}

static void replay_file(const char *path, size_t index, bool translated)
{
    gzFile file = gzopen(path, "r");
    ck_assert_msg(file, "cannot read %s", path);
    replay_tally tally = replay_vectors(files[index].model, translated, read_compressed_line, file);
    ck_assert_int_eq(gzclose(file), Z_OK);
    ck_assert_msg(tally.passed && !tally.failed, "%s: %u cases fail", path, tally.failed);
    if (translated)
        ck_assert_uint_ge(100 * tally.translated / tally.passed, files[index].least_translated);
}

static test_path file_name(const char *folder, size_t index, const char *extension)
{
    test_path name;
    snprintf(name.text, sizeof name.text, "%s/%s.%s", folder, files[index].name, extension);
    return name;
}

static void replay_sample(size_t index, bool translated)
{
    replay_file(source_path(file_name("tests/vectors", index, "tsv.gz").text).text, index,
                translated);
}

static void replay_full_set(size_t index, bool translated)
{
    test_path path;
    find_shared(file_name("vectors", index, "tsv.gz").text, &path);
    replay_file(path.text, index, translated);
}

START_TEST(sample_passes)
{
    replay_sample(_i, false);
}

START_TEST(full_set_passes)
{
    replay_full_set(_i, false);
}

START_TEST(sample_passes_translated)
{
    replay_sample(_i, true);
}

START_TEST(full_set_passes_translated)
{
    replay_full_set(_i, true);
}

TCase *vector_case(void)
{
    TCase *tests = tcase_create("vectors");
    tcase_add_loop_test(tests, sample_passes, 0, COUNT_OF(files));
    test_path path;
    if (find_shared("vectors", &path))
        tcase_add_loop_test(tests, full_set_passes, 0, COUNT_OF(files));
    return tests;
}

TCase *translated_vector_case(void)
{
    TCase *tests = tcase_create("translated vectors");
    if (!find_translator())
        return tests;
    tcase_add_loop_test(tests, sample_passes_translated, 0, TRANSLATED_FILES);
    test_path path;
    if (find_shared("vectors", &path))
        tcase_add_loop_test(tests, full_set_passes_translated, 0, TRANSLATED_FILES);
    return tests;
}
