/* The calls in progress, followed through call, return and interrupt events.
 *
 * Programs leave routines in many ways, so returns are not matched to calls: a frame is over once S
 * has risen above it. A 6805's S wraps round within a few bytes, so a frame that took it past the
 * bottom is also over once S is back where it was.
 *
 * Each task has a stack of its own, which is parked while another runs. A stack is known by its
 * task and by the memory that it lies in, because an operating system may take a task's number away
 * from a process that sleeps, and give it another when it wakes.
 */
#ifndef M6X09_DEBUG_CALLS_H
#define M6X09_DEBUG_CALLS_H

#include "locations.h"
#include <6x09/hooks.h>

enum {
    CALL_EVENTS = M6X09_EVENT_CALL | M6X09_EVENT_RETURN | M6X09_EVENT_INTERRUPT,
    MAX_FRAMES = 1024
};

typedef struct frame {
    uint64_t cycle; /* of the entry */
    m6x09_location entry_location;
    m6x09_location call_location;
    m6x09_location stack_location;
    m6x09_location caller; /* the entry of the frame below, or NO_LOCATION */
    uint32_t task;
    uint16_t entry;
    uint16_t call_address;
    uint16_t return_address;
    uint16_t stack;
    uint8_t pushed;       /* bytes */
    uint8_t wrapped_from; /* S before the entry, if that wrapped round; else 0 */
    uint8_t interrupt;
    bool starts_stack; /* among the parked frames */
} frame;

typedef struct call_stack {
    size_t first; /* `frames` is a ring, which forgets the outermost when it is full */
    size_t depth;
    uint32_t task;
    size_t parked_count;
    frame frames[MAX_FRAMES];
    frame parked[MAX_FRAMES]; /* whole stacks, the one that ran longest ago first */
} call_stack;

static inline bool is_software_interrupt(unsigned interrupt)
{
    return interrupt >= M6X09_INTERRUPT_SWI && interrupt <= M6X09_INTERRUPT_SWI3;
}

/* Level 0 is the outermost. */
static inline const frame *frame_at_level(const call_stack *calls, size_t level)
{
    return &calls->frames[(calls->first + level) % MAX_FRAMES];
}

static inline void forget_calls(call_stack *calls)
{
    calls->depth = calls->parked_count = 0;
}

/* S, except that a stack which starts at the top of memory does not wrap to 0 when it is empty. */
static inline uint32_t stack_level(const m6x09_cpu *cpu)
{
    uint32_t s = m6x09_core_get_reg(&cpu->core, M6X09_REG_S);
    return s ? s : 0x10000;
}

static inline bool is_over_at(const frame *f, uint32_t level)
{
    return f->stack < level || f->wrapped_from == level;
}

/* S before the entry, and so after the return. */
static inline uint32_t caller_level(const frame *f)
{
    return f->wrapped_from ? f->wrapped_from : (uint32_t)f->stack + f->pushed;
}

/* Whether the memory that a frame was pushed on is still mapped there. */
static inline bool is_stack_mapped(const frame *f, const m6x09_cpu *cpu)
{
    return locate(cpu, f->stack) == f->stack_location;
}

/* Notes the time, the stack and the task at which a frame starts. */
static inline void start_frame(frame *f, const m6x09_cpu *cpu)
{
    f->cycle = m6x09_cpu_cycles(cpu);
    f->stack = (uint16_t)stack_level(cpu);
    f->stack_location = locate(cpu, f->stack);
    f->task = cpu->task;
}

/* The address of the nth byte that was pushed on entering a frame, from 1. */
uint16_t x09_pushed_at(const frame *f, const m6x09_cpu *cpu, unsigned nth);

/* The running task's calls in progress, innermost first, and then NULL. */
const frame *x09_calls_frame(const call_stack *calls, const m6x09_cpu *cpu, size_t index);

/* The cycle of the innermost of those that wrapped the stack round, or 0. While it lasts, S says
 * nothing about the frames that are older. */
uint64_t x09_calls_last_wrap(const call_stack *calls, const m6x09_cpu *cpu);

static inline bool is_selected(const call_stack *calls, const m6x09_cpu *cpu)
{
    if (calls->task != cpu->task)
        return false;
    return calls->depth ? is_stack_mapped(frame_at_level(calls, calls->depth - 1), cpu)
                        : !calls->parked_count;
}

bool x09_calls_switch(call_stack *calls, const m6x09_cpu *cpu);

/* Puts the running task's stack in `frames`. True if another was there. */
static inline bool x09_calls_select(call_stack *calls, const m6x09_cpu *cpu)
{
    return !is_selected(calls, cpu) && x09_calls_switch(calls, cpu);
}

/* The number of those frames that outlive an event. */
size_t x09_calls_surviving(const call_stack *calls, const m6x09_cpu *cpu, const m6x09_event *event);

/* Drops the other frames, and adds and returns one if the event enters a routine. Else NULL. */
frame *x09_calls_follow(call_stack *calls, size_t surviving, const m6x09_cpu *cpu,
                        const m6x09_event *event);

#endif
