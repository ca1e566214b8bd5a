/* 6x09 debug */
#include "command.h"
#include "gdb/server.h"
#include "session.h"
#include "signals.h"

#include <unistd.h>

static const option options[] = {
    {"--command", "-x", "FILE", "first carry out the commands in FILE; may be repeated"},
    {"--eval-command", "-ex", "COMMAND", "first carry out COMMAND; may be repeated"},
    {"--batch", NULL, NULL, "then quit, leaving standard input to the machine's console"},
    {"--echo", NULL, NULL, "print each command that does not come from the terminal"},
    {"--history", NULL, "MB", "keep up to MB megabytes for going backwards (64); 0 keeps none"},
    {0}};

static bool more_options(size_t index, option_group *group)
{
    *group = (option_group){"For GDB", gdb_options, NULL};
    return index == 0 || machine_options(index - 1, group);
}

outcome execute_arguments(session *self, const command_line *line)
{
    for (size_t i = 0; i < line->count && !self->quitting && !interrupted(); i++) {
        const argument *each = &line->arguments[i];
        if (each->option == find_option(options, "--command"))
            TRY(execute_file(self, each->value));
        else if (each->option == find_option(options, "--eval-command"))
            TRY(execute_scripted(self, each->value));
    }
    return end_script(self);
}

static outcome debug(const command_line *line)
{
    bool for_gdb = option_given(line, "--gdb");
    bool batch = option_given(line, "--batch");
    for (const option *each = gdb_options; each->name && !for_gdb; each++)
        if (option_given(line, each->name))
            return bad_usage("%s needs --gdb", each->name);
    if (for_gdb && batch)
        return bad_usage("--gdb and --batch exclude each other");

    const char *script;
    for (size_t at = 0; (script = next_value(line, "--command", &at));)
        TRY(claim_input(script, CONTENT_ANY));

    bool has_user = !for_gdb && !batch && isatty(STDIN_FILENO);
    session self = {.echoing = option_given(line, "--echo")};
    self.host.stdin_taken = !for_gdb && !batch && !has_user;
    outcome result = session_open(&self, line);
    if (result != SUCCESS)
        return session_close(&self, result);

    if (has_user) {
        puts("'help' lists the commands. Ctrl-C stops the machine, and 'quit' leaves.");
        execute(&self, "frame 0");
    }
    self.failed |= execute_arguments(&self, line) != SUCCESS && !has_user;
    if (!self.quitting && !self.failed && for_gdb)
        result = gdb_serve(&self.host);
    else if (!self.quitting && !self.failed && !batch)
        converse(&self);
    return session_close(&self, result);
}

const command debug_command = {
    .name = "debug",
    .summary = "debug programs in the terminal, or from GDB",
    .usage = "MACHINE [FILE[@ADDR]]... [OPTION]...",
    .description = "Loads the files as `run` does, and waits for commands; `help` lists them.\n"
                   "--cycles limits each command that runs the machine.",
    .options = options,
    .more_options = more_options,
    .run = debug,
};
