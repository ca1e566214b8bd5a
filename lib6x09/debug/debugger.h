/* The debugger's state, shared by the files that make it up.
 *
 * Hooks only take notes and end the CPU's run. The decisions are made between runs.
 */
#ifndef M6X09_DEBUG_DEBUGGER_H
#define M6X09_DEBUG_DEBUGGER_H

#include "breakpoint-list.h"
#include "common/array.h"
#include "cpu/recorder.h"
#include "history.h"
#include "mapped.h"
#include "source/steps.h"
#include <6x09/expression.h>

#define NO_CYCLE UINT64_MAX

/* What the CPU is being run for. */
typedef enum activity {
    IDLE, /* or going to a known cycle, or run by the host: nothing stops it */
    LIVE,
    REPEATING, /* forward through the past */
    SEARCHING  /* through the past, for the last place to stop */
} activity;

/* An access or an interrupt that a hook saw. It is judged once the instruction is over. */
typedef struct breakpoint_hit {
    m6x09_event_kind kind; /* 0 for nothing */
    m6x09_interrupt interrupt;
    uint16_t instruction;
    uint16_t address;
    int value;
    int old_value;
} breakpoint_hit;

typedef struct breakpoint {
    m6x09_breakpoint shown;
    m6x09_debugger *debugger;
    m6x09_hook *hook;
    m6x09_expression *condition;
    char *condition_text;
    char *commands;      /* for a session to carry out when it stops, a line each; or NULL */
    uint64_t stop_cycle; /* when it last asked for a stop */
    breakpoint_hit pending;
    struct breakpoint *next_pending;
} breakpoint;

typedef enum phase {
    RUNNING,  /* until a breakpoint */
    STEPPING, /* to the next or the previous instruction boundary */
    LEAVING   /* forward to the return from `frame`, or back to its entry */
} phase;

/* What the host has asked for: a motion, perhaps many times. */
typedef struct request {
    uint64_t steps_left;
    line_step line;
    unsigned passing; /* the id of the breakpoint that a repeated continue counts */
} request;

/* The step in progress. */
typedef struct goal {
    m6x09_motion motion;
    phase phase;
    uint16_t pc;         /* where it started */
    frame frame;         /* while stepping: the one entered, if `crossed` */
    bool crossed;        /* the entry or the return that this phase waits for has happened */
    m6x09_hook *landing; /* on the code after a call */
    bool lacks_memory;   /* for that hook, so the motion fails */
    bool landed;
    uint32_t level;      /* of the stack, where it started */
    uint64_t last_wrap;  /* going back over calls: x09_calls_last_wrap() there */
    bool left;           /* going back: has reached the entry of `frame` */
    breakpoint *probe;   /* back to a write: stands in for all breakpoints */
    m6x09_report passed; /* going back: what to report once the instruction is undone */
} goal;

/* Where and when the CPU has stood. */
typedef struct moment {
    uint64_t cycle;
    uint16_t pc;
} moment;

struct m6x09_debugger {
    m6x09_cpu *cpu;
    activity activity;
    request request;
    goal goal;
    m6x09_report report;
    uint64_t hit_cycle;    /* when a breakpoint last filled in `report` */
    moment stopped_at;     /* where breakpoints are ignored */
    uint64_t hooks_called; /* the cycle of the last live stop, if an execute hook made it */
    unsigned last_hit;     /* the id of what made the last stop, or 0 */
    m6x09_filter_fn *filter;
    void *filter_user;
    byte_buffer stop_commands; /* a copy of its commands, since it may have been temporary */

    breakpoint_list breakpoints;
    size_t temporary_count;
    unsigned last_id;
    breakpoint *pending; /* the first of those that have a hit to be judged */

    m6x09_hook *call_hook;
    call_stack calls;

    history history;
    bool is_promised;       /* notice, though the CPU may have taken that for another debugger */
    x09_recorder recorder;  /* which the CPU has while the host promises notice */
    mapped_machine *mapped; /* if the host gave no save function */
};

static inline bool is_backward(m6x09_motion motion)
{
    return motion >= M6X09_BACK_CONTINUE;
}

static inline void ignore_breakpoints_here(m6x09_debugger *debugger)
{
    debugger->stopped_at =
        (moment){m6x09_cpu_cycles(debugger->cpu), program_counter(debugger->cpu)};
}

static inline void clear_report(m6x09_report *report, m6x09_reason reason)
{
    /* Not by assignment, which would clear all of the message on every run. */
    report->size = sizeof *report;
    report->reason = reason;
    report->id = report->access = 0;
    report->interrupt = M6X09_INTERRUPT_NONE;
    report->instruction = report->address = 0;
    report->value = report->old_value = -1;
    report->message[0] = '\0';
}

/* breakpoints.c */

/* Makes a breakpoint that has no id and is in no list. */
m6x09_status x09_breakpoint_new(m6x09_debugger *debugger, m6x09_breakpoint_kind kind,
                                m6x09_location first, m6x09_location last, breakpoint **made);
void x09_breakpoint_free(breakpoint *point);

/* Judges what watchpoints and catches saw in the instruction just run. True if one fills in the
 * report. */
bool x09_judge_pending_hits(m6x09_debugger *debugger);

/* After a stop, deletes the temporary breakpoints that made it. */
void x09_retire_temporaries(m6x09_debugger *debugger);

/* debugger.c */

/* Takes the reason for which a step has ended. If the request goes on, it starts the next step and
 * returns M6X09_REASON_BUDGET. */
m6x09_reason x09_go_on(m6x09_debugger *debugger, m6x09_reason reason);

/* Gives up the motion in progress. The host may change the machine after that, as after a stop. */
void x09_abandon_request(m6x09_debugger *debugger);

/* Switches call tracking on, if it is not. */
m6x09_status x09_follow_calls(m6x09_debugger *debugger);

/* The innermost call in progress, or NULL. */
const frame *x09_current_frame(const m6x09_debugger *debugger);

m6x09_reason x09_report_failure(m6x09_debugger *debugger, const char *message);

/* forward.c and backward.c. A run returns the reason, and fills in the report's details. */

void x09_start_forward(m6x09_debugger *debugger);
m6x09_reason x09_run_forward(m6x09_debugger *debugger, uint64_t cycles);
m6x09_reason x09_run_backward(m6x09_debugger *debugger, uint64_t cycles);

/* Called for each call, return and interrupt. `ended` is the cycle at which the outermost frame
 * that it ends was entered, or 0. */
void x09_forward_call_event(m6x09_debugger *debugger, const m6x09_event *event, uint64_t ended);
void x09_backward_call_event(m6x09_debugger *debugger, const m6x09_event *event);

#endif
