#include "workloads.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Noreturn void give_up(const char *subject, const char *reason)
{
    fprintf(stderr, "%s: %s\n", subject, reason);
    exit(EXIT_FAILURE);
}

const char *source_folder(void)
{
    const char *source = getenv("M6X09_SOURCE");
    return source ? source : ".";
}

static FILE *open_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        give_up(path, "cannot be read");
    return file;
}

size_t list_workloads(workload jobs[MAX_WORKLOADS], const char *wanted)
{
    char path[1024];
    snprintf(path, sizeof path, "%s/tests/workloads/workloads.tsv", source_folder());
    FILE *list = open_file(path);
    size_t count = 0;
    workload job;
    char model[16];
    char checksum[16];
    while (count < MAX_WORKLOADS &&
           fscanf(list, "%63s %15s %15s", job.name, model, checksum) == 3) {
        snprintf(job.path, sizeof job.path, "%s/tests/workloads/%s", source_folder(), job.name);
        job.checksum = strtol(checksum, NULL, 16);
        if (m6x09_model_find(model, &job.model) != M6X09_OK || job.model > M6X09_M6805)
            give_up(model, "no such benchmark model");
        if (strstr(job.name, wanted))
            jobs[count++] = job;
    }
    fclose(list);
    return count;
}

m6x09_image *read_workload(const workload *job)
{
    static char text[0x10000];
    FILE *file = open_file(job->path);
    size_t size = fread(text, 1, sizeof text, file);
    fclose(file);

    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_image *image = m6x09_image_new();
    if (!image)
        give_up(job->path, "out of memory");
    if (m6x09_image_read(image, job->name, text, size, M6X09_FORMAT_S19, M6X09_NO_ADDRESS, &error))
        give_up(job->path, error.message);
    return image;
}

void load_workload(const workload *job, uint8_t memory[WORKLOAD_SPACE])
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_image *image = read_workload(job);
    memset(memory, 0, WORKLOAD_SPACE);
    if (m6x09_image_copy(image, memory, 0, WORKLOAD_SPACE, &error))
        give_up(job->path, error.message);
    m6x09_image_free(image);
}

bool has_finished_a_pass(const uint8_t *memory)
{
    return memory[PASSES_AT] || memory[PASSES_AT + 1];
}

void check_checksum(const workload *job, const uint8_t *memory)
{
    if (memory[CHECKSUM_AT] * 256 + memory[CHECKSUM_AT + 1] != job->checksum)
        give_up(job->name, "wrong checksum");
}

uint8_t read_flat_memory(void *user, uint16_t address)
{
    return ((const uint8_t *)user)[address];
}

void write_flat_memory(void *user, uint16_t address, uint8_t value)
{
    ((uint8_t *)user)[address] = value;
}
