/* What a CPU does for a debugger. */
#ifndef M6X09_CPU_RECORDER_H
#define M6X09_CPU_RECORDER_H

#include "cpu/cpu.h"

/* The debugger that has been promised notice of changes. */
typedef struct x09_recorder {
    void (*remapped)(void *user, page_range range);
    void *user;
} x09_recorder;

/* As m6x09_cpu_run() for `cycles`, but a sleep may go on for the larger budget `asleep_for`. If
 * that has no limit and nothing can wake the CPU, the run ends and sets `*is_stuck`. */
m6x09_stop x09_run_or_sleep(m6x09_cpu *cpu, uint64_t cycles, uint64_t asleep_for, bool *is_stuck);

#endif
