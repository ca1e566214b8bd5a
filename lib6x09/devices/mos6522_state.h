/* The state of a 6522, shared by its registers (mos6522.c) and its clocked parts. */
#ifndef M6X09_DEVICES_MOS6522_STATE_H
#define M6X09_DEVICES_MOS6522_STATE_H

#include "port.h"
#include <6x09/mos6522.h>

/* IFR and IER. Side B's two flags are side A's, three bits higher. */
enum {
    C2_FLAG = 0x01,
    C1_FLAG = 0x02,
    SHIFT_FLAG = 0x04,
    T2_FLAG = 0x20,
    T1_FLAG = 0x40,
    ALL_FLAGS = 0x7F,
    ANY_FLAG = 0x80
};

/* ACR. Bit 0 latches side A, and bit 1 side B. */
enum {
    SHIFTS_OUT = 0x10,
    T2_COUNTS_PULSES = 0x20,
    T1_RUNS_FREE = 0x40,
    T1_DRIVES_PB7 = 0x80
};

/* One side's half of PCR. */
enum {
    C1_RISES = 0x01,
    C2_INDEPENDENT = 0x02,
    C2_RISES = 0x04,
    C2_OUTPUT = 0x08,
    C2_MODE = 0x0E,
    C2_HANDSHAKE = 0x08,
    C2_PULSE = 0x0A,
    C2_LOW = 0x0C
};

enum shift_clock {
    NO_CLOCK,
    T2_CLOCK,
    ENDLESS_T2_CLOCK,
    BUS_CLOCK,
    CB1_CLOCK
};

enum {
    PB6 = 0x40,
    PB7 = 0x80,
    EDGES_A_BYTE = 16
};

/* The bits of t2_borrows. */
enum {
    BORROWED_NOW = 1,
    BORROWED_BEFORE = 2
};

/* Counts down to 0, spends a cycle at all ones, which is its time-out, and then reloads. It is kept
 * as its value + 1, so it is 0 during the time-out. */
typedef uint32_t counter;

typedef struct side_state {
    port lines;
    uint8_t latched;
    bool c1, c2; /* from outside */
    bool strobe_due, strobe_low;
} side_state;

struct m6x09_mos6522 {
    uint64_t now;
    side_state sides[SIDES];
    uint8_t acr, pcr, flags, enabled;
    uint8_t fresh_flags; /* set by a time-out in this cycle, so a write to IFR spares them */

    counter t1;
    uint16_t t1_latch;
    bool t1_armed, pb7;

    counter t2_low;
    uint8_t t2_high, t2_latch;
    bool t2_armed;
    bool t2_counts_pulses; /* ACR bit 5, a cycle late */
    uint8_t t2_borrows;    /* of the low byte, on their way to the shift clock */

    uint8_t shift;
    unsigned edges_left; /* of the shift clock, which is low while this is odd */
    bool shift_starting; /* the bus clock skips its first cycle */
    bool shifted_out;
};

static inline void clear_flags(m6x09_mos6522 *via, unsigned flags)
{
    via->flags &= (uint8_t)~flags;
}

static inline unsigned control(const m6x09_mos6522 *via, unsigned side)
{
    return via->pcr >> 4 * side & 0x0F;
}

static inline enum shift_clock shift_clock(const m6x09_mos6522 *via)
{
    static const uint8_t clocks[] = {NO_CLOCK,         T2_CLOCK, BUS_CLOCK, CB1_CLOCK,
                                     ENDLESS_T2_CLOCK, T2_CLOCK, BUS_CLOCK, CB1_CLOCK};
    return clocks[via->acr >> 2 & 7];
}

static inline bool t2_clocks_shift(const m6x09_mos6522 *via)
{
    return shift_clock(via) == T2_CLOCK || shift_clock(via) == ENDLESS_T2_CLOCK;
}

static inline bool drives_cb1(const m6x09_mos6522 *via)
{
    return t2_clocks_shift(via) || shift_clock(via) == BUS_CLOCK;
}

void x09_via_start_t1(m6x09_mos6522 *via);
void x09_via_start_t2(m6x09_mos6522 *via, uint8_t high);
void x09_via_pulse_t2(m6x09_mos6522 *via);
void x09_via_access_shift(m6x09_mos6522 *via);
void x09_via_write_acr(m6x09_mos6522 *via, uint8_t value);
void x09_via_follow_cb1(m6x09_mos6522 *via, bool rising);

#endif
