#include "common/error.h"
#include "mcu/chip.h"

#include <stdlib.h>

void x09_mcu_fill_gaps(m6x09_mcu *mcu)
{
    for (unsigned address = 0; address < part_space(mcu->type); address++)
        if (x09_part_region_at(mcu->type, address) == M6X09_MCU_REGION_NONE)
            mcu->memory[address] = has(mcu, ZERO_GAP) && address >= RAM_END ? 0x00 : 0xFF;
}

static bool build(m6x09_mcu *mcu, const part *type)
{
    mcu->type = type;
    mcu->family = part_has(type, HC05) ? &x09_m68hc05_family : &x09_m6805_family;
    mcu->cpu = m6x09_cpu_new(part_model(type));
    if (!mcu->cpu)
        return false;
    m6x09_cpu_set_option(mcu->cpu, M6X09_OPTION_ADDRESS_BITS, type->address_bits);
    x09_mcu_start_time(mcu);
    x09_mcu_default_options(mcu);
    if (!x09_console_init(mcu))
        return false;
    x09_mcu_fill_gaps(mcu);
    mcu->family->wire_up(mcu);
    x09_mcu_adopt_pins(mcu);
    x09_mcu_power_up(mcu, 0);
    return true;
}

m6x09_mcu *m6x09_mcu_new(const char *name, m6x09_error *error)
{
    const part *type = x09_part_find(name);
    if (!type) {
        fail(error, M6X09_ERROR_ARGUMENT, "there is no part named \"%.64s\"", name);
        return NULL;
    }
    m6x09_mcu *mcu = calloc(1, sizeof *mcu);
    if (mcu && build(mcu, type))
        return mcu;
    m6x09_mcu_free(mcu);
    fail_for_memory(error);
    return NULL;
}

void m6x09_mcu_free(m6x09_mcu *mcu)
{
    if (!mcu)
        return;
    x09_console_free(mcu);
    m6x09_cpu_free(mcu->cpu);
    free(mcu);
}

const char *m6x09_mcu_name(const m6x09_mcu *mcu)
{
    return mcu->type->name;
}

unsigned m6x09_mcu_features(const m6x09_mcu *mcu)
{
    return mcu->type->features & PUBLIC_FEATURES;
}

m6x09_cpu *m6x09_mcu_cpu(const m6x09_mcu *mcu)
{
    return mcu->cpu;
}

m6x09_mcu_region m6x09_mcu_region_at(const m6x09_mcu *mcu, uint16_t address)
{
    return x09_part_region_at(mcu->type, address);
}
