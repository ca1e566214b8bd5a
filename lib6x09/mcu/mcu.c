#include "common/error.h"
#include "mcu/chip.h"

#include <stdlib.h>

static void wire_up(m6x09_mcu *mcu)
{
    bool deep_stack = has(mcu, CMOS) && mcu->type->address_bits == 13;
    m6x09_cpu_set_option(mcu->cpu, M6X09_OPTION_ADDRESS_BITS, mcu->type->address_bits);
    m6x09_cpu_set_option(mcu->cpu, M6X09_OPTION_STACK_BITS, deep_stack ? 6 : 5);
    mcu->timer.can_clear_prescaler = !has(mcu, NO_PRESCALER_CLEAR);
    mcu->timer.can_set_request = has(mcu, CMOS);
    mcu->timer.hides_clear = has(mcu, HIDDEN_CLEAR);
    mcu->timer.counts_rises = !has(mcu, CMOS);
    mcu->timer.delays_pin = has(mcu, SLOW_TIMER_PIN);
    x09_mcu_start_time(mcu);
    mcu->host.low = pin_bit(M6X09_PIN_PD0 + analog_pin_count(mcu)) - pin_bit(M6X09_PIN_PD0);
    if (has(mcu, M6X09_MCU_ADC)) {
        mcu->adc.voltage[ADC_VRH] = 5 * VOLT;
        mcu->host.high = pin_bit(M6X09_PIN_VRH);
        mcu->host.low ^= mcu->host.high;
    }
    x09_mcu_fill_gaps(mcu);
    x09_mcu_adopt_pins(mcu);
    x09_mcu_default_options(mcu);
    x09_mcu_connect(mcu);
    x09_mcu_power_up(mcu, 0);
}

m6x09_mcu *m6x09_mcu_new(const char *name, m6x09_error *error)
{
    const part *type = x09_part_find(name);
    if (!type) {
        fail(error, M6X09_ERROR_ARGUMENT, "there is no part named \"%.64s\"", name);
        return NULL;
    }
    m6x09_mcu *mcu = calloc(1, sizeof *mcu);
    if (mcu)
        mcu->cpu = m6x09_cpu_new(part_has(type, CMOS) ? M6X09_M146805 : M6X09_M6805);
    if (!mcu || !mcu->cpu) {
        free(mcu);
        fail(error, M6X09_ERROR_MEMORY, "%s", m6x09_status_message(M6X09_ERROR_MEMORY));
        return NULL;
    }
    mcu->type = type;
    wire_up(mcu);
    return mcu;
}

void m6x09_mcu_free(m6x09_mcu *mcu)
{
    if (mcu)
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
