/* Adds one table to another, perhaps at another place. All room is reserved before any change. */
#include "image/symbols.h"

/* The addresses that move, and where the first of them goes. */
typedef struct move {
    uint32_t first;
    uint32_t size;
    uint32_t to;
} move;

static bool moves(move how, uint32_t location)
{
    return location - how.first < how.size;
}

static uint32_t moved(move how, uint32_t location)
{
    return moves(how, location) ? location - how.first + how.to : location;
}

static x09_symbol moved_symbol(move how, x09_symbol symbol)
{
    if (symbol.kind != M6X09_SYMBOL_LABEL || !moves(how, symbol.location))
        return symbol;
    symbol.location = moved(how, symbol.location);
    if (symbol.location < ADDRESS_COUNT)
        symbol.value = symbol.location;
    return symbol;
}

/* As x09_symbols_next_run(), but a run moves as a whole or not at all. */
static bool next_run(const m6x09_symbols *table, move how, x09_source_run *run)
{
    if (!x09_symbols_next_run(table, run))
        return false;
    uint32_t edge = run->first < how.first ? how.first : how.first + how.size;
    if (edge > run->first && edge - run->first < run->size)
        run->size = edge - run->first;
    return true;
}

static m6x09_status reserve(m6x09_symbols *table, const m6x09_symbols *other, move how)
{
    uint32_t new_names = 0;
    bool has_room = x09_names_reserve(&table->files, other->files.count, other->files.text_size);
    for (uint32_t n = 1; has_room && n <= other->names.count; n++) {
        x09_symbol symbol = moved_symbol(how, other->symbols[n]);
        new_names += !x09_names_find(&table->names, other->names.strings[n], false);
        has_room = x09_sparse_reserve(&table->first_at[symbol.kind], symbol.location,
                                      symbol.location != NO_LOCATION);
    }
    for (x09_source_run run = {0}; has_room && next_run(other, how, &run);)
        has_room = x09_sparse_reserve(&table->sources, moved(how, run.first), run.size);
    return has_room ? x09_symbols_reserve(table, new_names, other->names.text_size)
                    : M6X09_ERROR_MEMORY;
}

static m6x09_status merge(m6x09_symbols *table, const m6x09_symbols *other, move how)
{
    m6x09_status status = reserve(table, other, how);
    if (status != M6X09_OK)
        return status;
    for (uint32_t n = 1; n <= other->names.count; n++)
        x09_symbols_define(table, other->names.strings[n], moved_symbol(how, other->symbols[n]));
    for (uint32_t n = 1; n <= other->files.count; n++)
        x09_names_add(&table->files, other->files.strings[n]);
    for (x09_source_run run = {0}; next_run(other, how, &run);) {
        x09_source source = run.source;
        if (source.file)
            source.file = x09_names_find(&table->files, other->files.strings[source.file], false);
        x09_symbols_set_run(table, (x09_source_run){moved(how, run.first), run.size, source});
    }
    return M6X09_OK;
}

m6x09_status m6x09_symbols_merge(m6x09_symbols *symbols, const m6x09_symbols *other)
{
    return other && other != symbols ? merge(symbols, other, (move){0}) : M6X09_OK;
}

m6x09_status m6x09_symbols_merge_at(m6x09_symbols *symbols, const m6x09_symbols *other,
                                    uint16_t first, uint16_t last, uint32_t to)
{
    if (other == symbols)
        return M6X09_ERROR_ARGUMENT;
    if (first > last || !is_location_range(to, last - first + 1U))
        return M6X09_ERROR_RANGE;
    return other ? merge(symbols, other, (move){first, last - first + 1U, to}) : M6X09_OK;
}
