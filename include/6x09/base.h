/* What every header shares: the version, statuses, errors and output streams.
 *
 * Throughout the API:
 * - The object acted on comes first, a callback's `user` follows the callback, and an optional
 *   `m6x09_error *` comes last.
 * - A call that fails changes nothing.
 * - `_new` returns NULL on failure; `_free` accepts NULL. No other pointer may be NULL unless its
 *   contract says so.
 * - There is no global state. Different objects may be used on different threads at once; one
 *   object belongs to one thread at a time.
 */
#ifndef M6X09_BASE_H
#define M6X09_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define M6X09_VERSION "1.0.0"

/* On Windows, a program that uses the DLLs may define M6X09_DLL, which saves a jump in each call.
 * Without it these headers serve the DLLs and the static libraries alike. */
#if defined(M6X09_API)
/* Whoever compiles the library into a program has chosen its linkage. */
#elif defined(_WIN32) && defined(M6X09_DLL)
#define M6X09_API __declspec(dllimport)
#elif defined(_WIN32) && defined(DLL_EXPORT)
#define M6X09_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define M6X09_API __attribute__((visibility("default")))
#else
#define M6X09_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum m6x09_status {
    M6X09_OK = 0,
    M6X09_ERROR_ARGUMENT = 1,     /* no such model, register, line, name or option */
    M6X09_ERROR_RANGE = 2,        /* an address, size or value is out of range */
    M6X09_ERROR_MEMORY = 3,       /* an allocation failed */
    M6X09_ERROR_STATE = 4,        /* not possible at this moment */
    M6X09_ERROR_FORMAT = 5,       /* the input is malformed or damaged */
    M6X09_ERROR_TRUNCATED = 6,    /* the input ends too soon */
    M6X09_ERROR_VERSION = 7,      /* the input was written by a later release */
    M6X09_ERROR_MISMATCH = 8,     /* the input is meant for another model or machine */
    M6X09_ERROR_LIMIT = 9,        /* the input passes a stated limit */
    M6X09_ERROR_UNSUPPORTED = 10, /* this model or machine has no such feature */
    M6X09_ERROR_IO = 11           /* one of the host's callbacks reported a failure */
} m6x09_status;

/* The cause of a failure. Start one as `m6x09_error error = M6X09_ERROR_INIT;`, or pass NULL. */
typedef struct m6x09_error {
    size_t size;
    m6x09_status status;
    unsigned line;  /* from 1; 0 if there is none */
    char file[256]; /* empty if there is none */
    char message[256];
} m6x09_error;

/* clang-format off */
#define M6X09_ERROR_INIT {sizeof(m6x09_error), M6X09_OK, 0, "", ""}
/* clang-format on */

/* Takes the next piece of an output. Returning false fails the writer with M6X09_ERROR_IO. */
typedef bool m6x09_sink_fn(void *user, const void *data, size_t size);

/* The version of the library in use, which may be later than M6X09_VERSION. */
M6X09_API const char *m6x09_version(void);

/* A short phrase for a status. Never NULL. */
M6X09_API const char *m6x09_status_message(m6x09_status status);

#ifdef __cplusplus
}
#endif

#endif
