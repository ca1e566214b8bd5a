/* Breakpoints, watchpoints and catches: one hook each. */
#include "common/error.h"
#include "common/sized.h"
#include "debugger.h"
#include "expression.h"
#include <6x09/model.h>
#include <limits.h>
#include <stdlib.h>

static const struct {
    unsigned events;
    m6x09_reason reason;
} kinds[] = {
    [M6X09_BREAK_EXECUTE] = {M6X09_EVENT_EXECUTE, M6X09_REASON_BREAKPOINT},
    [M6X09_BREAK_READ] = {M6X09_EVENT_READ, M6X09_REASON_WATCHPOINT},
    [M6X09_BREAK_WRITE] = {M6X09_EVENT_WRITE, M6X09_REASON_WATCHPOINT},
    [M6X09_BREAK_ACCESS] = {M6X09_EVENT_READ | M6X09_EVENT_WRITE, M6X09_REASON_WATCHPOINT},
    [M6X09_BREAK_INTERRUPT] = {M6X09_EVENT_INTERRUPT, M6X09_REASON_INTERRUPT},
};

/* Hits */

/* Counts a hit if the condition holds, and says whether it stops the run. */
static bool stops(breakpoint *point, m6x09_error *error)
{
    int64_t value = 1;
    if (point->condition)
        m6x09_expression_value(point->condition, point->debugger->cpu, &value, error);
    if (!value || point->debugger->activity != LIVE)
        return value;
    point->shown.hits++;
    if (point->shown.ignore == 0)
        return true;
    point->shown.ignore--;
    return false;
}

static bool passes_filter(const breakpoint *point)
{
    const m6x09_debugger *debugger = point->debugger;
    return !debugger->filter || !point->shown.id ||
           debugger->filter(debugger->filter_user, &point->shown);
}

static void describe_hit(const breakpoint_hit *hit, m6x09_report *report)
{
    if (hit->kind == M6X09_EVENT_INTERRUPT) {
        report->interrupt = hit->interrupt;
    } else if (hit->kind) {
        report->access = hit->kind == M6X09_EVENT_READ ? M6X09_READ : M6X09_WRITE;
        report->instruction = hit->instruction;
        report->address = hit->address;
        report->value = hit->value;
        report->old_value = hit->old_value;
    }
}

/* All breakpoints that are hit together count, and the one with the lowest id is reported. */
static bool judge(breakpoint *point, bool follows_another)
{
    m6x09_debugger *debugger = point->debugger;
    m6x09_error error = M6X09_ERROR_INIT;
    if (!stops(point, &error) || !passes_filter(point))
        return false;
    debugger->hit_cycle = point->stop_cycle = m6x09_cpu_cycles(debugger->cpu);
    if (!follows_another || point->shown.id < debugger->report.id) {
        clear_report(&debugger->report, kinds[point->shown.kind].reason);
        debugger->report.id = point->shown.id;
        describe_hit(&point->pending, &debugger->report);
        memcpy(debugger->report.message, error.message, sizeof error.message);
    }
    return true;
}

static bool is_armed(const breakpoint *point)
{
    const m6x09_debugger *debugger = point->debugger;
    return debugger->activity != IDLE && (!debugger->goal.probe || debugger->goal.probe == point);
}

static void on_execute(void *user, const m6x09_event *event)
{
    breakpoint *point = user;
    m6x09_debugger *debugger = point->debugger;
    uint64_t now = m6x09_cpu_cycles(debugger->cpu);
    bool searching = debugger->activity == SEARCHING;
    if (!is_armed(point))
        return;
    if (!searching && now == debugger->stopped_at.cycle &&
        event->address == debugger->stopped_at.pc) {
        if (debugger->filter && debugger->activity == LIVE && now != debugger->hooks_called &&
            stops(point, NULL))
            passes_filter(point);
        return;
    }
    bool follows_another =
        debugger->hit_cycle == now && debugger->report.reason == M6X09_REASON_BREAKPOINT;
    if (judge(point, follows_another) && !searching)
        m6x09_cpu_stop(debugger->cpu);
}

static void on_event(void *user, const m6x09_event *event)
{
    breakpoint *point = user;
    m6x09_debugger *debugger = point->debugger;
    m6x09_cpu *cpu = debugger->cpu;
    if (!is_armed(point))
        return;
    if (point->shown.interrupt && point->shown.interrupt != event->interrupt)
        return;
    /* Of an instruction that reads and then writes, the write says more. */
    bool writing = event->kind == M6X09_EVENT_WRITE;
    if (point->pending.kind == event->kind || (point->pending.kind && !writing))
        return;
    if (!point->pending.kind) {
        point->next_pending = debugger->pending;
        debugger->pending = point;
    }
    point->pending = (breakpoint_hit){
        event->kind,    event->interrupt, m6x09_cpu_instruction_address(cpu),
        event->address, event->value,     writing ? m6x09_cpu_peek(cpu, event->address) : -1};
    m6x09_cpu_yield(cpu);
}

bool x09_judge_pending_hits(m6x09_debugger *debugger)
{
    bool hit = false;
    for (breakpoint *point; (point = debugger->pending); point->pending.kind = 0) {
        debugger->pending = point->next_pending;
        hit |= judge(point, hit);
    }
    return hit;
}

/* Whether it is the one reported, or was hit together with that. */
static bool made_last_stop(const breakpoint *point)
{
    const m6x09_debugger *debugger = point->debugger;
    return point->shown.id == debugger->report.id ||
           (debugger->report.id && point->shown.enabled &&
            kinds[point->shown.kind].reason == debugger->report.reason &&
            point->stop_cycle == m6x09_cpu_cycles(debugger->cpu));
}

void x09_retire_temporaries(m6x09_debugger *debugger)
{
    size_t left = debugger->report.id ? debugger->temporary_count : 0;
    for (size_t i = debugger->breakpoints.count; left && i--;) {
        const breakpoint *point = x09_breakpoints_at(&debugger->breakpoints, i);
        left -= point->shown.temporary;
        if (point->shown.temporary && made_last_stop(point))
            m6x09_debugger_delete(debugger, point->shown.id);
    }
}

/* Making and changing them */

static m6x09_status enable(breakpoint *point, bool enabled)
{
    m6x09_cpu *cpu = point->debugger->cpu;
    const m6x09_breakpoint *shown = &point->shown;
    m6x09_status status = M6X09_OK;
    if (!enabled) {
        m6x09_cpu_remove_hook(cpu, point->hook);
        point->hook = NULL;
    } else if (!point->hook) {
        status = m6x09_cpu_add_hook_at(cpu, kinds[shown->kind].events | M6X09_HOOK_ESSENTIAL,
                                       shown->first_location, shown->last_location,
                                       shown->kind == M6X09_BREAK_EXECUTE ? on_execute : on_event,
                                       point, &point->hook);
    }
    point->shown.enabled = point->hook != NULL;
    return status;
}

m6x09_status x09_breakpoint_new(m6x09_debugger *debugger, m6x09_breakpoint_kind kind,
                                m6x09_location first, m6x09_location last, breakpoint **made)
{
    if (first > last || last - first >= room_at(debugger->cpu, first))
        return M6X09_ERROR_RANGE;
    breakpoint *point = malloc(sizeof *point);
    if (!point)
        return M6X09_ERROR_MEMORY;
    *point = (breakpoint){.shown = {.size = sizeof point->shown,
                                    .kind = kind,
                                    .first = is_address(first) ? (uint16_t)first : 0,
                                    .last = is_address(first) ? (uint16_t)last : 0,
                                    .first_location = first,
                                    .last_location = last},
                          .debugger = debugger,
                          .stop_cycle = NO_CYCLE};
    m6x09_status status = enable(point, true);
    if (status == M6X09_OK)
        *made = point;
    else
        free(point);
    return status;
}

void x09_breakpoint_free(breakpoint *point)
{
    if (!point)
        return;
    for (breakpoint **link = &point->debugger->pending; *link; link = &(*link)->next_pending)
        if (*link == point) {
            *link = point->next_pending;
            break;
        }
    point->debugger->temporary_count -= point->shown.temporary;
    enable(point, false);
    m6x09_expression_free(point->condition);
    free(point->condition_text);
    free(point->commands);
    free(point);
}

static m6x09_status add(m6x09_debugger *debugger, m6x09_breakpoint_kind kind, m6x09_location first,
                        m6x09_location last, unsigned *id)
{
    if (debugger->last_id == UINT_MAX)
        return M6X09_ERROR_LIMIT;
    breakpoint *point;
    m6x09_status status = x09_breakpoint_new(debugger, kind, first, last, &point);
    if (status != M6X09_OK)
        return status;
    if (!x09_breakpoints_append(&debugger->breakpoints, debugger->last_id + 1, point)) {
        x09_breakpoint_free(point);
        return M6X09_ERROR_MEMORY;
    }
    point->shown.id = ++debugger->last_id;
    if (id)
        *id = debugger->last_id;
    return M6X09_OK;
}

static breakpoint *find(const m6x09_debugger *debugger, unsigned id)
{
    return x09_breakpoints_find(&debugger->breakpoints, id);
}

m6x09_status m6x09_debugger_break_at(m6x09_debugger *debugger, m6x09_location location,
                                     unsigned *id)
{
    return add(debugger, M6X09_BREAK_EXECUTE, location, location, id);
}

m6x09_status m6x09_debugger_break(m6x09_debugger *debugger, uint16_t address, unsigned *id)
{
    return m6x09_debugger_break_at(debugger, address, id);
}

m6x09_status m6x09_debugger_watch_at(m6x09_debugger *debugger, m6x09_location first,
                                     m6x09_location last, unsigned access, unsigned *id)
{
    if (access == 0 || access > (M6X09_READ | M6X09_WRITE))
        return M6X09_ERROR_ARGUMENT;
    return add(debugger, (m6x09_breakpoint_kind)access, first, last, id);
}

m6x09_status m6x09_debugger_watch(m6x09_debugger *debugger, uint16_t first, uint16_t last,
                                  unsigned access, unsigned *id)
{
    return m6x09_debugger_watch_at(debugger, first, last, access, id);
}

m6x09_status m6x09_debugger_catch(m6x09_debugger *debugger, m6x09_interrupt interrupt, unsigned *id)
{
    if (interrupt != M6X09_INTERRUPT_NONE && !m6x09_interrupt_name(interrupt))
        return M6X09_ERROR_ARGUMENT;
    m6x09_status status = add(debugger, M6X09_BREAK_INTERRUPT, 0, last_address(debugger->cpu), id);
    if (status == M6X09_OK)
        find(debugger, debugger->last_id)->shown.interrupt = interrupt;
    return status;
}

m6x09_status m6x09_debugger_delete(m6x09_debugger *debugger, unsigned id)
{
    breakpoint *point = x09_breakpoints_remove(&debugger->breakpoints, id);
    if (!point)
        return M6X09_ERROR_ARGUMENT;
    x09_breakpoint_free(point);
    return M6X09_OK;
}

m6x09_status m6x09_debugger_enable(m6x09_debugger *debugger, unsigned id, bool enabled)
{
    breakpoint *point = find(debugger, id);
    return point ? enable(point, enabled) : M6X09_ERROR_ARGUMENT;
}

m6x09_status m6x09_debugger_set_temporary(m6x09_debugger *debugger, unsigned id, bool temporary)
{
    breakpoint *point = find(debugger, id);
    if (!point)
        return M6X09_ERROR_ARGUMENT;
    debugger->temporary_count = debugger->temporary_count - point->shown.temporary + temporary;
    point->shown.temporary = temporary;
    return M6X09_OK;
}

m6x09_status m6x09_debugger_ignore(m6x09_debugger *debugger, unsigned id, uint64_t count)
{
    breakpoint *point = find(debugger, id);
    if (!point)
        return M6X09_ERROR_ARGUMENT;
    point->shown.ignore = count;
    return M6X09_OK;
}

m6x09_status m6x09_debugger_condition(m6x09_debugger *debugger, unsigned id, const char *text,
                                      const m6x09_symbols *symbols, m6x09_error *error)
{
    breakpoint *point = find(debugger, id);
    if (!point)
        return fail(error, M6X09_ERROR_ARGUMENT, "no breakpoint number %u", id);

    m6x09_expression *condition = NULL;
    char *copy = NULL;
    if (text) {
        scope names = point->shown.kind == M6X09_BREAK_EXECUTE
                          ? x09_scope_at(debugger->cpu, symbols, point->shown.first_location)
                          : x09_scope_of(debugger->cpu, symbols);
        m6x09_status status = x09_compile(&names, text, &condition, error);
        if (status != M6X09_OK)
            return status;
        copy = malloc(strlen(text) + 1);
        if (!copy) {
            m6x09_expression_free(condition);
            return fail_for_memory(error);
        }
        memcpy(copy, text, strlen(text) + 1);
    }
    m6x09_expression_free(point->condition);
    free(point->condition_text);
    point->condition = condition;
    point->shown.condition = point->condition_text = copy;
    return M6X09_OK;
}

void m6x09_debugger_set_filter(m6x09_debugger *debugger, m6x09_filter_fn *filter, void *user)
{
    debugger->filter = filter;
    debugger->filter_user = user;
}

static bool describe(const breakpoint *point, m6x09_breakpoint *description)
{
    if (!point || !HAS_FIELD(description, m6x09_breakpoint, condition))
        return false;
    copy_sized(description, &point->shown, sizeof point->shown);
    return true;
}

bool m6x09_debugger_breakpoint_at(const m6x09_debugger *debugger, size_t index,
                                  m6x09_breakpoint *description)
{
    return describe(x09_breakpoints_at(&debugger->breakpoints, index), description);
}

bool m6x09_debugger_find_breakpoint(const m6x09_debugger *debugger, unsigned id,
                                    m6x09_breakpoint *description)
{
    return describe(find(debugger, id), description);
}
