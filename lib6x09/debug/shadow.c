#include "shadow.h"

#include <stdlib.h>

enum {
    CHUNK_SIZE = 4096
};

/* Suspects */

static void suspect(shadow *s, size_t offset)
{
    size_t chunk = offset / CHUNK_SIZE;
    if (s->is_suspect[chunk])
        return;
    s->is_suspect[chunk] = true;
    s->suspects[s->suspect_count++] = (uint32_t)chunk;
}

static void suspect_page(shadow *s, const shadow_region *region, uintptr_t first)
{
    uintptr_t last = first + (1U << s->cpu->page_bits) - 1;
    if (first < region->size)
        suspect(s, region->offset + first);
    if (last < region->size)
        suspect(s, region->offset + last);
}

void x09_shadow_note_mapped(shadow *s, page_range range)
{
    const m6x09_cpu *cpu = s->cpu;
    for (const shadow_region *region = s->regions; region < s->regions + s->region_count;
         region++) {
        m6x09_location start = m6x09_location_at(region->number, 0);
        for (unsigned page = range.first; page < range.first + range.count; page++) {
            if (cpu->map.write[page])
                suspect_page(s, region,
                             (uintptr_t)cpu->map.write[page] - (uintptr_t)region->memory);
            else if (cpu->served)
                suspect_page(s, region, cpu->served[page].write - start);
        }
    }
}

static uint8_t *memory_at(const shadow *s, size_t offset)
{
    const shadow_region *region = s->regions;
    while (offset >= region->offset + region->size)
        region++;
    return region->memory + (offset - region->offset);
}

/* Leaves as suspects only the chunks that differ from the copy. */
static void clear_unchanged(shadow *s)
{
    if (s->suspects_all || !s->gets_notice)
        for (size_t offset = 0; offset < s->size; offset += CHUNK_SIZE)
            suspect(s, offset);
    size_t count = s->suspect_count;
    s->suspects_all = false;
    s->suspect_count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t offset = (size_t)s->suspects[i] * CHUNK_SIZE;
        s->is_suspect[s->suspects[i]] = false;
        if (memcmp(memory_at(s, offset), s->copy + offset, CHUNK_SIZE) != 0)
            suspect(s, offset);
    }
}

/* Comparing */

/* The digest of a state is the sum of those of its blocks, so it can follow each change. */
static uint64_t digest_block(size_t offset, const uint8_t *block)
{
    uint64_t words[DIFFERENCE_WORDS];
    uint64_t digest = add_to_digest(0, offset);
    memcpy(words, block, sizeof words);
    for (size_t i = 0; i < DIFFERENCE_WORDS; i++)
        digest = add_to_digest(digest, words[i]);
    return add_to_digest(digest, 0);
}

/* Goes through the blocks that differ from the copy, and copies them if `updating`. */
static shadow_changes visit_changes(shadow *s, bool updating, difference *list)
{
    shadow_changes found = {0, s->digest};
    for (size_t i = 0; i < s->suspect_count; i++) {
        size_t start = (size_t)s->suspects[i] * CHUNK_SIZE;
        const uint8_t *block = memory_at(s, start);
        for (size_t at = start; at < start + CHUNK_SIZE;
             at += DIFFERENCE_SIZE, block += DIFFERENCE_SIZE) {
            if (memcmp(block, s->copy + at, DIFFERENCE_SIZE) == 0)
                continue;
            found.digest += digest_block(at, block) - digest_block(at, s->copy + at);
            if (list)
                list[found.blocks] = difference_of(at, block, s->copy + at);
            if (updating)
                memcpy(s->copy + at, block, DIFFERENCE_SIZE);
            found.blocks++;
        }
    }
    return found;
}

shadow_changes x09_shadow_compare(shadow *s)
{
    clear_unchanged(s);
    shadow_changes found = visit_changes(s, false, NULL);
    x09_shadow_note_mapped(s, all_pages(s->cpu));
    return found;
}

void x09_shadow_update(shadow *s, difference *list)
{
    s->digest = visit_changes(s, true, list).digest;
}

void x09_shadow_apply(shadow *s, const difference *list, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t at = list[i].offset;
        s->digest -= digest_block(at, s->copy + at);
        apply_difference(s->copy, &list[i]);
        s->digest += digest_block(at, s->copy + at);
        suspect(s, at);
    }
}

/* Keeping regions out of snapshots */

static void put_back(shadow *s)
{
    clear_unchanged(s);
    for (size_t i = 0; i < s->suspect_count; i++) {
        size_t offset = (size_t)s->suspects[i] * CHUNK_SIZE;
        memcpy(memory_at(s, offset), s->copy + offset, CHUNK_SIZE);
    }
    x09_shadow_note_mapped(s, all_pages(s->cpu));
}

static bool take_on(shadow *s, uint8_t *memory, size_t size)
{
    for (unsigned number = 1; m6x09_cpu_region_name(s->cpu, number); number++) {
        if (memory != m6x09_cpu_region_memory(s->cpu, number) ||
            size != m6x09_cpu_region_size(s->cpu, number) || size % CHUNK_SIZE)
            continue;
        s->regions[s->region_count++] = (shadow_region){number, memory, size, s->size};
        s->size += size;
        return true;
    }
    return false;
}

static bool keeps(void *user, void *bytes, size_t size, bool loading)
{
    shadow *s = user;
    for (size_t i = 0; i < s->region_count; i++) {
        if (bytes != s->regions[i].memory || size != s->regions[i].size)
            continue;
        if (loading && i == 0)
            put_back(s); /* all of the regions */
        return true;
    }
    return !s->copy && bytes && take_on(s, bytes, size);
}

shadow *x09_shadow_new(m6x09_cpu *cpu)
{
    shadow *s = calloc(1, sizeof *s);
    if (!s)
        return NULL;
    s->cpu = cpu;
    s->keeper = (x09_keeper){keeps, s};
    s->gets_notice = true;
    return s;
}

bool x09_shadow_fill(shadow *s)
{
    s->copy = malloc(s->size);
    s->is_suspect = calloc(s->size / CHUNK_SIZE, sizeof *s->is_suspect);
    s->suspects = calloc(s->size / CHUNK_SIZE, sizeof *s->suspects);
    if (!s->copy || !s->is_suspect || !s->suspects)
        return false;
    for (size_t i = 0; i < s->region_count; i++)
        memcpy(s->copy + s->regions[i].offset, s->regions[i].memory, s->regions[i].size);
    x09_shadow_note_mapped(s, all_pages(s->cpu));
    return true;
}

void x09_shadow_free(shadow *s)
{
    if (!s)
        return;
    free(s->copy);
    free(s->is_suspect);
    free(s->suspects);
    free(s);
}
