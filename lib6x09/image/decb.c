/* The binary files of Disk Extended Color BASIC: blocks of 00, length, address and data, then FF,
 * 0000 and the entry address. */
#include "image/formats.h"

enum {
    HEAD_SIZE = 5,
    DATA_BLOCK = 0x00,
    LAST_BLOCK = 0xFF,
    MAX_DECB_BLOCK = 0xFFFF
};

static uint32_t block_length(const uint8_t *head)
{
    return big_endian(head + 1, 2);
}

static uint32_t block_address(const uint8_t *head)
{
    return big_endian(head + 3, 2);
}

/* There is no magic number, so this asks more than LOADM does: no empty block, a last block of
 * length 0, and nothing after it but padding. */
bool x09_is_decb(const uint8_t *bytes, size_t size)
{
    size_t at = 0;
    while (at + HEAD_SIZE <= size && bytes[at] == DATA_BLOCK && block_length(bytes + at))
        at += HEAD_SIZE + block_length(bytes + at);
    if (at == 0 || at + HEAD_SIZE > size || bytes[at] != LAST_BLOCK || block_length(bytes + at))
        return false;
    return x09_padding_start(bytes, size) <= at + HEAD_SIZE;
}

m6x09_status x09_read_decb(const x09_input *in, x09_load *load)
{
    for (size_t at = 0; in->size - at >= HEAD_SIZE;) {
        const uint8_t *head = in->bytes + at;
        if (*head == LAST_BLOCK)
            return x09_take_entry_field(in, load, block_address(head));
        if (*head != DATA_BLOCK)
            return refuse(in, M6X09_ERROR_FORMAT, "no DECB block starts at offset %lu",
                          (unsigned long)at);
        at += HEAD_SIZE + block_length(head);
        if (at > in->size)
            break;
        m6x09_status status =
            x09_take_bytes(in, load, block_address(head), head + HEAD_SIZE, block_length(head));
        if (status != M6X09_OK)
            return status;
    }
    return refuse(in, M6X09_ERROR_TRUNCATED, "the DECB file ends before its last block");
}

static void write_head(x09_output *out, unsigned type, uint32_t length, uint32_t address)
{
    x09_output_number(out, type, 1);
    x09_output_number(out, length << 16 | address, 4);
}

void x09_write_decb(x09_output *out, const m6x09_image *image)
{
    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = m6x09_image_segment(image, at + size, &at, &size));) {
        if (size > MAX_DECB_BLOCK)
            size = MAX_DECB_BLOCK;
        write_head(out, DATA_BLOCK, size, at);
        x09_output_bytes(out, bytes, size);
    }
    write_head(out, LAST_BLOCK, 0, x09_entry_field(image));
}
