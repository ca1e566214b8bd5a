/* Reading f9dasm's info files: a keyword, an address or a range in hex, and more on some lines. */
#include "common/number.h"
#include "common/plain.h"
#include "common/text.h"
#include "disasm/hints.h"

enum {
    MAX_INFO_MB = 4, /* with all that is included */
    MAX_INFO_FILES = 256,
    MAX_INFO_DEPTH = 16,
    MAX_INFO_LINE = 1023,
    MAX_INFO_PATH = 1023,
    MAX_INFO_ADDRESSES = 1 << 26 /* in all ranges together */
};

/* What the files of one call share. */
typedef struct info_job {
    m6x09_hints *hints;
    m6x09_read_file_fn *read;
    void *user;
    size_t bytes, files, addresses;
    m6x09_error warning; /* of the first line that is not applied */
} info_job;

typedef struct info_file {
    info_job *job;
    x09_input in;
    unsigned depth;
    bool ended;
    unsigned known_lines, unknown_lines;
    m6x09_error first_unknown;

    span line; /* without its comment */
    span rest;
    uint16_t first, last;
} info_file;

typedef m6x09_status info_fn(info_file *self, int argument);

static m6x09_status read_info_file(info_job *job, x09_input in, unsigned depth);

/* Fields */

static span without_comment(span line)
{
    for (size_t i = 0; i < line.length; i += line.start[i] == '\\' ? 2 : 1)
        if (line.start[i] == '*')
            return span_first(line, i);
    return line;
}

static m6x09_status parse_info_range(info_file *self, span word)
{
    uint64_t first = 0;
    uint64_t last = 0;
    if (!word.length)
        return refuse(&self->in, M6X09_ERROR_FORMAT, "an address is missing");
    m6x09_status status = parse_number_range(word, 16, UINT16_MAX, &first, &last);
    if (status != M6X09_OK)
        return refuse(&self->in, status, "'%.*s' is not a hex address or a rising range up to FFFF",
                      SHOWN(word));
    self->job->addresses += (size_t)(last - first) + 1;
    if (self->job->addresses > MAX_INFO_ADDRESSES)
        return refuse(&self->in, M6X09_ERROR_LIMIT, "the ranges hold more than %d addresses in all",
                      MAX_INFO_ADDRESSES);
    self->first = (uint16_t)first;
    self->last = (uint16_t)last;
    return M6X09_OK;
}

/* The range, moved by any REMAP line before it. */
static m6x09_status take_info_range(info_file *self)
{
    m6x09_status status = parse_info_range(self, span_take_word(&self->rest));
    if (status != M6X09_OK)
        return status;
    self->first += self->job->hints->table.at[self->first].shift;
    self->last += self->job->hints->table.at[self->last].shift;
    return self->first <= self->last
               ? M6X09_OK
               : refuse(&self->in, M6X09_ERROR_RANGE, "REMAP makes the range run backwards");
}

static m6x09_status take_info_number(info_file *self, int32_t *number)
{
    span word = span_take_word(&self->rest);
    span digits = word;
    bool is_negative = span_take_prefix(&digits, "-");
    uint64_t value = 0;
    span_take_prefix(&digits, "+");
    if (parse_number(digits, 16, UINT16_MAX, &value) != M6X09_OK)
        return refuse(&self->in, M6X09_ERROR_FORMAT, "expected a hex number up to FFFF, not '%.*s'",
                      SHOWN(word));
    *number = is_negative ? -(int32_t)value : (int32_t)value;
    return M6X09_OK;
}

typedef struct info_text {
    char chars[2 * MAX_INFO_LINE + 1];
} info_text;

/* A backslash quotes the next character. What is not UTF-8 is taken for Latin-1. */
static info_text unquoted(span text)
{
    info_text made;
    char *out = made.chars;
    for (text = span_trim(text); text.length;) {
        uint32_t code;
        span_take_prefix(&text, "\\");
        size_t size = decode_utf8(text.start, text.length, &code);
        memcpy(out, text.start, size);
        out += size;
        if (!size && text.length) {
            *out++ = (char)(0xC0 | (uint8_t)*text.start >> 6);
            *out++ = (char)(*text.start & 0xBF);
        }
        text = span_after(text, size ? size : 1);
    }
    *out = '\0';
    return made;
}

static x09_hint *first_hint(const info_file *self)
{
    return &self->job->hints->table.at[self->first];
}

static x09_hint *last_hint(const info_file *self)
{
    return &self->job->hints->table.at[self->last];
}

static m6x09_status info_out_of_memory(const info_file *self)
{
    return refuse(&self->in, M6X09_ERROR_MEMORY, "out of memory");
}

/* Lines that start with a range */

static m6x09_status info_type(info_file *self, int hint)
{
    return m6x09_hints_mark(self->job->hints, (m6x09_hint)hint, self->first, self->last);
}

static m6x09_status info_set_flag(info_file *self, int flag)
{
    for (x09_hint *at = first_hint(self); at <= last_hint(self); at++)
        at->flags |= flag;
    return M6X09_OK;
}

static m6x09_status info_clear_flag(info_file *self, int flag)
{
    for (x09_hint *at = first_hint(self); at <= last_hint(self); at++)
        at->flags &= ~flag;
    return M6X09_OK;
}

static m6x09_status info_unused(info_file *self, int flag)
{
    info_type(self, M6X09_HINT_BYTES);
    return info_set_flag(self, flag);
}

static m6x09_status info_radix(info_file *self, int radix)
{
    for (x09_hint *at = first_hint(self); at <= last_hint(self); at++)
        at->radix = (uint8_t)radix;
    return M6X09_OK;
}

static m6x09_status info_label(info_file *self, int flag)
{
    first_hint(self)->flags |= flag;
    span name = span_take_word(&self->rest);
    if (!name.length)
        return flag ? M6X09_OK : refuse(&self->in, M6X09_ERROR_FORMAT, "the label has no name");
    m6x09_status status = m6x09_hints_label(self->job->hints, self->first, unquoted(name).chars);
    if (status == M6X09_ERROR_MEMORY)
        return info_out_of_memory(self);
    return status == M6X09_OK
               ? status
               : refuse(&self->in, status, "a label has 1 to %d bytes", MAX_LABEL_LENGTH);
}

static m6x09_status info_unlabel(info_file *self, int flag)
{
    for (x09_hint *at = first_hint(self); at <= last_hint(self); at++)
        at->label = 0;
    return info_clear_flag(self, flag);
}

static m6x09_status add_info_comment(info_file *self, int place, bool goes_first)
{
    return x09_hints_add_comment(self->job->hints, self->first, (x09_comment_place)place,
                                 goes_first, unquoted(self->rest).chars)
               ? M6X09_OK
               : info_out_of_memory(self);
}

static m6x09_status info_comment(info_file *self, int place)
{
    return add_info_comment(self, place, false);
}

static m6x09_status info_prepend(info_file *self, int place)
{
    return add_info_comment(self, place, true);
}

static m6x09_status info_uncomment(info_file *self, int place)
{
    for (x09_hint *at = first_hint(self); at <= last_hint(self); at++)
        at->uncommented[place] = (uint32_t)self->job->hints->comment_count + 1;
    return M6X09_OK;
}

static m6x09_status info_relative(info_file *self, int flag)
{
    int32_t base = 0;
    m6x09_status status = take_info_number(self, &base);
    for (x09_hint *at = first_hint(self); at <= last_hint(self); at++)
        at->base = (uint16_t)base;
    return status == M6X09_OK ? info_set_flag(self, flag) : status;
}

/* Other lines */

static m6x09_status info_remap(info_file *self, int unused)
{
    (void)unused;
    int32_t shift = 0;
    m6x09_status status = parse_info_range(self, span_take_word(&self->rest));
    if (status == M6X09_OK)
        status = take_info_number(self, &shift);
    for (x09_hint *at = first_hint(self); status == M6X09_OK && at <= last_hint(self); at++)
        at->shift = (uint16_t)(at->shift + shift);
    return status;
}

/* One address stands for all from there on. */
static m6x09_status take_open_range(info_file *self)
{
    span ahead = self->rest;
    span word = span_take_word(&ahead);
    m6x09_status status = take_info_range(self);
    if (!memchr(word.start, '-', word.length)) {
        self->last = UINT16_MAX;
        self->job->addresses += (size_t)(self->last - self->first);
    }
    return status;
}

static m6x09_status info_setdp(info_file *self, int flag)
{
    span ahead = self->rest;
    span_take_word(&ahead);
    bool has_range = span_trim(ahead).length;
    int32_t page = 0;
    m6x09_status status = has_range ? take_open_range(self) : M6X09_OK;
    if (status == M6X09_OK)
        status = take_info_number(self, &page);
    if (status != M6X09_OK)
        return status;
    if (page < 0 || page > UINT8_MAX)
        page = -1;
    if (!has_range) {
        self->job->hints->table.direct_page = page;
        return M6X09_OK;
    }
    for (x09_hint *at = first_hint(self); at <= last_hint(self); at++)
        at->direct_page = (int16_t)page;
    return info_set_flag(self, flag);
}

static m6x09_status info_unsetdp(info_file *self, int flag)
{
    if (!span_trim(self->rest).length) {
        self->job->hints->table.direct_page = -1;
        return M6X09_OK;
    }
    m6x09_status status = take_open_range(self);
    return status == M6X09_OK ? info_clear_flag(self, flag) : status;
}

/* What would change the bytes or their addresses is not done, and the text says so at its head. */
static m6x09_status info_not_applied(info_file *self, int unused)
{
    (void)unused;
    if (!self->job->warning.line)
        fail_at(&self->job->warning, M6X09_OK, self->in.name, self->in.line, "not applied: %.*s",
                SHOWN(self->line));
    char text[sizeof(info_text) + 32];
    snprintf(text, sizeof text, "Not applied: %s", unquoted(self->line).chars);
    return x09_hints_add_comment(self->job->hints, M6X09_NO_ADDRESS, COMMENT_ABOVE, false, text)
               ? M6X09_OK
               : info_out_of_memory(self);
}

/* Most options only style f9dasm's own output. */
static m6x09_status info_option(info_file *self, int unused)
{
    span name = span_take_word(&self->rest);
    if (spells(name, "os9"))
        self->job->hints->table.is_os9 = true;
    bool matters = spells(name, "offset") || spells(name, "begin") || spells(name, "end") ||
                   spells(name, "flex");
    return matters ? info_not_applied(self, unused) : M6X09_OK;
}

static m6x09_status info_end(info_file *self, int unused)
{
    (void)unused;
    self->ended = true;
    return M6X09_OK;
}

typedef struct included_info {
    byte_buffer bytes;
    bool out_of_memory;
} included_info;

static bool keep_included_info(void *user, const void *data, size_t size)
{
    included_info *file = user;
    file->out_of_memory |= !buffer_append(&file->bytes, data, size);
    return !file->out_of_memory && file->bytes.size <= MAX_INFO_MB << 20;
}

static m6x09_status info_include(info_file *self, int unused)
{
    (void)unused;
    info_job *job = self->job;
    span name = span_trim(self->rest);
    if (span_take_prefix(&name, "\""))
        name = span_take_until(&name, '"');
    if (!name.length || !job->read)
        return refuse(&self->in, M6X09_ERROR_ARGUMENT,
                      name.length ? "no file can be included here" : "INCLUDE needs a file name");
    if (self->depth == MAX_INFO_DEPTH || ++job->files > MAX_INFO_FILES)
        return refuse(&self->in, M6X09_ERROR_LIMIT,
                      "more than %d files are included, or more than %d deep", MAX_INFO_FILES,
                      MAX_INFO_DEPTH);

    size_t folder = self->in.name && *name.start != '/' ? strlen(self->in.name) : 0;
    while (folder && !is_among(self->in.name[folder - 1], "/\\"))
        folder--;
    char joined[MAX_INFO_PATH + 1];
    if (!span_copy(joined, sizeof joined, (span){self->in.name, folder}) ||
        !span_copy(joined + folder, sizeof joined - folder, name))
        return refuse(&self->in, M6X09_ERROR_LIMIT, "a path is longer than %d bytes",
                      MAX_INFO_PATH);

    included_info file = {0};
    const char *path = joined;
    m6x09_status status = job->read(job->user, path, keep_included_info, &file);
    if (status == M6X09_ERROR_ARGUMENT && folder)
        status = job->read(job->user, path += folder, keep_included_info, &file);
    if (file.out_of_memory)
        status = info_out_of_memory(self);
    else if (status != M6X09_OK && file.bytes.size <= MAX_INFO_MB << 20)
        status = refuse(&self->in, status, "cannot %s '%.*s'",
                        status == M6X09_ERROR_ARGUMENT ? "find" : "read", SHOWN(name));
    else
        status = read_info_file(
            job, (x09_input){path, file.bytes.data, file.bytes.size, 0, self->in.error},
            self->depth + 1);
    free(file.bytes.data);
    return status;
}

static const struct info_keyword {
    const char *spellings;
    info_fn *apply;
    int argument;
    bool has_range;
} info_keywords[] = {
    {"label", info_label, 0, true},
    {"comment comm insert", info_comment, COMMENT_ABOVE, true},
    {"lcomment lcomm", info_comment, COMMENT_BESIDE, true},
    {"executed", info_set_flag, HINT_EXECUTED, true},
    {"read", info_set_flag, HINT_READ, true},
    {"code", info_type, M6X09_HINT_CODE, true},
    {"entry", info_type, M6X09_HINT_ENTRY, true},
    {"data", info_type, M6X09_HINT_DATA, true},
    {"byte bytes", info_type, M6X09_HINT_BYTES, true},
    {"word words dword", info_type, M6X09_HINT_WORDS, true},
    {"text", info_type, M6X09_HINT_TEXT, true},
    {"cvector cvec", info_type, M6X09_HINT_CODE_POINTERS, true},
    {"dvector dvec", info_type, M6X09_HINT_DATA_POINTERS, true},
    {"unused rmb", info_unused, HINT_UNUSED, true},
    {"constant const", info_set_flag, HINT_CONSTANT, true},
    {"break", info_set_flag, HINT_BREAK, true},
    {"hexadecimal hex sedecimal", info_radix, RADIX_HEX, true},
    {"decimal dec", info_radix, RADIX_DECIMAL, true},
    {"binary bin", info_radix, RADIX_BINARY, true},
    {"character char", info_radix, RADIX_CHARACTER, true},
    {"usedlabel used", info_label, HINT_USED, true},
    {"unlabel", info_unlabel, HINT_USED, true},
    {"prepend prepcomm", info_prepend, COMMENT_ABOVE, true},
    {"preplcomment preplcomm preplcom", info_prepend, COMMENT_BESIDE, true},
    {"uncomment uncomm", info_uncomment, COMMENT_ABOVE, true},
    {"unlcomment unlcomm", info_uncomment, COMMENT_BESIDE, true},
    {"relative rel", info_relative, HINT_BASED, true},
    {"unrelative unrel", info_clear_flag, HINT_BASED, true},
    {"setdp", info_setdp, HINT_PAGED, false},
    {"unsetdp", info_unsetdp, HINT_PAGED, false},
    {"remap", info_remap, 0, false},
    {"include", info_include, 0, false},
    {"option", info_option, 0, false},
    {"file patch patchw phase", info_not_applied, 0, false},
    {"end", info_end, 0, false},
};

static const struct info_keyword *find_info_keyword(span word)
{
    for (size_t i = 0; i < COUNT_OF(info_keywords); i++)
        for (span rest = span_of(info_keywords[i].spellings); rest.length;)
            if (same_text_any_case(span_take_word(&rest), word))
                return &info_keywords[i];
    return NULL;
}

/* Files that f9dasm takes have misspelt lines in them, its own sample among them. */
static m6x09_status info_unknown(info_file *self, span word)
{
    if (!self->unknown_lines++) {
        self->first_unknown = (m6x09_error)M6X09_ERROR_INIT;
        fail_at(&self->first_unknown, M6X09_OK, self->in.name, self->in.line,
                "unknown keyword '%.*s'", SHOWN(word));
    }
    if (!self->job->warning.line)
        self->job->warning = self->first_unknown;
    return info_not_applied(self, 0);
}

/* People disable a line with any punctuation mark, since f9dasm skips what it does not know. */
static m6x09_status read_info_line(info_file *self, span line)
{
    self->line = self->rest = span_trim(without_comment(line));
    span word = span_take_word(&self->rest);
    if (!word.length || (is_printable(*word.start) && digit_in_base(*word.start, 36) < 0))
        return M6X09_OK;
    if (self->line.length > MAX_INFO_LINE)
        return refuse(&self->in, M6X09_ERROR_LIMIT, "the line is longer than %d bytes",
                      MAX_INFO_LINE);
    const struct info_keyword *keyword = find_info_keyword(word);
    if (!keyword)
        return info_unknown(self, word);
    self->known_lines++;
    m6x09_status status = keyword->has_range ? take_info_range(self) : M6X09_OK;
    return status == M6X09_OK ? keyword->apply(self, keyword->argument) : status;
}

static m6x09_status read_info_file(info_job *job, x09_input in, unsigned depth)
{
    info_file self = {.job = job, .in = in, .depth = depth};
    if (in.size > (MAX_INFO_MB << 20) - job->bytes)
        return refuse(&in, M6X09_ERROR_LIMIT, "there is more than %d MB of info", MAX_INFO_MB);
    job->bytes += in.size;

    char *text = NULL;
    size_t length = 0;
    m6x09_status status = x09_text_decode(in.name, in.bytes, in.size, &text, &length, in.error);
    for (span rest = {text, text ? make_plain(text) : 0};
         status == M6X09_OK && rest.length && !self.ended;) {
        self.in.line++;
        status = read_info_line(&self, span_take_until(&rest, '\n'));
    }
    free(text);
    if (status == M6X09_OK && self.unknown_lines >= self.known_lines && self.unknown_lines)
        return fail_at(in.error, M6X09_ERROR_FORMAT, in.name, self.first_unknown.line, "%s",
                       self.first_unknown.message);
    return status;
}

m6x09_status m6x09_hints_read(m6x09_hints *hints, const char *name, const void *data, size_t size,
                              m6x09_read_file_fn *read, void *user, m6x09_error *error)
{
    x09_hint_table *before = malloc(sizeof *before);
    if (!before)
        return fail_at(error, M6X09_ERROR_MEMORY, name, 0, "out of memory");
    *before = hints->table;
    size_t text_size = hints->text.size;
    size_t comment_count = hints->comment_count;

    info_job job = {.hints = hints, .read = read, .user = user, .warning = M6X09_ERROR_INIT};
    m6x09_status status = read_info_file(&job, (x09_input){name, data, size, 0, error}, 0);
    if (status != M6X09_OK) {
        hints->table = *before;
        hints->text.size = text_size;
        hints->comment_count = comment_count;
    } else if (job.warning.line) {
        fail_at(error, M6X09_OK, job.warning.file, job.warning.line, "warning: %s",
                job.warning.message);
    }
    free(before);
    return status;
}
