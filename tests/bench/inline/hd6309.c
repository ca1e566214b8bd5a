#define M6X09_CORE_MODEL M6X09_HD6309
#include "flat.h"

double measure_inline_hd6309(uint8_t *memory, uint64_t slice)
{
    return measure_flat(memory, slice);
}
