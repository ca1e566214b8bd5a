/* The debugger's commands for a machine's devices and pins. */
#include "machine/machine.h"

#include "common/span.h"
#include <6x09/inspect.h>

enum {
    LINE_WIDTH = 80,
    MAX_WORD = 64,
    PINS_PER_LINE = 8
};

/* A heading and its items, in lines that are wrapped. */
typedef struct paragraph {
    m6x09_session *session;
    size_t column;
} paragraph;

PRINTF_LIKE(2, 3) static void add_word(paragraph *text, const char *format, ...)
{
    char word[2 * MAX_WORD];
    va_list values;
    va_start(values, format);
    vsnprintf(word, sizeof word, format, values);
    va_end(values);
    if (text->column && text->column + strlen(word) >= LINE_WIDTH) {
        m6x09_session_print(text->session, "\n ");
        text->column = 1;
    }
    m6x09_session_print(text->session, word);
    text->column += strlen(word);
}

static void end_paragraph(paragraph *text)
{
    if (text->column)
        m6x09_session_print(text->session, "\n");
    text->column = 0;
}

/* Devices */

static void add_item(void *text, const char *name, uint32_t value, unsigned bits)
{
    char word[MAX_WORD];
    snprintf(word, sizeof word, "%s", name);
    for (char *blank = word; (blank = strchr(blank, ' '));)
        *blank = '_';
    if (bits <= 1)
        add_word(text, " %s=%u", word, (unsigned)value);
    else
        add_word(text, " %s=$%0*lX", word, (int)(bits < 32 ? bits + 3 : 32) / 4,
                 (unsigned long)value);
}

static void show_device(const m6x09_board *board, const char *name, paragraph *text)
{
    add_word(text, "%s (%s):", name, m6x09_board_device_type_name(board, name));
    m6x09_board_show_device(board, name, add_item, text);
    end_paragraph(text);
}

static void show_mcu_registers(const m6x09_machine *machine, paragraph *text)
{
    add_word(text, "%s (registers):", m6x09_mcu_name(machine->mcu));
    for (uint32_t at = 0; at < address_count(machine->cpu); at++) {
        int byte = m6x09_cpu_peek(machine->cpu, (uint16_t)at);
        if (byte >= 0 &&
            m6x09_mcu_region_at(machine->mcu, (uint16_t)at) == M6X09_MCU_REGION_REGISTERS)
            add_word(text, " [$%02X]=$%02X", (unsigned)at, (unsigned)byte);
    }
    end_paragraph(text);
}

static m6x09_status show_devices(void *user, m6x09_session *session, const char *wanted,
                                 m6x09_error *error)
{
    const m6x09_machine *machine = user;
    paragraph text = {session, 0};
    const char *name;
    if (*wanted && !(machine->board && m6x09_board_device_type_name(machine->board, wanted)))
        return fail(error, M6X09_ERROR_ARGUMENT, "there is no device '%s'", wanted);
    if (*wanted)
        show_device(machine->board, wanted, &text);
    else if (machine->mcu)
        show_mcu_registers(machine, &text);
    else if (!machine->board || !m6x09_board_device_at(machine->board, 0))
        m6x09_session_print(session, "No devices\n");
    else
        for (size_t i = 0; (name = m6x09_board_device_at(machine->board, i)); i++)
            show_device(machine->board, name, &text);
    return M6X09_OK;
}

static m6x09_status write_item(void *user, m6x09_session *session, const char *argument,
                               m6x09_error *error)
{
    const m6x09_machine *machine = user;
    const char *equals = strchr(argument, '=');
    char name[MAX_WORD];
    char item[MAX_WORD];
    span target = span_between(argument, equals ? equals : argument);
    if (!machine->board)
        return fail(error, M6X09_ERROR_UNSUPPORTED, "only a board has devices; use set");
    if (!span_copy(name, sizeof name, span_take_word(&target)) ||
        !span_copy(item, sizeof item, span_trim(target)) || !*item)
        return fail(error, M6X09_ERROR_ARGUMENT, "usage: device NAME ITEM = EXPR");
    for (char *joint = item; (joint = strchr(joint, '_'));)
        *joint = ' ';

    m6x09_value value = {.size = sizeof value};
    m6x09_status status = m6x09_session_evaluate(session, equals + 1, &value, error);
    if (status == M6X09_OK)
        status = m6x09_board_write_item(machine->board, name, item, value.number, error);
    return status == M6X09_OK ? show_devices(user, session, name, error) : status;
}

/* Pins */

static const char *const levels[] = {[M6X09_LOW] = "0", [M6X09_HIGH] = "1", [M6X09_FLOATING] = "z"};

static m6x09_status take_pin(const m6x09_mcu *mcu, span word, m6x09_pin *pin, m6x09_error *error)
{
    char name[MAX_WORD];
    if (span_copy(name, sizeof name, word) && m6x09_mcu_find_pin(mcu, name, pin) == M6X09_OK)
        return M6X09_OK;
    return fail(error, M6X09_ERROR_ARGUMENT, "the %s has no pin '%.*s'", m6x09_mcu_name(mcu),
                SHOWN(word));
}

static m6x09_status refuse_pins(const m6x09_machine *machine, m6x09_error *error)
{
    return fail(error, M6X09_ERROR_UNSUPPORTED, "%s is no microcontroller, and has no such pins",
                m6x09_machine_name(machine));
}

static void add_pin(paragraph *text, m6x09_mcu *mcu, m6x09_pin pin)
{
    add_word(text, "%s%s=%s", text->column ? " " : "", m6x09_pin_name(pin),
             levels[m6x09_mcu_get_pin(mcu, pin)]);
}

static m6x09_status show_pins(void *user, m6x09_session *session, const char *names,
                              m6x09_error *error)
{
    m6x09_mcu *mcu = mcu_within(user);
    paragraph text = {session, 0};
    m6x09_status status = M6X09_OK;
    if (!mcu)
        return refuse_pins(user, error);
    for (m6x09_pin pin = M6X09_PIN_PA0; !*names && m6x09_pin_name(pin); pin++) {
        if (pin % PINS_PER_LINE == 0)
            end_paragraph(&text);
        if (m6x09_mcu_has_pin(mcu, pin))
            add_pin(&text, mcu, pin);
    }
    for (span rest = span_of(names); rest.length && status == M6X09_OK;) {
        m6x09_pin pin = M6X09_PIN_PA0;
        status = take_pin(mcu, span_take_word(&rest), &pin, error);
        if (status == M6X09_OK)
            add_pin(&text, mcu, pin);
    }
    end_paragraph(&text);
    return status;
}

static m6x09_status drive_pin(void *user, m6x09_session *session, const char *argument,
                              m6x09_error *error)
{
    m6x09_mcu *mcu = mcu_within(user);
    span rest = span_of(argument);
    span name = span_take_word(&rest);
    m6x09_pin pin = M6X09_PIN_PA0;
    if (!mcu)
        return refuse_pins(user, error);
    m6x09_status status = take_pin(mcu, name, &pin, error);
    if (status != M6X09_OK)
        return status;
    for (m6x09_level level = M6X09_LOW; level <= M6X09_FLOATING; level++) {
        if (!spells(span_trim(rest), levels[level]))
            continue;
        if (m6x09_mcu_set_pin(mcu, pin, level) != M6X09_OK)
            return fail(error, M6X09_ERROR_ARGUMENT, "%s is an output", m6x09_pin_name(pin));
        return show_pins(user, session, m6x09_pin_name(pin), error);
    }
    return fail(error, M6X09_ERROR_ARGUMENT, "usage: pin NAME 0|1|z");
}

m6x09_status m6x09_machine_add_commands(m6x09_machine *machine, m6x09_session *session)
{
    m6x09_status status = m6x09_session_add_command(
        session, "info devices", NULL, "[NAME]", "the state of each device", show_devices, machine);
    if (status == M6X09_OK)
        status =
            m6x09_session_add_command(session, "info pins", NULL, "[NAME...]",
                                      "the levels on a microcontroller's pins", show_pins, machine);
    if (status == M6X09_OK)
        status = m6x09_session_add_command(session, "device", NULL, "NAME ITEM = EXPR",
                                           "write a register that info devices shows", write_item,
                                           machine);
    if (status == M6X09_OK)
        status = m6x09_session_add_command(session, "pin", NULL, "NAME 0|1|z",
                                           "drive a microcontroller's pin, or let it go", drive_pin,
                                           machine);
    return status;
}
