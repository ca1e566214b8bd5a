/* The 68HC05's serial peripheral interface. */
#ifndef M6X09_MCU_M68HC05_SPI_H
#define M6X09_MCU_M68HC05_SPI_H

#include "mcu/m68hc05/flags.h"

enum spi_register {
    SPI_SPCR = 0x0A,
    SPI_SPSR,
    SPI_SPDR
};

/* Its pins, as bits of port D */
enum {
    SPI_MISO = 0x04,
    SPI_MOSI = 0x08,
    SPI_SCK = 0x10,
    SPI_SS = 0x20,
    SPI_PINS = SPI_MISO | SPI_MOSI | SPI_SCK | SPI_SS
};

typedef struct spi {
    uint8_t control;
    status_flags flags;
    uint8_t shift, received;
    bool output;    /* the bit that is being sent */
    uint8_t halves; /* of the eight periods of SCK, those that have ended */
    uint8_t wait;   /* cycles until a master's next half period; 0 between transfers */
} spi;

/* Wherever it is a parameter, `pins` is the present levels of port D. */

void x09_spi_power_up(spi *unit);
void x09_spi_reset(spi *unit);
void x09_spi_run(spi *unit, uint64_t cycles, unsigned pins);
void x09_spi_follow_pins(spi *unit, unsigned pins, unsigned changed);

bool x09_spi_is_enabled(const spi *unit);
bool x09_spi_requests(const spi *unit);

/* The pins that it drives, and their levels. */
unsigned x09_spi_driven(const spi *unit, unsigned pins);
unsigned x09_spi_levels(const spi *unit);

uint8_t x09_spi_read(spi *unit, unsigned address);
void x09_spi_write(spi *unit, unsigned address, uint8_t value, unsigned pins);
void x09_spi_archive(void *user, m6x09_archive *archive);

#endif
