/* The inside of an m6x09_cpu. */
#ifndef M6X09_CPU_CPU_H
#define M6X09_CPU_CPU_H

#include <6x09/core/clock.h>
#include <6x09/region.h>

enum {
    PAGE_BITS_6809 = 8,
    PAGE_BITS_6805 = 4, /* the parts keep their registers and their RAM in the same 256 bytes */

    /* No instruction but a chain of prefixes reads this far past its first byte. */
    INSTRUCTION_REACH = 8,

    NO_ADDRESS = 0x10000
};

/* A model's engines. */
typedef struct callback_engine {
    x09_advance_fn *reset;
    bool (*sequence)(m6x09_core *core);
    x09_advance_fn *execute;
} callback_engine;

typedef struct mapped_engine {
    x09_advance_fn *execute;
} mapped_engine;

extern const callback_engine x09_mc6809_callback, x09_hd6309_callback, x09_m6805_callback,
    x09_m146805_callback;
extern const mapped_engine x09_mc6809_mapped, x09_hd6309_mapped, x09_m6805_mapped,
    x09_m146805_mapped;

/* The host's memory for each page, or NULL. */
typedef struct page_map {
    uint8_t **read;
    uint8_t **write;
} page_map;

typedef struct page_range {
    unsigned first;
    unsigned count;
} page_range;

/* The events that may be hooked at each byte of a page. */
typedef struct page_marks {
    const uint8_t *by_address;
    const uint8_t *by_read_location;
    const uint8_t *by_write_location;
} page_marks;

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

/* Three tables with an entry for each page follow it in memory: code_table(), then `pages`. */
struct m6x09_cpu {
    m6x09_core core; /* first, so that an engine gets from one to the other for free */

    bus_callbacks active;       /* the host's, or those that call the hooks around them */
    uint8_t cycle;              /* the kind and the signals of the cycle in progress */
    bool dead_cycles;           /* the host's choice */
    bool dead_cycles_heard;     /* by the host or by a hook */
    bool idle_is_unseen;        /* which the mapped engine depends on */
    unsigned hooked_events;     /* of all the hooks together */
    unsigned hooked_everywhere; /* of those that cover every address */
    page_marks *marks;          /* NULL until the first hook is added */
    size_t parked_pc;           /* see park() */
    uintptr_t parked_code;

    page_map map;   /* the host's own; the same tables as `pages` until the first hook is added */
    page_map pages; /* that, less the pages that are hooked */
    unsigned page_bits;
    unsigned page_count;

    const callback_engine *callback;
    const mapped_engine *mapped;
    bus_callbacks host;
    struct hook_table *hooks;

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

    m6x09_peek_fn *peek;
    m6x09_poke_fn *poke;
    void *inspector_user;
};

static inline m6x09_cpu *cpu_of(m6x09_core *core)
{
    return (m6x09_cpu *)core;
}

/* For a page whose every instruction can be fetched straight from the host's memory and is not
 * hooked, that memory less the page's address. Otherwise 0. */
static inline uintptr_t *code_table(const m6x09_cpu *cpu)
{
    return (uintptr_t *)(cpu + 1);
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

/* The events that may be hooked at an address; `page_bits` is the CPU's. Needs cpu->marks. */
static inline unsigned marks_at(const m6x09_cpu *cpu, unsigned page_bits, size_t address,
                                unsigned access)
{
    const page_marks *marks = &cpu->marks[address >> page_bits];
    size_t offset = address & ((1U << page_bits) - 1);
    return cpu->hooked_everywhere | marks->by_address[offset] |
           (access == M6X09_WRITE ? marks->by_write_location : marks->by_read_location)[offset];
}

static inline bool is_hooked_for_execution(const m6x09_cpu *cpu, unsigned page_bits, size_t address)
{
    return (cpu->hooked_events & M6X09_EVENT_EXECUTE) &&
           (marks_at(cpu, page_bits, address, M6X09_READ) & M6X09_EVENT_EXECUTE);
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
void x09_choose_engine(m6x09_cpu *cpu);

/* region.c: true if a region starts or ends inside a page of the host's memory. */
bool x09_is_split_by_a_region(const m6x09_cpu *cpu, const uint8_t *page);

/* hooks.c */
typedef struct page_events {
    unsigned on_read;
    unsigned on_write;
} page_events;

/* Renews cpu->marks for a page, and returns what is hooked anywhere on it. */
page_events x09_mark_page(m6x09_cpu *cpu, unsigned page);
void x09_call_hooks(m6x09_cpu *cpu, m6x09_event_kind kind, unsigned address, unsigned value);
void x09_call_flow_hooks(m6x09_cpu *cpu, m6x09_event_kind kind, unsigned address,
                         m6x09_interrupt interrupt, unsigned return_address);
void x09_free_hooks(m6x09_cpu *cpu);

#endif
