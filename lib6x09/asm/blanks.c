/* The invisible characters that text gains from a PDF, a web page or `cat`. */
#include "asm/assembler.h"
#include "common/plain.h"

/* Copies one character, and returns the next. */
static const char *copy_plainly(m6x09_asm *as, const char *at, byte_buffer *plain)
{
    size_t size = 0;
    span character = plain_character(at, &size);
    if (character.length)
        x09_append(as, plain, character.start, character.length);
    return at + size;
}

static bool is_ascii(span text)
{
    uint64_t bits = 0;
    size_t i = 0;
    for (uint64_t word; i + sizeof word <= text.length; i += sizeof word) {
        memcpy(&word, text.start + i, sizeof word);
        bits |= word;
    }
    for (; i < text.length; i++)
        bits |= (uint8_t)text.start[i];
    return !(bits & 0x8080808080808080U);
}

/* Whether the line so far ends with an operation such as FCC, and the blanks after it. */
static bool awaits_delimiter(const m6x09_asm *as, const byte_buffer *plain)
{
    const char *start = plain->data;
    size_t end = plain->size;
    while (end && is_blank(start[end - 1]))
        end--;
    size_t first = end;
    while (first && continues_name(start[first - 1]))
        first--;
    if (end == plain->size || first == end)
        return false;
    span word = {start + first, end - first};
    return has_role(x09_find_operation(as, word), TAKES_STRING);
}

/* The length of the string at `at` with its delimiters, or 0 if it is not closed. */
static size_t string_length(const char *at)
{
    size_t length = strcspn(at + 1, (char[]){*at, '\n', '\0'});
    return at[length + 1] == '\n' ? 0 : length + 2;
}

/* The line with plain blanks in place of the others. Its strings keep their bytes. */
span x09_with_plain_blanks(m6x09_asm *as, span line)
{
    if (is_ascii(line))
        return line;
    byte_buffer *plain = &as->run.plain_line;
    char delimiters[] = "\"\"/'"; /* a double quote anywhere, and the rest after a comma */
    plain->size = 0;
    for (const char *at = line.start; *at != '\n' && x09_spend(as, 4);) {
        bool is_mark = is_printable(*at) && !is_blank(*at) && !is_letter(*at) && !is_digit(*at);
        bool is_first = is_mark && awaits_delimiter(as, plain);
        bool is_item = at > line.start && at[-1] == ',' && is_among(*at, delimiters);
        size_t length = is_first || is_item || *at == '"' ? string_length(at) : 0;
        if (is_first)
            delimiters[0] = *at;
        if (length)
            x09_append(as, plain, at, length);
        at = length ? at + length : copy_plainly(as, at, plain);
    }
    x09_append(as, plain, "\n", 1);
    return has_stopped(as) ? line : (span){plain->data, plain->size - 1};
}
