/** @file
 * One connection of GDB's remote protocol, over any transport.
 *
 *     m6x09_gdb *gdb = m6x09_gdb_new(debugger, M6X09_GDB_STOCK, symbols, send_bytes, &link);
 *     while (m6x09_gdb_get_state(gdb) <= M6X09_GDB_RUNNING) {
 *         m6x09_gdb_receive(gdb, bytes, take_bytes(&link, bytes, sizeof bytes));
 *         m6x09_gdb_run(gdb, 20000);
 *     }
 *     m6x09_gdb_free(gdb);
 *
 * docs/gdb.md lists the registers, the packets and the monitor commands.
 */
#ifndef M6X09_GDB_H
#define M6X09_GDB_H

#include <6x09/debug.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The server's end of one connection. */
typedef struct m6x09_gdb m6x09_gdb;

/** The registers that the client is shown. */
typedef enum m6x09_gdb_layout {
    M6X09_GDB_STOCK = 0, /**< poses as m68k, which an unpatched gdb-multiarch accepts */
    M6X09_GDB_NATIVE = 1 /**< only the chip's registers, for clients that know it */
} m6x09_gdb_layout;

/** What a connection needs from the host. */
typedef enum m6x09_gdb_state {
    M6X09_GDB_STOPPED = 0,  /**< waiting for the client */
    M6X09_GDB_RUNNING = 1,  /**< wants m6x09_gdb_run() */
    M6X09_GDB_DETACHED = 2, /**< the client has left, and the machine should run on */
    M6X09_GDB_KILLED = 3,   /**< the client asks for the machine to be ended */
    M6X09_GDB_BROKEN = 4    /**< the sink failed */
} m6x09_gdb_state;

/** Makes a connection, stopped, and switches call tracking on. Replies go to the sink. The client
 * can go backwards if the debugger records history. `symbols` may be NULL, or must outlast it. */
M6X09_API m6x09_gdb *m6x09_gdb_new(m6x09_debugger *debugger, m6x09_gdb_layout layout,
                                   const m6x09_symbols *symbols, m6x09_sink_fn *sink, void *user);

/** Deletes the client's breakpoints and abandons its motion. Free it before its debugger. */
M6X09_API void m6x09_gdb_free(m6x09_gdb *gdb);

/** Takes bytes from the client, in pieces of any size, and answers each whole packet. It never runs
 * the CPU. A malformed or oversized packet gets an error and changes nothing. */
M6X09_API void m6x09_gdb_receive(m6x09_gdb *gdb, const void *data, size_t size);

/** If it is running, calls m6x09_debugger_run() and tells the client of a stop. */
M6X09_API void m6x09_gdb_run(m6x09_gdb *gdb, uint64_t cycles);

/** If it is running, stops as Ctrl-C in the client does. */
M6X09_API void m6x09_gdb_interrupt(m6x09_gdb *gdb);

/** Tells a client that waits for a stop that the program has ended, and becomes detached. */
M6X09_API void m6x09_gdb_exit(m6x09_gdb *gdb, uint8_t status);

/** What the connection needs from the host now. */
M6X09_API m6x09_gdb_state m6x09_gdb_get_state(const m6x09_gdb *gdb);

/** Offered each `monitor` command before the built-in ones. To take it, store a string of at most
 * `capacity` bytes in `reply` and return true. */
typedef bool m6x09_monitor_fn(void *user, const char *command, char *reply, size_t capacity);

/** Sets the host's handler of `monitor` commands, or with NULL removes it. */
M6X09_API void m6x09_gdb_set_monitor(m6x09_gdb *gdb, m6x09_monitor_fn *monitor, void *user);

#ifdef __cplusplus
}
#endif

#endif
