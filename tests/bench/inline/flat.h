/* The header-only core around a flat array, for the model that M6X09_CORE_MODEL names. */
#ifndef TESTS_BENCH_INLINE_FLAT_H
#define TESTS_BENCH_INLINE_FLAT_H

#include "../engines.h"
#include "../measure.h"
#include <6x09/types.h>

static inline uint8_t read_flat(void *memory, uint16_t address, m6x09_cycle cycle)
{
    (void)cycle;
    return ((const uint8_t *)memory)[address];
}

static inline void write_flat(void *memory, uint16_t address, uint8_t value, m6x09_cycle cycle)
{
    (void)cycle;
    ((uint8_t *)memory)[address] = value;
}

#define M6X09_CORE_READ read_flat
#define M6X09_CORE_WRITE write_flat
#include <6x09/core.h>

typedef struct driven_core {
    m6x09_core core;
    uint64_t slice;
} driven_core;

static uint64_t run_slices(void *user)
{
    driven_core *self = (driven_core *)user;
    for (uint64_t asked = 0; asked < SLICE_CYCLES; asked += self->slice)
        m6x09_core_run(&self->core, self->slice);
    return m6x09_core_cycles(&self->core);
}

static uint64_t run_steps(void *user)
{
    driven_core *self = (driven_core *)user;
    for (int i = 0; i < SLICE_CYCLES / 4; i++)
        m6x09_core_step(&self->core);
    return m6x09_core_cycles(&self->core);
}

static double measure_flat(uint8_t *memory, uint64_t slice)
{
    driven_core self;
    self.slice = slice;
    m6x09_core_init(&self.core, memory);
    m6x09_core_reset(&self.core);
    return measure_mhz(slice ? run_slices : run_steps, &self);
}

#endif
