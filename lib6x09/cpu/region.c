/* The names of the host's memory, and the location of each address. */
#include "common/ascii.h"
#include "cpu/cpu.h"
#include <stdlib.h>

typedef struct named_memory {
    char name[M6X09_MAX_REGION_NAME + 1];
    uint8_t *memory;
    uint32_t size;
} named_memory;

struct region_table {
    unsigned count;
    named_memory items[];
};

m6x09_location m6x09_location_at(unsigned region, uint32_t offset)
{
    return region * (uint32_t)M6X09_MAX_REGION_SIZE + offset;
}

unsigned m6x09_location_region(m6x09_location location)
{
    return location / M6X09_MAX_REGION_SIZE;
}

uint32_t m6x09_location_offset(m6x09_location location)
{
    return location % M6X09_MAX_REGION_SIZE;
}

static unsigned region_count(const m6x09_cpu *cpu)
{
    return cpu->regions ? cpu->regions->count : 0;
}

static const named_memory *region_numbered(const m6x09_cpu *cpu, unsigned region)
{
    static const named_memory none = {"", NULL, 0};
    return region && region <= region_count(cpu) ? &cpu->regions->items[region - 1] : &none;
}

const char *m6x09_cpu_region_name(const m6x09_cpu *cpu, unsigned region)
{
    const named_memory *found = region_numbered(cpu, region);
    return found->size ? found->name : NULL;
}

uint32_t m6x09_cpu_region_size(const m6x09_cpu *cpu, unsigned region)
{
    return region_numbered(cpu, region)->size;
}

uint8_t *m6x09_cpu_region_memory(const m6x09_cpu *cpu, unsigned region)
{
    return region_numbered(cpu, region)->memory;
}

m6x09_status m6x09_cpu_find_region(const m6x09_cpu *cpu, const char *name, unsigned *region)
{
    for (unsigned number = 1; number <= region_count(cpu); number++) {
        if (same_letters(name, region_numbered(cpu, number)->name)) {
            *region = number;
            return M6X09_OK;
        }
    }
    return M6X09_ERROR_ARGUMENT;
}

static bool is_name(const char *name)
{
    for (const char *at = name; *at; at++)
        if (*at != '_' && !is_letter(*at) && (at == name || !is_digit(*at)))
            return false;
    return *name;
}

/* Past the region's size if the byte lies outside it, on either side. */
static uintptr_t offset_of(const named_memory *region, const uint8_t *byte)
{
    return region->memory ? (uintptr_t)byte - (uintptr_t)region->memory : UINTPTR_MAX;
}

static bool overlaps_a_region(const m6x09_cpu *cpu, const named_memory *added)
{
    for (unsigned number = 1; added->memory && number <= region_count(cpu); number++) {
        const named_memory *other = region_numbered(cpu, number);
        if (other->memory && (offset_of(other, added->memory) < other->size ||
                              offset_of(added, other->memory) < added->size))
            return true;
    }
    return false;
}

m6x09_status m6x09_cpu_add_region(m6x09_cpu *cpu, const char *name, uint8_t *memory, size_t size,
                                  unsigned *region)
{
    unsigned count = region_count(cpu);
    unsigned namesake;
    if (!is_name(name) || m6x09_cpu_find_region(cpu, name, &namesake) == M6X09_OK)
        return M6X09_ERROR_ARGUMENT;
    if (strlen(name) > M6X09_MAX_REGION_NAME || size > M6X09_MAX_REGION_SIZE ||
        count == M6X09_MAX_REGIONS)
        return M6X09_ERROR_LIMIT;
    named_memory added = {.size = (uint32_t)size};
    added.memory = memory;
    memcpy(added.name, name, strlen(name) + 1);
    if (!size || overlaps_a_region(cpu, &added))
        return M6X09_ERROR_RANGE;

    /* The table never moves, since a host may keep the names that it has asked for. */
    if (!cpu->regions)
        cpu->regions = calloc(1, sizeof *cpu->regions + M6X09_MAX_REGIONS * sizeof added);
    if (!cpu->regions)
        return M6X09_ERROR_MEMORY;
    cpu->regions->items[cpu->regions->count++] = added;
    x09_refresh_pages(cpu, all_pages(cpu));
    if (region)
        *region = count + 1;
    return M6X09_OK;
}

m6x09_status m6x09_cpu_set_location(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                                    m6x09_location location, unsigned access)
{
    page_range range;
    m6x09_status status = x09_page_range(cpu, address, size, access, &range);
    unsigned region = m6x09_location_region(location);
    if (status != M6X09_OK)
        return status;
    if (region && m6x09_location_offset(location) + size > m6x09_cpu_region_size(cpu, region))
        return M6X09_ERROR_RANGE;
    if (!cpu->served)
        cpu->served = calloc(cpu->page_count, sizeof *cpu->served);
    if (!cpu->served)
        return M6X09_ERROR_MEMORY;

    for (unsigned i = 0; i < range.count; i++) {
        m6x09_location start = region ? location + (i << cpu->page_bits) : 0;
        if (access & M6X09_READ)
            cpu->served[range.first + i].read = start;
        if (access & M6X09_WRITE)
            cpu->served[range.first + i].write = start;
    }
    x09_refresh_pages(cpu, range);
    return M6X09_OK;
}

m6x09_location m6x09_cpu_locate(const m6x09_cpu *cpu, uint16_t address, unsigned access)
{
    if (!cpu->regions || address > cpu->core.address_mask)
        return address;
    const uint8_t *byte = m6x09_cpu_mapped(cpu, address, access);
    for (unsigned i = 0; byte && i < cpu->regions->count; i++) {
        const named_memory *region = &cpu->regions->items[i];
        if (offset_of(region, byte) < region->size)
            return m6x09_location_at(i + 1, (uint32_t)offset_of(region, byte));
    }
    if (!cpu->served)
        return address;
    const page_locations *page = &cpu->served[address >> cpu->page_bits];
    m6x09_location start = access == M6X09_WRITE ? page->write : page->read;
    return start ? start + address % m6x09_cpu_page_size(cpu) : address;
}

bool x09_is_split_by_a_region(const m6x09_cpu *cpu, const uint8_t *page)
{
    for (unsigned number = 1; page && number <= region_count(cpu); number++) {
        const named_memory *region = region_numbered(cpu, number);
        uintptr_t before_start = 0 - offset_of(region, page);
        uintptr_t before_end = before_start + region->size;
        if (region->memory && (before_start - 1 < m6x09_cpu_page_size(cpu) - 1 ||
                               before_end - 1 < m6x09_cpu_page_size(cpu) - 1))
            return true;
    }
    return false;
}

int32_t m6x09_cpu_address_of(const m6x09_cpu *cpu, m6x09_location location, unsigned access)
{
    if (!m6x09_location_region(location))
        return location <= cpu->core.address_mask ? (int32_t)location : -1;
    const named_memory *region = region_numbered(cpu, m6x09_location_region(location));
    if (m6x09_location_offset(location) >= region->size)
        return -1;

    uint32_t page_size = m6x09_cpu_page_size(cpu);
    for (uint32_t page = 0; page <= cpu->core.address_mask; page += page_size) {
        const uint8_t *memory = m6x09_cpu_mapped(cpu, (uint16_t)page, access);
        uintptr_t distance = location - m6x09_cpu_locate(cpu, (uint16_t)page, access);
        /* The region may start inside the page. */
        if (distance >= page_size && memory && region->memory)
            distance = m6x09_location_offset(location) - offset_of(region, memory);
        if (distance < page_size &&
            m6x09_cpu_locate(cpu, (uint16_t)(page + distance), access) == location)
            return (int32_t)(page + distance);
    }
    return -1;
}

void m6x09_cpu_set_task(m6x09_cpu *cpu, unsigned task)
{
    cpu->task = task;
}

unsigned m6x09_cpu_get_task(const m6x09_cpu *cpu)
{
    return cpu->task;
}
