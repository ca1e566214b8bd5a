/* The registers and ports of a 6522. */
#include "mos6522_state.h"
#include <stdlib.h>

enum reg {
    ORB,
    ORA,
    DDRB,
    DDRA,
    T1_LOW,
    T1_HIGH,
    T1_LATCH_LOW,
    T1_LATCH_HIGH,
    T2_LOW,
    T2_HIGH,
    SHIFT,
    ACR,
    PCR,
    IFR,
    IER,
    ORA_QUIET
};

static unsigned side_flags(unsigned side, unsigned flags)
{
    return flags << 3 * side;
}

/* The ports */

static port lines_of(const m6x09_mos6522 *via, unsigned side)
{
    port lines = via->sides[side].lines;
    if (side == SIDE_B && via->acr & T1_DRIVES_PB7) {
        lines.direction |= PB7;
        lines.output = (uint8_t)((lines.output & ~PB7) | (via->pb7 ? PB7 : 0));
    }
    return lines;
}

static uint8_t read_port(const m6x09_mos6522 *via, unsigned side)
{
    port lines = lines_of(via, side);
    bool held = via->acr >> side & 1 && via->flags & side_flags(side, C1_FLAG);
    return port_value(lines, side, held ? via->sides[side].latched : port_pins(lines));
}

/* Changes one register of a port, or what is outside it, and watches PB6. */
static void change_port(m6x09_mos6522 *via, uint8_t *part, uint8_t value)
{
    uint8_t before = port_pins(via->sides[SIDE_B].lines);
    *part = value;
    if (before & ~port_pins(via->sides[SIDE_B].lines) & PB6 && via->t2_counts_pulses)
        x09_via_pulse_t2(via);
}

static void acknowledge(m6x09_mos6522 *via, unsigned side, bool strobes)
{
    unsigned mode = control(via, side) & C2_MODE;
    bool independent = (mode & (C2_OUTPUT | C2_INDEPENDENT)) == C2_INDEPENDENT;
    clear_flags(via, side_flags(side, independent ? C1_FLAG : C1_FLAG | C2_FLAG));
    via->sides[side].strobe_due = strobes && (mode == C2_HANDSHAKE || mode == C2_PULSE);
}

void m6x09_mos6522_set_port(m6x09_mos6522 *via, m6x09_side side, uint8_t levels, uint64_t cycle)
{
    m6x09_mos6522_advance(via, cycle);
    change_port(via, &via->sides[side & 1].lines.outside, levels);
}

/* Stores an input's level; true if that is an edge. */
static bool moves(bool *line, bool high)
{
    bool moved = *line != high;
    *line = high;
    return moved;
}

void m6x09_mos6522_set_c1(m6x09_mos6522 *via, m6x09_side side, bool high, uint64_t cycle)
{
    unsigned which = side & 1;
    side_state *state = &via->sides[which];
    m6x09_mos6522_advance(via, cycle);
    if (!moves(&state->c1, high) || (which == SIDE_B && drives_cb1(via)))
        return;
    if (which == SIDE_B)
        x09_via_follow_cb1(via, high);
    if (high != !!(control(via, which) & C1_RISES))
        return;
    via->flags |= side_flags(which, C1_FLAG);
    state->latched = port_pins(lines_of(via, which));
    if ((control(via, which) & C2_MODE) == C2_HANDSHAKE)
        state->strobe_low = false;
}

static bool shifts_on_c2(const m6x09_mos6522 *via, unsigned side)
{
    return side == SIDE_B && shift_clock(via) != NO_CLOCK;
}

void m6x09_mos6522_set_c2(m6x09_mos6522 *via, m6x09_side side, bool high, uint64_t cycle)
{
    unsigned which = side & 1;
    m6x09_mos6522_advance(via, cycle);
    if (moves(&via->sides[which].c2, high) && !shifts_on_c2(via, which) &&
        (control(via, which) & (C2_OUTPUT | C2_RISES)) == (high ? C2_RISES : 0))
        via->flags |= side_flags(which, C2_FLAG);
}

uint8_t m6x09_mos6522_port(const m6x09_mos6522 *via, m6x09_side side)
{
    return port_driven(lines_of(via, side & 1));
}

uint8_t m6x09_mos6522_direction(const m6x09_mos6522 *via, m6x09_side side)
{
    return lines_of(via, side & 1).direction;
}

bool m6x09_mos6522_cb1(const m6x09_mos6522 *via)
{
    return !drives_cb1(via) || via->edges_left % 2 == 0;
}

bool m6x09_mos6522_c2(const m6x09_mos6522 *via, m6x09_side side)
{
    if (shifts_on_c2(via, side & 1))
        return !(via->acr & SHIFTS_OUT) || via->shifted_out;
    unsigned mode = control(via, side & 1) & C2_MODE;
    if (mode == C2_HANDSHAKE || mode == C2_PULSE)
        return !via->sides[side & 1].strobe_low;
    return mode != C2_LOW;
}

bool m6x09_mos6522_irq(const m6x09_mos6522 *via)
{
    return via->flags & via->enabled;
}

/* The registers */

static uint8_t register_value(const m6x09_mos6522 *via, enum reg reg)
{
    switch (reg) {
    case ORB:
        return read_port(via, SIDE_B);
    case DDRB:
        return via->sides[SIDE_B].lines.direction;
    case DDRA:
        return via->sides[SIDE_A].lines.direction;
    case T1_LOW:
        return (uint8_t)(via->t1 - 1);
    case T1_HIGH:
        return (uint8_t)((via->t1 - 1) >> 8);
    case T1_LATCH_LOW:
        return (uint8_t)via->t1_latch;
    case T1_LATCH_HIGH:
        return (uint8_t)(via->t1_latch >> 8);
    case T2_LOW:
        return (uint8_t)(via->t2_low - 1);
    case T2_HIGH:
        return via->t2_high;
    case SHIFT:
        return via->shift;
    case ACR:
        return via->acr;
    case PCR:
        return via->pcr;
    case IFR:
        return via->flags | (m6x09_mos6522_irq(via) ? ANY_FLAG : 0);
    case IER:
        return via->enabled | ANY_FLAG;
    default:
        return read_port(via, SIDE_A);
    }
}

uint8_t m6x09_mos6522_read(m6x09_mos6522 *via, unsigned reg, uint64_t cycle)
{
    reg &= ORA_QUIET;
    m6x09_mos6522_advance(via, cycle);
    uint8_t value = register_value(via, reg);
    if (reg == ORB)
        acknowledge(via, SIDE_B, false);
    else if (reg == ORA)
        acknowledge(via, SIDE_A, true);
    else if (reg == T1_LOW)
        clear_flags(via, T1_FLAG);
    else if (reg == T2_LOW)
        clear_flags(via, T2_FLAG);
    else if (reg == SHIFT)
        x09_via_access_shift(via);
    return value;
}

uint8_t m6x09_mos6522_peek(const m6x09_mos6522 *via, unsigned reg, uint64_t cycle)
{
    m6x09_mos6522 copy = *via;
    return m6x09_mos6522_read(&copy, reg, cycle);
}

static void write_port(m6x09_mos6522 *via, enum reg reg, uint8_t value)
{
    unsigned side = reg == ORB || reg == DDRB ? SIDE_B : SIDE_A;
    port *lines = &via->sides[side].lines;
    change_port(via, reg == DDRA || reg == DDRB ? &lines->direction : &lines->output, value);
    if (reg == ORA || reg == ORB)
        acknowledge(via, side, true);
}

void m6x09_mos6522_write(m6x09_mos6522 *via, unsigned reg, uint8_t value, uint64_t cycle)
{
    reg &= ORA_QUIET;
    m6x09_mos6522_advance(via, cycle);
    switch (reg) {
    case T1_LOW:
    case T1_LATCH_LOW:
        via->t1_latch = (via->t1_latch & 0xFF00) | value;
        break;
    case T1_HIGH:
    case T1_LATCH_HIGH:
        via->t1_latch = (uint16_t)(value << 8 | (via->t1_latch & 0xFF));
        clear_flags(via, T1_FLAG);
        if (reg == T1_HIGH)
            x09_via_start_t1(via);
        break;
    case T2_LOW:
        via->t2_latch = value;
        break;
    case T2_HIGH:
        x09_via_start_t2(via, value);
        break;
    case SHIFT:
        via->shift = value;
        x09_via_access_shift(via);
        break;
    case ACR:
        x09_via_write_acr(via, value);
        break;
    case PCR:
        via->pcr = value;
        break;
    case IFR:
        clear_flags(via, value & ~via->fresh_flags);
        break;
    case IER:
        via->enabled =
            (value & ANY_FLAG ? via->enabled | value : via->enabled & ~value) & ALL_FLAGS;
        break;
    default:
        write_port(via, reg, value);
    }
}

/* Life */

void m6x09_mos6522_reset(m6x09_mos6522 *via, uint64_t cycle)
{
    m6x09_mos6522_advance(via, cycle);
    for (side_state *side = via->sides; side < via->sides + SIDES; side++)
        *side = (side_state){.lines.outside = side->lines.outside, .c1 = side->c1, .c2 = side->c2};
    via->acr = via->pcr = via->flags = via->fresh_flags = via->enabled = 0;
    via->t1_armed = via->t2_armed = false;
    via->pb7 = via->shifted_out = true;
    via->edges_left = 0;
}

m6x09_mos6522 *m6x09_mos6522_new(void)
{
    static const side_state undriven = {.lines.outside = UINT8_MAX, .c1 = true, .c2 = true};
    m6x09_mos6522 *via = malloc(sizeof *via);
    if (via) {
        *via = (m6x09_mos6522){
            .sides = {undriven, undriven}, .t1_latch = UINT16_MAX, .t2_latch = UINT8_MAX};
        m6x09_mos6522_reset(via, 0);
    }
    return via;
}

void m6x09_mos6522_free(m6x09_mos6522 *via)
{
    free(via);
}

static void list_side(void *user, m6x09_archive *archive)
{
    side_state *side = user;
    archive_port(&side->lines, archive);
    ARCHIVE_MEMBER(archive, side, latched, UINT8_MAX);
    ARCHIVE_MEMBER(archive, side, c1, true);
    ARCHIVE_MEMBER(archive, side, c2, true);
    ARCHIVE_MEMBER(archive, side, strobe_due, true);
    ARCHIVE_MEMBER(archive, side, strobe_low, true);
}

static void list_fields(void *user, m6x09_archive *archive)
{
    m6x09_mos6522 *via = user;
    ARCHIVE_MEMBER(archive, via, now, LAST_CYCLE);
    m6x09_archive_group(archive, "a", list_side, &via->sides[SIDE_A]);
    m6x09_archive_group(archive, "b", list_side, &via->sides[SIDE_B]);
    ARCHIVE_MEMBER(archive, via, acr, UINT8_MAX);
    ARCHIVE_MEMBER(archive, via, pcr, UINT8_MAX);
    ARCHIVE_MEMBER(archive, via, flags, ALL_FLAGS);
    ARCHIVE_MEMBER(archive, via, enabled, ALL_FLAGS);
    ARCHIVE_MEMBER(archive, via, t1, UINT16_MAX + 2);
    ARCHIVE_MEMBER(archive, via, t1_latch, UINT16_MAX);
    ARCHIVE_MEMBER(archive, via, t1_armed, true);
    ARCHIVE_MEMBER(archive, via, pb7, true);
    ARCHIVE_MEMBER(archive, via, t2_low, UINT8_MAX + 2);
    ARCHIVE_MEMBER(archive, via, t2_high, UINT8_MAX);
    ARCHIVE_MEMBER(archive, via, t2_latch, UINT8_MAX);
    ARCHIVE_MEMBER(archive, via, t2_armed, true);
    ARCHIVE_MEMBER(archive, via, shift, UINT8_MAX);
    ARCHIVE_MEMBER(archive, via, edges_left, EDGES_A_BYTE);
    ARCHIVE_MEMBER(archive, via, shifted_out, true);
    ARCHIVE_NEWER_MEMBER(archive, via, fresh_flags, T1_FLAG | T2_FLAG, 0);
    ARCHIVE_NEWER_MEMBER(archive, via, t2_counts_pulses, true, via->acr & T2_COUNTS_PULSES);
    ARCHIVE_NEWER_MEMBER(archive, via, t2_borrows, BORROWED_NOW | BORROWED_BEFORE, 0);
    ARCHIVE_NEWER_MEMBER(archive, via, shift_starting, true, false);
}

void m6x09_mos6522_archive(m6x09_mos6522 *via, m6x09_archive *archive, const char *name)
{
    m6x09_archive_group(archive, name, list_fields, via);
}
