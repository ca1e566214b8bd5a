/* Any file is read or refused, and what is read survives being written and read again. */
#include <6x09/image.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct file {
    size_t size;
    uint8_t bytes[4 << 20];
} file;

static bool append(void *user, const void *data, size_t size)
{
    file *self = user;
    if (size > sizeof self->bytes - self->size)
        return false;
    memcpy(self->bytes + self->size, data, size);
    self->size += size;
    return true;
}

static void check_round_trip(const m6x09_image *image, m6x09_format format)
{
    static file written;
    written.size = 0;
    m6x09_image *again = m6x09_image_new();
    if (m6x09_image_write(image, format, NULL, append, &written, NULL) ||
        m6x09_image_read(again, NULL, written.bytes, written.size, format, M6X09_NO_ADDRESS, NULL))
        abort();
    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = m6x09_image_segment(image, at + size, &at, &size));) {
        uint32_t other_at;
        uint32_t other_size;
        const uint8_t *other = m6x09_image_segment(again, at, &other_at, &other_size);
        if (!other || other_at != at || other_size != size || memcmp(bytes, other, size) != 0)
            abort();
    }
    m6x09_image_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const m6x09_format formats[] = {
        M6X09_FORMAT_AUTO, M6X09_FORMAT_S19,    M6X09_FORMAT_IHEX, M6X09_FORMAT_DECB,
        M6X09_FORMAT_FLEX, M6X09_FORMAT_DRAGON, M6X09_FORMAT_CAS,  M6X09_FORMAT_OS9};
    m6x09_image *image = m6x09_image_new();
    bool has_read = false;
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        m6x09_error error = M6X09_ERROR_INIT;
        int32_t address = size % 4 ? M6X09_NO_ADDRESS : 0xFF00;
        has_read |=
            m6x09_image_read(image, "f", data, size, formats[i], address, &error) == M6X09_OK;
    }
    uint32_t at;
    uint32_t count;
    if (m6x09_image_segment(image, 0, &at, &count)) {
        if (!has_read)
            abort();
        check_round_trip(image, (m6x09_format)(M6X09_FORMAT_S19 + size % 6));
        check_round_trip(image, M6X09_FORMAT_FLEX);
    }
    static uint8_t banks[0x20000];
    m6x09_memory_load(banks, sizeof banks, "f", data, size, M6X09_FORMAT_AUTO,
                      size % 4 ? M6X09_NO_ADDRESS : 0x1FF00, NULL);
    m6x09_image_free(image);
    return 0;
}
