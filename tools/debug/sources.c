/* Text files, and the lines of source files, which are read when first shown. */
#include "session.h"

#include <6x09/text.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct source_file {
    struct source_file *next;
    const char *path; /* belongs to the symbols */
    char *text;       /* NULL if it cannot be read */
    const char *cursor;
    unsigned cursor_line;
} source_file;

outcome decode_text(const char *name, unsigned first_line, const void *data, size_t size,
                    char **text)
{
    size_t length;
    *text = NULL;
    output decoded = {.path = name, .stream = open_memstream(text, &length)};
    if (!decoded.stream)
        return out_of_memory();
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status = m6x09_text_decode(name, data, size, output_sink, &decoded, &error);
    if (error.line)
        error.line += first_line - 1;
    outcome result =
        output_close(&decoded, status == M6X09_OK ? SUCCESS : library_failure(name, &error));
    if (result != SUCCESS)
        free(*text);
    return result;
}

outcome read_text_file(const char *path, size_t limit, char **text)
{
    file_data data;
    TRY(read_file(path, limit, &data));
    outcome result = decode_text(path, 1, data.bytes, data.size, text);
    free(data.bytes);
    return result;
}

static source_file *find_source(session *self, const char *path)
{
    source_file *file = self->sources;
    while (file && strcmp(file->path, path) != 0)
        file = file->next;
    if (file || self->without_files || !(file = malloc(sizeof *file)))
        return file;
    *file = (source_file){.next = self->sources, .path = path};
    self->sources = file;

    /* A listing may name a file that is not here, and a pipe cannot be read again. */
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        read_text_file(path, PROGRAM_FILE_LIMIT, &file->text) != SUCCESS)
        file->text = NULL;
    return file;
}

bool print_source_line(session *self, const char *path, unsigned line)
{
    source_file *file = find_source(self, path);
    if (!file || !file->text)
        return false;
    if (!file->cursor || line < file->cursor_line) {
        file->cursor = file->text;
        file->cursor_line = 1;
    }
    for (; *file->cursor && file->cursor_line < line; file->cursor_line++)
        file->cursor = strchr(file->cursor, '\n') + 1;
    if (!*file->cursor)
        return false;

    printf("%-7u ", line);
    write_text(stdout, &(text_state){0}, file->cursor, strcspn(file->cursor, "\n") + 1);
    return true;
}

void forget_sources(session *self)
{
    for (source_file *file; (file = self->sources); free(file)) {
        self->sources = file->next;
        free(file->text);
    }
}
