/* The memory map, and the callbacks for what it leaves out: the registers, EPROM that is being
 * programmed, and the E2's external bus. */
#include "mcu/m6805/family.h"

enum {
    MOR_SECURE = 0x08,
    BOOTSTRAP_VECTOR_OFFSET = 8 /* below the reset vector */
};

static m6x09_mcu_region region_at(const m6x09_mcu *mcu, unsigned address)
{
    return x09_part_region_at(mcu->type, address);
}

static bool is_wired(const m6x09_mcu *mcu)
{
    return mcu->bus.read || mcu->bus.write;
}

static bool echoes(const m6x09_mcu *mcu)
{
    return is_wired(mcu) && mcu->options[M6X09_MCU_OPTION_BUS_ECHO];
}

static bool reaches_host(const m6x09_mcu *mcu, m6x09_mcu_region region)
{
    return region == M6X09_MCU_REGION_EXTERNAL && is_wired(mcu);
}

static uint8_t read_register(m6x09_mcu *mcu, unsigned address)
{
    if (port_has_rx(mcu, address))
        x09_console_note_poll(mcu);
    return x09_m6805_read_register(mcu, address, mcu->now);
}

/* A single chip */

static bool bootstraps(const m6x09_mcu *mcu)
{
    return is_high(mcu, M6X09_PIN_BOOT) &&
           !(has(mcu, SECURE_BOOTSTRAP) && (mcu->memory[mcu->type->mor] & MOR_SECURE));
}

static uint8_t read_chip(void *user, uint16_t address)
{
    m6x09_mcu *mcu = user;
    x09_mcu_catch_up(mcu);
    if (address < REGISTER_COUNT)
        return read_register(mcu, address);
    if (bootstraps(mcu) && address >= part_space(mcu->type) - 2 &&
        m6x09_cpu_cycle_kind(mcu->cpu) == M6X09_CYCLE_VECTOR)
        address -= BOOTSTRAP_VECTOR_OFFSET;
    return x09_eprom_read(mcu, address % MAX_SPACE);
}

static void write_chip(void *user, uint16_t address, uint8_t value)
{
    m6x09_mcu *mcu = user;
    x09_mcu_catch_up(mcu);
    if (address < REGISTER_COUNT)
        x09_m6805_write_register(mcu, address, value);
    else
        x09_eprom_write(mcu, address, value);
}

/* The E2 */

static uint8_t read_e2(void *user, uint16_t address)
{
    m6x09_mcu *mcu = user;
    x09_mcu_catch_up(mcu);
    /* Programs poll their devices here, where nothing is on the chip. */
    if (address >= RAM_END && mcu->bus.read)
        return mcu->bus.read(mcu->bus.user, address);

    m6x09_mcu_region region = region_at(mcu, address);
    uint8_t outside = 0xFF;
    if (mcu->bus.read && (reaches_host(mcu, region) || echoes(mcu)))
        outside = mcu->bus.read(mcu->bus.user, address);
    if (region == M6X09_MCU_REGION_REGISTERS)
        return read_register(mcu, address);
    return reaches_host(mcu, region) ? outside : mcu->memory[address % MAX_SPACE];
}

static void write_e2(void *user, uint16_t address, uint8_t value)
{
    m6x09_mcu *mcu = user;
    m6x09_mcu_region region = region_at(mcu, address);
    x09_mcu_catch_up(mcu);
    if (region == M6X09_MCU_REGION_REGISTERS)
        x09_m6805_write_register(mcu, address, value);
    else if (!reaches_host(mcu, region))
        mcu->memory[address % MAX_SPACE] = value;
    if (mcu->bus.write && (reaches_host(mcu, region) || echoes(mcu)))
        mcu->bus.write(mcu->bus.user, address, value);
}

/* Inspection */

static int peek_chip(void *user, uint16_t address)
{
    const m6x09_mcu *mcu = user;
    m6x09_mcu_region region = region_at(mcu, address);
    if (region == M6X09_MCU_REGION_REGISTERS)
        return x09_m6805_read_register(mcu, address, present_cycle(mcu));
    if (reaches_host(mcu, region))
        return mcu->bus.peek ? mcu->bus.peek(mcu->bus.user, address) : -1;
    return address < part_space(mcu->type) ? mcu->memory[address] : -1;
}

static bool poke_chip(void *user, uint16_t address, uint8_t value)
{
    m6x09_mcu *mcu = user;
    m6x09_mcu_region region = region_at(mcu, address);
    if (reaches_host(mcu, region))
        return mcu->bus.poke && mcu->bus.poke(mcu->bus.user, address, value);
    if (region == M6X09_MCU_REGION_REGISTERS)
        write_chip(mcu, address, value);
    else if (region != M6X09_MCU_REGION_NONE)
        mcu->memory[address] = value;
    return region != M6X09_MCU_REGION_NONE;
}

/* The map */

static void map(m6x09_mcu *mcu, unsigned first, unsigned end, unsigned access, bool mapped)
{
    m6x09_cpu_map(mcu->cpu, first, end - first, mapped ? mcu->memory + first : NULL, access);
}

void x09_m6805_remap(m6x09_mcu *mcu)
{
    map(mcu, REGISTER_COUNT, RAM_END, M6X09_READ, !echoes(mcu));
    map(mcu, mcu->type->ram_start, RAM_END, M6X09_WRITE, !echoes(mcu));
    if (!has(mcu, M6X09_MCU_EXTERNAL_BUS))
        map(mcu, RAM_END, part_space(mcu->type), M6X09_READ,
            !x09_eprom_is_latching(mcu) && !is_high(mcu, M6X09_PIN_BOOT));
}

void x09_m6805_connect(m6x09_mcu *mcu)
{
    if (has(mcu, M6X09_MCU_EXTERNAL_BUS)) {
        m6x09_cpu_set_bus(mcu->cpu, read_e2, write_e2, mcu);
        map(mcu, RAM_END, MAX_SPACE, M6X09_READ | M6X09_WRITE, !is_wired(mcu));
    } else {
        m6x09_cpu_set_bus(mcu->cpu, read_chip, write_chip, mcu);
    }
    m6x09_cpu_set_inspector(mcu->cpu, peek_chip, poke_chip, mcu);
    m6x09_cpu_set_option(mcu->cpu, M6X09_OPTION_DEAD_CYCLES, is_wired(mcu));
    x09_m6805_remap(mcu);
}

m6x09_status m6x09_mcu_set_bus(m6x09_mcu *mcu, m6x09_read_fn *read, m6x09_write_fn *write,
                               m6x09_peek_fn *peek, m6x09_poke_fn *poke, void *user)
{
    if (!has(mcu, M6X09_MCU_EXTERNAL_BUS))
        return M6X09_ERROR_UNSUPPORTED;
    mcu->bus = (external_bus){read, write, peek, poke, user};
    x09_m6805_connect(mcu);
    return M6X09_OK;
}
