/* Symbol tables, maps and listings. Each line says what it is, so one reader takes them all:
 *
 *     start EQU $1000                                 symbol table
 *     Symbol: start (demo.bin) = 1000                 map of lwasm or lwlink
 *     1000 8E1014  (demo.asm):00016         start ldx #msg
 *     [ G] start  1000                                at the end of lwasm's listing
 */
#include "common/number.h"
#include "common/plain.h"
#include "image/linked.h"

enum {
    VALUE_COLUMN = 5, /* of the bytes, or of an equate's value */
    FIELD_WIDTH = 8,  /* of lwasm's cycle count, and of its running total */
    MAX_FILES = 100000
};

typedef struct reader {
    x09_input in;
    const m6x09_symbols *known; /* the caller's table */
    m6x09_symbols *found;
    unsigned first_stray_line;

    bool is_listing;
    bool in_table; /* at its end */
    bool has_totals;
    bool in_macro;
    x09_names macros;
    x09_names reserved;     /* the labels of RMB */
    m6x09_symbols *defined; /* by the listed source, for want of a table that gives kinds */
    x09_map_reader map;
    x09_object_reader object;
    char file[MAX_LISTED_FILE_NAME + 1]; /* of the last line outside a macro's expansion */
    unsigned line;
    uint32_t next_byte; /* for a line that continues the bytes of the one before */
    bool is_data;
} reader;

/* Words */

static span next_word(char **text)
{
    while (is_blank(**text))
        ++*text;
    span word = {*text, 0};
    while (**text && !is_blank(**text))
        ++*text;
    word.length = (size_t)(*text - word.start);
    return word;
}

/* `keywords` is in upper case, with a blank after each. */
static bool is_one_of(span word, const char *keywords)
{
    for (; word.length && *keywords; keywords = strchr(keywords, ' ') + 1) {
        size_t i = 0;
        while (i < word.length && to_upper(word.start[i]) == keywords[i])
            i++;
        if (i == word.length && keywords[i] == ' ')
            return true;
    }
    return false;
}

static size_t count_digits(const char *text, unsigned base)
{
    return leading_digits(span_of(text), base).length;
}

static bool parse_field(span digits, unsigned base, uint32_t *value)
{
    uint64_t number = 0;
    bool is_valid = parse_digits(digits, base, UINT32_MAX, &number) == M6X09_OK;
    *value = is_valid ? (uint32_t)number : *value;
    return is_valid;
}

static span drop_colons(span name)
{
    while (name.length && name.start[name.length - 1] == ':')
        name.length--;
    return name;
}

static bool parse_value(span word, uint32_t *value)
{
    uint64_t number = 0;
    bool negative = span_take_prefix(&word, "-");
    bool is_valid = parse_number(word, 10, UINT32_MAX, &number) == M6X09_OK;
    *value = (uint32_t)(negative ? 0 - number : number);
    return is_valid;
}

/* Tables and maps */

static m6x09_status stray_line(reader *self)
{
    if (self->in_table)
        return refuse(&self->in, M6X09_ERROR_FORMAT, "not a name and a value");
    if (!self->first_stray_line)
        self->first_stray_line = self->in.line;
    return M6X09_OK;
}

/* A name of unstated kind is a label, unless a listing has shown otherwise. */
static bool is_known_constant(const reader *self, span name)
{
    char text[MAX_SYMBOL_LENGTH + 1] = "";
    span_copy(text, sizeof text, name);
    return x09_symbols_is_constant(self->defined, text) ||
           x09_symbols_is_constant(self->known, text);
}

static m6x09_status take_name(reader *self, span name, uint32_t value, bool is_constant)
{
    is_constant = is_constant || is_known_constant(self, name);
    return x09_take_symbol(&self->in, self->found, name.start, name.length, value,
                           is_constant ? M6X09_SYMBOL_CONSTANT : M6X09_SYMBOL_LABEL);
}

static m6x09_status read_equate(reader *self, span name, char *rest)
{
    span directive = next_word(&rest);
    char *comment = strchr(rest, ';');
    bool is_constant =
        (comment && strcmp(comment, CONSTANT_MARK) == 0) || is_one_of(directive, "SET ");
    if (comment)
        *comment = '\0';
    uint32_t value = 0;
    name = drop_colons(name);
    if (!name.length || !is_one_of(directive, "EQU SET = ") ||
        !parse_value(next_word(&rest), &value))
        return stray_line(self);
    return take_name(self, name, value, is_constant);
}

/* What stands in brackets. */
static span object_in(const char *text)
{
    const char *open = strchr(text, '(');
    const char *close = strrchr(text, ')');
    return open && close > open ? span_between(open + 1, close) : span_of("");
}

static m6x09_status read_map_section(reader *self, char *rest)
{
    span name = next_word(&rest);
    span numbers = span_of(strstr(rest, " load at ") ? strstr(rest, " load at ") : "");
    uint32_t base = 0;
    uint32_t size = 0;
    if (!span_take_prefix(&numbers, " load at ") ||
        !parse_field(span_take_until(&numbers, ','), 16, &base) ||
        !span_take_prefix(&numbers, " length ") || !parse_field(numbers, 16, &size) ||
        size > ADDRESS_COUNT)
        return stray_line(self);
    return x09_map_section(&self->map, name, object_in(rest), base, size);
}

static m6x09_status read_map_entry(reader *self, char *rest)
{
    span name = next_word(&rest);
    span object = object_in(rest);
    char *equals = strrchr(rest, '=');
    if (equals)
        rest = equals + 1;
    uint32_t value = 0;
    if (!equals || !parse_field(next_word(&rest), 16, &value))
        return stray_line(self);
    return x09_map_symbol(&self->map, name, object, value, is_known_constant(self, name));
}

/* `flags` is as in "[SG] ". Local names are left out, since they repeat. */
static m6x09_status read_listed_symbol(reader *self, char *flags)
{
    char *close = strchr(flags, ']');
    if (!close)
        return stray_line(self);
    bool is_local = close[-1] == 'L';
    char *rest = close + 1;
    span name = next_word(&rest);
    uint32_t value = 0;
    if (is_local || self->object.object || strstr(rest, "<<incomplete>>"))
        return M6X09_OK;
    if (!parse_field(next_word(&rest), 16, &value))
        return stray_line(self);
    char text[MAX_SYMBOL_LENGTH + 1] = "";
    span_copy(text, sizeof text, name);
    bool is_unlisted = !m6x09_symbols_find(self->defined, text, NULL);
    return take_name(self, name, value, flags[1] == 'S' || (self->is_listing && is_unlisted));
}

/* Listings */

static char *skip_field(char *text)
{
    for (int i = 0; i < FIELD_WIDTH && *text; i++)
        text++;
    return text;
}

static char *skip_cycle_counts(reader *self, char *text)
{
    bool has_count = *text == '(' || *text == '[';
    text = skip_field(text);
    if (*text && *text != ' ')
        self->has_totals = has_count && count_digits(text, 10);
    return self->has_totals ? skip_field(text) : text;
}

static bool parse_listed_line(reader *self, char *text, x09_listed_line *listed)
{
    size_t left = strspn(text, "0123456789ABCDEFabcdefs?. ");
    char *close = left >= VALUE_COLUMN && text[left] == '(' ? strstr(text + left, "):") : NULL;
    if (!close)
        return false;
    span digits = {close + 2, count_digits(close + 2, 10)};
    if (!parse_field(digits, 10, &listed->line))
        return false;

    char *file = text + left + 1;
    file += strspn(file, " ");
    listed->file = (span){file, (size_t)(close - file)};
    char *after = close + 2 + digits.length;
    listed->source = skip_cycle_counts(self, after + (*after != '\0'));

    span second = {text + VALUE_COLUMN, count_digits(text + VALUE_COLUMN, 16)};
    listed->has_address = text[4] != 's' && parse_field((span){text, 4}, 16, &listed->number);
    listed->is_offset = text[4] == '.';
    listed->has_value = text[0] == ' ' && parse_field(second, 16, &listed->number);
    listed->byte_count = listed->has_address ? second.length / 2 : 0;
    return true;
}

static m6x09_status take_bytes(reader *self, size_t count)
{
    uint16_t address = (uint16_t)self->next_byte;
    if (count > ADDRESS_COUNT - self->next_byte)
        count = ADDRESS_COUNT - self->next_byte;
    bool is_compiled = self->object.object && self->object.is_compiled;
    const char *file = is_compiled ? self->object.c_file : self->file;
    unsigned line = is_compiled ? self->object.c_line : self->line;
    if (count == 0)
        return M6X09_OK;
    self->next_byte += (uint32_t)count;
    x09_cmoc_reach(&self->object, self->next_byte);
    if ((line && *file &&
         m6x09_symbols_add_line(self->found, address, (uint32_t)count, file, line)) ||
        (self->is_data && m6x09_symbols_mark_data(self->found, address, (uint32_t)count)))
        return refuse(&self->in, M6X09_ERROR_MEMORY, "out of memory");
    if (x09_symbols_file(self->found, MAX_FILES + 1))
        return refuse(&self->in, M6X09_ERROR_LIMIT, "there are more than %d files", MAX_FILES);
    return M6X09_OK;
}

/* lwasm lists an expansion under the macro's name; its bytes belong to the line that called it. */
static m6x09_status note_place(reader *self, const x09_listed_line *listed)
{
    char file[sizeof self->file];
    if (!span_copy(file, sizeof file, listed->file))
        return refuse(&self->in, M6X09_ERROR_LIMIT, "a file name is longer than %u bytes",
                      (unsigned)sizeof self->file - 1);
    if (!x09_names_find(&self->macros, file, false)) {
        memcpy(self->file, file, listed->file.length + 1);
        self->line = listed->line;
    }
    return M6X09_OK;
}

static m6x09_status note_macro(reader *self, span name)
{
    enum {
        LISTED_LENGTH = 17
    };
    self->in_macro = true;
    char listed[LISTED_LENGTH + 1];
    span_copy(listed, sizeof listed, span_first(name, LISTED_LENGTH));
    if (self->macros.count == MAX_FILES)
        return refuse(&self->in, M6X09_ERROR_LIMIT, "there are more than %d macros", MAX_FILES);
    if (!x09_names_reserve(&self->macros, 1, LISTED_LENGTH + 1))
        return refuse(&self->in, M6X09_ERROR_MEMORY, "out of memory");
    x09_names_add(&self->macros, listed);
    return M6X09_OK;
}

static bool is_global_name(span name)
{
    for (size_t i = 0; i < name.length; i++) {
        char c = name.start[i];
        if (!is_letter(c) && c != '_' && c != '.' && !(i && (is_digit(c) || c == '$')))
            return false;
    }
    return name.length > 0;
}

/* Of our assembler and of lwasm, with or without a dot before it. */
static bool is_data_directive(span word)
{
    return is_one_of(span_after(word, word.start[0] == '.'),
                     "FCB FDB FQB DB DW BYTE WORD QUAD DC.B DC.W FCC FCN FCZ FCS FCR ASCII ASCIZ "
                     "ASCIS STR STRZ STRS FILL BSZ FZB FZD FZQ RZB RZD RZQ ZMB ZMD ZMQ ALIGN EVEN "
                     "ODD INCLUDEBIN INCBIN MOD EMOD ");
}

static void split_source(x09_listed_line *listed)
{
    char *rest = listed->source;
    span label = next_word(&rest);
    span operation = label;
    if (label.start == listed->source || drop_colons(label).length < label.length)
        operation = next_word(&rest);
    else
        label.length = 0;
    bool is_comment = is_among(*skip_blanks(listed->source), "*;");
    listed->label = is_comment ? span_of("") : drop_colons(label);
    listed->operation = is_comment ? span_of("") : operation;
    listed->rest = span_of(rest);
}

static m6x09_status note_reservation(reader *self, const x09_listed_line *listed)
{
    char name[MAX_SYMBOL_LENGTH + 1];
    span rest = listed->rest;
    if (!spells(listed->operation, "RMB") || spells(span_take_word(&rest), "0") ||
        !span_copy(name, sizeof name, listed->label))
        return M6X09_OK;
    if (!x09_names_reserve(&self->reserved, 1, strlen(name) + 1))
        return refuse(&self->in, M6X09_ERROR_MEMORY, "out of memory");
    x09_names_add(&self->reserved, name);
    return M6X09_OK;
}

/* RMB also numbers things, as in OS-9's definitions. Where the program has bytes at such a number,
 * the name is not theirs. */
static m6x09_status demote_numbers(const reader *self)
{
    m6x09_status status = M6X09_OK;
    for (uint32_t n = 1; n <= self->reserved.count && status == M6X09_OK; n++) {
        const char *name = self->reserved.strings[n];
        uint32_t number = x09_names_find(&self->found->names, name, false);
        uint32_t value = number ? self->found->symbols[number].value : NO_LOCATION;
        if (value < ADDRESS_COUNT && x09_symbols_source(self->found, value).file)
            status = m6x09_symbols_add(self->found, name, value, M6X09_SYMBOL_CONSTANT);
    }
    return x09_check_added(&self->in, status);
}

static m6x09_status read_listed_source(reader *self, const x09_listed_line *listed)
{
    span label = listed->label;
    span operation = listed->operation;
    self->is_data = listed->byte_count && is_data_directive(operation);
    if (listed->byte_count || is_one_of(operation, "ENDM .ENDM "))
        self->in_macro = false;
    if (self->in_macro || !is_global_name(label))
        return M6X09_OK;
    if (is_one_of(operation, "MACRO MACR .MACRO "))
        return note_macro(self, label);
    if (!listed->has_address && !listed->has_value)
        return M6X09_OK;
    bool is_label = listed->has_address && !listed->is_offset;
    m6x09_status status =
        x09_take_symbol(&self->in, self->defined, label.start, label.length, listed->number,
                        is_label ? M6X09_SYMBOL_LABEL : M6X09_SYMBOL_CONSTANT);
    return status == M6X09_OK && is_label ? note_reservation(self, listed) : status;
}

static m6x09_status read_listed_line(reader *self, x09_listed_line *listed)
{
    self->is_listing = true;
    self->in_table = false;
    split_source(listed);
    bool is_defining = self->in_macro && !listed->byte_count;
    m6x09_status status = is_defining ? M6X09_OK : x09_object_line(&self->object, listed);
    self->next_byte = listed->has_address ? listed->number : ADDRESS_COUNT;
    if (status == M6X09_OK)
        status = note_place(self, listed);
    if (status == M6X09_OK)
        status = read_listed_source(self, listed);
    return status == M6X09_OK ? take_bytes(self, listed->byte_count) : status;
}

/* Whole files */

static bool is_equate(char *text)
{
    next_word(&text);
    return is_one_of(next_word(&text), "EQU SET = ");
}

/* The name of a file or a symbol may hold odd blanks, so a line that can be read keeps them. */
static m6x09_status read_line(void *user, char *text)
{
    reader *self = user;
    x09_listed_line listed = {0};
    bool has_colour = strchr(text, '\x1B');
    if (!has_colour && parse_listed_line(self, text, &listed))
        return read_listed_line(self, &listed);
    if (has_colour || !is_equate(text))
        make_plain(text);
    if (!*skip_blanks(text))
        return M6X09_OK;
    if (parse_listed_line(self, text, &listed))
        return read_listed_line(self, &listed);
    if (text[0] == '[')
        return read_listed_symbol(self, text);

    char *rest = text;
    span first = next_word(&rest);
    if (self->is_listing && !*rest && first.start > text &&
        !first.start[count_digits(first.start, 16)])
        return take_bytes(self, first.length / 2);
    if (is_one_of(first, "SYMBOL: ") && strchr(rest, '('))
        return read_map_entry(self, rest);
    if (strcmp(text, "Symbol Table:") == 0) {
        self->in_table = true;
        return M6X09_OK;
    }
    if (is_one_of(first, "SECTION: ") && strstr(rest, " load at "))
        return read_map_section(self, rest);
    return strchr(";*#", first.start[0]) ? M6X09_OK : read_equate(self, first, rest);
}

/* Listings hold warnings and titles too, but anywhere else a stray line means the wrong file. */
static m6x09_status read_text(reader *self)
{
    m6x09_status status = x09_read_lines(&self->in, read_line, self);
    if (status == M6X09_OK)
        status = x09_map_finish(&self->map);
    if (status == M6X09_OK && self->first_stray_line && !self->is_listing) {
        self->in.line = self->first_stray_line;
        return refuse(&self->in, M6X09_ERROR_FORMAT,
                      "not a line of a symbol table, a map or a listing with file names");
    }
    return status;
}

static m6x09_status merge(const reader *self, m6x09_symbols *into, const m6x09_symbols *from)
{
    m6x09_status status = m6x09_symbols_merge(into, from);
    return status == M6X09_OK ? status
                              : fail_at(self->in.error, status, self->in.name, 0, "%s",
                                        status == M6X09_ERROR_LIMIT ? "there are too many names"
                                                                    : "out of memory");
}

static m6x09_status read_file(reader *self, m6x09_symbols *symbols)
{
    if (!self->found || !self->defined)
        return refuse(&self->in, M6X09_ERROR_MEMORY, "out of memory");
    const x09_input *in = &self->in;
    m6x09_status status = x09_is_elf(in->bytes, in->size) ? x09_read_elf_symbols(in, self->found)
                          : x09_is_saved_symbols(in->bytes, in->size)
                              ? x09_read_saved_symbols(in, self->found)
                              : read_text(self);
    if (status == M6X09_OK && !self->object.object && !m6x09_symbols_at(self->found, 0, NULL, NULL))
        status = merge(self, self->found, self->defined);
    if (status == M6X09_OK)
        status = demote_numbers(self);
    m6x09_symbols_free(self->defined);
    self->defined = NULL;
    return status == M6X09_OK ? merge(self, symbols, self->found) : status;
}

m6x09_status m6x09_symbols_read(m6x09_symbols *symbols, const char *name, const void *data,
                                size_t size, m6x09_error *error)
{
    reader self = {.in = {name, data, size, 0, error}, .known = symbols};
    if (check_file_size(&self.in) != M6X09_OK)
        return M6X09_ERROR_LIMIT;
    self.found = m6x09_symbols_new();
    self.defined = m6x09_symbols_new();
    self.map = (x09_map_reader){.in = &self.in, .found = self.found};
    self.object = (x09_object_reader){
        .in = &self.in, .known = symbols, .found = self.found, .defined = self.defined};
    m6x09_status status = read_file(&self, symbols);
    m6x09_symbols_free(self.found);
    m6x09_symbols_free(self.defined);
    x09_names_clear(&self.macros);
    x09_names_clear(&self.reserved);
    return status;
}
