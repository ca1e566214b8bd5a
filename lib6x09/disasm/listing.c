/* Writing a whole image as a listing or as source. */
#include "common/ascii.h"
#include "disasm/survey.h"
#include <6x09/model.h>
#include <stdlib.h>

enum {
    BYTES_SHOWN = 5, /* the longest documented instruction */
    MAX_SOURCE_NAME = 31
};

typedef struct lister {
    x09_survey survey;
    x09_setting setting; /* for the text: in source it has only names that can be assembled */
    x09_output out;
} lister;

/* Names for source */

static bool is_plain_name(const char *name)
{
    static const char reserved[][4] = {"Z", "PCR", "SP", "CCR", "DPR"};
    m6x09_reg reg;
    size_t length = 0;
    for (int c; (c = to_upper(name[length])); length++)
        if (!(c >= 'A' && c <= 'Z') && c != '_' && !(length && c >= '0' && c <= '9'))
            return false;
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        if (same_letters(name, reserved[i]))
            return false;
    return length <= MAX_SOURCE_NAME && m6x09_model_find_reg(M6X09_HD6309, name, &reg) != M6X09_OK;
}

static m6x09_status choose_name(const x09_survey *survey, uint16_t address, m6x09_symbols *names)
{
    const m6x09_symbols *given = survey->setting.symbols;
    unsigned marks = survey->marks[address];
    m6x09_symbol_kind kind;
    const char *name = m6x09_symbols_name(given, address, &kind);
    if (name && is_plain_name(name) && !m6x09_symbols_find(names, name, NULL) &&
        (marks & (MARK_TARGET | MARK_NUMBER) || (marks & MARK_LINE && kind == M6X09_SYMBOL_LABEL)))
        return m6x09_symbols_add(names, name, address, kind);

    if (!(marks & MARK_LINE) || !(marks & MARK_TARGET))
        return M6X09_OK;
    char made[8];
    snprintf(made, sizeof made, "L%04X", address);
    return m6x09_symbols_find(given, made, NULL)
               ? M6X09_OK
               : m6x09_symbols_add(names, made, address, M6X09_SYMBOL_LABEL);
}

static const char *label_at(const lister *self, uint32_t address)
{
    m6x09_symbol_kind kind;
    const char *name = m6x09_symbols_name(self->setting.symbols, (uint16_t)address, &kind);
    return name && kind == M6X09_SYMBOL_LABEL && self->survey.marks[address] & MARK_LINE ? name
                                                                                         : NULL;
}

/* Lines */

typedef struct text {
    char chars[sizeof((m6x09_instruction){0}.text)];
} text;

static text statement_of_address(const lister *self, const char *directive, uint32_t address)
{
    text made;
    const char *name = m6x09_symbols_name(self->setting.symbols, (uint16_t)address, NULL);
    if (name && strlen(name) <= MAX_SOURCE_NAME)
        snprintf(made.chars, sizeof made.chars, "%-5s %s", directive, name);
    else
        snprintf(made.chars, sizeof made.chars, "%-5s $%04X", directive, (unsigned)address);
    return made;
}

static text join_bytes(const char *before, const char *between, const uint8_t *bytes, size_t size)
{
    text made = {""};
    for (size_t i = 0, length = 0; i < size; i++)
        length += (size_t)snprintf(made.chars + length, sizeof made.chars - length, "%s%02X",
                                   i ? between : before, bytes[i]);
    return made;
}

static text byte_statement(const x09_line *line)
{
    return join_bytes("FCB   $", ",$", line->bytes, line->size);
}

static text statement_of(const lister *self, x09_line *line)
{
    text made;
    if (line->kind == LINE_BYTES)
        return byte_statement(line);
    if (line->kind == LINE_VECTOR)
        return statement_of_address(self, "FDB", big_endian(line->bytes, 2));
    if (line->kind == LINE_FILL) {
        snprintf(made.chars, sizeof made.chars, "FILL  $%02X,%lu", line->bytes[0],
                 (unsigned long)line->size);
    } else {
        x09_format(&self->setting, &line->instruction);
        memcpy(made.chars, line->instruction.text, sizeof made.chars);
    }
    return made;
}

static const char *remark_on(const x09_line *line)
{
    if (line->kind != LINE_CODE || line->instruction.validity == M6X09_VALIDITY_DOCUMENTED)
        return "";
    return line->instruction.validity == M6X09_VALIDITY_ILLEGAL ? "illegal" : "undocumented";
}

/* Data shows its bytes in its own text. */
static text shown_bytes(const x09_line *line)
{
    bool is_shown = line->size <= BYTES_SHOWN || line->kind == LINE_CODE;
    return join_bytes("", " ", line->bytes, is_shown ? line->size : 0);
}

static void write_listed_line(lister *self, x09_line *line)
{
    const char *label = label_at(self, line->address);
    const char *remark = remark_on(line);
    if (label)
        x09_output_format(&self->out, "%s:\n", label);
    x09_output_format(&self->out, "%04X  %-14s  %-*s%s%s\n", (unsigned)line->address,
                      shown_bytes(line).chars, *remark ? 23 : 0, statement_of(self, line).chars,
                      *remark ? " ; " : "", remark);
}

static void write_source_line(lister *self, x09_line *line)
{
    const char *label = label_at(self, line->address);
    const char *remark = remark_on(line);
    text statement = statement_of(self, line);
    text detail = shown_bytes(line);
    if (line->kind == LINE_CODE && !line->instruction.exact) {
        detail = statement;
        statement = byte_statement(line);
    }
    if (label)
        x09_output_format(&self->out, "%s:\n", label);
    x09_output_format(&self->out, "        %-23s ; %04X%s%s%s%s\n", statement.chars,
                      (unsigned)line->address, *detail.chars ? "  " : "", detail.chars,
                      *remark ? "  " : "", remark);
}

/* Whole images */

static void write_listing(lister *self)
{
    uint32_t end = 0;
    for (x09_line line = {0}; x09_next_line(&self->survey, &line); end = line.address + line.size) {
        if (end && line.address != end)
            x09_output_format(&self->out, "\n");
        write_listed_line(self, &line);
    }
}

static void write_source(lister *self)
{
    const char *name;
    uint32_t value;
    x09_output_format(&self->out, "; For the %s\n", m6x09_model_name(self->setting.model));
    for (size_t i = 0; (name = m6x09_symbols_at(self->setting.symbols, i, &value, NULL)); i++)
        if (!label_at(self, value))
            x09_output_format(&self->out, "%-7s EQU   $%04X\n", name, (unsigned)value);

    uint32_t end = UINT32_MAX;
    for (x09_line line = {0}; x09_next_line(&self->survey, &line); end = line.address + line.size) {
        if (line.address != end)
            x09_output_format(&self->out, "\n        ORG   $%04X\n", (unsigned)line.address);
        write_source_line(self, &line);
    }
    int32_t entry = m6x09_image_entry(self->survey.image);
    x09_output_format(&self->out, "\n        %s\n",
                      entry == M6X09_NO_ADDRESS
                          ? "END"
                          : statement_of_address(self, "END", (uint32_t)entry).chars);
}

static m6x09_status name_and_write_source(lister *self)
{
    m6x09_symbols *names = m6x09_symbols_new();
    m6x09_status status = names ? M6X09_OK : M6X09_ERROR_MEMORY;
    for (uint32_t at = 0; status == M6X09_OK && at < ADDRESS_COUNT; at++)
        status = choose_name(&self->survey, (uint16_t)at, names);
    if (status == M6X09_OK) {
        self->setting.symbols = names;
        self->setting.names_come_later = true;
        write_source(self);
    }
    m6x09_symbols_free(names);
    return status;
}

m6x09_status m6x09_disasm_image(m6x09_model model, const m6x09_image *image,
                                const m6x09_symbols *symbols, m6x09_disasm_style style,
                                m6x09_sink_fn *sink, void *user, m6x09_error *error)
{
    if (!m6x09_model_name(model) || (unsigned)style > M6X09_DISASM_SOURCE)
        return fail(error, M6X09_ERROR_ARGUMENT, "no such model or style");
    lister *self = calloc(1, sizeof *self);
    if (!self)
        return fail(error, M6X09_ERROR_MEMORY, "out of memory");
    self->setting = self->survey.setting = plain_setting(model, symbols);
    self->survey.image = image;
    self->out.sink = sink;
    self->out.user = user;
    x09_survey_image(&self->survey);

    m6x09_status status = M6X09_OK;
    if (style == M6X09_DISASM_SOURCE)
        status = name_and_write_source(self);
    else
        write_listing(self);
    status = status == M6X09_OK ? x09_output_finish(&self->out, error)
                                : fail(error, status, "out of memory");
    free(self);
    return status;
}
