/** @file
 * The MC6850 asynchronous communications interface adapter (ACIA). See device.h.
 *
 * The host exchanges whole characters with it, and each takes the time that its frame would.
 */
#ifndef M6X09_MC6850_H
#define M6X09_MC6850_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** One ACIA. */
typedef struct m6x09_mc6850 m6x09_mc6850;

/** What can be wrong with a character on the line, as bits above its data. */
enum m6x09_mc6850_fault {
    M6X09_MC6850_FRAMING_ERROR = 0x100, /**< no stop bit; with data 00 it is a break */
    M6X09_MC6850_PARITY_ERROR = 0x200
};

/** Makes a chip as at power-on: idle until a master reset, with CTS and DCD low. The rates are of
 * the bus and the Tx Clk and Rx Clk pins, in hertz. NULL if one is 0, or there is no memory. */
M6X09_API m6x09_mc6850 *m6x09_mc6850_new(uint32_t bus_rate, uint32_t transmit_rate,
                                         uint32_t receive_rate);

/** Frees the chip. */
M6X09_API void m6x09_mc6850_free(m6x09_mc6850 *acia);

/** Reads a register: 0 is status, 1 is data. */
M6X09_API uint8_t m6x09_mc6850_read(m6x09_mc6850 *acia, unsigned reg, uint64_t cycle);

/** What a read would give, without its side effects. */
M6X09_API uint8_t m6x09_mc6850_peek(const m6x09_mc6850 *acia, unsigned reg, uint64_t cycle);

/** Writes a register: 0 is control, 1 is data. */
M6X09_API void m6x09_mc6850_write(m6x09_mc6850 *acia, unsigned reg, uint8_t value, uint64_t cycle);

/** The next cycle in which an output may change by itself, or M6X09_NEVER. */
M6X09_API uint64_t m6x09_mc6850_next_event(const m6x09_mc6850 *acia);

/** Brings the chip up to a cycle. */
M6X09_API void m6x09_mc6850_advance(m6x09_mc6850 *acia, uint64_t cycle);

/** Starts to send the chip a character on Rx Data. Bits of m6x09_mc6850_fault may be added to it.
 * Returns false, and does nothing, while the one before is still on the line. A receiver that is
 * reset or has no carrier misses the character. */
M6X09_API bool m6x09_mc6850_receive(m6x09_mc6850 *acia, unsigned character, uint64_t cycle);

/** True if a character started now would be kept: the receiver is working, idle and empty. */
M6X09_API bool m6x09_mc6850_can_receive(const m6x09_mc6850 *acia);

/** Takes the next character that has left on Tx Data, or gives -1. None is missed by a host that
 * takes them all after each event, or after each write. */
M6X09_API int m6x09_mc6850_transmitted(m6x09_mc6850 *acia);

/** True while a character is leaving or waits to. */
M6X09_API bool m6x09_mc6850_transmitting(const m6x09_mc6850 *acia);

/** Sets the level of the /CTS pin. High means not clear to send. */
M6X09_API void m6x09_mc6850_set_cts(m6x09_mc6850 *acia, bool high, uint64_t cycle);

/** Sets the level of the /DCD pin. High means no carrier. */
M6X09_API void m6x09_mc6850_set_dcd(m6x09_mc6850 *acia, bool high, uint64_t cycle);

/** True while an interrupt is requested. */
M6X09_API bool m6x09_mc6850_irq(const m6x09_mc6850 *acia);

/** True while /RTS is high. */
M6X09_API bool m6x09_mc6850_rts(const m6x09_mc6850 *acia);

/** True while Tx Data is held at space. */
M6X09_API bool m6x09_mc6850_break(const m6x09_mc6850 *acia);

/** Lists the chip in a snapshot, as a group called `name`. */
M6X09_API void m6x09_mc6850_archive(m6x09_mc6850 *acia, m6x09_archive *archive, const char *name);

#ifdef __cplusplus
}
#endif

#endif
