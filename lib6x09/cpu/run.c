/* Running a CPU: steps and runs, execute hooks and the alarm.
 *
 * While the CPU is calm, a step or a run goes straight to an engine. Anything else takes the long
 * way, by advance(), which also finds out when the CPU is calm again. */
#include "cpu/recorder.h"
#include "cpu/tick.h"

enum {
    /* How long the callback engine keeps unmapped code before the mapped one is tried again. */
    UNMAPPED_BURST = 256,

    /* How long the mapped engine runs at a time; see CHAINED. */
    MAX_CHAIN_CYCLES = 4096
};

static void shorten_deadline(m6x09_core *core, uint64_t cycle)
{
    if (core->deadline > cycle)
        core->deadline = cycle;
}

/* The alarm */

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

static bool ring_alarm_if_due(m6x09_cpu *cpu)
{
    if (X09_LIKELY(!alarm_is_due(cpu)))
        return false;
    ring_alarm(cpu);
    return true;
}

void m6x09_cpu_set_alarm(m6x09_cpu *cpu, uint64_t cycle, m6x09_alarm_fn *alarm, void *user)
{
    cpu->alarm = alarm;
    cpu->alarm_user = user;
    cpu->alarm_cycle = alarm ? cycle : UINT64_MAX;
    cpu->alarm_rung_at = UINT64_MAX;
    shorten_deadline(&cpu->core, cpu->alarm_cycle);
    if (cpu->core.calm_until > cpu->alarm_cycle)
        cpu->core.calm_until = cpu->alarm_cycle;
}

/* Execute hooks */

/* True if the next instruction has execute hooks that have yet to be called. */
static bool needs_announcing(const m6x09_cpu *cpu)
{
    uint32_t pc = cpu->core.reg[M6X09_REG_PC];
    return is_hooked_for_execution(cpu, pc) && cpu->core.state == M6X09_STATE_RUNNING &&
           cpu->announced_pc != pc;
}

static void announce(m6x09_cpu *cpu)
{
    x09_need_attention(&cpu->core);
    cpu->announced_pc = cpu->core.reg[M6X09_REG_PC];
    cpu->announcing = true;
    x09_call_hooks(cpu, M6X09_EVENT_EXECUTE, cpu->announced_pc, 0);
    cpu->announcing = false;
}

/* The engines */

static uint64_t time_with_delays(const m6x09_core *core)
{
    return core->cycles + core->delay;
}

static void execute_by_callbacks(m6x09_cpu *cpu)
{
    m6x09_core *core = &cpu->core;
    m6x09_fallback reason = x09_reason_for_fallback(cpu);
    uint64_t start = core->cycles;
    if (cpu->mapped)
        shorten_deadline(core, byte_in(cpu, cpu->map.read, core->reg[M6X09_REG_PC])
                                   ? 0
                                   : start + UNMAPPED_BURST);
    cpu->callback->execute(core);
    cpu->fallback_cycles[reason] += time_with_delays(core) - start;
}

static void execute(m6x09_cpu *cpu)
{
    m6x09_core *core = &cpu->core;
    uint64_t start = core->cycles;
    if (cpu->mapped && core->state == M6X09_STATE_RUNNING) {
        if (wants_translator(cpu)) {
            cpu->translation.execute(cpu);
        } else {
            shorten_deadline(core, start + MAX_CHAIN_CYCLES);
            cpu->mapped->execute(core);
        }
    }
    if (core->cycles == start)
        execute_by_callbacks(cpu);
}

static void count_sequence(m6x09_cpu *cpu)
{
    cpu->fallback_cycles[M6X09_FALLBACK_NO_INSTRUCTION] +=
        time_with_delays(&cpu->core) - cpu->sequence_start;
}

static bool sequence(m6x09_cpu *cpu)
{
    cpu->sequence_start = cpu->core.cycles;
    if (!cpu->callback->sequence(&cpu->core))
        return false;
    count_sequence(cpu);
    return true;
}

static void reset_sequence(m6x09_core *core)
{
    m6x09_cpu *cpu = cpu_of(core);
    cpu->sequence_start = core->cycles;
    cpu->callback->reset(core);
    count_sequence(cpu);
}

/* The long way */

static void reach_stopping_point(m6x09_core *core)
{
    m6x09_cpu *cpu = cpu_of(core);
    cpu->announced_pc = NO_ADDRESS;
    x09_reach_stopping_point(core, reset_sequence);
    ring_alarm_if_due(cpu);
}

static void advance(m6x09_core *core)
{
    m6x09_cpu *cpu = cpu_of(core);
    if (X09_UNLIKELY(is_mid_instruction(cpu))) {
        while (is_mid_instruction(cpu))
            x09_tick(cpu, UINT64_MAX);
        reach_stopping_point(core);
        return;
    }
    /* An alarm set between runs may be due already. */
    if (ring_alarm_if_due(cpu))
        return;
    uint64_t due = cpu->translate_when_due ? cpu->translate_when_due(cpu) : UINT64_MAX;
    shorten_deadline(core, cpu->alarm_cycle);
    core->busy = true;
    if (core->cycles < core->calm_until || !sequence(cpu)) {
        if (X09_UNLIKELY(needs_announcing(cpu))) {
            core->busy = false;
            announce(cpu);
            return;
        }
        x09_become_calm(core, due < cpu->alarm_cycle ? due : cpu->alarm_cycle);
        execute(cpu);
    }
    reach_stopping_point(core);
}

X09_APART m6x09_stop step_the_long_way(m6x09_cpu *cpu)
{
    return x09_step(&cpu->core, advance);
}

X09_APART m6x09_stop run_the_long_way(m6x09_cpu *cpu, uint64_t cycles)
{
    return x09_run_for(&cpu->core, cycles ? cycles : is_mid_instruction(cpu), advance);
}

X09_APART m6x09_stop finish_run(m6x09_cpu *cpu)
{
    reach_stopping_point(&cpu->core);
    return x09_continue_run(&cpu->core, advance);
}

/* A restore may have turned the clock back. */
static uint32_t cycles_since(const m6x09_cpu *cpu, uint64_t start)
{
    uint64_t passed = cpu->core.cycles > start ? cpu->core.cycles - start : 0;
    return passed < UINT32_MAX ? (uint32_t)passed : UINT32_MAX;
}

X09_APART uint32_t count_a_step_the_long_way(m6x09_cpu *cpu)
{
    uint64_t start = cpu->core.cycles;
    step_the_long_way(cpu);
    return cycles_since(cpu, start);
}

uint32_t x09_end_step(m6x09_cpu *cpu)
{
    if (cpu->core.running)
        return 0; /* the engine's caller is a run, and sees to it */
    uint64_t start = cpu->core.cycles - quick_result(cpu, cpu->core.cycles);
    m6x09_stop stop = x09_finish_step(&cpu->core, reach_stopping_point, advance);
    return cpu->result_mask ? cycles_since(cpu, start) : stop;
}

/* The short ways */

X09_APART uint32_t step_by_callbacks(m6x09_cpu *cpu)
{
    m6x09_core *core = &cpu->core;
    if (X09_UNLIKELY(needs_announcing(cpu)))
        return cpu->result_mask ? count_a_step_the_long_way(cpu) : step_the_long_way(cpu);
    core->running = core->busy = true;
    execute_by_callbacks(cpu);
    core->running = core->busy = false;
    return core->cycles < core->calm_until ? quick_result(cpu, core->cycles) : x09_end_step(cpu);
}

/* Leaves the instruction at PC to the callback engine. Nobody has seen anything of it. */
uint32_t x09_decline_instruction(m6x09_cpu *cpu, uint64_t now, size_t pc,
                                 X09_UNUSED uintptr_t passed, X09_UNUSED uintptr_t code)
{
    cpu->core.cycles = now;
    cpu->core.reg[M6X09_REG_PC] = (uint32_t)pc;
    return cpu->core.running ? 0 : step_by_callbacks(cpu);
}

/* A host that counts each step's cycles runs its other chips next, and its processor then tends to
 * mispredict this jump. It recovers sooner if the target takes one load, so the last step has made
 * a guess. The load is volatile, or the compiler would use the equal value that takes three. */
X09_INLINE uint32_t enter_handlers(m6x09_cpu *cpu, bool by_guess)
{
    size_t pc = cpu->core.reg[M6X09_REG_PC];
    if (!is_in_window(cpu, pc))
        return cpu->begin(cpu, cpu->core.cycles, pc, 0, 0);
    uintptr_t opcode = byte_at(cpu->window.code, pc);
    handler_fn *handler = cpu->handlers[opcode];
    if (!by_guess || X09_UNLIKELY(handler != cpu->next_handler))
        return handler(cpu, cpu->core.cycles, pc, opcode, cpu->window.code);
    handler_fn *guess = *(handler_fn *volatile *)&cpu->next_handler;
    return guess(cpu, cpu->core.cycles, pc, opcode, cpu->window.code);
}

X09_INLINE uint32_t step_calmly(m6x09_cpu *cpu, uint32_t result_mask, uint32_t result_base)
{
    cpu->result_mask = result_mask;
    cpu->result_base = result_base;
    return enter_handlers(cpu, result_mask != 0);
}

m6x09_stop m6x09_cpu_step(m6x09_cpu *cpu)
{
    if (X09_UNLIKELY(!x09_is_calm(&cpu->core)))
        return step_the_long_way(cpu);
    return (m6x09_stop)step_calmly(cpu, 0, 0U - M6X09_STOP_STEP);
}

uint32_t m6x09_cpu_step_cycles(m6x09_cpu *cpu)
{
    if (X09_UNLIKELY(!x09_is_calm(&cpu->core)))
        return count_a_step_the_long_way(cpu);
    return step_calmly(cpu, UINT32_MAX, (uint32_t)cpu->core.cycles);
}

X09_APART m6x09_stop run_translated(m6x09_cpu *cpu, uint64_t cycles)
{
    if (X09_UNLIKELY(!x09_stays_calm(&cpu->core, cycles) || !cpu->mapped))
        return run_the_long_way(cpu, cycles);
    x09_start_calm_run(&cpu->core, cycles);
    cpu->translation.execute(cpu);
    return x09_end_calm_run(&cpu->core) ? M6X09_STOP_BUDGET : finish_run(cpu);
}

m6x09_stop m6x09_cpu_run(m6x09_cpu *cpu, uint64_t cycles)
{
    if (X09_UNLIKELY(wants_translator(cpu)))
        return run_translated(cpu, cycles);
    m6x09_core *core = &cpu->core;
    if (X09_UNLIKELY(cycles > MAX_CHAIN_CYCLES || !x09_stays_calm(core, cycles)))
        return run_the_long_way(cpu, cycles);
    x09_start_calm_run(core, cycles);
    enter_handlers(cpu, false);
    return x09_end_calm_run(core) ? M6X09_STOP_BUDGET : finish_run(cpu);
}

/* True if the CPU waits, with no line on its way and no cycle that the host will see. */
static bool sleeps_unseen(const m6x09_cpu *cpu)
{
    const m6x09_core *core = &cpu->core;
    switch (core->change_count ? M6X09_STATE_RUNNING : core->state) {
    case M6X09_STATE_CWAI:
    case M6X09_STATE_RESET:
        return is_dead_cycle_unseen(cpu, cpu->unseen.read[core->address_mask >> cpu->page_bits]);
    case M6X09_STATE_SYNC:
    case M6X09_STATE_HALTED:
    case M6X09_STATE_WAIT:
    case M6X09_STATE_STOP:
        return true;
    default:
        return false;
    }
}

m6x09_stop x09_run_or_sleep(m6x09_cpu *cpu, uint64_t cycles, uint64_t asleep_for, bool *is_stuck)
{
    m6x09_core *core = &cpu->core;
    if (core->running)
        return M6X09_STOP_NESTED;
    uint64_t end_of_sleep = asleep_for > X09_MAX_BUDGET ? X09_FOR_EVER : core->cycles + asleep_for;
    core->end = cycles > X09_MAX_BUDGET ? X09_FOR_EVER : core->cycles + cycles;
    core->running = true;
    core->stop = M6X09_STOP_BUDGET;
    while (core->cycles < core->end && core->stop == M6X09_STOP_BUDGET) {
        bool sleeps = sleeps_unseen(cpu);
        bool has_alarm = cpu->alarm_cycle != UINT64_MAX;
        core->deadline = sleeps ? end_of_sleep : core->end;
        advance(core);
        *is_stuck = sleeps && !has_alarm && core->end == 0; /* see x09_wait_off_bus() */
    }
    return x09_continue_run(core, advance);
}

/* Ticks */

static void advance_by_a_cycle(m6x09_core *core)
{
    m6x09_cpu *cpu = cpu_of(core);
    if (!is_mid_instruction(cpu)) {
        if (ring_alarm_if_due(cpu))
            return;
        if (!x09_start_ticking_sequence(cpu)) {
            if (X09_UNLIKELY(needs_announcing(cpu))) {
                announce(cpu);
                return;
            }
            x09_start_ticking_instruction(cpu);
        }
    }
    x09_tick(cpu, 1);
    if (is_mid_instruction(cpu))
        return;
    if (X09_UNLIKELY(core->reset_due))
        x09_start_ticking_reset(cpu);
    else
        reach_stopping_point(core);
}

m6x09_stop m6x09_cpu_tick(m6x09_cpu *cpu)
{
    return x09_run_for(&cpu->core, 1, advance_by_a_cycle);
}

/* Starting and stopping */

void m6x09_cpu_reset(m6x09_cpu *cpu)
{
    cpu->announced_pc = NO_ADDRESS;
    if (!cpu->core.busy)
        x09_abandon_ticking(cpu);
    x09_reset_by(&cpu->core, reset_sequence);
}

void m6x09_cpu_stop(m6x09_cpu *cpu)
{
    m6x09_core_stop(&cpu->core);
}

void m6x09_cpu_yield(m6x09_cpu *cpu)
{
    cpu->core.end = 0;
    x09_need_attention(&cpu->core);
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
