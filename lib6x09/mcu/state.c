/* Snapshots. They hold no cycle number but the CPU's, so no two fields can disagree about time. */
#include "mcu/chip.h"

#define NUMBER(field, name, most) ((field) = m6x09_archive_number(archive, name, field, most))

enum {
    MAX_HALT = 2 * OSCILLATOR_DELAY /* stands for "until further notice" */
};

/* The timer's start is kept as a delay, since only the pass that loads knows the cycle. */
static void list_timer(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    timer *unit = &mcu->timer;
    uint64_t delay = unit->since == M6X09_NEVER ? MAX_HALT : unit->since - mcu->now;
    NUMBER(delay, "delay", MAX_HALT);
    NUMBER(unit->count, "count", 0xFF);
    NUMBER(unit->prescaler, "prescaler", PRESCALER_BITS);
    NUMBER(unit->control, "control", 0xFF);
    if (unit->delays_pin)
        ARCHIVE_NEWER_MEMBER(archive, unit, pin_changes, (1U << PIN_DELAY) - 1, 0);
    if (m6x09_archive_loading(archive))
        unit->since = delay == MAX_HALT ? M6X09_NEVER : mcu->now + delay;
}

static void list_oscillator(m6x09_mcu *mcu, m6x09_archive *archive)
{
    uint64_t delay = later(mcu->clock_returns, mcu->now) - mcu->now;
    NUMBER(mcu->stopped, "stopped", 1);
    if (has(mcu, CMOS))
        NUMBER(delay, "clock delay", MAX_HALT);
    if (m6x09_archive_loading(archive))
        mcu->clock_returns = has(mcu, CMOS) ? mcu->now + delay : 0;
}

static void list_ports(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    NUMBER(mcu->latches, "latches", UINT32_MAX);
    NUMBER(mcu->directions, "directions", UINT32_MAX);
    NUMBER(mcu->host.low, "held low", pin_bit(M6X09_PIN_PHASE) - 1);
    NUMBER(mcu->host.high, "held high", pin_bit(M6X09_PIN_PHASE) - 1);
    NUMBER(mcu->misc, "misc", MISC_REQUEST | MISC_MASK);
}

static void list_voltages(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    for (unsigned pin = 0; pin < analog_pin_count(mcu); pin++) {
        int32_t raised = mcu->adc.voltage[pin] + MAX_VOLTAGE;
        NUMBER(raised, m6x09_pin_name((m6x09_pin)(M6X09_PIN_PD0 + pin)), 2 * MAX_VOLTAGE);
        mcu->adc.voltage[pin] = raised - MAX_VOLTAGE;
    }
}

static void list_adc(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    adc *unit = &mcu->adc;
    NUMBER(unit->progress, "progress", CONVERSION_CYCLES - 1);
    NUMBER(unit->channel, "channel", ADC_CHANNELS - 1);
    NUMBER(unit->held, "held", 0xFF);
    NUMBER(unit->result, "result", 0xFF);
    NUMBER(unit->done, "done", 1);
    list_voltages(mcu, archive);
}

static void list_pll(void *user, m6x09_archive *archive)
{
    pll *unit = user;
    NUMBER(unit->registers, "registers", DIVISOR_BITS);
    NUMBER(unit->latch, "latch", DIVISOR_BITS);
    NUMBER(unit->count, "count", DIVISOR_BITS);
    NUMBER(unit->fraction, "fraction", UINT32_MAX);
    NUMBER(unit->reference, "reference", MAX_REFERENCE - 1);
    NUMBER(unit->output, "output", M6X09_FLOATING);
    NUMBER(unit->input, "input", UINT32_MAX);
}

static void list_programmer(void *user, m6x09_archive *archive)
{
    programmer *unit = user;
    NUMBER(unit->control, "control", PCR_NO_PULSE | PCR_NO_LATCH);
    NUMBER(unit->address, "address", MAX_SPACE - 1);
    NUMBER(unit->data, "data", 0xFF);
}

static void list_fields(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    bool loading = m6x09_archive_loading(archive);
    if (mcu->busy) {
        m6x09_archive_refuse(archive, M6X09_ERROR_STATE, "the part is in one of its callbacks");
        return;
    }
    if (!loading)
        x09_mcu_bring_up_to_date(mcu);
    m6x09_cpu_archive(mcu->cpu, archive, "cpu");
    if (loading)
        mcu->now = mcu->adc.since = mcu->pll.since = m6x09_cpu_cycles(mcu->cpu);

    m6x09_archive_bytes(archive, "memory", mcu->memory, part_space(mcu->type));
    m6x09_archive_group(archive, "options", x09_mcu_archive_options, mcu);
    m6x09_archive_group(archive, "ports", list_ports, mcu);
    m6x09_archive_group(archive, "timer", list_timer, mcu);
    list_oscillator(mcu, archive);
    if (has(mcu, M6X09_MCU_ADC))
        m6x09_archive_group(archive, "adc", list_adc, mcu);
    if (has(mcu, M6X09_MCU_COMPARATORS))
        m6x09_archive_group(archive, "comparators", list_voltages, mcu);
    if (has(mcu, M6X09_MCU_PLL))
        m6x09_archive_group(archive, "pll", list_pll, &mcu->pll);
    if (has(mcu, PROGRAM_CONTROL))
        m6x09_archive_group(archive, "programmer", list_programmer, &mcu->programmer);

    if (loading) {
        if (has(mcu, ZERO_GAP))
            x09_mcu_fill_gaps(mcu); /* release 1.0 stored FF there */
        x09_mcu_adopt_pins(mcu);
        x09_mcu_apply_options(mcu);
        x09_mcu_plan(mcu);
    }
}

size_t m6x09_mcu_save(m6x09_mcu *mcu, void *buffer, size_t capacity)
{
    return m6x09_snapshot_save(mcu->type->name, list_fields, mcu, buffer, capacity);
}

m6x09_status m6x09_mcu_restore(m6x09_mcu *mcu, const void *snapshot, size_t size,
                               m6x09_error *error)
{
    return m6x09_snapshot_restore(mcu->type->name, list_fields, mcu, snapshot, size, error);
}

/* Under the part's name, so that another part's fields are refused. */
static void list_named_fields(void *user, m6x09_archive *archive)
{
    m6x09_archive_group(archive, m6x09_mcu_name(user), list_fields, user);
}

void m6x09_mcu_archive(m6x09_mcu *mcu, m6x09_archive *archive, const char *name)
{
    m6x09_archive_group(archive, name, list_named_fields, mcu);
}
