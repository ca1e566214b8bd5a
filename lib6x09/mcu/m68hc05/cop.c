#include "mcu/m68hc05/cop.h"

enum copcr {
    COPF = 0x10,
    CME = 0x08,
    PCOPE = 0x04,
    CM = 0x03
};

enum {
    SHORTEST_PERIOD = 1 << 15,
    ARMING_BYTE = 0x55,
    RESTARTING_BYTE = 0xAA
};

void x09_cop_reset(cop *unit)
{
    *unit = (cop){.control = unit->control & COPF};
}

uint64_t x09_cop_time_out(const cop *unit, uint64_t clock)
{
    uint32_t period = (uint32_t)SHORTEST_PERIOD << 2 * (unit->control & CM);
    return unit->control & PCOPE ? clock + period - ((clock - unit->origin) & (period - 1))
                                 : M6X09_NEVER;
}

bool x09_cop_monitors_clock(const cop *unit)
{
    return unit->control & CME;
}

void x09_cop_set_flag(cop *unit)
{
    unit->control |= COPF;
}

uint8_t x09_cop_read_control(cop *unit)
{
    uint8_t value = unit->control;
    unit->control &= (uint8_t)~COPF;
    return value;
}

/* The data sheet draws the low 15 stages as running on. Then nothing could restart the shortest
 * period, so for that one the last two of them are cleared as well. */
static void restart(cop *unit, uint64_t clock)
{
    uint32_t uncleared = unit->control & CM ? SHORTEST_PERIOD : SHORTEST_PERIOD / 4;
    unit->origin = (uint32_t)(clock - clock % uncleared);
}

void x09_cop_write(cop *unit, unsigned address, uint8_t value, uint64_t clock)
{
    if (address == COP_COPCR) {
        unsigned writable = unit->configured ? CME : CME | PCOPE | CM;
        unit->control = (uint8_t)((unit->control & ~writable) | (value & writable));
        unit->configured = true;
    } else if (value == ARMING_BYTE) {
        unit->armed = true;
    } else if (value == RESTARTING_BYTE && unit->armed) {
        unit->armed = false;
        restart(unit, clock);
    }
}

void x09_cop_archive(void *user, m6x09_archive *archive)
{
    cop *unit = user;
    ARCHIVE_MEMBER(archive, unit, control, COPF | CME | PCOPE | CM);
    ARCHIVE_MEMBER(archive, unit, configured, true);
    ARCHIVE_MEMBER(archive, unit, armed, true);
    ARCHIVE_MEMBER(archive, unit, origin, UINT32_MAX);
}
