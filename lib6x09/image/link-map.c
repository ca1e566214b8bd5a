/* The sections and symbols of a map, which lists the symbols in order of name. */
#include "image/linked.h"

#include "common/number.h"

void x09_object_name(span path, char name[MAX_OBJECT_NAME + 1])
{
    size_t start = 0;
    size_t end = path.length;
    for (size_t i = 0; i < path.length; i++) {
        if (is_among(path.start[i], "/\\")) {
            start = i + 1;
            end = path.length;
        } else if (path.start[i] == '.') {
            end = i;
        }
    }
    span stem = span_first(span_after(span_first(path, end), start), MAX_OBJECT_NAME);
    span_copy(name, MAX_OBJECT_NAME + 1, stem);
    for (; *name; name++)
        if (!is_letter(*name) && !is_digit(*name) && (uint8_t)*name < 0x80)
            *name = '_';
}

m6x09_status x09_map_section(x09_map_reader *map, span name, span object, uint32_t base,
                             uint32_t size)
{
    char section_name[MAX_SYMBOL_LENGTH + 1] = "";
    char object_name[MAX_OBJECT_NAME + 1];
    span_copy(section_name, sizeof section_name, name);
    x09_object_name(object, object_name);
    map->is_linked = true;
    if (base >= ADDRESS_COUNT)
        return M6X09_OK;
    x09_declaration section = {.kind = DECLARED_SECTION,
                               .name = section_name,
                               .type = "",
                               .file = object_name,
                               .location = base,
                               .size = size};
    return x09_check_added(map->in, x09_symbols_declare(map->found, section));
}

/* Whether it is the linker's or CMOC's own, and would only hide the program's names. */
static bool is_generated(const x09_map_entry *entry)
{
    static const char *const starts[] = {"funcend_",        "funcsize_",        ".static.function.",
                                         ".global.static.", "string_literals_", "real_constants_",
                                         "dword_constants_"};
    const char *name = entry->name;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (strncmp(name, starts[i], strlen(starts[i])) == 0)
            return true;
    bool is_numbered =
        name[0] == 'L' && strlen(name) == 6 && leading_digits(span_of(name + 1), 10).length == 5;
    return is_numbered || strstr(name, "\\01") || strstr(name, "\\02") ||
           strcmp(name, "bss_start") == 0 || strcmp(name, "bss_end") == 0 ||
           strcmp(entry->object, "_synthetic_") == 0;
}

m6x09_status x09_map_finish(x09_map_reader *map)
{
    const x09_map_entry *entry = &map->held;
    char name[QUALIFIED_NAME_SIZE];
    if (!entry->name[0])
        return M6X09_OK;
    x09_symbol symbol = {.value = entry->value,
                         .location = entry->value < ADDRESS_COUNT ? entry->value : NO_LOCATION,
                         .kind = entry->is_constant ? M6X09_SYMBOL_CONSTANT : M6X09_SYMBOL_LABEL,
                         .is_hidden = map->is_linked && is_generated(entry)};
    if (!map->is_repeated || symbol.is_hidden)
        return x09_check_added(map->in, x09_symbols_add(map->found, entry->name, symbol));
    snprintf(name, sizeof name, "%s@%s", entry->name, entry->object);
    if (x09_names_find(&map->found->names, name, false))
        snprintf(name, sizeof name, "%s@%s_%04lX", entry->name, entry->object,
                 (unsigned long)entry->value);
    return x09_check_added(map->in, x09_symbols_add(map->found, name, symbol));
}

m6x09_status x09_map_symbol(x09_map_reader *map, span name, span object, uint32_t value,
                            bool is_constant)
{
    x09_map_entry entry = {.value = value, .is_constant = is_constant};
    if (!span_copy(entry.name, sizeof entry.name, name))
        return refuse(map->in, M6X09_ERROR_LIMIT, "a name is longer than %d bytes",
                      MAX_SYMBOL_LENGTH);
    x09_object_name(object, entry.object);
    bool repeats = map->is_linked && strcmp(entry.name, map->held.name) == 0;
    if (repeats && !map->is_repeated && value == map->held.value)
        return M6X09_OK;
    map->is_repeated |= repeats;
    m6x09_status status = x09_map_finish(map);
    map->held = entry;
    map->is_repeated = repeats;
    return status;
}
