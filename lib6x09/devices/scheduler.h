/* The inside of the event queue, so that a part or a board can hold one without allocating. */
#ifndef M6X09_DEVICES_SCHEDULER_H
#define M6X09_DEVICES_SCHEDULER_H

#include "devices/timing.h"
#include <6x09/scheduler.h>

struct m6x09_timer {
    uint64_t due;
    m6x09_timer *next; /* while it is set */
    m6x09_scheduler *scheduler;
    uint64_t rank; /* among those set for one cycle */
    m6x09_timer_fn *ring;
    void *user;
};

/* For a microcontroller, whose peripherals must keep up with everybody's timers. */
typedef struct scheduler_owner {
    /* Calls `ring` with the part brought to `cycle`. */
    void (*ring)(void *user, m6x09_timer_fn *ring, void *ring_user, uint64_t cycle);
    /* Follows each of the CPU's alarms, those for entering and leaving STOP included. */
    m6x09_alarm_fn *after_alarm;
} scheduler_owner;

struct m6x09_scheduler {
    uint64_t due;       /* of the first timer */
    m6x09_timer *first; /* those that are set, in order */
    m6x09_cpu *cpu;
    bool ringing;
    uint64_t last_rung; /* the cycle of the timer that rang last */
    uint64_t timers_made;
    const scheduler_owner *owner; /* or NULL */
    void *owner_user;
};

void x09_scheduler_init(m6x09_scheduler *scheduler, m6x09_cpu *cpu, const scheduler_owner *owner,
                        void *user);

/* As m6x09_timer_new(). Cancel the timer if it will not last as long as the scheduler. */
void x09_timer_attach(m6x09_timer *timer, m6x09_scheduler *scheduler, m6x09_timer_fn *ring,
                      void *user);

/* m6x09_scheduler_sync() without a call while nothing is due. Not for a timer's function. */
static inline uint64_t sync_timers(m6x09_scheduler *scheduler)
{
    uint64_t now = m6x09_cpu_cycles(scheduler->cpu);
    if (now >= scheduler->due)
        m6x09_scheduler_sync(scheduler);
    return now;
}

#endif
