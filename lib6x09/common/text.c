#include "common/text.h"
#include "common/error.h"
#include <6x09/text.h>
#include <stdlib.h>

enum {
    CTRL_Z = 0x1A,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD
};

static const uint8_t utf8_mark[] = {0xEF, 0xBB, 0xBF};

static size_t unit_size(const x09_text_reader *reader)
{
    return reader->encoding == X09_TEXT_BYTES ? 1 : 2;
}

static int32_t unit_at(const x09_text_reader *reader, const uint8_t *at)
{
    if (at >= reader->end)
        return -1;
    if (reader->encoding == X09_TEXT_BYTES)
        return at[0];
    return reader->encoding == X09_TEXT_UTF16_LE ? at[0] | at[1] << 8 : at[0] << 8 | at[1];
}

static bool take(x09_text_reader *reader, int32_t unit)
{
    if (unit_at(reader, reader->at) != unit)
        return false;
    reader->at += unit_size(reader);
    return true;
}

static bool is_padding(int32_t unit)
{
    return unit == 0 || unit == CTRL_Z;
}

/* Without a mark, UTF-16 shows as ASCII in one half of each unit and NUL in the other. */
static bool is_unmarked_utf16(const uint8_t *bytes, size_t size, size_t low)
{
    size_t units = size / 2 < 32 ? size / 2 : 32;
    size_t plain = 0;
    size_t used = 0;
    for (size_t i = 0; i < units; i++) {
        plain += bytes[2 * i + low] && !bytes[2 * i + 1 - low];
        used += bytes[2 * i] || bytes[2 * i + 1];
    }
    return plain >= 2 && plain * 4 >= used * 3;
}

x09_text_reader x09_text_open(const void *data, size_t size)
{
    const uint8_t *bytes = size ? data : utf8_mark;
    x09_text_reader reader = {bytes, bytes + size, X09_TEXT_BYTES};
    unsigned first = size < 2 ? 0 : (unsigned)bytes[0] << 8 | bytes[1];
    if (first == 0xFFFE || is_unmarked_utf16(bytes, size, 0))
        reader.encoding = X09_TEXT_UTF16_LE;
    else if (first == BYTE_ORDER_MARK || is_unmarked_utf16(bytes, size, 1))
        reader.encoding = X09_TEXT_UTF16_BE;
    reader.end -= size % unit_size(&reader);

    /* DOS and CP/M pad by the byte, whatever the encoding. */
    size_t unit = unit_size(&reader);
    while (reader.end > reader.at && is_padding(reader.end[-1]) && is_padding(*(reader.end - unit)))
        reader.end -= unit;
    while (take(&reader, 0))
        continue;
    if (unit == 2)
        take(&reader, BYTE_ORDER_MARK);
    else if (reader.end - reader.at >= 3 && memcmp(reader.at, utf8_mark, 3) == 0)
        reader.at += 3;
    return reader;
}

/* The rest of a line end. CR CR LF is what a second conversion makes of CR LF. */
static void finish_line(x09_text_reader *reader, int32_t first)
{
    if (first == '\r') {
        x09_text_reader ahead = *reader;
        take(&ahead, '\r');
        if (take(&ahead, '\n'))
            *reader = ahead;
    }
    while (take(reader, 0) || take(reader, CTRL_Z))
        continue;
}

static int32_t join_surrogates(x09_text_reader *reader, int32_t high)
{
    int32_t low = unit_at(reader, reader->at);
    if (high >= 0xDC00 || low < 0xDC00 || low > 0xDFFF)
        return REPLACEMENT;
    reader->at += 2;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

int32_t x09_text_next(x09_text_reader *reader)
{
    int32_t unit = unit_at(reader, reader->at);
    if (unit < 0)
        return -1;
    reader->at += unit_size(reader);
    if (unit == 0) {
        while (take(reader, 0))
            continue;
        int32_t after = unit_at(reader, reader->at);
        if (after == '\r' || after == '\n')
            take(reader, unit = after);
    }
    if (unit == '\r' || unit == '\n') {
        finish_line(reader, unit);
        return '\n';
    }
    return unit >= 0xD800 && unit <= 0xDFFF ? join_surrogates(reader, unit) : unit;
}

static char *append_utf8(char *out, int32_t code)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more--)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

/* Most of most files needs no attention, and is copied in runs. */
static char *copy_plain_bytes(x09_text_reader *reader, char *out)
{
    const uint8_t *at = reader->at;
    while (at != reader->end && *at > '\r')
        *out++ = (char)*at++;
    reader->at = at;
    return out;
}

m6x09_status x09_text_decode(const char *name, const void *data, size_t size, char **text,
                             size_t *length, m6x09_error *error)
{
    x09_text_reader reader = x09_text_open(data, size);
    bool wide = reader.encoding != X09_TEXT_BYTES;
    char *start = malloc(size + (wide ? size / 2 : 0) + 2);
    if (!start)
        return fail_at(error, M6X09_ERROR_MEMORY, name, 0, "out of memory");

    char *out = start;
    unsigned line = 1;
    for (int32_t c; (c = x09_text_next(&reader)) >= 0; line += c == '\n') {
        if (c == 0) {
            free(start);
            return fail_at(error, M6X09_ERROR_FORMAT, name, line,
                           "NUL byte within a line: the file is damaged, or is not text");
        }
        if (wide) {
            out = append_utf8(out, c);
        } else {
            *out++ = (char)c;
            out = copy_plain_bytes(&reader, out);
        }
    }
    if (out > start && out[-1] != '\n')
        *out++ = '\n';
    *out = '\0';
    *text = start;
    *length = (size_t)(out - start);
    return M6X09_OK;
}

m6x09_status m6x09_text_decode(const char *name, const void *data, size_t size, m6x09_sink_fn *sink,
                               void *user, m6x09_error *error)
{
    char *text = NULL;
    size_t length = 0;
    m6x09_status status = x09_text_decode(name, data, size, &text, &length, error);
    if (status == M6X09_OK && length && !sink(user, text, length))
        status = fail_at(error, M6X09_ERROR_IO, name, 0, "the text could not be written");
    free(text);
    return status;
}
