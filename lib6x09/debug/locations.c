#include "locations.h"

#include <inttypes.h>

/* NULL unless the location is in an array of the host's. */
static uint8_t *host_byte(const m6x09_cpu *cpu, m6x09_location location)
{
    uint8_t *memory = m6x09_cpu_region_memory(cpu, m6x09_location_region(location));
    return memory && room_at(cpu, location) ? memory + m6x09_location_offset(location) : NULL;
}

/* -1 if there is none. */
static int32_t address_for(const m6x09_cpu *cpu, m6x09_location location, unsigned access)
{
    if (!room_at(cpu, location))
        return -1;
    return is_address(location) ? (int32_t)location : m6x09_cpu_address_of(cpu, location, access);
}

int x09_peek(const m6x09_cpu *cpu, m6x09_location location)
{
    const uint8_t *byte = host_byte(cpu, location);
    if (byte)
        return *byte;
    int32_t address = address_for(cpu, location, M6X09_READ);
    return address < 0 ? -1 : m6x09_cpu_peek(cpu, (uint16_t)address);
}

bool x09_peek_number(const m6x09_cpu *cpu, m6x09_location first, uint32_t size, bool is_signed,
                     int64_t *value)
{
    *value = 0;
    for (uint32_t i = 0; i < size; i++) {
        int byte = x09_peek(cpu, first + i);
        if (byte < 0)
            return false;
        *value = *value * 256 + (i == 0 && is_signed ? (int8_t)byte : byte);
    }
    return true;
}

bool x09_decode_at(const m6x09_cpu *cpu, m6x09_location location, uint16_t address,
                   const m6x09_symbols *symbols, m6x09_instruction *instruction)
{
    if (is_address(location) || locate(cpu, address) == location)
        return m6x09_disasm_at(cpu, address, symbols, instruction) == M6X09_OK;
    uint8_t bytes[M6X09_MAX_INSTRUCTION_LENGTH];
    uint32_t size = 0;
    for (int byte; size < sizeof bytes && (byte = x09_peek(cpu, location + size)) >= 0;)
        bytes[size++] = (uint8_t)byte;
    return m6x09_disasm(m6x09_cpu_model(cpu), bytes, size, address, symbols, instruction) ==
           M6X09_OK;
}

m6x09_status x09_poke(m6x09_cpu *cpu, m6x09_location first, const uint8_t *bytes, size_t size,
                      m6x09_error *error)
{
    if (size > room_at(cpu, first))
        return fail(error, M6X09_ERROR_RANGE, "that would pass the end of memory");
    if (host_byte(cpu, first)) {
        memcpy(host_byte(cpu, first), bytes, size);
        return M6X09_OK;
    }

    m6x09_image *image = m6x09_image_new();
    m6x09_status status = image ? M6X09_OK : fail_for_memory(error);
    for (uint32_t i = 0; status == M6X09_OK && i < size; i++) {
        char text[MAX_LOCATION_TEXT];
        int32_t address = address_for(cpu, first + i, M6X09_WRITE);
        if (address < 0)
            status = fail(error, M6X09_ERROR_RANGE, "%s is not mapped",
                          x09_format_location(cpu, first + i, text));
        else if ((status = m6x09_image_put(image, (uint32_t)address, &bytes[i], 1)) != M6X09_OK)
            fail(error, status, "%s", m6x09_status_message(status));
    }
    if (status == M6X09_OK)
        status = m6x09_cpu_load(cpu, image, error);
    m6x09_image_free(image);
    return status;
}

const char *x09_format_location(const m6x09_cpu *cpu, m6x09_location location,
                                char text[MAX_LOCATION_TEXT])
{
    const char *region = m6x09_cpu_region_name(cpu, m6x09_location_region(location));
    snprintf(text, MAX_LOCATION_TEXT, "%s%s$%04" PRIX32, region ? region : "", region ? ":" : "",
             region ? m6x09_location_offset(location) : location);
    return text;
}
