/* Filling in a caller's m6x09_error. */
#ifndef M6X09_COMMON_ERROR_H
#define M6X09_COMMON_ERROR_H

#include "common/sized.h"
#include <6x09/base.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#if defined(__GNUC__) && !defined(_WIN32)
#define PRINTF_LIKE(format_at, rest_at) __attribute__((format(printf, format_at, rest_at)))
#else
#define PRINTF_LIKE(format_at, rest_at)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

PRINTF_LIKE(5, 0)
static inline void describe_error(m6x09_error *error, m6x09_status status, const char *file,
                                  unsigned line, const char *format, va_list arguments)
{
    if (!error || !HAS_FIELD(error, m6x09_error, message))
        return;
    /* Of a path too long to hold, the end says more than the start. */
    size_t length = file ? strlen(file) : 0;
    size_t dropped = length < sizeof error->file ? 0 : length - (sizeof error->file - 1);
    memcpy(error->file, file ? file + dropped : "", length - dropped + 1);
    error->status = status;
    error->line = line;
    vsnprintf(error->message, sizeof error->message, format, arguments);
}

/* Both return `status`, for `return fail(error, M6X09_ERROR_RANGE, "...");`. */
PRINTF_LIKE(5, 6)
static inline m6x09_status fail_at(m6x09_error *error, m6x09_status status, const char *file,
                                   unsigned line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    describe_error(error, status, file, line, format, arguments);
    va_end(arguments);
    return status;
}

#define fail(error, status, ...) fail_at(error, status, NULL, 0, __VA_ARGS__)

static inline m6x09_status fail_for_memory(m6x09_error *error)
{
    return fail(error, M6X09_ERROR_MEMORY, "out of memory");
}

#endif
