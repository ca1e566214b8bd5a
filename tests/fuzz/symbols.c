/* Any file of symbols is read or refused, and the table stays consistent and can be saved. */
#include "common/array.h"
#include <6x09/symbols.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    m6x09_symbols *symbols = m6x09_symbols_new();
    m6x09_error error = M6X09_ERROR_INIT;
    const uint8_t *end_of_map = size ? memchr(data, 0, size) : NULL;
    m6x09_status status = m6x09_symbols_read(symbols, "f", data, size, &error);
    /* An object's listing needs a map, so what follows a NUL is also tried as a second file. */
    if (status != M6X09_OK && end_of_map) {
        size_t map_size = (size_t)(end_of_map - data);
        status = m6x09_symbols_read(symbols, "f", data, map_size, &error);
        if (status == M6X09_OK)
            m6x09_symbols_read(symbols, "f", end_of_map + 1, size - map_size - 1, &error);
    }
    const char *name;
    uint32_t value;
    for (size_t i = 0; (name = m6x09_symbols_at(symbols, i, &value, NULL)); i++) {
        uint32_t found;
        if (status != M6X09_OK || !m6x09_symbols_find(symbols, name, &found) || found != value)
            abort();
    }

    byte_buffer saved[2] = {0};
    m6x09_symbols *copy = m6x09_symbols_new();
    if (m6x09_symbols_save(symbols, buffer_append, &saved[0], NULL) ||
        m6x09_symbols_read(copy, NULL, saved[0].data, saved[0].size, NULL) ||
        m6x09_symbols_save(copy, buffer_append, &saved[1], NULL) ||
        saved[0].size != saved[1].size || memcmp(saved[0].data, saved[1].data, saved[0].size) != 0)
        abort();
    free(saved[0].data);
    free(saved[1].data);
    m6x09_symbols_free(copy);
    m6x09_symbols_free(symbols);
    return 0;
}
