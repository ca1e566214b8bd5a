/* The steps that every reader takes, each with its refusal. */
#include "common/ascii.h"
#include "common/text.h"
#include "image/formats.h"
#include <stdlib.h>

m6x09_status x09_take_bytes(const x09_input *in, x09_load *load, uint64_t address,
                            const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return M6X09_OK;
    if (address + size > load->limit)
        return refuse(in, M6X09_ERROR_RANGE,
                      "address out of range: %lu bytes at %04lX go past %04lX", (unsigned long)size,
                      (unsigned long)address, (unsigned long)(load->limit - 1));
    if (!load->end || address < load->first)
        load->first = address;
    if (address + size > load->end)
        load->end = address + size;

    if (load->image)
        m6x09_image_put(load->image, (uint32_t)(address + load->shift), bytes, size);
    if (load->memory)
        memmove(load->memory + (size_t)(address + load->shift), bytes, size);
    return M6X09_OK;
}

m6x09_status x09_take_entry(const x09_input *in, x09_load *load, uint32_t entry)
{
    if (entry >= load->limit && entry >= ADDRESS_COUNT)
        return refuse(in, M6X09_ERROR_RANGE, "entry address %lX is out of range",
                      (unsigned long)entry);
    load->entry = entry;
    return M6X09_OK;
}

m6x09_status x09_take_entry_field(const x09_input *in, x09_load *load, uint32_t entry)
{
    bool is_filler = entry == 0 && (!load->end || load->first || load->entry >= 0);
    return is_filler ? M6X09_OK : x09_take_entry(in, load, entry);
}

size_t x09_padding_start(const uint8_t *bytes, size_t size)
{
    static const uint8_t fillers[] = {0x00, 0x1A, 0xE5, 0xFF};
    while (size && memchr(fillers, bytes[size - 1], sizeof fillers))
        size--;
    return size;
}

uint32_t x09_entry_field(const m6x09_image *image)
{
    int32_t entry = m6x09_image_entry(image);
    return entry == M6X09_NO_ADDRESS ? 0 : (uint32_t)entry;
}

m6x09_status x09_take_symbol(const x09_input *in, m6x09_symbols *symbols, const char *name,
                             size_t length, uint32_t value, m6x09_symbol_kind kind)
{
    char copy[MAX_SYMBOL_LENGTH + 1];
    if (length > MAX_SYMBOL_LENGTH)
        return refuse(in, M6X09_ERROR_LIMIT, "a name is longer than %d bytes", MAX_SYMBOL_LENGTH);
    memcpy(copy, name, length);
    copy[length] = '\0';

    m6x09_status status = m6x09_symbols_add(symbols, copy, value, kind);
    if (status == M6X09_ERROR_ARGUMENT)
        return refuse(in, M6X09_ERROR_FORMAT, "a name holds a blank or a control character");
    if (status == M6X09_ERROR_LIMIT)
        return refuse(in, status, "there are too many names");
    return status == M6X09_OK ? status : refuse(in, status, "%s", m6x09_status_message(status));
}

m6x09_status x09_read_lines(x09_input *in, x09_line_fn *read, void *user)
{
    char *text = NULL;
    size_t length = 0;
    m6x09_status status = x09_text_decode(in->name, in->bytes, in->size, &text, &length, in->error);
    for (size_t start = 0, end; status == M6X09_OK && start < length; start = end + 1) {
        end = (size_t)((char *)memchr(text + start, '\n', length - start) - text);
        size_t last = end;
        while (last > start && is_blank(text[last - 1]))
            last--;
        text[last] = '\0';
        in->line++;
        if (last > start)
            status = read(user, text + start);
    }
    free(text);
    return status;
}
