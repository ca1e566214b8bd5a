/* Scopes and their variables. A container is anything that has rows of variables within it. */
#include "adapter.h"

enum {
    MAX_CONTAINERS = 100000,
    MAX_ELEMENTS = 1 << 16
};

typedef enum container_kind {
    LOCALS,
    GLOBALS,
    REGISTERS,
    FLAGS,
    DEVICES,
    DEVICE,  /* which has a name */
    ELEMENTS /* of the expression that is its name */
} container_kind;

static void add_container(adapter *self, json_t *object, container_kind kind, const char *name,
                          const json_t *arguments)
{
    bool is_added =
        json_array_size(self->containers) < MAX_CONTAINERS &&
        json_array_append_new(self->containers,
                              json_pack("{si ss* sI}", "kind", kind, "name", name, "frameId",
                                        number_in(arguments, "frameId"))) == 0;
    json_object_set_new(object, "variablesReference",
                        json_integer(is_added ? (json_int_t)json_array_size(self->containers) : 0));
}

/* Values */

bool add_value(adapter *self, json_t *object, const char *key, const char *expression,
               const json_t *arguments)
{
    m6x09_value value = {.size = sizeof value};
    json_object_set_new(object, "variablesReference", json_integer(0));
    if (m6x09_session_evaluate(self->debug.commands, expression, &value, &self->error) != M6X09_OK)
        return false;
    if (flag_in(json_object_get(arguments, "format"), "hex") && value.elements <= 1)
        snprintf(value.text, sizeof value.text, "%s$%02llX", value.number < 0 ? "-" : "",
                 value.number < 0 ? 0 - (unsigned long long)value.number
                                  : (unsigned long long)value.number);
    json_object_set_new(object, key, json_of_text(value.text));
    if (value.type)
        json_object_set_new(object, "type", json_of_text(value.type));
    if (value.has_location)
        json_object_set_new(object, "memoryReference", memory_reference(value.location));
    if (value.elements) {
        add_container(self, object, ELEMENTS, expression, arguments);
        json_object_set_new(object, "indexedVariables", json_integer(value.elements));
    }
    return true;
}

static void add_expression_row(adapter *self, json_t *rows, const char *name,
                               const char *expression, const json_t *arguments)
{
    json_t *row =
        json_pack("{so so}", "name", json_of_text(name), "evaluateName", json_of_text(expression));
    if (!add_value(self, row, "value", expression, arguments))
        json_object_set_new(row, "value", json_of_text(self->error.message));
    json_array_append_new(rows, row);
}

json_t *add_number_row(json_t *rows, const char *name, uint32_t value, unsigned bits)
{
    int digits = bits < 32 ? (int)(bits + 3) / 4 : 8;
    json_t *row = json_pack("{so so si}", "name", json_of_text(name), "value",
                            json_sprintf("%s%0*X", bits > 1 ? "$" : "", digits, (unsigned)value),
                            "variablesReference", 0);
    return json_array_append_new(rows, row) == 0 ? row : NULL;
}

/* Rows */

/* Whether a local variable, among the first `count`, has taken the name. */
static bool is_hidden(const adapter *self, const char *name, size_t count)
{
    const char *local;
    for (size_t i = 0; i < count && (local = m6x09_session_variable_at(self->debug.commands,
                                                                       M6X09_SCOPE_LOCAL, i));
         i++)
        if (strcmp(local, name) == 0)
            return true;
    return false;
}

static void list_variables(adapter *self, m6x09_scope which, const json_t *arguments, json_t *rows)
{
    const char *name;
    for (size_t i = 0; (name = m6x09_session_variable_at(self->debug.commands, which, i)); i++)
        if (!is_hidden(self, name, which == M6X09_SCOPE_LOCAL ? i : SIZE_MAX))
            add_expression_row(self, rows, name, name, arguments);
}

static void list_elements(adapter *self, const char *array, const json_t *arguments, json_t *rows)
{
    m6x09_value value = {.size = sizeof value};
    m6x09_session_evaluate(self->debug.commands, array, &value, NULL);
    bool is_simple = !strpbrk(array, " +-*&");
    for (uint32_t i = 0; i < value.elements && i < MAX_ELEMENTS; i++) {
        char name[16];
        char element[M6X09_MAX_COMMAND_LENGTH];
        snprintf(name, sizeof name, "[%u]", (unsigned)i);
        snprintf(element, sizeof element, is_simple ? "%s%s" : "(%s)%s", array, name);
        add_expression_row(self, rows, name, element, arguments);
    }
}

static void list_registers(const m6x09_cpu *cpu, json_t *rows)
{
    m6x09_model model = m6x09_cpu_model(cpu);
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(model, i, &reg); i++) {
        unsigned bits = m6x09_model_reg_bits(model, reg);
        uint32_t value = m6x09_cpu_get_reg(cpu, reg);
        json_t *row = add_number_row(rows, m6x09_reg_name(reg), value, bits);
        /* With the dollar sign, no symbol can hide it. */
        json_object_set_new(row, "evaluateName", json_sprintf("$%s", m6x09_reg_name(reg)));
        if (bits == 16)
            json_object_set_new(row, "memoryReference", memory_reference(value));
    }
    json_array_append_new(rows,
                          json_pack("{ss so si}", "name", "cycles", "value",
                                    json_sprintf("%llu", (unsigned long long)m6x09_cpu_cycles(cpu)),
                                    "variablesReference", 0));
}

static void list_flags(const m6x09_cpu *cpu, json_t *rows)
{
    const char *letters = m6x09_model_flag_names(m6x09_cpu_model(cpu));
    for (int i = 0; letters[i]; i++) {
        char name[] = {'c', 'c', '.', (char)to_lower(letters[i]), '\0'};
        uint32_t bit = m6x09_cpu_get_reg(cpu, M6X09_REG_CC) >> (7 - i) & 1;
        if (is_letter(letters[i]))
            json_object_set_new(add_number_row(rows, name, bit, 1), "evaluateName",
                                json_string(name));
    }
}

static void list_each_device(adapter *self, json_t *rows)
{
    json_t *devices = list_devices(self);
    const char *name;
    json_t *type;
    json_object_foreach(devices, name, type)
    {
        json_t *row = json_pack("{ss sO}", "name", name, "value", type);
        add_container(self, row, DEVICE, name, NULL);
        json_array_append_new(rows, row);
    }
    json_decref(devices);
}

/* Also selects its frame. NULL if there is no such container. */
static json_t *find_container(adapter *self, const json_t *arguments)
{
    json_int_t reference = number_in(arguments, "variablesReference");
    if (reference < 1 || reference > (json_int_t)json_array_size(self->containers)) {
        refuse(self, "that variablesReference is not from this stop");
        return NULL;
    }
    json_t *container = json_array_get(self->containers, (size_t)reference - 1);
    json_t *format = json_object_get(arguments, "format");
    json_object_set(container, "format", format ? format : json_null());
    return select_frame(self, container) ? container : NULL;
}

static json_t *list_rows(adapter *self, const json_t *container)
{
    json_t *rows = json_array();
    switch ((container_kind)number_in(container, "kind")) {
    case LOCALS:
        list_variables(self, M6X09_SCOPE_LOCAL, container, rows);
        break;
    case GLOBALS:
        list_variables(self, M6X09_SCOPE_GLOBAL, container, rows);
        break;
    case REGISTERS:
        list_registers(self->debug.host.cpu, rows);
        break;
    case FLAGS:
        list_flags(self->debug.host.cpu, rows);
        break;
    case DEVICES:
        list_each_device(self, rows);
        break;
    case DEVICE:
        list_device(self, text_in(container, "name"), rows);
        break;
    case ELEMENTS:
        list_elements(self, text_in(container, "name"), container, rows);
    }
    return rows;
}

/* The caller releases it. NULL if there is none of that name. */
static json_t *find_row(adapter *self, const json_t *container, const char *name)
{
    json_t *rows = list_rows(self, container);
    json_t *found = NULL;
    for (size_t i = 0; !found && i < json_array_size(rows); i++)
        if (text_is(json_array_get(rows, i), "name", name))
            found = json_incref(json_array_get(rows, i));
    json_decref(rows);
    if (!found)
        refuse(self, "there is no variable '%.*s' here", SHOWN(span_of(name)));
    return found;
}

const char *expression_of_row(adapter *self, const json_t *arguments, char *text, size_t capacity)
{
    const json_t *container = find_container(self, arguments);
    json_t *row = container ? find_row(self, container, text_in(arguments, "name")) : NULL;
    const char *expression = text_in(row, "evaluateName");
    bool has_one = expression && span_copy(text, capacity, span_of(expression));
    if (row && !has_one)
        refuse(self, "%s is not in memory", text_in(row, "name"));
    json_decref(row);
    return has_one ? text : NULL;
}

/* Requests */

static void add_scope(adapter *self, json_t *scopes, const char *name, const char *hint,
                      container_kind kind, const json_t *arguments)
{
    json_t *scope =
        json_pack("{ss ss* sb}", "name", name, "presentationHint", hint, "expensive", 0);
    add_container(self, scope, kind, NULL, arguments);
    json_array_append_new(scopes, scope);
}

static bool list_scopes(adapter *self, json_t *arguments, json_t *body)
{
    if (!select_frame(self, arguments))
        return false;
    json_t *scopes = json_array();
    json_t *devices = list_devices(self);
    if (m6x09_session_variable_at(self->debug.commands, M6X09_SCOPE_LOCAL, 0))
        add_scope(self, scopes, "Locals", "locals", LOCALS, arguments);
    if (m6x09_session_variable_at(self->debug.commands, M6X09_SCOPE_GLOBAL, 0))
        add_scope(self, scopes, "Globals", NULL, GLOBALS, arguments);
    add_scope(self, scopes, "Registers", "registers", REGISTERS, NULL);
    add_scope(self, scopes, "Flags", NULL, FLAGS, NULL);
    if (json_object_size(devices))
        add_scope(self, scopes, "Devices", NULL, DEVICES, NULL);
    json_decref(devices);
    json_object_set_new(body, "scopes", scopes);
    return true;
}

static bool show_rows(adapter *self, json_t *arguments, json_t *body)
{
    const json_t *container = find_container(self, arguments);
    if (!container)
        return false;
    json_int_t first = number_in(arguments, "start");
    json_int_t count = number_in(arguments, "count");
    bool is_indexed = number_in(container, "kind") == ELEMENTS;
    bool is_wanted = !text_is(arguments, "filter", is_indexed ? "named" : "indexed");
    json_t *rows = is_wanted ? list_rows(self, container) : NULL;
    json_t *page = json_array();
    for (json_int_t i = 0; i < (json_int_t)json_array_size(rows); i++)
        if (i >= first && (count <= 0 || i < first + count))
            json_array_append(page, json_array_get(rows, (size_t)i));
    json_decref(rows);
    json_object_set_new(body, "variables", page);
    return true;
}

void invalidate(adapter *self)
{
    if (self->takes_invalidated)
        send_event_later(self, "invalidated", json_object());
}

static bool change_row(adapter *self, const json_t *container, const json_t *row, const char *text)
{
    if (number_in(container, "kind") == DEVICE)
        return change_device(self, text_in(container, "name"), row, text);
    return text_in(row, "evaluateName")
               ? run_own_line(self, "set %s = %s", text_in(row, "evaluateName"), text)
               : refuse(self, "%s cannot be changed", text_in(row, "name"));
}

static bool set_variable(adapter *self, json_t *arguments, json_t *body)
{
    const char *name = text_in(arguments, "name");
    const json_t *container = find_container(self, arguments);
    json_t *row = container ? find_row(self, container, name) : NULL;
    bool is_changed = row && change_row(self, container, row, text_in(arguments, "value"));
    json_decref(row);
    if (!is_changed || !(row = find_row(self, container, name)))
        return false;
    json_object_update_new(body, row);
    json_object_del(body, "name");
    json_object_del(body, "evaluateName");
    invalidate(self);
    return true;
}

static bool set_expression(adapter *self, json_t *arguments, json_t *body)
{
    const char *target = text_in(arguments, "expression");
    if (!select_frame(self, arguments) ||
        !run_own_line(self, "set %s = %s", target, text_in(arguments, "value")))
        return false;
    invalidate(self);
    return add_value(self, body, "value", target, arguments);
}

const request variable_requests[] = {
    {"scopes", list_scopes, NEEDS_STOP, "frameId:i"},
    {"variables", show_rows, NEEDS_STOP, "variablesReference:i filter?s start?i count?i format?o"},
    {"setVariable", set_variable, NEEDS_STOP, "variablesReference:i name:s value:s format?o"},
    {"setExpression", set_expression, NEEDS_STOP, "expression:s value:s frameId?i format?o"},
    {0}};
