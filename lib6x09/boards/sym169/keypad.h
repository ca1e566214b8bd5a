/* The 28 keys: their names, their matrix and the characters that they type. */
#ifndef M6X09_BOARDS_SYM169_KEYPAD_H
#define M6X09_BOARDS_SYM169_KEYPAD_H

#include "boards/board_type.h"

/* A key of the matrix is numbered column x 4 + row. The others are wired directly. */
enum {
    ROWS = 4,
    COLUMNS = 7,
    KEY_RESET = ROWS * COLUMNS,
    KEY_DEBUG_ON,
    KEY_DEBUG_OFF,
    KEY_BREAK, /* the terminal's */
    KEY_COUNT
};

extern const char *const x09_sym_keys[KEY_COUNT];

/* The keys of the matrix that are down, a bit each. */
uint32_t x09_sym_keys_closed(const bool down[KEY_COUNT]);

/* Given what the 6532 drives, with port A in the low byte and port B in the high, gives the levels
 * that the closed keys leave on its lines. */
uint16_t x09_sym_keys_conduct(uint32_t closed, uint16_t driven);

size_t x09_sym_keys_spell(const m6x09_board *board, uint8_t character, chord strokes[MAX_STROKES]);

#endif
