/* Images, symbols, the assembler and the disassembler. */
#include "trial.h"

#include <stdio.h>

enum {
    NAMES = 40 /* enough to make each table grow */
};

static kept_file file;

static m6x09_symbols *make_symbols(void)
{
    m6x09_symbols *symbols;
    MAKE(symbols, m6x09_symbols_new());
    for (unsigned i = 0; i < NAMES; i++) {
        char name[16];
        snprintf(name, sizeof name, "name%u", i);
        MUST(m6x09_symbols_add(symbols, name, 0x100 + i, (m6x09_symbol_kind)(i % 2)));
        MUST(m6x09_symbols_add_line(symbols, 0x100 + i, 1, i % 8 ? "main.asm" : name, i + 1));
    }
    MUST(m6x09_symbols_mark_data(symbols, 0x108, 4));
    return symbols;
}

static m6x09_image *make_image(void)
{
    static const uint8_t code[] = {0xB6, 0x01, 0x02, 0x4A, 0x26, 0xFD, 0x20, 0xF8, 1, 2, 3, 4};
    m6x09_image *image;
    MAKE(image, m6x09_image_new());
    MUST(m6x09_image_put(image, 0x100, code, sizeof code));
    MUST(m6x09_image_put(image, 0x200, code, sizeof code));
    MUST(m6x09_image_set_entry(image, 0x100));
    return image;
}

static void read_symbols_back(void)
{
    m6x09_symbols *symbols;
    MAKE(symbols, m6x09_symbols_new());
    MUST(m6x09_symbols_read(symbols, "file", file.bytes, file.size, &error));
    ck_assert_ptr_nonnull(m6x09_symbols_at(symbols, 0, NULL, NULL));
    note_symbols(symbols);
    m6x09_symbols_free(symbols);
}

/* As Windows saves "Unicode" text. */
static void widen_file(void)
{
    for (size_t i = file.size; i-- > 0;) {
        file.bytes[2 * i + 2] = file.bytes[i];
        file.bytes[2 * i + 3] = 0;
    }
    memcpy(file.bytes, (const uint8_t[]){0xFF, 0xFE}, 2);
    file.size = 2 * file.size + 2;
}

SCENARIO(program_files)
{
    m6x09_format format = (m6x09_format)variant;
    m6x09_image *image = make_image();
    m6x09_symbols *symbols = format == M6X09_FORMAT_ELF ? make_symbols() : NULL;
    MUST(m6x09_image_write(image, format, symbols, keep, emptied(&file), &error));
    if (format == M6X09_FORMAT_S28)
        widen_file();
    if (symbols)
        read_symbols_back();
    MUST(m6x09_image_read(image, "file", file.bytes, file.size, format, 0x400, &error));
    MUST(m6x09_image_read(image, "file", file.bytes, file.size, M6X09_FORMAT_AUTO, 0x800, &error));
    note_image(image);
    m6x09_symbols_free(symbols);
    m6x09_image_free(image);
}

SCENARIO(symbol_tables)
{
    m6x09_symbols *symbols = make_symbols();
    m6x09_symbols *merged;
    MAKE(merged, m6x09_symbols_new());
    MUST(m6x09_symbols_merge(merged, symbols));
    note_symbols(merged);
    MUST(m6x09_symbols_write(symbols, keep, emptied(&file), NULL));
    widen_file();
    read_symbols_back();
    MUST(m6x09_symbols_merge_at(merged, symbols, 0x100, 0x1FF, 0x3000));
    MUST(m6x09_symbols_save(merged, keep, emptied(&file), NULL));
    read_symbols_back();
    m6x09_symbols_free(merged);
    m6x09_symbols_free(symbols);
}

SCENARIO(disassembler)
{
    m6x09_model model = (m6x09_model)variant;
    m6x09_image *image = make_image();
    m6x09_symbols *symbols = make_symbols();
    MUST(m6x09_disasm_image(model, image, symbols, M6X09_DISASM_LISTING, note, NULL, &error));
    MUST(m6x09_disasm_image(model, image, symbols, M6X09_DISASM_SOURCE, note, NULL, &error));
    m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
    WITHOUT_ALLOCATING(
        m6x09_disasm(model, (const uint8_t[]){0x20, 0}, 2, 0, symbols, &instruction));
    m6x09_symbols_free(symbols);
    m6x09_image_free(image);
}

static const struct {
    m6x09_model model;
    const char *text;
} sources[] = {
    [M6X09_DIALECT_MOTOROLA] = {M6X09_HD6309, " org $100\n"
                                              " include part.asm\n"
                                              " includebin part.asm\n"
                                              "load macro\n"
                                              "a@ lda \\1,x\n"
                                              " fcc \"text\",{2}\n"
                                              " endm\n"
                                              " rept 20\n"
                                              " load later,(1<<2)\n"
                                              " endr\n"
                                              "1 leax [1f,pcr]\n"
                                              "1 tfm x+,y\n"
                                              " warning careful\n"
                                              "later equ last+1\n"
                                              "last equ 3\n"
                                              " end inner\n"},
    [M6X09_DIALECT_CCASM] = {M6X09_HD6309, " org $100\n"
                                           " include part.asm\n"
                                           "shape struct\n"
                                           "kind rmb 1\n"
                                           " union\n"
                                           "area rmd 1\n"
                                           " endu\n"
                                           " ends\n"
                                           "circle shape\n"
                                           "draw namespace\n"
                                           "fill proc first:word,second:byte\n"
                                           "count var 2\n"
                                           " begin fill\n"
                                           "! ldd count,u\n"
                                           " bne <\n"
                                           " endproc\n"
                                           " endname\n"
                                           " call draw.fill,sizeof{shape},1\n"
                                           " end inner\n"},
    [M6X09_DIALECT_RASM05] = {M6X09_M6805, " OPT CRE,P=10,MEX\n"
                                           " TTL TITLE\n"
                                           " BSCT\n"
                                           "FLAGS RMB 1\n"
                                           " PSCT\n"
                                           "WAIT1 MACR\n"
                                           " IFNC '\\0',''\n"
                                           "\\.A BRSET 1, FLAGS, \\.A\n"
                                           " ENDC\n"
                                           " LDA \\0\n"
                                           " ENDM\n"
                                           " WAIT1 (3,X)\n"
                                           " FCC 3,AB\n"
                                           " FDB 1!<2\n"},
    [M6X09_DIALECT_LWASM] = {M6X09_MC6809, " mod last,name,1,1,name,0\n"
                                           "name\xC2\xA0leax last,pcr\n"
                                           " emod\n"
                                           "last\n"},
    [M6X09_DIALECT_AS9] = {M6X09_MC6809, " include PART\n"},
    [M6X09_DIALECT_ASM6809] = {M6X09_MC6809, "m macro\n fcb \\1*2\n endm\nt m 1+2\n"},
    [M6X09_DIALECT_TSC] = {M6X09_MC6809, "LONGNAME FDB LONGNA\n"},
    [M6X09_DIALECT_ASXXXX] = {M6X09_MC6809, ".macro m a\n .byte a\n.endm\nt: m 1\n1$: bra 1$\n"},
    [M6X09_DIALECT_AS] = {M6X09_MC6809, "hi function x,x>>8\n fcb hi(512)\n"},
    [M6X09_DIALECT_TASM] = {M6X09_M6805, "#define two(x) .db x\n#defcont \\ .db x\nt two(1)\n"},
};

static m6x09_status read_part(void *user, const char *path, m6x09_sink_fn *sink, void *sink_user)
{
    (void)user;
    static const char text[] = "inner nop\n";
    if (strcmp(path, "folder/part.asm") != 0)
        return M6X09_ERROR_ARGUMENT;
    return sink(sink_user, text, 4) && sink(sink_user, text + 4, sizeof text - 5) ? M6X09_OK
                                                                                  : M6X09_ERROR_IO;
}

static void note_messages(const m6x09_asm *as)
{
    for (size_t i = 0; m6x09_asm_message_at(as, i, &error); i++)
        note(NULL, error.message, strlen(error.message));
}

static void note_products(m6x09_asm *as)
{
    m6x09_image *image;
    m6x09_symbols *symbols;
    MAKE(image, m6x09_image_new());
    MAKE(symbols, m6x09_symbols_new());
    MUST(m6x09_asm_get(as, image, symbols, NULL));
    note_image(image);
    note_symbols(symbols);
    m6x09_symbols_free(symbols);
    m6x09_image_free(image);

    for (int layout = M6X09_ASM_RECORDS; layout <= M6X09_ASM_NO_RECORDS; layout++)
        MUST(m6x09_asm_write_program(as, (m6x09_asm_layout)layout, note, NULL, &error));
    ATTEMPT(m6x09_asm_write_symbols(as, true, note, NULL, NULL), MAY_SUCCEED);
}

/* A listing that fails may drop the results, so each attempt starts from the source. */
static m6x09_status assemble_and_list(m6x09_asm *as, const char *text)
{
    m6x09_status status = m6x09_asm_run(as, "main.asm", text, strlen(text), NULL);
    return status == M6X09_OK ? m6x09_asm_write_listing(as, keep, emptied(&file), NULL) : status;
}

SCENARIO(assembler)
{
    const char *text = sources[variant].text;
    m6x09_asm *as;
    MAKE(as, m6x09_asm_new(sources[variant].model));
    MUST(m6x09_asm_set_dialect(as, (m6x09_dialect)variant));
    MUST(m6x09_asm_set_pragma(as, "shortest"));
    MUST(m6x09_asm_add_folder(as, "folder"));
    MUST(m6x09_asm_add_source(as, "first.asm", "; remark", 8));
    m6x09_asm_set_reader(as, read_part, NULL);
    MUST(m6x09_asm_run(as, "main.asm", text, strlen(text), &error));
    note_messages(as);
    note_products(as);
    ATTEMPT(assemble_and_list(as, text), MAY_SUCCEED);
    read_symbols_back();
    m6x09_asm_free(as);
}

static m6x09_status refused_as_faulty(m6x09_status status)
{
    if (status == M6X09_OK)
        return M6X09_ERROR_STATE;
    return status == M6X09_ERROR_FORMAT ? M6X09_OK : status;
}

SCENARIO(faulty_source)
{
    static const char text[] = " include absent\n rept 10\n lda nowhere\n wrong\n endr\n";
    m6x09_asm *as;
    MAKE(as, m6x09_asm_new(M6X09_MC6809));
    m6x09_asm_set_reader(as, read_part, NULL);
    keep(emptied(&file), text, strlen(text));
    widen_file();
    MUST(refused_as_faulty(m6x09_asm_run(as, NULL, file.bytes, file.size, &error)));
    note_messages(as);
    m6x09_asm_free(as);
}

SCENARIO(one_statement)
{
    m6x09_symbols *symbols = make_symbols();
    uint8_t bytes[5];
    size_t size = sizeof bytes;
    MUST(m6x09_asm_line(M6X09_MC6809, "ldx #name3", 0, symbols, bytes, &size, &error));
    ck_assert_uint_eq(size, 3);
    ck_assert_mem_eq(bytes, "\x8E\x01\x03", size);
    m6x09_symbols_free(symbols);
}

TCase *files_case(void)
{
    TCase *tests = tcase_create("files");
    tcase_add_loop_test(tests, program_files, M6X09_FORMAT_RAW, M6X09_FORMAT_ELF + 1);
    tcase_add_loop_test(tests, program_files, M6X09_FORMAT_FLEX, M6X09_FORMAT_CAS + 1);
    tcase_add_test(tests, symbol_tables);
    tcase_add_loop_test(tests, disassembler, M6X09_MC6809, M6X09_M146805 + 1);
    tcase_add_loop_test(tests, assembler, 0, COUNT_OF(sources));
    tcase_add_test(tests, faulty_source);
    tcase_add_test(tests, one_statement);
    return tests;
}
