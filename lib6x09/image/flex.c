/* The binary files of FLEX: records of 02, address, count and data, or of 16 and the entry address,
 * with any number of 00 between them. */
#include "image/formats.h"

enum {
    FLEX_DATA = 0x02,
    FLEX_DATA_HEAD = 4,
    FLEX_ENTRY = 0x16,
    FLEX_ENTRY_SIZE = 3,
    MAX_FLEX_COUNT = 255
};

static m6x09_status take_flex_record(const x09_input *in, size_t *at, x09_load *load)
{
    const uint8_t *head = in->bytes + *at;
    size_t left = in->size - *at;
    if (*head != FLEX_DATA && *head != FLEX_ENTRY)
        return refuse(in, M6X09_ERROR_FORMAT, "no FLEX record starts with the %02X at offset %lu",
                      *head, (unsigned long)*at);
    size_t size = *head == FLEX_ENTRY ? FLEX_ENTRY_SIZE : FLEX_DATA_HEAD;
    if (*head == FLEX_DATA && size <= left)
        size += head[3];
    if (size > left)
        return refuse(in, M6X09_ERROR_TRUNCATED,
                      "the file ends within the FLEX record at offset %lu", (unsigned long)*at);

    uint32_t address = big_endian(head + 1, 2);
    if (*head == FLEX_DATA && address + head[3] > ADDRESS_COUNT)
        return refuse(in, M6X09_ERROR_RANGE, "the FLEX record at offset %lu goes past FFFF",
                      (unsigned long)*at);
    *at += size;
    return *head == FLEX_ENTRY ? x09_take_entry(in, load, address)
                               : x09_take_bytes(in, load, address, head + FLEX_DATA_HEAD, head[3]);
}

m6x09_status x09_read_flex(const x09_input *in, x09_load *load)
{
    m6x09_status status = M6X09_OK;
    size_t padding = x09_padding_start(in->bytes, in->size);
    for (size_t at = 0; status == M6X09_OK && at < padding;) {
        if (in->bytes[at])
            status = take_flex_record(in, &at, load);
        else
            at++;
    }
    if (status == M6X09_OK && !load->end)
        return refuse(in, M6X09_ERROR_TRUNCATED, "there are no FLEX records with data");
    return status;
}

/* There is no magic number. A damaged file is still known if its second record goes on from the
 * address where the first ends. */
bool x09_is_flex(const uint8_t *bytes, size_t size)
{
    if (size <= FLEX_DATA_HEAD || (bytes[0] != FLEX_DATA && bytes[0] != FLEX_ENTRY))
        return false;
    size_t second = FLEX_DATA_HEAD + (size_t)bytes[3];
    if (bytes[0] == FLEX_DATA && bytes[3] && second + 3 <= size && bytes[second] == FLEX_DATA &&
        big_endian(bytes + second + 1, 2) == big_endian(bytes + 1, 2) + bytes[3])
        return true;
    x09_input in = {.bytes = bytes, .size = size};
    x09_load trial = x09_trial_load(ADDRESS_COUNT);
    return x09_read_flex(&in, &trial) == M6X09_OK;
}

void x09_write_flex(x09_output *out, const m6x09_image *image)
{
    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = m6x09_image_segment(image, at + size, &at, &size));) {
        if (size > MAX_FLEX_COUNT)
            size = MAX_FLEX_COUNT;
        x09_output_number(out, FLEX_DATA << 24 | at << 8 | size, FLEX_DATA_HEAD);
        x09_output_bytes(out, bytes, size);
    }
    if (m6x09_image_entry(image) != M6X09_NO_ADDRESS)
        x09_output_number(out, FLEX_ENTRY << 16 | x09_entry_field(image), FLEX_ENTRY_SIZE);
}
