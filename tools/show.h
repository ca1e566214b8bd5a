/* Looks at a CPU's state, and shows it on standard output. */
#ifndef TOOLS_SHOW_H
#define TOOLS_SHOW_H

#include <6x09/cpu.h>

/* How many addresses the CPU has. */
static inline uint32_t address_space(const m6x09_cpu *cpu)
{
    return UINT32_C(1) << m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS);
}

/* True if the next instruction is such as BRA *. */
bool jumps_to_itself(const m6x09_cpu *cpu);

/* Lines of "0010: AC 07 00 03", with "--" for a byte that cannot be peeked. */
void show_memory(const m6x09_cpu *cpu, uint16_t first, uint16_t last);

/* One line: the registers, the flags that are set, the cycle count and any waiting state. */
void show_registers(const m6x09_cpu *cpu);

#endif
