/* Four bytes choose a machine and a place, a line gives its options, and the rest is a file. One
 * that is refused must leave the machine as it was. Or the rest is keystrokes, with escapes. */
#include <6x09/machine.h>
#include <6x09/region.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEADER_SIZE = 4,
    MAX_OPTIONS = 100,
    MAX_SNAPSHOT = 3 << 20
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void load(m6x09_machine *machine, const uint8_t *header, const uint8_t *data, size_t size)
{
    static uint8_t before[MAX_SNAPSHOT];
    static uint8_t after[MAX_SNAPSHOT];
    static uint8_t bank[0x12000];
    m6x09_cpu *cpu = m6x09_machine_cpu(machine);
    m6x09_program file = M6X09_PROGRAM_INIT;
    file.name = header[1] & 1 ? "p.asm" : "p";
    file.data = data;
    file.length = size;
    file.flags = header[1] & 2 ? M6X09_LOAD_ROM : 0;
    if (header[1] & 4)
        m6x09_cpu_add_region(cpu, "bank", bank, sizeof bank, &file.region);
    if (header[1] & 8)
        file.address = (header[1] & 16) << 12 | header[2] << 8 | header[3];
    file.assembler = m6x09_asm_new(m6x09_cpu_model(cpu));
    file.symbols = m6x09_symbols_new();

    size_t saved = m6x09_machine_save(machine, before, sizeof before);
    if (m6x09_machine_load(machine, &file, NULL) == M6X09_OK) {
        if (m6x09_machine_reset(machine, NULL) == M6X09_OK)
            m6x09_machine_run(machine, 1000);
    } else if (m6x09_machine_save(machine, after, sizeof after) != saved ||
               memcmp(before, after, saved) != 0) {
        abort();
    }
    m6x09_symbols_free(file.symbols);
    m6x09_asm_free(file.assembler);
}

static void type(m6x09_machine *machine, const uint8_t *data, size_t size)
{
    char *text = calloc(size + 1, 1);
    memcpy(text, data, size);
    m6x09_error error = M6X09_ERROR_INIT;
    if (m6x09_machine_type_escaped(machine, text, &error) != M6X09_OK && !*error.message)
        abort();
    if (m6x09_machine_pending(machine) > strlen(text))
        abort();
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"mc6809",    "m6805",       "mc6805p2", "mc146805e2",
                                        "sbc",       "pegasus",     "m68hc05",  "mc68hc705c8a",
                                        "picothing", "multicomp09", "sym169",   "hd6309"};
    const uint8_t *end =
        size > HEADER_SIZE ? memchr(data + HEADER_SIZE, '\n', size - HEADER_SIZE) : NULL;
    char options[MAX_OPTIONS + 1] = "";
    if (!end || end - data > HEADER_SIZE + MAX_OPTIONS)
        return 0;
    memcpy(options, data + HEADER_SIZE, (size_t)(end - data) - HEADER_SIZE);
    m6x09_machine *machine = m6x09_machine_new(
        M6X09_MACHINE_ANY, names[data[0] % (sizeof names / sizeof *names)], options, NULL);
    size_t rest = size - (size_t)(end + 1 - data);
    if (machine && (data[1] & 32))
        type(machine, end + 1, rest);
    else if (machine)
        load(machine, data, end + 1, rest);
    m6x09_machine_free(machine);
    return 0;
}
