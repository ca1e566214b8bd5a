#include "image/names.h"
#include "common/ascii.h"
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 8,
    MIN_BLOCK_SIZE = 128,
    MAX_BLOCK_SIZE = 16384,
    SLOTS_PER_NAME = 4 /* two tables, each at most half full: by spelling, then in any case */
};

struct x09_name_slot {
    uint32_t hash;
    uint32_t number;
};

struct x09_name_block {
    struct x09_name_block *older;
    size_t left;
    char text[];
};

void x09_names_clear(x09_names *names)
{
    while (names->block) {
        struct x09_name_block *older = names->block->older;
        free(names->block);
        names->block = older;
    }
    free(names->strings);
    free(names->slots);
    *names = (x09_names){0};
}

/* Seeded by where the set lies, so that no file can be made to collide. */
static uint32_t hash_of(const x09_names *names, const char *string, bool any_case)
{
    uint64_t hash = (uintptr_t)names;
    for (; *string; string++) {
        hash = (hash ^ (uint8_t)(any_case ? to_upper(*string) : *string)) * 0x9E3779B97F4A7C15;
        hash ^= hash >> 32;
    }
    return (uint32_t)hash;
}

/* The slot that holds a string, or the empty one where it belongs. */
static struct x09_name_slot *slot_of(const x09_names *names, const char *string, uint32_t hash,
                                     bool any_case)
{
    uint32_t size = 2 * names->capacity;
    for (uint32_t at = hash;; at++) {
        struct x09_name_slot *slot = &names->slots[(any_case ? size : 0) + (at & (size - 1))];
        if (!slot->number)
            return slot;
        if (slot->hash != hash)
            continue;
        const char *held = names->strings[slot->number];
        if (any_case ? same_letters(held, string) : strcmp(held, string) == 0)
            return slot;
    }
}

static bool grow(x09_names *names, uint32_t capacity)
{
    const char **strings = realloc(names->strings, (capacity + 1) * sizeof *strings);
    if (!strings)
        return false;
    names->strings = strings;
    struct x09_name_slot *slots = calloc((size_t)capacity * SLOTS_PER_NAME, sizeof *slots);
    if (!slots)
        return false;

    struct x09_name_slot *old = names->slots;
    uint32_t old_size = names->capacity * SLOTS_PER_NAME;
    names->slots = slots;
    names->capacity = capacity;
    for (uint32_t i = 0; i < old_size; i++)
        if (old[i].number)
            *slot_of(names, strings[old[i].number], old[i].hash, i >= old_size / 2) = old[i];
    free(old);
    return true;
}

bool x09_names_reserve(x09_names *names, uint32_t count, size_t text_size)
{
    if (count == 0)
        return true;
    uint32_t capacity = names->capacity ? names->capacity : FIRST_CAPACITY;
    while (capacity < names->count + count)
        capacity *= 2;
    if (capacity != names->capacity && !grow(names, capacity))
        return false;
    if (names->block && names->block->left >= text_size)
        return true;

    size_t size = names->text_size + MIN_BLOCK_SIZE;
    size = size < MAX_BLOCK_SIZE ? size : MAX_BLOCK_SIZE;
    size = size < text_size ? text_size : size;
    struct x09_name_block *block = malloc(sizeof *block + size);
    if (!block)
        return false;
    block->older = names->block;
    block->left = size;
    names->block = block;
    return true;
}

uint32_t x09_names_add(x09_names *names, const char *string)
{
    uint32_t hash = hash_of(names, string, false);
    struct x09_name_slot *slot = slot_of(names, string, hash, false);
    if (slot->number)
        return slot->number;

    size_t size = strlen(string) + 1;
    names->text_size += size;
    names->block->left -= size;
    names->strings[++names->count] = memcpy(names->block->text + names->block->left, string, size);
    *slot = (struct x09_name_slot){hash, names->count};

    hash = hash_of(names, string, true);
    slot = slot_of(names, string, hash, true);
    if (!slot->number)
        *slot = (struct x09_name_slot){hash, names->count};
    return names->count;
}

uint32_t x09_names_find(const x09_names *names, const char *string, bool any_case)
{
    if (!names->count)
        return 0;
    return slot_of(names, string, hash_of(names, string, any_case), any_case)->number;
}
