/* A machine refuses a snapshot and is unchanged, or takes it and runs.
 *
 * Random bytes would never get past the checksum, so the input is a choice of machine and a list of
 * edits to a snapshot of it, which is then sealed again. */
#include <6x09/6x09.h>
#include <6x09/machine.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    CAPACITY = 3 << 20,
    FIRST_WITH_MEMORY = 8,
    EDIT_SIZE = 5,
    RUN_CYCLES = 3000
};

/* A whole machine, or else a CPU without memory. */
typedef struct machine {
    m6x09_cpu *cpu;
    m6x09_machine *whole;
} machine;

static bool read_zeroes(void *user, uint64_t offset, void *data, size_t size)
{
    (void)user, (void)offset;
    memset(data, 0, size);
    return true;
}

static m6x09_machine *make_described_board(void)
{
    static const char text[] =
        "cpu hd6309\nram main size=2K at=0-3FF\nwindow main at=400-7FF select=DF00\n"
        "device mc6850 at=DF10 line=irq console\ndevice ide at=DF20\n"
        "device tick at=DF30 line=firq running\ndevice mc6821 at=DF40\ndevice mc6840 at=DF48\n"
        "device mos6522 at=DF50\ndevice mos6532 at=DF60 ram=DE00\ndevice uart at=DF80\n"
        "device sd at=DF88\n";
    m6x09_machine *whole = m6x09_machine_new_described("fuzz", text, strlen(text), NULL, NULL);
    m6x09_disk disk = {sizeof disk, NULL, 0x1000, read_zeroes, NULL, NULL, true};
    if (!whole || m6x09_board_set_disk(m6x09_machine_board(whole), 0, &disk, NULL) != M6X09_OK)
        abort();
    return whole;
}

/* A choice past the end of its list gives a described board with one of each device. */
static machine make_machine(unsigned choice)
{
    unsigned index = choice / 3;
    if (choice % 3 == 0 && index < FIRST_WITH_MEMORY)
        return (machine){m6x09_cpu_new((m6x09_model)index), NULL};
    const char *name = choice % 3 == 0 ? m6x09_model_name((m6x09_model)(index - FIRST_WITH_MEMORY))
                       : choice % 3 == 1 ? m6x09_mcu_name_at(index)
                                         : m6x09_board_name_at(index);
    m6x09_machine *whole =
        name ? m6x09_machine_new(M6X09_MACHINE_ANY, name, NULL, NULL) : make_described_board();
    return (machine){whole ? m6x09_machine_cpu(whole) : NULL, whole};
}

static size_t save(const machine *m, uint8_t *buffer)
{
    return m->whole ? m6x09_machine_save(m->whole, buffer, CAPACITY)
                    : m6x09_cpu_save(m->cpu, buffer, CAPACITY);
}

static m6x09_status restore(const machine *m, const uint8_t *bytes, size_t size, m6x09_error *error)
{
    return m->whole ? m6x09_machine_restore(m->whole, bytes, size, error)
                    : m6x09_cpu_restore(m->cpu, bytes, size, error);
}

/* An edit is a place, counted from either end because memory fills the middle, then a byte and how
 * many to set. */
static void edit_and_seal(uint8_t *bytes, size_t size, const uint8_t *edits, size_t count)
{
    for (; count; count--, edits += EDIT_SIZE) {
        size_t place = (size_t)((edits[0] & 1) << 16 | edits[1] << 8 | edits[2]) % size;
        if (edits[0] & 2)
            place = size - 1 - place;
        size_t length = edits[4] % 8 + 1U;
        memset(bytes + place, edits[3], length < size - place ? length : size - place);
    }
    uLong crc = crc32(0, bytes, (uInt)size - 4);
    for (size_t i = 1; i <= 4; i++, crc >>= 8)
        bytes[size - i] = (uint8_t)crc;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t before[CAPACITY];
    static uint8_t edited[CAPACITY];
    machine m = make_machine(size ? data[0] : 0);
    m6x09_cpu *cpu = m.cpu;
    if (!cpu)
        return 0;
    m6x09_cpu_run(cpu, RUN_CYCLES);
    size_t length = save(&m, before);
    if (length < 4 || length > CAPACITY)
        abort();
    memcpy(edited, before, length);
    edit_and_seal(edited, length, data + (size > 0), size ? (size - 1) / EDIT_SIZE : 0);

    m6x09_error error = M6X09_ERROR_INIT;
    if (restore(&m, edited, length, &error) == M6X09_OK) {
        m6x09_cpu_run(cpu, RUN_CYCLES);
    } else if (!error.message[0] || save(&m, edited) != length ||
               memcmp(edited, before, length) != 0) {
        abort();
    }
    m6x09_cpu_free(m.whole ? NULL : m.cpu);
    m6x09_machine_free(m.whole);
    return 0;
}
