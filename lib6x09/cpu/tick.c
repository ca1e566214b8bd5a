#include "cpu/tick.h"

/* The stand-in's bus */

static void note_cycle(ticker *self, uint16_t address, uint8_t value)
{
    uint64_t place = self->stand_in.core.cycles - self->first_planned;
    if (place < PLANNED_CYCLES)
        self->plan[place] = (planned_cycle){address, value, self->stand_in.cycle};
}

static uint8_t rehearse_read(void *user, uint16_t address)
{
    ticker *self = user;
    uint8_t value = 0;
    if ((self->stand_in.cycle & X09_KIND_BITS) != M6X09_CYCLE_DEAD) {
        unsigned read = self->reads_rehearsed++;
        value = read < self->progress.read_count ? self->progress.reads[read]
                                                 : self->guesses[address % GUESSES];
    }
    note_cycle(self, address, value);
    return value;
}

static void rehearse_write(void *user, uint16_t address, uint8_t value)
{
    note_cycle(user, address, value);
}

static void rehearse_flow(m6x09_cpu *stand_in, m6x09_event_kind kind, unsigned address,
                          m6x09_interrupt interrupt, unsigned return_address)
{
    ((ticker *)stand_in)->flow = (m6x09_event){.kind = kind,
                                               .interrupt = interrupt,
                                               .address = (uint16_t)address,
                                               .return_address = (uint16_t)return_address};
}

void x09_init_ticker(m6x09_cpu *cpu)
{
    m6x09_cpu *stand_in = &cpu->ticker->stand_in;
    x09_init(&stand_in->core, cpu->core.model);
    stand_in->unseen.read = stand_in->unseen.write = cpu->callback->no_pages;
    stand_in->active = (bus_callbacks){rehearse_read, rehearse_write, cpu->ticker};
    stand_in->dead_cycles_heard = true;
    stand_in->hooked_events = M6X09_EVENT_CALL | M6X09_EVENT_RETURN | M6X09_EVENT_INTERRUPT;
    stand_in->on_flow = rehearse_flow;
}

/* Rehearsing */

static void prepare_stand_in(m6x09_cpu *cpu)
{
    ticker *self = cpu->ticker;
    m6x09_core *core = &self->stand_in.core;
    x09_copy_registers(core, &cpu->core);
    core->cycles = core->deadline = 0;
    core->stop = M6X09_STOP_BUDGET;
    core->settled = self->progress.settled;
    core->latched = self->progress.latched;
    core->stop_at_undefined = self->progress.stop_at_undefined;
    core->level_irq = cpu->core.level_irq;
    core->address_mask = cpu->core.address_mask;
    core->stack_mask = cpu->core.stack_mask;

    self->first_planned = self->progress.done;
    self->reads_rehearsed = 0;
    self->plan[0].cycle = M6X09_CYCLE_NONE; /* a cycle off the bus is always alone */
    self->flow.kind = 0;
}

static void rehearse(m6x09_cpu *cpu)
{
    ticker *self = cpu->ticker;
    m6x09_core *core = &self->stand_in.core;
    prepare_stand_in(cpu);
    if (self->progress.work == TICKING_INSTRUCTION)
        cpu->callback->execute(core);
    else if (self->progress.work == TICKING_SEQUENCE)
        cpu->callback->sequence(core);
    else if (self->progress.work == TICKING_RESET)
        cpu->callback->reset(core);
    self->length = (uint32_t)core->cycles;
}

/* Starting */

static void note_start(m6x09_cpu *cpu)
{
    tick_progress *progress = &cpu->ticker->progress;
    progress->settled = cpu->core.settled;
    progress->latched = cpu->core.latched;
    progress->stop_at_undefined = cpu->core.stop_at_undefined;
    progress->done = progress->read_count = 0;
    cpu->sequence_start = cpu->core.cycles;
    x09_need_attention(&cpu->core);
}

/* An edge is served as the work starts, so that another can be latched during it. */
static void start(m6x09_cpu *cpu, ticked_work work)
{
    cpu->ticker->progress.work = work;
    cpu->core.latched = cpu->ticker->stand_in.core.latched;
    cpu->core.instruction = cpu->ticker->stand_in.core.instruction;
}

bool x09_start_ticking_sequence(m6x09_cpu *cpu)
{
    ticker *self = cpu->ticker;
    x09_look_at_lines(&cpu->core);
    note_start(cpu);
    if (cpu->core.state == M6X09_STATE_RUNNING && !(cpu->core.settled | cpu->core.latched))
        return false;
    prepare_stand_in(cpu);
    if (!cpu->callback->sequence(&self->stand_in.core))
        return false;
    self->length = (uint32_t)self->stand_in.core.cycles;
    start(cpu, TICKING_SEQUENCE);
    return true;
}

/* BIL and BIH read the pin as it stood before their opcode, whether or not that had settled. */
static unsigned levels_for_instruction(const m6x09_cpu *cpu)
{
    return x09_levels_before(&cpu->core, cpu->sequence_start);
}

void x09_start_ticking_instruction(m6x09_cpu *cpu)
{
    cpu->ticker->progress.settled = levels_for_instruction(cpu);
    cpu->ticker->progress.work = TICKING_INSTRUCTION;
    rehearse(cpu);
    start(cpu, TICKING_INSTRUCTION);
}

void x09_start_ticking_reset(m6x09_cpu *cpu)
{
    x09_make_late_writes(&cpu->core);
    x09_settle_all(&cpu->core);
    cpu->core.reset_due = false;
    cpu->announced_pc = NO_ADDRESS;
    note_start(cpu);
    cpu->ticker->progress.work = TICKING_RESET;
    rehearse(cpu);
    start(cpu, TICKING_RESET);
}

void x09_resume_ticking(m6x09_cpu *cpu, const tick_progress *progress)
{
    cpu->ticker->progress = *progress;
    cpu->sequence_start = cpu->core.cycles - progress->done;
    rehearse(cpu);
}

void x09_abandon_ticking(m6x09_cpu *cpu)
{
    tick_progress *progress = &cpu->ticker->progress;
    if (progress->work == TICKING_SEQUENCE)
        cpu->core.latched |= progress->latched;
    progress->work = TICKING_NOTHING;
    progress->delay = 0;
}

/* Performing */

/* Returns false if the plan has to change. */
static bool perform(m6x09_cpu *cpu, planned_cycle planned)
{
    ticker *self = cpu->ticker;
    unsigned kind = planned.cycle & X09_KIND_BITS;
    uint64_t now = cpu->core.cycles;
    if (kind == M6X09_CYCLE_WRITE) {
        write_bus(cpu, cpu->page_bits, now, planned.address, planned.value, planned.cycle);
        return true;
    }
    if (kind == M6X09_CYCLE_NONE ||
        (kind == M6X09_CYCLE_DEAD &&
         is_dead_cycle_unseen(cpu, cpu->unseen.read[planned.address >> cpu->page_bits])))
        return true;

    uint8_t value = (uint8_t)read_bus(cpu, cpu->page_bits, now, planned.address, planned.cycle);
    if (kind == M6X09_CYCLE_DEAD)
        return true;
    if (self->progress.read_count < MAX_TICKED_READS)
        self->progress.reads[self->progress.read_count++] = value;
    self->guesses[planned.address % GUESSES] = value;
    return value == planned.value;
}

/* The callback of an opcode's fetch may date a change back to before it. */
static bool lines_are_as_planned(m6x09_cpu *cpu)
{
    tick_progress *progress = &cpu->ticker->progress;
    if (progress->done || progress->work != TICKING_INSTRUCTION)
        return true;
    unsigned planned = progress->settled;
    progress->settled = levels_for_instruction(cpu);
    return progress->settled == planned;
}

/* A delay that a callback has asked for passes a tick at a time, like any other cycles. */
static void take_over_delay(m6x09_cpu *cpu)
{
    cpu->ticker->progress.delay += cpu->core.delay;
    cpu->core.delay = cpu->core.earlier_delay = 0;
}

static void perform_next_cycle(m6x09_cpu *cpu)
{
    ticker *self = cpu->ticker;
    cpu->core.busy = true;
    bool as_planned = perform(cpu, self->plan[self->progress.done - self->first_planned]);
    cpu->core.busy = false;
    take_over_delay(cpu);
    as_planned &= lines_are_as_planned(cpu);
    self->progress.done++;
    if (!as_planned || self->progress.done - self->first_planned == PLANNED_CYCLES)
        rehearse(cpu);
}

static void finish(m6x09_cpu *cpu)
{
    ticker *self = cpu->ticker;
    const m6x09_event flow = self->flow;
    x09_copy_registers(&cpu->core, &self->stand_in.core);
    if (self->stand_in.core.stop == M6X09_STOP_UNDEFINED)
        cpu->core.stop = M6X09_STOP_UNDEFINED;
    if (cpu->hooked_events & flow.kind) {
        cpu->core.busy = true;
        x09_call_flow_hooks(cpu, flow.kind, flow.address, flow.interrupt, flow.return_address);
        cpu->core.busy = false;
        take_over_delay(cpu);
    }
    self->progress.work = self->progress.delay ? TICKING_DELAY : TICKING_NOTHING;
    if (self->progress.delay)
        rehearse(cpu);
}

void x09_tick(m6x09_cpu *cpu, uint64_t max_delay)
{
    ticker *self = cpu->ticker;
    tick_progress *progress = &self->progress;
    uint64_t passed = 0;
    if (X09_UNLIKELY(progress->delay)) {
        passed = progress->delay < max_delay ? progress->delay : max_delay;
        progress->delay -= passed;
    } else if (progress->done < self->length) {
        perform_next_cycle(cpu);
        passed = 1;
    }
    cpu->core.cycles += passed;
    cpu->fallback_cycles[M6X09_FALLBACK_TICK] += passed;
    if (progress->done >= self->length && !progress->delay)
        finish(cpu);
}
