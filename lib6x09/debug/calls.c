#include "calls.h"

#include <string.h>

enum {
    ENTIRE_FLAG = 0x80, /* in CC */
    NATIVE_MODE = 0x01  /* in MD */
};

/* Tasks */

/* Frames that lie together in `parked`. */
typedef struct parked_stack {
    size_t first;
    size_t depth;
} parked_stack;

/* S is where it is just before or just after the return from a frame. */
static bool is_returning(const frame *f, const m6x09_cpu *cpu)
{
    uint32_t level = stack_level(cpu);
    return is_stack_mapped(f, cpu) && (level == f->stack || level == caller_level(f));
}

/* The running task's. Its depth is 0 if it has none. */
static parked_stack find_parked(const call_stack *calls, const m6x09_cpu *cpu)
{
    parked_stack found = {0};
    uint32_t task = cpu->task;
    for (size_t end = calls->parked_count, first; end; end = first) {
        const frame *top = &calls->parked[end - 1];
        for (first = end - 1; !calls->parked[first].starts_stack;)
            first--;
        if (is_returning(top, cpu))
            return (parked_stack){first, end - first};
        if (!found.depth && top->task == task && is_stack_mapped(top, cpu))
            found = (parked_stack){first, end - first};
    }
    return found;
}

static void remove_parked(call_stack *calls, parked_stack stack)
{
    calls->parked_count -= stack.depth;
    memmove(&calls->parked[stack.first], &calls->parked[stack.first + stack.depth],
            (calls->parked_count - stack.first) * sizeof(frame));
}

static void park(call_stack *calls)
{
    size_t dropped = 0;
    while (dropped < calls->parked_count &&
           (calls->parked_count - dropped + calls->depth > MAX_FRAMES ||
            !calls->parked[dropped].starts_stack))
        dropped++;
    if (dropped)
        remove_parked(calls, (parked_stack){0, dropped});
    for (size_t level = 0; level < calls->depth; level++) {
        frame *f = &calls->parked[calls->parked_count++];
        *f = *frame_at_level(calls, level);
        f->task = calls->task;
        f->starts_stack = level == 0;
    }
}

bool x09_calls_switch(call_stack *calls, const m6x09_cpu *cpu)
{
    bool was_other = calls->depth || calls->task != cpu->task;
    park(calls);
    parked_stack found = find_parked(calls, cpu);
    calls->first = 0;
    calls->depth = found.depth;
    calls->task = cpu->task;
    if (!found.depth)
        return was_other;
    memcpy(calls->frames, &calls->parked[found.first], found.depth * sizeof(frame));
    remove_parked(calls, found);
    return true;
}

/* One stack */

/* The frames in a ring that are not over when S is at `level`. */
static size_t depth_at(const frame *ring, size_t first, size_t depth, uint32_t level)
{
    while (depth && is_over_at(&ring[(first + depth - 1) % MAX_FRAMES], level))
        depth--;
    return depth;
}

const frame *x09_calls_frame(const call_stack *calls, const m6x09_cpu *cpu, size_t index)
{
    bool is_parked = !is_selected(calls, cpu) &&
                     !(calls->depth && is_returning(frame_at_level(calls, calls->depth - 1), cpu));
    parked_stack stack =
        is_parked ? find_parked(calls, cpu) : (parked_stack){calls->first, calls->depth};
    const frame *ring = is_parked ? calls->parked : calls->frames;
    size_t depth = depth_at(ring, stack.first, stack.depth, stack_level(cpu));
    return index < depth ? &ring[(stack.first + depth - 1 - index) % MAX_FRAMES] : NULL;
}

uint64_t x09_calls_last_wrap(const call_stack *calls, const m6x09_cpu *cpu)
{
    const frame *f;
    for (size_t i = 0; x09_is_6805(cpu->core.model) && (f = x09_calls_frame(calls, cpu, i)); i++)
        if (f->wrapped_from)
            return f->cycle;
    return 0;
}

static bool is_reset(const m6x09_event *event)
{
    return event->kind == M6X09_EVENT_INTERRUPT && event->interrupt == M6X09_INTERRUPT_RESET;
}

/* This and the next are asked just after the entry to a routine or a handler. */
static uint8_t bytes_pushed(const m6x09_cpu *cpu, const m6x09_event *event)
{
    if (event->kind == M6X09_EVENT_CALL)
        return 2;
    if (x09_is_6805(cpu->core.model))
        return 5;
    if (!(m6x09_cpu_get_reg(cpu, M6X09_REG_CC) & ENTIRE_FLAG))
        return 3;
    return m6x09_cpu_get_reg(cpu, M6X09_REG_MD) & NATIVE_MODE ? 14 : 12;
}

static uint8_t wrapped_from(const m6x09_cpu *cpu, const m6x09_event *event)
{
    if (!x09_is_6805(cpu->core.model))
        return 0;
    uint32_t before = cpu->core.reg[M6X09_REG_S] + bytes_pushed(cpu, event);
    return before > cpu->core.stack_top ? (uint8_t)x09_on_6805_stack(&cpu->core, before) : 0;
}

uint16_t x09_pushed_at(const frame *f, const m6x09_cpu *cpu, unsigned nth)
{
    uint32_t address = (uint32_t)f->stack + f->pushed - nth;
    /* A 6805's S points below the last byte pushed. */
    return (uint16_t)(x09_is_6805(cpu->core.model) ? x09_on_6805_stack(&cpu->core, address + 1)
                                                   : address);
}

/* Unlike x09_calls_last_wrap(), it does not go by S, which has just wrapped and so hides frames. */
static bool has_wrapped(const call_stack *calls)
{
    for (size_t level = 0; level < calls->depth; level++)
        if (frame_at_level(calls, level)->wrapped_from)
            return true;
    return false;
}

size_t x09_calls_surviving(const call_stack *calls, const m6x09_cpu *cpu, const m6x09_event *event)
{
    if (is_reset(event))
        return 0;
    uint32_t level = stack_level(cpu);
    if (event->kind != M6X09_EVENT_RETURN) {
        /* Firmware that jumps out of its routines goes round the stack for ever. */
        uint32_t before = wrapped_from(cpu, event);
        if (before && has_wrapped(calls))
            return 0;
        /* A new frame also replaces one that had the same place on the stack. */
        level = before ? before : level + 1;
    }
    return depth_at(calls->frames, calls->first, calls->depth, level);
}

frame *x09_calls_follow(call_stack *calls, size_t surviving, const m6x09_cpu *cpu,
                        const m6x09_event *event)
{
    calls->depth = surviving;
    if (is_reset(event))
        forget_calls(calls);
    if (event->kind == M6X09_EVENT_RETURN || is_reset(event))
        return NULL;
    m6x09_location caller =
        surviving ? frame_at_level(calls, surviving - 1)->entry_location : NO_LOCATION;
    if (calls->depth == MAX_FRAMES) {
        calls->first++;
        calls->depth--;
    }
    bool is_call = event->kind == M6X09_EVENT_CALL;
    frame *entered = &calls->frames[(calls->first + calls->depth++) % MAX_FRAMES];
    start_frame(entered, cpu);
    entered->caller = caller;
    entered->entry = event->address;
    entered->entry_location = locate(cpu, entered->entry);
    entered->call_address = m6x09_cpu_instruction_address(cpu);
    entered->call_location = locate(cpu, entered->call_address);
    entered->return_address = event->return_address;
    entered->pushed = bytes_pushed(cpu, event);
    entered->wrapped_from = wrapped_from(cpu, event);
    entered->interrupt = (uint8_t)(is_call ? M6X09_INTERRUPT_NONE : event->interrupt);
    return entered;
}
