/* Snapshots of a bare CPU: its own memory, its regions, and the banks that are mapped. */
#include "common/harmless.h"
#include "machine/bare.h"

#define SNAPSHOT_KIND "flat"
#define OLDER_KIND "python cpu" /* which the Python package of release 1.0 wrote */

/* The fields of the host's memory start alike, so that none is lost unnoticed. */
#define HOST_FIELD "ram "                 /* the bytes that a range shows */
#define BANK_FIELD HOST_FIELD "bank "     /* which bytes of which buffer those are */
#define REGION_FIELD HOST_FIELD "region " /* all of a region */

enum {
    OFFSET_BITS = 40
};

typedef char field_name[M6X09_MAX_FIELD_NAME + 1];

/* The host's memory */

static void refuse_ram(m6x09_archive *archive, const char *what)
{
    char reason[128];
    snprintf(reason, sizeof reason, "snapshot holds banks of RAM that are not mapped here: %s",
             is_harmless(what, strlen(what)) ? what : "?");
    m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH, reason);
}

static bool name_region(const m6x09_cpu *cpu, unsigned region, field_name name)
{
    snprintf(name, sizeof(field_name), REGION_FIELD "%u", region);
    return m6x09_cpu_region_memory(cpu, region) != NULL;
}

static bool is_shown_bank(const x09_bare *bare, const mapping *each)
{
    return each->piece_count && is_bank(bare, &each->range);
}

/* A buffer's number and an offset in it. From now on that number must mean no other buffer. */
static uint64_t identify(x09_bare *bare, mapping *bank)
{
    numbered_buffer *buffer = x09_find_buffer(bare, bank->range.buffer);
    bank->is_kept |= !buffer->is_kept;
    buffer->is_kept = true;
    return (uint64_t)buffer->number << OFFSET_BITS | bank->range.offset;
}

static void list_bank(x09_bare *bare, mapping *bank, m6x09_archive *archive)
{
    const m6x09_range *range = &bank->range;
    uint8_t *bytes = range->buffer + range->offset;
    uint32_t size = range->last + 1U - range->first;
    m6x09_location location = locate_bytes(bare->cpu, (uintptr_t)bytes, size);
    uint64_t identity = location ? location : identify(bare, bank);

    field_name name;
    snprintf(bank->addresses, sizeof bank->addresses, "%04X-%04X", range->first, range->last);
    snprintf(name, sizeof name, BANK_FIELD "%s", bank->addresses);
    if (m6x09_archive_preview(archive, name, identity) != identity)
        refuse_ram(archive, bank->addresses);
    if (location || m6x09_archive_has(archive, name)) /* release 1.0 did not say */
        m6x09_archive_number(archive, name, identity, identity);
    snprintf(name, sizeof name, HOST_FIELD "%s", bank->addresses);
    if (!location)
        m6x09_archive_bytes(archive, name, bytes, size);
}

static const char *after(const char *prefix, const char *name)
{
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : NULL;
}

static bool has_place_for(const x09_bare *bare, const char *stored, const char *addresses)
{
    field_name name;
    for (unsigned region = 1; m6x09_cpu_region_size(bare->cpu, region); region++)
        if (name_region(bare->cpu, region, name) && strcmp(name, stored) == 0)
            return true;
    for (const mapping *each = bare->newest; each; each = each->older)
        if (is_shown_bank(bare, each) && strcmp(each->addresses, addresses) == 0)
            return true;
    return false;
}

static void list_host_memory(x09_bare *bare, m6x09_archive *archive)
{
    field_name name;
    for (unsigned region = 1; m6x09_cpu_region_size(bare->cpu, region); region++)
        if (name_region(bare->cpu, region, name))
            m6x09_archive_bytes(archive, name, m6x09_cpu_region_memory(bare->cpu, region),
                                m6x09_cpu_region_size(bare->cpu, region));
    for (mapping *each = bare->newest; each; each = each->older)
        if (is_shown_bank(bare, each))
            list_bank(bare, each, archive);

    for (size_t position = 0; m6x09_archive_next_name(archive, &position, name);) {
        const char *what = after(after(BANK_FIELD, name) ? BANK_FIELD : HOST_FIELD, name);
        if (what && !has_place_for(bare, name, what))
            refuse_ram(archive, what);
    }
}

/* The whole */

static void list_fields(void *user, m6x09_archive *archive)
{
    x09_bare *bare = user;
    m6x09_cpu_archive(bare->cpu, archive, "cpu");
    m6x09_archive_bytes(archive, "memory", bare->own_memory, sizeof bare->own_memory);
    m6x09_archive_bytes(archive, "read_only", bare->read_only, sizeof bare->read_only);
    list_host_memory(bare, archive);
}

size_t x09_bare_save(x09_bare *bare, void *buffer, size_t capacity)
{
    memmove(bare->own_memory, bare->memory, bare->size);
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

/* The older kind has only as many bytes as addresses, and does not say which are ROM. */
static void list_older_fields(const restoration *job, m6x09_archive *archive)
{
    x09_bare *bare = job->bare;
    m6x09_cpu_archive(bare->cpu, archive, "cpu");
    m6x09_archive_bytes(archive, "memory", bare->own_memory, job->address_count);
    list_host_memory(bare, archive);
}

static void restore_fields(void *user, m6x09_archive *archive)
{
    restoration *job = user;
    x09_bare *bare = job->bare;
    job->is_of_kind = true;
    m6x09_archive_group(archive, "cpu", preview_width, job);
    if (is_customised(bare) && job->address_count != address_count(bare->cpu))
        m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH,
                             "snapshot is for a CPU with another number of address bits");
    if (job->is_older)
        list_older_fields(job, archive);
    else
        list_fields(bare, archive);
}

m6x09_status x09_bare_restore(x09_bare *bare, const void *snapshot, size_t size, m6x09_error *error)
{
    restoration job = {.bare = bare};
    m6x09_error cause = M6X09_ERROR_INIT;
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
    memmove(bare->memory, bare->own_memory, bare->size);
    x09_refresh_ranges(bare, 0, MAX_ADDRESSES - 1);
    return M6X09_OK;
}
