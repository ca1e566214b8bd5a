/* Buffered output to a sink. A failure is remembered, so writers check once, at the end. */
#ifndef M6X09_COMMON_OUTPUT_H
#define M6X09_COMMON_OUTPUT_H

#include "common/error.h"
#include "common/harmless.h"
#include <stdlib.h>

/* Start one as `{.sink = sink, .user = user}`. Without a sink it only counts. */
typedef struct x09_output {
    m6x09_sink_fn *sink;
    void *user;
    bool failed;
    bool out_of_memory;
    size_t total;
    size_t held;
    uint8_t buffer[1024];
} x09_output;

static inline void x09_output_flush(x09_output *out)
{
    if (out->held && !out->failed)
        out->failed = !out->sink(out->user, out->buffer, out->held);
    out->held = 0;
}

static inline void x09_output_bytes(x09_output *out, const void *bytes, size_t size)
{
    out->total += size;
    for (size_t i = 0; out->sink && i < size; i++) {
        out->buffer[out->held++] = ((const uint8_t *)bytes)[i];
        if (out->held == sizeof out->buffer)
            x09_output_flush(out);
    }
}

/* An m6x09_sink_fn for an x09_output. */
static inline bool x09_output_sink(void *out, const void *bytes, size_t size)
{
    x09_output_bytes(out, bytes, size);
    return !((x09_output *)out)->failed;
}

static inline void x09_output_text(x09_output *out, const char *text)
{
    x09_output_bytes(out, text, strlen(text));
}

/* For a name or other text that a user gave. */
static inline void x09_output_harmless(x09_output *out, const char *text)
{
    write_harmless(x09_output_sink, out, text, strlen(text), "");
}

/* Big-endian, in 1 to 4 bytes. */
static inline void x09_output_number(x09_output *out, uint32_t value, unsigned size)
{
    while (size--)
        x09_output_bytes(out, &(uint8_t){(uint8_t)(value >> 8 * size)}, 1);
}

/* It allocates only for more than 511 characters. */
PRINTF_LIKE(2, 0)
static inline void x09_output_vformat(x09_output *out, const char *format, va_list arguments)
{
    char small[512];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(small, sizeof small, format, arguments);
    char *large = length >= (int)sizeof small ? malloc((size_t)length + 1) : NULL;
    if (large)
        vsnprintf(large, (size_t)length + 1, format, again);
    va_end(again);
    if (large || (size_t)length < sizeof small)
        x09_output_bytes(out, large ? large : small, (size_t)length);
    else
        out->failed = out->out_of_memory = true;
    free(large);
}

PRINTF_LIKE(2, 3) static inline void x09_output_format(x09_output *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    x09_output_vformat(out, format, arguments);
    va_end(arguments);
}

static inline m6x09_status x09_output_finish(x09_output *out, m6x09_error *error)
{
    x09_output_flush(out);
    if (out->out_of_memory)
        return fail_for_memory(error);
    return out->failed ? fail(error, M6X09_ERROR_IO, "the output could not be written") : M6X09_OK;
}

#endif
