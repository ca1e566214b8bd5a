/* Times each way in which a host drives a CPU, through a shared library.
 *
 *     driving [WORKLOAD]                  those whose names contain WORKLOAD
 *     driving WORKLOAD WAY CYCLES         one way for so many cycles, untimed, for callgrind
 *
 * If M6X09_BASELINE names another build of lib6x09.so, the two are timed in turn, and it is
 * the one that the second form runs. */
#include "library.h"
#include "measure.h"
#include "workloads.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BANK_SIZE = 0x4000,
    BANK_AT = 0xC000, /* where the 6809 workloads have their code */
    CALLS_PER_SLICE = 400,
    BOTH = M6X09_READ | M6X09_WRITE
};

typedef struct host {
    library call;
    const workload *job;
    m6x09_cpu *cpu;
    uint8_t memory[WORKLOAD_SPACE];
    uint8_t elsewhere[WORKLOAD_SPACE];
    const uint8_t *first_page;
    double share; /* of the cycles that are not wait states */
} host;

/* Setting up. Each returns false if the library cannot be driven that way. */

static bool map_nothing(host *self)
{
    self->call.set_bus(self->cpu, read_flat_memory, write_flat_memory, self->memory);
    return true;
}

static bool map_flat(host *self)
{
    return self->call.map(self->cpu, 0, WORKLOAD_SPACE, self->memory, BOTH) == M6X09_OK;
}

/* Pages of 256 bytes in reverse order, so that none is followed by the next. */
static bool map_scattered(host *self)
{
    for (uint32_t address = 0; address < WORKLOAD_SPACE; address += 256) {
        uint8_t *page = self->elsewhere + WORKLOAD_SPACE - 256 - address;
        memcpy(page, self->memory + address, 256);
        self->call.map(self->cpu, address, 256, page, BOTH);
    }
    self->first_page = self->elsewhere + WORKLOAD_SPACE - 256;
    return true;
}

static bool map_for_counted_steps(host *self)
{
    return self->call.step_cycles && map_flat(self);
}

static bool map_for_ticks(host *self)
{
    return self->call.tick && map_nothing(self);
}

/* Every cycle has a wait state. The figure leaves the waits out, to compare with flat memory's. */
static bool map_slow(host *self)
{
    if (!self->call.set_wait_states || !map_flat(self))
        return false;
    self->share = 0.5;
    return self->call.set_wait_states(self->cpu, 0, WORKLOAD_SPACE, BOTH, 1) == M6X09_OK;
}

/* Driving */

static uint64_t run_long(void *user)
{
    host *self = user;
    self->call.run(self->cpu, SLICE_CYCLES);
    return self->call.cycles(self->cpu);
}

static uint64_t call_repeatedly(const host *self, m6x09_stop (*function)(m6x09_cpu *))
{
    m6x09_cpu *cpu = self->cpu;
    for (int i = 0; i < 10 * CALLS_PER_SLICE; i++)
        function(cpu);
    return self->call.cycles(cpu);
}

static uint64_t step(void *user)
{
    return call_repeatedly(user, ((host *)user)->call.step);
}

static uint64_t tick(void *user)
{
    return call_repeatedly(user, ((host *)user)->call.tick);
}

static uint64_t step_counting(void *user)
{
    const host *self = user;
    m6x09_cpu *cpu = self->cpu;
    uint32_t (*step_cycles)(m6x09_cpu *) = self->call.step_cycles;
    uint64_t cycles = self->call.cycles(cpu);
    for (int i = 0; i < 10 * CALLS_PER_SLICE; i++)
        cycles += step_cycles(cpu);
    return cycles;
}

static uint64_t run_scan_lines(void *user)
{
    host *self = user;
    for (int i = 0; i < CALLS_PER_SLICE; i++)
        self->call.run(self->cpu, SCAN_LINE_CYCLES);
    return self->call.cycles(self->cpu);
}

/* A 6805 has 4 KB in all, so its bank is a quarter of that. */
static uint64_t run_switching_banks(void *user)
{
    host *self = user;
    uint32_t scale = self->job->model == M6X09_M6805 ? 16 : 1;
    uint32_t at = BANK_AT / scale;
    for (int i = 0; i < CALLS_PER_SLICE; i++) {
        self->call.map(self->cpu, at, BANK_SIZE / scale, self->elsewhere, BOTH);
        self->call.map(self->cpu, at, BANK_SIZE / scale, self->memory + at, BOTH);
        self->call.run(self->cpu, SCAN_LINE_CYCLES);
    }
    return self->call.cycles(self->cpu);
}

static const struct way {
    const char *name;
    bool (*set_up)(host *self);
    slice_fn *drive;
} ways[] = {
    {"long", map_flat, run_long},
    {"step", map_flat, step},
    {"step_cycles", map_for_counted_steps, step_counting},
    {"lines", map_flat, run_scan_lines},
    {"banks", map_flat, run_switching_banks},
    {"scattered", map_scattered, run_long},
    {"waits", map_slow, run_long},
    {"callback", map_nothing, run_long},
    {"cb_step", map_nothing, step},
    {"tick", map_for_ticks, tick},
};

enum {
    WAY_COUNT = sizeof ways / sizeof *ways
};

/* False if the library cannot be driven that way. */
static bool start(host *self, const library *call, const workload *job, const struct way *way)
{
    *self = (host){.call = *call, .job = job, .cpu = call->new (job->model), .share = 1};
    if (!self->cpu)
        give_up("m6x09_cpu_new", "out of memory");
    load_workload(job, self->memory);
    self->first_page = self->memory;
    if (!way->set_up(self)) {
        call->free(self->cpu);
        return false;
    }
    call->reset(self->cpu);
    return true;
}

/* Gives MHz for our build, and for the baseline if there is one; 0 for one that lacks the way. */
static void measure_way(const library builds[2], size_t count, const workload *job,
                        const struct way *way, double mhz[2])
{
    static host hosts[2];
    contender contenders[2];
    size_t started = 0;
    for (; started < count && start(&hosts[started], &builds[started], job, way); started++)
        contenders[started] = (contender){way->drive, &hosts[started], 0};
    measure_in_turn(contenders, started);
    for (size_t i = 0; i < started; i++) {
        mhz[i] = fmax(mhz[i], hosts[i].share * contenders[i].mhz);
        while (!has_finished_a_pass(hosts[i].first_page))
            way->drive(&hosts[i]);
        check_checksum(job, hosts[i].first_page);
        builds[i].free(hosts[i].cpu);
    }
}

/* What callgrind counts. */
__attribute__((noinline)) static uint64_t drive_until(host *self, const struct way *way,
                                                      uint64_t cycles)
{
    uint64_t reached;
    do
        reached = way->drive(self);
    while (reached < cycles);
    return reached;
}

/* Prints the cycles that ran. */
static void drive_untimed(const library *build, const workload *job, const struct way *way,
                          uint64_t cycles)
{
    static host self;
    if (!start(&self, build, job, way))
        give_up(way->name, "this build lacks it");
    printf("%.0f\n", self.share * (double)drive_until(&self, way, cycles));
    build->free(self.cpu);
}

static void print_means(const char *title, double values[][MAX_WORKLOADS], size_t first, size_t end,
                        int decimals)
{
    printf("%-18s", title);
    for (size_t way = 0; way < WAY_COUNT; way++) {
        if (values[way][first] > 0)
            printf("%12.*f", decimals, geometric_mean(values[way] + first, end - first));
        else
            printf("%12s", "-");
    }
    printf("\n");
}

static void compare(const library builds[2], size_t build_count, const workload *jobs, size_t count)
{
    static double mhz[WAY_COUNT][MAX_WORKLOADS];
    static double ratios[WAY_COUNT][MAX_WORKLOADS];
    for (size_t i = 0; i < count; i++) {
        for (size_t way = 0; way < WAY_COUNT; way++) {
            double both[2] = {0, 0};
            for (int round = 0; round < ROUNDS; round++)
                measure_way(builds, build_count, &jobs[i], &ways[way], both);
            mhz[way][i] = both[0];
            ratios[way][i] = both[1] > 0 ? both[0] / both[1] : 0;
        }
    }

    printf("%-18s", "Driving, MHz");
    for (size_t way = 0; way < WAY_COUNT; way++)
        printf("%12s", ways[way].name);
    printf("\n");
    for (size_t first = 0, end = 1; end <= count; end++) {
        if (end < count && jobs[end].model == jobs[first].model)
            continue;
        print_means(m6x09_model_name(jobs[first].model), mhz, first, end, 0);
        if (build_count > 1)
            print_means("  times baseline", ratios, first, end, 2);
        first = end;
    }
}

int main(int argc, char **argv)
{
    static workload jobs[MAX_WORKLOADS];
    size_t count = list_workloads(jobs, argc > 1 ? argv[1] : "");
    const char *other = getenv("M6X09_BASELINE");
    library builds[2] = {load_library(NULL), load_library(other)};
    if (argc < 4) {
        compare(builds, other ? 2 : 1, jobs, count);
        return EXIT_SUCCESS;
    }
    for (size_t way = 0; way < WAY_COUNT; way++)
        for (size_t i = 0; i < count && strcmp(ways[way].name, argv[2]) == 0; i++)
            drive_untimed(&builds[1], &jobs[i], &ways[way], strtoull(argv[3], NULL, 10));
    return EXIT_SUCCESS;
}
