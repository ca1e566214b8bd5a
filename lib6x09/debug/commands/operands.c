/* Cuts a command's argument into pieces, and gives them values. */
#include "session.h"

#include "common/number.h"
#include <limits.h>

static bool is_space(char character)
{
    return is_among(character, " \t\r\n\f\v");
}

char *x09_trim(char *text)
{
    size_t length = strlen(text);
    while (length && is_space(text[length - 1]))
        text[--length] = '\0';
    while (is_space(*text))
        text++;
    return text;
}

static int depth_change(char character)
{
    return (character == '(' || character == '[') - (character == ')' || character == ']');
}

char *x09_cut_at(char *text, const char *separator)
{
    size_t length = strlen(separator);
    int depth = 0;
    for (char *at = text; *at; at++) {
        char *closing_quote = *at == '"' ? strchr(at + 1, '"') : NULL;
        if (closing_quote)
            at = closing_quote;
        if (depth == 0 && strncmp(at, separator, length) == 0) {
            *at = '\0';
            x09_trim(text);
            return x09_trim(at + length);
        }
        depth += depth_change(*at);
        if (*at == '\'' && at[1])
            at += at[2] == '\'' ? 2 : 1;
    }
    return NULL;
}

char *x09_cut_word(char *text)
{
    char *rest = text + strcspn(text, " \t");
    if (*rest)
        *rest++ = '\0';
    return x09_trim(rest);
}

m6x09_status x09_find_object(session *self, const char *text, typed_value *object)
{
    scope names = x09_selected_scope(self);
    m6x09_status status = x09_evaluate(&names, text, object, NULL);
    if (status != M6X09_OK)
        object->is_object = false;
    return status == M6X09_ERROR_MEMORY ? x09_explain(self, status) : M6X09_OK;
}

m6x09_status x09_take_number(session *self, const char *text, int64_t least, int64_t most,
                             int64_t *value)
{
    scope names = x09_selected_scope(self);
    TRY(x09_evaluate_number(&names, text, value, self->error));
    if (*value < least || *value > most)
        return fail(self->error, M6X09_ERROR_RANGE,
                    "%s is out of range: it must be from %" PRId64 " to %" PRId64, text, least,
                    most);
    return M6X09_OK;
}

m6x09_status x09_take_location(session *self, const char *text, m6x09_location *location)
{
    scope names = x09_selected_scope(self);
    return x09_evaluate_address(&names, text, location, self->error);
}

/* True if the bracket that `text` starts with is closed by its last character. */
static bool is_bracketed(const char *text)
{
    int depth = 0;
    for (; *text; text++)
        if ((depth += depth_change(*text)) <= 0)
            break;
    return (*text == ')' || *text == ']') && !text[1];
}

unsigned x09_cut_memory(char **text)
{
    static const char *const widths[] = {"byte(", "word(", "long("};
    if (**text == '*') {
        ++*text;
        return 1;
    }
    unsigned size = **text == '[';
    for (unsigned i = 0; i < COUNT_OF(widths); i++)
        if (span_take_prefix(&(span){*text, strlen(*text)}, widths[i]))
            size = 1U << i;
    char *bracket = strpbrk(*text, "([");
    if (!size || !is_bracketed(bracket))
        return 0;
    bracket[strlen(bracket) - 1] = '\0';
    *text = bracket + 1;
    return size;
}

bool x09_find_register(const session *self, const char *name, m6x09_reg *reg)
{
    name += *name == '$';
    return m6x09_model_find_reg(m6x09_cpu_model(self->cpu), same_letters(name, "sp") ? "s" : name,
                                reg) == M6X09_OK;
}

/* As an expression reads it: $A is hex, and a symbol hides a register. */
static bool names_register(session *self, const char *text)
{
    m6x09_reg reg;
    bool is_hex = *text == '$' && strspn(text + 1, "ABCDEF") == strlen(text + 1);
    return !is_hex && !m6x09_symbols_find(self->symbols, text, &(uint32_t){0}) &&
           x09_find_register(self, text, &reg);
}

m6x09_status x09_take_range(session *self, char *text, m6x09_location *first, m6x09_location *last)
{
    const char *length_text = x09_cut_at(text, ",");
    typed_value object = {0};
    TRY(x09_find_object(self, text, &object));
    if (!length_text && object.is_object && object.type.size) {
        *first = object.place;
        *last = object.place + object.type.size - 1;
        return M6X09_OK;
    }
    int64_t length = x09_cut_memory(&text);
    if (!length && !length_text && names_register(self, text))
        return complain(self, "only memory can be watched; *%s is the byte that %s points to", text,
                        text);
    length = length ? length : 1;
    TRY(x09_take_location(self, text, first));
    uint32_t room = room_at(self->cpu, *first);
    if (length_text)
        TRY(x09_take_number(self, length_text, 1, room, &length));
    *last = *first + (uint32_t)length - 1;
    return length <= room ? M6X09_OK : complain(self, "that would pass the end of memory");
}

/* "+LINES" or "-LINES", from the line of PC. */
static bool offset_line(const session *self, const char *text, span *file, unsigned *line)
{
    uint64_t offset = 0;
    place_names here =
        x09_name_place(self->symbols, x09_place_at(self->cpu, program_counter(self->cpu)));
    if (!is_among(*text, "+-") || !here.file ||
        parse_number(span_of(text + 1), 10, INT_MAX, &offset) != M6X09_OK)
        return false;
    *file = span_of(here.file);
    *line = *text == '+'         ? here.line + (unsigned)offset
            : here.line > offset ? here.line - (unsigned)offset
                                 : 1;
    return true;
}

bool x09_take_line_number(const session *self, const char *text, span *file, unsigned *line)
{
    if (offset_line(self, text, file, line))
        return true;
    if (*text == '*' || !x09_split_line_number(self->cpu, text, file, line))
        return false;
    if (!file->length && self->listed_file)
        *file = span_of(self->listed_file);
    return true;
}

m6x09_status x09_take_place(session *self, const char *text, m6x09_location *location)
{
    span file;
    unsigned line;
    bool is_line = x09_take_line_number(self, text, &file, &line);
    *location = program_counter(self->cpu);
    if (is_line)
        TRY(x09_locate_line(self->symbols, file, line, location, self->error));
    else if (is_among(*text, "+-"))
        return complain(self, "%s is no count of lines from a known line", text);
    else if (*text)
        TRY(x09_take_location(self, text + (*text == '*'), location));

    const x09_declaration *function = x09_function_at(self->symbols, *location);
    span name = span_of(text);
    if (function && *location == function->location &&
        (is_line || spells(span_take_until(&name, '@'), function->name)))
        *location = function_body(function);
    return M6X09_OK;
}
