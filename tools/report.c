#include "report.h"

#include "text.h"

#include <errno.h>

PRINTF_LIKE(1, 0) static void say(const char *format, va_list values)
{
    /* Keeps the order when both streams go to one place. */
    fflush(stdout);
    fputs("6x09: ", stderr);
    vprint_text(stderr, format, values);
    fputc('\n', stderr);
}

#define SAY(format)               \
    do {                          \
        va_list values;           \
        va_start(values, format); \
        say(format, values);      \
        va_end(values);           \
    } while (0)

outcome failure(const char *format, ...)
{
    SAY(format);
    return FAILURE;
}

outcome bad_usage(const char *format, ...)
{
    SAY(format);
    return BAD_USAGE;
}

void notice(const char *format, ...)
{
    SAY(format);
}

outcome out_of_memory(void)
{
    return failure("out of memory");
}

outcome system_failure(const char *subject)
{
    return failure("%s: %s", subject, strerror(errno));
}

outcome library_failure(const char *path, const m6x09_error *error)
{
    const char *file = error->file[0] ? error->file : path;
    const char *cause = error->message[0] ? error->message : m6x09_status_message(error->status);
    if (!file)
        return failure("%s", cause);
    if (!error->line)
        return failure("%s: %s", file, cause);
    fflush(stdout);
    print_text(stderr, "%s:%u: %s\n", file, error->line, cause);
    return FAILURE;
}

outcome stdout_failure(int cause)
{
    static bool reported;
    if (!reported)
        failure("standard output: %s", cause ? strerror(cause) : "write error");
    reported = true;
    return FAILURE;
}

outcome flush_stdout(void)
{
    if (fflush(stdout) != 0)
        return stdout_failure(errno);
    return ferror(stdout) ? stdout_failure(0) : SUCCESS;
}
