#include "show.h"

#include <6x09/disasm.h>
#include <6x09/model.h>
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

enum {
    ROW_BYTES = 16
};

bool jumps_to_itself(const m6x09_cpu *cpu)
{
    uint16_t pc = (uint16_t)m6x09_cpu_get_reg(cpu, M6X09_REG_PC);
    m6x09_instruction next = M6X09_INSTRUCTION_INIT;
    return m6x09_disasm_at(cpu, pc, NULL, &next) == M6X09_OK && next.flow == M6X09_FLOW_JUMP &&
           next.target == pc;
}

void show_memory(const m6x09_cpu *cpu, uint16_t first, uint16_t last)
{
    for (uint32_t row = first; row <= last; row += ROW_BYTES) {
        printf("%04" PRIX32 ":", row);
        for (int count = 0; count < ROW_BYTES && row + count <= last; count++) {
            int byte = m6x09_cpu_peek(cpu, (uint16_t)(row + count));
            printf(byte < 0 ? " --" : " %02X", (unsigned)byte);
        }
        putchar('\n');
    }
}

static void show_flags(const m6x09_cpu *cpu)
{
    const char *flags = m6x09_model_flag_names(m6x09_cpu_model(cpu));
    uint32_t cc = m6x09_cpu_get_reg(cpu, M6X09_REG_CC);
    putchar('[');
    for (int i = 0; i < 8; i++)
        if (isalpha(flags[i]))
            putchar(cc << i & 0x80 ? flags[i] : '-');
    putchar(']');
}

void show_registers(const m6x09_cpu *cpu)
{
    m6x09_model model = m6x09_cpu_model(cpu);
    m6x09_reg reg;
    for (size_t i = 0; m6x09_model_reg_at(model, i, &reg) && reg != M6X09_REG_D; i++) {
        for (const char *letter = m6x09_reg_name(reg); *letter; letter++)
            putchar(toupper(*letter));
        int digits = (int)(m6x09_model_reg_bits(model, reg) + 3) / 4;
        printf("=%0*" PRIX32 " ", digits, m6x09_cpu_get_reg(cpu, reg));
    }
    show_flags(cpu);
    printf(" cycle %" PRIu64, m6x09_cpu_cycles(cpu));
    if (m6x09_cpu_state(cpu) != M6X09_STATE_RUNNING)
        printf(" (%s)", m6x09_state_name(m6x09_cpu_state(cpu)));
    putchar('\n');
}
