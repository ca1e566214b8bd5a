/* Making and reserving bytes at the location counter. */
#include "asm/assembler.h"

/* False if the bytes are not to be kept: a structure only counts them, for one. */
static bool advance(m6x09_asm *as, uint32_t size)
{
    bool fits = size <= ADDRESS_SPACE - as->pass.pc;
    if (!fits)
        x09_error(as, "the program runs past $FFFF");
    as->pass.pc = (as->pass.pc + size) % (fits ? ADDRESS_SPACE + 1 : ADDRESS_SPACE);
    return fits && !as->pass.templates && !as->pass.module.is_on_data && !has_flag(as, NO_OUTPUT);
}

/* High byte first. */
void x09_emit(m6x09_asm *as, uint32_t number, unsigned size)
{
    if (is_below_zero(as)) {
        x09_error(as, "bytes cannot go below address 0");
        as->pass.pc = 0;
    }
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
static void check_fit(m6x09_asm *as, value emitted, unsigned size)
{
    int32_t count = 1 << 8 * size;
    int32_t lowest = emitted.inverted || size > 1 ? -count : -count / 2;
    const char *what = size == 1 ? "byte value" : size == 2 ? "word value" : "value";
    bool is_immediate_byte = as->statement.has_opcode && size == 1;
    if (emitted.number >= lowest && emitted.number < count)
        return;
    if (has_flag(as, TRUNCATE) || (as->habits->checks_only_immediate_bytes && !is_immediate_byte))
        as->pass.truncations++;
    else if (as->habits->only_warns_of_range)
        x09_warn(as, "%s %ld is out of range, and is cut short", what, (long)emitted.number);
    else
        x09_check_range(as, emitted, lowest, count - 1, what);
}

void x09_emit_value(m6x09_asm *as, value emitted, unsigned size)
{
    if (size < 4)
        check_fit(as, emitted, size);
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
    if (is_below_zero(as) && size <= ADDRESS_SPACE)
        as->pass.pc += size;
    else if (advance(as, size) && size)
        add_piece(as, size, true);
}

/* Ends a statement. Of a stretch of statements that overwrite, only the first is reported. */
void x09_record_piece(m6x09_asm *as)
{
    uint32_t size = (uint32_t)(as->run.bytes.size - as->statement.first_byte);
    if (!size)
        return;
    add_piece(as, size, false);
    as->pass.load_end = as->statement.load_address + size;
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
