#include "timing.h"
#include <6x09/mc6840.h>
#include <stdlib.h>

enum control {
    HOLD_ALL = 0x01,   /* in CR1 */
    SELECT_CR1 = 0x01, /* in CR2 */
    PRESCALE = 0x01,   /* in CR3 */
    INTERNAL_CLOCK = 0x02,
    DUAL_8_BIT = 0x04,
    MEASURE = 0x08,
    KEEP_COUNTING = 0x10, /* a write to the latch restarts nothing */
    SINGLE_SHOT = 0x20,
    PULSE_WIDTH = 0x10, /* these two are the same bits when measuring */
    FLAG_LONGER = 0x20,
    INTERRUPT_ENABLE = 0x40,
    OUTPUT_ENABLE = 0x80
};

enum {
    TIMERS = 3,
    STATUS_IRQ = 0x80,
    PRESCALER_RATIO = 8,
    GATE_PIN = 0x01, /* shifted left by the timer's index */
    CLOCK_PIN = 0x10,
    LAST_STAGE = 24, /* of the synchronizer: four stages, each a byte of pins */
    EACH_STAGE = 0x01010101
};

typedef struct timer_unit {
    uint8_t control;
    uint16_t latch, counter;
    uint8_t prescaler;
    bool flag, flag_seen;
    bool restarted;     /* in this cycle, so its clock does not count */
    bool measuring;     /* the data sheet's counter enable */
    bool timed_out;     /* since the last restart */
    bool square, pulse; /* the two waveforms that the output may show */
    bool lingers;       /* the output was high, and was disabled in this cycle */
} timer_unit;

struct m6x09_mc6840 {
    uint64_t now;
    timer_unit timers[TIMERS];
    uint8_t high_buffer, low_buffer;
    uint8_t pins;
    uint32_t stages;
};

/* One timer */

static bool mode_is(const timer_unit *unit, unsigned mask, unsigned bits)
{
    return (unit->control & mask) == bits;
}

static void restart(timer_unit *unit)
{
    unit->counter = unit->latch;
    unit->flag = unit->flag_seen = unit->timed_out = unit->square = unit->pulse = false;
}

/* The clocks to each borrow from the high byte. */
static uint32_t low_period(const timer_unit *unit)
{
    return unit->control & DUAL_8_BIT ? (unit->latch & 0xFFU) + 1 : 0x100;
}

static uint32_t clocks_to_time_out(const timer_unit *unit, uint16_t from)
{
    return (from >> 8) * low_period(unit) + (from & 0xFF) + 1;
}

/* In dual 8-bit mode the output is high for the last L clocks, unless L is 0. */
static bool pulses_late(const timer_unit *unit)
{
    return unit->control & DUAL_8_BIT && unit->latch & 0xFF;
}

/* 0 if the pulse has begun. */
static uint32_t clocks_to_pulse(const timer_unit *unit)
{
    if (unit->pulse)
        return 0;
    if (!pulses_late(unit) || unit->counter < 0x100)
        return 1;
    return clocks_to_time_out(unit, unit->counter) - low_period(unit) + 1;
}

static bool shows_square(const timer_unit *unit)
{
    return unit->control & MEASURE || !(unit->control & SINGLE_SHOT || pulses_late(unit));
}

static bool output_is_live(const timer_unit *unit)
{
    bool spent = mode_is(unit, MEASURE | SINGLE_SHOT, SINGLE_SHOT) && unit->timed_out;
    return unit->control & OUTPUT_ENABLE && !spent;
}

static bool time_out_flags(const timer_unit *unit)
{
    return !mode_is(unit, MEASURE | FLAG_LONGER, MEASURE);
}

/* Short of a time-out. */
static void count_down(timer_unit *unit, uint32_t clocks)
{
    unit->pulse = clocks >= clocks_to_pulse(unit);
    if (clocks <= (unit->counter & 0xFFU)) {
        unit->counter -= clocks;
        return;
    }
    uint32_t left = clocks_to_time_out(unit, unit->counter) - 1 - clocks;
    unit->counter = left / low_period(unit) << 8 | left % low_period(unit);
}

static void count(timer_unit *unit, uint64_t clocks)
{
    uint32_t first = clocks_to_time_out(unit, unit->counter);
    if (clocks >= first) {
        uint32_t period = clocks_to_time_out(unit, unit->latch);
        bool stops = mode_is(unit, MEASURE | FLAG_LONGER, MEASURE | FLAG_LONGER);
        clocks = stops ? 0 : clocks - first;
        unit->measuring &= !stops;
        unit->flag |= time_out_flags(unit);
        unit->square ^= clocks / period % 2 == 0;
        unit->timed_out = true;
        unit->pulse = false;
        unit->counter = unit->latch;
        clocks %= period;
    }
    count_down(unit, (uint32_t)clocks);
}

static void measure_edge(timer_unit *unit, bool rising)
{
    if (rising && !(unit->control & PULSE_WIDTH))
        return;
    bool ends = rising || !(unit->control & PULSE_WIDTH);
    if (ends && unit->measuring && !unit->timed_out && !(unit->control & FLAG_LONGER))
        unit->flag = true;
    unit->measuring = !rising && !unit->flag;
    if (unit->measuring)
        restart(unit);
}

static void gate_edge(timer_unit *unit, bool rising)
{
    if (unit->control & MEASURE)
        measure_edge(unit, rising);
    else if (!rising)
        restart(unit);
}

/* The three together */

static bool held(const m6x09_mc6840 *ptm)
{
    return ptm->timers[0].control & HOLD_ALL;
}

static unsigned recognized_pins(const m6x09_mc6840 *ptm)
{
    return ptm->stages >> LAST_STAGE;
}

static bool pins_settled(const m6x09_mc6840 *ptm)
{
    return ptm->stages == ptm->pins * (uint32_t)EACH_STAGE;
}

static bool is_enabled(const m6x09_mc6840 *ptm, unsigned index)
{
    const timer_unit *unit = &ptm->timers[index];
    if (held(ptm))
        return false;
    if (unit->control & MEASURE)
        return unit->measuring;
    return unit->control & SINGLE_SHOT || !(recognized_pins(ptm) & GATE_PIN << index);
}

static unsigned ratio_of(const m6x09_mc6840 *ptm, unsigned index)
{
    return index == 2 && ptm->timers[2].control & PRESCALE ? PRESCALER_RATIO : 1;
}

/* Passes some cycles, in which the external clock falls `falls` times. */
static void clock_timer(m6x09_mc6840 *ptm, unsigned index, uint64_t cycles, unsigned falls)
{
    timer_unit *unit = &ptm->timers[index];
    uint64_t clocks = unit->control & INTERNAL_CLOCK ? cycles - unit->restarted : falls;
    unit->restarted = unit->lingers = false;
    if (ratio_of(ptm, index) > 1 && !held(ptm)) {
        uint64_t total = clocks + unit->prescaler;
        unit->prescaler = total % PRESCALER_RATIO;
        clocks = total / PRESCALER_RATIO;
    }
    if (clocks && is_enabled(ptm, index))
        count(unit, clocks);
}

static void synchronize_pins(m6x09_mc6840 *ptm)
{
    uint32_t stages = ptm->stages << 8 | ptm->pins;
    unsigned pins = stages >> LAST_STAGE;
    unsigned changed = pins ^ recognized_pins(ptm);
    for (unsigned index = 0; index < TIMERS; index++) {
        clock_timer(ptm, index, 1, (changed & ~pins & CLOCK_PIN << index) != 0);
        if (changed & GATE_PIN << index && !held(ptm))
            gate_edge(&ptm->timers[index], pins & GATE_PIN << index);
    }
    ptm->stages = stages;
}

void m6x09_mc6840_advance(m6x09_mc6840 *ptm, uint64_t cycle)
{
    for (; ptm->now < cycle && !pins_settled(ptm); ptm->now++)
        synchronize_pins(ptm);
    if (ptm->now >= cycle)
        return;
    for (unsigned index = 0; index < TIMERS; index++)
        clock_timer(ptm, index, cycle - ptm->now, 0);
    ptm->now = cycle;
}

static uint64_t timer_event(const m6x09_mc6840 *ptm, unsigned index)
{
    const timer_unit *unit = &ptm->timers[index];
    if (unit->lingers)
        return ptm->now + 1;
    bool may_interrupt = unit->control & INTERRUPT_ENABLE && !unit->flag && time_out_flags(unit);
    if (!(unit->control & INTERNAL_CLOCK) || !is_enabled(ptm, index) ||
        !(may_interrupt || output_is_live(unit)))
        return M6X09_NEVER;

    bool pulse_first = output_is_live(unit) && !shows_square(unit) && !unit->pulse;
    uint64_t clocks = pulse_first ? clocks_to_pulse(unit) : clocks_to_time_out(unit, unit->counter);
    unsigned ratio = ratio_of(ptm, index);
    return ptm->now + unit->restarted + clocks * ratio - unit->prescaler % ratio;
}

uint64_t m6x09_mc6840_next_event(const m6x09_mc6840 *ptm)
{
    uint64_t due = pins_settled(ptm) ? M6X09_NEVER : ptm->now + 1;
    for (unsigned index = 0; index < TIMERS; index++)
        due = earlier(due, timer_event(ptm, index));
    return due;
}

/* Registers and pins */

m6x09_mc6840 *m6x09_mc6840_new(void)
{
    m6x09_mc6840 *ptm = calloc(1, sizeof *ptm);
    if (ptm)
        m6x09_mc6840_reset(ptm, 0);
    return ptm;
}

void m6x09_mc6840_free(m6x09_mc6840 *ptm)
{
    free(ptm);
}

void m6x09_mc6840_reset(m6x09_mc6840 *ptm, uint64_t cycle)
{
    m6x09_mc6840_advance(ptm, cycle);
    for (unsigned index = 0; index < TIMERS; index++)
        ptm->timers[index] = (timer_unit){.latch = UINT16_MAX, .counter = UINT16_MAX};
    ptm->timers[0].control = HOLD_ALL;
    ptm->high_buffer = ptm->low_buffer = UINT8_MAX;
}

static uint8_t read_status(m6x09_mc6840 *ptm)
{
    uint8_t status = m6x09_mc6840_irq(ptm) ? STATUS_IRQ : 0;
    for (unsigned index = 0; index < TIMERS; index++) {
        timer_unit *unit = &ptm->timers[index];
        unit->flag_seen = unit->flag;
        status |= unit->flag << index;
    }
    return status;
}

uint8_t m6x09_mc6840_read(m6x09_mc6840 *ptm, unsigned reg, uint64_t cycle)
{
    m6x09_mc6840_advance(ptm, cycle);
    reg %= 8;
    if (reg < 2)
        return reg ? read_status(ptm) : 0;
    if (reg % 2)
        return ptm->low_buffer;

    timer_unit *unit = &ptm->timers[reg / 2 - 1];
    if (unit->flag_seen)
        unit->flag = unit->flag_seen = false;
    ptm->low_buffer = unit->counter & 0xFF;
    return unit->counter >> 8;
}

uint8_t m6x09_mc6840_peek(const m6x09_mc6840 *ptm, unsigned reg, uint64_t cycle)
{
    m6x09_mc6840 copy = *ptm;
    return m6x09_mc6840_read(&copy, reg, cycle);
}

static void write_control(m6x09_mc6840 *ptm, unsigned index, uint8_t value)
{
    bool was_held = held(ptm);
    ptm->timers[index].lingers = !(value & OUTPUT_ENABLE) && m6x09_mc6840_output(ptm, index + 1);
    ptm->timers[index].control = value;
    if (held(ptm) == was_held)
        return;
    for (timer_unit *unit = ptm->timers; unit < ptm->timers + TIMERS; unit++) {
        restart(unit);
        unit->restarted = true;
        unit->measuring = false;
        unit->prescaler = 0;
    }
}

static void write_latch(m6x09_mc6840 *ptm, timer_unit *unit, uint8_t low)
{
    unit->latch = ptm->high_buffer << 8 | low;
    unit->flag = unit->flag_seen = unit->measuring = false;
    if (held(ptm) || mode_is(unit, MEASURE | KEEP_COUNTING, 0)) {
        restart(unit);
        unit->restarted = true;
    }
}

void m6x09_mc6840_write(m6x09_mc6840 *ptm, unsigned reg, uint8_t value, uint64_t cycle)
{
    m6x09_mc6840_advance(ptm, cycle);
    reg %= 8;
    if (reg == 0)
        write_control(ptm, ptm->timers[1].control & SELECT_CR1 ? 0 : 2, value);
    else if (reg == 1)
        write_control(ptm, 1, value);
    else if (reg % 2)
        write_latch(ptm, &ptm->timers[reg / 2 - 1], value);
    else
        ptm->high_buffer = value;
}

static bool is_timer(unsigned number)
{
    return number >= 1 && number <= TIMERS;
}

static void set_pin(m6x09_mc6840 *ptm, unsigned pin, unsigned number, bool high, uint64_t cycle)
{
    if (!is_timer(number))
        return;
    m6x09_mc6840_advance(ptm, cycle);
    pin <<= number - 1;
    ptm->pins = high ? ptm->pins | pin : ptm->pins & ~pin;
}

void m6x09_mc6840_set_gate(m6x09_mc6840 *ptm, unsigned timer, bool high, uint64_t cycle)
{
    set_pin(ptm, GATE_PIN, timer, high, cycle);
}

void m6x09_mc6840_set_clock(m6x09_mc6840 *ptm, unsigned timer, bool high, uint64_t cycle)
{
    set_pin(ptm, CLOCK_PIN, timer, high, cycle);
}

bool m6x09_mc6840_output(const m6x09_mc6840 *ptm, unsigned timer)
{
    if (!is_timer(timer))
        return false;
    const timer_unit *unit = &ptm->timers[timer - 1];
    return unit->lingers ||
           (output_is_live(unit) && (shows_square(unit) ? unit->square : unit->pulse));
}

bool m6x09_mc6840_irq(const m6x09_mc6840 *ptm)
{
    for (const timer_unit *unit = ptm->timers; unit < ptm->timers + TIMERS; unit++)
        if (unit->flag && unit->control & INTERRUPT_ENABLE)
            return true;
    return false;
}

static void list_timer(void *user, m6x09_archive *archive)
{
    timer_unit *unit = user;
    ARCHIVE_MEMBER(archive, unit, control, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, latch, UINT16_MAX);
    ARCHIVE_MEMBER(archive, unit, counter, UINT16_MAX);
    ARCHIVE_MEMBER(archive, unit, prescaler, PRESCALER_RATIO - 1);
    ARCHIVE_MEMBER(archive, unit, flag, true);
    ARCHIVE_MEMBER(archive, unit, flag_seen, true);
    ARCHIVE_MEMBER(archive, unit, restarted, true);
    ARCHIVE_MEMBER(archive, unit, measuring, true);
    ARCHIVE_MEMBER(archive, unit, timed_out, true);
    ARCHIVE_MEMBER(archive, unit, square, true);
    ARCHIVE_MEMBER(archive, unit, pulse, true);
    ARCHIVE_NEWER_MEMBER(archive, unit, lingers, true, false);
}

static void list_fields(void *user, m6x09_archive *archive)
{
    static const char *const names[TIMERS] = {"timer 1", "timer 2", "timer 3"};
    m6x09_mc6840 *ptm = user;
    ARCHIVE_MEMBER(archive, ptm, now, LAST_CYCLE);
    for (unsigned index = 0; index < TIMERS; index++)
        m6x09_archive_group(archive, names[index], list_timer, &ptm->timers[index]);
    ARCHIVE_MEMBER(archive, ptm, high_buffer, UINT8_MAX);
    ARCHIVE_MEMBER(archive, ptm, low_buffer, UINT8_MAX);
    ARCHIVE_MEMBER(archive, ptm, pins, UINT8_MAX);
    ARCHIVE_MEMBER(archive, ptm, stages, UINT32_MAX);
}

void m6x09_mc6840_archive(m6x09_mc6840 *ptm, m6x09_archive *archive, const char *name)
{
    m6x09_archive_group(archive, name, list_fields, ptm);
}
