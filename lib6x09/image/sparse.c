#include "image/sparse.h"

#include "common/array.h"

void x09_sparse_clear(x09_sparse *array)
{
    for (size_t i = 0; i < array->count; i++)
        free(array->pages[i].items);
    free(array->pages);
    *array = (x09_sparse){.item_size = array->item_size};
}

/* Where the item's page is, or would go. */
static size_t position_of(const x09_sparse *array, uint32_t index)
{
    uint32_t first = index - index % SPARSE_PAGE_ITEMS;
    size_t low = 0;
    for (size_t high = array->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (array->pages[middle].first < first)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool holds(const x09_sparse *array, size_t position, uint32_t index)
{
    return position < array->count && array->pages[position].first <= index;
}

static void *item_in(const x09_sparse *array, size_t position, uint32_t index)
{
    return (char *)array->pages[position].items + index % SPARSE_PAGE_ITEMS * array->item_size;
}

static bool add_page(x09_sparse *array, uint32_t first)
{
    size_t position = position_of(array, first);
    if (holds(array, position, first))
        return true;
    if (!RESERVE(array->pages, array->capacity, array->count + 1))
        return false;
    void *items = calloc(SPARSE_PAGE_ITEMS, array->item_size);
    if (!items)
        return false;
    x09_sparse_page *page = &array->pages[position];
    memmove(page + 1, page, (array->count++ - position) * sizeof *page);
    *page = (x09_sparse_page){first, items};
    return true;
}

bool x09_sparse_reserve(x09_sparse *array, uint32_t first, uint32_t count)
{
    uint32_t last_page = (first + count - 1) / SPARSE_PAGE_ITEMS;
    for (uint32_t page = first / SPARSE_PAGE_ITEMS; count && page <= last_page; page++)
        if (!add_page(array, page * SPARSE_PAGE_ITEMS))
            return false;
    return true;
}

void *x09_sparse_item(const x09_sparse *array, uint32_t index)
{
    size_t position = position_of(array, index);
    return holds(array, position, index) ? item_in(array, position, index) : NULL;
}

void *x09_sparse_above(const x09_sparse *array, uint32_t *index)
{
    size_t position = position_of(array, *index);
    if (position == array->count)
        return NULL;
    if (!holds(array, position, *index))
        *index = array->pages[position].first;
    return item_in(array, position, *index);
}

void *x09_sparse_below(const x09_sparse *array, uint32_t *index)
{
    size_t position = position_of(array, *index);
    if (!holds(array, position, *index)) {
        if (position-- == 0)
            return NULL;
        *index = array->pages[position].first + SPARSE_PAGE_ITEMS - 1;
    }
    return item_in(array, position, *index);
}
