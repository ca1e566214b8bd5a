/* Disassembling a CPU's memory. Apart, so that a static link needs no CPU without it. */
#include "disasm/instruction.h"

m6x09_status m6x09_disasm_at(const m6x09_cpu *cpu, uint16_t address, const m6x09_symbols *symbols,
                             m6x09_instruction *instruction)
{
    unsigned bits = m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS);
    x09_setting setting = {.model = m6x09_cpu_model(cpu),
                           .address_mask = (uint16_t)((UINT32_C(1) << bits) - 1),
                           .direct_page = (int)m6x09_cpu_get_reg(cpu, M6X09_REG_DP),
                           .symbols = symbols};
    address &= setting.address_mask;

    uint8_t bytes[M6X09_MAX_INSTRUCTION_LENGTH] = {0};
    size_t size = 0;
    for (; size < sizeof bytes; size++) {
        int byte = m6x09_cpu_peek(cpu, (uint16_t)((address + size) & setting.address_mask));
        if (byte < 0)
            break;
        bytes[size] = (uint8_t)byte;
    }
    return x09_disassemble(&setting, bytes, size, address, instruction);
}
