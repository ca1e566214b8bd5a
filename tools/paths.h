/* What a path leads to. */
#ifndef TOOLS_PATHS_H
#define TOOLS_PATHS_H

#include <stdbool.h>
#include <sys/stat.h>

/* Each gives a path for the caller to free, or NULL without memory. */

/* `name`, taken from the folder that holds `path`. */
char *path_beside(const char *path, const char *name);

/* Unlike realpath(), this also follows a link to a file that is yet to be made. */
char *follow_links(const char *path);

static inline bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Whether two paths lead to one regular file, which may be yet to be made. */
bool same_file(const char *a, const char *b);

#endif
