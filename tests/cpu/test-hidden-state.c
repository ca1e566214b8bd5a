/* What the vectors leave open: state that one instruction leaves for another, and the addresses of
 * some of the 6309's dead cycles. docs/accuracy.md has the rules. The loop index is the engine. */
#include "cases.h"
#include "rig.h"

enum {
    N = 0x08,
    Z = 0x04,
    V = 0x02
};

static void pass_through_a_snapshot(test_rig *rig)
{
    uint8_t snapshot[1024];
    if (!rig->cpu)
        return;
    size_t size = m6x09_cpu_save(rig->cpu, snapshot, sizeof snapshot);
    rig_reset(rig);
    ck_assert_int_eq(m6x09_cpu_restore(rig->cpu, snapshot, size, NULL), M6X09_OK);
}

START_TEST(a_store_to_an_immediate_takes_flags_from_the_instruction_before)
{
    static const struct {
        const char *program;
        unsigned flags;
    } cases[] = {
        {"86 00 87 00", Z},    /* LDA #0 */
        {"CC 12 00 C7 00", 0}, /* LDD #$1200 */
        {"C6 00 87 00", N},    /* LDB #0 */
        {"8B FF 87 00", Z},    /* ADDA #$FF */
        {"81 01 87 00", Z},    /* CMPA #1 */
        {"4C 87 00", Z},       /* INCA */
        {"4F 87 00", N},       /* CLRA */
        {"C3 80 00 87 00", V}, /* ADDD #$8000 */
        {"8C FF 00 87 00", Z}, /* CMPX #$FF00, which gives 0100 */
        {"30 01 87 00", Z},    /* LEAX 1,X */
        {"30 01 8F 00 00", 0}, /* the same, but the byte stored is 01 */
        {"30 01 CF 00 00", Z}, /* and here it is 00 */
        {"86 00 10 87 00", N}, /* with a prefix */
        {"86 00 10 8F 00 00", N},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        test_rig *rig = rig_with_program(M6X09_MC6809, _i, 0x1000, cases[i / 2].program);
        rig_step(rig);
        if (i % 2)
            pass_through_a_snapshot(rig);
        rig_step(rig);
        ck_assert_msg((rig_get(rig, M6X09_REG_CC) & (N | Z | V)) == cases[i / 2].flags, "%s",
                      cases[i / 2].program);
        rig_free(rig);
    }
}

/* Each is followed by ADDR DP,X. DP is 12, D is 0507, W is 20, Y and U are 1280, and 129F holds 3C.
 */
START_TEST(the_6309_latch_shows_when_dp_is_widened)
{
    static const struct {
        const char *program;
        unsigned latch;
    } cases[] = {
        {"12 10 30 B1", 0x00},          /* NOP */
        {"43 10 30 B1", 0x00},          /* COMA */
        {"03 80 10 30 B1", 0xFF},       /* COM <$80 */
        {"02 5A 9F 10 30 B1", 0x5A},    /* AIM #$5A,<$9F */
        {"3D 10 30 B1", 0x07},          /* MUL */
        {"11 3C 41 10 30 B1", 0x41},    /* BITMD #$41 */
        {"11 8F FF FF 10 30 B1", 0xFF}, /* MULD #-1 */
        {"11 8D 9C 10 30 B1", 0xFF},    /* DIVD #-100 */
        {"11 38 23 10 30 B1", 0x3C},    /* TFM Y+,U+ */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, cases[i].program);
        rig->memory[0x129F] = 0x3C;
        rig_set(rig, M6X09_REG_DP, 0x12);
        rig_set(rig, M6X09_REG_Q, 0x05070020);
        rig_set(rig, M6X09_REG_Y, 0x1280);
        rig_set(rig, M6X09_REG_U, 0x1280);
        rig_step(rig);
        pass_through_a_snapshot(rig);
        rig_step(rig);
        ck_assert_uint_eq(rig_get(rig, M6X09_REG_X), 0x1200 + cases[i].latch);
        rig_free(rig);
    }
}

/* The dead cycles, in order: F is FFFF, T is the target 2000, and a digit is that far past 1000. */
START_TEST(the_6309_shows_its_own_addresses_in_dead_cycles)
{
    static const struct {
        const char *program, *emulated, *native;
    } cases[] = {
        {"A6 89 20 00", "FFF", "FF"},  /* LDA $2000,X */
        {"A6 8D 20 00", "FFFF", "FF"}, /* LDA $2000,PC */
        {"A6 8B", "23FFF", "23F"},     /* LDA D,X */
        {"A6 AF 20 00", "F", "F"},     /* LDA $2000,W */
        {"A6 9F 20 00", "FF", "F"},    /* LDA [$2000] */
        {"10 30 12", "F", "F"},        /* ADDR X,Y */
        {"11 3C 00", "F", "F"},        /* BITMD */
        {"1C FF", "2", "F"},           /* ANDCC */
        {"1A 00", "2", "F"},           /* ORCC */
        {"17 0F FD", "FFTF", "FF"},    /* LBSR $2000 */
        {"BD 20 00", "FTF", "FT"},     /* JSR $2000 */
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        test_rig *rig = rig_with_program(M6X09_HD6309, _i, 0x1000, cases[i / 2].program);
        rig_set(rig, M6X09_REG_MD, i % 2);
        rig_step(rig);
        char seen[16] = "";
        for (size_t cycle = 0, count = 0; cycle < rig->logged; cycle++) {
            unsigned address = rig->log[cycle].address;
            if (rig->log[cycle].kind == M6X09_CYCLE_DEAD)
                seen[count++] = (char)(address == 0xFFFF   ? 'F'
                                       : address == 0x2000 ? 'T'
                                                           : '0' + address % 16);
        }
        ck_assert_str_eq(seen, i % 2 ? cases[i / 2].native : cases[i / 2].emulated);
        rig_free(rig);
    }
}

TCase *hidden_state_case(void)
{
    TCase *tests = tcase_create("hidden state");
    ON_EVERY_ENGINE(a_store_to_an_immediate_takes_flags_from_the_instruction_before);
    ON_EVERY_ENGINE(the_6309_latch_shows_when_dp_is_widened);
    tcase_add_loop_test(tests, the_6309_shows_its_own_addresses_in_dead_cycles, ENGINE_CALLBACK,
                        ENGINE_CALLBACK + 1);
    return tests;
}
