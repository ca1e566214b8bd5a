/* The assembler's handle, settings and messages. */
#include "asm/assembler.h"
#include <6x09/model.h>
#include <stdlib.h>

static const char *const dialect_names[] = {"motorola", "ccasm", "rasm05"};

const char *m6x09_dialect_name(m6x09_dialect dialect)
{
    return (size_t)dialect < COUNT_OF(dialect_names) ? dialect_names[dialect] : NULL;
}

m6x09_status m6x09_dialect_find(const char *name, m6x09_dialect *dialect)
{
    for (size_t i = 0; i < COUNT_OF(dialect_names); i++) {
        if (same_letters(name, dialect_names[i])) {
            *dialect = (m6x09_dialect)i;
            return M6X09_OK;
        }
    }
    return M6X09_ERROR_ARGUMENT;
}

m6x09_asm *m6x09_asm_new(m6x09_model model)
{
    m6x09_asm *as = m6x09_model_name(model) ? calloc(1, sizeof *as) : NULL;
    if (as) {
        as->model = model;
        x09_index_operations(as);
    }
    return as;
}

void m6x09_asm_free(m6x09_asm *as)
{
    if (!as)
        return;
    x09_drop_run(as);
    free(as->folders.data);
    free(as);
}

m6x09_status m6x09_asm_set_dialect(m6x09_asm *as, m6x09_dialect dialect)
{
    if (!m6x09_dialect_name(dialect))
        return M6X09_ERROR_ARGUMENT;
    x09_drop_run(as);
    as->dialect = dialect;
    return M6X09_OK;
}

void m6x09_asm_set_origin(m6x09_asm *as, uint16_t address)
{
    x09_drop_run(as);
    as->origin = address;
}

m6x09_status m6x09_asm_set_pragma(m6x09_asm *as, const char *name)
{
    if (!x09_apply_pragma(span_of(name), &as->flags_set, &as->flags_cleared))
        return M6X09_ERROR_ARGUMENT;
    x09_drop_run(as);
    return M6X09_OK;
}

void m6x09_asm_set_symbols(m6x09_asm *as, const m6x09_symbols *symbols)
{
    x09_drop_run(as);
    as->host_symbols = symbols;
}

void m6x09_asm_set_reader(m6x09_asm *as, m6x09_asm_read_fn *read, void *user)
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

static m6x09_status copy_message(const m6x09_error *from, m6x09_error *to)
{
    return fail_at(to, from->status, from->file, from->line, "%s", from->message);
}

m6x09_status m6x09_asm_run(m6x09_asm *as, const char *name, const void *source, size_t size,
                           m6x09_error *error)
{
    x09_drop_run(as);
    if (x09_add_main_file(as, name && *name ? name : "<source>", source, size))
        x09_assemble(as);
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
        return fail(error, M6X09_ERROR_MEMORY, "out of memory");
    as->is_one_line = true;
    as->origin = address;
    as->host_symbols = symbols;
    m6x09_status status = m6x09_asm_run(as, NULL, text, strlen(text), error);
    if (status == M6X09_OK)
        status = copy_bytes(&as->run.bytes, bytes, size, error);
    m6x09_asm_free(as);
    return status;
}
