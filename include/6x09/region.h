/** @file
 * Regions give banked and mirrored memory names that do not change with the map.
 *
 *     unsigned ram;
 *     m6x09_cpu_add_region(cpu, "ram", memory, sizeof memory, &ram);
 *     m6x09_cpu_map(cpu, 0x8000, 0x4000, memory + 0x20000, M6X09_READ | M6X09_WRITE);
 *     m6x09_cpu_locate(cpu, 0x8010, M6X09_READ);   // m6x09_location_at(ram, 0x20010)
 *
 * A host names each array once. The map holds pointers into those arrays, so a remap needs no
 * further call. A host that names nothing pays nothing.
 */
#ifndef M6X09_REGION_H
#define M6X09_REGION_H

#include <6x09/hooks.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    M6X09_MAX_REGIONS = 127,           /**< of one CPU */
    M6X09_MAX_REGION_SIZE = 0x1000000, /**< in bytes */
    M6X09_MAX_REGION_NAME = 31         /**< in characters, without the NUL */
};

/** The location of an offset in a region. The offset must be below M6X09_MAX_REGION_SIZE. */
M6X09_API m6x09_location m6x09_location_at(unsigned region, uint32_t offset);

/** The number of a location's region; 0 if it is a CPU address. */
M6X09_API unsigned m6x09_location_region(m6x09_location location);

/** A location's offset in its region. */
M6X09_API uint32_t m6x09_location_offset(m6x09_location location);

/** Names `size` bytes of the host's memory, which must last as long as the CPU. `memory` is NULL
 * for a region that only callbacks serve. A name is letters, digits and underscores, and starts
 * with no digit. `region`, unless NULL, receives the region's number; they count up from 1.
 * M6X09_ERROR_ARGUMENT for a name that is malformed or taken, M6X09_ERROR_RANGE for memory that is
 * empty or has a name already, and M6X09_ERROR_LIMIT past the limits above. */
M6X09_API m6x09_status m6x09_cpu_add_region(m6x09_cpu *cpu, const char *name, uint8_t *memory,
                                            size_t size, unsigned *region);

/** Finds a region by its name, in either letter case. M6X09_ERROR_ARGUMENT if there is none. */
M6X09_API m6x09_status m6x09_cpu_find_region(const m6x09_cpu *cpu, const char *name,
                                             unsigned *region);

/** A region's name, which lasts as long as the CPU. NULL for region 0 and past the last, so
 * counting up from 1 until NULL lists the regions. */
M6X09_API const char *m6x09_cpu_region_name(const m6x09_cpu *cpu, unsigned region);

/** A region's size in bytes. 0 for region 0 and past the last. */
M6X09_API uint32_t m6x09_cpu_region_size(const m6x09_cpu *cpu, unsigned region);

/** The host's memory that a region names. NULL if it has none, for region 0 and past the last. */
M6X09_API uint8_t *m6x09_cpu_region_memory(const m6x09_cpu *cpu, unsigned region);

/** Says that the callbacks serve a range of whole pages from `location` on, for the kinds of
 * `access`. It counts wherever the map has no named memory. A location in region 0 withdraws it.
 * M6X09_ERROR_RANGE if the range is not whole pages or does not fit the region. */
M6X09_API m6x09_status m6x09_cpu_set_location(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                                              m6x09_location location, unsigned access);

/** Where an access, M6X09_READ or M6X09_WRITE, would go now. That is the address itself if the
 * memory there has no name. */
M6X09_API m6x09_location m6x09_cpu_locate(const m6x09_cpu *cpu, uint16_t address, unsigned access);

/** The lowest address at which an access, M6X09_READ or M6X09_WRITE, reaches a location now.
 * M6X09_NO_ADDRESS if there is none. */
M6X09_API int32_t m6x09_cpu_address_of(const m6x09_cpu *cpu, m6x09_location location,
                                       unsigned access);

/** As m6x09_cpu_add_hook(), for a range of one region, through whichever addresses reach it. An
 * event still gives the CPU's address. M6X09_ERROR_RANGE if the range does not fit the region. */
M6X09_API m6x09_status m6x09_cpu_add_hook_at(m6x09_cpu *cpu, unsigned events, m6x09_location first,
                                             m6x09_location last, m6x09_hook_fn *function,
                                             void *user, m6x09_hook **hook);

/** Says which task is running, by the host's own numbers, so that a debugger can keep their call
 * stacks apart. Like the map it is in no snapshot, so set it again after a restore. */
M6X09_API void m6x09_cpu_set_task(m6x09_cpu *cpu, unsigned task);

/** The task last given to m6x09_cpu_set_task(); 0 at first. */
M6X09_API unsigned m6x09_cpu_get_task(const m6x09_cpu *cpu);

#ifdef __cplusplus
}
#endif

#endif
