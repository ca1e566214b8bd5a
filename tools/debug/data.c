/* Showing and changing values, registers and memory. */
#include "session.h"
#include "show.h"

#include <6x09/expression.h>
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#define VALUE_FORMATS "xzduotcasi"

enum {
    ROW_VALUES = 8,
    DEFAULT_BYTES = 16,
    LONGEST_STRING = 200
};

static outcome take_layout(session *self, char **text, const char *letters, layout *chosen)
{
    *chosen = (layout){0};
    if (**text != '/')
        return SUCCESS;
    const char *at = *text + 1;
    *text = cut_word(*text);
    for (; isdigit((uint8_t)*at) && strchr(letters, 'b'); at++)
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
    return SUCCESS;
}

static void print_character(uint8_t byte, char quote)
{
    if (byte < ' ' || byte > '~')
        printf("\\x%02X", byte);
    else
        printf("%s%c", byte == quote || byte == '\\' ? "\\" : "", byte);
}

/* The fewest bytes, of 1, 2, 4 or 8, that hold a value. */
static unsigned natural_unit(int64_t value)
{
    unsigned unit = 1;
    while (unit < 8 && (value < 0 ? ~(uint64_t)value * 2 : (uint64_t)value) >> 8 * unit != 0)
        unit *= 2;
    return unit;
}

static void print_value(const session *self, int64_t value, char format, unsigned unit)
{
    uint64_t bits = (uint64_t)value & UINT64_MAX >> (64 - 8 * unit);
    switch (format) {
    case 'd':
        printf("%" PRId64, value);
        break;
    case 'u':
        printf("%" PRIu64, bits);
        break;
    case 'o':
        printf("@%" PRIo64, bits);
        break;
    case 't':
        putchar('%');
        for (unsigned bit = 8 * unit; bit--;)
            putchar(bits >> bit & 1 ? '1' : '0');
        break;
    case 'c':
        putchar('\'');
        print_character((uint8_t)bits, '\'');
        putchar('\'');
        break;
    case 'a':
        print_address(self, (uint16_t)bits);
        break;
    default:
        printf("$%0*" PRIX64, (int)(2 * unit), bits);
        if (format != 'x')
            printf(" (%" PRId64 ")", value);
    }
}

/* Returns the bytes that it has covered, as print_values() does. */
static uint32_t print_string(const session *self, uint32_t address)
{
    uint32_t room = address_space(self->host.cpu) - address;
    uint32_t length = 0;
    print_address(self, (uint16_t)address);
    printf(": \"");
    while (length < room && length < LONGEST_STRING) {
        int byte = m6x09_cpu_peek(self->host.cpu, (uint16_t)(address + length++));
        if (byte <= 0)
            break;
        print_character((uint8_t)byte, '"');
    }
    puts("\"");
    return length;
}

static void print_expression(const session *self, const char *text, int64_t value, char format)
{
    uint16_t address = (uint16_t)(value & (address_space(self->host.cpu) - 1));
    if (format == 'i') {
        print_instruction(self, address);
    } else if (format == 's') {
        print_string(self, address);
    } else {
        print_text(stdout, "%s = ", text);
        print_value(self, value, format, natural_unit(value));
        putchar('\n');
    }
}

static outcome print(session *self, char *text, int variant)
{
    (void)variant;
    layout chosen;
    int64_t value = 0;
    TRY(take_layout(self, &text, VALUE_FORMATS, &chosen));
    TRY(evaluate(self, text, &value));
    print_expression(self, text, value, chosen.format);
    return SUCCESS;
}

/* Memory */

static void print_stored_value(const session *self, uint32_t address, layout chosen)
{
    int64_t value = 0;
    for (unsigned i = 0; i < chosen.unit; i++) {
        int byte = m6x09_cpu_peek(self->host.cpu, (uint16_t)(address + i));
        if (byte < 0) {
            printf("--");
            return;
        }
        value = value * 256 + (i == 0 && chosen.format == 'd' ? (int8_t)byte : byte);
    }
    print_value(self, value, chosen.format, chosen.unit);
}

static uint32_t print_values(const session *self, uint32_t first, layout chosen)
{
    uint32_t room = address_space(self->host.cpu) - first;
    uint32_t size = chosen.count * chosen.unit < room ? chosen.count * chosen.unit : room;
    if (chosen.format == 'x' && chosen.unit == 1) {
        show_memory(self->host.cpu, (uint16_t)first, (uint16_t)(first + size - 1), true);
        return size;
    }
    for (uint32_t done = 0; done < size; done += chosen.unit) {
        if (done % (ROW_VALUES * chosen.unit) == 0)
            printf("%s%04" PRIX32 ":", done ? "\n" : "", first + done);
        putchar(' ');
        print_stored_value(self, first + done, chosen);
    }
    putchar('\n');
    return size;
}

static outcome examine(session *self, char *text, int variant)
{
    (void)variant;
    layout chosen;
    uint16_t first = self->next_examined;
    TRY(take_layout(self, &text, VALUE_FORMATS "bhw", &chosen));
    if (*text)
        TRY(evaluate_address(self, text, &first));
    if (!*text && !chosen.count && !chosen.format && !chosen.unit)
        chosen = self->examined;
    chosen.format = chosen.format ? chosen.format : 'x';
    chosen.unit = chosen.unit ? chosen.unit : chosen.format == 'a' ? 2 : 1;
    if (!chosen.count)
        chosen.count = chosen.format == 'x' && chosen.unit == 1 ? DEFAULT_BYTES : 1;
    self->examined = chosen;

    uint32_t space = address_space(self->host.cpu);
    uint32_t address = first % space;
    if (chosen.format != 's' && chosen.format != 'i')
        address += print_values(self, address, chosen);
    else
        for (unsigned i = 0; i < chosen.count && address < space; i++)
            address += chosen.format == 's' ? print_string(self, address)
                                            : print_instruction(self, (uint16_t)address);
    self->next_examined = (uint16_t)address;
    return SUCCESS;
}

/* Changes */

outcome store(session *self, uint16_t address, const uint8_t *bytes, size_t size)
{
    m6x09_image *image = m6x09_image_new();
    if (!image)
        return out_of_memory();
    m6x09_error error = M6X09_ERROR_INIT;
    outcome result = m6x09_image_put(image, address, bytes, size) == M6X09_OK
                         ? complain_of(self, m6x09_cpu_load(self->host.cpu, image, &error), &error)
                         : complain(self, "that would pass the end of memory");
    m6x09_image_free(image);
    return result;
}

static outcome set_memory(session *self, const char *place, unsigned unit, char *values)
{
    uint16_t address;
    uint8_t bytes[LONGEST_LINE / 2 * 4]; /* a value takes at least a digit and a comma */
    size_t size = 0;
    int64_t most = (INT64_C(1) << 8 * unit) - 1;
    TRY(evaluate_address(self, place, &address));
    for (char *rest; values; values = rest) {
        int64_t value = 0;
        rest = cut_at(values, ",");
        TRY(evaluate_within(self, values, ~(most / 2), most, &value));
        for (unsigned i = unit; i--;)
            bytes[size++] = (uint8_t)((uint64_t)value >> 8 * i);
    }
    return store(self, address, bytes, size);
}

/* By the letter that follows "cc.". */
static outcome set_flag(session *self, const char *name, const char *text)
{
    const char *letters = m6x09_model_flag_names(m6x09_cpu_model(self->host.cpu));
    const char *letter =
        isalpha((uint8_t)*name) && !name[1] ? strchr(letters, toupper(*name)) : NULL;
    if (!letter)
        return complain(self, "this CPU has no flag '%s'", name);
    int64_t value = 0;
    TRY(evaluate_within(self, text, 0, 1, &value));
    uint32_t bit = 0x80U >> (letter - letters);
    uint32_t others = m6x09_cpu_get_reg(self->host.cpu, M6X09_REG_CC) & ~bit;
    m6x09_cpu_set_reg(self->host.cpu, M6X09_REG_CC, value ? others | bit : others);
    return SUCCESS;
}

static outcome set_register(session *self, const char *name, const char *text)
{
    m6x09_model model = m6x09_cpu_model(self->host.cpu);
    m6x09_reg reg;
    if (strncasecmp(name + (*name == '$'), "cc.", 3) == 0)
        return set_flag(self, strchr(name, '.') + 1, text);
    if (!find_register(self, name, &reg))
        return complain(self,
                        "the %s has no register '%s'; for memory, set byte(ADDR) or word(ADDR)",
                        m6x09_model_name(model), name);
    int64_t most = (INT64_C(1) << m6x09_model_reg_bits(model, reg)) - 1;
    int64_t value = 0;
    TRY(evaluate_within(self, text, ~(most / 2), most, &value));
    return complain_of(self, m6x09_cpu_set_reg(self->host.cpu, reg, (uint32_t)(value & most)),
                       NULL);
}

static outcome set(session *self, char *text, int variant)
{
    (void)variant;
    char *value = cut_at(text, "=");
    if (!value)
        return complain(self, "usage: set TARGET = EXPR");
    if (strncmp(text, "var ", 4) == 0 || strncmp(text, "variable ", 9) == 0)
        text = cut_word(text);
    unsigned unit = cut_memory(&text);
    return unit ? set_memory(self, text, unit, value) : set_register(self, text, value);
}

static outcome set_line(session *self, char *text, int variant)
{
    static const char *const names[] = {"irq", "firq", "nmi", "halt", "reset", "timer"};
    (void)variant;
    const char *level = cut_word(text);
    bool on = strcmp(level, "on") == 0;
    for (size_t line = 0; line < COUNT_OF(names) && (on || strcmp(level, "off") == 0); line++)
        if (strcasecmp(text, names[line]) == 0)
            return m6x09_cpu_set_line(self->host.cpu, (m6x09_line)line, on) == M6X09_OK
                       ? SUCCESS
                       : complain(self, "this CPU has no %s line", names[line]);
    return complain(self, "usage: signal irq|firq|nmi|halt|reset|timer on|off");
}

/* Displays */

static void show_display(const session *self, const display *shown)
{
    int64_t value;
    m6x09_error error = M6X09_ERROR_INIT;
    printf("%d: ", (int)(shown - self->displays) + 1);
    if (m6x09_evaluate(self->host.cpu, shown->expression, self->host.symbols, &value, &error))
        print_text(stdout, "%s: %s\n", shown->expression, error.message);
    else
        print_expression(self, shown->expression, value, shown->format);
}

outcome show_displays(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    for (size_t i = 0; i < MOST_DISPLAYS; i++)
        if (self->displays[i].expression)
            show_display(self, &self->displays[i]);
    return SUCCESS;
}

static outcome add_display(session *self, char *text, int variant)
{
    if (!*text)
        return show_displays(self, text, variant);
    layout chosen;
    int64_t value;
    TRY(take_layout(self, &text, VALUE_FORMATS, &chosen));
    TRY(evaluate(self, text, &value));
    for (display *slot = self->displays; slot < self->displays + MOST_DISPLAYS; slot++) {
        if (slot->expression)
            continue;
        *slot = (display){strdup(text), chosen.format};
        if (!slot->expression)
            return out_of_memory();
        show_display(self, slot);
        return SUCCESS;
    }
    return complain(self, "there are already %d displays", MOST_DISPLAYS);
}

static outcome remove_display(session *self, char *text, int variant)
{
    (void)variant;
    int64_t number = 0;
    if (*text)
        TRY(evaluate_within(self, text, 1, MOST_DISPLAYS, &number));
    if (number && !self->displays[number - 1].expression)
        return complain(self, "there is no display %d", (int)number);
    for (int i = 0; i < MOST_DISPLAYS; i++) {
        if (number && number != i + 1)
            continue;
        free(self->displays[i].expression);
        self->displays[i].expression = NULL;
    }
    return SUCCESS;
}

const verb data_verbs[] = {
    {"print", "p", "[/F] EXPR",
     "show a value; F is x (hex), d, u (decimal), o (octal), t (binary), c (character), a "
     "(address), s (string) or i (instruction)",
     print, 0, 0},
    {"x", NULL, "[/NFU] [ADDR]",
     "show N items of memory; F is as for print, and U is b, h or w for 1, 2 or 4 bytes", examine,
     0, GOES_ON},
    {"set", NULL, "TARGET = EXPR",
     "change a register, a flag such as cc.z, byte(ADDR) or word(ADDR); memory takes a list", set,
     0, 0},
    {"signal", NULL, "LINE on|off", "drive irq, firq, nmi, halt, reset or timer", set_line, 0, 0},
    {"display", NULL, "[/F] [EXPR]", "show a value at every stop", add_display, 0, 0},
    {"undisplay", NULL, "[N]", "remove a display, or all", remove_display, 0, 0},
    {0}};
