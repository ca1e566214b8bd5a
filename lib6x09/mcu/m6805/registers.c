/* The registers at 00 to 0F. One that the part lacks reads FF. */
#include "mcu/m6805/family.h"

enum {
    DDRA = 0x04,
    COMPARATORS = 0x07,
    TDR = 0x08,
    TCR = 0x09,
    MISC = 0x0A,
    PLL_LOW = 0x0A,
    PLL_HIGH = 0x0B,
    PCR = 0x0B,
    ACR = 0x0E,
    ARR = 0x0F
};

/* PD0 to PD6, each against PD7. */
static uint8_t compare_voltages(const int32_t *voltage)
{
    uint8_t above = 0x80;
    for (unsigned pin = 0; pin < 7; pin++)
        above |= (voltage[pin] > voltage[7]) << pin;
    return above;
}

uint8_t x09_m6805_read_register(const m6x09_mcu *mcu, unsigned address, uint64_t now)
{
    if (address < DDRA)
        return (uint8_t)(mcu->levels >> 8 * address);
    if (address < TDR && has(mcu, CMOS))
        return (uint8_t)((mcu->directions | ~mcu->type->two_way_pins) >> 8 * (address - DDRA));
    if (address == COMPARATORS && has(mcu, M6X09_MCU_COMPARATORS))
        return compare_voltages(mcu->adc.voltage);
    if (address == TDR)
        return x09_timer_read_count(mcu->timer, now);
    if (address == TCR)
        return x09_timer_read_control(mcu->timer, now);
    if (address == MISC && has(mcu, M6X09_MCU_INT2))
        return mcu->misc | (uint8_t) ~(MISC_REQUEST | MISC_MASK);
    if (address == PCR && has(mcu, PROGRAM_CONTROL))
        return x09_eprom_read_control(mcu);
    if ((address == PLL_LOW || address == PLL_HIGH) && has(mcu, M6X09_MCU_PLL))
        return (uint8_t)((mcu->pll.registers | ~(unsigned)DIVISOR_BITS) >> 8 * (address - PLL_LOW));
    if (address == ACR && has(mcu, M6X09_MCU_ADC))
        return x09_adc_read_control(mcu->adc, now);
    if (address == ARR && has(mcu, M6X09_MCU_ADC))
        return x09_adc_read_result(mcu->adc, now);
    return 0xFF;
}

static void write_peripheral(m6x09_mcu *mcu, unsigned address, uint8_t value)
{
    if (address == TDR)
        x09_timer_write_count(&mcu->timer, value, mcu->now);
    else if (address == TCR)
        x09_timer_write_control(&mcu->timer, value, mcu->now);
    else if (address == MISC && has(mcu, M6X09_MCU_INT2))
        mcu->misc = value & ((mcu->misc & MISC_REQUEST) | MISC_MASK);
    else if (address == PCR && has(mcu, PROGRAM_CONTROL))
        x09_eprom_write_control(mcu, value);
    else if (address == PLL_LOW && has(mcu, M6X09_MCU_PLL))
        x09_pll_write_low(&mcu->pll, value, mcu->now);
    else if (address == PLL_HIGH && has(mcu, M6X09_MCU_PLL))
        x09_pll_write_high(&mcu->pll, value);
    else if (address == ACR && has(mcu, M6X09_MCU_ADC))
        x09_adc_write_control(&mcu->adc, value, mcu->now);
    x09_mcu_plan(mcu);
}

void x09_m6805_write_register(m6x09_mcu *mcu, unsigned address, uint8_t value)
{
    if (address < TDR)
        x09_mcu_write_port(mcu, address, value);
    else
        write_peripheral(mcu, address, value);
}
