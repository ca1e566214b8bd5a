/* The 68HC05 C parts: how their timer, SCI, SPI and watchdogs take part in a whole chip. */
#include "mcu/m68hc05/family.h"

enum {
    OSCILLATOR_DELAY = 4064,
    RESET_PULSE_CYCLES = 4,
    FIXED_COP_PERIOD = 1 << 17,
    MOR2_NCOPE = 0x01,
    RDI = 0x01 /* as a bit of port D */
};

static uint8_t port_d_of(uint64_t pins)
{
    return (uint8_t)(pins >> M6X09_PIN_PD0);
}

/* Time */

int x09_m68hc05_run_units(clocked_units *units, uint64_t now)
{
    if (now <= units->since)
        return -1;
    uint64_t from = units->clock;
    units->clock += now - units->since;
    units->since = now;
    x09_timer16_run(&units->timer, from, units->clock);
    if (units->spi.wait)
        x09_spi_run(&units->spi, units->clock - from, units->port_d);
    return x09_sci_run(&units->sci, from, units->clock, units->port_d & RDI);
}

void x09_m68hc05_run(m6x09_mcu *mcu)
{
    int sent = x09_m68hc05_run_units(&mcu->hc05.units, mcu->now);
    if (sent >= 0)
        x09_console_take_from_sci(mcu, (uint8_t)sent);
}

static void update_outputs(m6x09_mcu *mcu)
{
    const clocked_units *units = &mcu->hc05.units;
    uint64_t driven = x09_spi_driven(&units->spi, units->port_d);
    uint64_t levels = x09_spi_levels(&units->spi);
    drive outputs = {(driven & ~levels) << M6X09_PIN_PD0, (driven & levels) << M6X09_PIN_PD0};
    set_level_in(&outputs, M6X09_PIN_TDO, x09_sci_output(&units->sci));
    set_level_in(&outputs, M6X09_PIN_TCMP, units->timer.output ? M6X09_HIGH : M6X09_LOW);
    if (mcu->hc05.reset_release != M6X09_NEVER)
        set_level_in(&outputs, M6X09_PIN_RESET, M6X09_LOW);
    mcu->peripheral_outputs = outputs;
}

void x09_m68hc05_pass_on(m6x09_mcu *mcu)
{
    update_outputs(mcu);
    x09_mcu_settle_pins(mcu);
    x09_mcu_plan(mcu);
}

static void pull_reset_low(m6x09_mcu *mcu)
{
    mcu->hc05.reset_release = mcu->now + RESET_PULSE_CYCLES;
}

static void advance(m6x09_mcu *mcu)
{
    m68hc05_state *self = &mcu->hc05;
    uint64_t cop_time_out = x09_cop_time_out(&self->units.cop, self->units.clock);
    x09_m68hc05_run(mcu);
    if (mcu->now >= self->reset_release)
        self->reset_release = M6X09_NEVER;
    if (self->units.clock >= cop_time_out)
        x09_cop_set_flag(&self->units.cop);
    if (self->units.clock >= cop_time_out || mcu->now >= self->fixed_cop_time_out)
        pull_reset_low(mcu);
    update_outputs(mcu);
    x09_mcu_settle_pins(mcu);
}

static uint64_t next_event_of(const clocked_units *units)
{
    uint64_t clock = units->clock;
    uint64_t event = earlier(x09_timer16_next_event(&units->timer, clock),
                             x09_sci_next_event(&units->sci, clock, units->port_d & RDI));
    event = earlier(event, x09_cop_time_out(&units->cop, clock));
    if (units->spi.wait)
        event = earlier(event, clock + units->spi.wait);
    return event == M6X09_NEVER || units->since == M6X09_NEVER ? M6X09_NEVER
                                                               : units->since + (event - clock);
}

static uint64_t irq_pins(const m6x09_mcu *mcu)
{
    return pin_bit(M6X09_PIN_IRQ) |
           ((uint32_t)mcu->hc05.port_b_interrupts << M6X09_PIN_PB0 & ~mcu->directions);
}

static uint64_t plan(m6x09_mcu *mcu)
{
    const m68hc05_state *self = &mcu->hc05;
    x09_mcu_drive_line(mcu, M6X09_LINE_IRQ, irq_pins(mcu) & ~mcu->levels);
    x09_mcu_drive_line(mcu, M6X09_LINE_TIMER, x09_timer16_requests(&self->units.timer));
    x09_mcu_drive_line(mcu, M6X09_LINE_SCI, x09_sci_requests(&self->units.sci));
    x09_mcu_drive_line(mcu, M6X09_LINE_SPI, x09_spi_requests(&self->units.spi));
    return earlier(next_event_of(&self->units),
                   earlier(self->reset_release, self->fixed_cop_time_out));
}

static bool is_active(const m6x09_mcu *mcu)
{
    const clocked_units *units = &mcu->hc05.units;
    bool requests = x09_timer16_requests(&units->timer) || x09_sci_requests(&units->sci) ||
                    x09_spi_requests(&units->spi);
    return mcu->next_event.due != M6X09_NEVER ||
           (requests && takes_interrupts(mcu) && !mcu->stopped);
}

/* Pins */

static void follow_pins(m6x09_mcu *mcu, uint64_t changed)
{
    clocked_units *units = &mcu->hc05.units;
    x09_m68hc05_run(mcu);
    units->port_d = port_d_of(mcu->levels);
    x09_spi_follow_pins(&units->spi, units->port_d, port_d_of(changed));
    if (changed & pin_bit(M6X09_PIN_TCAP) && !mcu->hc05.resetting &&
        x09_timer16_is_triggered(&units->timer, is_high(mcu, M6X09_PIN_TCAP))) {
        if (mcu->stopped)
            mcu->hc05.edge_waits = true;
        else
            x09_timer16_capture(&units->timer, units->clock);
    }
    update_outputs(mcu);
}

static void adopt_pins(m6x09_mcu *mcu)
{
    mcu->hc05.units.port_d = port_d_of(mcu->levels);
    update_outputs(mcu);
}

static uint64_t interrupting_pins(const m6x09_mcu *mcu)
{
    return irq_pins(mcu) |
           (mcu->hc05.units.timer.control & TIMER16_ICIE ? pin_bit(M6X09_PIN_TCAP) : 0);
}

bool x09_m68hc05_can_receive(const m6x09_mcu *mcu)
{
    const clocked_units *units = &mcu->hc05.units;
    return units->since <= mcu->now && x09_sci_can_receive(&units->sci);
}

/* Reset, power-on and STOP */

void x09_m68hc05_restart_fixed_cop(m6x09_mcu *mcu, uint64_t cycle)
{
    bool runs = mcu->hc05.has_fixed_cop && cycle != M6X09_NEVER;
    mcu->hc05.fixed_cop_time_out = runs ? cycle + FIXED_COP_PERIOD : M6X09_NEVER;
}

void x09_m68hc05_start_clock(m6x09_mcu *mcu, uint64_t cycle)
{
    mcu->hc05.units.since = cycle;
    x09_m68hc05_restart_fixed_cop(mcu, cycle);
}

static void read_option_bytes(m6x09_mcu *mcu)
{
    m68hc05_state *self = &mcu->hc05;
    self->option = OPTION_IRQ;
    self->option_written = false;
    self->port_b_interrupts = mcu->memory[C8A_MOR1];
    self->bootloading = is_high(mcu, M6X09_PIN_BOOT) && !(mcu->memory[C8A_OPTION] & OPTION_SEC);
    self->has_fixed_cop = mcu->memory[C8A_MOR2] & MOR2_NCOPE && !self->bootloading;
    mcu->options[M6X09_MCU_OPTION_LEVEL_IRQ] = 1;
}

static void reset(m6x09_mcu *mcu, uint64_t start)
{
    m68hc05_state *self = &mcu->hc05;
    x09_m68hc05_run(mcu);
    self->units.clock = 0;
    x09_timer16_reset(&self->units.timer);
    x09_sci_reset(&self->units.sci);
    x09_spi_reset(&self->units.spi);
    x09_cop_reset(&self->units.cop);
    self->edge_waits = false;
    self->resetting |= !is_high(mcu, M6X09_PIN_RESET);
    if (has(mcu, M6X09_MCU_EPROM))
        read_option_bytes(mcu);
    x09_m68hc05_start_clock(mcu, self->resetting ? M6X09_NEVER : start + CMOS_RESET_CYCLES);
    update_outputs(mcu);
}

static void power_up(m6x09_mcu *mcu)
{
    mcu->hc05 = (m68hc05_state){.units = {.since = M6X09_NEVER, .port_d = port_d_of(mcu->levels)},
                                .reset_release = M6X09_NEVER};
    x09_spi_power_up(&mcu->hc05.units.spi);
}

/* The fixed watchdog counts the oscillator's delay too. */
static void follow_stop(m6x09_mcu *mcu)
{
    m68hc05_state *self = &mcu->hc05;
    x09_m68hc05_run(mcu);
    self->units.since = mcu->stopped ? M6X09_NEVER : mcu->clock_returns;
    x09_m68hc05_restart_fixed_cop(mcu, mcu->stopped ? M6X09_NEVER : mcu->now);
    if (self->edge_waits)
        x09_timer16_capture(&self->units.timer, self->units.clock);
    self->edge_waits = false;
    if (mcu->stopped && x09_cop_monitors_clock(&self->units.cop)) {
        x09_cop_set_flag(&self->units.cop);
        pull_reset_low(mcu);
    }
    x09_m68hc05_pass_on(mcu);
}

/* Snapshots */

static void list_eprom_part(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    m68hc05_state *self = &mcu->hc05;
    m6x09_archive_group(archive, "cop", x09_cop_archive, &self->units.cop);
    ARCHIVE_MEMBER(archive, self, option, OPTION_RAM0 | OPTION_RAM1 | OPTION_IRQ);
    ARCHIVE_MEMBER(archive, self, option_written, true);
    ARCHIVE_MEMBER(archive, self, port_b_interrupts, UINT8_MAX);
    ARCHIVE_MEMBER(archive, self, bootloading, true);
    ARCHIVE_MEMBER(archive, self, has_fixed_cop, true);
    x09_mcu_archive_date(mcu, archive, "fixed cop", &self->fixed_cop_time_out,
                         2 * FIXED_COP_PERIOD);
    x09_mcu_archive_date(mcu, archive, "reset pulse", &self->reset_release, 2 * RESET_PULSE_CYCLES);
    m6x09_archive_bytes(archive, "ram0", self->ram0, sizeof self->ram0);
    m6x09_archive_bytes(archive, "ram1", self->ram1, sizeof self->ram1);
    mcu->options[M6X09_MCU_OPTION_LEVEL_IRQ] = (self->option & OPTION_IRQ) != 0;
}

static void archive_units(m6x09_mcu *mcu, m6x09_archive *archive)
{
    m68hc05_state *self = &mcu->hc05;
    clocked_units *units = &self->units;
    x09_mcu_archive_date(mcu, archive, "clock start", &units->since, 2 * OSCILLATOR_DELAY);
    ARCHIVE_MEMBER(archive, units, clock, LAST_CYCLE);
    m6x09_archive_group(archive, "timer", x09_timer16_archive, &units->timer);
    m6x09_archive_group(archive, "sci", x09_sci_archive, &units->sci);
    m6x09_archive_group(archive, "spi", x09_spi_archive, &units->spi);
    ARCHIVE_MEMBER(archive, self, edge_waits, true);
    ARCHIVE_MEMBER(archive, self, resetting, true);
    if (has(mcu, M6X09_MCU_EPROM))
        m6x09_archive_group(archive, "705", list_eprom_part, mcu);
}

const family x09_m68hc05_family = {
    .oscillator_delay = OSCILLATOR_DELAY,
    /* Ports A and C and the part's own TDO and TCMP lead nowhere. */
    .watched_pins = ~(UINT64_C(0xFF) << M6X09_PIN_PA0 | UINT64_C(0xFF) << M6X09_PIN_PC0 |
                      UINT64_C(1) << M6X09_PIN_TDO | UINT64_C(1) << M6X09_PIN_TCMP),
    .wire_up = x09_m68hc05_connect,
    .remap = x09_m68hc05_remap,
    .advance = advance,
    .bring_up_to_date = x09_m68hc05_run,
    .plan = plan,
    .is_active = is_active,
    .follow_pins = follow_pins,
    .adopt_pins = adopt_pins,
    .interrupting_pins = interrupting_pins,
    .power_up = power_up,
    .reset = reset,
    .follow_stop = follow_stop,
    .archive = archive_units,
};
