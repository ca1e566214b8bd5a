/* From the host's memory to a location, by the public API alone. */
#ifndef M6X09_COMMON_LOCATE_H
#define M6X09_COMMON_LOCATE_H

#include <6x09/region.h>

/* The location of `size` bytes of the host's memory, or 0 unless one region has them all. */
static inline m6x09_location locate_bytes(const m6x09_cpu *cpu, uintptr_t bytes, uint32_t size)
{
    uint32_t region_size;
    for (unsigned region = 1; (region_size = m6x09_cpu_region_size(cpu, region)); region++) {
        const uint8_t *start = m6x09_cpu_region_memory(cpu, region);
        uintptr_t offset = bytes - (uintptr_t)start;
        if (start && offset < region_size && size <= region_size - offset)
            return m6x09_location_at(region, (uint32_t)offset);
    }
    return 0;
}

#endif
