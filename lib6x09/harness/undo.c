#include "harness/undo.h"
#include "common/array.h"

enum {
    /* A call can note an address again only after a change of the map. */
    MAX_OLD_BYTES = 1 << 24
};

/* Noting */

void x09_undo_note(undo_log *log, uint16_t address)
{
    if (log->is_noted[address])
        return;
    uint8_t *memory = byte_in(log->cpu, log->cpu->map.write, address);
    int value = memory ? *memory : m6x09_cpu_peek(log->cpu, address);
    if (value < 0)
        return;
    if (log->count == MAX_OLD_BYTES || !RESERVE(log->bytes, log->capacity, log->count + 1)) {
        log->status = log->count == MAX_OLD_BYTES ? M6X09_ERROR_LIMIT : M6X09_ERROR_MEMORY;
        return;
    }
    m6x09_location location = memory ? 0 : m6x09_cpu_locate(log->cpu, address, M6X09_WRITE);
    log->bytes[log->count++] = (old_byte){memory, location, address, (uint8_t)value};
    log->is_noted[address] = true;
}

static void note_write(void *user, const m6x09_event *event)
{
    x09_undo_note(user, event->address);
}

static void forget_addresses(undo_log *log)
{
    for (; log->count_at_remap < log->count; log->count_at_remap++)
        log->is_noted[log->bytes[log->count_at_remap].address] = false;
}

/* Hooks */

static void add_hook(undo_log *log, uint32_t first, uint32_t last)
{
    if (m6x09_cpu_add_hook(log->cpu, M6X09_EVENT_WRITE, (uint16_t)first, (uint16_t)last, note_write,
                           log, &log->hooks[log->hook_count]) == M6X09_OK)
        log->hook_count++;
    else
        log->status = M6X09_ERROR_MEMORY;
}

static void remove_hooks(undo_log *log)
{
    while (log->hook_count)
        m6x09_cpu_remove_hook(log->cpu, log->hooks[--log->hook_count]);
}

static void hook_other_pages(undo_log *log)
{
    unsigned bits = log->cpu->page_bits;
    uint32_t end = (last_address(log->cpu) >> bits) + 1U;
    remove_hooks(log);
    for (uint32_t first = 0, page = 0; page <= end; page++) {
        if (page < end && !log->is_copied[page])
            continue;
        if (first < page)
            add_hook(log, first << bits, (page << bits) - 1);
        first = page + 1;
    }
}

static void before_remap(void *user)
{
    undo_log *log = user;
    forget_addresses(log);
    log->map_may_differ = true;
    if (!log->hooks_everything)
        add_hook(log, 0, last_address(log->cpu));
    log->hooks_everything = true;
}

/* Life */

static size_t map_size(const m6x09_cpu *cpu)
{
    return cpu->page_count * sizeof(uint8_t *);
}

undo_log *x09_undo_new(m6x09_cpu *cpu)
{
    undo_log *log = calloc(1, sizeof *log);
    if (!log)
        return NULL;
    log->cpu = cpu;
    memcpy(log->read_map, cpu->map.read, map_size(cpu));
    memcpy(log->write_map, cpu->map.write, map_size(cpu));
    for (size_t page = 0; page <= cpu->core.address_mask >> cpu->page_bits; page++)
        if (log->write_map[page])
            memcpy(&log->memory[page << cpu->page_bits], log->write_map[page],
                   m6x09_cpu_page_size(cpu));
    cpu->before_remap = before_remap;
    cpu->remap_user = log;
    hook_other_pages(log);
    if (log->status == M6X09_OK)
        return log;
    x09_undo_free(log);
    return NULL;
}

void x09_undo_free(undo_log *log)
{
    log->cpu->before_remap = NULL;
    remove_hooks(log);
    free(log->bytes);
    free(log);
}

/* Undoing */

/* ROM, and most registers of devices, read the same as before, and so are left alone. */
static void put_back_served_byte(m6x09_cpu *cpu, const old_byte *old)
{
    uint8_t *region = m6x09_cpu_region_memory(cpu, m6x09_location_region(old->location));
    if (region && m6x09_cpu_locate(cpu, old->address, M6X09_WRITE) != old->location)
        region[m6x09_location_offset(old->location)] = old->value;
    else if (m6x09_cpu_peek(cpu, old->address) != old->value)
        m6x09_cpu_poke(cpu, old->address, old->value);
}

static void copy_page_back(const undo_log *log, size_t page)
{
    if (log->cpu->page_bits == PAGE_BITS_6805) /* a size that is known needs no call */
        memcpy(log->write_map[page], &log->memory[page << PAGE_BITS_6805], 1 << PAGE_BITS_6805);
    else
        memcpy(log->write_map[page], &log->memory[page << PAGE_BITS_6809], 1 << PAGE_BITS_6809);
}

/* Returns true if the page of this byte is to be copied from now on. */
static bool start_copying(undo_log *log, const old_byte *old)
{
    uint16_t page = old->address >> log->cpu->page_bits;
    if (!old->memory || log->is_copied[page] || log->copied_count == MAX_COPIED_PAGES ||
        log->hooks_everything)
        return false;
    log->copied[log->copied_count++] = page;
    return log->is_copied[page] = true;
}

static void put_back_bytes(undo_log *log)
{
    bool copies_more = false;
    forget_addresses(log);
    while (log->count) {
        const old_byte *old = &log->bytes[--log->count];
        if (old->memory)
            *old->memory = old->value;
        else
            put_back_served_byte(log->cpu, old);
        copies_more |= start_copying(log, old);
    }
    log->count_at_remap = 0;
    if (copies_more && !log->hooks_everything)
        hook_other_pages(log);
}

static bool has_first_map(const undo_log *log)
{
    const m6x09_cpu *cpu = log->cpu;
    return memcmp(log->read_map, cpu->map.read, map_size(cpu)) == 0 &&
           memcmp(log->write_map, cpu->map.write, map_size(cpu)) == 0;
}

/* The pages come last, since a byte that was noted through a mirror may have been changed already.
 */
m6x09_status x09_undo(undo_log *log)
{
    if (X09_UNLIKELY(log->count))
        put_back_bytes(log);
    for (size_t i = 0; i < log->copied_count; i++)
        copy_page_back(log, log->copied[i]);
    if (X09_LIKELY(!log->host_may_have_written && !log->map_may_differ))
        return log->status;

    size_t last_page = last_address(log->cpu) >> log->cpu->page_bits;
    for (size_t page = 0; log->host_may_have_written && page <= last_page; page++)
        if (log->write_map[page])
            copy_page_back(log, page);
    log->host_may_have_written = log->map_may_differ = false;
    return has_first_map(log) ? log->status : M6X09_ERROR_STATE;
}
