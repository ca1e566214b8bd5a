/** @file
 * What the devices share. Each is usable on its own, with any CPU, and none is ever ticked:
 *
 * - Time is the host's count of bus cycles, passed as `cycle`. A call that takes it first brings
 *   the device up to that cycle, however far that is. A cycle already passed counts as the latest
 *   one seen.
 * - `_read` and `_write` are bus accesses; only the address bits that the chip has count in `reg`.
 *   `_peek` gives what `_read` would, and changes nothing.
 * - Inputs are set with a level and its cycle. Outputs are asked for, after any call that takes a
 *   cycle; there are no callbacks.
 * - `_next_event` is the next cycle in which an output may change if the device is left alone, or
 *   M6X09_NEVER. Any call that takes a cycle may move it. `_advance` brings the device there.
 * - `_archive` lists the device in a snapshot (snapshot.h), as one group.
 *
 * So a host runs its CPU up to the event, and then dates the change:
 *
 *     for (uint64_t due; (due = m6x09_mc6850_next_event(acia)) <= m6x09_cpu_cycles(cpu);) {
 *         m6x09_mc6850_advance(acia, due);
 *         m6x09_cpu_set_line_at(cpu, M6X09_LINE_IRQ, m6x09_mc6850_irq(acia), due);
 *     }
 *
 * A board does that for every device that is fitted to it, through an m6x09_device_type.
 */
#ifndef M6X09_DEVICE_H
#define M6X09_DEVICE_H

#include <6x09/snapshot.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The cycle of an event that does not come. */
#define M6X09_NEVER UINT64_MAX

/** One half of a chip with two ports. Only the low bit counts. */
typedef enum m6x09_side {
    M6X09_SIDE_A = 0,
    M6X09_SIDE_B = 1
} m6x09_side;

/** Takes one item of a device's state, such as a register. `bits` is its width: 1 for a flag. */
typedef void m6x09_show_fn(void *user, const char *name, uint32_t value, unsigned bits);

/** The table of functions that every device has, ours or a host's. Each follows the rules above,
 * and any may be NULL. */
typedef struct m6x09_device_type {
    size_t size;        /**< sizeof(m6x09_device_type) */
    const char *name;   /**< of the type, such as "mc6821" */
    unsigned registers; /**< the addresses that it needs; in a longer range they repeat */

    /** A pulse on the reset line. */
    void (*reset)(void *device, uint64_t cycle);

    /** A read of a register. If this is NULL, reads go to the memory under the device. */
    uint8_t (*read)(void *device, unsigned reg, uint64_t cycle);
    /** What a read would give, without its side effects; -1 if it cannot tell. */
    int (*peek)(void *device, unsigned reg, uint64_t cycle);
    /** A write to a register. */
    void (*write)(void *device, unsigned reg, uint8_t value, uint64_t cycle);

    /** The next cycle in which an output may change by itself, or M6X09_NEVER. */
    uint64_t (*next_event)(void *device);
    /** Brings the device up to a cycle. */
    void (*advance)(void *device, uint64_t cycle);

    /** A bit for each output that is active. Bit 0 is the interrupt request. */
    unsigned (*outputs)(void *device);
    /** The names that a board's description uses for those bits, ending with NULL. */
    const char *const *output_names;

    /** Lists its fields in a snapshot, within a group of its own. */
    m6x09_archive_fn *archive;

    /** Tells `show` what a debugger should display, and changes nothing. */
    void (*show)(void *device, uint64_t cycle, m6x09_show_fn *show, void *user);
} m6x09_device_type;

/** The table of one of our chips, such as "mc6821", whose `device` is then an m6x09_mc6821. NULL if
 * there is none of that name. */
M6X09_API const m6x09_device_type *m6x09_device_type_find(const char *name);

#ifdef __cplusplus
}
#endif

#endif
