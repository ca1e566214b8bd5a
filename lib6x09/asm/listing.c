/* The listing, which one more pass writes as it goes. Its lines have the shape of lwasm's. */
#include "asm/assembler.h"

enum {
    BYTES_PER_LINE = 8,
    DEFAULT_PAGE_LENGTH = 58,
    REFERENCES_PER_LINE = 8,
    MAX_REFERENCES = 1 << 21
};

typedef struct reference {
    const symbol *named;
    unsigned line;
} reference;

typedef struct listing {
    x09_output output; /* a failure does not stop the pass, which remakes the results */
    unsigned page, lines_on_page, page_length;
    size_t column, line_length; /* 0 for any length */
    char name[32], title[80];
    byte_buffer references;
} listing;

static void start_page(m6x09_asm *as)
{
    listing *out = as->listing;
    char heading[160];
    snprintf(heading, sizeof heading, "PAGE %03u  %s  %s", out->page + 1, out->name, out->title);
    span text = span_trim(span_of(heading));
    x09_output_text(&out->output, out->page ? "\f" : "");
    write_harmless(x09_output_sink, &out->output, text.start, text.length, "\t");
    x09_output_text(&out->output, "\n\n");
    out->page++;
    out->lines_on_page = 2;
}

/* A character that would pass the end of the line is dropped whole. */
static bool put_character(void *user, const void *bytes, size_t size)
{
    listing *out = user;
    out->column += size;
    if (!out->line_length || out->column <= out->line_length)
        x09_output_bytes(&out->output, bytes, size);
    return true;
}

static void put(m6x09_asm *as, span text)
{
    listing *out = as->listing;
    if (!out->column && has_flag(as, LIST_PAGES) &&
        (!out->page || out->lines_on_page >= out->page_length))
        start_page(as);
    write_harmless(put_character, out, text.start, text.length, "\t\f");
}

static void end_line(m6x09_asm *as)
{
    put(as, span_of(""));
    x09_output_text(&as->listing->output, "\n");
    as->listing->column = 0;
    as->listing->lines_on_page++;
}

static void format_bytes(char *text, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count && i < BYTES_PER_LINE; i++) {
        *text++ = "0123456789ABCDEF"[bytes[i] >> 4];
        *text++ = "0123456789ABCDEF"[bytes[i] & 15];
    }
    *text = '\0';
}

static void put_source(m6x09_asm *as)
{
    const statement *listed = &as->statement;
    char line[32];
    snprintf(line, sizeof line, "):%05u%-9c", listed->place.line,
             listed->listed_if & LIST_EXPANSIONS ? '+' : ' ');
    put(as, span_of(listed->place.file));
    put(as, span_of(line));
    size_t hidden = has_flag(as, LIST_SEQUENCE_NUMBERS) ? 0 : listed->sequence_number.length;
    put(as, span_after(listed->source, hidden));
    end_line(as);
}

static bool is_listed(const m6x09_asm *as)
{
    return as->listing && !(as->statement.listed_if & ~as->pass.flags);
}

void x09_list_statement(m6x09_asm *as)
{
    const statement *listed = &as->statement;
    if (!is_listed(as))
        return;
    size_t count = as->run.bytes.size - listed->first_byte;
    const uint8_t *bytes = count ? (uint8_t *)as->run.bytes.data + listed->first_byte : NULL;
    char address_text[8] = "";
    char hex[2 * BYTES_PER_LINE + 1];
    char text[64];
    format_bytes(hex, bytes, count);
    if (listed->shown.known)
        snprintf(hex, sizeof hex, "%04X", (unsigned)listed->shown.number & 0xFFFF);
    else if (count || listed->reserves ||
             (listed->label.length && !(listed->listed_if & (LIST_SKIPPED | LIST_DEFINITIONS))))
        snprintf(address_text, sizeof address_text, "%04X", (uint16_t)listed->load_address);
    snprintf(text, sizeof text, "%-4s %-16s (", address_text, hex);
    put(as, span_of(text));
    put_source(as);

    for (size_t i = BYTES_PER_LINE; i < count && has_flag(as, LIST_ALL_BYTES);
         i += BYTES_PER_LINE) {
        format_bytes(hex, bytes + i, count - i);
        put(as, span_of("     "));
        put(as, span_of(hex));
        end_line(as);
    }
}

void x09_list_reference(m6x09_asm *as, const symbol *named)
{
    if (!as->listing || !as->run.wants_references || named->space != SPACE_GLOBAL ||
        as->listing->references.size >= MAX_REFERENCES * sizeof(reference))
        return;
    reference *made = buffer_extend(&as->listing->references, sizeof *made);
    if (made)
        *made = (reference){named, as->statement.place.line};
    else
        as->listing->output.out_of_memory = true;
}

static int compare_references(const void *left, const void *right)
{
    const reference *a = left;
    const reference *b = right;
    int order = strcmp(a->named->name, b->named->name);
    return order ? order : (a->line > b->line) - (a->line < b->line);
}

/* For each name, the lines that use it, and the one that defines it with a star. */
static void put_references(m6x09_asm *as)
{
    symbol **defined = as->run.defined.data;
    for (size_t i = 0; i < as->run.defined.size / sizeof(symbol *); i++) {
        as->statement.place = defined[i]->place;
        x09_list_reference(as, defined[i]);
    }
    reference *all = as->listing->references.data;
    size_t count = as->listing->references.size / sizeof *all;
    if (!count)
        return;
    qsort(all, count, sizeof *all, compare_references);
    end_line(as);
    put(as, span_of("Cross Reference:"));
    for (size_t i = 0, on_line = 0; i < count; i++) {
        char text[MAX_NAME_LENGTH + 16];
        if (i && !compare_references(&all[i], &all[i - 1]))
            continue;
        if (!i || all[i].named != all[i - 1].named || on_line == REFERENCES_PER_LINE) {
            end_line(as);
            snprintf(text, sizeof text, "* %-16s", all[i].named->name);
            put(as, span_of(text));
            on_line = 0;
        }
        snprintf(text, sizeof text, " %05u%s", all[i].line,
                 all[i].line == all[i].named->place.line ? "*" : "");
        put(as, span_of(text));
        on_line++;
    }
    end_line(as);
}

m6x09_status m6x09_asm_write_listing(m6x09_asm *as, m6x09_sink_fn *sink, void *user,
                                     m6x09_error *error)
{
    if (!as->run.succeeded)
        return fail(error, M6X09_ERROR_STATE, "nothing has been assembled");
    listing out = {.output = {.sink = sink, .user = user}, .page_length = DEFAULT_PAGE_LENGTH};
    as->listing = &out;
    x09_run_pass(as);
    put_references(as);
    if (has_flag(as, LIST_SYMBOLS))
        x09_output_text(&out.output, "\nSymbol Table:\n");
    as->listing = NULL;
    free(out.references.data);

    if (has_stopped(as)) {
        as->run.succeeded = false;
        return fail(error, as->run.fatal.status, "%s", as->run.fatal.message);
    }
    m6x09_status status = x09_output_finish(&out.output, NULL);
    if (status != M6X09_OK)
        return fail(error, status, "no listing: %s", m6x09_status_message(status));
    return has_flag(as, LIST_SYMBOLS) ? m6x09_asm_write_symbols(as, false, sink, user, error)
                                      : M6X09_OK;
}

/* 0 leaves one as it is. */
void x09_set_page_size(m6x09_asm *as, unsigned lines, unsigned columns)
{
    if (as->listing && lines)
        as->listing->page_length = lines;
    if (as->listing && columns)
        as->listing->line_length = columns;
}

static void set_heading(m6x09_asm *as, const directive *self)
{
    listing *out = as->listing;
    if (out && self->argument)
        snprintf(out->title, sizeof out->title, "%.*s", SHOWN(rest_of_line(as->at)));
    else if (out)
        snprintf(out->name, sizeof out->name, "%.*s", SHOWN(field_at(as->at)));
    as->at = "\n";
}

static void eject_page(m6x09_asm *as, const directive *self)
{
    (void)self;
    if (is_listed(as) && has_flag(as, LIST_PAGES))
        as->listing->lines_on_page = as->listing->page_length;
    else if (is_listed(as) && !as->habits->pages_only_on_request)
        x09_output_text(&as->listing->output, "\f\n");
    as->statement.listed_if |= LIST_NEVER;
    as->at = "\n";
}

static void skip_lines(m6x09_asm *as, const directive *self)
{
    (void)self;
    /* Some assemblers never read the operand, so it may be anything. */
    bool has_count = is_digit(*as->at) && !is_letter(as->at[digits_at(as->at).length]);
    uint32_t count = has_count ? x09_bounded(as, 0, UINT8_MAX, "count") : 1;
    x09_spend(as, count);
    while (count-- && is_listed(as))
        end_line(as);
    as->statement.listed_if |= LIST_NEVER;
    as->at = "\n";
}

const directive x09_listing_directives[] = {
    DIRECTIVE("NAM", set_heading, false),
    DIRECTIVE("NAME", set_heading, false),
    DIRECTIVE("TTL", set_heading, true),
    DIRECTIVE("STTL", set_heading, true),
    DIRECTIVE("TITLE", set_heading, true),
    DIRECTIVE("PAGE", eject_page, 0),
    DIRECTIVE("PAG", eject_page, 0),
    DIRECTIVE("SPC", skip_lines, 0),
    SPECIAL(RARE, "SBTTL", set_heading, true),
    ONLY(IN(PE), PLAIN, "HEADER", set_heading, true),
    ONLY(IN(PE), PLAIN, "SUBHEADER", set_heading, true),
    SPECIAL(RARE, "EJECT", eject_page, 0),
    SPECIAL(RARE, "NEWPAGE", eject_page, 0),
    {0},
};
