/* The A/D converter. It raises no interrupt, so it catches up only when it is touched. */
#ifndef M6X09_MCU_M6805_ADC_H
#define M6X09_MCU_M6805_ADC_H

#include <6x09/base.h>

enum {
    ADC_VRL = 4,
    ADC_VRH = 5,
    ADC_PINS = 6,
    MAX_ANALOG_PINS = 8,
    ADC_CHANNELS = 8,
    SAMPLE_CYCLES = 5,
    CONVERSION_CYCLES = 30,
    VOLT = 1000000,
    MAX_VOLTAGE = 100 * VOLT
};

typedef struct adc {
    uint64_t since;    /* the cycle of this state */
    unsigned progress; /* cycles into the conversion */
    unsigned channel;
    uint8_t held; /* what this conversion will give */
    uint8_t result;
    bool done;
    int32_t voltage[MAX_ANALOG_PINS];
} adc;

void x09_adc_advance(adc *unit, uint64_t now);

uint8_t x09_adc_read_control(adc unit, uint64_t now);
uint8_t x09_adc_read_result(adc unit, uint64_t now);
void x09_adc_write_control(adc *unit, uint8_t value, uint64_t now);

#endif
