/* The smallest host: 64K of RAM and a 6809 that multiplies two numbers.
 *
 *     cc smallest.c $(pkg-config --cflags --libs lib6x09)
 */
#include <6x09/cpu.h>
#include <stdio.h>

/* clang-format off */
static uint8_t memory[0x10000] = {
    [0x1000] = 0x86, 6,    /* LDA #6 */
               0xC6, 7,    /* LDB #7 */
               0x3D,       /* MUL */
    [0xFFFE] = 0x10, 0x00, /* the reset vector */
};
/* clang-format on */

int main(void)
{
    m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
    if (!cpu)
        return 1;
    m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_reset(cpu);

    uint64_t start = m6x09_cpu_cycles(cpu);
    for (int i = 0; i < 3; i++)
        m6x09_cpu_step(cpu);
    printf("D = %u after %u cycles\n", (unsigned)m6x09_cpu_get_reg(cpu, M6X09_REG_D),
           (unsigned)(m6x09_cpu_cycles(cpu) - start));

    m6x09_cpu_free(cpu);
    return 0;
}
