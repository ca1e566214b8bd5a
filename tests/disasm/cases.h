#ifndef TESTS_DISASM_CASES_H
#define TESTS_DISASM_CASES_H

#include "image/helpers.h"

#include <6x09/asm.h>
#include <6x09/disasm.h>

enum {
    MODEL_COUNT = 5
};

/* Decodes from a copy of exactly `size` bytes, so that a sanitizer sees any read past them. */
m6x09_instruction decoded(m6x09_model model, const uint8_t *bytes, size_t size, uint16_t address,
                          const m6x09_symbols *symbols);

/* Fills in every opcode of every page, each with every next byte, as `index` counts up from 0.
 * False past the last. */
enum {
    ENCODING_SIZE = 7
};
bool encoding_at(m6x09_model model, uint32_t index, uint8_t bytes[ENCODING_SIZE]);

TCase *instructions_case(void);
TCase *columns_case(void);
TCase *core_case(void);
TCase *hints_case(void);
TCase *round_trip_case(void);

#endif
