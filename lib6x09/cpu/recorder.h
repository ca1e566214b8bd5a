/* What a CPU tells the debugger that keeps its history. */
#ifndef M6X09_CPU_RECORDER_H
#define M6X09_CPU_RECORDER_H

#include "cpu/cpu.h"

typedef struct x09_recorder {
    void (*expect_change)(void *user);
    void (*remapped)(void *user, page_range range);
    void *user;
} x09_recorder;

#endif
