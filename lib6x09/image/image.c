#include "image/formats.h"
#include <stdlib.h>

struct m6x09_image {
    int32_t entry;
    uint8_t bytes[ADDRESS_COUNT];
    uint8_t is_set[ADDRESS_COUNT];
};

m6x09_image *m6x09_image_new(void)
{
    m6x09_image *image = calloc(1, sizeof *image);
    if (image)
        image->entry = M6X09_NO_ADDRESS;
    return image;
}

void m6x09_image_free(m6x09_image *image)
{
    free(image);
}

m6x09_status m6x09_image_put(m6x09_image *image, uint32_t address, const void *bytes, size_t size)
{
    if (address > ADDRESS_COUNT || size > ADDRESS_COUNT - address)
        return M6X09_ERROR_RANGE;
    if (size) {
        memmove(image->bytes + address, bytes, size);
        memset(image->is_set + address, true, size);
    }
    return M6X09_OK;
}

int m6x09_image_byte(const m6x09_image *image, uint16_t address)
{
    return image->is_set[address] ? image->bytes[address] : -1;
}

/* The first address from `from` on that is set, or that is not; ADDRESS_COUNT if there is none. */
static uint32_t next_address(const m6x09_image *image, uint32_t from, bool set)
{
    const uint8_t *found =
        from < ADDRESS_COUNT ? memchr(image->is_set + from, set, ADDRESS_COUNT - from) : NULL;
    return found ? (uint32_t)(found - image->is_set) : ADDRESS_COUNT;
}

const uint8_t *m6x09_image_segment(const m6x09_image *image, uint32_t from, uint32_t *address,
                                   uint32_t *size)
{
    uint32_t start = next_address(image, from, true);
    if (start == ADDRESS_COUNT)
        return NULL;
    *address = start;
    *size = next_address(image, start, false) - start;
    return image->bytes + start;
}

int32_t m6x09_image_entry(const m6x09_image *image)
{
    return image->entry;
}

m6x09_status m6x09_image_set_entry(m6x09_image *image, int32_t entry)
{
    if (entry < M6X09_NO_ADDRESS || entry >= ADDRESS_COUNT)
        return M6X09_ERROR_RANGE;
    image->entry = entry;
    return M6X09_OK;
}

x09_block x09_image_block(const m6x09_image *image)
{
    uint32_t first = next_address(image, 0, true) % ADDRESS_COUNT;
    uint32_t end = ADDRESS_COUNT;
    while (end > first && !image->is_set[end - 1])
        end--;
    uint32_t entry = image->entry == M6X09_NO_ADDRESS ? first : (uint32_t)image->entry;
    return (x09_block){image->bytes + first, first, end - first, entry};
}

m6x09_status x09_image_check_within(const m6x09_image *image, uint32_t base, uint32_t size,
                                    m6x09_error *error)
{
    uint32_t end = (uint64_t)base + size < ADDRESS_COUNT ? base + size : ADDRESS_COUNT;
    uint32_t outside = next_address(image, 0, true);
    if (outside >= base)
        outside = next_address(image, end, true);
    if (outside == ADDRESS_COUNT)
        return M6X09_OK;
    return fail(error, M6X09_ERROR_RANGE, "address %04X is outside %04X-%04X", (unsigned)outside,
                (unsigned)base, (unsigned)(uint16_t)(end - 1));
}

m6x09_status m6x09_image_copy(const m6x09_image *image, uint8_t *memory, uint32_t base,
                              uint32_t size, m6x09_error *error)
{
    m6x09_status status = x09_image_check_within(image, base, size, error);
    if (status != M6X09_OK)
        return status;
    for (uint32_t at = 0, count = 0; m6x09_image_segment(image, at + count, &at, &count);)
        memcpy(memory + (at - base), image->bytes + at, count);
    return M6X09_OK;
}
