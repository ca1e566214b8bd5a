/* CPUs, devices, tapes, MCUs and boards, with their snapshots. None allocates while it runs. */
#include "boards/programs.h"
#include "cpu/translate/eager.h"
#include "translate/counter.h"
#include "trial.h"

#include <6x09/machine.h>
#include <6x09/mc6821.h>
#include <6x09/mc6840.h>
#include <6x09/mc6850.h>
#include <6x09/mcu.h>
#include <6x09/mos6522.h>
#include <6x09/mos6532.h>
#include <6x09/serial.h>

enum {
    RATE = 1000000
};

static kept_file file;

static uint8_t read_noise(void *seed, uint16_t address)
{
    (void)address;
    return (uint8_t)random_below(seed, 0x100);
}

static void fill_with_noise(uint8_t *memory, size_t size, uint64_t *seed)
{
    for (size_t i = 0; i < size; i++)
        memory[i] = read_noise(seed, 0);
}

/* Random code reaches every kind of instruction, and a reset ends each wait. */
static void run_noise(m6x09_cpu *cpu)
{
    for (int round = 0; round < 200; round++) {
        m6x09_cpu_reset(cpu);
        m6x09_cpu_set_line(cpu, M6X09_LINE_IRQ, round % 2);
        m6x09_cpu_step(cpu);
        m6x09_cpu_run(cpu, 200);
    }
}

SCENARIO(cpus)
{
    static uint8_t memory[0x8000];
    uint64_t seed = first_seed();
    fill_with_noise(memory, sizeof memory, &seed);
    m6x09_cpu *cpu;
    MAKE(cpu, m6x09_cpu_new((m6x09_model)variant));
    m6x09_cpu_set_bus(cpu, read_noise, NULL, &seed);
    WITHOUT_ALLOCATING(run_noise(cpu));
    WITHOUT_ALLOCATING(m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE));
    WITHOUT_ALLOCATING(run_noise(cpu));
    WITHOUT_ALLOCATING(file.size = m6x09_cpu_save(cpu, file.bytes, sizeof file.bytes));
    WITHOUT_ALLOCATING(m6x09_cpu_restore(cpu, file.bytes, file.size, &error));
    ck_assert_int_eq(error.status, M6X09_OK);
    m6x09_cpu_free(cpu);
}

SCENARIO(translator)
{
    static uint8_t memory[0x10000];
    uint64_t seed = first_seed();
    fill_with_noise(memory, sizeof memory, &seed);
    m6x09_cpu *cpu;
    MAKE(cpu, m6x09_cpu_new((m6x09_model)variant));
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    MUST(m6x09_cpu_set_option(cpu, X09_OPTION_TRANSLATE_EAGERLY, 1));
    MUST(m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, 1));
    WITHOUT_ALLOCATING(run_noise(cpu));
    ck_assert_uint_gt(m6x09_cpu_engine_cycles(cpu, M6X09_ENGINE_TRANSLATED), 0);
    note(NULL, memory, sizeof memory);
    m6x09_cpu_free(cpu);
}

/* A run that cannot have a translator carries on without it. */
SCENARIO(translator_that_starts_by_itself)
{
    m6x09_machine *machine;
    MAKE(machine, m6x09_machine_new(M6X09_MACHINE_CPU, "mc6809", NULL, &error));
    m6x09_cpu *cpu = m6x09_machine_cpu(machine);
    start_counting(cpu, 0x1000, 3);
    WITHOUT_ALLOCATING(counts_rightly(cpu, 3, LOOPS_TO_GAIN - 1000));
    begin_call();
    bool is_right = counts_rightly(cpu, 3, 20000);
    bool refused = end_call();
    ck_assert(is_right);
    ck_assert_int_eq(translated_cycles(cpu) == 0, refused);
    WITHOUT_ALLOCATING(counts_rightly(cpu, 3, LOOPS_TO_GAIN));
    m6x09_machine_free(machine);
}

#define MAKE_AND_FREE(name, arguments)              \
    do {                                            \
        m6x09_##name *device;                       \
        MAKE(device, m6x09_##name##_new arguments); \
        m6x09_##name##_free(device);                \
    } while (0)

SCENARIO(devices)
{
    MAKE_AND_FREE(mc6821, ());
    MAKE_AND_FREE(mc6840, ());
    MAKE_AND_FREE(mc6850, (RATE, 153600, 153600));
    MAKE_AND_FREE(mos6522, ());
    MAKE_AND_FREE(mos6532, ());
    MAKE_AND_FREE(serial, (RATE, 9600, 1));
}

static m6x09_status record_tone(m6x09_tape *tape)
{
    m6x09_status status = M6X09_OK;
    for (uint64_t edge = 0; edge < 3000 && status == M6X09_OK; edge++)
        status = m6x09_tape_record(tape, edge % 2, edge * 500);
    return status;
}

static m6x09_status write_wav(const m6x09_tape *tape, m6x09_error *cause)
{
    return m6x09_tape_write_wav(tape, 8000, 8, 1, keep, emptied(&file), cause);
}

/* A tape that has lost an edge is never written as if it were whole. */
SCENARIO(recording)
{
    m6x09_tape *tape;
    MAKE(tape, m6x09_tape_new(RATE));
    begin_call();
    m6x09_status status = record_tone(tape);
    ck_assert_int_eq(status, end_call() ? M6X09_ERROR_MEMORY : M6X09_OK);
    if (status != M6X09_OK)
        ck_assert_int_eq(write_wav(tape, NULL), status);
    m6x09_tape_free(tape);
}

SCENARIO(wav_files)
{
    m6x09_tape *tape = m6x09_tape_new(RATE);
    ck_assert_int_eq(record_tone(tape), M6X09_OK);
    MUST(write_wav(tape, &error));
    MUST(m6x09_tape_read_wav(tape, file.bytes, file.size, &error));
    MUST(write_wav(tape, &error));
    m6x09_tape_free(tape);
}

static void note_pin(void *user, m6x09_pin pin, m6x09_level level, uint64_t cycle)
{
    (void)user;
    note_number(cycle << 16 | (unsigned)pin << 8 | level);
}

/* Counts on port A and in each register after it, wherever the part has room for that. */
static m6x09_image *counting_program(const m6x09_mcu *mcu)
{
    static const uint8_t code[] = {
        0xA6, 0xFF, 0xB7, 0x04, /* LDA #$FF, STA DDRA */
        0x3C, 0x00, 0x3C, 0x09, /* INC PORTA, INC TCR */
        0x20, 0xFA,             /* BRA *-4 */
    };
    unsigned bits = m6x09_cpu_get_option(m6x09_mcu_cpu(mcu), M6X09_OPTION_ADDRESS_BITS);
    unsigned start = m6x09_mcu_region_at(mcu, 0x80) == M6X09_MCU_REGION_RAM ? 0x100 : 0x80;
    const uint8_t vector[] = {start >> 8, start & 0xFF};
    m6x09_image *image;
    MAKE(image, m6x09_image_new());
    MUST(m6x09_image_put(image, start, code, sizeof code));
    MUST(m6x09_image_put(image, (1U << bits) - 2, vector, sizeof vector));
    return image;
}

SCENARIO(mcus)
{
    m6x09_mcu *mcu;
    MAKE(mcu, m6x09_mcu_new(m6x09_mcu_name_at((size_t)variant), &error));
    m6x09_image *image = counting_program(mcu);
    MUST(m6x09_mcu_load(mcu, image, &error));
    m6x09_image_free(image);
    m6x09_mcu_set_listener(mcu, note_pin, NULL);
    if (!m6x09_mcu_has_console(mcu))
        MUST(m6x09_mcu_connect_uart(mcu, M6X09_PIN_PB0, M6X09_PIN_PB0 + 1, 9600, &error));
    MUST(m6x09_mcu_send(mcu, "0123456789", 10, &error));
    MUST(m6x09_mcu_pause(mcu, 10, &error));
    WITHOUT_ALLOCATING(m6x09_mcu_cycle_power(mcu));
    WITHOUT_ALLOCATING(m6x09_mcu_set_pin(mcu, M6X09_PIN_IRQ, M6X09_LOW));
    WITHOUT_ALLOCATING(m6x09_cpu_run(m6x09_mcu_cpu(mcu), 10000));
    ck_assert_int_eq(m6x09_cpu_get_reg(m6x09_mcu_cpu(mcu), M6X09_REG_A), 0xFF);
    WITHOUT_ALLOCATING(file.size = m6x09_mcu_save(mcu, file.bytes, sizeof file.bytes));
    m6x09_mcu_free(mcu);

    /* The snapshot brings a console and its input to a part that has had neither. */
    MAKE(mcu, m6x09_mcu_new(m6x09_mcu_name_at((size_t)variant), &error));
    MUST(m6x09_mcu_restore(mcu, file.bytes, file.size, &error));
    note(NULL, file.bytes, m6x09_mcu_save(mcu, file.bytes, sizeof file.bytes));
    m6x09_mcu_free(mcu);
}

static void queue_input(m6x09_board *board)
{
    unsigned features = m6x09_board_features(board);
    MUST(m6x09_board_type(board, "1", 1, &error));
    MUST(m6x09_board_pause(board, 10, &error));
    if (features & M6X09_BOARD_KEYS)
        MUST(m6x09_board_tap(board, m6x09_board_key_at(board, 0), &error));
    if (features & M6X09_BOARD_CONSOLE)
        MUST(m6x09_board_send(board, "0123456789", 10, &error));
}

static void note_output(m6x09_board *board)
{
    static uint8_t pixels[1 << 20];
    note(NULL, file.bytes, m6x09_board_receive(board, file.bytes, sizeof file.bytes));
    note(NULL, file.bytes, m6x09_board_text(board, file.bytes, sizeof file.bytes));
    note_number(m6x09_board_pixels(board, pixels, sizeof pixels));
    note_number(m6x09_board_pending(board));
}

/* The snapshot brings ROMs and a queue of input to a new board, which then runs on. */
SCENARIO(boards)
{
    static uint8_t snapshot[3 << 20];
    const char *name = m6x09_board_name_at((size_t)variant);
    m6x09_board *board = start_board(name, NULL);
    queue_input(board);
    size_t size;
    WITHOUT_ALLOCATING(size = m6x09_board_save(board, snapshot, sizeof snapshot));
    m6x09_board_free(board);

    MAKE(board, m6x09_board_new(name, strcmp(name, "sbc") == 0 ? "acia=E008" : NULL, &error));
    MUST(m6x09_board_restore(board, snapshot, size, &error));
    WITHOUT_ALLOCATING(m6x09_board_run(board, RATE));
    WITHOUT_ALLOCATING(note_output(board));
    WITHOUT_ALLOCATING(m6x09_board_reset(board, NULL));
    m6x09_board_free(board);
}

static const char endless_printer[] = " org $F800\n"
                                      "start ldd #$0314\n"
                                      " sta $E008\n"
                                      " stb $E008\n"
                                      "put sta $E009\n"
                                      " bra put\n"
                                      " org $FFFE\n"
                                      " fdb start\n";

static m6x09_board *start_printer(void)
{
    m6x09_board *board;
    m6x09_image *rom = assemble_text(M6X09_MC6809, endless_printer);
    m6x09_image *data = assemble_text(M6X09_MC6809, " fcb 1,2,3\n");
    MAKE(board, m6x09_board_new("assist09", "baud=1000000", &error));
    MUST(m6x09_board_fit_rom(board, M6X09_MAIN_SOCKET, file.bytes, 0x800, &error));
    MUST(m6x09_board_fit_image(board, rom, &error));
    MUST(m6x09_board_load(board, data, &error));
    MUST(m6x09_board_reset(board, &error));
    m6x09_image_free(data);
    m6x09_image_free(rom);
    return board;
}

SCENARIO(roms)
{
    m6x09_board_free(start_printer());
}

START_TEST(output_that_is_taken_late)
{
    m6x09_board *board = start_printer();
    m6x09_cpu_set_option(m6x09_board_cpu(board), M6X09_OPTION_AUTO_TRANSLATE, 0);
    for (int round = 0; round < 6; round++) {
        m6x09_stop stop;
        WITHOUT_ALLOCATING(stop = m6x09_board_run(board, 100 * RATE));
        ck_assert_int_eq(stop, M6X09_STOP_REQUESTED);
        ck_assert_uint_eq(m6x09_board_receive(board, file.bytes, sizeof file.bytes),
                          sizeof file.bytes);
    }
    m6x09_board_free(board);
}
END_TEST

static m6x09_status load_file(m6x09_machine *machine, m6x09_program *program, const char *name,
                              const char *text, m6x09_error *cause)
{
    program->name = name;
    program->data = text;
    program->length = strlen(text);
    return m6x09_machine_load(machine, program, cause);
}

SCENARIO(any_machine)
{
    static const char *const names[] = {"m6805", "mc68705p3", "sbc"};
    static uint8_t bank[0x100];
    m6x09_machine *machine;
    m6x09_program program = M6X09_PROGRAM_INIT;
    MAKE(machine, m6x09_machine_new(M6X09_MACHINE_ANY, names[variant], NULL, &error));
    m6x09_cpu *cpu = m6x09_machine_cpu(machine);
    MAKE(program.assembler, m6x09_asm_new(m6x09_cpu_model(cpu)));
    MAKE(program.symbols, m6x09_symbols_new());
    MUST(load_file(machine, &program, "p.asm", " org $100\nstart inca\n", &error));
    MUST(load_file(machine, &program, "p.s19", "S104020012E7\n", &error));
    MUST(m6x09_cpu_add_region(cpu, "bank", bank, sizeof bank, &program.region));
    MUST(load_file(machine, &program, "q.asm", "far deca\n", &error));
    m6x09_range window = {.size = sizeof window, .first = 0x20, .last = 0x28, .buffer = bank};
    if (m6x09_machine_memory(machine))
        MUST(m6x09_machine_map(machine, &window, &error));
    note_symbols(program.symbols);
    note(NULL, bank, sizeof bank);
    WITHOUT_ALLOCATING(file.size = m6x09_machine_save(machine, file.bytes, sizeof file.bytes));
    note(NULL, file.bytes, file.size);
    m6x09_symbols_free(program.symbols);
    m6x09_asm_free(program.assembler);
    m6x09_machine_free(machine);
}

/* Writes to more pages than are copied back whole. */
SCENARIO(harnesses)
{
    static uint8_t memory[0x10000] = {[0x100] = 0x6C, 0x84, 0xA6, 0x84, 0x39}; /* INC ,X; LDA ,X */
    uint8_t results[20];
    m6x09_cpu *cpu;
    m6x09_harness *harness;
    m6x09_sweep *sweep;
    m6x09_status status;
    MAKE(cpu, m6x09_cpu_new(M6X09_MC6809));
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    MAKE(harness, m6x09_harness_new(cpu, 0x8000, &error));
    ATTEMPT(m6x09_harness_track_writes(harness, 16), GIVE_STATUS);
    MAKE(sweep, m6x09_sweep_new(harness));
    m6x09_sweep_add_range(sweep, M6X09_REG_X, 0x1000, 0x100, sizeof results, NULL);
    m6x09_sweep_add_output(sweep, M6X09_REG_A, results, 1, NULL);
    do {
        memset(memory + 0x1000, 0, 0x2000); /* a write that could not be noted stays */
        m6x09_harness_prepare(harness, NULL);
        MUST(m6x09_sweep_start(sweep, 0x100, 100, 0, sizeof results, &error));
        begin_call();
        status = m6x09_sweep_run(sweep, UINT64_MAX, &error) == M6X09_OUTCOME_RETURNED
                     ? M6X09_OK
                     : error.status;
    } while (must_repeat(status, FILL_ERROR, "m6x09_sweep_run"));
    note(NULL, results, sizeof results);
    m6x09_harness_prepare(harness, NULL);
    MUST(m6x09_harness_call(harness, 0x100, 100, &error));
    m6x09_sweep_free(sweep);
    m6x09_harness_free(harness);
    m6x09_cpu_free(cpu);
}

static int count_names(const char *(*name_at)(size_t))
{
    size_t count = 0;
    while (name_at(count))
        count++;
    return (int)count;
}

static bool read_zeroes(void *user, uint64_t offset, void *data, size_t size)
{
    (void)user;
    (void)offset;
    memset(data, 0, size);
    return true;
}

/* The guest writes a sector to a scratch disk, which a new board then takes from its snapshot. */
SCENARIO(described_boards)
{
    static const char *const texts[] = {
        "cpu mc6809\nram all at=0-FFFF\ndevice ide at=DF20 over\ndevice uart at=DF10 console over\n"
        "device tick at=DF30 over\ndevice mc6821 at=DF40 over\ndevice mos6532 at=DF60 ram=DE00 "
        "over\ndevice mc6840 at=DF48 over\ndevice mos6522 at=DF50 over",
        "cpu mc146805e2 tx=pb3 baud=1200\nrom top at=1000-1FFF\ndevice sd at=100"};
    m6x09_disk disk = {sizeof disk, NULL, 1 << 24, read_zeroes, NULL, NULL, true};
    m6x09_board *pair[2];
    for (size_t i = 0; i < COUNT_OF(pair); i++) {
        MAKE(pair[i],
             m6x09_board_new_described("x", texts[variant], strlen(texts[variant]), NULL, &error));
        MUST(m6x09_board_set_disk(pair[i], 0, &disk, &error));
    }
    if (!variant) {
        m6x09_image *image =
            assemble_file_after(M6X09_MC6809, "CF equ 1\n", "tests/boards/disk.asm");
        m6x09_board_load(pair[0], image, NULL);
        m6x09_image_free(image);
        m6x09_board_reset(pair[0], NULL);
        m6x09_board_send(pair[0], "w1A", 3, NULL);
        m6x09_board_run(pair[0], 20000);
    }
    file.size = m6x09_board_save(pair[0], file.bytes, sizeof file.bytes);
    MUST(m6x09_board_restore(pair[1], file.bytes, file.size, &error));
    note(NULL, file.bytes, m6x09_board_save(pair[1], file.bytes, sizeof file.bytes));
    for (size_t i = 0; i < COUNT_OF(pair); i++)
        m6x09_board_free(pair[i]);
}

enum {
    SPACING = 4, /* between the sectors written, so that each is an extent of its own */
    SECTORS_WRITTEN = 80
};

static bool note_sector(void *count, uint64_t offset, const void *data, size_t size)
{
    *(int *)count += size == M6X09_SECTOR_SIZE && *(const uint8_t *)data == (uint8_t)(offset >> 9);
    return true;
}

/* Through the registers of the Multicomp09's card. False if its status tells of a failure. */
static bool write_sector(m6x09_board *board, uint16_t sector)
{
    m6x09_board_write(board, 0xFFDA, (uint8_t)sector);
    m6x09_board_write(board, 0xFFDB, sector >> 8);
    m6x09_board_write(board, 0xFFD9, 1);
    for (int i = 0; i < M6X09_SECTOR_SIZE; i++)
        m6x09_board_write(board, 0xFFD8, (uint8_t)sector);
    return !(m6x09_cpu_peek(m6x09_board_cpu(board), 0xFFD9) & 1);
}

/* A disk gets each write though its journal cannot grow. A scratch disk reports one that is lost.
 */
SCENARIO(disk_writes)
{
    int count = 0;
    m6x09_disk disk = {sizeof disk, NULL, 1 << 24, read_zeroes, note_sector, &count, variant};
    m6x09_board *board;
    MAKE(board, m6x09_board_new("multicomp09", NULL, &error));
    MUST(m6x09_board_set_disk(board, 0, &disk, &error));
    for (int i = 0; i < SECTORS_WRITTEN; i++) {
        begin_call();
        bool is_written = write_sector(board, (uint16_t)(0x1000 + SPACING * i));
        bool starved = end_call();
        ck_assert(is_written || (starved && disk.scratch));
        ck_assert_int_eq(m6x09_board_disk_error(board, NULL),
                         is_written ? M6X09_OK : M6X09_ERROR_MEMORY);
    }
    ck_assert_int_eq(count, disk.scratch ? 0 : SECTORS_WRITTEN);
    m6x09_board_free(board);
}

TCase *machines_case(void)
{
    TCase *tests = tcase_create("machines");
    tcase_add_loop_test(tests, cpus, M6X09_MC6809, M6X09_M68HC05 + 1);
    if (find_translator()) {
        tcase_add_loop_test(tests, translator, M6X09_MC6809, M6X09_HD6309 + 1);
        tcase_add_test(tests, translator_that_starts_by_itself);
    }
    tcase_add_test(tests, harnesses);
    tcase_add_test(tests, devices);
    tcase_add_test(tests, recording);
    tcase_add_test(tests, wav_files);
    tcase_add_loop_test(tests, mcus, 0, count_names(m6x09_mcu_name_at));
    tcase_add_loop_test(tests, boards, 0, count_names(m6x09_board_name_at));
    tcase_add_loop_test(tests, any_machine, 0, 3);
    tcase_add_loop_test(tests, described_boards, 0, 2);
    tcase_add_loop_test(tests, disk_writes, 0, 2);
    tcase_add_test(tests, roms);
    tcase_add_test(tests, output_that_is_taken_late);
    return tests;
}
