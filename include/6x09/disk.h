/** @file
 * A disk or a memory card, which the library reaches only through the host's callbacks.
 *
 *     m6x09_disk disk = {sizeof disk, "card.img", file_size, read_file, write_file, file, false};
 *     m6x09_board_set_disk(board, 0, &disk, &error);
 *
 * Each sector goes to `write` as the guest completes it. Restoring an earlier snapshot undoes
 * later writes for the guest alone, and when the guest then repeats them they are not made again.
 * Only when it writes something else are the undone sectors put back on the disk.
 *
 * A snapshot does not hold the disk. It is refused if the disk has another size, or differs in a
 * sector that the guest had used.
 */
#ifndef M6X09_DISK_H
#define M6X09_DISK_H

#include <6x09/base.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    M6X09_SECTOR_SIZE = 512, /**< in bytes */
    /** The writes that can be undone, or the sectors that a scratch disk can change: 32 MB. */
    M6X09_DISK_MAX_KEPT = 1 << 16
};

/** Reads all `size` bytes from `offset` on, or returns false. */
typedef bool m6x09_disk_read_fn(void *user, uint64_t offset, void *data, size_t size);

/** Writes all `size` bytes at `offset`, or returns false. A write is always one whole sector, so it
 * lengthens a disk whose last sector is short. */
typedef bool m6x09_disk_write_fn(void *user, uint64_t offset, const void *data, size_t size);

/** A disk, as the host gives it to m6x09_board_set_disk(). */
typedef struct m6x09_disk {
    size_t size;                /**< sizeof(m6x09_disk) */
    const char *name;           /**< for errors; may be NULL */
    uint64_t length;            /**< in bytes, below 2 TB */
    m6x09_disk_read_fn *read;   /**< never NULL */
    m6x09_disk_write_fn *write; /**< NULL if the disk is read-only */
    void *user;                 /**< passed to both */
    bool scratch; /**< never call `write`: keep the guest's sectors in memory and in snapshots */
} m6x09_disk;

#ifdef __cplusplus
}
#endif

#endif
