/** @file
 * Snapshots: of a CPU, or of a whole machine that lists its own fields.
 *
 * One function lists an object's state, and serves for both saving and restoring:
 *
 *     static void list_fields(void *user, m6x09_archive *archive)
 *     {
 *         struct machine *machine = user;
 *         m6x09_cpu_archive(machine->cpu, archive, "cpu");
 *         machine->bank = m6x09_archive_number(archive, "bank", machine->bank, 3);
 *         m6x09_archive_bytes(archive, "ram", machine->ram, sizeof machine->ram);
 *     }
 *
 * Restoring calls it twice: to check every field, then to load them. So a snapshot that is refused
 * changes nothing. A snapshot holds no pointers and is the same on every host.
 */
#ifndef M6X09_SNAPSHOT_H
#define M6X09_SNAPSHOT_H

#include <6x09/cpu.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Saves a CPU between runs or ticks: registers, time, lines and geometry, but no memory, map or
 * callback. Returns the size of the snapshot, which is in `buffer` only if that is at most
 * `capacity`; so NULL and 0 ask for the size. Returns 0 during a bus callback. */
M6X09_API size_t m6x09_cpu_save(const m6x09_cpu *cpu, void *buffer, size_t capacity);

/** Restores what m6x09_cpu_save() saved. It refuses a snapshot that is damaged, truncated, newer or
 * for another model, and any during a bus callback; the CPU is then unchanged. */
M6X09_API m6x09_status m6x09_cpu_restore(m6x09_cpu *cpu, const void *snapshot, size_t size,
                                         m6x09_error *error);

/** @name Snapshots of anything else
 *
 * A kind or a field is named by 1 to 31 characters. */

enum {
    M6X09_MAX_FIELD_NAME = 31 /**< in characters, without the NUL */
};

/** A snapshot that is being saved or restored. It lasts only for the call that is given it. */
typedef struct m6x09_archive m6x09_archive;

/** Lists an object's fields, by calling m6x09_archive_number() and its kin. */
typedef void m6x09_archive_fn(void *user, m6x09_archive *archive);

/** As m6x09_cpu_save(), for the fields that `list` gives. `kind` names the machine. Returns 0 if
 * `list` refuses. It does not allocate. */
M6X09_API size_t m6x09_snapshot_save(const char *kind, m6x09_archive_fn *list, void *user,
                                     void *buffer, size_t capacity);

/** As m6x09_cpu_restore(), for the fields that `list` gives. M6X09_ERROR_MISMATCH if the snapshot
 * is of another `kind`. It does not allocate. */
M6X09_API m6x09_status m6x09_snapshot_restore(const char *kind, m6x09_archive_fn *list, void *user,
                                              const void *snapshot, size_t size,
                                              m6x09_error *error);

/** Lists a number up to `most`. Returns the stored one when loading and `value` otherwise. */
M6X09_API uint64_t m6x09_archive_number(m6x09_archive *archive, const char *name, uint64_t value,
                                        uint64_t most);

/** Lists exactly `size` bytes, which are overwritten only when loading. */
M6X09_API void m6x09_archive_bytes(m6x09_archive *archive, const char *name, void *bytes,
                                   size_t size);

/** Lists the fields that `list` gives, under one name, such as those of a device. */
M6X09_API void m6x09_archive_group(m6x09_archive *archive, const char *name, m6x09_archive_fn *list,
                                   void *user);

/** Lists a CPU as a group. Loading it leaves its map and its alarm for the host to set again. */
M6X09_API void m6x09_cpu_archive(m6x09_cpu *cpu, m6x09_archive *archive, const char *name);

/** True in the pass that loads, which is the time to rebuild what follows from the fields. */
M6X09_API bool m6x09_archive_loading(const m6x09_archive *archive);

/** False if the snapshot being restored lacks a field, as one from before it was added does. */
M6X09_API bool m6x09_archive_has(m6x09_archive *archive, const char *name);

/** Lists the fields that the snapshot being restored has in this group, so that a machine can
 * refuse one that it would lose. `*position` starts at 0, and `name` has room for the longest name
 * and a NUL. False after the last, and when saving. */
M6X09_API bool m6x09_archive_next_name(const m6x09_archive *archive, size_t *position, char *name);

/** Gives a stored number even in the pass that only checks, for a rule that spans fields or a count
 * that decides which fields follow. It gives `value` when saving, or if there is no such number. It
 * lists no field. */
M6X09_API uint64_t m6x09_archive_preview(m6x09_archive *archive, const char *name, uint64_t value);

/** Makes the save fail, or the restore if it is still in the pass that checks. Of several refusals,
 * the first is reported. */
M6X09_API void m6x09_archive_refuse(m6x09_archive *archive, m6x09_status status,
                                    const char *reason);

#ifdef __cplusplus
}
#endif

#endif
