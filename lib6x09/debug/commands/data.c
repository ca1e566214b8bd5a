/* Showing and changing values, registers and memory. */
#include "session.h"

#define VALUE_FORMATS "xzduotcasi"

enum {
    ROW_VALUES = 8,
    ROW_BYTES = 16,
    DEFAULT_BYTES = 16,
    MAX_STRING = 200
};

m6x09_status x09_take_layout(session *self, char **text, const char *letters, layout *chosen)
{
    *chosen = (layout){0};
    if (**text != '/')
        return M6X09_OK;
    const char *at = *text + 1;
    *text = x09_cut_word(*text);
    for (; is_digit(*at) && strchr(letters, 'b'); at++)
        if ((chosen->count = chosen->count * 10 + *at - '0') > 0x10000)
            return complain(self, "the count is more than 65536");
    for (; *at; at++) {
        if (!strchr(letters, *at))
            return complain(self, "'%c' is none of the format letters %s", *at, letters);
        if (strchr("bhw", *at))
            chosen->unit = *at == 'b' ? 1 : *at == 'h' ? 2 : 4;
        else
            chosen->format = *at == 'z' ? 'x' : *at;
    }
    return M6X09_OK;
}

static void print_character(session *self, uint8_t byte, char quote)
{
    if (byte < ' ' || byte > '~')
        x09_say(self, "\\x%02X", byte);
    else
        x09_say(self, "%s%c", byte == quote || byte == '\\' ? "\\" : "", byte);
}

/* The fewest bytes, of 1, 2, 4 or 8, that hold a value. */
static unsigned natural_unit(int64_t value)
{
    unsigned unit = 1;
    while (unit < 8 && (value < 0 ? ~(uint64_t)value * 2 : (uint64_t)value) >> 8 * unit != 0)
        unit *= 2;
    return unit;
}

static void print_value(session *self, int64_t value, char format, unsigned unit)
{
    uint64_t bits = (uint64_t)value & UINT64_MAX >> (64 - 8 * unit);
    switch (format) {
    case 'd':
        x09_say(self, "%" PRId64, value);
        break;
    case 'u':
        x09_say(self, "%" PRIu64, bits);
        break;
    case 'o':
        x09_say(self, "@%" PRIo64, bits);
        break;
    case 't':
        x09_say(self, "%%");
        for (unsigned bit = 8 * unit; bit--;)
            x09_say(self, "%u", (unsigned)(bits >> bit & 1));
        break;
    case 'c':
        x09_say(self, "'");
        print_character(self, (uint8_t)bits, '\'');
        x09_say(self, "'");
        break;
    case 'a':
        x09_show_address(self, (uint16_t)bits);
        break;
    default:
        x09_say(self, "$%0*" PRIX64, (int)(2 * unit), bits);
        if (format != 'x')
            x09_say(self, " (%" PRId64 ")", value);
    }
}

uint32_t x09_show_string(session *self, m6x09_location first)
{
    uint32_t room = room_at(self->cpu, first);
    uint32_t length = 0;
    x09_say(self, "\"");
    while (length < room && length < MAX_STRING) {
        int byte = x09_peek(self->cpu, first + length++);
        if (byte <= 0)
            break;
        print_character(self, (uint8_t)byte, '"');
    }
    x09_say(self, "\"");
    return length;
}

static uint32_t print_string(session *self, m6x09_location first)
{
    x09_show_address(self, first);
    x09_say(self, ": ");
    uint32_t length = x09_show_string(self, first);
    x09_say(self, "\n");
    return length;
}

static void print_location(session *self, m6x09_location location)
{
    int32_t address = x09_place_at(self->cpu, location).address;
    x09_show_address(self, location);
    if (address < 0)
        x09_say(self, ", not mapped");
    else
        x09_say(self, ", mapped at $%04X", (unsigned)address);
}

static void print_expression(session *self, const char *text, typed_value value, char format)
{
    m6x09_location location = (m6x09_location)value.number;
    location = value.is_location ? location : location & last_address(self->cpu);
    if (format == 'i') {
        x09_show_instruction(self, location);
    } else if (format == 's') {
        print_string(self, location);
    } else {
        x09_say(self, "%s = ", text);
        if (value.type.shape != UNTYPED && !format && (value.is_object || !value.is_location))
            x09_show_typed(self, value);
        else if (value.is_location)
            print_location(self, location);
        else
            print_value(self, value.number, format, natural_unit(value.number));
        x09_say(self, "\n");
    }
}

static m6x09_status evaluate(const session *self, const char *text, typed_value *value,
                             m6x09_error *error)
{
    scope names = x09_selected_scope(self);
    return x09_evaluate(&names, text, value, error);
}

static m6x09_status print(session *self, char *text, int variant)
{
    (void)variant;
    layout chosen;
    typed_value value = {0};
    TRY(x09_take_layout(self, &text, VALUE_FORMATS, &chosen));
    TRY(evaluate(self, text, &value, self->error));
    print_expression(self, text, value, chosen.format);
    return M6X09_OK;
}

/* Memory */

static void print_stored_value(session *self, m6x09_location first, layout chosen)
{
    int64_t value = 0;
    if (x09_peek_number(self->cpu, first, chosen.unit, chosen.format == 'd', &value))
        print_value(self, value, chosen.format, chosen.unit);
    else
        x09_say(self, "--");
}

static void print_row_start(session *self, m6x09_location first)
{
    char text[MAX_LOCATION_TEXT];
    x09_say(self, "%s:", x09_format_location(self->cpu, first, text) + is_address(first));
}

static void print_bytes(session *self, m6x09_location first, uint32_t count)
{
    char text[ROW_BYTES + 1] = "";
    print_row_start(self, first);
    for (uint32_t i = 0; i < count; i++) {
        int byte = x09_peek(self->cpu, first + i);
        x09_say(self, byte < 0 ? " --" : " %02X", (unsigned)byte);
        text[i] = (char)(is_printable(byte) ? byte : '.');
    }
    x09_say(self, "%*s  %s\n", 3 * (int)(ROW_BYTES - count), "", text);
}

static uint32_t print_values(session *self, m6x09_location first, layout chosen)
{
    uint32_t room = room_at(self->cpu, first);
    uint32_t size = chosen.count * chosen.unit < room ? chosen.count * chosen.unit : room;
    bool as_bytes = chosen.format == 'x' && chosen.unit == 1;
    uint32_t row = as_bytes ? ROW_BYTES : ROW_VALUES * chosen.unit;
    for (uint32_t start = 0; start < size; start += row) {
        uint32_t count = size - start < row ? size - start : row;
        if (as_bytes) {
            print_bytes(self, first + start, count);
            continue;
        }
        print_row_start(self, first + start);
        for (uint32_t done = 0; done < count; done += chosen.unit) {
            x09_say(self, " ");
            print_stored_value(self, first + start + done, chosen);
        }
        x09_say(self, "\n");
    }
    return size;
}

static m6x09_status examine(session *self, char *text, int variant)
{
    (void)variant;
    layout chosen;
    m6x09_location first = self->next_examined;
    TRY(x09_take_layout(self, &text, VALUE_FORMATS "bhw", &chosen));
    if (*text)
        TRY(x09_take_location(self, text, &first));
    if (!*text && !chosen.count && !chosen.format && !chosen.unit)
        chosen = self->examined;
    chosen.format = chosen.format ? chosen.format : 'x';
    chosen.unit = chosen.unit ? chosen.unit : chosen.format == 'a' ? 2 : 1;
    if (!chosen.count)
        chosen.count = chosen.format == 'x' && chosen.unit == 1 ? DEFAULT_BYTES : 1;
    self->examined = chosen;

    uint32_t done = 0;
    if (chosen.format != 's' && chosen.format != 'i')
        done = print_values(self, first, chosen);
    else
        for (unsigned i = 0; i < chosen.count && done < room_at(self->cpu, first); i++)
            done += chosen.format == 's' ? print_string(self, first + done)
                                         : x09_show_instruction(self, first + done);
    self->next_examined = wrap_location(self->cpu, first, done);
    return M6X09_OK;
}

/* Changes */

static m6x09_status take_value(session *self, const char *text, unsigned unit, byte_buffer *bytes)
{
    size_t length = strlen(text);
    bool is_string = length > 2 && text[0] == '"' && text[length - 1] == '"';
    int64_t most = (INT64_C(1) << 8 * unit) - 1;
    int64_t value = 0;
    if (!is_string)
        TRY(x09_take_number(self, text, ~(most / 2), most, &value));
    uint8_t *added = buffer_extend(bytes, is_string ? length - 2 : unit);
    if (!added)
        return x09_explain(self, M6X09_ERROR_MEMORY);
    if (is_string)
        memcpy(added, text + 1, length - 2);
    for (unsigned i = unit; !is_string && i--;)
        *added++ = (uint8_t)((uint64_t)value >> 8 * i);
    return M6X09_OK;
}

m6x09_status x09_take_values(session *self, char *text, unsigned unit, byte_buffer *bytes)
{
    for (char *rest; text; text = rest) {
        rest = x09_cut_at(text, ",");
        TRY(take_value(self, text, unit, bytes));
    }
    return M6X09_OK;
}

static m6x09_status set_memory(session *self, m6x09_location first, unsigned unit, char *values)
{
    byte_buffer bytes = {0};
    m6x09_status status = x09_take_values(self, values, unit, &bytes);
    if (status == M6X09_OK)
        status = x09_poke(self->cpu, first, bytes.data, bytes.size, self->error);
    free(bytes.data);
    return status;
}

/* By the letter that follows "cc.". */
static m6x09_status set_flag(session *self, const char *name, const char *text)
{
    const char *letters = m6x09_model_flag_names(m6x09_cpu_model(self->cpu));
    const char *letter = is_letter(*name) && !name[1] ? strchr(letters, to_upper(*name)) : NULL;
    if (!letter)
        return complain(self, "this CPU has no flag '%s'", name);
    int64_t value = 0;
    TRY(x09_take_number(self, text, 0, 1, &value));
    uint32_t bit = 0x80U >> (letter - letters);
    uint32_t others = m6x09_cpu_get_reg(self->cpu, M6X09_REG_CC) & ~bit;
    m6x09_cpu_set_reg(self->cpu, M6X09_REG_CC, value ? others | bit : others);
    return M6X09_OK;
}

static m6x09_status set_register(session *self, const char *name, const char *text)
{
    m6x09_model model = m6x09_cpu_model(self->cpu);
    m6x09_reg reg;
    if (spells(span_first(span_of(name + (*name == '$')), 3), "cc."))
        return set_flag(self, strchr(name, '.') + 1, text);
    if (!x09_find_register(self, name, &reg))
        return complain(self,
                        "the %s has no register '%s'; for memory, set byte(ADDR) or word(ADDR)",
                        m6x09_model_name(model), name);
    int64_t most = (INT64_C(1) << m6x09_model_reg_bits(model, reg)) - 1;
    int64_t value = 0;
    TRY(x09_take_number(self, text, ~(most / 2), most, &value));
    return x09_explain(self, m6x09_cpu_set_reg(self->cpu, reg, (uint32_t)(value & most)));
}

static m6x09_status set(session *self, char *text, int variant)
{
    (void)variant;
    char *value = x09_cut_at(text, "=");
    if (!value)
        return complain(self, "usage: set TARGET = EXPR");
    if (strncmp(text, "var ", 4) == 0 || strncmp(text, "variable ", 9) == 0)
        text = x09_cut_word(text);
    typed_value target = {0};
    TRY(x09_find_object(self, text, &target));
    if (target.is_object)
        return target.type.shape == INTEGER || target.type.shape == POINTER
                   ? set_memory(self, target.place, target.type.size, value)
                   : complain(self, "%s is no single number; set its elements or its bytes", text);
    unsigned unit = x09_cut_memory(&text);
    if (!unit)
        return set_register(self, text, value);
    m6x09_location first = 0;
    TRY(x09_take_location(self, text, &first));
    return set_memory(self, first, unit, value);
}

static m6x09_status set_line(session *self, char *text, int variant)
{
    static const char *const names[] = {"irq",   "firq",  "nmi", "halt",
                                        "reset", "timer", "sci", "spi"};
    (void)variant;
    const char *level = x09_cut_word(text);
    bool on = strcmp(level, "on") == 0;
    for (size_t line = 0; line < COUNT_OF(names) && (on || strcmp(level, "off") == 0); line++)
        if (same_letters(text, names[line]))
            return m6x09_cpu_set_line(self->cpu, (m6x09_line)line, on) == M6X09_OK
                       ? M6X09_OK
                       : complain(self, "this CPU has no %s line", names[line]);
    return complain(self, "usage: signal irq|firq|nmi|halt|reset|timer|sci|spi on|off");
}

/* Displays */

static void show_display(session *self, const display *shown)
{
    typed_value value = {0};
    m6x09_error error = M6X09_ERROR_INIT;
    x09_say(self, "%d: ", (int)(shown - self->displays) + 1);
    if (evaluate(self, shown->expression, &value, &error) != M6X09_OK)
        x09_say(self, "%s: %s\n", shown->expression, error.message);
    else
        print_expression(self, shown->expression, value, shown->format);
}

m6x09_status x09_show_displays(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    for (size_t i = 0; i < MAX_DISPLAYS; i++)
        if (self->displays[i].expression)
            show_display(self, &self->displays[i]);
    return M6X09_OK;
}

static m6x09_status add_display(session *self, char *text, int variant)
{
    if (!*text)
        return x09_show_displays(self, text, variant);
    layout chosen;
    typed_value value;
    TRY(x09_take_layout(self, &text, VALUE_FORMATS, &chosen));
    TRY(evaluate(self, text, &value, self->error));
    for (display *slot = self->displays; slot < self->displays + MAX_DISPLAYS; slot++) {
        if (slot->expression)
            continue;
        *slot = (display){malloc(strlen(text) + 1), chosen.format};
        if (!slot->expression)
            return x09_explain(self, M6X09_ERROR_MEMORY);
        memcpy(slot->expression, text, strlen(text) + 1);
        show_display(self, slot);
        return M6X09_OK;
    }
    return complain(self, "there are already %d displays", MAX_DISPLAYS);
}

static m6x09_status remove_display(session *self, char *text, int variant)
{
    (void)variant;
    int64_t number = 0;
    if (*text)
        TRY(x09_take_number(self, text, 1, MAX_DISPLAYS, &number));
    if (number && !self->displays[number - 1].expression)
        return complain(self, "there is no display %d", (int)number);
    for (int i = 0; i < MAX_DISPLAYS; i++) {
        if (number && number != i + 1)
            continue;
        free(self->displays[i].expression);
        self->displays[i].expression = NULL;
    }
    return M6X09_OK;
}

const command x09_data_commands[] = {
    {"print", "p", "[/F] EXPR",
     "show a value; F is x (hex), d, u (decimal), o (octal), t (binary), c (character), a "
     "(address), s (string) or i (instruction)",
     print, 0, 0},
    {"x", NULL, "[/NFU] [ADDR]",
     "show N items of memory; F is as for print, and U is b, h or w for 1, 2 or 4 bytes", examine,
     0, GOES_ON},
    {"set", NULL, "TARGET = EXPR",
     "change a register, a flag such as cc.z, a variable, byte(ADDR) or word(ADDR); memory takes a "
     "list",
     set, 0, CHANGES},
    {"signal", NULL, "LINE on|off", "drive irq, firq, nmi, halt, reset, timer, sci or spi",
     set_line, 0, CHANGES},
    {"display", NULL, "[/F] [EXPR]", "show a value at every stop", add_display, 0, 0},
    {"undisplay", NULL, "[N]", "remove a display, or all", remove_display, 0, 0},
    {0}};
