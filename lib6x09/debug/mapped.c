#include "mapped.h"

#include "common/error.h"
#include "locations.h"
#include <6x09/hooks.h>
#include <6x09/snapshot.h>
#include <stdlib.h>

typedef struct page {
    uint8_t *read;
    uint8_t *write;
    m6x09_hook *hook; /* on the first of a run of pages that are unmapped alike */
} page;

struct mapped_machine {
    m6x09_cpu *cpu;
    bool guarded; /* the hooks cover all that is unmapped in `pages` */
    bool reached_host;
    uint32_t page_size;
    size_t page_count;
    page pages[];
};

/* A 6805's address width may change, so there is room for the widest. */
static size_t max_pages(const m6x09_cpu *cpu)
{
    return 0x10000 / m6x09_cpu_page_size(cpu);
}

static void on_unmapped(void *user, const m6x09_event *event)
{
    mapped_machine *machine = user;
    m6x09_cycle_kind kind = m6x09_cpu_cycle_kind(machine->cpu);
    bool writing = event->kind == M6X09_EVENT_WRITE || kind == M6X09_CYCLE_WRITE;
    if (m6x09_cpu_mapped(machine->cpu, event->address, writing ? M6X09_WRITE : M6X09_READ))
        return;
    if (kind == M6X09_CYCLE_DEAD && !m6x09_cpu_get_option(machine->cpu, M6X09_OPTION_DEAD_CYCLES))
        return;
    machine->reached_host = true;
    m6x09_cpu_yield(machine->cpu);
}

static unsigned events_to_guard(const page *p)
{
    return !p->read ? M6X09_EVENT_CYCLE : !p->write ? M6X09_EVENT_WRITE : 0;
}

static void remove_guards(mapped_machine *machine)
{
    for (size_t i = 0, count = max_pages(machine->cpu); i < count; i++) {
        m6x09_cpu_remove_hook(machine->cpu, machine->pages[i].hook);
        machine->pages[i].hook = NULL;
    }
}

static bool add_guards(mapped_machine *machine)
{
    for (size_t first = 0, end = 0; first < machine->page_count; first = end) {
        unsigned events = events_to_guard(&machine->pages[first]);
        while (end < machine->page_count && events_to_guard(&machine->pages[end]) == events)
            end++;
        if (events &&
            m6x09_cpu_add_hook(machine->cpu, events, (uint16_t)(first * machine->page_size),
                               (uint16_t)(end * machine->page_size - 1), on_unmapped, machine,
                               &machine->pages[first].hook) != M6X09_OK)
            return false;
    }
    return true;
}

/* True if the map is not as it was. */
static bool read_map(mapped_machine *machine)
{
    size_t count = last_address(machine->cpu) / machine->page_size + 1;
    bool changed = count != machine->page_count;
    machine->page_count = count;
    for (size_t i = 0; i < count; i++) {
        page *p = &machine->pages[i];
        page old = *p;
        p->read = m6x09_cpu_mapped(machine->cpu, (uint16_t)(i * machine->page_size), M6X09_READ);
        p->write = m6x09_cpu_mapped(machine->cpu, (uint16_t)(i * machine->page_size), M6X09_WRITE);
        changed = changed || p->read != old.read || p->write != old.write;
    }
    return changed;
}

const char *x09_mapped_check(mapped_machine *machine, bool check_map)
{
    const char *why = NULL;
    if (machine->reached_host)
        why = "before it the program reached the host's callbacks, which cannot be rewound";
    machine->reached_host = false;
    if (((check_map || why) && read_map(machine)) || !machine->guarded) {
        remove_guards(machine);
        machine->guarded = add_guards(machine);
        why = machine->guarded ? "the host changed the memory map" : "the host ran out of memory";
    }
    return why;
}

mapped_machine *x09_mapped_new(m6x09_cpu *cpu)
{
    mapped_machine *machine = calloc(1, sizeof *machine + max_pages(cpu) * sizeof(page));
    if (!machine)
        return NULL;
    machine->cpu = cpu;
    machine->page_size = m6x09_cpu_page_size(cpu);
    x09_mapped_check(machine, true);
    if (machine->guarded)
        return machine;
    x09_mapped_free(machine);
    return NULL;
}

void x09_mapped_free(mapped_machine *machine)
{
    if (machine)
        remove_guards(machine);
    free(machine);
}

/* Each page has two sides, one to read and one to write. NULL for a side with no memory of its own.
 */
static uint8_t *side_at(const mapped_machine *machine, size_t index)
{
    const page *p = &machine->pages[index / 2];
    return index % 2 == 0 ? p->read : p->write != p->read ? p->write : NULL;
}

static size_t memory_size(const mapped_machine *machine)
{
    size_t size = 0;
    for (size_t i = 0; i < 2 * machine->page_count; i++)
        size += side_at(machine, i) ? machine->page_size : 0;
    return size;
}

size_t x09_mapped_save(void *user, void *buffer, size_t capacity)
{
    mapped_machine *machine = user;
    /* A hook may have changed the map, and the memory that was in it may be gone. */
    if (read_map(machine))
        machine->guarded = false;
    size_t cpu_size = m6x09_cpu_save(machine->cpu, NULL, 0);
    size_t size = cpu_size ? memory_size(machine) + cpu_size : 0;
    if (size == 0 || size > capacity)
        return size;

    uint8_t *at = buffer;
    for (size_t i = 0; i < 2 * machine->page_count; i++) {
        const uint8_t *side = side_at(machine, i);
        if (side) {
            memcpy(at, side, machine->page_size);
            at += machine->page_size;
        }
    }
    m6x09_cpu_save(machine->cpu, at, cpu_size);
    return size;
}

m6x09_status x09_mapped_restore(void *user, const void *snapshot, size_t size, m6x09_error *error)
{
    const mapped_machine *machine = user;
    const uint8_t *at = snapshot;
    size_t cpu_at = memory_size(machine);
    m6x09_status status = m6x09_cpu_restore(machine->cpu, at + cpu_at, size - cpu_at, error);
    for (size_t i = 0; status == M6X09_OK && i < 2 * machine->page_count; i++) {
        uint8_t *side = side_at(machine, i);
        /* A ROM that has never changed may lie in memory that the host cannot write. */
        if (side && memcmp(side, at, machine->page_size) != 0)
            memcpy(side, at, machine->page_size);
        at += side ? machine->page_size : 0;
    }
    return status;
}
