/* Keystrokes that are written as text with escapes. */
#include "machine/machine.h"

#include "common/number.h"

#include <stdio.h>
#include <string.h>

enum {
    WAIT_MILLISECONDS = 1000
};

static m6x09_status type_character(m6x09_machine *machine, long character, m6x09_error *error)
{
    char byte = (char)character;
    return machine->board ? m6x09_board_type(machine->board, &byte, 1, error)
                          : m6x09_machine_send(machine, &byte, 1, error);
}

/* Each takes `*text` from just after the backslash to the end of the escape. */

static m6x09_status type_code(m6x09_machine *machine, const char **text, m6x09_error *error)
{
    bool hex = **text == 'x';
    unsigned base = hex ? 16 : 8;
    span digits = leading_digits(span_first(span_of(*text + hex), hex ? 2 : 3), base);
    uint64_t code;
    if (parse_digits(digits, base, UINT8_MAX, &code) != M6X09_OK)
        return fail(error, M6X09_ERROR_ARGUMENT,
                    "bad escape '\\%.1s'; there are \\r \\n \\t \\b \\e \\\\ \\xHH \\OOO \\w and "
                    "\\{KEY}",
                    *text);
    *text += hex + digits.length;
    return type_character(machine, (long)code, error);
}

static m6x09_status type_named_key(m6x09_machine *machine, const char **text, m6x09_error *error)
{
    const char *start = *text + 1;
    const char *end = *start ? strchr(start + 1, '}') : NULL;
    if (!end)
        return fail(error, M6X09_ERROR_ARGUMENT, "'\\{' must be followed by a key's name and '}'");
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)(end - start), start);
    *text = end + 1;
    if (!machine->board)
        return fail(error, M6X09_ERROR_ARGUMENT, "the %s has no keys", m6x09_machine_name(machine));
    return m6x09_board_tap(machine->board, name, error);
}

static m6x09_status type_escape(m6x09_machine *machine, const char **text, m6x09_error *error)
{
    static const char letters[] = "rntbe\\";
    static const char meanings[] = "\r\n\t\b\033\\";
    const char *letter = **text ? strchr(letters, **text) : NULL;
    if (**text == '{')
        return type_named_key(machine, text, error);
    if (!letter && **text != 'w')
        return type_code(machine, text, error);
    ++*text;
    if (letter)
        return type_character(machine, meanings[letter - letters], error);
    return m6x09_machine_pause(machine, WAIT_MILLISECONDS, error);
}

m6x09_status m6x09_machine_type_escaped(m6x09_machine *machine, const char *text,
                                        m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    m6x09_cpu_expect_change(machine->cpu);
    while (*text && status == M6X09_OK) {
        char character = *text++;
        status = character == '\\' ? type_escape(machine, &text, error)
                                   : type_character(machine, character, error);
    }
    return status;
}
