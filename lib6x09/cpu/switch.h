/* The mapped engine's loop for WebAssembly, where calls are slow and not every engine has tail
 * calls. It is one switch that holds a copy of each opcode's handler, so PC and the time stay in
 * variables. Whatever a handler would jump to is called, and returns after one instruction. */
#ifndef M6X09_CPU_SWITCH_H
#define M6X09_CPU_SWITCH_H

#include "cpu/engine.h"

#if X09_FULLY_INLINED && !X09_WAITS && defined(__wasm__)
#define SWITCHED 1

typedef struct progress {
    uint64_t now;
    size_t pc;
    bool is_in_cpu; /* a handler was called, and has stored both */
} progress;

/* clang-format off */

#undef JUMP_TO
#define JUMP_TO(handler, cpu, now, pc, passed) \
    return ((handler)(cpu, now, pc, passed, code), (progress){.is_in_cpu = true})
#undef GO_ON
#define GO_ON(run) return (progress){(run).now, (run).pc, false}

/* As functions, the copies are simplified before they are joined, which compiles far sooner. */
#define COPY_DEFINED(opcode, ...) \
    X09_INLINE progress copy_##opcode(m6x09_cpu *cpu, uint64_t now, size_t pc, uintptr_t code) \
    { \
        START_INSTRUCTION(opcode, __VA_ARGS__); \
    }
#define COPY_HC05(...)
#define COPY_UNDOCUMENTED(...)
#define COPY_ILLEGAL(...)
#define COPY_PREFIX(...)
#define COPY_ABSENT(...)
#define COPY(opcode, mnemonic, operation, subject, mode, chips, access, flags, flow) \
    X09_KIND_##chips(COPY)(opcode, x09_##operation, mode, X09_##subject, ACCESS_##access, \
                           M6X09_FLOW_##flow)

X09_UNPREFIXED(COPY)
#if !X09_6805
X09_PAGE2(COPY)
#endif

#undef COPY_DEFINED
#define COPY_DEFINED(opcode, ...) case opcode: return copy_##opcode(cpu, now, pc, code);

X09_INLINE progress run_instruction(m6x09_cpu *cpu, uint64_t now, size_t pc)
{
    uintptr_t code = cpu->window.code;
    if (X09_LIKELY(is_in_window(cpu, pc))) {
        switch (byte_at(code, pc)) {
        X09_UNPREFIXED(COPY)
#if !X09_6805
        case 0x10:
            switch (0x1000 | byte_at(code, pc + 1)) { X09_PAGE2(COPY) }
#endif
        }
    }
    JUMP_TO(begin, cpu, now, pc, 0);
}

/* clang-format on */

/* Runs instructions, from the one at PC until the deadline or one that it declines. */
static void execute(m6x09_core *core)
{
    progress at = {core->cycles, core->reg[M6X09_REG_PC], true};
    do {
        uint64_t start = at.now;
        at = run_instruction(cpu_of(core), start, at.pc);
        if (X09_UNLIKELY(at.is_in_cpu)) {
            if (core->cycles == start)
                return;
            at.now = core->cycles;
            at.pc = core->reg[M6X09_REG_PC];
        }
    } while (X09_LIKELY(at.now < core->deadline));
    core->cycles = at.now;
    core->reg[M6X09_REG_PC] = (uint32_t)at.pc;
}

#else
#define SWITCHED 0
#endif

#endif
