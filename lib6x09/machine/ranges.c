/* Which of a bare CPU's ranges shows where, and the numbers of their buffers. */
#include "common/array.h"
#include "machine/bare.h"

bool x09_start_ranges(x09_bare *bare)
{
    mapping *own = malloc(sizeof *own);
    if (!own || !RESERVE(bare->pieces, bare->piece_capacity, 2)) {
        free(own);
        return false;
    }
    *own = (mapping){.range.last = MAX_ADDRESSES - 1, .piece_count = 1, .is_own = true};
    bare->newest = own;
    bare->pieces[bare->piece_count++] = (piece){0, own};
    bare->pieces[bare->piece_count++] = (piece){MAX_ADDRESSES, NULL};
    x09_connect_bus(bare);
    x09_refresh_ranges(bare, 0, MAX_ADDRESSES - 1);
    return true;
}

void x09_free_ranges(x09_bare *bare)
{
    for (mapping *each = bare->newest, *older; each; each = older) {
        older = each->older;
        free(each);
    }
    free(bare->pieces);
    free(bare->buffers);
}

/* Buffers */

numbered_buffer *x09_find_buffer(const x09_bare *bare, const uint8_t *start)
{
    for (size_t i = 0; i < bare->buffer_count; i++)
        if (bare->buffers[i].start == start)
            return &bare->buffers[i];
    return NULL;
}

uint32_t m6x09_machine_buffer_number(const m6x09_machine *machine, const uint8_t *buffer)
{
    const numbered_buffer *found = machine->bare ? x09_find_buffer(machine->bare, buffer) : NULL;
    return found ? found->number : 0;
}

static void number_buffer(x09_bare *bare, mapping *added)
{
    const m6x09_range *range = &added->range;
    if (x09_find_buffer(bare, range->buffer) ||
        locate_bytes(bare->cpu, (uintptr_t)(range->buffer + range->offset),
                     range->last + 1U - range->first))
        return;
    uint32_t number = range->number ? range->number : bare->last_number + 1;
    if (number > bare->last_number)
        bare->last_number = number;
    added->is_kept = range->number != 0; /* since the original's snapshots may name it */
    bare->buffers[bare->buffer_count++] = (numbered_buffer){range->buffer, number, added->is_kept};
}

/* Mapping */

static void cover(x09_bare *bare, mapping *added)
{
    uint32_t end = added->range.last + 1U;
    piece *low = x09_find_piece(bare, added->range.first);
    piece *high = x09_find_piece(bare, added->range.last);
    piece replacements[3];
    size_t count = 0;
    if (low->first < added->range.first)
        replacements[count++] = *low;
    replacements[count++] = (piece){added->range.first, added};
    if (end < high[1].first)
        replacements[count++] = (piece){end, high->shows};

    for (piece *each = low; each <= high; each++)
        each->shows->piece_count--;
    for (size_t i = 0; i < count; i++)
        replacements[i].shows->piece_count++;
    size_t after = (size_t)(bare->pieces + bare->piece_count - (high + 1));
    memmove(low + count, high + 1, after * sizeof *low);
    memcpy(low, replacements, count * sizeof *low);
    bare->piece_count = (size_t)(low - bare->pieces) + count + after;
}

/* The host is told last, since it may map again. */
void x09_release_covered(x09_bare *bare)
{
    mapping *covered = NULL;
    for (mapping **link = &bare->newest, *each; (each = *link);) {
        if (each->piece_count || each->is_kept || each->is_being_copied) {
            link = &each->older;
        } else {
            *link = each->older;
            each->older = covered;
            covered = each;
        }
    }
    for (mapping *older; covered; covered = older) {
        older = covered->older;
        if (covered->range.release)
            covered->range.release(covered->range.user);
        free(covered);
    }
}

static m6x09_status check_location(const m6x09_cpu *cpu, const m6x09_range *range,
                                   m6x09_error *error)
{
    uint32_t size = range->last + 1U - range->first;
    if ((range->first | size) % m6x09_cpu_page_size(cpu))
        return fail(error, M6X09_ERROR_RANGE, "only whole pages can stand for a location");
    if (m6x09_location_offset(range->location) + size >
        m6x09_cpu_region_size(cpu, m6x09_location_region(range->location)))
        return fail(error, M6X09_ERROR_RANGE, "the range goes past the end of its region");
    return M6X09_OK;
}

static m6x09_status check_range(const x09_bare *bare, const m6x09_range *range, m6x09_error *error)
{
    if (!bare)
        return fail(error, M6X09_ERROR_UNSUPPORTED, "only a bare CPU takes ranges");
    if (!HAS_FIELD(range, m6x09_range, user))
        return fail(error, M6X09_ERROR_ARGUMENT, "the range's size is not set");
    if ((unsigned)range->kind > M6X09_RANGE_IO)
        return fail(error, M6X09_ERROR_ARGUMENT, "a range is RAM, ROM or I/O");
    if (range->first > range->last || range->last >= address_count(bare->cpu))
        return fail(error, M6X09_ERROR_RANGE, "%04X-%04X is no range of this CPU's addresses",
                    range->first, range->last);
    bool has_location = range->kind == M6X09_RANGE_IO && m6x09_location_region(range->location);
    return has_location ? check_location(bare->cpu, range, error) : M6X09_OK;
}

/* After this, nothing that mapping does can fail. An empty location only makes its table. */
static bool make_room(x09_bare *bare)
{
    return RESERVE(bare->pieces, bare->piece_capacity, bare->piece_count + 2) &&
           RESERVE(bare->buffers, bare->buffer_capacity, bare->buffer_count + 1) &&
           (!m6x09_cpu_region_size(bare->cpu, 1) ||
            m6x09_cpu_set_location(bare->cpu, 0, 0, 0, M6X09_READ) == M6X09_OK);
}

static mapping new_mapping(const x09_bare *bare, const m6x09_range *range)
{
    mapping made = {.range = *range, .older = bare->newest};
    if (!m6x09_location_region(range->location))
        made.range.location = 0;
    if (range->kind == M6X09_RANGE_IO)
        made.range.buffer = NULL;
    else
        made.is_own =
            !range->buffer || (range->first < bare->size &&
                               range->buffer + range->offset == bare->memory + range->first);
    if (range->kind != M6X09_RANGE_ROM || made.is_own)
        made.range.copy = NULL;
    return made;
}

m6x09_status m6x09_machine_map(m6x09_machine *machine, const m6x09_range *range, m6x09_error *error)
{
    x09_bare *bare = machine->bare;
    m6x09_status status = check_range(bare, range, error);
    if (status != M6X09_OK)
        return status;
    mapping *added = make_room(bare) ? malloc(sizeof *added) : NULL;
    if (!added)
        return fail_for_memory(error);

    *added = new_mapping(bare, range);
    bare->newest = added;
    if (!bare->has_ranges) {
        bare->has_ranges = true;
        x09_connect_bus(bare);
    }
    if (is_bank(bare, range))
        number_buffer(bare, added);
    if (added->is_own)
        set_read_only(bare, range->first, range->last, range->kind == M6X09_RANGE_ROM);
    cover(bare, added);
    x09_refresh_ranges(bare, range->first, range->last);
    x09_release_covered(bare);
    return M6X09_OK;
}
