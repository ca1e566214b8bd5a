#include "place.h"

#include "common/number.h"
#include <limits.h>

place x09_place_at(const m6x09_cpu *cpu, m6x09_location location)
{
    if (is_address(location))
        return (place){locate(cpu, (uint16_t)location), (int32_t)location};
    return (place){location, m6x09_cpu_address_of(cpu, location, M6X09_READ)};
}

m6x09_location x09_symbol_key(const m6x09_symbols *symbols, place where)
{
    uint32_t offset;
    if (is_address(where.location) || where.address < 0 ||
        x09_symbols_source(symbols, where.location).file ||
        (x09_symbols_nearest(symbols, where.location, &offset) && offset <= MAX_LABEL_DISTANCE &&
         !x09_symbols_source(symbols, (m6x09_location)where.address).file))
        return where.location;
    return (m6x09_location)where.address;
}

place_names x09_name_place(const m6x09_symbols *symbols, place where)
{
    m6x09_location key = x09_symbol_key(symbols, where);
    x09_source source = x09_symbols_source(symbols, key);
    place_names names = {x09_symbols_name(symbols, key, NULL), 0,
                         x09_symbols_file(symbols, source.file), source.line};
    const x09_declaration *function = source.file ? x09_function_at(symbols, key) : NULL;
    if (function)
        return (place_names){function->name, key - function->location, names.file, names.line};
    if (!names.name)
        names.name = x09_symbols_nearest(symbols, key, &names.offset);
    if (names.offset > MAX_LABEL_DISTANCE && !names.file)
        names.name = NULL;
    return names;
}

bool x09_ends_in_region(const m6x09_cpu *cpu, span text)
{
    char name[M6X09_MAX_REGION_NAME + 1];
    unsigned region;
    size_t start = text.length;
    while (start && !is_among(text.start[start - 1], " \t+*([,"))
        start--;
    return span_copy(name, sizeof name, span_after(text, start)) &&
           m6x09_cpu_find_region(cpu, name, &region) == M6X09_OK;
}

bool x09_split_line_number(const m6x09_cpu *cpu, const char *text, span *file, unsigned *line)
{
    const char *colon = strrchr(text, ':');
    uint64_t number = 0;
    *file = span_between(text, colon ? colon : text);
    if (parse_digits(span_of(colon ? colon + 1 : text), 10, INT_MAX, &number) != M6X09_OK ||
        x09_ends_in_region(cpu, *file))
        return false;
    *line = (unsigned)number;
    return true;
}

m6x09_status x09_locate_line(const m6x09_symbols *symbols, span file, unsigned line,
                             m6x09_location *location, m6x09_error *error)
{
    char name[MAX_FILE_NAME + 1];
    m6x09_location found;
    if (!span_copy(name, sizeof name, file) ||
        !x09_symbols_find_line(symbols, file.length ? name : NULL, line, &found))
        return fail(error, M6X09_ERROR_ARGUMENT,
                    "no code at line %u of %.*s; an address is written $HEX or *DECIMAL", line,
                    SHOWN(file.length ? file : span_of("any source")));
    *location = found;
    return M6X09_OK;
}
