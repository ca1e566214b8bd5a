/* Loading an image into a CPU. Apart, so that a static link needs no CPU without it. */
#include "image/formats.h"
#include <stdlib.h>

/* What a poke will replace. Where reads and writes are mapped apart, peek sees the wrong byte. */
static int16_t byte_under_poke(const m6x09_cpu *cpu, uint16_t address)
{
    const uint8_t *mapped = m6x09_cpu_mapped(cpu, address, M6X09_WRITE);
    return (int16_t)(mapped ? *mapped : m6x09_cpu_peek(cpu, address));
}

/* Gives the address that was refused, or ADDRESS_COUNT. It undoes from the top down, so that
 * mirrored memory gets its oldest byte back. */
static uint32_t poke_or_undo(const m6x09_image *image, m6x09_cpu *cpu, int16_t *before)
{
    uint32_t reached = 0;
    for (; reached < ADDRESS_COUNT; reached++) {
        int byte = m6x09_image_byte(image, (uint16_t)reached);
        if (byte < 0)
            continue;
        before[reached] = byte_under_poke(cpu, (uint16_t)reached);
        if (m6x09_cpu_poke(cpu, (uint16_t)reached, (uint8_t)byte) != M6X09_OK)
            break;
    }
    for (uint32_t at = reached; reached < ADDRESS_COUNT && at--;)
        if (m6x09_image_byte(image, (uint16_t)at) >= 0 && before[at] >= 0)
            m6x09_cpu_poke(cpu, (uint16_t)at, (uint8_t)before[at]);
    return reached;
}

m6x09_status m6x09_cpu_load(m6x09_cpu *cpu, const m6x09_image *image, m6x09_error *error)
{
    unsigned bits = m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS);
    m6x09_status status = x09_image_check_within(image, 0, UINT32_C(1) << bits, error);
    if (status != M6X09_OK)
        return status;

    int16_t *before = calloc(ADDRESS_COUNT, sizeof *before);
    if (!before)
        return fail_for_memory(error);
    uint32_t refused = poke_or_undo(image, cpu, before);
    free(before);
    if (refused < ADDRESS_COUNT)
        return fail(error, M6X09_ERROR_RANGE, "there is no memory at %04X", (unsigned)refused);
    return M6X09_OK;
}
