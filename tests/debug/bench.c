/* What debugging costs on each workload, as a share of the mapped engine's speed; and how its
 * costs grow. With the argument "costs" it prints only the second. */
#include "bench/measure.h"
#include "bench/workloads.h"
#include "costs.h"

#include <6x09/6x09.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum column {
    PLAIN,
    UNUSED,
    FAR,
    HOT_CODE,
    HOT_DATA,
    CALLS,
    HISTORY,
    EVERYTHING,
    COLUMN_COUNT
};

enum {
    BREAKPOINTS = 100,
    WATCHPOINTS = 10,
    SURVEY_CYCLES = 20000000,
    HISTORY_BUDGET = 64 << 20
};

static uint8_t memory[WORKLOAD_SPACE];
static uint8_t events_at[0x10000];
static uint8_t events_on_page[0x10000]; /* of the page that each address is in */
static bool was_hit;

static void require(bool success, const char *what)
{
    if (!success)
        give_up("failed", what);
}

static m6x09_cpu *start_workload(const workload *job)
{
    m6x09_cpu *cpu = m6x09_cpu_new(job->model);
    load_workload(job, memory);
    require(cpu && !m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE),
            "a CPU");
    m6x09_cpu_reset(cpu);
    return cpu;
}

static void note_event(void *user, const m6x09_event *event)
{
    (void)user;
    events_at[event->address] |= (uint8_t)event->kind;
}

/* Finds what the workload executes, reads and writes. */
static void survey(const workload *job)
{
    m6x09_cpu *cpu = start_workload(job);
    uint32_t page_size = m6x09_cpu_page_size(cpu);
    memset(events_at, 0, sizeof events_at);
    memset(events_on_page, 0, sizeof events_on_page);
    require(!m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE | M6X09_EVENT_READ | M6X09_EVENT_WRITE, 0,
                                0xFFFF, note_event, NULL, NULL),
            "a hook");
    m6x09_cpu_run(cpu, SURVEY_CYCLES);
    for (uint32_t at = 0; at < sizeof memory; at++)
        for (uint32_t i = 0; events_at[at] && i < page_size; i++)
            events_on_page[at - at % page_size + i] |= events_at[at];
    m6x09_cpu_free(cpu);
}

/* Spreads points evenly over the addresses that never have the `events`: on the pages that do have
 * them if `hot`, and otherwise on pages that are not used at all. */
static void spread(m6x09_debugger *debugger, size_t wanted, unsigned events, bool hot)
{
    static uint16_t places[sizeof memory];
    size_t count = 0;
    unsigned bits = m6x09_cpu_get_option(m6x09_debugger_cpu(debugger), M6X09_OPTION_ADDRESS_BITS);
    for (uint32_t at = 0; at < 1U << bits; at++)
        if (!(events_at[at] & events) && (hot ? events_on_page[at] & events : !events_on_page[at]))
            places[count++] = (uint16_t)at;
    require(count, "finding free addresses");
    for (size_t i = 0; i < wanted; i++) {
        uint16_t at = places[i * count / wanted];
        require(events == M6X09_EVENT_EXECUTE
                    ? !m6x09_debugger_break(debugger, at, NULL)
                    : !m6x09_debugger_watch(debugger, at, at,
                                            i % 2 ? M6X09_READ | M6X09_WRITE : M6X09_WRITE, NULL),
                "a breakpoint");
    }
}

static uint64_t run_plainly(void *debugger)
{
    m6x09_cpu *cpu = m6x09_debugger_cpu(debugger);
    m6x09_cpu_run(cpu, SLICE_CYCLES);
    return m6x09_cpu_cycles(cpu);
}

/* A point that is hit after all, on a path that the survey missed, goes elsewhere next time. */
static uint64_t run_debugged(void *debugger)
{
    m6x09_cpu *cpu = m6x09_debugger_cpu(debugger);
    m6x09_report report = {.size = sizeof report};
    if (m6x09_debugger_run(debugger, SLICE_CYCLES) != M6X09_REASON_BUDGET) {
        require(m6x09_debugger_report(debugger, &report) && report.id, report.message);
        if (report.access)
            events_at[report.address] |= M6X09_EVENT_READ | M6X09_EVENT_WRITE;
        else
            events_at[m6x09_cpu_get_reg(cpu, M6X09_REG_PC)] |= M6X09_EVENT_EXECUTE;
        was_hit = true;
    }
    return m6x09_cpu_cycles(cpu);
}

static double measure(const workload *job, enum column column)
{
    m6x09_cpu *cpu = start_workload(job);
    m6x09_debugger *debugger = m6x09_debugger_new(cpu);
    require(debugger, "a debugger");
    if (column == FAR || column == HOT_CODE || column == HOT_DATA || column == EVERYTHING) {
        spread(debugger, BREAKPOINTS, M6X09_EVENT_EXECUTE, column != FAR);
        spread(debugger, WATCHPOINTS, M6X09_EVENT_READ | M6X09_EVENT_WRITE, column == HOT_DATA);
    }
    require(!m6x09_debugger_track_calls(debugger, column == CALLS || column == EVERYTHING),
            "calls");
    if (column == HISTORY || column == EVERYTHING)
        require(!m6x09_debugger_record(debugger, HISTORY_BUDGET, NULL, NULL, NULL, NULL),
                "history");
    was_hit = false;
    double mhz = measure_mhz(column == PLAIN ? run_plainly : run_debugged, debugger);
    m6x09_debugger_free(debugger);
    m6x09_cpu_free(cpu);
    return was_hit ? measure(job, column) : mhz;
}

static void print_shares(void)
{
    static double shares[COLUMN_COUNT][MAX_WORKLOADS];
    static workload jobs[MAX_WORKLOADS];
    static double mhz[MAX_WORKLOADS][COLUMN_COUNT];
    size_t count = list_workloads(jobs, "");
    for (int round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < count; i++) {
            survey(&jobs[i]);
            for (enum column column = PLAIN; column < COLUMN_COUNT; column++)
                mhz[i][column] = fmax(mhz[i][column], measure(&jobs[i], column));
        }

    puts("Debugging. 100 breakpoints and 10 watchpoints, never hit, lie on unused pages (far), "
         "with\n"
         "the breakpoints on the pages that run (code), or with the watchpoints on the pages that\n"
         "are accessed as well (data). \"all\" is code, calls and history.\n"
         "                        MHz  unused     far    code    data   calls history     all");
    for (size_t i = 0; i < count; i++) {
        printf("%-20s %6.0f", jobs[i].name, mhz[i][PLAIN]);
        for (enum column column = UNUSED; column < COLUMN_COUNT; column++) {
            shares[column][i] = mhz[i][column] / mhz[i][PLAIN];
            printf(" %6.0f%%", 100 * shares[column][i]);
        }
        putchar('\n');
    }
    printf("%-27s", "geometric mean");
    for (enum column column = UNUSED; column < COLUMN_COUNT; column++)
        printf(" %6.0f%%", 100 * geometric_mean(shares[column], count));
    putchar('\n');
}

int main(int argc, char **argv)
{
    if (argc < 2 || strcmp(argv[1], "costs") != 0)
        print_shares();
    print_costs();
    return EXIT_SUCCESS;
}
