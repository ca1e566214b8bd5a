/* The host's callbacks, and inspection. */
#include "cpu/cpu.h"

enum {
    BUS_EVENTS = M6X09_EVENT_READ | M6X09_EVENT_WRITE | M6X09_EVENT_CYCLE,
    OPEN_BUS = 0xFF
};

static uint8_t read_nothing(X09_UNUSED void *user, X09_UNUSED uint16_t address)
{
    return OPEN_BUS;
}

static void write_nothing(X09_UNUSED void *user, X09_UNUSED uint16_t address,
                          X09_UNUSED uint8_t value)
{
}

static void add_wait_states(m6x09_cpu *cpu, uint16_t address, m6x09_cycle_kind kind)
{
    unsigned waits = cpu->has_waits ? waits_on_page(cpu, address >> cpu->page_bits, kind) : 0;
    if (waits)
        m6x09_cpu_wait(cpu, waits);
}

static uint8_t read_with_extras(void *user, uint16_t address)
{
    m6x09_cpu *cpu = user;
    m6x09_cycle_kind kind = m6x09_cpu_cycle_kind(cpu);
    const uint8_t *memory = byte_in(cpu, cpu->map.read, address);
    uint8_t value = OPEN_BUS;
    add_wait_states(cpu, address, kind);
    if (memory)
        value = *memory;
    else if (kind != M6X09_CYCLE_DEAD || cpu->dead_cycles)
        value = cpu->host.read(cpu->host.user, address);

    if (kind == M6X09_CYCLE_READ || kind == M6X09_CYCLE_VECTOR)
        x09_call_hooks(cpu, M6X09_EVENT_READ, address, value);
    x09_call_hooks(cpu, M6X09_EVENT_CYCLE, address, value);
    return value;
}

static void write_with_extras(void *user, uint16_t address, uint8_t value)
{
    m6x09_cpu *cpu = user;
    add_wait_states(cpu, address, M6X09_CYCLE_WRITE);
    x09_call_hooks(cpu, M6X09_EVENT_WRITE, address, value);
    uint8_t *memory = byte_in(cpu, cpu->map.write, address);
    if (memory)
        *memory = value;
    else
        cpu->host.write(cpu->host.user, address, value);
    x09_call_hooks(cpu, M6X09_EVENT_CYCLE, address, value);
}

void x09_refresh_bus(m6x09_cpu *cpu)
{
    cpu->active = (cpu->hooked_events & BUS_EVENTS) || cpu->has_waits
                      ? (bus_callbacks){read_with_extras, write_with_extras, cpu}
                      : cpu->host;
    cpu->dead_cycles_heard =
        (cpu->dead_cycles && (cpu->host.read != read_nothing || cpu->has_waits)) ||
        (cpu->hooked_events & M6X09_EVENT_CYCLE);
    cpu->translation.outdated = true;
    x09_choose_engine(cpu);
}

void m6x09_cpu_set_bus(m6x09_cpu *cpu, m6x09_read_fn *read, m6x09_write_fn *write, void *user)
{
    cpu->host = (bus_callbacks){read ? read : read_nothing, write ? write : write_nothing, user};
    x09_refresh_bus(cpu);
}

m6x09_cycle_kind m6x09_cpu_cycle_kind(const m6x09_cpu *cpu)
{
    return cpu->core.busy ? (m6x09_cycle_kind)(cpu->cycle & X09_KIND_BITS) : M6X09_CYCLE_NONE;
}

unsigned m6x09_cpu_signals(const m6x09_cpu *cpu)
{
    unsigned lic = cpu->core.model == M6X09_MC6809 ? M6X09_SIGNAL_LIC : 0;
    if (cpu->core.busy)
        return cpu->cycle & ~(unsigned)X09_KIND_BITS;
    if (cpu->core.state == M6X09_STATE_HALTED)
        return M6X09_SIGNAL_BA | M6X09_SIGNAL_BS | lic;
    return cpu->core.state == M6X09_STATE_SYNC ? M6X09_SIGNAL_BA | lic : 0;
}

void m6x09_cpu_set_inspector(m6x09_cpu *cpu, m6x09_peek_fn *peek, m6x09_poke_fn *poke, void *user)
{
    cpu->peek = peek;
    cpu->poke = poke;
    cpu->inspector_user = user;
}

int m6x09_cpu_peek(const m6x09_cpu *cpu, uint16_t address)
{
    const uint8_t *memory = m6x09_cpu_mapped(cpu, address, M6X09_READ);
    if (memory)
        return *memory;
    return cpu->peek && address <= cpu->core.address_mask ? cpu->peek(cpu->inspector_user, address)
                                                          : -1;
}

m6x09_status m6x09_cpu_poke(m6x09_cpu *cpu, uint16_t address, uint8_t value)
{
    uint8_t *memory = m6x09_cpu_mapped(cpu, address, M6X09_WRITE);
    if (memory) {
        *memory = value;
        return M6X09_OK;
    }
    bool taken = cpu->poke && address <= cpu->core.address_mask &&
                 cpu->poke(cpu->inspector_user, address, value);
    return taken ? M6X09_OK : M6X09_ERROR_RANGE;
}
