#include "options.h"

#include "numbers.h"

#include <6x09/core/traits.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

enum {
    HELP_COLUMN = 28,
    HELP_WIDTH = 80
};

static bool spells(const char *name, const char *word, size_t length)
{
    return name && strlen(name) == length && memcmp(name, word, length) == 0;
}

static const option *find_prefix(const option *options, const char *word, size_t length)
{
    for (; options && options->name; options++)
        if (spells(options->name, word, length) || spells(options->alias, word, length))
            return options;
    return NULL;
}

const option *find_option(const option *options, const char *name)
{
    return find_prefix(options, name, strlen(name));
}

static const option *find_in_groups(const option_group *groups, size_t count, const char *word,
                                    size_t length)
{
    const option *found = NULL;
    for (size_t i = 0; i < count && !found; i++)
        found = find_prefix(groups[i].options, word, length);
    return found;
}

/* Leaves the value NULL if it has to be the next word. */
static outcome parse_option(const char *word, const option_group *groups, size_t count,
                            argument *parsed)
{
    size_t length = strcspn(word, "=");
    const option *found = find_in_groups(groups, count, word, length);
    const char *value = word[length] ? word + length + 1 : NULL;
    if (!found) {
        found = find_in_groups(groups, count, word, 2);
        value = word + 2;
        if (!found || !found->value)
            return bad_usage("unknown option %.*s", (int)length, word);
    }
    if (value && !found->value)
        return bad_usage("%s takes no value", found->name);
    bool needs_value = found->value && strncmp(found->value, "[=", 2) != 0;
    *parsed = (argument){found, value || needs_value ? value : ""};
    return SUCCESS;
}

outcome parse_command_line(char *const *words, const option_group *groups, size_t group_count,
                           command_line *line)
{
    size_t word_count = 0;
    while (words[word_count])
        word_count++;
    *line = (command_line){calloc(word_count + 1, sizeof(argument)), 0};
    if (!line->arguments)
        return out_of_memory();

    for (bool options_ended = false; *words; words++) {
        const char *word = *words;
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
            continue;
        }
        argument parsed = {NULL, word};
        if (!options_ended && word[0] == '-' && word[1])
            TRY(parse_option(word, groups, group_count, &parsed));
        if (parsed.option && !parsed.value && !(parsed.value = *++words))
            return bad_usage("%s needs a value: %s", word, parsed.option->value);
        line->arguments[line->count++] = parsed;
    }
    return SUCCESS;
}

static void print_wrapped(const char *text, int column)
{
    for (bool first = true; *text; first = false) {
        int length = (int)strcspn(text, " ");
        if (first ? column >= HELP_COLUMN - 1 : column + 1 + length >= HELP_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column +=
            printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, text);
        text += length + strspn(text + length, " ");
    }
    putchar('\n');
}

void print_option(const option *entry)
{
    int column = printf("  ");
    if (entry->alias)
        column += printf("%s, ", entry->alias);
    column += printf("%s", entry->name);
    if (entry->value)
        column += printf(strncmp(entry->value, "[=", 2) == 0 ? "%s" : " %s", entry->value);
    print_wrapped(entry->help, column);
}

void print_option_group(const option_group *group)
{
    if (!group->options || !group->options->name)
        return;
    printf("\n%s:\n", group->title);
    for (const option *each = group->options; each->name; each++)
        print_option(each);
}

bool is_option(const argument *given, const char *name)
{
    return given->option && strcmp(given->option->name, name) == 0;
}

const char *next_value(const command_line *line, const char *name, size_t *at)
{
    while (*at < line->count) {
        const argument *each = &line->arguments[(*at)++];
        if (name ? is_option(each, name) : !each->option)
            return each->value;
    }
    return NULL;
}

const char *next_operand(const command_line *line, size_t *at)
{
    return next_value(line, NULL, at);
}

const char *option_value(const command_line *line, const char *name)
{
    const char *last = NULL;
    const char *value;
    for (size_t at = 0; (value = next_value(line, name, &at));)
        last = value;
    return last;
}

bool option_given(const command_line *line, const char *name)
{
    return option_value(line, name) != NULL;
}

outcome only_operand(const command_line *line, const char *what, const char **operand)
{
    size_t at = 0;
    *operand = next_operand(line, &at);
    if (!*operand)
        return bad_usage("no %s is given", what);
    const char *extra = next_operand(line, &at);
    return extra ? bad_usage("more than one %s is given: %s and %s", what, *operand, extra)
                 : SUCCESS;
}

outcome option_count(const command_line *line, const char *name, uint64_t least, uint64_t most,
                     uint64_t *number)
{
    const char *text = option_value(line, name);
    if (text && (!parse_count(text, most, number) || *number < least))
        return bad_usage("%s takes a number from %" PRIu64 " to %" PRIu64 ", not '%s'", name, least,
                         most, text);
    return SUCCESS;
}

outcome option_address(const command_line *line, const char *name, uint16_t *address)
{
    const char *text = option_value(line, name);
    if (text && !parse_address(text, address))
        return bad_usage("%s takes a hex address up to FFFF, not '%s'", name, text);
    return SUCCESS;
}

outcome option_choice(const command_line *line, const char *name, const char *const *choices,
                      size_t *index)
{
    const char *text = option_value(line, name);
    if (!text)
        return SUCCESS;
    char list[256] = "";
    for (size_t i = 0; choices[i]; i++) {
        if (strcasecmp(text, choices[i]) == 0) {
            *index = i;
            return SUCCESS;
        }
        size_t used = strlen(list);
        const char *joint = choices[i + 1] ? ", " : " or ";
        snprintf(list + used, sizeof list - used, "%s%s", i ? joint : "", choices[i]);
    }
    return bad_usage("%s takes %s, not '%s'", name, list, text);
}

outcome option_model(const command_line *line, m6x09_model *model)
{
    const char *names[X09_MODEL_COUNT + 1];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = m6x09_model_name((m6x09_model)i);
    if (!option_given(line, "--cpu"))
        return bad_usage("--cpu MODEL is needed: " MODEL_NAMES);
    size_t index = 0;
    TRY(option_choice(line, "--cpu", names, &index));
    *model = (m6x09_model)index;
    return SUCCESS;
}
