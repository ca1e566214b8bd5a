/* Searching memory, and writing it to a file. */
#include "session.h"

enum {
    MAX_SHOWN_MATCHES = 1000
};

static bool matches_at(const session *self, m6x09_location first, const byte_buffer *pattern)
{
    for (uint32_t i = 0; i < pattern->size; i++)
        if (x09_peek(self->cpu, first + i) != ((const uint8_t *)pattern->data)[i])
            return false;
    return true;
}

static void show_matches(session *self, m6x09_location first, m6x09_location last,
                         const byte_buffer *pattern)
{
    uint32_t count = 0;
    for (m6x09_location at = first; at + pattern->size - 1 <= last; at++) {
        if (!matches_at(self, at, pattern) || ++count > MAX_SHOWN_MATCHES)
            continue;
        x09_show_address(self, at);
        x09_say(self, "\n");
    }
    if (count > MAX_SHOWN_MATCHES)
        x09_say(self, "%" PRIu32 " found, of which these are the first %d\n", count,
                MAX_SHOWN_MATCHES);
    else
        x09_say(self, "%" PRIu32 " found\n", count);
}

/* As in GDB, the range is given by its last address, or by "+" and its length. */
static m6x09_status take_last(session *self, const char *text, m6x09_location first,
                              m6x09_location *last)
{
    int64_t length = 0;
    if (*text == '+') {
        TRY(x09_take_number(self, text, 1, room_at(self->cpu, first), &length));
        *last = first + (uint32_t)length - 1;
        return M6X09_OK;
    }
    TRY(x09_take_location(self, text, last));
    if (*last < first || !same_region(first, *last))
        return complain(self, "%s does not follow the first address in its region", text);
    return M6X09_OK;
}

static m6x09_status find(session *self, char *text, int variant)
{
    (void)variant;
    layout chosen;
    m6x09_location first = 0;
    m6x09_location last = 0;
    TRY(x09_take_layout(self, &text, "bhw", &chosen));
    char *end = x09_cut_at(text, ",");
    char *values = end ? x09_cut_at(end, ",") : NULL;
    if (!values || chosen.count)
        return complain(self, "usage: find [/U] ADDR, LAST | +LEN, VALUE...");
    TRY(x09_take_location(self, text, &first));
    TRY(take_last(self, end, first, &last));

    byte_buffer pattern = {0};
    m6x09_status status = x09_take_values(self, values, chosen.unit ? chosen.unit : 1, &pattern);
    if (status == M6X09_OK)
        show_matches(self, first, last, &pattern);
    free(pattern.data);
    return status;
}

static m6x09_status read_range(session *self, m6x09_location first, uint32_t size, uint8_t *bytes)
{
    char text[MAX_LOCATION_TEXT];
    for (uint32_t i = 0; i < size; i++) {
        int byte = x09_peek(self->cpu, first + i);
        if (byte < 0)
            return complain(self, "cannot read memory at %s",
                            x09_format_location(self->cpu, first + i, text));
        bytes[i] = (uint8_t)byte;
    }
    return M6X09_OK;
}

static m6x09_status write_file(session *self, const char *path, const uint8_t *bytes, uint32_t size)
{
    m6x09_status status = self->write_file(self->file_user, path, bytes, size);
    if (status != M6X09_OK)
        return fail(self->error, status, "%s was not written", path);
    x09_say(self, "Wrote %" PRIu32 " bytes to %s\n", size, path);
    return M6X09_OK;
}

static m6x09_status dump(session *self, char *text, int variant)
{
    (void)variant;
    bool is_quoted = *text == '"';
    char *path = text + is_quoted;
    char *range = path + strcspn(path, is_quoted ? "\"" : " \t");
    m6x09_location first = 0;
    m6x09_location last = 0;
    if (!self->write_file)
        return fail(self->error, M6X09_ERROR_UNSUPPORTED, "no files can be written from here");
    if (!*range || range == path || !strchr(range, ','))
        return complain(self, "usage: dump FILE ADDR, LEN");
    *range++ = '\0';
    TRY(x09_take_range(self, x09_trim(range), &first, &last));

    uint32_t size = last - first + 1;
    uint8_t *bytes = malloc(size);
    if (!bytes)
        return x09_explain(self, M6X09_ERROR_MEMORY);
    m6x09_status status = read_range(self, first, size, bytes);
    if (status == M6X09_OK)
        status = write_file(self, path, bytes, size);
    free(bytes);
    return status;
}

const command x09_memory_commands[] = {
    {"find", NULL, "[/U] ADDR, LAST | +LEN, VALUE...",
     "search memory for a list of values and \"strings\"; U is as for x", find, 0, 0},
    {"dump", NULL, "FILE ADDR, LEN", "write memory to a file, as raw bytes", dump, 0, 0},
    {0}};
