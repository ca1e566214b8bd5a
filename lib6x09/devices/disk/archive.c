/* A drive in a snapshot: not the disk, but enough to tell whether it is still the same. */
#include "devices/disk/drive.h"

#include "common/array.h"
#include <stdio.h>

static uint64_t writes_made(const disk_drive *drive)
{
    return drive->journal.forgotten + drive->journal.done;
}

static uint64_t pack(extent run)
{
    return (uint64_t)run.first << 32 | run.end;
}

static uint64_t stored(m6x09_archive *archive, const char *name)
{
    return m6x09_archive_preview(archive, name, UINT64_MAX);
}

/* Returns false. */
static bool refuse(const disk_drive *drive, m6x09_archive *archive, const char *cause)
{
    char reason[256];
    if (*drive->name)
        snprintf(reason, sizeof reason, "snapshot does not match disk %.120s: %s", drive->name,
                 cause);
    else
        snprintf(reason, sizeof reason, "snapshot does not match drive %u: %s", drive->number,
                 cause);
    m6x09_archive_refuse(archive, M6X09_ERROR_MISMATCH, reason);
    return false;
}

static bool lack_memory(m6x09_archive *archive)
{
    m6x09_archive_refuse(archive, M6X09_ERROR_MEMORY, "out of memory");
    return false;
}

/* Checking */

static bool check_kind(disk_drive *drive, m6x09_archive *archive)
{
    uint64_t changed = stored(archive, "changed");
    if (stored(archive, "present") != (drive->disk.read != NULL))
        return refuse(drive, archive,
                      drive->disk.read ? "it was saved with no disk" : "it needs its disk");
    if (stored(archive, "sectors") != drive->sectors)
        return refuse(drive, archive, "the disk has another size");
    if (changed > M6X09_DISK_MAX_KEPT || stored(archive, "extents") > MAX_EXTENTS)
        return refuse(drive, archive, "it is damaged");
    if (changed && !drive->disk.scratch)
        return refuse(drive, archive, "it was saved with writes discarded, and needs that again");
    return x09_sector_list_reserve(&drive->scratch, (size_t)changed) || lack_memory(archive);
}

static bool take_extents(disk_drive *drive, m6x09_archive *archive)
{
    sector_set *set = &drive->restored;
    size_t count = (size_t)stored(archive, "extents");
    if (!RESERVE(set->extents, set->capacity, count))
        return lack_memory(archive);
    for (set->count = 0; set->count < count; set->count++) {
        char name[32];
        snprintf(name, sizeof name, "extent %lu", (unsigned long)set->count);
        uint64_t packed = stored(archive, name);
        extent run = {(uint32_t)(packed >> 32), (uint32_t)packed};
        if (run.first >= run.end || run.end > drive->sectors ||
            (set->count && run.first <= set->extents[set->count - 1].end))
            return refuse(drive, archive, "it is damaged");
        set->extents[set->count] = run;
        m6x09_archive_number(archive, name, 0, UINT64_MAX); /* steps to the next */
    }
    return true;
}

static bool matches_after(const disk_drive *drive, m6x09_archive *archive, size_t done)
{
    uint64_t digest;
    if (x09_drive_digest(drive, &drive->restored, done, &digest))
        return digest == stored(archive, "digest");
    m6x09_archive_refuse(archive, M6X09_ERROR_IO, "a disk could not be read");
    return false;
}

/* The snapshot is from a moment that the journal covers, or else suits the disk as it stands. */
static void check(disk_drive *drive, m6x09_archive *archive)
{
    if (!check_kind(drive, archive) || !take_extents(drive, archive))
        return;
    size_t all = drive->journal.before.count;
    uint64_t done = stored(archive, "writes") - drive->journal.forgotten;
    drive->restores_from_journal = done <= all && matches_after(drive, archive, (size_t)done);
    if (!drive->restores_from_journal && (done == all || !matches_after(drive, archive, all)))
        refuse(drive, archive, "the disk has changed since it was saved");
}

/* Saving and loading */

static void save_extents(const sector_set *set, m6x09_archive *archive)
{
    for (size_t i = 0; i < set->count; i++) {
        char name[32];
        snprintf(name, sizeof name, "extent %lu", (unsigned long)i);
        m6x09_archive_number(archive, name, pack(set->extents[i]), UINT64_MAX);
    }
}

static void adopt(disk_drive *drive, uint64_t writes)
{
    journal *log = &drive->journal;
    sector_set old = drive->used;
    drive->used = drive->restored;
    drive->restored = old;
    if (!drive->restores_from_journal) {
        x09_journal_forget(log, log->before.count);
        log->forgotten = writes;
    }
    log->done = (size_t)(writes - log->forgotten);
}

static void list_scratch(sector_list *kept, m6x09_archive *archive)
{
    uint64_t count = m6x09_archive_preview(archive, "changed", kept->count);
    kept->count =
        (size_t)m6x09_archive_number(archive, "changed", kept->count, M6X09_DISK_MAX_KEPT);
    if (count > M6X09_DISK_MAX_KEPT)
        return;
    m6x09_archive_bytes(archive, "numbers", kept->numbers, (size_t)count * sizeof *kept->numbers);
    m6x09_archive_bytes(archive, "contents", kept->contents,
                        (size_t)count * sizeof *kept->contents);
    if (m6x09_archive_loading(archive))
        x09_sector_list_find_bounds(kept);
}

void x09_drive_archive(void *user, m6x09_archive *archive)
{
    disk_drive *drive = user;
    m6x09_archive_number(archive, "present", drive->disk.read != NULL, true);
    m6x09_archive_number(archive, "sectors", drive->sectors, UINT32_MAX);
    uint64_t writes = m6x09_archive_number(archive, "writes", writes_made(drive), UINT64_MAX / 2);
    drive->digest = m6x09_archive_number(archive, "digest", drive->digest, UINT64_MAX);
    m6x09_archive_number(archive, "extents", drive->used.count, MAX_EXTENTS);

    if (m6x09_archive_loading(archive))
        adopt(drive, writes);
    else if (stored(archive, "present") != UINT64_MAX)
        check(drive, archive);
    else
        save_extents(&drive->used, archive);
    list_scratch(&drive->scratch, archive);
}
