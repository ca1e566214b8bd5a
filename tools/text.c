#include "text.h"

#include "common/harmless.h"

enum {
    MAX_PRINTED = 8192
};

static bool put(void *stream, const void *data, size_t size)
{
    return fwrite(data, 1, size, stream) == size;
}

/* Standard error has no buffer, so text that needs no escapes goes out in one piece. */
static bool write_keeping(FILE *stream, const char *text, size_t length, const char *keep)
{
    return is_harmless(text, length) ? put(stream, text, length)
                                     : write_harmless(put, stream, text, length, keep);
}

bool write_text(FILE *stream, const char *text, size_t length)
{
    return write_keeping(stream, text, length, "\t\n");
}

int vprint_text(FILE *stream, const char *format, va_list values)
{
    char text[MAX_PRINTED];
    vsnprintf(text, sizeof text, format, values);
    size_t length = strlen(text);
    bool ends_line = length && format[strlen(format) - 1] == '\n';
    bool written = write_keeping(stream, text, length - ends_line, "\t") &&
                   (!ends_line || put(stream, "\n", 1));
    return written ? (int)length : -1;
}

int print_text(FILE *stream, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int length = vprint_text(stream, format, values);
    va_end(values);
    return length;
}
