/* Step 1 of docs/tutorial.md: a 6809 on a flat array, one instruction at a time. */
#include <6x09/6x09.h>
#include <stdio.h>
#include <string.h>

static uint8_t memory[0x10000];

static const uint8_t program[] = {
    0x86, 0x06,      /* LDA #6 */
    0xC6, 0x07,      /* LDB #7 */
    0x3D,            /* MUL */
    0xFD, 0x20, 0x00 /* STD $2000 */
};

int main(void)
{
    memcpy(memory + 0x1000, program, sizeof program);
    memory[0xFFFE] = 0x10; /* the reset vector is 1000 */

    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    if (!cpu)
        return 1;
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_reset(cpu);

    for (int i = 0; i < 4; i++) {
        uint16_t pc = (uint16_t)m6x09_cpu_get_reg(cpu, M6X09_REG_PC);
        m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
        m6x09_disasm_at(cpu, pc, NULL, &instruction);
        unsigned cycles = m6x09_cpu_step_cycles(cpu);
        printf("%04X  %-12s %2u cycles\n", pc, instruction.text, cycles);
    }
    printf("6 x 7 = %d\n", memory[0x2000] << 8 | memory[0x2001]);

    m6x09_cpu_free(cpu);
    return 0;
}
