/* One GDB connection, shared by the files that answer its packets. */
#ifndef M6X09_DEBUG_GDB_STUB_H
#define M6X09_DEBUG_GDB_STUB_H

#include "common/array.h"
#include "link.h"
#include <6x09/gdb.h>

enum {
    MAX_POINTS = 1024,
    MAX_SLOTS = 40,
    INTERRUPT_KINDS = M6X09_INTERRUPT_SPI + 1,
    NO_REGISTER = -1,
    NOWHERE = 0x7FFFFFFE /* where the script says that the outermost frame returns to */
};

/* As in a Z packet. */
enum point_type {
    SOFTWARE_BREAK,
    HARDWARE_BREAK,
    WRITE_WATCH,
    READ_WATCH,
    ACCESS_WATCH
};

/* A breakpoint or a watchpoint of the client's. */
typedef struct client_point {
    uint32_t type;
    uint32_t address;
    uint32_t length;
    unsigned id;
} client_point;

/* A register as the client numbers them. */
typedef struct slot {
    const char *name;
    int reg; /* an m6x09_reg, or NO_REGISTER for one that only m68k has */
    unsigned size;
} slot;

struct m6x09_gdb {
    m6x09_debugger *debugger;
    m6x09_cpu *cpu;
    const m6x09_symbols *symbols;
    m6x09_gdb_layout layout;
    m6x09_gdb_state state;
    gdb_link link;
    bool knows_swbreak;
    bool knows_hwbreak;
    bool interrupt_pending; /* Ctrl-C came while stopped */
    m6x09_monitor_fn *monitor;
    void *monitor_user;
    struct m6x09_session *session; /* for the other monitor commands, once one has been given */
    unsigned *session_points;      /* the ids of the breakpoints that those have set */
    size_t session_point_count;
    size_t session_point_capacity;

    slot slots[MAX_SLOTS];
    size_t slot_count;
    size_t bulk_count; /* the slots in `g` and `G`; the rest are views of those */

    client_point points[MAX_POINTS];
    size_t point_count;
    unsigned catches[INTERRUPT_KINDS]; /* ids, or 0 */
    unsigned stop_at_undefined;        /* the CPU's option, as the host had it */

    /* The object that is being read with qXfer. */
    byte_buffer document;
    m6x09_status (*document_writer)(m6x09_gdb *gdb);
};

/* How a packet is answered. */
typedef enum answer {
    REPLY, /* with what the handler has put in the link, which is nothing if it is not supported */
    REPLY_OK,
    REPLY_LATER,
    MALFORMED,
    REFUSED
} answer;

/* Takes what follows the packet's name. */
typedef answer packet_fn(m6x09_gdb *gdb, cursor *c);

/* registers.c */
void x09_gdb_lay_out(m6x09_gdb *gdb);
m6x09_status x09_gdb_describe(const m6x09_gdb *gdb, m6x09_sink_fn *sink, void *user);
packet_fn x09_gdb_read_registers, x09_gdb_write_registers, x09_gdb_read_register,
    x09_gdb_write_register;

/* memory.c */
packet_fn x09_gdb_read_memory, x09_gdb_write_hex, x09_gdb_write_binary, x09_gdb_insert_point,
    x09_gdb_remove_point;

/* queries.c */
packet_fn x09_gdb_supported, x09_gdb_read_description, x09_gdb_read_symbols, x09_gdb_decode,
    x09_gdb_frames;

/* monitor.c */
packet_fn x09_gdb_monitor;

/* Shows text on the client's console, while it waits for a stop or a monitor command. */
PRINTF_LIKE(2, 3) void x09_gdb_say(m6x09_gdb *gdb, const char *format, ...);

#endif
