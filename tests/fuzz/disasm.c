/* Any bytes disassemble to source that assembles to them, whatever an info file says. The first two
 * bytes choose the model and the place. After the first "\n*\n", if any, comes the info file. */
#include "common/array.h"
#include <6x09/core/traits.h>
#include <6x09/hints.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    MAX_BYTES = 256
};

static const char separator[] = "\n*\n";

/* Every included file is this one. */
static m6x09_status read_included(void *user, const char *path, m6x09_sink_fn *sink,
                                  void *sink_user)
{
    static const char text[] = "label 10 included\n";
    (void)user;
    return *path != 'x' && sink(sink_user, text, sizeof text - 1) ? M6X09_OK : M6X09_ERROR_ARGUMENT;
}

static void check_round_trip(m6x09_model model, const m6x09_image *image, const m6x09_hints *hints)
{
    byte_buffer source = {0};
    m6x09_image *again = m6x09_image_new();
    m6x09_asm *as = m6x09_asm_new(model);
    if (m6x09_disasm_image_with_hints(model, image, NULL, hints, M6X09_DISASM_SOURCE, buffer_append,
                                      &source, NULL) ||
        m6x09_asm_run(as, NULL, source.data, source.size, NULL) ||
        m6x09_asm_get(as, again, NULL, NULL))
        abort();
    for (uint32_t at = 0; at <= UINT16_MAX; at++)
        if (m6x09_image_byte(again, (uint16_t)at) != m6x09_image_byte(image, (uint16_t)at))
            abort();
    m6x09_asm_free(as);
    m6x09_image_free(again);
    free(source.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t end = 0;
    while (end < size && (size - end < strlen(separator) ||
                          memcmp(data + end, separator, strlen(separator)) != 0))
        end++;
    if (end < 3 || end > MAX_BYTES)
        return 0;
    size_t count = end - 2;
    uint32_t address = (uint32_t)data[1] << 8 | (data[0] & 8 ? 256 - (uint32_t)count : 0);
    m6x09_image *image = m6x09_image_new();
    m6x09_hints *hints = end < size ? m6x09_hints_new() : NULL;
    m6x09_image_put(image, address, data + 2, count);
    m6x09_image_set_entry(image, data[0] & 16 ? M6X09_NO_ADDRESS : (int32_t)address);
    if (hints)
        m6x09_hints_read(hints, "folder/info", data + end, size - end, read_included, NULL, NULL);
    check_round_trip((m6x09_model)((data[0] & 7) % X09_MODEL_COUNT), image, hints);
    m6x09_hints_free(hints);
    m6x09_image_free(image);
    return 0;
}
