/* A breakpoint that is removed leaves its slot empty, until half of the slots are. A Fenwick tree
 * counts the full ones, so that an index can be turned into a slot. */
#include "breakpoint-list.h"

#include "common/array.h"

typedef struct breakpoint_slot {
    struct breakpoint *point; /* or NULL */
    unsigned id;
    unsigned full; /* slots among the last reach() of them, up to this one */
} slot;

static size_t reach(size_t position)
{
    return (position + 1) & ~position;
}

static void put_last(breakpoint_list *list, unsigned id, struct breakpoint *point)
{
    size_t position = list->slot_count++;
    slot added = {point, id, 1};
    for (size_t back = 1; back < reach(position); back *= 2)
        added.full += list->slots[position - back].full;
    list->slots[position] = added;
}

bool x09_breakpoints_append(breakpoint_list *list, unsigned id, struct breakpoint *point)
{
    if (!RESERVE(list->slots, list->capacity, list->slot_count + 1))
        return false;
    put_last(list, id, point);
    list->count++;
    return true;
}

static slot *find_slot(const breakpoint_list *list, unsigned id)
{
    for (size_t low = 0, high = list->slot_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (list->slots[middle].id == id)
            return &list->slots[middle];
        if (list->slots[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

struct breakpoint *x09_breakpoints_find(const breakpoint_list *list, unsigned id)
{
    const slot *found = find_slot(list, id);
    return found ? found->point : NULL;
}

struct breakpoint *x09_breakpoints_at(const breakpoint_list *list, size_t index)
{
    if (index >= list->count)
        return NULL;
    size_t step = 1;
    while (2 * step <= list->slot_count)
        step *= 2;
    size_t passed = 0;
    for (; step; step /= 2) {
        if (passed + step > list->slot_count || list->slots[passed + step - 1].full > index)
            continue;
        passed += step;
        index -= list->slots[passed - 1].full;
    }
    return list->slots[passed].point;
}

static void close_gaps(breakpoint_list *list)
{
    size_t old_count = list->slot_count;
    list->slot_count = 0;
    for (size_t i = 0; i < old_count; i++)
        if (list->slots[i].point)
            put_last(list, list->slots[i].id, list->slots[i].point);
}

struct breakpoint *x09_breakpoints_remove(breakpoint_list *list, unsigned id)
{
    slot *found = find_slot(list, id);
    struct breakpoint *point = found ? found->point : NULL;
    if (!point)
        return NULL;
    found->point = NULL;
    for (size_t at = (size_t)(found - list->slots); at < list->slot_count; at += reach(at))
        list->slots[at].full--;
    if (2 * --list->count < list->slot_count)
        close_gaps(list);
    return point;
}
