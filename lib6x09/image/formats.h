/* What the readers and writers of the file formats share. */
#ifndef M6X09_IMAGE_FORMATS_H
#define M6X09_IMAGE_FORMATS_H

#include "common/output.h"
#include <6x09/image.h>

enum {
    ADDRESS_COUNT = 0x10000,
    MAX_SYMBOL_LENGTH = 255,
    MAX_FILE_MB = 32
};

typedef struct x09_input {
    const char *name;
    const uint8_t *bytes;
    size_t size;
    unsigned line; /* being read; 0 in a binary file */
    m6x09_error *error;
} x09_input;

#define refuse(in, status, ...) fail_at((in)->error, status, (in)->name, (in)->line, __VA_ARGS__)

static inline m6x09_status check_file_size(const x09_input *in)
{
    if (in->size > (size_t)MAX_FILE_MB << 20)
        return refuse(in, M6X09_ERROR_LIMIT, "the file is larger than %d MB", MAX_FILE_MB);
    return M6X09_OK;
}

static inline uint32_t big_endian(const uint8_t *bytes, size_t size)
{
    uint32_t value = 0;
    while (size--)
        value = value << 8 | *bytes++;
    return value;
}

/* M6X09_ERROR_RANGE if the image has a byte outside `size` addresses from `base`. */
m6x09_status x09_image_check_within(const m6x09_image *image, uint32_t base, uint32_t size,
                                    m6x09_error *error);

/* An image for the formats that hold one block: from its lowest byte to its highest, with 00 in the
 * gaps. Without an entry address it starts at its lowest byte. */
typedef struct x09_block {
    const uint8_t *bytes;
    uint32_t address;
    uint32_t size;
    uint32_t entry;
} x09_block;

x09_block x09_image_block(const m6x09_image *image);

/* Where a reader puts a program. A file is read twice: first with no destination, to check and
 * measure it, so that a failure changes nothing. */
typedef struct x09_load {
    m6x09_image *image;
    uint8_t *memory;
    uint64_t shift; /* added to each address, modulo 2^64 */
    uint64_t limit; /* of the file's own addresses */

    uint64_t first, end; /* of the bytes so far; `end` is 0 if there are none */
    int64_t entry;
} x09_load;

static inline x09_load x09_trial_load(uint64_t limit)
{
    return (x09_load){.limit = limit, .entry = M6X09_NO_ADDRESS};
}

/* The bytes and the entry address of a record or a block, refused if they are out of range. */
m6x09_status x09_take_bytes(const x09_input *in, x09_load *load, uint64_t address,
                            const uint8_t *bytes, size_t size);
m6x09_status x09_take_entry(const x09_input *in, x09_load *load, uint32_t entry);

/* For a field that a file must fill even without an entry address, which it then does with 0. */
m6x09_status x09_take_entry_field(const x09_input *in, x09_load *load, uint32_t entry);
uint32_t x09_entry_field(const m6x09_image *image);

/* Where the 00, 1A, E5 or FF start with which a disk or a transfer has filled out a file. */
size_t x09_padding_start(const uint8_t *bytes, size_t size);

/* Adds a name that is not terminated, or refuses it. */
m6x09_status x09_take_symbol(const x09_input *in, m6x09_symbols *symbols, const char *name,
                             size_t length, uint32_t value, m6x09_symbol_kind kind);

/* Gives each line to `read`, without its end or trailing blanks, until one fails. */
typedef m6x09_status x09_line_fn(void *user, char *line);
m6x09_status x09_read_lines(x09_input *in, x09_line_fn *read, void *user);

m6x09_status x09_read_srec(x09_input *in, x09_load *load);
m6x09_status x09_read_ihex(x09_input *in, x09_load *load);
void x09_write_srec(x09_output *out, const m6x09_image *image, unsigned address_size);
void x09_write_ihex(x09_output *out, const m6x09_image *image);

bool x09_is_decb(const uint8_t *bytes, size_t size);
m6x09_status x09_read_decb(const x09_input *in, x09_load *load);
void x09_write_decb(x09_output *out, const m6x09_image *image);

bool x09_is_flex(const uint8_t *bytes, size_t size);
m6x09_status x09_read_flex(const x09_input *in, x09_load *load);
void x09_write_flex(x09_output *out, const m6x09_image *image);

bool x09_is_dragon(const uint8_t *bytes, size_t size);
m6x09_status x09_read_dragon(const x09_input *in, x09_load *load);
m6x09_status x09_write_dragon(x09_output *out, const m6x09_image *image, m6x09_error *error);

bool x09_is_cassette(const uint8_t *bytes, size_t size);
m6x09_status x09_read_cassette(const x09_input *in, x09_load *load);
void x09_write_cassette(x09_output *out, const m6x09_image *image);

bool x09_is_os9(const uint8_t *bytes, size_t size);
m6x09_status x09_read_os9(const x09_input *in, x09_load *load);
m6x09_status x09_write_os9(x09_output *out, const m6x09_image *image, m6x09_error *error);

bool x09_is_elf(const uint8_t *bytes, size_t size);
m6x09_status x09_read_elf(const x09_input *in, x09_load *load);
m6x09_status x09_read_elf_symbols(const x09_input *in, m6x09_symbols *symbols);
m6x09_status x09_write_elf(x09_output *out, const m6x09_image *image, const m6x09_symbols *symbols,
                           m6x09_error *error);

/* The three sections that give a debugger the source lines. */
void x09_write_debug_abbrev(x09_output *out);
void x09_write_debug_info(x09_output *out, const m6x09_symbols *symbols);
void x09_write_debug_line(x09_output *out, const m6x09_symbols *symbols);

#endif
