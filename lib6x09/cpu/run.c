/* Running a CPU: the choice of engine, execute hooks and the alarm. */
#include "cpu/cpu.h"

/* How long the callback engine keeps unmapped code before the mapped one is tried again. */
enum {
    UNMAPPED_BURST = 256
};

static void shorten_deadline(m6x09_core *core, uint64_t cycle)
{
    if (core->deadline > cycle)
        core->deadline = cycle;
}

/* One that sets itself for the past rings once at each stopping point, so the CPU still advances.
 */
static bool alarm_is_due(const m6x09_cpu *cpu)
{
    const m6x09_core *core = &cpu->core;
    return (core->cycles >= cpu->alarm_cycle && core->cycles != cpu->alarm_rung_at) ||
           cpu->clock_stopped != (core->state == M6X09_STATE_STOP);
}

static void ring_alarm(m6x09_cpu *cpu)
{
    m6x09_alarm_fn *alarm = cpu->alarm;
    cpu->clock_stopped = cpu->core.state == M6X09_STATE_STOP;
    cpu->alarm = NULL;
    cpu->alarm_cycle = UINT64_MAX;
    if (alarm)
        alarm(cpu->alarm_user);
    cpu->alarm_rung_at = cpu->core.cycles;
}

/* True if the next instruction has execute hooks that have yet to be called. */
static bool needs_announcing(const m6x09_cpu *cpu)
{
    uint32_t pc = cpu->core.reg[M6X09_REG_PC];
    return is_hooked_for_execution(cpu, cpu->page_bits, pc) &&
           cpu->core.state == M6X09_STATE_RUNNING && cpu->announced_pc != pc;
}

static void announce(m6x09_cpu *cpu)
{
    cpu->announced_pc = cpu->core.reg[M6X09_REG_PC];
    cpu->announcing = true;
    x09_call_hooks(cpu, M6X09_EVENT_EXECUTE, cpu->announced_pc, 0);
    cpu->announcing = false;
}

static void execute(m6x09_cpu *cpu)
{
    m6x09_core *core = &cpu->core;
    if (cpu->idle_is_unseen && core->state == M6X09_STATE_RUNNING) {
        uint64_t start = core->cycles;
        cpu->mapped->execute(core);
        if (core->cycles != start)
            return;
        bool mapped = cpu->map.read[core->reg[M6X09_REG_PC] >> cpu->page_bits];
        shorten_deadline(core, mapped ? 0 : start + UNMAPPED_BURST);
    }
    cpu->callback->execute(core);
}

static void advance(m6x09_core *core)
{
    m6x09_cpu *cpu = cpu_of(core);
    /* An alarm set between runs may be due already. */
    if (X09_UNLIKELY(alarm_is_due(cpu))) {
        ring_alarm(cpu);
        return;
    }
    shorten_deadline(core, cpu->alarm_cycle);
    core->busy = true;
    cpu->sequence_start = core->cycles;
    if (!cpu->callback->sequence(core)) {
        if (X09_UNLIKELY(needs_announcing(cpu))) {
            core->busy = false;
            announce(cpu);
            return;
        }
        execute(cpu);
    }
    cpu->announced_pc = NO_ADDRESS;
    x09_reach_stopping_point(core, cpu->callback->reset);
    if (X09_UNLIKELY(alarm_is_due(cpu)))
        ring_alarm(cpu);
}

m6x09_stop m6x09_cpu_run(m6x09_cpu *cpu, uint64_t cycles)
{
    return x09_run_for(&cpu->core, cycles, advance);
}

m6x09_stop m6x09_cpu_step(m6x09_cpu *cpu)
{
    return x09_step(&cpu->core, advance);
}

void m6x09_cpu_reset(m6x09_cpu *cpu)
{
    cpu->announced_pc = NO_ADDRESS;
    if (!cpu->core.busy)
        cpu->sequence_start = cpu->core.cycles;
    x09_reset_by(&cpu->core, cpu->callback->reset);
}

void m6x09_cpu_stop(m6x09_cpu *cpu)
{
    m6x09_core_stop(&cpu->core);
}

void m6x09_cpu_yield(m6x09_cpu *cpu)
{
    cpu->core.end = cpu->core.deadline = 0;
}

void m6x09_cpu_set_alarm(m6x09_cpu *cpu, uint64_t cycle, m6x09_alarm_fn *alarm, void *user)
{
    cpu->alarm = alarm;
    cpu->alarm_user = user;
    cpu->alarm_cycle = alarm ? cycle : UINT64_MAX;
    cpu->alarm_rung_at = UINT64_MAX;
    shorten_deadline(&cpu->core, cpu->alarm_cycle);
}

uint64_t m6x09_cpu_skip(m6x09_cpu *cpu, uint32_t period)
{
    uint64_t now = m6x09_cpu_cycles(cpu);
    uint64_t until = cpu->alarm_cycle < cpu->core.end ? cpu->alarm_cycle : cpu->core.end;
    if (!cpu->core.busy || !period || cpu->hooked_events || until == X09_FOR_EVER ||
        until < now + 2 * (uint64_t)period)
        return 0;
    uint64_t room = until - now - period;
    uint32_t skipped = (room < UINT32_MAX ? (uint32_t)room : UINT32_MAX) / period * period;
    m6x09_cpu_steal(cpu, skipped);
    return skipped;
}
