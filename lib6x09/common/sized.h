/* Public structs, whose first field is the size that the caller was compiled with.
 *
 * Such a struct may grow at its end, so it is never checked against `sizeof`. A new field must
 * start beyond the padding of the released struct.
 */
#ifndef M6X09_COMMON_SIZED_H
#define M6X09_COMMON_SIZED_H

#include <stddef.h>
#include <string.h>

/* The size that the struct had when `field` was its last. */
#define SIZE_THROUGH(type, field)                                                                 \
    ((offsetof(type, field) + sizeof(((type *)0)->field) + sizeof(size_t) - 1) / sizeof(size_t) * \
     sizeof(size_t))

/* Whether the caller's struct reaches `field`. Refuse one that lacks the last field of 1.0. */
#define HAS_FIELD(object, type, field) ((object)->size >= SIZE_THROUGH(type, field))

/* Fills as much of the caller's struct as both sides know, and keeps its size. */
static inline void copy_sized(void *callers, const void *ours, size_t our_size)
{
    size_t size = *(size_t *)callers;
    memcpy(callers, ours, size < our_size ? size : our_size);
    *(size_t *)callers = size;
}

#endif
