#include "host.h"
#include "terminal.h"

#include <errno.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

enum {
    CHUNK = 4096,
    FRAME_MILLISECONDS = 20,
    MAX_LAG_MILLISECONDS = 250,  /* any more is not made up for */
    PATIENCE_MILLISECONDS = 500, /* how long a run of so many cycles waits for a slow pipe */
    TYPE_AHEAD = 8               /* more waiting than this was pasted, not typed */
};

static double milliseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static bool is_limited(const machine *self)
{
    return self->cycle_limit != UNLIMITED_CYCLES;
}

static const char *hint(const machine *self)
{
    return self->debugging ? "Ctrl-C or Ctrl-] returns to the debugger." : "Press Ctrl-] to quit.";
}

outcome live_choose(machine *self, live_io *io)
{
    const m6x09_board *board = m6x09_machine_board(self->whole);
    bool has_console = m6x09_machine_has_console(self->whole);
    bool has_display = board && m6x09_board_features(board) & M6X09_BOARD_DISPLAY;
    bool serial = option_given(self->line, "--serial");
    if (serial && !has_console)
        return bad_usage("--serial: %s has no serial console", self->name);

    const board_panel *panel = serial || !has_display ? NULL : find_panel(self->name);
    if (self->stdin_taken)
        io->source = FROM_NOWHERE;
    else if (!isatty(STDIN_FILENO))
        io->source = FROM_PIPE;
    else if (!is_limited(self) && (!panel || isatty(STDOUT_FILENO)))
        io->source = FROM_TERMINAL;
    io->panel = io->source == FROM_TERMINAL ? panel : NULL;
    io->to_console = has_console && !io->panel;
    io->fast = option_given(self->line, "--fast");
    io->patience = PATIENCE_MILLISECONDS;
    return SUCCESS;
}

/* Input */

/* Gives CR for CR, LF or both, and -1 for the LF of both. */
static int fold_line_end(live_io *io, int key)
{
    bool second_half = io->after_return && key == '\n';
    io->after_return = key == '\r';
    return second_half ? -1 : key == '\n' ? '\r' : key;
}

static void press_keys(m6x09_board *board, live_io *io, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size;) {
        int key;
        at += terminal_decode(bytes + at, size - at, &key);
        key = fold_line_end(io, key);
        bool done = key < 0 || (io->panel->press && io->panel->press(board, key));
        if (!done && key <= UINT8_MAX)
            m6x09_board_type(board, &(char){(char)key}, 1, NULL);
    }
}

static m6x09_status type_text(m6x09_board *board, live_io *io, const uint8_t *bytes, size_t size,
                              m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    for (size_t at = 0; at < size && status == M6X09_OK; at++) {
        int key = fold_line_end(io, bytes[at]);
        if (key >= 0)
            status = m6x09_board_type(board, &(char){(char)key}, 1, error);
    }
    return status;
}

static outcome deliver(machine *self, live_io *io, const uint8_t *bytes, size_t size)
{
    bool typed = io->source == FROM_TERMINAL;
    const uint8_t *leave = typed ? memchr(bytes, LEAVE_KEY, size) : NULL;
    if (leave) {
        size = (size_t)(leave - bytes);
        self->ended = true;
    }

    m6x09_error error = M6X09_ERROR_INIT;
    machine_expect_change(self);
    if (io->panel)
        press_keys(m6x09_machine_board(self->whole), io, bytes, size);
    else if (io->to_console)
        m6x09_machine_send(self->whole, bytes, size, &error);
    else
        type_text(m6x09_machine_board(self->whole), io, bytes, size, &error);
    if (typed && size == 1 && m6x09_machine_pending(self->whole) <= TYPE_AHEAD)
        m6x09_machine_hurry(self->whole);
    return error.status == M6X09_OK ? SUCCESS : library_failure("standard input", &error);
}

static bool wants_input(const machine *self, const live_io *io)
{
    size_t room = io->source == FROM_TERMINAL ? M6X09_BOARD_MAX_PENDING / 2 : CHUNK;
    return io->source != FROM_NOWHERE && m6x09_machine_pending(self->whole) < room;
}

static outcome take_input(machine *self, live_io *io, int wait_milliseconds)
{
    struct pollfd input = {wants_input(self, io) ? STDIN_FILENO : -1, POLLIN, 0};
    if (wait_milliseconds)
        fflush(stdout);
    if ((input.fd < 0 && !wait_milliseconds) || poll(&input, 1, wait_milliseconds) <= 0)
        return SUCCESS;

    uint8_t bytes[CHUNK];
    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    if (size > 0) {
        io->patience = PATIENCE_MILLISECONDS;
        return deliver(self, io, bytes, (size_t)size);
    }
    if (size < 0 && (errno == EINTR || errno == EAGAIN))
        return SUCCESS;
    if (io->source == FROM_TERMINAL)
        self->ended = true; /* it has hung up */
    else if (size < 0 && errno != EBADF)
        return system_failure("standard input");
    io->source = FROM_NOWHERE;
    return SUCCESS;
}

/* Output */

static outcome give_output(machine *self, live_io *io)
{
    uint8_t bytes[CHUNK];
    for (size_t size; (size = m6x09_machine_receive(self->whole, bytes, sizeof bytes));)
        for (size_t i = 0; i < size && !io->panel; i++)
            machine_put(self, bytes[i]);

    if (!io->panel || milliseconds_now() < io->drawn_time + FRAME_MILLISECONDS * 0.75)
        return SUCCESS;
    io->drawn_time = milliseconds_now();
    return screen_draw(self->state, hint(self));
}

/* Pacing */

/* Someone may yet have something to say. */
static bool is_open_ended(const machine *self, const live_io *io)
{
    return io->source == FROM_TERMINAL || wants_input(self, io) ||
           option_given(self->line, "--gdb");
}

static bool in_real_time(const machine *self, const live_io *io)
{
    if (is_limited(self) || !is_open_ended(self, io))
        return false;
    return (io->source == FROM_TERMINAL && !io->fast) || m6x09_machine_idle(self->whole);
}

/* Leaves the machine one frame behind, so that there is something to run at once. */
static void set_clock(machine *self, live_io *io)
{
    io->origin_cycle = m6x09_cpu_cycles(self->cpu);
    io->origin_time = milliseconds_now() - FRAME_MILLISECONDS;
}

/* How many milliseconds the machine is behind real time. */
static double lag(const machine *self, const live_io *io)
{
    double cycles = (double)m6x09_cpu_cycles(self->cpu) - (double)io->origin_cycle;
    return milliseconds_now() - io->origin_time -
           cycles * 1e3 / m6x09_machine_clock_rate(self->whole);
}

static outcome keep_time(machine *self, live_io *io, uint64_t *cycles)
{
    double behind = lag(self, io);
    if (behind > MAX_LAG_MILLISECONDS || behind < -MAX_LAG_MILLISECONDS)
        set_clock(self, io);
    int wait = (int)(FRAME_MILLISECONDS - lag(self, io));
    TRY(take_input(self, io, wait < 0 ? 0 : wait > FRAME_MILLISECONDS ? FRAME_MILLISECONDS : wait));

    double owed = lag(self, io) * m6x09_machine_clock_rate(self->whole) / 1e3;
    if (owed < (double)*cycles)
        *cycles = owed > 0 ? (uint64_t)owed : 0;
    return SUCCESS;
}

/* A run of so many cycles could be over before the other end of a pipe has even started. */
static bool awaits_pipe(const machine *self, const live_io *io)
{
    if (!is_limited(self) || io->source != FROM_PIPE || io->patience <= 0 || !wants_input(self, io))
        return false;
    return m6x09_machine_idle(self->whole) ||
           (m6x09_cpu_cycles(self->cpu) == io->entered && !m6x09_machine_pending(self->whole));
}

static bool has_finished(const machine *self, const live_io *io)
{
    if (is_limited(self) || is_open_ended(self, io) || io->outlasts_silence)
        return false;
    /* A run that starts in silence, as from a snapshot, still gets its second. */
    return m6x09_machine_silent(self->whole) &&
           m6x09_cpu_cycles(self->cpu) - io->entered >= m6x09_machine_clock_rate(self->whole);
}

outcome live_serve(machine *self, live_io *io, uint64_t *cycles)
{
    TRY(give_output(self, io));
    if (has_finished(self, io)) {
        if (m6x09_machine_pending(self->whole))
            notice("the program has not read the rest of its input for an emulated minute");
        self->ended = true;
        return SUCCESS;
    }
    if (in_real_time(self, io))
        return keep_time(self, io, cycles);
    if (*cycles && awaits_pipe(self, io)) {
        *cycles = 0;
        io->patience -= FRAME_MILLISECONDS;
        return take_input(self, io, FRAME_MILLISECONDS);
    }
    return take_input(self, io, 0);
}

outcome live_enter(machine *self, live_io *io)
{
    io->entered = m6x09_cpu_cycles(self->cpu);
    set_clock(self, io);
    if (io->source != FROM_TERMINAL)
        return SUCCESS;
    TRY(terminal_take(io->panel != NULL, self->debugging));
    if (!io->panel && !io->hinted)
        notice("this terminal is the console of %s. %s", self->name, hint(self));
    io->hinted = true;
    return SUCCESS;
}

void live_leave(machine *self, const live_io *io)
{
    if (io->source == FROM_TERMINAL && isatty(STDOUT_FILENO))
        machine_end_line(self);
    terminal_release();
}

outcome queue_typing(const machine *self)
{
    m6x09_error error = M6X09_ERROR_INIT;
    const char *text;
    for (size_t at = 0; (text = next_value(self->line, "--type", &at));)
        if (m6x09_machine_type_escaped(self->whole, text, &error) != M6X09_OK)
            return bad_usage("--type: %s", error.message);
    return SUCCESS;
}
