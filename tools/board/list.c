/* 6x09 boards */
#include "command.h"

#include <6x09/board.h>

enum {
    LAST_COLUMN = 79
};

static void print_keys(const m6x09_board *board)
{
    const char *key;
    int column = LAST_COLUMN;
    for (size_t i = 0; (key = m6x09_board_key_at(board, i)); i++) {
        if (i == 0)
            fputs("\nKeys, for \\{NAME} in --type:", stdout);
        if (column + 3 + (int)strlen(key) > LAST_COLUMN)
            column = printf("\n ");
        column += printf(" {%s}", key);
    }
    if (m6x09_board_key_at(board, 0))
        putchar('\n');
}

static outcome describe(const char *name)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_board *board = m6x09_board_new(name, NULL, &error);
    if (!board)
        return bad_usage("%s", error.message);

    const char *setting;
    for (size_t i = 0; (setting = m6x09_board_option_at(name, i)); i++) {
        if (i == 0)
            puts("Options, for --option, with their defaults:");
        printf("  %s\n      %s\n", setting, m6x09_board_option_help_at(name, i));
    }
    print_keys(board);
    m6x09_board_free(board);
    return SUCCESS;
}

static outcome run(const command_line *line)
{
    const char *name;
    if (line->count) {
        TRY(only_operand(line, "board", &name));
        return describe(name);
    }
    for (size_t i = 0; (name = m6x09_board_name_at(i)); i++)
        printf("%-12s %s\n", name, m6x09_board_summary_at(i));
    return SUCCESS;
}

const command boards_command = {
    .name = "boards",
    .summary = "list the boards, or one board's options and keys",
    .usage = "[BOARD]",
    .run = run,
};
