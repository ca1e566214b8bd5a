#define M6X09_CORE_MODEL M6X09_M6805
#include "flat.h"

double measure_inline_m6805(uint8_t *memory, uint64_t slice)
{
    return measure_flat(memory, slice);
}
