/* The inside of a serial line, so that a microcontroller can hold one and change its rate. */
#ifndef M6X09_DEVICES_SERIAL_LINE_H
#define M6X09_DEVICES_SERIAL_LINE_H

#include "devices/timing.h"
#include <6x09/serial.h>

struct m6x09_serial {
    uint32_t bus_rate, baud; /* only their ratio matters */
    unsigned stop_bits;
    uint64_t now;

    uint64_t send_start, send_end;
    uint8_t sent;
    bool breaking;

    bool mark;
    bool decoding;
    uint64_t frame_start, frame_end;
    unsigned samples; /* how many bits of the frame have been taken */
    unsigned frame;
    unsigned received;
};

void x09_serial_init(m6x09_serial *line, uint32_t bus_rate, uint32_t baud, unsigned stop_bits);

#endif
