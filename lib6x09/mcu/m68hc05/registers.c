/* The registers at 00 to 1F. One that the part lacks reads FF, and a bit that one lacks reads 0. */
#include "mcu/m68hc05/family.h"

enum {
    PORTD = 0x03,
    DDRA = 0x04,
    DDRB = 0x05,
    DDRC = 0x06,
    PROG = 0x1C
};

enum {
    SCI_PINS = 0x03,
    MISSING_PD6 = 0x40,
    PROG_LAT = 0x04,
    PROG_PGM = 0x01
};

static bool is_within(unsigned address, unsigned first, unsigned last)
{
    return address >= first && address <= last;
}

static uint8_t read_port_d(const m6x09_mcu *mcu, const clocked_units *units)
{
    unsigned hidden = MISSING_PD6 | (x09_spi_is_enabled(&units->spi) ? SPI_PINS : 0) |
                      (units->sci.control & (SCI_TE | SCI_RE) ? SCI_PINS : 0);
    return (uint8_t)(mcu->levels >> M6X09_PIN_PD0 & ~hidden);
}

/* PROG has the two bits of a 68705's PCR, elsewhere and the other way up. */
static uint8_t read_prog(const m6x09_mcu *mcu)
{
    unsigned control = mcu->programmer.control;
    return (control & PCR_NO_LATCH ? 0 : PROG_LAT) | (control & PCR_NO_PULSE ? 0 : PROG_PGM);
}

static void write_prog(m6x09_mcu *mcu, uint8_t value)
{
    x09_eprom_write_control(mcu, (value & PROG_LAT ? 0 : PCR_NO_LATCH) |
                                     (value & PROG_PGM ? 0 : PCR_NO_PULSE));
}

uint8_t x09_m68hc05_read_register(const m6x09_mcu *mcu, clocked_units *units, unsigned address)
{
    if (address < PORTD)
        return (uint8_t)(mcu->levels >> 8 * address);
    if (address == PORTD)
        return read_port_d(mcu, units);
    if (address <= DDRC)
        return (uint8_t)(mcu->directions >> 8 * (address - DDRA));
    if (is_within(address, SPI_SPCR, SPI_SPDR)) {
        uint8_t value = x09_spi_read(&units->spi, address);
        return address == SPI_SPSR && mcu->stopped ? 0
                                                   : value; /* a slave's flags wait for a clock */
    }
    if (is_within(address, SCI_BAUD, SCI_SCDR))
        return x09_sci_read(&units->sci, address);
    if (is_within(address, TIMER16_TCR, TIMER16_ALIAS_LOW))
        return x09_timer16_read(&units->timer, address, units->clock);
    if (address == PROG && has(mcu, M6X09_MCU_EPROM))
        return read_prog(mcu);
    if (address == COP_COPCR && has(mcu, M6X09_MCU_COP))
        return x09_cop_read_control(&units->cop);
    return 0xFF;
}

void x09_m68hc05_write_register(m6x09_mcu *mcu, unsigned address, uint8_t value)
{
    clocked_units *units = &mcu->hc05.units;
    if (address <= DDRC) {
        x09_mcu_write_port(mcu, address, value);
        if (address == DDRB)
            x09_mcu_plan(mcu); /* a low pin that becomes an input may interrupt */
        return;
    }
    x09_m68hc05_run(mcu);
    if (is_within(address, SPI_SPCR, SPI_SPDR))
        x09_spi_write(&units->spi, address, value, units->port_d);
    else if (is_within(address, SCI_BAUD, SCI_SCDR))
        x09_sci_write(&units->sci, address, value);
    else if (is_within(address, TIMER16_TCR, TIMER16_ALIAS_LOW))
        x09_timer16_write(&units->timer, address, value);
    else if (address == PROG && has(mcu, M6X09_MCU_EPROM))
        write_prog(mcu, value);
    else if (is_within(address, COP_COPRST, COP_COPCR) && has(mcu, M6X09_MCU_COP))
        x09_cop_write(&units->cop, address, value, units->clock);
    x09_m68hc05_pass_on(mcu);
}
