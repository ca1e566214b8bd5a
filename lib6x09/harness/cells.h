/* The inputs and outputs of a sweep: registers, flags, memory and cycles. */
#ifndef M6X09_HARNESS_CELLS_H
#define M6X09_HARNESS_CELLS_H

#include "harness/undo.h"
#include <6x09/model.h>

/* A cell is its kind, plus a register, a mask, or a size and an address. */
enum {
    FLAG_CELL = 0x1000000,
    MEMORY_CELL = 0x2000000,
    CELL_SIZE_SHIFT = 16,
    MAX_CELL_SIZE = 4,
    CELL_NAME_SIZE = sizeof "[$FFFF]"
};

static inline unsigned size_of_cell(m6x09_cell cell)
{
    return (cell - MEMORY_CELL) >> CELL_SIZE_SHIFT;
}

/* 0 if this CPU has no such cell. */
static inline unsigned bits_of_cell(const m6x09_cpu *cpu, m6x09_cell cell)
{
    if (cell >= MEMORY_CELL) {
        unsigned size = size_of_cell(cell);
        bool exists = size <= MAX_CELL_SIZE && (uint16_t)cell + size <= last_address(cpu) + 1U;
        return exists ? 8 * size : 0;
    }
    if (cell >= FLAG_CELL)
        return cell - FLAG_CELL <= 0xFF && x09_bit_count(cell - FLAG_CELL) == 1;
    return x09_reg_bits(cpu->core.model, cell);
}

static inline const char *name_cell(m6x09_cell cell, char name[CELL_NAME_SIZE])
{
    if (cell < FLAG_CELL)
        return cell == M6X09_CELL_CYCLES ? "cycles" : m6x09_reg_name((m6x09_reg)cell);
    if (cell < MEMORY_CELL)
        snprintf(name, CELL_NAME_SIZE, "cc&$%02X", (uint8_t)cell);
    else
        snprintf(name, CELL_NAME_SIZE, "[$%04X]", (uint16_t)cell);
    return name;
}

/* Where the core keeps a register just as it reads, or NULL. */
static inline const uint32_t *plain_register(const m6x09_cpu *cpu, m6x09_cell cell)
{
    bool is_plain =
        cell <= M6X09_REG_F && cell != M6X09_REG_D && cell != M6X09_REG_W && cell != M6X09_REG_CC;
    return is_plain ? &cpu->core.reg[cell] : NULL;
}

/* `value` must fit. False if there is no memory to take it. */
static inline bool set_cell(const m6x09_harness *harness, m6x09_cell cell, uint32_t value)
{
    m6x09_core *core = &harness->cpu->core;
    if (cell < FLAG_CELL) {
        x09_write_now(core, (m6x09_reg)cell, value);
    } else if (cell < MEMORY_CELL) {
        unsigned others = x09_pack_cc(core, core->model) & (uint8_t)~cell;
        x09_unpack_cc(core, core->model, value ? others | (uint8_t)cell : others);
    } else {
        for (unsigned i = size_of_cell(cell); i--; value >>= 8)
            if (!store_byte(harness, (uint16_t)cell + i, (uint8_t)value))
                return false;
    }
    return true;
}

/* False if the memory cannot be read without side effects. */
static inline bool get_cell(const m6x09_harness *harness, m6x09_cell cell, uint64_t *value)
{
    const m6x09_core *core = &harness->cpu->core;
    if (cell < FLAG_CELL) {
        *value = cell == M6X09_CELL_CYCLES ? harness->call.cycles
                                           : m6x09_core_get_reg(core, (m6x09_reg)cell);
    } else if (cell < MEMORY_CELL) {
        *value = (x09_pack_cc(core, core->model) & (uint8_t)cell) != 0;
    } else {
        *value = 0;
        for (unsigned i = 0; i < size_of_cell(cell); i++) {
            int byte = m6x09_cpu_peek(harness->cpu, (uint16_t)(cell + i));
            if (byte < 0)
                return false;
            *value = *value << 8 | (unsigned)byte;
        }
    }
    return true;
}

#endif
