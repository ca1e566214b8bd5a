/* Reset, power-on and STOP, as the peripherals see them. */
#include "mcu/chip.h"

#include <string.h>

enum {
    CYCLES_BEFORE_VECTOR = 3 /* of the reset sequence, which overlap the delay at power-on */
};

/* A reset ends STOP in this cycle. Gives the first one from then on in which the clock runs. */
static uint64_t restart_oscillator(m6x09_mcu *mcu, uint64_t cycle)
{
    if (mcu->stopped)
        mcu->clock_returns = cycle + mcu->family->oscillator_delay;
    mcu->stopped = false;
    return later(cycle, mcu->clock_returns);
}

static void reset_peripherals(m6x09_mcu *mcu, uint64_t start)
{
    mcu->directions = 0;
    mcu->programmer = (programmer){.control = PCR_NO_PULSE | PCR_NO_LATCH};
    mcu->family->reset(mcu, start);
    x09_mcu_apply_options(mcu);
    x09_mcu_settle_pins(mcu);
    x09_mcu_plan(mcu);
}

void x09_mcu_power_up(m6x09_mcu *mcu, uint64_t start)
{
    unsigned first_lost = mcu->type->ram_start + mcu->options[M6X09_MCU_OPTION_STANDBY_BYTES];
    memset(mcu->memory + first_lost, 0, part_ram_end(mcu->type) - first_lost);
    mcu->latches = mcu->directions = 0;
    mcu->family->power_up(mcu);
    reset_peripherals(mcu, start);
}

/* The release is always dated, so that the sequence starts in the next cycle whoever causes it. */
void x09_mcu_follow_reset_pin(m6x09_mcu *mcu)
{
    if (is_high(mcu, M6X09_PIN_RESET))
        m6x09_cpu_set_line_at(mcu->cpu, M6X09_LINE_RESET, false, mcu->now);
    else
        x09_mcu_drive_line(mcu, M6X09_LINE_RESET, true);
    /* The sequence's first read is made while the release is on its way in, clock or no clock. */
    uint64_t clocked = restart_oscillator(mcu, mcu->now + mcu->busy);
    reset_peripherals(mcu, later(mcu->now + 2, clocked) - 1);
}

void x09_mcu_follow_stop(m6x09_mcu *mcu)
{
    m6x09_state state = m6x09_cpu_state(mcu->cpu);
    if ((state == M6X09_STATE_STOP) == mcu->stopped || !is_high(mcu, M6X09_PIN_RESET))
        return;
    mcu->stopped = !mcu->stopped;
    if (!mcu->stopped)
        mcu->clock_returns =
            mcu->now + (state == M6X09_STATE_WAKING ? mcu->family->oscillator_delay : 0);
    mcu->family->follow_stop(mcu);
}

void m6x09_mcu_reset(m6x09_mcu *mcu)
{
    x09_mcu_catch_up(mcu);
    reset_peripherals(mcu, restart_oscillator(mcu, mcu->now));
    m6x09_cpu_reset(mcu->cpu);
}

void m6x09_mcu_cycle_power(m6x09_mcu *mcu)
{
    x09_mcu_catch_up(mcu);
    uint64_t clocked = restart_oscillator(mcu, mcu->now); /* the CPU itself waits until then */
    unsigned wait =
        has(mcu, CMOS | HC05) ? mcu->family->oscillator_delay - CYCLES_BEFORE_VECTOR : 0;
    uint64_t start = later(clocked, mcu->now + wait);
    x09_mcu_power_up(mcu, start);
    m6x09_cpu_steal(mcu->cpu, (uint32_t)(start - clocked));
    m6x09_cpu_reset(mcu->cpu);
}
