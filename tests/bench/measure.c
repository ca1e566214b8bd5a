#include "measure.h"

#include <math.h>
#include <time.h>

enum {
    INTERVALS = 30,
    INTERVAL_MICROSECONDS = 5000,
    SLICES_PER_LOOK = 20 /* reading the clock is a system call */
};

static double microseconds(void)
{
    struct timespec now;
#ifdef _WIN32
    clock_gettime(CLOCK_MONOTONIC,
                  &now); /* a thread's time moves in steps longer than an interval */
#else
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
#endif
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static double time_interval(slice_fn *run_slice, void *machine)
{
    uint64_t first = run_slice(machine);
    uint64_t cycles = first;
    double start = microseconds();
    double elapsed;
    do {
        for (int slice = 0; slice < SLICES_PER_LOOK; slice++)
            cycles = run_slice(machine);
        elapsed = microseconds() - start;
    } while (elapsed < INTERVAL_MICROSECONDS);
    return (double)(cycles - first) / elapsed;
}

void measure_in_turn(contender *contenders, size_t count)
{
    for (int interval = 0; interval < INTERVALS; interval++)
        for (contender *each = contenders; each < contenders + count; each++)
            each->mhz = fmax(each->mhz, time_interval(each->run_slice, each->machine));
}

double measure_mhz(slice_fn *run_slice, void *machine)
{
    contender alone = {run_slice, machine, 0};
    measure_in_turn(&alone, 1);
    return alone.mhz;
}

double geometric_mean(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += log(values[i]);
    return exp(sum / (double)count);
}
