/* A bare CPU's own memory: RAM throughout, of which any byte may be made ROM. */
#include "machine/bare.h"
#include <stdlib.h>

x09_bare *x09_bare_new(m6x09_cpu *cpu)
{
    x09_bare *bare = calloc(1, sizeof *bare);
    if (!bare)
        return NULL;
    bare->cpu = cpu;
    bare->memory = bare->own_memory;
    bare->size = MAX_ADDRESSES;
    if (x09_start_ranges(bare))
        return bare;
    free(bare);
    return NULL;
}

void x09_bare_free(x09_bare *bare)
{
    if (bare)
        x09_free_ranges(bare);
    free(bare);
}

uint8_t *m6x09_machine_memory(const m6x09_machine *machine)
{
    return machine->bare ? machine->bare->memory : NULL;
}

m6x09_status m6x09_machine_move_memory(m6x09_machine *machine, uint8_t *memory)
{
    x09_bare *bare = machine->bare;
    if (!bare)
        return M6X09_ERROR_UNSUPPORTED;
    if (is_customised(bare))
        return M6X09_ERROR_STATE;
    bare->size = address_count(bare->cpu);
    bare->memory = memcpy(memory, bare->own_memory, bare->size);
    x09_refresh_ranges(bare, 0, MAX_ADDRESSES - 1);
    return M6X09_OK;
}

/* Loading */

/* A 6805 file may suit several address widths by repeating its vectors where a narrower bus sees
 * them mirrored. Any other byte up there is kept, to be refused. */
static void drop_mirrors(const m6x09_image *image, uint32_t count, m6x09_image *kept)
{
    const uint8_t *bytes;
    for (uint32_t at = 0, size = 0; (bytes = m6x09_image_segment(image, at + size, &at, &size));)
        for (uint32_t i = 0; i < size; i++)
            if (at + i < count || bytes[i] != m6x09_image_byte(image, (uint16_t)((at + i) % count)))
                m6x09_image_put(kept, at + i, &bytes[i], 1);
}

static void make_rom(x09_bare *bare, const m6x09_image *image)
{
    for (uint32_t at = 0, size = 0; m6x09_image_segment(image, at + size, &at, &size);)
        set_read_only(bare, at, at + size - 1, true);
    x09_refresh_ranges(bare, 0, MAX_ADDRESSES - 1);
}

m6x09_status x09_bare_load(x09_bare *bare, const m6x09_image *image, bool is_rom,
                           m6x09_error *error)
{
    m6x09_image *kept = m6x09_image_new();
    if (!kept)
        return fail_for_memory(error);
    drop_mirrors(image, address_count(bare->cpu), kept);
    m6x09_status status = m6x09_cpu_load(bare->cpu, kept, error);
    if (status == M6X09_OK && is_rom)
        make_rom(bare, kept);
    m6x09_image_free(kept);
    return status;
}
