/* --board: a whole computer as a machine to run or debug. */
#include "host.h"
#include "show.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    EMPTY = 0xFF,
    IRQ_VECTOR = 0xFFF8,
    IRQ_MASK = 0x10, /* in CC */
    JMP = 0x7E,
    RTI = 0x3B
};

static const option options[] = {
    {"--type", NULL, "TEXT",
     "press the board's keys, or type at its console: \\r is RETURN, \\w waits one emulated "
     "second and \\{NAME} is the key of that name"},
    {"--disk", NULL, "FILE",
     "put a raw image of a disk or card in the next drive; the guest's writes go to the file"},
    {"--discard-writes", NULL, NULL, "keep those writes in memory, and leave the files untouched"},
    {"--screen", NULL, NULL, "print the display as text on exit"},
    {"--screenshot", NULL, "FILE", "write the display as PNG on exit"},
    {"--tape-in", NULL, "FILE", "put a WAV recording in the cassette player"},
    {"--tape-out", NULL, "FILE", "record the cassette output as WAV"},
    {"--sound", NULL, "FILE", "record the loudspeaker as WAV"},
    {"--wav-rate", NULL, "HZ", "the sample rate of recordings; 44100 by default"},
    {"--wav-bits", NULL, "N", "their depth: 8, 16 (the default), 24 or 32"},
    {"--wav-channels", NULL, "N", "their number of channels; 1 by default"},
    {"--serial", NULL, NULL, "make a terminal the serial console, not the keys and display"},
    {"--fast", NULL, NULL, "in a terminal, run at full speed except when idle"},
    {0}};

static outcome create(machine *self)
{
    board_host *host = self->state = calloc(1, sizeof *host);
    if (!host)
        return out_of_memory();
    host->board = m6x09_machine_board(self->whole);
    if (!(m6x09_board_features(host->board) & M6X09_BOARD_DISPLAY) &&
        (option_given(self->line, "--screen") || option_given(self->line, "--screenshot")))
        return bad_usage("%s has no display; its console is standard output", self->name);
    TRY(live_choose(self, &host->live));
    TRY(disks_open(host, self->line));
    return media_open(host, self->line);
}

static void destroy(machine *self)
{
    board_host *host = self->state;
    disks_close(host);
    media_close(host);
    free(host->frame);
    free(host);
}

/* Once the board is in the state that it starts from, which a snapshot would overwrite. */
static outcome prepare(machine *self)
{
    board_host *host = self->state;
    if (host->prepared)
        return SUCCESS;
    host->prepared = true;
    media_start_recording(host);
    return queue_typing(self);
}

/* The usual cause is a program's dump that lacks its @ADDR, and so has replaced the monitor. */
static void check_reset_vector(const machine *self)
{
    uint16_t start = (uint16_t)m6x09_cpu_get_reg(self->cpu, M6X09_REG_PC);
    if (start == address_space(self->cpu) - 1 || (m6x09_cpu_peek(self->cpu, start) == EMPTY &&
                                                  m6x09_cpu_peek(self->cpu, start + 1) == EMPTY))
        notice("the reset vector is %04X, where there is no program; a dump that is not the "
               "monitor needs its socket, as --rom FILE@ADDR",
               start);
}

static outcome reset(machine *self)
{
    const board_host *host = self->state;
    if (!host->prepared && option_given(self->line, "--resume"))
        return SUCCESS; /* the snapshot brings its ROMs */
    m6x09_error error = M6X09_ERROR_INIT;
    if (m6x09_machine_reset(self->whole, &error) != M6X09_OK)
        return failure("%s; give it with --rom FILE", error.message);
    check_reset_vector(self);
    return prepare(self);
}

static outcome enter(machine *self)
{
    TRY(prepare(self));
    return live_enter(self, &((board_host *)self->state)->live);
}

static void leave(machine *self)
{
    live_leave(self, &((board_host *)self->state)->live);
}

/* A panel has a line for it. Otherwise it is for a person, and so only for a terminal. */
static void report_tape(machine *self)
{
    board_host *host = self->state;
    char progress[64];
    unsigned tenths = media_tape_progress(host, progress, sizeof progress);
    if (tenths > host->tape_tenths && !host->live.panel && isatty(STDERR_FILENO)) {
        if (isatty(STDOUT_FILENO))
            machine_end_line(self);
        fflush(stdout);
        notice("%s", progress);
    }
    host->tape_tenths = tenths;
}

static int peek_word(const m6x09_cpu *cpu, int address)
{
    return (m6x09_cpu_peek(cpu, (uint16_t)address) & 0xFF) << 8 |
           (m6x09_cpu_peek(cpu, (uint16_t)(address + 1)) & 0xFF);
}

/* Grant Searle's BASIC enables the MC6850's interrupt, which his board leaves unwired, and its
 * handler is a JMP to an RTI. */
static void report_interrupt_storm(machine *self)
{
    board_host *host = self->state;
    const m6x09_cpu *cpu = self->cpu;
    if (host->storm_reported || strcmp(m6x09_board_name(host->board), "sbc") != 0 ||
        !m6x09_cpu_get_line(cpu, M6X09_LINE_IRQ))
        return;
    int handler = peek_word(cpu, IRQ_VECTOR);
    int end = m6x09_cpu_peek(cpu, (uint16_t)handler) == JMP ? peek_word(cpu, handler + 1) : handler;
    int pc = (int)m6x09_cpu_get_reg(cpu, M6X09_REG_PC);
    bool is_taken =
        !(m6x09_cpu_get_reg(cpu, M6X09_REG_CC) & IRQ_MASK) || pc == handler || pc == end;
    if (!is_taken || m6x09_cpu_peek(cpu, (uint16_t)end) != RTI)
        return;
    host->storm_reported = true;
    if (isatty(STDOUT_FILENO))
        machine_end_line(self);
    fflush(stdout);
    notice("the MC6850 interrupts without end, since the IRQ handler only returns; a program for a "
           "board without that wire needs --option interrupt=none");
}

static outcome serve(machine *self, uint64_t *cycles)
{
    TRY(live_serve(self, &((board_host *)self->state)->live, cycles));
    report_tape(self);
    report_interrupt_storm(self);
    disks_report(self);
    return SUCCESS;
}

static outcome print_screen(machine *self)
{
    const board_host *host = self->state;
    size_t size = m6x09_board_text(host->board, NULL, 0) + 1;
    char *text = malloc(size);
    if (!text)
        return out_of_memory();
    m6x09_board_text(host->board, text, size);
    machine_end_line(self);
    fputs(text, stdout);
    free(text);
    return SUCCESS;
}

static outcome finish(machine *self)
{
    disks_report(self);
    TRY(disks_flush(self->state));
    if (option_given(self->line, "--screen"))
        TRY(print_screen(self));
    return media_write(self->state);
}

const machine_kind board_machine = {
    .id = M6X09_MACHINE_BOARD,
    .selector = {"--board", NULL, "NAME",
                 "a whole computer, as `6x09 boards` lists them or as a .board file describes it"},
    .options = options,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .enter = enter,
    .leave = leave,
    .serve = serve,
    .finish = finish,
};
