/* A table's sections, functions and variables. A later declaration hides an earlier one. */
#include "image/symbols.h"

#include "common/array.h"

m6x09_status x09_symbols_reserve_declarations(m6x09_symbols *table, size_t count,
                                              uint32_t text_count, size_t text_size)
{
    if (count > MAX_DECLARATIONS - table->declaration_count)
        return M6X09_ERROR_LIMIT;
    if (!RESERVE(table->declarations, table->declaration_capacity,
                 table->declaration_count + count) ||
        !x09_names_reserve(&table->texts, text_count, text_size))
        return M6X09_ERROR_MEMORY;
    return M6X09_OK;
}

void x09_symbols_put_declaration(m6x09_symbols *table, x09_declaration added)
{
    const char **texts[] = {&added.name, &added.type, &added.file};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        uint32_t number = x09_names_add(&table->texts, *texts[i]);
        *texts[i] = table->texts.strings[number];
    }
    table->declarations[table->declaration_count++] = added;
}

m6x09_status x09_symbols_declare(m6x09_symbols *table, x09_declaration added)
{
    size_t size = strlen(added.name) + strlen(added.type) + strlen(added.file) + 3;
    m6x09_status status = x09_symbols_reserve_declarations(table, 1, 3, size);
    if (status == M6X09_OK)
        x09_symbols_put_declaration(table, added);
    return status;
}

const x09_declaration *x09_function_at(const m6x09_symbols *table, uint32_t location)
{
    for (size_t i = table ? table->declaration_count : 0; i--;) {
        const x09_declaration *each = &table->declarations[i];
        if (each->kind == DECLARED_FUNCTION && location - each->location < each->size)
            return each;
    }
    return NULL;
}

const x09_declaration *x09_next_in_frame(const m6x09_symbols *table, const x09_declaration *before)
{
    const x09_declaration *next = before + 1;
    bool is_in_frame = next < table->declarations + table->declaration_count &&
                       (next->kind == DECLARED_PARAMETER || next->kind == DECLARED_LOCAL);
    return is_in_frame ? next : NULL;
}

const char *x09_static_local_name(const x09_declaration *variable, const x09_declaration *function)
{
    size_t length = strlen(function->name);
    bool belongs = variable->kind == DECLARED_STATIC &&
                   strncmp(variable->name, function->name, length) == 0 &&
                   variable->name[length] == '.' && strcmp(variable->file, function->file) == 0;
    return belongs ? variable->name + length + 1 : NULL;
}

const x09_declaration *x09_find_variable(const m6x09_symbols *table,
                                         const x09_declaration *function, const char *name)
{
    for (const x09_declaration *each = function; each && (each = x09_next_in_frame(table, each));)
        if (strcmp(each->name, name) == 0)
            return each;

    /* Where files each have one with this name, its name ends in "@" and the object's. */
    const x09_declaration *found = NULL;
    size_t length = strlen(name);
    for (size_t i = 0; table && i < table->declaration_count; i++) {
        const x09_declaration *each = &table->declarations[i];
        if (each->kind == DECLARED_STATIC && strncmp(each->name, name, length) == 0 &&
            (!each->name[length] ||
             (each->name[length] == '@' && function && strcmp(each->file, function->file) == 0)))
            found = each;
    }
    for (size_t i = 0; function && i < table->declaration_count; i++) {
        const char *local = x09_static_local_name(&table->declarations[i], function);
        if (local && strcmp(local, name) == 0)
            found = &table->declarations[i];
    }
    return found;
}
