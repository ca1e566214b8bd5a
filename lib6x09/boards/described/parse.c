/* Reads a description a line at a time. Errors are given their file and line at the end. */
#include "description.h"

#include "boards/parts.h"
#include "common/array.h"
#include "common/plain.h"
#include <6x09/model.h>
#include <6x09/text.h>

#define FLAG(name)                                       \
    {                                                    \
        name "=off", NULL, OPTION_CHOICE, 0, 0, "off|on" \
    }

static const board_option keys[KEY_COUNT] = {
    [KEY_CLOCK] = {"clock=1000000", NULL, OPTION_DECIMAL, 10000, 100000000, NULL},
    [KEY_ADDRESS_BITS] = {"address-bits", NULL, OPTION_DECIMAL, 8, 16, NULL},
    [KEY_STACK_BITS] = {"stack-bits", NULL, OPTION_DECIMAL, 1, 8, NULL},
    [KEY_AT] = {"at", NULL, OPTION_RANGE, 0, 0, NULL},
    [KEY_SIZE] = {"size", NULL, OPTION_SIZE, 1, MAX_MEMORY_BYTES, NULL},
    [KEY_OFFSET] = {"offset", NULL, OPTION_OFFSET, 0, MAX_MEMORY_BYTES, NULL},
    [KEY_WAIT] = {"wait", NULL, OPTION_DECIMAL, 0, 255, NULL},
    [KEY_OVER] = FLAG("over"),
    [KEY_SELECT] = {"select", NULL, OPTION_RANGE, 0, 0, NULL},
    [KEY_MASK] = {"mask=FF", NULL, OPTION_HEX, 1, 0xFF, NULL},
    [KEY_BANK] = {"bank", NULL, OPTION_DECIMAL, 0, 255, NULL},
    [KEY_WRITE_ONLY] = FLAG("write-only"),
    [KEY_BAUD] = {"baud=115200", NULL, OPTION_DECIMAL, 50, 1000000, NULL},
    [KEY_CONSOLE] = FLAG("console"),
    [KEY_HERTZ] = {"hertz=50", NULL, OPTION_DECIMAL, 1, 1000000, NULL},
    [KEY_RUNNING] = FLAG("running"),
    [KEY_BUS] = {"bus=8", NULL, OPTION_CHOICE, 0, 0, "8|low|latch|16"},
    [KEY_DRIVES] = {"drives=1", NULL, OPTION_DECIMAL, 1, 2, NULL},
    [KEY_RAM] = {"ram", NULL, OPTION_RANGE, 0, 0, NULL},
    [KEY_TX] = {"tx", NULL, OPTION_CHOICE, 0, 0, CONSOLE_PINS},
    [KEY_RX] = {"rx", NULL, OPTION_CHOICE, 0, 0, CONSOLE_PINS},
    [KEY_PIN_BAUD] = {"baud", NULL, OPTION_DECIMAL, 1, 1000000, NULL},
};

#define PLACING_KEYS (KEY(AT) | KEY(WAIT) | KEY(OVER))

static const struct statement {
    const char *word;
    const char *subject; /* what must follow it */
    unsigned keys;
} statements[] = {
    [PART_CPU] = {"cpu", "a model",
                  KEY(CLOCK) | KEY(ADDRESS_BITS) | KEY(STACK_BITS) | KEY(TX) | KEY(RX) |
                      KEY(PIN_BAUD)},
    [PART_RAM] = {"ram", "a name", PLACING_KEYS | KEY(SIZE) | KEY(OFFSET)},
    [PART_ROM] = {"rom", "a name", PLACING_KEYS | KEY(SIZE) | KEY(OFFSET)},
    [PART_MIRROR] = {"mirror", "the name of a ram or rom", PLACING_KEYS | KEY(OFFSET)},
    [PART_WINDOW] = {"window", "the name of a ram or rom",
                     PLACING_KEYS | KEY(OFFSET) | KEY(SELECT) | KEY(MASK) | KEY(BANK) |
                         KEY(WRITE_ONLY)},
    [PART_DEVICE] = {"device", "a type", PLACING_KEYS},
};

#define refuse(error, ...) fail(error, M6X09_ERROR_FORMAT, __VA_ARGS__)

/* The word after the first */

static m6x09_status read_cpu(description *all, board_part *part, span word, m6x09_error *error)
{
    char known[128] = "";
    const char *name;
    for (int model = 0; (name = m6x09_model_name((m6x09_model)model)); model++) {
        add_to_list(known, sizeof known, "%s", name);
        if (spells(word, name)) {
            all->model = (m6x09_model)model;
            span_copy(part->name, sizeof part->name, span_of(name));
            return M6X09_OK;
        }
    }
    for (size_t i = 0; (name = m6x09_mcu_name_at(i)); i++) {
        if (!spells(word, name))
            continue;
        all->mcu = name;
        span_copy(part->name, sizeof part->name, span_of(name));
        return M6X09_OK;
    }
    return refuse(error, "unknown cpu \"%.*s\"; there are %s and mc146805e2", SHOWN(word), known);
}

static m6x09_status read_name(board_part *part, span word, m6x09_error *error)
{
    if (!x09_is_part_name(word))
        return refuse(error,
                      "\"%.*s\" is no name: that is a letter, then letters, digits and "
                      "underscores, up to %d in all",
                      SHOWN(word), MAX_NAME);
    span_copy(part->name, sizeof part->name, word);
    return M6X09_OK;
}

static m6x09_status find_memory(const description *all, board_part *part, span word,
                                m6x09_error *error)
{
    for (part->memory = 0; part->memory < all->count; part->memory++)
        if (is_memory(&all->parts[part->memory]) && spells(word, all->parts[part->memory].name))
            return M6X09_OK;
    return refuse(error, "no ram or rom above this line is called \"%.*s\"", SHOWN(word));
}

static m6x09_status find_model(board_part *part, span word, m6x09_error *error)
{
    char known[128] = "";
    for (size_t i = 0; (part->model = x09_device_model_at(i)); i++) {
        if (spells(word, part->model->name))
            return M6X09_OK;
        add_to_list(known, sizeof known, "%s", part->model->name);
    }
    return refuse(error, "unknown device \"%.*s\"; there are %s", SHOWN(word), known);
}

static m6x09_status read_subject(description *all, board_part *part, span word, m6x09_error *error)
{
    const struct statement *statement = &statements[part->kind];
    if (!word.length || memchr(word.start, '=', word.length))
        return refuse(error, "%s must be followed by %s", statement->word, statement->subject);
    part->memory = all->count;
    if (part->kind == PART_CPU)
        return read_cpu(all, part, word, error);
    if (part->kind == PART_DEVICE)
        return find_model(part, word, error);
    return is_memory(part) ? read_name(part, word, error) : find_memory(all, part, word, error);
}

/* Settings */

static unsigned keys_of(const board_part *part)
{
    return statements[part->kind].keys | (part->model ? part->model->keys : 0);
}

/* The name by which a description wires an output, or NULL past the last. */
static const char *output_at(const board_part *part, unsigned index)
{
    const char *const *names = part->model ? x09_type_of_part(part).output_names : NULL;
    if (!names || !names[index])
        return NULL;
    return index ? names[index] : "line";
}

static m6x09_status wire(board_part *part, unsigned output, span value, m6x09_error *error)
{
    board_option option = {output_at(part, output), NULL, OPTION_CHOICE, 0, 0, "irq|firq|nmi|halt"};
    uint64_t line = 0;
    for (unsigned other = 0; other < WIRED_LINES; other++)
        if (part->lines[other] >> output & 1)
            return refuse(error, "%s is given twice", option.setting);
    m6x09_status status = x09_option_parse(&option, "", value, &line, error);
    if (status == M6X09_OK)
        part->lines[line] |= 1U << output;
    return status;
}

static m6x09_status read_value(board_part *part, unsigned key, span word, m6x09_error *error)
{
    span value = word;
    span name = span_take_until(&value, '=');
    bool is_flag = keys[key].kind == OPTION_CHOICE && !strcmp(keys[key].choices, "off|on");
    if (part->given >> key & 1)
        return refuse(error, "%.*s is given twice", SHOWN(name));
    if (is_flag && name.length == word.length)
        value = span_of("on");
    if (!value.length)
        return refuse(error, "%.*s needs a value, after = and with no space", SHOWN(name));
    part->given |= 1U << key;
    return x09_option_parse(&keys[key], "", value, &part->value[key], error);
}

static m6x09_status read_setting(board_part *part, span word, m6x09_error *error)
{
    span value = word;
    span name = span_take_until(&value, '=');
    char known[128] = "";
    for (unsigned key = 0; key < KEY_COUNT; key++) {
        if (!(keys_of(part) >> key & 1))
            continue;
        if (setting_is((setting){name, value}, x09_option_name(&keys[key])))
            return read_value(part, key, word, error);
        add_to_list(known, sizeof known, "%.*s", SHOWN(x09_option_name(&keys[key])));
    }
    for (unsigned output = 0; output_at(part, output); output++) {
        if (spells(name, output_at(part, output)))
            return wire(part, output, value, error);
        add_to_list(known, sizeof known, "%s", output_at(part, output));
    }
    if (part->model && spells(name, "name"))
        return *part->name ? refuse(error, "name is given twice") : read_name(part, value, error);
    return refuse(error, "%s has no setting \"%.*s\"; it has %s%s",
                  part->model ? part->model->name : statements[part->kind].word, SHOWN(name), known,
                  part->model ? ", name" : "");
}

static void set_defaults(board_part *part)
{
    for (unsigned key = 0; key < KEY_COUNT; key++) {
        span value = span_of(keys[key].setting);
        span_take_until(&value, '=');
        if (keys_of(part) >> key & 1 && value.length)
            x09_option_parse(&keys[key], "", value, &part->value[key], NULL);
    }
}

/* Lines */

static m6x09_status read_kind(const description *all, board_part *part, span word,
                              m6x09_error *error)
{
    size_t kind = 0;
    while (kind < COUNT_OF(statements) && !spells(word, statements[kind].word))
        kind++;
    if (kind == COUNT_OF(statements))
        return refuse(error,
                      "a line starts with cpu, ram, rom, mirror, window or device, not \"%.*s\"",
                      SHOWN(word));
    part->kind = (part_kind)kind;
    if (part->kind == PART_CPU && all->count)
        return refuse(error, "a board has one cpu, and line %u gave it", all->parts[0].line);
    if (part->kind != PART_CPU && !all->count)
        return refuse(error, "the cpu must come first, as in \"cpu mc6809\"");
    return M6X09_OK;
}

static m6x09_status read_line(description *all, span text, unsigned line, m6x09_error *error)
{
    span rest = span_take_until(&text, '#');
    span word = span_take_word(&rest);
    if (!word.length)
        return M6X09_OK;
    if (all->count == MAX_PARTS)
        return fail(error, M6X09_ERROR_LIMIT, "a board has at most %d parts", MAX_PARTS);

    board_part *part = &all->parts[all->count];
    part->line = line;
    m6x09_status status = read_kind(all, part, word, error);
    if (status == M6X09_OK)
        status = read_subject(all, part, span_take_word(&rest), error);
    set_defaults(part);
    while (status == M6X09_OK && (word = span_take_word(&rest)).length)
        status = read_setting(part, word, error);
    if (status == M6X09_OK)
        status = x09_description_check(all, part, error);
    all->count++;
    return status;
}

static m6x09_status read_lines(description *all, const char *file, span rest, m6x09_error *error)
{
    m6x09_error found = M6X09_ERROR_INIT;
    for (unsigned line = 1; rest.length; line++) {
        m6x09_status status = read_line(all, span_take_until(&rest, '\n'), line, &found);
        if (status == M6X09_OK)
            continue;
        char message[sizeof found.message];
        return fail_at(error, status == M6X09_ERROR_ARGUMENT ? M6X09_ERROR_FORMAT : status, file,
                       line, "%s", copy_harmless(message, sizeof message, found.message));
    }
    if (!all->count)
        return fail_at(error, M6X09_ERROR_FORMAT, file, 1,
                       "the description is empty; its first line should be like \"cpu mc6809\"");
    for (const board_part *part = all->parts; part < all->parts + all->count; part++)
        if (is_memory(part) && !first_to_show(all, part))
            return fail_at(error, M6X09_ERROR_FORMAT, file, part->line,
                           "%s is at no address; give it at=, a mirror or a window", part->name);
    return M6X09_OK;
}

m6x09_status x09_description_read(description *all, const char *file, const void *text, size_t size,
                                  m6x09_error *error)
{
    if (size > M6X09_BOARD_MAX_DESCRIPTION)
        return fail_at(error, M6X09_ERROR_LIMIT, file, 0, "a description has at most %d bytes",
                       M6X09_BOARD_MAX_DESCRIPTION);
    byte_buffer lines = {0};
    m6x09_status status = m6x09_text_decode(file, text, size, buffer_append, &lines, error);
    if (status == M6X09_ERROR_IO)
        status = fail_for_memory(error);
    if (status == M6X09_OK)
        status = read_lines(all, file, (span){lines.data, lines.size ? make_plain(lines.data) : 0},
                            error);
    free(lines.data);
    return status;
}
