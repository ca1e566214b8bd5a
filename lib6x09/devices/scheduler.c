/* The event queue: a sorted list, because a machine has few timers and mostly sets the soonest. */
#include "devices/scheduler.h"

#include <stdlib.h>

static void on_alarm(void *user);

/* The function is set even with no timer, since the CPU also rings on entering and leaving STOP. */
static void set_alarm(m6x09_scheduler *scheduler)
{
    scheduler->due = scheduler->first ? scheduler->first->due : M6X09_NEVER;
    if (!scheduler->ringing)
        m6x09_cpu_set_alarm(scheduler->cpu, scheduler->due, on_alarm, scheduler);
}

static void on_alarm(void *user)
{
    m6x09_scheduler *scheduler = user;
    m6x09_scheduler_sync(scheduler);
    if (scheduler->owner)
        scheduler->owner->after_alarm(scheduler->owner_user);
}

void x09_scheduler_init(m6x09_scheduler *scheduler, m6x09_cpu *cpu, const scheduler_owner *owner,
                        void *user)
{
    *scheduler = (m6x09_scheduler){.cpu = cpu, .owner = owner, .owner_user = user};
    set_alarm(scheduler);
}

m6x09_scheduler *m6x09_scheduler_new(m6x09_cpu *cpu)
{
    m6x09_scheduler *scheduler = malloc(sizeof *scheduler);
    if (scheduler)
        x09_scheduler_init(scheduler, cpu, NULL, NULL);
    return scheduler;
}

void m6x09_scheduler_free(m6x09_scheduler *scheduler)
{
    if (scheduler)
        m6x09_cpu_set_alarm(scheduler->cpu, M6X09_NEVER, NULL, NULL);
    free(scheduler);
}

static void ring_first(m6x09_scheduler *scheduler)
{
    m6x09_timer *timer = scheduler->first;
    scheduler->first = timer->next;
    scheduler->last_rung = timer->due;
    timer->due = M6X09_NEVER;
    if (scheduler->owner)
        scheduler->owner->ring(scheduler->owner_user, timer->ring, timer->user,
                               scheduler->last_rung);
    else
        timer->ring(timer->user, scheduler->last_rung);
}

uint64_t m6x09_scheduler_sync(m6x09_scheduler *scheduler)
{
    if (scheduler->ringing)
        return scheduler->last_rung;
    uint64_t now = m6x09_cpu_cycles(scheduler->cpu);
    scheduler->ringing = true;
    while (scheduler->first && scheduler->first->due <= now)
        ring_first(scheduler);
    scheduler->ringing = false;
    set_alarm(scheduler);
    return now;
}

/* Timers */

void x09_timer_attach(m6x09_timer *timer, m6x09_scheduler *scheduler, m6x09_timer_fn *ring,
                      void *user)
{
    *timer = (m6x09_timer){.due = M6X09_NEVER,
                           .scheduler = scheduler,
                           .rank = scheduler->timers_made++,
                           .ring = ring,
                           .user = user};
}

m6x09_timer *m6x09_timer_new(m6x09_scheduler *scheduler, m6x09_timer_fn *ring, void *user)
{
    m6x09_timer *timer = malloc(sizeof *timer);
    if (timer)
        x09_timer_attach(timer, scheduler, ring, user);
    return timer;
}

void m6x09_timer_free(m6x09_timer *timer)
{
    if (timer)
        m6x09_timer_set(timer, M6X09_NEVER);
    free(timer);
}

static bool rings_before(const m6x09_timer *a, const m6x09_timer *b)
{
    return a->due < b->due || (a->due == b->due && a->rank < b->rank);
}

/* The link that points to a timer that is in the list, or that should. */
static m6x09_timer **place_of(const m6x09_timer *timer)
{
    m6x09_timer **link = &timer->scheduler->first;
    while (*link && rings_before(*link, timer))
        link = &(*link)->next;
    return link;
}

void m6x09_timer_set(m6x09_timer *timer, uint64_t cycle)
{
    m6x09_scheduler *scheduler = timer->scheduler;
    if (cycle == timer->due)
        return;
    if (timer->due != M6X09_NEVER)
        *place_of(timer) = timer->next;

    timer->due = later(cycle, scheduler->ringing ? scheduler->last_rung + 1
                                                 : m6x09_cpu_cycles(scheduler->cpu));
    if (timer->due != M6X09_NEVER) {
        m6x09_timer **link = place_of(timer);
        timer->next = *link;
        *link = timer;
    }
    set_alarm(scheduler);
}

uint64_t m6x09_timer_due(const m6x09_timer *timer)
{
    return timer->due;
}
