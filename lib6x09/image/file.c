/* Reading and writing an image in any format. */
#include "common/ascii.h"
#include "image/formats.h"

static const struct {
    char name[8];
    char alias[10];
    bool could_be_raw; /* with an address, unless the format is stated */
} formats[] = {
    [M6X09_FORMAT_AUTO] = {"auto", "", false},
    [M6X09_FORMAT_RAW] = {"raw", "bin", true},
    [M6X09_FORMAT_S19] = {"s19", "srec", false},
    [M6X09_FORMAT_S28] = {"s28", "", false},
    [M6X09_FORMAT_S37] = {"s37", "", false},
    [M6X09_FORMAT_IHEX] = {"ihex", "hex", false},
    [M6X09_FORMAT_DECB] = {"decb", "loadm", true},
    [M6X09_FORMAT_ELF] = {"elf", "", false},
    [M6X09_FORMAT_TEXT] = {"text", "", true},
    [M6X09_FORMAT_FLEX] = {"flex", "", true},
    [M6X09_FORMAT_DRAGON] = {"dragon", "dragondos", true},
    [M6X09_FORMAT_CAS] = {"cas", "cassette", true},
    [M6X09_FORMAT_OS9] = {"os9", "", true},
};

const char *m6x09_format_name(m6x09_format format)
{
    return (size_t)format < COUNT_OF(formats) ? formats[format].name : NULL;
}

m6x09_status m6x09_format_find(const char *name, m6x09_format *format)
{
    for (size_t i = M6X09_FORMAT_RAW; *name && i < COUNT_OF(formats); i++) {
        if (i != M6X09_FORMAT_TEXT &&
            (same_letters(name, formats[i].name) || same_letters(name, formats[i].alias))) {
            *format = (m6x09_format)i;
            return M6X09_OK;
        }
    }
    return M6X09_ERROR_ARGUMENT;
}

/* Reading */

static m6x09_status read_as(x09_input *in, m6x09_format format, int32_t address, x09_load *load)
{
    in->line = 0;
    switch (format) {
    case M6X09_FORMAT_RAW:
        if (address == M6X09_NO_ADDRESS)
            return refuse(in, M6X09_ERROR_ARGUMENT,
                          "not in a format that holds addresses, and raw data needs an address");
        return x09_take_bytes(in, load, 0, in->bytes, in->size);
    case M6X09_FORMAT_S19:
    case M6X09_FORMAT_S28:
    case M6X09_FORMAT_S37:
        return x09_read_srec(in, load);
    case M6X09_FORMAT_IHEX:
        return x09_read_ihex(in, load);
    case M6X09_FORMAT_DECB:
        return x09_read_decb(in, load);
    case M6X09_FORMAT_ELF:
        return x09_read_elf(in, load);
    case M6X09_FORMAT_FLEX:
        return x09_read_flex(in, load);
    case M6X09_FORMAT_DRAGON:
        return x09_read_dragon(in, load);
    case M6X09_FORMAT_CAS:
        return x09_read_cassette(in, load);
    case M6X09_FORMAT_OS9:
        return x09_read_os9(in, load);
    case M6X09_FORMAT_TEXT:
        return refuse(in, M6X09_ERROR_FORMAT, "text, but neither S-records nor Intel HEX");
    default:
        return refuse(in, M6X09_ERROR_ARGUMENT, "no such format");
    }
}

static m6x09_format choose_format(const x09_input *in, int32_t address)
{
    m6x09_format format = m6x09_format_detect(in->bytes, in->size);
    return formats[format].could_be_raw && address != M6X09_NO_ADDRESS ? M6X09_FORMAT_RAW : format;
}

/* The entry address moves with the file if it lies within it. */
static int64_t moved_entry(const x09_load *load)
{
    uint64_t entry = (uint64_t)load->entry;
    return entry >= load->first && entry < load->end ? (int64_t)(entry + load->shift) : load->entry;
}

/* Checks the file against `capacity` addresses, and finds how far it must move. */
static m6x09_status measure(x09_input *in, m6x09_format format, int32_t address, uint64_t capacity,
                            x09_load *load)
{
    *load = x09_trial_load(address == M6X09_NO_ADDRESS ? capacity : UINT64_C(1) << 32);
    m6x09_status status = read_as(in, format, address, load);
    if (status != M6X09_OK || address == M6X09_NO_ADDRESS)
        return status;
    in->line = 0;
    load->shift = (uint64_t)address - load->first;
    if (load->end + load->shift > capacity)
        return refuse(in, M6X09_ERROR_RANGE,
                      "address out of range: %lu bytes at %04lX go past %04lX",
                      (unsigned long)(load->end - load->first), (unsigned long)address,
                      (unsigned long)(capacity - 1));
    return M6X09_OK;
}

/* Into one of `image` and `memory`. */
static m6x09_status read_program(x09_input *in, m6x09_format format, int32_t address,
                                 m6x09_image *image, uint8_t *memory, uint64_t capacity)
{
    if (address < M6X09_NO_ADDRESS || address >= (int64_t)capacity || !capacity)
        return refuse(in, M6X09_ERROR_RANGE, "address %lX is out of range",
                      (unsigned long)(uint32_t)address);
    if (in->size == 0)
        return refuse(in, M6X09_ERROR_TRUNCATED, "the file is empty");
    if (check_file_size(in) != M6X09_OK)
        return M6X09_ERROR_LIMIT;
    if (format == M6X09_FORMAT_AUTO)
        format = choose_format(in, address);

    x09_load load;
    m6x09_status status = measure(in, format, address, capacity, &load);
    if (status != M6X09_OK)
        return status;
    int64_t entry = image ? moved_entry(&load) : M6X09_NO_ADDRESS;
    if (entry >= ADDRESS_COUNT)
        return refuse(in, M6X09_ERROR_RANGE, "entry address %lX is out of range",
                      (unsigned long)entry);

    /* Only an allocation can fail now, and a reader makes those before it takes any bytes. */
    load.image = image;
    load.memory = memory;
    status = read_as(in, format, address, &load);
    if (status == M6X09_OK && entry != M6X09_NO_ADDRESS)
        m6x09_image_set_entry(image, (int32_t)entry);
    return status;
}

m6x09_status m6x09_image_read(m6x09_image *image, const char *name, const void *data, size_t size,
                              m6x09_format format, int32_t address, m6x09_error *error)
{
    x09_input in = {name, data, size, 0, error};
    return read_program(&in, format, address, image, NULL, ADDRESS_COUNT);
}

m6x09_status m6x09_memory_load(uint8_t *memory, uint32_t capacity, const char *name,
                               const void *data, size_t size, m6x09_format format, int32_t offset,
                               m6x09_error *error)
{
    x09_input in = {name, data, size, 0, error};
    return read_program(&in, format, offset, NULL, memory, capacity);
}

bool m6x09_file_extent(const void *data, size_t size, m6x09_format format, uint32_t *first,
                       uint32_t *last)
{
    x09_input in = {NULL, data, size, 0, NULL};
    if (size == 0 || check_file_size(&in) != M6X09_OK)
        return false;
    if (format == M6X09_FORMAT_AUTO)
        format = m6x09_format_detect(data, size);
    x09_load load;
    if (measure(&in, format, M6X09_NO_ADDRESS, UINT64_C(1) << 32, &load) != M6X09_OK || !load.end)
        return false;
    *first = (uint32_t)load.first;
    *last = (uint32_t)(load.end - 1);
    return true;
}

/* Writing */

static void write_raw(x09_output *out, const m6x09_image *image)
{
    x09_block block = x09_image_block(image);
    x09_output_bytes(out, block.bytes, block.size);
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
    case M6X09_FORMAT_FLEX:
        x09_write_flex(&out, image);
        break;
    case M6X09_FORMAT_DRAGON:
        return x09_write_dragon(&out, image, error);
    case M6X09_FORMAT_CAS:
        x09_write_cassette(&out, image);
        break;
    case M6X09_FORMAT_OS9:
        return x09_write_os9(&out, image, error);
    default:
        return fail(error, M6X09_ERROR_ARGUMENT, "no such output format");
    }
    return x09_output_finish(&out, error);
}
