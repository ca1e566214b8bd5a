/* A whole table as bytes: a signature, and then records up to one of kind END.
 *
 * A record is a byte for its kind, four big-endian 32-bit numbers, and a string that ends in NUL.
 */
#include "image/symbols.h"

static const uint8_t signature[] = {0x89, '6', 'x', '0', '9', 's', 'y', 'm'};

enum {
    RECORD_NUMBERS = 4,
    RECORD_HEAD = 1 + 4 * RECORD_NUMBERS,
    MAX_SOURCE_PAGES = (32 << 20) / SPARSE_PAGE_ITEMS / sizeof(x09_source)
};

typedef enum record_kind {
    RECORD_END = 0,
    RECORD_NAME = 1,       /* value, location, kind, 1 if it is hidden; name */
    RECORD_FILE = 2,       /* name */
    RECORD_RUN = 3,        /* location, size, twice the file's number plus 1 for data, line */
    RECORD_DETAIL = 4,     /* the type, and in a second record the file, of the next declaration */
    RECORD_DECLARATION = 5 /* kind, location, size, offset; name */
} record_kind;

typedef struct record {
    record_kind kind;
    uint32_t numbers[RECORD_NUMBERS];
    const char *text;
} record;

/* Writing */

static void write_record(x09_output *out, record r)
{
    x09_output_number(out, r.kind, 1);
    for (size_t i = 0; i < RECORD_NUMBERS; i++)
        x09_output_number(out, r.numbers[i], 4);
    x09_output_bytes(out, r.text, strlen(r.text) + 1);
}

static void write_records(x09_output *out, const m6x09_symbols *table)
{
    for (uint32_t n = 1; n <= table->names.count; n++) {
        const x09_symbol *s = &table->symbols[n];
        write_record(out, (record){RECORD_NAME,
                                   {s->value, s->location, s->kind, s->is_hidden},
                                   table->names.strings[n]});
    }
    for (uint32_t n = 1; n <= table->files.count; n++)
        write_record(out, (record){RECORD_FILE, {0}, table->files.strings[n]});
    for (x09_source_run run = {0}; x09_symbols_next_run(table, &run);) {
        uint32_t file = 2U * run.source.file + run.source.is_data;
        write_record(out, (record){RECORD_RUN, {run.first, run.size, file, run.source.line}, ""});
    }
    for (size_t i = 0; i < table->declaration_count; i++) {
        const x09_declaration *d = &table->declarations[i];
        write_record(out, (record){RECORD_DETAIL, {0}, d->type});
        write_record(out, (record){RECORD_DETAIL, {0}, d->file});
        write_record(out, (record){RECORD_DECLARATION,
                                   {d->kind, d->location, d->size, (uint32_t)d->offset},
                                   d->name});
    }
}

m6x09_status m6x09_symbols_save(const m6x09_symbols *symbols, m6x09_sink_fn *sink, void *user,
                                m6x09_error *error)
{
    x09_output out = {.sink = sink, .user = user};
    x09_output_bytes(&out, signature, sizeof signature);
    if (symbols)
        write_records(&out, symbols);
    write_record(&out, (record){RECORD_END, {0}, ""});
    return x09_output_finish(&out, error);
}

/* Reading */

typedef struct reader {
    m6x09_symbols *table;
    uint32_t end_of_runs;   /* they come in order, which bounds the work */
    const char *details[2]; /* the last two */
} reader;

static m6x09_status take_name(const reader *self, const record *r)
{
    if ((r->numbers[1] != NO_LOCATION && !is_location_range(r->numbers[1], 1)) ||
        r->numbers[2] >= SYMBOL_KINDS)
        return M6X09_ERROR_FORMAT;
    x09_symbol symbol = {.value = r->numbers[0],
                         .location = r->numbers[1],
                         .kind = (m6x09_symbol_kind)r->numbers[2],
                         .is_hidden = r->numbers[3] != 0};
    return x09_symbols_add(self->table, r->text, symbol);
}

static m6x09_status take_file(const reader *self, const record *r)
{
    if (!*r->text)
        return M6X09_ERROR_FORMAT;
    if (!x09_names_reserve(&self->table->files, 1, strlen(r->text) + 1))
        return M6X09_ERROR_MEMORY;
    x09_names_add(&self->table->files, r->text);
    return M6X09_OK;
}

static m6x09_status take_run(reader *self, const record *r)
{
    m6x09_symbols *table = self->table;
    x09_source_run run = {
        r->numbers[0], r->numbers[1], {r->numbers[2] / 2, r->numbers[2] % 2, r->numbers[3]}};
    if (run.first < self->end_of_runs || !is_location_range(run.first, run.size) ||
        run.source.file > table->files.count || !run.source.file != !run.source.line)
        return M6X09_ERROR_FORMAT;
    if (table->sources.count + run.size / SPARSE_PAGE_ITEMS > MAX_SOURCE_PAGES)
        return M6X09_ERROR_LIMIT;
    if (!x09_sparse_reserve(&table->sources, run.first, run.size))
        return M6X09_ERROR_MEMORY;
    x09_symbols_set_run(table, run);
    self->end_of_runs = run.first + run.size;
    return M6X09_OK;
}

static m6x09_status take_declaration(const reader *self, const record *r)
{
    if (r->numbers[0] > DECLARED_STATIC || r->numbers[2] > ADDRESS_COUNT)
        return M6X09_ERROR_FORMAT;
    x09_declaration added = {(x09_declaration_kind)r->numbers[0],
                             r->text,
                             self->details[0],
                             self->details[1],
                             r->numbers[1],
                             r->numbers[2],
                             (int32_t)r->numbers[3]};
    bool has_place = added.kind != DECLARED_PARAMETER && added.kind != DECLARED_LOCAL;
    if (has_place && !is_location_range(added.location, 1))
        return M6X09_ERROR_FORMAT;
    return x09_symbols_declare(self->table, added);
}

static m6x09_status take_record(reader *self, const record *r)
{
    switch (r->kind) {
    case RECORD_NAME:
        return take_name(self, r);
    case RECORD_FILE:
        return take_file(self, r);
    case RECORD_RUN:
        return take_run(self, r);
    case RECORD_DETAIL:
        self->details[0] = self->details[1];
        self->details[1] = r->text;
        return M6X09_OK;
    case RECORD_DECLARATION:
        return take_declaration(self, r);
    default:
        return M6X09_ERROR_VERSION;
    }
}

bool x09_is_saved_symbols(const uint8_t *bytes, size_t size)
{
    return size >= sizeof signature && memcmp(bytes, signature, sizeof signature) == 0;
}

m6x09_status x09_read_saved_symbols(const x09_input *in, m6x09_symbols *table)
{
    reader self = {table, 0, {"", ""}};
    for (size_t at = sizeof signature;;) {
        const uint8_t *head = in->bytes + at;
        size_t left = in->size - at;
        if (left <= RECORD_HEAD || !memchr(head + RECORD_HEAD, 0, left - RECORD_HEAD))
            return refuse(in, M6X09_ERROR_TRUNCATED, "the saved symbols end too soon");
        record r = {(record_kind)head[0], {0}, (const char *)head + RECORD_HEAD};
        if (r.kind == RECORD_END)
            return M6X09_OK;
        for (size_t i = 0; i < RECORD_NUMBERS; i++)
            r.numbers[i] = big_endian(head + 1 + 4 * i, 4);
        m6x09_status status = take_record(&self, &r);
        if (status != M6X09_OK)
            return refuse(in, status, "cannot take the saved symbols at byte %lu: %s",
                          (unsigned long)at, m6x09_status_message(status));
        at += RECORD_HEAD + strlen(r.text) + 1;
    }
}
