/* The memory map, and the callbacks for what it leaves out: the registers, the option register,
 * EPROM that is being programmed, and the vectors during a reset or in the bootloader. */
#include "mcu/m68hc05/family.h"

enum {
    RESERVED_START = 0x20, /* while RAM0 is mapped */
    RAM0_START = 0x30,
    RAM1_START = 0x100,
    PAGE_BYTES = 0x10,
    VECTOR_PAGE = 0x1FF0,
    RESET_VECTOR = 0x1FFE,
    BOOTLOADER_VECTOR_OFFSET = 0x10,
    CYCLES_FROM_VECTOR = 3, /* to the first instruction */
    COPC = 0x01
};

static bool is_option(const m6x09_mcu *mcu, unsigned address)
{
    return address == C8A_OPTION && has(mcu, M6X09_MCU_EPROM);
}

static bool is_reserved(const m6x09_mcu *mcu, unsigned address)
{
    return mcu->hc05.option & OPTION_RAM0 && address >= RESERVED_START && address < RAM0_START;
}

static uint8_t option_value(const m6x09_mcu *mcu)
{
    return mcu->hc05.option | (mcu->memory[C8A_OPTION] & OPTION_SEC);
}

static void write_option(m6x09_mcu *mcu, uint8_t value)
{
    m68hc05_state *self = &mcu->hc05;
    unsigned irq = (self->option_written ? self->option : value) & OPTION_IRQ;
    self->option = (uint8_t)((value & (OPTION_RAM0 | OPTION_RAM1)) | irq);
    self->option_written = true;
    mcu->options[M6X09_MCU_OPTION_LEVEL_IRQ] = irq != 0;
    x09_mcu_apply_options(mcu);
}

/* The CPU's side */

/* Of the reads that change something, only these can clear a request. */
static bool may_clear_flag(unsigned address)
{
    return (1UL << SPI_SPDR | 1UL << SCI_SCDR | 1UL << TIMER16_CAPTURE_LOW |
            1UL << TIMER16_COMPARE_LOW | 1UL << TIMER16_COUNTER_LOW) >>
               address &
           1;
}

static uint8_t read_register(m6x09_mcu *mcu, unsigned address)
{
    if (address >= PORT_COUNT)
        x09_m68hc05_run(mcu);
    if (mcu->console.baud ? port_has_rx(mcu, address) : address == SCI_SCSR)
        x09_console_note_poll(mcu);
    uint8_t value = x09_m68hc05_read_register(mcu, &mcu->hc05.units, address);
    if (may_clear_flag(address))
        x09_mcu_plan(mcu);
    return value;
}

static uint8_t read_vector(m6x09_mcu *mcu, unsigned address)
{
    m68hc05_state *self = &mcu->hc05;
    if (self->resetting && address == RESET_VECTOR && is_high(mcu, M6X09_PIN_RESET)) {
        self->resetting = false;
        x09_m68hc05_start_clock(mcu, mcu->now + CYCLES_FROM_VECTOR);
        x09_m68hc05_remap(mcu);
        x09_mcu_plan(mcu);
    }
    return x09_eprom_read(mcu, address - (self->bootloading ? BOOTLOADER_VECTOR_OFFSET : 0));
}

static uint8_t read_chip(void *user, uint16_t address)
{
    m6x09_mcu *mcu = user;
    x09_mcu_catch_up(mcu);
    if (address < HC05_REGISTER_COUNT)
        return read_register(mcu, address);
    if (is_option(mcu, address))
        return option_value(mcu);
    if (address >= VECTOR_PAGE && m6x09_cpu_cycle_kind(mcu->cpu) == M6X09_CYCLE_VECTOR)
        return read_vector(mcu, address % MAX_SPACE);
    return is_reserved(mcu, address) ? 0xFF : x09_eprom_read(mcu, address % MAX_SPACE);
}

/* Our CPU finishes its instruction before it resets, which the chip's does not. */
static void write_chip(void *user, uint16_t address, uint8_t value)
{
    m6x09_mcu *mcu = user;
    x09_mcu_catch_up(mcu);
    if (mcu->hc05.resetting || is_reserved(mcu, address))
        return;
    if (address < HC05_REGISTER_COUNT) {
        x09_m68hc05_write_register(mcu, address, value);
        return;
    }
    x09_eprom_write(mcu, address, value);
    if (is_option(mcu, address))
        write_option(mcu, value);
    if (address == C8A_MOR1 && !(value & COPC)) {
        x09_m68hc05_restart_fixed_cop(mcu, mcu->now);
        x09_mcu_plan(mcu);
    }
}

/* Inspection */

static int peek_chip(void *user, uint16_t address)
{
    const m6x09_mcu *mcu = user;
    if (address < HC05_REGISTER_COUNT) {
        clocked_units copy = mcu->hc05.units;
        x09_m68hc05_run_units(&copy, present_cycle(mcu));
        return x09_m68hc05_read_register(mcu, &copy, address);
    }
    if (address >= part_space(mcu->type))
        return -1;
    if (is_option(mcu, address))
        return option_value(mcu);
    return is_reserved(mcu, address) ? 0xFF : mcu->memory[address];
}

static bool poke_chip(void *user, uint16_t address, uint8_t value)
{
    m6x09_mcu *mcu = user;
    m6x09_mcu_region region = x09_part_region_at(mcu->type, address);
    if (region == M6X09_MCU_REGION_NONE || is_reserved(mcu, address))
        return false;
    x09_mcu_catch_up(mcu);
    if (region == M6X09_MCU_REGION_REGISTERS)
        x09_m68hc05_write_register(mcu, address, value);
    else
        mcu->memory[address] = value;
    if (is_option(mcu, address))
        write_option(mcu, value);
    return true;
}

/* The map */

static void map(m6x09_mcu *mcu, unsigned first, unsigned size, uint8_t *memory)
{
    m6x09_cpu_map(mcu->cpu, first, size, memory, M6X09_READ | M6X09_WRITE);
}

void x09_m68hc05_remap(m6x09_mcu *mcu)
{
    m68hc05_state *self = &mcu->hc05;
    unsigned ram_start = mcu->type->ram_start;
    map(mcu, 0, MAX_SPACE, NULL);
    if (!x09_eprom_is_latching(mcu))
        m6x09_cpu_map(mcu->cpu, HC05_REGISTER_COUNT, MAX_SPACE - HC05_REGISTER_COUNT,
                      mcu->memory + HC05_REGISTER_COUNT, M6X09_READ);
    map(mcu, ram_start, HC05_RAM_END - ram_start, mcu->memory + ram_start);
    if (self->option & OPTION_RAM0) {
        map(mcu, RESERVED_START, RAM0_START - RESERVED_START, NULL);
        map(mcu, RAM0_START, RAM0_SIZE, self->ram0);
    }
    if (self->option & OPTION_RAM1)
        map(mcu, RAM1_START, RAM1_SIZE, self->ram1);
    if (has(mcu, M6X09_MCU_EPROM))
        map(mcu, C8A_OPTION / PAGE_BYTES * PAGE_BYTES, PAGE_BYTES, NULL);
    if (self->resetting || self->bootloading)
        map(mcu, VECTOR_PAGE, PAGE_BYTES, NULL);
}

void x09_m68hc05_connect(m6x09_mcu *mcu)
{
    mcu->hc05.reset_release = M6X09_NEVER;
    m6x09_cpu_set_bus(mcu->cpu, read_chip, write_chip, mcu);
    m6x09_cpu_set_inspector(mcu->cpu, peek_chip, poke_chip, mcu);
    m6x09_cpu_set_option(mcu->cpu, M6X09_OPTION_DEAD_CYCLES, false);
}
