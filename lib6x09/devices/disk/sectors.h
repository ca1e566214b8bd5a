/* Two collections that a drive keeps. Each starts as zeroes. */
#ifndef M6X09_DEVICES_DISK_SECTORS_H
#define M6X09_DEVICES_DISK_SECTORS_H

#include <6x09/disk.h>

enum {
    MAX_EXTENTS = 1 << 16
};

/* A set of sector numbers, as runs in order that do not touch. */

typedef struct extent {
    uint32_t first, end;
} extent;

typedef struct sector_set {
    extent *extents;
    size_t count, capacity;
} sector_set;

bool x09_sector_set_has(const sector_set *set, uint32_t sector);

/* False if it is there already, or there is no room. */
bool x09_sector_set_add(sector_set *set, uint32_t sector);

/* Sectors with their contents, in the order of their adding. Both arrays are bytes, so that they go
 * into a snapshot as they are. */

typedef struct sector_list {
    uint8_t (*numbers)[4]; /* high byte first */
    uint8_t (*contents)[M6X09_SECTOR_SIZE];
    size_t count, number_capacity, content_capacity;
    uint32_t lowest, end; /* no entry is outside these, which spares most searches */
} sector_list;

static inline uint32_t listed_sector(const sector_list *list, size_t index)
{
    const uint8_t *b = list->numbers[index];
    return (uint32_t)b[0] << 24 | (uint32_t)b[1] << 16 | (uint32_t)b[2] << 8 | b[3];
}

static inline bool may_be_listed(const sector_list *list, extent run)
{
    return run.first < list->end && run.end > list->lowest;
}

/* After the arrays have been filled directly. */
void x09_sector_list_find_bounds(sector_list *list);
bool x09_sector_list_reserve(sector_list *list, size_t count);
bool x09_sector_list_add(sector_list *list, uint32_t sector, const uint8_t *data);
void x09_sector_list_drop_first(sector_list *list, size_t count);

/* Lays the entries from `start` on over `data`, which holds the sectors of `run`. Of two entries
 * for one sector, the earlier counts. */
void x09_sector_list_patch(const sector_list *list, size_t start, extent run, uint8_t *data);

#endif
