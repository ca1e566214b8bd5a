/* Which bytes are code, and which code changes. It goes by the host's addresses, so that two
 * mappings of the same bytes agree. */
#include "common/error.h"
#include "cpu/translate/translator.h"

#if X09_TRANSLATOR

enum {
    MOST_PATCHED_BYTES = 16 /* in a page; more changes than this are a new program */
};

static uintptr_t chunk_of(const uint8_t *memory)
{
    return (uintptr_t)memory / GUEST_PAGE_SIZE;
}

/* The slot of the source that starts in a chunk of the host's memory, or where it would go. */
static uint16_t *slot_for_chunk(translator *self, uintptr_t chunk)
{
    for (size_t i = chunk * 7;; i++) {
        uint16_t *slot = &self->source_index[i % COUNT_OF(self->source_index)];
        if (!*slot || chunk_of(self->sources[*slot].memory) == chunk)
            return slot;
    }
}

static bool overlaps_source_in(translator *self, uintptr_t chunk, const uint8_t *memory)
{
    unsigned number = *slot_for_chunk(self, chunk);
    return number && pages_overlap(self->sources[number].memory, memory);
}

source_page *x09_find_source(translator *self, const uint8_t *memory, bool *overlaps)
{
    uintptr_t chunk = chunk_of(memory);
    source_page *source = &self->sources[*slot_for_chunk(self, chunk)];
    *overlaps = false;
    if (source->memory == memory)
        return source;
    *overlaps = source->memory || overlaps_source_in(self, chunk - 1, memory) ||
                overlaps_source_in(self, chunk + 1, memory);
    return NULL;
}

source_page *x09_claim_source(translator *self, const uint8_t *memory)
{
    bool overlaps;
    source_page *source = x09_find_source(self, memory, &overlaps);
    if (source || overlaps)
        return source;
    source = &self->sources[++self->source_count];
    *slot_for_chunk(self, chunk_of(memory)) = (uint16_t)self->source_count;
    *source = (source_page){.memory = memory, .first_block = self->block_count + 1};
    return source;
}

void x09_clear_source_pages(translator *self)
{
    memset(self->source_index, 0, sizeof self->source_index);
    memset(self->bases[BASES_OF_MARKS], 0, sizeof self->bases[BASES_OF_MARKS]);
    self->source_count = 0;
}

void x09_mark_as_code(translator *self, source_page *source, unsigned offset)
{
    if (!source->has_code)
        x09_guard_code(self, source->memory);
    source->has_code = true;
    source->marks[offset] |= BYTE_IS_CODE;
    source->translated[offset] = source->memory[offset];
}

/* Changes */

static void note_rewrite(uint8_t *mark)
{
    *mark |= *mark & BYTE_REWRITTEN ? BYTE_REWRITTEN_AGAIN : BYTE_REWRITTEN;
}

static void drop_code(translator *self, source_page *source, unsigned forgotten_marks)
{
    x09_drop_blocks(self, source);
    source->first_block = self->block_count + 1;
    source->has_code = false;
    memset(self->bases[BASES_OF_MARKS], 0, sizeof self->bases[BASES_OF_MARKS]);
    for (size_t i = 0; i < GUEST_PAGE_SIZE; i++)
        source->marks[i] &= (uint8_t) ~(BYTE_IS_CODE | forgotten_marks);
}

void x09_review_hooks(translator *self, unsigned page)
{
    bool overlaps;
    source_page *source = x09_find_source(self, self->cpu->map.read[page], &overlaps);
    for (unsigned i = 0; source && source->has_code && i < GUEST_PAGE_SIZE; i++)
        if ((source->marks[i] & BYTE_IS_CODE) &&
            is_hooked_for_execution(self->cpu, page * GUEST_PAGE_SIZE + i))
            drop_code(self, source, 0);
}

void x09_review_source(translator *self, source_page *source)
{
    unsigned changed = 0;
    for (size_t i = 0; i < GUEST_PAGE_SIZE; i++) {
        if ((source->marks[i] & BYTE_IS_CODE) && source->translated[i] != source->memory[i]) {
            note_rewrite(&source->marks[i]);
            changed++;
        }
    }
    /* Tests put one program after another in the same place, and want each translated. */
    bool is_new = changed > MOST_PATCHED_BYTES || self->cpu->translation.eager;
    if (changed)
        drop_code(self, source, is_new ? BYTE_REWRITTEN | BYTE_REWRITTEN_AGAIN : 0);
}

bool x09_review_store(translator *self, source_page *source, unsigned offset, unsigned size)
{
    bool hits_code = false;
    for (uint8_t *mark = source->marks + offset; size; size--, mark++) {
        if (*mark & BYTE_IS_CODE) {
            note_rewrite(mark);
            hits_code = true;
        }
    }
    if (hits_code)
        drop_code(self, source, 0);
    return hits_code;
}

#endif
