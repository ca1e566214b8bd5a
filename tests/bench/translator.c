/* Times the translator against the mapped engine, in slices of three lengths.
 *
 *     translator [NAME]       the rows whose names contain NAME
 *
 * The workloads are compared with the build that M6X09_BASELINE names, or else with this one. The
 * programs that are hard to translate are always compared with this one. */
#include "boards/programs.h"
#include "library.h"
#include "measure.h"
#include "support/basics.h"
#include "workloads.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BOTH = M6X09_READ | M6X09_WRITE,
    BANK_AT = 0x8000,
    BANK_SIZE = 0x2000,
    IO_PAGE = 0xC000, /* a read gives 0, and a write chooses the bank */
    START = 0x1000,
    SLICE_KINDS = 3
};

static const uint32_t slices[SLICE_KINDS] = {SLICE_CYCLES, 1000, SCAN_LINE_CYCLES};

typedef struct machine {
    library call;
    m6x09_cpu *cpu;
    uint32_t slice;
    uint8_t memory[WORKLOAD_SPACE];
    uint8_t banks[2][BANK_SIZE];
} machine;

/* Interpreted, then translated */
static machine pair[2];

static const struct hard_program {
    const char *name;
    const char *source;
} hard_programs[] = {
    {"polling", "wait lda $C000\n bita #1\n beq wait\n"},
    {"output", "text ldx #$2000\nnext lda ,x+\nwait ldb $C000\n bitb #2\n bne wait\n sta $C001\n"
               " cmpx #$2100\n bne next\n bra text\n"},
    {"data banks", "again inc <0\n lda <0\n sta $C000\n ldx #$8100\n ldb #4\n"
                   "next adda ,x\n sta ,x+\n decb\n bne next\n bra again\n"},
    {"code banks", "again inc <0\n lda <0\n sta $C000\n jsr $8000\n bra again\n"
                   " org $8000\n ldb #8\nnext adda <1\n sta <1\n decb\n bne next\n rts\n"},
    {"new operands", "again inc load+2\nload lda $2000\n adda <0\n sta <0\n bra again\n"},
    {"new opcodes", "again lda flip\n eora #6\n sta flip\n ldb #4\n"
                    "flip inca\n decb\n bne flip\n sta <0\n bra again\n"},
    /* Writes 32 instructions, INCA or DECA by the bits of a count, and runs them 100 times. */
    {"new routines", "again inc <0\n ldb <0\n ldx #$2000\nnext lda #$4C\n rorb\n bcc put\n"
                     " lda #$4A\nput sta ,x+\n cmpx #$2020\n bne next\n lda #$39\n sta ,x\n"
                     " ldb #100\ncall jsr $2000\n decb\n bne call\n bra again\n"},
};

static uint64_t run_slices(void *user)
{
    machine *self = user;
    for (uint32_t i = SLICE_CYCLES / self->slice; i; i--)
        self->call.run(self->cpu, self->slice);
    return self->call.cycles(self->cpu);
}

static void set_translating(m6x09_cpu *cpu, bool on)
{
    if (m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, on) != M6X09_OK)
        give_up("the translator", "cannot be switched on");
}

static void start(machine *self, const library *call, m6x09_model model)
{
    self->call = *call;
    self->cpu = call->new (model);
    if (!self->cpu)
        give_up("m6x09_cpu_new", "out of memory");
    call->map(self->cpu, 0, WORKLOAD_SPACE, self->memory, BOTH);
    call->reset(self->cpu);
}

static void measure_row(const char *name, double ratios[SLICE_KINDS])
{
    set_translating(pair[1].cpu, true);
    printf("%-24s", name);
    for (size_t i = 0; i < SLICE_KINDS; i++) {
        pair[0].slice = pair[1].slice = slices[i];
        contender both[] = {{run_slices, &pair[0], 0}, {run_slices, &pair[1], 0}};
        measure_in_turn(both, 2);
        ratios[i] = both[1].mhz / both[0].mhz;
        printf("%9.0f %6.2f", both[1].mhz, ratios[i]);
    }
    printf("%11.1f%%\n", 100.0 *
                             (double)m6x09_cpu_engine_cycles(pair[1].cpu, M6X09_ENGINE_TRANSLATED) /
                             (double)m6x09_cpu_cycles(pair[1].cpu));
}

static void measure_workloads(const library *ours, const char *wanted)
{
    static workload jobs[MAX_WORKLOADS];
    const library builds[2] = {load_library(getenv("M6X09_BASELINE")), *ours};
    double of_6809[SLICE_KINDS][MAX_WORKLOADS];
    size_t count_6809 = 0;
    size_t count = list_workloads(jobs, wanted);
    for (const workload *job = jobs; job < jobs + count && job->model != M6X09_M6805; job++) {
        for (size_t i = 0; i < 2; i++) {
            load_workload(job, pair[i].memory);
            start(&pair[i], &builds[i], job->model);
        }
        double ratios[SLICE_KINDS];
        measure_row(job->name, ratios);
        for (size_t i = 0; i < 2; i++) {
            check_checksum(job, pair[i].memory);
            builds[i].free(pair[i].cpu);
        }
        for (size_t i = 0; i < SLICE_KINDS; i++)
            of_6809[i][count_6809] = ratios[i];
        count_6809 += job->model == M6X09_MC6809;
    }
    if (count_6809 < 2)
        return;
    printf("%-24s", "mc6809, geometric mean");
    for (size_t i = 0; i < SLICE_KINDS; i++)
        printf("%16.2f", geometric_mean(of_6809[i], count_6809));
    printf("\n");
}

static uint8_t read_status(void *user, uint16_t address)
{
    (void)user, (void)address;
    return 0;
}

static void choose_bank(void *user, uint16_t address, uint8_t value)
{
    machine *self = user;
    if (address == IO_PAGE)
        m6x09_cpu_map(self->cpu, BANK_AT, BANK_SIZE, self->banks[value % 2], BOTH);
}

static void start_hard_program(machine *self, const library *call, const char *source)
{
    char text[512];
    snprintf(text, sizeof text, " org %d\n%s org $FFFE\n fdb %d\n", START, source, START);
    m6x09_image *image = assemble_text(M6X09_MC6809, text);
    memset(self->memory, 0, sizeof self->memory);
    m6x09_image_copy(image, self->memory, 0, WORKLOAD_SPACE, NULL);
    m6x09_image_free(image);
    for (size_t i = 0; i < 2; i++)
        memcpy(self->banks[i], self->memory + BANK_AT, BANK_SIZE);
    start(self, call, M6X09_MC6809);
    m6x09_cpu_map(self->cpu, IO_PAGE, 0x100, NULL, BOTH);
    m6x09_cpu_set_bus(self->cpu, read_status, choose_bank, self);
}

static void measure_hard_program(const library *ours, const struct hard_program *program)
{
    double ratios[SLICE_KINDS];
    for (size_t i = 0; i < 2; i++)
        start_hard_program(&pair[i], ours, program->source);
    measure_row(program->name, ratios);
    for (size_t i = 0; i < 2; i++)
        m6x09_cpu_free(pair[i].cpu);
}

static void measure_tasks(const library *ours)
{
    double ratios[SLICE_KINDS];
    m6x09_board *boards[2];
    for (size_t i = 0; i < 2; i++) {
        boards[i] = start_tasks(NULL);
        pair[i].call = *ours;
        pair[i].cpu = m6x09_board_cpu(boards[i]);
        set_translating(pair[i].cpu, false);
    }
    measure_row("tasks.asm", ratios);
    for (size_t i = 0; i < 2; i++)
        m6x09_board_free(boards[i]);
}

static bool can_translate(void)
{
    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    bool can = cpu && m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, 1) == M6X09_OK;
    m6x09_cpu_free(cpu);
    return can;
}

int main(int argc, char **argv)
{
    if (!can_translate()) {
        puts("There is no translator for this host in this build.");
        return EXIT_SUCCESS;
    }
    const char *wanted = argc > 1 ? argv[1] : "";
    const library ours = load_library(NULL);
    printf("%-24s", "Translator, MHz, ratio");
    for (size_t i = 0; i < SLICE_KINDS; i++)
        printf("   slices %6u", (unsigned)slices[i]);
    printf("  translated\n");
    measure_workloads(&ours, wanted);
    for (size_t i = 0; i < COUNT_OF(hard_programs); i++)
        if (strstr(hard_programs[i].name, wanted))
            measure_hard_program(&ours, &hard_programs[i]);
    if (strstr("tasks.asm", wanted))
        measure_tasks(&ours);
    return EXIT_SUCCESS;
}
