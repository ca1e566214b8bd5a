#include "support.h"

#include <6x09/cpu.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Only there to end a hang: sanitizers and emulated hosts are slow. */
enum {
    TIMEOUT_SECONDS = 600
};

int run_cases(const char *suite_name, TCase *const *cases, size_t count)
{
    Suite *suite = suite_create(suite_name);
    for (size_t i = 0; i < count; i++) {
        tcase_set_timeout(cases[i], TIMEOUT_SECONDS);
        suite_add_tcase(suite, cases[i]);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

static test_path join(const char *folder, const char *relative)
{
    test_path path;
    if (snprintf(path.text, sizeof path.text, "%s/%s", folder, relative) >= (int)sizeof path.text)
        abort();
    return path;
}

test_path source_path(const char *relative)
{
    const char *source = getenv("M6X09_SOURCE");
    return join(source ? source : ".", relative);
}

static bool skip_for_lack_of(const char *what)
{
    if (getenv("CI")) {
        fprintf(stderr, "%s is missing, and CI may not skip its tests\n", what);
        exit(EXIT_FAILURE);
    }
    printf("SKIP: the tests that need %s\n", what);
    fflush(stdout);
    return false;
}

bool find_shared(const char *relative, test_path *path)
{
    const char *shared = getenv("M6X09_SHARED");
    *path = join(shared ? shared : source_path("../shared").text, relative);
    return access(path->text, R_OK) == 0 || skip_for_lack_of(path->text);
}

bool find_translator(void)
{
    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    m6x09_status status = m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, 1);
    m6x09_cpu_free(cpu);
    return status != M6X09_ERROR_UNSUPPORTED || skip_for_lack_of("the translator");
}

char *read_whole_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file && fseek(file, 0, SEEK_END) == 0, "cannot read %s", path);
    *size = (size_t)ftell(file);
    rewind(file);
    char *bytes = calloc(*size + 1, 1);
    ck_assert_msg(bytes && fread(bytes, 1, *size, file) == *size, "cannot read %s", path);
    fclose(file);
    return bytes;
}

uint64_t first_seed(void)
{
    const char *seed = getenv("M6X09_SEED");
    return seed ? strtoull(seed, NULL, 0) : 1;
}
