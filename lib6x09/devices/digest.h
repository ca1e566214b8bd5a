/* A 64-bit digest that is the same on every host. It guards against mistakes, not forgery. */
#ifndef M6X09_DEVICES_DIGEST_H
#define M6X09_DEVICES_DIGEST_H

#include <stddef.h>
#include <stdint.h>

static inline uint64_t digest_number(uint64_t digest, uint64_t number)
{
    digest = (digest ^ number) * 0x9E3779B97F4A7C15 + 1;
    return digest ^ digest >> 29;
}

/* `size` is a multiple of 8. */
static inline uint64_t digest_bytes(uint64_t digest, const void *data, size_t size)
{
    for (const uint8_t *b = data; size; size -= 8, b += 8)
        digest = digest_number(digest, b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 |
                                           (uint64_t)b[3] << 24 | (uint64_t)b[4] << 32 |
                                           (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
                                           (uint64_t)b[7] << 56);
    return digest;
}

#endif
