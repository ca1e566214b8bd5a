/* Making and reserving bytes at the location counter. */
#include "asm/assembler.h"

/* False if the bytes are not to be kept: a structure only counts them. */
static bool advance(m6x09_asm *as, uint32_t size)
{
    bool fits = size <= ADDRESS_SPACE - as->pass.pc;
    if (!fits)
        x09_error(as, "the program runs past $FFFF");
    as->pass.pc = (as->pass.pc + size) % (fits ? ADDRESS_SPACE + 1 : ADDRESS_SPACE);
    return fits && !as->pass.templates;
}

/* High byte first. */
void x09_emit(m6x09_asm *as, uint32_t number, unsigned size)
{
    if (!advance(as, size))
        return;
    if (as->run.bytes.size + size > MAX_OUTPUT_BYTES) {
        x09_stop(as, M6X09_ERROR_LIMIT, "the output passes the limit of %d MB",
                 MAX_OUTPUT_BYTES >> 20);
        return;
    }
    uint8_t *bytes = buffer_extend(&as->run.bytes, size);
    if (!bytes)
        x09_out_of_memory(as);
    for (; bytes && size; number >>= 8)
        bytes[--size] = (uint8_t)number;
}

/* The value may be signed or unsigned. A word may be any difference of two addresses. */
void x09_emit_value(m6x09_asm *as, value emitted, unsigned size)
{
    if (size < 4 && !has_flag(as, TRUNCATE)) {
        int32_t count = 1 << 8 * size;
        bool may_wrap = emitted.inverted || size == 2;
        x09_check_range(as, emitted, may_wrap ? -count : -count / 2, count - 1,
                        size == 1 ? "byte value" : "word value");
    }
    x09_emit(as, (uint32_t)emitted.number, size);
}

static void add_piece(m6x09_asm *as, uint32_t size, bool reserved)
{
    const statement *from = &as->statement;
    if ((uint64_t)from->load_address + size > ADDRESS_SPACE)
        x09_error(as, "the program runs past $FFFF");
    piece made = {from->place.file, from->place.line, size, (uint16_t)from->load_address,
                  reserved,         !from->has_opcode};
    x09_append(as, &as->run.pieces, &made, sizeof made);
}

void x09_reserve(m6x09_asm *as, uint32_t size)
{
    as->statement.reserves = true;
    if (advance(as, size) && size)
        add_piece(as, size, true);
}

/* Ends a statement. Of a stretch of statements that overwrite, only the first is reported. */
void x09_record_piece(m6x09_asm *as)
{
    uint32_t size = (uint32_t)(as->run.bytes.size - as->statement.first_byte);
    if (!size)
        return;
    add_piece(as, size, false);
    bool overwrites = false;
    for (uint32_t i = 0; i < size; i++) {
        uint16_t at = (uint16_t)(as->statement.load_address + i);
        if (!overwrites && (as->pass.written[at / 8] >> at % 8 & 1)) {
            overwrites = true;
            if (!as->pass.overwriting && !as->pass.errors)
                x09_warn(as, "this overwrites the byte already made at $%04X", at);
        }
        as->pass.written[at / 8] |= 1 << at % 8;
    }
    as->pass.overwriting = overwrites;
}
