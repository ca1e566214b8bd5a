/* Breakpoints in order of id. Adding, removing and finding one, by id or by index, each take time
 * in proportion to the logarithm of their number. */
#ifndef M6X09_DEBUG_BREAKPOINT_LIST_H
#define M6X09_DEBUG_BREAKPOINT_LIST_H

#include <6x09/base.h>

struct breakpoint;

/* Starts as all zeros. Its owner frees `slots`. */
typedef struct breakpoint_list {
    struct breakpoint_slot *slots;
    size_t slot_count;
    size_t capacity;
    size_t count;
} breakpoint_list;

/* The id must be above all others. False if memory runs out. */
bool x09_breakpoints_append(breakpoint_list *list, unsigned id, struct breakpoint *point);

/* Each gives NULL if there is no such breakpoint. */
struct breakpoint *x09_breakpoints_find(const breakpoint_list *list, unsigned id);
struct breakpoint *x09_breakpoints_at(const breakpoint_list *list, size_t index);
struct breakpoint *x09_breakpoints_remove(breakpoint_list *list, unsigned id);

#endif
