/* The variables of a C program, shown by their types. */
#include "session.h"

enum {
    MAX_SHOWN_ELEMENTS = 200
};

static void show_integer(session *self, int64_t value, c_type type)
{
    x09_say(self, "%" PRId64, value);
    if (type.size == 1 && is_printable((int)value))
        x09_say(self, " '%s%c'", is_among((char)value, "'\\") ? "\\" : "", (int)value);
}

static void show_pointer(session *self, uint16_t address, c_type type)
{
    x09_show_address(self, address);
    c_type target = x09_element_type(self->symbols, type);
    if (address && target.size == 1 && target.is_signed) {
        x09_say(self, " ");
        x09_show_string(self, address);
    }
}

static void show_scalar(session *self, int64_t value, c_type type)
{
    if (type.shape == POINTER)
        show_pointer(self, (uint16_t)value, type);
    else if (type.shape == INTEGER)
        show_integer(self, value, type);
    else
        x09_say(self, "$%02X", (unsigned)value);
}

/* What has no known elements is shown as its bytes. */
static void show_elements(session *self, m6x09_location first, c_type type)
{
    c_type element = x09_element_type(self->symbols, type);
    if (!element.size)
        element = (c_type){.size = 1};
    uint32_t count = type.size / element.size;
    x09_say(self, "{");
    for (uint32_t i = 0; i < count && i < MAX_SHOWN_ELEMENTS; i++) {
        int64_t value = 0;
        x09_say(self, "%s", i ? ", " : "");
        if (element.shape == OPAQUE)
            show_elements(self, first + i * element.size, element);
        else if (x09_peek_number(self->cpu, first + i * element.size, element.size,
                                 element.is_signed, &value))
            show_scalar(self, value, element);
        else
            x09_say(self, "--");
    }
    x09_say(self, "%s}", count > MAX_SHOWN_ELEMENTS ? ", ..." : "");
}

void x09_show_typed(session *self, typed_value value)
{
    if (value.type.shape == INTEGER || value.type.shape == POINTER)
        show_scalar(self, value.number, value.type);
    else
        show_elements(self, (m6x09_location)value.number, value.type);
}

static void show_variable(session *self, const scope *names, const char *name)
{
    typed_value value = {0};
    m6x09_error error = M6X09_ERROR_INIT;
    x09_say(self, "%s = ", name);
    if (x09_evaluate(names, name, &value, &error) == M6X09_OK)
        x09_show_typed(self, value);
    else
        x09_say(self, "<%s>", error.message);
}

void x09_show_parameters(session *self, unsigned level)
{
    scope names = x09_frame_scope(self, level);
    for (const x09_declaration *each = names.function;
         each && (each = x09_next_in_frame(self->symbols, each));) {
        if (each->kind != DECLARED_PARAMETER)
            continue;
        x09_say(self, ", ");
        show_variable(self, &names, each->name);
    }
}

m6x09_status x09_list_variables(session *self, char *text, int kind)
{
    (void)text;
    scope names = x09_selected_scope(self);
    const m6x09_symbols *table = self->symbols;
    bool has_any = false;
    if (!names.function)
        return complain(self, "this frame is in no C function that the symbols describe");
    const x09_declaration *in_frame = x09_next_in_frame(table, names.function);
    for (size_t i = 0; i < table->declaration_count; i++) {
        const x09_declaration *each = &table->declarations[i];
        const char *name =
            kind == DECLARED_LOCAL ? x09_static_local_name(each, names.function) : NULL;
        if (each == in_frame) {
            name = (int)each->kind == kind ? each->name : NULL;
            in_frame = x09_next_in_frame(table, each);
        }
        if (!name)
            continue;
        show_variable(self, &names, name);
        x09_say(self, "\n");
        has_any = true;
    }
    if (!has_any)
        x09_say(self, "No %s\n", kind == DECLARED_LOCAL ? "locals" : "arguments");
    return M6X09_OK;
}
