/* The memory of a bare CPU: RAM throughout, of which any byte may be made ROM. */
#include "machine/machine.h"
#include <stdlib.h>

#define SNAPSHOT_KIND "flat"
#define OLDER_KIND "python cpu" /* which the Python package of release 1.0 wrote */
#define HOST_FIELD "ram "

struct x09_bare {
    m6x09_cpu *cpu;

    /* Once a host has the memory, these two only carry it to and from a snapshot. */
    uint8_t memory[MAX_ADDRESSES];
    uint8_t read_only[MAX_ADDRESSES / 8];

    struct {
        uint8_t *memory; /* NULL until then */
        uint8_t *read_only;
        uint32_t size;
        m6x09_archive_fn *list;
        void *user;
    } host;
};

/* The bus */

/* Only pages that hold some ROM come here. */
static void write_beside_rom(void *user, uint16_t address, uint8_t value)
{
    x09_bare *bare = user;
    if (!(bare->read_only[address / 8] >> address % 8 & 1))
        bare->memory[address] = value;
}

static bool poke(void *user, uint16_t address, uint8_t value)
{
    ((x09_bare *)user)->memory[address] = value;
    return true;
}

static void map_memory(x09_bare *bare)
{
    static const uint8_t no_rom[256 / 8];
    uint32_t size = m6x09_cpu_page_size(bare->cpu);
    uint32_t count = address_count(bare->cpu);
    m6x09_cpu_map(bare->cpu, 0, count, bare->memory, M6X09_READ | M6X09_WRITE);
    for (uint32_t page = 0; page < count; page += size)
        if (memcmp(&bare->read_only[page / 8], no_rom, size / 8) != 0)
            m6x09_cpu_map(bare->cpu, page, size, NULL, M6X09_WRITE);
}

x09_bare *x09_bare_new(m6x09_cpu *cpu)
{
    x09_bare *bare = calloc(1, sizeof *bare);
    if (bare) {
        bare->cpu = cpu;
        m6x09_cpu_set_bus(cpu, NULL, write_beside_rom, bare);
        m6x09_cpu_set_inspector(cpu, NULL, poke, bare);
        map_memory(bare);
    }
    return bare;
}

static void copy_to_host(const x09_bare *bare)
{
    memcpy(bare->host.memory, bare->memory, bare->host.size);
    memcpy(bare->host.read_only, bare->read_only, bare->host.size / 8);
}

static void copy_from_host(x09_bare *bare)
{
    if (!bare->host.memory)
        return;
    memcpy(bare->memory, bare->host.memory, bare->host.size);
    memcpy(bare->read_only, bare->host.read_only, bare->host.size / 8);
}

m6x09_status m6x09_machine_take_memory(m6x09_machine *machine, uint8_t *memory, uint8_t *read_only,
                                       m6x09_archive_fn *list, void *user)
{
    x09_bare *bare = machine->bare;
    if (!bare)
        return M6X09_ERROR_UNSUPPORTED;
    if (bare->host.memory)
        return M6X09_ERROR_STATE;
    bare->host.memory = memory;
    bare->host.read_only = read_only;
    bare->host.size = address_count(bare->cpu);
    bare->host.list = list;
    bare->host.user = user;
    copy_to_host(bare);
    m6x09_cpu_map(bare->cpu, 0, bare->host.size, NULL, M6X09_READ | M6X09_WRITE);
    m6x09_cpu_set_bus(bare->cpu, NULL, NULL, NULL);
    m6x09_cpu_set_inspector(bare->cpu, NULL, NULL, NULL);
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
    uint8_t *read_only = bare->host.memory ? bare->host.read_only : bare->read_only;
    for (uint32_t at = 0, size = 0; m6x09_image_segment(image, at + size, &at, &size);)
        for (uint32_t address = at; address < at + size; address++)
            read_only[address / 8] |= (uint8_t)(1U << address % 8);
    if (!bare->host.memory)
        map_memory(bare);
}

m6x09_status x09_bare_load(x09_bare *bare, const m6x09_image *image, bool is_rom,
                           m6x09_error *error)
{
    m6x09_image *kept = m6x09_image_new();
    if (!kept)
        return no_memory(error);
    drop_mirrors(image, address_count(bare->cpu), kept);
    m6x09_status status = m6x09_cpu_load(bare->cpu, kept, error);
    if (status == M6X09_OK && is_rom)
        make_rom(bare, kept);
    m6x09_image_free(kept);
    return status;
}

/* Snapshots */

static void list_fields(void *user, m6x09_archive *archive)
{
    x09_bare *bare = user;
    m6x09_cpu_archive(bare->cpu, archive, "cpu");
    m6x09_archive_bytes(archive, "memory", bare->memory, sizeof bare->memory);
    m6x09_archive_bytes(archive, "read_only", bare->read_only, sizeof bare->read_only);
    if (bare->host.list)
        bare->host.list(bare->host.user, archive);
}

size_t x09_bare_save(x09_bare *bare, void *buffer, size_t capacity)
{
    copy_from_host(bare);
    return m6x09_snapshot_save(SNAPSHOT_KIND, list_fields, bare, buffer, capacity);
}

typedef struct restoration {
    x09_bare *bare;
    bool is_older;
    bool is_of_kind;
    uint32_t address_count; /* of the CPU in the snapshot */
} restoration;

static void preview_width(void *user, m6x09_archive *archive)
{
    restoration *job = user;
    uint64_t bits = m6x09_archive_preview(archive, "address bits", 16);
    job->address_count = bits < 16 ? UINT32_C(1) << bits : MAX_ADDRESSES;
}

static void refuse_host_fields(m6x09_archive *archive)
{
    char name[M6X09_MAX_FIELD_NAME + 1];
    for (size_t position = 0; m6x09_archive_next_name(archive, &position, name);)
        if (strncmp(name, HOST_FIELD, strlen(HOST_FIELD)) == 0)
            m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH,
                                 "snapshot holds banks of RAM, which this machine lacks");
}

/* The older kind has only as many bytes as addresses, and does not say which are ROM. */
static void list_older_fields(const restoration *job, m6x09_archive *archive)
{
    x09_bare *bare = job->bare;
    m6x09_cpu_archive(bare->cpu, archive, "cpu");
    m6x09_archive_bytes(archive, "memory", bare->memory, job->address_count);
    if (bare->host.list)
        bare->host.list(bare->host.user, archive);
}

static void restore_fields(void *user, m6x09_archive *archive)
{
    restoration *job = user;
    x09_bare *bare = job->bare;
    job->is_of_kind = true;
    m6x09_archive_group(archive, "cpu", preview_width, job);
    if (job->is_older)
        list_older_fields(job, archive);
    else
        list_fields(bare, archive);
    if (bare->host.memory && job->address_count != bare->host.size)
        m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH,
                             "snapshot is for a CPU with another number of address bits");
    if (!bare->host.list)
        refuse_host_fields(archive);
}

m6x09_status x09_bare_restore(x09_bare *bare, const void *snapshot, size_t size, m6x09_error *error)
{
    restoration job = {.bare = bare};
    m6x09_error cause = M6X09_ERROR_INIT;
    copy_from_host(bare);
    m6x09_status status =
        m6x09_snapshot_restore(SNAPSHOT_KIND, restore_fields, &job, snapshot, size, &cause);
    if (status == M6X09_ERROR_MISMATCH && !job.is_of_kind) {
        m6x09_error older_cause = M6X09_ERROR_INIT;
        job.is_older = true;
        status =
            m6x09_snapshot_restore(OLDER_KIND, restore_fields, &job, snapshot, size, &older_cause);
        if (job.is_of_kind)
            cause = older_cause;
    }
    if (status != M6X09_OK)
        return fail(error, status, "%s", cause.message);
    if (bare->host.memory)
        copy_to_host(bare);
    else
        map_memory(bare);
    return M6X09_OK;
}
