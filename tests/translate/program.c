/* Statements here make one choice each, since C leaves the order within an expression open, and a
 * seed must mean the same on every host. */
#include "program.h"

#include <6x09/core/6809-opcodes.h>
#include <6x09/types.h>
#include <string.h>

/* The second lies among the variables, and the last is the first through the mirror. */
const uint16_t program_origins[PROGRAM_COUNT] = {0x10C0,           0x0140,      BANKED + 0xE0,
                                                 SCATTERED + 0xD0, ROM + 0x1F0, MIRROR + 0x10C0};

enum {
    SUBROUTINE_AT = PROGRAM_SIZE - 0x80,
    LONGEST_IDIOM = 24,
    MAX_STATEMENTS = 64,

    LDD = 0xCC,
    LDX = 0x8E,
    LDY = 0x108E,
    LDU = 0xCE,
    LDS = 0x10CE,
    LDW = 0x1086,
    LDA = 0x86,
    LBRA = 0x16,
    LBSR = 0x17,
    ANDCC = 0x1C,
    EXG = 0x1E,
    TFR = 0x1F,
    BRA = 0x20,
    PSHS = 0x34,
    PULS = 0x35,
    RTS = 0x39,
    RTI = 0x3B,
    JMP = 0x7E,
    JMP_INDEXED = 0x6E,
    JSR = 0xBD,
    JSR_INDEXED = 0xAD,
    BSR = 0x8D,
    INC = 0x7C,
    STB = 0xF7,
    STD = 0xFD,
    TFM = 0x1138,
    PAGE2 = 0x1000,
    DP_IN_LIST = 0x08,
    PC_IN_LIST = 0x80
};

typedef struct opcode {
    uint16_t code;
    const char *mode, *chips, *flow;
} opcode;

#define ROW(code, mode, chips, flow) {code, #mode, #chips, #flow},
#define ROW1(code, m, o, s, mode, chips, a, f, flow) ROW(code, mode, chips, flow)
#define ROW2(code, m, o, s, mode, chips, a, f, flow) ROW(0x1000 | (code), mode, chips, flow)
#define ROW3(code, m, o, s, mode, chips, a, f, flow) ROW(0x1100 | (code), mode, chips, flow)
static const opcode opcodes[] = {X09_PAGE1(ROW1) X09_PAGE2(ROW2) X09_PAGE3(ROW3)};

typedef struct writer {
    choices *from;
    const program_style *style;
    uint16_t origin;
    uint8_t *code;
    unsigned at;

    /* Of the routine being written */
    unsigned starts[MAX_STATEMENTS + 1];
    unsigned count;
    struct branch {
        unsigned statement, end, size;
    } branches[MAX_STATEMENTS];
    unsigned branch_count;
} writer;

static unsigned choose_rate(choices *from)
{
    static const uint8_t rates[] = {0, 0, 0, 200, 50, 12};
    return ONE_OF(from, rates);
}

program_style choose_style(choices *from, bool is_6309)
{
    program_style style = {.is_6309 = is_6309};
    style.length = MAX_STATEMENTS >> below(from, 4);
    style.io_rate = choose_rate(from);
    style.code_rate = choose_rate(from);
    style.wild_rate = choose_rate(from);
    style.rare_rate = choose_rate(from);
    style.far_rate = choose_rate(from);
    style.branch_rate = 3 + below(from, 10);
    return style;
}

uint8_t choose_byte(choices *from)
{
    static const uint8_t edges[] = {0x00, 0x00, 0x01, 0x0F, 0x10, 0x7F, 0x80, 0x81, 0x99, 0xFF};
    return one_in(from, 2) ? ONE_OF(from, edges) : (uint8_t)below(from, 0x100);
}

uint16_t choose_word(choices *from)
{
    static const uint16_t edges[] = {0x0000, 0x0001, 0x00FF, 0x7FFF, 0x8000, 0xFFFF};
    if (one_in(from, 4))
        return ONE_OF(from, edges);
    unsigned high = choose_byte(from);
    return (uint16_t)(high << 8 | choose_byte(from));
}

uint16_t choose_address(choices *from, const program_style *style)
{
    static const uint16_t seams[] = {0x0100,         0x0500,          0x0600,
                                     MIRROR,         MIRROR + 0x0500, BANKED,
                                     BANKED + 0x500, SCATTERED,       SCATTERED + 0x500};
    static const uint16_t hard_seams[] = {0x0000, IO_PAGE, IO_PAGE + 0x100, ROM};
    if (one_in(from, style->wild_rate))
        return choose_word(from);
    if (one_in(from, style->code_rate)) {
        unsigned origin = ONE_OF(from, program_origins);
        return (uint16_t)(origin + below(from, 4 * style->length) - 2);
    }
    if (one_in(from, style->io_rate)) {
        unsigned seam = ONE_OF(from, hard_seams);
        return (uint16_t)(seam + below(from, 8) - 4);
    }
    if (one_in(from, 3))
        return (uint16_t)(VARIABLES + 0x40 + below(from, 0x20));
    unsigned seam = ONE_OF(from, seams);
    return (uint16_t)(seam + below(from, 16) - 8);
}

static void put(writer *out, unsigned byte)
{
    out->code[out->at++] = (uint8_t)byte;
}

static void put_word(writer *out, unsigned word)
{
    put(out, word >> 8);
    put(out, word);
}

static void put_opcode(writer *out, unsigned code)
{
    (code > 0xFF ? put_word : put)(out, code);
}

static void put_with_byte(writer *out, unsigned code, unsigned byte)
{
    put_opcode(out, code);
    put(out, byte);
}

static void put_with_word(writer *out, unsigned code, unsigned word)
{
    put_opcode(out, code);
    put_word(out, word);
}

static bool is_rare(writer *out)
{
    return one_in(out->from, out->style->rare_rate);
}

static uint16_t any_address(writer *out)
{
    return choose_address(out->from, out->style);
}

static void put_indexed(writer *out)
{
    static const uint8_t forms[] = {0x80, 0x81, 0x82, 0x83, 0x84, 0x84, 0x85,
                                    0x86, 0x88, 0x89, 0x8B, 0x8C, 0x8D, 0x9F};
    static const uint8_t forms_6309[] = {0x87, 0x8A, 0x8E, 0x8F, 0x90};
    unsigned post = below(out->from, 0x100);
    if ((post & 0x80) && !is_rare(out)) {
        bool is_new = out->style->is_6309 && one_in(out->from, 5);
        unsigned form = is_new ? ONE_OF(out->from, forms_6309) : ONE_OF(out->from, forms);
        bool may_be_indirect = form != 0x80 && form != 0x82 && form != 0x8F;
        post = form == 0x9F ? form : form | (post & 0x60);
        if (may_be_indirect && one_in(out->from, 6))
            post |= 0x10;
    }
    put(out, post);
    unsigned form = post & 0x8F;
    if (form == 0x88 || form == 0x8C)
        put(out, choose_byte(out->from));
    else if (form == 0x89 || (out->style->is_6309 && (post == 0xAF || post == 0xB0)))
        put_word(out, below(out->from, 0x200) - 0x100);
    else if (form == 0x8D)
        put_word(out, any_address(out) - (out->origin + out->at + 2));
    else if (post == 0x9F)
        put_word(out, any_address(out));
}

static unsigned choose_register(writer *out, bool is_wide)
{
    static const uint8_t wide[] = {0, 1, 2, 3, 6, 7, 12};
    static const uint8_t narrow[] = {8, 9, 9, 10, 14, 15, 13};
    return (is_wide ? wide : narrow)[below(out->from, out->style->is_6309 ? 7 : 4)];
}

static void put_register_pair(writer *out)
{
    bool is_wide = one_in(out->from, 2);
    unsigned source = choose_register(out, is_wide);
    unsigned pair = source << 4 | choose_register(out, is_wide ^ one_in(out->from, 16));
    put(out, is_rare(out) ? below(out->from, 0x100) : pair);
}

static void put_register_list(writer *out)
{
    unsigned list = below(out->from, 0x100);
    put(out, is_rare(out) ? list : list & ~(PC_IN_LIST | DP_IN_LIST));
}

static void put_operand(writer *out, const char *mode)
{
    if (strstr(mode, "MASK") || strstr(mode, "BIT") || strstr(mode, "8"))
        put(out, choose_byte(out->from));
    if (strstr(mode, "32"))
        put_word(out, choose_word(out->from));
    if (strstr(mode, "16") || strstr(mode, "32"))
        put_word(out, choose_word(out->from));
    else if (strstr(mode, "DIRECT") || strstr(mode, "BIT"))
        put(out, any_address(out));
    else if (strstr(mode, "EXTENDED"))
        put_word(out, any_address(out));
    else if (strstr(mode, "INDEXED"))
        put_indexed(out);
    else if (strstr(mode, "LIST"))
        put_register_list(out);
    else if (strstr(mode, "PAIR") || strstr(mode, "BLOCK"))
        put_register_pair(out);
}

static bool is_ordinary(const writer *out, const opcode *row)
{
    return strcmp(row->flow, "NEXT") == 0 && (row->code & ~3U) != TFM &&
           (strcmp(row->chips, "BOTH") == 0 ||
            (out->style->is_6309 && strcmp(row->chips, "HD6309") == 0));
}

static void put_instruction(writer *out)
{
    bool takes_any = is_rare(out);
    const opcode *row;
    do
        row = &ONE_OF(out->from, opcodes);
    while (!takes_any && !is_ordinary(out, row));
    put_opcode(out, row->code);
    put_operand(out, row->mode);
}

/* Its target is chosen once the routine is whole. */
static void put_branch(writer *out)
{
    unsigned code = BRA + below(out->from, 16);
    unsigned size = one_in(out->from, 4) ? 2 : 1;
    put_opcode(out, size == 1 ? code : code == BRA ? LBRA : PAGE2 | code);
    out->at += size;
    out->branches[out->branch_count++] = (struct branch){out->count, out->at, size};
}

static void aim_branches(writer *out)
{
    for (const struct branch *each = out->branches; each < out->branches + out->branch_count;
         each++) {
        unsigned distance = below(out->from, 5);
        unsigned target = each->statement + 1 + distance;
        if (one_in(out->from, 5) && distance < each->statement)
            target = each->statement - 1 - distance;
        unsigned offset = out->starts[target < out->count ? target : out->count] - each->end;
        out->code[each->end - each->size] = (uint8_t)(offset >> 8);
        out->code[each->end - 1] = (uint8_t)offset;
    }
}

static void put_call(writer *out)
{
    bool is_far = one_in(out->from, (out->style->far_rate + 9) / 10);
    unsigned target = (is_far ? ONE_OF(out->from, program_origins) : out->origin) + SUBROUTINE_AT;
    unsigned offset = (target - (out->origin + out->at + 2)) & 0xFFFF;
    unsigned way = below(out->from, 3);
    if (offset < 0x80) {
        put_with_byte(out, BSR, offset);
    } else if (way == 0) {
        put_with_word(out, LBSR, offset - 1);
    } else if (way == 1) {
        put_with_word(out, JSR, target);
    } else {
        put_with_word(out, LDX, target);
        put_with_byte(out, JSR_INDEXED, 0x84);
        put_with_word(out, LDX, any_address(out));
    }
}

/* Jumps to what follows it, by way of a register or the stack. */
static void put_computed_jump(writer *out)
{
    static const uint8_t ways[][4] = {{JMP_INDEXED, 0x84},
                                      {TFR, 0x15},
                                      {EXG, 0x15},
                                      {PSHS, 0x10, RTS},
                                      {PSHS, 0x10, PULS, PC_IN_LIST}};
    put_with_word(out, LDX, out->origin + out->at + 3 + sizeof *ways);
    memcpy(out->code + out->at, ONE_OF(out->from, ways), sizeof *ways);
    out->at += sizeof *ways;
    put_with_word(out, LDX, any_address(out));
}

/* Changes an operand of the next instruction, as Microsoft BASIC does, or else its opcode. */
static void put_self_modification(writer *out)
{
    static const uint8_t stores[] = {INC, STB, STD};
    static const uint8_t victims[] = {LDD, LDX, 0xB6, 0xC3, 0xFC, 0xB7};
    unsigned next = out->origin + out->at + 3;
    unsigned store = ONE_OF(out->from, stores);
    put_with_word(out, store, next + (is_rare(out) ? 0 : store == STD ? 1 : 2));
    unsigned victim = ONE_OF(out->from, victims);
    put_with_word(out, victim, any_address(out));
}

static void put_pointer_load(writer *out)
{
    static const uint16_t loads[] = {LDX, LDY, LDU, LDW};
    unsigned load = loads[below(out->from, out->style->is_6309 ? 4 : 3)];
    put_with_word(out, load, any_address(out));
}

static void put_idiom(writer *out, bool may_call)
{
    unsigned kind = below(out->from, 12);
    if (kind < 3 && may_call) {
        put_call(out);
    } else if (kind == 3) {
        put_computed_jump(out);
    } else if (kind == 4) {
        unsigned list = below(out->from, PC_IN_LIST);
        put_with_byte(out, PSHS, list);
        put_instruction(out);
        put_with_byte(out, PULS, list);
    } else if (kind == 5 && out->style->code_rate) {
        put_self_modification(out);
    } else if (kind == 6 && out->style->wild_rate) {
        put_with_byte(out, LDA, any_address(out) >> 8);
        put_with_byte(out, TFR, M6X09_REG_A << 4 | M6X09_REG_DP);
    } else if (kind == 7 && out->style->is_6309) {
        put_with_word(out, LDW, below(out->from, 8));
        put_with_byte(out, TFM + below(out->from, 4), M6X09_REG_X << 4 | M6X09_REG_Y);
    } else if (kind == 8) {
        put_with_byte(out, ANDCC, 0xAF);
    } else {
        put_pointer_load(out);
    }
}

static void put_routine(writer *out, unsigned length, unsigned end, bool may_call)
{
    out->branch_count = 0;
    for (out->count = 0; out->count < length && out->at + LONGEST_IDIOM < end; out->count++) {
        out->starts[out->count] = out->at;
        if (one_in(out->from, out->style->branch_rate))
            put_branch(out);
        else if (one_in(out->from, 5))
            put_idiom(out, may_call);
        else
            put_instruction(out);
    }
    out->starts[out->count] = out->at;
    aim_branches(out);
}

void write_program(choices *from, const program_style *style, uint16_t origin,
                   uint8_t code[PROGRAM_SIZE])
{
    writer out = {.from = from, .style = style, .origin = origin};
    out.code = code;
    put_with_word(&out, LDS, one_in(from, 8) ? any_address(&out) : STACK_TOP);
    put_with_word(&out, LDX, any_address(&out));
    put_with_word(&out, LDY, any_address(&out));
    put_with_word(&out, LDU, any_address(&out));
    put_routine(&out, 1 + below(from, style->length), SUBROUTINE_AT, true);
    bool is_far = style->far_rate && one_in(from, 2);
    put_with_word(&out, JMP, is_far ? ONE_OF(from, program_origins) : origin);

    out.at = SUBROUTINE_AT;
    put_routine(&out, below(from, 6), HANDLER_AT, false);
    put(&out, RTS);

    out.at = HANDLER_AT;
    put_routine(&out, below(from, 4), PROGRAM_SIZE, false);
    put(&out, RTI);
}
