#include "mcu/m68hc05/spi.h"

enum spcr {
    SPIE = 0x80,
    SPE = 0x40,
    MSTR = 0x10,
    CPOL = 0x08,
    CPHA = 0x04,
    SPR = 0x03
};

enum spsr {
    SPIF = 0x80,
    WCOL = 0x40,
    MODF = 0x10
};

enum {
    HALVES_A_BYTE = 16,
    MAX_HALF_PERIOD = 16
};

bool x09_spi_is_enabled(const spi *unit)
{
    return unit->control & SPE;
}

static bool is_master(const spi *unit)
{
    return (unit->control & (SPE | MSTR)) == (SPE | MSTR);
}

static bool is_selected_slave(const spi *unit, unsigned pins)
{
    return (unit->control & (SPE | MSTR)) == SPE && !(pins & SPI_SS);
}

static bool clock_is_active(const spi *unit, unsigned pins)
{
    return !(pins & SPI_SCK) != !(unit->control & CPOL);
}

/* Shifting */

static void put_out_bit(spi *unit)
{
    unit->output = unit->shift >> 7;
}

static void take_in_bit(spi *unit, bool bit)
{
    unit->shift = (uint8_t)(unit->shift << 1 | bit);
}

static void end_transfer(spi *unit)
{
    unit->halves = unit->wait = 0;
}

static void finish_byte(spi *unit)
{
    if (!(unit->flags.set & SPIF))
        unit->received = unit->shift;
    unit->flags.set |= SPIF;
    end_transfer(unit);
}

/* A master puts a bit out as each period starts, and takes one in at its middle. */

static uint8_t half_period(const spi *unit)
{
    static const uint8_t cycles[] = {1, 2, 8, MAX_HALF_PERIOD};
    return cycles[unit->control & SPR];
}

void x09_spi_run(spi *unit, uint64_t cycles, unsigned pins)
{
    while (unit->wait && unit->wait <= cycles) {
        cycles -= unit->wait;
        unit->wait = half_period(unit);
        if (++unit->halves >= HALVES_A_BYTE)
            finish_byte(unit);
        else if (unit->halves % 2)
            take_in_bit(unit, pins & SPI_MISO);
        else
            put_out_bit(unit);
    }
    if (unit->wait)
        unit->wait -= (uint8_t)cycles;
}

static void check_mode_fault(spi *unit, unsigned pins)
{
    if (!is_master(unit) || pins & SPI_SS)
        return;
    unit->control &= (uint8_t) ~(SPE | MSTR);
    unit->flags.set |= MODF;
    end_transfer(unit);
}

/* A slave */

static void follow_clock(spi *unit, unsigned pins)
{
    bool leading = clock_is_active(unit, pins);
    if (leading == unit->halves % 2)
        return; /* SCK was not at rest when the slave was selected */
    if (leading == !(unit->control & CPHA))
        take_in_bit(unit, pins & SPI_MOSI);
    else
        put_out_bit(unit);
    if (++unit->halves >= HALVES_A_BYTE)
        finish_byte(unit);
}

void x09_spi_follow_pins(spi *unit, unsigned pins, unsigned changed)
{
    check_mode_fault(unit, pins);
    if (changed & SPI_SS && !is_master(unit)) {
        end_transfer(unit);
        put_out_bit(unit);
    }
    if (changed & SPI_SCK && is_selected_slave(unit, pins))
        follow_clock(unit, pins);
}

/* Outputs */

bool x09_spi_requests(const spi *unit)
{
    return unit->control & SPIE && unit->flags.set & (SPIF | MODF);
}

unsigned x09_spi_driven(const spi *unit, unsigned pins)
{
    return is_master(unit) ? SPI_MOSI | SPI_SCK : is_selected_slave(unit, pins) ? SPI_MISO : 0;
}

unsigned x09_spi_levels(const spi *unit)
{
    bool clock_active = unit->wait && unit->halves % 2 == !(unit->control & CPHA);
    return (unit->output ? SPI_MISO : 0) | (unit->output || !unit->wait ? SPI_MOSI : 0) |
           (clock_active == !(unit->control & CPOL) ? SPI_SCK : 0);
}

/* Registers */

void x09_spi_power_up(spi *unit)
{
    *unit = (spi){.control = CPHA};
}

void x09_spi_reset(spi *unit)
{
    unit->control &= CPOL | CPHA | SPR;
    unit->flags = (status_flags){0};
    end_transfer(unit);
}

uint8_t x09_spi_read(spi *unit, unsigned address)
{
    if (address == SPI_SPCR)
        return unit->control;
    if (address == SPI_SPSR)
        return read_flags(&unit->flags);
    clear_if_seen(&unit->flags, SPIF | WCOL);
    return unit->received;
}

static bool is_busy(const spi *unit, unsigned pins)
{
    if (!is_selected_slave(unit, pins))
        return unit->wait;
    return !(unit->control & CPHA) || unit->halves || clock_is_active(unit, pins);
}

static void write_data(spi *unit, uint8_t value, unsigned pins)
{
    clear_if_seen(&unit->flags, SPIF | WCOL);
    if (is_busy(unit, pins)) {
        unit->flags.set |= WCOL;
        return;
    }
    unit->shift = value;
    put_out_bit(unit);
    if (is_master(unit))
        unit->wait = half_period(unit);
}

void x09_spi_write(spi *unit, unsigned address, uint8_t value, unsigned pins)
{
    if (address == SPI_SPDR)
        write_data(unit, value, pins);
    if (address != SPI_SPCR)
        return;
    clear_if_seen(&unit->flags, MODF);
    if ((value ^ unit->control) & (SPE | MSTR))
        end_transfer(unit);
    unit->control = value & (SPIE | SPE | MSTR | CPOL | CPHA | SPR);
    check_mode_fault(unit, pins);
}

void x09_spi_archive(void *user, m6x09_archive *archive)
{
    spi *unit = user;
    ARCHIVE_MEMBER(archive, unit, control, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, flags.set, SPIF | WCOL | MODF);
    ARCHIVE_MEMBER(archive, unit, flags.seen, SPIF | WCOL | MODF);
    ARCHIVE_MEMBER(archive, unit, shift, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, received, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, output, true);
    ARCHIVE_MEMBER(archive, unit, halves, HALVES_A_BYTE - 1);
    ARCHIVE_MEMBER(archive, unit, wait, MAX_HALF_PERIOD);
}
