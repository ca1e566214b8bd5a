/* What a run has made, as an image, symbols and files. */
#include "asm/assembler.h"

/* A range of run.pieces, and where its bytes are. */
typedef struct stretch {
    const piece *first, *end;
    const uint8_t *bytes;
} stretch;

static stretch all_pieces(const m6x09_asm *as)
{
    const piece *first = as->run.pieces.data;
    return (stretch){first, first ? first + as->run.pieces.size / sizeof *first : NULL,
                     as->run.bytes.data};
}

static m6x09_status add_name(const symbol *named, bool locals, m6x09_symbols *symbols)
{
    char name[MAX_NAME_LENGTH + 16];
    if (named->value.missing)
        return M6X09_OK;
    if (named->space == SPACE_GLOBAL)
        snprintf(name, sizeof name, "%s", named->name);
    else if (locals && (named->space == SPACE_LOCAL || named->space == SPACE_REPEATED))
        snprintf(name, sizeof name, "%s%s.%lu", named->space == SPACE_LOCAL ? "" : "@",
                 *named->name == '!' ? "" : named->name, (unsigned long)named->instance);
    else if (locals && named->space == SPACE_SIZE)
        snprintf(name, sizeof name, "sizeof{%s}", named->name);
    else
        return M6X09_OK;
    return m6x09_symbols_add(symbols, name, (uint32_t)named->value.number,
                             named->kind == KIND_LABEL ? M6X09_SYMBOL_LABEL
                                                       : M6X09_SYMBOL_CONSTANT);
}

static m6x09_status add_names(const m6x09_asm *as, bool locals, m6x09_symbols *symbols)
{
    symbol *const *defined = as->run.defined.data;
    m6x09_status status = M6X09_OK;
    for (size_t i = 0; i < as->run.defined.size / sizeof(symbol *) && status == M6X09_OK; i++)
        if (defined[i]->defined_in >= as->run.pass_number)
            status = add_name(defined[i], locals, symbols);
    return status;
}

static m6x09_status add_lines(const m6x09_asm *as, m6x09_symbols *symbols)
{
    stretch all = all_pieces(as);
    m6x09_status status = M6X09_OK;
    for (const piece *at = all.first; at != all.end && status == M6X09_OK; at++) {
        if (at->reserved)
            continue;
        status = m6x09_symbols_add_line(symbols, at->address, at->size, at->file, at->line);
        if (at->is_data && status == M6X09_OK)
            status = m6x09_symbols_mark_data(symbols, at->address, at->size);
    }
    return status;
}

static m6x09_status refuse_table(m6x09_status status, m6x09_error *error)
{
    return fail(error, status, "%s",
                status == M6X09_ERROR_LIMIT ? "there are too many names for a symbol table"
                                            : m6x09_status_message(status));
}

m6x09_status m6x09_asm_get(const m6x09_asm *as, m6x09_image *image, m6x09_symbols *symbols,
                           m6x09_error *error)
{
    if (!as->run.succeeded)
        return fail(error, M6X09_ERROR_STATE, "nothing has been assembled");
    m6x09_status status = symbols ? add_names(as, false, symbols) : M6X09_OK;
    if (symbols && status == M6X09_OK)
        status = add_lines(as, symbols);
    if (status != M6X09_OK)
        return refuse_table(status, error);
    if (!image)
        return M6X09_OK;

    stretch all = all_pieces(as);
    for (const piece *at = all.first; at != all.end; at++) {
        if (!at->reserved) {
            m6x09_image_put(image, at->address, all.bytes, at->size);
            all.bytes += at->size;
        }
    }
    if (as->pass.entry != M6X09_NO_ADDRESS)
        m6x09_image_set_entry(image, as->pass.entry);
    return M6X09_OK;
}

m6x09_status m6x09_asm_write_symbols(const m6x09_asm *as, bool locals, m6x09_sink_fn *sink,
                                     void *user, m6x09_error *error)
{
    if (!as->run.succeeded)
        return fail(error, M6X09_ERROR_STATE, "nothing has been assembled");
    m6x09_symbols *symbols = m6x09_symbols_new();
    m6x09_status status = symbols ? add_names(as, locals, symbols) : M6X09_ERROR_MEMORY;
    if (status == M6X09_OK)
        status = m6x09_symbols_write(symbols, sink, user, error);
    else
        refuse_table(status, error);
    m6x09_symbols_free(symbols);
    return status;
}

static void put_record_head(x09_output *out, uint8_t type, uint32_t size, uint32_t at)
{
    x09_output_number(out, type, 1);
    x09_output_number(out, size, 2);
    x09_output_number(out, at, 2);
}

static void put_zeros(x09_output *out, uint32_t count)
{
    while (count--)
        x09_output_number(out, 0, 1);
}

static uint32_t end_of(const piece *made)
{
    return made->address + made->size;
}

static void put_records(x09_output *out, stretch all)
{
    for (const piece *at = all.first; at != all.end;) {
        uint32_t start = at->address;
        uint32_t end = start;
        for (; at != all.end && !at->reserved && at->address == end; at++)
            end += at->size;
        at += end == start;
        for (uint32_t size; start < end; start += size, all.bytes += size) {
            size = end - start < UINT16_MAX ? end - start : UINT16_MAX;
            put_record_head(out, 0x00, size, start);
            x09_output_bytes(out, all.bytes, size);
        }
    }
}

/* Leaves out variables that are reserved away from the program, under an ORG of their own. */
static stretch without_distant_reservations(stretch all)
{
    stretch kept = all;
    while (kept.first != kept.end && kept.first->reserved)
        kept.first++;
    while (kept.first != kept.end && kept.end[-1].reserved)
        kept.end--;
    if (kept.first == kept.end)
        return kept;
    while (kept.first != all.first && end_of(kept.first - 1) == kept.first->address)
        kept.first--;
    while (kept.end != all.end && end_of(kept.end - 1) == kept.end->address)
        kept.end++;
    return kept;
}

static m6x09_status put_single_record(x09_output *out, stretch all, m6x09_error *error)
{
    all = without_distant_reservations(all);
    if (all.first == all.end)
        return M6X09_OK;
    uint32_t start = all.first->address;
    uint32_t end = start;
    for (const piece *at = all.first; at != all.end; at++) {
        if (!at->reserved && (at->address < end || end_of(at) - start > UINT16_MAX))
            return fail_at(error, M6X09_ERROR_RANGE, at->file, at->line,
                           "a single record must run upwards, for at most 65535 bytes");
        if (!at->reserved || (at->address == end && end_of(at) - start <= UINT16_MAX))
            end = end_of(at);
    }
    put_record_head(out, 0x00, end - start, start);
    for (const piece *at = all.first; at != all.end; at++) {
        if (!at->reserved) {
            put_zeros(out, at->address - start);
            x09_output_bytes(out, all.bytes, at->size);
            all.bytes += at->size;
            start = end_of(at);
        }
    }
    put_zeros(out, end - start);
    return M6X09_OK;
}

m6x09_status m6x09_asm_write_program(const m6x09_asm *as, m6x09_asm_layout layout,
                                     m6x09_sink_fn *sink, void *user, m6x09_error *error)
{
    x09_output out = {.sink = sink, .user = user};
    if (!as->run.succeeded)
        return fail(error, M6X09_ERROR_STATE, "nothing has been assembled");
    if (layout == M6X09_ASM_NO_RECORDS)
        x09_output_bytes(&out, as->run.bytes.data, as->run.bytes.size);
    else if (layout == M6X09_ASM_RECORDS)
        put_records(&out, all_pieces(as));
    else if (layout != M6X09_ASM_SINGLE_RECORD)
        return fail(error, M6X09_ERROR_ARGUMENT, "there is no such layout");
    else if (put_single_record(&out, all_pieces(as), error) != M6X09_OK)
        return M6X09_ERROR_RANGE;
    if (layout != M6X09_ASM_NO_RECORDS)
        put_record_head(&out, 0xFF, 0, as->pass.entry < 0 ? 0 : (uint32_t)as->pass.entry);
    x09_output_flush(&out);
    return out.failed ? fail(error, M6X09_ERROR_IO, "cannot write the program") : M6X09_OK;
}
