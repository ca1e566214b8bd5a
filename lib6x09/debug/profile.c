#include "profile.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 64
};

/* The table of costs */

static bool is_free(const cost *slot)
{
    return slot->cycles == 0 && slot->calls == 0;
}

static cost *find_slot(cost *costs, size_t capacity, const cost *key)
{
    const uint64_t odd = 0x9E3779B97F4A7C15;
    uint64_t mixed = ((uint64_t)key->routine << 32 | key->callee) * odd + key->location;
    for (size_t at = (size_t)(mixed * odd >> 36);; at++) {
        cost *slot = &costs[at & (capacity - 1)];
        if (is_free(slot) || (slot->location == key->location && slot->routine == key->routine &&
                              slot->callee == key->callee))
            return slot;
    }
}

static bool grow(m6x09_profile *profile)
{
    size_t capacity = profile->capacity ? 2 * profile->capacity : FIRST_CAPACITY;
    cost *costs = calloc(capacity, sizeof *costs);
    if (!costs)
        return false;
    for (size_t i = 0; i < profile->capacity; i++)
        if (!is_free(&profile->costs[i]))
            *find_slot(costs, capacity, &profile->costs[i]) = profile->costs[i];
    free(profile->costs);
    profile->costs = costs;
    profile->capacity = capacity;
    return true;
}

/* Returns the index of its slot, or 0. */
static uint32_t add_cost(m6x09_profile *profile, cost more)
{
    if (is_free(&more) || profile->incomplete)
        return 0;
    if (2 * profile->cost_count >= profile->capacity && !grow(profile)) {
        profile->incomplete = true;
        return 0;
    }
    cost *slot = find_slot(profile->costs, profile->capacity, &more);
    profile->cost_count += is_free(slot);
    more.calls += slot->calls;
    more.cycles += slot->cycles;
    *slot = more;
    return (uint32_t)(slot - profile->costs);
}

/* Tallies */

/* NULL if memory runs out. */
static tally *make_tally(m6x09_profile *profile, m6x09_location location, uint16_t address)
{
    x09_sparse_page *page = &profile->recent[!is_address(location)];
    uint32_t first = location - location % SPARSE_PAGE_ITEMS;
    if (page->first != first || !page->items) {
        *page = (x09_sparse_page){first, x09_sparse_item(&profile->tallies, first)};
        if (!page->items && x09_sparse_reserve(&profile->tallies, first, 1))
            page->items = x09_sparse_item(&profile->tallies, first);
    }
    if (!page->items) {
        profile->incomplete = true;
        return NULL;
    }
    tally *made = (tally *)page->items + (location - first);
    made->address = address;
    return made;
}

static void move_to(m6x09_profile *profile, m6x09_location location, uint16_t address)
{
    tally *by_address = make_tally(profile, address, address);
    profile->location = location;
    profile->current[0] = by_address;
    profile->current[1] = is_address(location) ? NULL : make_tally(profile, location, address);
    if (by_address) {
        by_address->is_shared |= by_address->count && by_address->last_ran != location;
        by_address->last_ran = location;
    }
}

static void add_to_tallies(m6x09_profile *profile, uint64_t count, uint64_t cycles)
{
    for (size_t i = 0; i < 2 && profile->current[i]; i++) {
        profile->current[i]->count += count;
        profile->current[i]->cycles += cycles;
    }
}

static inline void went_to(tally *from, uint16_t next)
{
    size_t which = from->went[0] && from->successor[0] != next;
    from->successor[which] = next;
    from->went[which]++;
}

static void note_successor(m6x09_profile *profile, uint16_t next)
{
    for (size_t i = 0; i < 2 && profile->current[i]; i++)
        went_to(profile->current[i], next);
}

/* Counting */

/* A snapshot or a debugger may have put the clock back. */
static uint64_t cycles_since(const m6x09_profile *profile, uint64_t cycle)
{
    uint64_t now = profile->hook ? m6x09_cpu_cycles(profile->cpu) : profile->end;
    return now > cycle ? now - cycle : 0;
}

static inline m6x09_location running_routine(const m6x09_profile *profile)
{
    const call_stack *calls = &profile->calls;
    return calls->depth ? frame_at_level(calls, calls->depth - 1)->entry_location : profile->root;
}

/* The repeats so far still count if the clock has been put back since. */
static uint64_t running_cycles(const m6x09_profile *profile)
{
    uint64_t cycles = cycles_since(profile, profile->since);
    uint64_t repeated =
        profile->hook && profile->repeats ? profile->last_repeat - profile->since : 0;
    return cycles > repeated ? cycles : repeated;
}

static cost running_cost(const m6x09_profile *profile)
{
    return (cost){running_routine(profile), profile->location, NO_LOCATION, 0,
                  profile->location == NO_LOCATION ? 0 : running_cycles(profile)};
}

static cost call_cost(const m6x09_profile *profile, const frame *f)
{
    return (cost){f->caller, f->call_location, f->entry_location, 1,
                  cycles_since(profile, f->cycle)};
}

/* Charges the cycles so far, but for the last `kept`, which go with those to come. */
static uint64_t settle(m6x09_profile *profile, uint64_t kept)
{
    cost spent = running_cost(profile);
    kept = kept < spent.cycles ? kept : spent.cycles;
    spent.cycles -= kept;
    add_to_tallies(profile, 0, spent.cycles);
    uint32_t slot = add_cost(profile, spent);
    if (slot && profile->current[0])
        profile->current[0]->slot = slot;
    profile->since = m6x09_cpu_cycles(profile->cpu) - kept;
    profile->repeats = 0;
    return kept;
}

static void follow_call(m6x09_profile *profile, const m6x09_event *event, uint64_t entry_cycles)
{
    call_stack *calls = &profile->calls;
    size_t surviving = x09_calls_surviving(calls, profile->cpu, event);
    for (size_t level = surviving; level < calls->depth; level++)
        add_cost(profile, call_cost(profile, frame_at_level(calls, level)));
    if (surviving == 0 && calls->depth)
        profile->root = frame_at_level(calls, 0)->caller;
    frame *entered = x09_calls_follow(calls, surviving, profile->cpu, event);
    if (!entered)
        return;
    entered->cycle -= entry_cycles;
    if (surviving == 0)
        entered->caller = profile->root;
    make_tally(profile, entered->call_location, entered->call_address);
}

/* The entry to any other handler belongs to the instruction that makes it. */
static bool is_hardware_interrupt(const m6x09_event *event)
{
    return event->kind == M6X09_EVENT_INTERRUPT && event->interrupt != M6X09_INTERRUPT_RESET &&
           !is_software_interrupt(event->interrupt) &&
           event->interrupt != M6X09_INTERRUPT_ILLEGAL &&
           event->interrupt != M6X09_INTERRUPT_DIVIDE_BY_ZERO;
}

/* An instruction also comes again when the clock is put back, and that is no repeat. */
static bool has_jumped_to_itself(const m6x09_profile *profile, m6x09_location location)
{
    return profile->in_instruction && location == profile->location &&
           cycles_since(profile, profile->repeats ? profile->last_repeat : profile->since);
}

X09_APART void count_event(m6x09_profile *profile, const m6x09_event *event)
{
    m6x09_location location = locate(profile->cpu, event->address);
    bool executes = event->kind == M6X09_EVENT_EXECUTE;
    bool is_interrupt = event->kind == M6X09_EVENT_INTERRUPT;
    bool is_reset = is_interrupt && event->interrupt == M6X09_INTERRUPT_RESET;
    if (profile->in_instruction && !is_reset)
        note_successor(profile, is_interrupt ? event->return_address : event->address);

    if (executes && has_jumped_to_itself(profile, location)) {
        profile->last_repeat = m6x09_cpu_cycles(profile->cpu);
        if (profile->repeats++ == 0)
            profile->first_repeat = profile->last_repeat;
        add_to_tallies(profile, 1, 0);
        return;
    }

    uint64_t entry_cycles =
        settle(profile, is_hardware_interrupt(event) ? x09_cycles_of_entry(profile->cpu) : 0);
    if (x09_calls_select(&profile->calls, profile->cpu) || profile->location == NO_LOCATION)
        profile->root = location;
    move_to(profile, location, event->address);
    profile->in_instruction = executes;
    if (executes)
        add_to_tallies(profile, 1, 0);
    else
        follow_call(profile, event, entry_cycles);
    if (is_reset)
        profile->root = location;
}

static inline bool is_on_same_page(m6x09_location one, m6x09_location other)
{
    return one / SPARSE_PAGE_ITEMS == other / SPARSE_PAGE_ITEMS;
}

static inline tally *pass_on(tally *from, uint64_t cycles, uint16_t address, int32_t distance)
{
    went_to(from, address);
    from->cycles += cycles;
    from[distance].address = address;
    from[distance].count++;
    return &from[distance];
}

/* The usual event, in short: an instruction follows another that is near it, and that has run in
 * this routine before. False, with nothing done, for any other. */
static inline bool count_next_instruction(m6x09_profile *profile, uint16_t address)
{
    const m6x09_cpu *cpu = profile->cpu;
    m6x09_location location = locate(cpu, address);
    tally *from = profile->current[0];
    uint64_t now = x09_cycle_number(&cpu->core, cpu->core.cycles);
    if (!profile->in_instruction || !from || !from->slot || location == profile->location ||
        !is_on_same_page(location, profile->location) || !is_on_same_page(address, from->address) ||
        now < profile->since || !is_selected(&profile->calls, cpu))
        return false;
    cost *spent = &profile->costs[from->slot];
    if (spent->location != profile->location || spent->callee != NO_LOCATION ||
        spent->routine != running_routine(profile))
        return false;

    uint64_t cycles = now - profile->since;
    spent->cycles += cycles;
    if (profile->current[1])
        profile->current[1] = pass_on(profile->current[1], cycles, address,
                                      (int32_t)location - (int32_t)profile->location);
    tally *next = profile->current[0] = pass_on(from, cycles, address, address - from->address);
    next->is_shared |= next->count > 1 && next->last_ran != location;
    next->last_ran = profile->location = location;
    profile->since = now;
    profile->repeats = 0;
    return true;
}

static void on_event(void *user, const m6x09_event *event)
{
    if (event->kind != M6X09_EVENT_EXECUTE || !count_next_instruction(user, event->address))
        count_event(user, event);
}

m6x09_profile *m6x09_profile_new(m6x09_cpu *cpu)
{
    m6x09_profile *profile = calloc(1, sizeof *profile);
    if (!profile)
        return NULL;
    profile->cpu = cpu;
    profile->location = NO_LOCATION;
    profile->tallies.item_size = sizeof(tally);
    if (m6x09_cpu_add_hook(cpu, M6X09_EVENT_EXECUTE | CALL_EVENTS, 0, UINT16_MAX, on_event, profile,
                           &profile->hook) == M6X09_OK)
        return profile;
    free(profile);
    return NULL;
}

void m6x09_profile_free(m6x09_profile *profile)
{
    if (!profile)
        return;
    m6x09_cpu_remove_hook(profile->cpu, profile->hook);
    x09_sparse_clear(&profile->tallies);
    free(profile->costs);
    free(profile);
}

static void take_back_repeats(m6x09_profile *profile)
{
    for (size_t i = 0; i < 2 && profile->current[i]; i++) {
        tally *t = profile->current[i];
        t->count -= profile->repeats;
        t->went[t->successor[0] != t->address] -= profile->repeats - 1;
    }
    profile->end = profile->first_repeat;
}

void m6x09_profile_end(m6x09_profile *profile)
{
    if (!profile->hook)
        return;
    m6x09_cpu_remove_hook(profile->cpu, profile->hook);
    profile->hook = NULL;
    profile->end = m6x09_cpu_cycles(profile->cpu);
    m6x09_state state = m6x09_cpu_state(profile->cpu);
    if (profile->repeats)
        take_back_repeats(profile);
    else if (state != M6X09_STATE_RUNNING && state != M6X09_STATE_TFM)
        profile->end = profile->since;
}

/* Results */

tally x09_profile_tally(const m6x09_profile *profile, m6x09_location location)
{
    const tally *found = x09_sparse_item(&profile->tallies, location);
    tally result = found ? *found : (tally){0};
    if (found && (found == profile->current[0] || found == profile->current[1]))
        result.cycles += running_cost(profile).cycles;
    return result;
}

uint64_t m6x09_profile_count_at(const m6x09_profile *profile, m6x09_location location)
{
    return x09_profile_tally(profile, location).count;
}

uint64_t m6x09_profile_cycles_at(const m6x09_profile *profile, m6x09_location location)
{
    return x09_profile_tally(profile, location).cycles;
}

uint64_t m6x09_profile_count(const m6x09_profile *profile, uint16_t address)
{
    return m6x09_profile_count_at(profile, address);
}

uint64_t m6x09_profile_cycles(const m6x09_profile *profile, uint16_t address)
{
    return m6x09_profile_cycles_at(profile, address);
}

cost *x09_profile_costs(const m6x09_profile *profile, size_t *count)
{
    const call_stack *calls = &profile->calls;
    size_t most = profile->cost_count + calls->depth + calls->parked_count + 1;
    cost *costs = profile->incomplete ? NULL : malloc(most * sizeof *costs);
    if (!costs)
        return NULL;
    *count = 0;
    for (size_t i = 0; i < profile->capacity; i++)
        if (!is_free(&profile->costs[i]))
            costs[(*count)++] = profile->costs[i];
    for (size_t level = 0; level < calls->depth; level++)
        costs[(*count)++] = call_cost(profile, frame_at_level(calls, level));
    for (size_t i = 0; i < calls->parked_count; i++)
        costs[(*count)++] = call_cost(profile, &calls->parked[i]);
    costs[*count] = running_cost(profile);
    *count += !is_free(&costs[*count]);
    return costs;
}
