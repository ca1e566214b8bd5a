/* The disassembler against the assembler. */
#include "disasm/cases.h"

#include <6x09/hints.h>

static void assert_text_assembles(m6x09_model model, const m6x09_instruction *said)
{
    m6x09_error error = M6X09_ERROR_INIT;
    uint8_t bytes[M6X09_MAX_INSTRUCTION_LENGTH];
    size_t size = sizeof bytes;
    if (m6x09_asm_line(model, said->text, (uint16_t)said->address, NULL, bytes, &size, &error))
        ck_abort_msg("%04X %s: %s", said->address, said->text, error.message);
    if (size != said->length || memcmp(bytes, said->bytes, size) != 0)
        ck_abort_msg("%04X %s assembles to other bytes", said->address, said->text);
}

static const struct {
    const char *file;
    m6x09_model model;
} vectors[] = {{"vectors/asm-mc6809.tsv", M6X09_MC6809},
               {"vectors/asm-hd6309.tsv", M6X09_HD6309},
               {"vectors/asm-m6805.tsv", M6X09_M146805}};

/* Aliases share their bytes, so a row is checked by assembling its text again. */
static void check_vector(m6x09_model model, const char *row)
{
    uint8_t bytes[M6X09_MAX_INSTRUCTION_LENGTH];
    const char *digits = strrchr(row, '\t') + 1;
    size_t size = strlen(digits) / 2;
    ck_assert(size > 0 && size <= sizeof bytes);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)strtoul((const char[]){digits[2 * i], digits[2 * i + 1], 0}, NULL, 16);
    m6x09_instruction said = decoded(model, bytes, size, (uint16_t)strtoul(row, NULL, 16), NULL);
    if (said.length != size || !said.exact || said.validity >= M6X09_VALIDITY_ILLEGAL)
        ck_abort_msg("%s gives %s", row, said.text);
    assert_text_assembles(model, &said);
}

START_TEST(every_vector_is_disassembled)
{
    test_path path;
    ck_assert(find_shared(vectors[_i].file, &path));
    size_t size;
    char *text = read_whole_file(path.text, &size);
    int rows = 0;
    for (const char *row = strtok(text, "\r\n"); row; row = strtok(NULL, "\r\n")) {
        if (*row != '#') {
            check_vector(vectors[_i].model, row);
            rows++;
        }
    }
    ck_assert_int_gt(rows, 600);
    free(text);
}
END_TEST

START_TEST(text_that_claims_to_be_exact_is)
{
    uint8_t bytes[ENCODING_SIZE];
    for (uint32_t index = 0; encoding_at(_i, index, bytes); index++) {
        /* Near both ends of memory, where branches wrap. */
        m6x09_instruction said = decoded(_i, bytes, sizeof bytes, index & 1 ? 0xFFF0 : 8, NULL);
        bool uses_next_byte = said.length > (index > 0xFFFF ? 2U : 1U);
        if (said.exact && (uses_next_byte || index % 256 == 0))
            assert_text_assembles(_i, &said);
    }
}
END_TEST

static void assert_source_assembles(m6x09_model model, const m6x09_image *image,
                                    const m6x09_symbols *symbols, const m6x09_hints *hints)
{
    m6x09_error error = M6X09_ERROR_INIT;
    buffer source = {0};
    ck_assert_int_eq(m6x09_disasm_image_with_hints(model, image, symbols, hints,
                                                   M6X09_DISASM_SOURCE, append, &source, &error),
                     M6X09_OK);
    m6x09_asm *as = m6x09_asm_new(model);
    m6x09_asm_run(as, NULL, source.text, source.size, NULL);
    if (m6x09_asm_message_at(as, 0, &error)) {
        const char *line = source.text;
        for (unsigned number = 1; number < error.line; number++)
            line = strchr(line, '\n') + 1;
        ck_abort_msg("%.*s: %s", (int)strcspn(line, "\n"), line, error.message);
    }

    m6x09_image *again = m6x09_image_new();
    ck_assert_int_eq(m6x09_asm_get(as, again, NULL, NULL), M6X09_OK);
    assert_same_bytes(again, image);
    ck_assert_int_eq(m6x09_image_entry(again), m6x09_image_entry(image));
    m6x09_image_free(again);
    m6x09_asm_free(as);
    free(source.text);
}

/* Many of these cannot be used in source, or clash with each other or with made-up labels. */
static m6x09_symbols *random_symbols(uint64_t *seed)
{
    static const char *const awkward[] = {"A",   "x",   "pcr", "w",   "0",     "1st",  "a+b", "l@",
                                          "END", "end", "NOP", "org", "size{", "\xE9", "*",   "_"};
    m6x09_symbols *symbols = m6x09_symbols_new();
    for (uint32_t i = 0; i < 4000; i++) {
        char name[16];
        snprintf(name, sizeof name, "%c%04X", "Llnn"[i % 4], (unsigned)random_below(seed, 0x2000));
        uint32_t address = random_below(seed, i % 64 ? 0x10000 : 0x100);
        bool is_awkward = i < COUNT_OF(awkward);
        m6x09_symbols_add(symbols, is_awkward ? awkward[i] : name,
                          is_awkward ? random_below(seed, 0x100) : address, random_below(seed, 2));
        if (i % 32 == 1)
            m6x09_symbols_mark_data(symbols, (uint16_t)address, random_below(seed, 40));
    }
    return symbols;
}

START_TEST(random_images_survive)
{
    uint64_t seed = first_seed();
    for (int round = 0; round < 6; round++) {
        m6x09_image *image = random_image(&seed, round < 2 ? 0x10000 : 0x2000);
        m6x09_symbols *symbols = round % 2 ? random_symbols(&seed) : NULL;
        if (round % 3)
            m6x09_image_set_entry(image, (int32_t)random_below(&seed, 0x2000));
        assert_source_assembles(_i, image, symbols, NULL);
        m6x09_symbols_free(symbols);
        m6x09_image_free(image);
    }
}
END_TEST

/* Small operands, runs and prefix chains are rare in uniform bytes. */
START_TEST(full_memories_of_likely_bytes_survive)
{
    static const uint8_t likely[] = {0x00, 0x00, 0xFF, 0x10, 0x11, 0x7F, 0x80,
                                     0x8C, 0x8D, 0x89, 0xA6, 0xAF, 0xD6, 0xE6};
    static uint8_t memory[0x10000];
    uint64_t seed = first_seed();
    for (uint32_t at = 0; at < sizeof memory;) {
        uint32_t pick = random_below(&seed, 2 * COUNT_OF(likely));
        uint8_t byte = pick < COUNT_OF(likely) ? likely[pick] : (uint8_t)random_below(&seed, 256);
        for (uint32_t run = random_below(&seed, 200) ? 1 : 40; run-- && at < sizeof memory;)
            memory[at++] = byte;
    }
    m6x09_image *image = image_of(0, memory, sizeof memory);
    assert_source_assembles(_i, image, NULL, NULL);
    m6x09_image_put(image, 0, memset(memory, 0xFF, sizeof memory), sizeof memory);
    assert_source_assembles(_i, image, NULL, NULL);
    m6x09_image_free(image);
}
END_TEST

static void add_random_info(uint64_t *seed, buffer *info)
{
    static const char *const keywords[] = {
        "code",  "data",  "byte",  "word",    "text",     "cvec", "dvec", "entry",  "executed",
        "read",  "const", "break", "hex",     "dec",      "bin",  "char", "unused", "label",
        "label", "label", "used",  "comment", "lcomment", "rel",  "rel",  "setdp"};
    const char *keyword = keywords[random_below(seed, COUNT_OF(keywords))];
    unsigned first = random_below(seed, 0x400);
    unsigned last = first + random_below(seed, 24);
    unsigned number = random_below(seed, *keyword == 's' ? 4 : 0x400);
    char line[64];
    const char *lead = *keyword == 'r' || *keyword == 's' ? "" : random_below(seed, 2) ? "n" : "L0";
    int length = snprintf(line, sizeof line, "%s %X-%X %s%X%s\n", keyword, first, last, lead,
                          number, *lead && first % 8 == 0 ? "+1" : "");
    append(info, line, (size_t)length);
}

/* Half the bytes are small, so that addresses fall among the hints. */
START_TEST(no_info_file_changes_the_bytes)
{
    uint64_t seed = first_seed();
    for (int round = 0; round < 8; round++) {
        uint8_t memory[0x400];
        for (size_t i = 0; i < sizeof memory; i++)
            memory[i] = (uint8_t)random_below(&seed, random_below(&seed, 3) ? 256 : 4);
        buffer info = {0};
        for (int line = 0; line < 40 * (round + 1); line++)
            add_random_info(&seed, &info);
        m6x09_image *image = image_of(0, memory, sizeof memory);
        m6x09_hints *hints = m6x09_hints_new();
        ck_assert(!m6x09_hints_read(hints, NULL, info.text, info.size, NULL, NULL, NULL));
        assert_source_assembles(_i, image, NULL, hints);
        m6x09_hints_free(hints);
        m6x09_image_free(image);
        free(info.text);
    }
}
END_TEST

TCase *round_trip_case(void)
{
    TCase *tests = tcase_create("round trip");
    test_path path;
    for (int i = 0; i < (int)COUNT_OF(vectors); i++)
        if (find_shared(vectors[i].file, &path))
            tcase_add_loop_test(tests, every_vector_is_disassembled, i, i + 1);
    tcase_add_loop_test(tests, text_that_claims_to_be_exact_is, 0, MODEL_COUNT);
    tcase_add_loop_test(tests, random_images_survive, 0, MODEL_COUNT);
    tcase_add_loop_test(tests, full_memories_of_likely_bytes_survive, 0, MODEL_COUNT);
    tcase_add_loop_test(tests, no_info_file_changes_the_bytes, 0, MODEL_COUNT);
    return tests;
}
