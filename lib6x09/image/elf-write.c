/* Writing an ELF executable that poses as m68k, since stock GDB knows no 8-bit Motorola target.
 *
 * The file is: header, program headers, segments, tables, section headers. Each segment is a
 * section, and so is each gap that holds a label, because GDB names addresses only in sections.
 */
#include "image/elf.h"
#include "image/symbols.h"
#include <stdlib.h>

/* The sections that come first; those of the program follow. */
enum table {
    NO_SECTION,
    SHSTRTAB,
    SYMTAB,
    STRTAB,
    DEBUG_ABBREV,
    DEBUG_INFO,
    DEBUG_LINE,
    TABLE_COUNT,
    TEXT = TABLE_COUNT,
    BSS
};

static const char section_names[][16] = {
    "",      ".shstrtab", ".symtab", ".strtab", ".debug_abbrev", ".debug_info", ".debug_line",
    ".text", ".bss"};

typedef struct layout {
    const m6x09_image *image;
    const m6x09_symbols *symbols;
    uint32_t table_count;
    uint32_t table_size[TABLE_COUNT];
    uint32_t segment_count;
    uint32_t segment_bytes;
    uint32_t section_count;
    uint16_t section_at[ADDRESS_COUNT];
} layout;

static void write_words(x09_output *out, const uint32_t *words, size_t count, unsigned size)
{
    for (size_t i = 0; i < count; i++)
        x09_output_number(out, words[i], size);
}

static bool is_set(const layout *file, uint32_t address)
{
    return m6x09_image_byte(file->image, (uint16_t)address) >= 0;
}

/* The end of the segment or the gap that starts at an address. */
static uint32_t end_of_region(const layout *file, uint32_t start)
{
    uint32_t end = start + 1;
    while (end < ADDRESS_COUNT && is_set(file, end) == is_set(file, start))
        end++;
    return end;
}

static void number_sections(layout *file)
{
    file->section_count = file->table_count;
    for (uint32_t start = 0, end; start < ADDRESS_COUNT; start = end) {
        end = end_of_region(file, start);
        uint16_t offset;
        if (is_set(file, start)) {
            file->segment_count++;
            file->segment_bytes += end - start;
        } else if (!m6x09_symbols_nearest(file->symbols, (uint16_t)(end - 1), &offset) ||
                   offset >= end - start) {
            continue;
        }
        for (uint32_t at = start; at < end; at++)
            file->section_at[at] = (uint16_t)file->section_count;
        file->section_count++;
    }
}

static void write_symbols(x09_output *out, const layout *file)
{
    x09_output_bytes(out, (uint8_t[SYM_SIZE]){0}, SYM_SIZE);
    const char *name;
    uint32_t value;
    m6x09_symbol_kind kind;
    x09_output names = {0}; /* counts */
    for (uint32_t i = 0; (name = m6x09_symbols_at(file->symbols, i, &value, &kind)); i++) {
        uint32_t name_at = (uint32_t)names.total + i + 1;
        const x09_symbol *symbol = x09_symbols_find(file->symbols, name);
        bool is_place = kind == M6X09_SYMBOL_LABEL && value < ADDRESS_COUNT &&
                        symbol->location == value && !symbol->is_hidden;
        uint32_t section = is_place ? file->section_at[value] : SHN_ABS;
        const uint32_t entry[] = {name_at, value, 0, (uint32_t)STB_GLOBAL << 24 | section};
        write_words(out, entry, COUNT_OF(entry), 4);
        x09_output_name(&names, name);
    }
}

static void write_names(x09_output *out, const m6x09_symbols *symbols)
{
    x09_output_number(out, 0, 1);
    const char *name;
    for (size_t i = 0; (name = m6x09_symbols_at(symbols, i, NULL, NULL)); i++) {
        x09_output_name(out, name);
        x09_output_number(out, 0, 1);
    }
}

static void write_table(x09_output *out, const layout *file, uint32_t table)
{
    if (table == SHSTRTAB)
        x09_output_bytes(out, section_names, sizeof section_names);
    else if (table == SYMTAB)
        write_symbols(out, file);
    else if (table == STRTAB)
        write_names(out, file->symbols);
    else if (table == DEBUG_ABBREV)
        x09_write_debug_abbrev(out);
    else if (table == DEBUG_INFO)
        x09_write_debug_info(out, file->symbols);
    else if (table == DEBUG_LINE)
        x09_write_debug_line(out, file->symbols);
}

static uint32_t segments_offset(const layout *file)
{
    return EHDR_SIZE + file->segment_count * PHDR_SIZE;
}

static uint32_t table_offset(const layout *file, uint32_t table)
{
    uint32_t offset = segments_offset(file) + file->segment_bytes;
    while (table--)
        offset += file->table_size[table];
    return offset;
}

static void write_header(x09_output *out, const layout *file)
{
    const uint32_t words[] = {ET_EXEC << 16 | EM_68K,
                              1,
                              x09_entry_field(file->image),
                              file->segment_count ? EHDR_SIZE : 0,
                              table_offset(file, file->table_count),
                              0};
    const uint32_t halves[] = {EHDR_SIZE, PHDR_SIZE,           file->segment_count,
                               SHDR_SIZE, file->section_count, SHSTRTAB};
    x09_output_bytes(out, elf_ident, sizeof elf_ident);
    write_words(out, words, COUNT_OF(words), 4);
    write_words(out, halves, COUNT_OF(halves), 2);
}

static void write_segments(x09_output *out, const layout *file)
{
    uint32_t offset = segments_offset(file);
    for (uint32_t at = 0, size = 0; m6x09_image_segment(file->image, at + size, &at, &size);) {
        const uint32_t header[] = {PT_LOAD, offset, at, at, size, size, PF_RWX, 1};
        write_words(out, header, COUNT_OF(header), 4);
        offset += size;
    }
    for (uint32_t at = 0; at < ADDRESS_COUNT; at++)
        if (is_set(file, at))
            x09_output_number(out, (uint32_t)m6x09_image_byte(file->image, (uint16_t)at), 1);
}

static void write_section_header(x09_output *out, uint32_t name, uint32_t address, uint32_t offset,
                                 uint32_t size)
{
    static const uint8_t types[] = {0,
                                    SHT_STRTAB,
                                    SHT_SYMTAB,
                                    SHT_STRTAB,
                                    SHT_PROGBITS,
                                    SHT_PROGBITS,
                                    SHT_PROGBITS,
                                    SHT_PROGBITS,
                                    SHT_NOBITS};
    const uint32_t place[] = {name * (uint32_t)sizeof *section_names,
                              types[name],
                              name >= TEXT ? SHF_WRITE_ALLOC_EXEC : 0,
                              address,
                              offset,
                              size};
    /* Link, info, alignment and entry size. A symbol table's info is its first global entry. */
    static const uint32_t of_symbols[] = {STRTAB, 1, 1, SYM_SIZE};
    static const uint32_t of_others[COUNT_OF(of_symbols)] = {0};
    write_words(out, place, COUNT_OF(place), 4);
    write_words(out, name == SYMTAB ? of_symbols : of_others, COUNT_OF(of_symbols), 4);
}

static void write_section_headers(x09_output *out, const layout *file)
{
    for (uint32_t table = 0; table < file->table_count; table++)
        write_section_header(out, table, 0, table ? table_offset(file, table) : 0,
                             file->table_size[table]);
    uint32_t offset = segments_offset(file);
    for (uint32_t start = 0, end; start < ADDRESS_COUNT; start = end) {
        end = end_of_region(file, start);
        if (file->section_at[start])
            write_section_header(out, is_set(file, start) ? TEXT : BSS, start, offset, end - start);
        if (is_set(file, start))
            offset += end - start;
    }
}

static void write_file(x09_output *out, layout *file)
{
    for (uint32_t table = 0; table < file->table_count; table++) {
        x09_output counter = {0};
        write_table(&counter, file, table);
        file->table_size[table] = (uint32_t)counter.total;
    }
    write_header(out, file);
    write_segments(out, file);
    for (uint32_t table = 0; table < file->table_count; table++)
        write_table(out, file, table);
    write_section_headers(out, file);
}

m6x09_status x09_write_elf(x09_output *out, const m6x09_image *image, const m6x09_symbols *symbols,
                           m6x09_error *error)
{
    layout *file = calloc(1, sizeof *file);
    if (!file)
        return fail_for_memory(error);
    file->image = image;
    file->symbols = symbols;
    file->table_count = x09_symbols_file(symbols, 1) ? TABLE_COUNT : DEBUG_ABBREV;
    number_sections(file);

    bool fits = file->section_count < SHN_LORESERVE;
    if (fits)
        write_file(out, file);
    free(file);
    return fits ? x09_output_finish(out, error)
                : fail(error, M6X09_ERROR_LIMIT, "the image has too many segments for ELF");
}
