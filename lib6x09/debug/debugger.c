/* The debugger's life, its motions, its call stack and the switch for its history. */
#include "debugger.h"

#include "common/error.h"
#include "common/sized.h"
#include <stdlib.h>

static bool gets_notice(const m6x09_debugger *debugger)
{
    return debugger->cpu->recorder == &debugger->recorder;
}

static void end_motion(m6x09_debugger *debugger)
{
    m6x09_cpu_remove_hook(debugger->cpu, debugger->goal.landing);
    x09_breakpoint_free(debugger->goal.probe);
    debugger->goal = (goal){.motion = M6X09_CONTINUE, .phase = RUNNING};
}

static void end_history(m6x09_debugger *debugger)
{
    x09_history_end(&debugger->history);
    x09_mapped_free(debugger->mapped);
    debugger->mapped = NULL;
    if (is_backward(debugger->goal.motion)) {
        end_motion(debugger);
        debugger->request = (request){0};
    }
}

m6x09_debugger *m6x09_debugger_new(m6x09_cpu *cpu)
{
    m6x09_debugger *debugger = calloc(1, sizeof *debugger);
    if (!debugger)
        return NULL;
    debugger->cpu = cpu;
    debugger->stopped_at.cycle = debugger->hooks_called = NO_CYCLE;
    clear_report(&debugger->report, M6X09_REASON_BUDGET);
    return debugger;
}

void m6x09_debugger_free(m6x09_debugger *debugger)
{
    if (!debugger)
        return;
    end_motion(debugger);
    end_history(debugger);
    m6x09_debugger_set_changes_announced(debugger, false);
    m6x09_cpu_remove_hook(debugger->cpu, debugger->call_hook);
    for (size_t i = 0; i < debugger->breakpoints.count; i++)
        x09_breakpoint_free(x09_breakpoints_at(&debugger->breakpoints, i));
    free(debugger->breakpoints.slots);
    free(debugger->stop_commands.data);
    free(debugger);
}

m6x09_cpu *m6x09_debugger_cpu(const m6x09_debugger *debugger)
{
    return debugger->cpu;
}

/* The call stack */

static void on_call_event(void *user, const m6x09_event *event)
{
    m6x09_debugger *debugger = user;
    call_stack *calls = &debugger->calls;
    x09_calls_select(calls, debugger->cpu);
    size_t surviving = x09_calls_surviving(calls, debugger->cpu, event);
    bool awaited = debugger->goal.phase != RUNNING && debugger->activity != IDLE;
    uint64_t ended = surviving < calls->depth ? frame_at_level(calls, surviving)->cycle : 0;
    x09_calls_follow(calls, surviving, debugger->cpu, event);
    if (awaited && debugger->activity == SEARCHING)
        x09_backward_call_event(debugger, event);
    else if (awaited)
        x09_forward_call_event(debugger, event, ended);
}

m6x09_status x09_follow_calls(m6x09_debugger *debugger)
{
    if (debugger->call_hook)
        return M6X09_OK;
    forget_calls(&debugger->calls);
    return m6x09_cpu_add_hook(debugger->cpu, CALL_EVENTS | M6X09_HOOK_ESSENTIAL, 0, UINT16_MAX,
                              on_call_event, debugger, &debugger->call_hook);
}

m6x09_status m6x09_debugger_track_calls(m6x09_debugger *debugger, bool on)
{
    forget_calls(&debugger->calls);
    if (on)
        return x09_follow_calls(debugger);
    m6x09_cpu_remove_hook(debugger->cpu, debugger->call_hook);
    debugger->call_hook = NULL;
    return M6X09_OK;
}

static const frame *frame_at(const m6x09_debugger *debugger, size_t index)
{
    return debugger->call_hook ? x09_calls_frame(&debugger->calls, debugger->cpu, index) : NULL;
}

const frame *x09_current_frame(const m6x09_debugger *debugger)
{
    return frame_at(debugger, 0);
}

bool m6x09_debugger_frame_at(const m6x09_debugger *debugger, size_t index, m6x09_frame *description)
{
    const frame *found = frame_at(debugger, index);
    if (!found || !HAS_FIELD(description, m6x09_frame, caller_stack))
        return false;
    m6x09_frame whole = {.interrupt = (m6x09_interrupt)found->interrupt,
                         .entry = found->entry,
                         .call_address = found->call_address,
                         .return_address = found->return_address,
                         .stack = found->stack,
                         .caller_stack = (uint16_t)caller_level(found),
                         .entry_location = found->entry_location,
                         .call_location = found->call_location,
                         .return_high_at = x09_pushed_at(found, debugger->cpu, 2),
                         .return_low_at = x09_pushed_at(found, debugger->cpu, 1)};
    copy_sized(description, &whole, sizeof whole);
    return true;
}

/* Motions */

static m6x09_status check_motion(m6x09_debugger *debugger, m6x09_motion motion, m6x09_error *error)
{
    if ((unsigned)motion > M6X09_BACK_OUT)
        return fail(error, M6X09_ERROR_ARGUMENT, "no such motion");
    if (debugger->activity != IDLE)
        return fail(error, M6X09_ERROR_STATE, "the debugger is running");
    if (is_backward(motion) && !debugger->history.budget)
        return fail(error, M6X09_ERROR_STATE, "no history is being recorded");
    if (motion == M6X09_BACK_OUT && !x09_current_frame(debugger))
        return fail(error, M6X09_ERROR_STATE, "no call is known to be in progress");
    bool needs_calls =
        motion == M6X09_STEP_OVER || motion == M6X09_STEP_OUT || motion == M6X09_BACK_OVER;
    if (needs_calls && x09_follow_calls(debugger) != M6X09_OK)
        return fail_for_memory(error);
    return M6X09_OK;
}

static void start_step(m6x09_debugger *debugger, m6x09_motion motion)
{
    end_motion(debugger);
    debugger->goal.motion = motion;
    debugger->goal.pc = program_counter(debugger->cpu);
    debugger->goal.level = stack_level(debugger->cpu);
    if (motion == M6X09_BACK_OVER)
        debugger->goal.last_wrap = x09_calls_last_wrap(&debugger->calls, debugger->cpu);
    if (motion == M6X09_BACK_OUT) {
        debugger->goal.phase = LEAVING;
        debugger->goal.frame = *x09_current_frame(debugger);
    } else if (is_backward(motion)) {
        debugger->goal.phase = motion == M6X09_BACK_CONTINUE ? RUNNING : STEPPING;
    } else if (motion != M6X09_CONTINUE) {
        x09_start_forward(debugger);
    }
}

static line_step begin_line_step(const m6x09_debugger *debugger, const m6x09_symbols *lines,
                                 m6x09_motion motion)
{
    return x09_begin_line_step(lines, debugger->cpu, lines ? x09_current_frame(debugger) : NULL,
                               !is_backward(motion));
}

m6x09_reason x09_go_on(m6x09_debugger *debugger, m6x09_reason reason)
{
    request *asked = &debugger->request;
    m6x09_motion motion = debugger->goal.motion;
    bool is_passed = asked->passing && debugger->report.id == asked->passing;
    if (reason == M6X09_REASON_BUDGET || (reason != M6X09_REASON_STEP && !is_passed))
        return reason;
    bool is_whole = x09_ends_line_step(&asked->line, debugger->cpu);
    if ((is_whole && --asked->steps_left == 0) ||
        (motion == M6X09_BACK_OUT && !x09_current_frame(debugger)))
        return reason;
    clear_report(&debugger->report, M6X09_REASON_BUDGET);
    start_step(debugger, motion);
    if (is_whole)
        asked->line = begin_line_step(debugger, asked->line.symbols, motion);
    /* Within a line, a breakpoint does stop the step. */
    if (is_whole && !is_backward(motion))
        ignore_breakpoints_here(debugger);
    return M6X09_REASON_BUDGET;
}

static void resume_history(m6x09_debugger *debugger)
{
    const char *why = debugger->mapped ? x09_mapped_check(debugger->mapped, true) : NULL;
    if (why)
        x09_history_forget(&debugger->history, why, 0);
    if (x09_history_resume(&debugger->history))
        debugger->hooks_called = NO_CYCLE;
}

m6x09_status m6x09_debugger_start_steps(m6x09_debugger *debugger, m6x09_motion motion,
                                        uint64_t count, const m6x09_symbols *lines,
                                        m6x09_error *error)
{
    bool continues = motion == M6X09_CONTINUE || motion == M6X09_BACK_CONTINUE;
    bool leaves = motion == M6X09_STEP_OUT || motion == M6X09_BACK_OUT;
    if (count == 0)
        return fail(error, M6X09_ERROR_RANGE, "the count must be at least 1");
    if (continues && count > 1 && !debugger->last_hit)
        return fail(error, M6X09_ERROR_STATE, "the machine is not stopped at a breakpoint");
    m6x09_status status = check_motion(debugger, motion, error);
    if (status != M6X09_OK)
        return status;
    /* A change in the past has made that the present, and the host must know before it runs. */
    if (!is_backward(motion) && in_the_past(&debugger->history))
        resume_history(debugger);
    debugger->request =
        (request){count, begin_line_step(debugger, continues || leaves ? NULL : lines, motion),
                  continues ? debugger->last_hit : 0};
    if (!continues && !is_backward(motion))
        ignore_breakpoints_here(debugger);
    start_step(debugger, motion);
    return M6X09_OK;
}

m6x09_status m6x09_debugger_start(m6x09_debugger *debugger, m6x09_motion motion, m6x09_error *error)
{
    return m6x09_debugger_start_steps(debugger, motion, 1, NULL, error);
}

m6x09_status m6x09_debugger_start_back_to_write_at(m6x09_debugger *debugger, m6x09_location first,
                                                   m6x09_location last, m6x09_error *error)
{
    breakpoint *probe;
    char from[MAX_LOCATION_TEXT];
    char to[MAX_LOCATION_TEXT];
    m6x09_status status = x09_breakpoint_new(debugger, M6X09_BREAK_WRITE, first, last, &probe);
    if (status != M6X09_OK)
        return fail(error, status, "cannot watch %s-%s: %s",
                    x09_format_location(debugger->cpu, first, from),
                    x09_format_location(debugger->cpu, last, to), m6x09_status_message(status));
    status = m6x09_debugger_start(debugger, M6X09_BACK_CONTINUE, error);
    if (status == M6X09_OK)
        debugger->goal.probe = probe;
    else
        x09_breakpoint_free(probe);
    return status;
}

m6x09_status m6x09_debugger_start_back_to_write(m6x09_debugger *debugger, uint16_t first,
                                                uint16_t last, m6x09_error *error)
{
    return m6x09_debugger_start_back_to_write_at(debugger, first, last, error);
}

m6x09_reason x09_report_failure(m6x09_debugger *debugger, const char *message)
{
    clear_report(&debugger->report, M6X09_REASON_FAILED);
    snprintf(debugger->report.message, sizeof debugger->report.message, "%s", message);
    return M6X09_REASON_FAILED;
}

static void keep_commands(m6x09_debugger *debugger)
{
    const breakpoint *point = x09_breakpoints_find(&debugger->breakpoints, debugger->last_hit);
    free(debugger->stop_commands.data);
    debugger->stop_commands = (byte_buffer){0};
    if (point && point->commands &&
        !buffer_append(&debugger->stop_commands, point->commands, strlen(point->commands)))
        snprintf(debugger->report.message, sizeof debugger->report.message,
                 "there is no memory for its commands");
}

void x09_abandon_request(m6x09_debugger *debugger)
{
    debugger->last_hit = 0;
    debugger->request = (request){0};
    end_motion(debugger);
    keep_commands(debugger);
    if (!gets_notice(debugger))
        x09_history_mark(&debugger->history);
}

static void finish_request(m6x09_debugger *debugger, bool was_replaying)
{
    m6x09_reason reason = debugger->report.reason;
    if (!was_replaying && (reason == M6X09_REASON_BREAKPOINT || debugger->goal.landed))
        debugger->hooks_called = m6x09_cpu_cycles(debugger->cpu);
    /* Only a stop that the user is shown has dealt with the breakpoints there. */
    if (reason != M6X09_REASON_REQUESTED)
        ignore_breakpoints_here(debugger);
    debugger->last_hit = debugger->report.id;
    debugger->request = (request){0};
    end_motion(debugger);
    keep_commands(debugger);
    x09_retire_temporaries(debugger);
}

static void on_remap(void *user, page_range range)
{
    const m6x09_debugger *debugger = user;
    if (debugger->history.shadow)
        x09_shadow_note_mapped(debugger->history.shadow, range);
}

/* A debugger whose promise the CPU did not take still needs notice from callbacks, so it borrows
 * that for each run. The lender then misses the changes to the map. */
static m6x09_reason run_motion(m6x09_debugger *debugger, uint64_t cycles)
{
    m6x09_cpu *cpu = debugger->cpu;
    const x09_recorder *lender = cpu->recorder;
    const x09_recorder borrowed = {on_remap, debugger};
    bool borrows = debugger->is_promised && !gets_notice(debugger);
    if (borrows)
        cpu->recorder = &borrowed;
    m6x09_reason reason = is_backward(debugger->goal.motion) ? x09_run_backward(debugger, cycles)
                                                             : x09_run_forward(debugger, cycles);
    if (borrows) {
        cpu->recorder = lender;
        m6x09_cpu_expect_dma(cpu);
    }
    return reason;
}

m6x09_reason m6x09_debugger_run(m6x09_debugger *debugger, uint64_t cycles)
{
    m6x09_cpu *cpu = debugger->cpu;
    if (debugger->activity != IDLE)
        return M6X09_REASON_FAILED;
    clear_report(&debugger->report, M6X09_REASON_BUDGET);
    resume_history(debugger);

    bool replaying = m6x09_debugger_replaying(debugger);
    bool muted = m6x09_cpu_hooks_muted(cpu);
    m6x09_cpu_mute_hooks(cpu, muted || replaying);
    m6x09_reason reason = run_motion(debugger, cycles);
    m6x09_cpu_mute_hooks(cpu, muted);
    debugger->activity = IDLE;
    debugger->report.reason = reason;

    if (!gets_notice(debugger) && (reason != M6X09_REASON_BUDGET || replaying))
        x09_history_mark(&debugger->history);
    if (reason != M6X09_REASON_BUDGET)
        finish_request(debugger, replaying);
    return reason;
}

bool m6x09_debugger_report(const m6x09_debugger *debugger, m6x09_report *report)
{
    if (!HAS_FIELD(report, m6x09_report, message))
        return false;
    copy_sized(report, &debugger->report, sizeof debugger->report);
    return true;
}

/* History */

m6x09_status m6x09_debugger_record(m6x09_debugger *debugger, size_t budget, m6x09_save_fn *save,
                                   m6x09_restore_fn *restore, void *user, m6x09_error *error)
{
    if (!save != !restore)
        return fail(error, M6X09_ERROR_ARGUMENT, "history needs both save and restore, or neither");
    if (debugger->activity != IDLE)
        return fail(error, M6X09_ERROR_STATE, "the debugger is running");
    if (budget == 0) {
        end_history(debugger);
        return M6X09_OK;
    }

    mapped_machine *mapped = save ? NULL : x09_mapped_new(debugger->cpu);
    if (!save && !mapped)
        return fail_for_memory(error);
    history fresh = {.cpu = debugger->cpu,
                     .calls = &debugger->calls,
                     .save = mapped ? x09_mapped_save : save,
                     .restore = mapped ? x09_mapped_restore : restore,
                     .user = mapped ? mapped : user,
                     .gets_notice = gets_notice(debugger),
                     .budget = budget};
    m6x09_status status = x09_history_begin(&fresh, error);
    if (status != M6X09_OK) {
        x09_history_end(&fresh);
        x09_mapped_free(mapped);
        return status;
    }
    end_history(debugger);
    debugger->history = fresh;
    debugger->mapped = mapped;
    return M6X09_OK;
}

void m6x09_debugger_set_changes_announced(m6x09_debugger *debugger, bool announced)
{
    m6x09_cpu *cpu = debugger->cpu;
    debugger->is_promised = announced;
    if (cpu->recorder && !gets_notice(debugger))
        return;
    debugger->recorder = (x09_recorder){on_remap, debugger};
    cpu->recorder = announced ? &debugger->recorder : NULL;
    x09_history_set_notice(&debugger->history, announced);
}

void m6x09_debugger_expect_change(m6x09_debugger *debugger)
{
    const m6x09_core *core = &debugger->cpu->core;
    history *past = &debugger->history;
    if (debugger->activity == LIVE || debugger->activity == REPEATING)
        x09_history_expect_input(past);
    else if (debugger->activity != IDLE || core->running || core->busy)
        x09_history_suspect_all(past);
    else
        x09_history_expect_change(past);
}

void m6x09_cpu_expect_change(m6x09_cpu *cpu)
{
    if (cpu->recorder)
        m6x09_debugger_expect_change(cpu->recorder->user);
}

void m6x09_cpu_expect_dma(m6x09_cpu *cpu)
{
    m6x09_debugger *debugger = cpu->recorder ? cpu->recorder->user : NULL;
    if (debugger)
        x09_history_suspect_all(&debugger->history);
}

bool m6x09_debugger_replaying(const m6x09_debugger *debugger)
{
    return is_backward(debugger->goal.motion) || debugger->activity == REPEATING ||
           in_the_past(&debugger->history);
}

size_t m6x09_debugger_history_size(const m6x09_debugger *debugger)
{
    return debugger->history.used;
}

uint64_t m6x09_debugger_history_cycles(const m6x09_debugger *debugger)
{
    const segment *current = debugger->history.current;
    if (!current)
        return 0;
    uint64_t cycles = debugger->history.here.cycle - current->start.cycle;
    for (const segment *s = current->older; s; s = s->older)
        cycles += s->end.cycle - s->start.cycle;
    return cycles;
}
