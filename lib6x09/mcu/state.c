/* Snapshots. The peripherals hold no cycle number, so none can disagree with the CPU about time. */
#include "mcu/chip.h"

#define NUMBER(field, name, most) ((field) = m6x09_archive_number(archive, name, field, most))

void x09_mcu_archive_date(m6x09_mcu *mcu, m6x09_archive *archive, const char *name, uint64_t *cycle,
                          uint64_t never)
{
    uint64_t delay = *cycle == M6X09_NEVER ? never : *cycle - mcu->now;
    NUMBER(delay, name, never);
    if (m6x09_archive_loading(archive))
        *cycle = delay == never ? M6X09_NEVER : mcu->now + delay;
}

static void list_oscillator(m6x09_mcu *mcu, m6x09_archive *archive)
{
    uint64_t delay = later(mcu->clock_returns, mcu->now) - mcu->now;
    NUMBER(mcu->stopped, "stopped", 1);
    if (has(mcu, CMOS | HC05))
        NUMBER(delay, "clock delay", 2 * (uint64_t)mcu->family->oscillator_delay);
    if (m6x09_archive_loading(archive))
        mcu->clock_returns = has(mcu, CMOS | HC05) ? mcu->now + delay : 0;
}

static void list_ports(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    NUMBER(mcu->latches, "latches", UINT32_MAX);
    NUMBER(mcu->directions, "directions", UINT32_MAX);
    NUMBER(mcu->host.low, "held low", pin_bit(M6X09_PIN_TCMP) - 1);
    NUMBER(mcu->host.high, "held high", pin_bit(M6X09_PIN_TCMP) - 1);
    NUMBER(mcu->misc, "misc", MISC_REQUEST | MISC_MASK);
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
        mcu->now = m6x09_cpu_cycles(mcu->cpu);

    m6x09_archive_bytes(archive, "memory", mcu->memory, part_space(mcu->type));
    m6x09_archive_group(archive, "options", x09_mcu_archive_options, mcu);
    m6x09_archive_group(archive, "ports", list_ports, mcu);
    mcu->family->archive(mcu, archive);
    list_oscillator(mcu, archive);
    if (has(mcu, PROGRAM_CONTROL))
        m6x09_archive_group(archive, "programmer", list_programmer, &mcu->programmer);
    x09_console_archive(mcu, archive);

    if (loading) {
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
