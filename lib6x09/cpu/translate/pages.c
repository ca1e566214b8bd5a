/* How translated code finds the guest's memory. */
#include "cpu/translate/translator.h"

#if X09_TRANSLATOR

enum {
    FLOW_EVENTS = M6X09_EVENT_CALL | M6X09_EVENT_RETURN,
    MOST_FLAT_RANGES_LOST = 4, /* to new code, each time at the cost of the whole cache */

    /* In the credit of translator.c */
    COST_OF_REQUEST = 20,
    COST_OF_PAGE = 8
};

/* Changes */

static void follow_page(translator *self, unsigned page)
{
    const m6x09_cpu *cpu = self->cpu;
    page_history *history = &self->pages[page];
    for (size_t table = 0; table < BASE_TABLE_COUNT; table++)
        self->bases[table][page] = 0;
    if (!history->banked &&
        (history->read != cpu->pages.read[page] || history->write != cpu->pages.write[page])) {
        history->banked = history->read || history->write;
        history->read = cpu->pages.read[page];
        history->write = cpu->pages.write[page];
        if (history->pinned)
            x09_empty_cache(self);
    }
    self->watched[page] = !history->banked;
    self->credit -= COST_OF_PAGE;
}

/* Blocks check the map themselves, but not the hooks. A page with one has no code end. */
static void drop_hooked_code(translator *self, unsigned first, unsigned end)
{
    const m6x09_cpu *cpu = self->cpu;
    for (unsigned page = first; page < end; page++) {
        if (cpu->map.read[page] && !cpu->code_ends[page]) {
            x09_review_hooks(self, page);
            self->credit -= GUEST_PAGE_SIZE / 2;
        }
    }
}

void x09_follow_changes(translator *self)
{
    m6x09_cpu *cpu = self->cpu;
    unsigned first = cpu->translation.first_changed, end = cpu->translation.end_changed;
    cpu->translation.outdated = false;
    cpu->translation.first_changed = GUEST_PAGES;
    cpu->translation.end_changed = 0;
    self->credit -= COST_OF_REQUEST;
    for (unsigned page = first; page < end; page++) {
        const bool *next = memchr(self->watched + page, true, end - page);
        if (!next)
            break;
        page = (unsigned)(next - self->watched);
        follow_page(self, page);
    }
    if (cpu->hooked_events & M6X09_EVENT_EXECUTE)
        drop_hooked_code(self, first, end);

    /* Blocks that test for these serve without them too, so a host may switch them freely. */
    bool flow_hooked = self->flow_hooked || (cpu->hooked_events & FLOW_EVENTS);
    bool dead_cycles_heard = self->dead_cycles_heard || cpu->dead_cycles_heard;
    if (flow_hooked != self->flow_hooked || dead_cycles_heard != self->dead_cycles_heard) {
        self->flow_hooked = flow_hooked;
        self->dead_cycles_heard = dead_cycles_heard;
        x09_empty_cache(self);
    }
}

/* Accesses */

static uintptr_t grant_call(translator *self, unsigned page)
{
    m6x09_cpu *cpu = self->cpu;
    if ((cpu->hooked_everywhere & FLOW_EVENTS) ||
        ((cpu->hooked_events & FLOW_EVENTS) && (x09_mark_page(cpu, page).on_read & FLOW_EVENTS)))
        return 0;
    self->watched[page] = true;
    return self->bases[BASES_TO_CALL][page] = base_of(cpu->map.read[page], page);
}

static uintptr_t grant_write(translator *self, unsigned address, unsigned size)
{
    unsigned page = address / GUEST_PAGE_SIZE;
    const uint8_t *memory = self->cpu->pages.write[page];
    if (!memory)
        return 0;
    bool overlaps;
    source_page *source = x09_find_source(self, memory, &overlaps);
    bool has_code = source && source->has_code;
    if (overlaps || (has_code && x09_review_store(self, source, address % GUEST_PAGE_SIZE, size)))
        return 0;
    if (memory == self->cpu->pages.read[page])
        self->bases[has_code ? BASES_OF_MARKS : BASES_TO_WRITE][page] =
            base_of(has_code ? source->marks : memory, page);
    return base_of(memory, page);
}

static uintptr_t grant_in_page(translator *self, unsigned address, unsigned size, unsigned access)
{
    unsigned page = address / GUEST_PAGE_SIZE;
    uintptr_t to_read = base_of(self->cpu->pages.read[page], page);
    self->watched[page] = true;
    self->bases[BASES_TO_READ][page] = to_read;
    if (!(access & M6X09_WRITE))
        return to_read;
    uintptr_t to_write = grant_write(self, address, size);
    return (access & M6X09_READ) && to_read != to_write ? 0 : to_write;
}

uintptr_t x09_grant_access(void *frame, unsigned address, unsigned request)
{
    translator *self = frame;
    self->credit -= COST_OF_REQUEST;
    if (request == REQUEST_CALL)
        return grant_call(self, address / GUEST_PAGE_SIZE);

    unsigned size = request / REQUEST_SIZE;
    unsigned end = address + size;
    if (end > 0x10000 ||
        ((request & REQUEST_DEAD_CYCLE) && !byte_in(self->cpu, self->cpu->map.read, end & 0xFFFF)))
        return 0;
    unsigned room = GUEST_PAGE_SIZE - address % GUEST_PAGE_SIZE;
    if (size <= room)
        return grant_in_page(self, address, size, request);
    uintptr_t base = grant_in_page(self, address, room, request);
    return base == grant_in_page(self, address + room, size - room, request) ? base : 0;
}

/* Pins */

uintptr_t x09_pin(translator *self, unsigned address, unsigned size, unsigned access)
{
    unsigned page = address / GUEST_PAGE_SIZE, offset = address % GUEST_PAGE_SIZE;
    page_history *history = &self->pages[page];
    const uint8_t *memory = access & M6X09_WRITE ? history->write : history->read;
    if (!memory || history->banked || offset + size > GUEST_PAGE_SIZE ||
        ((access & M6X09_READ) && memory != history->read))
        return 0;

    if (access & M6X09_WRITE) {
        source_page *source = x09_claim_source(self, memory);
        if (!source)
            return 0;
        x09_review_store(self, source, offset, size);
        for (unsigned i = 0; i < size; i++)
            source->marks[offset + i] |= BYTE_IS_STORED_TO;
    }
    history->pinned = true;
    return base_of(memory, page);
}

void x09_release_pins(translator *self)
{
    for (size_t page = 0; page < GUEST_PAGES; page++)
        self->pages[page].pinned = false;
    self->flat_to_read = self->flat_to_write = (flat_range){0, 0, 0};
    self->flat_ranges_lost += self->code_in_flat_range;
    self->code_in_flat_range = false;
}

/* Flat ranges */

static uintptr_t base_if_flat(const page_history *history, unsigned page, unsigned access)
{
    bool plain = access == M6X09_READ || (history->write == history->read && !history->held_code);
    return plain && !history->banked ? base_of(history->read, page) : 0;
}

/* The longest, if it has a good share of the memory. Any other access pays for having tried it. */
static flat_range choose_flat_range(translator *self, unsigned access)
{
    flat_range longest = {0, 0, 0}, range = longest;
    unsigned mapped = 0;
    for (unsigned page = 0; page < GUEST_PAGES; page++) {
        uintptr_t base = base_if_flat(&self->pages[page], page, access);
        if (base != range.base)
            range = (flat_range){base, page * GUEST_PAGE_SIZE, 0};
        range.size += GUEST_PAGE_SIZE;
        if (base && range.size > longest.size)
            longest = range;
        if (access == M6X09_READ ? self->pages[page].read : self->pages[page].write)
            mapped += GUEST_PAGE_SIZE;
    }
    if (longest.size <= mapped / 2 && !self->cpu->translation.eager)
        return (flat_range){0, 0, 0};
    for (unsigned page = 0; page < GUEST_PAGES; page++)
        self->pages[page].pinned |= is_in_flat_range(&longest, page * GUEST_PAGE_SIZE);
    return longest;
}

void x09_choose_flat_ranges(translator *self)
{
    self->flat_to_read = choose_flat_range(self, M6X09_READ);
    if (self->flat_ranges_lost < MOST_FLAT_RANGES_LOST)
        self->flat_to_write = choose_flat_range(self, M6X09_WRITE);
}

void x09_guard_code(translator *self, const uint8_t *memory)
{
    memset(self->bases[BASES_TO_WRITE], 0, sizeof self->bases[BASES_TO_WRITE]);
    for (unsigned page = 0; page < GUEST_PAGES; page++) {
        if (pages_overlap(self->pages[page].write, memory)) {
            self->pages[page].held_code = true;
            self->code_in_flat_range |=
                is_in_flat_range(&self->flat_to_write, page * GUEST_PAGE_SIZE);
        }
    }
}

#endif
