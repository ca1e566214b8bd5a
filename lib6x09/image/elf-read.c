/* Reading the loadable segments and the symbols of an ELF executable. */
#include "image/elf.h"
#include "image/formats.h"

/* Where fields lie in their structures. */
enum {
    E_TYPE = 16,
    E_ENTRY = 24,
    E_PHOFF = 28,
    E_SHOFF = 32,
    E_PHNUM = 44,
    E_SHNUM = 48,
    P_OFFSET = 4,
    P_PADDR = 12,
    P_FILESZ = 16,
    SH_TYPE = 4,
    SH_OFFSET = 16,
    SH_SIZE = 20,
    SH_LINK = 24,
    ST_VALUE = 4,
    ST_INFO = 12,
    ST_SHNDX = 14
};

typedef struct table {
    const uint8_t *start; /* NULL if it lies outside the file */
    size_t count;
} table;

static uint32_t word(const uint8_t *structure, size_t field)
{
    return big_endian(structure + field, 4);
}

static uint32_t half(const uint8_t *structure, size_t field)
{
    return big_endian(structure + field, 2);
}

static table table_at(const x09_input *in, uint32_t offset, uint32_t count, size_t entry_size)
{
    if (offset > in->size || count > (in->size - offset) / entry_size)
        return (table){NULL, 0};
    return (table){in->bytes + offset, count};
}

static m6x09_status refuse_damage(const x09_input *in, const char *part)
{
    return refuse(in, M6X09_ERROR_TRUNCATED, "the ELF file is truncated or damaged in its %s",
                  part);
}

/* As code, the magic number is CLR $454C; a class and a byte order must follow. */
bool x09_is_elf(const uint8_t *bytes, size_t size)
{
    return size >= 7 && memcmp(bytes, elf_ident, 4) == 0 && bytes[4] - 1U < 2 &&
           bytes[5] - 1U < 2 && bytes[6] == 1;
}

static m6x09_status check_header(const x09_input *in)
{
    if (!x09_is_elf(in->bytes, in->size))
        return refuse(in, M6X09_ERROR_FORMAT, "not an ELF file");
    if (in->size < EHDR_SIZE)
        return refuse_damage(in, "header");
    if (memcmp(in->bytes, elf_ident, 6) != 0 || half(in->bytes, E_TYPE) != ET_EXEC)
        return refuse(in, M6X09_ERROR_MISMATCH, "not a 32-bit big-endian ELF executable");
    return M6X09_OK;
}

m6x09_status x09_read_elf(const x09_input *in, x09_load *load)
{
    m6x09_status status = check_header(in);
    if (status != M6X09_OK)
        return status;
    table segments = table_at(in, word(in->bytes, E_PHOFF), half(in->bytes, E_PHNUM), PHDR_SIZE);
    if (!segments.start)
        return refuse_damage(in, "program headers");

    size_t loaded = 0; /* bounded, since segments could all name the same bytes */
    for (size_t i = 0; i < segments.count && status == M6X09_OK; i++) {
        const uint8_t *segment = segments.start + i * PHDR_SIZE;
        if (word(segment, 0) != PT_LOAD)
            continue;
        table data = table_at(in, word(segment, P_OFFSET), word(segment, P_FILESZ), 1);
        loaded += data.count;
        if (!data.start || loaded > in->size)
            return refuse_damage(in, "segments");
        status = x09_take_bytes(in, load, word(segment, P_PADDR), data.start, data.count);
    }
    return status == M6X09_OK ? x09_take_entry_field(in, load, word(in->bytes, E_ENTRY)) : status;
}

static table section_content(const x09_input *in, table sections, size_t index, uint32_t entry_size)
{
    if (index >= sections.count)
        return (table){NULL, 0};
    const uint8_t *section = sections.start + index * SHDR_SIZE;
    return table_at(in, word(section, SH_OFFSET), word(section, SH_SIZE) / entry_size, entry_size);
}

static m6x09_status read_symbol_table(const x09_input *in, table entries, table names,
                                      m6x09_symbols *symbols)
{
    if (!entries.start || !names.count || names.start[names.count - 1] != '\0')
        return refuse_damage(in, "symbol table");

    m6x09_status status = M6X09_OK;
    size_t spelled = 0; /* bounded, since names may share their bytes */
    for (size_t i = 0; i < entries.count && status == M6X09_OK; i++) {
        const uint8_t *entry = entries.start + i * SYM_SIZE;
        if (half(entry, ST_SHNDX) == SHN_UNDEF || (entry[ST_INFO] & 0x0F) > STT_FUNC)
            continue;
        if (word(entry, 0) >= names.count || spelled > 2 * in->size)
            return refuse_damage(in, "symbol table");
        const char *name = (const char *)names.start + word(entry, 0);
        size_t length = strlen(name);
        spelled += length;
        if (length)
            status = x09_take_symbol(in, symbols, name, length, word(entry, ST_VALUE),
                                     half(entry, ST_SHNDX) == SHN_ABS ? M6X09_SYMBOL_CONSTANT
                                                                      : M6X09_SYMBOL_LABEL);
    }
    return status;
}

m6x09_status x09_read_elf_symbols(const x09_input *in, m6x09_symbols *symbols)
{
    m6x09_status status = check_header(in);
    if (status != M6X09_OK)
        return status;
    table sections = table_at(in, word(in->bytes, E_SHOFF), half(in->bytes, E_SHNUM), SHDR_SIZE);
    if (!sections.start)
        return refuse_damage(in, "section headers");

    for (size_t i = 0; i < sections.count; i++) {
        const uint8_t *section = sections.start + i * SHDR_SIZE;
        if (word(section, SH_TYPE) == SHT_SYMTAB)
            return read_symbol_table(in, section_content(in, sections, i, SYM_SIZE),
                                     section_content(in, sections, word(section, SH_LINK), 1),
                                     symbols);
    }
    return M6X09_OK;
}
