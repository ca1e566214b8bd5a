/* The disk controllers, and what reaches the host's disk as time goes back and forth. */
#include "rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SECTOR = M6X09_SECTOR_SIZE,
    SECTORS = 4000,
    FAR = 3001, /* a sector that is not among those that a disk is first known by */

    IDE = 0x8000,
    ERROR = IDE + 1,
    COUNT = IDE + 2,
    HEAD = IDE + 6,
    COMMAND = IDE + 7,
    READY = 0x50,
    REQUESTING = 0x58,
    FAILED = 0x51
};

static m6x09_board *board;
static m6x09_error error = M6X09_ERROR_INIT;
static uint8_t medium[SECTORS][SECTOR];
static uint64_t bytes_read;
static unsigned writes;
static bool host_fails;

/* Past the medium it is zeroes. */
static bool read_medium(void *user, uint64_t offset, void *data, size_t size)
{
    (void)user;
    bytes_read += size;
    memset(data, 0, size);
    if (offset < sizeof medium)
        memcpy(data, (uint8_t *)medium + offset, size);
    return !host_fails;
}

static bool write_medium(void *user, uint64_t offset, const void *data, size_t size)
{
    writes++;
    if (!user)
        memcpy((uint8_t *)medium + offset, data, size);
    return !user;
}

static const m6x09_disk plain = {sizeof(m6x09_disk), "test.img", sizeof medium, read_medium,
                                 write_medium,       NULL,       false};

static void fit(const char *settings, const m6x09_disk *disk)
{
    char text[128];
    snprintf(text, sizeof text, "cpu mc6809\nram low at=0-FFF\ndevice ide at=8000 line=irq %s",
             settings);
    m6x09_board_free(board);
    board = describe(text);
    ck_assert_int_eq(m6x09_board_set_disk(board, 0, disk, NULL), M6X09_OK);
}

static void set_up(void)
{
    for (size_t sector = 0; sector < SECTORS; sector++)
        for (size_t i = 0; i < SECTOR; i++)
            medium[sector][i] = (uint8_t)(sector + i);
    writes = 0;
    bytes_read = 0;
    host_fails = false;
    fit("", &plain);
}

static void tear_down(void)
{
    m6x09_board_free(board);
    board = NULL;
}

/* `base` is where register 0 would be if they were all next to each other. */
static void command_at(uint16_t base, uint8_t code, uint32_t sector, uint8_t count)
{
    put(board, base + 2, count);
    for (unsigned i = 0; i < 3; i++)
        put(board, base + 3 + i, (uint8_t)(sector >> 8 * i));
    put(board, base + 6, (uint8_t)(0xE0 | sector >> 24));
    put(board, base + 7, code);
}

/* The first byte, or -1. */
static int read_sector(uint32_t sector)
{
    command_at(IDE, 0x20, sector, 1);
    return get(board, COMMAND) == REQUESTING ? get(board, IDE) : -1;
}

/* The status. */
static uint8_t fill_sector(uint32_t sector, uint8_t value)
{
    command_at(IDE, 0x30, sector, 1);
    while (get(board, COMMAND) == REQUESTING)
        put(board, IDE, value);
    return get(board, COMMAND);
}

static m6x09_status restore(saved state)
{
    return m6x09_board_restore(board, state.bytes, state.size, &error);
}

static void assert_told(m6x09_status status, const char *words)
{
    ck_assert_int_eq(m6x09_board_disk_error(board, &error), status);
    ck_assert_msg(strstr(error.message, words), "%s", error.message);
    ck_assert_int_eq(m6x09_board_disk_error(board, NULL), M6X09_OK);
}

/* The controllers */

START_TEST(sectors_follow_one_another_across_a_track)
{
    put(board, COUNT, 2);
    put(board, IDE + 3, 63);
    put(board, IDE + 4, 1);
    put(board, HEAD, 0xA0 | 15);
    put(board, COMMAND, 0x21);
    for (size_t sector = 2 * 16 * 63 - 1; sector <= 2 * 16 * 63; sector++) {
        ck_assert(m6x09_cpu_get_line(m6x09_board_cpu(board), M6X09_LINE_IRQ));
        ck_assert_uint_eq(get(board, COMMAND), REQUESTING);
        ck_assert(!m6x09_cpu_get_line(m6x09_board_cpu(board), M6X09_LINE_IRQ));
        for (size_t i = 0; i < SECTOR; i++)
            ck_assert(get(board, IDE) == medium[sector][i]);
    }
    ck_assert_uint_eq(get(board, COMMAND), READY);
    ck_assert_uint_eq(get(board, COUNT) << 24 | get(board, IDE + 3) << 16 |
                          get(board, IDE + 4) << 8 | get(board, HEAD),
                      0x000102A0);
    put(board, IDE + 3, 0);
    put(board, COMMAND, 0x20);
    ck_assert_uint_eq(get(board, COMMAND) << 8 | get(board, ERROR), FAILED << 8 | 0x10);
    put(board, COMMAND, 0xA0);
    ck_assert_uint_eq(get(board, COMMAND) << 8 | get(board, ERROR), FAILED << 8 | 0x04);
}

static const struct {
    const char *setting;
    uint16_t base;
    uint16_t reads[2], writes[2]; /* the order of the accesses for one word; 0 for none */
    const char *stored;
} buses[] = {
    {"bus=8", IDE, {IDE, IDE}, {IDE, IDE}, "12"},
    {"bus=low", IDE, {IDE, 0}, {IDE, 0}, "1\0"},
    {"bus=latch", IDE, {IDE, IDE + 8}, {IDE + 8, IDE}, "21"},
    {"bus=16", IDE + 1, {IDE, IDE + 1}, {IDE, IDE + 1}, "12"},
};

START_TEST(each_bus_moves_words_in_its_own_order)
{
    uint8_t got[256][2] = {{0}};
    fit(buses[_i].setting, &plain);
    command_at(buses[_i].base, 0x30, 7, 1);
    for (size_t i = 0; i < SECTOR; i++)
        if (buses[_i].writes[i % 2])
            put(board, buses[_i].writes[i % 2], '1' + i % 2);
    ck_assert_uint_eq(writes, 1);
    ck_assert_mem_eq(&medium[7][SECTOR - 2], buses[_i].stored, 2);

    command_at(buses[_i].base, 0xEC, 0, 0);
    for (size_t i = 0; i < SECTOR; i++)
        if (buses[_i].reads[i % 2])
            got[i / 2][i % 2] = get(board, buses[_i].reads[i % 2]);
    bool high_first = buses[_i].base != IDE;
    ck_assert_uint_eq(got[60][high_first], SECTORS & 0xFF);
    ck_assert_uint_eq(got[60][!high_first], buses[_i].reads[1] ? SECTORS >> 8 : 0);
    ck_assert_uint_eq(got[6][high_first], 63);
    ck_assert_uint_eq(get(board, buses[_i].base + 7), READY);
}

START_TEST(a_second_drive_answers_only_if_it_is_there)
{
    put(board, HEAD, 0xF0);
    ck_assert_uint_eq(get(board, COMMAND), 0);
    ck_assert_int_eq(m6x09_board_set_disk(board, 1, &plain, NULL), M6X09_ERROR_RANGE);
    fit("drives=2", NULL);
    ck_assert_int_eq(m6x09_board_set_disk(board, 1, &plain, NULL), M6X09_OK);
    ck_assert_int_eq(read_sector(0x10000000 | 9), 9);
    ck_assert_int_eq(read_sector(9), -1);
    assert_told(M6X09_ERROR_STATE, "no disk in drive 0");
}

START_TEST(each_fault_is_an_error_for_the_guest_and_a_message)
{
    ck_assert_int_eq(read_sector(SECTORS), -1);
    assert_told(M6X09_ERROR_RANGE, "too short to read sector 4000");
    ck_assert_str_eq(error.file, "test.img");
    host_fails = true;
    ck_assert_int_eq(read_sector(5), -1);
    assert_told(M6X09_ERROR_IO, "sector 5 could not be read");
    ck_assert_int_eq(m6x09_board_set_disk(board, 0, &plain, NULL), M6X09_ERROR_IO);
    host_fails = false;

    m6x09_disk disk = plain;
    disk.user = &disk;
    fit("", &disk);
    ck_assert_uint_eq(fill_sector(6, 0), FAILED | 0x20);
    assert_told(M6X09_ERROR_IO, "sector 6 could not be written");
    disk.write = NULL;
    fit("", &disk);
    ck_assert_uint_eq(fill_sector(6, 0), FAILED);
    assert_told(M6X09_ERROR_UNSUPPORTED, "read-only");
}

START_TEST(a_last_sector_that_is_short_reads_as_if_padded)
{
    m6x09_disk disk = plain;
    disk.length = SECTOR + 1;
    fit("", &disk);
    ck_assert_int_eq(read_sector(1), 1);
    ck_assert_uint_eq(get(board, IDE), 0);
    fill_sector(1, 0x55);
    ck_assert_int_eq(read_sector(1), 0x55);
    ck_assert_uint_eq(get(board, IDE), 0x55);
}

START_TEST(a_huge_disk_is_hardly_read)
{
    m6x09_disk disk = plain;
    disk.length = 100ULL << 30;
    bytes_read = 0;
    fit("", &disk);
    ck_assert_int_eq(read_sector(200000000), 0);
    saved state = save(board);
    ck_assert_int_eq(restore(state), M6X09_OK);
    ck_assert_uint_lt(bytes_read, 2200 << 10);
    ck_assert_uint_lt(state.size, 10000);
    free(state.bytes);
}

/* Time */

START_TEST(going_back_undoes_a_write_and_repeating_it_writes_nothing)
{
    saved before = save(board);
    fill_sector(FAR, 1);
    saved between = save(board);
    fill_sector(FAR, 2);
    ck_assert_int_eq(restore(before), M6X09_OK);
    ck_assert_int_eq(read_sector(FAR), FAR & 0xFF);
    ck_assert_int_eq(restore(between), M6X09_OK);
    ck_assert_int_eq(read_sector(FAR), 1);
    ck_assert_int_eq(restore(before), M6X09_OK);
    fill_sector(FAR, 1);
    saved again = save(board);
    ck_assert(again.size == between.size && memcmp(again.bytes, between.bytes, again.size) == 0);
    fill_sector(FAR, 2);
    ck_assert_uint_eq(writes, 2);
    ck_assert_uint_eq(medium[FAR][9], 2);
    free(before.bytes);
    free(between.bytes);
    free(again.bytes);
}

START_TEST(another_course_puts_the_undone_sectors_back)
{
    fill_sector(1, 0xA1);
    saved fork = save(board);
    fill_sector(1, 0xB1);
    fill_sector(2, 0xB2);
    saved abandoned = save(board);
    ck_assert_int_eq(restore(fork), M6X09_OK);
    fill_sector(3, 0xC3);
    fill_sector(3, 0xC4);
    ck_assert_uint_eq(medium[1][0] << 16 | medium[2][0] << 8 | medium[3][0], 0xA102C4);
    ck_assert_int_eq(restore(abandoned), M6X09_ERROR_MISMATCH);
    ck_assert_int_eq(read_sector(3), 0xC4);
    free(fork.bytes);
    free(abandoned.bytes);
}

START_TEST(a_snapshot_needs_the_disk_that_it_left)
{
    read_sector(FAR);
    fill_sector(FAR + 2, 7);
    saved state = save(board);
    static const size_t changes[] = {0, 2047, FAR, FAR + 2, SECTORS - 1};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        medium[changes[i]][SECTOR - 1] ^= 0x80;
        fit("", &plain);
        ck_assert_int_eq(restore(state), M6X09_ERROR_MISMATCH);
        ck_assert_ptr_nonnull(strstr(error.message, "test.img: the disk has changed"));
        medium[changes[i]][SECTOR - 1] ^= 0x80;
        ck_assert_int_eq(restore(state), M6X09_OK);
    }
    fill_sector(FAR, 8);
    ck_assert_int_eq(restore(state), M6X09_OK);
    ck_assert_int_eq(read_sector(FAR), FAR & 0xFF);

    m6x09_disk shorter = plain;
    shorter.length -= SECTOR;
    fit("", &shorter);
    ck_assert_int_eq(restore(state), M6X09_ERROR_MISMATCH);
    fit("", NULL);
    ck_assert_int_eq(restore(state), M6X09_ERROR_MISMATCH);
    free(state.bytes);
}

START_TEST(a_scratch_disk_is_untouched_and_its_writes_go_with_the_snapshot)
{
    m6x09_disk scratch = plain;
    scratch.scratch = true;
    fit("", &scratch);
    saved before = save(board);
    fill_sector(FAR, 1);
    fill_sector(4, 2);
    fill_sector(FAR, 3);
    saved after = save(board);
    ck_assert_int_eq(restore(before), M6X09_OK);
    ck_assert_int_eq(read_sector(4), 4);
    fit("", &scratch);
    ck_assert_int_eq(restore(after), M6X09_OK);
    ck_assert_int_eq(read_sector(FAR), 3);
    ck_assert_int_eq(read_sector(4), 2);
    ck_assert_uint_eq(writes, 0);
    fit("", &plain);
    ck_assert_int_eq(restore(after), M6X09_ERROR_MISMATCH);
    free(before.bytes);
    free(after.bytes);
}

static bool forget_write(void *user, uint64_t offset, const void *data, size_t size)
{
    (void)user;
    (void)offset;
    (void)data;
    writes++;
    return size == SECTOR;
}

/* Writes zeroes to the 256 sectors from `first`, which hold zeroes already. */
static void clear_sectors(uint32_t first)
{
    m6x09_cpu *cpu = m6x09_board_cpu(board);
    command_at(IDE, 0x30, first, 0);
    m6x09_cpu_set_reg(cpu, M6X09_REG_A, 0);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x200);
    while (m6x09_cpu_peek(cpu, COMMAND) == REQUESTING)
        m6x09_board_run(board, 10000);
}

START_TEST(at_the_limit_recent_writes_can_still_be_undone_and_a_scratch_disk_is_full)
{
    enum {
        FIRST = 1 << 20,
        END = FIRST + M6X09_DISK_MAX_KEPT
    };
    m6x09_disk disk = {sizeof disk, NULL, 1 << 30, read_medium, forget_write, NULL, _i};
    fit("bus=low", &disk);
    start(board, " org $200\nnext sta $8000\n sta $8000\n sta $8000\n bra next\n");
    for (uint32_t sector = FIRST; sector < END; sector += 256)
        clear_sectors(sector);
    saved recent = save(board);
    ck_assert_int_eq(m6x09_board_disk_error(board, NULL), M6X09_OK);
    clear_sectors(END);
    if (disk.scratch)
        assert_told(M6X09_ERROR_LIMIT, "the disk is full");
    ck_assert_int_eq(restore(recent), M6X09_OK);
    clear_sectors(END);
    ck_assert_uint_eq(writes, disk.scratch ? 0 : M6X09_DISK_MAX_KEPT + 256);
    free(recent.bytes);
}

/* Against a plain array: the guest must always read what it wrote on the way to where it is. */
START_TEST(random_writes_and_returns_agree_with_a_model)
{
    enum {
        USED = 12,
        MOMENTS = 6
    };
    uint64_t seed = first_seed();
    uint8_t model[MOMENTS + 1][USED];
    uint8_t *present = model[MOMENTS];
    saved moments[MOMENTS];
    size_t count = 0;
    for (size_t i = 0; i < USED; i++)
        present[i] = medium[FAR + i][0];
    for (int round = 0; round < 400; round++) {
        uint32_t at = random_below(&seed, USED);
        uint32_t action = random_below(&seed, 8);
        if (action < 3) {
            fill_sector(FAR + at, present[at] = (uint8_t)random_below(&seed, 2));
        } else if (action == 3 && count < MOMENTS) {
            memcpy(model[count], present, USED);
            moments[count++] = save(board);
        } else if (action == 4 && count) {
            ck_assert_int_eq(restore(moments[--count]), M6X09_OK);
            memcpy(present, model[count], USED);
            free(moments[count].bytes);
        } else {
            ck_assert_int_eq(read_sector(FAR + at), present[at]);
        }
    }
    while (count)
        free(moments[--count].bytes);
}

TCase *disks_case(void)
{
    TCase *tests = tcase_create("disks");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, sectors_follow_one_another_across_a_track);
    tcase_add_loop_test(tests, each_bus_moves_words_in_its_own_order, 0, COUNT_OF(buses));
    tcase_add_test(tests, a_second_drive_answers_only_if_it_is_there);
    tcase_add_test(tests, each_fault_is_an_error_for_the_guest_and_a_message);
    tcase_add_test(tests, a_last_sector_that_is_short_reads_as_if_padded);
    tcase_add_test(tests, a_huge_disk_is_hardly_read);
    tcase_add_test(tests, going_back_undoes_a_write_and_repeating_it_writes_nothing);
    tcase_add_test(tests, another_course_puts_the_undone_sectors_back);
    tcase_add_test(tests, a_snapshot_needs_the_disk_that_it_left);
    tcase_add_test(tests, a_scratch_disk_is_untouched_and_its_writes_go_with_the_snapshot);
    tcase_add_loop_test(
        tests, at_the_limit_recent_writes_can_still_be_undone_and_a_scratch_disk_is_full, 0, 2);
    tcase_add_test(tests, random_writes_and_returns_agree_with_a_model);
    return tests;
}
