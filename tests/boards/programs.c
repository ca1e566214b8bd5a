#include "programs.h"
#include <6x09/asm.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void must(m6x09_status status, const m6x09_error *error)
{
    if (status == M6X09_OK)
        return;
    fprintf(stderr, "%s:%u: %s\n", error->file, error->line, error->message);
    exit(EXIT_FAILURE);
}

m6x09_image *assemble_text(m6x09_model model, const char *source)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_asm *assembler = m6x09_asm_new(model);
    m6x09_image *image = m6x09_image_new();
    must(m6x09_asm_run(assembler, NULL, source, strlen(source), &error), &error);
    m6x09_asm_get(assembler, image, NULL, NULL);
    m6x09_asm_free(assembler);
    return image;
}

m6x09_image *assemble_file_after(m6x09_model model, const char *lines, const char *in_source_tree)
{
    const char *tree = getenv("M6X09_SOURCE");
    char text[16384];
    snprintf(text, sizeof text, "%s/%s", tree ? tree : ".", in_source_tree);
    FILE *file = fopen(text, "rb");
    if (!file) {
        perror(text);
        exit(EXIT_FAILURE);
    }
    size_t used = (size_t)snprintf(text, sizeof text, "%s", lines);
    text[used + fread(text + used, 1, sizeof text - used - 1, file)] = '\0';
    fclose(file);
    return assemble_text(model, text);
}

m6x09_image *assemble_file(m6x09_model model, const char *in_source_tree)
{
    return assemble_file_after(model, "", in_source_tree);
}

m6x09_board *start_board(const char *name, const char *options)
{
    char settings[256];
    snprintf(settings, sizeof settings, "%s,%s", strcmp(name, "sbc") == 0 ? "acia=E008" : "",
             options ? options : "");
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_board *board = m6x09_board_new(name, settings, &error);
    must(error.status, &error);
    bool has_rom = !(m6x09_board_features(board) & M6X09_BOARD_NO_ROM);
    if (has_rom && m6x09_board_reset(board, NULL) == M6X09_OK)
        return board;

    m6x09_model model = m6x09_cpu_model(m6x09_board_cpu(board));
    const char *console = strcmp(name, "picothing") == 0     ? "ACIA equ $FFC4\n"
                          : strcmp(name, "multicomp09") == 0 ? "ACIA equ $FFD0\n"
                                                             : "";
    m6x09_image *rom = assemble_file_after(model, console,
                                           model == M6X09_M146805 ? "tests/boards/echo05.asm"
                                                                  : "tests/boards/echo.asm");
    must((has_rom ? m6x09_board_fit_image : m6x09_board_load)(board, rom, &error), &error);
    must(m6x09_board_reset(board, &error), &error);
    m6x09_image_free(rom);
    return board;
}

m6x09_board *start_tasks(const char *options)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_board *board = m6x09_board_new("picothing", options, &error);
    m6x09_image *image = assemble_file(M6X09_MC6809, "tests/boards/tasks.asm");
    must(error.status, &error);
    must(m6x09_board_load(board, image, &error), &error);
    must(m6x09_board_reset(board, &error), &error);
    m6x09_image_free(image);
    return board;
}
