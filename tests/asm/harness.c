#include "asm/cases.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *path, *content;
} files[] = {
    {"src/defs.asm", "five equ 5\r\n"},
    {"src/sub/outer.asm", " fcb 1\n include inner.asm\n fcb 3"},
    {"src/sub/inner.asm", " fcb 2\n"},
    {"src/ended.asm", " fcb 1\n end\n fcb 9\n"},
    {"src/self.asm", " include self.asm\n"},
    {"src/open.asm", " if 1\n"},
    {"src/bad.asm", "\n\n oops\n"},
    {"src/logo.bin", "\x01\r\n\x1A"},
    {"src/SIZES.ASM", " fcb 24\n"},
    {"src/NOTES.TXT", " fcb 6\n"},
    {"lib/far.asm", " fcb 7\n"},
};

static m6x09_status read_made_up_file(void *user, const char *path, m6x09_sink_fn *sink,
                                      void *sink_user)
{
    (void)user;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strcmp(path, files[i].path) == 0)
            return sink(sink_user, files[i].content, strlen(files[i].content)) ? M6X09_OK
                                                                               : M6X09_ERROR_IO;
    return strstr(path, "locked") ? M6X09_ERROR_IO : M6X09_ERROR_ARGUMENT;
}

bool collect(void *user, const void *data, size_t size)
{
    output *into = user;
    if (size >= sizeof into->text - into->size)
        return false;
    memcpy(into->text + into->size, data, size);
    into->size += size;
    into->text[into->size] = '\0';
    return true;
}

m6x09_asm *new_assembler(m6x09_model model, m6x09_dialect dialect)
{
    m6x09_asm *as = m6x09_asm_new(model);
    ck_assert_ptr_nonnull(as);
    ck_assert_int_eq(m6x09_asm_set_dialect(as, dialect), M6X09_OK);
    ck_assert_int_eq(m6x09_asm_add_folder(as, "lib"), M6X09_OK);
    m6x09_asm_set_reader(as, read_made_up_file, NULL);
    return as;
}

m6x09_status run_text(m6x09_asm *as, const char *source)
{
    return m6x09_asm_run(as, "src/main.asm", source, strlen(source), NULL);
}

static void describe_program(const m6x09_asm *as, output *text)
{
    output file = {0};
    ck_assert_int_eq(m6x09_asm_write_program(as, M6X09_ASM_RECORDS, collect, &file, NULL),
                     M6X09_OK);
    unsigned next = 0;
    for (const uint8_t *at = (uint8_t *)file.text; *at == 0;) {
        char hex[8];
        unsigned size = at[1] << 8 | at[2];
        unsigned address = at[3] << 8 | at[4];
        if (address != next)
            collect(text, hex, (size_t)snprintf(hex, sizeof hex, "%04X:", address));
        next = address + size;
        for (at += 5; size--; at++)
            collect(text, hex, (size_t)snprintf(hex, sizeof hex, "%02X", *at));
    }
}

static void check_failure(const m6x09_asm *as, m6x09_status status, const example *checked)
{
    m6x09_error first = M6X09_ERROR_INIT;
    char *words;
    unsigned long line = strtoul(checked->expected + 1, &words, 10);
    ck_assert_msg(status != M6X09_OK && m6x09_asm_message_at(as, 0, &first), "accepted:\n%s",
                  checked->source);
    ck_assert_msg(first.line == line && strstr(first.message, words + 1), "%s\ngave %u: %s",
                  checked->source, first.line, first.message);
}

static void check_success(m6x09_asm *as, m6x09_status status, const example *checked)
{
    m6x09_error first = M6X09_ERROR_INIT;
    m6x09_asm_message_at(as, 0, &first);
    ck_assert_msg(status == M6X09_OK && !first.line, "%s\ngave %u: %s", checked->source, first.line,
                  first.message);
    output expected = {0};
    for (const char *c = checked->expected; *c; c++)
        collect(&expected, c, *c != ' ');
    /* Writing a listing assembles once more, which must change nothing. */
    for (int round = 0; round < 2; round++) {
        output made = {0};
        output listing = {0};
        describe_program(as, &made);
        ck_assert_msg(strcmp(made.text, expected.text) == 0, "%s\ngave %s, not %s", checked->source,
                      made.text, expected.text);
        ck_assert_int_eq(m6x09_asm_write_listing(as, collect, &listing, NULL), M6X09_OK);
    }
}

static void check_warning(const m6x09_asm *as, m6x09_status status, const example *checked)
{
    m6x09_error first = M6X09_ERROR_INIT;
    output made = {0};
    char *bytes;
    unsigned long line = strtoul(checked->expected + 1, &bytes, 10);
    size_t length = strcspn(++bytes, " ");
    m6x09_asm_message_at(as, 0, &first);
    ck_assert_msg(status == M6X09_OK && first.line == line &&
                      strstr(first.message, bytes + length + 1),
                  "%s\ngave %u: %s", checked->source, first.line, first.message);
    describe_program(as, &made);
    ck_assert_msg(made.size == length && memcmp(made.text, bytes, length) == 0, "%s\ngave %s",
                  checked->source, made.text);
}

void check_example(m6x09_model model, m6x09_dialect dialect, const example *checked)
{
    m6x09_asm *as = new_assembler(model, dialect);
    m6x09_status status = run_text(as, checked->source);
    if (*checked->expected == '!')
        check_failure(as, status, checked);
    else if (*checked->expected == '?')
        check_warning(as, status, checked);
    else
        check_success(as, status, checked);
    m6x09_asm_free(as);
}

int main(void)
{
    TCase *cases[] = {vectors_case(),  motorola_case(), ccasm_case(),
                      rasm05_case(),   errors_case(),   dialects_case(),
                      comments_case(), listing_case(),  api_case()};
    return run_cases("asm", cases, COUNT_OF(cases));
}
