/* The method that every benchmark uses. */
#ifndef TESTS_BENCH_MEASURE_H
#define TESTS_BENCH_MEASURE_H

#include <stddef.h>
#include <stdint.h>

enum {
    SLICE_CYCLES = 20000,
    SCAN_LINE_CYCLES = 57,
    ROUNDS = 3 /* of a long table, so that a slow spell of the host spoils no figure */
};

/* Runs a machine for one slice and returns its total of cycles so far. */
typedef uint64_t slice_fn(void *machine);

/* Emulated cycles per microsecond of this thread's processor time: the best of many short
 * intervals, so that other load on the host counts for little. */
double measure_mhz(slice_fn *run_slice, void *machine);

typedef struct contender {
    slice_fn *run_slice;
    void *machine;
    double mhz; /* the best so far */
} contender;

/* The same for several, an interval of each in turn, so that a slow spell touches them alike. */
void measure_in_turn(contender *contenders, size_t count);

double geometric_mean(const double *values, size_t count);

#endif
