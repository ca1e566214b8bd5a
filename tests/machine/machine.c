/* m6x09_machine: names, options, the loader, where it starts, and snapshots. */
#include "support/support.h"
#include <6x09/6x09.h>
#include <6x09/machine.h>
#include <stdlib.h>
#include <string.h>

static m6x09_machine *machine;
static m6x09_cpu *cpu;
static m6x09_program file;
static m6x09_error error;
static uint8_t bytes[0x30000];
static uint8_t banks[0x40000];

static void tear_down(void)
{
    m6x09_machine_free(machine);
    m6x09_asm_free(file.assembler);
    m6x09_symbols_free(file.symbols);
    machine = NULL;
    file = (m6x09_program)M6X09_PROGRAM_INIT;
    error = (m6x09_error)M6X09_ERROR_INIT;
    memset(banks, 0, sizeof banks);
}

static void make(const char *name, const char *options)
{
    tear_down();
    machine = m6x09_machine_new(M6X09_MACHINE_ANY, name, options, &error);
    ck_assert_msg(machine, "%s", error.message);
    cpu = m6x09_machine_cpu(machine);
    file.assembler = m6x09_asm_new(m6x09_cpu_model(cpu));
    file.symbols = m6x09_symbols_new();
}

static m6x09_status load(const char *name, const void *data, size_t size, int32_t address)
{
    file.name = name;
    file.data = data;
    file.length = size;
    file.address = address;
    return m6x09_machine_load(machine, &file, &error);
}

static void load_text(const char *name, const char *text, int32_t address)
{
    ck_assert_msg(load(name, text, strlen(text), address) == M6X09_OK, "%s", error.message);
}

static uint32_t value_of(const char *name)
{
    uint32_t value = 0;
    ck_assert(m6x09_symbols_find(file.symbols, name, &value));
    return value;
}

static bool keep(void *user, const void *data, size_t size)
{
    memcpy(bytes + *(size_t *)user, data, size);
    *(size_t *)user += size;
    return true;
}

/* Puts a file in `bytes`, and returns its size. */
static size_t assemble_to(m6x09_format format, const char *source)
{
    m6x09_program built = M6X09_PROGRAM_INIT;
    size_t size = 0;
    built.data = source;
    built.length = strlen(source);
    built.assembler = file.assembler;
    built.image = m6x09_image_new();
    built.symbols = m6x09_symbols_new();
    ck_assert_int_eq(m6x09_program_read(&built, NULL), M6X09_OK);
    ck_assert_int_eq(m6x09_image_write(built.image, format, built.symbols, keep, &size, NULL),
                     M6X09_OK);
    m6x09_image_free(built.image);
    m6x09_symbols_free(built.symbols);
    return size;
}

START_TEST(names_choose_the_kind)
{
    make("HD6309", NULL);
    ck_assert_str_eq(m6x09_machine_name(machine), "hd6309");
    ck_assert(!m6x09_machine_mcu(machine) && !m6x09_machine_board(machine));
    make("MC68705P3", NULL);
    ck_assert_str_eq(m6x09_machine_name(machine), "mc68705p3");
    ck_assert_ptr_eq(m6x09_mcu_cpu(m6x09_machine_mcu(machine)), cpu);
    make("Pegasus", NULL);
    ck_assert_str_eq(m6x09_machine_name(machine), "pegasus");
    ck_assert_ptr_eq(m6x09_board_cpu(m6x09_machine_board(machine)), cpu);
    ck_assert_int_eq(m6x09_machine_move_memory(machine, bytes), M6X09_ERROR_UNSUPPORTED);

    ck_assert_ptr_null(m6x09_machine_new(M6X09_MACHINE_CPU, "pegasus", NULL, &error));
    ck_assert_ptr_null(m6x09_machine_new(M6X09_MACHINE_ANY, "z80", NULL, &error));
    ck_assert_str_eq(error.message, "there is no CPU, part or board named \"z80\"");
}
END_TEST

START_TEST(options_are_spelled_alike)
{
    static const char *const spellings[] = {"clock=1048576", "clock=0x100000", " CLOCK = $100000 ",
                                            ",clock=20000,,clock=0X100000,"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        make("mc6805p2", spellings[i]);
        ck_assert_uint_eq(m6x09_mcu_get_option(m6x09_machine_mcu(machine), M6X09_MCU_OPTION_CLOCK),
                          1 << 20);
        make("sbc", spellings[i]);
        ck_assert_uint_eq(m6x09_board_clock_rate(m6x09_machine_board(machine)), 1 << 20);
    }
    make("m6805", "address_bits=0xB,level-irq=on");
    ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS), 11);
    ck_assert_uint_eq(m6x09_cpu_get_option(cpu, M6X09_OPTION_LEVEL_IRQ), 1);
    make("sbc", "pace=1");
}
END_TEST

START_TEST(bad_options_are_named)
{
    static const char *const cases[][3] = {
        {"m6805", "address-bits=7", "address-bits=7 is out of range"},
        {"mc6809", "stack-bits=5", "stack-bits does not apply"},
        {"m6805", "clock=1", "no option 'clock'"},
        {"mc6805p2", "clock=0x100000000", "not \"0x100000000\""},
        {"mc6805p2", "clock", "option clock takes a number"},
        {"sbc", "clock=1e6", "option clock must be a number"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_ptr_null(m6x09_machine_new(M6X09_MACHINE_ANY, cases[i][0], cases[i][1], &error));
        ck_assert_msg(strstr(error.message, cases[i][2]), "%s", error.message);
    }
}
END_TEST

START_TEST(a_moved_file_takes_its_symbols)
{
    make("mc6809", NULL);
    size_t size = assemble_to(M6X09_FORMAT_ELF,
                              "port equ $1001\n org $1000\n nop\nstart bra start\n end start\n");
    ck_assert_int_eq(load("p.elf", bytes, size, 0x3000), M6X09_OK);
    ck_assert_uint_eq(value_of("start"), 0x3001);
    ck_assert_uint_eq(value_of("port"), 0x1001);
    m6x09_machine_reset(machine, NULL);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), 0x3001);
}
END_TEST

START_TEST(a_file_above_ffff_moves_down)
{
    static const char records[] = "S20601F0001239BD\n";
    make("mc6809", NULL);
    ck_assert_int_eq(load("p.s28", records, strlen(records), M6X09_NO_ADDRESS), M6X09_ERROR_RANGE);
    ck_assert_str_eq(error.file, "p.s28");
    load_text("p.s28", records, 0xF000);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0xF001), 0x39);
}
END_TEST

START_TEST(an_elf_file_above_ffff_takes_its_symbols_down)
{
    make("picothing", NULL);
    size_t size = assemble_to(M6X09_FORMAT_ELF, "port equ $12\n org $A55A\nstart rts\n");
    for (size_t i = 0; i + 4 <= size; i++)
        if (memcmp(bytes + i, "\0\0\xA5\x5A", 4) == 0)
            bytes[i + 1] = 1;
    ck_assert_int_eq(load("p.elf", bytes, size, 0x3000), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0x3000), 0x39);
    ck_assert_uint_eq(value_of("start"), 0x3000);
    ck_assert_uint_eq(value_of("port"), 0x12);

    file.region = m6x09_location_region(m6x09_cpu_locate(cpu, 0, M6X09_READ));
    ck_assert_int_eq(load("p.elf", bytes, size, M6X09_NO_ADDRESS), M6X09_OK);
    ck_assert_uint_eq(m6x09_cpu_region_memory(cpu, file.region)[0x1A55A], 0x39);
    ck_assert_uint_eq(value_of("start"), 0xA55A);
}
END_TEST

START_TEST(raw_bytes_need_a_natural_place)
{
    make("m6805", NULL);
    memset(bytes, 0x9D, 0x1000);
    ck_assert_int_eq(load("dump", bytes, 0xFFF, M6X09_NO_ADDRESS), M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(load("dump", bytes, 0x1000, M6X09_NO_ADDRESS), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0), 0x9D);

    make("mc6809", NULL);
    file.flags = M6X09_LOAD_ROM;
    /* INC $FFFB, and the vector. */
    ck_assert_int_eq(load("rom", "\x7C\xFF\xFB\xFF\xFB", 5, M6X09_NO_ADDRESS), M6X09_OK);
    m6x09_machine_reset(machine, NULL);
    m6x09_machine_run(machine, 1);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_PC), 0xFFFE);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0xFFFB), 0x7C);
}
END_TEST

START_TEST(a_stated_format_overrules_the_content)
{
    make("mc6809", NULL);
    file.format = M6X09_FORMAT_RAW;
    load_text("p.s19", "S104010012E8\n", 0x200);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0x200), 'S');
    file.format = M6X09_FORMAT_TEXT;
    load_text("p.txt", " inca\n", 0x200);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0x200), 0x4C);
}
END_TEST

START_TEST(a_refused_file_changes_nothing)
{
    static const char source[] = " org $FFF\nlost fcb 1,2\n";
    make("m6805", NULL);
    ck_assert_int_eq(load("p.asm", source, strlen(source), M6X09_NO_ADDRESS), M6X09_ERROR_RANGE);
    ck_assert_str_eq(error.file, "p.asm");
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0xFFF), 0);
    ck_assert(!m6x09_symbols_find(file.symbols, "lost", NULL));

    ck_assert_int_eq(load("p.asm", "a equ 1\n", 8, M6X09_NO_ADDRESS), M6X09_ERROR_FORMAT);
    file.flags = M6X09_LOAD_ALLOW_EMPTY;
    load_text("p.asm", "one equ 1\n", M6X09_NO_ADDRESS);
    ck_assert_uint_eq(value_of("one"), 1);
    file.size = 0;
    ck_assert_int_eq(m6x09_machine_load(machine, &file, NULL), M6X09_ERROR_ARGUMENT);
}
END_TEST

START_TEST(files_fill_a_region)
{
    make("mc6809", NULL);
    m6x09_cpu_add_region(cpu, "banks", banks, sizeof banks, &file.region);
    memset(bytes, 0xA5, sizeof bytes);
    ck_assert_int_eq(load("rom", bytes, sizeof bytes, 0x10001), M6X09_ERROR_RANGE);
    ck_assert_int_eq(banks[0x10001], 0);
    ck_assert_int_eq(load("rom", bytes, sizeof bytes, 0x10000), M6X09_OK);
    ck_assert(banks[0xFFFF] == 0 && memcmp(banks + 0x10000, bytes, sizeof bytes) == 0);

    load_text("p.s28", "S20601F0001239BD\n", M6X09_NO_ADDRESS);
    ck_assert_mem_eq(banks + 0x1F000, "\x12\x39\xA5", 3);

    load_text("p.asm", " org $8000\nfar jmp far\n rmb 1\n fcb 7\n", 0x20000);
    ck_assert_mem_eq(banks + 0x20000, "\x7E\x80\x00\xA5\x07", 5);
    ck_assert_uint_eq(value_of("far"), 0x8000);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0x8000), 0);
    ck_assert_int_eq(load("p.asm", " fdb 1\n", 7, sizeof banks - 1), M6X09_ERROR_RANGE);
    ck_assert_int_eq(load("p.asm", " nop\n", 5, sizeof banks), M6X09_ERROR_RANGE);
    file.region++;
    ck_assert_int_eq(load("p.asm", " nop\n", 5, 0), M6X09_ERROR_RANGE);
}
END_TEST

START_TEST(a_snapshot_brings_back_any_machine)
{
    static const char *const names[] = {"mc6809", "m6805", "mc146805e2", "sbc"};
    make(names[_i], NULL);
    load_text("p.asm", " org $100\nagain inc $40\n bra again\n", M6X09_NO_ADDRESS);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x100);
    size_t size = m6x09_machine_save(machine, bytes, sizeof bytes);
    m6x09_machine_run(machine, 1);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0x40), 1);
    ck_assert_int_eq(m6x09_machine_restore(machine, bytes, size, &error), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0x40), 0);
    make("hd6309", NULL);
    ck_assert_int_eq(m6x09_machine_restore(machine, bytes, size, &error), M6X09_ERROR_MISMATCH);
}
END_TEST

static void map(m6x09_range range)
{
    range.size = sizeof range;
    ck_assert_msg(m6x09_machine_map(machine, &range, &error) == M6X09_OK, "%s", error.message);
}

static uint8_t read_low_byte(void *user, uint16_t address)
{
    (void)user;
    return (uint8_t)address;
}

static void count_release(void *user)
{
    ++*(int *)user;
}

START_TEST(ranges_cover_each_other_to_the_byte)
{
    enum {
        RANGES = 200,
        SIZE = 0x400
    };
    int owner[SIZE] = {0};
    int releases[RANGES] = {0};
    uint32_t random = 1;
    make(_i ? "m6805" : "mc6809", NULL);
    for (size_t i = 0; i < sizeof banks; i++)
        banks[i] = (uint8_t)(i / SIZE);
    for (int n = 1; n < RANGES; n++) {
        random = random * 1664525 + 1013904223;
        uint16_t first = (random >> 8) % SIZE;
        uint16_t last = (uint16_t)(first + (random >> 20) % (SIZE - first));
        map((m6x09_range){.kind = n % 3,
                          .first = first,
                          .last = last,
                          .buffer = banks + (size_t)n * SIZE,
                          .read = read_low_byte,
                          .release = count_release,
                          .user = &releases[n]});
        for (int at = first; at <= last; at++)
            owner[at] = n;
        bool shows[RANGES] = {false};
        int faults = 0;
        for (int at = 0; at < SIZE; at++) {
            shows[owner[at]] = true;
            faults += m6x09_cpu_peek(cpu, (uint16_t)at) != (owner[at] % 3 == 2 ? -1 : owner[at]);
        }
        for (int older = 1; older <= n; older++)
            faults += releases[older] != !shows[older];
        ck_assert_int_eq(faults, 0);
    }
}
END_TEST

static void switch_bank(void *user, uint16_t address, uint8_t value)
{
    (void)user, (void)address;
    map((m6x09_range){.first = 0x4000, .last = 0x4FFF, .buffer = banks, .offset = value * 0x1000U});
}

START_TEST(a_snapshot_needs_its_own_bank)
{
    make("mc6809", NULL);
    map((m6x09_range){.kind = M6X09_RANGE_IO, .first = 0x11, .last = 0x11, .write = switch_bank});
    map((m6x09_range){.kind = M6X09_RANGE_ROM, .first = 0x12, .last = 0x12});
    load_text("p.asm", " ldd #$0205\n std $10\n std $11\n stb $4000\n bra *\n", 0x100);
    m6x09_machine_reset(machine, NULL);
    m6x09_machine_run(machine, 100);
    ck_assert_mem_eq(m6x09_machine_memory(machine) + 0x10, "\2\0\0", 3);
    ck_assert_int_eq(banks[0x2000], 5);
    ck_assert_uint_eq(m6x09_machine_buffer_number(machine, banks), 1);

    size_t size = m6x09_machine_save(machine, bytes, sizeof bytes);
    banks[0x2000] = 0;
    switch_bank(NULL, 0, 3);
    ck_assert_int_eq(m6x09_machine_restore(machine, bytes, size, &error), M6X09_ERROR_MISMATCH);
    ck_assert_ptr_nonnull(strstr(error.message, "4000-4FFF"));
    switch_bank(NULL, 0, 2);
    ck_assert_int_eq(m6x09_machine_restore(machine, bytes, size, &error), M6X09_OK);
    ck_assert(banks[0x2000] == 5 && banks[0x3000] == 0);
}
END_TEST

START_TEST(a_bad_range_is_refused)
{
    static const m6x09_range bad[] = {
        {.size = sizeof bad[0], .first = 2, .last = 1},
        {.size = sizeof bad[0], .last = 0x1000},
        {.size = sizeof bad[0], .kind = M6X09_RANGE_IO, .last = 15, .location = 0x1000000},
        {.size = sizeof(size_t)}};
    make("m6805", NULL);
    ck_assert_int_ne(m6x09_machine_map(machine, &bad[_i], &error), M6X09_OK);
    ck_assert_int_eq(m6x09_machine_move_memory(machine, bytes), M6X09_OK);
    ck_assert_ptr_eq(m6x09_cpu_mapped(cpu, 1, M6X09_WRITE), bytes + 1);
}
END_TEST

START_TEST(each_escape_is_one_keystroke_or_wait)
{
    static const char *const bad[] = {"\\", "\\q", "\\x", "\\400", "\\{", "\\{ESC", "\\{NONE}"};
    make("pegasus", NULL);
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        ck_assert_int_ne(m6x09_machine_type_escaped(machine, bad[i], &error), M6X09_OK);
    ck_assert_uint_eq(m6x09_machine_pending(machine), 0);
    ck_assert_int_eq(m6x09_machine_type_escaped(machine, "1\\r\\x31\\061\\w\\{ESC}", &error),
                     M6X09_OK);
    ck_assert_uint_eq(m6x09_machine_pending(machine), 6);
    make("mc6809", NULL);
    ck_assert_int_eq(m6x09_machine_type_escaped(machine, "1", &error), M6X09_ERROR_UNSUPPORTED);
}
END_TEST

static uint8_t *copy_and_switch(void *copy)
{
    switch_bank(NULL, 0, 1);
    return copy;
}

START_TEST(a_poke_goes_to_what_shows_once_the_copy_is_made)
{
    uint8_t rom[2] = {0};
    uint8_t copy[2] = {0};
    make("mc6809", NULL);
    map((m6x09_range){.kind = M6X09_RANGE_ROM,
                      .first = 0x4000,
                      .last = 0x4001,
                      .buffer = rom,
                      .copy = copy_and_switch,
                      .user = copy});
    ck_assert_int_eq(m6x09_cpu_poke(cpu, 0x4001, 7), M6X09_OK);
    ck_assert(rom[1] == 0 && copy[1] == 0 && banks[0x1001] == 7);
}
END_TEST

static void switch_from_hook(void *user, const m6x09_event *event)
{
    (void)user, (void)event;
    switch_bank(NULL, 0, 1);
}

/* A buffer that has been released is freed, which ASan would see the history read. */
START_TEST(a_history_lets_go_of_a_bank_that_a_hook_covers)
{
    uint8_t *bank = calloc(0x1000, 1);
    make("mc6809", NULL);
    map((m6x09_range){
        .first = 0x4000, .last = 0x4FFF, .buffer = bank, .release = free, .user = bank});
    load_text("p.asm", " nop\n inc $4000\n", 0x100);
    m6x09_machine_reset(machine, NULL);
    m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE, 0x100, 0x100, switch_from_hook, NULL, NULL);
    m6x09_debugger *debugger = m6x09_debugger_new(cpu);
    ck_assert_int_eq(m6x09_machine_record(machine, debugger, 1 << 20, NULL), M6X09_OK);
    m6x09_debugger_start_steps(debugger, M6X09_STEP_INTO, 2, NULL, NULL);
    ck_assert_int_eq(m6x09_debugger_run(debugger, 100), M6X09_REASON_STEP);
    m6x09_debugger_start(debugger, M6X09_BACK_INTO, NULL);
    ck_assert_int_eq(m6x09_debugger_run(debugger, 100), M6X09_REASON_HISTORY_START);
    ck_assert_int_eq(banks[0x1000], 1);
    m6x09_debugger_free(debugger);
}
END_TEST

/* The Pico-Thing's table and the Multicomp09's registers are both of the type "mapper". */
START_TEST(only_an_item_that_is_shown_can_be_written)
{
    make("picothing", NULL);
    m6x09_board *board = m6x09_machine_board(machine);
    ck_assert_int_eq(m6x09_board_write_item(board, "dat", "control", 9, NULL),
                     M6X09_ERROR_ARGUMENT);
    ck_assert_int_eq(m6x09_board_write_item(board, "task", "value", 9, NULL), M6X09_ERROR_ARGUMENT);
    ck_assert(m6x09_cpu_peek(cpu, 0xFE00) == 0 && m6x09_cpu_peek(cpu, 0xFFC0) == 0);
    ck_assert_int_eq(m6x09_board_write_item(board, "task", "task", 9, NULL), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 0xFFC0), 9);
}
END_TEST

static bool drop_text(void *user, const void *text, size_t size)
{
    (void)user, (void)text, (void)size;
    return true;
}

START_TEST(the_pins_of_a_part_on_a_board_can_be_driven)
{
    make("assist05", NULL);
    m6x09_debugger *debugger = m6x09_debugger_new(cpu);
    m6x09_session *session = m6x09_session_new(debugger, NULL, drop_text, NULL);
    ck_assert_int_eq(m6x09_machine_add_commands(machine, session), M6X09_OK);
    ck_assert_int_eq(m6x09_session_execute(session, "pin pb2 0", NULL), M6X09_OK);
    ck_assert_int_eq(m6x09_cpu_peek(cpu, 1), 0xFB);
    m6x09_session_free(session);
    m6x09_debugger_free(debugger);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("machine");
    tcase_add_checked_fixture(tests, tear_down, tear_down);
    tcase_add_test(tests, names_choose_the_kind);
    tcase_add_test(tests, options_are_spelled_alike);
    tcase_add_test(tests, bad_options_are_named);
    tcase_add_test(tests, a_moved_file_takes_its_symbols);
    tcase_add_test(tests, a_file_above_ffff_moves_down);
    tcase_add_test(tests, an_elf_file_above_ffff_takes_its_symbols_down);
    tcase_add_test(tests, raw_bytes_need_a_natural_place);
    tcase_add_test(tests, a_stated_format_overrules_the_content);
    tcase_add_test(tests, a_refused_file_changes_nothing);
    tcase_add_test(tests, files_fill_a_region);
    tcase_add_loop_test(tests, a_snapshot_brings_back_any_machine, 0, 4);
    tcase_add_loop_test(tests, ranges_cover_each_other_to_the_byte, 0, 2);
    tcase_add_test(tests, a_snapshot_needs_its_own_bank);
    tcase_add_loop_test(tests, a_bad_range_is_refused, 0, 4);
    tcase_add_test(tests, each_escape_is_one_keystroke_or_wait);
    tcase_add_test(tests, a_poke_goes_to_what_shows_once_the_copy_is_made);
    tcase_add_test(tests, a_history_lets_go_of_a_bank_that_a_hook_covers);
    tcase_add_test(tests, only_an_item_that_is_shown_can_be_written);
    tcase_add_test(tests, the_pins_of_a_part_on_a_board_can_be_driven);
    return run_cases("machine", &tests, 1);
}
