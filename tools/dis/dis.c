/* 6x09 dis */
#include "command.h"
#include "numbers.h"
#include "program.h"

#include <6x09/disasm.h>

static const option options[] = {
    {"--cpu", NULL, "MODEL", MODEL_NAMES},
    {"--source", NULL, NULL, "print source that `6x09 asm` turns back into the same bytes"},
    {"--range", NULL, "ADDR:LEN", "only these addresses, in hex; FIRST-LAST works too"},
    {"--entry", NULL, "ADDR", "the entry address, in place of the file's own"},
    FORMAT_OPTION,
    SYMBOLS_OPTION,
    {"--output", "-o", "FILE", "write to FILE, not to standard output"},
    {0}};

typedef struct request {
    m6x09_model model;
    const char *operand;
    uint16_t first;
    uint16_t last;
    uint16_t entry;
} request;

static outcome parse_request(const command_line *line, request *wanted)
{
    *wanted = (request){.last = UINT16_MAX};
    TRY(option_model(line, &wanted->model));
    TRY(only_operand(line, "FILE", &wanted->operand));
    TRY(option_address(line, "--entry", &wanted->entry));
    const char *range = option_value(line, "--range");
    if (range && !parse_range(range, &wanted->first, &wanted->last))
        return bad_usage("--range takes ADDR:LEN or FIRST-LAST in hex, not '%s'", range);
    return SUCCESS;
}

static outcome copy_range(const program *file, const request *wanted, m6x09_image *part)
{
    bool is_empty = true;
    for (uint32_t at = wanted->first; at <= wanted->last; at++) {
        int byte = m6x09_image_byte(file->image, (uint16_t)at);
        if (byte >= 0) {
            m6x09_image_put(part, at, &(uint8_t){(uint8_t)byte}, 1);
            is_empty = false;
        }
    }
    return is_empty ? failure("%s: it holds nothing in %04X-%04X", file->path, wanted->first,
                              wanted->last)
                    : SUCCESS;
}

static outcome write_disassembly(const command_line *line, m6x09_model model,
                                 const m6x09_image *image, const m6x09_symbols *symbols)
{
    const char *path = option_value(line, "--output");
    output text;
    bool as_source = option_given(line, "--source");
    TRY(output_open_as(&text, path ? path : "-", as_source ? CONTENT_SOURCE : CONTENT_ANY));
    text.is_text = true;
    m6x09_disasm_style style = as_source ? M6X09_DISASM_SOURCE : M6X09_DISASM_LISTING;
    m6x09_status status =
        m6x09_disasm_image(model, image, symbols, style, output_sink, &text, NULL);
    return output_close(&text, status == M6X09_ERROR_MEMORY ? out_of_memory() : SUCCESS);
}

static outcome disassemble(const command_line *line, program *file, m6x09_image *part,
                           m6x09_symbols *symbols)
{
    request wanted;
    TRY(parse_request(line, &wanted));
    program_settings settings = {.model = wanted.model, .symbols = symbols};
    TRY(stated_format(line, line->count, &settings.format));
    TRY(program_read(file, wanted.operand, &settings));
    TRY(read_symbol_files(line, NULL, symbols));
    if (file->unplaced)
        notice("%s: taken as raw bytes at 0000; for another address give %s@ADDR", file->path,
               file->path);
    TRY(copy_range(file, &wanted, part));
    m6x09_image_set_entry(part, option_given(line, "--entry") ? wanted.entry
                                                              : m6x09_image_entry(file->image));
    return write_disassembly(line, wanted.model, part, symbols);
}

static outcome run(const command_line *line)
{
    program file = {0};
    m6x09_image *part = m6x09_image_new();
    m6x09_symbols *symbols = m6x09_symbols_new();
    outcome result = part && symbols ? disassemble(line, &file, part, symbols) : out_of_memory();
    m6x09_symbols_free(symbols);
    m6x09_image_free(part);
    program_free(&file);
    return result;
}

const command dis_command = {
    .name = "dis",
    .summary = "disassemble a program",
    .usage = "--cpu MODEL [--source] [OPTION]... FILE[@ADDR]",
    .description = "FILE holds S-records, Intel HEX, DECB, ELF or source, or else raw bytes,\n"
                   "which lie at the hex address ADDR.\n",
    .options = options,
    .run = run};
