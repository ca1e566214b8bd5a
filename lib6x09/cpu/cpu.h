/* The inside of an m6x09_cpu. */
#ifndef M6X09_CPU_CPU_H
#define M6X09_CPU_CPU_H

#include <6x09/core/clock.h>
#include <6x09/engines.h>
#include <6x09/region.h>

enum {
    PAGE_BITS_6809 = 8,
    PAGE_BITS_6805 = 4, /* the parts keep their registers and their RAM in the same 256 bytes */

    SEAM_REACH = 8, /* the bytes that are copied from each side of a seam between pages */
    FALLBACK_COUNT = M6X09_FALLBACK_TICK + 1,
    NO_ADDRESS = 0x10000
};

/* A model's engines. */
typedef struct callback_engine {
    x09_advance_fn *reset;
    bool (*sequence)(m6x09_core *core);
    x09_advance_fn *execute;
    uint8_t *const *no_pages; /* a table with nothing mapped */
} callback_engine;

/* Runs from `pc`, in cycle `now`, to the deadline. That byte is at `code` + `pc` in the host's
 * memory. Each kind of handler says what it is `passed`. Called by a calm step, it returns the
 * step's result; see quick_result(). */
typedef uint32_t handler_fn(m6x09_cpu *cpu, uint64_t now, size_t pc, uintptr_t passed,
                            uintptr_t code);

typedef struct mapped_engine {
    x09_advance_fn *execute;
    handler_fn *begin;           /* for an instruction outside the window */
    handler_fn *const *handlers; /* by opcode */
} mapped_engine;

typedef void flow_fn(m6x09_cpu *cpu, m6x09_event_kind kind, unsigned address,
                     m6x09_interrupt interrupt, unsigned return_address);

typedef struct page_waits {
    uint8_t read;
    uint8_t write;
    uint8_t dead; /* as `read`, or 0 while the option for dead cycles is off */
    uint8_t unused;
} page_waits;

/* Where the mapped engine runs without looking at the map: an instruction that starts from `start`
 * to before `end` has no hook, and all its bytes are at `code` + PC. */
typedef struct code_window {
    size_t start;
    size_t end;
    uintptr_t code;
    page_waits waits;
} code_window;

/* The host's memory for each page, or NULL. */
typedef struct page_map {
    uint8_t **read;
    uint8_t **write;
} page_map;

typedef struct page_range {
    unsigned first;
    unsigned count;
} page_range;

/* Where a page that the callbacks serve starts, or 0. */
typedef struct page_locations {
    m6x09_location read;
    m6x09_location write;
} page_locations;

typedef struct bus_callbacks {
    m6x09_read_fn *read;
    m6x09_write_fn *write;
    void *user;
} bus_callbacks;

/* The CPU's side of the translator, which it calls through pointers so as not to link it in. */
typedef struct translation {
    uint64_t rest_start, rest_length; /* the cycles in which the translator is not to run */
    struct translator *translator;    /* NULL while M6X09_OPTION_TRANSLATE is 0 */
    void (*execute)(m6x09_cpu *cpu);  /* stands in for the mapped engine's */
    void (*free)(struct translator *translator);
    uint64_t cycles;
    bool eager;

    /* The map, hooks or options have changed since the translator looked, and these pages */
    bool outdated;
    unsigned first_changed, end_changed;
} translation;

/* Four tables with an entry for each page follow it in memory: code_table(), the two of `pages`,
 * and `code_ends`. The ticker comes last. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the fields are grouped by use. */
struct m6x09_cpu {
    m6x09_core core; /* first, so that an engine gets from one to the other for free */

    /* What the engines use */
    code_window window;
    code_window marked;          /* the same on pages with execute hooks, for what is unmarked */
    handler_fn *next_handler;    /* only a guess */
    handler_fn *begin;           /* that of `mapped`, or x09_decline_instruction() */
    const mapped_engine *mapped; /* NULL while no mapped engine may run */
    const callback_engine *callback;
    bus_callbacks active; /* the host's, or those that add hooks and wait states to them */
    flow_fn *on_flow;
    uint8_t cycle;          /* the kind and the signals of the cycle in progress */
    bool dead_cycles_heard; /* by the host, by a hook or by wait states */
    bool bus_changed;       /* so the mapped engine must not stay quiet past a call to the host */
    unsigned hooked_events; /* of all the hooks together */
    unsigned hooked_everywhere; /* of those that cover every address */
    uint8_t *marks;             /* see x09_mark_page(); NULL until the first hook is added */
    page_waits *waits;          /* NULL until a page is given some */
    bool has_waits;
    /* See quick_result(). A step stores the two at once, and takes twice as long if that store
     * crosses a page. */
    _Alignas(8) uint32_t result_mask;
    uint32_t result_base;
    size_t parked_pc; /* these two wait here while the mapped engine calls the host */
    bool was_running;
    uint8_t seam[2 * SEAM_REACH];
    uint32_t declined_at_seam; /* the last instruction that could not be fetched from there */

    handler_fn *handlers[256]; /* a copy of those of `mapped`, which spares a load */

    page_map map;   /* the host's own; the same tables as `pages` until the first hook is added */
    page_map pages; /* that, less the pages that are hooked */
    struct {
        uint8_t *const *read;
        uint8_t *const *write;
    } unseen;            /* and less those with wait states, for the callback engine */
    uint16_t *code_ends; /* see code_table() */
    unsigned page_bits;
    unsigned page_count;

    /* What the host has set */
    bus_callbacks host;
    bool dead_cycles;
    bool mapped_enabled;
    struct hook_table *hooks;
    page_map *without_waits; /* what `unseen` is while there are wait states */
    struct region_table *regions;
    page_locations *served;
    unsigned task;

    /* The instruction whose execute hooks have been called but which has yet to run */
    uint32_t announced_pc; /* NO_ADDRESS if there is none */
    bool announcing;
    bool hooks_muted;
    uint64_t sequence_start; /* of the last reset, interrupt entry or wait */

    m6x09_alarm_fn *alarm;
    void *alarm_user;
    uint64_t alarm_cycle; /* UINT64_MAX without an alarm */
    uint64_t alarm_rung_at;
    bool clock_stopped; /* as last told to the alarm */

    const mapped_engine *plain_engine;
    const mapped_engine *waiting_engine; /* NULL until a page is given wait states */
    struct ticker *ticker;
    uint64_t fallback_cycles[FALLBACK_COUNT];
    uint64_t cycles_not_run; /* how far the host has moved the clock itself */

    translation translation;
    uint64_t (*translate_when_due)(m6x09_cpu *cpu); /* see options.c; NULL unless it is to */

    void (*before_remap)(void *user); /* only during a sweep, which needs the old map */
    void *remap_user;

    m6x09_peek_fn *peek;
    m6x09_poke_fn *poke;
    void *inspector_user;

    const struct x09_recorder *recorder; /* of the debugger that was promised notice, or NULL */
    const struct x09_keeper *keeper;     /* only while a history saves or restores */
};

static inline m6x09_cpu *cpu_of(m6x09_core *core)
{
    return (m6x09_cpu *)core;
}

/* No instruction but a chain of prefixes reads more bytes than this, dead cycles included. */
X09_INLINE unsigned instruction_reach(m6x09_model model)
{
    return x09_is_6805(model) ? 4 : 6;
}

/* For each page, the host's memory less the page's address. An instruction that starts between
 * the page and its entry in `code_ends` has no hook, and all its bytes are there. */
static inline uintptr_t *code_table(const m6x09_cpu *cpu)
{
    return (uintptr_t *)(cpu + 1);
}

X09_INLINE bool is_in_window(const m6x09_cpu *cpu, size_t pc)
{
    return X09_LIKELY(pc >= cpu->window.start) && X09_LIKELY(pc < cpu->window.end);
}

X09_INLINE unsigned byte_at(uintptr_t code, size_t pc)
{
    return *(const uint8_t *)(code + pc);
}

/* A handler returns straight to the host that steps, which wants either the cycles that have passed
 * or M6X09_STOP_STEP. The step chooses a mask and a base that make the time into one or the other.
 */
X09_INLINE uint32_t quick_result(const m6x09_cpu *cpu, uint64_t now)
{
    return ((uint32_t)now & cpu->result_mask) - cpu->result_base;
}

X09_INLINE bool wants_translator(const m6x09_cpu *cpu)
{
    return cpu->core.cycles - cpu->translation.rest_start >= cpu->translation.rest_length;
}

static inline void outdate_translator(m6x09_cpu *cpu, page_range range)
{
    translation *state = &cpu->translation;
    state->outdated = true;
    if (state->first_changed > range.first)
        state->first_changed = range.first;
    if (state->end_changed < range.first + range.count)
        state->end_changed = range.first + range.count;
}

static inline page_range all_pages(const m6x09_cpu *cpu)
{
    return (page_range){0, cpu->page_count};
}

static inline uint8_t *byte_in(const m6x09_cpu *cpu, uint8_t *const *pages, unsigned address)
{
    uint8_t *page = pages[address >> cpu->page_bits];
    return page ? page + (address & ((1U << cpu->page_bits) - 1)) : NULL;
}

static inline bool is_hooked_for_execution(const m6x09_cpu *cpu, size_t address)
{
    return cpu->marks && (cpu->marks[address] & M6X09_EVENT_EXECUTE);
}

static inline unsigned waits_on_page(const m6x09_cpu *cpu, size_t page, m6x09_cycle_kind kind)
{
    const page_waits *waits = &cpu->waits[page];
    return kind == M6X09_CYCLE_WRITE  ? waits->write
           : kind == M6X09_CYCLE_DEAD ? waits->dead
                                      : waits->read;
}

static inline bool waits_match_next_page(const m6x09_cpu *cpu, size_t page)
{
    return cpu->waits[page].read == cpu->waits[page + 1].read;
}

/* `page` is the engine's entry for the cycle's address. */
X09_INLINE bool is_dead_cycle_unseen(const m6x09_cpu *cpu, const uint8_t *page)
{
    /* With || there would be two branches, and the compiler would guess the first one wrong. */
    return (page != NULL) | !cpu->dead_cycles_heard;
}

/* One cycle of the callback engine or of a tick. A dead one is known not to be unseen. */
X09_INLINE unsigned read_bus(m6x09_cpu *cpu, unsigned page_bits, uint64_t now, unsigned address,
                             unsigned cycle)
{
    const uint8_t *page = cpu->unseen.read[address >> page_bits];
    if ((cycle & X09_KIND_BITS) != M6X09_CYCLE_DEAD && X09_UNLIKELY(page))
        return page[address & ((1U << page_bits) - 1)];
    cpu->core.cycles = now;
    cpu->cycle = (uint8_t)cycle;
    return cpu->active.read(cpu->active.user, (uint16_t)address);
}

X09_INLINE void write_bus(m6x09_cpu *cpu, unsigned page_bits, uint64_t now, unsigned address,
                          unsigned value, unsigned cycle)
{
    uint8_t *page = cpu->unseen.write[address >> page_bits];
    if (X09_UNLIKELY(page)) {
        page[address & ((1U << page_bits) - 1)] = (uint8_t)value;
        return;
    }
    cpu->core.cycles = now;
    cpu->cycle = (uint8_t)cycle;
    cpu->active.write(cpu->active.user, (uint16_t)address, (uint8_t)value);
}

/* In the hook of a hardware interrupt: the cycles that its entry took, without any wait before. */
static inline uint64_t x09_cycles_of_entry(const m6x09_cpu *cpu)
{
    return m6x09_cpu_cycles(cpu) - cpu->sequence_start;
}

/* map.c: checks a range and the kinds of access that the host has given. */
m6x09_status x09_page_range(const m6x09_cpu *cpu, uint32_t address, uint32_t size, unsigned access,
                            page_range *range);

/* map.c and bus.c: bring what the engines use up to date with the map, hooks and options. */
void x09_refresh_pages(m6x09_cpu *cpu, page_range range);
void x09_refresh_bus(m6x09_cpu *cpu);

/* engines.c */
void x09_choose_engine(m6x09_cpu *cpu);
m6x09_fallback x09_reason_for_fallback(const m6x09_cpu *cpu); /* for the instruction at PC */

/* cpu.c */
m6x09_cpu *x09_new_cpu(m6x09_model model, const callback_engine *callback,
                       const mapped_engine *plain);

/* run.c: how the mapped engine ends a calm step whose instruction needs attention, or which it
 * declines. */
uint32_t x09_end_step(m6x09_cpu *cpu);
handler_fn x09_decline_instruction;

/* translate/translator.c */
m6x09_status x09_set_translation(m6x09_cpu *cpu, bool on);

/* region.c: true if a region starts or ends inside a page of the host's memory. */
bool x09_is_split_by_a_region(const m6x09_cpu *cpu, const uint8_t *page);

/* hooks.c */
typedef struct page_events {
    unsigned on_read;
    unsigned on_write;
} page_events;

/* Renews cpu->marks for a page, and returns what is hooked anywhere on it. The mark of an address
 * has the events that may be hooked there, of M6X09_EVENT_EXECUTE, READ and WRITE. A hook on cycles
 * counts as the last two. */
page_events x09_mark_page(m6x09_cpu *cpu, unsigned page);
void x09_call_hooks(m6x09_cpu *cpu, m6x09_event_kind kind, unsigned address, unsigned value);
flow_fn x09_call_flow_hooks;
void x09_free_hooks(m6x09_cpu *cpu);

#endif
