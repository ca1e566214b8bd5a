/* Small questions about a CPU's addresses and locations that the whole debugger asks. */
#ifndef M6X09_DEBUG_LOCATIONS_H
#define M6X09_DEBUG_LOCATIONS_H

#include "cpu/cpu.h"
#include "image/symbols.h"
#include <6x09/core/registers.h>
#include <6x09/disasm.h>
#include <6x09/region.h>

enum {
    MAX_LOCATION_TEXT = M6X09_MAX_REGION_NAME + sizeof ":$FFFFFF"
};

static inline uint16_t last_address(const m6x09_cpu *cpu)
{
    return (uint16_t)((1UL << m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS)) - 1);
}

static inline uint16_t program_counter(const m6x09_cpu *cpu)
{
    return (uint16_t)m6x09_core_get_reg(&cpu->core, M6X09_REG_PC);
}

/* Whether it is in region 0. */
static inline bool is_address(m6x09_location location)
{
    return location < M6X09_MAX_REGION_SIZE;
}

static inline m6x09_location locate(const m6x09_cpu *cpu, uint16_t address)
{
    return cpu->regions ? m6x09_cpu_locate(cpu, address, M6X09_READ) : address;
}

/* The bytes from a location to the end of its region, or 0 if there is no such location. */
static inline uint32_t room_at(const m6x09_cpu *cpu, m6x09_location location)
{
    uint32_t offset = m6x09_location_offset(location);
    uint32_t size = is_address(location)
                        ? last_address(cpu) + 1U
                        : m6x09_cpu_region_size(cpu, m6x09_location_region(location));
    return offset < size ? size - offset : 0;
}

/* The location `distance` further on, or the start of the region if that is past its end. */
static inline m6x09_location wrap_location(const m6x09_cpu *cpu, m6x09_location from,
                                           uint32_t distance)
{
    return distance < room_at(cpu, from) ? from + distance : from - m6x09_location_offset(from);
}

/* Whether its region is too large for addresses to tell its bytes apart. */
static inline bool needs_naming(const m6x09_cpu *cpu, m6x09_location location)
{
    return m6x09_cpu_region_size(cpu, m6x09_location_region(location)) > last_address(cpu) + 1U;
}

/* As m6x09_cpu_peek(), whether or not the location is mapped. */
int x09_peek(const m6x09_cpu *cpu, m6x09_location location);

/* A big-endian number of up to 4 bytes. False if one cannot be peeked. */
bool x09_peek_number(const m6x09_cpu *cpu, m6x09_location first, uint32_t size, bool is_signed,
                     int64_t *value);

/* As m6x09_disasm_at(), for an instruction that runs at `address` when it is mapped. */
bool x09_decode_at(const m6x09_cpu *cpu, m6x09_location location, uint16_t address,
                   const m6x09_symbols *symbols, m6x09_instruction *instruction);

/* All of the bytes or none. M6X09_ERROR_RANGE, with the place, if one cannot be stored. */
m6x09_status x09_poke(m6x09_cpu *cpu, m6x09_location first, const uint8_t *bytes, size_t size,
                      m6x09_error *error);

/* "$E012" or "ram:$22000". Returns `text`. */
const char *x09_format_location(const m6x09_cpu *cpu, m6x09_location location,
                                char text[MAX_LOCATION_TEXT]);

#endif
