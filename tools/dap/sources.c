/* The editor names a file by its whole path, and the symbols as the assembler was given it. */
#include "adapter.h"
#include "paths.h"

#include <unistd.h>

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* A listing that was made in another folder names its source from there. */
static bool may_be(const char *path, const char *file)
{
    size_t folders = strlen(path) - strlen(file);
    return strlen(path) > strlen(file) && path[folders - 1] == '/' &&
           strcmp(path + folders, file) == 0 && !exists(file);
}

const char *find_source(adapter *self, const char *path)
{
    const char *found = NULL;
    const char *file;
    for (size_t i = 0; (file = m6x09_session_source_at(self->debug.commands, i)); i++)
        if (strcmp(path, file) == 0 || same_file(path, file) || (!found && may_be(path, file)))
            found = file;
    if (found && *path == '/')
        json_object_set_new_nocheck(self->paths, found, json_string(path));
    return found;
}

/* As the editor spells it where that is known, so that a link does not open the file twice. */
static json_t *whole_path(const adapter *self, const char *file)
{
    json_t *known = json_object_get(self->paths, file);
    const char *folder = text_in(self->launch, "cwd");
    if (known || !exists(file))
        return json_incref(known);
    if (*file == '/' && !strstr(file, "./"))
        return json_of_text(file);
    json_t *path = NULL;
    if (folder && *folder == '/' && !strstr(file, "./"))
        path = json_sprintf("%s%s%s", folder, *last_part(folder) ? "/" : "", file);
    char *real = path ? NULL : realpath(file, NULL);
    if (real)
        path = json_of_text(real);
    free(real);
    return path;
}

bool add_source(const adapter *self, json_t *object, const char *key, const char *file,
                unsigned line)
{
    json_t *path = file ? whole_path(self, file) : NULL;
    if (!path)
        return false;
    json_object_set_new(object, key,
                        json_pack("{so so}", "name", json_of_text(last_part(file)), "path", path));
    json_object_set_new(object, "line", json_integer((json_int_t)line - 1 + self->first_line));
    return true;
}
