/* The one program loader: what a file is, where its bytes go, and where its symbols do. */
#include "common/ascii.h"
#include "common/sized.h"
#include "machine/machine.h"
#include <6x09/region.h>

typedef struct loader {
    m6x09_machine *machine; /* NULL when only reading */
    m6x09_program file;     /* with its format and address settled */
    m6x09_image *image;
    m6x09_symbols *symbols; /* as the file has them */
    m6x09_error error;

    /* The symbols in this range go to `destination`. */
    bool moves_symbols;
    uint16_t first, last;
    m6x09_location destination;
} loader;

/* Images */

static bool find_extent(const m6x09_image *image, uint16_t *first, uint16_t *last)
{
    uint32_t at = 0;
    uint32_t size = 0;
    if (!m6x09_image_segment(image, 0, &at, &size))
        return false;
    *first = (uint16_t)at;
    while (m6x09_image_segment(image, at + size, &at, &size))
        continue;
    *last = (uint16_t)(at + size - 1);
    return true;
}

static void note_start(m6x09_machine *machine, const m6x09_image *image)
{
    uint32_t first;
    uint32_t size;
    uint16_t vector_end = (uint16_t)(address_count(machine->cpu) - 1);
    machine->has_vector |= m6x09_image_byte(image, vector_end) >= 0;
    if (machine->first == M6X09_NO_ADDRESS && m6x09_image_segment(image, 0, &first, &size))
        machine->first = (int32_t)first;
    if (m6x09_image_entry(image) != M6X09_NO_ADDRESS)
        machine->entry = m6x09_image_entry(image);
}

m6x09_status m6x09_machine_load_image(m6x09_machine *machine, const m6x09_image *image,
                                      unsigned flags, m6x09_error *error)
{
    m6x09_cpu_expect_change(machine->cpu);
    bool is_rom = flags & M6X09_LOAD_ROM;
    m6x09_status status = machine->bare  ? x09_bare_load(machine->bare, image, is_rom, error)
                          : machine->mcu ? m6x09_mcu_load(machine->mcu, image, error)
                          : is_rom       ? m6x09_board_fit_image(machine->board, image, error)
                                         : m6x09_board_load(machine->board, image, error);
    if (status == M6X09_OK)
        note_start(machine, image);
    return status;
}

/* What a file is */

static bool named_like_source(const char *name)
{
    static const char endings[][5] = {".asm", ".s", ".a", ".a09", ".a05", ".src"};
    const char *ending = name ? strrchr(name, '.') : NULL;
    for (size_t i = 0; ending && i < COUNT_OF(endings); i++)
        if (same_letters(ending, endings[i]))
            return true;
    return false;
}

/* Raw bytes have a natural place only as a ROM, a region's content or a dump of all memory. */
static bool may_be_dump(const loader *job)
{
    const m6x09_machine *machine = job->machine;
    return machine && (job->file.flags & M6X09_LOAD_ROM || job->file.region ||
                       (!machine->board && job->file.length >= address_count(machine->cpu)));
}

static m6x09_format choose_format(const loader *job)
{
    const m6x09_program *file = &job->file;
    bool has_address = file->address != M6X09_NO_ADDRESS;
    m6x09_format format = m6x09_format_detect(file->data, file->length);
    if ((format == M6X09_FORMAT_TEXT || format == M6X09_FORMAT_RAW) && file->assembler &&
        named_like_source(file->name))
        return M6X09_FORMAT_TEXT;
    switch (format) {
    case M6X09_FORMAT_S19:
    case M6X09_FORMAT_IHEX:
    case M6X09_FORMAT_ELF:
        return format;
    case M6X09_FORMAT_TEXT:
    case M6X09_FORMAT_DECB:
        return has_address ? M6X09_FORMAT_RAW : format;
    default: /* a ROM may well start as an OS-9 module does */
        return has_address || may_be_dump(job) ? M6X09_FORMAT_RAW : format;
    }
}

/* Reading */

static bool is_source(const m6x09_program *file)
{
    return file->format == M6X09_FORMAT_TEXT && file->assembler;
}

static m6x09_status assemble(loader *job)
{
    const m6x09_program *file = &job->file;
    if (!file->region && file->address != M6X09_NO_ADDRESS) {
        if (file->address < 0 || file->address >= MAX_ADDRESSES)
            return fail(&job->error, M6X09_ERROR_RANGE, "the origin is out of range");
        m6x09_asm_set_origin(file->assembler, (uint16_t)file->address);
    }
    m6x09_status status =
        m6x09_asm_run(file->assembler, file->name, file->data, file->length, &job->error);
    return status == M6X09_OK
               ? m6x09_asm_get(file->assembler, job->image, job->symbols, &job->error)
               : status;
}

/* For a file whose own addresses are first..last. The symbols have those less `base`. */
static void move_symbols(loader *job, uint32_t first, uint32_t last, uint32_t base)
{
    const m6x09_program *file = &job->file;
    job->moves_symbols = true;
    job->first = (uint16_t)(first - base);
    job->last = (uint16_t)(last - base);
    uint32_t offset = file->address == M6X09_NO_ADDRESS ? first : (uint32_t)file->address;
    job->destination = m6x09_location_at(file->region, offset);
}

static m6x09_status lower_labels(m6x09_symbols *symbols, uint32_t first, uint32_t last,
                                 uint32_t distance)
{
    m6x09_status status = M6X09_OK;
    uint32_t value;
    m6x09_symbol_kind kind;
    const char *name;
    for (size_t i = 0; status == M6X09_OK && (name = m6x09_symbols_at(symbols, i, &value, &kind));
         i++)
        if (kind == M6X09_SYMBOL_LABEL && value >= first && value <= last)
            status = m6x09_symbols_add(symbols, name, value - distance, kind);
    return status;
}

/* A label above FFFF comes down to the address that the file is moved to. In a region it keeps its
 * low 16 bits, so a file that crosses a multiple of 64 KB there gives no symbols. */
static m6x09_status read_elf_symbols(loader *job)
{
    const m6x09_program *file = &job->file;
    uint32_t first = 0;
    uint32_t last = 0;
    if (file->format != M6X09_FORMAT_ELF || !file->symbols)
        return M6X09_OK;
    bool is_placed = (file->region || file->address != M6X09_NO_ADDRESS) &&
                     m6x09_file_extent(file->data, file->length, file->format, &first, &last);
    bool is_moved_down = last >= MAX_ADDRESSES && !file->region;
    uint32_t base = is_moved_down ? first - (uint32_t)file->address : first - first % MAX_ADDRESSES;
    if (last - base >= MAX_ADDRESSES)
        return M6X09_OK;
    if (is_placed && !is_moved_down)
        move_symbols(job, first, last, base);
    m6x09_status status =
        m6x09_symbols_read(job->symbols, file->name, file->data, file->length, &job->error);
    if (status == M6X09_OK && base && lower_labels(job->symbols, first, last, base) != M6X09_OK)
        return fail_for_memory(&job->error);
    return status;
}

static m6x09_status read_image(loader *job)
{
    const m6x09_program *file = &job->file;
    m6x09_status status = is_source(file)
                              ? assemble(job)
                              : m6x09_image_read(job->image, file->name, file->data, file->length,
                                                 file->format, file->address, &job->error);
    uint16_t first;
    uint16_t last;
    if (status == M6X09_OK && !find_extent(job->image, &first, &last) &&
        !(file->flags & M6X09_LOAD_ALLOW_EMPTY))
        return fail(&job->error, M6X09_ERROR_FORMAT, "it holds no code or data");
    return status;
}

/* Loading */

static m6x09_status assemble_into(loader *job, uint8_t *memory, uint32_t capacity)
{
    m6x09_status status = read_image(job);
    uint16_t first;
    uint16_t last;
    if (status != M6X09_OK || !find_extent(job->image, &first, &last))
        return status;
    move_symbols(job, first, last, 0);
    uint32_t offset = m6x09_location_offset(job->destination);
    if (offset + job->last - job->first >= capacity)
        return fail(&job->error, M6X09_ERROR_RANGE,
                    "address out of range: %u bytes at %04lX go past %04lX",
                    job->last - job->first + 1U, (unsigned long)offset, capacity - 1UL);
    return m6x09_image_copy(job->image, memory + offset, job->first, capacity - offset,
                            &job->error);
}

static m6x09_status load_region(loader *job)
{
    m6x09_program *file = &job->file;
    const m6x09_cpu *cpu = job->machine ? job->machine->cpu : NULL;
    const char *name = cpu ? m6x09_cpu_region_name(cpu, file->region) : NULL;
    if (!name)
        return fail(&job->error, M6X09_ERROR_RANGE, "there is no region %u", file->region);
    uint8_t *memory = m6x09_cpu_region_memory(cpu, file->region);
    uint32_t capacity = m6x09_cpu_region_size(cpu, file->region);
    if (!memory)
        return fail(&job->error, M6X09_ERROR_UNSUPPORTED, "%s has no memory to load into", name);
    if (file->address < M6X09_NO_ADDRESS || file->address >= (int32_t)capacity)
        return fail(&job->error, M6X09_ERROR_RANGE, "%s ends at %04lX", name, capacity - 1UL);

    if (is_source(file))
        return assemble_into(job, memory, capacity);
    if (file->format == M6X09_FORMAT_RAW && file->address == M6X09_NO_ADDRESS)
        file->address = 0;
    return m6x09_memory_load(memory, capacity, file->name, file->data, file->length, file->format,
                             file->address, &job->error);
}

/* The region that holds the reset vector, if that is ROM. Else 0. */
static unsigned main_rom_region(const m6x09_cpu *cpu)
{
    uint16_t vector = (uint16_t)(address_count(cpu) - 1);
    m6x09_location read = m6x09_cpu_locate(cpu, vector, M6X09_READ);
    return read == m6x09_cpu_locate(cpu, vector, M6X09_WRITE) ? 0 : m6x09_location_region(read);
}

/* Records that go past FFFF can only be meant for a ROM that is as large. */
static bool is_for_banked_rom(const loader *job, m6x09_status reading)
{
    const m6x09_program *file = &job->file;
    return reading == M6X09_ERROR_RANGE && file->flags & M6X09_LOAD_ROM &&
           file->address == M6X09_NO_ADDRESS && !is_source(file) &&
           m6x09_cpu_region_size(job->machine->cpu, main_rom_region(job->machine->cpu)) >
               MAX_ADDRESSES;
}

static m6x09_status load_addresses(loader *job)
{
    m6x09_machine *machine = job->machine;
    m6x09_program *file = &job->file;
    bool is_unplaced = file->address == M6X09_NO_ADDRESS;
    if (file->format == M6X09_FORMAT_RAW && may_be_dump(job)) {
        if (machine->board)
            return m6x09_board_fit_rom(machine->board,
                                       is_unplaced ? M6X09_MAIN_SOCKET : file->address, file->data,
                                       file->length, &job->error);
        uint32_t count = address_count(machine->cpu);
        if (is_unplaced)
            file->address = file->length < count ? (int32_t)(count - file->length) : 0;
    }
    m6x09_status status = read_image(job);
    if (machine && is_for_banked_rom(job, status)) {
        file->region = main_rom_region(machine->cpu);
        return load_region(job);
    }
    if (status != M6X09_OK || !machine)
        return status;
    return m6x09_machine_load_image(machine, job->image, file->flags, &job->error);
}

/* Which of a region's bytes a file has set is not known, but a vector of 0000 is of little use. */
static bool shows_vector(const m6x09_cpu *cpu)
{
    uint16_t end = (uint16_t)(address_count(cpu) - 1);
    return m6x09_cpu_peek(cpu, end) > 0 || m6x09_cpu_peek(cpu, end - 1) > 0;
}

static m6x09_status add_symbols(loader *job)
{
    m6x09_symbols *table = job->file.symbols;
    m6x09_status status =
        job->moves_symbols
            ? m6x09_symbols_merge_at(table, job->symbols, job->first, job->last, job->destination)
            : m6x09_symbols_merge(table, job->symbols);
    return status == M6X09_OK ? status
                              : fail(&job->error, status, "its symbols cannot be added: %s",
                                     m6x09_status_message(status));
}

static m6x09_status run_loader(loader *job)
{
    m6x09_program *file = &job->file;
    if (file->length == 0)
        return fail(&job->error, M6X09_ERROR_TRUNCATED, "the file is empty");
    if (!job->image || (file->symbols && !job->symbols))
        return fail_for_memory(&job->error);
    if (file->format == M6X09_FORMAT_AUTO)
        file->format = choose_format(job);

    m6x09_status status = read_elf_symbols(job);
    if (status == M6X09_OK)
        status = file->region ? load_region(job) : load_addresses(job);
    if (status == M6X09_OK && file->region)
        job->machine->has_vector |= shows_vector(job->machine->cpu);
    return status == M6X09_OK && file->symbols ? add_symbols(job) : status;
}

static m6x09_status load(m6x09_machine *machine, const m6x09_program *file, m6x09_error *error)
{
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the field is a pointer. */
    if (!HAS_FIELD(file, m6x09_program, symbols))
        return fail(error, M6X09_ERROR_ARGUMENT, "the program's size is not set");
    /* An image for a region is not at the CPU's addresses, so the caller does not get it. */
    m6x09_image *own_image = file->image && !file->region ? NULL : m6x09_image_new();
    loader job = {.machine = machine,
                  .file = *file,
                  .image = file->image && !file->region ? file->image : own_image,
                  .symbols = file->symbols ? m6x09_symbols_new() : NULL,
                  .error = M6X09_ERROR_INIT};
    m6x09_status status = run_loader(&job);
    m6x09_symbols_free(job.symbols);
    m6x09_image_free(own_image);
    if (status == M6X09_OK)
        return status;
    return fail_at(error, status, job.error.file[0] ? job.error.file : file->name, job.error.line,
                   "%s", job.error.message);
}

m6x09_status m6x09_machine_load(m6x09_machine *machine, const m6x09_program *file,
                                m6x09_error *error)
{
    m6x09_cpu_expect_change(machine->cpu);
    return load(machine, file, error);
}

m6x09_status m6x09_program_read(const m6x09_program *file, m6x09_error *error)
{
    return load(NULL, file, error);
}
