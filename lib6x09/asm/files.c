/* The main file and those it includes. Each is asked of the host once, and kept for later passes.
 */
#include "asm/assembler.h"
#include "common/text.h"
#include <stdlib.h>

typedef struct download {
    m6x09_asm *as;
    byte_buffer bytes;
} download;

static bool count_file_bytes(m6x09_asm *as, size_t size)
{
    if (size > MAX_FILE_BYTES - as->run.file_bytes)
        x09_stop(as, M6X09_ERROR_LIMIT, "the source files pass the limit of %d MB",
                 MAX_FILE_BYTES >> 20);
    else
        as->run.file_bytes += size;
    return !has_stopped(as);
}

static bool receive(void *user, const void *data, size_t size)
{
    download *into = user;
    return count_file_bytes(into->as, size) && x09_append(into->as, &into->bytes, data, size);
}

static char *copy_of(const void *data, size_t size)
{
    byte_buffer copy = {0};
    return buffer_append(&copy, data, size) ? copy.data : NULL;
}

/* Adds copies of both. `data` is NULL for a file that does not exist. */
bool x09_keep_file(byte_buffer *files, const char *path, const void *data, size_t size)
{
    source_file file = {copy_of(path, strlen(path)), data ? copy_of(data, size) : NULL, size,
                        false};
    if (file.path && (file.data || !data) && buffer_append(files, &file, sizeof file))
        return true;
    free(file.path);
    free(file.data);
    return false;
}

void x09_free_files(byte_buffer *files)
{
    source_file *all = files->data;
    for (size_t i = 0; i < files->size / sizeof *all; i++) {
        free(all[i].path);
        free(all[i].data);
    }
    free(all);
}

static source_file *add_file(m6x09_asm *as, const char *path, const void *data, size_t size,
                             bool is_text)
{
    if (!x09_keep_file(&as->run.files, path, is_text ? NULL : data, size)) {
        x09_out_of_memory(as);
        return NULL;
    }
    source_file *file = (source_file *)((char *)as->run.files.data + as->run.files.size) - 1;
    m6x09_error error = M6X09_ERROR_INIT;
    file->is_text = is_text;
    if (data && is_text &&
        x09_text_decode(path, data, size, &file->data, &file->size, &error) != M6X09_OK)
        as->run.fatal = error;
    return has_stopped(as) ? NULL : file;
}

bool x09_add_main_file(m6x09_asm *as, const char *name, const void *data, size_t size)
{
    as->statement = (statement){.place.file = name};
    as->run.main_count++;
    return count_file_bytes(as, size) && add_file(as, name, size ? data : "", size, true);
}

static const source_file *ask_host(m6x09_asm *as, const char *path, bool is_text)
{
    download into = {.as = as};
    m6x09_status status = as->read(as->read_user, path, receive, &into);
    if (status != M6X09_OK && status != M6X09_ERROR_ARGUMENT)
        x09_stop(as, M6X09_ERROR_IO, "cannot read '%s'", path);
    const void *data = into.bytes.data ? into.bytes.data : "";
    const source_file *file = NULL;
    if (!has_stopped(as))
        file = add_file(as, path, status == M6X09_OK ? data : NULL, into.bytes.size, is_text);
    free(into.bytes.data);
    return file;
}

/* Misses are remembered too. */
static const source_file *open_path(m6x09_asm *as, const char *path, bool is_text)
{
    const source_file *files = as->run.files.data;
    size_t count = as->run.files.size / sizeof *files;
    if (!x09_spend(as, count * (1 + strlen(path) / 16)))
        return NULL;
    for (size_t i = 0; i < count; i++)
        if (files[i].is_text == is_text && strcmp(files[i].path, path) == 0)
            return &files[i];
    if (count < MAX_PATHS_TRIED && !as->listing)
        return ask_host(as, path, is_text);
    x09_stop(as, M6X09_ERROR_LIMIT, "the paths tried pass the limit of %d", MAX_PATHS_TRIED);
    return NULL;
}

static bool is_separator(char c)
{
    return c == '/' || c == '\\';
}

static span folder_of(const char *path)
{
    span folder = span_of(path);
    while (folder.length && !is_separator(path[folder.length - 1]))
        folder.length--;
    return folder;
}

/* A file's name as it may be on this system. Those of FLEX and DOS had no letter case. */
typedef struct spelling {
    int (*name_case)(int c), (*ending_case)(int c); /* NULL leaves it as it was written */
} spelling;

static char *append_name(char *to, span name, int (*in_case)(int c))
{
    for (size_t i = 0; i < name.length; i++)
        *to++ = is_separator(name.start[i])
                    ? '/'
                    : (char)(in_case ? in_case(name.start[i]) : name.start[i]);
    *to = '\0';
    return to;
}

/* The name alone, and then with the usual endings. DOS's backslashes become slashes. */
static const source_file *open_in(m6x09_asm *as, span folder, span name, spelling spelled,
                                  bool is_text)
{
    char path[MAX_PATH_LENGTH + sizeof "/.asm"];
    if (folder.length + name.length > MAX_PATH_LENGTH)
        return NULL;
    size_t length = folder.length;
    memcpy(path, folder.start, length);
    if (length && !is_separator(path[length - 1]))
        path[length++] = '/';
    char *end = append_name(path + length, name, spelled.name_case);

    const char *endings[] = {is_text ? ".asm" : ".bin", is_text ? as->habits->source_ending : NULL};
    bool has_ending = strchr(path + folder_of(path).length, '.');
    const source_file *file = open_path(as, path, is_text);
    for (size_t i = 0; i < COUNT_OF(endings) && endings[i] && !has_ending && file && !file->data;
         i++) {
        append_name(end, span_of(endings[i]), spelled.ending_case);
        file = open_path(as, path, is_text);
    }
    return file && file->data ? file : NULL;
}

static const source_file *search_folders(m6x09_asm *as, span name, spelling spelled, bool is_text)
{
    const source_file *file = NULL;
    if (!is_separator(*name.start) && !(name.length > 1 && name.start[1] == ':')) {
        file = open_in(as, folder_of(as->statement.place.file), name, spelled, is_text);
        const char *folders = as->folders.data;
        for (size_t at = 0; !file && at < as->folders.size; at += strlen(folders + at) + 1)
            file = open_in(as, span_of(folders + at), name, spelled, is_text);
    }
    return file ? file : open_in(as, span_of(""), name, spelled, is_text);
}

static const source_file *search(m6x09_asm *as, span name, bool is_text)
{
    static const spelling spellings[] = {
        {NULL, NULL}, {to_upper, to_upper}, {to_lower, NULL}, {NULL, to_upper}};
    const source_file *file = NULL;
    for (size_t i = 0; i < COUNT_OF(spellings) && !file; i++)
        file = search_folders(as, name, spellings[i], is_text);
    return file;
}

static span take_file_name(m6x09_asm *as)
{
    char quote = *as->at;
    if (!is_among(quote, "\"'<")) {
        span name = field_at(as->at);
        as->at += name.length;
        /* asm6809 also puts a name between slashes. */
        bool has_slashes = name.length > 2 && quote == '/' && as->at[-1] == '/';
        return has_slashes ? (span){name.start + 1, name.length - 2} : name;
    }
    const char stops[] = {quote == '<' ? '>' : quote, '\n', '\0'};
    span name = {as->at + 1, strcspn(as->at + 1, stops)};
    as->at = name.start + name.length;
    if (!take(as, stops[0]))
        x09_error(as, "the file name has no closing %c", stops[0]);
    return name;
}

static const source_file *take_file(m6x09_asm *as, bool is_text)
{
    span name = take_file_name(as);
    if (!name.length)
        x09_expected(as, "a file name");
    if (as->statement.failed)
        return NULL;
    const source_file *file = as->read ? search(as, name, is_text) : NULL;
    if (!file)
        x09_error(as, "cannot find '%.*s'%s", SHOWN(name),
                  as->read ? "" : ": files are not allowed");
    return file;
}

static void include(m6x09_asm *as, const directive *self)
{
    (void)self;
    if (as->pass.input_count - as->pass.macro_depth > MAX_INCLUDE_DEPTH) {
        x09_stop(as, M6X09_ERROR_LIMIT, "includes nest past the limit of %d levels",
                 MAX_INCLUDE_DEPTH);
        return;
    }
    const source_file *file = take_file(as, true);
    if (file)
        x09_push_input(as, (span){file->data, file->size}, (place){file->path, 0});
}

static void include_bytes(m6x09_asm *as, const directive *self)
{
    (void)self;
    const source_file *file = take_file(as, false);
    if (!file)
        return;
    span bytes = {file->data, file->size};
    if (take_comma(as))
        bytes = span_after(bytes, x09_bounded(as, 0, (int32_t)bytes.length, "offset"));
    if (take_comma(as))
        bytes.length = x09_bounded(as, 0, (int32_t)bytes.length, "length");
    if (x09_spend(as, bytes.length))
        for (size_t i = 0; i < bytes.length; i++)
            x09_emit(as, (uint8_t)bytes.start[i], 1);
}

const directive x09_file_directives[] = {
    DIRECTIVE("INCLUDE", include, 0),
    DIRECTIVE("INCL", include, 0),
    DIRECTIVE("USE", include, 0),
    DIRECTIVE("LIB", include, 0),
    DIRECTIVE("INCLUDEBIN", include_bytes, 0),
    DIRECTIVE("INCBIN", include_bytes, 0),
    SPECIAL(RARE, "BINCLUDE", include_bytes, 0),
    {0},
};
