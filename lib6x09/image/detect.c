/* Telling the formats apart by their content. docs/files.md gives the rules. */
#include "common/number.h"
#include "common/text.h"
#include "image/formats.h"

enum {
    MIN_RECORD_DIGITS = 9, /* digits after the mark, as in S9030000FC */
    MANY_LINES = 8
};

typedef struct line_shape {
    int32_t mark; /* the first character that is not blank, in upper case; 0 if there is none */
    size_t digits;
    size_t others; /* with the blanks between, but not those at either end */
} line_shape;

typedef struct evidence {
    size_t characters; /* in lines that look like this format's records, damaged or not */
    bool has_record;
    bool starts_with_record;
} evidence;

typedef struct survey {
    size_t characters; /* counted as line_shape does */
    size_t lines;      /* that are not blank */
    size_t controls;
    size_t beyond_ascii;
    bool has_spacing;
    evidence srec;
    evidence ihex;
} survey;

/* False after the last line. */
static bool measure_line(x09_text_reader *reader, line_shape *line, survey *file)
{
    size_t blanks = 0;
    *line = (line_shape){0};
    for (int32_t c; (c = x09_text_next(reader)) >= 0;) {
        if (c == '\n' || is_blank(c)) {
            file->has_spacing = true;
            if (c == '\n')
                return true;
            blanks++;
            continue;
        }
        file->controls += c < ' ' || c == 0x7F;
        file->beyond_ascii += c > 0x7F;
        if (!line->mark) {
            line->mark = c ? to_upper(c) : '?';
        } else {
            bool is_hex = hex_value(c) >= 0;
            line->digits += is_hex;
            line->others += blanks + !is_hex;
        }
        blanks = 0;
    }
    return false;
}

static void weigh_line(const line_shape *line, survey *file)
{
    size_t length = 1 + line->digits + line->others;
    file->characters += length;
    file->lines++;
    if ((line->mark != 'S' && line->mark != ':') || line->digits < 3 ||
        line->others * 4 > line->digits)
        return;

    evidence *format = line->mark == 'S' ? &file->srec : &file->ihex;
    format->characters += length;
    if (line->others == 0 && line->digits >= MIN_RECORD_DIGITS) {
        format->has_record = true;
        format->starts_with_record |= file->lines == 1;
    }
}

static bool is_text(const survey *file)
{
    return file->controls == 0 && file->has_spacing && file->lines > 0 &&
           (file->beyond_ascii * 4 < file->characters || file->lines >= MANY_LINES);
}

/* A record among binary data is no proof: monitors hold them as strings. */
static bool is_convincing(const evidence *format, const survey *file)
{
    return format->starts_with_record || format->characters * 2 > file->characters ||
           (format->has_record && is_text(file));
}

m6x09_format m6x09_format_detect(const void *data, size_t size)
{
    if (x09_is_elf(data, size))
        return M6X09_FORMAT_ELF;
    if (x09_is_decb(data, size))
        return M6X09_FORMAT_DECB;
    if (x09_is_os9(data, size))
        return M6X09_FORMAT_OS9;
    if (x09_is_dragon(data, size))
        return M6X09_FORMAT_DRAGON;
    if (x09_is_cassette(data, size))
        return M6X09_FORMAT_CAS;
    if (x09_is_flex(data, size))
        return M6X09_FORMAT_FLEX;

    survey file = {0};
    x09_text_reader reader = x09_text_open(data, size);
    for (bool more = true; more;) {
        line_shape line;
        more = measure_line(&reader, &line, &file);
        if (line.mark)
            weigh_line(&line, &file);
    }
    bool is_ihex = is_convincing(&file.ihex, &file);
    if (is_convincing(&file.srec, &file) && !(is_ihex && file.ihex.starts_with_record))
        return M6X09_FORMAT_S19;
    if (is_ihex)
        return M6X09_FORMAT_IHEX;
    return is_text(&file) ? M6X09_FORMAT_TEXT : M6X09_FORMAT_RAW;
}
