/* What makes a line of a description wrong, beyond its words. */
#include "description.h"

#include "boards/parts.h"
#include <6x09/core/traits.h>
#include <6x09/mos6532.h>

#define refuse(error, ...) fail(error, M6X09_ERROR_FORMAT, __VA_ARGS__)

/* The keys that take up addresses. */
static const part_key ranges[] = {KEY_AT, KEY_SELECT, KEY_RAM};

static uint32_t last_in(uint64_t range)
{
    return option_start(range) + option_size(range) - 1;
}

/* A lone address is the start of so many. */
static void lengthen(uint64_t *range, uint64_t size)
{
    if (option_size(*range) == 1)
        *range += size - 1;
}

/* The CPU */

static m6x09_status check_console_pins(const board_part *part, m6x09_mcu *mcu, m6x09_error *error)
{
    if (!mcu)
        return refuse(error, "the %s has no pins for a console; give it an mc6850", part->name);
    if (!part->value[KEY_PIN_BAUD])
        return refuse(error, "a console on pins needs its rate, such as baud=1200");
    return connect_console_pins(part, mcu, error);
}

static m6x09_status check_cpu(description *all, board_part *part, m6x09_error *error)
{
    static const struct {
        part_key key;
        m6x09_option option;
        const char *name;
    } widths[] = {{KEY_ADDRESS_BITS, M6X09_OPTION_ADDRESS_BITS, "address-bits"},
                  {KEY_STACK_BITS, M6X09_OPTION_STACK_BITS, "stack-bits"}};
    m6x09_mcu *mcu = all->mcu ? m6x09_mcu_new(all->mcu, NULL) : NULL;
    m6x09_cpu *cpu = mcu ? m6x09_mcu_cpu(mcu) : all->mcu ? NULL : m6x09_cpu_new(all->model);
    if (!cpu)
        return fail_for_memory(error);

    m6x09_status status = M6X09_OK;
    if (mcu && !(m6x09_mcu_features(mcu) & M6X09_MCU_EXTERNAL_BUS))
        status = refuse(error, "the %s has no external bus to build a board on", part->name);
    for (size_t i = 0; i < COUNT_OF(widths) && status == M6X09_OK; i++) {
        unsigned bits = (unsigned)part->value[widths[i].key];
        if (bits && (mcu || m6x09_cpu_set_option(cpu, widths[i].option, bits) != M6X09_OK))
            status = refuse(error, "the %s cannot have %s=%u", part->name, widths[i].name, bits);
    }
    if (status == M6X09_OK && has_console_pins(part))
        status = check_console_pins(part, mcu, error);
    all->model = m6x09_cpu_model(cpu);
    all->address_space = 1U << m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS);
    for (uint16_t address = 0; mcu && address < sizeof all->on_chip; address++)
        all->on_chip[address] = m6x09_mcu_region_at(mcu, address) != M6X09_MCU_REGION_EXTERNAL;
    m6x09_cpu_free(mcu ? NULL : cpu);
    m6x09_mcu_free(mcu);
    return status;
}

/* Memory */

static m6x09_status check_memory(const description *all, board_part *part, m6x09_error *error)
{
    uint64_t *size = &part->value[KEY_SIZE];
    uint64_t offset = part->value[KEY_OFFSET];
    if (!*size && option_size(part->value[KEY_AT]) <= 1)
        return refuse(error, "%s needs a size, or a range such as at=0000-7FFF", part->name);
    if (!*size)
        *size = offset + option_size(part->value[KEY_AT]);
    if (offset < *size)
        lengthen(&part->value[KEY_AT], *size - offset);

    uint64_t total = 0;
    size_t count = 0;
    for (const board_part *other = all->parts; other <= part; other++) {
        total += is_memory(other) ? other->value[KEY_SIZE] : 0;
        count += is_memory(other);
    }
    if (count > MAX_MEMORIES || total > MAX_MEMORY_BYTES)
        return fail(error, M6X09_ERROR_LIMIT, "a board has at most %d memories, of %dM in all",
                    MAX_MEMORIES, MAX_MEMORY_BYTES >> 20);
    return M6X09_OK;
}

static m6x09_status check_offset(const description *all, const board_part *part, m6x09_error *error)
{
    const board_part *memory = &all->parts[part->memory];
    if (part->value[KEY_OFFSET] >= memory->value[KEY_SIZE])
        return refuse(error, "offset %lX is past the end of %s, whose last byte is %lX",
                      (unsigned long)part->value[KEY_OFFSET], memory->name,
                      (unsigned long)memory->value[KEY_SIZE] - 1);
    return M6X09_OK;
}

static m6x09_status check_window(const description *all, const board_part *part, m6x09_error *error)
{
    const char *name = all->parts[part->memory].name;
    uint64_t top_bank = part->value[KEY_MASK] >> shift_of(part);
    if (!part->value[KEY_SELECT])
        return refuse(error, "a window needs the address of its register, such as select=DF00");
    if (option_size(part->value[KEY_AT]) == 1)
        return refuse(error, "a window needs a range, such as at=8000-BFFF");
    if (!banks_of(all, part))
        return refuse(error, "the window is larger than what %s has to show", name);
    if (top_bank & (top_bank + 1))
        return refuse(error, "the bits of a mask must be next to each other");
    if (part->value[KEY_BANK] > top_bank || part->value[KEY_BANK] >= banks_of(all, part))
        return refuse(error, "this window cannot show bank %u of %s",
                      (unsigned)part->value[KEY_BANK], name);

    for (const board_part *other = all->parts; other < part; other++) {
        if (other->value[KEY_SELECT] != part->value[KEY_SELECT])
            continue;
        uint64_t differences = first_selection(part) ^ first_selection(other);
        if (other->value[KEY_WRITE_ONLY] != part->value[KEY_WRITE_ONLY] ||
            differences & part->value[KEY_MASK] & other->value[KEY_MASK])
            return refuse(error, "line %u has the same register, but differs in bank or write-only",
                          other->line);
    }
    return M6X09_OK;
}

/* Devices and names */

static const board_part *namesake_of(const description *all, const board_part *part)
{
    for (const board_part *other = &all->parts[1]; *part->name && other < part; other++)
        if (same_letters(other->name, part->name))
            return other;
    return NULL;
}

/* A device is called after its type, as "tick" and "tick_2"; a register after its address. */
static void choose_name(const description *all, board_part *part)
{
    if (part->kind == PART_WINDOW && first_with_register(all, part) == part)
        snprintf(part->name, sizeof part->name, "select_%04X",
                 (unsigned)option_start(part->value[KEY_SELECT]));
    if (!part->model || *part->name)
        return;
    snprintf(part->name, sizeof part->name, "%s", part->model->name);
    for (unsigned number = 2; namesake_of(all, part); number++)
        snprintf(part->name, sizeof part->name, "%s_%u", part->model->name, number);
}

static m6x09_status check_device(const description *all, board_part *part, m6x09_error *error)
{
    unsigned registers = x09_type_of_part(part).registers;
    lengthen(&part->value[KEY_AT], registers);
    lengthen(&part->value[KEY_RAM], M6X09_MOS6532_RAM_SIZE);
    if (option_size(part->value[KEY_AT]) < registers)
        return refuse(error, "the %s needs %u addresses", part->model->name, registers);
    for (unsigned line = M6X09_LINE_FIRQ; line < WIRED_LINES; line++)
        if (part->lines[line] && x09_is_6805(all->model))
            return refuse(error, "the only line of the %s is irq", all->parts[0].name);
    if (part->lines[M6X09_LINE_IRQ] && pin_chosen(all->parts[0].value[KEY_RX]) == M6X09_PIN_IRQ)
        return refuse(error, "line %u has taken irq for the console", all->parts[0].line);
    if (part->value[KEY_HERTZ] > all->parts[0].value[KEY_CLOCK] / 10)
        return refuse(error, "a tick must be at least 10 cycles long");
    for (const board_part *other = all->parts; other < part; other++)
        if (part->value[KEY_CONSOLE] && (other->value[KEY_CONSOLE] || has_console_pins(other)))
            return refuse(error, "a board has one console, and line %u gave it", other->line);
    return M6X09_OK;
}

static m6x09_status count_devices(const description *all, const board_part *part,
                                  m6x09_error *error)
{
    unsigned devices = 0;
    uint64_t drives = 0;
    for (const board_part *other = &all->parts[1]; other <= part; other++) {
        devices += *other->name && !is_memory(other);
        if (other->model && other->model->is_disk)
            drives += later(other->value[KEY_DRIVES], 1);
    }
    if (devices > MAX_DEVICES)
        return fail(error, M6X09_ERROR_LIMIT, "a board has at most %d devices and bank registers",
                    MAX_DEVICES);
    if (drives > MAX_DRIVES)
        return fail(error, M6X09_ERROR_LIMIT, "a board has at most %d drives", MAX_DRIVES);
    return M6X09_OK;
}

/* Addresses */

static bool is_register(const board_part *part, part_key key)
{
    return key == KEY_SELECT || (key == KEY_AT && part->kind == PART_DEVICE);
}

static void describe_range(const description *all, const board_part *part, part_key key,
                           char text[64])
{
    const char *name = part->model ? part->name : all->parts[part->memory].name;
    const char *prefix = key == KEY_SELECT           ? "the register for "
                         : key == KEY_RAM            ? "the RAM of "
                         : part->kind == PART_WINDOW ? "the window on "
                         : part->kind == PART_MIRROR ? "the mirror of "
                                                     : "";
    snprintf(text, 64, "%s%s", prefix, name);
}

static m6x09_status check_pair(const description *all, const board_part *part, part_key key,
                               const board_part *other, part_key other_key, m6x09_error *error)
{
    uint64_t range = part->value[key];
    uint64_t other_range = other->value[other_key];
    uint32_t first = (uint32_t)later(option_start(range), option_start(other_range));
    uint32_t last = (uint32_t)earlier(last_in(range), last_in(other_range));
    bool may_cover = !is_register(other, other_key);
    bool is_shared = key == KEY_SELECT && other_key == KEY_SELECT && range == other_range;
    if (!other_range || first > last || is_shared || (may_cover && part->value[KEY_OVER]))
        return M6X09_OK;

    char names[2][64];
    describe_range(all, part, key, names[0]);
    describe_range(all, other, other_key, names[1]);
    return refuse(error, "%s overlaps %s (line %u) at %04X-%04X%s", names[0], names[1], other->line,
                  (unsigned)first, (unsigned)last,
                  may_cover ? "; add \"over\" if it is meant to hide that" : "");
}

static m6x09_status check_range(const description *all, const board_part *part, part_key key,
                                m6x09_error *error)
{
    uint64_t range = part->value[key];
    if (last_in(range) >= all->address_space)
        return refuse(error, "%04X-%04lX goes past %04X, the last address of the %s",
                      (unsigned)option_start(range), (unsigned long)last_in(range),
                      (unsigned)all->address_space - 1, all->parts[0].name);
    for (uint32_t at = option_start(range); at <= last_in(range) && at < sizeof all->on_chip; at++)
        if (all->on_chip[at] && is_register(part, key))
            return refuse(error, "%04X is inside the %s", (unsigned)at, all->parts[0].name);

    m6x09_status status = M6X09_OK;
    for (const board_part *other = all->parts; other <= part; other++)
        for (size_t i = 0; i < COUNT_OF(ranges) && status == M6X09_OK; i++)
            if (other < part || ranges[i] < key)
                status = check_pair(all, part, key, other, ranges[i], error);
    return status;
}

/* A whole line */

static m6x09_status check_kind(const description *all, board_part *part, m6x09_error *error)
{
    if (!is_memory(part) && !part->value[KEY_AT])
        return refuse(error, "this needs its address, such as at=8000");
    if (part->kind == PART_DEVICE)
        return check_device(all, part, error);

    m6x09_status status = is_memory(part) ? check_memory(all, part, error) : M6X09_OK;
    if (status == M6X09_OK)
        status = check_offset(all, part, error);
    if (status != M6X09_OK)
        return status;
    const board_part *memory = &all->parts[part->memory];
    if (!(part->given & KEY(WAIT)))
        part->value[KEY_WAIT] = memory->value[KEY_WAIT];
    if (part->kind == PART_MIRROR)
        lengthen(&part->value[KEY_AT], memory->value[KEY_SIZE] - part->value[KEY_OFFSET]);
    return part->kind == PART_WINDOW ? check_window(all, part, error) : M6X09_OK;
}

m6x09_status x09_description_check(description *all, board_part *part, m6x09_error *error)
{
    if (part->kind == PART_CPU)
        return check_cpu(all, part, error);
    m6x09_status status = check_kind(all, part, error);
    if (status != M6X09_OK)
        return status;

    choose_name(all, part);
    for (size_t i = 0; i < COUNT_OF(ranges) && status == M6X09_OK; i++)
        if (part->value[ranges[i]])
            status = check_range(all, part, ranges[i], error);
    const board_part *namesake = namesake_of(all, part);
    if (status == M6X09_OK && namesake)
        return refuse(error, "line %u has taken the name %s", namesake->line, part->name);
    return status == M6X09_OK ? count_devices(all, part, error) : status;
}
