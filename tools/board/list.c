/* 6x09 boards */
#include "command.h"
#include "files.h"

#include <6x09/board.h>
#include <6x09/region.h>
#include <stdlib.h>
#include <strings.h>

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

static void print_parts(const m6x09_board *board)
{
    const m6x09_cpu *cpu = m6x09_board_cpu(board);
    const char *name;
    printf("%s at %lu Hz\n", m6x09_model_name(m6x09_cpu_model(cpu)),
           (unsigned long)m6x09_board_clock_rate(board));
    for (unsigned region = 1; (name = m6x09_cpu_region_name(cpu, region)); region++)
        printf("%s  %-15s %lu bytes\n", region == 1 ? "\nRegions:\n" : "", name,
               (unsigned long)m6x09_cpu_region_size(cpu, region));
    for (size_t i = 0; (name = m6x09_board_device_at(board, i)); i++)
        printf("%s  %-15s %s\n", i == 0 ? "\nDevices:\n" : "", name,
               m6x09_board_device_type_name(board, name));
}

static outcome check_description(const char *path)
{
    m6x09_error error = M6X09_ERROR_INIT;
    file_data text;
    TRY(read_file(path, M6X09_BOARD_MAX_DESCRIPTION, &text));
    m6x09_board *board = m6x09_board_new_described(path, text.bytes, text.size, NULL, &error);
    free(text.bytes);
    if (!board)
        return library_failure(NULL, &error);
    print_parts(board);
    m6x09_board_free(board);
    return SUCCESS;
}

static outcome describe(const char *name)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_board *board = m6x09_board_new(name, NULL, &error);
    if (!board)
        return error.status == M6X09_ERROR_MEMORY ? out_of_memory()
                                                  : bad_usage("%s", error.message);

    const char *setting;
    print_parts(board);
    for (size_t i = 0; (setting = m6x09_board_option_at(name, i)); i++) {
        if (i == 0)
            puts("\nOptions, for --option, with their defaults:");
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
        const char *ending = strrchr(name, '.');
        return ending && strcasecmp(ending, ".board") == 0 ? check_description(name)
                                                           : describe(name);
    }
    for (size_t i = 0; (name = m6x09_board_name_at(i)); i++)
        printf("%-12s %s\n", name, m6x09_board_summary_at(i));
    return SUCCESS;
}

const command boards_command = {
    .name = "boards",
    .summary = "list the boards, or the parts, options and keys of one",
    .usage = "[BOARD]",
    .run = run,
};
