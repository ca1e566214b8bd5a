/* Puts memory back after each call of a sweep.
 *
 * A write hook notes the old bytes, which is slow. So the first few pages that calls write to lose
 * their hook, and are copied back whole instead. That would miss a write to another bank, so once
 * the map changes, every page has the hook for good. */
#ifndef M6X09_HARNESS_UNDO_H
#define M6X09_HARNESS_UNDO_H

#include "harness/harness.h"

enum {
    MAX_COPIED_PAGES = 16,
    MAX_PAGES = NO_ADDRESS >> PAGE_BITS_6805
};

typedef struct old_byte {
    uint8_t *memory;         /* NULL if a callback serves it */
    m6x09_location location; /* in that case */
    uint16_t address;
    uint8_t value;
} old_byte;

typedef struct undo_log {
    m6x09_cpu *cpu;
    m6x09_status status; /* once the log is incomplete, why */
    bool host_may_have_written;
    bool map_may_differ;
    bool hooks_everything;

    old_byte *bytes;
    size_t count, capacity;
    size_t count_at_remap; /* those before it are no longer in `is_noted` */

    m6x09_hook *hooks[MAX_COPIED_PAGES + 2]; /* between those pages, and then one for everything */
    size_t hook_count;
    uint16_t copied[MAX_COPIED_PAGES];
    size_t copied_count;

    /* Each is as the sweep found it. */
    uint8_t *read_map[MAX_PAGES], *write_map[MAX_PAGES];
    uint8_t memory[NO_ADDRESS];

    bool is_copied[MAX_PAGES];
    bool is_noted[NO_ADDRESS];
} undo_log;

/* NULL if memory runs out. */
undo_log *x09_undo_new(m6x09_cpu *cpu);
void x09_undo_free(undo_log *log);

/* Comes before a write. */
void x09_undo_note(undo_log *log, uint16_t address);

/* M6X09_ERROR_STATE if the map is not as it was, and M6X09_ERROR_MEMORY or M6X09_ERROR_LIMIT if a
 * write could not be noted. */
m6x09_status x09_undo(undo_log *log);

/* As a poke, which a sweep will undo. */
static inline bool store_byte(const m6x09_harness *harness, uint32_t address, uint8_t value)
{
    m6x09_cpu *cpu = harness->cpu;
    if (harness->undo && !harness->undo->is_copied[address >> cpu->page_bits])
        x09_undo_note(harness->undo, (uint16_t)address);
    uint8_t *byte = byte_in(cpu, cpu->map.write, address);
    if (byte)
        *byte = value;
    return byte || m6x09_cpu_poke(cpu, (uint16_t)address, value) == M6X09_OK;
}

#endif
