/* Arrays that grow. Each starts as all zeros, and its owner frees it. */
#ifndef M6X09_COMMON_ARRAY_H
#define M6X09_COMMON_ARRAY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Makes room for `count` items in all, and at least doubles the room when it grows:
 *
 *     if (!RESERVE(tape->edges, tape->capacity, tape->count + 1))
 *         return M6X09_ERROR_MEMORY;
 *     tape->edges[tape->count++] = tick;
 *
 * False if memory runs out, and then nothing has changed. `capacity` is a size_t. New items are not
 * cleared. The arguments are evaluated more than once. */
/* NOLINTBEGIN(bugprone-sizeof-expression): the items may be pointers. */
#define RESERVE(items, capacity, count)                                \
    ((items) = grow_array(items, &(capacity), count, sizeof *(items)), \
     (capacity) >= (size_t)(count))
/* NOLINTEND(bugprone-sizeof-expression) */

/* The array, which is the old one if it could not grow. */
static inline void *grow_array(void *items, size_t *capacity, size_t count, size_t item_size)
{
    if (count <= *capacity || count > SIZE_MAX / 2 / item_size)
        return items;
    size_t wanted = *capacity ? 2 * *capacity : 64 / item_size;
    if (wanted < count)
        wanted = count;
    void *grown = realloc(items, wanted * item_size);
    if (!grown)
        return items;
    *capacity = wanted;
    return grown;
}

typedef struct byte_buffer {
    void *data;
    size_t size, capacity;
} byte_buffer;

/* Adds `size` bytes at the end and returns them, not cleared. NULL if memory runs out. */
static inline void *buffer_extend(byte_buffer *bytes, size_t size)
{
    if (size >= SIZE_MAX - bytes->size)
        return NULL;
    size_t needed = bytes->size + size + 1; /* so that `data` is never NULL after this */
    bytes->data = grow_array(bytes->data, &bytes->capacity, needed, 1);
    if (bytes->capacity < needed)
        return NULL;
    bytes->size += size;
    return (char *)bytes->data + bytes->size - size;
}

/* An m6x09_sink_fn for a byte_buffer. It keeps a NUL after the last byte, so text is a string. */
static inline bool buffer_append(void *bytes, const void *data, size_t size)
{
    char *room = buffer_extend(bytes, size);
    if (!room)
        return false;
    if (size)
        memcpy(room, data, size);
    room[size] = '\0';
    return true;
}

#endif
