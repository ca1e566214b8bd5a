/* The memory map, the sockets, FIRQ and the picture. */
#include "rig.h"

#define MASKED " orcc #$50\n"

enum {
    ROM_SIZE = 0x1000
};

static const char *const pulse_options[] = {"pulse=8", "pulse=32"};

START_TEST(the_map_has_its_holes_and_mirrors)
{
    switch_on("ram=5,id=3C");
    launch(" ldd #$1234\n std $ABFF\n std $F000\n std $E800\n sta $E5FC\n"
           " ldx $E1FF\n stx $B400\n ldb $E400\n stb $B402\n bra *");
    assert_memory(0xABFF, "\xFF\x34", 2);
    assert_memory(BUFFER, "\x3C\xFF\x12", 3);
    ck_assert_uint_eq(peek(0xF000), 0x20);
    ck_assert_uint_eq(peek(0xE800) & peek(0x0000) & peek(0xC000), 0xFF);
    ck_assert_uint_eq(peek(0xE7FD), peek(0xE601));
    switch_on(NULL);
    ck_assert_uint_eq(peek(0xE000), 0xA7);
}
END_TEST

static void scramble(const uint8_t *plain, uint8_t *dump)
{
    for (unsigned offset = 0; offset < ROM_SIZE; offset++) {
        unsigned pin = offset & 0xF00;
        for (unsigned line = 0; line < 8; line++)
            pin |= offset & 1U << line ? 0x80U >> line : 0;
        dump[pin] = (uint8_t)(plain[offset] % 16 * 16 + plain[offset] / 16);
    }
}

static void fit(uint16_t address, const uint8_t *plain, bool scrambled)
{
    uint8_t dump[ROM_SIZE];
    scramble(plain, dump);
    ck_assert_int_eq(m6x09_board_fit_rom(board, address, scrambled ? dump : plain, ROM_SIZE, NULL),
                     M6X09_OK);
}

START_TEST(each_socket_takes_both_forms_of_a_dump)
{
    uint16_t socket = (uint16_t[]){0x0000, 0x1000, 0x2000, 0xC000, 0xD000, 0xF000}[_i];
    uint8_t rom[ROM_SIZE];
    for (unsigned offset = 0; offset < ROM_SIZE; offset++)
        rom[offset] = (uint8_t)peek(0xF000 + offset);
    /* The second time round it has no mark at either end, like the later ROMs of a set. */
    for (unsigned turn = 0; turn < 4; turn++) {
        if (turn == 2)
            rom[0] = rom[ROM_SIZE - 2] = 0;
        fit(socket, rom, turn % 2 == 0);
        assert_memory(socket, rom, ROM_SIZE);
    }
    ck_assert_int_ne(m6x09_board_fit_rom(board, socket, rom, ROM_SIZE / 4, NULL), M6X09_OK);
}
END_TEST

START_TEST(a_2k_dump_fills_half_of_a_socket_but_not_the_monitors)
{
    uint8_t rom[ROM_SIZE] = "\x20\x06Short";
    memset(rom + ROM_SIZE / 2, 0xFF, ROM_SIZE / 2);
    ck_assert_int_eq(m6x09_board_fit_rom(board, 0x1000, rom, ROM_SIZE / 2, NULL), M6X09_OK);
    assert_memory(0x1000, rom, ROM_SIZE);
    ck_assert_int_ne(m6x09_board_fit_rom(board, 0xF000, rom, ROM_SIZE / 2, NULL), M6X09_OK);
}
END_TEST

START_TEST(noise_is_taken_to_be_like_the_dump_before_or_as_told)
{
    uint8_t noise[ROM_SIZE] = {0};
    uint64_t seed = 1;
    for (unsigned offset = 1; offset < ROM_SIZE; offset++)
        noise[offset] = (uint8_t)random_below(&seed, 256);
    static const uint8_t first[ROM_SIZE] = "\x20\x06Set";
    for (int scrambled = 0; scrambled < 2; scrambled++) {
        fit(0x0000, first, scrambled);
        fit(0x1000, noise, scrambled);
        assert_memory(0x1000, noise, ROM_SIZE);
    }
    switch_on("dumps=scrambled");
    fit(0x1000, noise, true);
    assert_memory(0x1000, noise, ROM_SIZE);
    switch_on("dumps=plain");
    fit(0x0000, first, true);
    ck_assert_uint_eq(peek(0x0000), 0x02);
}
END_TEST

/* A halted CPU steps one cycle at a time. */
static unsigned cycles_of_firq_in_ten_lines(void)
{
    unsigned low = 0;
    m6x09_cpu_set_line(cpu, M6X09_LINE_HALT, true);
    for (unsigned cycle = 0; cycle < 10 * 64; cycle++) {
        m6x09_cpu_step(cpu);
        low += m6x09_cpu_get_line(cpu, M6X09_LINE_FIRQ);
    }
    m6x09_cpu_set_line(cpu, M6X09_LINE_HALT, false);
    return low;
}

START_TEST(firq_pulses_each_line_until_cb2_clears_the_latch)
{
    switch_on(pulse_options[_i]);
    launch(MASKED "wait lda $B400\n beq wait\n sta $E602\n bra *");
    run(FRAME - m6x09_cpu_cycles(cpu) % FRAME);
    ck_assert_uint_eq(cycles_of_firq_in_ten_lines(), _i ? 320 : 80);
    poke(BUFFER, 5);
    run(100);
    ck_assert_uint_eq(cycles_of_firq_in_ten_lines(), 0);
    run(FRAME);
    ck_assert_uint_eq(cycles_of_firq_in_ten_lines(), _i ? 320 : 80);
}
END_TEST

typedef struct scan_log {
    uint64_t first_cycle;
    unsigned accesses, wrong;
} scan_log;

static void check_access(void *user, const m6x09_event *event)
{
    scan_log *log = user;
    if (log->accesses == 0)
        log->first_cycle = m6x09_cpu_cycles(cpu);
    unsigned line = log->accesses / 32;
    unsigned column = log->accesses++ % 32;
    log->wrong += m6x09_cpu_cycles(cpu) != log->first_cycle + line * 64 + column ||
                  event->address != 0xF600 + line / 16 * 32 + column ||
                  peek(0xE600) != 15 - line % 16;
}

START_TEST(the_monitor_scans_a_steady_line_in_64_cycles)
{
    switch_on(pulse_options[_i]);
    launch("next mul\n exg a,b\n pshs x,y\n puls x,y\n bra next");
    run(FRAME - m6x09_cpu_cycles(cpu) % FRAME);
    scan_log log;
    m6x09_cpu_add_hook(cpu, M6X09_EVENT_CYCLE, 0xF600, 0xF7FF, check_access, &log, NULL);
    uint64_t phase = 0;
    for (unsigned frame = 0; frame < 40; frame++) {
        log = (scan_log){0};
        run(FRAME - m6x09_cpu_cycles(cpu) % FRAME);
        ck_assert_uint_eq(log.accesses, 256 * 32);
        ck_assert_uint_eq(log.wrong, 0);
        ck_assert(frame == 0 || log.first_cycle % 64 == phase);
        phase = log.first_cycle % 64;
    }
}
END_TEST

START_TEST(rows_that_are_not_scanned_are_dark)
{
    echo("\f\001one\r\ntwo");
    poke(LINES, 1);
    ck_assert_str_eq(row_text(0), "one");
    ck_assert_str_eq(row_text(1), "");
    ck_assert_uint_eq(dots_at(32, 0), 0);
    launch(MASKED " bra *");
    ck_assert_str_eq(row_text(0), "");
}
END_TEST

START_TEST(any_access_shows_one_row_of_dots_unless_blanked)
{
    poke_bytes(SCREEN + 300, "   ", 3);
    launch(MASKED " lda #$0C\n sta $E600\nnext ldd #$0405\n sta $E602\n tst $F600+300\n"
                  " sta $F600+301\n stb $E602\n tst $F600+302\n bra next");
    ck_assert_uint_eq(dots_at(300, 3) & dots_at(301, 3), 0xFF);
    ck_assert_uint_eq(dots_at(300, 2) | dots_at(302, 3), 0);
}
END_TEST

START_TEST(the_window_opens_as_the_top_kilobyte_locks)
{
    switch_on(_i ? "charram=on" : "charram=off");
    poke_bytes(SCREEN + 7, "\xC1\x41\x42", 3);
    launch(MASKED " lda #1\n sta $E602\n lda #$5A\n sta $E207\n sta $BBFF\n sta $BC00\n"
                  " ldd $E208\n std $B400\n inc $E600\n lda $E207\n sta $B402\n dec $E600\n"
                  " lda #5\n sta $E602\n sta $BC01\n lda $E207\n sta $B403\n bra *");
    assert_memory(0xBBFF, "\x5A\x00\x05", 3);
    assert_memory(BUFFER, _i ? "\x5A\x00\x00\xFF" : "\xFF\xFF\xFF\xFF", 4);
}
END_TEST

START_TEST(a_snapshot_keeps_the_lock)
{
    launch(MASKED " lda #1\n sta $E602\nnext inc $BC00\n bra next");
    static uint8_t snapshot[1 << 17];
    size_t size = m6x09_board_save(board, snapshot, sizeof snapshot);
    switch_on(NULL);
    ck_assert_int_eq(m6x09_board_restore(board, snapshot, size, NULL), M6X09_OK);
    run(100);
    ck_assert_uint_eq(peek(0xBC00), 0);
}
END_TEST

START_TEST(every_shape_of_the_font_is_different)
{
    static uint8_t pixels[16][16][32][8 * 3];
    echo("\x0F");
    for (unsigned code = 0; code < 128; code++)
        poke(SCREEN + code, (uint8_t)(0x80 | code));
    run(2 * FRAME);
    m6x09_board_pixels(board, (uint8_t *)pixels, sizeof pixels);
    for (unsigned a = 0; a < 128; a++) {
        for (unsigned b = 0; b < a; b++) {
            unsigned line = 0;
            while (line < 16 &&
                   memcmp(pixels[a / 32][line][a % 32], pixels[b / 32][line][b % 32], 8 * 3) == 0)
                line++;
            if (line == 16)
                ck_abort_msg("%02X looks like %02X", a, b);
        }
    }
}
END_TEST

TCase *hardware_case(void)
{
    TCase *tests = new_case("hardware");
    tcase_add_test(tests, the_map_has_its_holes_and_mirrors);
    tcase_add_loop_test(tests, each_socket_takes_both_forms_of_a_dump, 0, 6);
    tcase_add_test(tests, a_2k_dump_fills_half_of_a_socket_but_not_the_monitors);
    tcase_add_test(tests, noise_is_taken_to_be_like_the_dump_before_or_as_told);
    tcase_add_loop_test(tests, firq_pulses_each_line_until_cb2_clears_the_latch, 0, 2);
    tcase_add_loop_test(tests, the_monitor_scans_a_steady_line_in_64_cycles, 0, 2);
    tcase_add_test(tests, rows_that_are_not_scanned_are_dark);
    tcase_add_test(tests, any_access_shows_one_row_of_dots_unless_blanked);
    tcase_add_loop_test(tests, the_window_opens_as_the_top_kilobyte_locks, 0, 2);
    tcase_add_test(tests, a_snapshot_keeps_the_lock);
    tcase_add_test(tests, every_shape_of_the_font_is_different);
    return tests;
}
