#include "mcu/m68hc05/sci.h"

enum {
    BAUD_PRESCALER = 0x30,
    BAUD_RATE = 0x07,
    RECEIVER_FLAGS = SCI_RDRF | SCI_IDLE | SCI_OR | SCI_NF | SCI_FE
};

enum {
    MAX_FRAME_BITS = 11,
    SAMPLES_A_BIT = 16,
    MAX_FRAME_SAMPLES = MAX_FRAME_BITS * SAMPLES_A_BIT,
    ONES_BEFORE_START = 3
};

/* Which of a bit's samples, numbered from 1, are put to the vote. */
enum {
    START_VOTERS = 1 << 3 | 1 << 5 | 1 << 7,
    DATA_VOTERS = 1 << 8 | 1 << 9 | 1 << 10,
    LAST_START_VOTER = 7,
    LAST_DATA_VOTER = 10,
    VOTERS = 3
};

static unsigned sample_cycles(const sci *unit)
{
    static const uint8_t prescalers[] = {1, 3, 4, 13};
    return (unsigned)prescalers[(unit->baud & BAUD_PRESCALER) >> 4] << (unit->baud & BAUD_RATE);
}

unsigned x09_sci_bit_cycles(const sci *unit)
{
    return SAMPLES_A_BIT * sample_cycles(unit);
}

static unsigned frame_bits(const sci *unit)
{
    return unit->format & SCI_M ? MAX_FRAME_BITS : MAX_FRAME_BITS - 1;
}

/* The transmitter */

bool x09_sci_is_transmitting(const sci *unit)
{
    const sci_transmitter *out = &unit->out;
    return out->owns_pin && (out->length || out->preamble_due || out->break_due ||
                             unit->control & SCI_SBK || !(unit->flags.set & SCI_TDRE));
}

static void release_pin_if_done(sci *unit)
{
    if (!(unit->control & SCI_TE) && !x09_sci_is_transmitting(unit))
        unit->out.owns_pin = false;
}

static void load_frame(sci_transmitter *out, sci_frame kind, unsigned frame, unsigned length)
{
    out->kind = kind;
    out->frame = (uint16_t)frame;
    out->length = (uint8_t)length;
    out->place = 0;
}

static void load_next_frame(sci *unit)
{
    sci_transmitter *out = &unit->out;
    bool breaks = out->break_due || (unit->control & SCI_SBK && unit->control & SCI_TE);
    if (out->preamble_due) {
        out->preamble_due = false;
        load_frame(out, SCI_ONES, UINT16_MAX, frame_bits(unit));
    } else if (breaks) {
        out->break_due = false;
        load_frame(out, SCI_BREAK, 0, frame_bits(unit));
    } else if (out->kind == SCI_BREAK) {
        load_frame(out, SCI_ONES, UINT16_MAX, 1);
    } else if (!(unit->flags.set & SCI_TDRE)) {
        bool ninth_bit = !(unit->format & SCI_M) || unit->format & SCI_T8;
        unit->flags.set |= SCI_TDRE;
        load_frame(out, SCI_DATA, (0x200U | ninth_bit << 8 | out->data) << 1, frame_bits(unit));
    } else {
        unit->flags.set |= SCI_TC;
        load_frame(out, SCI_ONES, UINT16_MAX, 0);
        out->owns_pin = unit->control & SCI_TE;
    }
}

static int run_transmitter(sci *unit, uint64_t from, uint64_t to)
{
    sci_transmitter *out = &unit->out;
    unsigned cycles = x09_sci_bit_cycles(unit);
    int sent = -1;
    for (uint64_t bits = to / cycles - from / cycles; bits && x09_sci_is_transmitting(unit);
         bits--) {
        if (++out->place < out->length)
            continue;
        if (out->kind == SCI_DATA)
            sent = out->frame >> 1 & 0xFF;
        load_next_frame(unit);
    }
    return sent;
}

m6x09_level x09_sci_output(const sci *unit)
{
    if (!unit->out.owns_pin)
        return M6X09_FLOATING;
    return unit->out.frame >> unit->out.place & 1 ? M6X09_HIGH : M6X09_LOW;
}

/* The receiver */

static void finish_character(sci *unit, bool has_stop_bit)
{
    sci_receiver *in = &unit->in;
    bool top_bit = in->frame >> (frame_bits(unit) - 2) & 1;
    if (unit->format & SCI_WAKE && top_bit)
        unit->control &= (uint8_t)~SCI_RWU;
    if (unit->control & SCI_RWU)
        return;
    if (unit->flags.set & SCI_RDRF) {
        unit->flags.set |= SCI_OR;
        return;
    }
    in->data = (uint8_t)(in->frame >> 1);
    in->idle_reported = false;
    if (unit->format & SCI_M)
        unit->format = (unit->format & ~SCI_R8) | (top_bit ? SCI_R8 : 0);
    unit->flags.set |= SCI_RDRF | (in->noisy ? SCI_NF : 0) | (has_stop_bit ? 0 : SCI_FE);
}

static void sample_frame(sci *unit, bool high)
{
    sci_receiver *in = &unit->in;
    unsigned place = in->samples / SAMPLES_A_BIT;
    unsigned sample = in->samples++ % SAMPLES_A_BIT + 1;
    in->votes += high && (place ? DATA_VOTERS : START_VOTERS) >> sample & 1;
    if (sample != (place ? LAST_DATA_VOTER : LAST_START_VOTER))
        return;

    bool one = in->votes > VOTERS / 2;
    in->noisy |= in->votes % VOTERS != 0;
    in->votes = 0;
    in->frame |= (uint16_t)(one << place);
    if (place >= frame_bits(unit) - 1) {
        finish_character(unit, one);
        in->samples = 0;
    } else if (place == 0 && one) {
        in->samples = 0; /* it was no start bit after all */
    }
}

static bool awaits_idle_line(const sci *unit)
{
    return unit->control & SCI_RWU ? !(unit->format & SCI_WAKE) : !unit->in.idle_reported;
}

static unsigned ones_until_idle(const sci *unit)
{
    unsigned needed = frame_bits(unit) * SAMPLES_A_BIT;
    return unit->in.ones < needed ? needed - unit->in.ones : 0;
}

static void take_sample(sci *unit, bool high)
{
    sci_receiver *in = &unit->in;
    if (in->samples) {
        sample_frame(unit, high);
    } else if (!high && in->ones >= ONES_BEFORE_START) {
        in->samples = 1;
        in->frame = in->votes = in->noisy = 0;
    }
    in->ones = high ? (uint8_t)earlier(in->ones + 1U, MAX_FRAME_SAMPLES) : 0;
    if (ones_until_idle(unit) || !awaits_idle_line(unit))
        return;
    if (!(unit->control & SCI_RWU))
        unit->flags.set |= SCI_IDLE;
    unit->control &= (uint8_t)~SCI_RWU;
    in->idle_reported = true;
}

/* More samples of this level would change nothing. */
static bool receiver_is_steady(const sci *unit, bool high)
{
    if (!(unit->control & SCI_RE))
        return true;
    if (unit->in.samples)
        return false;
    return high ? unit->in.ones == MAX_FRAME_SAMPLES && !awaits_idle_line(unit) : !unit->in.ones;
}

static void run_receiver(sci *unit, uint64_t from, uint64_t to, bool high)
{
    unsigned cycles = sample_cycles(unit);
    for (uint64_t left = to / cycles - from / cycles; left && !receiver_is_steady(unit, high);
         left--)
        take_sample(unit, high);
}

/* 0 if no flag will change while the level stays. */
static unsigned samples_until_event(const sci *unit, bool high)
{
    unsigned last = (frame_bits(unit) - 1) * SAMPLES_A_BIT + LAST_DATA_VOTER;
    if (receiver_is_steady(unit, high))
        return 0;
    if (unit->in.samples)
        return unit->in.samples < last ? last - unit->in.samples : 1;
    if (!high)
        return last;
    return awaits_idle_line(unit) ? (unsigned)later(ones_until_idle(unit), 1) : 0;
}

bool x09_sci_can_receive(const sci *unit)
{
    return (unit->control & (SCI_RE | SCI_RWU)) == SCI_RE && !(unit->flags.set & SCI_RDRF) &&
           !unit->in.samples && unit->in.ones >= ONES_BEFORE_START;
}

/* Both */

int x09_sci_run(sci *unit, uint64_t from, uint64_t to, bool input)
{
    if (!receiver_is_steady(unit, input))
        run_receiver(unit, from, to, input);
    return x09_sci_is_transmitting(unit) ? run_transmitter(unit, from, to) : -1;
}

uint64_t x09_sci_next_event(const sci *unit, uint64_t clock, bool input)
{
    unsigned samples = samples_until_event(unit, input);
    uint64_t event = M6X09_NEVER;
    if (samples)
        event = (clock / sample_cycles(unit) + samples) * sample_cycles(unit);
    if (x09_sci_is_transmitting(unit))
        event = earlier(event, (clock / x09_sci_bit_cycles(unit) + 1) * x09_sci_bit_cycles(unit));
    return event;
}

/* The first four flags are enabled by the same bits of SCCR2, and an overrun counts as RDRF. */
bool x09_sci_requests(const sci *unit)
{
    unsigned sources = SCI_TDRE | SCI_TC;
    if ((unit->control & (SCI_RE | SCI_RWU)) == SCI_RE)
        sources |= SCI_RDRF | SCI_IDLE;
    return (unit->flags.set | (unit->flags.set & SCI_OR ? SCI_RDRF : 0)) & unit->control & sources;
}

void x09_sci_reset(sci *unit)
{
    *unit = (sci){.baud = unit->baud & BAUD_RATE,
                  .format = unit->format,
                  .flags.set = SCI_TDRE | SCI_TC,
                  .out = {.data = unit->out.data, .frame = UINT16_MAX},
                  .in.data = unit->in.data};
}

/* Registers */

uint8_t x09_sci_read(sci *unit, unsigned address)
{
    switch (address) {
    case SCI_BAUD:
        return unit->baud;
    case SCI_SCCR1:
        return unit->format;
    case SCI_SCCR2:
        return unit->control;
    case SCI_SCSR:
        return read_flags(&unit->flags);
    default:
        clear_if_seen(&unit->flags, RECEIVER_FLAGS);
        return unit->in.data;
    }
}

static void write_control(sci *unit, uint8_t value)
{
    unit->out.preamble_due |= (value & ~unit->control & SCI_TE) != 0;
    unit->out.break_due |= value & ~unit->control & SCI_SBK && value & SCI_TE;
    unit->out.owns_pin |= (value & SCI_TE) != 0;
    if (!(value & SCI_RE))
        unit->in.samples = unit->in.ones = 0;
    unit->control = value;
    release_pin_if_done(unit);
}

void x09_sci_write(sci *unit, unsigned address, uint8_t value)
{
    if (address == SCI_BAUD) {
        unit->baud = value & (BAUD_PRESCALER | BAUD_RATE);
    } else if (address == SCI_SCCR1) {
        unit->format = (unit->format & SCI_R8) | (value & (SCI_T8 | SCI_M | SCI_WAKE));
    } else if (address == SCI_SCCR2) {
        write_control(unit, value);
    } else if (address == SCI_SCDR) {
        unit->out.data = value;
        clear_if_seen(&unit->flags, SCI_TDRE | SCI_TC);
    }
}

/* Snapshots */

static void list_transmitter(void *user, m6x09_archive *archive)
{
    sci_transmitter *out = user;
    ARCHIVE_MEMBER(archive, out, data, UINT8_MAX);
    ARCHIVE_MEMBER(archive, out, owns_pin, true);
    ARCHIVE_MEMBER(archive, out, preamble_due, true);
    ARCHIVE_MEMBER(archive, out, break_due, true);
    ARCHIVE_MEMBER(archive, out, kind, SCI_DATA);
    ARCHIVE_MEMBER(archive, out, frame, UINT16_MAX);
    ARCHIVE_MEMBER(archive, out, length, MAX_FRAME_BITS);
    ARCHIVE_MEMBER(archive, out, place, MAX_FRAME_BITS - 1);
}

static void list_receiver(void *user, m6x09_archive *archive)
{
    sci_receiver *in = user;
    ARCHIVE_MEMBER(archive, in, data, UINT8_MAX);
    ARCHIVE_MEMBER(archive, in, ones, MAX_FRAME_SAMPLES);
    ARCHIVE_MEMBER(archive, in, samples, MAX_FRAME_SAMPLES - SAMPLES_A_BIT + LAST_DATA_VOTER - 1);
    ARCHIVE_MEMBER(archive, in, votes, UINT8_MAX);
    ARCHIVE_MEMBER(archive, in, frame, UINT16_MAX);
    ARCHIVE_MEMBER(archive, in, noisy, true);
    ARCHIVE_MEMBER(archive, in, idle_reported, true);
}

void x09_sci_archive(void *user, m6x09_archive *archive)
{
    sci *unit = user;
    ARCHIVE_MEMBER(archive, unit, baud, BAUD_PRESCALER | BAUD_RATE);
    ARCHIVE_MEMBER(archive, unit, format, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, control, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, flags.set, UINT8_MAX);
    ARCHIVE_MEMBER(archive, unit, flags.seen, UINT8_MAX);
    m6x09_archive_group(archive, "transmitter", list_transmitter, &unit->out);
    m6x09_archive_group(archive, "receiver", list_receiver, &unit->in);
}
