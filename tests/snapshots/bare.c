/* Snapshots of bare CPUs, each caught in an awkward state with an interrupt on its way.
 * With the argument "make", this writes those that are missing. */
#include "boards/programs.h"
#include "support/support.h"

#include <6x09/6x09.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    HANDLER = 0x200,
    COUNT = 0x40, /* of entries to the handler */
    SOURCE = 0x1000,
    COPY = 0x2000,
    CAUGHT_AT = 100, /* cycles after the reset */
    PLENTY = 10000
};

/* The program starts at 0100, and its handler never returns but on the 6309. */
static const struct scene {
    const char *source;
    m6x09_line line;
    m6x09_state state;
    uint16_t final_stack;
} scenes[] = {
    [M6X09_MC6809] = {" org $100\n lds #$8000\n cwai #$EF\n"
                      " org $200\n inc $40\n bra *\n"
                      " org $FFF8\n fdb $200,0,0,$100\n",
                      M6X09_LINE_IRQ, M6X09_STATE_CWAI, 0x8000 - 12},
    [M6X09_HD6309] = {" org $100\n ldmd #1\n lds #$8000\n andcc #0\n"
                      " ldx #$1000\n ldy #$2000\n ldw #$100\n tfm x+,y+\n bra *\n"
                      " org $200\n inc $40\n oim #$40,,s\n rti\n"
                      " org $10FF\n fcb $A5\n"
                      " org $FFF6\n fdb $200,0,0,0,$100\n",
                      M6X09_LINE_FIRQ, M6X09_STATE_TFM, 0x8000},
    [M6X09_M6805] = {" org $100\n ldx #50\nloop decx\n bne loop\n cli\n bra *\n"
                     " org $200\n inc $40\n bra *\n"
                     " org $7FA\n fdb $200,0,$100\n",
                     M6X09_LINE_IRQ, M6X09_STATE_RUNNING, 0x7F - 5},
    [M6X09_M146805] = {" org $100\n stop\n"
                       " org $200\n inc $40\n bra *\n"
                       " org $1FFA\n fdb $200,0,$100\n",
                       M6X09_LINE_IRQ, M6X09_STATE_WAKING, 0x7F - 5},
    [M6X09_M68HC05] = {" org $100\n stop\n"
                       " org $200\n inc $40\n bra *\n"
                       " org $FFFA\n fdb $200,0,$100\n",
                       M6X09_LINE_IRQ, M6X09_STATE_WAKING, 0xFF - 5},
};

static m6x09_cpu *load(m6x09_model model, uint8_t *memory)
{
    m6x09_cpu *cpu = m6x09_cpu_new(model);
    m6x09_image *image = assemble_text(model, scenes[model].source);
    m6x09_image_copy(image, memory, 0, 0x10000, NULL);
    m6x09_image_free(image);
    m6x09_cpu_map(cpu, 0, 0x10000, memory, M6X09_READ | M6X09_WRITE);
    return cpu;
}

/* A 6809 or 6309 has yet to see its line. A 6805 has only the latch to show for a pulse. */
static m6x09_cpu *catch_live(m6x09_model model)
{
    static uint8_t memory[0x10000];
    m6x09_cpu *cpu = load(model, memory);
    if (model == M6X09_M6805)
        m6x09_cpu_set_option(cpu, M6X09_OPTION_ADDRESS_BITS, 11);
    m6x09_cpu_reset(cpu);
    m6x09_cpu_run(cpu, CAUGHT_AT);
    m6x09_cpu_set_line_at(cpu, scenes[model].line, true, m6x09_cpu_cycles(cpu));
    if (model >= M6X09_M6805) {
        m6x09_cpu_run(cpu, CAUGHT_AT);
        m6x09_cpu_set_line(cpu, scenes[model].line, false);
    }
    return cpu;
}

static test_path path_of(m6x09_model model)
{
    char name[64];
    snprintf(name, sizeof name, "tests/snapshots/format-1/%s.bare", m6x09_model_name(model));
    return source_path(name);
}

static uint64_t cycle_of_handler(m6x09_cpu *cpu)
{
    for (int steps = 0; m6x09_cpu_get_reg(cpu, M6X09_REG_PC) != HANDLER; steps++) {
        ck_assert_int_lt(steps, PLENTY);
        m6x09_cpu_step(cpu);
    }
    return m6x09_cpu_cycles(cpu);
}

START_TEST(resumes_as_if_never_saved)
{
    static uint8_t memory[0x10000];
    m6x09_model model = (m6x09_model)_i;
    m6x09_cpu *cpu = load(model, memory);
    size_t size;
    char *snapshot = read_whole_file(path_of(model).text, &size);
    ck_assert_int_eq(m6x09_cpu_restore(cpu, snapshot, size, NULL), M6X09_OK);
    free(snapshot);
    ck_assert_int_eq(m6x09_cpu_state(cpu), scenes[model].state);

    m6x09_cpu *live = catch_live(model);
    ck_assert_uint_eq(cycle_of_handler(cpu), cycle_of_handler(live));
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(model, i, &reg); i++)
        ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, reg), m6x09_cpu_get_reg(live, reg));
    m6x09_cpu_free(live);

    memory[COUNT] = 0;
    m6x09_cpu_run(cpu, PLENTY);
    ck_assert_uint_eq(memory[COUNT], 1);
    ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_S), scenes[model].final_stack);
    if (model == M6X09_HD6309) {
        ck_assert_uint_eq(m6x09_cpu_get_reg(cpu, M6X09_REG_X), SOURCE + 0x100);
        ck_assert_uint_eq(memory[COPY + 0xFF], 0xA5);
    }
    m6x09_cpu_free(cpu);
}
END_TEST

static void make_if_missing(m6x09_model model)
{
    FILE *file = fopen(path_of(model).text, "wbx");
    if (!file)
        return;
    uint8_t snapshot[4096];
    m6x09_cpu *cpu = catch_live(model);
    size_t size = m6x09_cpu_save(cpu, snapshot, sizeof snapshot);
    m6x09_cpu_free(cpu);
    if (size > sizeof snapshot || fwrite(snapshot, size, 1, file) != 1 || fclose(file) != 0) {
        perror(path_of(model).text);
        exit(EXIT_FAILURE);
    }
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "make") == 0)
        for (size_t model = 0; model < COUNT_OF(scenes); model++)
            make_if_missing((m6x09_model)model);
    TCase *tests = tcase_create("bare");
    tcase_add_loop_test(tests, resumes_as_if_never_saved, 0, COUNT_OF(scenes));
    return run_cases("snapshots", &tests, 1);
}
