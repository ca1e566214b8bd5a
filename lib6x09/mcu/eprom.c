/* EPROM: programming through the PCR, and erasing. */
#include "mcu/chip.h"

enum {
    PCR_UNUSED = 0xF8,
    PCR_NO_VPP = 0x04
};

static bool is_eprom(const m6x09_mcu *mcu, unsigned address)
{
    return x09_part_region_at(mcu->type, address) == M6X09_MCU_REGION_ROM;
}

bool x09_eprom_is_latching(const m6x09_mcu *mcu)
{
    return is_high(mcu, M6X09_PIN_VPP) && !(mcu->programmer.control & PCR_NO_LATCH);
}

uint8_t x09_eprom_read(const m6x09_mcu *mcu, unsigned address)
{
    return x09_eprom_is_latching(mcu) && is_eprom(mcu, address) ? 0xFF : mcu->memory[address];
}

void x09_eprom_write(m6x09_mcu *mcu, unsigned address, uint8_t value)
{
    if (x09_eprom_is_latching(mcu) && (mcu->programmer.control & PCR_NO_PULSE) &&
        is_eprom(mcu, address)) {
        mcu->programmer.address = (uint16_t)address;
        mcu->programmer.data = value;
    }
}

uint8_t x09_eprom_read_control(const m6x09_mcu *mcu)
{
    return PCR_UNUSED | (is_high(mcu, M6X09_PIN_VPP) ? 0 : PCR_NO_VPP) | mcu->programmer.control;
}

void x09_eprom_write_control(m6x09_mcu *mcu, uint8_t value)
{
    programmer *unit = &mcu->programmer;
    if (value & PCR_NO_LATCH)
        *unit = (programmer){.control = PCR_NO_PULSE | PCR_NO_LATCH};
    else
        unit->control = value & PCR_NO_PULSE;
    if (x09_eprom_is_latching(mcu) && !(unit->control & PCR_NO_PULSE) &&
        is_eprom(mcu, unit->address))
        mcu->memory[unit->address] |= unit->data;
    mcu->family->remap(mcu);
}

m6x09_status m6x09_mcu_erase(m6x09_mcu *mcu)
{
    if (!has(mcu, M6X09_MCU_EPROM))
        return M6X09_ERROR_UNSUPPORTED;
    for (unsigned address = 0; address < part_space(mcu->type); address++)
        if (is_eprom(mcu, address))
            mcu->memory[address] = 0;
    return M6X09_OK;
}
