/* The differential test: a random machine runs with the translator and without it. */
#ifndef TESTS_TRANSLATE_DIFFERENCE_H
#define TESTS_TRANSLATE_DIFFERENCE_H

#include "choices.h"

typedef struct comparison {
    uint64_t cycles;
    uint64_t translated_cycles;
    char difference[1024]; /* the first, or empty */
} comparison;

/* Adds to the counts in `result`. False if there is a difference. `bytes`, which may be none, make
 * the first choices in the seed's place. */
bool translator_agrees(uint64_t seed, const uint8_t *bytes, size_t size, comparison *result);

#endif
