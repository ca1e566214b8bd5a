/* The address space of a bare CPU: its own memory, and the ranges that a host has mapped over it.
 */
#ifndef M6X09_MACHINE_BARE_H
#define M6X09_MACHINE_BARE_H

#include "common/locate.h"
#include "machine/machine.h"

typedef struct mapping {
    m6x09_range range;
    struct mapping *older;
    uint32_t piece_count; /* in which it still shows */
    bool is_own;          /* the machine's memory in its own place, whose ROM is in `read_only` */
    bool is_kept;         /* it is never released */
    bool is_being_copied; /* so it is not released yet */
    char addresses[sizeof "0000-FFFF"]; /* as the latest snapshot named it */
} mapping;

/* One mapping shows from `first` up to the next piece. */
typedef struct piece {
    uint32_t first;
    mapping *shows;
} piece;

typedef struct numbered_buffer {
    const uint8_t *start;
    uint32_t number;
    bool is_kept; /* by one of its mappings */
} numbered_buffer;

struct x09_bare {
    m6x09_cpu *cpu;
    uint8_t *memory;
    uint32_t size;

    mapping *newest;
    piece *pieces; /* in order, and then one more that starts past the last address */
    size_t piece_count, piece_capacity;
    bool has_ranges;

    numbered_buffer *buffers;
    size_t buffer_count, buffer_capacity;
    uint32_t last_number;

    uint8_t read_only[MAX_ADDRESSES / 8];

    /* Once the memory has been moved, this only carries it to and from a snapshot. */
    uint8_t own_memory[MAX_ADDRESSES];
};

static inline bool is_customised(const x09_bare *bare)
{
    return bare->has_ranges || bare->memory != bare->own_memory;
}

static inline void set_read_only(x09_bare *bare, uint32_t first, uint32_t last, bool is_rom)
{
    for (uint32_t byte = first / 8; byte <= last / 8; byte++) {
        unsigned bits = (byte == first / 8 ? 0xFFU << first % 8 : 0xFF) &
                        (byte == last / 8 ? 0xFFU >> (7 - last % 8) : 0xFF);
        bare->read_only[byte] =
            (uint8_t)(is_rom ? bare->read_only[byte] | bits : bare->read_only[byte] & ~bits);
    }
}

/* Whether a range is RAM that lies outside the machine's own memory. */
static inline bool is_bank(const x09_bare *bare, const m6x09_range *range)
{
    return range->kind == M6X09_RANGE_RAM && range->buffer &&
           (uintptr_t)range->buffer - (uintptr_t)bare->memory >= bare->size;
}

/* pages.c */

/* The piece that holds an address. */
piece *x09_find_piece(const x09_bare *bare, uint32_t address);

void x09_connect_bus(x09_bare *bare);

/* Brings the CPU's map up to date, for the pages that hold first..last. */
void x09_refresh_ranges(x09_bare *bare, uint32_t first, uint32_t last);

/* ranges.c */

bool x09_start_ranges(x09_bare *bare);
void x09_free_ranges(x09_bare *bare);

/* Frees the mappings that show nowhere, and tells the host. */
void x09_release_covered(x09_bare *bare);

/* NULL if it has no number. */
numbered_buffer *x09_find_buffer(const x09_bare *bare, const uint8_t *start);

#endif
