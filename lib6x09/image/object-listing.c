/* The listing of an object, whose addresses are offsets in sections that the map has placed. */
#include "image/linked.h"

/* With a NULL name, any section of the object. */
static const x09_declaration *find_section(const m6x09_symbols *table, const char *object,
                                           const char *name)
{
    for (size_t i = table->declaration_count; i--;) {
        const x09_declaration *each = &table->declarations[i];
        if (each->kind == DECLARED_SECTION && strcmp(each->file, object) == 0 &&
            (!name || strcmp(each->name, name) == 0))
            return each;
    }
    return NULL;
}

/* It is named after the listing, or else after its source. */
static m6x09_status find_object(x09_object_reader *self)
{
    char name[MAX_OBJECT_NAME + 1];
    x09_object_name(span_of(self->in->name ? self->in->name : ""), name);
    const x09_declaration *any = find_section(self->known, name, NULL);
    any = any ? any : find_section(self->known, self->source_object, NULL);
    if (!any)
        return refuse(self->in, M6X09_ERROR_STATE,
                      "this is the listing of an object, whose addresses are only offsets: it "
                      "needs lwlink's map of a program with %s.o in it",
                      self->source_object);
    self->object = any->file;
    self->section = find_section(self->known, self->object, self->section_name);
    return M6X09_OK;
}

static void follow_sections(x09_object_reader *self, const x09_listed_line *listed)
{
    span rest = listed->rest;
    span operand = span_take_word(&rest);
    span operation = listed->operation;
    span_take_prefix(&operation, ".");
    if (spells(operation, "section") || spells(operation, "sect") || spells(operation, "area"))
        span_copy(self->section_name, sizeof self->section_name, span_take_until(&operand, ','));
    else if (spells(operation, "endsection") || spells(operation, "endsect"))
        self->section_name[0] = '\0';
    else
        return;
    self->open_function = self->open_variable = self->c_line = 0;
    self->section =
        self->object ? find_section(self->known, self->object, self->section_name) : NULL;
}

const x09_symbol *x09_object_symbol(const x09_object_reader *self, span label,
                                    char name[QUALIFIED_NAME_SIZE])
{
    label = span_first(label, MAX_SYMBOL_LENGTH);
    snprintf(name, QUALIFIED_NAME_SIZE, "%.*s@%s", (int)label.length, label.start, self->object);
    uint32_t number = x09_names_find(&self->known->names, name, false);
    if (!number) {
        name[label.length] = '\0';
        number = x09_names_find(&self->known->names, name, false);
    }
    return number ? &self->known->symbols[number] : NULL;
}

/* Whether an operand has only numbers and names that the listing has shown to be constants. */
static bool is_constant(const x09_object_reader *self, span operand)
{
    char name[MAX_SYMBOL_LENGTH + 1];
    for (bool wants_term = true; operand.length;) {
        size_t length = 0;
        while (length < operand.length &&
               (is_letter(operand.start[length]) || is_digit(operand.start[length]) ||
                is_among(operand.start[length], "_.$@?")))
            length++;
        char first = operand.start[0];
        if (wants_term && first == '*')
            return false;
        if (length && !is_digit(first) && !is_among(first, "$@") &&
            !(span_copy(name, sizeof name, span_first(operand, length)) &&
              x09_symbols_is_constant(self->defined, name)))
            return false;
        wants_term = !length && !is_among(first, ")'");
        operand = span_after(operand, length ? length : first == '\'' ? 2 : 1);
    }
    return true;
}

/* The linker adds the section's base even to a constant. */
static m6x09_status take_constant(const x09_object_reader *self, const x09_listed_line *listed)
{
    char name[QUALIFIED_NAME_SIZE];
    const x09_symbol *mapped = x09_object_symbol(self, listed->label, name);
    if (!mapped || mapped->is_hidden)
        return M6X09_OK;
    return x09_check_added(
        self->in, m6x09_symbols_add(self->found, name, listed->number, M6X09_SYMBOL_CONSTANT));
}

static bool agrees_with_map(const x09_object_reader *self, const x09_listed_line *listed)
{
    char name[QUALIFIED_NAME_SIZE];
    const x09_symbol *mapped =
        listed->label.length ? x09_object_symbol(self, listed->label, name) : NULL;
    if (mapped && !mapped->is_hidden && mapped->value != self->section->location + listed->number)
        return false;
    return listed->number + listed->byte_count <= self->section->size;
}

m6x09_status x09_object_line(x09_object_reader *self, x09_listed_line *listed)
{
    if (!self->source_object[0])
        x09_object_name(listed->file, self->source_object);
    follow_sections(self, listed);
    span rest = listed->rest;
    bool is_equate = listed->has_value && listed->label.length;
    bool is_number = is_equate && is_constant(self, span_take_word(&rest));
    bool has_place = self->section_name[0] && (listed->has_address || is_equate);

    /* Other assemblers have sections too, but list their final addresses. */
    if (has_place && !self->object && !self->is_absolute) {
        self->is_absolute = listed->has_address && listed->number != 0;
        m6x09_status status = self->is_absolute ? M6X09_OK : find_object(self);
        if (status != M6X09_OK)
            return status;
    }
    if (self->object && is_number && self->section)
        return take_constant(self, listed);
    if (self->object && is_equate && !is_number)
        listed->has_value = false;
    if (self->object && listed->has_address && self->section && !agrees_with_map(self, listed))
        return refuse_mismatch(self->in);

    has_place = has_place && self->section;
    uint32_t place = has_place ? self->section->location + listed->number : NO_LOCATION;
    place = place < ADDRESS_COUNT ? place : NO_LOCATION;
    if (self->object && listed->has_address) {
        listed->has_address = place != NO_LOCATION;
        listed->number = place;
    }
    return x09_cmoc_line(self, listed, place);
}
