/* The 68HC05's serial communications interface. Its baud rate generator divides `clock`, the cycles
 * that the part's clock has run since reset. */
#ifndef M6X09_MCU_M68HC05_SCI_H
#define M6X09_MCU_M68HC05_SCI_H

#include "mcu/m68hc05/flags.h"
#include <6x09/mcu.h>

enum sci_register {
    SCI_BAUD = 0x0D,
    SCI_SCCR1,
    SCI_SCCR2,
    SCI_SCSR,
    SCI_SCDR
};

enum sci_sccr1 {
    SCI_R8 = 0x80,
    SCI_T8 = 0x40,
    SCI_M = 0x10,
    SCI_WAKE = 0x08
};

enum sci_sccr2 {
    SCI_TIE = 0x80,
    SCI_TCIE = 0x40,
    SCI_RIE = 0x20,
    SCI_ILIE = 0x10,
    SCI_TE = 0x08,
    SCI_RE = 0x04,
    SCI_RWU = 0x02,
    SCI_SBK = 0x01
};

enum sci_scsr {
    SCI_TDRE = 0x80,
    SCI_TC = 0x40,
    SCI_RDRF = 0x20,
    SCI_IDLE = 0x10,
    SCI_OR = 0x08,
    SCI_NF = 0x04,
    SCI_FE = 0x02
};

typedef enum sci_frame {
    SCI_ONES, /* a preamble, or the bit that ends a break */
    SCI_BREAK,
    SCI_DATA
} sci_frame;

typedef struct sci_transmitter {
    uint8_t data;
    bool owns_pin; /* from the setting of TE until all is sent after its clearing */
    bool preamble_due, break_due;
    sci_frame kind;
    uint16_t frame; /* its first bit is bit 0 */
    uint8_t length; /* 0 while nothing is being sent */
    uint8_t place;  /* the bit that is on the line */
} sci_transmitter;

typedef struct sci_receiver {
    uint8_t data;
    uint8_t ones;    /* samples in a row, counted up to an idle frame of the longer kind */
    uint8_t samples; /* taken of this frame; 0 while it looks for a start bit */
    uint8_t votes;   /* the ones among this bit's samples */
    uint16_t frame;
    bool noisy;
    bool idle_reported; /* since the last character */
} sci_receiver;

typedef struct sci {
    uint8_t baud, format, control;
    status_flags flags;
    sci_transmitter out;
    sci_receiver in;
} sci;

void x09_sci_reset(sci *unit);

/* `input` is the level of RDI throughout. Returns the last byte whose stop bit ended, or -1. */
int x09_sci_run(sci *unit, uint64_t from, uint64_t to, bool input);

/* The clock at which a flag or TDO may next change, or M6X09_NEVER. */
uint64_t x09_sci_next_event(const sci *unit, uint64_t clock, bool input);
bool x09_sci_requests(const sci *unit);
m6x09_level x09_sci_output(const sci *unit);

unsigned x09_sci_bit_cycles(const sci *unit);
bool x09_sci_is_transmitting(const sci *unit);

/* True if a character that started now would be neither missed nor an overrun. */
bool x09_sci_can_receive(const sci *unit);

uint8_t x09_sci_read(sci *unit, unsigned address);
void x09_sci_write(sci *unit, unsigned address, uint8_t value);
void x09_sci_archive(void *user, m6x09_archive *archive);

#endif
