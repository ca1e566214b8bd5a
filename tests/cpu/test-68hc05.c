/* What the 68HC05 adds to the 146805, from Motorola's MC68HC705C8A data sheet. */
#include "cases.h"
#include "rig.h"

#define EXPECT ck_assert_uint_eq

enum {
    START = 0x8000
};

static test_rig *rig_with(int engine, const char *program)
{
    test_rig *rig = rig_with_program(M6X09_M68HC05, engine, START, program);
    rig_load(rig, 0xFFF4, "A4 00 A6 00 A8 00 AA 00 AC 00 AE 00");
    return rig;
}

/* Table 12-7 */
START_TEST(mul_takes_11_cycles_and_clears_only_h_and_c)
{
    test_rig *rig = rig_with(_i, "42");
    rig_set_option(rig, M6X09_OPTION_STOP_AT_UNDEFINED, 1);
    for (unsigned factors = 0; factors <= 0xFFFF; factors++) {
        unsigned product = (factors >> 8) * (factors & 0xFF);
        unsigned flags = 0xE0 | factors % 31 | (factors & 0x11);
        rig_set(rig, M6X09_REG_PC, START);
        rig_set(rig, M6X09_REG_X, factors >> 8);
        rig_set(rig, M6X09_REG_A, factors & 0xFF);
        rig_set(rig, M6X09_REG_CC, flags);
        if (rig_timed_step(rig) != 11 || rig_get(rig, M6X09_REG_PC) != START + 1 ||
            (rig_get(rig, M6X09_REG_X) << 8 | rig_get(rig, M6X09_REG_A)) != product ||
            rig_get(rig, M6X09_REG_CC) != (flags & ~0x11U))
            ck_abort_msg("wrong for %04X", factors);
    }
    rig_free(rig);
}

START_TEST(the_146805_still_has_no_mul)
{
    test_rig *rig = rig_with_program(M6X09_M146805, _i, 0x100, "42");
    rig_set(rig, M6X09_REG_A, 3);
    EXPECT(rig_timed_step(rig), 2);
    EXPECT(rig_get(rig, M6X09_REG_A), 3);
    rig_free(rig);
}

/* 12.2. Both have 13 address bits here, and their stacks are 80 apart. */
START_TEST(every_other_opcode_has_the_146805s_cycles_and_results)
{
    static const m6x09_reg registers[] = {M6X09_REG_PC, M6X09_REG_A, M6X09_REG_X, M6X09_REG_CC};
    for (unsigned opcode = 0; opcode < 0x100; opcode++) {
        if (opcode == 0x42)
            continue;
        test_rig *rigs[2];
        uint64_t cycles[2];
        for (size_t i = 0; i < 2; i++) {
            rigs[i] = rig_with_program(i ? M6X09_M68HC05 : M6X09_M146805, _i, 0x200, "00 F2 34");
            rigs[i]->memory[0x200] = (uint8_t)opcode;
            rig_set_option(rigs[i], M6X09_OPTION_ADDRESS_BITS, 13);
            rig_load(rigs[i], 0xF2, "A5");
            rig_load(rigs[i], 0x1234, "96");
            rig_load(rigs[i], 0x1FFC, "03 00");
            rig_set(rigs[i], M6X09_REG_A, 0x5C);
            cycles[i] = rig_timed_step(rigs[i]);
        }
        EXPECT(cycles[1], cycles[0]);
        for (size_t i = 0; i < COUNT_OF(registers); i++)
            EXPECT(rig_get(rigs[1], registers[i]), rig_get(rigs[0], registers[i]));
        EXPECT(rig_get(rigs[1], M6X09_REG_S), rig_get(rigs[0], M6X09_REG_S) + 0x80);
        rig_free(rigs[0]);
        rig_free(rigs[1]);
    }
}

/* 3.3.3 */
START_TEST(the_stack_is_c0_to_ff_and_wraps)
{
    test_rig *rig = rig_with(_i, "CD F1 23");
    rig_load(rig, 0xF123, "9C");
    EXPECT(rig_get(rig, M6X09_REG_S), 0xFF);
    rig_set(rig, M6X09_REG_S, 0x00);
    EXPECT(rig_get(rig, M6X09_REG_S), 0xC0);
    rig_step(rig);
    EXPECT(rig->memory[0xFF] << 8 | rig->memory[0xC0], START + 3);
    EXPECT(rig_get(rig, M6X09_REG_S), 0xFE);
    rig_step(rig);
    EXPECT(rig_get(rig, M6X09_REG_S), 0xFF);
    rig_set_option(rig, M6X09_OPTION_STACK_BITS, 5);
    rig_set(rig, M6X09_REG_S, 0x00);
    EXPECT(rig_get(rig, M6X09_REG_S), 0xE0);
    rig_free(rig);
}

START_TEST(addresses_wrap_at_the_chosen_width_whose_top_has_the_vectors)
{
    for (unsigned bits = 10; bits <= 16; bits++) {
        unsigned top = (1U << bits) - 1;
        test_rig *rig = rig_with_program(M6X09_M68HC05, _i, 0x100, "AE 52 D6 FF FF");
        rig_set_option(rig, M6X09_OPTION_ADDRESS_BITS, bits);
        rig_load(rig, (uint16_t)(top - 1), "01 00");
        rig_load(rig, 0x51, "77");
        rig_reset(rig);
        rig_run(rig, 2 + 5);
        EXPECT(rig_get(rig, M6X09_REG_A), 0x77);
        rig_free(rig);
    }
}

/* Table 4-1. Motorola's update gives 19 cycles for an entry and its RTI. */
START_TEST(the_higher_vector_wins_and_wait_has_none_of_its_own)
{
    static const m6x09_line lines[] = {M6X09_LINE_SPI, M6X09_LINE_SCI, M6X09_LINE_TIMER,
                                       M6X09_LINE_IRQ};
    for (unsigned trial = 0; trial < 2 * COUNT_OF(lines); trial++) {
        bool waits = trial % 2;
        unsigned handler = 0xA400 + 0x200 * (trial / 2);
        test_rig *rig = rig_with(_i, waits ? "8F" : "9D");
        rig_load(rig, (uint16_t)handler, "80");
        rig_step(rig);
        for (unsigned i = 0; i <= trial / 2; i++)
            rig_set_line(rig, lines[i], true);
        uint64_t cycles = rig_timed_step(rig);
        EXPECT(rig_get(rig, M6X09_REG_PC), handler);
        EXPECT(cycles + rig_timed_step(rig), waits ? 17 : 19);
        EXPECT(rig_get(rig, M6X09_REG_PC), START + 1);
        rig_free(rig);
    }
}

/* 6.3 */
START_TEST(only_irq_or_reset_ends_stop_and_after_4064_cycles)
{
    test_rig *rig = rig_with(_i, "8E");
    rig_run(rig, 10);
    rig_set_line(rig, M6X09_LINE_SCI, true);
    rig_run(rig, 10000);
    EXPECT(rig_state(rig), M6X09_STATE_STOP);
    rig_set_line(rig, M6X09_LINE_IRQ, true);
    rig_run(rig, 4064);
    EXPECT(rig_state(rig), M6X09_STATE_WAKING);
    EXPECT(rig_timed_step(rig), 8);
    EXPECT(rig_get(rig, M6X09_REG_PC), 0xAA00);
    rig_free(rig);

    rig = rig_with(_i, "8E");
    rig_run(rig, 10);
    uint64_t start = rig_cycles(rig);
    rig_reset(rig);
    EXPECT(rig_cycles(rig) - start, 4064 + 5);
    rig_free(rig);
}

TCase *m68hc05_case(void)
{
    TCase *tests = tcase_create("68hc05");
    ON_EVERY_ENGINE(mul_takes_11_cycles_and_clears_only_h_and_c);
    ON_EVERY_ENGINE(the_146805_still_has_no_mul);
    ON_EVERY_ENGINE(every_other_opcode_has_the_146805s_cycles_and_results);
    ON_EVERY_ENGINE(the_stack_is_c0_to_ff_and_wraps);
    ON_EVERY_ENGINE(addresses_wrap_at_the_chosen_width_whose_top_has_the_vectors);
    ON_EVERY_ENGINE(the_higher_vector_wins_and_wait_has_none_of_its_own);
    ON_EVERY_ENGINE(only_irq_or_reset_ends_stop_and_after_4064_cycles);
    return tests;
}
