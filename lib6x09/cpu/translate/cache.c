/* Keeps the blocks, and links them to each other. One that is dropped keeps its room until the
 * whole cache is emptied. */
#include "cpu/translate/executable.h"
#include "cpu/translate/translator.h"

#if X09_TRANSLATOR

enum {
    MAX_VERSIONS = 8,
    VERSIONS_FOR_DP = 2, /* then one is made that reads DP as it runs */
    SITE_REACH = 8,
    MAX_BATCH = 64, /* of blocks that share one change of the memory's protection */

    /* The most that one block can add. It is planned again for each store to its own bytes. */
    LINKS_FOR_A_BLOCK = MAX_BLOCK_LENGTH + 2,
    SOURCES_FOR_A_BLOCK = 2 * (MAX_BLOCK_LENGTH + MAX_BLOCK_PAGES)
};

#define NO_BASE (UINTPTR_MAX / 2) /* no page has it */

/* Protection */

static bool open_for_writing(translator *self, code_offset from)
{
    from -= from % LARGEST_HOST_PAGE;
    if (from < self->writable_from && !self->refused) {
        self->writable_from = from;
        self->refused = !x09_make_writable(self->out.code + from, CODE_SIZE - from);
    }
    return !self->refused;
}

static bool close_for_running(translator *self)
{
    code_offset from = self->writable_from, end = self->out.at;
    if (from < end) {
        self->writable_from = CODE_SIZE;
        self->refused |= !x09_make_executable(self->out.code + from, end - from);
    }
    return !self->refused;
}

/* The whole cache */

m6x09_status x09_open_cache(translator *self)
{
    uint8_t *code = x09_new_code_memory(CODE_SIZE);
    if (!code)
        return M6X09_ERROR_MEMORY;
    self->out = (emitter){.code = code, .end = MAX_BLOCK_CODE};
    self->enter = (translated_fn *)(uintptr_t)(code + x09_generate_gateways(self));
    self->first_block = self->out.at;
    x09_flush_instruction_cache(code, self->first_block);
    x09_empty_cache(self);
    return close_for_running(self) ? M6X09_OK : M6X09_ERROR_UNSUPPORTED;
}

void x09_close_cache(translator *self)
{
    if (self->out.code)
        x09_free_code_memory(self->out.code, CODE_SIZE);
}

void x09_empty_cache(translator *self)
{
    for (; self->block_count; self->block_count--) {
        uint32_t key = self->blocks[self->block_count].key;
        self->entries[key] = self->keys[key].newest_block = 0;
    }
    for (; self->link_count; self->link_count--)
        self->keys[self->links[self->link_count].key].first_link = 0;
    x09_clear_source_pages(self);
    x09_release_pins(self);
    self->out.at = self->first_block;
    self->out.overflowed = false;
    self->epoch = FIRST_EPOCH;
}

/* Versions */

static bool is_made_from(const block_guards *guards, const source_page *source)
{
    for (size_t i = 0; i < guards->page_count; i++)
        if (memory_at(guards->bases[i], guards->pages[i] * GUEST_PAGE_SIZE) == source->memory)
            return true;
    return false;
}

void x09_drop_blocks(translator *self, const source_page *source)
{
    for (size_t i = source->first_block; i <= self->block_count; i++) {
        code_block *block = &self->blocks[i];
        if (is_made_from(&block->guards, source)) {
            block->stamp = NEVER_CHECKED;
            block->guards.bases[0] = NO_BASE;
            block->guards.page_count = 0;
        }
    }
}

static bool dp_varies(const translator *self, uint32_t key)
{
    unsigned others = 0;
    for (unsigned i = self->keys[key].newest_block; i; i = self->blocks[i].older) {
        const block_guards *guards = &self->blocks[i].guards;
        others += guards->page_count && guards->dp != ANY_DP &&
                  guards->bases[0] == base_of_code(self->cpu, guards->pages[0]);
    }
    return others >= VERSIONS_FOR_DP;
}

/* Puts a new block before the other versions, less those that are dropped or too old. */
static void chain_versions(translator *self, code_block *block)
{
    key_record *record = &self->keys[block->key];
    unsigned older = record->newest_block;
    record->newest_block = (uint16_t)(block - self->blocks);
    self->entries[block->key] = block->entry;
    for (unsigned count = 1; older && count < MAX_VERSIONS; older = self->blocks[older].older) {
        if (self->blocks[older].guards.page_count) {
            block->older = (uint16_t)older;
            block->fallback = self->blocks[older].entry;
            block = &self->blocks[older];
            count++;
        }
    }
    block->fallback = block->older = 0;
}

/* Links */

void x09_add_link(translator *self, code_offset site, uint32_t key)
{
    self->links[++self->link_count] = (block_link){site, key, self->keys[key].first_link};
    self->keys[key].first_link = (uint16_t)self->link_count;
}

static void aim_links_at(translator *self, const code_block *block)
{
    for (unsigned i = self->keys[block->key].first_link; i; i = self->links[i].next) {
        code_offset site = self->links[i].site;
        if (!open_for_writing(self, site - SITE_REACH))
            return;
        x09_patch_branch(&self->out, site, block->entry);
        x09_flush_instruction_cache(self->out.code + site - SITE_REACH, 2 * SITE_REACH);
    }
}

/* New blocks */

static bool has_room_for_a_block(const translator *self)
{
    return self->out.at <= CODE_SIZE - MAX_BLOCK_CODE && self->block_count < MAX_BLOCKS &&
           self->link_count <= MAX_LINKS - LINKS_FOR_A_BLOCK &&
           self->source_count <= MAX_SOURCES - SOURCES_FOR_A_BLOCK;
}

static void write_block(translator *self, const block_plan *plan)
{
    code_block *block = &self->blocks[++self->block_count];
    *block = (code_block){.stamp = NEVER_CHECKED, .guards = plan->guards, .key = plan->key};
    self->out.end = self->out.at + MAX_BLOCK_CODE;
    x09_generate_block(self, plan, block);
    x09_flush_instruction_cache(self->out.code + block->entry, self->out.at - block->entry);
    chain_versions(self, block);
    aim_links_at(self, block);
}

/* Keys that wait to be translated */
typedef struct key_queue {
    uint32_t keys[MAX_BATCH];
    size_t count;
    unsigned warm;
} key_queue;

static void queue_if_warm(translator *self, key_queue *queue, uint32_t key)
{
    if (key < BLOCK_KEYS && queue->count < MAX_BATCH && !self->entries[key] &&
        self->keys[key].misses >= queue->warm) {
        self->keys[key].misses = 0;
        queue->keys[queue->count++] = key;
    }
}

static void queue_successors(translator *self, key_queue *queue, const block_plan *plan)
{
    uint32_t kind = plan->key & KEY_CAREFUL;
    for (size_t i = 0; i < plan->length; i++) {
        const guest_instruction *instruction = &plan->instructions[i];
        if (is_conditional(instruction))
            queue_if_warm(self, queue, kind | constant_address(instruction));
        else if (instruction->operation == OP_jsr)
            queue_if_warm(self, queue, kind | address_after(instruction));
    }
    if (!ends_in_computed_jump(plan))
        queue_if_warm(self, queue, plan->next_key);
}

size_t x09_translate_from(translator *self, uint32_t key, bool is_entry, unsigned warm)
{
    if (!has_room_for_a_block(self))
        x09_empty_cache(self);
    key_queue queue = {{key}, 1, warm};
    size_t work = 0;
    for (size_t i = 0; i < queue.count && has_room_for_a_block(self); i++) {
        block_plan plan;
        plan_options options = {is_entry && i == 0, dp_varies(self, queue.keys[i])};
        if (!x09_plan_block(self, &plan, queue.keys[i], options) ||
            !open_for_writing(self, self->out.at))
            continue;
        if (!self->block_count)
            x09_choose_flat_ranges(self);
        write_block(self, &plan);
        queue_successors(self, &queue, &plan);
        work += 1 + plan.length;
    }
    bool runnable = close_for_running(self);
    if (self->out.overflowed || self->code_in_flat_range)
        x09_empty_cache(self);
    return runnable && self->block_count ? work : 0;
}

#endif
