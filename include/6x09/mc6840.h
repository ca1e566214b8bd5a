/** @file
 * The MC6840 programmable timer module (PTM). See device.h.
 *
 * The timers are numbered 1 to 3, as on the chip; a call with any other number does nothing.
 */
#ifndef M6X09_MC6840_H
#define M6X09_MC6840_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One PTM. */
typedef struct m6x09_mc6840 m6x09_mc6840;

/** Makes a chip that has been reset, with its gate and clock inputs low. NULL if out of memory. */
M6X09_API m6x09_mc6840 *m6x09_mc6840_new(void);

/** Frees the chip. */
M6X09_API void m6x09_mc6840_free(m6x09_mc6840 *ptm);

/** A pulse on /RESET. */
M6X09_API void m6x09_mc6840_reset(m6x09_mc6840 *ptm, uint64_t cycle);

/** Reads one of registers 0 to 7. */
M6X09_API uint8_t m6x09_mc6840_read(m6x09_mc6840 *ptm, unsigned reg, uint64_t cycle);

/** What a read would give, without its side effects. */
M6X09_API uint8_t m6x09_mc6840_peek(const m6x09_mc6840 *ptm, unsigned reg, uint64_t cycle);

/** Writes a register. A counter that this restarts holds its latch's value in the next cycle. */
M6X09_API void m6x09_mc6840_write(m6x09_mc6840 *ptm, unsigned reg, uint8_t value, uint64_t cycle);

/** The next cycle in which an output may change by itself, or M6X09_NEVER. */
M6X09_API uint64_t m6x09_mc6840_next_event(const m6x09_mc6840 *ptm);

/** Brings the chip up to a cycle. */
M6X09_API void m6x09_mc6840_advance(m6x09_mc6840 *ptm, uint64_t cycle);

/** Sets the level of a timer's /G pin. It is sampled at the end of a cycle, and its effect shows
 * four cycles after the one in which it changed. */
M6X09_API void m6x09_mc6840_set_gate(m6x09_mc6840 *ptm, unsigned timer, bool high, uint64_t cycle);

/** Sets the level of a timer's /C pin, with the same delay as /G. A falling edge counts. */
M6X09_API void m6x09_mc6840_set_clock(m6x09_mc6840 *ptm, unsigned timer, bool high, uint64_t cycle);

/** True while a timer's output is high. */
M6X09_API bool m6x09_mc6840_output(const m6x09_mc6840 *ptm, unsigned timer);

/** True while an interrupt is requested. */
M6X09_API bool m6x09_mc6840_irq(const m6x09_mc6840 *ptm);

/** Lists the chip in a snapshot, as a group called `name`. */
M6X09_API void m6x09_mc6840_archive(m6x09_mc6840 *ptm, m6x09_archive *archive, const char *name);

#ifdef __cplusplus
}
#endif

#endif
