/* The lines of source files, which are read when first shown. */
#include "session.h"

#include "common/text.h"

typedef struct source_file {
    struct source_file *next;
    const char *path; /* belongs to the symbols */
    char *text;       /* NULL if it cannot be read */
    const char *cursor;
    unsigned cursor_line;
} source_file;

static bool keep_bytes(void *bytes, const void *data, size_t size)
{
    return size <= ((size_t)MAX_FILE_MB << 20) - ((byte_buffer *)bytes)->size &&
           buffer_append(bytes, data, size);
}

static source_file *find_source(session *self, const char *path)
{
    source_file *file = self->sources;
    while (file && strcmp(file->path, path) != 0)
        file = file->next;
    if (file || !self->read_file || !(file = malloc(sizeof *file)))
        return file;
    *file = (source_file){.next = self->sources, .path = path};
    self->sources = file;

    byte_buffer bytes = {0};
    size_t length;
    if (self->read_file(self->file_user, path, keep_bytes, &bytes) == M6X09_OK)
        x09_text_decode(path, bytes.data, bytes.size, &file->text, &length, NULL);
    free(bytes.data);
    return file;
}

bool x09_show_source_line(session *self, const char *path, unsigned line)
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

    x09_say(self, "%-7u ", line);
    write_harmless(x09_output_sink, &self->out, file->cursor, strcspn(file->cursor, "\n") + 1,
                   "\t\n");
    return true;
}

void x09_forget_sources(session *self)
{
    for (source_file *file; (file = self->sources); free(file)) {
        self->sources = file->next;
        free(file->text);
    }
}
