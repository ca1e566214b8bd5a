/* The HMOS and CMOS parts: how their timer, INT2, converter and PLL take part in a whole chip. */
#include "mcu/m6805/family.h"

enum {
    HMOS_RESET_CYCLES = 8,
    CMOS_FIRST_COUNT = 0xF0,
    OSCILLATOR_DELAY = 1920
};

static void wire_up(m6x09_mcu *mcu)
{
    bool deep_stack = has(mcu, CMOS) && mcu->type->address_bits == 13;
    m6x09_cpu_set_option(mcu->cpu, M6X09_OPTION_STACK_BITS, deep_stack ? 6 : 5);
    mcu->timer.can_clear_prescaler = !has(mcu, NO_PRESCALER_CLEAR);
    mcu->timer.can_set_request = has(mcu, CMOS);
    mcu->timer.hides_clear = has(mcu, HIDDEN_CLEAR);
    mcu->timer.counts_rises = !has(mcu, CMOS);
    mcu->timer.delays_pin = has(mcu, SLOW_TIMER_PIN);
    mcu->host.low = pin_bit(M6X09_PIN_PD0 + analog_pin_count(mcu)) - pin_bit(M6X09_PIN_PD0);
    if (has(mcu, M6X09_MCU_ADC)) {
        mcu->adc.voltage[ADC_VRH] = 5 * VOLT;
        mcu->host.high = pin_bit(M6X09_PIN_VRH);
        mcu->host.low ^= mcu->host.high;
    }
    x09_m6805_connect(mcu);
}

/* Time */

static void advance(m6x09_mcu *mcu)
{
    x09_timer_advance(&mcu->timer, mcu->now);
    if (has(mcu, M6X09_MCU_PLL)) {
        x09_pll_advance(&mcu->pll, mcu->now);
        x09_mcu_settle_pins(mcu);
    }
}

static void bring_up_to_date(m6x09_mcu *mcu)
{
    x09_timer_advance(&mcu->timer, mcu->now);
    x09_adc_advance(&mcu->adc, mcu->now);
    if (has(mcu, M6X09_MCU_PLL))
        x09_pll_advance(&mcu->pll, mcu->now);
}

static uint64_t plan(m6x09_mcu *mcu)
{
    bool timer_request = (mcu->timer.control & (TCR_REQUEST | TCR_MASK)) == TCR_REQUEST;
    x09_mcu_drive_line(mcu, M6X09_LINE_TIMER, timer_request || mcu->misc == MISC_REQUEST);

    uint64_t next = x09_timer_next_request(&mcu->timer);
    return has(mcu, M6X09_MCU_PLL) ? earlier(next, x09_pll_next_change(&mcu->pll)) : next;
}

static bool is_active(const m6x09_mcu *mcu)
{
    return takes_interrupts(mcu) && !(mcu->timer.control & TCR_MASK);
}

/* Pins */

static bool timer_input(const m6x09_mcu *mcu)
{
    return is_high(mcu, has(mcu, M6X09_MCU_PLL) ? M6X09_PIN_PC0 : M6X09_PIN_TIMER) ||
           is_high(mcu, M6X09_PIN_BOOT);
}

static void follow_pins(m6x09_mcu *mcu, uint64_t changed)
{
    x09_timer_set_pin(&mcu->timer, timer_input(mcu), mcu->now);
    if (has(mcu, M6X09_MCU_INT2) && (changed & ~mcu->levels & pin_bit(M6X09_PIN_INT2)))
        mcu->misc |= MISC_REQUEST;
    x09_mcu_drive_line(mcu, M6X09_LINE_IRQ, !is_high(mcu, M6X09_PIN_IRQ));
}

static void adopt_pins(m6x09_mcu *mcu)
{
    x09_timer_adopt_pin(&mcu->timer, timer_input(mcu));
}

static uint64_t interrupting_pins(const m6x09_mcu *mcu)
{
    bool int2 = has(mcu, M6X09_MCU_INT2) && !(mcu->misc & MISC_MASK);
    return pin_bit(M6X09_PIN_IRQ) | (int2 ? pin_bit(M6X09_PIN_INT2) : 0);
}

/* Reset, power-on and STOP */

static void reset(m6x09_mcu *mcu, uint64_t start)
{
    timer *unit = &mcu->timer;
    mcu->misc = MISC_MASK;
    x09_adc_write_control(&mcu->adc, 0, mcu->now);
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
    x09_mcu_read_mor(mcu);
}

static void power_up(m6x09_mcu *mcu)
{
    x09_adc_advance(&mcu->adc, mcu->now);
    mcu->adc.result = 0;
    mcu->timer.since = M6X09_NEVER;
    mcu->timer.count = CMOS_FIRST_COUNT;
    mcu->timer.prescaler = PRESCALER_BITS;
    mcu->timer.control = 0;
    x09_pll_power_up(&mcu->pll, mcu->now);
}

static void follow_stop(m6x09_mcu *mcu)
{
    timer *unit = &mcu->timer;
    unit->since = mcu->stopped ? M6X09_NEVER : mcu->clock_returns;
    if (mcu->stopped) {
        unit->count = CMOS_FIRST_COUNT;
        unit->prescaler = 0;
        unit->control = (unit->control & TCR_SETUP) | TCR_MASK;
    }
}

const family x09_m6805_family = {
    .oscillator_delay = OSCILLATOR_DELAY,
    /* Of the pins of ports A to C, only the T2's PC0 leads anywhere but to the port. */
    .watched_pins = UINT64_MAX << M6X09_PIN_PD0 | UINT64_C(1) << M6X09_PIN_PC0,
    .wire_up = wire_up,
    .remap = x09_m6805_remap,
    .advance = advance,
    .bring_up_to_date = bring_up_to_date,
    .plan = plan,
    .is_active = is_active,
    .follow_pins = follow_pins,
    .adopt_pins = adopt_pins,
    .interrupting_pins = interrupting_pins,
    .power_up = power_up,
    .reset = reset,
    .follow_stop = follow_stop,
    .archive = x09_m6805_archive,
};
