/* A shared build of the library: this one, or another to compare it with. */
#ifndef TESTS_BENCH_LIBRARY_H
#define TESTS_BENCH_LIBRARY_H

#include <6x09/cpu.h>

/* Both builds are called through such a table, so that a call costs each the same. */
typedef struct library {
    m6x09_cpu *(*new)(m6x09_model);
    void (*free)(m6x09_cpu *);
    void (*set_bus)(m6x09_cpu *, m6x09_read_fn *, m6x09_write_fn *, void *);
    m6x09_status (*map)(m6x09_cpu *, uint32_t, uint32_t, uint8_t *, unsigned);
    uint32_t (*page_size)(const m6x09_cpu *);
    void (*reset)(m6x09_cpu *);
    m6x09_stop (*step)(m6x09_cpu *);
    m6x09_stop (*run)(m6x09_cpu *, uint64_t);
    uint64_t (*cycles)(const m6x09_cpu *);

    /* NULL in release 1.0 */
    uint32_t (*step_cycles)(m6x09_cpu *);
    m6x09_stop (*tick)(m6x09_cpu *);
    m6x09_status (*set_wait_states)(m6x09_cpu *, uint32_t, uint32_t, unsigned, unsigned);
} library;

/* NULL gives this build. */
library load_library(const char *path);

#endif
