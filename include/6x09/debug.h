/** @file
 * A debugger for any CPU, and so for any machine: breakpoints, steps, the call stack and history.
 *
 *     m6x09_debugger *debugger = m6x09_debugger_new(cpu);
 *     m6x09_debugger_break(debugger, 0xE010, NULL);
 *     while (m6x09_debugger_run(debugger, 20000) == M6X09_REASON_BUDGET)
 *         serve_the_host();
 *
 * The host calls m6x09_debugger_run() in place of m6x09_cpu_run(); breakpoints stop no other run.
 * Nothing here alters the guest's memory or timing, and what is not in use costs nothing.
 * Callbacks and hooks may call only the functions that take a const debugger, and those that
 * give notice of a change.
 */
#ifndef M6X09_DEBUG_H
#define M6X09_DEBUG_H

#include <6x09/region.h>
#include <6x09/symbols.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The breakpoints, call stack and history of one CPU. */
typedef struct m6x09_debugger m6x09_debugger;

/** Makes a debugger. Free it before its CPU. NULL if there is no memory. */
M6X09_API m6x09_debugger *m6x09_debugger_new(m6x09_cpu *cpu);

/** Frees a debugger and its breakpoints. If the machine is in the past, it stays there. */
M6X09_API void m6x09_debugger_free(m6x09_debugger *debugger);

/** The CPU that it was made for. */
M6X09_API m6x09_cpu *m6x09_debugger_cpu(const m6x09_debugger *debugger);

/** @name Breakpoints
 *
 * Each breakpoint has an id, counted from 1 and never reused. The call that sets one stores it in
 * `id`, unless that is NULL. An unknown id is M6X09_ERROR_ARGUMENT. */

/** What a breakpoint stops at. */
typedef enum m6x09_breakpoint_kind {
    M6X09_BREAK_EXECUTE = 0,
    M6X09_BREAK_READ = 1,
    M6X09_BREAK_WRITE = 2,
    M6X09_BREAK_ACCESS = 3, /**< read or write */
    M6X09_BREAK_INTERRUPT = 4
} m6x09_breakpoint_kind;

/** The description of a breakpoint. */
typedef struct m6x09_breakpoint {
    size_t size;                /**< set it to sizeof(m6x09_breakpoint) before a call */
    unsigned id;                /**< from 1 */
    m6x09_breakpoint_kind kind; /**< what it stops at */
    m6x09_interrupt interrupt;  /**< of M6X09_BREAK_INTERRUPT */
    uint16_t first;             /**< its first address, or 0 if it is in a region */
    uint16_t last;              /**< its last address, or 0 if it is in a region */
    bool enabled;               /**< see m6x09_debugger_enable() */
    uint64_t hits;              /**< times that it was reached with its condition true */
    uint64_t ignore;            /**< hits that it will still let pass */
    const char *condition; /**< or NULL; lasts until it is replaced or the breakpoint is deleted */
    m6x09_location first_location; /**< where its range starts, in a region or not */
    m6x09_location last_location;  /**< where that ends */
    bool temporary;                /**< see m6x09_debugger_set_temporary() */
} m6x09_breakpoint;

/** Stops before the instruction at an address, in ROM too. M6X09_ERROR_RANGE beyond the CPU's
 * address width. */
M6X09_API m6x09_status m6x09_debugger_break(m6x09_debugger *debugger, uint16_t address,
                                            unsigned *id);

/** Stops after an instruction that makes an `access` (M6X09_READ, M6X09_WRITE or both) to data in
 * first..last; in a TFM, after that byte. Going backwards, it stops before the instruction. */
M6X09_API m6x09_status m6x09_debugger_watch(m6x09_debugger *debugger, uint16_t first, uint16_t last,
                                            unsigned access, unsigned *id);

/** As m6x09_debugger_break(), at a location (region.h): in one bank only, and through any address
 * that reaches it. */
M6X09_API m6x09_status m6x09_debugger_break_at(m6x09_debugger *debugger, m6x09_location location,
                                               unsigned *id);

/** As m6x09_debugger_watch(), for a range of locations in one region. */
M6X09_API m6x09_status m6x09_debugger_watch_at(m6x09_debugger *debugger, m6x09_location first,
                                               m6x09_location last, unsigned access, unsigned *id);

/** Stops at the handler of an interrupt or a 6309 trap; with M6X09_INTERRUPT_NONE, of any. To stop
 * at undefined opcodes, set the CPU's M6X09_OPTION_STOP_AT_UNDEFINED. */
M6X09_API m6x09_status m6x09_debugger_catch(m6x09_debugger *debugger, m6x09_interrupt interrupt,
                                            unsigned *id);

/** Deletes a breakpoint. */
M6X09_API m6x09_status m6x09_debugger_delete(m6x09_debugger *debugger, unsigned id);

/** Switches a breakpoint on or off. A new one is on. */
M6X09_API m6x09_status m6x09_debugger_enable(m6x09_debugger *debugger, unsigned id, bool enabled);

/** A temporary breakpoint is deleted by the first stop that it makes. */
M6X09_API m6x09_status m6x09_debugger_set_temporary(m6x09_debugger *debugger, unsigned id,
                                                    bool temporary);

/** Lets the next `count` hits pass. */
M6X09_API m6x09_status m6x09_debugger_ignore(m6x09_debugger *debugger, unsigned id, uint64_t count);

/** Stops only if an expression (expression.h) is not 0, or cannot be evaluated. A watchpoint's is
 * evaluated after the access. NULL removes the condition, and `symbols` may be NULL. */
M6X09_API m6x09_status m6x09_debugger_condition(m6x09_debugger *debugger, unsigned id,
                                                const char *text, const m6x09_symbols *symbols,
                                                m6x09_error *error);

/** Asked at each hit that would stop a run, in the past too. False lets the motion go on. A
 * breakpoint at which a step has ended is hit when the CPU leaves it, but then makes no stop. */
typedef bool m6x09_filter_fn(void *user, const m6x09_breakpoint *breakpoint);

/** Sets the one filter, or with NULL removes it. It serves for log messages and for rules about hit
 * counts. */
M6X09_API void m6x09_debugger_set_filter(m6x09_debugger *debugger, m6x09_filter_fn *filter,
                                         void *user);

/** Lists the breakpoints in order of id. False past the last one, or if `size` was not set. */
M6X09_API bool m6x09_debugger_breakpoint_at(const m6x09_debugger *debugger, size_t index,
                                            m6x09_breakpoint *description);

/** Describes the breakpoint with an id. False if there is none, or if `size` was not set. */
M6X09_API bool m6x09_debugger_find_breakpoint(const m6x09_debugger *debugger, unsigned id,
                                              m6x09_breakpoint *description);

/** @name Running */

/** How the CPU is to move. Breakpoints end every motion. A step waits out SYNC, CWAI, WAIT and
 * STOP. */
typedef enum m6x09_motion {
    M6X09_CONTINUE = 0,
    M6X09_STEP_INTO = 1, /**< one instruction, or one interrupt entry */
    M6X09_STEP_OVER = 2, /**< one instruction, with all that it calls and all that interrupts it */
    M6X09_STEP_OUT = 3,  /**< until the current routine or handler has returned */
    M6X09_BACK_CONTINUE = 4,
    M6X09_BACK_INTO = 5,
    M6X09_BACK_OVER = 6,
    M6X09_BACK_OUT = 7 /**< to the instruction that called the current routine */
} m6x09_motion;

/** Why m6x09_debugger_run() returned. */
typedef enum m6x09_reason {
    M6X09_REASON_BUDGET = 0, /**< the motion is not over: run again */
    M6X09_REASON_STEP = 1,   /**< the motion is complete */
    M6X09_REASON_BREAKPOINT = 2,
    M6X09_REASON_WATCHPOINT = 3,
    M6X09_REASON_INTERRUPT = 4,
    M6X09_REASON_UNDEFINED = 5,     /**< PC is at an undefined opcode */
    M6X09_REASON_REQUESTED = 6,     /**< the host called m6x09_cpu_stop() */
    M6X09_REASON_HISTORY_START = 7, /**< the history goes back no further */
    M6X09_REASON_FAILED = 8 /**< see the message; the machine is in a state that it has had */
} m6x09_reason;

/** The details of a stop. */
typedef struct m6x09_report {
    size_t size;               /**< set it to sizeof(m6x09_report) before a call */
    m6x09_reason reason;       /**< what the run returned */
    unsigned id;               /**< of the breakpoint, or 0 */
    m6x09_interrupt interrupt; /**< of M6X09_REASON_INTERRUPT */

    /** Of a watchpoint: M6X09_READ or M6X09_WRITE. This and the next four fields describe the first
     * access that the instruction made to the watched range. */
    unsigned access;
    uint16_t instruction; /**< the address of that instruction */
    uint16_t address;     /**< the address accessed */
    int value;            /**< the byte read or written */
    int old_value;        /**< before a write; -1 if it cannot be peeked */

    /** Why it failed, why the history starts here, or why a condition has no value. Else empty. */
    char message[256];
} m6x09_report;

/** Chooses the motion that the next runs pursue, in place of any unfinished one. After a stop the
 * motion is M6X09_CONTINUE. Those over and out switch call tracking on. Going back without history
 * is M6X09_ERROR_STATE. */
M6X09_API m6x09_status m6x09_debugger_start(m6x09_debugger *debugger, m6x09_motion motion,
                                            m6x09_error *error);

/** As m6x09_debugger_start(), `count` times over, which with history is far quicker than one at a
 * time. With `lines`, which must last until the stop, a step into or over moves by a source line;
 * with NULL, by an instruction. A continue lets the breakpoint that made the last stop pass
 * `count` - 1 times. */
M6X09_API m6x09_status m6x09_debugger_start_steps(m6x09_debugger *debugger, m6x09_motion motion,
                                                  uint64_t count, const m6x09_symbols *lines,
                                                  m6x09_error *error);

/** Starts M6X09_BACK_CONTINUE to just before the last instruction that wrote to first..last,
 * passing all breakpoints. That is reported as a watchpoint with id 0. */
M6X09_API m6x09_status m6x09_debugger_start_back_to_write(m6x09_debugger *debugger, uint16_t first,
                                                          uint16_t last, m6x09_error *error);

/** As m6x09_debugger_start_back_to_write(), for a range of locations in one region. */
M6X09_API m6x09_status m6x09_debugger_start_back_to_write_at(m6x09_debugger *debugger,
                                                             m6x09_location first,
                                                             m6x09_location last,
                                                             m6x09_error *error);

/** Pursues the motion for about `cycles`, in either direction; in the past it may return sooner. A
 * breakpoint where the last run stopped does not stop it again. A budget of 2^62 or more has no
 * limit, as in m6x09_cpu_run(): forwards, it gives M6X09_REASON_BUDGET only on reaching the
 * present, or when the CPU sleeps with nothing to wake it. */
M6X09_API m6x09_reason m6x09_debugger_run(m6x09_debugger *debugger, uint64_t cycles);

/** Describes the end of the last run. False if `size` was not set. */
M6X09_API bool m6x09_debugger_report(const m6x09_debugger *debugger, m6x09_report *report);

/** @name The call stack */

/** A call or an interrupt that has not yet returned. */
typedef struct m6x09_frame {
    size_t size;                   /**< set it to sizeof(m6x09_frame) before a call */
    m6x09_interrupt interrupt;     /**< M6X09_INTERRUPT_NONE for a call */
    uint16_t entry;                /**< of the routine or the handler */
    uint16_t call_address;         /**< of the instruction that called, or that was interrupted */
    uint16_t return_address;       /**< as it was pushed */
    uint16_t stack;                /**< S at the entry */
    uint16_t caller_stack;         /**< S before the call */
    m6x09_location entry_location; /**< of `entry`, as it was mapped at the time */
    m6x09_location call_location;  /**< of `call_address`, likewise */
    uint16_t return_high_at;       /**< where the return address's high byte is on the stack */
    uint16_t return_low_at;        /**< its low byte: the next, unless the stack wrapped round */
} m6x09_frame;

/** Follows calls, interrupts and returns from now on, starting with an empty stack; so call it
 * again after loading a snapshot. It is off at first. The innermost 1024 frames are kept. */
M6X09_API m6x09_status m6x09_debugger_track_calls(m6x09_debugger *debugger, bool on);

/** Lists the running task's calls in progress, innermost first. False past the last, or if `size`
 * was not set. */
M6X09_API bool m6x09_debugger_frame_at(const m6x09_debugger *debugger, size_t index,
                                       m6x09_frame *description);

/** @name History
 *
 * The debugger goes back by restoring a snapshot and running forward. It checks each such replay
 * against what first happened, and reports M6X09_REASON_FAILED if they differ. Running on from the
 * past repeats it, the host's changes included, up to the present. Changing the machine in the past
 * makes that the present. In the past only essential hooks are called, and breakpoints neither
 * count nor ignore their hits. */

/** Saves all of a machine that can affect its CPU, as m6x09_cpu_save() does a CPU. */
typedef size_t m6x09_save_fn(void *user, void *buffer, size_t capacity);

/** Restores what an m6x09_save_fn saved, as m6x09_cpu_restore() does a CPU. */
typedef m6x09_status m6x09_restore_fn(void *user, const void *snapshot, size_t size,
                                      m6x09_error *error);

/** Starts a new history in at most `budget` bytes, forgetting the oldest part as that fills. A
 * budget of 0 ends it; one below about four snapshots is M6X09_ERROR_LIMIT. With NULL for `save`
 * and `restore` it covers the CPU and its mapped memory, and reaches back only to the last access
 * to an unmapped page. */
M6X09_API m6x09_status m6x09_debugger_record(m6x09_debugger *debugger, size_t budget,
                                             m6x09_save_fn *save, m6x09_restore_fn *restore,
                                             void *user, m6x09_error *error);

/** Call this before changing the machine in any way (a register, a byte, a line, a key) after a run
 * that ended with M6X09_REASON_BUDGET. Changes after other stops are noticed without it. With
 * history it costs about two snapshots, and without it nothing.
 *
 * Call it too from a callback whose change a replay would not repeat, such as an alarm that sets a
 * pin. The history then takes a snapshot at the next stopping point. */
M6X09_API void m6x09_debugger_expect_change(m6x09_debugger *debugger);

/** With true, the host promises to call m6x09_debugger_expect_change() before every change, after a
 * stop too; only running the CPU needs none. A step forwards then takes no snapshot. It is false at
 * first.
 *
 * Made before m6x09_debugger_record(), the promise also frees a step back from the size of the
 * machine's regions, because only what has been mapped for writing is compared. A callback that
 * writes elsewhere in a region must then call m6x09_cpu_expect_dma(). A CPU takes the promise for
 * one debugger at a time, and any other goes on comparing snapshots. */
M6X09_API void m6x09_debugger_set_changes_announced(m6x09_debugger *debugger, bool announced);

/** Gives notice to the debugger that has been promised it, if the CPU has one. It is for code that
 * changes a machine without knowing who debugs it, such as a binding or a device. */
M6X09_API void m6x09_cpu_expect_change(m6x09_cpu *cpu);

/** Tells that debugger that a device is about to write to a part of a region that is not mapped.
 * The device must be in the snapshots, so that a replay repeats the write. */
M6X09_API void m6x09_cpu_expect_dma(m6x09_cpu *cpu);

/** True if the current or the next run repeats the past; no run does so only in part. Meanwhile the
 * host should put nothing out and hold its input back. */
M6X09_API bool m6x09_debugger_replaying(const m6x09_debugger *debugger);

/** The bytes that the history takes. */
M6X09_API size_t m6x09_debugger_history_size(const m6x09_debugger *debugger);

/** How many cycles the history reaches back from here. */
M6X09_API uint64_t m6x09_debugger_history_cycles(const m6x09_debugger *debugger);

#ifdef __cplusplus
}
#endif

#endif
