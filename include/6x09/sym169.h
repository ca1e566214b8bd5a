/** @file
 * What the SYM-1/69 shows beyond board.h, for a host that draws its own panel.
 */
#ifndef M6X09_SYM169_H
#define M6X09_SYM169_H

#include <6x09/board.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    M6X09_SYM169_DIGITS = 6 /**< of the LED display */
};

/** The segments that the eye sees lit in a digit, counted from the left: bits 0-6 are a-g and bit 7
 * is the point. 0 for no such digit, or another board. */
M6X09_API uint8_t m6x09_sym169_segments(const m6x09_board *board, unsigned digit);

/** True while the DEBUG flip-flop is set. False for another board. */
M6X09_API bool m6x09_sym169_debug(const m6x09_board *board);

#ifdef __cplusplus
}
#endif

#endif
