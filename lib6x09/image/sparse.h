/* An array with a 32-bit index, of which only the pages in use take memory.
 *
 * Items start as zeros and never move.
 */
#ifndef M6X09_IMAGE_SPARSE_H
#define M6X09_IMAGE_SPARSE_H

#include <6x09/base.h>

enum {
    SPARSE_PAGE_ITEMS = 64
};

typedef struct x09_sparse_page {
    uint32_t first; /* a multiple of SPARSE_PAGE_ITEMS */
    void *items;
} x09_sparse_page;

/* Start one as `{.item_size = sizeof(item)}`. */
typedef struct x09_sparse {
    size_t item_size;
    x09_sparse_page *pages; /* in order */
    size_t count;
    size_t capacity;
} x09_sparse;

void x09_sparse_clear(x09_sparse *array);

/* Makes the pages for `count` items, which must not wrap. False if memory runs out. */
bool x09_sparse_reserve(x09_sparse *array, uint32_t first, uint32_t count);

/* NULL if the item has no page. */
void *x09_sparse_item(const x09_sparse *array, uint32_t index);

/* The closest item that has a page, at or above `*index` or at or below it. They move `*index`
 * there. NULL if there is none. */
void *x09_sparse_above(const x09_sparse *array, uint32_t *index);
void *x09_sparse_below(const x09_sparse *array, uint32_t *index);

#endif
