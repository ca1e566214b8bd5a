/* A machine's past, as a chain of segments.
 *
 * A segment starts with a snapshot, and running from there reproduces the rest of it. A new one
 * starts at intervals and after each change by the host. Only the current segment's snapshot is
 * held whole; each of the others is an XOR difference from its neighbour, which works both ways.
 * If the host gives notice of its changes, its regions are kept apart from the snapshots: shadow.h.
 */
#ifndef M6X09_DEBUG_HISTORY_H
#define M6X09_DEBUG_HISTORY_H

#include "calls.h"
#include "shadow.h"
#include <6x09/debug.h>

/* A state of the machine, in short. */
typedef struct mark {
    uint64_t cycle;
    uint64_t digest; /* or UNKNOWN_DIGEST */
} mark;

enum {
    UNKNOWN_DIGEST = 0
};

typedef struct segment {
    struct segment *older;
    struct segment *newer;
    mark start;
    mark end; /* not yet known in the newest */
    size_t snapshot_size;
    difference *differences; /* from `older`: those of the snapshot, then those of the shadow */
    size_t difference_count;
    size_t snapshot_differences;

    /* The call stacks at the start: the running task's frames, and then the parked ones. */
    uint32_t task;
    size_t depth;
    size_t frame_count;
    frame frames[];
} segment;

typedef struct history {
    m6x09_cpu *cpu;
    call_stack *calls;
    m6x09_save_fn *save;
    m6x09_restore_fn *restore;
    void *user;
    bool gets_notice; /* of every change by the host */
    size_t budget;    /* 0 if nothing is recorded */
    size_t used;

    /* All NULL while there is no history. Unless `current` is the newest, it is being repeated, and
     * the newest holds just the present. */
    segment *oldest;
    segment *current;
    segment *newest;
    uint64_t due;       /* the cycle for the next segment */
    const char *origin; /* why it reaches back no further, or "" */

    uint8_t *snapshot; /* of `current`; both buffers are padded with zeroes */
    uint8_t *scratch;
    size_t scratch_size;
    size_t capacity;

    shadow *shadow;        /* as at the start of `current`; or NULL */
    size_t changed_blocks; /* in its regions, as last captured */
    bool is_calling_host;  /* to save or restore */

    bool has_input; /* since the CPU's run began */

    bool marked; /* the machine has not been run since it was at `here` */
    mark here;   /* its cycle is kept up even if it is not marked */
} history;

static inline bool in_the_past(const history *h)
{
    return h->current != h->newest;
}

/* Starts from a history of which the fields up to `budget` are set. */
m6x09_status x09_history_begin(history *h, m6x09_error *error);
void x09_history_end(history *h);

/* Forgets everything. Recording starts again at `due`. */
void x09_history_forget(history *h, const char *why, uint64_t due);

/* Notes the state that the machine is in, so that resume can tell if the host has changed it.
 * Resume is true if it has, or if the history starts anew. */
void x09_history_mark(history *h);
bool x09_history_resume(history *h);

/* The host is about to change the machine between two runs. */
void x09_history_expect_change(history *h);

/* One of its callbacks is. That ends the CPU's run, and x09_history_follow() ends the segment. */
void x09_history_expect_input(history *h);

/* A region may change where it is not mapped. */
void x09_history_suspect_all(history *h);

void x09_history_set_notice(history *h, bool promised);

/* The cycles that may run before x09_history_follow() has to be called. */
uint64_t x09_history_room(const history *h, uint64_t now);

/* After running: starts a segment if one is due, or passes into the next. False if a snapshot was
 * refused, and the history is forgotten. */
bool x09_history_follow(history *h, m6x09_error *error);

/* Before going back: ends the newest segment here, so that the present can be returned to. */
void x09_history_keep_present(history *h);

/* Puts the machine at the start of the current segment or a neighbour. False as for follow. */
bool x09_history_load(history *h, segment *target, m6x09_error *error);

/* Forgets what is older than the current segment. */
void x09_history_cut(history *h, const char *why);

#endif
