#include "disasm/cases.h"

m6x09_instruction decoded(m6x09_model model, const uint8_t *bytes, size_t size, uint16_t address,
                          const m6x09_symbols *symbols)
{
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    uint8_t *copy = malloc(size);
    if (!copy ||
        m6x09_disasm(model, memcpy(copy, bytes, size), size, address, symbols, &instruction))
        ck_abort_msg("nothing was decoded");
    free(copy);
    return instruction;
}

bool encoding_at(m6x09_model model, uint32_t index, uint8_t bytes[ENCODING_SIZE])
{
    uint32_t page = index >> 16;
    uint8_t next = (uint8_t)index;
    /* The next byte comes twice, since a mask may stand before a postbyte. */
    const uint8_t all[] = {
        (uint8_t)(0x0F + page), (uint8_t)(index >> 8), next, next, 0x81, 0x7E, 1, 2};
    memcpy(bytes, all + (page == 0), ENCODING_SIZE);
    return page < (model <= M6X09_HD6309 ? 3U : 1U);
}

int main(void)
{
    TCase *cases[] = {instructions_case(), columns_case(), core_case(), hints_case(),
                      round_trip_case()};
    return run_cases("disasm", cases, COUNT_OF(cases));
}
