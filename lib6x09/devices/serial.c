#include "devices/serial_line.h"

#include <stdlib.h>

enum {
    DATA_BITS = 8,
    STOP_BIT = 1 + DATA_BITS, /* its place in a frame */
    MAX_STOP_BITS = 8,
    NO_BYTE = 0x100
};

void x09_serial_init(m6x09_serial *line, uint32_t bus_rate, uint32_t baud, unsigned stop_bits)
{
    *line = (m6x09_serial){.bus_rate = bus_rate,
                           .baud = baud,
                           .stop_bits = stop_bits,
                           .mark = true,
                           .received = NO_BYTE};
}

m6x09_serial *m6x09_serial_new(uint32_t bus_rate, uint32_t baud, unsigned stop_bits)
{
    if (!baud || bus_rate / 2 < baud || !stop_bits || stop_bits > MAX_STOP_BITS)
        return NULL;
    m6x09_serial *line = malloc(sizeof *line);
    if (line)
        x09_serial_init(line, bus_rate, baud, stop_bits);
    return line;
}

void m6x09_serial_free(m6x09_serial *line)
{
    free(line);
}

/* Counted from the start of the frame and rounded up, so that errors do not add. */
static uint64_t half_bits(const m6x09_serial *line, unsigned count)
{
    uint64_t halves_a_second = 2 * (uint64_t)line->baud;
    return (count * (uint64_t)line->bus_rate + halves_a_second - 1) / halves_a_second;
}

/* To the machine */

static bool bit_sent(const m6x09_serial *line, unsigned place)
{
    return place >= STOP_BIT || (line->sent << 1 >> place & 1);
}

static unsigned place_sent(const m6x09_serial *line, uint64_t cycle)
{
    return (unsigned)earlier(rescale(cycle - line->send_start, line->bus_rate, line->baud),
                             STOP_BIT);
}

bool m6x09_serial_level(const m6x09_serial *line, uint64_t cycle)
{
    cycle = later(cycle, line->now);
    if (line->breaking)
        return false;
    return cycle >= line->send_end || bit_sent(line, place_sent(line, cycle));
}

static uint64_t next_edge_sent(const m6x09_serial *line)
{
    if (line->now >= line->send_end)
        return M6X09_NEVER;
    unsigned current = place_sent(line, line->now);
    for (unsigned place = current + 1; place <= STOP_BIT; place++)
        if (bit_sent(line, place) != bit_sent(line, current))
            return line->send_start + half_bits(line, 2 * place);
    return line->send_end;
}

bool m6x09_serial_send(m6x09_serial *line, uint8_t byte, uint64_t cycle)
{
    m6x09_serial_advance(line, cycle);
    if (line->breaking || line->now < line->send_end)
        return false;
    line->sent = byte;
    line->send_start = line->now;
    line->send_end = line->now + half_bits(line, 2 * (STOP_BIT + line->stop_bits));
    return true;
}

void m6x09_serial_set_break(m6x09_serial *line, bool held, uint64_t cycle)
{
    m6x09_serial_advance(line, cycle);
    line->breaking = held;
}

/* From the machine */

static uint64_t middle_of(const m6x09_serial *line, unsigned place)
{
    return line->frame_start + half_bits(line, 2 * place + 1);
}

static void take_sample(m6x09_serial *line)
{
    line->frame |= (unsigned)line->mark << line->samples;
    if (line->samples == 0 && line->mark) {
        line->decoding = false; /* a glitch, not a start bit */
        line->frame_end = middle_of(line, 0);
    } else if (line->samples == STOP_BIT) {
        line->decoding = false;
        if (line->mark)
            line->received = line->frame >> 1 & 0xFF;
    } else {
        line->samples++;
    }
}

void m6x09_serial_advance(m6x09_serial *line, uint64_t cycle)
{
    line->now = later(line->now, cycle);
    while (line->decoding && middle_of(line, line->samples) <= line->now)
        take_sample(line);
}

void m6x09_serial_drive(m6x09_serial *line, bool mark, uint64_t cycle)
{
    if (mark == line->mark && !line->decoding) {
        line->now = later(line->now, cycle);
        return;
    }
    m6x09_serial_advance(line, cycle);
    if (line->mark && !mark && !line->decoding) {
        line->decoding = true;
        line->frame_start = line->now;
        line->frame_end = line->now + half_bits(line, 2 * (STOP_BIT + 1));
        line->samples = line->frame = 0;
    }
    line->mark = mark;
}

int m6x09_serial_received(m6x09_serial *line)
{
    unsigned byte = line->received;
    line->received = NO_BYTE;
    return byte == NO_BYTE ? -1 : (int)byte;
}

uint64_t m6x09_serial_next_event(const m6x09_serial *line)
{
    return earlier(next_edge_sent(line), line->decoding ? middle_of(line, STOP_BIT) : M6X09_NEVER);
}

uint64_t m6x09_serial_idle_from(const m6x09_serial *line)
{
    return later(line->send_end, line->frame_end);
}

static void list_fields(void *user, m6x09_archive *archive)
{
    m6x09_serial *line = user;
    ARCHIVE_MEMBER(archive, line, now, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, line, send_start, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, line, send_end, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, line, sent, UINT8_MAX);
    ARCHIVE_MEMBER(archive, line, breaking, true);
    ARCHIVE_MEMBER(archive, line, mark, true);
    ARCHIVE_MEMBER(archive, line, decoding, true);
    ARCHIVE_MEMBER(archive, line, frame_start, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, line, frame_end, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, line, samples, STOP_BIT);
    ARCHIVE_MEMBER(archive, line, frame, (2U << STOP_BIT) - 1);
    ARCHIVE_MEMBER(archive, line, received, NO_BYTE);
}

void m6x09_serial_archive(m6x09_serial *line, m6x09_archive *archive, const char *name)
{
    m6x09_archive_group(archive, name, list_fields, line);
}
