/* Reading and writing an image in any format. */
#include "common/ascii.h"
#include "image/formats.h"

const char *m6x09_format_name(m6x09_format format)
{
    static const char names[][5] = {"auto", "raw",  "s19", "s28", "s37",
                                    "ihex", "decb", "elf", "text"};
    return (size_t)format < COUNT_OF(names) ? names[format] : NULL;
}

m6x09_status m6x09_format_find(const char *name, m6x09_format *format)
{
    static const char aliases[M6X09_FORMAT_TEXT][6] = {[M6X09_FORMAT_RAW] = "bin",
                                                       [M6X09_FORMAT_S19] = "srec",
                                                       [M6X09_FORMAT_IHEX] = "hex",
                                                       [M6X09_FORMAT_DECB] = "loadm"};
    for (m6x09_format f = M6X09_FORMAT_RAW; *name && f < M6X09_FORMAT_TEXT; f++) {
        if (same_letters(name, m6x09_format_name(f)) || same_letters(name, aliases[f])) {
            *format = f;
            return M6X09_OK;
        }
    }
    return M6X09_ERROR_ARGUMENT;
}

/* Reading */

static m6x09_status read_as(x09_input *in, m6x09_format format, int32_t address, m6x09_image *image)
{
    switch (format) {
    case M6X09_FORMAT_RAW:
        if (address == M6X09_NO_ADDRESS)
            return refuse(in, M6X09_ERROR_ARGUMENT,
                          "not S-records, Intel HEX, ELF or a whole DECB file, and raw data needs "
                          "an address");
        return x09_take_bytes(in, image, (uint32_t)address, in->bytes, in->size);
    case M6X09_FORMAT_S19:
    case M6X09_FORMAT_S28:
    case M6X09_FORMAT_S37:
        return x09_read_srec(in, image);
    case M6X09_FORMAT_IHEX:
        return x09_read_ihex(in, image);
    case M6X09_FORMAT_DECB:
        return x09_read_decb(in, image);
    case M6X09_FORMAT_ELF:
        return x09_read_elf(in, image);
    case M6X09_FORMAT_TEXT:
        return refuse(in, M6X09_ERROR_FORMAT, "text, but neither S-records nor Intel HEX");
    default:
        return refuse(in, M6X09_ERROR_ARGUMENT, "no such format");
    }
}

/* The lowest set address, and the one after the highest. Both 0 for an empty image. */
static void find_extent(const m6x09_image *image, uint32_t *first, uint32_t *end)
{
    uint32_t at = 0;
    uint32_t size = 0;
    m6x09_image_segment(image, 0, &at, &size);
    *first = at;
    while (m6x09_image_segment(image, at + size, &at, &size))
        continue;
    *end = at + size;
}

/* Adds `from` to `image`, moved so that its lowest byte is at `address` if there is one. */
static m6x09_status place(const x09_input *in, const m6x09_image *from, int32_t address,
                          m6x09_image *image)
{
    uint32_t first;
    uint32_t end;
    find_extent(from, &first, &end);
    uint32_t shift = address == M6X09_NO_ADDRESS ? 0 : (uint32_t)address - first;
    if (end + shift > ADDRESS_COUNT)
        return fail_at(in->error, M6X09_ERROR_RANGE, in->name, 0,
                       "address out of range: moved to %04X, the program goes past FFFF",
                       (unsigned)address);

    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = m6x09_image_segment(from, at + size, &at, &size));)
        m6x09_image_put(image, at + shift, bytes, size);

    if (m6x09_image_entry(from) == M6X09_NO_ADDRESS)
        return M6X09_OK;
    uint32_t entry = x09_entry_field(from);
    return x09_take_entry(in, image, entry >= first && entry < end ? entry + shift : entry);
}

static m6x09_format choose_format(const x09_input *in, int32_t address)
{
    m6x09_format format = m6x09_format_detect(in->bytes, in->size);
    bool could_be_raw = format == M6X09_FORMAT_DECB || format == M6X09_FORMAT_TEXT;
    return could_be_raw && address != M6X09_NO_ADDRESS ? M6X09_FORMAT_RAW : format;
}

m6x09_status m6x09_image_read(m6x09_image *image, const char *name, const void *data, size_t size,
                              m6x09_format format, int32_t address, m6x09_error *error)
{
    x09_input in = {name, data, size, 0, error};
    if (address < M6X09_NO_ADDRESS || address >= ADDRESS_COUNT)
        return refuse(&in, M6X09_ERROR_RANGE, "address %lX is out of range",
                      (unsigned long)(uint32_t)address);
    if (size == 0)
        return refuse(&in, M6X09_ERROR_TRUNCATED, "the file is empty");
    if (check_file_size(&in) != M6X09_OK)
        return M6X09_ERROR_LIMIT;
    if (format == M6X09_FORMAT_AUTO)
        format = choose_format(&in, address);

    m6x09_image *scratch = m6x09_image_new();
    if (!scratch)
        return refuse(&in, M6X09_ERROR_MEMORY, "out of memory");
    m6x09_status status = read_as(&in, format, address, scratch);
    if (status == M6X09_OK)
        status = place(&in, scratch, address, image);
    m6x09_image_free(scratch);
    return status;
}

/* Writing */

static void write_raw(x09_output *out, const m6x09_image *image)
{
    uint32_t at;
    uint32_t end;
    for (find_extent(image, &at, &end); at < end; at++) {
        int byte = m6x09_image_byte(image, (uint16_t)at);
        x09_output_number(out, byte < 0 ? 0 : (uint32_t)byte, 1);
    }
}

m6x09_status m6x09_image_write(const m6x09_image *image, m6x09_format format,
                               const m6x09_symbols *symbols, m6x09_sink_fn *sink, void *user,
                               m6x09_error *error)
{
    x09_output out = {.sink = sink, .user = user};
    switch (format) {
    case M6X09_FORMAT_RAW:
        write_raw(&out, image);
        break;
    case M6X09_FORMAT_S19:
    case M6X09_FORMAT_S28:
    case M6X09_FORMAT_S37:
        x09_write_srec(&out, image, 2 + (format - M6X09_FORMAT_S19));
        break;
    case M6X09_FORMAT_IHEX:
        x09_write_ihex(&out, image);
        break;
    case M6X09_FORMAT_DECB:
        x09_write_decb(&out, image);
        break;
    case M6X09_FORMAT_ELF:
        return x09_write_elf(&out, image, symbols, error);
    default:
        return fail(error, M6X09_ERROR_ARGUMENT, "no such output format");
    }
    return x09_output_finish(&out, error);
}
