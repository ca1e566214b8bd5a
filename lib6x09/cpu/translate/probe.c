/* The translator has no table of cycles, nor rules for DAA. It steps the interpreter to find out.
 */
#include "cpu/cpu.h"
#include "cpu/translate/decode.h"

#if X09_TRANSLATOR

enum {
    PLAIN_BYTE = 0x01, /* as any operand it is positive, and divides without overflow */
    OPCODE_OF_BNE = 0x26,
    OPCODE_OF_DAA = 0x19
};

static uint8_t read_for_probe(void *user, uint16_t address)
{
    const interpreter_probe *probe = user;
    bool is_data = m6x09_cpu_cycle_kind(probe->cpu) == M6X09_CYCLE_READ;
    return is_data || address >= INSTRUCTION_REACH ? PLAIN_BYTE : probe->bytes[address];
}

bool x09_start_probe(interpreter_probe *probe, const m6x09_cpu *like)
{
    probe->cpu = x09_new_cpu(like->core.model, like->callback, like->plain_engine);
    if (!probe->cpu)
        return false;
    probe->cpu->dead_cycles = false;
    m6x09_cpu_set_bus(probe->cpu, read_for_probe, NULL, probe);
    return true;
}

static unsigned step_probe(interpreter_probe *probe, unsigned cc, unsigned d)
{
    m6x09_core *core = &probe->cpu->core;
    x09_unpack_cc(core, core->model, cc);
    x09_set_q(core, d << 16);
    core->reg[M6X09_REG_PC] = 0;
    return m6x09_cpu_step_cycles(probe->cpu);
}

void x09_probe_timing(interpreter_probe *probe, guest_instruction *instruction, bool native)
{
    unsigned fixed_length = instruction->length - instruction->number_length;
    memset(probe->bytes, PLAIN_BYTE, sizeof probe->bytes);
    memcpy(probe->bytes, instruction->bytes, fixed_length);
    if (is_conditional(instruction))
        probe->bytes[fixed_length - 1] = OPCODE_OF_BNE;
    x09_set_md(&probe->cpu->core, native);

    instruction->cycles = instruction->longer_cycles = step_probe(probe, FLAG_Z, 0);
    instruction->residue = probe->cpu->core.residue;
    if (is_conditional(instruction) || instruction->operation == OP_muld)
        instruction->longer_cycles = step_probe(probe, 0, 0x8000);
}

void x09_probe_daa(interpreter_probe *probe, uint32_t results[DAA_CASES])
{
    probe->bytes[0] = OPCODE_OF_DAA;
    for (unsigned i = 0; i < DAA_CASES; i++) {
        step_probe(probe, (i & DAA_CARRY ? FLAG_C : 0) | (i & DAA_HALF_CARRY ? FLAG_H : 0),
                   (i & 0xFF) << 8);
        results[i] = m6x09_cpu_get_reg(probe->cpu, M6X09_REG_CC) << 8 |
                     m6x09_cpu_get_reg(probe->cpu, M6X09_REG_A);
    }
}

#endif
