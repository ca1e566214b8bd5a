/* Sets a CPU's options. It has a file to itself, because it links in the translator. */
#include "cpu/tick.h"
#include "cpu/translate/eager.h"

enum {
    /* The mapped engine takes some milliseconds over these, which is several times as long as it
     * takes to make a translator and to translate a small program. */
    CYCLES_BEFORE_TRANSLATING = 4000000
};

static m6x09_status set_translation(m6x09_cpu *cpu, unsigned value)
{
    if (x09_is_6805(cpu->core.model))
        return M6X09_ERROR_UNSUPPORTED;
    if (value > 1)
        return M6X09_ERROR_RANGE;
    return x09_set_translation(cpu, value);
}

/* Returns the cycle by which the run loop must call it again. Only the mapped engine's cycles
 * count, since the translator can take no others. */
static uint64_t translate_when_due(m6x09_cpu *cpu)
{
    uint64_t run = m6x09_cpu_engine_cycles(cpu, M6X09_ENGINE_MAPPED);
    if (run < CYCLES_BEFORE_TRANSLATING)
        return cpu->core.cycles + (CYCLES_BEFORE_TRANSLATING - run);
    cpu->translate_when_due = NULL;
    m6x09_cpu_set_option(cpu, M6X09_OPTION_TRANSLATE, 1);
    return UINT64_MAX;
}

static m6x09_status set_auto_translation(m6x09_cpu *cpu, unsigned value)
{
    bool on = cpu->translate_when_due != NULL;
    m6x09_status status = x09_set_switch(&cpu->core, &on, value);
    cpu->translate_when_due = on ? translate_when_due : NULL;
    return status;
}

m6x09_status m6x09_cpu_set_option(m6x09_cpu *cpu, m6x09_option option, unsigned value)
{
    bool of_geometry = option == M6X09_OPTION_ADDRESS_BITS || option == M6X09_OPTION_STACK_BITS;
    m6x09_status status;
    if (option == M6X09_OPTION_DEAD_CYCLES)
        status = x09_set_switch(&cpu->core, &cpu->dead_cycles, value);
    else if (option == M6X09_OPTION_MAPPED_ENGINE)
        status = x09_set_switch(&cpu->core, &cpu->mapped_enabled, value);
    else if (option == M6X09_OPTION_TRANSLATE)
        status = set_translation(cpu, value);
    else if (option == X09_OPTION_TRANSLATE_EAGERLY && !x09_is_6805(cpu->core.model))
        status = x09_set_switch(&cpu->core, &cpu->translation.eager, value);
    else if (option == M6X09_OPTION_AUTO_TRANSLATE && !x09_is_6805(cpu->core.model))
        status = set_auto_translation(cpu, value);
    else if (of_geometry && x09_is_6805(cpu->core.model) && is_mid_instruction(cpu))
        status = M6X09_ERROR_STATE;
    else
        status = m6x09_core_set_option(&cpu->core, option, value);
    if (option == M6X09_OPTION_TRANSLATE && status == M6X09_OK)
        cpu->translate_when_due = NULL;
    if (option == M6X09_OPTION_ADDRESS_BITS ||
        (option == M6X09_OPTION_DEAD_CYCLES && cpu->has_waits))
        x09_refresh_pages(cpu, all_pages(cpu));
    x09_refresh_bus(cpu);
    return status;
}
