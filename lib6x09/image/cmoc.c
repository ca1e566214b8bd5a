/* What CMOC 0.1.86 says of a C program, all of it in comments:
 *
 *     * FUNCTION sum(): defined at sum.c:3
 *     _sum    EQU     *
 *     *      4,U:    2 bytes: count: int: line 3
 *     * Line sum.c:8: assignment: =
 *     * END FUNCTION sum(): defined at sum.c:3
 *     funcend_sum EQU *
 *     _table  EQU     *
 *             RMB     4               table: unsigned char[]: sum.c:1
 */
#include "image/linked.h"

#include "common/number.h"

#define STATIC_LOCAL ".local.static."

/* Ends `text` before the first `separator`, and returns what follows that. NULL if there is none.
 */
static const char *cut(span *text, const char *separator)
{
    const char *found = strstr(text->start, separator);
    if (!found || found >= text->start + text->length)
        return NULL;
    *text = span_between(text->start, found);
    return found + strlen(separator);
}

/* Takes the "FILE:LINE" that a text starts with. A path may have a colon of its own. */
static bool take_position(x09_object_reader *self, const char *text, unsigned *line)
{
    for (const char *colon = text; (colon = strchr(colon, ':')); colon++) {
        span digits = leading_digits(span_of(colon + 1), 10);
        char after = digits.start[digits.length];
        uint64_t number = 0;
        if (colon == text || (after && after != ':') ||
            parse_digits(digits, 10, INT32_MAX, &number) != M6X09_OK)
            continue;
        *line = (unsigned)number;
        return span_copy(self->c_file, sizeof self->c_file, span_between(text, colon));
    }
    return false;
}

/* Gives C's name to what the map calls `label`, which it then hides. `name` receives it. */
static m6x09_status rename_label(const x09_object_reader *self, span label, size_t prefix,
                                 char name[QUALIFIED_NAME_SIZE])
{
    char linked[QUALIFIED_NAME_SIZE];
    const x09_symbol *mapped = x09_object_symbol(self, label, linked);
    span_copy(name, QUALIFIED_NAME_SIZE, span_after(span_of(linked), prefix));
    uint32_t taken = x09_names_find(&self->known->names, name, false);
    if (!mapped || (taken && self->known->symbols[taken].value != mapped->value))
        return M6X09_OK;
    x09_symbol symbol = *mapped;
    symbol.is_hidden = false;
    m6x09_status status = x09_symbols_add(self->found, name, symbol);
    symbol.is_hidden = true;
    return x09_check_added(
        self->in, status == M6X09_OK ? x09_symbols_add(self->found, linked, symbol) : status);
}

static m6x09_status declare(x09_object_reader *self, x09_declaration added, size_t *open)
{
    added.file = self->c_file;
    m6x09_status status = x09_symbols_declare(self->found, added);
    if (status == M6X09_OK && open)
        *open = self->found->declaration_count;
    return x09_check_added(self->in, status);
}

static x09_declaration *declared(const x09_object_reader *self, size_t open)
{
    return open ? &self->found->declarations[open - 1] : NULL;
}

/* Functions */

static m6x09_status open_function(x09_object_reader *self, span label, uint32_t place)
{
    char name[QUALIFIED_NAME_SIZE];
    const x09_symbol *mapped = x09_object_symbol(self, label, name);
    if (mapped && mapped->value != place)
        return refuse_mismatch(self->in);
    m6x09_status status = rename_label(self, label, 1, name);
    x09_declaration function = {
        .kind = DECLARED_FUNCTION, .name = self->function, .type = "", .location = place};
    if (status == M6X09_OK)
        status = declare(self, function, &self->open_function);
    self->function[0] = '\0';
    return status;
}

/* "-3,U:    2 bytes: total: int: line 5" */
static m6x09_status read_frame_entry(x09_object_reader *self, span text)
{
    char name[MAX_SYMBOL_LENGTH + 1];
    char type[MAX_SYMBOL_LENGTH + 1];
    uint64_t offset = 0;
    uint64_t size = 0;
    bool is_local = span_take_prefix(&text, "-");
    span offset_text = span_take_until(&text, ',');
    if (parse_digits(offset_text, 10, UINT16_MAX, &offset) != M6X09_OK ||
        !span_take_prefix(&text, "U:") ||
        parse_digits(span_take_word(&text), 10, UINT16_MAX, &size) != M6X09_OK)
        return M6X09_OK;
    span_take_until(&text, ':');
    if (!span_copy(name, sizeof name, span_trim(span_take_until(&text, ':'))) ||
        !cut(&text, ": line ") || !span_copy(type, sizeof type, span_trim(text)) || name[0] == '$')
        return M6X09_OK;
    x09_declaration variable = {.kind = is_local ? DECLARED_LOCAL : DECLARED_PARAMETER,
                                .name = name,
                                .type = type,
                                .location = NO_LOCATION,
                                .size = (uint32_t)size,
                                .offset = is_local ? -(int32_t)offset : (int32_t)offset};
    return declare(self, variable, NULL);
}

static m6x09_status read_comment(x09_object_reader *self, span text)
{
    x09_declaration *function = declared(self, self->open_function);
    const char *position;
    self->is_compiled |= strstr(text.start, "program generated by cmoc") != NULL;
    if (!self->is_compiled)
        return M6X09_OK;
    if (span_take_prefix(&text, "FUNCTION ") && (position = cut(&text, "(): defined at "))) {
        if (take_position(self, position, &self->c_line))
            span_copy(self->function, sizeof self->function, text);
    } else if (span_take_prefix(&text, "END FUNCTION ")) {
        self->open_function = self->c_line = 0;
    } else if (span_take_prefix(&text, "Line ")) {
        if (take_position(self, text.start, &self->c_line) && function && !self->in_body)
            function->offset = (int32_t)function->size;
        self->in_body = true;
    } else if (function && !self->in_body) {
        return read_frame_entry(self, text);
    }
    return M6X09_OK;
}

/* Static variables */

/* The comment is "NAME: TYPE: FILE:LINE", after the label's `*` or the operand of its RMB. That of
 * an array with values ends at TYPE. */
static m6x09_status open_variable(x09_object_reader *self, span comment, uint32_t place)
{
    char name[QUALIFIED_NAME_SIZE];
    char type[MAX_SYMBOL_LENGTH + 1];
    unsigned line;
    span label = span_of(self->label);
    span id = span_trim(span_take_until(&comment, ':'));
    span type_text = span_trim(comment);
    const char *position = cut(&type_text, ": ");
    if (!id.length || id.length >= label.length ||
        !same_text(id, span_after(label, label.length - id.length)) || !type_text.length ||
        !span_copy(type, sizeof type, type_text) ||
        (position && !take_position(self, position, &line)))
        return M6X09_OK;

    m6x09_status status =
        rename_label(self, label, label.start[0] == '_' ? 1 : strlen(STATIC_LOCAL), name);
    x09_declaration variable = {
        .kind = DECLARED_STATIC, .name = name, .type = type, .location = place};
    self->label[0] = '\0';
    return status == M6X09_OK ? declare(self, variable, &self->open_variable) : status;
}

static m6x09_status read_data(x09_object_reader *self, const x09_listed_line *listed,
                              uint32_t place)
{
    span comment = listed->rest;
    span operand = span_take_word(&comment);
    span label = listed->label;
    uint64_t size = listed->byte_count;
    if (label.length) {
        self->open_variable = 0;
        self->label[0] = '\0';
        if (span_take_prefix(&label, "_") || span_take_prefix(&label, STATIC_LOCAL))
            span_copy(self->label, sizeof self->label, listed->label);
    }
    m6x09_status status = self->label[0] ? open_variable(self, comment, place) : M6X09_OK;
    if (spells(listed->operation, "RMB"))
        parse_number(operand, 10, UINT16_MAX, &size);
    x09_cmoc_reach(self, place + (uint32_t)size);
    return status;
}

void x09_cmoc_reach(const x09_object_reader *self, uint32_t end)
{
    x09_declaration *open =
        declared(self, self->open_function ? self->open_function : self->open_variable);
    if (open && end > open->location + open->size && end <= ADDRESS_COUNT)
        open->size = end - open->location;
}

m6x09_status x09_cmoc_line(x09_object_reader *self, const x09_listed_line *listed, uint32_t place)
{
    if (listed->source[0] == '*')
        return read_comment(self, span_trim(span_of(listed->source + 1)));
    if (!self->is_compiled || place == NO_LOCATION)
        return M6X09_OK;
    if (self->function[0] && listed->label.length) {
        self->in_body = false;
        self->open_variable = 0;
        return open_function(self, listed->label, place);
    }
    return self->open_function ? M6X09_OK : read_data(self, listed, place);
}
