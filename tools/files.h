/* Whole input files, and output files that appear whole or not at all. Each is claimed, as
 * claims.h describes, so that no output replaces an input. */
#ifndef TOOLS_FILES_H
#define TOOLS_FILES_H

#include "claims.h"
#include "text.h"

enum {
    MAX_PROGRAM_FILE = 64 << 20, /* programs, sources, symbols and listings */
    MAX_SNAPSHOT_FILE = 64 << 20
};

/* A NUL follows the last byte. Free `bytes`. */
typedef struct file_data {
    uint8_t *bytes;
    size_t size;
} file_data;

/* Reads a file, a pipe or "-", which is standard input. Refuses more than `limit` bytes. */
outcome read_file(const char *path, size_t limit, file_data *data);
outcome read_file_as(const char *path, file_content content, size_t limit, file_data *data);

/* Write to `stream`, and leave its errors for output_commit() to find. A regular file is written
 * beside its place and renamed into it; a device, a FIFO or "-" is written directly. */
typedef struct output {
    FILE *stream; /* NULL unless open, so that a zeroed output may be committed or discarded */
    const char *path;
    char *target;    /* the path with its symbolic links followed */
    char *temporary; /* NULL when writing directly */
    int cause;       /* the errno of the first write that failed */
    claim *claim;
    struct output *next_temporary;
} output;

/* `path` must last as long as the output, which must not move while it is open. */
outcome output_open(output *file, const char *path);
outcome output_open_as(output *file, const char *path, file_content content);

/* Checks that everything is written. To replace several files or none, flush all, then commit. */
outcome output_flush(output *file);

/* Both close the output. After a discard or a failure, an earlier file is as it was. */
outcome output_commit(output *file);
void output_discard(output *file);

/* Commits if `so_far` is SUCCESS, and otherwise discards and returns it. */
outcome output_close(output *file, outcome so_far);

/* An m6x09_sink_fn whose `user` is an output. It leaves the message to output_commit(). */
bool output_sink(void *user, const void *data, size_t size);

/* Opens whichever of descriptors 0 to 2 are closed, so that no file takes their place. Using them
 * still fails. */
outcome reserve_standard_streams(void);

#endif
