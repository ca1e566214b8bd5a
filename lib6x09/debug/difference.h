/* How two states of a machine differ, block by block. */
#ifndef M6X09_DEBUG_DIFFERENCE_H
#define M6X09_DEBUG_DIFFERENCE_H

#include <stdint.h>
#include <string.h>

enum {
    DIFFERENCE_WORDS = 4,
    DIFFERENCE_SIZE = DIFFERENCE_WORDS * sizeof(uint64_t)
};

/* An XOR, so it leads both ways. */
typedef struct difference {
    size_t offset;
    uint8_t bytes[DIFFERENCE_SIZE];
} difference;

static inline difference difference_of(size_t offset, const uint8_t *one, const uint8_t *other)
{
    difference made = {.offset = offset};
    for (size_t i = 0; i < DIFFERENCE_SIZE; i++)
        made.bytes[i] = one[i] ^ other[i];
    return made;
}

static inline void apply_difference(uint8_t *state, const difference *change)
{
    for (size_t i = 0; i < DIFFERENCE_SIZE; i++)
        state[change->offset + i] ^= change->bytes[i];
}

/* One-to-one in `word`, so two states that differ in one word never have the same digest. */
static inline uint64_t add_to_digest(uint64_t digest, uint64_t word)
{
    return (digest ^ digest >> 29 ^ word) * 0x9E3779B97F4A7C15;
}

#endif
