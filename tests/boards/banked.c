/* The Pico-Thing and the Multicomp09, and how consoles wait. */
#include "rig.h"

#include <6x09/region.h>
#include <stdio.h>
#include <string.h>

enum {
    BLOCK = 0x2000,
    MMU_CONTROL = 0xFFDE,
    MMU_DATA = 0xFFDF
};

static m6x09_board *board;

static void tear_down(void)
{
    m6x09_board_free(board);
}

static unsigned word_at(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

START_TEST(tasks_run_in_separate_banks)
{
    board = start_tasks(_i ? "cpu=hd6309" : NULL);
    m6x09_board_run(board, 2000000 + 10000);
    const uint8_t *ram = region(board, "ram");
    const uint8_t *kernel = ram + 7 * (size_t)BLOCK;
    for (size_t task = 1; task <= 4; task++) {
        ck_assert_uint_eq(word_at(kernel + 2 * (task - 1)), 500500 * task & 0xFFFF);
        ck_assert_uint_eq(word_at(ram + (1 + 7 * task) * BLOCK), task);
    }
    ck_assert_uint_eq(word_at(kernel + 16), 50);
    ck_assert_uint_eq(m6x09_cpu_get_task(m6x09_board_cpu(board)), shown(board, "task", "task"));
}

START_TEST(the_pico_things_table_takes_effect_at_once_and_spares_the_top)
{
    board = make("picothing", NULL);
    put(board, 0xFFF0, 0x11);
    put(board, 0xFE07, 0xFF);
    put(board, 0xFDFF, 0x22);
    ck_assert_uint_eq(region(board, "ram")[0x1FFDFF], 0x22);
    put(board, 0xFE00 + 31 * 8 + 3, 0xFF);
    ck_assert_uint_eq(get(board, 0x7DFF), 0);
    put(board, 0xFFC0, 0xFF);
    ck_assert_uint_eq(get(board, 0x7DFF), 0x22);
    ck_assert_uint_eq(get(board, 0xFFC0), 31);
    ck_assert_uint_eq(get(board, 0xFE07), 0xFF);
    ck_assert_uint_eq(get(board, 0xFFF0), 0x11);
}

START_TEST(the_multicomps_rom_hides_ram_from_reads_only)
{
    board = make("multicomp09", NULL);
    put(board, 0xE123, 0x33);
    ck_assert_uint_eq(get(board, 0xE123), 0xFF);
    put(board, MMU_CONTROL, 0x80);
    ck_assert_uint_eq(get(board, 0xE123), 0x33);
    m6x09_board_reset(board, NULL);
    ck_assert_uint_eq(get(board, 0xE123), 0xFF);
}

static void assert_location(uint16_t address, unsigned access, const char *name, uint32_t offset)
{
    const m6x09_cpu *cpu = m6x09_board_cpu(board);
    m6x09_location location = m6x09_cpu_locate(cpu, address, access);
    ck_assert_pstr_eq(m6x09_cpu_region_name(cpu, m6x09_location_region(location)), name);
    ck_assert_uint_eq(m6x09_location_offset(location), offset);
}

START_TEST(memory_beside_a_device_or_under_a_rom_has_its_location)
{
    board = make("multicomp09", NULL);
    assert_location(0xFFF0, M6X09_READ, "rom", 0x1FF0);
    assert_location(0xE123, M6X09_WRITE, "ram", 0xE123);
    put(board, MMU_CONTROL, 0xA7);
    put(board, MMU_DATA, 0x80 | 9);
    assert_location(0xFFF0, M6X09_READ, "ram", 9 * BLOCK + 0x1FF0);
    assert_location(0xE123, M6X09_WRITE, NULL, 0xE123);
}

START_TEST(ticks_and_runs_agree)
{
    m6x09_board *ticked = start_tasks(NULL);
    board = start_tasks(NULL);
    m6x09_board_run(board, 90000);
    while (now(ticked) < now(board))
        m6x09_cpu_tick(m6x09_board_cpu(ticked));
    assert_same_state(board, ticked);
    m6x09_board_free(ticked);
}

START_TEST(the_multicomps_mapper_has_two_tasks_protection_and_a_fixed_top)
{
    board = make("multicomp09", NULL);
    uint8_t *ram = region(board, "ram");
    for (unsigned block = 1; block < 128; block++)
        ram[block * BLOCK + 0x1E00] = ram[block * BLOCK + 0x1DFF] = (uint8_t)block;
    static const uint8_t entries[16] = {0, 127, 0x80 | 9, 3, 4, 5, 6, 20, 0, 1, 2, 3, 4, 5, 6, 30};
    for (uint8_t entry = 0; entry < 16; entry++) {
        put(board, MMU_CONTROL, 0x80 | entry);
        put(board, MMU_DATA, entries[entry]);
    }
    ck_assert_uint_eq(get(board, 0x3E00), 1);
    put(board, MMU_CONTROL, 0xA0);
    put(board, 0x5E00, 0);
    ck_assert_uint_eq(get(board, 0x3E00), 127);
    ck_assert_uint_eq(get(board, 0x5E00), 9);
    ck_assert_uint_eq(get(board, 0xFE00), 20);

    put(board, MMU_CONTROL, 0x60);
    ck_assert_uint_eq(m6x09_cpu_get_task(m6x09_board_cpu(board)), 1);
    ck_assert_uint_eq(get(board, 0xFDFF), 30);
    ck_assert_uint_eq(get(board, 0xFE00), 7);
    put(board, MMU_CONTROL, 0xA0);
    ck_assert_uint_eq(get(board, 0xFE00), 7);
    put(board, MMU_CONTROL, 0x80);
    put(board, MMU_CONTROL, 0xA0);
    ck_assert_uint_eq(get(board, 0xFE00), 20);
}

/* Each NMI notes the low byte of the address that it came before, and steps again. */
static const char stepper[] = " org $200\n lda #$80\n sta $FFDE\n ldx #step\n stx $FFFC\n"
                              " lds #$200\n ldx #$10\n pshs x\n ldx #code\n stx ,s\n"
                              " leas -9,s\n pshs cc\n lda #$D0\n sta ,s\n ldu #$20\n stu <$10\n"
                              "go lda #$10\n sta $FFDE\n rti\n"
                              "step lda 11,s\n sta [$10]\n inc <$11\n bra go\n"
                              " org $300\ncode nop\n nop\n mul\n ldd #1\nstop bra stop\n";

START_TEST(the_multicomp_steps_one_instruction_at_a_time)
{
    board = make("multicomp09", NULL);
    start(board, stepper);
    m6x09_board_run(board, 600);
    ck_assert_mem_eq(region(board, "ram") + 0x20, "\1\2\3\6\6", 5);
}

START_TEST(the_multicomps_timer_is_served_by_inc)
{
    board = make("multicomp09", "clock=100000");
    start(board, " org $200\n lda #2\n sta $FFDD\nwait sync\n inc $FFDD\n inc <$10\n bra wait\n");
    m6x09_board_run(board, 101000);
    ck_assert_uint_eq(region(board, "ram")[0x10], 50);
    ck_assert_uint_eq(get(board, 0xFFDD), 0x02);
}

START_TEST(the_multicomps_gpio_reads_its_outputs_and_ones_for_inputs)
{
    board = make("multicomp09", NULL);
    put(board, 0xFFD6, 3);
    put(board, 0xFFD7, 0xF0);
    put(board, 0xFFD6, 2);
    put(board, 0xFFD7, 0x05);
    ck_assert_uint_eq(get(board, 0xFFD7), 0xF5);
}

START_TEST(an_acia_works_without_a_master_reset)
{
    board = make("sbc", NULL);
    start(board, " org $200\n lda #$95\n sta $A000\nwait lda $A000\n bita #2\n beq wait\n"
                 " lda #'A\n sta $A001\n bra *\n");
    m6x09_board_run(board, 1000);
    ck_assert_str_eq(printed(board), "A");
}

/* As an operating system: interrupts fill a buffer of 8, and each line is then 2 s of work.
 * The tick's handler also looks at the console. */
static const char slow_shell[] =
    " org $200\n lds #$200\n lda #$95\n sta $FFC4\n inc $FFC8\n clrb\n"
    "wait orcc #$10\n cmpb <$10\n bne take\n cwai #$EF\n bra wait\n"
    "take andcc #$EF\n incb\n andb #7\n ldx #$20\n lda b,x\n sta $FFC5\n cmpa #13\n bne wait\n"
    " ldx #0\nwork pshs d,x,y,u\n puls d,x,y,u\n pshs d,x,y,u\n puls d,x,y,u\n leax -1,x\n bne "
    "work\n bra wait\n"
    "serve tst $FFC9\n lda $FFC4\n bpl done\n"
    " ldb <$10\n incb\n andb #7\n stb <$10\n lda $FFC5\n ldx #$20\n sta b,x\ndone rti\n"
    " org $FFF8\n fdb serve\n";

START_TEST(a_script_waits_for_a_busy_system_between_lines)
{
    static const char script[] = "first\rsecond\rthird\rfourth\r";
    board = make("picothing", NULL);
    start(board, slow_shell);
    m6x09_board_send(board, script, strlen(script), NULL);
    while (!m6x09_board_silent(board))
        m6x09_board_run(board, 50000);
    ck_assert_str_eq(printed(board), script);
}

/* A monitor waits in a tight loop, then boots a system that sets the port up and polls slowly. */
START_TEST(a_new_program_is_not_judged_by_the_old_ones_haste)
{
    board = make("multicomp09", NULL);
    start(board, " org $200\nfast lda $FFD0\n lsra\n bcc fast\n lda $FFD1\n clr $FFD0\n"
                 "slow decb\n bne slow\n lda $FFD0\n lsra\n bcc slow\n lda $FFD1\n sta $FFD1\n"
                 " bra slow\n");
    m6x09_board_send(board, "ab", 2, NULL);
    m6x09_board_run(board, 100000);
    ck_assert_str_eq(printed(board), "b");
}

/* Skipping a polling loop. Any hook prevents it, and so gives the run to compare with. */

static const char *const loop_bodies[] = {
    " bsr spare\n",        /* which writes the stack, but the same again */
    " inc <$10\n clra\n",  /* counts in memory */
    " leay 1,y\n clra\n",  /* counts in a register */
    " tst $FFC6\n",        /* polls the other port too */
    " tst $FFC9\n clra\n", /* takes the tick for itself */
};

static void ignore(void *user, const m6x09_event *event)
{
    (void)user;
    (void)event;
}

static m6x09_board *start_polling(const char *body)
{
    char source[512];
    snprintf(source, sizeof source,
             " org $200\n lds #$200\n inc $FFC8\n andcc #$EF\npoll\n%s"
             " lda $FFC4\n lsra\n bcc poll\n lda $FFC5\n sta $FFC5\n bra poll\nspare rts\n"
             "tick tst $FFC9\n inc <$11\n rti\n org $FFF8\n fdb tick\n",
             body);
    m6x09_board *made = make("picothing", NULL);
    start(made, source);
    m6x09_board_pause(made, 130, NULL);
    m6x09_board_send(made, "ok", 2, NULL);
    return made;
}

START_TEST(skipping_a_polling_loop_changes_nothing)
{
    m6x09_board *hooked = start_polling(loop_bodies[_i]);
    board = start_polling(loop_bodies[_i]);
    m6x09_cpu_add_hook(m6x09_board_cpu(hooked), M6X09_EVENT_EXECUTE, 0x8000, 0x8000, ignore, NULL,
                       NULL);
    for (uint64_t slice = 30011; slice < 500000; slice *= 2) {
        m6x09_board_run(board, slice);
        m6x09_board_run(hooked, slice);
        assert_same_state(board, hooked);
    }
    ck_assert_str_eq(printed(board), "ok");
    m6x09_board_free(hooked);
}

/* Run cycle by cycle, this would take hours, and the test would time out. */
START_TEST(a_waiting_board_skips_to_its_next_event)
{
    board = start_board(_i ? "multicomp09" : "sbc", NULL);
    m6x09_board_run(board, 1ULL << 42);
    ck_assert_uint_lt(now(board) - (1ULL << 42), 20);
    m6x09_board_send(board, "x", 1, NULL);
    m6x09_board_run(board, 10000);
    ck_assert_str_eq(printed(board), ">xx");
}

TCase *banked_case(void)
{
    TCase *tests = tcase_create("banked");
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, tasks_run_in_separate_banks, 0, 2);
    tcase_add_test(tests, the_pico_things_table_takes_effect_at_once_and_spares_the_top);
    tcase_add_test(tests, the_multicomps_rom_hides_ram_from_reads_only);
    tcase_add_test(tests, memory_beside_a_device_or_under_a_rom_has_its_location);
    tcase_add_test(tests, ticks_and_runs_agree);
    tcase_add_test(tests, the_multicomps_mapper_has_two_tasks_protection_and_a_fixed_top);
    tcase_add_test(tests, the_multicomp_steps_one_instruction_at_a_time);
    tcase_add_test(tests, the_multicomps_timer_is_served_by_inc);
    tcase_add_test(tests, the_multicomps_gpio_reads_its_outputs_and_ones_for_inputs);
    tcase_add_test(tests, an_acia_works_without_a_master_reset);
    tcase_add_test(tests, a_script_waits_for_a_busy_system_between_lines);
    tcase_add_test(tests, a_new_program_is_not_judged_by_the_old_ones_haste);
    tcase_add_loop_test(tests, skipping_a_polling_loop_changes_nothing, 0, COUNT_OF(loop_bodies));
    tcase_add_loop_test(tests, a_waiting_board_skips_to_its_next_event, 0, 2);
    return tests;
}
