/* A table's life, and its names. */
#include "image/symbols.h"

#include "common/array.h"

m6x09_symbols *m6x09_symbols_new(void)
{
    m6x09_symbols *table = malloc(sizeof *table);
    if (table)
        *table = (m6x09_symbols){
            .first_at = {{.item_size = sizeof(uint32_t)}, {.item_size = sizeof(uint32_t)}},
            .sources = {.item_size = sizeof(x09_source)}};
    return table;
}

void m6x09_symbols_free(m6x09_symbols *symbols)
{
    if (!symbols)
        return;
    x09_names_clear(&symbols->names);
    free(symbols->symbols);
    for (size_t kind = 0; kind < SYMBOL_KINDS; kind++)
        x09_sparse_clear(&symbols->first_at[kind]);
    x09_names_clear(&symbols->files);
    x09_sparse_clear(&symbols->sources);
    free(symbols->declarations);
    x09_names_clear(&symbols->texts);
    free(symbols);
}

/* Adding */

static void enter_ring(m6x09_symbols *table, uint32_t number)
{
    x09_symbol *self = &table->symbols[number];
    if (self->location == NO_LOCATION || self->is_hidden)
        return;
    uint32_t *first = x09_sparse_item(&table->first_at[self->kind], self->location);
    if (!*first)
        *first = self->previous = number;
    self->next = *first;
    self->previous = table->symbols[*first].previous;
    table->symbols[self->previous].next = table->symbols[*first].previous = number;
}

static void leave_ring(m6x09_symbols *table, uint32_t number)
{
    const x09_symbol *self = &table->symbols[number];
    if (self->location == NO_LOCATION || self->is_hidden)
        return;
    uint32_t *first = x09_sparse_item(&table->first_at[self->kind], self->location);
    if (*first == number)
        *first = self->next == number ? 0 : self->next;
    table->symbols[self->previous].next = self->next;
    table->symbols[self->next].previous = self->previous;
}

m6x09_status x09_symbols_reserve(m6x09_symbols *table, uint32_t count, size_t text_size)
{
    if (count > MAX_NAMES - table->names.count)
        return M6X09_ERROR_LIMIT;
    if (!x09_names_reserve(&table->names, count, text_size) ||
        !RESERVE(table->symbols, table->capacity, table->names.count + count + 1))
        return M6X09_ERROR_MEMORY;
    return M6X09_OK;
}

void x09_symbols_define(m6x09_symbols *table, const char *name, x09_symbol symbol)
{
    uint32_t known = table->names.count;
    uint32_t number = x09_names_add(&table->names, name);
    x09_symbol *self = &table->symbols[number];
    if (number <= known) {
        self->value = symbol.value;
        if (self->location == symbol.location && self->kind == symbol.kind &&
            self->is_hidden == symbol.is_hidden)
            return;
        leave_ring(table, number);
    }
    *self = symbol;
    enter_ring(table, number);
}

m6x09_status x09_symbols_add(m6x09_symbols *table, const char *name, x09_symbol symbol)
{
    size_t length = 0;
    while ((uint8_t)name[length] > ' ' && name[length] != 0x7F)
        length++;
    if (length == 0 || name[length] || (unsigned)symbol.kind >= SYMBOL_KINDS)
        return M6X09_ERROR_ARGUMENT;
    if (length > MAX_SYMBOL_LENGTH)
        return M6X09_ERROR_LIMIT;

    bool is_new = !x09_names_find(&table->names, name, false);
    m6x09_status status = is_new ? x09_symbols_reserve(table, 1, length + 1) : M6X09_OK;
    if (status != M6X09_OK)
        return status;
    if (!x09_sparse_reserve(&table->first_at[symbol.kind], symbol.location,
                            symbol.location != NO_LOCATION))
        return M6X09_ERROR_MEMORY;
    x09_symbols_define(table, name, symbol);
    return M6X09_OK;
}

m6x09_status m6x09_symbols_add(m6x09_symbols *symbols, const char *name, uint32_t value,
                               m6x09_symbol_kind kind)
{
    uint32_t location = value < ADDRESS_COUNT ? value : NO_LOCATION;
    return x09_symbols_add(symbols, name,
                           (x09_symbol){.value = value, .location = location, .kind = kind});
}

/* Finding */

static const char *describe(const m6x09_symbols *table, uint32_t number, uint32_t *value,
                            m6x09_symbol_kind *kind)
{
    if (value)
        *value = table->symbols[number].value;
    if (kind)
        *kind = table->symbols[number].kind;
    return table->names.strings[number];
}

const x09_symbol *x09_symbols_find(const m6x09_symbols *table, const char *name)
{
    if (!table)
        return NULL;
    uint32_t number = x09_names_find(&table->names, name, false);
    number = number ? number : x09_names_find(&table->names, name, true);
    return number ? &table->symbols[number] : NULL;
}

bool m6x09_symbols_find(const m6x09_symbols *symbols, const char *name, uint32_t *value)
{
    const x09_symbol *symbol = x09_symbols_find(symbols, name);
    if (symbol && value)
        *value = symbol->value;
    return symbol;
}

bool x09_symbols_is_constant(const m6x09_symbols *table, const char *name)
{
    uint32_t number = x09_names_find(&table->names, name, false);
    return number && table->symbols[number].kind == M6X09_SYMBOL_CONSTANT;
}

const char *x09_symbols_name(const m6x09_symbols *table, uint32_t location, m6x09_symbol_kind *kind)
{
    for (size_t each = 0; table && each < SYMBOL_KINDS; each++) {
        const uint32_t *first = x09_sparse_item(&table->first_at[each], location);
        if (first && *first)
            return describe(table, *first, NULL, kind);
    }
    return NULL;
}

const char *m6x09_symbols_name(const m6x09_symbols *symbols, uint16_t address,
                               m6x09_symbol_kind *kind)
{
    return x09_symbols_name(symbols, address, kind);
}

const char *x09_symbols_nearest(const m6x09_symbols *table, uint32_t location, uint32_t *offset)
{
    const uint32_t *label;
    for (uint32_t at = location;
         table && (label = x09_sparse_below(&table->first_at[M6X09_SYMBOL_LABEL], &at)) &&
         same_region(at, location);
         at--) {
        for (; !*label && at % SPARSE_PAGE_ITEMS; at--)
            label--;
        if (*label) {
            *offset = location - at;
            return table->names.strings[*label];
        }
        if (at == 0)
            break;
    }
    return NULL;
}

const char *m6x09_symbols_nearest(const m6x09_symbols *symbols, uint16_t address, uint16_t *offset)
{
    uint32_t distance = 0;
    const char *label = x09_symbols_nearest(symbols, address, &distance);
    if (label && offset)
        *offset = (uint16_t)distance;
    return label;
}

const char *m6x09_symbols_at(const m6x09_symbols *symbols, size_t index, uint32_t *value,
                             m6x09_symbol_kind *kind)
{
    if (!symbols || index >= symbols->names.count)
        return NULL;
    return describe(symbols, (uint32_t)index + 1, value, kind);
}

m6x09_status m6x09_symbols_write(const m6x09_symbols *symbols, m6x09_sink_fn *sink, void *user,
                                 m6x09_error *error)
{
    x09_output out = {.sink = sink, .user = user};
    const char *name;
    uint32_t value;
    m6x09_symbol_kind kind;
    for (size_t i = 0; (name = m6x09_symbols_at(symbols, i, &value, &kind)); i++) {
        bool is_constant = kind == M6X09_SYMBOL_CONSTANT;
        x09_output_format(&out, "%-23s EQU $%04lX%s%s\n", name, (unsigned long)value,
                          is_constant ? " " : "", is_constant ? CONSTANT_MARK : "");
    }
    return x09_output_finish(&out, error);
}
