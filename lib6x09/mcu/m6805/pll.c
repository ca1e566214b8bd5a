#include "mcu/m6805/pll.h"

enum {
    PERIODS_PER_CYCLE = 4 /* of the oscillator */
};

/* Input periods per cycle, in the units of `fraction`. */
static uint64_t input_rate(const pll *unit)
{
    return (uint64_t)unit->input * PERIODS_PER_CYCLE;
}

void x09_pll_power_up(pll *unit, uint64_t now)
{
    unit->since = now;
    unit->registers = unit->latch = DIVISOR_BITS;
    unit->count = DIVISOR_BITS - 1;
    unit->fraction = unit->reference = 0;
    unit->output = M6X09_FLOATING;
}

/* Returns how often the variable divider reached zero. A divisor of 0 goes all the way round. */
static uint64_t divide_input(pll *unit, uint64_t cycles)
{
    uint64_t total = unit->fraction + cycles * input_rate(unit);
    uint64_t periods = total / unit->clock;
    unit->fraction = (uint32_t)(total % unit->clock);
    if (periods <= unit->count) {
        unit->count -= (unsigned)periods;
        return 0;
    }
    unsigned divisor = unit->latch ? unit->latch : DIVISOR_BITS + 1;
    uint64_t beyond = periods - unit->count - 1;
    unit->count = divisor - 1 - (unsigned)(beyond % divisor);
    return 1 + beyond / divisor;
}

/* A reference pulse moves the output a step towards high, and a preset pulse towards low. */
void x09_pll_advance(pll *unit, uint64_t now)
{
    if (now == unit->since)
        return;
    uint64_t presets = divide_input(unit, now - unit->since);
    if (presets)
        unit->output = presets == 1 && unit->output == M6X09_HIGH ? M6X09_FLOATING : M6X09_LOW;

    unit->reference = (unsigned)((unit->reference + (now - unit->since)) % MAX_REFERENCE);
    if (unit->reference % unit->ratio == 0)
        unit->output = unit->output == M6X09_LOW ? M6X09_FLOATING : M6X09_HIGH;
    unit->since = now;
}

uint64_t x09_pll_next_change(const pll *unit)
{
    uint64_t next = M6X09_NEVER;
    if (unit->output != M6X09_HIGH)
        next = unit->since + unit->ratio - unit->reference % unit->ratio;
    if (unit->output != M6X09_LOW && unit->input) {
        uint64_t needed = (uint64_t)(unit->count + 1) * unit->clock - unit->fraction;
        uint64_t preset = unit->since + (needed + input_rate(unit) - 1) / input_rate(unit);
        next = preset < next ? preset : next;
    }
    return next;
}

void x09_pll_write_low(pll *unit, uint8_t value, uint64_t now)
{
    x09_pll_advance(unit, now);
    unit->registers = (unit->registers & 0xFF00) | value;
    unit->latch = unit->registers;
}

void x09_pll_write_high(pll *unit, uint8_t value)
{
    unit->registers = (value << 8 | (unit->registers & 0xFF)) & DIVISOR_BITS;
}
