/* OS-9 modules, alone or as a boot file or ROM that holds several. */
#include "image/os9.h"
#include "image/formats.h"

static size_t skip_erased(const uint8_t *bytes, size_t size, size_t at)
{
    while (at < size && (bytes[at] == 0x00 || bytes[at] == 0xFF))
        at++;
    return at;
}

static bool has_sync(const uint8_t *bytes, size_t size, size_t at)
{
    return size - at >= 2 && os9_field(bytes, at) == OS9_SYNC;
}

/* 87 is an opcode on none of these CPUs, so a file that starts with it is no raw program. */
bool x09_is_os9(const uint8_t *bytes, size_t size)
{
    size_t at = skip_erased(bytes, size, 0);
    return at ? os9_is_header(bytes + at, size - at) : has_sync(bytes, size, 0);
}

static m6x09_status check_module(const x09_input *in, size_t at)
{
    const uint8_t *module = in->bytes + at;
    size_t left = in->size - at;
    unsigned long offset = (unsigned long)at;
    if (left >= OS9_HEADER_SIZE && module[OS9_PARITY_AT] != os9_parity(module))
        return refuse(in, M6X09_ERROR_FORMAT,
                      "bad header parity in the OS-9 module at offset %lu: %02X should be %02X",
                      offset, module[OS9_PARITY_AT], os9_parity(module));
    if (left < OS9_HEADER_SIZE || left < os9_field(module, OS9_SIZE_AT))
        return refuse(in, M6X09_ERROR_TRUNCATED,
                      "the file ends within the OS-9 module at offset %lu", offset);
    if (!os9_is_header(module, left))
        return refuse(in, M6X09_ERROR_FORMAT,
                      "the OS-9 module at offset %lu is too small to hold its name and CRC",
                      offset);
    uint32_t crc = big_endian(module + os9_field(module, OS9_SIZE_AT) - OS9_CRC_SIZE, OS9_CRC_SIZE);
    if (crc != os9_module_crc(module))
        return refuse(in, M6X09_ERROR_FORMAT,
                      "bad CRC in the OS-9 module at offset %lu: %06lX should be %06lX", offset,
                      (unsigned long)crc, (unsigned long)os9_module_crc(module));
    return M6X09_OK;
}

/* Where the next module starts, or the size of the file. Amid the other code of a ROM, 87CD is only
 * a number unless a sound header follows. */
static size_t find_module(const x09_input *in, size_t at)
{
    at = skip_erased(in->bytes, in->size, at);
    if (has_sync(in->bytes, in->size, at))
        return at;
    while (at < in->size && !os9_is_header(in->bytes + at, in->size - at))
        at++;
    return at;
}

/* Gives the offset after the last module. */
static m6x09_status check_modules(const x09_input *in, size_t *end)
{
    *end = 0;
    for (size_t at; (at = find_module(in, *end)) < in->size;) {
        m6x09_status status = check_module(in, at);
        if (status != M6X09_OK)
            return status;
        *end = at + os9_field(in->bytes + at, OS9_SIZE_AT);
    }
    return *end ? M6X09_OK
                : refuse(in, M6X09_ERROR_FORMAT, "no OS-9 module is found: one starts with 87 CD");
}

/* Whether the last two bytes could be a reset vector that points into the file. */
static bool is_boot_rom(const x09_input *in, size_t end_of_modules)
{
    size_t start = big_endian(in->bytes + in->size - 2, 2);
    return in->size % 256 == 0 && in->size <= ADDRESS_COUNT &&
           x09_padding_start(in->bytes, in->size) > end_of_modules &&
           start >= ADDRESS_COUNT - in->size && start < 0xFFF0;
}

m6x09_status x09_read_os9(const x09_input *in, x09_load *load)
{
    size_t end;
    m6x09_status status = check_modules(in, &end);
    if (status != M6X09_OK)
        return status;
    if (is_boot_rom(in, end))
        return x09_take_bytes(in, load, ADDRESS_COUNT - in->size, in->bytes, in->size);

    size_t first = find_module(in, 0);
    unsigned entry = os9_entry(in->bytes + first);
    status = x09_take_bytes(in, load, 0, in->bytes, in->size);
    return status == M6X09_OK && entry ? x09_take_entry(in, load, (uint32_t)first + entry) : status;
}

m6x09_status x09_write_os9(x09_output *out, const m6x09_image *image, m6x09_error *error)
{
    size_t end;
    x09_block block = x09_image_block(image);
    m6x09_status status =
        check_modules(&(x09_input){NULL, block.bytes, block.size, 0, error}, &end);
    if (status != M6X09_OK)
        return status;
    x09_output_bytes(out, block.bytes, block.size);
    return x09_output_finish(out, error);
}
