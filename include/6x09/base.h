/** @file
 * What every header shares: the version, statuses, errors and output streams.
 *
 * Throughout the API:
 * - The object acted on comes first, a callback's `user` follows the callback, and an optional
 *   `m6x09_error *` comes last.
 * - A call that fails changes nothing, unless its contract says so.
 * - A function that ends in `_at` takes an index into a list, a cycle, an address or a location.
 * - A range `first, last` includes both ends; a range `address, size` is `size` bytes long.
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

/** The release that these headers belong to. */
#define M6X09_VERSION "1.1.0"

/** @def M6X09_API
 * Marks a function that the libraries export. On Windows, a program that uses the DLLs may define
 * M6X09_DLL, which saves a jump in each call. Without it these headers serve the DLLs and the
 * static libraries alike. */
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

/** What a call that can fail returns. */
typedef enum m6x09_status {
    M6X09_OK = 0,
    M6X09_ERROR_ARGUMENT = 1,     /**< no such model, register, line, name or option */
    M6X09_ERROR_RANGE = 2,        /**< an address, size or value is out of range */
    M6X09_ERROR_MEMORY = 3,       /**< an allocation failed */
    M6X09_ERROR_STATE = 4,        /**< not possible at this moment */
    M6X09_ERROR_FORMAT = 5,       /**< the input is malformed or damaged */
    M6X09_ERROR_TRUNCATED = 6,    /**< the input ends too soon */
    M6X09_ERROR_VERSION = 7,      /**< the input was written by a later release */
    M6X09_ERROR_MISMATCH = 8,     /**< the input is meant for another model or machine */
    M6X09_ERROR_LIMIT = 9,        /**< the input passes a stated limit */
    M6X09_ERROR_UNSUPPORTED = 10, /**< this model or machine has no such feature */
    M6X09_ERROR_IO = 11           /**< one of the host's callbacks reported a failure */
} m6x09_status;

/** The cause of a failure. Start one as `m6x09_error error = M6X09_ERROR_INIT;`, or pass NULL. */
typedef struct m6x09_error {
    size_t size;         /**< set by M6X09_ERROR_INIT */
    m6x09_status status; /**< the same that the call returned */
    unsigned line;       /**< from 1; 0 if there is none */
    char file[256];      /**< empty if there is none */
    char message[256];   /**< for a person to read */
} m6x09_error;

/* clang-format off */
/** The initializer of an m6x09_error. */
#define M6X09_ERROR_INIT {sizeof(m6x09_error), M6X09_OK, 0, "", ""}
/* clang-format on */

enum {
    M6X09_NO_ADDRESS = -1 /**< where an address is an int32_t: there is none */
};

/** Takes the next piece of an output. Returning false fails the writer with M6X09_ERROR_IO. */
typedef bool m6x09_sink_fn(void *user, const void *data, size_t size);

/** Gives the bytes of the file at `path` to `sink`, in any number of pieces, and stops if that
 * returns false. Returns M6X09_OK, M6X09_ERROR_ARGUMENT if there is no such file, or any other
 * status if it cannot be read. It must not use the object that called it. */
typedef m6x09_status m6x09_read_file_fn(void *user, const char *path, m6x09_sink_fn *sink,
                                        void *sink_user);

/** The version of the library in use, which may be later than M6X09_VERSION. */
M6X09_API const char *m6x09_version(void);

/** A short phrase for a status. Never NULL. */
M6X09_API const char *m6x09_status_message(m6x09_status status);

#ifdef __cplusplus
}
#endif

#endif
