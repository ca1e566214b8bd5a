#include "keypad.h"
#include <string.h>

enum {
    KEY_ASCII = 10,
    KEY_SHIFT = 19,
    FIRST_ROW_LINE = 7 /* PA7, and then PB0 to PB2 */
};

/* clang-format off */
const char *const x09_sym_keys[KEY_COUNT] = {
    "0",   "1",    "2",     "3",
    "4",   "5",    "6",     "7",
    "8",   "9",    "A",     "B",
    "C",   "D",    "E",     "F",
    "CR",  "-",    "RIGHT", "SHIFT",
    "GO",  "REG",  "MEM",   NULL,
    "LD2", "SAV2", NULL,    NULL,
    "RST", "ON",   "OFF",   "BREAK"};
/* clang-format on */

uint32_t x09_sym_keys_closed(const bool down[KEY_COUNT])
{
    uint32_t closed = 0;
    for (unsigned key = 0; key < ROWS * COLUMNS; key++)
        closed |= (uint32_t)down[key] << key;
    return closed;
}

/* A low passes through a key either way, and on through any others. */
uint16_t x09_sym_keys_conduct(uint32_t closed, uint16_t driven)
{
    unsigned levels = driven;
    for (unsigned before = ~0U; closed && levels != before;) {
        before = levels;
        for (unsigned key = 0; closed >> key; key++) {
            unsigned ends = 1U << key / ROWS | 1U << (FIRST_ROW_LINE + key % ROWS);
            if (closed >> key & 1 && (levels & ends) != ends)
                levels &= ~ends;
        }
    }
    return (uint16_t)levels;
}

/* The key that has a character as its code, alone or after SHIFT; or -1. A tilde marks a gap. */
static int key_for(uint8_t character, bool shifted)
{
    const char *codes = shifted ? "~~~~~~~~JV~~~~~~~+<~~~W" : "0123456789ABCDEF\r->~GRM";
    const char *place = character && character != '~' ? strchr(codes, character) : NULL;
    return place ? (int)(place - codes) : -1;
}

static uint8_t usual_form(uint8_t character)
{
    if (character >= 'a' && character <= 'z')
        return (uint8_t)(character - 'a' + 'A');
    if (character == ',')
        return '-';
    return character == '\n' ? '\r' : character;
}

static size_t press(chord *strokes, const uint8_t *keys, size_t count)
{
    for (size_t i = 0; i < count; i++)
        strokes[i] = (chord){1, {keys[i]}};
    return count;
}

/* A character without a key of its own is entered as its code, after ASCII. */
size_t x09_sym_keys_spell(const m6x09_board *board, uint8_t character, chord strokes[MAX_STROKES])
{
    (void)board;
    character = usual_form(character);
    int key = key_for(character, false);
    if (key >= 0)
        return press(strokes, (uint8_t[]){(uint8_t)key}, 1);
    key = key_for(character, true);
    if (key >= 0)
        return press(strokes, (uint8_t[]){KEY_SHIFT, (uint8_t)key}, 2);
    if (character >= 0x80)
        return 0;
    return press(strokes, (uint8_t[]){KEY_SHIFT, KEY_ASCII, character >> 4, character & 0x0F}, 4);
}
