#include "mcu/m68hc05/timer16.h"

/* TSR. Each flag's enable is the same bit of TCR. */
enum {
    ICF = 0x80,
    OCF = 0x40,
    TOF = 0x20,
    ALL_FLAGS = ICF | OCF | TOF
};

/* The rest of TCR */
enum {
    IEDG = 0x02,
    OLVL = 0x01
};

enum {
    CYCLES_A_COUNT = 4,
    FIRST_COUNT = 0xFFFC
};

static uint16_t count_at(uint64_t clock)
{
    return (uint16_t)(FIRST_COUNT + clock / CYCLES_A_COUNT);
}

/* The first clock after this one at which the counter steps to a value. */
static uint64_t next_step_to(uint16_t value, uint64_t clock)
{
    uint64_t steps = (uint16_t)(value - count_at(clock) - 1) + 1U;
    return (clock / CYCLES_A_COUNT + steps) * CYCLES_A_COUNT;
}

void x09_timer16_reset(timer16 *unit)
{
    *unit = (timer16){.control = unit->control & IEDG,
                      .flags.set = unit->flags.set,
                      .capture = unit->capture,
                      .compare = unit->compare};
}

void x09_timer16_run(timer16 *unit, uint64_t from, uint64_t to)
{
    if (next_step_to(0, from) <= to)
        unit->flags.set |= TOF;
    if (!unit->compare_blocked && next_step_to(unit->compare, from) <= to) {
        unit->flags.set |= OCF;
        unit->output = unit->control & OLVL;
    }
}

uint64_t x09_timer16_next_event(const timer16 *unit, uint64_t clock)
{
    unsigned awaited = unit->control & ~unit->flags.set;
    uint64_t event = awaited & TOF ? next_step_to(0, clock) : M6X09_NEVER;
    if (!unit->compare_blocked && (awaited & OCF || unit->output != (unit->control & OLVL)))
        event = earlier(event, next_step_to(unit->compare, clock));
    return event;
}

bool x09_timer16_requests(const timer16 *unit)
{
    return unit->control & unit->flags.set & ALL_FLAGS;
}

bool x09_timer16_is_triggered(const timer16 *unit, bool high)
{
    return high == !!(unit->control & IEDG);
}

/* The edge is synchronized first, which takes one count. */
void x09_timer16_capture(timer16 *unit, uint64_t clock)
{
    if (unit->capture_blocked)
        return;
    unit->capture = (uint16_t)(count_at(clock) + 1);
    unit->flags.set |= ICF;
}

/* Registers */

static uint8_t read_counter(low_byte_buffer *buffer, bool high, uint64_t clock)
{
    if (!buffer->full)
        buffer->value = (uint8_t)count_at(clock);
    buffer->full = high;
    return high ? count_at(clock) >> 8 : buffer->value;
}

uint8_t x09_timer16_read(timer16 *unit, unsigned address, uint64_t clock)
{
    switch (address) {
    case TIMER16_TCR:
        return unit->control;
    case TIMER16_TSR:
        return read_flags(&unit->flags);
    case TIMER16_CAPTURE_HIGH:
        unit->capture_blocked = true;
        return unit->capture >> 8;
    case TIMER16_CAPTURE_LOW:
        unit->capture_blocked = false;
        clear_if_seen(&unit->flags, ICF);
        return (uint8_t)unit->capture;
    case TIMER16_COMPARE_HIGH:
        return unit->compare >> 8;
    case TIMER16_COMPARE_LOW:
        clear_if_seen(&unit->flags, OCF);
        return (uint8_t)unit->compare;
    case TIMER16_COUNTER_HIGH:
        return read_counter(&unit->counter_buffer, true, clock);
    case TIMER16_COUNTER_LOW:
        clear_if_seen(&unit->flags, TOF);
        return read_counter(&unit->counter_buffer, false, clock);
    default:
        return read_counter(&unit->alias_buffer, address == TIMER16_ALIAS_HIGH, clock);
    }
}

void x09_timer16_write(timer16 *unit, unsigned address, uint8_t value)
{
    if (address == TIMER16_TCR) {
        unit->control = value & (ALL_FLAGS | IEDG | OLVL);
    } else if (address == TIMER16_COMPARE_HIGH) {
        unit->compare = (uint16_t)(value << 8 | (unit->compare & 0xFF));
        unit->compare_blocked = true;
    } else if (address == TIMER16_COMPARE_LOW) {
        unit->compare = (unit->compare & 0xFF00) | value;
        unit->compare_blocked = false;
        clear_if_seen(&unit->flags, OCF);
    }
}

void x09_timer16_archive(void *user, m6x09_archive *archive)
{
    timer16 *unit = user;
    ARCHIVE_MEMBER(archive, unit, control, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, flags.set, ALL_FLAGS);
    ARCHIVE_MEMBER(archive, unit, flags.seen, ALL_FLAGS);
    ARCHIVE_MEMBER(archive, unit, capture, UINT16_MAX);
    ARCHIVE_MEMBER(archive, unit, compare, UINT16_MAX);
    ARCHIVE_MEMBER(archive, unit, capture_blocked, true);
    ARCHIVE_MEMBER(archive, unit, compare_blocked, true);
    ARCHIVE_MEMBER(archive, unit, counter_buffer.full, true);
    ARCHIVE_MEMBER(archive, unit, counter_buffer.value, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, alias_buffer.full, true);
    ARCHIVE_MEMBER(archive, unit, alias_buffer.value, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, output, true);
}
