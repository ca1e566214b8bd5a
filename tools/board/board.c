/* --board: a whole computer as a machine to run or debug. */
#include "host.h"
#include "show.h"

#include <stdlib.h>

enum {
    EMPTY = 0xFF
};

static const option options[] = {
    {"--option", NULL, "NAME=VALUE", "set one of the board's options; may be repeated"},
    {"--type", NULL, "TEXT",
     "press the board's keys, or type at its console: \\r is RETURN, \\w waits one emulated "
     "second and \\{NAME} is the key of that name"},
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

/* Every --option, joined by commas, for the caller to free. */
static char *join_options(const command_line *line)
{
    size_t size = 1;
    const char *setting;
    for (size_t at = 0; (setting = next_value(line, "--option", &at));)
        size += strlen(setting) + 1;
    char *joined = calloc(size, 1);
    size_t length = 0;
    for (size_t at = 0; joined && (setting = next_value(line, "--option", &at));)
        length += (size_t)snprintf(joined + length, size - length, "%s,", setting);
    return joined;
}

static outcome create(machine *self)
{
    board_host *host = self->state = calloc(1, sizeof *host);
    char *settings = host ? join_options(self->line) : NULL;
    if (!settings)
        return out_of_memory();
    m6x09_error error = M6X09_ERROR_INIT;
    host->board = m6x09_board_new(self->name, settings, &error);
    free(settings);
    if (!host->board)
        return error.status == M6X09_ERROR_MEMORY ? out_of_memory()
                                                  : bad_usage("%s", error.message);
    self->name = m6x09_board_name(host->board);
    self->cpu = m6x09_board_cpu(host->board);

    if (!(m6x09_board_features(host->board) & M6X09_BOARD_DISPLAY) &&
        (option_given(self->line, "--screen") || option_given(self->line, "--screenshot")))
        return bad_usage("%s has no display; its console is standard output", self->name);
    TRY(live_choose(self));
    return media_open(host, self->line);
}

static void destroy(machine *self)
{
    board_host *host = self->state;
    if (!host)
        return;
    m6x09_board_free(host->board);
    media_close(host);
    free(host->frame);
    free(host);
}

static m6x09_status fit_rom(m6x09_board *board, const program *file, m6x09_error *error)
{
    uint32_t start = 0;
    uint32_t size = 0;
    const uint8_t *bytes = m6x09_image_segment(file->image, 0, &start, &size);
    bool is_dump = bytes && size == file->data.size && memcmp(bytes, file->data.bytes, size) == 0;
    if (!is_dump)
        return m6x09_board_fit_image(board, file->image, error);
    return m6x09_board_fit_rom(board, file->unplaced ? M6X09_MAIN_SOCKET : file->address, bytes,
                               size, error);
}

static outcome load(machine *self, const program *file)
{
    const board_host *host = self->state;
    if (file->unplaced && !file->is_rom)
        return refuse_unplaced(file);
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status = file->is_rom ? fit_rom(host->board, file, &error)
                                       : m6x09_board_load(host->board, file->image, &error);
    return status == M6X09_OK ? SUCCESS : library_failure(file->path, &error);
}

/* Once the board is in the state that it starts from, which a snapshot would overwrite. */
static outcome prepare(machine *self)
{
    board_host *host = self->state;
    if (host->prepared)
        return SUCCESS;
    host->prepared = true;
    media_start_recording(host);
    return queue_typing(host->board, self->line);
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
    if (m6x09_board_reset(host->board, &error) != M6X09_OK)
        return failure("%s; give it with --rom FILE", error.message);
    check_reset_vector(self);
    return prepare(self);
}

static size_t save(machine *self, void *buffer, size_t capacity)
{
    return m6x09_board_save(((board_host *)self->state)->board, buffer, capacity);
}

static m6x09_status restore(machine *self, const void *snapshot, size_t size, m6x09_error *error)
{
    return m6x09_board_restore(((board_host *)self->state)->board, snapshot, size, error);
}

static outcome enter(machine *self)
{
    TRY(prepare(self));
    return live_enter(self);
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
    if (option_given(self->line, "--screen"))
        TRY(print_screen(self));
    return media_write(self->state);
}

const machine_kind board_machine = {
    .selector = {"--board", NULL, "NAME", "a whole computer; `6x09 boards` lists them"},
    .options = options,
    .create = create,
    .destroy = destroy,
    .load = load,
    .reset = reset,
    .save = save,
    .restore = restore,
    .enter = enter,
    .leave = live_leave,
    .serve = live_serve,
    .finish = finish,
};
