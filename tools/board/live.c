/* Input, output and pacing while a board runs. */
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

outcome live_choose(machine *self)
{
    board_host *host = self->state;
    bool has_console = m6x09_board_features(host->board) & M6X09_BOARD_CONSOLE;
    bool has_display = m6x09_board_features(host->board) & M6X09_BOARD_DISPLAY;
    bool serial = option_given(self->line, "--serial");
    if (serial && !has_console)
        return bad_usage("--serial: %s has no serial console", self->name);

    const board_panel *panel = serial || !has_display ? NULL : find_panel(self->name);
    if (self->stdin_taken)
        host->source = FROM_NOWHERE;
    else if (!isatty(STDIN_FILENO))
        host->source = FROM_PIPE;
    else if (!is_limited(self) && (!panel || isatty(STDOUT_FILENO)))
        host->source = FROM_TERMINAL;
    host->panel = host->source == FROM_TERMINAL ? panel : NULL;
    host->to_console = has_console && !host->panel;
    host->fast = option_given(self->line, "--fast");
    host->patience = PATIENCE_MILLISECONDS;
    return SUCCESS;
}

/* Input */

/* Gives CR for CR, LF or both, and -1 for the LF of both. */
static int fold_line_end(board_host *host, int key)
{
    bool second_half = host->after_return && key == '\n';
    host->after_return = key == '\r';
    return second_half ? -1 : key == '\n' ? '\r' : key;
}

static void press_keys(board_host *host, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0; at < size;) {
        int key;
        at += terminal_decode(bytes + at, size - at, &key);
        key = fold_line_end(host, key);
        bool done = key < 0 || (host->panel->press && host->panel->press(host->board, key));
        if (!done && key <= UINT8_MAX)
            m6x09_board_type(host->board, &(char){(char)key}, 1, NULL);
    }
}

static m6x09_status type_text(board_host *host, const uint8_t *bytes, size_t size,
                              m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    for (size_t at = 0; at < size && status == M6X09_OK; at++) {
        int key = fold_line_end(host, bytes[at]);
        if (key >= 0)
            status = m6x09_board_type(host->board, &(char){(char)key}, 1, error);
    }
    return status;
}

static outcome deliver(machine *self, const uint8_t *bytes, size_t size)
{
    board_host *host = self->state;
    bool typed = host->source == FROM_TERMINAL;
    const uint8_t *leave = typed ? memchr(bytes, LEAVE_KEY, size) : NULL;
    if (leave) {
        size = (size_t)(leave - bytes);
        self->ended = true;
    }

    m6x09_error error = M6X09_ERROR_INIT;
    machine_expect_change(self);
    if (host->panel)
        press_keys(host, bytes, size);
    else if (host->to_console)
        m6x09_board_send(host->board, bytes, size, &error);
    else
        type_text(host, bytes, size, &error);
    if (typed && size == 1 && m6x09_board_pending(host->board) <= TYPE_AHEAD)
        m6x09_board_hurry(host->board);
    return error.status == M6X09_OK ? SUCCESS : library_failure("standard input", &error);
}

static bool wants_input(const board_host *host)
{
    size_t room = host->source == FROM_TERMINAL ? M6X09_BOARD_MOST_PENDING / 2 : CHUNK;
    return host->source != FROM_NOWHERE && m6x09_board_pending(host->board) < room;
}

static outcome take_input(machine *self, int wait_milliseconds)
{
    board_host *host = self->state;
    struct pollfd input = {wants_input(host) ? STDIN_FILENO : -1, POLLIN, 0};
    if (wait_milliseconds)
        fflush(stdout);
    if ((input.fd < 0 && !wait_milliseconds) || poll(&input, 1, wait_milliseconds) <= 0)
        return SUCCESS;

    uint8_t bytes[CHUNK];
    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    if (size > 0) {
        host->patience = PATIENCE_MILLISECONDS;
        return deliver(self, bytes, (size_t)size);
    }
    if (size < 0 && (errno == EINTR || errno == EAGAIN))
        return SUCCESS;
    if (host->source == FROM_TERMINAL)
        self->ended = true; /* it has hung up */
    else if (size < 0 && errno != EBADF)
        return system_failure("standard input");
    host->source = FROM_NOWHERE;
    return SUCCESS;
}

/* Output */

/* A panel has a line for it. Otherwise it is for a person, and so only for a terminal. */
static void report_tape(machine *self)
{
    board_host *host = self->state;
    char progress[64];
    unsigned tenths = media_tape_progress(host, progress, sizeof progress);
    if (tenths > host->tape_tenths && !host->panel && isatty(STDERR_FILENO)) {
        if (isatty(STDOUT_FILENO))
            machine_end_line(self);
        fflush(stdout);
        notice("%s", progress);
    }
    host->tape_tenths = tenths;
}

static outcome give_output(machine *self)
{
    board_host *host = self->state;
    uint8_t bytes[CHUNK];
    for (size_t size; (size = m6x09_board_receive(host->board, bytes, sizeof bytes));)
        for (size_t i = 0; i < size && !host->panel; i++)
            machine_put(self, bytes[i]);
    disks_report(self);
    report_tape(self);

    if (!host->panel || milliseconds_now() < host->drawn_time + FRAME_MILLISECONDS * 0.75)
        return SUCCESS;
    host->drawn_time = milliseconds_now();
    return screen_draw(host, hint(self));
}

/* Pacing */

/* Someone may yet have something to say. */
static bool is_open_ended(const machine *self)
{
    const board_host *host = self->state;
    return host->source == FROM_TERMINAL || wants_input(host) || option_given(self->line, "--gdb");
}

static bool in_real_time(const machine *self)
{
    const board_host *host = self->state;
    if (is_limited(self) || !is_open_ended(self))
        return false;
    return (host->source == FROM_TERMINAL && !host->fast) || m6x09_board_idle(host->board);
}

/* Leaves the board one frame behind, so that there is something to run at once. */
static void set_clock(machine *self)
{
    board_host *host = self->state;
    host->origin_cycle = m6x09_cpu_cycles(self->cpu);
    host->origin_time = milliseconds_now() - FRAME_MILLISECONDS;
}

/* How many milliseconds the board is behind real time. */
static double lag(const machine *self)
{
    const board_host *host = self->state;
    double cycles = (double)m6x09_cpu_cycles(self->cpu) - (double)host->origin_cycle;
    return milliseconds_now() - host->origin_time -
           cycles * 1e3 / m6x09_board_clock_rate(host->board);
}

static outcome keep_time(machine *self, uint64_t *cycles)
{
    const board_host *host = self->state;
    double behind = lag(self);
    if (behind > MAX_LAG_MILLISECONDS || behind < -MAX_LAG_MILLISECONDS)
        set_clock(self);
    int wait = (int)(FRAME_MILLISECONDS - lag(self));
    TRY(take_input(self, wait < 0 ? 0 : wait > FRAME_MILLISECONDS ? FRAME_MILLISECONDS : wait));

    double owed = lag(self) * m6x09_board_clock_rate(host->board) / 1e3;
    if (owed < (double)*cycles)
        *cycles = owed > 0 ? (uint64_t)owed : 0;
    return SUCCESS;
}

/* A run of so many cycles could be over before the other end of a pipe has even started. */
static bool awaits_pipe(const machine *self)
{
    const board_host *host = self->state;
    if (!is_limited(self) || host->source != FROM_PIPE || host->patience <= 0 || !wants_input(host))
        return false;
    return m6x09_board_idle(host->board) ||
           (m6x09_cpu_cycles(self->cpu) == host->entered && !m6x09_board_pending(host->board));
}

static bool has_finished(const machine *self)
{
    const board_host *host = self->state;
    if (is_limited(self) || is_open_ended(self))
        return false;
    /* A run that starts in silence, as from a snapshot, still gets its second. */
    return m6x09_board_silent(host->board) &&
           m6x09_cpu_cycles(self->cpu) - host->entered >= m6x09_board_clock_rate(host->board);
}

outcome live_serve(machine *self, uint64_t *cycles)
{
    board_host *host = self->state;
    TRY(give_output(self));
    if (has_finished(self)) {
        if (m6x09_board_pending(host->board))
            notice("the program has not read the rest of its input for an emulated minute");
        self->ended = true;
        return SUCCESS;
    }
    if (in_real_time(self))
        return keep_time(self, cycles);
    if (*cycles && awaits_pipe(self)) {
        *cycles = 0;
        host->patience -= FRAME_MILLISECONDS;
        return take_input(self, FRAME_MILLISECONDS);
    }
    return take_input(self, 0);
}

outcome live_enter(machine *self)
{
    board_host *host = self->state;
    host->entered = m6x09_cpu_cycles(self->cpu);
    set_clock(self);
    if (host->source != FROM_TERMINAL)
        return SUCCESS;
    TRY(terminal_take(host->panel != NULL, self->debugging));
    if (!host->panel && !host->hinted)
        notice("this terminal is the console of %s. %s", self->name, hint(self));
    host->hinted = true;
    return SUCCESS;
}

void live_leave(machine *self)
{
    const board_host *host = self->state;
    if (host->source == FROM_TERMINAL && isatty(STDOUT_FILENO))
        machine_end_line(self);
    terminal_release();
}
