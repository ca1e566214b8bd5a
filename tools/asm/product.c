#include "asm/product.h"

#include <stdlib.h>
#include <strings.h>

enum {
    ERASED = 0xFF,
    DEFAULT_ROM_KB = 8,
    MAX_ROM_KB = 256
};

static product of_layout(m6x09_asm_layout layout)
{
    return (product){.kind = PRODUCT_LAYOUT, .layout = layout, .ending = ".bin"};
}

/* LOADM's records keep the order of the source, which programs that start themselves rely on.
 * So does a file of OS-9 modules, which may have other bytes around them. */
static product of_format(m6x09_format format)
{
    static const char *const endings[] = {
        [M6X09_FORMAT_RAW] = ".bin",  [M6X09_FORMAT_S19] = ".s19",    [M6X09_FORMAT_S28] = ".s28",
        [M6X09_FORMAT_S37] = ".s37",  [M6X09_FORMAT_IHEX] = ".hex",   [M6X09_FORMAT_ELF] = ".elf",
        [M6X09_FORMAT_FLEX] = ".cmd", [M6X09_FORMAT_DRAGON] = ".bin", [M6X09_FORMAT_CAS] = ".cas",
        [M6X09_FORMAT_OS9] = ".mod"};
    if (format == M6X09_FORMAT_DECB)
        return of_layout(M6X09_ASM_RECORDS);
    if (format == M6X09_FORMAT_OS9)
        return (product){
            .kind = PRODUCT_LAYOUT, .layout = M6X09_ASM_NO_RECORDS, .ending = endings[format]};
    return (product){.kind = PRODUCT_IMAGE, .format = format, .ending = endings[format]};
}

static outcome choose_rom(const char *size, product *chosen)
{
    for (size_t kb = 2; kb <= MAX_ROM_KB; kb *= 2) {
        char spelled[16];
        size_t digits = (size_t)snprintf(spelled, sizeof spelled, "%zuk", kb) - 1;
        bool matches = strlen(size) >= digits && strncasecmp(size, spelled, strlen(size)) == 0;
        if (*size ? matches : kb == DEFAULT_ROM_KB) {
            *chosen = (product){.kind = PRODUCT_ROM, .rom_size = kb << 10, .ending = ".rom"};
            return SUCCESS;
        }
    }
    return bad_usage("-rom takes 2k, 4k, 8k, 16k, 32k, 64k, 128k or 256k, not '%s'", size);
}

static outcome choose_by_option(const argument *given, product *chosen)
{
    const char *name = given->option->name;
    m6x09_format format;
    if (strcmp(name, "-rom") == 0)
        return choose_rom(given->value, chosen);
    if (strcmp(name, "-os9") == 0)
        return bad_usage("-os9 is not supported: CCASM itself makes no OS-9 modules");
    if (strcmp(name, "-bin") == 0)
        *chosen = of_layout(M6X09_ASM_RECORDS);
    else if (strcmp(name, "-sr") == 0)
        *chosen = of_layout(M6X09_ASM_SINGLE_RECORD);
    else if (strcmp(name, "-nr") == 0)
        *chosen = of_layout(M6X09_ASM_NO_RECORDS);
    else if (strcmp(name, "-s19") == 0)
        *chosen = of_format(M6X09_FORMAT_S19);
    else if (strcmp(name, "--format") != 0)
        return SUCCESS;
    else if (m6x09_format_find(given->value, &format) == M6X09_OK)
        *chosen = of_format(format);
    else
        return bad_usage("--format takes " FORMAT_NAMES ", not '%s'", given->value);
    return SUCCESS;
}

outcome choose_product(const command_line *line, m6x09_dialect dialect, product *chosen)
{
    const char *path = option_value(line, "--output");
    const char *dot = path ? strrchr(path, '.') : NULL;
    m6x09_format format;
    /* Source for a .cas file or the like may spell out its records itself. */
    if (!dot || strcasecmp(dot, ".bin") == 0 || m6x09_format_find(dot + 1, &format) != M6X09_OK ||
        format > M6X09_FORMAT_ELF)
        format = dialect == M6X09_DIALECT_CCASM ? M6X09_FORMAT_DECB : M6X09_FORMAT_RAW;
    *chosen = of_format(format);
    for (size_t i = 0; i < line->count; i++)
        if (line->arguments[i].option)
            TRY(choose_by_option(&line->arguments[i], chosen));
    return SUCCESS;
}

static bool count_bytes(void *user, const void *data, size_t size)
{
    (void)data;
    *(size_t *)user += size;
    return true;
}

/* Bytes go by their address, from the lowest. A ROM that is larger than the address space holds
 * banks, and those go in the order of the source. */
static outcome write_rom(size_t rom_size, const m6x09_asm *as, const m6x09_image *image,
                         output *file)
{
    bool is_banked = rom_size > UINT16_MAX + 1;
    uint32_t lowest = 0;
    uint32_t size = 0;
    size_t used = 0;
    m6x09_image_segment(image, 0, &lowest, &size);
    for (uint32_t at = lowest; !is_banked && m6x09_image_segment(image, at, &at, &size); at += size)
        used = at + size - lowest;
    if (is_banked)
        m6x09_asm_write_program(as, M6X09_ASM_NO_RECORDS, count_bytes, &used, NULL);
    if (used > rom_size)
        return failure("the program takes %zu bytes, and the ROM has %zu", used, rom_size);

    if (is_banked)
        m6x09_asm_write_program(as, M6X09_ASM_NO_RECORDS, output_sink, file, NULL);
    for (size_t at = is_banked ? used : 0; at < rom_size; at++) {
        int byte = at < used ? m6x09_image_byte(image, (uint16_t)(lowest + at)) : -1;
        putc(byte < 0 ? ERASED : byte, file->stream);
    }
    return SUCCESS;
}

/* A failed write is left for output_flush() to explain. */
static outcome check_written(m6x09_status status, const output *file, const m6x09_error *error)
{
    return status == M6X09_OK || status == M6X09_ERROR_IO ? SUCCESS
                                                          : library_failure(file->path, error);
}

outcome write_product(const product *chosen, const m6x09_asm *as, output *file)
{
    m6x09_error error = M6X09_ERROR_INIT;
    if (chosen->kind == PRODUCT_LAYOUT)
        return check_written(m6x09_asm_write_program(as, chosen->layout, output_sink, file, &error),
                             file, &error);

    bool has_symbols = chosen->format == M6X09_FORMAT_ELF;
    m6x09_image *image = m6x09_image_new();
    m6x09_symbols *symbols = has_symbols ? m6x09_symbols_new() : NULL;
    outcome result;
    if (!image || (has_symbols && !symbols))
        result = out_of_memory();
    else if (m6x09_asm_get(as, image, symbols, &error) != M6X09_OK)
        result = check_written(error.status, file, &error);
    else if (chosen->kind == PRODUCT_ROM)
        result = write_rom(chosen->rom_size, as, image, file);
    else
        result = check_written(
            m6x09_image_write(image, chosen->format, symbols, output_sink, file, &error), file,
            &error);
    m6x09_symbols_free(symbols);
    m6x09_image_free(image);
    return result;
}
