/* Single instructions, all at 1000, against the encodings in the manuals. */
#include "disasm/cases.h"

#define M09 M6X09_MC6809
#define H63 M6X09_HD6309
#define M05 M6X09_M6805
#define C05 M6X09_M146805
#define NONE M6X09_NO_ADDRESS

/* clang-format off */
static const struct {
    m6x09_model model;
    const uint8_t *bytes;
    size_t size;
    const char *text;
    char validity; /* Documented, Undocumented, Illegal or Cut short; lower case if not exact */
} texts[] = {
    {M09, BYTES("\x39"),                         "RTS",                'D'},
    {M09, BYTES("\x10\x8E\x12\x34"),             "LDY   #$1234",       'D'},
    {M09, BYTES("\x96\x12"),                     "LDA   <$12",         'D'},
    {M09, BYTES("\xB6\x00\x12"),                 "LDA   >$0012",       'D'},
    {M09, BYTES("\xA6\x1F"),                     "LDA   -1,X",         'D'},
    {M09, BYTES("\xA6\x88\x05"),                 "LDA   <5,X",         'D'},
    {M09, BYTES("\xA6\xB9\x12\x34"),             "LDA   [$1234,Y]",    'D'},
    {M09, BYTES("\xA6\xF3"),                     "LDA   [,--S]",       'D'},
    {M09, BYTES("\xA6\xCB"),                     "LDA   D,U",          'D'},
    {M09, BYTES("\xA6\x8D\x02\x30"),             "LDA   $1234,PCR",    'D'},
    {M09, BYTES("\xA6\xAC\x10"),                 "LDA   <$1013,PCR",   'd'},
    {M09, BYTES("\x37\xC7"),                     "PULU  CC,A,B,S,PC",  'D'},
    {M09, BYTES("\x34\x00"),                     "PSHS  #$00",         'd'},
    {M09, BYTES("\x1F\x81"),                     "TFR   A,X",          'U'},
    {M09, BYTES("\x1E\x61"),                     "EXG   ?,X",          'u'},
    {M09, BYTES("\x01\x12"),                     "NEG   <$12",         'u'},
    {M09, BYTES("\xCD"),                         "HCF",                'u'},
    {M09, BYTES("\x10\x86\x01"),                 "LDA   #$01",         'u'},
    {M09, BYTES("\x10\x11\x10\x11\x83\x55\x55"), "CMPD  #$5555",       'u'},
    {M09, BYTES("\xA6\x90"),                     "LDA   [,X+]",        'u'},
    {M09, BYTES("\xA6\x87"),                     "LDA   A,X",          'u'},
    {M09, BYTES("\xA6\x8A"),                     "LDA   $10FF",        'u'},
    {M09, BYTES("\xA6\x9E"),                     "LDA   [$FFFF]",      'u'},
    {M09, BYTES("\xA6\xAF\x12\x34"),             "LDA   $1234",        'u'},
    {M09, BYTES("\x10\x8E\x12"),                 "FCB   $10,$8E,$12",  'C'},
    {H63, BYTES("\xA6\x90"),                     "LDA   [,W]",         'D'},
    {H63, BYTES("\xA6\xAF\x00\x05"),             "LDA   5,W",          'D'},
    {H63, BYTES("\x71\x40\x04\x00"),             "OIM   #$40,$0400",   'D'},
    {H63, BYTES("\xCD\x12\x34\x56\x78"),         "LDQ   #$12345678",   'D'},
    {H63, BYTES("\x11\x36\x56\xC8"),             "LDBT  A,2,6,<$C8",   'D'},
    {H63, BYTES("\x11\x36\xD6\xC8"),             "LDBT  ?,2,6,<$C8",   'u'},
    {H63, BYTES("\x11\x39\x12"),                 "TFM   X-,Y-",        'D'},
    {H63, BYTES("\x11\x3B\x12"),                 "TFM   X,Y+",         'D'},
    {H63, BYTES("\x1F\xC8"),                     "TFR   0,A",          'D'},
    {H63, BYTES("\x1F\xD8"),                     "TFR   0,A",          'd'},
    {H63, BYTES("\x11\x38\x1C"),                 "FCB   $11,$38,$1C",  'I'},
    {H63, BYTES("\xA6\xBF"),                     "FCB   $A6,$BF",      'I'},
    {H63, BYTES("\x10\x10"),                     "FCB   $10,$10",      'I'},
    {H63, BYTES("\x10"),                         "FCB   $10",          'C'},
    {M05, BYTES("\x07\x40\xFD"),                 "BRCLR 3,$40,$1000",  'D'},
    {M05, BYTES("\xC6\x00\x40"),                 "LDA   >$0040",       'D'},
    {M05, BYTES("\xE6\xFF"),                     "LDA   $FF,X",        'D'},
    {M05, BYTES("\xF6"),                         "LDA   ,X",           'D'},
    {M05, BYTES("\x8E"),                         "FCB   $8E",          'I'},
    {C05, BYTES("\x8E"),                         "STOP",               'D'},
    {C05, BYTES("\x42"),                         "FCB   $42",          'I'},
};

static const struct {
    m6x09_model model;
    const uint8_t *bytes;
    size_t size;
    m6x09_flow flow;
    int32_t target;
    int32_t reference;
} flows[] = {
    {M09, BYTES("\xB7\xE0\x08"),     M6X09_FLOW_NEXT,             NONE,   0xE008},
    {M09, BYTES("\x30\x8C\xFD"),     M6X09_FLOW_NEXT,             NONE,   0x1000},
    {M09, BYTES("\x8E\x12\x34"),     M6X09_FLOW_NEXT,             NONE,   NONE},
    {M09, BYTES("\x21\x02"),         M6X09_FLOW_NEXT,             0x1004, NONE},
    {M09, BYTES("\x34\x80"),         M6X09_FLOW_NEXT,             NONE,   NONE},
    {M09, BYTES("\x10\x27\xFF\xFC"), M6X09_FLOW_BRANCH,           0x1000, NONE},
    {M09, BYTES("\x17\x80\x00"),     M6X09_FLOW_CALL,             0x9003, NONE},
    {M09, BYTES("\x9D\x12"),         M6X09_FLOW_CALL,             NONE,   NONE},
    {M09, BYTES("\x6E\x9F\xFF\xFE"), M6X09_FLOW_JUMP,             NONE,   0xFFFE},
    {M09, BYTES("\x1E\x51"),         M6X09_FLOW_JUMP,             NONE,   NONE},
    {M09, BYTES("\x35\x90"),         M6X09_FLOW_RETURN,           NONE,   NONE},
    {M09, BYTES("\x3B"),             M6X09_FLOW_INTERRUPT_RETURN, NONE,   NONE},
    {M09, BYTES("\x11\x3F"),         M6X09_FLOW_INTERRUPT,        NONE,   NONE},
    {M09, BYTES("\x3C\xEF"),         M6X09_FLOW_WAIT,             NONE,   NONE},
    {M09, BYTES("\x15"),             M6X09_FLOW_HALT,             NONE,   NONE},
    {H63, BYTES("\x15"),             M6X09_FLOW_INTERRUPT,        NONE,   NONE},
    {H63, BYTES("\x10\x37\x15"),     M6X09_FLOW_NEXT,             NONE,   NONE},
    {M05, BYTES("\xBD\x12"),         M6X09_FLOW_CALL,             0x0012, NONE},
    {M05, BYTES("\x00\x40\x01"),     M6X09_FLOW_BRANCH,           0x1004, 0x0040},
};
/* clang-format on */

START_TEST(text_and_validity)
{
    m6x09_instruction got = decoded(texts[_i].model, texts[_i].bytes, texts[_i].size, 0x1000, NULL);
    ck_assert_str_eq(got.text, texts[_i].text);
    ck_assert_int_eq((got.exact ? "DUIC" : "duic")[got.validity], texts[_i].validity);
    ck_assert_uint_eq(got.length, texts[_i].size);
    ck_assert_mem_eq(got.bytes, texts[_i].bytes, got.length);
}
END_TEST

START_TEST(flow_and_addresses)
{
    m6x09_instruction got = decoded(flows[_i].model, flows[_i].bytes, flows[_i].size, 0x1000, NULL);
    ck_assert_int_eq(got.flow, flows[_i].flow);
    ck_assert_int_eq(got.target, flows[_i].target);
    ck_assert_int_eq(got.reference, flows[_i].reference);
}
END_TEST

START_TEST(operands_are_data)
{
    m6x09_instruction got = decoded(H63, BYTES("\x62\x5A\xD8\xFE"), 0, NULL); /* AIM #$5A,[-2,U] */
    const m6x09_operand *mask = &got.operands[0];
    const m6x09_operand *place = &got.operands[1];
    ck_assert(got.opcode == 0x62 && got.operand_count == 2 && strcmp(got.mnemonic, "AIM") == 0);
    ck_assert(mask->kind == M6X09_OPERAND_IMMEDIATE && mask->value == 0x5A && mask->bytes == 1);
    ck_assert(place->kind == M6X09_OPERAND_INDEXED && place->reg == M6X09_REG_U);
    ck_assert(place->offset == -2 && place->index == -1 && place->indirect && !place->step);

    got = decoded(M09, BYTES("\x34\x42"), 0, NULL);
    ck_assert(got.operands[0].kind == M6X09_OPERAND_LIST && got.operands[0].reg == M6X09_REG_S);
    ck_assert_uint_eq(got.operands[0].value, 1U << M6X09_REG_A | 1U << M6X09_REG_U);
}
END_TEST

START_TEST(constants_name_addresses_but_not_numbers)
{
    m6x09_symbols *symbols = m6x09_symbols_new();
    m6x09_symbols_add(symbols, "port", 0xE008, M6X09_SYMBOL_CONSTANT);
    m6x09_symbols_add(symbols, "table", 0x2000, M6X09_SYMBOL_LABEL);
    m6x09_symbols_add(symbols, "count", 0x0010, M6X09_SYMBOL_LABEL);
    ck_assert_str_eq(decoded(M09, BYTES("\xB6\xE0\x08"), 0, symbols).text, "LDA   port");
    ck_assert_str_eq(decoded(M09, BYTES("\x8E\xE0\x08"), 0, symbols).text, "LDX   #$E008");
    ck_assert_str_eq(decoded(M09, BYTES("\x8E\x20\x00"), 0, symbols).text, "LDX   #table");
    ck_assert_str_eq(decoded(M09, BYTES("\x8E\x00\x10"), 0, symbols).text, "LDX   #$0010");
    ck_assert_str_eq(decoded(M09, BYTES("\x0C\x10"), 0, symbols).text, "INC   <count");
    ck_assert_str_eq(decoded(M05, BYTES("\xD6\x20\x00"), 0, symbols).text, "LDA   table,X");
    m6x09_symbols_free(symbols);
}
END_TEST

START_TEST(every_cut_instruction_is_incomplete)
{
    uint8_t bytes[ENCODING_SIZE];
    for (uint32_t index = 0; encoding_at(_i, index, bytes); index += 3) {
        uint32_t length = decoded(_i, bytes, sizeof bytes, 0, NULL).length;
        for (uint32_t size = 1; size < length; size++) {
            m6x09_instruction cut = decoded(_i, bytes, size, 0, NULL);
            if (cut.validity != M6X09_VALIDITY_INCOMPLETE || cut.length != size)
                ck_abort_msg("encoding %X cut to %u gives %s", index, size, cut.text);
        }
    }
}
END_TEST

START_TEST(prefix_chains_are_bounded)
{
    uint8_t chain[100];
    memset(chain, 0x10, sizeof chain);
    m6x09_instruction got = decoded(M09, chain, sizeof chain, 0, NULL);
    ck_assert(got.validity == M6X09_VALIDITY_INCOMPLETE && got.length == 13);
    memcpy(chain + 12, (const uint8_t[]){0xAE, 0x9F, 0x12, 0x34}, 4);
    got = decoded(M09, chain, sizeof chain, 0, NULL);
    ck_assert_str_eq(got.text, "LDY   [$1234]");
    ck_assert_uint_eq(got.length, M6X09_MAX_INSTRUCTION_LENGTH);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    m6x09_instruction got = M6X09_INSTRUCTION_INIT;
    ck_assert_int_eq(m6x09_disasm(M09, BYTES(""), 0, NULL, &got), M6X09_ERROR_TRUNCATED);
    ck_assert_int_eq(m6x09_disasm((m6x09_model)MODEL_COUNT, BYTES("9"), 0, NULL, &got),
                     M6X09_ERROR_ARGUMENT);
    got.size--;
    ck_assert_int_eq(m6x09_disasm(M09, BYTES("9"), 0, NULL, &got), M6X09_ERROR_ARGUMENT);

    m6x09_image *image = image_of(0, BYTES("9"));
    ck_assert_int_eq(m6x09_disasm_image(M09, image, NULL, 2, refuse_output, NULL, NULL),
                     M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_disasm_image(M09, image, NULL, 0, refuse_output, NULL, NULL),
                     M6X09_ERROR_IO);
    m6x09_image_free(image);
}
END_TEST

TCase *instructions_case(void)
{
    TCase *tests = tcase_create("instructions");
    tcase_add_loop_test(tests, text_and_validity, 0, COUNT_OF(texts));
    tcase_add_loop_test(tests, flow_and_addresses, 0, COUNT_OF(flows));
    tcase_add_test(tests, operands_are_data);
    tcase_add_test(tests, constants_name_addresses_but_not_numbers);
    tcase_add_loop_test(tests, every_cut_instruction_is_incomplete, 0, MODEL_COUNT);
    tcase_add_test(tests, prefix_chains_are_bounded);
    tcase_add_test(tests, bad_arguments_are_refused);
    return tests;
}
