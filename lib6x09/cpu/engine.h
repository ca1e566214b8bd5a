/* What the library's engines have in common. */
#ifndef M6X09_CPU_ENGINE_H
#define M6X09_CPU_ENGINE_H

#include "cpu/cpu.h"
#include <6x09/core/run.h>

enum {
    PAGE_BITS = X09_6805 ? PAGE_BITS_6805 : PAGE_BITS_6809,
    PAGE_BYTES = 1 << PAGE_BITS,
    PAGE_COUNT = (X09_HMOS ? 0x2000 : 0x10000) / PAGE_BYTES /* the most that the engine meets */
};

X09_INLINE size_t page_of(size_t address)
{
    return address >> PAGE_BITS;
}

X09_INLINE size_t offset_in_page(size_t address)
{
    return address % PAGE_BYTES;
}

X09_INLINE uint8_t *in_page(uint8_t *const *pages, unsigned address, unsigned size)
{
    uint8_t *page = pages[page_of(address)];
    if (X09_UNLIKELY(!page || offset_in_page(address) + size > PAGE_BYTES))
        return NULL;
    return page + offset_in_page(address);
}

X09_INLINE m6x09_event_kind event_of(x09_flow flow)
{
    return flow == X09_CALLED     ? M6X09_EVENT_CALL
           : flow == X09_RETURNED ? M6X09_EVENT_RETURN
                                  : M6X09_EVENT_INTERRUPT;
}

#endif
