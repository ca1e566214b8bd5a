/* Going backwards: each search replays one segment up to where the machine stood, noting the last
 * place to stop, and then replays it again as far as that. */
#include "common/error.h"
#include "debugger.h"

enum {
    NEAR = 256,           /* cycles: the previous instruction almost always starts within this */
    CYCLES_PER_STEP = 12, /* more than most programs take on average */
    MAX_LEAP = 2048       /* steps that one search goes back */
};

static const char diverged[] =
    "a replay differed from what had happened: the host changed the machine without notice, or "
    "has state that it does not save";

typedef struct search {
    mark limit;
    uint64_t boundary; /* the last between instructions, before the limit; or NO_CYCLE */
    uint64_t entry;    /* just after the entry to the goal's frame, or NO_CYCLE */

    /* A ring of the last cycles at which a step may end, since the last hit of a watchpoint. */
    uint64_t step_ends[MAX_LEAP];
    uint64_t step_count;
} search;

void x09_backward_call_event(m6x09_debugger *debugger, const m6x09_event *event)
{
    goal *g = &debugger->goal;
    if (g->phase == LEAVING && event->kind != M6X09_EVENT_RETURN &&
        m6x09_cpu_cycles(debugger->cpu) == g->frame.cycle) {
        g->crossed = true;
        m6x09_cpu_yield(debugger->cpu);
    }
}

/* Stops at undefined opcodes are always made, because the place wanted may be one. */
static m6x09_stop run_past(m6x09_cpu *cpu, uint64_t cycles, uint64_t asleep_for)
{
    bool is_stuck;
    unsigned wanted = m6x09_cpu_get_option(cpu, M6X09_OPTION_STOP_AT_UNDEFINED);
    m6x09_cpu_set_option(cpu, M6X09_OPTION_STOP_AT_UNDEFINED, 1);
    m6x09_stop stop = x09_run_or_sleep(cpu, cycles, asleep_for, &is_stuck);
    m6x09_cpu_set_option(cpu, M6X09_OPTION_STOP_AT_UNDEFINED, wanted);
    return stop == M6X09_STOP_UNDEFINED && !wanted ? M6X09_STOP_BUDGET : stop;
}

/* Runs to the limit. For the last `near` cycles it visits every stopping point. */
static void replay(m6x09_debugger *debugger, search *s, uint64_t near)
{
    m6x09_cpu *cpu = debugger->cpu;
    s->boundary = s->entry = debugger->hit_cycle = NO_CYCLE;
    s->step_count = 0;
    debugger->activity = SEARCHING;
    for (uint64_t now; (now = m6x09_cpu_cycles(cpu)) < s->limit.cycle;) {
        uint64_t left = s->limit.cycle - now;
        if (left <= near && m6x09_cpu_state(cpu) == M6X09_STATE_RUNNING) {
            s->boundary = now;
            if (x09_ends_line_step(&debugger->request.line, cpu))
                s->step_ends[s->step_count++ % MAX_LEAP] = now;
        }
        m6x09_stop stop = run_past(cpu, left <= near ? 1 : left - near, left);
        if (x09_judge_pending_hits(debugger))
            s->step_count = 0;
        if (debugger->goal.crossed)
            s->entry = m6x09_cpu_cycles(cpu);
        debugger->goal.crossed = false;
        if (stop == M6X09_STOP_UNDEFINED && !debugger->goal.probe &&
            m6x09_cpu_cycles(cpu) < s->limit.cycle) {
            clear_report(&debugger->report, M6X09_REASON_UNDEFINED);
            debugger->hit_cycle = m6x09_cpu_cycles(cpu);
        }
    }
    debugger->activity = IDLE;
}

static bool load(m6x09_debugger *debugger, segment *target)
{
    m6x09_error error = M6X09_ERROR_INIT;
    if (x09_history_load(&debugger->history, target, &error))
        return true;
    x09_report_failure(debugger, error.message[0] ? error.message : debugger->history.origin);
    return false;
}

/* Goes to a cycle of the current segment. */
static bool seek(m6x09_debugger *debugger, uint64_t cycle)
{
    history *past = &debugger->history;
    if (!load(debugger, past->current))
        return false;
    while ((past->here.cycle = m6x09_cpu_cycles(debugger->cpu)) < cycle)
        run_past(debugger->cpu, cycle - past->here.cycle, cycle - past->here.cycle);
    return true;
}

/* How many steps back the request lets one search go. */
static uint64_t longest_leap(const m6x09_debugger *debugger)
{
    uint64_t steps = debugger->request.steps_left;
    if (debugger->goal.motion != M6X09_BACK_INTO ||
        debugger->goal.passed.reason != M6X09_REASON_BUDGET)
        return 0;
    return steps < MAX_LEAP ? steps : MAX_LEAP;
}

/* Replays the stretch just before the machine's place, and checks that it ends as it did. */
static bool search_stretch(m6x09_debugger *debugger, segment *stretch, search *s)
{
    history *past = &debugger->history;
    bool stepping = debugger->goal.phase == STEPPING;
    if (!load(debugger, stretch))
        return false;
    replay(debugger, s, stepping ? NEAR + CYCLES_PER_STEP * longest_leap(debugger) : 0);
    if (stepping && s->boundary == NO_CYCLE) {
        if (!load(debugger, stretch))
            return false;
        replay(debugger, s, UINT64_MAX);
    }

    x09_history_mark(past);
    if (past->current &&
        (past->here.digest == s->limit.digest || s->limit.digest == UNKNOWN_DIGEST))
        return true;
    if (!past->current) {
        x09_report_failure(debugger, past->origin);
    } else if (load(debugger, stretch->newer)) {
        x09_history_cut(past, diverged);
        x09_report_failure(debugger, diverged);
    }
    return false;
}

/* Accesses and interrupts are seen after their instruction, which has then still to be undone. */
static bool is_seen_afterwards(m6x09_reason reason)
{
    return reason == M6X09_REASON_WATCHPOINT || reason == M6X09_REASON_INTERRUPT;
}

/* The machine is at the boundary that a step has gone back to. */
static m6x09_reason finish_step(m6x09_debugger *debugger)
{
    goal *g = &debugger->goal;
    const frame *inner = x09_current_frame(debugger);
    if (g->passed.reason != M6X09_REASON_BUDGET) {
        debugger->report = g->passed;
        return g->passed.reason;
    }
    if (g->motion != M6X09_BACK_OVER)
        return M6X09_REASON_STEP;
    /* `frame` is the one that it started in or, if `left`, has just gone back out of. */
    if (g->left && g->frame.interrupt &&
        g->frame.return_address == program_counter(debugger->cpu)) {
        g->left = false; /* an interrupt, which was no instruction of this routine */
        return M6X09_REASON_BUDGET;
    }
    if (g->left || !inner || !is_over_at(inner, g->level) || inner->cycle < g->last_wrap)
        return M6X09_REASON_STEP;
    g->phase = LEAVING;
    g->frame = *inner;
    return M6X09_REASON_BUDGET;
}

/* Takes all but the last of the steps off the request, as x09_go_on() does that. */
static m6x09_reason leap_back(m6x09_debugger *debugger, const search *s, uint64_t steps)
{
    clear_report(&debugger->report, M6X09_REASON_BUDGET);
    if (!seek(debugger, s->step_ends[(s->step_count - steps) % MAX_LEAP]))
        return M6X09_REASON_FAILED;
    debugger->request.steps_left -= steps - 1;
    return M6X09_REASON_STEP;
}

static m6x09_reason step_back(m6x09_debugger *debugger, const search *s)
{
    goal *g = &debugger->goal;
    uint64_t steps = longest_leap(debugger);
    if (steps && s->step_count)
        return leap_back(debugger, s, steps < s->step_count ? steps : s->step_count);

    bool found = s->boundary != NO_CYCLE;
    bool hit = debugger->hit_cycle != NO_CYCLE && (!found || debugger->hit_cycle > s->boundary);
    if (hit && is_seen_afterwards(debugger->report.reason) &&
        g->passed.reason == M6X09_REASON_BUDGET)
        g->passed = debugger->report;
    clear_report(&debugger->report, M6X09_REASON_BUDGET);
    if (!seek(debugger, found ? s->boundary : 0))
        return M6X09_REASON_FAILED;
    return found ? finish_step(debugger) : M6X09_REASON_BUDGET;
}

static m6x09_reason run_back(m6x09_debugger *debugger, const search *s)
{
    goal *g = &debugger->goal;
    m6x09_reason reason = debugger->report.reason;
    bool entered = s->entry != NO_CYCLE;
    bool hit = debugger->hit_cycle != NO_CYCLE && (!entered || debugger->hit_cycle >= s->entry);
    if (!seek(debugger, hit ? debugger->hit_cycle : entered ? s->entry : 0))
        return M6X09_REASON_FAILED;
    if (hit && !is_seen_afterwards(reason))
        return reason;
    if (hit)
        g->passed = debugger->report;
    if (hit || entered) {
        g->phase = STEPPING;
        g->left = true;
    }
    clear_report(&debugger->report, M6X09_REASON_BUDGET);
    return M6X09_REASON_BUDGET;
}

m6x09_reason x09_run_backward(m6x09_debugger *debugger, uint64_t cycles)
{
    history *past = &debugger->history;
    m6x09_reason reason = M6X09_REASON_BUDGET;
    debugger->stopped_at.cycle = NO_CYCLE;
    x09_history_keep_present(past);
    while (cycles && reason == M6X09_REASON_BUDGET) {
        segment *stretch = past->current;
        bool at_start = stretch && m6x09_cpu_cycles(debugger->cpu) == stretch->start.cycle;
        if (at_start)
            stretch = stretch->older;
        else
            x09_history_mark(past);
        if (!stretch || !past->current) {
            snprintf(debugger->report.message, sizeof debugger->report.message, "%s", past->origin);
            return M6X09_REASON_HISTORY_START;
        }

        search s = {.limit = at_start ? stretch->end : past->here};
        uint64_t length = s.limit.cycle - stretch->start.cycle;
        if (!search_stretch(debugger, stretch, &s))
            return M6X09_REASON_FAILED;
        reason =
            debugger->goal.phase == STEPPING ? step_back(debugger, &s) : run_back(debugger, &s);
        reason = x09_go_on(debugger, reason);
        cycles -= length < cycles ? length : cycles;
    }
    return reason;
}
