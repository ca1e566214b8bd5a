/* A table's source lines, and its marks on data. */
#include "image/symbols.h"

/* Adding */

void x09_symbols_set_run(m6x09_symbols *table, x09_source_run run)
{
    for (uint32_t i = 0; i < run.size; i++) {
        x09_source *source = x09_sparse_item(&table->sources, run.first + i);
        if (run.source.file)
            *source = run.source;
        else
            source->is_data = true;
    }
}

m6x09_status m6x09_symbols_add_line(m6x09_symbols *symbols, uint16_t address, uint32_t size,
                                    const char *file, unsigned line)
{
    if (line == 0 || size > (uint32_t)ADDRESS_COUNT - address)
        return M6X09_ERROR_RANGE;
    if (!*file)
        return M6X09_ERROR_ARGUMENT;
    if (!x09_names_reserve(&symbols->files, 1, strlen(file) + 1) ||
        !x09_sparse_reserve(&symbols->sources, address, size))
        return M6X09_ERROR_MEMORY;
    x09_source source = {.file = x09_names_add(&symbols->files, file), .line = line};
    x09_symbols_set_run(symbols, (x09_source_run){address, size, source});
    return M6X09_OK;
}

m6x09_status m6x09_symbols_mark_data(m6x09_symbols *symbols, uint16_t address, uint32_t size)
{
    if (size > (uint32_t)ADDRESS_COUNT - address)
        return M6X09_ERROR_RANGE;
    if (!x09_sparse_reserve(&symbols->sources, address, size))
        return M6X09_ERROR_MEMORY;
    x09_symbols_set_run(symbols, (x09_source_run){address, size, {.is_data = true}});
    return M6X09_OK;
}

/* By location */

const char *x09_symbols_file(const m6x09_symbols *table, uint32_t number)
{
    return table && number && number <= table->files.count ? table->files.strings[number] : NULL;
}

x09_source x09_symbols_source(const m6x09_symbols *table, uint32_t location)
{
    const x09_source *source = table ? x09_sparse_item(&table->sources, location) : NULL;
    return source ? *source : (x09_source){0};
}

static bool same_source(x09_source a, x09_source b)
{
    return a.file == b.file && a.line == b.line && a.is_data == b.is_data;
}

bool x09_symbols_next_run(const m6x09_symbols *table, x09_source_run *run)
{
    uint32_t at = run->first + run->size;
    const x09_source *source = NULL;
    while (table && (source = x09_sparse_above(&table->sources, &at)) &&
           same_source(*source, (x09_source){0}))
        if (at++ == NO_LOCATION)
            return false;
    if (!source)
        return false;
    *run = (x09_source_run){at, 1, *source};
    while (same_region(at, at + run->size) &&
           same_source(x09_symbols_source(table, at + run->size), *source))
        run->size++;
    return true;
}

const char *m6x09_symbols_line(const m6x09_symbols *symbols, uint16_t address, unsigned *line)
{
    x09_source source = x09_symbols_source(symbols, address);
    if (source.file && line)
        *line = source.line;
    return x09_symbols_file(symbols, source.file);
}

bool m6x09_symbols_is_data(const m6x09_symbols *symbols, uint16_t address)
{
    return x09_symbols_source(symbols, address).is_data;
}

/* By line */

static bool ends_in_name(const char *path, const char *name)
{
    size_t folders = strlen(path) - strlen(name);
    return strlen(path) > strlen(name) && strchr("/\\", path[folders - 1]) &&
           strcmp(path + folders, name) == 0;
}

static uint32_t find_file(const x09_names *files, const char *name)
{
    uint32_t found = name ? x09_names_find(files, name, false) : 1;
    for (uint32_t n = 1; !found && n <= files->count; n++)
        if (ends_in_name(files->strings[n], name) || ends_in_name(name, files->strings[n]))
            found = n;
    return found;
}

static bool find_line(const m6x09_symbols *table, const char *file, unsigned line,
                      uint32_t last_location, uint32_t *location)
{
    uint32_t number = table ? find_file(&table->files, file) : 0;
    x09_source_run best = {0};
    for (x09_source_run run = {0};
         number && x09_symbols_next_run(table, &run) && run.first <= last_location;)
        if (run.source.file == number && run.source.line >= line &&
            (!best.size || run.source.line < best.source.line))
            best = run;
    *location = best.first;
    return best.size;
}

bool x09_symbols_find_line(const m6x09_symbols *table, const char *file, unsigned line,
                           uint32_t *location)
{
    return find_line(table, file, line, NO_LOCATION, location);
}

bool m6x09_symbols_find_line(const m6x09_symbols *symbols, const char *file, unsigned line,
                             uint16_t *address)
{
    uint32_t location;
    bool found = find_line(symbols, file, line, UINT16_MAX, &location);
    if (found && address)
        *address = (uint16_t)location;
    return found;
}
