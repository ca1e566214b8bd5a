/* A board's drives. */
#include "parts.h"

disk_drive *x09_board_add_drive(m6x09_board *board)
{
    disk_drive *drive = &board->drives[board->drive_count];
    drive->number = board->drive_count++;
    drive->cpu = board->cpu;
    return drive;
}

unsigned m6x09_board_drive_count(const m6x09_board *board)
{
    return board->drive_count;
}

m6x09_status m6x09_board_set_disk(m6x09_board *board, unsigned drive, const m6x09_disk *disk,
                                  m6x09_error *error)
{
    if (!board->drive_count)
        return fail(error, M6X09_ERROR_UNSUPPORTED, "%s has no disk drive", board->name);
    if (drive >= board->drive_count)
        return fail(error, M6X09_ERROR_RANGE, "%s has only %u disk drive%s", board->name,
                    board->drive_count, board->drive_count > 1 ? "s" : "");
    return x09_drive_insert(&board->drives[drive], disk, error);
}

m6x09_status m6x09_board_disk_error(m6x09_board *board, m6x09_error *error)
{
    for (unsigned i = 0; i < board->drive_count; i++) {
        m6x09_error *kept = &board->drives[i].error;
        m6x09_status status = kept->status;
        kept->status = M6X09_OK;
        if (status != M6X09_OK)
            return fail_at(error, status, kept->file, 0, "%s", kept->message);
    }
    return M6X09_OK;
}

void x09_disks_archive(m6x09_board *board, m6x09_archive *archive)
{
    for (unsigned i = 0; i < board->drive_count; i++) {
        char name[MAX_NAME + 1];
        snprintf(name, sizeof name, "drive %u", i);
        m6x09_archive_group(archive, name, x09_drive_archive, &board->drives[i]);
    }
}

void x09_disks_free(m6x09_board *board)
{
    for (unsigned i = 0; i < board->drive_count; i++)
        x09_drive_insert(&board->drives[i], NULL, NULL);
}
