/* Wait states for ranges of addresses. A mapped engine adds them from a table. The callback engine
 * finds such pages unmapped, and waits as a host would. */
#include "cpu/cpu.h"
#include <stdlib.h>

enum {
    MAX_WAIT_STATES = 255
};

/* Only this file names these engines, so a static program that sets no wait states lacks them. */
extern const mapped_engine x09_mc6809_waiting, x09_hd6309_waiting, x09_m6805_waiting,
    x09_m146805_waiting;

static const mapped_engine *waiting_engine(m6x09_model model)
{
    if (x09_is_6805(model))
        return x09_traits_of(model)->is_cmos_6805 ? &x09_m146805_waiting : &x09_m6805_waiting;
    return model == M6X09_HD6309 ? &x09_hd6309_waiting : &x09_mc6809_waiting;
}

/* One block holds the callback engine's two tables and the wait states. */
static bool make_table(m6x09_cpu *cpu)
{
    size_t for_a_page = 2 * sizeof(uint8_t *) + sizeof(page_waits);
    page_map *table = calloc(1, sizeof *table + cpu->page_count * for_a_page);
    if (!table)
        return false;
    table->read = (uint8_t **)(table + 1);
    table->write = table->read + cpu->page_count;
    cpu->waits = (page_waits *)(table->write + cpu->page_count);
    cpu->without_waits = table;
    cpu->waiting_engine = waiting_engine(cpu->core.model);
    return true;
}

/* A CPU whose wait states have all been taken away is as fast as one that never had any. */
static void use_table_if_needed(m6x09_cpu *cpu)
{
    page_map *table = cpu->without_waits;
    bool needed = false;
    for (unsigned page = 0; page < cpu->page_count; page++)
        needed |= cpu->waits[page].read || cpu->waits[page].write;
    cpu->has_waits = needed;
    cpu->unseen.read = needed ? table->read : cpu->pages.read;
    cpu->unseen.write = needed ? table->write : cpu->pages.write;
}

m6x09_status m6x09_cpu_set_wait_states(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                                       unsigned access, unsigned cycles)
{
    page_range range;
    m6x09_status status = x09_page_range(cpu, address, size, access, &range);
    if (status != M6X09_OK)
        return status;
    if (cycles > MAX_WAIT_STATES)
        return M6X09_ERROR_RANGE;
    if (!cpu->without_waits && cycles && !make_table(cpu))
        return M6X09_ERROR_MEMORY;
    if (!cpu->without_waits)
        return M6X09_OK;

    for (unsigned page = range.first; page < range.first + range.count; page++) {
        if (access & M6X09_READ)
            cpu->waits[page].read = (uint8_t)cycles;
        if (access & M6X09_WRITE)
            cpu->waits[page].write = (uint8_t)cycles;
    }
    bool had_waits = cpu->has_waits;
    use_table_if_needed(cpu);
    x09_refresh_pages(cpu, had_waits ? range : all_pages(cpu));
    x09_refresh_bus(cpu);
    return M6X09_OK;
}
