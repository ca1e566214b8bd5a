#include "rig.h"

#include <string.h>

typedef struct snapshot {
    size_t size;
    uint8_t bytes[16384];
} snapshot;

static void save(snapshot *saved)
{
    saved->size = m6x09_mcu_save(mcu, saved->bytes, sizeof saved->bytes);
    ck_assert(saved->size > 0 && saved->size <= sizeof saved->bytes);
}

static void assert_state_is(const snapshot *expected)
{
    static snapshot actual;
    save(&actual);
    ck_assert_uint_eq(actual.size, expected->size);
    ck_assert_int_eq(memcmp(actual.bytes, expected->bytes, actual.size), 0);
}

/* From RAM, so that it may upset the EPROM, it adds up the registers and writes sums to them. */
static void use_busy_part(const char *name)
{
    use_part(name);
    m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_PRESCALER, 4, NULL);
    m6x09_mcu_set_option(mcu, M6X09_MCU_OPTION_CLOCK, 3579545, NULL);
    m6x09_mcu_set_voltage(mcu, M6X09_PIN_AN0 + 1, 3.3);
    m6x09_mcu_set_voltage(mcu, M6X09_PIN_VRL, -0.25);
    m6x09_mcu_set_frequency(mcu, 12345678);
    m6x09_mcu_set_pin(mcu, M6X09_PIN_VPP, M6X09_HIGH);
    m6x09_mcu_set_port(mcu, PORTB, 0x3C);
    if (m6x09_mcu_features(mcu) & M6X09_MCU_SCI) {
        m6x09_mcu_send(mcu, "typed", 5, NULL);
        m6x09_mcu_hurry(mcu);
        use_program(" jmp $54\n org $54\nagain ldx #30\nnext lda ,x\n adc $50\n rola\n sta $50\n"
                    " sta ,x\n sta $1FD0,x\n decx\n bpl next\n inc $50\n bra again\n");
        return;
    }
    use_program(" jmp $44\n org $44\nagain ldx #15\nnext lda ,x\n adc $40\n rola\n sta $40\n"
                " sta ,x\n sta $90,x\n decx\n bpl next\n inc $40\n bra again\n");
}

/* Whatever it holds, the program's sum depends on all of it. */
START_TEST(a_restored_part_carries_on_as_the_original)
{
    static snapshot early, late;
    uint64_t random = first_seed();
    use_busy_part(m6x09_mcu_name_at(_i));
    for (unsigned round = 0; round < 20; round++) {
        save(&early);
        uint64_t end = now() + 1 + random_below(&random, 5000);
        run(end - now());
        save(&late);

        use_part(m6x09_mcu_name_at(_i));
        ck_assert_ok(m6x09_mcu_restore(mcu, early.bytes, early.size, NULL));
        ck_assert_uint_eq(change_count, 0);
        assert_state_is(&early);
        while (now() < end)
            m6x09_cpu_step(cpu);
        assert_state_is(&late);
    }
}
END_TEST

START_TEST(a_sleeping_or_waking_part_is_restored)
{
    static const unsigned moments[] = {50, 500, 2500, 4000};
    static snapshot early, late;
    use_part("mc146805g2");
    use_program(" clr TCR\n stop\nagain clr TCR\n wait\n bra again\n"
                "onirq rti\nonwait inc $40\n clr TCR\n rti\n");
    set_pin_at(M6X09_PIN_IRQ, M6X09_LOW, 100);
    run(moments[_i]);
    save(&early);
    for (unsigned attempt = 0; attempt < 2; attempt++) {
        if (now() < 100)
            set_pin_at(M6X09_PIN_IRQ, M6X09_LOW, 100);
        run(5000);
        ck_assert_uint_gt(peek(0x40), 10);
        attempt ? assert_state_is(&late) : save(&late);
        use_part("mc146805g2");
        ck_assert_ok(m6x09_mcu_restore(mcu, early.bytes, early.size, NULL));
    }
}
END_TEST

START_TEST(another_parts_snapshot_changes_nothing)
{
    static snapshot other, before;
    m6x09_error error = M6X09_ERROR_INIT;
    use_busy_part("mc6805u2");
    save(&other);
    use_part("mc6805r2");
    save(&before);
    ck_assert_int_eq(m6x09_mcu_restore(mcu, other.bytes, other.size, &error), M6X09_ERROR_MISMATCH);
    ck_assert_ptr_nonnull(strstr(error.message, "mc6805u2"));
    assert_state_is(&before);
}
END_TEST

static void list_machine(void *user, m6x09_archive *archive)
{
    m6x09_mcu_archive(user, archive, "controller");
}

START_TEST(a_part_is_a_group_in_a_larger_snapshot)
{
    static snapshot whole, part;
    use_busy_part("mc6805t2");
    run(1000);
    save(&part);
    whole.size = m6x09_snapshot_save("radio", list_machine, mcu, whole.bytes, sizeof whole.bytes);
    use_part("mc6805u2");
    ck_assert_int_ne(
        m6x09_snapshot_restore("radio", list_machine, mcu, whole.bytes, whole.size, NULL),
        M6X09_OK);
    use_part("mc6805t2");
    ck_assert_ok(m6x09_snapshot_restore("radio", list_machine, mcu, whole.bytes, whole.size, NULL));
    assert_state_is(&part);
}
END_TEST

static void mend_checksum(snapshot *saved)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < saved->size - 4; i++) {
        crc ^= saved->bytes[i];
        for (unsigned bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    for (unsigned i = 0; i < 4; i++)
        saved->bytes[saved->size - 1 - i] = (uint8_t)(~crc >> 8 * i);
}

/* The peripherals' fields are the last in the file. */
START_TEST(an_altered_snapshot_is_refused_or_runs)
{
    static const char *const parts[] = {"mc6805t2", "mc68705r3", "mc1468705g2", "mc68hc705c8a"};
    static snapshot original, altered;
    unsigned accepted = 0;
    use_busy_part(parts[_i]);
    run(1000);
    save(&original);
    size_t trials = 2 * (m6x09_mcu_has_console(mcu) ? 2600 : 700);
    for (size_t trial = 0; trial < trials; trial++) {
        altered = original;
        altered.bytes[altered.size - 5 - trial / 2] = trial % 2 ? 0xFF : 0x00;
        mend_checksum(&altered);
        if (m6x09_mcu_restore(mcu, altered.bytes, altered.size, NULL) != M6X09_OK)
            continue;
        accepted++;
        run(1000);
    }
    ck_assert(accepted > 100 && accepted < trials);
}
END_TEST

TCase *snapshots_case(void)
{
    TCase *tests = new_case("snapshots");
    tcase_add_loop_test(tests, a_restored_part_carries_on_as_the_original, 0, ALL_PART_COUNT);
    tcase_add_loop_test(tests, a_sleeping_or_waking_part_is_restored, 0, 4);
    tcase_add_test(tests, another_parts_snapshot_changes_nothing);
    tcase_add_test(tests, a_part_is_a_group_in_a_larger_snapshot);
    tcase_add_loop_test(tests, an_altered_snapshot_is_refused_or_runs, 0, 4);
    return tests;
}
