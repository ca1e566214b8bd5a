/* A random machine, and a host that does to it all that the API allows, from callbacks too. Two
 * that start from the same choices must see the same. */
#ifndef TESTS_TRANSLATE_HOST_H
#define TESTS_TRANSLATE_HOST_H

#include "program.h"
#include <6x09/6x09.h>

enum {
    BANK_COUNT = 3,
    MAX_HOOKS = 4,
    MAX_SNAPSHOT = 2048
};

typedef struct host_memory {
    uint8_t flat[0x10000];
    uint8_t banks[BANK_COUNT][WINDOW_SIZE];
} host_memory;

/* Called wherever the host could look at the CPU. */
typedef void observer_fn(void *user, const char *occasion, unsigned address, unsigned value);

typedef struct random_host {
    m6x09_cpu *cpu;
    host_memory memory;
    observer_fn *observe;
    void *user;
    bool translates;

    choices from;
    program_style style;
    unsigned allowed;       /* a bit for each kind of action */
    unsigned callback_rate; /* of the callbacks that act */
    uint32_t longest_run;
    m6x09_hook *hooks[MAX_HOOKS];
    uint8_t snapshot[MAX_SNAPSHOT];
    size_t snapshot_size;
} random_host;

/* The caller has zeroed `host`, and set `observe`, `user`, `translates` and `from`. It frees the
 * CPU. */
void start_host(random_host *host);

/* Acts on the machine, then runs it. */
void play_round(random_host *host);

#endif
