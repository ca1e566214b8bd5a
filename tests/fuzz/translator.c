/* The translator changes nothing that a host can see. The input is a seed of four bytes, and then
 * the first choices of the machine and its programs. */
#include "translate/difference.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint64_t seed = 0;
    for (int i = 0; i < 4 && size; i++, size--)
        seed = seed << 8 | *data++;
    comparison result = {0};
    if (!translator_agrees(seed, data, size, &result)) {
        fprintf(stderr, "%s\n", result.difference);
        abort();
    }
    return 0;
}
