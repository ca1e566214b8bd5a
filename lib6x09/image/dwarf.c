/* Source lines as DWARF 2: one compilation unit that covers every address. */
#include "image/symbols.h"

enum {
    DWARF_VERSION = 2,
    DW_TAG_COMPILE_UNIT = 0x11,
    DW_AT_NAME = 0x03,
    DW_AT_STMT_LIST = 0x10,
    DW_AT_LOW_PC = 0x11,
    DW_AT_HIGH_PC = 0x12,
    DW_AT_LANGUAGE = 0x13,
    DW_FORM_ADDR = 0x01,
    DW_FORM_DATA2 = 0x05,
    DW_FORM_DATA4 = 0x06,
    DW_FORM_STRING = 0x08,
    DW_LANG_ASSEMBLER = 0x8001,

    DW_LNS_COPY = 1,
    DW_LNS_ADVANCE_PC = 2,
    DW_LNS_ADVANCE_LINE = 3,
    DW_LNS_SET_FILE = 4,
    DW_LNE_END_SEQUENCE = 0x000101, /* the escape, the length and the opcode */
    DW_LNE_SET_ADDRESS = 0x000502
};

typedef void part_fn(x09_output *out, const m6x09_symbols *symbols);

static void write_with_length(x09_output *out, part_fn *write, const m6x09_symbols *symbols)
{
    x09_output counter = {0};
    write(&counter, symbols);
    x09_output_number(out, (uint32_t)counter.total, 4);
    write(out, symbols);
}

static void write_string(x09_output *out, const char *text)
{
    x09_output_name(out, text);
    x09_output_number(out, 0, 1);
}

/* Moves on to the next run that has a line and a CPU address. */
static bool next_run(const m6x09_symbols *symbols, x09_source_run *run)
{
    while (x09_symbols_next_run(symbols, run) && run->first < ADDRESS_COUNT)
        if (run->source.file)
            return true;
    return false;
}

void x09_write_debug_abbrev(x09_output *out)
{
    static const uint8_t pairs[][2] = {
        {DW_AT_NAME, DW_FORM_STRING},     {DW_AT_LANGUAGE, DW_FORM_DATA2},
        {DW_AT_STMT_LIST, DW_FORM_DATA4}, {DW_AT_LOW_PC, DW_FORM_ADDR},
        {DW_AT_HIGH_PC, DW_FORM_ADDR},    {0, 0}};
    static const uint8_t childless_unit[] = {1, DW_TAG_COMPILE_UNIT, 0};
    x09_output_bytes(out, childless_unit, sizeof childless_unit);
    x09_output_bytes(out, pairs, sizeof pairs);
    x09_output_number(out, 0, 1);
}

static void write_unit(x09_output *out, const m6x09_symbols *symbols)
{
    /* The version, where its abbreviations start, the size of an address, and abbreviation 1. */
    static const uint8_t head[] = {0, DWARF_VERSION, 0, 0, 0, 0, 4, 1};
    uint32_t first = 0;
    uint32_t end = 0;
    for (x09_source_run run = {0}; next_run(symbols, &run); end = run.first + run.size)
        first = end ? first : run.first;

    x09_output_bytes(out, head, sizeof head);
    write_string(out, x09_symbols_file(symbols, 1));
    x09_output_number(out, DW_LANG_ASSEMBLER, 2);
    x09_output_number(out, 0, 4);
    x09_output_number(out, first, 4);
    x09_output_number(out, end, 4);
}

void x09_write_debug_info(x09_output *out, const m6x09_symbols *symbols)
{
    write_with_length(out, write_unit, symbols);
}

static void write_line_header(x09_output *out, const m6x09_symbols *symbols)
{
    /* Instruction size, is_stmt, line base, line range, opcode base, the operand counts of the nine
     * standard opcodes, and an empty list of folders. */
    static const uint8_t head[] = {1, 1, 0, 1, 10, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0};
    x09_output_bytes(out, head, sizeof head);
    const char *file;
    for (uint32_t number = 1; (file = x09_symbols_file(symbols, number)); number++) {
        write_string(out, file);
        x09_output_number(out, 0, 3); /* no folder, time or size */
    }
    x09_output_number(out, 0, 1);
}

/* The operand is signed LEB128, which for a positive number is valid unsigned LEB128 too. */
static void write_operation(x09_output *out, unsigned opcode, int64_t operand)
{
    x09_output_number(out, opcode, 1);
    for (bool more = true; more;) {
        int64_t low = operand & 0x7F;
        more = operand < -64 || operand > 63;
        x09_output_number(out, (uint32_t)low | (more ? 0x80 : 0), 1);
        operand = (operand - low) / 128;
    }
}

/* One sequence, from `run` to the first address without a line. False if no other follows. */
static bool write_sequence(x09_output *out, const m6x09_symbols *symbols, x09_source_run *run)
{
    x09_output_number(out, DW_LNE_SET_ADDRESS, 3);
    x09_output_number(out, run->first, 4);
    x09_source_run row = {run->first, 0, {.line = 1}};
    bool has_more = true;
    for (; has_more && run->first == row.first + row.size; has_more = next_run(symbols, run)) {
        if (run->source.file != row.source.file)
            write_operation(out, DW_LNS_SET_FILE, run->source.file);
        write_operation(out, DW_LNS_ADVANCE_PC, row.size);
        write_operation(out, DW_LNS_ADVANCE_LINE, (int64_t)run->source.line - row.source.line);
        x09_output_number(out, DW_LNS_COPY, 1);
        row = *run;
    }
    write_operation(out, DW_LNS_ADVANCE_PC, row.size);
    x09_output_number(out, DW_LNE_END_SEQUENCE, 3);
    return has_more;
}

static void write_line_program(x09_output *out, const m6x09_symbols *symbols)
{
    x09_output_number(out, DWARF_VERSION, 2);
    write_with_length(out, write_line_header, symbols);
    x09_source_run run = {0};
    for (bool has_more = next_run(symbols, &run); has_more;)
        has_more = write_sequence(out, symbols, &run);
}

void x09_write_debug_line(x09_output *out, const m6x09_symbols *symbols)
{
    write_with_length(out, write_line_program, symbols);
}
