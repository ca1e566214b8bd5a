/* Runs during the build, to turn a board's source into the bytes of a C array. See firmware.mk. */
#include "common/number.h"
#include <6x09/asm.h>
#include <6x09/model.h>
#include <stdio.h>
#include <stdlib.h>

static m6x09_status read_file(void *user, const char *path, m6x09_sink_fn *sink, void *sink_user)
{
    (void)user;
    FILE *file = fopen(path, "rb");
    if (!file)
        return M6X09_ERROR_ARGUMENT;
    char block[4096];
    size_t size;
    while ((size = fread(block, 1, sizeof block, file)) && sink(sink_user, block, size))
        continue;
    m6x09_status status = ferror(file) ? M6X09_ERROR_IO : M6X09_OK;
    fclose(file);
    return status;
}

static bool assemble(m6x09_asm *as, const char *path, m6x09_image *image)
{
    char source[4096];
    int length = snprintf(source, sizeof source, " INCLUDE \"%s\"", path);
    if (length < 0 || (size_t)length >= sizeof source)
        return false;
    m6x09_asm_set_reader(as, read_file, NULL);
    m6x09_asm_run(as, "firmware.mk", source, (size_t)length, NULL);
    m6x09_error message = M6X09_ERROR_INIT;
    size_t count = 0;
    for (; m6x09_asm_message_at(as, count, &message); count++)
        fprintf(stderr, "%s:%u: %s\n", message.file, message.line, message.message);
    return !count && m6x09_asm_get(as, image, NULL, NULL) == M6X09_OK;
}

static bool fits(const m6x09_image *image, const char *path, unsigned long first, unsigned long end)
{
    for (unsigned long at = 0; at <= UINT16_MAX; at++) {
        if ((at < first || at >= end) && m6x09_image_byte(image, (uint16_t)at) >= 0) {
            fprintf(stderr, "%s: %04lX is outside the ROM, %04lX-%04lX\n", path, at, first,
                    end - 1);
            return false;
        }
    }
    return true;
}

static bool write_array(const m6x09_image *image, const char *path, unsigned long first,
                        unsigned long end)
{
    FILE *file = fopen(path, "w");
    if (file) {
        for (unsigned long at = first; at < end; at++)
            fprintf(file, "0x%02X,%c", m6x09_image_byte(image, (uint16_t)at) & 0xFF,
                    at % 16 == 15 ? '\n' : ' ');
        bool failed = ferror(file);
        if (fclose(file) == 0 && !failed)
            return true;
    }
    perror(path);
    remove(path);
    return false;
}

int main(int argc, char **argv)
{
    m6x09_model model;
    uint64_t first = 0;
    uint64_t size = 0;
    if (argc != 6 || m6x09_model_find(argv[3], &model) != M6X09_OK ||
        parse_number(span_of(argv[4]), 16, UINT16_MAX, &first) != M6X09_OK ||
        parse_number(span_of(argv[5]), 16, UINT16_MAX + 1, &size) != M6X09_OK) {
        fputs("usage: assemble-firmware SOURCE OUTPUT MODEL ADDRESS SIZE\n", stderr);
        return 2;
    }
    unsigned long end = (unsigned long)(first + size);
    m6x09_asm *as = m6x09_asm_new(model);
    m6x09_image *image = m6x09_image_new();
    bool done = as && image && assemble(as, argv[1], image) && fits(image, argv[1], first, end) &&
                write_array(image, argv[2], first, end);
    m6x09_image_free(image);
    m6x09_asm_free(as);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
