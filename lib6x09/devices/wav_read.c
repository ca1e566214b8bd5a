/* From a WAV file to edges.
 *
 * Each millisecond of the smoothed signal is sliced at the middle of its highest and lowest values
 * in the five milliseconds around, with hysteresis. That follows offset, hum and volume, and does
 * not care how lopsided the wave is. Where the swing is small for this recording, it is silence.
 */
#include "common/error.h"
#include "edges.h"
#include <float.h>
#include <stdlib.h>

enum {
    RIFF_HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
    FORMAT_SIZE = 16,
    SUBFORMAT_AT = 24,
    SIZE_UNKNOWN = 0x7FFF0000, /* or more: what programs put when they write to a pipe */

    ENCODING_INTEGER = 1,
    ENCODING_FLOAT = 3,
    ENCODING_A_LAW = 6,
    ENCODING_MU_LAW = 7,
    ENCODING_EXTENSIBLE = 0xFFFE,

    BLOCKS_A_SECOND = 1000,
    LOOK_AHEAD = 2,
    WINDOW = 2 * LOOK_AHEAD + 1,
    MAX_BLOCK = M6X09_WAV_MAX_RATE / BLOCKS_A_SECOND,
    SMOOTHING_RATE = 14000, /* samples are averaged over one period of this */
    HYSTERESIS_PARTS = 8,   /* of the swing, on each side of the middle */
    SILENCE_PARTS = 8       /* of the usual swing */
};

static const double swing_kept = 0.9; /* from one block to the next */

typedef struct sound {
    bool big_endian;
    unsigned encoding, channels, sample_size;
    uint32_t rate;
    const uint8_t *data;
    size_t frames;
} sound;

/* The file */

static uint64_t number_at(const sound *wav, const uint8_t *bytes, unsigned size)
{
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value = value << 8 | bytes[wav->big_endian ? i : size - 1 - i];
    return value;
}

static bool is_supported(unsigned encoding, unsigned sample_size)
{
    if (encoding == ENCODING_INTEGER)
        return sample_size >= 1 && sample_size <= 4;
    if (encoding == ENCODING_FLOAT)
        return sample_size == 4 || sample_size == 8;
    return (encoding == ENCODING_A_LAW || encoding == ENCODING_MU_LAW) && sample_size == 1;
}

static m6x09_status read_format(sound *wav, const uint8_t *chunk, size_t size, m6x09_error *error)
{
    if (size < FORMAT_SIZE)
        return fail(error, M6X09_ERROR_FORMAT, "WAV file's format chunk is too short");
    wav->encoding = (unsigned)number_at(wav, chunk, 2);
    wav->channels = (unsigned)number_at(wav, chunk + 2, 2);
    wav->rate = (uint32_t)number_at(wav, chunk + 4, 4);
    unsigned frame_size = (unsigned)number_at(wav, chunk + 12, 2);
    unsigned bits = (unsigned)number_at(wav, chunk + 14, 2);
    if (wav->encoding == ENCODING_EXTENSIBLE && size >= SUBFORMAT_AT + 2)
        wav->encoding = (unsigned)number_at(wav, chunk + SUBFORMAT_AT, 2);

    m6x09_status status = x09_wav_check(wav->rate, wav->channels, error);
    if (status != M6X09_OK)
        return status;
    wav->sample_size = frame_size / wav->channels;
    if (!is_supported(wav->encoding, (bits + 7) / 8))
        return fail(error, M6X09_ERROR_UNSUPPORTED,
                    "WAV file has encoding %04X in %u bits; save it as plain PCM", wav->encoding,
                    bits);
    if (!is_supported(wav->encoding, wav->sample_size) || frame_size % wav->channels ||
        wav->sample_size * 8 < bits)
        return fail(error, M6X09_ERROR_FORMAT,
                    "WAV file has frames of %u bytes for %u channels of %u bits", frame_size,
                    wav->channels, bits);
    return M6X09_OK;
}

static m6x09_status read_chunks(sound *wav, const uint8_t *at, size_t left, m6x09_error *error)
{
    size_t data_size = 0;
    while (left >= CHUNK_HEADER_SIZE && !(wav->data && wav->sample_size)) {
        const uint8_t *content = at + CHUNK_HEADER_SIZE;
        uint64_t size = number_at(wav, at + 4, 4);
        bool is_data = memcmp(at, "data", 4) == 0;
        left -= CHUNK_HEADER_SIZE;
        if (is_data && (size == 0 || size >= SIZE_UNKNOWN))
            size = left;
        if (size > left)
            return fail(error, M6X09_ERROR_TRUNCATED,
                        "WAV file is truncated: a chunk has %lu bytes of %lu", (unsigned long)left,
                        (unsigned long)size);
        if (is_data) {
            wav->data = content;
            data_size = (size_t)size;
        } else if (memcmp(at, "fmt ", 4) == 0) {
            m6x09_status status = read_format(wav, content, (size_t)size, error);
            if (status != M6X09_OK)
                return status;
        }
        size += size % 2 && size < left;
        at = content + size;
        left -= (size_t)size;
    }
    if (!wav->sample_size || !wav->data)
        return fail(error, M6X09_ERROR_TRUNCATED, "WAV file has no %s chunk",
                    wav->sample_size ? "data" : "format");
    wav->frames = data_size / wav->sample_size / wav->channels;
    return M6X09_OK;
}

static m6x09_status read_header(sound *wav, const uint8_t *bytes, size_t size, m6x09_error *error)
{
    if (size > M6X09_WAV_MAX_BYTES)
        return fail(error, M6X09_ERROR_LIMIT, "WAV file is over %d MB", M6X09_WAV_MAX_BYTES >> 20);
    if (size < RIFF_HEADER_SIZE || memcmp(bytes + 8, "WAVE", 4) != 0)
        return fail(error, M6X09_ERROR_FORMAT, "not a WAV file%s", size ? "" : ": it is empty");
    wav->big_endian = memcmp(bytes, "RIFX", 4) == 0;
    if (!wav->big_endian && memcmp(bytes, "RIFF", 4) != 0 && memcmp(bytes, "RF64", 4) != 0)
        return fail(error, M6X09_ERROR_FORMAT, "not a WAV file");
    return read_chunks(wav, bytes + RIFF_HEADER_SIZE, size - RIFF_HEADER_SIZE, error);
}

/* Samples, from about -1 to 1 */

static double float_sample(uint64_t bits, unsigned size)
{
    uint32_t narrow = (uint32_t)bits;
    float single;
    double value;
    memcpy(&single, &narrow, sizeof single);
    memcpy(&value, &bits, sizeof value);
    if (size == sizeof single)
        value = single;
    return value > -1e10 && value < 1e10 ? value : 0; /* not NaN or infinite */
}

/* Both laws of G.711 are a sign, a 3-bit exponent and a 4-bit mantissa. */
static double companded_sample(unsigned code, bool a_law)
{
    unsigned plain = code ^ (a_law ? 0x55 : 0xFF);
    unsigned exponent = plain >> 4 & 7;
    unsigned mantissa = (plain & 0x0F) * 2 + 1;
    unsigned size = ((mantissa + 32) << exponent) - (a_law ? 0 : 33);
    if (a_law && !exponent)
        size = mantissa * 2;
    return (code & 0x80 ? 1.0 : -1.0) * size / 8192;
}

/* Inlined with a constant size, for speed. */
static inline void decode_integers(const sound *wav, const uint8_t *bytes, unsigned size,
                                   double *samples, size_t count)
{
    for (size_t i = 0; i < count; i++, bytes += size * wav->channels) {
        uint32_t sample = (uint32_t)number_at(wav, bytes, size) << (32 - 8 * size);
        samples[i] = (sample ^ (size > 1 ? 0x80000000 : 0)) / 2147483648.0 - 1;
    }
}

static void decode(const sound *wav, size_t frame, unsigned channel, double *samples, size_t count)
{
    unsigned size = wav->sample_size;
    size_t step = (size_t)size * wav->channels;
    const uint8_t *bytes = wav->data + frame * step + channel * size;
    if (wav->encoding == ENCODING_FLOAT)
        for (size_t i = 0; i < count; i++)
            samples[i] = float_sample(number_at(wav, bytes + i * step, size), size);
    else if (wav->encoding != ENCODING_INTEGER)
        for (size_t i = 0; i < count; i++)
            samples[i] = companded_sample(bytes[i * step], wav->encoding == ENCODING_A_LAW);
    else if (size == 1)
        decode_integers(wav, bytes, 1, samples, count);
    else if (size == 2)
        decode_integers(wav, bytes, 2, samples, count);
    else
        decode_integers(wav, bytes, size, samples, count);
}

/* Blocks */

typedef struct block {
    double low, high;
    size_t count;
    double samples[MAX_BLOCK];
} block;

typedef struct scanner {
    const sound *wav;
    unsigned channel;
    size_t block_size, width;
    size_t next_frame;
    double sum;                /* of the last `width` samples */
    double raw[2 * MAX_BLOCK]; /* those samples, then the block being read */
    size_t blocks_read;
    block blocks[WINDOW];
} scanner;

static void read_block(scanner *scan)
{
    block *next = &scan->blocks[scan->blocks_read++ % WINDOW];
    next->count = (size_t)earlier(scan->block_size, scan->wav->frames - scan->next_frame);
    if (!next->count)
        return;
    double *fresh = scan->raw + scan->width;
    decode(scan->wav, scan->next_frame, scan->channel, fresh, next->count);
    for (size_t i = 0; scan->next_frame == 0 && i < scan->width; i++)
        scan->raw[i] = fresh[0];
    scan->next_frame += next->count;

    double sum = scan->sum;
    double low = DBL_MAX;
    double high = -DBL_MAX;
    for (size_t i = 0; i < next->count; i++) {
        next->samples[i] = sum += fresh[i] - scan->raw[i];
        low = low < sum ? low : sum;
        high = high > sum ? high : sum;
    }
    memmove(scan->raw, scan->raw + next->count, scan->width * sizeof *scan->raw);
    scan->sum = sum;
    next->low = low;
    next->high = high;
}

static void start_scan(scanner *scan, const sound *wav, unsigned channel)
{
    memset(scan, 0, sizeof *scan);
    scan->wav = wav;
    scan->channel = channel;
    scan->block_size = wav->rate / BLOCKS_A_SECOND;
    scan->width = wav->rate < SMOOTHING_RATE ? 1 : wav->rate / SMOOTHING_RATE;
    for (int i = 0; i < LOOK_AHEAD; i++)
        read_block(scan);
}

/* The next block and the extremes of the window around it, or NULL at the end. */
static const block *next_block(scanner *scan, double *low, double *high)
{
    const block *middle = &scan->blocks[(scan->blocks_read - LOOK_AHEAD) % WINDOW];
    read_block(scan);
    *low = middle->low;
    *high = middle->high;
    for (const block *nearby = scan->blocks; nearby < scan->blocks + WINDOW; nearby++) {
        if (nearby->count) {
            *low = *low < nearby->low ? *low : nearby->low;
            *high = *high > nearby->high ? *high : nearby->high;
        }
    }
    return middle->count ? middle : NULL;
}

/* Finds the loudest channel, and returns its usual swing: the mean weighted by the swing itself,
 * which neither silence nor a click moves far. */
static double survey(scanner *scan, const sound *wav, unsigned *loudest)
{
    double most_power = 0;
    double usual_swing = 0;
    for (unsigned channel = 0; channel < wav->channels; channel++) {
        double total = 0;
        double power = 0;
        start_scan(scan, wav, channel);
        for (double low, high; next_block(scan, &low, &high);) {
            total += high - low;
            power += (high - low) * (high - low);
        }
        if (power > most_power) {
            most_power = power;
            usual_swing = power / total;
            *loudest = channel;
        }
    }
    return usual_swing;
}

/* Edges */

/* The tick at which the signal passed `threshold`, on its way from `before` to a frame's `after`.
 */
static uint64_t crossing(const scanner *scan, const m6x09_tape *tape, size_t frame, double before,
                         double threshold, double after)
{
    bool passed = (before < threshold) != (after < threshold);
    double fraction = passed ? (threshold - before) / (after - before) : 1;
    double at = (double)frame + fraction - (double)scan->width / 2;
    uint64_t tick = at > 0 ? (uint64_t)(at * tape->rate / scan->wav->rate + 0.5) : 0;
    return later(tick, tape->length);
}

static m6x09_status find_edges(scanner *scan, const sound *wav, m6x09_tape *tape)
{
    unsigned channel = 0;
    double silence = survey(scan, wav, &channel) / SILENCE_PARTS;
    start_scan(scan, wav, channel);

    bool level = false;
    double before = 0;
    double swing = 0;
    size_t frame = 0;
    double low;
    double high;
    for (const block *part; tape->fault == M6X09_OK && (part = next_block(scan, &low, &high));) {
        /* Held for a while, or the sag of a level after the last edge would pass for another. */
        swing = high - low > swing * swing_kept ? high - low : swing * swing_kept;
        double margin = swing / HYSTERESIS_PARTS;
        for (size_t i = 0; i < part->count; before = part->samples[i++], frame++) {
            double sample = part->samples[i];
            double threshold = (low + high) / 2 + (level ? -margin : margin);
            if (high - low > silence && (level ? sample < threshold : sample > threshold)) {
                level = !level;
                m6x09_tape_record(tape, level,
                                  crossing(scan, tape, frame, before, threshold, sample));
            }
        }
    }
    tape->length = later(tape->length, rescale(wav->frames, wav->rate, tape->rate));
    return tape->fault;
}

m6x09_status m6x09_tape_read_wav(m6x09_tape *tape, const void *wav, size_t size, m6x09_error *error)
{
    sound recording = {0};
    m6x09_status status = read_header(&recording, wav, size, error);
    if (status != M6X09_OK)
        return status;

    m6x09_tape fresh = {.rate = tape->rate};
    scanner *scan = malloc(sizeof *scan);
    status = scan ? find_edges(scan, &recording, &fresh) : M6X09_ERROR_MEMORY;
    free(scan);
    if (status != M6X09_OK) {
        free(fresh.edges);
        return x09_tape_fault(status, error);
    }
    free(tape->edges);
    *tape = fresh;
    return M6X09_OK;
}
