/* A user's text, written so that it stays text on a terminal and one line in a file.
 *
 * Printable ASCII and valid UTF-8 pass. Each byte of anything else is written as \xNN: the C0 and
 * C1 controls, line ends and DEL, Unicode's separators and direction controls, and invalid UTF-8.
 * A backslash passes, so writing harmless text again changes nothing.
 */
#ifndef M6X09_COMMON_HARMLESS_H
#define M6X09_COMMON_HARMLESS_H

#include <6x09/base.h>
#include <string.h>

/* The length of the UTF-8 character at `text`, and its code point. 0 if it is not valid. */
static inline size_t decode_utf8(const char *text, size_t length, uint32_t *code)
{
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = length ? (uint8_t)text[0] : 0xFF;
    size_t size = lead < 0x80 ? 1 : lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (!size || size > length || lead >= 0xF8)
        return 0;
    *code = size == 1 ? lead : lead & 0x7Fu >> size;
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3F);
    }
    bool is_surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < lowest[size] || *code > 0x10FFFF || is_surrogate ? 0 : size;
}

/* The length of the character at `text`, or 0 if it is not harmless. */
static inline size_t harmless_character(const char *text, size_t length)
{
    uint32_t code = 0;
    size_t size = decode_utf8(text, length, &code);
    bool is_control = code < ' ' || (code >= 0x7F && code <= 0x9F);
    bool moves_text = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return is_control || moves_text ? 0 : size;
}

static inline bool is_harmless(const char *text, size_t length)
{
    for (size_t size; length; text += size, length -= size) {
        size = harmless_character(text, length);
        if (!size)
            return false;
    }
    return true;
}

/* `keep` lists the controls that pass: "" for a name, "\t" for a line of source. The sink gets one
 * character or escape at a time. False if it fails. */
static inline bool write_harmless(m6x09_sink_fn *sink, void *user, const char *text, size_t length,
                                  const char *keep)
{
    static const char digits[] = "0123456789ABCDEF";
    for (size_t at = 0, size; at < length; at += size ? size : 1) {
        uint8_t byte = (uint8_t)text[at];
        char escape[] = {'\\', 'x', digits[byte >> 4], digits[byte & 15]};
        size = byte && strchr(keep, byte) ? 1 : harmless_character(text + at, length - at);
        if (!(size ? sink(user, text + at, size) : sink(user, escape, sizeof escape)))
            return false;
    }
    return true;
}

typedef struct harmless_room {
    char *at;
    size_t left;
} harmless_room;

static inline bool fill_harmless_room(void *user, const void *data, size_t size)
{
    harmless_room *room = user;
    if (size > room->left)
        return false;
    memcpy(room->at, data, size);
    room->at += size;
    room->left -= size;
    return true;
}

/* Copies as many whole characters and escapes as fit with a NUL, and returns `to`. Four times the
 * length and one more is always enough. */
static inline char *copy_harmless(char *to, size_t capacity, const char *text)
{
    harmless_room room = {to, capacity - 1};
    write_harmless(fill_harmless_room, &room, text, strlen(text), "");
    *room.at = '\0';
    return to;
}

#endif
