/* A drive: the host's disk as the guest sees it, which after going back in time is not what the
 * host holds.
 *
 * The host's disk always holds every write in the journal. The guest has made only the first
 * `done` of them, so it reads the disk with the rest undone.
 */
#ifndef M6X09_DEVICES_DISK_DRIVE_H
#define M6X09_DEVICES_DISK_DRIVE_H

#include "devices/disk/sectors.h"
#include <6x09/snapshot.h>

typedef struct journal_entry {
    uint64_t digest; /* of what the guest wrote */
    bool succeeded;
} journal_entry;

typedef struct journal {
    sector_list before; /* what each write replaced */
    journal_entry *entries;
    size_t capacity;
    size_t done;
    uint64_t forgotten; /* the writes before the first entry */
} journal;

/* Start it as zeroes but for the first two. */
typedef struct disk_drive {
    unsigned number;
    const m6x09_cpu *cpu; /* whose hooks are muted during a replay */

    m6x09_disk disk; /* `read` is NULL while the drive is empty */
    char name[256];
    uint32_t sectors;
    journal journal;
    sector_list scratch; /* the guest's own sectors, if disk.scratch */

    /* What a snapshot knows the disk by: the sectors used so far, and their contents' digest. */
    sector_set used;
    uint64_t digest;

    /* What the check of a snapshot found, for the pass that loads it. */
    sector_set restored;
    bool restores_from_journal;

    m6x09_error error; /* the first that the host has yet to take */
} disk_drive;

/* drive.c */

/* NULL empties the drive, and frees all that it holds. */
m6x09_status x09_drive_insert(disk_drive *drive, const m6x09_disk *disk, m6x09_error *error);

/* Each of these notes the cause when it fails. The first only checks that it is worth trying. */
bool x09_drive_allows(disk_drive *drive, uint32_t sector, bool writing);
bool x09_drive_read(disk_drive *drive, uint32_t sector, uint8_t data[M6X09_SECTOR_SIZE]);
bool x09_drive_write(disk_drive *drive, uint32_t sector, const uint8_t data[M6X09_SECTOR_SIZE]);

/* The digest of a set of sectors once `done` of the journal's writes have been made. */
bool x09_drive_digest(const disk_drive *drive, const sector_set *set, size_t done,
                      uint64_t *digest);

/* Drops the oldest entries of the journal. */
void x09_journal_forget(journal *log, size_t count);

/* archive.c */
m6x09_archive_fn x09_drive_archive;

#endif
