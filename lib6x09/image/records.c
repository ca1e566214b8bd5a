/* Motorola S-records and Intel HEX: lines of hex bytes with a count first and a checksum last. */
#include "common/number.h"
#include "image/formats.h"

enum {
    BYTES_PER_LINE = 16,
    MAX_RECORD_SIZE = 255 + 5
};

enum ihex_type {
    IHEX_DATA,
    IHEX_END,
    IHEX_SEGMENT,
    IHEX_SEGMENT_START,
    IHEX_LINEAR,
    IHEX_LINEAR_START
};

typedef struct record_style {
    unsigned uncounted; /* bytes that the count leaves out */
    uint8_t sum;        /* of all the bytes, with the checksum */
} record_style;

static const record_style srec_style = {1, 0xFF};
static const record_style ihex_style = {5, 0x00};

typedef struct record {
    uint8_t bytes[MAX_RECORD_SIZE];
    size_t size; /* without the checksum */
} record;

static uint8_t checksum(const record *r, record_style style)
{
    uint8_t sum = style.sum;
    for (size_t i = 0; i < r->size; i++)
        sum = (uint8_t)(sum - r->bytes[i]);
    return sum;
}

/* Reading */

typedef struct reader {
    x09_input *in;
    x09_load *load;
    bool has_records;
    bool ended;
    uint32_t data_records; /* since the last header or end */
    uint32_t base;         /* of Intel HEX addresses */
} reader;

/* The start of the record on a line, or NULL for a comment. */
static const char *find_record(const char *line)
{
    while (is_blank(*line))
        line++;
    return strchr(";*#", *line) || (line[0] == '/' && line[1] == '/') ? NULL : line;
}

static uint8_t hex_byte(const char *digits)
{
    return (uint8_t)(hex_value(digits[0]) * 16 + hex_value(digits[1]));
}

/* lwasm puts the entry address in the end record of Intel HEX, but not in its checksum. */
static bool is_lwasm_end(const record *r, record_style style)
{
    return style.sum == ihex_style.sum && r->size == 4 && r->bytes[3] == IHEX_END &&
           r->bytes[4] == 0xFF;
}

static m6x09_status parse_record(const x09_input *in, const char *digits, record_style style,
                                 record *r)
{
    size_t count = 0;
    while (hex_value(digits[count]) >= 0)
        count++;
    const char *rest = digits + count;
    if (*rest && !(is_blank(*rest) && !find_record(rest)))
        return *rest >= ' ' && *rest <= '~'
                   ? refuse(in, M6X09_ERROR_FORMAT, "'%c' is not a hex digit", *rest)
                   : refuse(in, M6X09_ERROR_FORMAT, "byte %02X is not a hex digit", (uint8_t)*rest);

    size_t size = (count < 2 ? 0 : hex_byte(digits)) + style.uncounted;
    if (count != 2 * size)
        return refuse(in, count < 2 * size ? M6X09_ERROR_TRUNCATED : M6X09_ERROR_FORMAT,
                      "%s record: %lu hex digits where its count calls for %lu",
                      count < 2 * size ? "short" : "overlong", (unsigned long)count,
                      (unsigned long)(2 * size));
    for (size_t i = 0; i < size; i++)
        r->bytes[i] = hex_byte(digits + 2 * i);
    r->size = size - 1;
    if (r->bytes[r->size] != checksum(r, style) && !is_lwasm_end(r, style))
        return refuse(in, M6X09_ERROR_FORMAT, "bad checksum: %02X should be %02X",
                      r->bytes[r->size], checksum(r, style));
    return M6X09_OK;
}

static m6x09_status apply_srec(reader *self, int type, const record *r)
{
    static const uint8_t address_sizes[10] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    size_t head = 1 + (size_t)address_sizes[type];
    if (type != 0 && r->size < head)
        return refuse(self->in, M6X09_ERROR_TRUNCATED, "short record: no room for its address");
    uint32_t address = type ? big_endian(r->bytes + 1, head - 1) : 0;

    if (type >= 1 && type <= 3) {
        self->data_records++;
        return x09_take_bytes(self->in, self->load, address, r->bytes + head, r->size - head);
    }
    if (type == 5 || type == 6) {
        if (address != self->data_records)
            return refuse(self->in, M6X09_ERROR_FORMAT,
                          "the file counts %lu data records but holds %lu", (unsigned long)address,
                          (unsigned long)self->data_records);
        return M6X09_OK;
    }
    self->data_records = 0;
    return type ? x09_take_entry_field(self->in, self->load, address) : M6X09_OK;
}

static m6x09_status read_srec_line(void *user, char *line)
{
    reader *self = user;
    const char *text = find_record(line);
    if (!text)
        return M6X09_OK;
    if (to_upper(text[0]) != 'S' || text[1] < '0' || text[1] > '9' || text[1] == '4')
        return refuse(self->in, M6X09_ERROR_FORMAT, "not an S-record");
    self->has_records = true;
    if (text[1] == '9' && !text[2]) /* as MIKBUG and its heirs end a tape */
        return M6X09_OK;

    record r = {0};
    m6x09_status status = parse_record(self->in, text + 2, srec_style, &r);
    return status == M6X09_OK ? apply_srec(self, text[1] - '0', &r) : status;
}

m6x09_status x09_read_srec(x09_input *in, x09_load *load)
{
    reader self = {.in = in, .load = load};
    m6x09_status status = x09_read_lines(in, read_srec_line, &self);
    if (status == M6X09_OK && !self.has_records)
        return refuse(in, M6X09_ERROR_TRUNCATED, "there are no S-records");
    return status;
}

static m6x09_status apply_ihex(reader *self, const record *r)
{
    static const uint8_t data_sizes[] = {0, 0, 2, 4, 2, 4};
    unsigned size = r->bytes[0];
    uint32_t address = big_endian(r->bytes + 1, 2);
    unsigned type = r->bytes[3];
    const uint8_t *data = r->bytes + 4;
    if (type >= COUNT_OF(data_sizes))
        return refuse(self->in, M6X09_ERROR_FORMAT, "unknown record type %02X", type);
    if (type != IHEX_DATA && size != data_sizes[type])
        return refuse(self->in, M6X09_ERROR_FORMAT, "a record of type %02X holds %u bytes, not %u",
                      type, data_sizes[type], size);

    self->ended = type == IHEX_END;
    switch (type) {
    case IHEX_DATA:
        return x09_take_bytes(self->in, self->load, (uint64_t)self->base + address, data, size);
    case IHEX_END: /* where 8-bit tools put the entry address */
        self->base = 0;
        return address ? x09_take_entry(self->in, self->load, address) : M6X09_OK;
    case IHEX_SEGMENT_START:
        return x09_take_entry(self->in, self->load,
                              big_endian(data, 2) * 16 + big_endian(data + 2, 2));
    case IHEX_LINEAR_START:
        return x09_take_entry(self->in, self->load, big_endian(data, 4));
    default:
        self->base = big_endian(data, 2) << (type == IHEX_SEGMENT ? 4 : 16);
        return M6X09_OK;
    }
}

static m6x09_status read_ihex_line(void *user, char *line)
{
    reader *self = user;
    const char *text = find_record(line);
    if (!text)
        return M6X09_OK;
    if (text[0] != ':')
        return refuse(self->in, M6X09_ERROR_FORMAT, "not an Intel HEX record");
    record r = {0};
    m6x09_status status = parse_record(self->in, text + 1, ihex_style, &r);
    return status == M6X09_OK ? apply_ihex(self, &r) : status;
}

m6x09_status x09_read_ihex(x09_input *in, x09_load *load)
{
    reader self = {.in = in, .load = load};
    m6x09_status status = x09_read_lines(in, read_ihex_line, &self);
    if (status == M6X09_OK && !self.ended)
        return refuse(in, M6X09_ERROR_TRUNCATED, "the file ends without an end record");
    return status;
}

/* Writing */

/* A record of `head_size` bytes of `head`, and then data. */
static void write_record(x09_output *out, record_style style, uint32_t head, unsigned head_size,
                         const uint8_t *data, size_t size)
{
    record r = {{(uint8_t)(1 + head_size + size + 1 - style.uncounted)}, 1};
    while (head_size--)
        r.bytes[r.size++] = (uint8_t)(head >> 8 * head_size);
    for (size_t i = 0; i < size; i++)
        r.bytes[r.size++] = data[i];
    for (size_t i = 0; i < r.size; i++)
        x09_output_format(out, "%02X", r.bytes[i]);
    x09_output_format(out, "%02X\n", checksum(&r, style));
}

/* As m6x09_image_segment, but no more than a line holds. */
static const uint8_t *next_line(const m6x09_image *image, uint32_t *at, uint32_t *size)
{
    const uint8_t *bytes = m6x09_image_segment(image, *at + *size, at, size);
    if (*size > BYTES_PER_LINE)
        *size = BYTES_PER_LINE;
    return bytes;
}

void x09_write_srec(x09_output *out, const m6x09_image *image, unsigned address_size)
{
    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = next_line(image, &at, &size));) {
        x09_output_format(out, "S%u", address_size - 1);
        write_record(out, srec_style, at, address_size, bytes, size);
    }
    x09_output_format(out, "S%u", 11 - address_size);
    write_record(out, srec_style, x09_entry_field(image), address_size, NULL, 0);
}

static void write_ihex_record(x09_output *out, enum ihex_type type, uint32_t address,
                              const uint8_t *data, size_t size)
{
    x09_output_format(out, ":");
    write_record(out, ihex_style, address << 8 | type, 3, data, size);
}

void x09_write_ihex(x09_output *out, const m6x09_image *image)
{
    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = next_line(image, &at, &size));)
        write_ihex_record(out, IHEX_DATA, at, bytes, size);
    int32_t entry = m6x09_image_entry(image);
    if (entry != M6X09_NO_ADDRESS) {
        const uint8_t start[] = {0, 0, (uint8_t)(entry >> 8), (uint8_t)entry};
        write_ihex_record(out, IHEX_LINEAR_START, 0, start, sizeof start);
    }
    write_ihex_record(out, IHEX_END, 0, NULL, 0);
}
