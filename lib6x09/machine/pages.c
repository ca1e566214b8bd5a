/* Serves a bare CPU's ranges: by its map where a page is all of a piece, or else byte by byte. */
#include "machine/bare.h"

enum {
    BOTH_WAYS = M6X09_READ | M6X09_WRITE
};

piece *x09_find_piece(const x09_bare *bare, uint32_t address)
{
    size_t low = 0;
    for (size_t high = bare->piece_count - 1; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (bare->pieces[middle].first <= address)
            low = middle;
        else
            high = middle;
    }
    return &bare->pieces[low];
}

/* NULL for I/O. */
static uint8_t *byte_of(const x09_bare *bare, const mapping *shown, uint32_t address)
{
    const m6x09_range *range = &shown->range;
    if (shown->is_own)
        return bare->memory + address % bare->size;
    return range->buffer ? range->buffer + range->offset + (address - range->first) : NULL;
}

/* Bytes */

static uint8_t read_byte(void *user, uint16_t address)
{
    const mapping *shown = x09_find_piece(user, address)->shows;
    const uint8_t *byte = byte_of(user, shown, address);
    return byte ? *byte : shown->range.read ? shown->range.read(shown->range.user, address) : 0xFF;
}

static void write_byte(void *user, uint16_t address, uint8_t value)
{
    const x09_bare *bare = user;
    const mapping *shown = x09_find_piece(bare, address)->shows;
    if (shown->is_own ? !(bare->read_only[address / 8] >> address % 8 & 1)
                      : shown->range.kind == M6X09_RANGE_RAM)
        *byte_of(bare, shown, address) = value;
    else if (shown->range.kind == M6X09_RANGE_IO && shown->range.write)
        shown->range.write(shown->range.user, address, value);
}

static int peek_byte(void *user, uint16_t address)
{
    const m6x09_range *range = &x09_find_piece(user, address)->shows->range;
    if (range->kind == M6X09_RANGE_IO && range->peek)
        return range->peek(range->user, address);
    return range->kind == M6X09_RANGE_IO && range->read ? -1 : read_byte(user, address);
}

/* The host's function may map other ranges, even over this one. */
static bool copy_rom(x09_bare *bare, mapping *constant)
{
    m6x09_range *range = &constant->range;
    constant->is_being_copied = true;
    uint8_t *copy = range->copy(range->user);
    constant->is_being_copied = false;
    if (copy) {
        range->buffer = copy;
        range->offset = 0;
        range->copy = NULL;
        x09_refresh_ranges(bare, range->first, range->last);
    }
    x09_release_covered(bare);
    return copy != NULL;
}

static bool poke_byte(void *user, uint16_t address, uint8_t value)
{
    mapping *shown;
    while ((shown = x09_find_piece(user, address)->shows)->range.copy)
        if (shown->is_being_copied || !copy_rom(user, shown))
            return false;
    uint8_t *byte = byte_of(user, shown, address);
    if (byte)
        *byte = value;
    return byte != NULL;
}

/* Without a function for reads, the CPU knows that nobody sees its dead cycles. */
void x09_connect_bus(x09_bare *bare)
{
    m6x09_cpu_set_bus(bare->cpu, bare->has_ranges ? read_byte : NULL, write_byte, bare);
    m6x09_cpu_set_inspector(bare->cpu, peek_byte, poke_byte, bare);
}

/* Locations of the pages that the map does not serve */

/* Where a page would start if a piece that shows in it filled it. */
static m6x09_location locate_page(const x09_bare *bare, const piece *part, uint32_t page)
{
    const m6x09_range *range = &part->shows->range;
    const uint8_t *byte = byte_of(bare, part->shows, part->first);
    if (!byte)
        return range->location ? range->location + (page - range->first) : 0;
    return locate_bytes(bare->cpu, (uintptr_t)byte + page - part->first,
                        m6x09_cpu_page_size(bare->cpu));
}

/* Pages */

static void map_whole_pages(x09_bare *bare, const piece *part, uint32_t page, uint32_t size)
{
    static const uint8_t no_rom[256 / 8];
    const mapping *shown = part->shows;
    uint8_t *bytes = byte_of(bare, shown, page);
    if (m6x09_cpu_region_size(bare->cpu, 1))
        m6x09_cpu_set_location(bare->cpu, page, size, bytes ? 0 : locate_page(bare, part, page),
                               BOTH_WAYS);
    if (shown->range.kind == M6X09_RANGE_ROM && !shown->is_own)
        m6x09_cpu_map_rom(bare->cpu, page, size, bytes);
    else
        m6x09_cpu_map(bare->cpu, page, size, bytes, BOTH_WAYS);

    uint32_t step = m6x09_cpu_page_size(bare->cpu);
    for (uint32_t at = page; shown->is_own && at < page + size; at += step)
        if (memcmp(&bare->read_only[at / 8], no_rom, step / 8) != 0)
            m6x09_cpu_map(bare->cpu, at, step, NULL, M6X09_WRITE);
}

/* A page of several pieces stands for the first region that shows in it. */
static void share_page(x09_bare *bare, const piece *part, uint32_t page, uint32_t size)
{
    if (m6x09_cpu_region_size(bare->cpu, 1)) {
        m6x09_location location = 0;
        for (; !location && part->first < page + size; part++)
            location = locate_page(bare, part, page);
        m6x09_cpu_set_location(bare->cpu, page, size, location, BOTH_WAYS);
    }
    m6x09_cpu_map(bare->cpu, page, size, NULL, BOTH_WAYS);
}

void x09_refresh_ranges(x09_bare *bare, uint32_t first, uint32_t last)
{
    uint32_t step = m6x09_cpu_page_size(bare->cpu);
    uint32_t end = last < bare->size ? (last / step + 1) * step : bare->size;
    for (uint32_t page = first / step * step; page < end;) {
        const piece *part = x09_find_piece(bare, page);
        uint32_t whole = ((part[1].first < end ? part[1].first : end) - page) / step * step;
        if (whole)
            map_whole_pages(bare, part, page, whole);
        else
            share_page(bare, part, page, step);
        page += whole ? whole : step;
    }
}
