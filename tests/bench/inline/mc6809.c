#define M6X09_CORE_MODEL M6X09_MC6809
#include "flat.h"

double measure_inline_mc6809(uint8_t *memory, uint64_t slice)
{
    return measure_flat(memory, slice);
}
