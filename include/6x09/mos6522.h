/** @file
 * The 6522 versatile interface adapter (VIA): two ports with handshakes, two timers and a shift
 * register. See device.h.
 *
 * A timer started with N in cycle n reads N in cycle n + 1, and sets its flag in cycle n + N + 2.
 * That flag survives a write to IFR in the same cycle. On the bus clock, shifting starts two cycles
 * after the access; on timer 2, each edge comes two cycles after its low byte reads FF.
 * A strobe on CA2 or CB2 falls in the cycle after the access.
 */
#ifndef M6X09_MOS6522_H
#define M6X09_MOS6522_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One VIA. */
typedef struct m6x09_mos6522 m6x09_mos6522;

/** Makes a chip that has been reset, with every input high. NULL if there is no memory. */
M6X09_API m6x09_mos6522 *m6x09_mos6522_new(void);

/** Frees the chip. */
M6X09_API void m6x09_mos6522_free(m6x09_mos6522 *via);

/** Clears every register but the timers, their latches and the shift register. The timers count on,
 * but set no flag until they are started again. */
M6X09_API void m6x09_mos6522_reset(m6x09_mos6522 *via, uint64_t cycle);

/** Reads one of registers 0 to 15, which are in the data sheet's order. */
M6X09_API uint8_t m6x09_mos6522_read(m6x09_mos6522 *via, unsigned reg, uint64_t cycle);

/** What a read would give, without its side effects. */
M6X09_API uint8_t m6x09_mos6522_peek(const m6x09_mos6522 *via, unsigned reg, uint64_t cycle);

/** Writes a register. */
M6X09_API void m6x09_mos6522_write(m6x09_mos6522 *via, unsigned reg, uint8_t value, uint64_t cycle);

/** The cycle of the next event, or M6X09_NEVER. The events are a time-out that interrupts or moves
 * PB7, and each edge of a strobe or of the shift clock. */
M6X09_API uint64_t m6x09_mos6522_next_event(const m6x09_mos6522 *via);

/** Brings the chip up to a cycle. */
M6X09_API void m6x09_mos6522_advance(m6x09_mos6522 *via, uint64_t cycle);

/** What the outside does to a port's lines: 0 pulls one low. That overrides an output of port A,
 * which reads its pins, but not of port B, which reads its latch. */
M6X09_API void m6x09_mos6522_set_port(m6x09_mos6522 *via, m6x09_side side, uint8_t levels,
                                      uint64_t cycle);

/** Sets the level at CA1 or CB1. */
M6X09_API void m6x09_mos6522_set_c1(m6x09_mos6522 *via, m6x09_side side, bool high, uint64_t cycle);

/** Sets the level at CA2 or CB2. */
M6X09_API void m6x09_mos6522_set_c2(m6x09_mos6522 *via, m6x09_side side, bool high, uint64_t cycle);

/** The levels that the chip puts on a port, with 1 for an input. */
M6X09_API uint8_t m6x09_mos6522_port(const m6x09_mos6522 *via, m6x09_side side);

/** Which lines of a port are outputs, as bits. */
M6X09_API uint8_t m6x09_mos6522_direction(const m6x09_mos6522 *via, m6x09_side side);

/** False while the chip holds CB1 low, as the shift clock. */
M6X09_API bool m6x09_mos6522_cb1(const m6x09_mos6522 *via);

/** False while the chip holds CA2 or CB2 low. */
M6X09_API bool m6x09_mos6522_c2(const m6x09_mos6522 *via, m6x09_side side);

/** True while an interrupt is requested. */
M6X09_API bool m6x09_mos6522_irq(const m6x09_mos6522 *via);

/** Lists the chip in a snapshot, as a group called `name`. */
M6X09_API void m6x09_mos6522_archive(m6x09_mos6522 *via, m6x09_archive *archive, const char *name);

#ifdef __cplusplus
}
#endif

#endif
