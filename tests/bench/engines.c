/* Times each engine on each workload, and MAME beside them if it is installed.
 * With an argument, only the workloads whose names contain it, and without MAME. */
#include "engines.h"
#include "measure.h"
#include "workloads.h"

#include <6x09/6x09.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum column {
    INLINE,
    INLINE_LINES,
    INLINE_STEPS,
    MAPPED,
    WITH_IO,
    CALLBACK,
    MAME,
    COLUMN_COUNT
};

static uint8_t memory[WORKLOAD_SPACE];

static uint64_t run_slice(void *cpu)
{
    m6x09_cpu_run(cpu, SLICE_CYCLES);
    return m6x09_cpu_cycles(cpu);
}

/* As in a real machine: registers on three pages of a 6809, or in the first bytes of a 6805. */
static void leave_room_for_io(m6x09_cpu *cpu)
{
    static const uint16_t pages[] = {0xA000, 0xBF00, 0xFE00};
    uint32_t size = m6x09_cpu_page_size(cpu);
    if (m6x09_cpu_model(cpu) == M6X09_M6805)
        m6x09_cpu_map(cpu, 0, size, NULL, M6X09_READ | M6X09_WRITE);
    for (size_t i = 0; i < sizeof pages / sizeof *pages; i++)
        m6x09_cpu_map(cpu, pages[i], size, NULL, M6X09_READ | M6X09_WRITE);
}

static double measure_library(m6x09_model model, enum column column)
{
    m6x09_cpu *cpu = m6x09_cpu_new(model);
    if (!cpu)
        give_up("m6x09_cpu_new", "out of memory");
    m6x09_cpu_set_bus(cpu, read_flat_memory, write_flat_memory, memory);
    if (column != CALLBACK)
        m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    if (column == WITH_IO)
        leave_room_for_io(cpu);
    m6x09_cpu_reset(cpu);
    double mhz = measure_mhz(run_slice, cpu);
    m6x09_cpu_free(cpu);
    return mhz;
}

static double measure_engine(const workload *job, enum column column)
{
    static double (*const inline_engines[])(uint8_t *, uint64_t) = {
        measure_inline_mc6809, measure_inline_hd6309, measure_inline_m6805};
    static const uint64_t slices[] = {SLICE_CYCLES, SCAN_LINE_CYCLES, 0};
    load_workload(job, memory);
    double mhz = column < MAPPED ? inline_engines[job->model](memory, slices[column])
                                 : measure_library(job->model, column);
    check_checksum(job, memory);
    return mhz;
}

/* 0 if MAME is not there. The script's last line is the figure. */
static double measure_mame(const workload *job)
{
    char script[1024];
    snprintf(script, sizeof script, "%s/tests/bench/mame-speed", source_folder());
    FILE *output = tmpfile();
    pid_t child = output ? fork() : -1;
    if (child == 0) {
        dup2(fileno(output), STDOUT_FILENO);
        execl(script, script, job->path, m6x09_model_name(job->model), (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    int status = -1;
    char line[256] = "";
    if (child > 0 && waitpid(child, &status, 0) == child)
        for (rewind(output); fgets(line, sizeof line, output);)
            continue;
    if (output)
        fclose(output);
    return status == 0 ? strtod(line, NULL) : 0;
}

static void print_row(const char *title, const double *values, double unit, int decimals)
{
    printf("%-22s", title);
    for (int column = 0; column < COLUMN_COUNT; column++)
        printf(values[column] > 0 ? "%11.*f" : "          -", decimals, values[column] / unit);
    printf("\n");
    fflush(stdout);
}

static void print_means(double mhz[][COLUMN_COUNT], size_t count)
{
    double means[COLUMN_COUNT];
    for (int column = 0; column < COLUMN_COUNT; column++) {
        double values[MAX_WORKLOADS];
        for (size_t i = 0; i < count; i++)
            values[i] = mhz[i][column];
        means[column] = geometric_mean(values, count);
    }
    print_row("  geometric mean", means, 1, 0);
    if (means[MAME] > 0)
        print_row("  times MAME", means, means[MAME], 2);
}

int main(int argc, char **argv)
{
    static workload jobs[MAX_WORKLOADS];
    static double mhz[MAX_WORKLOADS][COLUMN_COUNT];
    size_t count = list_workloads(jobs, argc > 1 ? argv[1] : "");
    for (int round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < count; i++)
            for (enum column column = INLINE; column < MAME; column++)
                mhz[i][column] = fmax(mhz[i][column], measure_engine(&jobs[i], column));

    bool with_mame = argc == 1;
    printf("%-22s%11s%11s%11s%11s%11s%11s%11s\n", "Engines, MHz", "inline", "in lines", "stepped",
           "mapped", "with I/O", "callback", "MAME");
    for (size_t first = 0, i = 0; i < count; i++) {
        const workload *job = &jobs[i];
        mhz[i][MAME] = with_mame ? measure_mame(job) : 0;
        with_mame = mhz[i][MAME] > 0;
        print_row(job->name, mhz[i], 1, 0);
        if (i + 1 == count || job[1].model != job->model) {
            print_means(mhz + first, i + 1 - first);
            first = i + 1;
        }
    }
    return EXIT_SUCCESS;
}
