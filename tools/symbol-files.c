/* Symbol files as the command line names them. */
#include "program.h"

#include <6x09/region.h>
#include <stdlib.h>

typedef struct symbol_file {
    char *path; /* without the @PLACE */
    file_data data;
    bool is_moved;
    m6x09_location place;
    bool is_read;
} symbol_file;

static outcome open_file(symbol_file *file, const char *operand, const m6x09_cpu *cpu)
{
    m6x09_program request = M6X09_PROGRAM_INIT;
    if (!(file->path = strdup(operand)))
        return out_of_memory();
    TRY(split_operand(file->path, operand, cpu, &request));
    file->is_moved = request.region || request.address != M6X09_NO_ADDRESS;
    if (request.address >= M6X09_MAX_REGION_SIZE ||
        (request.region && request.address == M6X09_NO_ADDRESS))
        return bad_usage("%s: give an offset in the region, as FILE@REGION:OFFSET", operand);
    file->place = file->is_moved ? m6x09_location_at(request.region, (uint32_t)request.address) : 0;
    return read_file(file->path, MAX_PROGRAM_FILE, &file->data);
}

/* Reads the files that go where the first does. A listing that needs a map waits for the rest. */
static outcome read_alike(symbol_file *first, const symbol_file *end, m6x09_symbols *symbols)
{
    for (int pass = 1; pass <= 2; pass++) {
        for (symbol_file *file = first; file < end; file++) {
            if (file->is_read || file->is_moved != first->is_moved || file->place != first->place)
                continue;
            m6x09_error error = M6X09_ERROR_INIT;
            m6x09_status status =
                m6x09_symbols_read(symbols, file->path, file->data.bytes, file->data.size, &error);
            file->is_read = status == M6X09_OK;
            if (!file->is_read && (status != M6X09_ERROR_STATE || pass == 2))
                return library_failure(file->path, &error);
        }
    }
    return SUCCESS;
}

static outcome add_moved(const symbol_file *file, const m6x09_symbols *moved, const m6x09_cpu *cpu,
                         m6x09_symbols *symbols)
{
    uint16_t first = 0;
    uint16_t last = 0;
    unsigned region = m6x09_location_region(file->place);
    if (!m6x09_symbols_extent(moved, &first, &last))
        return failure("%s: it has no labels or lines to move", file->path);
    bool fits = !region || m6x09_location_offset(file->place) + (last - first) <
                               m6x09_cpu_region_size(cpu, region);
    m6x09_status status =
        fits ? m6x09_symbols_merge_at(symbols, moved, first, last, file->place) : M6X09_ERROR_RANGE;
    if (status == M6X09_ERROR_RANGE)
        return failure("%s: its %d bytes do not fit there", file->path, last - first + 1);
    return status == M6X09_OK ? SUCCESS
                              : failure("%s: %s", file->path, m6x09_status_message(status));
}

static outcome read_all(symbol_file *files, size_t count, const m6x09_cpu *cpu,
                        m6x09_symbols *symbols)
{
    for (symbol_file *file = files; file < files + count; file++) {
        if (file->is_read)
            continue;
        m6x09_symbols *moved = file->is_moved ? m6x09_symbols_new() : NULL;
        if (file->is_moved && !moved)
            return out_of_memory();
        outcome result = read_alike(file, files + count, moved ? moved : symbols);
        if (result == SUCCESS && moved)
            result = add_moved(file, moved, cpu, symbols);
        m6x09_symbols_free(moved);
        TRY(result);
    }
    return SUCCESS;
}

static void close_file(symbol_file *file)
{
    free(file->path);
    free(file->data.bytes);
}

outcome read_symbol_file(const char *operand, const m6x09_cpu *cpu, m6x09_symbols *symbols)
{
    symbol_file file = {0};
    outcome result = open_file(&file, operand, cpu);
    if (result == SUCCESS)
        result = read_all(&file, 1, cpu, symbols);
    close_file(&file);
    return result;
}

outcome read_symbol_files(const command_line *line, const m6x09_cpu *cpu, m6x09_symbols *symbols)
{
    symbol_file *files = calloc(line->count + 1, sizeof *files);
    if (!files)
        return out_of_memory();
    size_t count = 0;
    outcome result = SUCCESS;
    const char *operand;
    for (size_t at = 0; result == SUCCESS && (operand = next_value(line, "--symbols", &at));)
        result = open_file(&files[count++], operand, cpu);
    if (result == SUCCESS)
        result = read_all(files, count, cpu, symbols);
    while (count--)
        close_file(&files[count]);
    free(files);
    return result;
}
