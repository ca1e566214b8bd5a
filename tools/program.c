#include "program.h"

#include "numbers.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

static m6x09_status read_included(void *user, const char *path, m6x09_sink_fn *sink,
                                  void *sink_user)
{
    (void)user;
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return errno == ENOENT || errno == ENOTDIR ? M6X09_ERROR_ARGUMENT : M6X09_ERROR_IO;
    if (claim_input(path, CONTENT_ANY) != SUCCESS) {
        fclose(stream);
        return M6X09_ERROR_IO;
    }
    char piece[1 << 14];
    size_t size;
    do
        size = fread(piece, 1, sizeof piece, stream);
    while (size && sink(sink_user, piece, size));
    bool failed = ferror(stream);
    fclose(stream);
    return failed ? M6X09_ERROR_IO : M6X09_OK;
}

outcome assemble(m6x09_asm *as, const char *path, const file_data *source)
{
    m6x09_error first = M6X09_ERROR_INIT;
    m6x09_error message = M6X09_ERROR_INIT;
    m6x09_asm_set_reader(as, read_included, NULL);
    m6x09_status status = m6x09_asm_run(as, path, source->bytes, source->size, &first);
    bool explained = false;
    for (size_t i = 0; m6x09_asm_message_at(as, i, &message); i++) {
        library_failure(path, &message);
        explained |= message.status != M6X09_OK;
    }
    if (status == M6X09_OK)
        return SUCCESS;
    return explained ? FAILURE : library_failure(path, &first);
}

static outcome read_source(program *file, m6x09_model model, m6x09_dialect dialect,
                           m6x09_symbols *symbols)
{
    m6x09_asm *as = m6x09_asm_new(model);
    if (!as)
        return out_of_memory();
    m6x09_asm_set_dialect(as, dialect);
    if (file->address != M6X09_NO_ADDRESS)
        m6x09_asm_set_origin(as, (uint16_t)file->address);
    outcome result = assemble(as, file->path, &file->data);
    m6x09_error error = M6X09_ERROR_INIT;
    if (result == SUCCESS && m6x09_asm_get(as, file->image, symbols, &error) != M6X09_OK)
        result = library_failure(file->path, &error);
    m6x09_asm_free(as);
    return result;
}

static outcome read_image(program *file, m6x09_format format, m6x09_symbols *symbols)
{
    const file_data *data = &file->data;
    m6x09_error error = M6X09_ERROR_INIT;
    file->unplaced = format == M6X09_FORMAT_RAW && file->address == M6X09_NO_ADDRESS;
    m6x09_status status =
        m6x09_image_read(file->image, file->path, data->bytes, data->size, M6X09_FORMAT_AUTO,
                         file->unplaced ? 0 : file->address, &error);
    if (status == M6X09_OK && format == M6X09_FORMAT_ELF && symbols)
        status = m6x09_symbols_read(symbols, file->path, data->bytes, data->size, &error);
    return status == M6X09_OK ? SUCCESS : library_failure(file->path, &error);
}

static bool named_like_source(const char *path)
{
    static const char *const endings[] = {".asm", ".s", ".a", ".a09", ".a05", ".src"};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++)
        if (strcasecmp(ending, endings[i]) == 0)
            return true;
    return false;
}

/* An @ is part of the name if a file has the whole name. */
static outcome split_operand(program *file, const char *operand)
{
    file->path = strdup(operand);
    if (!file->path)
        return out_of_memory();
    char *at = strrchr(file->path, '@');
    if (!at || strchr(at, '/') || access(operand, F_OK) == 0)
        return SUCCESS;
    *at = '\0';
    uint16_t address;
    if (parse_address(at + 1, &address))
        file->address = address;
    else if (access(file->path, F_OK) == 0)
        return bad_usage("%s: '%s' is not a hex address up to FFFF", operand, at + 1);
    else
        *at = '@';
    return SUCCESS;
}

outcome program_read_dialect(program *file, const char *operand, m6x09_model model,
                             m6x09_dialect dialect, m6x09_symbols *symbols)
{
    *file = (program){.address = M6X09_NO_ADDRESS, .image = m6x09_image_new()};
    if (!file->image)
        return out_of_memory();
    TRY(split_operand(file, operand));
    TRY(read_file(file->path, PROGRAM_FILE_LIMIT, &file->data));
    if (file->data.size == 0)
        return failure("%s: the file is empty", file->path);

    /* Text with an address is data to be loaded there, unless its name says otherwise. */
    m6x09_format format = m6x09_format_detect(file->data.bytes, file->data.size);
    bool is_source = named_like_source(file->path)
                         ? format == M6X09_FORMAT_TEXT || format == M6X09_FORMAT_RAW
                         : format == M6X09_FORMAT_TEXT && file->address == M6X09_NO_ADDRESS;
    TRY(is_source ? read_source(file, model, dialect, symbols) : read_image(file, format, symbols));

    uint32_t address;
    uint32_t size;
    return m6x09_image_segment(file->image, 0, &address, &size)
               ? SUCCESS
               : failure("%s: it holds no code or data", file->path);
}

outcome program_read(program *file, const char *operand, m6x09_model model, m6x09_symbols *symbols)
{
    return program_read_dialect(file, operand, model, M6X09_DIALECT_MOTOROLA, symbols);
}

void program_free(program *file)
{
    free(file->path);
    free(file->data.bytes);
    m6x09_image_free(file->image);
    *file = (program){0};
}

outcome refuse_unplaced(const program *file)
{
    return failure(
        "%s: not in a format that holds addresses; to load it as raw bytes, give %s@ADDR",
        file->path, file->path);
}

outcome read_symbol_file(const char *path, m6x09_symbols *symbols)
{
    file_data data;
    TRY(read_file(path, PROGRAM_FILE_LIMIT, &data));
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status = m6x09_symbols_read(symbols, path, data.bytes, data.size, &error);
    free(data.bytes);
    return status == M6X09_OK ? SUCCESS : library_failure(path, &error);
}

outcome read_symbol_files(const command_line *line, m6x09_symbols *symbols)
{
    const char *path;
    for (size_t at = 0; (path = next_value(line, "--symbols", &at));)
        TRY(read_symbol_file(path, symbols));
    return SUCCESS;
}
