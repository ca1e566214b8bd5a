/* A history's copy of a machine's regions, which stay out of its snapshots.
 *
 * A CPU can change only memory that is mapped. So however large a region is, only the chunks that
 * have been mapped for writing since the last comparison can differ from the copy. Those are the
 * suspects. After a change by the host, every chunk is one.
 */
#ifndef M6X09_DEBUG_SHADOW_H
#define M6X09_DEBUG_SHADOW_H

#include "common/keeper.h"
#include "cpu/cpu.h"
#include "difference.h"

typedef struct shadow_region {
    unsigned number;
    uint8_t *memory;
    size_t size;
    size_t offset; /* in the copy */
} shadow_region;

typedef struct shadow {
    m6x09_cpu *cpu;
    x09_keeper keeper;
    shadow_region regions[M6X09_MAX_REGIONS];
    size_t region_count;

    uint8_t *copy; /* of all the regions, end to end; NULL while they are being found */
    size_t size;
    uint64_t digest; /* of the copy, less that of the first copy */

    bool suspects_all;
    bool gets_notice; /* without it, all are suspects for good */
    bool *is_suspect;
    uint32_t *suspects;
    size_t suspect_count;
} shadow;

/* What a comparison finds. */
typedef struct shadow_changes {
    size_t blocks;
    uint64_t digest; /* of the regions as they are */
} shadow_changes;

/* Its keeper takes on each region that it is asked about, until x09_shadow_fill() copies them. That
 * is false if memory runs out. */
shadow *x09_shadow_new(m6x09_cpu *cpu);
bool x09_shadow_fill(shadow *s);
void x09_shadow_free(shadow *s);

void x09_shadow_note_mapped(shadow *s, page_range range);

shadow_changes x09_shadow_compare(shadow *s);

/* After a comparison, brings the copy up to date. `list`, unless NULL, receives the differences. */
void x09_shadow_update(shadow *s, difference *list);

/* Moves the copy to another time. The regions follow at the next restore. */
void x09_shadow_apply(shadow *s, const difference *list, size_t count);

#endif
