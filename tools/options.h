/* Command lines, parsed and explained from tables.
 *
 *     static const option options[] = {
 *         {"--output", "-o", "FILE", "write to FILE"},
 *         {"--quiet", NULL, NULL, "print nothing"},
 *         {0}};
 *
 *     const char *path = option_value(line, "--output");
 *     for (size_t at = 0; (path = next_value(line, "--include", &at));)
 */
#ifndef TOOLS_OPTIONS_H
#define TOOLS_OPTIONS_H

#include "report.h"

#include <6x09/model.h>

/* A value is the next word, or follows "=", or is joined to a one-letter name. Several tables may
 * hold one name, if they agree on whether it has a value. */
typedef struct option {
    const char *name;  /* with its dashes; NULL ends a table */
    const char *alias; /* another spelling, or NULL */
    const char *value; /* what the help calls its value, as "[=SIZE]" if optional; NULL for none */
    const char *help;  /* a phrase, of any length */
} option;

/* One section of a --help. */
typedef struct option_group {
    const char *title;
    const option *options;
    const char *only_for; /* the one machine that has these options, such as "pegasus", or NULL */
} option_group;

/* Gives groups from index 0 up, and false past the last. */
typedef bool option_groups_fn(size_t index, option_group *group);

typedef struct argument {
    const option *option; /* NULL for an operand */
    const char *value;    /* "" for an option that has none */
} argument;

/* The words after the command's name, in their order. */
typedef struct command_line {
    argument *arguments;
    size_t count;
} command_line;

/* Options and operands may mix; "--" ends the options. Free `line->arguments` afterwards. */
outcome parse_command_line(char *const *words, const option_group *groups, size_t group_count,
                           command_line *line);

/* Their lines of a --help. */
void print_option(const option *entry);
void print_option_group(const option_group *group);

/* The entry with that name or alias, or NULL. `options` may be NULL. */
const option *find_option(const option *options, const char *name);

/* By its name and not its alias. */
bool is_option(const argument *given, const char *name);

/* The last value given for an option, by its name and not its alias, or NULL. */
const char *option_value(const command_line *line, const char *name);
bool option_given(const command_line *line, const char *name);

/* Each value in turn, then NULL. `*at` starts at 0. */
const char *next_value(const command_line *line, const char *name, size_t *at);
const char *next_operand(const command_line *line, size_t *at);

/* Bad usage unless there is exactly one operand, which the message calls `what`. */
outcome only_operand(const command_line *line, const char *what, const char **operand);

/* An option's value from `least` to `most`. `*number` is left alone if the option is absent. */
outcome option_count(const command_line *line, const char *name, uint64_t least, uint64_t most,
                     uint64_t *number);
outcome option_address(const command_line *line, const char *name, uint16_t *address);

/* The index of the value in `choices`, which ends with NULL. Left alone if the option is absent. */
outcome option_choice(const command_line *line, const char *name, const char *const *choices,
                      size_t *index);

#define DIALECT_NAMES \
    "motorola, lwasm, nitros9, as9, asm6809, tsc, asxxxx, as, tasm, pe, ccasm or rasm05"
#define MODEL_NAMES "mc6809, hd6309, m6805, m146805 or m68hc05"

/* The model that --cpu names. Bad usage if it is absent. */
outcome option_model(const command_line *line, m6x09_model *model);

#endif
