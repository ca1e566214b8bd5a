/* The console's line and its queues. */
#include "common/error.h"
#include "mcu/pacing.h"

#include <stdlib.h>

/* An entry of the input is a number, high byte first: a byte, or PAUSE plus milliseconds. */
enum {
    ENTRY_SIZE = 4,
    PAUSE = 0x100,
    MAX_PAUSE = 3600 * 1000
};

enum {
    MIN_BIT_CYCLES = 4, /* the shortest store */
    CHECK_INTERVAL = 1  /* in milliseconds: of whether a program that does not poll is ready */
};

bool m6x09_mcu_has_console(const m6x09_mcu *mcu)
{
    return mcu->console.baud || has(mcu, M6X09_MCU_SCI);
}

static void note_character(console *self, uint64_t cycle)
{
    self->last_active = later(self->last_active, cycle);
    self->polls = self->brisk_polls = 0;
}

/* The line */

/* -1 if there is none, or during a pause. */
static int32_t next_entry(const m6x09_mcu *mcu)
{
    const byte_queue *input = &mcu->console.input;
    if (!queue_size(input) || mcu->now < mcu->console.paused_until)
        return -1;
    const uint8_t *entry = input->bytes + input->start;
    return entry[1] << 16 | entry[2] << 8 | entry[3];
}

static void drop_entry(console *self)
{
    self->input.start += ENTRY_SIZE;
    self->hurried -= self->hurried > 0;
}

static bool can_send_byte(const m6x09_mcu *mcu)
{
    int32_t entry = next_entry(mcu);
    return entry >= 0 && entry < PAUSE && mcu->now >= mcu->console.line.send_end &&
           (!uses_sci(mcu) || x09_m68hc05_can_receive(mcu));
}

/* The terminal takes on the SCI's rate and length of frame. */
static void send_byte(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    if (uses_sci(mcu)) {
        const sci *unit = &mcu->hc05.units.sci;
        self->line.bus_rate = x09_sci_bit_cycles(unit);
        self->line.stop_bits = unit->format & SCI_M ? 2 : 1;
        self->waits_briskly &= self->brisk_polls || self->hurried; /* the next wait will tell */
    }
    m6x09_serial_send(&self->line, (uint8_t)next_entry(mcu), mcu->now);
    drop_entry(self);
    note_character(self, self->line.send_end);
}

static void put_byte(m6x09_mcu *mcu, uint8_t byte)
{
    x09_queue_put_output(&mcu->console.output, mcu->cpu, byte);
    note_character(&mcu->console, mcu->now);
}

static void set_timer(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    uint64_t due = m6x09_serial_next_event(&self->line);
    if (queue_size(&self->input)) {
        uint64_t interval = cycles_in(mcu, CHECK_INTERVAL);
        due = earlier(due, later(self->paused_until, (mcu->now / interval + 1) * interval));
    }
    m6x09_timer_set(&self->timer, due);
}

/* The SCI's pin is left to the host between characters. */
static void drive_rx(m6x09_mcu *mcu)
{
    const console *self = &mcu->console;
    bool mark = m6x09_serial_level(&self->line, mcu->now);
    bool driven = self->baud || mcu->now < self->line.send_end;
    mcu->terminal = (drive){mark ? 0 : self->rx, mark && driven ? self->rx : 0};
}

static void run_line(m6x09_mcu *mcu)
{
    m6x09_serial_advance(&mcu->console.line, mcu->now);
    int byte = m6x09_serial_received(&mcu->console.line);
    if (byte >= 0)
        put_byte(mcu, (uint8_t)byte);
    drive_rx(mcu);
    set_timer(mcu);
    x09_mcu_settle_pins(mcu);
}

static void on_timer(void *user, uint64_t cycle)
{
    m6x09_mcu *mcu = user;
    console *self = &mcu->console;
    if (next_entry(mcu) >= PAUSE) {
        self->paused_until = cycle + cycles_in(mcu, (uint32_t)next_entry(mcu) - PAUSE);
        self->last_active = self->paused_until;
        drop_entry(self);
    } else if (can_send_byte(mcu) && x09_pacing_is_ready_unasked(mcu)) {
        send_byte(mcu);
    }
    run_line(mcu);
}

void x09_console_follow_tx(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    m6x09_serial_drive(&self->line, mcu->levels & self->tx, mcu->now);
    self->polls = self->brisk_polls = 0;
    set_timer(mcu);
}

void x09_console_take_from_sci(m6x09_mcu *mcu, uint8_t byte)
{
    if (uses_sci(mcu))
        put_byte(mcu, byte);
}

/* A byte starts in the very cycle of a poll, so that the program sees the whole start bit. */
void x09_console_note_poll(m6x09_mcu *mcu)
{
    if (x09_pacing_count_poll(mcu) && can_send_byte(mcu)) {
        send_byte(mcu);
        run_line(mcu);
    }
}

/* Connecting it */

static void start_line(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    x09_serial_init(&self->line, 1, 1, 1);
    self->polls = self->brisk_polls = 0;
    self->waits_briskly = false;
    self->last_active = self->last_poll = self->paused_until = mcu->now;
    x09_console_follow_clock(mcu);
}

bool x09_console_init(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    x09_timer_attach(&self->timer, &mcu->scheduler, on_timer, mcu);
    self->rx = uses_sci(mcu) ? pin_bit(M6X09_PIN_RDI) : 0;
    start_line(mcu);
    return !uses_sci(mcu) || x09_queue_reserve(&self->output, CONSOLE_OUTPUT_ROOM);
}

void x09_console_free(m6x09_mcu *mcu)
{
    free(mcu->console.input.bytes);
    free(mcu->console.output.bytes);
}

m6x09_status x09_console_check_rate(uint32_t baud, uint32_t clock, uint32_t divider,
                                    m6x09_error *error)
{
    unsigned long fastest = clock / divider / MIN_BIT_CYCLES;
    if (baud <= fastest)
        return M6X09_OK;
    return fail(error, M6X09_ERROR_RANGE,
                "%lu baud is too fast: a bit needs %d cycles, so a clock of %lu Hz allows %lu baud",
                (unsigned long)baud, MIN_BIT_CYCLES, (unsigned long)clock, fastest);
}

void x09_console_follow_clock(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    if (!self->baud)
        return;
    self->line.bus_rate = mcu->options[M6X09_MCU_OPTION_CLOCK];
    self->line.baud = (uint32_t)earlier(
        (uint64_t)self->baud * mcu->options[M6X09_MCU_OPTION_DIVIDER], self->line.bus_rate);
}

static uint64_t bit_of(int pin)
{
    return pin == M6X09_NO_PIN ? 0 : pin_bit((m6x09_pin)pin);
}

static m6x09_status check_pin(const m6x09_mcu *mcu, int pin, uint64_t usable, const char *fault,
                              m6x09_error *error)
{
    const char *name = m6x09_pin_name((m6x09_pin)pin);
    if (pin != M6X09_NO_PIN && !m6x09_mcu_has_pin(mcu, (m6x09_pin)pin))
        return fail(error, M6X09_ERROR_ARGUMENT, "the %s has no pin %s", mcu->type->name,
                    name ? name : "of that number");
    if (bit_of(pin) & ~usable)
        return fail(error, M6X09_ERROR_ARGUMENT, "%s of the %s %s", name, mcu->type->name, fault);
    return M6X09_OK;
}

static m6x09_status check_pins(const m6x09_mcu *mcu, int tx, int rx, m6x09_error *error)
{
    uint64_t outputs = mcu->type->two_way_pins | pin_bit(M6X09_PIN_TCMP);
    uint64_t inputs = UINT32_MAX | pin_bit(M6X09_PIN_IRQ) | pin_bit(M6X09_PIN_TCAP);
    m6x09_status status =
        check_pin(mcu, tx, outputs, "cannot be tx: a program cannot drive it", error);
    if (status == M6X09_OK)
        status = check_pin(mcu, rx, inputs, "cannot be rx: a program cannot read it", error);
    if (status == M6X09_OK && tx == rx)
        return fail(error, M6X09_ERROR_ARGUMENT,
                    tx == M6X09_NO_PIN ? "neither tx nor rx is given"
                                       : "tx and rx are the same pin");
    return status;
}

static bool reserve_output(console *self)
{
    return self->output.capacity || x09_queue_reserve(&self->output, CONSOLE_OUTPUT_ROOM);
}

m6x09_status m6x09_mcu_connect_uart(m6x09_mcu *mcu, int tx, int rx, uint32_t baud,
                                    m6x09_error *error)
{
    console *self = &mcu->console;
    m6x09_status status = check_pins(mcu, tx, rx, error);
    if (status == M6X09_OK && !baud)
        status = fail(error, M6X09_ERROR_RANGE, "the rate must be at least 1 baud");
    if (status == M6X09_OK)
        status = x09_console_check_rate(baud, mcu->options[M6X09_MCU_OPTION_CLOCK],
                                        mcu->options[M6X09_MCU_OPTION_DIVIDER], error);
    if (status != M6X09_OK)
        return status;
    if (!reserve_output(self))
        return fail_for_memory(error);

    x09_mcu_catch_up(mcu);
    self->baud = baud;
    self->tx = bit_of(tx);
    self->rx = bit_of(rx);
    start_line(mcu);
    self->line.mark = !self->tx || mcu->levels & self->tx;
    run_line(mcu);
    return M6X09_OK;
}

/* The host's side */

static m6x09_status make_room(m6x09_mcu *mcu, size_t entries, m6x09_error *error)
{
    byte_queue *input = &mcu->console.input;
    if (!m6x09_mcu_has_console(mcu))
        return fail(error, M6X09_ERROR_UNSUPPORTED,
                    "the %s has no SCI, and no pins are connected to its console", mcu->type->name);
    if (entries > M6X09_MCU_MAX_PENDING - queue_size(input) / ENTRY_SIZE)
        return fail(error, M6X09_ERROR_LIMIT, "more than %d bytes would be waiting",
                    M6X09_MCU_MAX_PENDING);
    if (!x09_queue_reserve(input, entries * ENTRY_SIZE))
        return fail_for_memory(error);
    return M6X09_OK;
}

static void add_entry(m6x09_mcu *mcu, uint32_t entry)
{
    uint8_t bytes[ENTRY_SIZE] = {0, (uint8_t)(entry >> 16), (uint8_t)(entry >> 8), (uint8_t)entry};
    x09_mcu_catch_up(mcu);
    x09_queue_push(&mcu->console.input, bytes, sizeof bytes);
    if (queue_size(&mcu->console.input) == ENTRY_SIZE) {
        mcu->console.last_active = later(mcu->console.last_active, mcu->now);
        set_timer(mcu);
    }
}

m6x09_status m6x09_mcu_send(m6x09_mcu *mcu, const void *bytes, size_t size, m6x09_error *error)
{
    if (mcu->console.baud && !mcu->console.rx)
        return fail(error, M6X09_ERROR_UNSUPPORTED,
                    "the console has no rx pin, so it takes no input");
    m6x09_status status = make_room(mcu, size, error);
    for (size_t i = 0; i < size && status == M6X09_OK; i++)
        add_entry(mcu, ((const uint8_t *)bytes)[i]);
    return status;
}

m6x09_status m6x09_mcu_pause(m6x09_mcu *mcu, uint32_t milliseconds, m6x09_error *error)
{
    if (milliseconds > MAX_PAUSE)
        return fail(error, M6X09_ERROR_RANGE, "a pause may last an hour at most");
    m6x09_status status = make_room(mcu, 1, error);
    if (status == M6X09_OK)
        add_entry(mcu, PAUSE + milliseconds);
    return status;
}

void m6x09_mcu_hurry(m6x09_mcu *mcu)
{
    x09_mcu_catch_up(mcu);
    mcu->console.hurried = queue_size(&mcu->console.input) / ENTRY_SIZE;
}

void x09_console_discard_input(m6x09_mcu *mcu)
{
    console *self = &mcu->console;
    self->input.start = self->input.end;
    self->hurried = 0;
    self->paused_until = earlier(self->paused_until, mcu->now);
}

size_t m6x09_mcu_pending(const m6x09_mcu *mcu)
{
    const console *self = &mcu->console;
    return queue_size(&self->input) / ENTRY_SIZE + (present_cycle(mcu) < self->paused_until) +
           (present_cycle(mcu) < self->line.send_end);
}

size_t m6x09_mcu_receive(m6x09_mcu *mcu, void *bytes, size_t capacity)
{
    return x09_queue_take(&mcu->console.output, bytes, capacity);
}

/* Snapshots */

static int pin_of(uint64_t bit)
{
    int pin = M6X09_NO_PIN;
    for (; bit; bit >>= 1)
        pin++;
    return pin;
}

static void list_wiring(m6x09_mcu *mcu, m6x09_archive *archive)
{
    console *self = &mcu->console;
    int tx = pin_of(m6x09_archive_preview(archive, "tx", self->tx));
    int rx = pin_of(m6x09_archive_preview(archive, "rx", self->rx));
    if (m6x09_archive_preview(archive, "baud", self->baud)
            ? check_pins(mcu, tx, rx, NULL) != M6X09_OK
            : !has(mcu, M6X09_MCU_SCI) || tx != M6X09_NO_PIN || rx != M6X09_PIN_RDI)
        m6x09_archive_refuse(archive, M6X09_ERROR_FORMAT, "snapshot has a console on bad pins");
    if (!reserve_output(self))
        m6x09_archive_refuse(archive, M6X09_ERROR_MEMORY, "out of memory");
    ARCHIVE_MEMBER(archive, self, baud, UINT32_MAX);
    ARCHIVE_MEMBER(archive, self, tx, UINT64_MAX);
    ARCHIVE_MEMBER(archive, self, rx, UINT64_MAX);
    self->tx = bit_of(pin_of(self->tx));
    self->rx = bit_of(pin_of(self->rx));
}

static void list_fields(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    console *self = &mcu->console;
    list_wiring(mcu, archive);
    m6x09_serial_archive(&self->line, archive, "line");
    ARCHIVE_MEMBER(archive, self, line.bus_rate, UINT32_MAX);
    ARCHIVE_MEMBER(archive, self, line.stop_bits, 2);
    x09_queue_archive(&self->input, archive, ENTRY_SIZE, M6X09_MCU_MAX_PENDING);
    self->hurried =
        (size_t)m6x09_archive_number(archive, "hurried", self->hurried, M6X09_MCU_MAX_PENDING);
    ARCHIVE_MEMBER(archive, self, paused_until, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, self, last_active, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, self, polls, POLLS_OF_WAITING);
    ARCHIVE_MEMBER(archive, self, brisk_polls, POLLS_OF_WAITING);
    ARCHIVE_MEMBER(archive, self, waits_briskly, true);
    ARCHIVE_MEMBER(archive, self, last_poll, LAST_CYCLE);
    if (m6x09_archive_loading(archive)) {
        self->line.bus_rate = (uint32_t)later(self->line.bus_rate, 1);
        self->line.baud = 1;
    }
}

/* A snapshot with a console brings its pins. One without leaves them connected. */
void x09_console_archive(m6x09_mcu *mcu, m6x09_archive *archive)
{
    bool saving = m6x09_archive_has(archive, ""); /* no snapshot has a field without a name */
    if (saving ? m6x09_mcu_has_console(mcu) : m6x09_archive_has(archive, "console")) {
        m6x09_archive_group(archive, "console", list_fields, mcu);
    } else if (m6x09_archive_loading(archive)) {
        x09_console_discard_input(mcu);
        start_line(mcu);
    }
    if (m6x09_archive_loading(archive)) {
        x09_console_follow_clock(mcu);
        drive_rx(mcu);
        set_timer(mcu);
    }
}
