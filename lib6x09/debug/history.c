#include "history.h"

#include "common/error.h"
#include <stdlib.h>

enum {
    /* The length of a segment weighs the time to take a snapshot against the time to replay it. */
    CYCLES_PER_BYTE = 16,
    CYCLES_PER_SHADOW = 1 << 17,
    MIN_INTERVAL = 1 << 17,
    MAX_INTERVAL = 1 << 22
};

static const char budget_is_full[] = "the rest did not fit in the memory budget";

/* Snapshots */

static uint64_t digest(const uint8_t *bytes, size_t size)
{
    uint64_t lanes[DIFFERENCE_WORDS] = {size};
    for (size_t at = 0; at < size; at += DIFFERENCE_SIZE) {
        uint64_t words[DIFFERENCE_WORDS];
        memcpy(words, bytes + at, DIFFERENCE_SIZE);
        for (size_t i = 0; i < DIFFERENCE_WORDS; i++)
            lanes[i] = add_to_digest(lanes[i], words[i]);
    }
    uint64_t result = 0;
    for (size_t i = 0; i < DIFFERENCE_WORDS; i++)
        result = add_to_digest(result, lanes[i]);
    return result;
}

static void set_calling_host(history *h, bool calling)
{
    h->is_calling_host = calling;
    h->cpu->keeper = calling && h->shadow ? &h->shadow->keeper : NULL;
}

static size_t save_machine(history *h)
{
    set_calling_host(h, true);
    size_t size = h->save(h->user, h->scratch, h->capacity);
    set_calling_host(h, false);
    return size;
}

static bool restore_machine(history *h, size_t size, m6x09_error *error)
{
    set_calling_host(h, true);
    m6x09_status status = h->restore(h->user, h->snapshot, size, error);
    set_calling_host(h, false);
    return status == M6X09_OK;
}

static bool grow_buffer(uint8_t **buffer, size_t old_size, size_t size)
{
    uint8_t *grown = realloc(*buffer, size);
    if (!grown)
        return false;
    memset(grown + old_size, 0, size - old_size);
    *buffer = grown;
    return true;
}

/* Segments */

static size_t segment_size(size_t frame_count, size_t difference_count)
{
    return sizeof(segment) + frame_count * sizeof(frame) + difference_count * sizeof(difference);
}

static void free_segment(history *h, segment *s)
{
    h->used -= segment_size(s->frame_count, s->difference_count);
    free(s->differences);
    free(s);
}

static void drop_oldest(history *h)
{
    segment *next = h->oldest->newer;
    free_segment(h, h->oldest);
    h->oldest = next;
    if (!next) {
        h->current = h->newest = NULL;
        return;
    }
    h->used -= next->difference_count * sizeof(difference);
    free(next->differences);
    next->older = NULL;
    next->differences = NULL;
    next->difference_count = next->snapshot_differences = 0;
}

static void drop_future(history *h)
{
    while (h->newest != h->current) {
        segment *dropped = h->newest;
        h->newest = dropped->older;
        h->newest->newer = NULL;
        free_segment(h, dropped);
    }
}

/* Forgets the oldest segments, short of the current one, until `size` more bytes fit. */
static bool make_room(history *h, size_t size)
{
    while (size > h->budget - h->used && h->oldest != h->current) {
        drop_oldest(h);
        h->origin = budget_is_full;
    }
    return size <= h->budget - h->used;
}

static uint64_t next_due(const history *h)
{
    uint64_t interval =
        (uint64_t)h->scratch_size * CYCLES_PER_BYTE + (h->shadow ? CYCLES_PER_SHADOW : 0);
    interval = interval < MIN_INTERVAL ? MIN_INTERVAL : interval;
    return h->here.cycle + (interval > MAX_INTERVAL ? MAX_INTERVAL : interval);
}

static bool lapse(history *h, const char *why)
{
    x09_history_forget(h, why, next_due(h));
    return false;
}

static bool grow_buffers(history *h, size_t size)
{
    size_t capacity = (size / DIFFERENCE_SIZE + 1) * DIFFERENCE_SIZE;
    if (size >= h->budget / 2 || !make_room(h, 2 * (capacity - h->capacity)))
        return lapse(h, "a snapshot did not fit in the memory budget");
    if (!grow_buffer(&h->snapshot, h->capacity, capacity) ||
        !grow_buffer(&h->scratch, h->capacity, capacity))
        return lapse(h, "the host ran out of memory");
    h->used += 2 * (capacity - h->capacity);
    h->capacity = capacity;
    return true;
}

/* Saves the machine in `scratch` and marks it. */
static bool capture(history *h)
{
    h->here.cycle = m6x09_cpu_cycles(h->cpu);
    size_t size = save_machine(h);
    if (size > h->capacity) {
        if (!grow_buffers(h, size))
            return false;
        size = save_machine(h);
    }
    if (size == 0 || size > h->capacity)
        return lapse(h, "the host could not save the machine");
    memset(h->scratch + size, 0, h->capacity - size);
    h->scratch_size = size;
    shadow_changes changes = h->shadow ? x09_shadow_compare(h->shadow) : (shadow_changes){0};
    h->changed_blocks = changes.blocks;
    h->here.digest = digest(h->scratch, size) + changes.digest;
    h->marked = true;
    return true;
}

/* Counts the blocks in which the two buffers differ, and lists them unless `list` is NULL. */
static size_t compare_buffers(const history *h, difference *list)
{
    size_t count = 0;
    for (size_t at = 0; at < h->capacity; at += DIFFERENCE_SIZE) {
        if (memcmp(h->snapshot + at, h->scratch + at, DIFFERENCE_SIZE) == 0)
            continue;
        if (list)
            list[count] = difference_of(at, h->snapshot + at, h->scratch + at);
        count++;
    }
    return count;
}

static void apply_differences(history *h, const segment *s)
{
    size_t own = s->snapshot_differences;
    for (size_t i = 0; i < own; i++)
        apply_difference(h->snapshot, &s->differences[i]);
    if (s->difference_count > own)
        x09_shadow_apply(h->shadow, s->differences + own, s->difference_count - own);
}

static void link_newest(history *h, segment *s, mark previous_end)
{
    s->older = h->newest;
    if (s->older) {
        s->older->end = previous_end;
        s->older->newer = s;
    } else {
        h->oldest = s;
    }
    h->current = h->newest = s;
    h->used += segment_size(s->frame_count, s->difference_count);
    h->due = next_due(h);
}

/* Starts a segment from the state just captured. */
static void append(history *h, mark previous_end)
{
    size_t depth = h->calls->depth;
    size_t frame_count = depth + h->calls->parked_count;
    size_t count = h->newest ? compare_buffers(h, NULL) + h->changed_blocks : 0;
    if (!make_room(h, segment_size(frame_count, count))) {
        lapse(h, budget_is_full);
        count = 0;
        if (!make_room(h, segment_size(frame_count, 0)))
            return;
    }
    segment *s = malloc(segment_size(frame_count, 0));
    difference *list = count ? malloc(count * sizeof *list) : NULL;
    if (!s || (count && !list)) {
        free(s);
        free(list);
        lapse(h, "the host ran out of memory");
        return;
    }

    *s = (segment){.start = h->here,
                   .snapshot_size = h->scratch_size,
                   .differences = list,
                   .difference_count = count,
                   .snapshot_differences = count ? compare_buffers(h, list) : 0,
                   .task = h->calls->task,
                   .depth = depth,
                   .frame_count = frame_count};
    if (h->shadow)
        x09_shadow_update(h->shadow, list ? list + s->snapshot_differences : NULL);
    for (size_t level = 0; level < depth; level++)
        s->frames[level] = *frame_at_level(h->calls, level);
    memcpy(s->frames + depth, h->calls->parked, (frame_count - depth) * sizeof(frame));
    uint8_t *spare = h->snapshot;
    h->snapshot = h->scratch;
    h->scratch = spare;
    link_newest(h, s, previous_end);
}

static void split(history *h)
{
    if (capture(h))
        append(h, h->here);
}

static void move_to(history *h, segment *target)
{
    if (target != h->current)
        apply_differences(h, target == h->current->newer ? target : h->current);
    h->current = target;
}

/* The interface */

m6x09_status x09_history_begin(history *h, m6x09_error *error)
{
    if (h->gets_notice && !(h->shadow = x09_shadow_new(h->cpu)))
        return fail_for_memory(error);
    size_t size = save_machine(h);
    h->used = h->shadow ? h->shadow->size : 0;
    size_t least = 4 * size + 2 * h->used + 1024;
    if (size == 0)
        return fail(error, M6X09_ERROR_STATE, "the machine cannot be saved");
    if (h->budget < least)
        return fail(error, M6X09_ERROR_LIMIT, "this machine's history needs at least %lu bytes",
                    (unsigned long)least);
    if (!h->used) {
        x09_shadow_free(h->shadow);
        h->shadow = NULL;
    } else if (!x09_shadow_fill(h->shadow)) {
        return fail_for_memory(error);
    }
    h->origin = "";
    split(h);
    return h->current ? M6X09_OK : fail(error, M6X09_ERROR_MEMORY, "%s", h->origin);
}

void x09_history_end(history *h)
{
    x09_history_forget(h, "", 0);
    free(h->snapshot);
    free(h->scratch);
    x09_shadow_free(h->shadow);
    *h = (history){0};
}

void x09_history_forget(history *h, const char *why, uint64_t due)
{
    while (h->oldest)
        drop_oldest(h);
    h->origin = why;
    h->due = due;
}

void x09_history_cut(history *h, const char *why)
{
    while (h->oldest != h->current)
        drop_oldest(h);
    h->origin = why;
}

void x09_history_mark(history *h)
{
    if (h->current && !h->marked)
        capture(h);
}

void x09_history_suspect_all(history *h)
{
    if (h->shadow)
        h->shadow->suspects_all = true;
}

/* Running the machine is a change that needs no notice, since the clock shows it. */
static void check_clock(history *h)
{
    if (!h->gets_notice || !h->current || h->marked || m6x09_cpu_cycles(h->cpu) == h->here.cycle)
        return;
    h->here.digest = UNKNOWN_DIGEST;
    h->marked = true;
    x09_history_suspect_all(h);
}

void x09_history_expect_change(history *h)
{
    if (h->is_calling_host)
        return;
    check_clock(h);
    x09_history_mark(h);
    x09_history_suspect_all(h);
}

void x09_history_expect_input(history *h)
{
    if (h->is_calling_host || !h->budget)
        return;
    h->has_input = true;
    x09_history_suspect_all(h);
    m6x09_cpu_yield(h->cpu);
}

void x09_history_set_notice(history *h, bool promised)
{
    if (!promised)
        x09_history_expect_change(h);
    h->gets_notice = promised;
    x09_history_suspect_all(h);
    if (h->shadow)
        h->shadow->gets_notice = promised;
}

bool x09_history_resume(history *h)
{
    if (!h->budget)
        return false;
    check_clock(h);
    mark before = h->here;
    if (h->current && !h->marked && m6x09_cpu_cycles(h->cpu) < before.cycle)
        x09_history_forget(h, "the host restored a snapshot without notice", 0);
    if (!h->current) {
        split(h);
        return true;
    }
    if (!h->marked || !capture(h) || h->here.digest == before.digest)
        return false;
    drop_future(h);
    append(h, before);
    return true;
}

uint64_t x09_history_room(const history *h, uint64_t now)
{
    if (!h->budget)
        return UINT64_MAX;
    uint64_t end = in_the_past(h) ? h->current->end.cycle : h->due;
    return end > now ? end - now : 0;
}

/* A replay may lack the input, so it has to take the next state from a snapshot. In the past, an
 * input that does not lead to that state is a new one. */
static void take_input(history *h)
{
    if (!h->current || !capture(h))
        return;
    if (in_the_past(h) && h->here.digest == h->current->newer->start.digest)
        return;
    drop_future(h);
    append(h, (mark){h->here.cycle, UNKNOWN_DIGEST});
}

bool x09_history_follow(history *h, m6x09_error *error)
{
    h->marked = false;
    h->here.cycle = m6x09_cpu_cycles(h->cpu);
    if (h->has_input)
        take_input(h);
    h->has_input = false;
    if (!in_the_past(h) && h->here.cycle >= h->due)
        split(h);
    while (in_the_past(h) && h->here.cycle >= h->current->end.cycle) {
        segment *next = h->current->newer;
        if (next->start.digest == h->current->end.digest)
            move_to(h, next);
        else if (!x09_history_load(h, next, error))
            return false;
    }
    return true;
}

void x09_history_keep_present(history *h)
{
    if (h->current && !in_the_past(h) && m6x09_cpu_cycles(h->cpu) != h->current->start.cycle)
        split(h);
}

bool x09_history_load(history *h, segment *target, m6x09_error *error)
{
    move_to(h, target);
    if (!restore_machine(h, target->snapshot_size, error))
        return lapse(h, "the host could not restore the machine");
    h->calls->first = 0;
    h->calls->depth = target->depth;
    memcpy(h->calls->frames, target->frames, target->depth * sizeof(frame));
    h->calls->task = target->task;
    h->calls->parked_count = target->frame_count - target->depth;
    memcpy(h->calls->parked, target->frames + target->depth,
           h->calls->parked_count * sizeof(frame));
    h->here = target->start;
    h->marked = false;
    return true;
}
