/* Running and stepping forward, live or through the past. */
#include "debugger.h"

enum {
    MAX_INLINE_ARGUMENTS = 255,
    MAX_STACK_RISE = 255, /* above a routine's caller; any higher is another process's stack */
    RESTART_DELAY = 256   /* cycles: limits the snapshots of a program that is always doing I/O */
};

/* Leaving a routine */

/* Whether S shows that the goal's frame is over, and that its own task is running. */
static bool has_left(const m6x09_debugger *debugger)
{
    const frame *f = &debugger->goal.frame;
    const m6x09_cpu *cpu = debugger->cpu;
    uint32_t level = stack_level(cpu);
    if (!is_over_at(f, level) || !is_stack_mapped(f, cpu) ||
        x09_calls_last_wrap(&debugger->calls, cpu) > f->cycle)
        return false;
    /* The task may have another number by now. */
    if (level == caller_level(f))
        return true;
    return m6x09_cpu_get_task(cpu) == f->task &&
           (!f->pushed || level <= caller_level(f) + MAX_STACK_RISE);
}

static void on_landing(void *user, const m6x09_event *event)
{
    m6x09_debugger *debugger = user;
    (void)event;
    if (debugger->activity != IDLE && debugger->goal.phase == LEAVING && has_left(debugger)) {
        debugger->goal.crossed = debugger->goal.landed = true;
        m6x09_cpu_stop(debugger->cpu);
    }
}

/* A routine or a system call that takes arguments from after its call may pull its return address
 * and jump past them, which is no return event. */
static void watch_landing(m6x09_debugger *debugger)
{
    const frame *f = &debugger->goal.frame;
    uint32_t last = (uint32_t)f->return_address + MAX_INLINE_ARGUMENTS;
    if (f->entry > f->return_address && f->entry <= last)
        last = f->entry - 1U;
    if ((f->interrupt && !is_software_interrupt(f->interrupt)) || f->entry == f->return_address)
        return;
    debugger->goal.lacks_memory =
        m6x09_cpu_add_hook(debugger->cpu, M6X09_EVENT_EXECUTE | M6X09_HOOK_ESSENTIAL,
                           f->return_address, last > UINT16_MAX ? UINT16_MAX : (uint16_t)last,
                           on_landing, debugger, &debugger->goal.landing) != M6X09_OK;
}

void x09_forward_call_event(m6x09_debugger *debugger, const m6x09_event *event, uint64_t ended)
{
    goal *g = &debugger->goal;
    if (g->phase == STEPPING) {
        const frame *entered =
            event->kind == M6X09_EVENT_RETURN ? NULL : x09_current_frame(debugger);
        g->crossed = entered != NULL;
        if (entered)
            g->frame = *entered;
        return;
    }
    /* The routine may have pulled its return address, so that its own calls return above it. */
    bool from_inner_call = ended > g->frame.cycle;
    bool returned = event->kind == M6X09_EVENT_RETURN && !from_inner_call && has_left(debugger);
    if (returned ||
        (event->kind == M6X09_EVENT_INTERRUPT && event->interrupt == M6X09_INTERRUPT_RESET)) {
        g->crossed = true;
        m6x09_cpu_yield(debugger->cpu);
    }
}

void x09_start_forward(m6x09_debugger *debugger)
{
    goal *g = &debugger->goal;
    const frame *current = x09_current_frame(debugger);
    g->phase = g->motion == M6X09_STEP_OUT ? LEAVING : STEPPING;
    if (g->phase == LEAVING && current) {
        g->frame = *current;
        watch_landing(debugger);
    } else if (g->phase == LEAVING) {
        start_frame(&g->frame, debugger->cpu); /* its call was not seen */
    }
}

/* Moves the goal on after the CPU has run. True if the motion is complete. */
static bool pursue(m6x09_debugger *debugger)
{
    goal *g = &debugger->goal;
    m6x09_cpu *cpu = debugger->cpu;
    bool crossed = g->crossed;
    if (g->phase == RUNNING || m6x09_cpu_state(cpu) != M6X09_STATE_RUNNING)
        return false;
    g->crossed = false;
    if (g->phase == STEPPING) {
        /* A call to the next instruction only pushes its address. */
        if (g->motion != M6X09_STEP_OVER || !crossed || g->frame.entry == g->frame.return_address)
            return true;
        g->phase = LEAVING;
        watch_landing(debugger);
        return false;
    }
    if (!crossed)
        return false;
    if (g->motion != M6X09_STEP_OVER || g->frame.return_address != g->pc ||
        program_counter(cpu) != g->pc)
        return true;
    /* An interrupt came first, so the instruction has yet to run. */
    g->phase = STEPPING;
    ignore_breakpoints_here(debugger);
    return false;
}

/* Running */

static m6x09_reason judge_stop(m6x09_debugger *debugger, m6x09_stop stop)
{
    if (x09_judge_pending_hits(debugger) || debugger->report.reason == M6X09_REASON_BREAKPOINT)
        return debugger->report.reason;
    if (stop == M6X09_STOP_NESTED)
        return x09_report_failure(debugger, "the CPU is already running");
    if (stop == M6X09_STOP_UNDEFINED)
        return M6X09_REASON_UNDEFINED;
    if (stop == M6X09_STOP_REQUESTED && !debugger->goal.landed)
        return M6X09_REASON_REQUESTED;
    return pursue(debugger) ? M6X09_REASON_STEP : M6X09_REASON_BUDGET;
}

static bool keep_history(m6x09_debugger *debugger)
{
    history *past = &debugger->history;
    if (!past->budget)
        return true;
    const char *why = debugger->mapped ? x09_mapped_check(debugger->mapped, false) : NULL;
    if (why)
        x09_history_forget(past, why,
                           past->newest ? past->newest->start.cycle + RESTART_DELAY : past->due);

    m6x09_error error = M6X09_ERROR_INIT;
    if (x09_history_follow(past, &error))
        return true;
    x09_report_failure(debugger, error.message[0] ? error.message : past->origin);
    return false;
}

static void on_arrival(void *user, const m6x09_event *event)
{
    (void)event;
    m6x09_cpu_stop(user);
}

/* If the present is a stop made by an execute hook, the host's hooks have seen its instruction.
 * Stopping there in the same way, while they are muted, keeps them from seeing it again. */
static m6x09_reason arrive(m6x09_debugger *debugger, m6x09_reason reason)
{
    const segment *present = debugger->history.current;
    m6x09_hook *hook;
    if (!present || present->start.cycle != debugger->hooks_called ||
        m6x09_cpu_add_hook(debugger->cpu, M6X09_EVENT_EXECUTE | M6X09_HOOK_ESSENTIAL, 0, UINT16_MAX,
                           on_arrival, debugger->cpu, &hook) != M6X09_OK)
        return reason;
    if (reason != M6X09_REASON_BUDGET)
        debugger->activity = IDLE; /* so that no breakpoint replaces the reason */
    m6x09_cpu_run(debugger->cpu, 1);
    m6x09_cpu_remove_hook(debugger->cpu, hook);
    bool hit = debugger->goal.landed || debugger->report.reason == M6X09_REASON_BREAKPOINT;
    if (reason != M6X09_REASON_BUDGET || !hit)
        return reason;
    return x09_go_on(debugger, judge_stop(debugger, M6X09_STOP_BUDGET));
}

/* Runs as far as the step and the history allow, and takes that off a budget that has a limit. */
static m6x09_reason run_slice(m6x09_debugger *debugger, uint64_t *budget)
{
    m6x09_cpu *cpu = debugger->cpu;
    uint64_t start = m6x09_cpu_cycles(cpu);
    uint64_t room = x09_history_room(&debugger->history, start);
    uint64_t slice = *budget < room ? *budget : room;
    bool is_unlimited = *budget > X09_MAX_BUDGET && debugger->activity == LIVE;
    bool is_stuck = false;
    if (!slice)
        return M6X09_REASON_BUDGET;
    m6x09_stop stop = x09_run_or_sleep(cpu, debugger->goal.phase == STEPPING ? 1 : slice,
                                       is_unlimited ? *budget : slice, &is_stuck);
    uint64_t spent = m6x09_cpu_cycles(cpu) - start;
    if (is_stuck)
        *budget = 0;
    else if (!is_unlimited)
        *budget -= spent < *budget ? spent : *budget;
    /* A yield from an execute hook or from the alarm may come before anything has run. */
    return spent || stop != M6X09_STOP_BUDGET ? judge_stop(debugger, stop) : M6X09_REASON_BUDGET;
}

m6x09_reason x09_run_forward(m6x09_debugger *debugger, uint64_t cycles)
{
    const history *past = &debugger->history;
    bool repeating = in_the_past(past);
    m6x09_reason reason = M6X09_REASON_BUDGET;
    debugger->activity = repeating ? REPEATING : LIVE;

    while (cycles && reason == M6X09_REASON_BUDGET) {
        if (debugger->goal.lacks_memory)
            return x09_report_failure(debugger, "out of memory");
        reason = run_slice(debugger, &cycles);
        if (reason == M6X09_REASON_FAILED || !keep_history(debugger))
            return M6X09_REASON_FAILED;
        reason = x09_go_on(debugger, reason);
        if (repeating && !in_the_past(past))
            return arrive(debugger, reason);
    }
    return reason;
}
