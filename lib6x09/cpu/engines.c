/* Which engine may run, and the count of the cycles that each has run. */
#include "cpu/cpu.h"

static bool idle_is_unseen(const m6x09_cpu *cpu)
{
    const x09_traits *traits = x09_traits_of(cpu->core.model);
    if (!cpu->dead_cycles_heard || traits->is_cmos_6805)
        return true;
    if (traits->is_6805)
        return byte_in(cpu, cpu->map.read, 0x7F) && byte_in(cpu, cpu->map.read, 0xFF);
    return byte_in(cpu, cpu->map.read, 0xFFFF);
}

void x09_choose_engine(m6x09_cpu *cpu)
{
    const mapped_engine *chosen = cpu->has_waits ? cpu->waiting_engine : cpu->plain_engine;
    if (!cpu->mapped_enabled || (cpu->hooked_events & M6X09_EVENT_CYCLE) || !idle_is_unseen(cpu))
        chosen = NULL;
    cpu->bus_changed = true;
    cpu->window.end = cpu->marked.end = 0;
    cpu->begin = chosen ? chosen->begin : x09_decline_instruction;
    if (chosen != cpu->mapped) {
        cpu->mapped = chosen;
        if (chosen)
            memcpy(cpu->handlers, chosen->handlers, sizeof cpu->handlers);
        x09_need_attention(&cpu->core);
    }
}

m6x09_fallback x09_reason_for_fallback(const m6x09_cpu *cpu)
{
    if (!cpu->mapped_enabled)
        return M6X09_FALLBACK_DISABLED;
    if (cpu->hooked_events & M6X09_EVENT_CYCLE)
        return M6X09_FALLBACK_CYCLE_HOOK;
    uint32_t pc = cpu->core.reg[M6X09_REG_PC];
    if (!byte_in(cpu, cpu->map.read, pc))
        return M6X09_FALLBACK_UNMAPPED_CODE;
    if (!cpu->mapped)
        return M6X09_FALLBACK_DEAD_CYCLES;
    if (is_hooked_for_execution(cpu, pc))
        return M6X09_FALLBACK_EXECUTE_HOOK;
    return cpu->declined_at_seam == pc ? M6X09_FALLBACK_UNMAPPED_CODE
                                       : M6X09_FALLBACK_UNDEFINED_OPCODE;
}

uint64_t m6x09_cpu_fallback_cycles(const m6x09_cpu *cpu, m6x09_fallback reason)
{
    return (unsigned)reason < FALLBACK_COUNT ? cpu->fallback_cycles[reason] : 0;
}

/* The mapped engine has no time to count, so it is given all that nothing else has claimed. */
uint64_t m6x09_cpu_engine_cycles(const m6x09_cpu *cpu, m6x09_engine engine)
{
    uint64_t fallbacks = 0;
    for (unsigned reason = 0; reason < FALLBACK_COUNT; reason++)
        fallbacks += cpu->fallback_cycles[reason];
    if (engine == M6X09_ENGINE_MAPPED)
        return cpu->core.cycles - cpu->cycles_not_run - fallbacks - cpu->translation.cycles;
    if (engine == M6X09_ENGINE_TRANSLATED)
        return cpu->translation.cycles;
    return engine == M6X09_ENGINE_CALLBACK ? fallbacks : 0;
}

const char *m6x09_fallback_message(m6x09_fallback reason)
{
    static const char *const messages[FALLBACK_COUNT] = {
        "the mapped engine is switched off",
        "dead cycles call the host: map their page, or switch the option for them off",
        "the code is not in mapped memory",
        "a hook watches bus cycles",
        "the instruction has an execute hook",
        "the instruction is not in the manual",
        "a reset, an interrupt entry, a wait or a resumed TFM",
        "the CPU is being ticked",
    };
    return (unsigned)reason < FALLBACK_COUNT ? messages[reason] : NULL;
}
