/* The tutorial's files. The library opens none: a host reads them, and hands over the bytes. */
#ifndef EXAMPLES_TUTORIAL_FILES_H
#define EXAMPLES_TUTORIAL_FILES_H

#include <6x09/image.h>
#include <stdio.h>

enum {
    ROM_START = 0xE000,
    ROM_SIZE = 0x2000
};

/* A file's bytes, which last until the next call. NULL, after a message, if it cannot be read. */
static inline const void *read_file(const char *path, size_t *size)
{
    static char bytes[1 << 18];
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return NULL;
    }
    *size = fread(bytes, 1, sizeof bytes, file);
    bool is_whole = feof(file);
    fclose(file);
    if (!is_whole)
        fprintf(stderr, "%s: unreadable, or too long\n", path);
    return is_whole ? bytes : NULL;
}

/* Fills a ROM from a program file of any format. False, after a message, if that fails. */
static inline bool load_rom(uint8_t rom[ROM_SIZE], const char *path)
{
    size_t size;
    const void *data = read_file(path, &size);
    m6x09_image *image = data ? m6x09_image_new() : NULL;
    if (!image)
        return false;

    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status =
        m6x09_image_read(image, path, data, size, M6X09_FORMAT_AUTO, M6X09_NO_ADDRESS, &error);
    if (status == M6X09_OK)
        status = m6x09_image_copy(image, rom, ROM_START, ROM_SIZE, &error);
    if (status != M6X09_OK)
        fprintf(stderr, "%s: %s\n", path, error.message);
    m6x09_image_free(image);
    return status == M6X09_OK;
}

#endif
