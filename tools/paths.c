#include "paths.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40
};

static const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *path_beside(const char *path, const char *name)
{
    int folder = name[0] == '/' ? 0 : (int)(last_name(path) - path);
    size_t size = folder + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined)
        snprintf(joined, size, "%.*s%s", folder, path, name);
    return joined;
}

char *follow_links(const char *path)
{
    char *current = strdup(path);
    for (int links = 0; current && links < MAX_LINKS; links++) {
        char name[PATH_MAX];
        ssize_t length = readlink(current, name, sizeof name - 1);
        if (length < 0)
            break;
        name[length] = '\0';
        char *next = path_beside(current, name);
        free(current);
        current = next;
    }
    return current;
}

static bool stat_folder(const char *path, struct stat *status)
{
    char *folder = path_beside(path, ".");
    bool found = folder && stat(folder, status) == 0;
    free(folder);
    return found;
}

static bool same_name_in_same_folder(const char *a, const char *b)
{
    char *ends[] = {follow_links(a), follow_links(b)};
    struct stat folders[2];
    bool same = ends[0] && ends[1] && strcmp(last_name(ends[0]), last_name(ends[1])) == 0 &&
                stat_folder(ends[0], &folders[0]) && stat_folder(ends[1], &folders[1]) &&
                same_inode(&folders[0], &folders[1]);
    free(ends[0]);
    free(ends[1]);
    return same;
}

bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    bool has_first = stat(a, &first) == 0;
    bool has_second = stat(b, &second) == 0;
    if (has_first && has_second)
        return S_ISREG(first.st_mode) && same_inode(&first, &second);
    return !has_first && !has_second && same_name_in_same_folder(a, b);
}
