/* Boards from descriptions: what each line builds, and how each mistake is refused. */
#include "rig.h"

#include <6x09/mc6821.h>
#include <6x09/region.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BASE "cpu mc6809\nram low at=0000-0FFF\n"

static m6x09_board *board;

static void tear_down(void)
{
    m6x09_board_free(board);
    board = NULL;
}

static bool line_is_active(m6x09_line line)
{
    return m6x09_cpu_get_line(m6x09_board_cpu(board), line);
}

START_TEST(memory_repeats_and_is_mirrored_to_the_byte)
{
    board = describe(BASE "ram tiny size=100 at=2003-22FF\n"
                          "ram page size=1K at=4000-4FFF\n"
                          "mirror page at=6000 offset=300\n"
                          "rom fixed size=$200 at=7000\n");
    put(board, 0x2003 + 205, 0x11);
    ck_assert_uint_eq(region(board, "tiny")[5], 0x11);
    ck_assert_uint_eq(get(board, 0x2008), 0x11);
    ck_assert_uint_eq(get(board, 0x2002), 0xFF);
    ck_assert_uint_eq(get(board, 0x2300), 0xFF);

    put(board, 0x4F01, 0x22);
    ck_assert_uint_eq(get(board, 0x4301), 0x22);
    ck_assert_uint_eq(get(board, 0x6001), 0x22);
    ck_assert_uint_eq(get(board, 0x6101), 0xFF);

    region(board, "fixed")[0x1FF] = 0x33;
    put(board, 0x71FF, 0);
    ck_assert_uint_eq(get(board, 0x71FF), 0x33);
}

START_TEST(windows_share_a_register_and_wrap)
{
    board = describe(BASE "ram big size=28K\n"
                          "window big at=4000-4FFF select=DF00-DF0F mask=0F offset=4K\n"
                          "window big at=5000-5FFF select=DF00-DF0F mask=70 bank=2\n");
    uint8_t *big = region(board, "big");
    for (size_t bank = 0; bank < 7; bank++)
        big[bank * 0x1000 + 9] = (uint8_t)bank;
    ck_assert_uint_eq(get(board, 0xDF00), 0x20);
    ck_assert_uint_eq(get(board, 0x4009) << 4 | get(board, 0x5009), 0x12);
    put(board, 0xDF0E, 0xE8); /* bank 8 of the 6 that follow the offset */
    ck_assert_uint_eq(get(board, 0x4009) << 4 | get(board, 0x5009), 0x36);
    ck_assert_uint_eq(
        m6x09_location_offset(m6x09_cpu_locate(m6x09_board_cpu(board), 0x5009, M6X09_READ)),
        0x6009);
    m6x09_board_reset(board, NULL);
    ck_assert_uint_eq(get(board, 0x5009), 2);
}

START_TEST(a_large_rom_is_switched_by_writing_to_it)
{
    static uint8_t dump[128 << 10];
    for (size_t at = 0; at < sizeof dump; at++)
        dump[at] = (uint8_t)(at >> 14);
    const char *text = BASE "rom game size=128K at=C000-FFFF offset=112K\n"
                            "window game at=8000-BFFF select=8000-BFFF write-only over\n";
    m6x09_error error = M6X09_ERROR_INIT;
    board = m6x09_board_new_described("a/b/Game.BOARD", text, strlen(text), NULL, NULL);
    ck_assert_int_eq(m6x09_board_reset(board, &error), M6X09_ERROR_STATE);
    ck_assert_str_eq(error.message, "Game needs a ROM at C000-FFFF: game");
    ck_assert(!m6x09_board_fit_rom(board, M6X09_MAIN_SOCKET, dump, sizeof dump, NULL));
    ck_assert(!m6x09_board_reset(board, NULL));
    ck_assert_uint_eq(m6x09_cpu_get_reg(m6x09_board_cpu(board), M6X09_REG_PC), 0x0707);
    put(board, 0x9ABC, 5);
    ck_assert_uint_eq(get(board, 0x9ABC), 5);
    ck_assert_uint_eq(get(board, 0xBFFF), 5);
}

START_TEST(wait_states_belong_to_each_part_to_the_byte)
{
    static const unsigned waits[][2] = {{0x0200, 0}, {0x4000, 2}, {0x417F, 2}, {0x4180, 5},
                                        {0x4182, 2}, {0x4200, 0}, {0x5000, 2}, {0x6000, 1}};
    board = describe(BASE "rom slow at=4000-41FF wait=2\n"
                          "device tick at=4180 wait=5 over\n"
                          "mirror slow at=5000\nmirror slow at=6000 wait=1\n");
    for (size_t i = 0; i < COUNT_OF(waits); i++) {
        uint64_t before = now(board);
        get(board, (uint16_t)waits[i][0]);
        put(board, (uint16_t)waits[i][0], 0);
        ck_assert_uint_eq(now(board) - before, 2 * (5 + (uint64_t)waits[i][1]));
    }
}

START_TEST(requests_share_a_line)
{
    board = describe(BASE "device mc6821 at=8000-80FF name=keys irqa=firq irqb=irq\n"
                          "device tick at=8100 hertz=1000 line=irq running\n");
    m6x09_mc6821 *pia = m6x09_board_device(board, "KEYS");
    put(board, 0x80F1, 0x05);
    put(board, 0x8003, 0x05);
    m6x09_mc6821_set_c1(pia, M6X09_SIDE_B, false, now(board));
    m6x09_board_update_devices(board);
    ck_assert(line_is_active(M6X09_LINE_IRQ) && !line_is_active(M6X09_LINE_FIRQ));
    while (!(m6x09_cpu_peek(m6x09_board_cpu(board), 0x8101) & 0x80))
        get(board, 0);
    get(board, 0x8002);
    ck_assert(line_is_active(M6X09_LINE_IRQ));
    ck_assert_uint_eq(get(board, 0x8101), 0x80);
    ck_assert(!line_is_active(M6X09_LINE_IRQ));
    m6x09_mc6821_set_c1(pia, M6X09_SIDE_A, false, now(board));
    m6x09_board_update_devices(board);
    ck_assert(line_is_active(M6X09_LINE_FIRQ));
}

START_TEST(a_tick_that_does_not_divide_the_clock_does_not_drift)
{
    board = describe("cpu mc6809 clock=10000\nram all at=0000-FFFF\n"
                     "device tick at=8000 hertz=60 line=firq over\n");
    start(board,
          " org $200\n lds #$200\n ldx #0\n inc $8000\nwait cwai #$BF\n bra wait\n"
          "tick tst $8001\n inc $11\n bne done\n inc $10\ndone rti\n org $FFF6\n fdb tick\n");
    m6x09_board_run(board, 100 * 10000 + 100);
    ck_assert_uint_eq(region(board, "all")[0x10] << 8 | region(board, "all")[0x11], 6000);
}

START_TEST(every_chip_is_at_its_address_and_shows_itself)
{
    board = describe(BASE "device mc6821 at=1000\ndevice mc6840 at=1004\ndevice mc6850 at=100C\n"
                          "device mos6522 at=100E\ndevice mos6532 at=101E ram=1100-11FF\n"
                          "device mos6522 at=1040\n");
    put(board, 0x100E + 3, 0x5A);
    put(board, 0x101E + 1, 0xC3);
    put(board, 0x1185, 0x77);
    ck_assert_uint_eq(get(board, 0x100E + 3), 0x5A);
    ck_assert_uint_eq(get(board, 0x1040 + 3), 0x00);
    ck_assert_uint_eq(get(board, 0x101E + 1), 0xC3);
    ck_assert_uint_eq(get(board, 0x1105), 0x77);
    ck_assert_str_eq(m6x09_board_device_at(board, 5), "mos6522_2");
    ck_assert_str_eq(m6x09_board_device_type_name(board, "mos6522_2"), "mos6522");
    ck_assert_uint_eq(shown(board, "mos6522", "ddr a"), 0x5A);
    ck_assert_uint_eq(shown(board, "mos6532", "ddr a"), 0xC3);
    ck_assert_uint_eq(shown(board, "mc6821", "port b"), 0xFF);
    ck_assert_uint_eq(shown(board, "mc6840", "counter 2 high"), 0xFF);
    ck_assert_uint_eq(shown(board, "mc6850", "rts"), 1);
    ck_assert_int_eq(m6x09_board_show_device(board, "no", NULL, NULL), M6X09_ERROR_ARGUMENT);
}

/* It answers each byte with the next, from an interrupt, and counts them in the part's own RAM. */
static const char echo_6805[] = " org $200\n lda #$95\n sta 6\n cli\nidle wait\n bra idle\n"
                                "serve lda 7\n inca\n sta 7\n inc $20\n rti\n"
                                " org $1FFA\n fdb serve\n";

START_TEST(a_6805_takes_interrupts_from_an_acia_at_0006)
{
    char text[128];
    snprintf(text, sizeof text,
             "cpu %s\nram all at=0000-1FFF\n"
             "device mc6850 at=0006 line=irq console over\n",
             _i ? "MC146805E2" : "m146805");
    board = describe(text);
    start(board, echo_6805);
    m6x09_board_send(board, "HAL", 3, NULL);
    m6x09_board_run(board, 2000000);
    ck_assert_str_eq(printed(board), "IBM");
    ck_assert_int_eq(m6x09_cpu_peek(m6x09_board_cpu(board), 0x20), 3);
    ck_assert_uint_eq(region(board, "all")[0x20], _i ? 0 : 3);
    ck_assert_int_eq(m6x09_board_mcu(board) != NULL, _i);
    ck_assert(m6x09_board_idle(board));
}

/* It copies PB1 to PB0, as a wire would. */
static const char wire_6805[] = " org $200\n bset 0,1\n bset 0,5\n"
                                "high bset 0,1\n brset 1,1,*\n bclr 0,1\n brclr 1,1,*\n bra high\n";

START_TEST(two_pins_are_the_console)
{
    board = describe("cpu mc146805e2 clock=500000 tx=pb0 rx=PB1 baud=1200\nram all at=0-1FFF\n");
    start(board, wire_6805);
    ck_assert_int_eq(m6x09_board_send(board, "lost", 4, NULL), M6X09_OK);
    m6x09_board_discard_input(board);
    m6x09_board_send(board, "HAL", 3, NULL);
    ck_assert_uint_eq(m6x09_board_pending(board), 3);
    m6x09_board_run(board, 3000); /* a character takes 10 * 500000 / 1200 cycles */
    ck_assert_str_eq(printed(board), "");
    ck_assert(!m6x09_board_silent(board));
    saved state = save(board);
    for (int run = 0; run < 2; run++) {
        m6x09_board_run(board, 1000000);
        ck_assert_str_eq(printed(board), "HAL");
        ck_assert(m6x09_board_idle(board));
        ck_assert_int_eq(m6x09_board_restore(board, state.bytes, state.size, NULL), M6X09_OK);
    }
    free(state.bytes);
}

START_TEST(a_snapshot_suits_the_same_board_however_it_is_written)
{
    m6x09_error error = M6X09_ERROR_INIT;
    board = describe(BASE "ram big size=64K\nwindow big at=8000-BFFF select=DF00\n");
    put(board, 0xDF00, 3);
    put(board, 0x8000, 0x42);
    saved state = save(board);
    tear_down();
    board = describe("# again\r\n" BASE
                     "\tRAM big\xC2\xA0size=65536\rwindow BIG select=$DF00 at=8000-bfff");
    ck_assert_int_eq(m6x09_board_restore(board, state.bytes, state.size, NULL), M6X09_OK);
    ck_assert_uint_eq(get(board, 0x8000), 0x42);
    tear_down();
    board = describe(BASE "ram big size=64K\nwindow big at=8000-BFFF select=DF01\n");
    ck_assert_int_eq(m6x09_board_restore(board, state.bytes, state.size, &error),
                     M6X09_ERROR_MISMATCH);
    ck_assert_ptr_nonnull(strstr(error.message, "another description"));
    free(state.bytes);
}

static void assert_refused(const char *text, size_t size, unsigned line, const char *cause)
{
    m6x09_error error = M6X09_ERROR_INIT;
    ck_assert_ptr_null(m6x09_board_new_described("my.board", text, size, NULL, &error));
    ck_assert_str_eq(error.file, "my.board");
    ck_assert_msg(strstr(error.message, cause), "%s", error.message);
    ck_assert_uint_eq(error.line, line);
}

static const struct {
    const char *text;
    unsigned line;
    const char *cause;
} mistakes[] = {
    {"# nothing\n", 1, "empty"},
    {"\nram a at=0-F", 2, "cpu must come first"},
    {"cpu z80", 1, "unknown cpu \"z80\""},
    {"cpu clock=5", 1, "must be followed by a model"},
    {"cpu mc68705p3", 1, "no external bus"},
    {"cpu mc6809 address-bits=12", 1, "cannot have address-bits=12"},
    {"cpu mc6809 clock=2MHz", 1, "clock must be a number"},
    {"cpu m6805\nram a at=0000-1FFF", 2, "goes past 0FFF"},
    {"cpu m6805\ndevice tick at=10 line=firq", 2, "only line"},
    {"cpu m6805 tx=pb0 baud=300", 1, "no pins for a console"},
    {"cpu mc146805e2 tx=pb0", 1, "needs its rate"},
    {"cpu mc146805e2 tx=pb0 rx=pb0 baud=300", 1, "the same pin"},
    {"cpu mc146805e2 tx=pb0 baud=300\ndevice uart at=0006 console", 2, "one console"},
    {"cpu mc146805e2 rx=irq baud=300\ndevice tick at=0006 line=irq", 2, "taken irq"},
    {"cpu mc146805e2\ndevice mc6850 at=0007", 2, "0008 is inside"},
    {BASE "cpu hd6309", 3, "one cpu, and line 1"},
    {BASE "\x1B[2Jram", 3, "not \"\\x1B[2Jram\""},
    {BASE "ram 2nd at=8000-8FFF", 3, "is no name"},
    {BASE "rom LOW at=8000-8FFF", 3, "line 2 has taken the name"},
    {BASE "ram a at=8000", 3, "needs a size"},
    {BASE "ram a at = 8000-8FFF", 3, "at needs a value"},
    {BASE "ram a at=9000-8000", 3, "FIRST-LAST"},
    {BASE "ram a size=17M", 3, "at most 16M"},
    {BASE "ram a size=16M", 3, "16M in all"},
    {BASE "ram a size=1K size=2K", 3, "size is given twice"},
    {BASE "ram a size=8K at=F000", 3, "F000-10FFF goes past FFFF"},
    {BASE "ram a size=1K offset=400", 3, "past the end"},
    {BASE "ram a at=8000-8FFF line=irq", 3, "ram has no setting \"line\""},
    {BASE "rom a at=0FFF-1FFF", 3, "a overlaps low (line 2) at 0FFF-0FFF; add \"over\""},
    {BASE "mirror high at=8000", 3, "no ram or rom above"},
    {BASE "rom lost size=1K\n\n# the end", 3, "lost is at no address"},
    {BASE "mirror low", 3, "needs its address"},
    {BASE "window low at=8000-87FF", 3, "its register"},
    {BASE "window low at=8000 select=9000", 3, "needs a range"},
    {BASE "window low at=8000-9FFF select=A000", 3, "larger than"},
    {BASE "window low at=8000-87FF select=9000 mask=5", 3, "next to each other"},
    {BASE "window low at=8000-87FF select=9000 bank=2", 3, "cannot show bank 2"},
    {BASE "window low at=8000-87FF select=8001", 3, "register for low overlaps the window"},
    {BASE "window low at=8000-87FF select=9000\nwindow low at=A000-A7FF select=9000 bank=1", 4,
     "line 3 has the same register"},
    {BASE "device z8530 at=8000", 3, "there are mc6821,"},
    {BASE "device mos6522 at=8000-8007", 3, "needs 16 addresses"},
    {BASE "device ide at=FFF8 bus=16", 3, "goes past FFFF"},
    {BASE "device tick at=8000 line=int", 3, "one of irq|firq|nmi|halt"},
    {BASE "device tick at=8000 line=irq line=nmi", 3, "line is given twice"},
    {BASE "device tick at=8000 hertz=500000", 3, "at least 10 cycles"},
    {BASE "device sd at=8000 line=irq", 3, "sd has no setting"},
    {BASE "device tick at=8000\ndevice mc6850 at=8001 over", 4, "overlaps tick (line 3) at 8001"},
    {BASE "device mos6532 at=8000 ram=0F80", 3, "the RAM of mos6532 overlaps low"},
    {BASE "device uart at=8000 console\ndevice mc6850 at=9000 console", 4, "one console"},
};

START_TEST(a_mistake_is_refused_with_its_line)
{
    assert_refused(mistakes[_i].text, strlen(mistakes[_i].text), mistakes[_i].line,
                   mistakes[_i].cause);
}

static const struct {
    const char *format; /* each star is a number */
    unsigned allowed;
    const char *cause;
} limits[] = {
    {"mirror low at=*00-*7F\n", 62, "at most 64 parts"},
    {"rom r* size=1 at=*00\n", 15, "at most 16 memories"},
    {"device mos6532 at=*00 ram=*80\n", 32, "at most 32 devices"},
    {"device ide at=*00 drives=2\n", 2, "at most 4 drives"},
};

START_TEST(each_limit_is_exact)
{
    char text[4096] = BASE;
    for (unsigned count = 0; count <= limits[_i].allowed; count++) {
        if (count == limits[_i].allowed)
            board = describe(text);
        for (const char *at = limits[_i].format; *at; at++) {
            size_t used = strlen(text);
            snprintf(text + used, sizeof text - used, *at == '*' ? "%X" : "%c",
                     *at == '*' ? 0x20 + count : (unsigned)*at);
        }
    }
    assert_refused(text, strlen(text), 3 + limits[_i].allowed, limits[_i].cause);
}

START_TEST(so_is_the_size)
{
    static char text[M6X09_BOARD_MAX_DESCRIPTION + 1] = BASE;
    memset(text + strlen(BASE), '#', sizeof text - strlen(BASE));
    assert_refused(text, sizeof text, 0, "at most 65536 bytes");
    board = m6x09_board_new_described(NULL, text, sizeof text - 1, NULL, NULL);
    ck_assert_ptr_nonnull(board);
}

/* A host's device: it interrupts so many cycles after that number is written to it. */

typedef struct countdown {
    uint64_t due;
    bool requesting;
} countdown;

static uint8_t read_countdown(void *device, unsigned reg, uint64_t cycle)
{
    (void)cycle;
    ((countdown *)device)->requesting = false;
    return (uint8_t)(0xA0 + reg);
}

static void write_countdown(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    (void)reg;
    ((countdown *)device)->due = cycle + value;
}

static uint64_t countdown_event(void *device)
{
    return ((countdown *)device)->due;
}

static void advance_countdown(void *device, uint64_t cycle)
{
    countdown *self = device;
    ck_assert_uint_eq(cycle, self->due);
    *self = (countdown){M6X09_NEVER, true};
}

static unsigned countdown_outputs(void *device)
{
    return ((countdown *)device)->requesting;
}

static void list_countdown(void *device, m6x09_archive *archive)
{
    countdown *self = device;
    self->due = m6x09_archive_number(archive, "due", self->due, M6X09_NEVER);
    self->requesting = m6x09_archive_number(archive, "requesting", self->requesting, 1);
}

static const m6x09_device_type countdown_type = {
    .size = sizeof(m6x09_device_type),
    .name = "countdown",
    .registers = 2,
    .read = read_countdown,
    .write = write_countdown,
    .next_event = countdown_event,
    .advance = advance_countdown,
    .outputs = countdown_outputs,
    .archive = list_countdown,
};

static m6x09_status add_countdown(const char *name, uint32_t address, uint32_t size, int line)
{
    static countdown device;
    device = (countdown){M6X09_NEVER, false};
    return m6x09_board_add_device(board, name, &countdown_type, &device, address, size, line, NULL);
}

START_TEST(a_host_adds_a_device_over_memory)
{
    board = _i ? make("sbc", NULL) : describe(BASE);
    saved without = save(board);
    ck_assert_int_eq(add_countdown("mine", 0x0800, 6, M6X09_LINE_FIRQ), M6X09_OK);
    ck_assert_uint_eq(get(board, 0x0805), 0xA1);
    ck_assert_uint_eq(get(board, 0x0806), 0x00);
    ck_assert_int_eq(m6x09_cpu_peek(m6x09_board_cpu(board), 0x0800), -1);
    put(board, 0x0800, 100);
    saved with = save(board);
    for (int round = 0; round < 2; round++) {
        for (int access = 1; access <= 20; access++) {
            ck_assert(!line_is_active(M6X09_LINE_FIRQ));
            get(board, 0);
        }
        ck_assert(line_is_active(M6X09_LINE_FIRQ));
        ck_assert_int_eq(m6x09_board_restore(board, with.bytes, with.size, NULL), M6X09_OK);
    }
    ck_assert_int_eq(m6x09_board_restore(board, without.bytes, without.size, NULL),
                     M6X09_ERROR_MISMATCH);
    free(with.bytes);
    free(without.bytes);
}

START_TEST(a_device_that_does_not_fit_is_refused)
{
    board = make("assist05", NULL);
    ck_assert_int_eq(add_countdown("mine", 0x17F7, 0, M6X09_UNWIRED), M6X09_ERROR_RANGE);
    ck_assert_int_eq(add_countdown("mine", 0x0007, 0, M6X09_UNWIRED), M6X09_ERROR_RANGE);
    ck_assert_int_eq(add_countdown("mine", 0x1FFF, 0, M6X09_UNWIRED), M6X09_ERROR_RANGE);
    ck_assert_int_eq(add_countdown("mine", 0x0200, 1, M6X09_UNWIRED), M6X09_ERROR_RANGE);
    ck_assert_int_eq(add_countdown("mine", 0x0200, 0, M6X09_LINE_NMI), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(add_countdown("ACIA", 0x0200, 0, M6X09_UNWIRED), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(add_countdown("", 0x0200, 0, M6X09_UNWIRED), M6X09_ERROR_ARGUMENT);
    ck_assert_ptr_null(m6x09_board_device_at(board, 1));
    tear_down();
    board = make("pegasus", NULL);
    ck_assert_int_eq(add_countdown("mine", 0x8000, 0, M6X09_LINE_NMI), M6X09_ERROR_UNSUPPORTED);
    ck_assert_int_eq(add_countdown("mine", 0xE600, 0, M6X09_UNWIRED), M6X09_ERROR_RANGE);
    ck_assert_uint_eq(shown(board, "user_pia", "ddr a"), 0);
}

TCase *described_case(void)
{
    TCase *tests = tcase_create("described");
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_test(tests, memory_repeats_and_is_mirrored_to_the_byte);
    tcase_add_test(tests, windows_share_a_register_and_wrap);
    tcase_add_test(tests, a_large_rom_is_switched_by_writing_to_it);
    tcase_add_test(tests, wait_states_belong_to_each_part_to_the_byte);
    tcase_add_test(tests, requests_share_a_line);
    tcase_add_test(tests, a_tick_that_does_not_divide_the_clock_does_not_drift);
    tcase_add_test(tests, every_chip_is_at_its_address_and_shows_itself);
    tcase_add_loop_test(tests, a_6805_takes_interrupts_from_an_acia_at_0006, 0, 2);
    tcase_add_test(tests, two_pins_are_the_console);
    tcase_add_test(tests, a_snapshot_suits_the_same_board_however_it_is_written);
    tcase_add_loop_test(tests, a_mistake_is_refused_with_its_line, 0, COUNT_OF(mistakes));
    tcase_add_loop_test(tests, each_limit_is_exact, 0, COUNT_OF(limits));
    tcase_add_test(tests, so_is_the_size);
    tcase_add_loop_test(tests, a_host_adds_a_device_over_memory, 0, 2);
    tcase_add_test(tests, a_device_that_does_not_fit_is_refused);
    return tests;
}
