/* The engines agree on any program. The input is a model, a seed and the program. */
#include "cpu/agreement.h"
#include "model.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 3)
        return 0;
    const char *fault =
        find_disagreement(model_of(data[0]), data[1] * 256U + data[2], data + 3, size - 3);
    if (fault) {
        fprintf(stderr, "%s\n", fault);
        abort();
    }
    return 0;
}
