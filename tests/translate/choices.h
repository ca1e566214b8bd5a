/* Where a random trial gets its choices: from a fuzzer's bytes while they last, then from a seed.
 */
#ifndef TESTS_TRANSLATE_CHOICES_H
#define TESTS_TRANSLATE_CHOICES_H

#include "support/basics.h"
#include <stdbool.h>
#include <stddef.h>

typedef struct choices {
    uint64_t seed;
    const uint8_t *bytes;
    size_t size;
} choices;

static inline uint32_t below(choices *from, uint32_t bound)
{
    size_t needed = bound > 0x100 ? 2 : 1;
    uint32_t random = random_below(&from->seed, bound);
    if (from->size < needed || bound > 0x10000)
        return random;
    uint32_t given = (uint32_t)from->bytes[needed - 1] << 8 | from->bytes[0];
    from->bytes += needed;
    from->size -= needed;
    return (needed == 1 ? given & 0xFF : given) % bound;
}

/* Never, if `count` is 0. */
static inline bool one_in(choices *from, uint32_t count)
{
    return count && !below(from, count);
}

#define ONE_OF(from, array) ((array)[below(from, COUNT_OF(array))])

#endif
