#include "types.h"

static bool drop_ending(span *text, const char *ending)
{
    size_t length = strlen(ending);
    if (text->length < length || !spells(span_after(*text, text->length - length), ending))
        return false;
    *text = span_trim(span_first(*text, text->length - length));
    return true;
}

c_type x09_parse_type(span spelling)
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

c_type x09_type_of(const x09_declaration *variable)
{
    c_type type = x09_parse_type(span_of(variable->type));
    if (type.shape == ARRAY && variable->kind == DECLARED_PARAMETER)
        return (c_type){.shape = POINTER, .size = 2, .element = type.element};
    if (!type.size)
        type.size = variable->size;
    return type;
}
