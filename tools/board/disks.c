/* --disk: a file as a board's disk. */
#include "claims.h"
#include "host.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_MESSAGES = 20
};

/* After a call that moved `moved` bytes of the `size` that were left. */
static bool goes_on(disk_file *file, ssize_t moved, uint64_t *offset, size_t *size)
{
    if (moved > 0) {
        *offset += (uint64_t)moved;
        *size -= (size_t)moved;
    } else if (moved == 0 || errno != EINTR) {
        file->cause = moved ? strerror(errno) : "the file has been cut short";
        return false;
    }
    return true;
}

static bool read_disk(void *user, uint64_t offset, void *data, size_t size)
{
    disk_file *file = user;
    for (char *end = (char *)data + size; size;)
        if (!goes_on(file, pread(file->descriptor, end - size, size, (off_t)offset), &offset,
                     &size))
            return false;
    return true;
}

static bool write_disk(void *user, uint64_t offset, const void *data, size_t size)
{
    disk_file *file = user;
    for (const char *end = (const char *)data + size; size;)
        if (!goes_on(file, pwrite(file->descriptor, end - size, size, (off_t)offset), &offset,
                     &size))
            return false;
    file->was_written = true;
    return true;
}

/* A file without write permission is read-only for root too. */
static outcome open_file(disk_file *file, bool *writable)
{
    struct stat status;
    if (stat(file->path, &status) != 0)
        return system_failure(file->path);
    if (!S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode))
        return failure("%s: a disk must be a file or a block device", file->path);
    *writable &= (status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) != 0;
    file->descriptor = *writable ? open(file->path, O_RDWR) : -1;
    if (file->descriptor < 0) {
        *writable = false;
        file->descriptor = open(file->path, O_RDONLY);
    }
    if (file->descriptor < 0)
        return system_failure(file->path);
    file->is_open = true;
    file->device = status.st_dev;
    file->inode = status.st_ino;
    return SUCCESS;
}

/* Two guests on one disk would ruin it. A file system without locks is taken on trust. */
static outcome keep_others_out(const board_host *host, const disk_file *file, bool writable)
{
    for (const disk_file *other = host->disks; other < file; other++)
        if (writable && other->device == file->device && other->inode == file->inode)
            return bad_usage("%s is in two drives", file->path);
    struct flock lock = {.l_type = writable ? F_WRLCK : F_RDLCK, .l_whence = SEEK_SET};
    if (fcntl(file->descriptor, F_SETLK, &lock) != 0 && (errno == EACCES || errno == EAGAIN))
        return failure("%s: another program is using this disk", file->path);
    return SUCCESS;
}

static outcome insert(board_host *host, unsigned drive, const char *path, bool scratch)
{
    disk_file *file = &host->disks[drive];
    bool writable = !scratch;
    file->path = path;
    TRY(open_file(file, &writable));
    TRY(keep_others_out(host, file, writable));
    claim *until_exit;
    TRY(writable ? claim_output(path, CONTENT_ANY, false, &until_exit)
                 : claim_input(path, CONTENT_ANY));
    off_t length = lseek(file->descriptor, 0, SEEK_END);
    if (length < 0)
        return system_failure(path);

    m6x09_disk disk = {.size = sizeof disk,
                       .name = path,
                       .length = (uint64_t)length,
                       .read = read_disk,
                       .write = writable ? write_disk : NULL,
                       .user = file,
                       .scratch = scratch};
    m6x09_error error = M6X09_ERROR_INIT;
    if (m6x09_board_set_disk(host->board, drive, &disk, &error) == M6X09_OK)
        return SUCCESS;
    return file->cause ? failure("%s: %s", path, file->cause) : library_failure(path, &error);
}

outcome disks_open(board_host *host, const command_line *line)
{
    unsigned drives = m6x09_board_drive_count(host->board);
    bool scratch = option_given(line, "--discard-writes");
    unsigned drive = 0;
    const char *path;
    for (size_t at = 0; (path = next_value(line, "--disk", &at)); drive++) {
        if (!drives)
            return bad_usage("--disk: %s has no disk drive", m6x09_board_name(host->board));
        if (drive == drives || drive == COUNT_OF(host->disks))
            return bad_usage("--disk: %s takes at most %u", m6x09_board_name(host->board), drive);
        TRY(insert(host, drive, path, scratch));
    }
    return scratch && !drive ? bad_usage("--discard-writes needs --disk") : SUCCESS;
}

/* What the system said of the failure, or NULL. */
static const char *cause_of(const board_host *host, const m6x09_error *error)
{
    for (size_t i = 0; error->status == M6X09_ERROR_IO && i < COUNT_OF(host->disks); i++)
        if (host->disks[i].cause &&
            strncmp(host->disks[i].path, error->file, strlen(error->file)) == 0)
            return host->disks[i].cause;
    return NULL;
}

void disks_report(machine *self)
{
    board_host *host = self->state;
    m6x09_error error = M6X09_ERROR_INIT;
    while (m6x09_board_disk_error(host->board, &error) != M6X09_OK) {
        const char *cause = cause_of(host, &error);
        if (cause)
            self->verdict = FAILURE; /* the host has let the guest down */
        if (strcmp(error.message, host->last_disk_message) == 0 ||
            host->disk_messages > MAX_MESSAGES)
            continue;
        memcpy(host->last_disk_message, error.message, sizeof host->last_disk_message);
        if (host->disk_messages++ == MAX_MESSAGES)
            notice("further disk errors are not shown");
        else if (!*error.file)
            notice("%s; give one with --disk FILE", error.message);
        else
            notice("%s: %s%s%s", error.file, error.message, cause ? ": " : "", cause ? cause : "");
    }
}

outcome disks_flush(board_host *host)
{
    for (disk_file *file = host->disks; file < host->disks + COUNT_OF(host->disks); file++)
        if (file->was_written && fsync(file->descriptor) != 0 && errno != EINVAL)
            return system_failure(file->path);
    return SUCCESS;
}

void disks_close(board_host *host)
{
    for (size_t i = 0; i < COUNT_OF(host->disks); i++)
        if (host->disks[i].is_open)
            close(host->disks[i].descriptor);
}
