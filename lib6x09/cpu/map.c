/* The memory map, and the tables that the engines make of it. */
#include "cpu/recorder.h"

static uintptr_t code_base(const m6x09_cpu *cpu, unsigned page)
{
    return (uintptr_t)cpu->map.read[page] - (page << cpu->page_bits);
}

/* An instruction may run on into the next page only if that follows in the host's memory too. */
static uint16_t code_end(const m6x09_cpu *cpu, unsigned page)
{
    const uint8_t *memory = cpu->map.read[page];
    uint32_t end = (page + 1) << cpu->page_bits;
    if (!memory)
        return 0;
    bool runs_on = end <= cpu->core.address_mask &&
                   cpu->map.read[page + 1] == memory + (1U << cpu->page_bits) &&
                   (!cpu->has_waits || waits_match_next_page(cpu, page));
    return (uint16_t)(runs_on ? end : end + 1 - instruction_reach(cpu->core.model));
}

/* The code of earlier pages may have run on into a page that has changed. */
static void cut_code_before(m6x09_cpu *cpu, unsigned page)
{
    if (!page-- || !cpu->code_ends[page])
        return;
    uint16_t end = cpu->code_ends[page] = code_end(cpu, page);
    while (page-- && cpu->code_ends[page] > end)
        cpu->code_ends[page] = end;
}

static void refresh_waits(m6x09_cpu *cpu, unsigned page)
{
    page_waits *waits = &cpu->waits[page];
    waits->dead = cpu->dead_cycles ? waits->read : 0;
    cpu->without_waits->read[page] = waits->read ? NULL : cpu->pages.read[page];
    cpu->without_waits->write[page] = waits->write ? NULL : cpu->pages.write[page];
}

static void refresh_page(m6x09_cpu *cpu, unsigned page)
{
    page_events hooked = {0, 0};
    if (cpu->hooks) {
        hooked = x09_mark_page(cpu, page);
        bool read_seen = hooked.on_read & (M6X09_EVENT_READ | M6X09_EVENT_CYCLE);
        bool write_seen = hooked.on_write & (M6X09_EVENT_WRITE | M6X09_EVENT_CYCLE);
        cpu->pages.read[page] = read_seen ? NULL : cpu->map.read[page];
        cpu->pages.write[page] = write_seen ? NULL : cpu->map.write[page];
    }
    if (cpu->has_waits)
        refresh_waits(cpu, page);
    code_table(cpu)[page] = code_base(cpu, page);
    uint16_t end = hooked.on_read & M6X09_EVENT_EXECUTE ? 0 : code_end(cpu, page);
    bool runs_on = end == (page + 1) << cpu->page_bits;
    cpu->code_ends[page] = runs_on && cpu->code_ends[page + 1] ? cpu->code_ends[page + 1] : end;
}

void x09_refresh_pages(m6x09_cpu *cpu, page_range range)
{
    outdate_translator(cpu, range);
    if (cpu->recorder)
        cpu->recorder->remapped(cpu->recorder->user, range);
    for (unsigned page = range.first + range.count; page-- > range.first;)
        refresh_page(cpu, page);
    cut_code_before(cpu, range.first);
    x09_choose_engine(cpu);
}

m6x09_status x09_page_range(const m6x09_cpu *cpu, uint32_t address, uint32_t size, unsigned access,
                            page_range *range)
{
    if (!access || access > (M6X09_READ | M6X09_WRITE))
        return M6X09_ERROR_ARGUMENT;
    if (address > 0xFFFF || size > 0x10000 - address ||
        ((address | size) & ((1U << cpu->page_bits) - 1)))
        return M6X09_ERROR_RANGE;
    unsigned first = address >> cpu->page_bits;
    unsigned end = (address + size) >> cpu->page_bits;
    range->first = first < cpu->page_count ? first : cpu->page_count;
    range->count = (end < cpu->page_count ? end : cpu->page_count) - range->first;
    return M6X09_OK;
}

/* Some hosts switch banks on every scan line. In groups, these loops become vector stores. */

static void fill_pages(uint8_t **pages, size_t count, uintptr_t memory, uintptr_t step)
{
    uintptr_t group[4] = {memory, memory + step, memory + 2 * step, memory + 3 * step};
    for (; count >= 4; count -= 4, pages += 4, memory += 4 * step) {
        for (size_t i = 0; i < 4; i++) {
            pages[i] = (uint8_t *)group[i];
            group[i] += 4 * step;
        }
    }
    for (; count; count--, memory += step)
        *pages++ = (uint8_t *)memory;
}

static void fill_code(uintptr_t *code, size_t count, uintptr_t base)
{
    for (; count >= 4; count -= 4, code += 4)
        for (size_t i = 0; i < 4; i++)
            code[i] = base;
    for (; count; count--)
        *code++ = base;
}

static void fill_ends(uint16_t *ends, size_t count, uint16_t end)
{
    for (; count >= 8; count -= 8, ends += 8)
        for (size_t i = 0; i < 8; i++)
            ends[i] = end;
    for (; count; count--)
        *ends++ = end;
}

/* Pages that were mapped together follow each other, so only the edges need working out. */
static void refresh_block(m6x09_cpu *cpu, page_range range)
{
    unsigned last = range.first + range.count - 1;
    unsigned top = cpu->core.address_mask >> cpu->page_bits;
    fill_code(code_table(cpu) + range.first, range.count, code_base(cpu, last));
    fill_ends(cpu->code_ends + range.first, range.count, code_end(cpu, last < top ? last : top));
    cut_code_before(cpu, range.first);
    x09_choose_engine(cpu);
}

/* Gives `memory` the kinds of access in `served`, and unmaps the others in `changed`. */
static m6x09_status change_map(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                               const uint8_t *memory, unsigned served, unsigned changed)
{
    page_range range;
    m6x09_status status = x09_page_range(cpu, address, size, changed, &range);
    if (status != M6X09_OK || !range.count)
        return status;
    if (X09_UNLIKELY(cpu->before_remap))
        cpu->before_remap(cpu->remap_user);

    for (unsigned access = M6X09_READ; access <= M6X09_WRITE; access++) {
        uintptr_t start = served & access ? (uintptr_t)memory : 0;
        if (changed & access)
            fill_pages((access == M6X09_READ ? cpu->map.read : cpu->map.write) + range.first,
                       range.count, start, start ? 1U << cpu->page_bits : 0);
    }
    if (cpu->hooks || cpu->has_waits || cpu->recorder) {
        x09_refresh_pages(cpu, range);
        return M6X09_OK;
    }
    outdate_translator(cpu, range);
    if (changed & M6X09_READ)
        refresh_block(cpu, range);
    return M6X09_OK;
}

m6x09_status m6x09_cpu_map(m6x09_cpu *cpu, uint32_t address, uint32_t size, uint8_t *memory,
                           unsigned access)
{
    if (!memory && !access)
        access = M6X09_READ | M6X09_WRITE;
    return change_map(cpu, address, size, memory, access, access);
}

m6x09_status m6x09_cpu_map_rom(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                               const uint8_t *memory)
{
    return change_map(cpu, address, size, memory, M6X09_READ, M6X09_READ | M6X09_WRITE);
}

uint32_t m6x09_cpu_page_size(const m6x09_cpu *cpu)
{
    return 1U << cpu->page_bits;
}

uint8_t *m6x09_cpu_mapped(const m6x09_cpu *cpu, uint16_t address, unsigned access)
{
    if (address > cpu->core.address_mask || (access != M6X09_READ && access != M6X09_WRITE))
        return NULL;
    return byte_in(cpu, access == M6X09_READ ? cpu->map.read : cpu->map.write, address);
}
