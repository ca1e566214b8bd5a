/* Where an operand ends and a comment starts, and text that was pasted from elsewhere. */
#include "asm/cases.h"
#include <string.h>

#define NBSP "\xC2\xA0"
#define BOM "\xEF\xBB\xBF"

static const example readings[] = {
    /* A star after a wide gap starts a comment, as in lwasm. */
    {" ldb #6        * 2\n ldx #$0140\t* 3\ngap equ 4 * 2\n fcb gap", "C606 8E0140 08"},
    {" stb $31    * 0, unless it is lit\n stb $31 * 2, unless it is lit", "D731 D731"},
    {" lda 1   * 2,x\n lda 1 * 2,x\n lda 1 * 2, x", "9601 A602 A602"},
    {" rmb 1    * 4\n fcb 1,2    * 3,4\n if 1    * 0\n nop\n endif", "0001: 0102 12"},
    {" fcb (6    * 2)\n fcb 6 *    2", "0C 0C"},
    {"n equ 4\n fcb n    * 2", "?2 04 '* 2' is taken as a comment"},
    {"n equ 4\n fcb n    * 1", "04"},
    /* Other operators stay part of the operand, with a warning if that matters. */
    {"space equ 2\n fcb 32    - space", "?2 1E '- space' is taken as part of the operand"},
    {" fcb 8\t/ 2", "?1 04 '/ 2' is taken as part of the operand"},
    {" fcb 8    + 0\n fcb 8    - 2 less", "08 08"},
    {" fcb 1,2,    * remark", "?1 010200 '*' is taken as part of the operand"},
    {"count equ 3\n fcb 1,    count of things", "?2 0103 'count' is taken as part"},
    {"count equ 3\n fcb 1+    count of things", "?2 04 'count' is taken as part"},
    {"count equ 3\n fcb 1,    count,    count    remark", "010303"},
    {" fcc $A b$\n fcc $0D,$0A\n fcc $0D    costs 5$", "412062 0D0A 0D"},
    /* In an instruction, a dot is where that starts. */
    {" org 16\n bra .\n ldx #.", "0010: 20FE 8E0012"},
};
EXAMPLES_TEST(readings, M6X09_MC6809, M6X09_DIALECT_MOTOROLA)

static const example pasted[] = {
    {" fcc \u201CHi\u201D", "!1 '\u201C' (U+201C) cannot delimit a string"},
    {" fcc \u2018Hi\u2019", "!1 U+2018"},
    {" fcn \u00ABHi\u00BB", "!1 U+00AB"},
    {" fcc \u00A7Hi\u00A7", "!1 U+00A7"},
    {" fcb \u201CHi\u201D", "!1 expected a value, not '\u201CHi\u201D'"},
    {" fcc \xA7Hi\xA7", "4869"},
    {NBSP NBSP "rts\nt" NBSP "lda" NBSP "#t" NBSP "remark\n\xA0nop\n\u2003nop", "39 8601 12 12"},
    {" nop\n" BOM "* remark\n" BOM "t fcb t\u200B", "12 01"},
    {NBSP "fcc" NBSP "!a" NBSP "!,/" NBSP "/\n fcb \"" NBSP "\"", "61C2A0 C2A0 C2A0"},
    {"m macro\n" NBSP "fcb" NBSP "\\1\n" NBSP "endm\n m 1", "01"},
    {"a equ" NBSP "b+1\nb equ" NBSP "c+1\nc equ 1\n fcb a", "03"},
    /* What a message quotes cannot act on a terminal. */
    {" frob\033[2J\xC2\x9B\x9B", "!1 'frob\\x1B[2J\\xC2\\x9B\\x9B'"},
};
EXAMPLES_TEST(pasted, M6X09_MC6809, M6X09_DIALECT_MOTOROLA)

START_TEST(a_listing_keeps_text_as_text)
{
    static const char source[] = " opt p\n ttl \033]0;x\a\n nop\t\033[2J \xC2\x9B \u00E9\n";
    m6x09_asm *as = new_assembler(M6X09_MC6809, M6X09_DIALECT_MOTOROLA);
    output listing = {0};
    ck_assert_int_eq(m6x09_asm_run(as, "a\nb.asm", source, sizeof source - 1, NULL), M6X09_OK);
    ck_assert_int_eq(m6x09_asm_write_listing(as, collect, &listing, NULL), M6X09_OK);
    ck_assert_ptr_null(strpbrk(listing.text, "\033\a\x9B"));
    ck_assert_ptr_nonnull(strstr(listing.text, "(a\\x0Ab.asm):00003"));
    ck_assert_ptr_nonnull(strstr(listing.text, " nop\t\\x1B[2J \\xC2\\x9B \u00E9\n"));
    m6x09_asm_free(as);
}
END_TEST

TCase *comments_case(void)
{
    TCase *tcase = tcase_create("comments");
    ADD_EXAMPLES(tcase, readings);
    ADD_EXAMPLES(tcase, pasted);
    tcase_add_test(tcase, a_listing_keeps_text_as_text);
    return tcase;
}
