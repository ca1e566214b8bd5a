/* Adds one table to another, perhaps at another place. All room is reserved before any change. */
#include "image/symbols.h"

enum {
    QUALIFIER_LENGTH = sizeof "@FFFFFF" - 1
};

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

/* A label that another bank has already keeps its name there, and here is NAME@OFFSET. */
static const char *name_for(const m6x09_symbols *table, move how, const char *name,
                            uint32_t location, char qualified[MAX_SYMBOL_LENGTH + 1])
{
    uint32_t number = x09_names_find(&table->names, name, false);
    uint32_t held = number ? table->symbols[number].location : NO_LOCATION;
    if (same_region(how.to, 0) || location - how.to >= how.size || held == NO_LOCATION ||
        same_region(held, 0) || held - how.to < how.size)
        return name;
    snprintf(qualified, MAX_SYMBOL_LENGTH + 1, "%.*s@%lX", MAX_SYMBOL_LENGTH - QUALIFIER_LENGTH,
             name, (unsigned long)(how.to % M6X09_MAX_REGION_SIZE));
    return qualified;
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
    char qualified[MAX_SYMBOL_LENGTH + 1];
    uint32_t new_names = 0;
    size_t text_size = 0;
    bool has_room = x09_names_reserve(&table->files, other->files.count, other->files.text_size);
    for (uint32_t n = 1; has_room && n <= other->names.count; n++) {
        x09_symbol symbol = moved_symbol(how, other->symbols[n]);
        const char *name =
            name_for(table, how, other->names.strings[n], symbol.location, qualified);
        new_names += !x09_names_find(&table->names, name, false);
        text_size += strlen(name) + 1;
        has_room = x09_sparse_reserve(&table->first_at[symbol.kind], symbol.location,
                                      symbol.location != NO_LOCATION);
    }
    for (x09_source_run run = {0}; has_room && next_run(other, how, &run);)
        has_room = x09_sparse_reserve(&table->sources, moved(how, run.first), run.size);
    m6x09_status status =
        has_room ? x09_symbols_reserve(table, new_names, text_size) : M6X09_ERROR_MEMORY;
    if (status != M6X09_OK)
        return status;
    return x09_symbols_reserve_declarations(table, other->declaration_count, other->texts.count,
                                            other->texts.text_size);
}

static m6x09_status merge(m6x09_symbols *table, const m6x09_symbols *other, move how)
{
    m6x09_status status = reserve(table, other, how);
    if (status != M6X09_OK)
        return status;
    for (uint32_t n = 1; n <= other->names.count; n++) {
        char qualified[MAX_SYMBOL_LENGTH + 1];
        x09_symbol symbol = moved_symbol(how, other->symbols[n]);
        x09_symbols_define(
            table, name_for(table, how, other->names.strings[n], symbol.location, qualified),
            symbol);
    }
    for (size_t i = 0; i < other->declaration_count; i++) {
        x09_declaration declared = other->declarations[i];
        declared.location = moved(how, declared.location);
        x09_symbols_put_declaration(table, declared);
    }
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

bool m6x09_symbols_extent(const m6x09_symbols *symbols, uint16_t *first, uint16_t *last)
{
    uint32_t low = ADDRESS_COUNT;
    uint32_t high = 0;
    for (x09_source_run run = {0};
         x09_symbols_next_run(symbols, &run) && run.first < ADDRESS_COUNT;) {
        low = run.first < low ? run.first : low;
        high = run.first + run.size - 1;
    }
    for (uint32_t n = symbols && low > high ? symbols->names.count : 0; n; n--) {
        const x09_symbol *each = &symbols->symbols[n];
        if (each->kind != M6X09_SYMBOL_LABEL || each->is_hidden || each->location >= ADDRESS_COUNT)
            continue;
        low = each->location < low ? each->location : low;
        high = each->location > high ? each->location : high;
    }
    if (low > high)
        return false;
    *first = (uint16_t)low;
    *last = (uint16_t)high;
    return true;
}

m6x09_status m6x09_symbols_merge_at(m6x09_symbols *symbols, const m6x09_symbols *other,
                                    uint16_t first, uint16_t last, m6x09_location to)
{
    if (other == symbols)
        return M6X09_ERROR_ARGUMENT;
    if (first > last || !is_location_range(to, last - first + 1U))
        return M6X09_ERROR_RANGE;
    return other ? merge(symbols, other, (move){first, last - first + 1U, to}) : M6X09_OK;
}
