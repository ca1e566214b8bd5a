/* A board's options, such as "ram=0000-7FFF,baud=9600". */
#include "parts.h"

span x09_option_name(const board_option *option)
{
    span text = span_of(option->setting);
    return span_take_until(&text, '=');
}

static bool parse_bounded(setting given, const board_option *option, uint64_t *number)
{
    bool is_hex = option->kind == OPTION_HEX || option->kind == OPTION_OFFSET;
    span digits = span_first(given.value, given.value.length - 1);
    span suffix = span_after(given.value, digits.length);
    unsigned shift = spells(suffix, "k") ? 10 : spells(suffix, "m") ? 20 : 0;
    if (shift && (option->kind == OPTION_SIZE || option->kind == OPTION_OFFSET)) {
        if (parse_digits(digits, 10, option->most >> shift, number) != M6X09_OK)
            return false;
        *number <<= shift;
    } else if (setting_number(given, is_hex ? 16 : 10, option->most, number) != M6X09_OK) {
        return false;
    }
    return *number >= option->least;
}

static bool parse_range(span text, uint64_t *range)
{
    uint64_t first;
    uint64_t last;
    *range = 0;
    if (spells(text, "none"))
        return true;
    if (parse_number_range(text, 16, ADDRESS_SPACE - 1, &first, &last) != M6X09_OK)
        return false;
    *range = first << 32 | (last - first + 1);
    return true;
}

/* A number or a switch may be spelled in any way that gives the same value. */
static bool parse_choice(setting given, span choices, uint64_t *place)
{
    uint64_t wanted;
    uint64_t offered;
    bool is_number = setting_number(given, 10, UINT32_MAX, &wanted) == M6X09_OK;
    for (*place = 0; choices.length; ++*place) {
        setting choice = {given.name, span_take_until(&choices, '|')};
        if (is_number
                ? setting_number(choice, 10, UINT32_MAX, &offered) == M6X09_OK && offered == wanted
                : same_text_any_case(given.value, choice.value))
            return true;
    }
    return false;
}

static void say_what_is_expected(const board_option *option, char *text, size_t capacity)
{
    unsigned long least = option->least;
    unsigned long most = option->most;
    if (option->kind == OPTION_DECIMAL)
        snprintf(text, capacity, "a number from %lu to %lu", least, most);
    else if (option->kind == OPTION_HEX)
        snprintf(text, capacity, "hex from %lX to %lX", least, most);
    else if (option->kind == OPTION_SIZE)
        snprintf(text, capacity, "such as 128, 32K or 2M, and at most %luM", most >> 20);
    else if (option->kind == OPTION_OFFSET)
        snprintf(text, capacity, "hex or such as 32K, and at most %luM", most >> 20);
    else if (option->kind == OPTION_CHOICE)
        snprintf(text, capacity, "one of %s", option->choices);
    else
        snprintf(text, capacity, "FIRST-LAST in hex, or none");
}

m6x09_status x09_option_parse(const board_option *option, const char *what, span text,
                              uint64_t *value, m6x09_error *error)
{
    setting given = {x09_option_name(option), text};
    if (option->kind == OPTION_CHOICE  ? parse_choice(given, span_of(option->choices), value)
        : option->kind == OPTION_RANGE ? parse_range(text, value)
                                       : parse_bounded(given, option, value))
        return M6X09_OK;
    char expected[128];
    say_what_is_expected(option, expected, sizeof expected);
    return fail(error, M6X09_ERROR_ARGUMENT, "%s%.*s must be %s, not \"%.*s\"", what,
                SHOWN(given.name), expected, SHOWN(text));
}

static m6x09_status apply(m6x09_board *board, setting given, m6x09_error *error)
{
    const board_type *type = board->type;
    char known[160] = "";
    for (size_t i = 0; i < type->option_count; i++) {
        span name = x09_option_name(&type->options[i]);
        if (setting_is(given, name))
            return x09_option_parse(&type->options[i], "option ", given.value, &board->option[i],
                                    error);
        add_to_list(known, sizeof known, "%.*s", SHOWN(name));
    }
    return fail(error, M6X09_ERROR_ARGUMENT, "%s has no option \"%.*s\"; it has %s", board->name,
                SHOWN(given.name), *known ? known : "none");
}

static m6x09_status apply_all(m6x09_board *board, const char *options, m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    setting given;
    for (span list = span_of(options); status == M6X09_OK && take_setting(&list, &given);)
        status = apply(board, given, error);
    return status;
}

m6x09_status x09_options_parse(m6x09_board *board, const char *options, m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    for (size_t i = 0; i < board->type->option_count && status == M6X09_OK; i++)
        status = apply_all(board, board->type->options[i].setting, error);
    return status == M6X09_OK && options ? apply_all(board, options, error) : status;
}

void x09_options_archive(void *user, m6x09_archive *archive)
{
    const m6x09_board *board = user;
    for (size_t i = 0; i < board->type->option_count; i++) {
        char name[32];
        char reason[96];
        snprintf(name, sizeof name, "%.*s", SHOWN(x09_option_name(&board->type->options[i])));
        snprintf(reason, sizeof reason, "snapshot was saved with another value of option %s", name);
        if (m6x09_archive_preview(archive, name, board->option[i]) != board->option[i])
            m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH, reason);
        m6x09_archive_number(archive, name, board->option[i], UINT64_MAX);
    }
}
