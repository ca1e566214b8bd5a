#include "counter.h"

void start_counting(m6x09_cpu *cpu, uint16_t address, uint8_t step)
{
    const uint8_t code[] = {0xC3, 0x00, step, 0x20, 0xFB};
    for (size_t i = 0; i < sizeof code; i++)
        m6x09_cpu_poke(cpu, (uint16_t)(address + i), code[i]);
    m6x09_cpu_set_reg(cpu, M6X09_REG_D, 0);
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, address);
}

bool counts_rightly(m6x09_cpu *cpu, uint8_t step, uint32_t loops)
{
    uint16_t sum = (uint16_t)(m6x09_cpu_get_reg(cpu, M6X09_REG_D) + loops * step);
    uint64_t cycles = (uint64_t)loops * COUNTER_LOOP_CYCLES;
    uint64_t end = m6x09_cpu_cycles(cpu) + cycles;
    m6x09_cpu_run(cpu, cycles);
    return m6x09_cpu_get_reg(cpu, M6X09_REG_D) == sum && m6x09_cpu_cycles(cpu) == end;
}

uint64_t translated_cycles(const m6x09_cpu *cpu)
{
    return m6x09_cpu_engine_cycles(cpu, M6X09_ENGINE_TRANSLATED);
}
