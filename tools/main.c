/* Finds the command, and does for it what all commands need. */
#include "command.h"
#include "files.h"

#include <signal.h>
#include <stdlib.h>

enum {
    MAX_GROUPS = 32
};

#define LIST_COMMAND(name) &name##_command,
static const command *const commands[] = {COMMANDS(LIST_COMMAND) NULL};

static const option general_options[] = {
    {"--help", "-h", NULL, "show this help"}, {"--version", NULL, NULL, "show the version"}, {0}};

static outcome print_version(void)
{
    printf("6x09 (lib6x09) %s\n", m6x09_version());
    return SUCCESS;
}

static outcome print_overview(void)
{
    puts("usage: 6x09 COMMAND [OPTION]... [FILE]...\n"
         "Runs, debugs and builds programs for the 6809, 6309, 6805, 146805 and 68HC05.\n\n"
         "Commands:");
    for (const command *const *each = commands; *each; each++)
        printf("  %-9s%s\n", (*each)->name, (*each)->summary);
    print_option_group(&(option_group){"Options", general_options, NULL});
    puts("\n'6x09 COMMAND --help' lists the options of a command.");
    return SUCCESS;
}

static outcome print_help(const command *chosen, const option_group *groups, size_t count)
{
    printf("usage: 6x09 %s %s\n%s\n", chosen->name, chosen->usage,
           chosen->description ? chosen->description : chosen->summary);
    for (size_t i = 0; i < count; i++)
        print_option_group(&groups[i]);
    return SUCCESS;
}

static outcome run_command_line(const command *chosen, char *const *words)
{
    option_group groups[MAX_GROUPS] = {{"Options", chosen->options, NULL}};
    size_t count = 1;
    while (chosen->more_options && chosen->more_options(count - 1, &groups[count]))
        if (++count == MAX_GROUPS - 1)
            return failure("%s has too many groups of options", chosen->name);
    groups[count++] = (option_group){"General", general_options, NULL};

    command_line line;
    outcome result = parse_command_line(words, groups, count, &line);
    if (result == SUCCESS)
        result = option_given(&line, "--help")      ? print_help(chosen, groups, count)
                 : option_given(&line, "--version") ? print_version()
                                                    : chosen->run(&line);
    free(line.arguments);
    if (result == BAD_USAGE)
        fprintf(stderr, "Try '6x09 %s --help'.\n", chosen->name);
    return result;
}

static outcome dispatch(char *const *words)
{
    static char *const help_words[] = {"--help", NULL};
    const char *name = words[0];
    const option *general = name ? find_option(general_options, name) : NULL;
    bool wants_help = general == &general_options[0] || (name && strcmp(name, "help") == 0);
    if (wants_help && !(name = words[1]))
        return print_overview();
    if (general && !wants_help)
        return print_version();

    for (const command *const *each = commands; name && *each; each++)
        if (strcmp(name, (*each)->name) == 0)
            return run_command_line(*each, wants_help ? help_words : words + 1);
    if (name)
        bad_usage("unknown command '%s'", name);
    fputs("usage: 6x09 COMMAND [OPTION]... [FILE]...\nTry '6x09 --help'.\n", stderr);
    return BAD_USAGE;
}

int main(int count, char **words)
{
    /* A closed pipe or a file size limit then fails the write, which gets a message. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    outcome result = reserve_standard_streams();
    if (result == SUCCESS)
        result = dispatch(count > 0 ? words + 1 : words);
    return (int)first_failure(result, flush_stdout());
}
