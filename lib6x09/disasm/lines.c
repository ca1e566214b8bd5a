#include "disasm/lines.h"

enum {
    BYTES_PER_LINE = 8,
    CHARACTERS_PER_LINE = 60,
    SWI2_SIZE = 2
};

static bool is_shown(const x09_labels *labels, uint32_t address)
{
    unsigned hidden = labels->for_source ? HINT_HIDDEN : HINT_HIDDEN | HINT_UNUSED;
    return CELL(labels->survey, address)->is_set &&
           !(x09_hint_at(labels->survey->hints, address)->flags & hidden);
}

/* Whether a line of data that holds the byte before may hold this one too. */
static bool continues_data(const x09_labels *labels, uint32_t address)
{
    const x09_survey *survey = labels->survey;
    const x09_cell *cell = CELL(survey, address);
    const x09_cell *before = &survey->cells[address - 1];
    if (!is_shown(labels, address) ||
        (cell->kind != CELL_BYTE && cell->kind != CELL_TEXT && cell->kind != CELL_INSIDE))
        return false;
    bool same_role = cell->role == before->role
                         ? cell->role != ROLE_ARGUMENT
                         : cell->role + before->role == ROLE_FILL + ROLE_NONE;
    const x09_hint *hint = x09_hint_at(survey->hints, address);
    return same_role && !labels->places[address].is_label && !(hint->flags & HINT_BREAK) &&
           !labels->places[address].has_comment &&
           hint->radix == x09_hint_at(survey->hints, address - 1)->radix;
}

/* Whether all of an instruction or a word is there to be shown, and belongs to nothing else. */
static uint32_t whole_part(const x09_labels *labels, uint32_t address, uint32_t size)
{
    uint32_t part = 1;
    while (part < size && is_shown(labels, address + part) &&
           labels->survey->cells[address + part].kind == CELL_INSIDE)
        part++;
    return part;
}

static uint32_t run_size(const x09_labels *labels, uint32_t address, uint32_t most)
{
    const x09_cell *cells = labels->survey->cells;
    uint32_t size = 1;
    while (size < most && continues_data(labels, address + size) &&
           cells[address + size].byte == cells[address].byte)
        size++;
    return size;
}

static bool starts_fill(const x09_labels *labels, uint32_t address)
{
    const x09_cell *cell = &labels->survey->cells[address];
    bool is_hinted_text = cell->kind == CELL_TEXT && cell->is_firm;
    return !is_hinted_text && run_size(labels, address, MIN_FILL) == MIN_FILL;
}

static bool is_character(const x09_cell *cell)
{
    return cell->kind == CELL_TEXT && is_printable(cell->byte & 0x7F) &&
           (cell->byte & 0x7F) != '\\';
}

static void write_bytes(x09_labels *labels, x09_line *line)
{
    size_t length = 0;
    for (uint32_t i = 0; i < line->size; i++)
        length +=
            (size_t)snprintf(line->statement + length, sizeof line->statement - length, "%s%s",
                             i ? "," : "FCB   ", x09_spell_byte(labels, line->address + i));
}

static void shape_bytes(x09_labels *labels, x09_line *line)
{
    const x09_cell *cells = labels->survey->cells;
    uint32_t end = line->address + 1;
    while (end - line->address < BYTES_PER_LINE && continues_data(labels, end) &&
           !is_character(&cells[end]) && !starts_fill(labels, end))
        end++;
    line->size = end - line->address;
    write_bytes(labels, line);
}

/* A string ends at a character with bit 7 set, or before one that would leave it no delimiter. */
static void shape_text(const x09_labels *labels, x09_line *line)
{
    const x09_cell *cells = labels->survey->cells + line->address;
    char text[CHARACTERS_PER_LINE + 1] = "";
    uint32_t size = 0;
    do {
        char character = (char)(cells[size].byte & 0x7F);
        if (is_among(character, "\"/") && strchr(text, character == '/' ? '"' : '/'))
            break;
        text[size++] = character;
    } while (size < CHARACTERS_PER_LINE && !(cells[size - 1].byte & 0x80) &&
             continues_data(labels, line->address + size) && is_character(&cells[size]));
    char delimiter = strchr(text, '"') ? '/' : '"';
    line->size = size;
    snprintf(line->statement, sizeof line->statement, "%s   %c%s%c",
             cells[size - 1].byte & 0x80 ? "FCS" : "FCC", delimiter, text, delimiter);
}

/* SWI2 is taken for OS-9's unless the image has vectors of its own and no module. */
static bool shape_os9_call(const x09_labels *labels, x09_line *line)
{
    const x09_survey *survey = labels->survey;
    uint32_t code_at = line->address + SWI2_SIZE;
    const x09_cell *code = CELL(survey, code_at);
    if (word_at(survey, line->address) != 0x103F || x09_is_6805(survey->model) ||
        code->role != ROLE_ARGUMENT || !is_shown(labels, code_at) ||
        labels->places[code_at].is_label || !x09_os9_call_name(code->byte) ||
        (survey->vectors_end && !survey->is_os9))
        return false;
    line->size = SWI2_SIZE + 1;
    line->os9_call = code->byte;
    snprintf(line->statement, sizeof line->statement, "OS9   %s", x09_os9_call_name(code->byte));
    return true;
}

static void shape_code(x09_labels *labels, x09_line *line)
{
    const x09_decoded *decoded = &labels->survey->cells[line->address].decoded;
    line->size = whole_part(labels, line->address, decoded->length);
    if (line->size < decoded->length) {
        write_bytes(labels, line);
        if (is_shown(labels, line->address + 1) &&
            x09_is_skipped(labels->survey, line->address + 1))
            snprintf(line->remark, sizeof line->remark, "%s, which skips what follows",
                     decoded->row->mnemonic);
        return;
    }
    line->is_code = true;
    line->ends_routine = decoded->ends;
    if (shape_os9_call(labels, line))
        return;

    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    x09_setting setting = x09_setting_at(labels->survey, line->address);
    setting.spell = x09_spell_operand;
    setting.user = labels;
    setting.is_source = labels->for_source;
    labels->line = line->address;
    labels->line_size = line->size;
    x09_decode_surveyed(labels->survey, line->address, &instruction);
    x09_format(&setting, &instruction);
    bool needs_bytes = labels->for_source && !instruction.exact;
    memcpy(needs_bytes ? line->meaning : line->statement, instruction.text,
           sizeof instruction.text);
    if (needs_bytes)
        write_bytes(labels, line);
    if (instruction.validity != M6X09_VALIDITY_DOCUMENTED)
        snprintf(line->remark, sizeof line->remark, "%s",
                 instruction.validity == M6X09_VALIDITY_ILLEGAL ? "illegal" : "undocumented");
}

bool x09_next_line(x09_labels *labels, x09_line *line)
{
    const x09_survey *survey = labels->survey;
    uint32_t at = line->size ? line->address + line->size : survey->first;
    while (at < survey->end && !is_shown(labels, at))
        at++;
    if (at >= survey->end)
        return false;

    const x09_cell *cell = &survey->cells[at];
    *line = (x09_line){.address = at, .os9_call = -1};
    if (cell->role >= ROLE_SYNC)
        x09_describe_field(survey, at, line->remark, sizeof line->remark);
    if (cell->kind == CELL_CODE) {
        shape_code(labels, line);
    } else if ((cell->kind == CELL_POINTER || cell->kind == CELL_WORD) &&
               whole_part(labels, at, 2) == 2) {
        line->size = 2;
        snprintf(line->statement, sizeof line->statement, "FDB   %s", x09_spell_word(labels, at));
    } else if (starts_fill(labels, at)) {
        line->size = run_size(labels, at, ADDRESS_COUNT);
        snprintf(line->statement, sizeof line->statement, "FILL  $%02X,%lu", cell->byte,
                 (unsigned long)line->size);
    } else if (is_character(cell)) {
        shape_text(labels, line);
    } else {
        shape_bytes(labels, line);
    }
    return true;
}
