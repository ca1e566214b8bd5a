/* The model that the first byte of an input chooses. */
#ifndef TESTS_FUZZ_MODEL_H
#define TESTS_FUZZ_MODEL_H

#include <6x09/types.h>

/* The low two bits choose among the first four, which leaves the next bits free for a target. */
static inline m6x09_model model_of(uint8_t byte)
{
    return byte >= 0xC0 ? M6X09_M68HC05 : (m6x09_model)(byte % 4);
}

#endif
