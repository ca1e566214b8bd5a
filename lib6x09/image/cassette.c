/* The .cas files of the CoCo and the Dragon: the bits of a tape, lowest first, so a block need not
 * start on a byte. A block is a leader of 55, then 3C, a type, a count, data and a checksum. */
#include "common/array.h"
#include "image/formats.h"

enum {
    CAS_LEADER = 0x55,
    CAS_SYNC = 0x3C,
    CAS_NAME_BLOCK = 0x00,
    CAS_DATA_BLOCK = 0x01,
    CAS_LAST_BLOCK = 0xFF,

    /* The fields of a name block */
    CAS_KIND_AT = 8,
    CAS_GAPS_AT = 10,
    CAS_ENTRY_AT = 11,
    CAS_ADDRESS_AT = 13,
    CAS_NAME_BLOCK_SIZE = 15,
    CAS_MACHINE_CODE = 2,

    CAS_LONG_LEADER = 128,
    MIN_CAS_LEADER = 16,
    MAX_CAS_COUNT = 255,
    MAX_CAS_FIRST_LEADER = 4096,
    MAX_CAS_MB = 1
};

typedef struct cas_block {
    unsigned long offset; /* of its 3C in the file */
    int type;
    int count;
    uint8_t data[MAX_CAS_COUNT];
    int checksum; /* -1 if the file ends before it */
    int sum;
} cas_block;

/* -1 past the end. */
static int byte_at_bit(const x09_input *in, size_t bit)
{
    if (bit + 8 > 8 * in->size)
        return -1;
    const uint8_t *at = in->bytes + bit / 8;
    return bit % 8 ? (at[0] | at[1] << 8) >> bit % 8 & 0xFF : at[0];
}

/* Reads what follows a 3C at `bit`, and returns the bit after it. */
static size_t copy_cas_block(const x09_input *in, size_t bit, cas_block *block)
{
    block->offset = (unsigned long)(bit / 8);
    block->type = byte_at_bit(in, bit += 8);
    block->count = byte_at_bit(in, bit += 8);
    block->sum = block->type + block->count;
    for (int i = 0; i < block->count; i++) {
        block->data[i] = (uint8_t)byte_at_bit(in, bit += 8);
        block->sum += block->data[i];
    }
    block->sum &= 0xFF;
    block->checksum = byte_at_bit(in, bit += 8);
    return bit + 8;
}

static bool is_block_type(int type)
{
    return type == CAS_NAME_BLOCK || type == CAS_DATA_BLOCK || type == CAS_LAST_BLOCK;
}

/* Noise between blocks is passed over, but not a block of data that has lost only its leader or its
 * 3C: every later byte would load at the wrong address. */
static bool starts_cas_block(const x09_input *in, size_t bit)
{
    bool has_leader = bit >= 8 && byte_at_bit(in, bit - 8) == CAS_LEADER;
    bool has_sync = byte_at_bit(in, bit) == CAS_SYNC;
    if (has_leader == has_sync)
        return has_sync;
    if (byte_at_bit(in, bit + 8) != CAS_DATA_BLOCK)
        return false;
    cas_block block;
    copy_cas_block(in, bit, &block);
    return block.count > 0 && block.checksum == block.sum;
}

/* The bit at which the next block starts, or the number of bits in the file. */
static size_t find_cas_block(const x09_input *in, size_t bit)
{
    while (bit < 8 * in->size && !starts_cas_block(in, bit))
        bit++;
    return bit < 8 * in->size ? bit : 8 * in->size;
}

static m6x09_status read_cas_block(const x09_input *in, size_t *bit, cas_block *block)
{
    size_t start = find_cas_block(in, *bit);
    if (start == 8 * in->size)
        return refuse(in, M6X09_ERROR_TRUNCATED,
                      "the tape ends at offset %lu, before its last block",
                      (unsigned long)in->size);
    *bit = copy_cas_block(in, start, block);
    if (block->checksum < 0)
        return refuse(in, M6X09_ERROR_TRUNCATED, "the tape ends within the block at offset %lu",
                      block->offset);
    if (byte_at_bit(in, start) != CAS_SYNC)
        return refuse(in, M6X09_ERROR_FORMAT, "the tape block at offset %lu does not start with 3C",
                      block->offset);
    if (block->checksum != block->sum)
        return refuse(in, M6X09_ERROR_FORMAT,
                      "bad checksum in the tape block at offset %lu: %02X should be %02X",
                      block->offset, (unsigned)block->checksum, (unsigned)block->sum);
    if (!is_block_type(block->type))
        return refuse(in, M6X09_ERROR_FORMAT,
                      "the tape block at offset %lu has the unknown type %02X", block->offset,
                      (unsigned)block->type);
    return M6X09_OK;
}

/* A sound name block, or any block after a good leader. */
bool x09_is_cassette(const uint8_t *bytes, size_t size)
{
    x09_input in = {.bytes = bytes,
                    .size = size < MAX_CAS_FIRST_LEADER ? size : MAX_CAS_FIRST_LEADER};
    size_t start = find_cas_block(&in, 0);
    size_t leader = 0;
    size_t noise = 0;
    for (size_t at = 0; at < start / 8; at++) {
        if (bytes[at] == CAS_LEADER || bytes[at] == CAS_LEADER << 1)
            leader++;
        else
            noise += bytes[at] != 0;
    }
    cas_block first;
    copy_cas_block(&in, start, &first);
    bool is_sound_name = first.type == CAS_NAME_BLOCK && first.count >= CAS_NAME_BLOCK_SIZE &&
                         first.checksum == first.sum;
    return noise * 4 <= leader + 4 &&
           (is_sound_name || (leader >= MIN_CAS_LEADER && is_block_type(first.type)));
}

static m6x09_status find_machine_code(const x09_input *in, size_t *bit, cas_block *name)
{
    while (find_cas_block(in, *bit) < 8 * in->size) {
        m6x09_status status = read_cas_block(in, bit, name);
        if (status != M6X09_OK ||
            (name->type == CAS_NAME_BLOCK && name->count >= CAS_NAME_BLOCK_SIZE &&
             name->data[CAS_KIND_AT] == CAS_MACHINE_CODE))
            return status;
    }
    return *bit ? refuse(in, M6X09_ERROR_MISMATCH, "the tape holds no file of machine code")
                : refuse(in, M6X09_ERROR_FORMAT, "no tape block is found: one starts with 55 3C");
}

static m6x09_status join_cas_blocks(const x09_input *in, size_t bit, byte_buffer *content)
{
    for (cas_block block = {0};;) {
        m6x09_status status = read_cas_block(in, &bit, &block);
        if (status != M6X09_OK)
            return status;
        if (block.type == CAS_NAME_BLOCK)
            return refuse(in, M6X09_ERROR_TRUNCATED,
                          "another file starts at offset %lu, before the last block of this one",
                          block.offset);
        if (!buffer_append(content, block.data, (size_t)block.count))
            return refuse(in, M6X09_ERROR_MEMORY, "out of memory");
        if (block.type == CAS_LAST_BLOCK)
            return M6X09_OK;
    }
}

/* Extended Color BASIC takes a file with gaps for a chain of segments, as on disk. */
static m6x09_status take_cas_content(const x09_input *in, const uint8_t *name,
                                     const byte_buffer *content, x09_load *load)
{
    if (name[CAS_GAPS_AT] && x09_is_decb(content->data, content->size))
        return x09_read_decb(&(x09_input){in->name, content->data, content->size, 0, in->error},
                             load);
    m6x09_status status = x09_take_bytes(in, load, big_endian(name + CAS_ADDRESS_AT, 2),
                                         content->data, content->size);
    return status == M6X09_OK ? x09_take_entry_field(in, load, big_endian(name + CAS_ENTRY_AT, 2))
                              : status;
}

m6x09_status x09_read_cassette(const x09_input *in, x09_load *load)
{
    if (in->size > MAX_CAS_MB << 20)
        return refuse(in, M6X09_ERROR_LIMIT, "the tape is larger than %d MB", MAX_CAS_MB);
    size_t bit = 0;
    cas_block name = {0};
    byte_buffer content = {0};
    m6x09_status status = find_machine_code(in, &bit, &name);
    if (status == M6X09_OK)
        status = join_cas_blocks(in, bit, &content);
    if (status == M6X09_OK)
        status = take_cas_content(in, name.data, &content, load);
    free(content.data);
    return status;
}

static void write_cas_block(x09_output *out, unsigned leader, unsigned type, const uint8_t *data,
                            uint32_t count)
{
    uint32_t sum = type + count;
    for (uint32_t i = 0; i < count; i++)
        sum += data[i];
    while (leader--)
        x09_output_number(out, CAS_LEADER, 1);
    x09_output_number(out, CAS_SYNC << 16 | type << 8 | count, 3);
    x09_output_bytes(out, data, count);
    x09_output_number(out, sum << 8 | CAS_LEADER, 2);
}

void x09_write_cassette(x09_output *out, const m6x09_image *image)
{
    x09_block code = x09_image_block(image);
    uint8_t name[CAS_NAME_BLOCK_SIZE] = "PROGRAM ";
    name[CAS_KIND_AT] = CAS_MACHINE_CODE;
    for (int i = 0; i < 2; i++) {
        name[CAS_ENTRY_AT + i] = (uint8_t)(code.entry >> 8 * (1 - i));
        name[CAS_ADDRESS_AT + i] = (uint8_t)(code.address >> 8 * (1 - i));
    }
    write_cas_block(out, CAS_LONG_LEADER, CAS_NAME_BLOCK, name, sizeof name);
    for (uint32_t at = 0; at < code.size; at += MAX_CAS_COUNT)
        write_cas_block(out, at ? 1 : CAS_LONG_LEADER, CAS_DATA_BLOCK, code.bytes + at,
                        code.size - at < MAX_CAS_COUNT ? code.size - at : MAX_CAS_COUNT);
    write_cas_block(out, 1, CAS_LAST_BLOCK, NULL, 0);
}
