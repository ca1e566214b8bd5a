/* What all the C tests share: running suites, finding data and seeded randomness. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "basics.h"
#include <check.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Runs the cases as one suite and gives main() its exit status. */
int run_cases(const char *suite_name, TCase *const *cases, size_t count);

typedef struct test_path {
    char text[1024];
} test_path;

/* A file of the source tree. */
test_path source_path(const char *relative);

/* A file of the reference data: in $M6X09_SHARED, or in ../shared beside the source tree. If it is
 * absent this prints a SKIP line and returns false, except in CI, where it ends the program with a
 * failure. Call it while building a case, and add the tests that need the file only if it is
 * there, so that a skipped test is not counted as passed. */
bool find_shared(const char *relative, test_path *path);

/* True if this host and this build can translate. Otherwise as find_shared(). */
bool find_translator(void);

/* The whole file and a NUL after it, for the caller to free. Fails the test if it is unreadable. */
char *read_whole_file(const char *path, size_t *size);

/* The first seed of a property test: $M6X09_SEED, or 1. */
uint64_t first_seed(void);

#endif
