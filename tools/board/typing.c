/* The text of --type, and its escapes. */
#include "live.h"

#include "common/number.h"

#include <stdlib.h>

enum {
    WAIT_MILLISECONDS = 1000
};

static m6x09_status type_character(m6x09_machine *whole, long character, m6x09_error *error)
{
    m6x09_board *board = m6x09_machine_board(whole);
    char byte = (char)character;
    return board ? m6x09_board_type(board, &byte, 1, error)
                 : m6x09_machine_send(whole, &byte, 1, error);
}

/* Each takes `*text` from just after the backslash to the end of the escape. */

static m6x09_status type_code(m6x09_machine *whole, const char **text, m6x09_error *error)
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
    return type_character(whole, (long)code, error);
}

static m6x09_status type_named_key(m6x09_machine *whole, const char **text, m6x09_error *error)
{
    const char *start = *text + 1;
    const char *end = *start ? strchr(start + 1, '}') : NULL;
    if (!end)
        return fail(error, M6X09_ERROR_ARGUMENT, "'\\{' must be followed by a key's name and '}'");
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)(end - start), start);
    *text = end + 1;
    if (!m6x09_machine_board(whole))
        return fail(error, M6X09_ERROR_ARGUMENT, "the %s has no keys", m6x09_machine_name(whole));
    return m6x09_board_tap(m6x09_machine_board(whole), name, error);
}

static m6x09_status type_escape(m6x09_machine *whole, const char **text, m6x09_error *error)
{
    static const char letters[] = "rntbe\\";
    static const char meanings[] = "\r\n\t\b\033\\";
    const char *letter = **text ? strchr(letters, **text) : NULL;
    if (**text == '{')
        return type_named_key(whole, text, error);
    if (!letter && **text != 'w')
        return type_code(whole, text, error);
    ++*text;
    if (letter)
        return type_character(whole, meanings[letter - letters], error);
    return m6x09_machine_pause(whole, WAIT_MILLISECONDS, error);
}

outcome queue_typing(const machine *self)
{
    m6x09_error error = M6X09_ERROR_INIT;
    const char *text;
    for (size_t at = 0; (text = next_value(self->line, "--type", &at));) {
        while (*text) {
            char character = *text++;
            m6x09_status status = character == '\\'
                                      ? type_escape(self->whole, &text, &error)
                                      : type_character(self->whole, character, &error);
            if (status != M6X09_OK)
                return bad_usage("--type: %s", error.message);
        }
    }
    return SUCCESS;
}
