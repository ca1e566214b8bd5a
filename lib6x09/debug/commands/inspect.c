/* A session's places, values and memory as data. */
#include "session.h"

#include "common/sized.h"
#include <6x09/inspect.h>

enum {
    MAX_LEAD_IN = 32 /* bytes, within which decoding nearly always falls into step */
};

/* Places */

static bool describe(const session *self, place where, m6x09_place *description)
{
    if (!HAS_FIELD(description, m6x09_place, file))
        return false;
    place_names names = x09_name_place(self->symbols, where);
    m6x09_place ours = {.location = where.location,
                        .address = where.address,
                        .name = names.name,
                        .offset = names.offset,
                        .line = names.line,
                        .file = names.file};
    copy_sized(description, &ours, sizeof ours);
    return true;
}

bool m6x09_session_describe_location(const m6x09_session *self, m6x09_location location,
                                     m6x09_place *description)
{
    return room_at(self->cpu, location) &&
           describe(self, x09_place_at(self->cpu, location), description);
}

static bool has_frame(const session *self, unsigned level)
{
    m6x09_frame call = {.size = sizeof call};
    return level == 0 || m6x09_debugger_frame_at(self->debugger, level - 1, &call);
}

bool m6x09_session_describe_frame(const m6x09_session *self, unsigned level,
                                  m6x09_place *description)
{
    return has_frame(self, level) && describe(self, x09_place_of_frame(self, level), description);
}

const char *m6x09_session_source_at(const m6x09_session *self, size_t index)
{
    return index < UINT32_MAX ? x09_symbols_file(self->symbols, (uint32_t)index + 1) : NULL;
}

/* A range if `last` is given, and else a place. */
static m6x09_status find(session *self, const char *text, m6x09_location *first,
                         m6x09_location *last, m6x09_error *error)
{
    char copy[M6X09_MAX_COMMAND_LENGTH + 1];
    if (!span_copy(copy, sizeof copy, span_of(text)))
        return fail(error, M6X09_ERROR_LIMIT, "the text is longer than the limit of %d bytes",
                    M6X09_MAX_COMMAND_LENGTH);
    m6x09_error *outer = self->error;
    self->error = error;
    m6x09_status status = last ? x09_take_range(self, x09_trim(copy), first, last)
                               : x09_take_place(self, x09_trim(copy), first);
    self->error = outer;
    return status;
}

m6x09_status m6x09_session_find_location(m6x09_session *self, const char *text,
                                         m6x09_location *location, m6x09_error *error)
{
    return find(self, text, location, NULL, error);
}

m6x09_status m6x09_session_find_range(m6x09_session *self, const char *text, m6x09_location *first,
                                      m6x09_location *last, m6x09_error *error)
{
    return find(self, text, first, last, error);
}

/* Values */

bool m6x09_session_select_frame(m6x09_session *self, unsigned level)
{
    if (!has_frame(self, level))
        return false;
    self->selected_frame = level;
    return true;
}

static const char *global_name(const x09_declaration *each)
{
    return each->kind == DECLARED_STATIC && !strchr(each->name, '.') ? each->name : NULL;
}

const char *m6x09_session_variable_at(const m6x09_session *self, m6x09_scope which, size_t index)
{
    const m6x09_symbols *table = self->symbols;
    const x09_declaration *function = NULL;
    if (which != M6X09_SCOPE_GLOBAL && !(function = x09_selected_scope(self).function))
        return NULL;
    for (const x09_declaration *each = function; each && (each = x09_next_in_frame(table, each));)
        if (index-- == 0)
            return each->name;
    for (size_t i = 0; table && i < table->declaration_count; i++) {
        const x09_declaration *each = &table->declarations[i];
        const char *name = function ? x09_static_local_name(each, function) : global_name(each);
        if (name && index-- == 0)
            return name;
    }
    return NULL;
}

/* Keeps what fits in a value's text. */
static bool add_to_text(void *user, const void *data, size_t size)
{
    m6x09_value *value = user;
    size_t used = strlen(value->text);
    size_t room = sizeof value->text - 1 - used;
    memcpy(value->text + used, data, size < room ? size : room);
    if (size > room)
        memcpy(value->text + sizeof value->text - sizeof "...", "...", sizeof "...");
    return true;
}

static void show_value(session *self, typed_value found)
{
    int digits = found.number > UINT16_MAX ? 8 : found.number > UINT8_MAX ? 4 : 2;
    if (found.type.shape != UNTYPED && (found.is_object || !found.is_location))
        x09_show_typed(self, found);
    else if (found.is_location)
        x09_show_address(self, (m6x09_location)found.number);
    else if (found.number < 0)
        x09_say(self, "%" PRId64, found.number);
    else
        x09_say(self, "$%0*" PRIX64 " (%" PRId64 ")", digits, (uint64_t)found.number, found.number);
}

static void fill_text(session *self, typed_value found, m6x09_value *value)
{
    x09_output usual = self->out;
    self->out = (x09_output){.sink = add_to_text, .user = value};
    show_value(self, found);
    x09_output_flush(&self->out);
    self->out = usual;
}

static uint32_t count_elements(const session *self, typed_value found)
{
    uint32_t element_size = x09_element_type(self->symbols, found.type).size;
    if (found.type.shape == ARRAY)
        return element_size ? found.type.size / element_size : 0;
    return found.type.shape == POINTER && element_size && found.number;
}

static void fill_location(const session *self, typed_value found, m6x09_value *value)
{
    if (found.is_object && found.type.shape != POINTER) {
        value->location = found.place;
        value->has_location = true;
    } else if (found.is_location || (uint64_t)found.number <= last_address(self->cpu)) {
        value->location = (m6x09_location)found.number;
        value->has_location = true;
    }
}

m6x09_status m6x09_session_evaluate(m6x09_session *self, const char *text, m6x09_value *value,
                                    m6x09_error *error)
{
    if (!HAS_FIELD(value, m6x09_value, text))
        return fail(error, M6X09_ERROR_ARGUMENT, "the value's size is not set");
    scope names = x09_selected_scope(self);
    typed_value found = {0};
    TRY(x09_evaluate(&names, text, &found, error));

    const x09_declaration *variable = x09_find_variable(self->symbols, names.function, text);
    const x09_symbol *symbol = found.is_object ? NULL : x09_symbols_find(self->symbols, text);
    m6x09_value ours = {.number = found.number,
                        .is_label = symbol && symbol->kind == M6X09_SYMBOL_LABEL,
                        .elements = count_elements(self, found),
                        .type = variable ? variable->type : NULL};
    fill_location(self, found, &ours);
    fill_text(self, found, &ours);
    copy_sized(value, &ours, sizeof ours);
    return M6X09_OK;
}

/* Memory */

int m6x09_session_peek(const m6x09_session *self, m6x09_location location)
{
    return room_at(self->cpu, location) ? x09_peek(self->cpu, location) : -1;
}

m6x09_status m6x09_session_poke(m6x09_session *self, m6x09_location first, const void *data,
                                size_t size, m6x09_error *error)
{
    if (size == 0)
        return M6X09_OK;
    m6x09_debugger_expect_change(self->debugger);
    return x09_poke(self->cpu, first, data, size, error);
}

bool m6x09_session_decode(const m6x09_session *self, m6x09_location location,
                          m6x09_instruction *instruction)
{
    return room_at(self->cpu, location) &&
           x09_decode_at(self->cpu, location, x09_running_address(self, location), self->symbols,
                         instruction);
}

/* The length of the last instruction from `first` on, or 0 unless that ends just before `end`. */
static uint32_t last_length(const session *self, m6x09_location first, m6x09_location end)
{
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    while (first < end && m6x09_session_decode(self, first, &instruction))
        first += instruction.length;
    return first == end ? instruction.length : 0;
}

static x09_source source_of(const session *self, m6x09_location location)
{
    place where = x09_place_at(self->cpu, location);
    return x09_symbols_source(self->symbols, x09_symbol_key(self->symbols, where));
}

static bool starts_line(const session *self, m6x09_location location)
{
    x09_source here = source_of(self, location);
    x09_source before = source_of(self, location - 1);
    return here.file && (here.file != before.file || here.line != before.line);
}

uint32_t m6x09_session_length_before(const m6x09_session *self, m6x09_location location)
{
    uint32_t offset = m6x09_location_offset(location);
    if (offset == 0 || !room_at(self->cpu, location - 1))
        return 0;
    uint32_t lead_in = 1;
    while (lead_in < offset && lead_in < MAX_LEAD_IN && !starts_line(self, location - lead_in))
        lead_in++;
    uint32_t length = 0;
    while (lead_in && !(length = last_length(self, location - lead_in, location)))
        lead_in--;
    return length ? length : 1;
}
