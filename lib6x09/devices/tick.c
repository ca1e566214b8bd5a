#include "devices/tick.h"

#include "devices/chip_types.h"
#include "devices/timing.h"

enum {
    ENABLE = 0x01,
    MULTICOMP_ENABLE = 0x02,
    PENDING = 0x80
};

/* Counted from the origin, so that a rate which does not divide the clock does not drift. */
static uint64_t tick_after(const tick *self, uint64_t cycle)
{
    uint64_t count =
        rescale(later(cycle, self->origin) - self->origin, self->bus_rate, self->hertz);
    uint64_t due = self->origin + rescale(count + 1, self->hertz, self->bus_rate);
    return due > cycle ? due : self->origin + rescale(count + 2, self->hertz, self->bus_rate);
}

static bool is_pending(const tick *self, uint64_t cycle)
{
    return self->pending || (self->enabled && cycle >= self->due);
}

static void advance(void *device, uint64_t cycle)
{
    tick *self = device;
    self->pending = is_pending(self, cycle);
    if (self->enabled && cycle >= self->due)
        self->due = tick_after(self, cycle);
}

static uint64_t next_event(void *device)
{
    const tick *self = device;
    return self->enabled && !self->pending ? self->due : M6X09_NEVER;
}

static void enable(tick *self, bool enabled, uint64_t cycle)
{
    advance(self, cycle);
    if (enabled && !self->enabled) {
        self->origin = cycle;
        self->due = tick_after(self, cycle);
    }
    self->enabled = enabled;
}

static void reset(void *device, uint64_t cycle)
{
    tick *self = device;
    self->enabled = self->pending = false;
    enable(self, self->runs_from_reset, cycle);
}

static unsigned outputs(void *device)
{
    return ((const tick *)device)->pending;
}

static void list_fields(void *device, m6x09_archive *archive)
{
    tick *self = device;
    ARCHIVE_MEMBER(archive, self, enabled, true);
    ARCHIVE_MEMBER(archive, self, pending, true);
    ARCHIVE_MEMBER(archive, self, origin, LAST_CYCLE);
    ARCHIVE_MEMBER(archive, self, due, LAST_CYCLE);
}

static void show_state(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    const tick *self = device;
    show(user, "enabled", self->enabled, 1);
    show(user, "irq", is_pending(self, cycle), 1);
}

#define TICK_FUNCTIONS                                                                            \
    .size = sizeof(m6x09_device_type), .name = "tick", .reset = reset, .next_event = next_event,  \
    .advance = advance, .outputs = outputs, .output_names = x09_irq_only, .archive = list_fields, \
    .show = show_state

/* Two registers */

static int peek_pair(void *device, unsigned reg, uint64_t cycle)
{
    const tick *self = device;
    return reg ? PENDING * is_pending(self, cycle) : ENABLE * self->enabled;
}

static uint8_t read_pair(void *device, unsigned reg, uint64_t cycle)
{
    tick *self = device;
    advance(self, cycle);
    uint8_t value = (uint8_t)peek_pair(self, reg, cycle);
    self->pending &= !reg;
    return value;
}

static void write_pair(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    if (!reg)
        enable(device, value & ENABLE, cycle);
}

const m6x09_device_type x09_tick_type = {TICK_FUNCTIONS, .registers = 2, .read = read_pair,
                                         .peek = peek_pair, .write = write_pair};

/* One register */

static int peek_single(void *device, unsigned reg, uint64_t cycle)
{
    const tick *self = device;
    (void)reg;
    return PENDING * is_pending(self, cycle) | MULTICOMP_ENABLE * self->enabled;
}

static uint8_t read_single(void *device, unsigned reg, uint64_t cycle)
{
    return (uint8_t)peek_single(device, reg, cycle);
}

static void write_single(void *device, unsigned reg, uint8_t value, uint64_t cycle)
{
    tick *self = device;
    (void)reg;
    enable(self, value & MULTICOMP_ENABLE, cycle);
    self->pending &= !(value & PENDING);
}

const m6x09_device_type x09_multicomp_tick_type = {TICK_FUNCTIONS, .registers = 1,
                                                   .read = read_single, .peek = peek_single,
                                                   .write = write_single};
