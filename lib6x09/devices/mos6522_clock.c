/* The parts of a 6522 that move with time: its shift register, timers and strobes. */
#include "mos6522_state.h"

enum {
    SHIFT_DELAY = 2 /* cycles from a borrow of T2's low byte to an edge of the shift clock */
};

/* The shift register */

/* A bit goes out as the clock falls, and comes in as it rises. */
static void shift_at_edge(m6x09_mos6522 *via, bool rising)
{
    bool outward = via->acr & SHIFTS_OUT;
    if (rising == outward)
        return;
    if (outward)
        via->shifted_out = via->shift >> 7;
    via->shift = (uint8_t)(via->shift << 1 | (outward ? via->shifted_out : via->sides[SIDE_B].c2));
}

static void run_shift_clock(m6x09_mos6522 *via, uint64_t edges)
{
    bool endless = shift_clock(via) == ENDLESS_T2_CLOCK;
    if (edges > EDGES_A_BYTE) /* whole turns change nothing more */
        edges = EDGES_A_BYTE + edges % EDGES_A_BYTE;
    for (; edges && via->edges_left; edges--) {
        shift_at_edge(via, --via->edges_left % 2 == 0);
        if (!via->edges_left && endless)
            via->edges_left = EDGES_A_BYTE;
        else if (!via->edges_left)
            via->flags |= SHIFT_FLAG;
    }
}

/* An outside clock is never stopped, even in mode 0: the flag only counts its pulses. */
void x09_via_follow_cb1(m6x09_mos6522 *via, bool rising)
{
    shift_at_edge(via, rising);
    if (!rising || !via->edges_left)
        return;
    via->edges_left = (via->edges_left - 1) & ~1U;
    if (!via->edges_left) {
        via->flags |= SHIFT_FLAG;
        via->edges_left = EDGES_A_BYTE;
    }
}

/* A byte that is under way carries on. */
void x09_via_access_shift(m6x09_mos6522 *via)
{
    clear_flags(via, SHIFT_FLAG);
    if (via->edges_left || shift_clock(via) == NO_CLOCK)
        return;
    via->edges_left = EDGES_A_BYTE;
    via->shift_starting = true;
}

/* The timers */

static uint32_t until_time_out(counter count, unsigned reload)
{
    return count ? count : reload + 2;
}

/* Returns the number of time-outs. */
static uint64_t count_down(counter *count, unsigned reload, uint64_t clocks)
{
    uint32_t first = until_time_out(*count, reload);
    if (clocks < first) {
        *count = first - (uint32_t)clocks;
        return 0;
    }
    uint32_t period = reload + 2;
    *count = (period - (uint32_t)((clocks - first) % period)) % period;
    return 1 + (clocks - first) / period;
}

static void run_t1(m6x09_mos6522 *via, uint64_t cycles)
{
    uint64_t time_outs = count_down(&via->t1, via->t1_latch, cycles);
    if (!time_outs || !via->t1_armed)
        return;
    via->t1_armed = via->acr & T1_RUNS_FREE;
    via->flags |= T1_FLAG;
    if (via->t1 == 0 && (via->t1_armed || time_outs == 1))
        via->fresh_flags |= T1_FLAG;
    via->pb7 ^= !via->t1_armed || time_outs % 2;
}

/* T2's low byte reloads only as the shift clock. Otherwise FE follows FF, which is the same. */
static unsigned t2_reload(const m6x09_mos6522 *via)
{
    return t2_clocks_shift(via) ? via->t2_latch : 0xFE;
}

/* Returns the number of borrows from the high byte. */
static uint64_t count_t2(m6x09_mos6522 *via, uint64_t clocks)
{
    uint64_t borrows = count_down(&via->t2_low, t2_reload(via), clocks);
    if (borrows > via->t2_high && via->t2_armed) {
        via->flags |= T2_FLAG;
        if (via->t2_low == 0 && borrows == via->t2_high + 1U)
            via->fresh_flags |= T2_FLAG;
        via->t2_armed = false;
    }
    via->t2_high = (uint8_t)(via->t2_high - borrows);
    if (borrows && via->t2_low == 0)
        via->t2_borrows |= BORROWED_NOW;
    return borrows;
}

void x09_via_pulse_t2(m6x09_mos6522 *via)
{
    count_t2(via, 1);
}

static unsigned delayed_borrows(const m6x09_mos6522 *via)
{
    return !!(via->t2_borrows & BORROWED_NOW) + !!(via->t2_borrows & BORROWED_BEFORE);
}

static void run_t2(m6x09_mos6522 *via, uint64_t cycles)
{
    uint64_t edges = delayed_borrows(via);
    via->t2_borrows = cycles == 1 && via->t2_borrows & BORROWED_NOW ? BORROWED_BEFORE : 0;
    if (!via->t2_counts_pulses) {
        uint64_t borrows = count_t2(via, cycles);
        if (borrows && via->t2_low == t2_reload(via) + 1)
            via->t2_borrows |= BORROWED_BEFORE;
        edges += borrows;
    }
    if (t2_clocks_shift(via))
        run_shift_clock(via, edges - delayed_borrows(via));
}

/* Each timer takes the cycle of the write to load. */
void x09_via_start_t1(m6x09_mos6522 *via)
{
    via->t1 = via->t1_latch + 2U;
    via->t1_armed = true;
    via->pb7 = false;
}

void x09_via_start_t2(m6x09_mos6522 *via, uint8_t high)
{
    via->t2_low = via->t2_latch + (via->t2_counts_pulses ? 1U : 2U);
    via->t2_high = high;
    via->t2_armed = true;
    clear_flags(via, T2_FLAG);
}

void x09_via_write_acr(m6x09_mos6522 *via, uint8_t value)
{
    if (via->t1 == 0 && !(value & T1_RUNS_FREE))
        via->t1_armed = false; /* this cycle's time-out becomes the last */
    if (value & ~via->acr & T1_DRIVES_PB7)
        via->pb7 = true;
    via->acr = value;
    if (shift_clock(via) == NO_CLOCK) {
        clear_flags(via, SHIFT_FLAG);
        via->edges_left = 0;
    }
}

/* Time */

static void run_strobe(m6x09_mos6522 *via, unsigned side, uint64_t cycles)
{
    side_state *state = &via->sides[side];
    if ((control(via, side) & C2_MODE) == C2_HANDSHAKE)
        state->strobe_low |= state->strobe_due;
    else
        state->strobe_low = state->strobe_due && cycles == 1;
    state->strobe_due = false;
}

static void pass_cycles(m6x09_mos6522 *via, uint64_t cycles)
{
    via->now += cycles;
    via->fresh_flags = 0;
    run_t1(via, cycles);
    run_t2(via, cycles);
    if (shift_clock(via) == BUS_CLOCK)
        run_shift_clock(via, cycles - via->shift_starting);
    via->shift_starting = false;
    run_strobe(via, SIDE_A, cycles);
    run_strobe(via, SIDE_B, cycles);
}

static bool t2_source_changes(const m6x09_mos6522 *via)
{
    return via->t2_counts_pulses != !!(via->acr & T2_COUNTS_PULSES);
}

void m6x09_mos6522_advance(m6x09_mos6522 *via, uint64_t cycle)
{
    if (cycle > via->now && t2_source_changes(via)) {
        pass_cycles(via, 1);
        via->t2_counts_pulses = !via->t2_counts_pulses;
    }
    if (cycle > via->now)
        pass_cycles(via, cycle - via->now);
}

static bool strobe_moves(const m6x09_mos6522 *via, unsigned side)
{
    const side_state *state = &via->sides[side];
    return state->strobe_due || (state->strobe_low && (control(via, side) & C2_MODE) == C2_PULSE);
}

static uint64_t next_t2_event(const m6x09_mos6522 *via)
{
    bool shifts = via->edges_left && t2_clocks_shift(via);
    bool interrupts = via->t2_armed && via->enabled & T2_FLAG;
    if ((shifts || interrupts) && t2_source_changes(via))
        return via->now + 1;
    uint64_t event = M6X09_NEVER;
    if (shifts && via->t2_borrows)
        event = via->now + (via->t2_borrows & BORROWED_BEFORE ? 1 : SHIFT_DELAY);
    if (via->t2_counts_pulses)
        return event;
    uint64_t borrow = via->now + until_time_out(via->t2_low, t2_reload(via));
    if (shifts)
        event = earlier(event, borrow + SHIFT_DELAY);
    if (interrupts)
        event = earlier(event, borrow + (uint64_t)via->t2_high * (t2_reload(via) + 2));
    return event;
}

uint64_t m6x09_mos6522_next_event(const m6x09_mos6522 *via)
{
    if (strobe_moves(via, SIDE_A) || strobe_moves(via, SIDE_B))
        return via->now + 1;
    uint64_t event = next_t2_event(via);
    if (via->edges_left && shift_clock(via) == BUS_CLOCK)
        event = earlier(event, via->now + 1 + via->shift_starting);
    if (via->t1_armed && (via->acr & T1_DRIVES_PB7 || via->enabled & ~via->flags & T1_FLAG))
        event = earlier(event, via->now + until_time_out(via->t1, via->t1_latch));
    return event;
}
