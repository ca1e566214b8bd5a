/** @file
 * The MC6821 peripheral interface adapter (PIA). See device.h.
 *
 *     m6x09_mc6821_write(pia, address, value, cycle);
 *     lamps = m6x09_mc6821_port(pia, M6X09_SIDE_B);
 *     m6x09_cpu_set_line(cpu, M6X09_LINE_IRQ, m6x09_mc6821_irq(pia, M6X09_SIDE_B));
 *
 * Its only events are the edges of a strobe on CA2 or CB2. A strobe falls in the cycle after the
 * access. In pulse mode it lasts to the end of the first cycle that is not an access to the chip.
 */
#ifndef M6X09_MC6821_H
#define M6X09_MC6821_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One PIA. */
typedef struct m6x09_mc6821 m6x09_mc6821;

/** Makes a chip that has been reset, with every input high. NULL if there is no memory. */
M6X09_API m6x09_mc6821 *m6x09_mc6821_new(void);

/** Frees the chip. */
M6X09_API void m6x09_mc6821_free(m6x09_mc6821 *pia);

/** Clears every register, which makes every line an input. */
M6X09_API void m6x09_mc6821_reset(m6x09_mc6821 *pia, uint64_t cycle);

/** Reads a register: 0 is port A or its direction, 1 is control A; 2 and 3 are the same for B. */
M6X09_API uint8_t m6x09_mc6821_read(m6x09_mc6821 *pia, unsigned reg, uint64_t cycle);

/** What a read would give, without its side effects. */
M6X09_API uint8_t m6x09_mc6821_peek(const m6x09_mc6821 *pia, unsigned reg, uint64_t cycle);

/** Writes a register. */
M6X09_API void m6x09_mc6821_write(m6x09_mc6821 *pia, unsigned reg, uint8_t value, uint64_t cycle);

/** The next cycle in which an output may change by itself, or M6X09_NEVER. */
M6X09_API uint64_t m6x09_mc6821_next_event(const m6x09_mc6821 *pia);

/** Brings the chip up to a cycle. */
M6X09_API void m6x09_mc6821_advance(m6x09_mc6821 *pia, uint64_t cycle);

/** What the outside does to a port's lines: 0 pulls one low. That overrides an output of port A,
 * which reads its pins, but not of port B, which reads its latch. */
M6X09_API void m6x09_mc6821_set_port(m6x09_mc6821 *pia, m6x09_side side, uint8_t levels,
                                     uint64_t cycle);

/** Sets the level at CA1 or CB1. As on the chip, an active edge is missed in the cycle of the
 * opposite edge, and from a read of that port until a cycle that is not an access. */
M6X09_API void m6x09_mc6821_set_c1(m6x09_mc6821 *pia, m6x09_side side, bool high, uint64_t cycle);

/** Sets the level at CA2 or CB2. An edge can be missed, as at CA1. */
M6X09_API void m6x09_mc6821_set_c2(m6x09_mc6821 *pia, m6x09_side side, bool high, uint64_t cycle);

/** The levels that the chip puts on a port, with 1 for an input. */
M6X09_API uint8_t m6x09_mc6821_port(const m6x09_mc6821 *pia, m6x09_side side);

/** Which lines of a port are outputs, as bits. */
M6X09_API uint8_t m6x09_mc6821_direction(const m6x09_mc6821 *pia, m6x09_side side);

/** False while the chip holds CA2 or CB2 low. */
M6X09_API bool m6x09_mc6821_c2(const m6x09_mc6821 *pia, m6x09_side side);

/** True while /IRQA or /IRQB requests an interrupt. */
M6X09_API bool m6x09_mc6821_irq(const m6x09_mc6821 *pia, m6x09_side side);

/** Lists the chip in a snapshot, as a group called `name`. */
M6X09_API void m6x09_mc6821_archive(m6x09_mc6821 *pia, m6x09_archive *archive, const char *name);

#ifdef __cplusplus
}
#endif

#endif
