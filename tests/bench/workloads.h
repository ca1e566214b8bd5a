/* The benchmark programs of tests/workloads. Any failure here ends the benchmark. */
#ifndef TESTS_BENCH_WORKLOADS_H
#define TESTS_BENCH_WORKLOADS_H

#include <6x09/6x09.h>

enum {
    MAX_WORKLOADS = 16,
    WORKLOAD_SPACE = 0x10000,
    CHECKSUM_AT = 0x10,
    PASSES_AT = 0x12
};

typedef struct workload {
    char name[64];
    char path[1024];
    m6x09_model model;
    long checksum;
} workload;

_Noreturn void give_up(const char *subject, const char *reason);
const char *source_folder(void);

/* Lists those whose names contain `wanted`, and returns their number. */
size_t list_workloads(workload jobs[MAX_WORKLOADS], const char *wanted);

/* The caller frees the image. */
m6x09_image *read_workload(const workload *job);
void load_workload(const workload *job, uint8_t memory[WORKLOAD_SPACE]);

/* These take the memory that a workload sees from address 0. */
bool has_finished_a_pass(const uint8_t *memory);
void check_checksum(const workload *job, const uint8_t *memory);

/* Bus callbacks whose `user` is 64K of memory. */
uint8_t read_flat_memory(void *user, uint16_t address);
void write_flat_memory(void *user, uint16_t address, uint8_t value);

#endif
