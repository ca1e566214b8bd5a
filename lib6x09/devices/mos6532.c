#include "port.h"
#include <6x09/mos6532.h>
#include <stdlib.h>

/* The address lines, as they are decoded. */
enum {
    SELECTS_DIRECTION = 0x01,
    SELECTS_SIDE_B = 0x02,
    BEYOND_PORTS = 0x04,
    READS_FLAGS = 0x01,
    ENABLES_TIMER = 0x08,
    LOADS_TIMER = 0x10,
    DIVIDER = 0x03,
    DETECTS_RISE = 0x01,
    ENABLES_EDGE = 0x02
};

enum {
    EDGE_FLAG = 0x40,
    TIMER_FLAG = 0x80,
    PA7 = 0x80,
    WRAP_CYCLES = 256,
    SLOWEST_SHIFT = 10
};

struct m6x09_mos6532 {
    uint64_t now;
    port ports[SIDES];
    uint8_t flags, enabled;
    bool detects_rise;
    uint64_t time_out; /* the next cycle in which the timer reads FF */
    unsigned shift;    /* the divider in force, as a power of two; 0 while the flag is set */
    unsigned programmed_shift;
    unsigned phase; /* the divider counts in those cycles which have this remainder */
    bool expired;
    uint8_t ram[M6X09_MOS6532_RAM_SIZE];
};

static unsigned remainder_of(uint64_t cycle, unsigned shift)
{
    return (unsigned)(cycle % (1U << shift));
}

static void count_from(m6x09_mos6532 *riot, uint8_t count)
{
    riot->shift = riot->flags & TIMER_FLAG ? 0 : riot->programmed_shift;
    uint64_t next = riot->now + 1;
    next += remainder_of(riot->phase - next, riot->shift);
    riot->time_out = next + ((uint64_t)count << riot->shift);
    riot->expired = false;
}

static void load_timer(m6x09_mos6532 *riot, uint8_t count, unsigned shift)
{
    riot->programmed_shift = shift;
    riot->phase = remainder_of(riot->now + 1, shift);
    count_from(riot, count);
}

m6x09_mos6532 *m6x09_mos6532_new(void)
{
    m6x09_mos6532 *riot = calloc(1, sizeof *riot);
    if (riot) {
        riot->ports[SIDE_A].outside = riot->ports[SIDE_B].outside = UINT8_MAX;
        load_timer(riot, UINT8_MAX, SLOWEST_SHIFT);
    }
    return riot;
}

void m6x09_mos6532_free(m6x09_mos6532 *riot)
{
    free(riot);
}

uint8_t *m6x09_mos6532_ram(m6x09_mos6532 *riot)
{
    return riot->ram;
}

static void catch_up(m6x09_mos6532 *riot, uint64_t cycle)
{
    riot->now = later(riot->now, cycle);
    if (riot->now < riot->time_out)
        return;
    riot->flags |= TIMER_FLAG;
    riot->expired = true;
    riot->shift = 0;
    riot->time_out = riot->now + WRAP_CYCLES - (riot->now - riot->time_out) % WRAP_CYCLES;
}

void m6x09_mos6532_advance(m6x09_mos6532 *riot, uint64_t cycle)
{
    catch_up(riot, cycle);
}

uint64_t m6x09_mos6532_next_event(const m6x09_mos6532 *riot)
{
    return riot->enabled & ~riot->flags & TIMER_FLAG ? riot->time_out : M6X09_NEVER;
}

void m6x09_mos6532_reset(m6x09_mos6532 *riot, uint64_t cycle)
{
    catch_up(riot, cycle);
    for (unsigned side = 0; side < SIDES; side++)
        riot->ports[side].output = riot->ports[side].direction = 0;
    riot->enabled = 0;
    riot->detects_rise = false;
}

/* Changes one register of a port, or what is outside it, and watches PA7. */
static void change_port(m6x09_mos6532 *riot, uint8_t *part, uint8_t value)
{
    uint8_t before = port_pins(riot->ports[SIDE_A]);
    *part = value;
    uint8_t after = port_pins(riot->ports[SIDE_A]);
    if ((before ^ after) & (riot->detects_rise ? after : before) & PA7)
        riot->flags |= EDGE_FLAG;
}

static void enable(m6x09_mos6532 *riot, uint8_t flag, bool enabled)
{
    riot->enabled = (uint8_t)(enabled ? riot->enabled | flag : riot->enabled & ~flag);
}

static void access_timer(m6x09_mos6532 *riot, unsigned reg)
{
    bool just_set = riot->expired && riot->time_out - riot->now == WRAP_CYCLES;
    if (!just_set)
        riot->flags &= (uint8_t)~TIMER_FLAG;
    enable(riot, TIMER_FLAG, reg & ENABLES_TIMER);
}

static unsigned side_of(unsigned reg)
{
    return reg & SELECTS_SIDE_B ? SIDE_B : SIDE_A;
}

uint8_t m6x09_mos6532_read(m6x09_mos6532 *riot, unsigned reg, uint64_t cycle)
{
    catch_up(riot, cycle);
    if (!(reg & BEYOND_PORTS)) {
        port lines = riot->ports[side_of(reg)];
        return reg & SELECTS_DIRECTION ? lines.direction
                                       : port_value(lines, side_of(reg), port_pins(lines));
    }
    if (reg & READS_FLAGS) {
        uint8_t flags = riot->flags;
        riot->flags &= (uint8_t)~EDGE_FLAG;
        return flags;
    }
    uint8_t count = (uint8_t)((riot->time_out - riot->now - 1) >> riot->shift);
    access_timer(riot, reg);
    if (!(riot->flags & TIMER_FLAG))
        count_from(riot, count);
    return count;
}

uint8_t m6x09_mos6532_peek(const m6x09_mos6532 *riot, unsigned reg, uint64_t cycle)
{
    m6x09_mos6532 copy = *riot;
    return m6x09_mos6532_read(&copy, reg, cycle);
}

void m6x09_mos6532_write(m6x09_mos6532 *riot, unsigned reg, uint8_t value, uint64_t cycle)
{
    static const uint8_t shifts[] = {0, 3, 6, SLOWEST_SHIFT};
    catch_up(riot, cycle);
    if (!(reg & BEYOND_PORTS)) {
        port *lines = &riot->ports[side_of(reg)];
        change_port(riot, reg & SELECTS_DIRECTION ? &lines->direction : &lines->output, value);
    } else if (reg & LOADS_TIMER) {
        access_timer(riot, reg);
        load_timer(riot, value, shifts[reg & DIVIDER]);
    } else {
        riot->detects_rise = reg & DETECTS_RISE;
        enable(riot, EDGE_FLAG, reg & ENABLES_EDGE);
    }
}

void m6x09_mos6532_set_port(m6x09_mos6532 *riot, m6x09_side side, uint8_t levels, uint64_t cycle)
{
    catch_up(riot, cycle);
    change_port(riot, &riot->ports[side & 1].outside, levels);
}

uint8_t m6x09_mos6532_port(const m6x09_mos6532 *riot, m6x09_side side)
{
    return port_driven(riot->ports[side & 1]);
}

uint8_t m6x09_mos6532_direction(const m6x09_mos6532 *riot, m6x09_side side)
{
    return riot->ports[side & 1].direction;
}

bool m6x09_mos6532_irq(const m6x09_mos6532 *riot)
{
    return riot->flags & riot->enabled;
}

static void list_fields(void *user, m6x09_archive *archive)
{
    m6x09_mos6532 *riot = user;
    ARCHIVE_MEMBER(archive, riot, now, LAST_CYCLE);
    m6x09_archive_group(archive, "a", archive_port, &riot->ports[SIDE_A]);
    m6x09_archive_group(archive, "b", archive_port, &riot->ports[SIDE_B]);
    ARCHIVE_MEMBER(archive, riot, flags, TIMER_FLAG | EDGE_FLAG);
    ARCHIVE_MEMBER(archive, riot, enabled, TIMER_FLAG | EDGE_FLAG);
    ARCHIVE_MEMBER(archive, riot, detects_rise, true);
    ARCHIVE_MEMBER(archive, riot, time_out, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, riot, shift, SLOWEST_SHIFT);
    ARCHIVE_MEMBER(archive, riot, expired, true);
    ARCHIVE_NEWER_MEMBER(archive, riot, programmed_shift, SLOWEST_SHIFT, riot->shift);
    ARCHIVE_NEWER_MEMBER(archive, riot, phase, (1U << SLOWEST_SHIFT) - 1,
                         remainder_of(riot->time_out, riot->shift));
    m6x09_archive_bytes(archive, "ram", riot->ram, sizeof riot->ram);
}

void m6x09_mos6532_archive(m6x09_mos6532 *riot, m6x09_archive *archive, const char *name)
{
    m6x09_archive_group(archive, name, list_fields, riot);
}
