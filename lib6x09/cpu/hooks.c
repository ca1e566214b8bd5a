/* Hooks. Each is listed in every block of 256 locations that it touches, so that adding one,
 * removing one and finding those for an event take no longer when there are many elsewhere. */
#include "common/array.h"
#include "cpu/cpu.h"

enum {
    EVENT_KINDS = 7,
    ALL_EVENTS = (1 << EVENT_KINDS) - 1,
    BLOCK_SIZE = 256,
    MARKED_EVENTS = M6X09_EVENT_EXECUTE | M6X09_EVENT_READ | M6X09_EVENT_WRITE | M6X09_EVENT_CYCLE,
    MIXED = 0xFF,
    BLOCKS_FOR_AN_EVENT = 3 /* by address, by location, and everywhere */
};

struct m6x09_hook {
    unsigned events; /* 0 once removed */
    m6x09_location first;
    m6x09_location last;
    uint64_t serial;  /* hooks are called in this order */
    size_t listed_in; /* so many blocks; the last to drop the hook frees it */
    m6x09_hook_fn *function;
    void *user;
};

/* The events that some hooks have between them. */
typedef struct event_tally {
    size_t hooks[EVENT_KINDS];
    unsigned events;
} event_tally;

/* A removed hook stays listed, and in the marks, until the block is tidied. */
typedef struct hook_block {
    m6x09_location start;
    event_tally tally;
    m6x09_hook **hooks;
    size_t count, capacity, removed;
    unsigned walking;          /* while above 0, it may not be tidied */
    uint8_t marks[BLOCK_SIZE]; /* the events at each location */
} hook_block;

typedef struct hook_table {
    event_tally tally;
    unsigned events_in_places; /* of the hooks that are not on all addresses */
    uint64_t serial;
    hook_block everywhere; /* for the hooks on all of the CPU's addresses */
    hook_block **blocks[M6X09_MAX_REGIONS + 1];
    bool has_locations;
    uint8_t *page_fills; /* the mark that all of each page has in cpu->marks, or MIXED */
    uint8_t unmarked[BLOCK_SIZE];
    uint8_t all_marked[BLOCK_SIZE];
} hook_table;

static void count_events(event_tally *tally, unsigned events, bool added)
{
    tally->events = 0;
    for (unsigned kind = 0; kind < EVENT_KINDS; kind++) {
        if (events >> kind & 1)
            tally->hooks[kind] += added ? 1 : SIZE_MAX;
        tally->events |= (unsigned)(tally->hooks[kind] > 0) << kind;
    }
}

/* Blocks */

static size_t blocks_in_region(const m6x09_cpu *cpu, unsigned region)
{
    return ((region ? m6x09_cpu_region_size(cpu, region) : 0x10000) + BLOCK_SIZE - 1) / BLOCK_SIZE;
}

static hook_block *block_at(const hook_table *table, m6x09_location location)
{
    hook_block **blocks = table->blocks[location / M6X09_MAX_REGION_SIZE];
    return blocks ? blocks[location % M6X09_MAX_REGION_SIZE / BLOCK_SIZE] : NULL;
}

static hook_block *make_block(const m6x09_cpu *cpu, m6x09_location location)
{
    unsigned region = m6x09_location_region(location);
    hook_block ***blocks = &cpu->hooks->blocks[region];
    if (!*blocks && !(*blocks = calloc(blocks_in_region(cpu, region), sizeof(hook_block *))))
        return NULL;
    hook_block **block = &(*blocks)[m6x09_location_offset(location) / BLOCK_SIZE];
    if (!*block && (*block = calloc(1, sizeof **block)))
        (*block)->start = location - location % BLOCK_SIZE;
    return *block;
}

static bool is_everywhere(const m6x09_hook *hook)
{
    return hook->first == 0 && hook->last == 0xFFFF;
}

static size_t blocks_of(const m6x09_hook *hook)
{
    return is_everywhere(hook) ? 1 : hook->last / BLOCK_SIZE - hook->first / BLOCK_SIZE + 1;
}

/* NULL only if the block is new and memory runs out. */
static hook_block *block_of(const m6x09_cpu *cpu, const m6x09_hook *hook, size_t index)
{
    return is_everywhere(hook) ? &cpu->hooks->everywhere
                               : make_block(cpu, hook->first + (uint32_t)index * BLOCK_SIZE);
}

static void list_in(hook_block *block, m6x09_hook *hook)
{
    block->hooks[block->count++] = hook;
    uint32_t offset = hook->first > block->start ? hook->first - block->start : 0;
    for (; offset < BLOCK_SIZE && block->start + offset <= hook->last; offset++)
        block->marks[offset] |= (uint8_t)hook->events;
}

static void drop(m6x09_hook *hook)
{
    if (--hook->listed_in == 0)
        free(hook);
}

static void tidy(hook_block *block)
{
    if (block->walking)
        return;
    size_t count = block->count;
    block->count = block->removed = 0;
    memset(block->marks, 0, sizeof block->marks);
    for (size_t i = 0; i < count; i++) {
        if (block->hooks[i]->events)
            list_in(block, block->hooks[i]);
        else
            drop(block->hooks[i]);
    }
}

static void empty_block(hook_block *block)
{
    for (size_t i = 0; i < block->count; i++)
        drop(block->hooks[i]);
    free(block->hooks);
}

/* Marks */

/* Finds the marks of a page's worth of locations, and returns the events among them. */
static unsigned find_marks(const m6x09_cpu *cpu, m6x09_location first, const uint8_t **marks)
{
    const hook_table *table = cpu->hooks;
    uint32_t size = 1U << cpu->page_bits;
    const hook_block *block = block_at(table, first);
    *marks = block ? block->marks + first % BLOCK_SIZE : table->unmarked;
    if (!block || size == BLOCK_SIZE)
        return block ? block->tally.events : 0;
    unsigned events = 0;
    for (uint32_t offset = 0; offset < size; offset++)
        events |= (*marks)[offset];
    return events & block->tally.events;
}

static unsigned find_marks_by_location(const m6x09_cpu *cpu, unsigned page, unsigned access,
                                       const uint8_t **marks)
{
    *marks = cpu->hooks->unmarked;
    if (!cpu->hooks->has_locations)
        return 0;
    uint16_t address = (uint16_t)(page << cpu->page_bits);
    m6x09_location first = m6x09_cpu_locate(cpu, address, access);
    if (first % m6x09_cpu_page_size(cpu) == 0 &&
        !x09_is_split_by_a_region(cpu, m6x09_cpu_mapped(cpu, address, access)))
        return find_marks(cpu, first, marks);

    /* The page is out of step with the blocks, so each access must be looked into. */
    *marks = cpu->hooks->all_marked;
    return cpu->hooks->tally.events;
}

static uint64_t in_each_byte(unsigned events)
{
    return UINT64_MAX / 0xFF * (events & ALL_EVENTS);
}

/* Makes the events on the two sides of some addresses, a byte each, into their marks. */
static uint64_t merge_marks(uint64_t on_read, uint64_t on_write)
{
    _Static_assert(M6X09_EVENT_CYCLE == 4 * M6X09_EVENT_READ &&
                       M6X09_EVENT_CYCLE == 2 * M6X09_EVENT_WRITE,
                   "the shifts below");
    return (on_read & in_each_byte(M6X09_EVENT_EXECUTE)) |
           ((on_read | on_read >> 2) & in_each_byte(M6X09_EVENT_READ)) |
           ((on_write | on_write >> 1) & in_each_byte(M6X09_EVENT_WRITE));
}

static uint64_t word_at(const uint8_t *marks)
{
    uint64_t word;
    memcpy(&word, marks, sizeof word);
    return word;
}

/* A page's marks have only the events that are hooked on it. The engines take a marked access to
 * cpu->active, which knows of mapped memory only while there is such a hook. */
page_events x09_mark_page(m6x09_cpu *cpu, unsigned page)
{
    const uint8_t *by_address, *by_read, *by_write;
    unsigned everywhere = cpu->hooked_everywhere;
    unsigned both = find_marks(cpu, page << cpu->page_bits, &by_address);
    unsigned on_read = both | find_marks_by_location(cpu, page, M6X09_READ, &by_read);
    unsigned on_write = both | find_marks_by_location(cpu, page, M6X09_WRITE, &by_write);

    size_t size = (size_t)1 << cpu->page_bits;
    uint8_t *marks = cpu->marks + page * size;
    uint8_t fill = (uint8_t)merge_marks(everywhere, everywhere);
    if ((on_read | on_write) & MARKED_EVENTS) {
        for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
            uint64_t reads = word_at(by_address + at) | word_at(by_read + at);
            uint64_t writes = word_at(by_address + at) | word_at(by_write + at);
            uint64_t word =
                merge_marks(reads & in_each_byte(on_read), writes & in_each_byte(on_write)) |
                in_each_byte(fill);
            memcpy(marks + at, &word, sizeof word);
        }
        fill = MIXED;
    } else if (cpu->hooks->page_fills[page] != fill) {
        memset(marks, fill, size);
    }
    cpu->hooks->page_fills[page] = fill;
    return (page_events){everywhere | on_read, everywhere | on_write};
}

/* Follows the adding or removing of a hook on first..last. */
static void refresh(m6x09_cpu *cpu, m6x09_location first, m6x09_location last)
{
    bool same_events = cpu->hooked_events == cpu->hooks->tally.events;
    cpu->hooked_events = cpu->hooks->tally.events;
    cpu->hooked_everywhere = cpu->hooks->everywhere.tally.events;
    cpu->hooks->events_in_places = 0;
    for (unsigned kind = 0; kind < EVENT_KINDS; kind++)
        if (cpu->hooks->tally.hooks[kind] > cpu->hooks->everywhere.tally.hooks[kind])
            cpu->hooks->events_in_places |= 1U << kind;
    page_range range = all_pages(cpu);
    if (!m6x09_location_region(first) && (same_events || !cpu->hooks->has_locations)) {
        uint32_t start = first - first % BLOCK_SIZE;
        x09_page_range(cpu, start, (last | (BLOCK_SIZE - 1)) + 1 - start, M6X09_READ, &range);
    }
    x09_refresh_pages(cpu, range);
    x09_refresh_bus(cpu);
}

/* Adding and removing */

/* From now on the host's map is kept apart from the engines' tables. */
static bool make_table(m6x09_cpu *cpu)
{
    size_t map_size = 2 * sizeof(uint8_t *) * cpu->page_count;
    size_t addresses = (size_t)cpu->page_count << cpu->page_bits;
    hook_table *table = calloc(1, sizeof *table + map_size + addresses + cpu->page_count);
    if (!table)
        return false;
    memset(table->all_marked, ALL_EVENTS, sizeof table->all_marked);
    cpu->hooks = table;
    cpu->map.read = memcpy(table + 1, cpu->pages.read, map_size);
    cpu->map.write = cpu->map.read + cpu->page_count;
    cpu->marks = (uint8_t *)(table + 1) + map_size;
    table->page_fills = cpu->marks + addresses;
    return true;
}

static bool make_room(const m6x09_cpu *cpu, const m6x09_hook *hook)
{
    for (size_t i = 0; i < blocks_of(hook); i++) {
        hook_block *block = block_of(cpu, hook, i);
        if (!block || !RESERVE(block->hooks, block->capacity, block->count + 1))
            return false;
    }
    return true;
}

m6x09_status m6x09_cpu_add_hook_at(m6x09_cpu *cpu, unsigned events, m6x09_location first,
                                   m6x09_location last, m6x09_hook_fn *function, void *user,
                                   m6x09_hook **hook)
{
    if (!(events & ALL_EVENTS) || (events & ~(unsigned)(ALL_EVENTS | M6X09_HOOK_ESSENTIAL)) ||
        !function)
        return M6X09_ERROR_ARGUMENT;
    unsigned region = m6x09_location_region(first);
    if (first > last || m6x09_location_region(last) != region ||
        m6x09_location_offset(last) >= (region ? m6x09_cpu_region_size(cpu, region) : 0x10000))
        return M6X09_ERROR_RANGE;

    m6x09_hook wanted = {events, first, last, 0, 0, function, user};
    m6x09_hook *added = NULL;
    if ((!cpu->hooks && !make_table(cpu)) || !make_room(cpu, &wanted) ||
        !(added = malloc(sizeof *added)))
        return M6X09_ERROR_MEMORY;

    *added = wanted;
    added->serial = cpu->hooks->serial++;
    do {
        hook_block *block = block_of(cpu, added, added->listed_in);
        list_in(block, added);
        count_events(&block->tally, events, true);
    } while (++added->listed_in < blocks_of(added));
    count_events(&cpu->hooks->tally, events, true);
    cpu->hooks->has_locations |= region > 0;
    refresh(cpu, first, last);
    if (hook)
        *hook = added;
    return M6X09_OK;
}

m6x09_status m6x09_cpu_add_hook(m6x09_cpu *cpu, unsigned events, uint16_t first, uint16_t last,
                                m6x09_hook_fn *function, void *user, m6x09_hook **hook)
{
    return m6x09_cpu_add_hook_at(cpu, events, first, last, function, user, hook);
}

void m6x09_cpu_remove_hook(m6x09_cpu *cpu, m6x09_hook *hook)
{
    if (!hook)
        return;
    const m6x09_hook removed = *hook; /* tidying may free it */
    hook->events = 0;
    for (size_t i = 0; i < blocks_of(&removed); i++) {
        hook_block *block = block_of(cpu, &removed, i);
        count_events(&block->tally, removed.events, false);
        if (2 * ++block->removed >= block->count)
            tidy(block);
    }
    count_events(&cpu->hooks->tally, removed.events, false);
    refresh(cpu, removed.first, removed.last);
}

void m6x09_cpu_mute_hooks(m6x09_cpu *cpu, bool muted)
{
    cpu->hooks_muted = muted;
}

bool m6x09_cpu_hooks_muted(const m6x09_cpu *cpu)
{
    return cpu->hooks_muted;
}

void x09_free_hooks(m6x09_cpu *cpu)
{
    if (!cpu->hooks)
        return;
    empty_block(&cpu->hooks->everywhere);
    for (unsigned region = 0; region <= M6X09_MAX_REGIONS; region++) {
        hook_block **blocks = cpu->hooks->blocks[region];
        for (size_t i = 0; blocks && i < blocks_in_region(cpu, region); i++) {
            if (blocks[i])
                empty_block(blocks[i]);
            free(blocks[i]);
        }
        free(blocks);
    }
    free(cpu->hooks);
}

/* Calling */

/* A place in one block's list. A hook that is added meanwhile starts with the next event. */
typedef struct block_walk {
    hook_block *block;
    m6x09_location location;
    size_t next, end;
} block_walk;

/* Returns 1 if the block has anything to walk, else 0. */
static size_t start_walk(block_walk *walk, hook_block *block, m6x09_location location,
                         unsigned kind)
{
    if (!block || !(block->marks[location % BLOCK_SIZE] & kind))
        return 0;
    block->walking++;
    *walk = (block_walk){block, location, 0, block->count};
    return 1;
}

static uint64_t next_serial(const block_walk *walk)
{
    return walk->next < walk->end ? walk->block->hooks[walk->next]->serial : UINT64_MAX;
}

static inline void call_if_wanted(const m6x09_cpu *cpu, const m6x09_hook *hook,
                                  m6x09_location location, const m6x09_event *event)
{
    if ((hook->events & event->kind) && location >= hook->first && location <= hook->last &&
        (!cpu->hooks_muted || (hook->events & M6X09_HOOK_ESSENTIAL)))
        hook->function(hook->user, event);
}

static inline void end_walk(hook_block *block)
{
    block->walking--;
    if (block->removed)
        tidy(block);
}

/* Calls the hooks of up to three blocks, in the order in which they were added. */
X09_APART void deliver_in_order(const m6x09_cpu *cpu, const m6x09_event *event)
{
    hook_table *table = cpu->hooks;
    block_walk walks[BLOCKS_FOR_AN_EVENT];
    m6x09_location address = event->address;
    size_t count = start_walk(walks, &table->everywhere, address, event->kind);
    count += start_walk(walks + count, block_at(table, address), address, event->kind);
    if (table->has_locations) {
        bool writes = m6x09_cpu_cycle_kind(cpu) == M6X09_CYCLE_WRITE;
        m6x09_location location =
            m6x09_cpu_locate(cpu, event->address, writes ? M6X09_WRITE : M6X09_READ);
        if (location != address)
            count += start_walk(walks + count, block_at(table, location), location, event->kind);
    }

    while (count) {
        block_walk *walk = walks;
        for (size_t i = 1; i < count; i++)
            if (next_serial(&walks[i]) < next_serial(walk))
                walk = &walks[i];
        if (walk->next == walk->end)
            break;
        call_if_wanted(cpu, walk->block->hooks[walk->next++], walk->location, event);
    }
    for (size_t i = 0; i < count; i++)
        end_walk(walks[i].block);
}

/* A profile, a trace and the call stack hear of very many events, and usually alone. */
static inline void deliver(const m6x09_cpu *cpu, const m6x09_event *event)
{
    hook_block *block = &cpu->hooks->everywhere;
    if (cpu->hooks->events_in_places & event->kind) {
        deliver_in_order(cpu, event);
        return;
    }
    block->walking++;
    for (size_t i = 0, count = block->count; i < count; i++)
        call_if_wanted(cpu, block->hooks[i], 0, event);
    end_walk(block);
}

void x09_call_hooks(m6x09_cpu *cpu, m6x09_event_kind kind, unsigned address, unsigned value)
{
    if (!(cpu->hooked_events & kind))
        return;
    m6x09_event event = {sizeof event,      kind, M6X09_INTERRUPT_NONE,
                         (uint16_t)address, 0,    (uint8_t)value};
    deliver(cpu, &event);
}

void x09_call_flow_hooks(m6x09_cpu *cpu, m6x09_event_kind kind, unsigned address,
                         m6x09_interrupt interrupt, unsigned return_address)
{
    m6x09_event event = {
        sizeof event, kind, interrupt, (uint16_t)address, (uint16_t)return_address, 0};
    cpu->cycle = M6X09_CYCLE_NONE;
    deliver(cpu, &event);
}
