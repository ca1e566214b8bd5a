/** @file
 * The 6532 RAM, I/O and timer (RIOT): 128 bytes, two ports, an edge detector on PA7 and an interval
 * timer. See device.h.
 *
 * A timer loaded with N in cycle n first counts in cycle n + 1, and sets its flag in cycle
 * n + N x divider + 1. While that flag is set it counts every cycle. A read clears the flag, and
 * the divider is then in force again, in the phase that it has had since the load.
 */
#ifndef M6X09_MOS6532_H
#define M6X09_MOS6532_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One RIOT. */
typedef struct m6x09_mos6532 m6x09_mos6532;

enum {
    M6X09_MOS6532_RAM_SIZE = 128 /**< in bytes */
};

/** Makes a chip that has been reset, with its inputs high and RAM clear. NULL if out of memory. */
M6X09_API m6x09_mos6532 *m6x09_mos6532_new(void);

/** Frees the chip. */
M6X09_API void m6x09_mos6532_free(m6x09_mos6532 *riot);

/** Makes every line an input, disables both interrupts and has PA7 detect falling edges. RAM and
 * the timer stay. */
M6X09_API void m6x09_mos6532_reset(m6x09_mos6532 *riot, uint64_t cycle);

/** The chip's RAM, for the host to read, write or map. It lasts as long as the chip. */
M6X09_API uint8_t *m6x09_mos6532_ram(m6x09_mos6532 *riot);

/** Reads a register, which is an access with /RS high. `reg` is A4-A0. */
M6X09_API uint8_t m6x09_mos6532_read(m6x09_mos6532 *riot, unsigned reg, uint64_t cycle);

/** What a read would give, without its side effects. */
M6X09_API uint8_t m6x09_mos6532_peek(const m6x09_mos6532 *riot, unsigned reg, uint64_t cycle);

/** Writes a register. */
M6X09_API void m6x09_mos6532_write(m6x09_mos6532 *riot, unsigned reg, uint8_t value,
                                   uint64_t cycle);

/** The cycle of the next time-out that interrupts, or M6X09_NEVER. */
M6X09_API uint64_t m6x09_mos6532_next_event(const m6x09_mos6532 *riot);

/** Brings the chip up to a cycle. */
M6X09_API void m6x09_mos6532_advance(m6x09_mos6532 *riot, uint64_t cycle);

/** What the outside does to a port's lines: 0 pulls one low. That overrides an output of port A,
 * which reads its pins, but not of port B, which reads its latch. */
M6X09_API void m6x09_mos6532_set_port(m6x09_mos6532 *riot, m6x09_side side, uint8_t levels,
                                      uint64_t cycle);

/** The levels that the chip puts on a port, with 1 for an input. */
M6X09_API uint8_t m6x09_mos6532_port(const m6x09_mos6532 *riot, m6x09_side side);

/** Which lines of a port are outputs, as bits. */
M6X09_API uint8_t m6x09_mos6532_direction(const m6x09_mos6532 *riot, m6x09_side side);

/** True while an interrupt is requested. */
M6X09_API bool m6x09_mos6532_irq(const m6x09_mos6532 *riot);

/** Lists the chip in a snapshot, as a group called `name`. */
M6X09_API void m6x09_mos6532_archive(m6x09_mos6532 *riot, m6x09_archive *archive, const char *name);

#ifdef __cplusplus
}
#endif

#endif
