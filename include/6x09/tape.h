/** @file
 * A two-level signal over time, such as a cassette or a beeper's sound, to and from WAV.
 *
 * Time is in ticks from the start of the tape, at a rate that the host chooses: usually its bus
 * rate, so that ticks are cycles. The level starts low.
 */
#ifndef M6X09_TAPE_H
#define M6X09_TAPE_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A recorded signal. */
typedef struct m6x09_tape m6x09_tape;

enum {
    M6X09_TAPE_MAX_EDGES = 1 << 23, /**< the changes of level on one tape */
    M6X09_WAV_MAX_BYTES = 1 << 27,  /**< the size of a WAV file */
    M6X09_WAV_MIN_RATE = 4000,      /**< in samples a second */
    M6X09_WAV_MAX_RATE = 768000,    /**< in samples a second */
    M6X09_WAV_MAX_CHANNELS = 64,    /**< of a WAV file */

    M6X09_TAPE_MOST_EDGES = M6X09_TAPE_MAX_EDGES,    /**< its name in release 1.0 */
    M6X09_WAV_MOST_BYTES = M6X09_WAV_MAX_BYTES,      /**< likewise */
    M6X09_WAV_LOWEST_RATE = M6X09_WAV_MIN_RATE,      /**< likewise */
    M6X09_WAV_HIGHEST_RATE = M6X09_WAV_MAX_RATE,     /**< likewise */
    M6X09_WAV_MOST_CHANNELS = M6X09_WAV_MAX_CHANNELS /**< likewise */
};

/** A blank tape of `rate` ticks a second. NULL if that is 0, or there is no memory. */
M6X09_API m6x09_tape *m6x09_tape_new(uint32_t rate);

/** Frees a tape. Disconnect it from any board first. */
M6X09_API void m6x09_tape_free(m6x09_tape *tape);

/** Its ticks a second. */
M6X09_API uint32_t m6x09_tape_rate(const m6x09_tape *tape);

/** Its length in ticks. */
M6X09_API uint64_t m6x09_tape_length(const m6x09_tape *tape);

/** The level during a tick. Past the end it stays as it was. */
M6X09_API bool m6x09_tape_level(const m6x09_tape *tape, uint64_t tick);

/** The first tick after `tick` in which the level changes, or M6X09_NEVER. */
M6X09_API uint64_t m6x09_tape_next_edge(const m6x09_tape *tape, uint64_t tick);

/** Makes `tick` the end of the tape, erasing what lay beyond, with `level` from there on. Past the
 * limit of edges or of memory it fails, and so does writing the tape as WAV. */
M6X09_API m6x09_status m6x09_tape_record(m6x09_tape *tape, bool level, uint64_t tick);

/** Replaces the tape with the signal in a WAV file: integer samples of 8 to 32 bits, floating
 * point, A-law or mu-law, at 4 to 768 kHz, in up to 64 channels, of which the loudest is used.
 * Offset, hum, hiss and changes of volume are taken out. */
M6X09_API m6x09_status m6x09_tape_read_wav(m6x09_tape *tape, const void *wav, size_t size,
                                           m6x09_error *error);

/** Writes a WAV file of `sample_rate` (4 to 768 kHz), `bits` (8, 16, 24 or 32) and 1 to 64 equal
 * `channels`. A level that is held fades to silence. Only M6X09_ERROR_IO leaves output behind. */
M6X09_API m6x09_status m6x09_tape_write_wav(const m6x09_tape *tape, uint32_t sample_rate,
                                            unsigned bits, unsigned channels, m6x09_sink_fn *sink,
                                            void *user, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
