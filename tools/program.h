/* Program files as the command line names them: images of any format, and source. */
#ifndef TOOLS_PROGRAM_H
#define TOOLS_PROGRAM_H

#include "files.h"
#include "options.h"

#include <6x09/machine.h>

/* How to take a FILE[@ADDR]. */
typedef struct program_settings {
    m6x09_model model; /* to assemble source for */
    m6x09_dialect dialect;
    m6x09_format format;
    bool is_rom;
    m6x09_symbols *symbols; /* gains the names and lines of source or ELF */
} program_settings;

/* The operand may also be FILE@REGION or FILE@REGION:OFFSET. */
outcome program_load(m6x09_machine *target, const char *operand, const program_settings *settings);

/* Cuts that place off `path`, a copy of the operand, and puts it in the request. An @ is part of
 * the name if a file has the whole name. `cpu` may be NULL. */
outcome split_operand(char *path, const char *operand, const m6x09_cpu *cpu,
                      m6x09_program *request);

typedef struct program {
    char *path; /* without the @ADDR */
    m6x09_image *image;
    bool unplaced; /* raw bytes without an @ADDR, which `image` holds from address 0 */
} program;

/* Reads a program without a machine. Free it even if this fails. */
outcome program_read(program *file, const char *operand, const program_settings *settings);
void program_free(program *file);

#define FORMAT_OPTION                                                                              \
    {                                                                                              \
        "--format", NULL, "NAME",                                                                  \
            "read the files that follow as raw, srec, ihex, decb, elf, flex, dragon, cas or os9, " \
            "or by their content (auto)"                                                           \
    }

/* The format that FORMAT_OPTION states for the file at `index` among the arguments: the last before
 * it, or else one that comes after every file. */
outcome stated_format(const command_line *line, size_t index, m6x09_format *format);

/* Serves the files that source or an info file includes. */
m6x09_read_file_fn read_included;

/* Assembles source that may include files, and prints every error and warning. */
outcome assemble(m6x09_asm *as, const char *path, const file_data *source);

#define SYMBOLS_OPTION                                                       \
    {                                                                        \
        "--symbols", NULL, "FILE[@ADDR]",                                    \
            "read a symbol table, map, listing or ELF file; may be repeated" \
    }

/* The operand may have a place, as a program's may, for its lowest byte. `cpu` may be NULL. */
outcome read_symbol_file(const char *operand, const m6x09_cpu *cpu, m6x09_symbols *symbols);

/* Reads every file that SYMBOLS_OPTION names. */
outcome read_symbol_files(const command_line *line, const m6x09_cpu *cpu, m6x09_symbols *symbols);

#endif
