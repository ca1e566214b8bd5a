/* Prints the name of each model that the amalgamation holds, once it has run an instruction. */
#include <6x09/6x09.h>
#include <stdio.h>
#include <string.h>

enum {
    INCA = 0x4C /* on every model */
};

int main(void)
{
    static uint8_t memory[0x800];
    memset(memory, INCA, sizeof memory);
    for (int model = M6X09_MC6809; model <= M6X09_M68HC05; model++) {
        m6x09_cpu *cpu = m6x09_cpu_new((m6x09_model)model);
        if (!cpu)
            continue;
        m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ);
        m6x09_cpu_reset(cpu);
        m6x09_cpu_set_reg(cpu, M6X09_REG_PC, 0x100);
        m6x09_cpu_set_reg(cpu, M6X09_REG_A, 41);
        m6x09_cpu_step(cpu);
        if (m6x09_cpu_get_reg(cpu, M6X09_REG_A) != 42)
            return 1;
        puts(m6x09_model_name((m6x09_model)model));
        m6x09_cpu_free(cpu);
    }
    return 0;
}
