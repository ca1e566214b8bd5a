/* A CPU's lifetime, options, registers, lines and time. The core does most of this. */
#include "cpu/tick.h"
#include <stdlib.h>

m6x09_cpu *x09_new_cpu(m6x09_model model, const callback_engine *callback,
                       const mapped_engine *plain)
{
    unsigned page_bits = x09_is_6805(model) ? PAGE_BITS_6805 : PAGE_BITS_6809;
    unsigned page_count = 1U << (x09_traits_of(model)->max_address_bits - page_bits);
    size_t tables = page_count * (sizeof(uintptr_t) + 2 * sizeof(uint8_t *) + sizeof(uint16_t));
    m6x09_cpu *cpu = calloc(1, sizeof *cpu + tables + sizeof(ticker));
    if (!cpu)
        return NULL;
    x09_init(&cpu->core, model);
    cpu->callback = callback;
    cpu->plain_engine = plain;
    cpu->on_flow = x09_call_flow_hooks;
    cpu->page_bits = page_bits;
    cpu->page_count = page_count;
    cpu->unseen.read = cpu->pages.read = (uint8_t **)(code_table(cpu) + page_count);
    cpu->unseen.write = cpu->pages.write = cpu->pages.read + page_count;
    cpu->map = cpu->pages;
    cpu->code_ends = (uint16_t *)(cpu->pages.write + page_count);
    cpu->ticker = (ticker *)(cpu->code_ends + page_count);
    x09_init_ticker(cpu);
    cpu->dead_cycles = cpu->mapped_enabled = true;
    cpu->translation.rest_length = UINT64_MAX;
    cpu->declined_at_seam = NO_ADDRESS;
    cpu->announced_pc = NO_ADDRESS;
    m6x09_cpu_set_bus(cpu, NULL, NULL, NULL);
    m6x09_cpu_set_alarm(cpu, 0, NULL, NULL);
    return cpu;
}

void m6x09_cpu_free(m6x09_cpu *cpu)
{
    if (!cpu)
        return;
    if (cpu->translation.translator)
        cpu->translation.free(cpu->translation.translator);
    x09_free_hooks(cpu);
    free(cpu->regions);
    free(cpu->served);
    free(cpu->without_waits);
    free(cpu);
}

m6x09_model m6x09_cpu_model(const m6x09_cpu *cpu)
{
    return cpu->core.model;
}

unsigned m6x09_cpu_get_option(const m6x09_cpu *cpu, m6x09_option option)
{
    switch (option) {
    case M6X09_OPTION_DEAD_CYCLES:
        return cpu->dead_cycles;
    case M6X09_OPTION_MAPPED_ENGINE:
        return cpu->mapped_enabled;
    case M6X09_OPTION_TRANSLATE:
        return cpu->translation.translator != NULL;
    case M6X09_OPTION_AUTO_TRANSLATE:
        return cpu->translate_when_due != NULL;
    case M6X09_OPTION_STOP_AT_UNDEFINED:
        return cpu->core.stop_at_undefined;
    case M6X09_OPTION_ADDRESS_BITS:
        return x09_bit_count(cpu->core.address_mask);
    case M6X09_OPTION_STACK_BITS:
        return x09_bit_count(cpu->core.stack_mask);
    case M6X09_OPTION_LEVEL_IRQ:
        return cpu->core.level_irq;
    default:
        return 0;
    }
}

uint64_t m6x09_cpu_cycles(const m6x09_cpu *cpu)
{
    return x09_cycle_number(&cpu->core, cpu->core.cycles);
}

m6x09_status m6x09_cpu_wait(m6x09_cpu *cpu, uint32_t cycles)
{
    if (m6x09_cpu_cycle_kind(cpu) == M6X09_CYCLE_NONE)
        return M6X09_ERROR_STATE;
    return m6x09_core_wait(&cpu->core, m6x09_cpu_cycles(cpu), cycles);
}

void m6x09_cpu_steal(m6x09_cpu *cpu, uint32_t cycles)
{
    if (!cpu->core.busy)
        cpu->cycles_not_run += cycles;
    m6x09_core_steal(&cpu->core, m6x09_cpu_cycles(cpu), cycles);
}

static bool is_between_ticks(const m6x09_cpu *cpu)
{
    return is_mid_instruction(cpu) && !cpu->core.busy;
}

m6x09_state m6x09_cpu_state(const m6x09_cpu *cpu)
{
    return is_between_ticks(cpu) ? M6X09_STATE_MID_INSTRUCTION : m6x09_core_state(&cpu->core);
}

uint16_t m6x09_cpu_instruction_address(const m6x09_cpu *cpu)
{
    return cpu->announcing ? (uint16_t)cpu->core.reg[M6X09_REG_PC]
                           : m6x09_core_instruction_address(&cpu->core);
}

uint32_t m6x09_cpu_get_reg(const m6x09_cpu *cpu, m6x09_reg reg)
{
    return m6x09_core_get_reg(&cpu->core, reg);
}

m6x09_status m6x09_cpu_set_reg(m6x09_cpu *cpu, m6x09_reg reg, uint32_t value)
{
    if (!is_between_ticks(cpu))
        return m6x09_core_set_reg(&cpu->core, reg, value);
    m6x09_status status = x09_check_write(&cpu->core, reg, value);
    if (status != M6X09_OK)
        return status;
    x09_write_later(&cpu->core, reg, value);
    if (reg == M6X09_REG_PC) {
        x09_abandon_ticking(cpu);
        x09_make_late_writes(&cpu->core);
    }
    return M6X09_OK;
}

X09_APART m6x09_status change_line(m6x09_cpu *cpu, m6x09_line line, bool asserted)
{
    if (cpu->core.busy)
        return m6x09_core_set_line_at(&cpu->core, line, asserted, m6x09_cpu_cycles(cpu));
    return m6x09_core_set_line(&cpu->core, line, asserted);
}

m6x09_status m6x09_cpu_set_line(m6x09_cpu *cpu, m6x09_line line, bool asserted)
{
    /* Many hosts repeat IRQ's level before every step. */
    if (X09_LIKELY(line == M6X09_LINE_IRQ) &&
        X09_LIKELY(x09_is_settled_at(&cpu->core, line, asserted)))
        return M6X09_OK;
    return change_line(cpu, line, asserted);
}

m6x09_status m6x09_cpu_set_line_at(m6x09_cpu *cpu, m6x09_line line, bool asserted, uint64_t cycle)
{
    if (cycle > m6x09_cpu_cycles(cpu))
        return M6X09_ERROR_RANGE;
    return m6x09_core_set_line_at(&cpu->core, line, asserted, cycle);
}

bool m6x09_cpu_get_line(const m6x09_cpu *cpu, m6x09_line line)
{
    return m6x09_core_get_line(&cpu->core, line);
}
