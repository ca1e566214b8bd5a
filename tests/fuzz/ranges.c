/* A bare CPU's ranges, against a table of what each address shows. The first byte chooses the
 * machine, and the rest is a list of actions. */
#include "model.h"
#include <6x09/machine.h>
#include <6x09/model.h>
#include <stdlib.h>
#include <string.h>

enum {
    ARENA = 0x400, /* the addresses that ranges cover, and the size of every buffer */
    CODE = 0x700,
    MAX_ACTIONS = 24,
    MAX_RANGES = 64,
    MAX_SNAPSHOT = 0x20000
};

enum setup {
    MOVES_MEMORY = 0x04,
    HAS_REGION = 0x08,
    HAS_HISTORY = 0x10
};

enum range_flag {
    WHOLE_PAGES = 0x01,
    READS = 0x02, /* these three are for I/O */
    WRITES = 0x04,
    PEEKS = 0x08,
    IS_CONSTANT = 0x10, /* these two are for ROM */
    REFUSES_COPY = 0x20,
    HAS_LOCATION = 0x40
};

/* The buffers that last. Any other belongs to one range, and is freed when that is released. */
enum {
    OWN,
    REGION,
    BANK,
    SHARED_COUNT = BANK + 2
};

typedef struct buffer {
    uint8_t *bytes;
    uint8_t expected[ARENA];
    uint8_t saved[ARENA];
} buffer;

typedef struct range {
    m6x09_range_kind kind;
    unsigned flags, first, last, offset;
    buffer *shows; /* NULL for I/O */
    buffer private;
    bool is_own; /* the machine's memory in its own place */
    bool is_released, may_be_kept, is_in_snapshot;
} range;

static struct {
    const uint8_t *input, *end;
    m6x09_machine *machine;
    m6x09_cpu *cpu;
    m6x09_debugger *debugger; /* or NULL */
    unsigned region;          /* or 0 */
    unsigned remaps;          /* how many of the next callbacks map a range */
    int io_value;             /* of the last access that a callback served */

    buffer shared[SHARED_COUNT];
    range *shown[ARENA];
    bool is_rom[ARENA], was_rom[ARENA]; /* of the machine's own memory: now, and in the snapshot */
    size_t snapshot_size;
    size_t range_count;
} the;

static range ranges[MAX_RANGES];
static uint8_t snapshot[MAX_SNAPSHOT];

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static unsigned take_byte(void)
{
    return the.input < the.end ? *the.input++ : 0;
}

static unsigned take_address(void)
{
    unsigned high = take_byte();
    return (high << 8 | take_byte()) % ARENA;
}

/* The model */

static bool is_shown(const range *each)
{
    for (unsigned at = each->first; at <= each->last; at++)
        if (the.shown[at] == each)
            return true;
    return false;
}

static bool is_shown_bank(const range *each)
{
    return each->kind == M6X09_RANGE_RAM && each->shows != &the.shared[OWN] && is_shown(each);
}

static uint8_t *expected_byte(unsigned address)
{
    const range *shown = the.shown[address];
    return shown->shows ? &shown->shows->expected[shown->offset + address - shown->first] : NULL;
}

static uint8_t io_byte(const range *port, unsigned address)
{
    return (uint8_t)(address + 7 * (size_t)(port - ranges));
}

static int expected_read(unsigned address)
{
    const range *shown = the.shown[address];
    return shown->shows ? *expected_byte(address)
                        : (shown->flags & READS ? io_byte(shown, address) : 0xFF);
}

static void check_peek(unsigned address)
{
    const range *shown = the.shown[address];
    int expected = shown->shows           ? *expected_byte(address)
                   : shown->flags & PEEKS ? io_byte(shown, address)
                   : shown->flags & READS ? -1
                                          : 0xFF;
    require(m6x09_cpu_peek(the.cpu, (uint16_t)address) == expected);
}

static void check_buffer(const buffer *each)
{
    require(!each->bytes || memcmp(each->bytes, each->expected, ARENA) == 0);
}

static void check_buffers(void)
{
    for (size_t i = 0; i < SHARED_COUNT; i++)
        check_buffer(&the.shared[i]);
    for (size_t i = 0; i < the.range_count; i++)
        check_buffer(&ranges[i].private);
}

/* Callbacks */

static void map_range(void);

static void perhaps_remap(void)
{
    if (the.remaps) {
        the.remaps--;
        map_range();
    }
}

static int peek_io(void *port, uint16_t address)
{
    require(the.shown[address] == port);
    return io_byte(port, address);
}

static uint8_t read_io(void *port, uint16_t address)
{
    uint8_t value = (uint8_t)peek_io(port, address);
    if (m6x09_cpu_cycle_kind(the.cpu) != M6X09_CYCLE_DEAD)
        perhaps_remap();
    return value;
}

static void write_io(void *port, uint16_t address, uint8_t value)
{
    require(the.shown[address] == port);
    the.io_value = value;
    perhaps_remap();
}

static void before_access(void *user, const m6x09_event *event)
{
    (void)user, (void)event;
    perhaps_remap();
}

static void release(void *user)
{
    range *covered = user;
    require(!covered->is_released && !is_shown(covered));
    covered->is_released = true;
    free(covered->private.bytes);
    covered->private.bytes = NULL;
    perhaps_remap();
}

static uint8_t *copy_rom(void *user)
{
    range *rom = user;
    require(rom->flags & IS_CONSTANT);
    if (rom->flags & REFUSES_COPY)
        return NULL;
    rom->flags &= ~(unsigned)IS_CONSTANT;
    memcpy(rom->private.expected, rom->shows->expected + rom->offset, ARENA - rom->offset);
    rom->shows = &rom->private;
    rom->offset = 0;
    uint8_t *copy = rom->private.bytes = memcpy(malloc(ARENA), rom->private.expected, ARENA);
    perhaps_remap();
    return copy;
}

/* Actions */

static void fill(buffer *each, uint8_t *bytes, size_t seed)
{
    for (size_t i = 0; i < ARENA; i++)
        each->expected[i] = (uint8_t)(i * 5 + seed * 31);
    each->bytes = memcpy(bytes, each->expected, ARENA);
}

static void choose_addresses(range *added)
{
    unsigned slack = added->flags & WHOLE_PAGES ? m6x09_cpu_page_size(the.cpu) - 1 : 0;
    unsigned a = take_address();
    unsigned b = take_address();
    added->first = (a < b ? a : b) & ~slack;
    added->last = (a < b ? b : a) | slack;
    added->offset = take_address() % (ARENA - (added->last - added->first));
}

static void choose_buffer(range *added, unsigned choice, m6x09_range *given)
{
    if (choice > SHARED_COUNT) {
        added->shows = &added->private;
        fill(added->shows, malloc(ARENA), the.range_count);
    } else {
        added->shows = &the.shared[choice % SHARED_COUNT];
    }
    if (choice == SHARED_COUNT)
        added->offset = added->first;
    else
        given->buffer = added->shows->bytes;
    given->offset = added->offset;
    added->is_own = added->shows == &the.shared[OWN] && added->offset == added->first;
    if (added->kind != M6X09_RANGE_ROM || added->is_own || choice > SHARED_COUNT)
        added->flags &= ~(unsigned)IS_CONSTANT;
    given->copy = added->flags & IS_CONSTANT ? copy_rom : NULL;
}

static void choose_functions(const range *added, m6x09_range *given)
{
    given->read = added->flags & READS ? read_io : NULL;
    given->write = added->flags & WRITES ? write_io : NULL;
    given->peek = added->flags & PEEKS ? peek_io : NULL;
    if (the.region && added->flags & HAS_LOCATION && added->flags & WHOLE_PAGES)
        given->location = m6x09_location_at(the.region, added->offset);
}

static void map_range(void)
{
    if (the.range_count == MAX_RANGES)
        return;
    unsigned choice = take_byte();
    range *added = &ranges[the.range_count++];
    *added = (range){.kind = (m6x09_range_kind)(choice % 3), .flags = take_byte()};
    choose_addresses(added);
    m6x09_range given = {.size = sizeof given,
                         .kind = added->kind,
                         .first = (uint16_t)added->first,
                         .last = (uint16_t)added->last,
                         .release = release,
                         .user = added};
    if (added->kind == M6X09_RANGE_IO)
        choose_functions(added, &given);
    else
        choose_buffer(added, choice / 3 % (SHARED_COUNT + 3), &given);

    for (unsigned at = added->first; at <= added->last; at++) {
        the.shown[at] = added;
        if (added->is_own)
            the.is_rom[at] = added->kind == M6X09_RANGE_ROM;
    }
    require(m6x09_machine_map(the.machine, &given, NULL) == M6X09_OK);
}

/* The byte goes to whatever shows once the copy has been made. */
static void poke(void)
{
    unsigned address = take_address();
    uint8_t value = (uint8_t)take_byte();
    bool is_taken = m6x09_cpu_poke(the.cpu, (uint16_t)address, value) == M6X09_OK;
    const range *shown = the.shown[address];
    require(is_taken == (shown->shows && !(shown->flags & IS_CONSTANT)));
    if (is_taken)
        *expected_byte(address) = value;
    check_peek(address);
}

static m6x09_reason move(m6x09_motion motion)
{
    require(m6x09_debugger_start(the.debugger, motion, NULL) == M6X09_OK);
    return m6x09_debugger_run(the.debugger, 1000);
}

static void step(void)
{
    if (the.debugger)
        require(move(M6X09_STEP_INTO) == M6X09_REASON_STEP);
    else
        m6x09_cpu_step(the.cpu);
}

/* Runs a NOP, whose hook may map a range, and stops at an extended LDA or STA. */
static void approach(bool is_store, unsigned address)
{
    bool is_6809 = m6x09_cpu_page_size(the.cpu) == 256;
    const uint8_t code[] = {is_6809 ? 0x12 : 0x9D, (uint8_t)((is_6809 ? 0xB6 : 0xC6) + is_store),
                            (uint8_t)(address >> 8), (uint8_t)address};
    memcpy(m6x09_machine_memory(the.machine) + CODE, code, sizeof code);
    m6x09_cpu_set_reg(the.cpu, M6X09_REG_PC, CODE);
    step();
}

static void load(void)
{
    unsigned address = take_address();
    approach(false, address);
    int expected = expected_read(address);
    step();
    require((int)m6x09_cpu_get_reg(the.cpu, M6X09_REG_A) == expected);
}

/* A history reaches back over a store unless the map left that to a callback. */
static void store(bool undoes)
{
    unsigned address = take_address();
    uint8_t value = (uint8_t)take_byte();
    m6x09_cpu_set_reg(the.cpu, M6X09_REG_A, value);
    approach(true, address);
    const range *shown = the.shown[address];
    uint8_t *byte = expected_byte(address);
    bool is_stored = shown->is_own ? !the.is_rom[address] : shown->kind == M6X09_RANGE_RAM;
    bool is_mapped = m6x09_cpu_mapped(the.cpu, (uint16_t)address, M6X09_WRITE);
    the.io_value = -1;
    step();
    require(the.io_value == (!byte && shown->flags & WRITES ? value : -1));
    m6x09_reason reason = undoes && the.debugger ? move(M6X09_BACK_INTO) : M6X09_REASON_BUDGET;
    require(reason != M6X09_REASON_FAILED && (reason != M6X09_REASON_STEP || is_mapped));
    if (is_stored && reason != M6X09_REASON_STEP)
        *byte = value;
}

static void save(void)
{
    the.snapshot_size = m6x09_machine_save(the.machine, snapshot, sizeof snapshot);
    require(the.snapshot_size && the.snapshot_size <= sizeof snapshot);
    memcpy(the.was_rom, the.is_rom, sizeof the.is_rom);
    for (size_t i = 0; i < SHARED_COUNT; i++)
        memcpy(the.shared[i].saved, the.shared[i].expected, ARENA);
    for (range *each = ranges; each < ranges + the.range_count; each++) {
        each->may_be_kept |= each->is_in_snapshot = is_shown_bank(each);
        memcpy(each->private.saved, each->private.expected, ARENA);
    }
}

static bool is_alike(const range *a, const range *b)
{
    return a->shows == b->shows && a->first == b->first && a->last == b->last &&
           a->offset == b->offset;
}

static bool shows_the_saved_banks(void)
{
    size_t shown = 0;
    size_t saved = 0;
    size_t alike = 0;
    for (const range *each = ranges; each < ranges + the.range_count; each++) {
        saved += each->is_in_snapshot;
        if (!is_shown_bank(each))
            continue;
        shown++;
        for (const range *other = ranges; other < ranges + the.range_count; other++)
            alike += other->is_in_snapshot && is_alike(each, other);
    }
    return alike == shown && alike == saved;
}

static void restore(void)
{
    if (!the.snapshot_size)
        return;
    bool is_taken = m6x09_machine_restore(the.machine, snapshot, the.snapshot_size, NULL) == 0;
    require(is_taken == shows_the_saved_banks());
    for (range *each = ranges; each < ranges + the.range_count; each++) {
        each->may_be_kept |= is_shown_bank(each);
        if (is_taken && is_shown_bank(each))
            memcpy(each->shows->expected + each->offset, each->shows->saved + each->offset,
                   each->last + 1 - each->first);
    }
    if (!is_taken)
        return;
    memcpy(the.is_rom, the.was_rom, sizeof the.is_rom);
    memcpy(the.shared[OWN].expected, the.shared[OWN].saved, ARENA);
    if (the.region)
        memcpy(the.shared[REGION].expected, the.shared[REGION].saved, ARENA);
}

static void act(void)
{
    unsigned choice = take_byte();
    switch (choice % 8) {
    case 0:
        map_range();
        break;
    case 1:
        poke();
        break;
    case 2:
        load();
        break;
    case 3:
    case 4:
        store(choice % 8 == 4);
        break;
    case 5:
        the.remaps = choice / 8 % 4;
        break;
    case 6:
        save();
        break;
    default:
        restore();
    }
}

/* The whole */

static void start(unsigned setup)
{
    static uint8_t moved[0x10000];
    static uint8_t banks[SHARED_COUNT][ARENA];
    m6x09_model model = model_of((uint8_t)setup);
    the.machine = m6x09_machine_new(M6X09_MACHINE_CPU, m6x09_model_name(model), NULL, NULL);
    the.cpu = m6x09_machine_cpu(the.machine);
    m6x09_cpu_set_option(the.cpu, M6X09_OPTION_ADDRESS_BITS, 11);
    if (setup & MOVES_MEMORY)
        require(m6x09_machine_move_memory(the.machine, moved) == M6X09_OK);
    for (size_t i = 0; i < SHARED_COUNT; i++)
        fill(&the.shared[i], i == OWN ? m6x09_machine_memory(the.machine) : banks[i], 100 + i);
    if (setup & HAS_REGION)
        m6x09_cpu_add_region(the.cpu, "bank", banks[REGION], ARENA, &the.region);

    ranges[the.range_count++] =
        (range){.last = ARENA - 1, .shows = &the.shared[OWN], .is_own = true, .may_be_kept = true};
    for (size_t at = 0; at < ARENA; at++)
        the.shown[at] = ranges;
    m6x09_cpu_add_hook(the.cpu, M6X09_EVENT_EXECUTE, CODE, CODE, before_access, NULL, NULL);
    m6x09_machine_reset(the.machine, NULL);
    if (setup & HAS_HISTORY) {
        the.debugger = m6x09_debugger_new(the.cpu);
        require(m6x09_machine_record(the.machine, the.debugger, 1 << 20, NULL) == M6X09_OK);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    memset(&the, 0, sizeof the);
    the.input = data;
    the.end = data + size;
    start(take_byte());
    for (int count = 0; count < MAX_ACTIONS && the.input < the.end; count++) {
        act();
        check_buffers();
    }
    for (unsigned address = 0; address < ARENA; address++)
        check_peek(address);
    m6x09_debugger_free(the.debugger);
    m6x09_machine_free(the.machine);
    for (range *each = ranges; each < ranges + the.range_count; each++) {
        require(each->is_released || each->may_be_kept || is_shown(each));
        free(each->private.bytes);
    }
    return 0;
}
