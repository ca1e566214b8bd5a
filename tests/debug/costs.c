/* Costs that must not grow faster than the work. Each is a ratio of two times in this run. */
#include "costs.h"

#include "bench/workloads.h"

#include <6x09/6x09.h>
#include <6x09/machine.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    TRIES = 5,
    FEW = 3000,
    LONG_RUN = 1000000,
    HISTORY_BUDGET = 64 << 20
};

typedef enum point_kind {
    BREAKPOINTS,
    WATCHPOINTS,
    HOOKS
} point_kind;

static uint8_t memory[0x10000];

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void require(m6x09_status status)
{
    if (status != M6X09_OK)
        give_up("failed", m6x09_status_message(status));
}

static void start_loop(m6x09_cpu *cpu)
{
    static const uint8_t loop[] = {0x6C, 0x84, 0x4C, 0x20, 0xFB}; /* INC ,X; INCA; BRA */
    for (size_t i = 0; i < sizeof loop; i++)
        require(m6x09_cpu_poke(cpu, (uint16_t)(0x100 + i), loop[i]));
    require(m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x100));
}

static m6x09_debugger *open_debugger(size_t history)
{
    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    m6x09_debugger *debugger = cpu ? m6x09_debugger_new(cpu) : NULL;
    require(debugger ? M6X09_OK : M6X09_ERROR_MEMORY);
    require(m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE));
    m6x09_cpu_reset(cpu);
    start_loop(cpu);
    require(m6x09_debugger_record(debugger, history, NULL, NULL, NULL, NULL));
    return debugger;
}

static void close_debugger(m6x09_debugger *debugger)
{
    m6x09_cpu *cpu = m6x09_debugger_cpu(debugger);
    m6x09_debugger_free(debugger);
    m6x09_cpu_free(cpu);
}

static void ignore_event(void *user, const m6x09_event *event)
{
    (void)user, (void)event;
}

static double time_points(point_kind kind, unsigned count)
{
    static m6x09_hook *hooks[10 * FEW];
    m6x09_debugger *debugger = open_debugger(0);
    m6x09_cpu *cpu = m6x09_debugger_cpu(debugger);
    double start = microseconds();
    for (unsigned i = 0; i < count; i++) {
        uint16_t at = (uint16_t)(i * 0x10000ULL / count);
        require(kind == BREAKPOINTS   ? m6x09_debugger_break(debugger, at, NULL)
                : kind == WATCHPOINTS ? m6x09_debugger_watch(debugger, at, at, M6X09_WRITE, NULL)
                                      : m6x09_cpu_add_hook(cpu, M6X09_EVENT_READ, at, at,
                                                           ignore_event, NULL, &hooks[i]));
    }
    for (unsigned i = 0; i < count; i++) {
        if (kind == HOOKS)
            m6x09_cpu_remove_hook(cpu, hooks[i]);
        else
            require(m6x09_debugger_delete(debugger, i + 1));
    }
    double spent = microseconds() - start;
    close_debugger(debugger);
    return spent;
}

static double time_steps(size_t history, m6x09_motion motion, uint64_t count)
{
    m6x09_debugger *debugger = open_debugger(history);
    m6x09_debugger_run(debugger, LONG_RUN);
    double start = microseconds();
    require(m6x09_debugger_start_steps(debugger, motion, count, NULL, NULL));
    while (m6x09_debugger_run(debugger, LONG_RUN) == M6X09_REASON_BUDGET)
        continue;
    double spent = microseconds() - start;
    close_debugger(debugger);
    return spent;
}

/* The same loop on a board with so much memory behind a window: single steps, each after a run. */
static double time_board_steps(const char *memory_size, m6x09_motion motion)
{
    char text[128];
    snprintf(text, sizeof text,
             "cpu mc6809\nram main size=%s at=0000-7FFF\nwindow main at=8000-BFFF select=DF00\n",
             memory_size);
    m6x09_machine *board = m6x09_machine_new_described("a.board", text, strlen(text), NULL, NULL);
    m6x09_debugger *debugger = board ? m6x09_debugger_new(m6x09_machine_cpu(board)) : NULL;
    require(debugger ? M6X09_OK : M6X09_ERROR_MEMORY);
    require(m6x09_machine_reset(board, NULL));
    start_loop(m6x09_machine_cpu(board));
    require(m6x09_machine_record(board, debugger, HISTORY_BUDGET, NULL));
    double spent = 0;
    for (int i = 0; i < 20; i++) {
        m6x09_debugger_run(debugger, LONG_RUN / 3);
        double start = microseconds();
        require(m6x09_debugger_start(debugger, motion, NULL));
        while (m6x09_debugger_run(debugger, LONG_RUN) == M6X09_REASON_BUDGET)
            continue;
        spent += microseconds() - start;
        m6x09_debugger_run(debugger, 100); /* back to the present */
    }
    m6x09_debugger_free(debugger);
    m6x09_machine_free(board);
    return spent;
}

static void print_ratio(const char *what, const double times[2])
{
    printf("%-56s %9.0f %9.0f %6.1f\n", what, times[0], times[1], times[0] / times[1]);
}

static void keep_best(double best[2], double first, double second)
{
    best[0] = best[0] > 0 ? fmin(best[0], first) : first;
    best[1] = best[1] > 0 ? fmin(best[1], second) : second;
}

void print_costs(void)
{
    static const char *const points[] = {"add and remove 30,000 breakpoints, against 3,000",
                                         "the same for watchpoints", "the same for hooks"};
    double best[HOOKS + 1][2] = {0};
    double forward[2] = {0};
    double backward[2] = {0};
    double large_forward[2] = {0};
    double large_backward[2] = {0};
    for (int try = 0; try < TRIES; try++) {
        for (point_kind kind = BREAKPOINTS; kind <= HOOKS; kind++)
            keep_best(best[kind], time_points(kind, 10 * FEW), time_points(kind, FEW));
        keep_best(forward, time_steps(HISTORY_BUDGET, M6X09_STEP_INTO, 5000),
                  time_steps(0, M6X09_STEP_INTO, 5000));
        keep_best(backward, time_steps(HISTORY_BUDGET, M6X09_BACK_INTO, 1000),
                  time_steps(HISTORY_BUDGET, M6X09_BACK_INTO, 1));
        keep_best(large_forward, time_board_steps("4M", M6X09_STEP_INTO),
                  time_board_steps("64K", M6X09_STEP_INTO));
        keep_best(large_backward, time_board_steps("4M", M6X09_BACK_INTO),
                  time_board_steps("64K", M6X09_BACK_INTO));
    }
    printf("%-56s %9s %9s %6s\n", "Debugging, in microseconds", "this", "against", "ratio");
    for (point_kind kind = BREAKPOINTS; kind <= HOOKS; kind++)
        print_ratio(points[kind], best[kind]);
    print_ratio("5,000 steps with history, against without", forward);
    print_ratio("1,000 steps back after a million cycles, against one", backward);
    print_ratio("20 steps with history on a board of 4M, against 64K", large_forward);
    print_ratio("the same for steps back", large_backward);
}
