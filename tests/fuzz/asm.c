/* The first byte chooses the model and dialect. The source is also the one file it can include. */
#include "model.h"
#include <6x09/asm.h>
#include <stdlib.h>
#include <string.h>

typedef struct text {
    const uint8_t *bytes;
    size_t size;
} text;

static m6x09_status read_self(void *user, const char *path, m6x09_sink_fn *sink, void *sink_user)
{
    const text *source = user;
    if (strcmp(path, "self") != 0)
        return M6X09_ERROR_ARGUMENT;
    return sink(sink_user, source->bytes, source->size) ? M6X09_OK : M6X09_ERROR_IO;
}

static bool add_to_hash(void *user, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *(uint32_t *)user = *(uint32_t *)user * 31 + ((const uint8_t *)data)[i];
    return true;
}

/* A listing is one more pass, so it shows whether the last one had really settled. */
static void write_everything(m6x09_asm *as)
{
    uint32_t before = 0;
    uint32_t after = 0;
    uint32_t unused = 0;
    m6x09_asm_write_program(as, M6X09_ASM_RECORDS, add_to_hash, &before, NULL);
    m6x09_status listed = m6x09_asm_write_listing(as, add_to_hash, &unused, NULL);
    m6x09_asm_write_program(as, M6X09_ASM_RECORDS, add_to_hash, &after, NULL);
    if (listed == M6X09_OK && before != after)
        abort();
    m6x09_asm_write_program(as, M6X09_ASM_SINGLE_RECORD, add_to_hash, &unused, NULL);
    m6x09_asm_write_symbols(as, true, add_to_hash, &unused, NULL);
    m6x09_image *image = m6x09_image_new();
    m6x09_asm_get(as, image, NULL, NULL);
    m6x09_image_free(image);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    m6x09_asm *as = size ? m6x09_asm_new(model_of(data[0])) : NULL;
    if (!as)
        return 0;
    text source = {data + 1, size - 1};
    m6x09_asm_set_dialect(as, (m6x09_dialect)(data[0] / 4 % (M6X09_DIALECT_NITROS9 + 1)));
    m6x09_asm_set_reader(as, read_self, &source);
    if (m6x09_asm_run(as, "main", source.bytes, source.size, NULL) == M6X09_OK)
        write_everything(as);
    m6x09_asm_free(as);
    return 0;
}
