#include "devices/disk/drive.h"

#include "common/array.h"
#include "common/error.h"
#include "common/sized.h"
#include "devices/digest.h"
#include "devices/timing.h"
#include <6x09/hooks.h>

enum {
    BATCH_SECTORS = 32,
    /* A disk is known from the start by its head, where file systems keep their maps, and by a
     * sample of the rest. */
    HEAD_SECTORS = 2048,
    SAMPLES = 64
};

/* Returns false. A replay has met the same error before. */
PRINTF_LIKE(3, 4)
static bool note_error(disk_drive *drive, m6x09_status status, const char *format, ...)
{
    if (drive->error.status != M6X09_OK || m6x09_cpu_hooks_muted(drive->cpu))
        return false;
    va_list arguments;
    va_start(arguments, format);
    drive->error.size = sizeof drive->error;
    describe_error(&drive->error, status, drive->name, 0, format, arguments);
    va_end(arguments);
    return false;
}

static uint64_t offset_of(uint32_t sector)
{
    return (uint64_t)sector * M6X09_SECTOR_SIZE;
}

static uint64_t digest_sector(uint32_t sector, const uint8_t *data)
{
    return digest_bytes(digest_number(0, sector), data, M6X09_SECTOR_SIZE);
}

/* Reading */

static bool read_run(const disk_drive *drive, extent run, size_t done, uint8_t *data)
{
    size_t size = (size_t)offset_of(run.end - run.first);
    size_t present = (size_t)earlier(size, drive->disk.length - offset_of(run.first));
    memset(data + present, 0, size - present);
    if (!drive->disk.read(drive->disk.user, offset_of(run.first), data, present))
        return false;
    x09_sector_list_patch(&drive->journal.before, done, run, data);
    return true;
}

bool x09_drive_digest(const disk_drive *drive, const sector_set *set, size_t done, uint64_t *digest)
{
    uint8_t data[BATCH_SECTORS * M6X09_SECTOR_SIZE];
    *digest = 0;
    for (size_t i = 0; i < set->count; i++) {
        extent whole = set->extents[i];
        for (extent run = {whole.first, 0}; run.first < whole.end; run.first = run.end) {
            run.end = (uint32_t)earlier((uint64_t)run.first + BATCH_SECTORS, whole.end);
            if (!read_run(drive, run, done, data))
                return false;
            for (uint32_t sector = run.first; sector < run.end; sector++)
                *digest ^= digest_sector(sector, data + offset_of(sector - run.first));
        }
    }
    return true;
}

bool x09_drive_allows(disk_drive *drive, uint32_t sector, bool writing)
{
    if (!drive->disk.read)
        return note_error(drive, M6X09_ERROR_STATE, "there is no disk in drive %u", drive->number);
    if (sector >= drive->sectors)
        return note_error(drive, M6X09_ERROR_RANGE,
                          "the disk is too short to %s sector %lu: it has %lu of %d bytes",
                          writing ? "write" : "read", (unsigned long)sector,
                          (unsigned long)drive->sectors, M6X09_SECTOR_SIZE);
    if (writing && !drive->disk.write && !drive->disk.scratch)
        return note_error(drive, M6X09_ERROR_UNSUPPORTED,
                          "the disk is read-only, so sector %lu was not written",
                          (unsigned long)sector);
    return true;
}

bool x09_drive_read(disk_drive *drive, uint32_t sector, uint8_t data[M6X09_SECTOR_SIZE])
{
    if (!x09_drive_allows(drive, sector, false))
        return false;
    extent run = {sector, sector + 1};
    if (!read_run(drive, run, drive->journal.done, data))
        return note_error(drive, M6X09_ERROR_IO, "sector %lu could not be read",
                          (unsigned long)sector);
    if (x09_sector_set_add(&drive->used, sector))
        drive->digest ^= digest_sector(sector, data);
    x09_sector_list_patch(&drive->scratch, 0, run, data);
    return true;
}

/* Writing */

static bool write_to_scratch(disk_drive *drive, uint32_t sector, const uint8_t *data)
{
    sector_list *kept = &drive->scratch;
    for (size_t i = may_be_listed(kept, (extent){sector, sector + 1}) ? kept->count : 0; i--;) {
        if (listed_sector(kept, i) == sector) {
            memcpy(kept->contents[i], data, M6X09_SECTOR_SIZE);
            return true;
        }
    }
    if (kept->count == M6X09_DISK_MAX_KEPT)
        return note_error(drive, M6X09_ERROR_LIMIT,
                          "the disk is full: only %d changed sectors can be kept in memory",
                          M6X09_DISK_MAX_KEPT);
    return x09_sector_list_add(kept, sector, data) ||
           note_error(drive, M6X09_ERROR_MEMORY, "out of memory for sector %lu",
                      (unsigned long)sector);
}

static bool write_to_host(disk_drive *drive, uint32_t sector, const uint8_t *data)
{
    m6x09_disk *disk = &drive->disk;
    if (!disk->write(disk->user, offset_of(sector), data, M6X09_SECTOR_SIZE))
        return note_error(drive, M6X09_ERROR_IO, "sector %lu could not be written",
                          (unsigned long)sector);
    disk->length = later(disk->length, offset_of(sector + 1));
    return true;
}

void x09_journal_forget(journal *log, size_t count)
{
    x09_sector_list_drop_first(&log->before, count);
    if (log->before.count)
        memmove(log->entries, log->entries + count, log->before.count * sizeof *log->entries);
    log->forgotten += count;
    log->done = log->before.count;
}

/* Without memory the write still counts, though nothing before it can be undone. */
static void record(journal *log, uint32_t sector, const uint8_t *before, journal_entry entry)
{
    if (log->done == M6X09_DISK_MAX_KEPT)
        x09_journal_forget(log, M6X09_DISK_MAX_KEPT / 4);
    if (RESERVE(log->entries, log->capacity, log->done + 1) &&
        x09_sector_list_add(&log->before, sector, before)) {
        log->entries[log->done++] = entry;
    } else {
        x09_journal_forget(log, log->done);
        log->forgotten++;
    }
}

/* The guest has taken another course. Newest first, so the host's disk is at every moment one that
 * the guest once had. */
static bool take_back_undone_writes(disk_drive *drive)
{
    journal *log = &drive->journal;
    for (; log->before.count > log->done; log->before.count--) {
        size_t last = log->before.count - 1;
        if (log->entries[last].succeeded &&
            !write_to_host(drive, listed_sector(&log->before, last), log->before.contents[last]))
            return false;
    }
    return true;
}

static bool is_repeat(const journal *log, uint32_t sector, uint64_t digest)
{
    return log->done < log->before.count && listed_sector(&log->before, log->done) == sector &&
           log->entries[log->done].digest == digest;
}

bool x09_drive_write(disk_drive *drive, uint32_t sector, const uint8_t data[M6X09_SECTOR_SIZE])
{
    journal *log = &drive->journal;
    uint8_t before[M6X09_SECTOR_SIZE];
    if (!x09_drive_allows(drive, sector, true) || !x09_drive_read(drive, sector, before))
        return false;
    if (drive->disk.scratch)
        return write_to_scratch(drive, sector, data);

    journal_entry entry = {digest_sector(sector, data), false};
    if (is_repeat(log, sector, entry.digest)) {
        entry = log->entries[log->done++];
    } else if (take_back_undone_writes(drive)) {
        entry.succeeded = write_to_host(drive, sector, data);
        record(log, sector, before, entry);
    }
    if (entry.succeeded && x09_sector_set_has(&drive->used, sector))
        drive->digest ^= digest_sector(sector, before) ^ entry.digest;
    return entry.succeeded;
}

/* Changing disks */

static void free_list(sector_list *list)
{
    free(list->numbers);
    free(list->contents);
}

static bool choose_sample(sector_set *set, uint32_t sectors)
{
    if (!RESERVE(set->extents, set->capacity, 1 + SAMPLES))
        return false;
    if (sectors)
        set->extents[set->count++] = (extent){0, (uint32_t)earlier(sectors, HEAD_SECTORS)};
    for (uint64_t i = 1; sectors && i <= SAMPLES; i++)
        x09_sector_set_add(set, (uint32_t)((sectors - 1) * i / SAMPLES));
    return true;
}

static m6x09_status open_disk(disk_drive *drive, const m6x09_disk *disk, m6x09_error *error)
{
    if (!HAS_FIELD(disk, m6x09_disk, scratch) || !disk->read)
        return fail(error, M6X09_ERROR_ARGUMENT, "a disk needs its size field and a read function");
    if (disk->length > offset_of(UINT32_MAX))
        return fail_at(error, M6X09_ERROR_LIMIT, disk->name, 0, "a disk must be below 2 TB");
    drive->disk = *disk;
    drive->disk.name = NULL;
    snprintf(drive->name, sizeof drive->name, "%s", disk->name ? disk->name : "");
    drive->sectors = (uint32_t)((disk->length + M6X09_SECTOR_SIZE - 1) / M6X09_SECTOR_SIZE);
    if (!choose_sample(&drive->used, drive->sectors))
        return fail_for_memory(error);
    if (!x09_drive_digest(drive, &drive->used, 0, &drive->digest))
        return fail_at(error, M6X09_ERROR_IO, disk->name, 0, "the disk could not be read");
    return M6X09_OK;
}

m6x09_status x09_drive_insert(disk_drive *drive, const m6x09_disk *disk, m6x09_error *error)
{
    disk_drive fresh = {.number = drive->number, .cpu = drive->cpu};
    m6x09_status status = disk ? open_disk(&fresh, disk, error) : M6X09_OK;
    if (status != M6X09_OK) {
        free(fresh.used.extents);
        return status;
    }
    free_list(&drive->journal.before);
    free_list(&drive->scratch);
    free(drive->journal.entries);
    free(drive->used.extents);
    free(drive->restored.extents);
    *drive = fresh;
    return M6X09_OK;
}
