/* Regions, locations, and hooks on them. */
#include "cases.h"
#include "rig.h"

#include <stdio.h>

enum {
    BOTH = M6X09_READ | M6X09_WRITE,
    BANK = 0x4000
};

static uint8_t banks[16 * BANK];

/* The region `ram` is number 1. Bank 8 shows at 8000. */
static test_rig *banked_rig(const char *program)
{
    test_rig *rig = rig_with_program(M6X09_MC6809, ENGINE_MAPPED, 0x1000, program);
    unsigned region = 0;
    ck_assert_int_eq(m6x09_cpu_add_region(rig->cpu, "ram", banks, sizeof banks, &region), M6X09_OK);
    ck_assert_uint_eq(region, 1);
    m6x09_cpu_map(rig->cpu, 0x8000, BANK, banks + 0x20000, BOTH);
    return rig;
}

static m6x09_location ram(uint32_t offset)
{
    return m6x09_location_at(1, offset);
}

START_TEST(locations_follow_the_map)
{
    test_rig *rig = banked_rig("");
    m6x09_cpu *cpu = rig->cpu;
    ck_assert_uint_eq(m6x09_cpu_locate(cpu, 0x8010, M6X09_READ), 0x1020010);
    ck_assert_uint_eq(m6x09_location_region(ram(0x20010)), 1);
    ck_assert_uint_eq(m6x09_location_offset(ram(0x20010)), 0x20010);
    ck_assert_uint_eq(m6x09_cpu_locate(cpu, 0x7FFF, M6X09_READ), 0x7FFF);
    ck_assert_int_eq(m6x09_cpu_address_of(cpu, ram(0x23FFF), M6X09_READ), 0xBFFF);
    ck_assert_int_eq(m6x09_cpu_address_of(cpu, ram(0x24000), M6X09_READ), -1);

    m6x09_cpu_map(cpu, 0x8000, BANK, banks + 0x24000, M6X09_WRITE);
    m6x09_cpu_map(cpu, 0x4000, BANK, banks + 0x20000, M6X09_READ);
    ck_assert_uint_eq(m6x09_cpu_locate(cpu, 0x8010, M6X09_WRITE), ram(0x24010));
    ck_assert_uint_eq(m6x09_cpu_locate(cpu, 0x8010, M6X09_READ), ram(0x20010));
    ck_assert_int_eq(m6x09_cpu_address_of(cpu, ram(0x20010), M6X09_READ), 0x4010);
    ck_assert_int_eq(m6x09_cpu_address_of(cpu, ram(0x20010), M6X09_WRITE), -1);
    rig_free(rig);
}

START_TEST(bad_regions_are_refused)
{
    static uint8_t other[0x100];
    test_rig *rig = banked_rig("");
    m6x09_cpu *cpu = rig->cpu;
    static const char *const bad_names[] = {"", "RAM", "2nd", "a:b", "a b"};
    for (size_t i = 0; i < COUNT_OF(bad_names); i++)
        ck_assert_int_eq(m6x09_cpu_add_region(cpu, bad_names[i], other, 1, NULL),
                         M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_cpu_add_region(cpu, "part", banks + 5, 1, NULL), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_add_region(cpu, "empty", other, 0, NULL), M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_add_region(cpu, "huge", NULL, M6X09_MAX_REGION_SIZE + 1, NULL),
                     M6X09_ERROR_LIMIT);
    ck_assert_int_eq(m6x09_cpu_add_region(cpu, "a_name_of_thirty_two_characters_", other, 1, NULL),
                     M6X09_ERROR_LIMIT);
    ck_assert_ptr_null(m6x09_cpu_region_name(cpu, 2));

    const char *first_name = m6x09_cpu_region_name(cpu, 1);
    for (unsigned i = 2; i <= M6X09_MAX_REGIONS + 1; i++) {
        char name[16];
        snprintf(name, sizeof name, "r%u", i);
        ck_assert_int_eq(m6x09_cpu_add_region(cpu, name, other + i, 1, NULL),
                         i <= M6X09_MAX_REGIONS ? M6X09_OK : M6X09_ERROR_LIMIT);
    }
    unsigned found;
    ck_assert_int_eq(m6x09_cpu_find_region(cpu, "R100", &found), M6X09_OK);
    ck_assert_uint_eq(found, 100);
    ck_assert_ptr_eq(m6x09_cpu_region_memory(cpu, found), other + 100);
    ck_assert_str_eq(first_name, "ram");
    rig_free(rig);
}

static void count(void *counter, const m6x09_event *event)
{
    (void)event;
    ++*(unsigned *)counter;
}

static m6x09_hook *count_at(test_rig *rig, unsigned events, m6x09_location location,
                            unsigned *counter)
{
    m6x09_hook *hook;
    ck_assert_int_eq(
        m6x09_cpu_add_hook_at(rig->cpu, events, location, location, count, counter, &hook),
        M6X09_OK);
    return hook;
}

/* Stores at 8100 and at 4100, in a loop of 13 cycles. */
#define TWO_STORES "B7 81 00 B7 41 00 20 F8"

START_TEST(a_write_is_seen_through_any_mapping)
{
    unsigned writes = 0;
    test_rig *rig = banked_rig(TWO_STORES);
    m6x09_hook *hook = count_at(rig, M6X09_EVENT_WRITE, ram(0x20100), &writes);
    rig_run(rig, 13);
    ck_assert_uint_eq(writes, 1);
    m6x09_cpu_map(rig->cpu, 0x4000, BANK, banks + 0x20000, M6X09_WRITE);
    rig_run(rig, 13);
    ck_assert_uint_eq(writes, 1 + 2);
    m6x09_cpu_map(rig->cpu, 0x8000, BANK, banks, BOTH);
    rig_run(rig, 13);
    ck_assert_uint_eq(writes, 1 + 2 + 1);
    m6x09_cpu_remove_hook(rig->cpu, hook);
    rig_run(rig, 13);
    ck_assert_uint_eq(writes, 1 + 2 + 1);
    rig_free(rig);
}

START_TEST(an_execute_hook_stays_with_its_bank)
{
    unsigned hits = 0;
    test_rig *rig = banked_rig("BD 80 00 20 FB"); /* with the RTS, 16 cycles */
    banks[0] = banks[0x20000] = 0x39;
    count_at(rig, M6X09_EVENT_EXECUTE | M6X09_EVENT_CALL, ram(0), &hits);
    rig_run(rig, 16);
    ck_assert_uint_eq(hits, 0);
    m6x09_cpu_map(rig->cpu, 0x8000, BANK, banks, BOTH);
    rig_run(rig, 16);
    ck_assert_uint_eq(hits, 2);
    rig_free(rig);
}

START_TEST(a_page_need_not_line_up_with_its_region)
{
    unsigned writes = 0;
    unsigned small;
    test_rig *rig = banked_rig("B7 81 FF B7 41 10");
    m6x09_cpu_map(rig->cpu, 0x8000, BANK, banks + 0x80, BOTH);
    count_at(rig, M6X09_EVENT_WRITE, ram(0x80 + 0x1FF), &writes);
    m6x09_cpu_add_region(rig->cpu, "small", rig->memory + 0x410F, 4, &small);
    count_at(rig, M6X09_EVENT_WRITE, m6x09_location_at(small, 1), &writes);
    rig_run(rig, 10);
    ck_assert_uint_eq(writes, 2);
    ck_assert_int_eq(m6x09_cpu_address_of(rig->cpu, m6x09_location_at(small, 1), M6X09_READ),
                     0x4110);
    rig_free(rig);
}

START_TEST(callbacks_can_serve_a_location)
{
    unsigned writes = 0;
    test_rig *rig = banked_rig(TWO_STORES);
    m6x09_cpu *cpu = rig->cpu;
    m6x09_cpu_map(cpu, 0x4000, BANK, NULL, 0);
    count_at(rig, M6X09_EVENT_WRITE, ram(0x30100), &writes);
    ck_assert_int_eq(m6x09_cpu_set_location(cpu, 0x4000, BANK, ram(0x3C001), BOTH),
                     M6X09_ERROR_RANGE);
    ck_assert_int_eq(m6x09_cpu_set_location(cpu, 0x4000, BANK, ram(0x30000), BOTH), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_address_of(cpu, ram(0x30100), M6X09_READ), 0x4100);
    rig_run(rig, 13);
    ck_assert_uint_eq(writes, 1);
    ck_assert_int_eq(m6x09_cpu_set_location(cpu, 0x4000, BANK, 0, BOTH), M6X09_OK);
    ck_assert_uint_eq(m6x09_cpu_locate(cpu, 0x4100, M6X09_WRITE), 0x4100);
    rig_run(rig, 13);
    ck_assert_uint_eq(writes, 1);
    rig_free(rig);
}

START_TEST(a_hook_must_fit_its_region)
{
    static const m6x09_location ranges[][2] = {{0x1000000, 0x1040000},
                                               {0xFFFF, 0x1000000},
                                               {0, 0x10000},
                                               {0x2000000, 0x2000000},
                                               {0xFF000000, 0xFF000000}};
    test_rig *rig = banked_rig("");
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        ck_assert_int_eq(m6x09_cpu_add_hook_at(rig->cpu, M6X09_EVENT_READ, ranges[i][0],
                                               ranges[i][1], count, NULL, NULL),
                         M6X09_ERROR_RANGE);
    rig_free(rig);
}

typedef struct turn {
    unsigned *clock;
    unsigned called_at;
} turn;

static void take_turn(void *user, const m6x09_event *event)
{
    (void)event;
    turn *mine = user;
    mine->called_at = ++*mine->clock;
}

START_TEST(hooks_of_every_sort_are_called_in_the_order_added)
{
    const m6x09_location ranges[][2] = {
        {ram(0x20100), ram(0x20100)}, {0, 0xFFFF},      {0x8000, 0x8FFF},
        {ram(0), ram(0x3FFFF)},       {0x8100, 0x8100}, {0, 0xFFFF}};
    unsigned clock = 0;
    turn turns[COUNT_OF(ranges)];
    test_rig *rig = banked_rig(TWO_STORES);
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        turns[i] = (turn){&clock, 0};
        m6x09_cpu_add_hook_at(rig->cpu, M6X09_EVENT_WRITE, ranges[i][0], ranges[i][1], take_turn,
                              &turns[i], NULL);
    }
    rig_step(rig);
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        ck_assert_uint_eq(turns[i].called_at, i + 1);
    rig_free(rig);
}

START_TEST(removing_some_of_many_hooks_leaves_the_others)
{
    enum {
        HOOKS = 3000
    };
    static m6x09_hook *hooks[HOOKS];
    unsigned writes = 0;
    test_rig *rig = banked_rig(TWO_STORES);
    for (unsigned i = 0; i < HOOKS; i++)
        hooks[i] = count_at(rig, M6X09_EVENT_WRITE, 0x8100 + i % 3, &writes);
    for (unsigned i = 0; i < HOOKS; i += 5)
        m6x09_cpu_remove_hook(rig->cpu, hooks[i]);
    rig_run(rig, 13 + 13);
    ck_assert_uint_eq(writes, 2 * (uint64_t)(HOOKS / 3 - HOOKS / 15));
    rig_free(rig);
}

TCase *region_case(void)
{
    TCase *tests = tcase_create("regions");
    tcase_add_test(tests, locations_follow_the_map);
    tcase_add_test(tests, bad_regions_are_refused);
    tcase_add_test(tests, a_write_is_seen_through_any_mapping);
    tcase_add_test(tests, an_execute_hook_stays_with_its_bank);
    tcase_add_test(tests, a_page_need_not_line_up_with_its_region);
    tcase_add_test(tests, callbacks_can_serve_a_location);
    tcase_add_test(tests, a_hook_must_fit_its_region);
    tcase_add_test(tests, hooks_of_every_sort_are_called_in_the_order_added);
    tcase_add_test(tests, removing_some_of_many_hooks_leaves_the_others);
    return tests;
}
