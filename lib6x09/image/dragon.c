/* The binary files of Dragon DOS: 55, a type, the address, the length, the entry address and AA,
 * then the data. */
#include "image/formats.h"

enum {
    DRAGON_FIRST_MARK = 0x55,
    DRAGON_LAST_MARK = 0xAA,
    DRAGON_BASIC = 1,
    DRAGON_BINARY = 2,
    DRAGON_HEAD_SIZE = 9
};

bool x09_is_dragon(const uint8_t *bytes, size_t size)
{
    return size >= DRAGON_HEAD_SIZE && bytes[0] == DRAGON_FIRST_MARK &&
           (bytes[1] == DRAGON_BASIC || bytes[1] == DRAGON_BINARY) && bytes[8] == DRAGON_LAST_MARK;
}

m6x09_status x09_read_dragon(const x09_input *in, x09_load *load)
{
    if (in->size < DRAGON_HEAD_SIZE)
        return refuse(in, M6X09_ERROR_TRUNCATED, "the file ends within its Dragon DOS header");
    if (!x09_is_dragon(in->bytes, in->size))
        return refuse(in, M6X09_ERROR_FORMAT,
                      "no Dragon DOS header at offset 0: it should be 55 02, three words and AA");
    if (in->bytes[1] == DRAGON_BASIC)
        return refuse(in, M6X09_ERROR_MISMATCH, "a Dragon DOS file of BASIC, not of machine code");

    size_t length = big_endian(in->bytes + 4, 2);
    size_t end = DRAGON_HEAD_SIZE + length;
    if (end > in->size || end < x09_padding_start(in->bytes, in->size))
        return refuse(in, end > in->size ? M6X09_ERROR_TRUNCATED : M6X09_ERROR_FORMAT,
                      "the Dragon DOS header gives %lu bytes at offset 4, but %lu follow it",
                      (unsigned long)length, (unsigned long)(in->size - DRAGON_HEAD_SIZE));
    m6x09_status status = x09_take_bytes(in, load, big_endian(in->bytes + 2, 2),
                                         in->bytes + DRAGON_HEAD_SIZE, length);
    return status == M6X09_OK ? x09_take_entry_field(in, load, big_endian(in->bytes + 6, 2))
                              : status;
}

m6x09_status x09_write_dragon(x09_output *out, const m6x09_image *image, m6x09_error *error)
{
    x09_block block = x09_image_block(image);
    if (block.size > UINT16_MAX)
        return fail(error, M6X09_ERROR_LIMIT, "a Dragon DOS file holds at most 65535 bytes");
    x09_output_number(out, DRAGON_FIRST_MARK << 8 | DRAGON_BINARY, 2);
    x09_output_number(out, block.address << 16 | block.size, 4);
    x09_output_number(out, block.entry << 8 | DRAGON_LAST_MARK, 3);
    x09_output_bytes(out, block.bytes, block.size);
    return x09_output_finish(out, error);
}
