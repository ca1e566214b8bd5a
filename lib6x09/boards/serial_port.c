#include "serial_port.h"

#include "devices/chip_types.h"
#include "poll_loop.h"
#include <6x09/mc6850.h>
#include <stdlib.h>

enum {
    CLOCKS_A_BIT = 16,
    POLLS_OF_WAITING = 32,
    BRISK_CYCLES = 128,             /* between two polls: too few to interpret a statement in */
    PATIENCE_MILLISECONDS = 30000,  /* with a program that only glances at the status */
    QUIET_MILLISECONDS = 5,         /* before an interrupt-driven program gets the next character */
    LINE_MILLISECONDS = 100,        /* and before it gets the next line */
    UNANSWERED_MILLISECONDS = 1000, /* if it has printed nothing since the last */
    RECENT_MILLISECONDS = 100       /* since the last poll of a program that still waits */
};

enum {
    CONTROL = 0, /* and the status */
    TRANSMITTER_EMPTY = 0x02,
    NOT_CLEAR_TO_SEND = 0x08,
    MASTER_RESET = 0x03,
    EIGHT_BITS_BY_16 = 0x15,
    TRANSMIT_CONTROL = 0x60,
    TRANSMIT_INTERRUPT = 0x20,
    RECEIVE_INTERRUPT = 0x80
};

typedef struct serial_port {
    m6x09_board *board;
    m6x09_mc6850 *acia;
    serial_setup setup;
    bool is_wired;

    /* What the user goes by. */
    bool interrupt_driven;
    unsigned polls;     /* status reads with nothing to send, since the last character either way */
    unsigned briskness; /* those that came close after the one before, less the others */
    bool waits_briskly;
    uint64_t last_poll, last_character;

    /* And if setup.waits_between_lines. */
    bool in_line, unanswered;
    bool sleeps;        /* the CPU has been found asleep */
    uint64_t next_look; /* at whether it is */
} serial_port;

/* The user */

static uint64_t milliseconds(const serial_port *self, uint64_t count)
{
    return count * self->board->clock_rate / 1000;
}

/* A program that is known to wait in a tight loop is busy when it polls slowly: it is looking for a
 * break key, and would throw any other away. So is one that is known to wait asleep: it is looking
 * for the source of each interrupt. */
static bool is_waiting(const serial_port *self)
{
    bool ignores_slow_polls = self->waits_briskly || (self->sleeps && self->interrupt_driven);
    return (ignores_slow_polls ? self->briskness : self->polls) == POLLS_OF_WAITING;
}

static uint64_t end_of_patience(const serial_port *self)
{
    return self->last_character + milliseconds(self, PATIENCE_MILLISECONDS);
}

static bool is_asleep(const serial_port *self)
{
    m6x09_state state = m6x09_cpu_state(self->board->cpu);
    return state == M6X09_STATE_SYNC || state == M6X09_STATE_CWAI || state == M6X09_STATE_WAIT ||
           state == M6X09_STATE_STOP;
}

static bool is_asked(const serial_port *self)
{
    return is_waiting(self) || !self->setup.is_paced || x09_console_hurried(self->board);
}

/* An operating system takes every character at once, into a buffer that a script would overflow. */
static bool is_between_lines(const serial_port *self)
{
    return self->setup.waits_between_lines && self->interrupt_driven && !self->in_line;
}

static uint64_t next_line_due(const serial_port *self)
{
    uint64_t quiet = self->unanswered ? UNANSWERED_MILLISECONDS : LINE_MILLISECONDS;
    return later(self->board->last_active + milliseconds(self, quiet), self->next_look);
}

/* A system that is known to sleep when it has nothing to do is busy until it does. */
static bool holds_line_back(serial_port *self, uint64_t cycle)
{
    if (is_asked(self) || !is_between_lines(self))
        return false;
    self->sleeps &= is_asleep(self) || cycle < end_of_patience(self);
    self->next_look = cycle + milliseconds(self, QUIET_MILLISECONDS);
    return self->sleeps && !is_asleep(self);
}

/* Monitors take a key that comes during output as an order to pause, so a pasted line has to wait
 * until the program has nothing else to do. */
static uint64_t next_character_due(const serial_port *self)
{
    const m6x09_board *board = self->board;
    if (!self->setup.is_console || !x09_console_waiting(board) ||
        !m6x09_mc6850_can_receive(self->acia))
        return M6X09_NEVER;
    if (is_asked(self))
        return 0;
    if (self->interrupt_driven && !m6x09_mc6850_rts(self->acia) &&
        !m6x09_mc6850_transmitting(self->acia))
        return is_between_lines(self)
                   ? next_line_due(self)
                   : self->last_character + milliseconds(self, QUIET_MILLISECONDS);
    return self->polls == POLLS_OF_WAITING ? end_of_patience(self) : M6X09_NEVER;
}

bool x09_serial_port_listening(const void *port)
{
    const serial_port *self = port;
    if (self->interrupt_driven && is_asleep(self))
        return true;
    return is_waiting(self) && m6x09_cpu_cycles(self->board->cpu) <
                                   self->last_poll + milliseconds(self, RECENT_MILLISECONDS);
}

/* True if the poll made no difference to the user, and nor would more like it. */
static bool count_poll(serial_port *self, uint64_t cycle)
{
    bool brisk = cycle - self->last_poll <= BRISK_CYCLES;
    self->last_poll = cycle;
    if ((brisk && self->briskness == POLLS_OF_WAITING) || m6x09_mc6850_transmitting(self->acia))
        return true;
    bool settled = self->polls == POLLS_OF_WAITING && !brisk && !self->briskness;
    self->polls += self->polls < POLLS_OF_WAITING;
    if (brisk)
        self->briskness += self->briskness < POLLS_OF_WAITING;
    else
        self->briskness -= self->briskness > 0;
    self->waits_briskly |= self->briskness >= POLLS_OF_WAITING / 2;
    return settled;
}

static void send_character(serial_port *self, uint64_t cycle)
{
    if (!is_waiting(self) && cycle >= end_of_patience(self))
        self->waits_briskly = false; /* the next wait will tell */
    uint8_t character = x09_console_take(self->board, cycle);
    m6x09_mc6850_receive(self->acia, character, cycle);
    self->in_line = character != '\r' && character != '\n';
    self->unanswered = true;
    x09_board_schedule_after(self->board, cycle); /* a pause may be next */
}

static void note_character(serial_port *self, uint64_t cycle)
{
    self->polls = self->briskness = 0;
    self->last_character = cycle;
}

/* The device */

static uint64_t next_event(void *device)
{
    const serial_port *self = device;
    return earlier(m6x09_mc6850_next_event(self->acia), next_character_due(self));
}

static void advance(void *device, uint64_t cycle)
{
    serial_port *self = device;
    m6x09_mc6850_advance(self->acia, cycle);
    if (!self->setup.is_console)
        return;
    self->sleeps |= self->setup.waits_between_lines && is_asleep(self);
    for (int byte; (byte = m6x09_mc6850_transmitted(self->acia)) >= 0;) {
        x09_console_put(self->board, (uint8_t)byte, cycle);
        self->last_character = cycle;
        self->unanswered = false;
    }
    if (next_character_due(self) <= cycle && !holds_line_back(self, cycle))
        send_character(self, cycle);
}

static uint8_t read_register(void *device, unsigned reg, uint64_t cycle)
{
    serial_port *self = device;
    uint8_t value = m6x09_mc6850_read(self->acia, reg, cycle);
    if (reg != CONTROL)
        note_character(self, cycle);
    else
        self->board->was_poll = !self->setup.is_console || count_poll(self, cycle);
    if (self->board->was_poll && self->setup.is_console)
        self->last_poll += x09_poll_loop_follow(self->board, cycle);
    return value;
}

/* Much software for home-made boards never gives the master reset that the data sheet asks for, and
 * people run it. A chip that is not yet working loses nothing by getting one first. */
static void write_control(serial_port *self, uint8_t value, uint64_t cycle)
{
    m6x09_mc6850 *acia = self->acia;
    if (self->setup.is_uart) {
        bool interrupts = (value & TRANSMIT_CONTROL) == TRANSMIT_INTERRUPT;
        value =
            (value & RECEIVE_INTERRUPT) | (interrupts ? TRANSMIT_INTERRUPT : 0) | EIGHT_BITS_BY_16;
    }
    if ((value & MASTER_RESET) != MASTER_RESET && !m6x09_mc6850_transmitting(acia) &&
        !(m6x09_mc6850_peek(acia, CONTROL, cycle) & (TRANSMITTER_EMPTY | NOT_CLEAR_TO_SEND)))
        m6x09_mc6850_write(acia, CONTROL, MASTER_RESET, cycle);
    m6x09_mc6850_write(acia, CONTROL, value, cycle);
    self->waits_briskly &= !self->setup.waits_between_lines; /* another program has started */
    self->interrupt_driven = value & RECEIVE_INTERRUPT && self->is_wired;
}

static void write_register(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    serial_port *self = device;
    if (reg == CONTROL) {
        write_control(self, value, cycle);
    } else {
        m6x09_mc6850_write(self->acia, reg, value, cycle);
        note_character(self, cycle);
    }
}

/* The chip itself has no reset pin. */
static void reset(void *device, uint64_t cycle)
{
    serial_port *self = device;
    if (self->setup.is_uart)
        write_control(self, 0, cycle);
}

static int peek(void *device, unsigned reg, uint64_t cycle)
{
    return m6x09_mc6850_peek(((const serial_port *)device)->acia, reg, cycle);
}

static unsigned outputs(void *device)
{
    return m6x09_mc6850_irq(((const serial_port *)device)->acia);
}

static void show_state(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    x09_mc6850_type.show(((const serial_port *)device)->acia, cycle, show, user);
}

static void list_fields(void *device, m6x09_archive *archive)
{
    serial_port *self = device;
    m6x09_mc6850_archive(self->acia, archive, "acia");
    ARCHIVE_MEMBER(archive, self, interrupt_driven, true);
    ARCHIVE_MEMBER(archive, self, polls, POLLS_OF_WAITING);
    ARCHIVE_MEMBER(archive, self, briskness, POLLS_OF_WAITING);
    ARCHIVE_MEMBER(archive, self, waits_briskly, true);
    ARCHIVE_MEMBER(archive, self, last_poll, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, self, last_character, LAST_CYCLE);
    if (!self->setup.waits_between_lines)
        return;
    ARCHIVE_MEMBER(archive, self, in_line, true);
    ARCHIVE_MEMBER(archive, self, unanswered, true);
    ARCHIVE_MEMBER(archive, self, sleeps, true);
    ARCHIVE_MEMBER(archive, self, next_look, LAST_CYCLE);
}

/* Fitting one */

static void free_port(void *device)
{
    m6x09_mc6850_free(((serial_port *)device)->acia);
    free(device);
}

bool x09_add_serial_port(m6x09_board *board, device_wiring wiring, serial_setup setup)
{
    uint32_t rate = setup.baud * CLOCKS_A_BIT;
    serial_port *self = malloc(sizeof *self);
    m6x09_mc6850 *acia = self ? m6x09_mc6850_new(board->clock_rate, rate, rate) : NULL;
    if (!acia) {
        free(self);
        return false;
    }
    *self = (serial_port){.board = board, .acia = acia, .setup = setup};
    for (unsigned line = 0; line < WIRED_LINES; line++)
        self->is_wired |= wiring.lines[line] != 0;

    m6x09_device_type type = {.size = sizeof type,
                              .name = setup.is_uart ? "uart" : x09_mc6850_type.name,
                              .registers = x09_mc6850_type.registers,
                              .reset = reset,
                              .read = read_register,
                              .peek = peek,
                              .write = write_register,
                              .next_event = next_event,
                              .advance = advance,
                              .outputs = outputs,
                              .output_names = x09_irq_only,
                              .archive = list_fields,
                              .show = show_state};
    wiring.type = &type;
    wiring.state = self;
    wiring.free_state = free_port;
    wiring.chip = acia;
    if (setup.is_console)
        board->console = &board->devices[board->device_count];
    return x09_board_add_device(board, wiring);
}

static serial_setup setup_from_options(const m6x09_board *board, bool is_console, bool is_uart)
{
    return (serial_setup){.baud = (uint32_t)board->option[BAUD_OPTION],
                          .is_console = is_console,
                          .is_paced = board->option[PACE_OPTION],
                          .waits_between_lines = is_uart,
                          .is_uart = is_uart};
}

bool x09_add_uart(m6x09_board *board, const char *name, uint32_t address, bool is_console)
{
    device_wiring wiring = {.name = name, .address = address, .lines = {[M6X09_LINE_IRQ] = 1}};
    return x09_add_serial_port(board, wiring, setup_from_options(board, is_console, true));
}

bool x09_add_acia_console(m6x09_board *board, uint32_t address, uint32_t size, int line)
{
    device_wiring wiring = {.name = "acia", .address = address, .size = size};
    if (line != M6X09_UNWIRED)
        wiring.lines[line] = 1;
    if (!x09_add_serial_port(board, wiring, setup_from_options(board, true, false)))
        return false;
    board->console->type.archive = NULL;
    return true;
}

void x09_acia_console_archive(void *user, m6x09_archive *archive)
{
    list_fields(((const m6x09_board *)user)->console->wiring.state, archive);
}
