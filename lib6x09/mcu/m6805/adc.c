#include "mcu/m6805/adc.h"

enum {
    ACR_DONE = 0x80,
    ACR_UNUSED = 0x78,
    FIRST_CALIBRATION = 4
};

/* To the nearest of 256 steps from VRL to VRH. */
static uint8_t convert(const adc *unit)
{
    static const uint8_t calibration[] = {0xFF, 0x00, 0x40, 0x80};
    if (unit->channel >= FIRST_CALIBRATION)
        return calibration[unit->channel - FIRST_CALIBRATION];

    int64_t input = unit->voltage[unit->channel] - unit->voltage[ADC_VRL];
    int64_t span = unit->voltage[ADC_VRH] - unit->voltage[ADC_VRL];
    if (input <= 0)
        return 0x00;
    int64_t steps = input < span ? (input * 256 + span / 2) / span : 256;
    return steps < 256 ? (uint8_t)steps : 0xFF;
}

/* The inputs have been steady since the last call, so one conversion stands for any number. */
void x09_adc_advance(adc *unit, uint64_t now)
{
    uint64_t progress = unit->progress + (now - unit->since);
    if (unit->progress < SAMPLE_CYCLES)
        unit->held = convert(unit);
    if (progress >= CONVERSION_CYCLES) {
        uint8_t first = unit->held;
        unit->held = convert(unit);
        unit->result = progress < 2 * CONVERSION_CYCLES ? first : unit->held;
        unit->done = true;
    }
    unit->progress = (unsigned)(progress % CONVERSION_CYCLES);
    unit->since = now;
}

uint8_t x09_adc_read_control(adc unit, uint64_t now)
{
    x09_adc_advance(&unit, now);
    return (uint8_t)((unit.done ? ACR_DONE : 0) | ACR_UNUSED | unit.channel);
}

uint8_t x09_adc_read_result(adc unit, uint64_t now)
{
    x09_adc_advance(&unit, now);
    return unit.result;
}

void x09_adc_write_control(adc *unit, uint8_t value, uint64_t now)
{
    x09_adc_advance(unit, now);
    unit->channel = value % ADC_CHANNELS;
    unit->progress = 0;
    unit->done = false;
}
