/** @file
 * Hooks observe a running CPU by address range, mapped pages included, without changing its
 * timing. Any number may be set, and one costs time only on the pages that it covers.
 */
#ifndef M6X09_HOOKS_H
#define M6X09_HOOKS_H

#include <6x09/cpu.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The events that a hook can ask for, as bits.
 *
 * An execute hook acts as the host does between runs: register writes take effect at once. If it
 * stops the run, PC is still at the instruction, and resuming runs that without calling the execute
 * hooks again. The other hooks act as bus callbacks do. */
typedef enum m6x09_event_kind {
    M6X09_EVENT_EXECUTE = 0x01,  /**< before the instruction at `address` */
    M6X09_EVENT_READ = 0x02,     /**< after a read of data or a vector; no fetch or dead cycle */
    M6X09_EVENT_WRITE = 0x04,    /**< before a write, so a peek still gives the old byte */
    M6X09_EVENT_CYCLE = 0x08,    /**< after any bus cycle; see m6x09_cpu_cycle_kind() */
    M6X09_EVENT_CALL = 0x10,     /**< after JSR, BSR or LBSR to `address` */
    M6X09_EVENT_RETURN = 0x20,   /**< after RTS, RTI or PULS PC to `address` */
    M6X09_EVENT_INTERRUPT = 0x40 /**< after the entry to the handler at `address`, reset included */
} m6x09_event_kind;

/** Add this to a hook's events if the hook is part of the machine. It is then called even while
 * hooks are muted. */
enum m6x09_hook_flag {
    M6X09_HOOK_ESSENTIAL = 0x8000
};

/** What a hook is told. It lasts only for that call. */
typedef struct m6x09_event {
    size_t size;               /**< set by the library; a later release may add fields */
    m6x09_event_kind kind;     /**< exactly one of the bits */
    m6x09_interrupt interrupt; /**< of M6X09_EVENT_INTERRUPT */
    uint16_t address;          /**< the CPU's, even for a hook on a region */
    uint16_t return_address;   /**< of a call or an interrupt */
    uint8_t value;             /**< of a read, a write or a cycle */
} m6x09_event;

/** The handle of a hook, by which it is removed. */
typedef struct m6x09_hook m6x09_hook;

/** Called for each event that a hook asked for. */
typedef void m6x09_hook_fn(void *user, const m6x09_event *event);

/** Calls `function` for the `events` (bits of m6x09_event_kind) whose address is in first..last,
 * after the hooks added before. The CPU owns the hook; `hook`, unless NULL, receives its handle. */
M6X09_API m6x09_status m6x09_cpu_add_hook(m6x09_cpu *cpu, unsigned events, uint16_t first,
                                          uint16_t last, m6x09_hook_fn *function, void *user,
                                          m6x09_hook **hook);

/** Removes a hook, which ends its handle's life. A hook may remove itself or any other. Accepts
 * NULL. */
M6X09_API void m6x09_cpu_remove_hook(m6x09_cpu *cpu, m6x09_hook *hook);

/** While muted, only essential hooks are called. A debugger mutes them to replay the past, and a
 * machine holds back its output meanwhile. */
M6X09_API void m6x09_cpu_mute_hooks(m6x09_cpu *cpu, bool muted);

/** True while m6x09_cpu_mute_hooks() has the hooks muted. */
M6X09_API bool m6x09_cpu_hooks_muted(const m6x09_cpu *cpu);

#ifdef __cplusplus
}
#endif

#endif
