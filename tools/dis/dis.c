/* 6x09 dis */
#include "command.h"
#include "new-machine.h"
#include "numbers.h"
#include "program.h"

#include <6x09/hints.h>
#include <stdlib.h>

static const option options[] = {
    {"--cpu", NULL, "MODEL", MODEL_NAMES},
    {"--mcu", NULL, "PART", "a microcontroller, whose registers and vectors are named"},
    {"--board", NULL, "NAME", "a board or a .board file, whose registers and vectors are named"},
    {"--option", NULL, "NAME=VALUE", "an option of the board, such as where a device is"},
    {"--source", NULL, NULL, "print source that `6x09 asm` turns back into the same bytes"},
    {"--info", NULL, "FILE",
     "read labels, comments and ranges of code and data from an info file, as f9dasm takes and "
     "`6x09 run --save-info` writes them; may be repeated"},
    {"--range", NULL, "ADDR:LEN", "print only these addresses, in hex; FIRST-LAST works too"},
    {"--entry", NULL, "ADDR",
     "where code starts; may be repeated, and the last replaces the file's entry address"},
    {"--all-code", NULL, NULL, "take every byte for code, unless an info file says otherwise"},
    FORMAT_OPTION,
    SYMBOLS_OPTION,
    {"--output", "-o", "FILE", "write to FILE, not to standard output"},
    {0}};

typedef struct request {
    const command_line *line;
    m6x09_model model;
    m6x09_machine *machine; /* NULL for a bare CPU */
    program file;
    m6x09_symbols *symbols;
    m6x09_hints *hints;
} request;

static outcome choose_machine(request *self)
{
    const char *part = option_value(self->line, "--mcu");
    const char *board = option_value(self->line, "--board");
    if (!!part + !!board + option_given(self->line, "--cpu") > 1)
        return bad_usage("--cpu, --mcu and --board exclude each other");
    if (!part && !board)
        return option_model(self->line, &self->model);
    TRY(new_machine(self->line, part ? M6X09_MACHINE_MCU : M6X09_MACHINE_BOARD, part ? part : board,
                    &self->machine));
    self->model = m6x09_cpu_model(m6x09_machine_cpu(self->machine));
    return SUCCESS;
}

static outcome read_program(request *self)
{
    const char *operand;
    program_settings settings = {.model = self->model, .symbols = self->symbols};
    TRY(only_operand(self->line, "FILE", &operand));
    TRY(stated_format(self->line, self->line->count, &settings.format));
    TRY(program_read(&self->file, operand, &settings));
    if (self->file.unplaced)
        notice("%s: taken as raw bytes at 0000; for another address give %s@ADDR", self->file.path,
               self->file.path);
    TRY(read_symbol_files(self->line, NULL, self->symbols));
    m6x09_status status =
        self->machine ? m6x09_machine_add_names(self->machine, self->symbols) : M6X09_OK;
    return status == M6X09_OK ? SUCCESS : failure("%s", m6x09_status_message(status));
}

static outcome take_entries(request *self)
{
    const char *text;
    for (size_t at = 0; (text = next_value(self->line, "--entry", &at));) {
        uint16_t entry;
        if (!parse_address(text, &entry))
            return bad_usage("--entry takes a hex address up to FFFF, not '%s'", text);
        m6x09_hints_mark(self->hints, M6X09_HINT_ENTRY, entry, entry);
        m6x09_image_set_entry(self->file.image, entry);
    }
    return SUCCESS;
}

static outcome read_info(request *self, const char *path)
{
    file_data data;
    TRY(read_file(path, MAX_PROGRAM_FILE, &data));
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status =
        m6x09_hints_read(self->hints, path, data.bytes, data.size, read_included, NULL, &error);
    free(data.bytes);
    if (status == M6X09_OK && error.line)
        library_failure(path, &error); /* a warning */
    return status == M6X09_OK ? SUCCESS : library_failure(path, &error);
}

/* The rest of the image still shows what the range holds. */
static outcome show_only(request *self, uint16_t first, uint16_t last)
{
    uint32_t start;
    uint32_t size;
    if (!m6x09_image_segment(self->file.image, first, &start, &size) || start > last)
        return failure("%s: it holds nothing in %04X-%04X", self->file.path, first, last);
    if (first > 0)
        m6x09_hints_mark(self->hints, M6X09_HINT_HIDDEN, 0, first - 1);
    if (last < UINT16_MAX)
        m6x09_hints_mark(self->hints, M6X09_HINT_HIDDEN, last + 1, UINT16_MAX);
    return SUCCESS;
}

static outcome write_disassembly(const request *self)
{
    const char *path = option_value(self->line, "--output");
    output text;
    bool as_source = option_given(self->line, "--source");
    TRY(output_open_as(&text, path ? path : "-", as_source ? CONTENT_SOURCE : CONTENT_ANY));
    m6x09_disasm_style style = as_source ? M6X09_DISASM_SOURCE : M6X09_DISASM_LISTING;
    m6x09_status status = m6x09_disasm_image_with_hints(
        self->model, self->file.image, self->symbols, self->hints, style, output_sink, &text, NULL);
    return output_close(&text, status == M6X09_ERROR_MEMORY ? out_of_memory() : SUCCESS);
}

static outcome disassemble(request *self)
{
    uint16_t first = 0;
    uint16_t last = UINT16_MAX;
    const char *range = option_value(self->line, "--range");
    TRY(choose_machine(self));
    if (range && !parse_range(range, &first, &last))
        return bad_usage("--range takes ADDR:LEN or FIRST-LAST in hex, not '%s'", range);
    TRY(read_program(self));

    if (option_given(self->line, "--all-code"))
        m6x09_hints_mark(self->hints, M6X09_HINT_CODE, 0, UINT16_MAX);
    const char *path;
    for (size_t at = 0; (path = next_value(self->line, "--info", &at));)
        TRY(read_info(self, path));
    TRY(take_entries(self));
    TRY(show_only(self, first, last));
    return write_disassembly(self);
}

static outcome run(const command_line *line)
{
    request self = {.line = line, .symbols = m6x09_symbols_new(), .hints = m6x09_hints_new()};
    outcome result = self.symbols && self.hints ? disassemble(&self) : out_of_memory();
    m6x09_machine_free(self.machine);
    m6x09_hints_free(self.hints);
    m6x09_symbols_free(self.symbols);
    program_free(&self.file);
    return result;
}

const command dis_command = {
    .name = "dis",
    .summary = "disassemble a program",
    .usage = "MACHINE [--source] [OPTION]... FILE[@ADDR]",
    .description = "MACHINE is --cpu MODEL, --mcu PART or --board NAME.\n"
                   "FILE is a program file of any format or source, or else holds raw bytes,\n"
                   "which lie at the hex address ADDR.\n",
    .options = options,
    .run = run};
