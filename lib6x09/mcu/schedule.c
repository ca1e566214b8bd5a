/* Time. The CPU runs ahead, and the things that happen unasked are then played in order: the
 * events of the peripherals, those of the console, and the host's timers. */
#include "mcu/chip.h"

static void advance_peripherals(void *user, uint64_t cycle)
{
    m6x09_mcu *mcu = user;
    (void)cycle;
    mcu->family->advance(mcu);
}

/* Whoever owns the timer, it finds the part at its cycle, and what it changes is dated then. */
static void ring_timer(void *user, m6x09_timer_fn *ring, void *ring_user, uint64_t cycle)
{
    m6x09_mcu *mcu = user;
    bool was_busy = mcu->busy;
    mcu->busy = true;
    mcu->now = later(mcu->now, cycle);
    if (ring != advance_peripherals)
        advance_peripherals(mcu, mcu->now);
    ring(ring_user, mcu->now);
    x09_mcu_plan(mcu);
    mcu->busy = was_busy;
}

static void after_alarm(void *user)
{
    x09_mcu_catch_up(user);
    x09_mcu_follow_stop(user);
    x09_mcu_plan(user);
}

void x09_mcu_start_time(m6x09_mcu *mcu)
{
    static const scheduler_owner owner = {ring_timer, after_alarm};
    x09_scheduler_init(&mcu->scheduler, mcu->cpu, &owner, mcu);
    x09_timer_attach(&mcu->next_event, &mcu->scheduler, advance_peripherals, mcu);
    x09_timer_attach(&mcu->alarm, &mcu->scheduler, NULL, NULL);
}

m6x09_scheduler *m6x09_mcu_scheduler(m6x09_mcu *mcu)
{
    return &mcu->scheduler;
}

void x09_mcu_catch_up(m6x09_mcu *mcu)
{
    if (!mcu->busy)
        mcu->now = sync_timers(&mcu->scheduler);
}

void x09_mcu_bring_up_to_date(m6x09_mcu *mcu)
{
    x09_mcu_catch_up(mcu);
    mcu->family->bring_up_to_date(mcu);
}

void x09_mcu_drive_line(m6x09_mcu *mcu, m6x09_line line, bool asserted)
{
    if (m6x09_cpu_get_line(mcu->cpu, line) == asserted)
        return;
    if (mcu->busy)
        m6x09_cpu_set_line_at(mcu->cpu, line, asserted, mcu->now);
    else
        m6x09_cpu_set_line(mcu->cpu, line, asserted);
}

void x09_mcu_plan(m6x09_mcu *mcu)
{
    m6x09_timer_set(&mcu->next_event, mcu->family->plan(mcu));
}

bool m6x09_mcu_active(const m6x09_mcu *mcu, bool input_to_come)
{
    return mcu->family->is_active(mcu) || x09_console_is_active(mcu, input_to_come);
}

void m6x09_mcu_set_alarm(m6x09_mcu *mcu, uint64_t cycle, m6x09_mcu_alarm_fn *alarm, void *user)
{
    m6x09_timer_set(&mcu->alarm, M6X09_NEVER);
    x09_mcu_catch_up(mcu);
    mcu->alarm.ring = alarm;
    mcu->alarm.user = user;
    m6x09_timer_set(&mcu->alarm, alarm ? later(cycle, mcu->now + mcu->busy) : M6X09_NEVER);
}
