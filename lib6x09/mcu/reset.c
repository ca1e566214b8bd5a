/* Reset, power-on and STOP, as the peripherals see them. */
#include "mcu/chip.h"

#include <string.h>

enum {
    HMOS_RESET_CYCLES = 8,
    CMOS_RESET_CYCLES = 5,
    POWER_ON_WAIT = OSCILLATOR_DELAY - 3, /* it overlaps the sequence up to the vector fetch */
    CMOS_FIRST_COUNT = 0xF0
};

/* A reset ends STOP in this cycle. Gives the first one from then on in which the clock runs. */
static uint64_t restart_oscillator(m6x09_mcu *mcu, uint64_t cycle)
{
    if (mcu->stopped)
        mcu->clock_returns = cycle + OSCILLATOR_DELAY;
    mcu->stopped = false;
    return later(cycle, mcu->clock_returns);
}

/* It starts again after the CPU's reset sequence, which begins in cycle `start`. */
static void reset_timer(m6x09_mcu *mcu, uint64_t start)
{
    timer *unit = &mcu->timer;
    x09_timer_advance(unit, mcu->now);
    unit->control = (unit->control & TCR_SETUP) | TCR_MASK;
    if (!has(mcu, CMOS)) {
        unit->count = 0xFF;
        unit->prescaler = has(mcu, PROGRAM_CONTROL) ? 0 : PRESCALER_BITS;
        if (!has(mcu, FIXED_TIMER))
            unit->control |= TCR_SETUP;
    }
    unsigned sequence = has(mcu, CMOS) ? CMOS_RESET_CYCLES : HMOS_RESET_CYCLES;
    unit->since = is_high(mcu, M6X09_PIN_RESET) ? start + sequence : M6X09_NEVER;
}

static void reset_peripherals(m6x09_mcu *mcu, uint64_t start)
{
    mcu->directions = 0;
    mcu->misc = MISC_MASK;
    mcu->programmer = (programmer){.control = PCR_NO_PULSE | PCR_NO_LATCH};
    x09_adc_write_control(&mcu->adc, 0, mcu->now);
    reset_timer(mcu, start);
    x09_mcu_read_mor(mcu);
    x09_mcu_apply_options(mcu);
    x09_mcu_settle_pins(mcu);
    x09_mcu_plan(mcu);
}

void x09_mcu_power_up(m6x09_mcu *mcu, uint64_t start)
{
    unsigned first_lost = mcu->type->ram_start + mcu->options[M6X09_MCU_OPTION_STANDBY_BYTES];
    memset(mcu->memory + first_lost, 0, RAM_END - first_lost);
    x09_adc_advance(&mcu->adc, mcu->now);
    mcu->adc.result = 0;
    mcu->latches = mcu->directions = 0;
    mcu->timer.since = M6X09_NEVER;
    mcu->timer.count = CMOS_FIRST_COUNT;
    mcu->timer.prescaler = PRESCALER_BITS;
    mcu->timer.control = 0;
    x09_pll_power_up(&mcu->pll, mcu->now);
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
    timer *unit = &mcu->timer;
    if ((state == M6X09_STATE_STOP) == mcu->stopped || !is_high(mcu, M6X09_PIN_RESET))
        return;
    mcu->stopped = !mcu->stopped;
    if (mcu->stopped) {
        unit->since = M6X09_NEVER;
        unit->count = CMOS_FIRST_COUNT;
        unit->prescaler = 0;
        unit->control = (unit->control & TCR_SETUP) | TCR_MASK;
    } else {
        mcu->clock_returns = mcu->now + (state == M6X09_STATE_WAKING ? OSCILLATOR_DELAY : 0);
        unit->since = mcu->clock_returns;
    }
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
    uint64_t start = later(clocked, mcu->now + (has(mcu, CMOS) ? POWER_ON_WAIT : 0));
    x09_mcu_power_up(mcu, start);
    m6x09_cpu_steal(mcu->cpu, (uint32_t)(start - clocked));
    m6x09_cpu_reset(mcu->cpu);
}
