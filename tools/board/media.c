/* The files of tape, sound and picture. */
#include "host.h"

#include <stdlib.h>

#ifdef HAVE_LIBPNG
#include <png.h>
#endif

static const char *const jack_options[] = {[M6X09_JACK_TAPE_IN] = "--tape-in",
                                           [M6X09_JACK_TAPE_OUT] = "--tape-out",
                                           [M6X09_JACK_SOUND] = "--sound"};

static outcome insert_tape(board_host *host, const char *path)
{
    m6x09_tape *tape = host->tapes[M6X09_JACK_TAPE_IN];
    m6x09_error error = M6X09_ERROR_INIT;
    file_data wav;
    TRY(read_file(path, M6X09_WAV_MAX_BYTES, &wav));
    m6x09_status status = m6x09_tape_read_wav(tape, wav.bytes, wav.size, &error);
    free(wav.bytes);
    if (status != M6X09_OK)
        return library_failure(path, &error);
    if (m6x09_tape_next_edge(tape, 0) == M6X09_NEVER)
        notice("%s: the recording is silent", path);
    m6x09_board_connect(host->board, M6X09_JACK_TAPE_IN, tape, NULL);
    return SUCCESS;
}

static outcome open_jack(board_host *host, m6x09_jack jack, const char *path)
{
    m6x09_error error = M6X09_ERROR_INIT;
    if (m6x09_board_connect(host->board, jack, NULL, &error) != M6X09_OK)
        return bad_usage("%s: %s", jack_options[jack], error.message);
    if (!(host->tapes[jack] = m6x09_tape_new(m6x09_board_clock_rate(host->board))))
        return out_of_memory();
    if (jack == M6X09_JACK_TAPE_IN)
        return insert_tape(host, path);
    return output_open(&host->wav_files[jack], path);
}

static outcome choose_wav_format(board_host *host, const command_line *line)
{
    static const char *const depths[] = {"8", "16", "24", "32", NULL};
    size_t depth = 1;
    host->wav_rate = 44100;
    host->wav_channels = 1;
    TRY(option_count(line, "--wav-rate", M6X09_WAV_MIN_RATE, M6X09_WAV_MAX_RATE, &host->wav_rate));
    TRY(option_count(line, "--wav-channels", 1, M6X09_WAV_MAX_CHANNELS, &host->wav_channels));
    TRY(option_choice(line, "--wav-bits", depths, &depth));
    host->wav_bits = 8 * (depth + 1);
    return SUCCESS;
}

#ifdef HAVE_LIBPNG

static outcome open_screenshot(board_host *host, const char *path)
{
    return output_open(&host->screenshot, path);
}

static outcome write_screenshot(board_host *host)
{
    size_t size = m6x09_board_pixels(host->board, NULL, 0);
    uint8_t *pixels = malloc(size);
    if (!pixels)
        return out_of_memory();
    m6x09_board_pixels(host->board, pixels, size);
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = m6x09_board_width(host->board),
                       .height = m6x09_board_height(host->board),
                       .format = PNG_FORMAT_RGB};
    bool written = png_image_write_to_stdio(&image, host->screenshot.stream, 0, pixels, 0, NULL);
    free(pixels);
    TRY(output_flush(&host->screenshot));
    return written ? SUCCESS : failure("%s: %s", host->screenshot.path, image.message);
}

#else

static outcome write_screenshot(board_host *host)
{
    (void)host;
    return failure("--screenshot needs libpng, which this build lacks");
}

static outcome open_screenshot(board_host *host, const char *path)
{
    (void)path;
    return write_screenshot(host);
}

#endif

outcome media_open(board_host *host, const command_line *line)
{
    const char *path;
    TRY(choose_wav_format(host, line));
    for (size_t jack = 0; jack < COUNT_OF(jack_options); jack++)
        if ((path = option_value(line, jack_options[jack])))
            TRY(open_jack(host, (m6x09_jack)jack, path));
    path = option_value(line, "--screenshot");
    return path ? open_screenshot(host, path) : SUCCESS;
}

void media_start_recording(board_host *host)
{
    for (size_t jack = 0; jack < COUNT_OF(jack_options); jack++)
        if (host->wav_files[jack].stream)
            m6x09_board_connect(host->board, (m6x09_jack)jack, host->tapes[jack], NULL);
}

unsigned media_tape_progress(const board_host *host, char *text, size_t capacity)
{
    uint64_t position = m6x09_board_tape_position(host->board);
    *text = '\0';
    if (!position)
        return 0;
    uint64_t length = m6x09_tape_length(host->tapes[M6X09_JACK_TAPE_IN]);
    unsigned played = (unsigned)(position / m6x09_board_clock_rate(host->board));
    unsigned whole = (unsigned)(length / m6x09_board_clock_rate(host->board));
    snprintf(text, capacity, "tape %u:%02u of %u:%02u", played / 60, played % 60, whole / 60,
             whole % 60);
    return (unsigned)(10 * position / length);
}

static outcome write_recording(board_host *host, m6x09_jack jack)
{
    output *file = &host->wav_files[jack];
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_board_connect(host->board, jack, NULL, NULL);
    m6x09_status status =
        m6x09_tape_write_wav(host->tapes[jack], (uint32_t)host->wav_rate, (unsigned)host->wav_bits,
                             (unsigned)host->wav_channels, output_sink, file, &error);
    TRY(output_flush(file));
    return status == M6X09_OK ? SUCCESS : library_failure(file->path, &error);
}

outcome media_write(board_host *host)
{
    for (size_t jack = 0; jack < COUNT_OF(jack_options); jack++)
        if (host->wav_files[jack].stream)
            TRY(write_recording(host, (m6x09_jack)jack));
    if (host->screenshot.stream)
        TRY(write_screenshot(host));

    for (size_t jack = 0; jack < COUNT_OF(jack_options); jack++)
        TRY(output_commit(&host->wav_files[jack]));
    return output_commit(&host->screenshot);
}

void media_close(board_host *host)
{
    for (size_t jack = 0; jack < COUNT_OF(jack_options); jack++) {
        output_discard(&host->wav_files[jack]);
        m6x09_tape_free(host->tapes[jack]);
    }
    output_discard(&host->screenshot);
}
