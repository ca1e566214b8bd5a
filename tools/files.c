#include "files.h"

#include "paths.h"
#include "signals.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    FIRST_CAPACITY = 1 << 16
};

static int read_stream(FILE *stream, size_t limit, file_data *data)
{
    struct stat status;
    if (fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode) &&
        (uintmax_t)status.st_size > limit)
        return EFBIG;
    for (size_t capacity = FIRST_CAPACITY;; capacity *= 2) {
        if (capacity > limit)
            capacity = limit + 1;
        uint8_t *grown = realloc(data->bytes, capacity);
        if (!grown)
            return ENOMEM;
        data->bytes = grown;
        data->size += fread(grown + data->size, 1, capacity - data->size, stream);
        if (ferror(stream))
            return errno ? errno : EIO;
        if (data->size > limit)
            return EFBIG;
        if (data->size < capacity) {
            grown[data->size] = 0;
            return 0;
        }
    }
}

outcome read_file_as(const char *path, file_content content, size_t limit, file_data *data)
{
    *data = (file_data){0};
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream)
        return system_failure(path);
    outcome result = claim_input(path, content);
    int cause = result == SUCCESS ? read_stream(stream, limit, data) : 0;
    if (stream != stdin)
        fclose(stream);
    if (!cause)
        return result;
    free(data->bytes);
    *data = (file_data){0};
    return cause == EFBIG ? failure("%s: larger than the limit of %zu bytes", path, limit)
                          : failure("%s: %s", path, strerror(cause));
}

outcome read_file(const char *path, size_t limit, file_data *data)
{
    return read_file_as(path, CONTENT_ANY, limit, data);
}

/* The outputs that have a temporary file, for a signal handler to remove. */
static output *temporaries;

static void remove_temporaries(void)
{
    for (const output *file = temporaries; file; file = file->next_temporary)
        unlink(file->temporary);
}

static void forget_temporary(const output *file)
{
    for (output **link = &temporaries; *link; link = &(*link)->next_temporary) {
        if (*link == file) {
            *link = file->next_temporary;
            return;
        }
    }
}

static FILE *open_temporary(output *file, mode_t mode)
{
    file->target = follow_links(file->path);
    char *name = file->target ? path_beside(file->target, ".6x09-XXXXXX") : NULL;
    int descriptor = name ? mkstemp(name) : -1;
    if (descriptor < 0) {
        free(name);
        return NULL;
    }
    file->temporary = name;
    file->next_temporary = temporaries;
    temporaries = file;
    undo_on_signal(remove_temporaries, NULL);
    /* Some file systems have no modes, which is no reason to fail. */
    (void)fchmod(descriptor, mode);
    FILE *stream = fdopen(descriptor, "wb");
    if (!stream)
        close(descriptor);
    return stream;
}

static bool is_open_as(const struct stat *status, FILE *stream)
{
    struct stat open;
    return fstat(fileno(stream), &open) == 0 && same_inode(&open, status);
}

/* /dev/stdout may stand for a regular file, which the shell has open and we must not replace. */
static FILE *standard_stream(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0)
        return stdout;
    if (stat(path, &status) != 0)
        return NULL;
    return is_open_as(&status, stdout) ? stdout : is_open_as(&status, stderr) ? stderr : NULL;
}

static FILE *open_stream(output *file)
{
    struct stat status;
    if (stat(file->path, &status) != 0) {
        if (errno != ENOENT || !file->path[0])
            return NULL;
        mode_t mask = umask(0);
        umask(mask);
        return open_temporary(file, 0666 & ~mask);
    }
    if (!S_ISREG(status.st_mode) || status.st_nlink == 0)
        return fopen(file->path, "wb");
    return access(file->path, W_OK) == 0 ? open_temporary(file, status.st_mode & 0777) : NULL;
}

outcome output_open_as(output *file, const char *path, file_content content)
{
    *file = (output){.path = path};
    FILE *standard = standard_stream(path);
    TRY(claim_output(path, content, standard != NULL, &file->claim));
    if (!(file->stream = standard ? standard : open_stream(file)))
        return output_close(file, system_failure(path));
    return SUCCESS;
}

outcome output_open(output *file, const char *path)
{
    return output_open_as(file, path, CONTENT_ANY);
}

outcome output_flush(output *file)
{
    if (!file->stream)
        return SUCCESS;
    if (file->stream == stdout)
        return file->cause ? stdout_failure(file->cause) : flush_stdout();
    if (file->cause == 0 && fflush(file->stream) != 0)
        file->cause = errno;
    if (file->cause == 0 && !ferror(file->stream))
        return SUCCESS;
    return failure("%s: %s", file->path, file->cause ? strerror(file->cause) : "write error");
}

static bool close_stream(output *file)
{
    FILE *stream = file->stream;
    file->stream = NULL;
    return !stream || stream == stdout || stream == stderr || fclose(stream) == 0;
}

outcome output_close(output *file, outcome so_far)
{
    if (so_far == SUCCESS)
        so_far = output_flush(file);
    if (!close_stream(file) && so_far == SUCCESS)
        so_far = system_failure(file->path);
    so_far = end_claim(file->claim, so_far);
    if (file->temporary && so_far == SUCCESS && rename(file->temporary, file->target) != 0)
        so_far = system_failure(file->path);
    if (file->temporary && so_far != SUCCESS)
        unlink(file->temporary);
    forget_temporary(file);
    free(file->temporary);
    free(file->target);
    *file = (output){0};
    return so_far;
}

outcome output_commit(output *file)
{
    return output_close(file, SUCCESS);
}

void output_discard(output *file)
{
    output_close(file, FAILURE);
}

bool output_sink(void *user, const void *data, size_t size)
{
    output *file = user;
    if (file->cause == 0 && size && fwrite(data, 1, size, file->stream) != size)
        file->cause = errno ? errno : EIO;
    return file->cause == 0;
}

static bool is_closed(int descriptor)
{
    return fcntl(descriptor, F_GETFD) < 0;
}

/* A new descriptor is the lowest that is free. An output gets the wrong end of a pipe, which unlike
 * /dev/null is no file that the user could also name. */
outcome reserve_standard_streams(void)
{
    if (is_closed(STDIN_FILENO) && open("/dev/null", O_WRONLY) < 0)
        return system_failure("/dev/null");
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        int ends[2];
        if (is_closed(descriptor) && (pipe(ends) != 0 || close(ends[1]) != 0))
            return system_failure("a closed standard stream");
    }
    return SUCCESS;
}
