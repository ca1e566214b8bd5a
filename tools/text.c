#include "text.h"

enum {
    DELETE = 0x7F,
    LAST_C1 = 0x9F,
    C1_LEAD = 0xC2,           /* in UTF-8 */
    INVERTED_QUESTION = 0xBF, /* after that lead, which may have been written already */
    MAX_PRINTED = 8192
};

static uint8_t harmless(text_state *state, uint8_t byte)
{
    bool continues = state->bytes_to_come && (byte & 0xC0) == 0x80;
    bool ends_c1 = continues && state->previous == C1_LEAD && byte <= LAST_C1;
    state->previous = byte;
    if (continues) {
        state->bytes_to_come--;
        return ends_c1 ? INVERTED_QUESTION : byte;
    }
    state->bytes_to_come = byte < C1_LEAD ? 0 : byte < 0xE0 ? 1 : byte < 0xF0 ? 2 : 3;
    bool is_control = byte < ' ' ? byte != '\t' && byte != '\n' : byte >= DELETE && byte <= LAST_C1;
    return is_control ? '?' : byte;
}

bool write_text(FILE *stream, text_state *state, const void *text, size_t size)
{
    const uint8_t *bytes = text;
    size_t written = 0;
    for (size_t at = 0; at < size; at++) {
        uint8_t shown = harmless(state, bytes[at]);
        if (shown == bytes[at])
            continue;
        if (fwrite(bytes + written, 1, at - written, stream) != at - written ||
            putc(shown, stream) == EOF)
            return false;
        written = at + 1;
    }
    return fwrite(bytes + written, 1, size - written, stream) == size - written;
}

int vprint_text(FILE *stream, const char *format, va_list values)
{
    char text[MAX_PRINTED];
    vsnprintf(text, sizeof text, format, values);
    for (char *newline = text; (newline = strchr(newline, '\n'));)
        *newline = '?';
    size_t length = strlen(text);
    if (length && format[strlen(format) - 1] == '\n')
        text[length - 1] = '\n';
    return write_text(stream, &(text_state){0}, text, length) ? (int)length : -1;
}

int print_text(FILE *stream, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int length = vprint_text(stream, format, values);
    va_end(values);
    return length;
}
