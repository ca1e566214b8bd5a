/** @file
 * The terminal's end of an asynchronous serial line, for a machine that sends and samples each bit
 * itself. See device.h.
 *
 * A level is true for mark, which is idle. Frames have 8 data bits, low bit first, and no parity.
 */
#ifndef M6X09_SERIAL_H
#define M6X09_SERIAL_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A terminal and the two wires that join it to a machine. */
typedef struct m6x09_serial m6x09_serial;

/** Makes a line. `bus_rate` is in hertz. The terminal sends `stop_bits`, from 1 to 8, and needs
 * one. NULL for another number, if a bit lasts under 2 cycles, or if there is no memory. */
M6X09_API m6x09_serial *m6x09_serial_new(uint32_t bus_rate, uint32_t baud, unsigned stop_bits);

/** Frees a line. */
M6X09_API void m6x09_serial_free(m6x09_serial *line);

/** The cycle of the next event, or M6X09_NEVER. The events are each change of the terminal's level,
 * the end of its frame, and the middle of the stop bit of the machine's frame. */
M6X09_API uint64_t m6x09_serial_next_event(const m6x09_serial *line);

/** Brings the line up to a cycle. */
M6X09_API void m6x09_serial_advance(m6x09_serial *line, uint64_t cycle);

/** @name To the machine */

/** Starts a frame. False, and nothing happens, during another frame or a break. */
M6X09_API bool m6x09_serial_send(m6x09_serial *line, uint8_t byte, uint64_t cycle);

/** Holds the line at space, or lets it go. */
M6X09_API void m6x09_serial_set_break(m6x09_serial *line, bool held, uint64_t cycle);

/** The level that the machine sees in `cycle`. Changes nothing. */
M6X09_API bool m6x09_serial_level(const m6x09_serial *line, uint64_t cycle);

/** @name From the machine */

/** The machine's level from `cycle` on. Repeating a level is harmless. */
M6X09_API void m6x09_serial_drive(m6x09_serial *line, bool mark, uint64_t cycle);

/** Takes the byte last decoded, or gives -1. A call that takes a cycle decodes at most one. A frame
 * without a stop bit, as in a break, gives none. */
M6X09_API int m6x09_serial_received(m6x09_serial *line);

/** The cycle in which the last frame in either direction ended, or will end. */
M6X09_API uint64_t m6x09_serial_idle_from(const m6x09_serial *line);

/** @name Snapshots */

/** Lists the line in a snapshot, as a group called `name`. */
M6X09_API void m6x09_serial_archive(m6x09_serial *line, m6x09_archive *archive, const char *name);

#ifdef __cplusplus
}
#endif

#endif
