#include "types.h"

static bool drop_ending(span *text, const char *ending)
{
    size_t length = strlen(ending);
    if (text->length < length || !spells(span_after(*text, text->length - length), ending))
        return false;
    *text = span_trim(span_first(*text, text->length - length));
    return true;
}

static c_type parse_type(span spelling)
{
    static const struct {
        const char *name;
        uint32_t size;
    } integers[] = {{"char", 1}, {"short", 2}, {"int", 2}, {"long", 4}};

    span text = span_trim(spelling);
    drop_ending(&text, " const");
    if (drop_ending(&text, "[]"))
        return (c_type){.shape = ARRAY, .element = text};
    if (drop_ending(&text, "*"))
        return (c_type){.shape = POINTER, .size = 2, .element = text};
    if (drop_ending(&text, ")")) /* to a function */
        return (c_type){.shape = POINTER, .size = 2};

    span_take_prefix(&text, "const ");
    bool is_signed = !span_take_prefix(&text, "unsigned ");
    for (size_t i = 0; i < COUNT_OF(integers); i++)
        if (spells(text, integers[i].name))
            return (c_type){.shape = INTEGER, .size = integers[i].size, .is_signed = is_signed};
    return (c_type){.shape = OPAQUE};
}

static span unqualified(span spelling)
{
    span text = span_trim(spelling);
    drop_ending(&text, " const");
    span_take_prefix(&text, "const ");
    return text;
}

/* 0 if there is none, or if two files give the name to different types. */
static uint32_t size_of_variables(const m6x09_symbols *table, span spelling)
{
    uint32_t size = 0;
    for (size_t i = 0; table && i < table->declaration_count; i++) {
        const x09_declaration *each = &table->declarations[i];
        bool is_variable = each->kind == DECLARED_LOCAL || each->kind == DECLARED_STATIC;
        if (!is_variable || !same_text(unqualified(span_of(each->type)), unqualified(spelling)))
            continue;
        if (size && size != each->size)
            return 0;
        size = each->size;
    }
    return size;
}

c_type x09_element_type(const m6x09_symbols *table, c_type container)
{
    c_type type = parse_type(container.element);
    if (type.shape == OPAQUE && container.element.length)
        type.size = size_of_variables(table, container.element);
    return type;
}

c_type x09_type_of(const x09_declaration *variable)
{
    c_type type = parse_type(span_of(variable->type));
    if (type.shape == ARRAY && variable->kind == DECLARED_PARAMETER)
        return (c_type){.shape = POINTER, .size = 2, .element = type.element};
    if (!type.size)
        type.size = variable->size;
    return type;
}
