#include "program.h"

#include "common/number.h"

#include <6x09/region.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

m6x09_status read_included(void *user, const char *path, m6x09_sink_fn *sink, void *sink_user)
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

/* Prints every error and warning, and `first` if those do not explain a failure. */
static outcome report_assembly(const m6x09_asm *as, const char *path, m6x09_status status,
                               const m6x09_error *first)
{
    m6x09_error message = M6X09_ERROR_INIT;
    bool explained = false;
    for (size_t i = 0; m6x09_asm_message_at(as, i, &message); i++) {
        library_failure(path, &message);
        explained |= message.status != M6X09_OK;
    }
    if (status == M6X09_OK)
        return SUCCESS;
    return explained ? FAILURE : library_failure(path, first);
}

outcome assemble(m6x09_asm *as, const char *path, const file_data *source)
{
    m6x09_error first = M6X09_ERROR_INIT;
    m6x09_asm_set_reader(as, read_included, NULL);
    m6x09_status status = m6x09_asm_run(as, path, source->bytes, source->size, &first);
    return report_assembly(as, path, status, &first);
}

/* ADDR, REGION or REGION:OFFSET. `cpu` may be NULL. */
static bool parse_place(span text, const m6x09_cpu *cpu, m6x09_program *request)
{
    uint64_t number;
    if (parse_number(text, 16, UINT16_MAX, &number) == M6X09_OK) {
        request->address = (int32_t)number;
        return true;
    }
    char name[M6X09_MAX_REGION_NAME + 1];
    if (!cpu || !span_copy(name, sizeof name, span_take_until(&text, ':')) ||
        (text.length && parse_number(text, 16, INT32_MAX, &number) != M6X09_OK) ||
        m6x09_cpu_find_region(cpu, name, &request->region) != M6X09_OK)
        return false;
    request->address = text.length ? (int32_t)number : M6X09_NO_ADDRESS;
    return true;
}

static outcome refuse_place(const char *operand, const char *place, const m6x09_cpu *cpu)
{
    char regions[256] = "";
    const char *name;
    for (unsigned region = 1; cpu && (name = m6x09_cpu_region_name(cpu, region)); region++)
        snprintf(regions + strlen(regions), sizeof regions - strlen(regions), " %s", name);
    return bad_usage("%s: '%s' is not a hex address up to FFFF%s%s", operand, place,
                     *regions ? ", or REGION:OFFSET in one of:" : "", regions);
}

outcome split_operand(char *path, const char *operand, const m6x09_cpu *cpu, m6x09_program *request)
{
    char *at = strrchr(path, '@');
    if (!at || strchr(at, '/') || access(operand, F_OK) == 0)
        return SUCCESS;
    *at = '\0';
    if (parse_place(span_of(at + 1), cpu, request))
        return SUCCESS;
    if (access(path, F_OK) == 0)
        return refuse_place(operand, at + 1, cpu);
    *at = '@';
    return SUCCESS;
}

static outcome carry_out(program *file, m6x09_machine *target, m6x09_program *request)
{
    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_status status =
        target ? m6x09_machine_load(target, request, &error) : m6x09_program_read(request, &error);
    file->unplaced = status == M6X09_ERROR_ARGUMENT && request->address == M6X09_NO_ADDRESS;
    if (file->unplaced && target)
        return failure("%s: not in a format that holds addresses; to load it as raw bytes, give "
                       "%s@ADDR",
                       file->path, file->path);
    if (file->unplaced) {
        request->address = 0;
        status = m6x09_program_read(request, &error);
    }
    return report_assembly(request->assembler, file->path, status, &error);
}

static outcome take(program *file, m6x09_machine *target, const char *operand,
                    const program_settings *settings)
{
    m6x09_program request = M6X09_PROGRAM_INIT;
    *file = (program){.path = strdup(operand), .image = m6x09_image_new()};
    if (!file->path || !file->image)
        return out_of_memory();
    TRY(split_operand(file->path, operand, target ? m6x09_machine_cpu(target) : NULL, &request));
    file_data data;
    TRY(read_file(file->path, MAX_PROGRAM_FILE, &data));

    request.name = file->path;
    request.data = data.bytes;
    request.length = data.size;
    request.format = settings->format;
    request.flags = settings->is_rom ? M6X09_LOAD_ROM : 0;
    request.image = file->image;
    request.symbols = settings->symbols;
    request.assembler = m6x09_asm_new(settings->model);
    if (request.assembler) {
        m6x09_asm_set_dialect(request.assembler, settings->dialect);
        m6x09_asm_set_reader(request.assembler, read_included, NULL);
    }
    outcome result = request.assembler ? carry_out(file, target, &request) : out_of_memory();
    m6x09_asm_free(request.assembler);
    free(data.bytes);
    return result;
}

outcome program_load(m6x09_machine *target, const char *operand, const program_settings *settings)
{
    program file;
    outcome result = take(&file, target, operand, settings);
    program_free(&file);
    return result;
}

outcome program_read(program *file, const char *operand, const program_settings *settings)
{
    return take(file, NULL, operand, settings);
}

void program_free(program *file)
{
    free(file->path);
    m6x09_image_free(file->image);
    *file = (program){0};
}

outcome stated_format(const command_line *line, size_t index, m6x09_format *format)
{
    const char *before = NULL;
    const char *trailing = NULL;
    for (size_t i = 0; i < line->count; i++) {
        const argument *each = &line->arguments[i];
        if (is_option(each, "--format"))
            *(i < index ? &before : &trailing) = each->value;
        else if (!each->option || is_option(each, "--rom"))
            trailing = NULL;
    }
    const char *name = before ? before : trailing;
    *format = M6X09_FORMAT_AUTO;
    if (name && !same_letters(name, "auto") && m6x09_format_find(name, format) != M6X09_OK)
        return bad_usage("--format: there is no format '%s'", name);
    return SUCCESS;
}
