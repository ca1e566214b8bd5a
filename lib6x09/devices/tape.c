#include "common/array.h"
#include "common/error.h"
#include "edges.h"
#include <stdlib.h>

m6x09_tape *m6x09_tape_new(uint32_t rate)
{
    m6x09_tape *tape = rate ? calloc(1, sizeof *tape) : NULL;
    if (tape)
        tape->rate = rate;
    return tape;
}

void m6x09_tape_free(m6x09_tape *tape)
{
    if (tape)
        free(tape->edges);
    free(tape);
}

uint32_t m6x09_tape_rate(const m6x09_tape *tape)
{
    return tape->rate;
}

uint64_t m6x09_tape_length(const m6x09_tape *tape)
{
    return tape->length;
}

static size_t edges_up_to(const m6x09_tape *tape, uint64_t tick)
{
    size_t low = 0;
    size_t high = tape->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (tape->edges[middle] <= tick)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool m6x09_tape_level(const m6x09_tape *tape, uint64_t tick)
{
    return edges_up_to(tape, tick) % 2;
}

uint64_t m6x09_tape_next_edge(const m6x09_tape *tape, uint64_t tick)
{
    size_t next = edges_up_to(tape, tick);
    return next < tape->count ? tape->edges[next] : M6X09_NEVER;
}

static m6x09_status add_edge(m6x09_tape *tape, uint64_t tick)
{
    if (tape->count == M6X09_TAPE_MAX_EDGES)
        return M6X09_ERROR_LIMIT;
    if (!RESERVE(tape->edges, tape->capacity, tape->count + 1))
        return M6X09_ERROR_MEMORY;
    tape->edges[tape->count++] = tick;
    return M6X09_OK;
}

m6x09_status m6x09_tape_record(m6x09_tape *tape, bool level, uint64_t tick)
{
    if (tape->fault != M6X09_OK && tick > tape->fault_tick)
        return tape->fault;
    while (tape->count && tape->edges[tape->count - 1] >= tick)
        tape->count--;
    tape->length = tape->fault_tick = tick;
    tape->fault = level == tape->count % 2 ? M6X09_OK : add_edge(tape, tick);
    return tape->fault;
}

m6x09_status x09_tape_fault(m6x09_status fault, m6x09_error *error)
{
    if (fault == M6X09_ERROR_LIMIT)
        return fail(error, fault, "the signal has more than %d edges", M6X09_TAPE_MAX_EDGES);
    return fail(error, fault, "out of memory");
}

m6x09_status x09_wav_check(uint32_t sample_rate, unsigned channels, m6x09_error *error)
{
    if (sample_rate < M6X09_WAV_MIN_RATE || sample_rate > M6X09_WAV_MAX_RATE)
        return fail(error, M6X09_ERROR_RANGE, "a WAV sample rate must be %d to %d Hz, not %lu",
                    M6X09_WAV_MIN_RATE, M6X09_WAV_MAX_RATE, (unsigned long)sample_rate);
    if (!channels || channels > M6X09_WAV_MAX_CHANNELS)
        return fail(error, M6X09_ERROR_RANGE, "a WAV file must have 1 to %d channels, not %u",
                    M6X09_WAV_MAX_CHANNELS, channels);
    return M6X09_OK;
}
