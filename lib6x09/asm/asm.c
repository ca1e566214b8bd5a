/* The assembler's handle, settings and messages. */
#include "asm/assembler.h"
#include <6x09/model.h>
#include <stdlib.h>

m6x09_asm *m6x09_asm_new(m6x09_model model)
{
    m6x09_asm *as = m6x09_model_name(model) ? calloc(1, sizeof *as) : NULL;
    if (as) {
        as->model = model;
        as->max_work = MAX_WORK;
        x09_choose_dialect(as, M6X09_DIALECT_MOTOROLA);
    }
    return as;
}

void m6x09_asm_free(m6x09_asm *as)
{
    if (!as)
        return;
    x09_drop_run(as);
    x09_free_files(&as->sources);
    free(as->folders.data);
    free(as);
}

m6x09_status m6x09_asm_set_dialect(m6x09_asm *as, m6x09_dialect dialect)
{
    if (!m6x09_dialect_name(dialect))
        return M6X09_ERROR_ARGUMENT;
    x09_drop_run(as);
    x09_choose_dialect(as, dialect);
    return M6X09_OK;
}

void m6x09_asm_set_origin(m6x09_asm *as, uint16_t address)
{
    x09_drop_run(as);
    as->origin = address;
}

m6x09_status m6x09_asm_set_pragma(m6x09_asm *as, const char *name)
{
    unsigned set = as->flags_set;
    unsigned cleared = as->flags_cleared;
    span rest = span_of(name);
    do {
        if (!x09_apply_pragma(span_trim(span_take_until(&rest, ',')), &set, &cleared))
            return M6X09_ERROR_ARGUMENT;
    } while (rest.length);
    as->flags_set = set;
    as->flags_cleared = cleared;
    x09_drop_run(as);
    return M6X09_OK;
}

void m6x09_asm_set_symbols(m6x09_asm *as, const m6x09_symbols *symbols)
{
    x09_drop_run(as);
    as->host_symbols = symbols;
}

void m6x09_asm_set_reader(m6x09_asm *as, m6x09_read_file_fn *read, void *user)
{
    x09_drop_run(as);
    as->read = read;
    as->read_user = user;
}

m6x09_status m6x09_asm_add_folder(m6x09_asm *as, const char *folder)
{
    if (!buffer_append(&as->folders, folder, strlen(folder) + 1))
        return M6X09_ERROR_MEMORY;
    x09_drop_run(as);
    return M6X09_OK;
}

static const char *name_of_source(const char *name)
{
    return name && *name ? name : "<source>";
}

m6x09_status m6x09_asm_add_source(m6x09_asm *as, const char *name, const void *source, size_t size)
{
    if (size > MAX_FILE_BYTES || as->sources.size / sizeof(source_file) == MAX_PATHS_TRIED)
        return M6X09_ERROR_LIMIT;
    if (!x09_keep_file(&as->sources, name_of_source(name), size ? source : "", size))
        return M6X09_ERROR_MEMORY;
    x09_drop_run(as);
    return M6X09_OK;
}

static bool add_earlier_sources(m6x09_asm *as)
{
    const source_file *sources = as->sources.data;
    for (size_t i = 0; i < as->sources.size / sizeof *sources; i++)
        if (!x09_add_main_file(as, sources[i].path, sources[i].data, sources[i].size))
            return false;
    return true;
}

static m6x09_status copy_message(const m6x09_error *from, m6x09_error *to)
{
    return fail_at(to, from->status, from->file, from->line, "%s", from->message);
}

m6x09_status m6x09_asm_run(m6x09_asm *as, const char *name, const void *source, size_t size,
                           m6x09_error *error)
{
    x09_drop_run(as);
    if (add_earlier_sources(as) && x09_add_main_file(as, name_of_source(name), source, size))
        x09_assemble(as);
    if (as->pass.errors && !has_stopped(as) && !as->is_one_line)
        x09_suggest_dialect(as);
    if (has_stopped(as) && as->pass.errors <= MAX_ERRORS)
        return copy_message(&as->run.fatal, error);
    if (as->pass.errors)
        return copy_message(&as->run.first_error, error);
    as->run.succeeded = true;
    return M6X09_OK;
}

bool m6x09_asm_message_at(const m6x09_asm *as, size_t index, m6x09_error *message)
{
    const m6x09_error *messages = as->run.messages.data;
    size_t count = as->run.messages.size / sizeof *messages;
    if (index >= count + has_stopped(as))
        return false;
    copy_message(index < count ? &messages[index] : &as->run.fatal, message);
    return true;
}

static m6x09_status copy_bytes(const byte_buffer *made, uint8_t *bytes, size_t *size,
                               m6x09_error *error)
{
    if (made->size > *size)
        return fail(error, M6X09_ERROR_RANGE, "the statement makes %lu bytes, and only %lu fit",
                    (unsigned long)made->size, (unsigned long)*size);
    if (made->size)
        memcpy(bytes, made->data, made->size);
    *size = made->size;
    return M6X09_OK;
}

m6x09_status m6x09_asm_line(m6x09_model model, const char *text, uint16_t address,
                            const m6x09_symbols *symbols, uint8_t *bytes, size_t *size,
                            m6x09_error *error)
{
    const char *line_end = text + strcspn(text, "\r\n");
    if (line_end[strspn(line_end, "\r\n")])
        return fail(error, M6X09_ERROR_FORMAT, "there is more than one line");
    if (!m6x09_model_name(model))
        return fail(error, M6X09_ERROR_ARGUMENT, "there is no such model");
    m6x09_asm *as = m6x09_asm_new(model);
    if (!as)
        return fail_for_memory(error);
    as->is_one_line = true;
    as->origin = address;
    as->host_symbols = symbols;
    m6x09_status status = m6x09_asm_run(as, NULL, text, strlen(text), error);
    if (status == M6X09_OK)
        status = copy_bytes(&as->run.bytes, bytes, size, error);
    m6x09_asm_free(as);
    return status;
}
