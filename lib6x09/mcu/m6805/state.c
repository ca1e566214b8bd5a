/* The peripherals of the HMOS and CMOS parts in a snapshot. */
#include "mcu/m6805/family.h"

static void list_timer(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    timer *unit = &mcu->timer;
    x09_mcu_archive_date(mcu, archive, "delay", &unit->since,
                         2 * (uint64_t)mcu->family->oscillator_delay);
    ARCHIVE_MEMBER(archive, unit, count, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, prescaler, PRESCALER_BITS);
    ARCHIVE_MEMBER(archive, unit, control, UINT8_MAX);
    if (unit->delays_pin)
        ARCHIVE_NEWER_MEMBER(archive, unit, pin_changes, (1U << PIN_DELAY) - 1, 0);
}

static void list_voltages(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    for (unsigned pin = 0; pin < analog_pin_count(mcu); pin++) {
        int32_t raised = mcu->adc.voltage[pin] + MAX_VOLTAGE;
        const char *name = m6x09_pin_name((m6x09_pin)(M6X09_PIN_PD0 + pin));
        raised = (int32_t)m6x09_archive_number(archive, name, (uint64_t)raised, 2 * MAX_VOLTAGE);
        mcu->adc.voltage[pin] = raised - MAX_VOLTAGE;
    }
}

static void list_adc(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    adc *unit = &mcu->adc;
    ARCHIVE_MEMBER(archive, unit, progress, CONVERSION_CYCLES - 1);
    ARCHIVE_MEMBER(archive, unit, channel, ADC_CHANNELS - 1);
    ARCHIVE_MEMBER(archive, unit, held, 0xFF);
    ARCHIVE_MEMBER(archive, unit, result, 0xFF);
    ARCHIVE_MEMBER(archive, unit, done, 1);
    list_voltages(mcu, archive);
}

static void list_pll(void *user, m6x09_archive *archive)
{
    pll *unit = user;
    ARCHIVE_MEMBER(archive, unit, registers, DIVISOR_BITS);
    ARCHIVE_MEMBER(archive, unit, latch, DIVISOR_BITS);
    ARCHIVE_MEMBER(archive, unit, count, DIVISOR_BITS);
    ARCHIVE_MEMBER(archive, unit, fraction, UINT32_MAX);
    ARCHIVE_MEMBER(archive, unit, reference, MAX_REFERENCE - 1);
    ARCHIVE_MEMBER(archive, unit, output, M6X09_FLOATING);
    ARCHIVE_MEMBER(archive, unit, input, UINT32_MAX);
}

void x09_m6805_archive(m6x09_mcu *mcu, m6x09_archive *archive)
{
    m6x09_archive_group(archive, "timer", list_timer, mcu);
    if (has(mcu, M6X09_MCU_ADC))
        m6x09_archive_group(archive, "adc", list_adc, mcu);
    if (has(mcu, M6X09_MCU_COMPARATORS))
        m6x09_archive_group(archive, "comparators", list_voltages, mcu);
    if (has(mcu, M6X09_MCU_PLL))
        m6x09_archive_group(archive, "pll", list_pll, &mcu->pll);
    if (!m6x09_archive_loading(archive))
        return;
    mcu->adc.since = mcu->pll.since = mcu->now;
    if (has(mcu, ZERO_GAP))
        x09_mcu_fill_gaps(mcu); /* release 1.0 stored FF there */
}
