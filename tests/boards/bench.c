/* Every board, waiting for input and running a program, beside the mapped engine running that
 * program on flat RAM. Then the Pico-Thing switching tasks. */
#include "bench/measure.h"
#include "programs.h"
#include <stdio.h>
#include <string.h>

enum {
    BOOT_CYCLES = 2000000
};

/* These sum themselves for ever, wherever they are put. */
static const char sum_6809[] = "again leax again,pcr\n ldy #32\n ldd #0\n"
                               "next addd ,x++\n rora\n rorb\n std sum,pcr\n leay -1,y\n bne next\n"
                               " bra again\nsum fdb 0\n";
static const char sum_6805[] = "again ldx #64\n clra\n"
                               "next add $200,x\n rola\n sta $10\n decx\n bne next\n bra again\n";

static uint64_t run_slice(void *cpu)
{
    m6x09_cpu_run(cpu, SLICE_CYCLES);
    return m6x09_cpu_cycles(cpu);
}

static void start_program(m6x09_cpu *cpu, uint16_t address)
{
    m6x09_model model = m6x09_cpu_model(cpu);
    m6x09_image *image = assemble_text(model, model == M6X09_M146805 ? sum_6805 : sum_6809);
    for (int at = 0, byte; (byte = m6x09_image_byte(image, at)) >= 0; at++)
        m6x09_cpu_poke(cpu, address + at, byte);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, address);
    m6x09_image_free(image);
}

static double mapped_mhz(m6x09_model model)
{
    static uint8_t memory[0x10000];
    m6x09_cpu *cpu = m6x09_cpu_new(model);
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_reset(cpu);
    start_program(cpu, 0x200);
    double mhz = measure_mhz(run_slice, cpu);
    m6x09_cpu_free(cpu);
    return mhz;
}

static void measure_board(const char *name)
{
    m6x09_board *board = start_board(name, NULL);
    m6x09_cpu *cpu = m6x09_board_cpu(board);
    m6x09_board_run(board, BOOT_CYCLES);
    double waiting = measure_mhz(run_slice, cpu);
    double mapped = mapped_mhz(m6x09_cpu_model(cpu));

    /* An interrupt handler must not be left half way. */
    bool has_video = strcmp(name, "pegasus") == 0;
    while (has_video && m6x09_cpu_get_reg(cpu, M6X09_REG_CC) & 0x40)
        m6x09_cpu_step(cpu);
    start_program(cpu, has_video ? 0xB100 : 0x200);
    double running = measure_mhz(run_slice, cpu);
    printf("%-12s %8.0f %8.0f %6.2f %8.0f %6.2f\n", name, mapped, running, running / mapped,
           waiting, waiting / mapped);
    m6x09_board_free(board);
}

static void measure_tasks(void)
{
    m6x09_board *board = start_tasks(NULL);
    double mapped = mapped_mhz(M6X09_MC6809);
    double running = measure_mhz(run_slice, m6x09_board_cpu(board));
    printf("%-12s %8.0f %8.0f %6.2f\n", "tasks.asm", mapped, running, running / mapped);
    m6x09_board_free(board);
}

int main(void)
{
    printf("%-12s %8s %8s %6s %8s %6s\n", "Board, MHz", "mapped", "running", "ratio", "waiting",
           "ratio");
    for (size_t i = 0; m6x09_board_name_at(i); i++)
        measure_board(m6x09_board_name_at(i));
    measure_tasks();
    return 0;
}
