#include "mcu/m6805/timer.h"

static unsigned ratio_of(const timer *unit)
{
    return 1U << (unit->control & TCR_RATIO);
}

static bool counts_cycles(const timer *unit)
{
    return !(unit->control & TCR_EXTERNAL) && (unit->pin_high || !(unit->control & TCR_USE_PIN));
}

static bool counts_edges(const timer *unit)
{
    return (unit->control & TCR_EXTERNAL) && (unit->control & TCR_USE_PIN);
}

/* The count steps whenever the prescaler's bits below the chosen tap roll over. */
static unsigned clocks_to_zero(const timer *unit)
{
    unsigned steps = unit->count ? unit->count : 256;
    return steps * ratio_of(unit) - (unit->prescaler & (ratio_of(unit) - 1));
}

static void apply_clocks(timer *unit, uint64_t clocks)
{
    if (clocks >= clocks_to_zero(unit))
        unit->control |= TCR_REQUEST;
    uint64_t total = (unit->prescaler & (ratio_of(unit) - 1)) + clocks;
    unit->count -= (uint8_t)(total >> (unit->control & TCR_RATIO));
    unit->prescaler = (unit->prescaler + clocks) & PRESCALER_BITS;
}

static void pass_cycles(timer *unit, uint64_t cycles)
{
    if (counts_cycles(unit))
        apply_clocks(unit, cycles);
    unit->since += cycles;
}

static void take_edge(timer *unit)
{
    unit->pin_high = !unit->pin_high;
    if (unit->pin_high == unit->counts_rises && counts_edges(unit))
        apply_clocks(unit, 1);
}

void x09_timer_advance(timer *unit, uint64_t now)
{
    for (; unit->pin_changes && unit->since < now; unit->pin_changes >>= 1) {
        pass_cycles(unit, 1);
        if (unit->pin_changes & 1)
            take_edge(unit);
    }
    if (unit->since < now)
        pass_cycles(unit, now - unit->since);
}

static bool pin_will_invert(const timer *unit)
{
    return (unit->pin_changes ^ unit->pin_changes >> 1 ^ unit->pin_changes >> 2) & 1;
}

void x09_timer_set_pin(timer *unit, bool high, uint64_t now)
{
    x09_timer_advance(unit, now);
    if (high == (unit->pin_high != pin_will_invert(unit)))
        return;
    if (unit->since != now) { /* it is halted */
        unit->pin_changes = 0;
        unit->pin_high = high;
    } else if (unit->delays_pin) {
        unit->pin_changes ^= 1U << (PIN_DELAY - 1);
    } else {
        take_edge(unit);
    }
}

void x09_timer_adopt_pin(timer *unit, bool high)
{
    unit->pin_high = high != pin_will_invert(unit);
}

static unsigned hidden_bits(const timer *unit)
{
    return unit->fixed ? TCR_SETUP | (unit->hides_clear ? TCR_CLEAR_PRESCALER : 0) : 0;
}

uint8_t x09_timer_read_count(timer unit, uint64_t now)
{
    x09_timer_advance(&unit, now);
    return unit.count;
}

uint8_t x09_timer_read_control(timer unit, uint64_t now)
{
    x09_timer_advance(&unit, now);
    return (uint8_t)(unit.control | hidden_bits(&unit));
}

void x09_timer_write_count(timer *unit, uint8_t value, uint64_t now)
{
    x09_timer_advance(unit, now);
    unit->count = value;
}

void x09_timer_write_control(timer *unit, uint8_t value, uint64_t now)
{
    x09_timer_advance(unit, now);
    if ((value & ~hidden_bits(unit) & TCR_CLEAR_PRESCALER) && unit->can_clear_prescaler)
        unit->prescaler = 0;
    unsigned request = (unit->can_set_request ? value : value & unit->control) & TCR_REQUEST;
    unsigned setup = (unit->fixed ? unit->control : value) & TCR_SETUP;
    unit->control = (uint8_t)(request | (value & TCR_MASK) | setup);
}

uint64_t x09_timer_next_request(const timer *unit)
{
    if (unit->since == M6X09_NEVER || (unit->control & (TCR_REQUEST | TCR_MASK)))
        return M6X09_NEVER;
    if (unit->pin_changes)
        return unit->since + 1;
    return counts_cycles(unit) ? unit->since + clocks_to_zero(unit) : M6X09_NEVER;
}
