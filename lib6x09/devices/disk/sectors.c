#include "devices/disk/sectors.h"

#include "common/array.h"

/* The first extent that ends at or after the sector. */
static size_t place_of(const sector_set *set, uint32_t sector)
{
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (set->extents[middle].end < sector)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool x09_sector_set_has(const sector_set *set, uint32_t sector)
{
    size_t at = place_of(set, sector);
    return at < set->count && set->extents[at].first <= sector && sector < set->extents[at].end;
}

static void extend(sector_set *set, size_t at)
{
    extent *run = &set->extents[at];
    run->end++;
    if (at + 1 < set->count && run[1].first == run->end) {
        run->end = run[1].end;
        memmove(run + 1, run + 2, (--set->count - at - 1) * sizeof *run);
    }
}

bool x09_sector_set_add(sector_set *set, uint32_t sector)
{
    size_t at = place_of(set, sector);
    if (x09_sector_set_has(set, sector))
        return false;
    if (at < set->count && set->extents[at].end == sector) {
        extend(set, at);
    } else if (at < set->count && set->extents[at].first == sector + 1) {
        set->extents[at].first = sector;
    } else {
        if (set->count == MAX_EXTENTS || !RESERVE(set->extents, set->capacity, set->count + 1))
            return false;
        memmove(&set->extents[at + 1], &set->extents[at], (set->count++ - at) * sizeof(extent));
        set->extents[at] = (extent){sector, sector + 1};
    }
    return true;
}

static void widen_bounds(sector_list *list, uint32_t sector)
{
    if (!list->end || sector < list->lowest)
        list->lowest = sector;
    if (sector >= list->end)
        list->end = sector + 1;
}

void x09_sector_list_find_bounds(sector_list *list)
{
    list->end = 0;
    for (size_t i = 0; i < list->count; i++)
        widen_bounds(list, listed_sector(list, i));
}

bool x09_sector_list_reserve(sector_list *list, size_t count)
{
    return RESERVE(list->numbers, list->number_capacity, count) &&
           RESERVE(list->contents, list->content_capacity, count);
}

bool x09_sector_list_add(sector_list *list, uint32_t sector, const uint8_t *data)
{
    if (!x09_sector_list_reserve(list, list->count + 1))
        return false;
    for (unsigned i = 0; i < 4; i++)
        list->numbers[list->count][i] = (uint8_t)(sector >> (24 - 8 * i));
    widen_bounds(list, sector);
    memcpy(list->contents[list->count++], data, M6X09_SECTOR_SIZE);
    return true;
}

void x09_sector_list_drop_first(sector_list *list, size_t count)
{
    list->count -= count;
    if (!list->count)
        return;
    memmove(list->numbers, list->numbers + count, list->count * sizeof *list->numbers);
    memmove(list->contents, list->contents + count, list->count * sizeof *list->contents);
}

void x09_sector_list_patch(const sector_list *list, size_t start, extent run, uint8_t *data)
{
    for (size_t i = may_be_listed(list, run) ? list->count : 0; i-- > start;) {
        uint32_t place = listed_sector(list, i) - run.first;
        if (place < run.end - run.first)
            memcpy(data + (size_t)place * M6X09_SECTOR_SIZE, list->contents[i], M6X09_SECTOR_SIZE);
    }
}
