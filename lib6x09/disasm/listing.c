/* Writing a whole image as a listing or as source. */
#include "disasm/lines.h"
#include <6x09/model.h>

enum {
    BYTES_SHOWN = 5, /* the longest documented instruction */
    STATEMENT_WIDTH = 23,
    LISTED_COMMENT_COLUMN = 46,
    SOURCE_COMMENT_COLUMN = 32
};

typedef struct lister {
    x09_survey survey;
    x09_labels labels;
    x09_output out;
    x09_comment *comments; /* in the order they are written */
    size_t comment_count;
    bool has_line[ADDRESS_COUNT];
    bool uses_os9_call[256];
} lister;

/* Comments */

static int compare_comments(const void *left, const void *right)
{
    const x09_comment *a = left;
    const x09_comment *b = right;
    return a->address != b->address ? a->address - b->address : a->order - b->order;
}

static bool sort_comments(lister *self)
{
    const m6x09_hints *hints = self->survey.hints;
    if (!hints || !hints->comment_count)
        return true;
    self->comments = malloc(hints->comment_count * sizeof *self->comments);
    if (!self->comments)
        return false;
    for (size_t i = 0; i < hints->comment_count; i++) {
        const x09_comment *comment = &hints->comments[i];
        if (i + 1 < x09_hint_at(hints, (uint32_t)comment->address)->uncommented[comment->place])
            continue;
        self->comments[self->comment_count++] = *comment;
        if (comment->address != M6X09_NO_ADDRESS)
            self->labels.places[comment->address].has_comment = true;
    }
    qsort(self->comments, self->comment_count, sizeof *self->comments, compare_comments);
    return true;
}

static size_t first_comment_from(const lister *self, int32_t address)
{
    size_t low = 0;
    for (size_t high = self->comment_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (self->comments[middle].address < address)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The next comment in that place on any of the bytes, or NULL. */
static const char *next_comment(const lister *self, size_t *index, int32_t end,
                                x09_comment_place place)
{
    for (; *index < self->comment_count && self->comments[*index].address < end; ++*index)
        if (self->comments[*index].place == place)
            return (const char *)self->survey.hints->text.data + self->comments[(*index)++].text;
    return NULL;
}

static void write_comment_text(lister *self, const char *before, const char *text)
{
    x09_output_text(&self->out, before);
    write_harmless(x09_output_sink, &self->out, text, strlen(text), "\t");
}

static void write_comments_above(lister *self, int32_t address, uint32_t size)
{
    size_t index = first_comment_from(self, address);
    for (const char *text;
         (text = next_comment(self, &index, address + (int32_t)size, COMMENT_ABOVE));) {
        write_comment_text(self, *text ? "; " : ";", text);
        x09_output_text(&self->out, "\n");
    }
}

/* The first follows `before`. Each other has a line of its own, in `column`. */
static void end_line_with_comments(lister *self, uint32_t address, uint32_t size,
                                   const char *before, int column)
{
    size_t index = first_comment_from(self, (int32_t)address);
    for (const char *text;
         (text = next_comment(self, &index, (int32_t)(address + size), COMMENT_BESIDE));
         before = NULL) {
        if (!before)
            x09_output_format(&self->out, "\n%*s", column, "");
        write_comment_text(self, before ? before : "; ", text);
    }
    x09_output_text(&self->out, "\n");
}

static bool has_comment_beside(const lister *self, uint32_t address, uint32_t size)
{
    size_t index = first_comment_from(self, (int32_t)address);
    return next_comment(self, &index, (int32_t)(address + size), COMMENT_BESIDE);
}

/* Lines */

typedef struct shown_bytes {
    char chars[3 * M6X09_MAX_INSTRUCTION_LENGTH + 1];
} shown_bytes;

/* Long data shows its bytes in its own text. */
static shown_bytes bytes_of(const lister *self, const x09_line *line)
{
    shown_bytes text = {""};
    for (size_t i = 0, length = 0; i < line->size && (line->size <= BYTES_SHOWN || line->is_code);
         i++)
        length +=
            (size_t)snprintf(text.chars + length, sizeof text.chars - length, i ? " %02X" : "%02X",
                             self->survey.cells[line->address + i].byte);
    return text;
}

static void write_label(lister *self, uint32_t address)
{
    const x09_place *place = &self->labels.places[address];
    char room[8];
    const char *name = x09_label_at(&self->labels, address, room);
    if (place->given && !place->name && x09_hinted_label(self->survey.hints, address)) {
        write_comment_text(self, "; ", place->given);
        x09_output_text(&self->out, "\n");
    }
    if (name && place->is_label) {
        x09_output_harmless(&self->out, name);
        x09_output_text(&self->out, ":\n");
    }
}

static void write_listed_line(lister *self, const x09_line *line)
{
    bool has_comment = *line->remark || has_comment_beside(self, line->address, line->size);
    x09_output_format(&self->out, "%04X  %-14s  %-*s%s%s", (unsigned)line->address,
                      bytes_of(self, line).chars, has_comment ? STATEMENT_WIDTH : 0,
                      line->statement, has_comment ? " ; " : "", line->remark);
    end_line_with_comments(self, line->address, line->size, *line->remark ? "  " : "",
                           LISTED_COMMENT_COLUMN);
}

static void write_source_line(lister *self, const x09_line *line)
{
    shown_bytes bytes = bytes_of(self, line);
    const char *detail = *line->meaning ? line->meaning : bytes.chars;
    bool has_comment = has_comment_beside(self, line->address, line->size);
    x09_output_format(&self->out, "        %-*s ; %04X%s%-*s%s%s", STATEMENT_WIDTH, line->statement,
                      (unsigned)line->address, *detail || has_comment ? "  " : "",
                      has_comment ? 3 * BYTES_SHOWN - 1 : 0, detail, *line->remark ? "  " : "",
                      line->remark);
    end_line_with_comments(self, line->address, line->size, "  ", SOURCE_COMMENT_COLUMN);
}

/* Whole images */

static void write_listing(lister *self)
{
    uint32_t end = 0;
    write_comments_above(self, M6X09_NO_ADDRESS, 1);
    for (x09_line line = {0}; x09_next_line(&self->labels, &line); end = line.address + line.size) {
        if (end && line.address != end)
            x09_output_text(&self->out, "\n");
        write_comments_above(self, (int32_t)line.address, line.size);
        write_label(self, line.address);
        write_listed_line(self, &line);
    }
}

/* Going through the lines once shows which names they use. */
static void write_equates(lister *self)
{
    for (x09_line line = {0}; x09_next_line(&self->labels, &line);) {
        self->has_line[line.address] = true;
        if (line.os9_call >= 0)
            self->uses_os9_call[line.os9_call] = true;
    }
    for (unsigned code = 0; code < COUNT_OF(self->uses_os9_call); code++)
        if (self->uses_os9_call[code])
            x09_output_format(&self->out, "%-7s EQU   $%02X\n", x09_os9_call_name(code), code);

    for (uint32_t at = 0; at < ADDRESS_COUNT; at++) {
        const x09_place *place = &self->labels.places[at];
        char room[8];
        const char *name = x09_label_at(&self->labels, at, room);
        bool is_wanted = place->is_used || x09_hint_at(self->survey.hints, at)->flags & HINT_USED;
        if (!name || !is_wanted || (place->is_label && self->has_line[at]))
            continue;
        uint32_t commented = !self->survey.cells[at].is_set;
        write_comments_above(self, (int32_t)at, commented);
        x09_output_format(&self->out, "%-7s EQU   $%04X", name, (unsigned)at);
        end_line_with_comments(self, at, commented, "             ; ", SOURCE_COMMENT_COLUMN);
    }
}

static void write_source(lister *self)
{
    int32_t entry = m6x09_image_entry(self->survey.image);
    char end_statement[MAX_STATEMENT] = "END";
    if (entry != M6X09_NO_ADDRESS)
        snprintf(end_statement, sizeof end_statement, "END   %s",
                 x09_spell_address(&self->labels, (uint32_t)entry));
    x09_output_format(&self->out, "; For the %s\n", m6x09_model_name(self->survey.model));
    write_comments_above(self, M6X09_NO_ADDRESS, 1);
    write_equates(self);

    x09_line before = {.address = UINT32_MAX};
    int assumed_page = 0;
    for (x09_line line = {0}; x09_next_line(&self->labels, &line); before = line) {
        int page = x09_setting_at(&self->survey, line.address).direct_page;
        if (line.address != before.address + before.size)
            x09_output_format(&self->out, "\n        ORG   $%04X\n", (unsigned)line.address);
        else if (before.ends_routine)
            x09_output_text(&self->out, "\n");
        if (line.is_code && (page < 0 ? 0 : page) != assumed_page) {
            assumed_page = page < 0 ? 0 : page;
            x09_output_format(&self->out, "        SETDP $%02X\n", (unsigned)assumed_page);
        }
        write_comments_above(self, (int32_t)line.address, line.size);
        write_label(self, line.address);
        write_source_line(self, &line);
    }
    x09_output_format(&self->out, "\n        %s\n", end_statement);
}

m6x09_status m6x09_disasm_image_with_hints(m6x09_model model, const m6x09_image *image,
                                           const m6x09_symbols *symbols, const m6x09_hints *hints,
                                           m6x09_disasm_style style, m6x09_sink_fn *sink,
                                           void *user, m6x09_error *error)
{
    if (!x09_is_model(model) || (unsigned)style > M6X09_DISASM_SOURCE)
        return fail(error, M6X09_ERROR_ARGUMENT, "no such model or style");
    lister *self = calloc(1, sizeof *self);
    if (!self)
        return fail_for_memory(error);
    self->survey.model = model;
    self->survey.image = image;
    self->survey.symbols = symbols;
    self->survey.hints = hints;
    self->labels.survey = &self->survey;
    self->labels.for_source = style == M6X09_DISASM_SOURCE;
    self->out.sink = sink;
    self->out.user = user;
    x09_survey_image(&self->survey);

    m6x09_status status;
    if (sort_comments(self) && x09_choose_labels(&self->labels) == M6X09_OK) {
        if (style == M6X09_DISASM_SOURCE)
            write_source(self);
        else
            write_listing(self);
        status = x09_output_finish(&self->out, error);
    } else {
        status = fail_for_memory(error);
    }
    m6x09_symbols_free(self->labels.taken);
    free(self->comments);
    free(self);
    return status;
}

m6x09_status m6x09_disasm_image(m6x09_model model, const m6x09_image *image,
                                const m6x09_symbols *symbols, m6x09_disasm_style style,
                                m6x09_sink_fn *sink, void *user, m6x09_error *error)
{
    return m6x09_disasm_image_with_hints(model, image, symbols, NULL, style, sink, user, error);
}
