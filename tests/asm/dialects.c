/* The habits of other assemblers: first those that the default dialect shares, then each dialect.
 */
#include "asm/cases.h"
#include <stdlib.h>
#include <string.h>

static const example unambiguous[] = {
    /* Lines. */
    {"(main)beep.asm\n cpu 6809\n abx\n cpu HD6309\n clrd", "3A 104F"},
    {" cpu 6805", "!1 CPU names '6805', but this is an assembly for the mc6809"},
    {"  rows = 12\n  cols equ 3\nn:= 1\nn := 2\nt:: fcb rows,cols,n\n.equ k,4\n fcb k",
     "0C0302 04"},
    {" nop\n. = .+2\n nop", "12 0003: 12"},
    {" pragma nosymbolcase\nSpin decb\n bne SPIN", "5A 26FD"},
    {"Early equ 1\n pragma symbolnocase\n fcb EARLY", "01"},
    {" *pragmapush pcaspcr\n *pragma pcaspcr,other\n lda 0,pc\n *pragmapop pcaspcr\n lda 0,pc",
     "A68CFD A68C00"},
    {"#ifdef X\n nop", "?1 12 '#ifdef' starts a comment, except in dialect tasm"},
    /* Values. */
    {" leau $-3,u\n lda $-20,y\n fcb %-10,&-5,0o17,0d10,0h1F,10d,{1+2}*2",
     "335D A6A8E0 FEFB0F0A1F0A06"},
    {"$base 10T\n fcb 12\n .radix x\n fcb 12,FF\n radix 10\n fcb 12", "0C 12FF 0C"},
    {"$nolist\n fcb 9,12", "?2 090C without $BASE it is hex in dialect pe"},
    {"spare equ nowhere+2\nalso equ spare\n clrb", "5F"},
    {"spare equ nowhere+2\nalso equ spare\n fcb also", "!1 undefined symbol 'nowhere'"},
    {" direct $D000\n lda $D001\n fcw 1\n fcb hi($1234),lo($1234)+1", "9601 0001 1235"},
    /* Operands. */
    {" CLR A\n LDA B  2,X\n ROR B  halve it\n lsl b\n PSH A\n ADD B #1", "4F E602 56 58 3402 CB01"},
    {"A equ 5\n CLR A\n LDA B\nB equ 6", "0F05 B60006"},
    {" lda a", "!1 undefined symbol 'a'"},
    {" LDB X\n CLR Y\n lda x+\n ldd --s\n jmp [u]", "E684 6FA4 A680 ECE3 6ED4"},
    {"x equ 5\n ldb x", "D605"},
    {" ldb # 21\n clr *0x12\n lda [ 1,x ]\n ldd #'AB'", "C615 0F12 A69801 CC4142"},
    {"both reg a,b\n pshs #both\n bec *\n bhis *", "3406 24FE 24FE"},
    {" pragma autobranchlength\n lbra t\nt bne far\n bsr >t\n rmb 128\nfar",
     "2000 10260083 17FFF9"},
    {" pragma 6809conv\n clrd\n lsld\n pragma 6309\n clrd\n clrq", "4F5F 5849 104F 104F105F"},
    /* Data. */
    {" FCC $0C,'Ready',4\n fcb 'ok',1\n fcc 1,'a b'", "0C526561647904 6F6B01 01612062"},
    {" fcb 'Z-'A,'A,'B,\"A\"+1", "19414242"},
    {" fcb 'A bird'", "?1 41 'A bird' is taken as one character"},
    {" fcb 3,4,\n fdb 1,  ; remark", "030400 00010000"},
    {" fcv \"Aa1\"\n fci \"Aa1\"\n fdbs $1234\n .3byte 1\n dc.b [3]7",
     "410171 014131 3412 000001 070707"},
    {" rpt 3\n fcb *\n fcb 9\n incbin \"logo.bin\",1,2", "000102 09 0D0A"},
    {" org -4\np rmb 2\nq rmb 2\n org 0\n lda p,x\n lda q,x", "A61C A61E"},
    {" org -4\n nop", "!2 below address 0"},
    {" pragma nooutput\n nop\n pragma output\nt fcb t", "0001: 01"},
    /* Sections and files. */
    {" code\n org $5000\ntop jmp top\n data\n fcb 2\n code\n fcb 1",
     "5000: 7E5000 5004: 02 5003: 01"},
    {" .area .text\n ldb #0x11\n.area DATA (ABS)\n .org 8\n .sbttl x\n rts", "C611 0008: 39"},
    {" org 16\n phase $100\nt fdb t\n dephase\nu fcb u", "0010: 0100 12"},
    {" data fcb 1", "!1 'DATA' is a directive"},
    {" lib SIZES\n lib sizes\n include DEFS.ASM\n fcb five", "18 18 05"},
    /* The names of those directives stay free. */
    {"Text macro\n fcb 9\n endm\n TEXT\ncode nop\njmp code\n00100   data fcb 1", "09 12 0E01 01"},
    /* Labels and macros. */
    {"skip: beq 1$\n inca\n\n1$: rts", "2701 4C 39"},
    {" .area a\n1$: rts\nnext: bra 1$\n\n1$:", "?3 3920FD in dialect asxxxx it is that of line 5"},
    {"LOHEAD EQU $4000\nFETCH MACRO\n LDD &1HEAD\n LDB #&2\n ENDM\n FETCH LO,7", "FC4000 C607"},
    {"m macro\n ldb #&1\n endm\n m 7", "?4 C601 it is an argument in dialect tsc"},
    {"m macro\n fcb 1\n ifb \\1\n exitm\n endc\n fcb \\1\n endm\n m\n m 2", "01 0102"},
};
EXAMPLES_TEST(unambiguous, M6X09_MC6809, M6X09_DIALECT_MOTOROLA)

/* These are the bytes that lwasm gives. */
#define NIL "87CD0017000D11813F00100002 4E69EC 5F 103F06 08F6A1"
#define MODULE(n)                                                                           \
    " mod last" n ",title" n ",$11,$81,go" n ",room" n "\n org 0\ncount" n " rmb 2\nroom" n \
    " equ .\n"                                                                              \
    "title" n " fcs /Nil/\ngo" n " clrb\n os9 $06\n emod\nlast" n " equ *\n"

static const example modules[] = {
    {MODULE(""), NIL},
    {" org 0\nv rmb 4\n fcb 1\n" MODULE("1") MODULE("2") " fcb count2,go2",
     "0004: 01" NIL NIL "0010"},
    {" mod last,9,$40,0\n fcs /A/\n emod\nlast", "87CD000D00094000F1 C1 D9FA05"},
    {" mod 0,0,0,0,0,0", "!1 this MOD has no EMOD"},
    {" emod", "!1 EMOD has no MOD"},
    {" mod 0,0,0,0\n mod 0,0,0,0\n emod", "!2 the module at line 1 has no EMOD"},
    {" mod 0,0,0,0\n rmb 2,0\n emod", "!2 cannot be filled"},
    {" mod 0,0", "!1 expected a comma"},
};
EXAMPLES_TEST(modules, M6X09_MC6809, M6X09_DIALECT_MOTOROLA)

static const example lwasm[] = {
    {" ldb #6 * 2\n fcb 300\n fdb .,.\n fcc 1a b1", "C606 2C 00030003 612062"},
    {" lda #300", "!1 out of range"},
    {" ifne 5    - 5\n nop\n endc\n setdp $1234\n lda $3400", "12 9600"},
    {" if 1 = 0\n nop\n endc", "?1 12 '= 0' is taken as a comment"},
    {" pshs a, b", "?1 3402 ends at the blank"},
    {" fcc $0D,$0A", "!1 unexpected '0A'"},
    {"10 t nop\n ifp1\n fcb 1\n endc\n ifp2\n fcb 2\n endc", "12 0102"},
    {"m macro\n lda \\1,\\2\n fcc \\3\n endm\n m [1,x],\"\\,\" remark", "A69801 2C"},
    {" include ended.asm\n fcb 2", "01"},
    {" pragma m80ext\n include ended.asm\n fcb 2", "0102"},
    {" nop\n endc", "?2 12 ENDC has no IF"},
    {" if 1\n nop", "?1 12 has no ENDIF"},
    {" pragma newsource\n fcb 1   +  2 , 4", "0304"},
};
EXAMPLES_TEST(lwasm, M6X09_MC6809, M6X09_DIALECT_LWASM)

static const example nitros9[] = {
    {"Here leax HERE,pc\n ifne absent\n nop\n endc\n lda later\nlater equ 1", "308CFD 9601"},
    /* Of two offsets that depend on each other, lwasm makes both short only if they are near, and
     * the second is not that of a LEA. */
    {"t lda u,pcr\n rmb 90\n lda t,pcr\nu", "A68C5D 005D: A68CA0"},
    {"t lda u,pcr\n rmb 110\n lda t,pcr\nu", "A68D0071 0072: A68C8B"},
    {"t leax u,pcr\n rmb 90\n leax t,pcr\nu", "308D005D 005E: 308C9F"},
    {" org 32\nv rmb 1\n org 0\nt leax u,pcr\n lda v,x\n leax t,pcr\nu", "308D0006 A68820 308CF6"},
    {" leax u,pcr\n rmb 127\nu", "308C7F"},
};
EXAMPLES_TEST(nitros9, M6X09_MC6809, M6X09_DIALECT_NITROS9)

static const example as9[] = {
    {" fcb 1+2*3,$1234,>$1234\n lda 0,x\n ldb #6 * 2", "093434 A684 C606"},
    {"a@ nop\n\n bra a@", "12 20FD"},
    {" lda #1)", "?1 8601 ')' is taken as a comment"},
    {" lsr ; remark", "?1 0400 a value is missing"},
};
EXAMPLES_TEST(as9, M6X09_MC6809, M6X09_DIALECT_AS9)

static const example asm6809[] = {
    {" lda $10\n setdp 0\n lda v\n lda 0,x\n lda v , x\n ldb #5    * 2 twice\nv equ 1",
     "B60010 9601 A684 A601 C60A"},
    {" fcb 010,09,7/2*2,1.5*2,1|2&4,6^3&1,300", "08 09 07 03 01 07 2C"},
    {" fcs \"ab\",\"cd\"\n fcc \"\\r\",-1,'a\n align 4\n fcb 1", "61E263E4 0DFF61 0008: 01"},
    {"go_up equ 3\nm macro\n fcb go_\\1,\\2*2,\"\\1\"\n endm\n m \"up\",1 + 2", "03 06 7570"},
    {" if later\n fcb 1\n endif\n if !size\nsize equ 2\n endif\n fcb size\nlater equ 1", "01 02"},
    {"1000 bra 1000b", "20FE"},
};
EXAMPLES_TEST(asm6809, M6X09_MC6809, M6X09_DIALECT_ASM6809)

static const example tsc[] = {
    {"M MACRO\n LDB #&1\n FCC /&2\\&1/\n ENDM\n M 7,'a, b'", "C607 612C20622631"},
    {" FCB !1+1,!1=1,4|1&2\n FDB -7/2,-1<1", "FD0000 7FFC0000"},
    {"LONGNAME EQU 1\nLONGNAMF EQU 2\n FCB LONGNA,LONGNAMES,LONGNAMF", "010102"},
    {" FCB 1+1<<2,2>1,!$0F\n LDA $FFFF,X\n LDA 0,X", "05FFF0 A61F A684"},
    {" FCC $0D,!a b!,4,'c'\n DUP 2\n NOP\n ENDD\n IFN 0\n CLRD\n ENDIF", "0D6120620463 1212 4F5F"},
    {" SETDP $C100\n LDA $C101\n SETDP\n LDA 1\n LIB NOTES", "9601 9601 06"},
};
EXAMPLES_TEST(tsc, M6X09_MC6809, M6X09_DIALECT_TSC)

static const example asxxxx[] = {
    {"nop\nlda 0x10\nlda *0x10\nlda 0,x\nlda v , x\nv = 1", "12 B60010 9610 A600 A601"},
    {"t: lda t,x\n leax u,pcr\nu: ldb #>0x1234\n ldb #<0x1234 + 1", "A6890000 308C00 C612 C635"},
    {"a: nop\n1$: bra 1$\nb: bra 1$\n\n1$: nop", "12 20FE 2000 12"},
    {"n = 1\nn = n+1\n sub == 3\n .byte n,sub,$$1F,$%11,'\\n,1|2^3\n .radix x\n .db 10,0b11",
     "02031F030A01 1003"},
    {" .asciz /a\\n/\n .ascii ^/b/\n .blkw 1\n .dw .", "610A00 62 0006: 0006"},
    {".macro m a,b\nx'a: .byte b, a_b\n.endm\na_b = 9\n m 1 2\n .rept 2\n .byte x1\n .endm",
     "0209 0000"},
    {" .define two \"1+1\"\n .byte two\n .undefine two\n .ifndef two\n nop\n .endif", "02 12"},
    {" .assume 2-2\n .error 1", "!2 the assertion '1' fails"},
    {" = = 0", "!1 expected a value"},
    {" lda #1 remark", "!1 unexpected 'remark'"},
};
EXAMPLES_TEST(asxxxx, M6X09_MC6809, M6X09_DIALECT_ASXXXX)

static const example asxxxx_6805[] = {
    {" lda 0x12\n lda *0x12\n lda 0,x\n clr *0x12\nt: brset #1,*2,.",
     "C60012 B612 E600 3F12 0202FD"},
    {" .hc05\n mul\n wait", "42 8F"},
    {" cpu MC68HC705C8\n mul", "42"},
    {" cpu 146805\n.macro mul\n nop\n.endm\n mul", "9D"},
};
EXAMPLES_TEST(asxxxx_6805, M6X09_M6805, M6X09_DIALECT_ASXXXX)

static const example macro_as[] = {
    {" cpu 6809\n lda V\n lda $FFFF,x\n lda 0,pc\n assume dpr:1\n lda $101\nv equ 1",
     "9601 A61F A68CF9 9601"},
    {" fcb 2^3,7#4,1+2&2,3!1,~~5,1<<2*2,-1&3", "08 03 03 02 00 08 FF"},
    {" fcb 'A b',\"\\t\",'\\n'\n dc.w [2]1", "412062 09 0A 00010001"},
    {"one\n.l bra .l\ntwo\n bra .l\n.l\n$$t bra $$t", "20FE 2000 20FE"},
    {"- nop\n- bra --\n bra +\n/ bra -\n bra +\n+", "12 20FD 2000 20FE 2000"},
    {"m macro Reg,n\nl ld\\reg\\ #N + 1\n bne l\n fcb k_n\n endm\nk_2 equ 5\n m a,2\n m b,2",
     "860326FC05 C60326FC05"},
    {"m macro\n rept 2\n nop\n endm\n endm\n m\n if 0\nn macro\n endm\n elseif\n abx\n endif",
     "1212 3A"},
    {"hi function x,x>>8\n fcb hi($100+$200)+1", "04"},
    {" section s\nt nop\n endsection\nt fcb t", "12 01"},
    {" irp r,a,b\n clr\\r\\\n irp n,1,2\n fcb n,a\n endm\n endm\na equ 9",
     "4F 01090209 5F 01090209"},
    {" enum a,b,c = 5\n nextenum d\n switch c\n case 1\n fcb 1\n case 4,5\n fcb b,d\n case 5\n fcb "
     "2\n elsecase\n fcb 3\n endcase",
     "0106"},
    {"s set \"MC6809\"\n if (s == \"MC6809\") && true\n fcc s\n endif\ns set \"ab\"\n fdb s,momcpu",
     "4D4336383039 6162 6809"},
    {" ldd #\"hello\"", "!1 is not a number"},
    {" cpu 6309\nf equ $32\n band cc.1,f.6", "11303132"},
    {" lda #$1234", "?1 8634 is cut short"},
};
EXAMPLES_TEST(macro_as, M6X09_MC6809, M6X09_DIALECT_AS)

static const example tasm[] = {
    {" .word $1234\n.MSFIRST\n .word $1234\n .byte 1 + 2*3,\"\\101\"\n .fill 2\n .fill 1,7",
     "3412 1234 0941 FFFF 07"},
    {"*=$10\n lda 0,x\n$=$+2\nt .block 1\n .text \"a\"\n .chk $10", "0010: E600 0015: 61 47"},
    {"#define N 2\n#define ADD(a,b) lda a\\ add #b\n#defcont \\ sta a\nt ADD(5,N) ; N\n bra t",
     "B605 AB02 B705 20F8"},
    {"#define X\n#ifdef X\n .db 1\n#else\n .db 2\n#endif\n#include \"defs.asm\"\n .db five,\"X\"",
     "01 0558"},
    {"#define equ .equ\nv equ 1\nv .set 2\n .db v", "02"},
    {" .module a\n_l bra _l\nt bra _l\n .module b\n_l bra _l", "20FE 20FC 20FE"},
    {" nop\\a = b+1\n nop\\b = c+1\nc = 1\n .db a", "9D9D03"},
    {" .text \"\\042\\42\"", "223432"},
    {" .db 200H(1)", "?1 01 the value before it is dropped"},
    {"#define A A+1\n .db A", "!2 past the limit of 32"},
};
EXAMPLES_TEST(tasm, M6X09_M6805, M6X09_DIALECT_TASM)

static const example pe[] = {
    {" fcb 12,!12,12T,11Q,%11,0B,FF,{1<4},'ab'\n$base 10T\n fcb 12", "120C0C03030BFF106162 0C"},
    {"Bit. equ 2\n.pagewidth 80\n lda #{BIT.+1}\n clr 0,x\n bra $", "A603 7F 20FE"},
    {"$macro wait\nl brclr %1,%2,l\n and #%10\n$macroend\n wait 1,2\n wait 2,3",
     "0302FDA402 0503FDA402"},
    {"$set on\n$setnot off\n$if off\n fcb 1\n$elseif\n fcb 2\n$endif\n#ifnot on\n fcb 3\n#endif\n"
     "$include 'defs.asm'\n fcb five",
     "02 05"},
};
EXAMPLES_TEST(pe, M6X09_M6805, M6X09_DIALECT_PE)

/* A source that fails in the default dialect, and the one that its last error names. */
static const struct {
    const char *source, *dialect;
} hints[] = {
    {" ldb #128+128/2+64\n ldb #2+255/2*2\n warning last", "as9"},
    {" if later\n nop\n endif\n fcb 1.5*2\nlater", "asm6809"},
    {" DUP 2\n NOP\n ENDD", "tsc"},
    {"a: nop\n1$: nop\nb: nop\n1$: nop\nn = 1\nn = 2", "asxxxx"},
    {"m macro n\n fcb n\n endm\n m 1", "as"},
    {"#define N 2\n .fill N", "tasm"},
    {"$macro m\n nop\n$macroend", "pe"},
    {" lda nowhere", NULL},
    {" lda #1,x", NULL},
};

static void check_hint(const char *message, const char *dialect)
{
    const char *found = strstr(message, "; the source assembles in dialect ");
    ck_assert_msg(dialect ? found && strcmp(strrchr(found, ' ') + 1, dialect) == 0 : !found, "%s",
                  message);
}

START_TEST(a_failure_names_the_dialect_that_takes_the_source)
{
    m6x09_asm *as = new_assembler(M6X09_MC6809, M6X09_DIALECT_MOTOROLA);
    m6x09_error first = M6X09_ERROR_INIT;
    m6x09_error message = M6X09_ERROR_INIT;
    m6x09_error last = M6X09_ERROR_INIT;
    const char *source = hints[_i].source;
    ck_assert_int_eq(m6x09_asm_run(as, NULL, source, strlen(source), &first), M6X09_ERROR_FORMAT);
    for (size_t i = 0; m6x09_asm_message_at(as, i, &message); i++)
        if (message.status != M6X09_OK)
            last = message;
    check_hint(first.message, hints[_i].dialect);
    check_hint(last.message, hints[_i].dialect);
    m6x09_asm_free(as);
}
END_TEST

START_TEST(earlier_sources_come_first_in_every_run)
{
    m6x09_asm *as = new_assembler(M6X09_MC6809, M6X09_DIALECT_MOTOROLA);
    m6x09_error error = M6X09_ERROR_INIT;
    ck_assert_int_eq(m6x09_asm_add_source(as, "a.asm", " fcb 1\n end", 11), M6X09_OK);
    ck_assert_int_eq(m6x09_asm_add_source(as, "b.asm", "\n fcb last", 10), M6X09_OK);
    ck_assert_int_eq(m6x09_asm_run(as, "c.asm", "", 0, &error), M6X09_ERROR_FORMAT);
    ck_assert_str_eq(error.file, "b.asm");
    ck_assert_uint_eq(error.line, 2);

    output made = {0};
    ck_assert_int_eq(run_text(as, "last fcb 3"), M6X09_OK);
    ck_assert_int_eq(m6x09_asm_write_program(as, M6X09_ASM_NO_RECORDS, collect, &made, NULL),
                     M6X09_OK);
    ck_assert_str_eq(made.text, "\1\2\3");
    m6x09_asm_free(as);
}
END_TEST

START_TEST(a_list_of_pragmas_is_taken_whole_or_not_at_all)
{
    m6x09_asm *as = new_assembler(M6X09_MC6809, M6X09_DIALECT_MOTOROLA);
    ck_assert_int_eq(m6x09_asm_set_pragma(as, "nocase,nonsense"), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(run_text(as, "t fcb T"), M6X09_ERROR_FORMAT);
    ck_assert_int_eq(m6x09_asm_set_pragma(as, "nocase,truncate"), M6X09_OK);
    ck_assert_int_eq(run_text(as, "t fcb T+300"), M6X09_OK);
    m6x09_asm_free(as);
}
END_TEST

TCase *dialects_case(void)
{
    TCase *tcase = tcase_create("dialects");
    ADD_EXAMPLES(tcase, unambiguous);
    ADD_EXAMPLES(tcase, modules);
    ADD_EXAMPLES(tcase, lwasm);
    ADD_EXAMPLES(tcase, nitros9);
    ADD_EXAMPLES(tcase, as9);
    ADD_EXAMPLES(tcase, asm6809);
    ADD_EXAMPLES(tcase, tsc);
    ADD_EXAMPLES(tcase, asxxxx);
    ADD_EXAMPLES(tcase, asxxxx_6805);
    ADD_EXAMPLES(tcase, macro_as);
    ADD_EXAMPLES(tcase, tasm);
    ADD_EXAMPLES(tcase, pe);
    tcase_add_loop_test(tcase, a_failure_names_the_dialect_that_takes_the_source, 0,
                        COUNT_OF(hints));
    tcase_add_test(tcase, earlier_sources_come_first_in_every_run);
    tcase_add_test(tcase, a_list_of_pragmas_is_taken_whole_or_not_at_all);
    return tcase;
}
