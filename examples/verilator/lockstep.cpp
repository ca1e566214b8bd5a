// Runs a 6809 in Verilog beside lib6x09, a cycle at a time, until their buses differ.
//
//     lockstep PROGRAM CYCLES [+PLUSARG]...
//
// Each has its own copy of the memory, so a wrong result shows as soon as it is stored or used.
#include "Vcore.h"

#include <6x09/disasm.h>
#include <6x09/machine.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct BusCycle {
    uint16_t address;
    uint8_t value;
    bool is_write;

    bool operator!=(const BusCycle &other) const
    {
        return address != other.address || value != other.value || is_write != other.is_write;
    }

    void print(const char *who) const
    {
        std::printf("  %-8s %-6s %02X at %04X\n", who, is_write ? "writes" : "reads", value,
                    address);
    }
};

class Reference {
public:
    explicit Reference(const char *path)
    {
        std::ifstream file(path, std::ios::binary);
        if (!file || !machine || !assembler)
            throw std::runtime_error(std::string("cannot load ") + path);
        std::string bytes(std::istreambuf_iterator<char>(file), {});
        m6x09_program program = M6X09_PROGRAM_INIT;
        program.name = path;
        program.data = bytes.data();
        program.length = bytes.size();
        program.assembler = assembler.get();
        m6x09_error error = M6X09_ERROR_INIT;
        if (m6x09_machine_load(machine.get(), &program, &error) != M6X09_OK ||
            m6x09_machine_reset(machine.get(), &error) != M6X09_OK)
            throw std::runtime_error(std::string(path) +
                                     (error.line ? ":" + std::to_string(error.line) : "") + ": " +
                                     error.message);
        if (m6x09_cpu_add_hook(cpu(), M6X09_EVENT_CYCLE, 0, 0xFFFF, on_cycle, this, nullptr))
            throw std::bad_alloc();
    }

    m6x09_cpu *cpu() const { return m6x09_machine_cpu(machine.get()); }
    const uint8_t *memory() const { return m6x09_machine_memory(machine.get()); }

    // Null for a cycle in which the CPU is off the bus, as in SYNC.
    const BusCycle *tick()
    {
        used_bus = false;
        m6x09_cpu_tick(cpu());
        return used_bus ? &last : nullptr;
    }

private:
    static void on_cycle(void *user, const m6x09_event *event)
    {
        auto self = static_cast<Reference *>(user);
        self->used_bus = true;
        self->last = {event->address, event->value,
                      m6x09_cpu_cycle_kind(self->cpu()) == M6X09_CYCLE_WRITE};
    }

    std::unique_ptr<m6x09_machine, decltype(&m6x09_machine_free)> machine{
        m6x09_machine_new(M6X09_MACHINE_CPU, "mc6809", nullptr, nullptr), m6x09_machine_free};
    std::unique_ptr<m6x09_asm, decltype(&m6x09_asm_free)> assembler{m6x09_asm_new(M6X09_MC6809),
                                                                    m6x09_asm_free};
    BusCycle last{};
    bool used_bus = false;
};

// For a core with other pins, change this class.
class Design {
public:
    // Cores differ in how long they take to start, so it runs on to its first instruction.
    Design(const uint8_t *bytes, uint16_t first_pc) : memory(bytes, bytes + 0x10000)
    {
        core.reset = 1;
        core.eval();
        for (int i = 0; i < 4; i++)
            tick();
        core.reset = 0;
        for (int i = 0; core.address != first_pc; i++, tick())
            if (i == 32)
                throw std::runtime_error("the design did not follow the reset vector");
    }

    BusCycle tick()
    {
        core.data_in = memory[core.address];
        core.clock = 0;
        core.eval();
        if (core.write && !core.reset)
            memory[core.address] = core.data_out;
        BusCycle cycle{core.address, memory[core.address], core.write != 0};
        core.clock = 1;
        core.eval();
        return cycle;
    }

private:
    Vcore core;
    std::vector<uint8_t> memory;
};

bool agree(const char *path, unsigned long cycles)
{
    Reference reference(path);
    m6x09_cpu *cpu = reference.cpu();
    Design design(reference.memory(), static_cast<uint16_t>(m6x09_cpu_get_reg(cpu, M6X09_REG_PC)));
    for (unsigned long cycle = 0; cycle < cycles; cycle++) {
        const BusCycle *expected = reference.tick();
        BusCycle found = design.tick();
        if (expected && *expected != found) {
            m6x09_instruction instruction = M6X09_INSTRUCTION_INIT;
            m6x09_disasm_at(cpu, m6x09_cpu_instruction_address(cpu), nullptr, &instruction);
            std::printf("Cycle %lu differs, in %04X %s\n", cycle, instruction.address,
                        instruction.text);
            expected->print("lib6x09");
            found.print("design");
            return false;
        }
    }
    std::printf("%lu cycles agree\n", cycles);
    return true;
}

} // namespace

int main(int count, char **words)
try {
    char *end = nullptr;
    long cycles = count >= 3 ? std::strtol(words[2], &end, 10) : 0;
    if (cycles <= 0 || *end)
        throw std::runtime_error("usage: lockstep PROGRAM CYCLES [+PLUSARG]...");
    Verilated::commandArgs(count, words);
    return agree(words[1], cycles) ? 0 : 1;
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
