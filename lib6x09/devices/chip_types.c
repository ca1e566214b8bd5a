/* Adapts each chip's own functions to the table that every device has. */
#include "devices/chip_types.h"

#include "common/ascii.h"
#include "common/error.h"
#include <6x09/mc6821.h>
#include <6x09/mc6840.h>
#include <6x09/mc6850.h>
#include <6x09/mos6522.h>
#include <6x09/mos6532.h>

/* The functions that differ from the chip's only in the type of their first argument. */
#define ADAPT(chip)                                                                     \
    static uint8_t read_##chip(void *device, unsigned reg, uint64_t cycle)              \
    {                                                                                   \
        return m6x09_##chip##_read(device, reg, cycle);                                 \
    }                                                                                   \
    static int peek_##chip(void *device, unsigned reg, uint64_t cycle)                  \
    {                                                                                   \
        return m6x09_##chip##_peek(device, reg, cycle);                                 \
    }                                                                                   \
    static void write_##chip(void *device, unsigned reg, uint8_t value, uint64_t cycle) \
    {                                                                                   \
        m6x09_##chip##_write(device, reg, value, cycle);                                \
    }                                                                                   \
    static uint64_t next_event_##chip(void *device)                                     \
    {                                                                                   \
        return m6x09_##chip##_next_event(device);                                       \
    }                                                                                   \
    static void advance_##chip(void *device, uint64_t cycle)                            \
    {                                                                                   \
        m6x09_##chip##_advance(device, cycle);                                          \
    }                                                                                   \
    static void archive_##chip(void *device, m6x09_archive *archive)                    \
    {                                                                                   \
        m6x09_##chip##_archive(device, archive, #chip);                                 \
    }

#define ADAPTED(chip)                                                                           \
    .size = sizeof(m6x09_device_type), .name = #chip, .read = read_##chip, .peek = peek_##chip, \
    .write = write_##chip, .next_event = next_event_##chip, .advance = advance_##chip,          \
    .outputs = outputs_##chip, .archive = archive_##chip, .show = show_##chip

/* Both ports of a chip that has them. */
#define SHOW_PORTS(chip)                                                    \
    show(user, "port a", m6x09_##chip##_port(device, M6X09_SIDE_A), 8);     \
    show(user, "ddr a", m6x09_##chip##_direction(device, M6X09_SIDE_A), 8); \
    show(user, "port b", m6x09_##chip##_port(device, M6X09_SIDE_B), 8);     \
    show(user, "ddr b", m6x09_##chip##_direction(device, M6X09_SIDE_B), 8)

const char *const x09_irq_only[] = {"irq", NULL};

/* MC6821 */

ADAPT(mc6821)

static void reset_mc6821(void *device, uint64_t cycle)
{
    m6x09_mc6821_reset(device, cycle);
}

static unsigned outputs_mc6821(void *device)
{
    unsigned a = m6x09_mc6821_irq(device, M6X09_SIDE_A);
    unsigned b = m6x09_mc6821_irq(device, M6X09_SIDE_B);
    return (a | b) | a << 1 | b << 2;
}

static void show_mc6821(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    SHOW_PORTS(mc6821);
    show(user, "control a", m6x09_mc6821_peek(device, 1, cycle), 8);
    show(user, "control b", m6x09_mc6821_peek(device, 3, cycle), 8);
    show(user, "ca2", m6x09_mc6821_c2(device, M6X09_SIDE_A), 1);
    show(user, "cb2", m6x09_mc6821_c2(device, M6X09_SIDE_B), 1);
    show(user, "irqa", m6x09_mc6821_irq(device, M6X09_SIDE_A), 1);
    show(user, "irqb", m6x09_mc6821_irq(device, M6X09_SIDE_B), 1);
}

static const char *const mc6821_outputs[] = {"irq", "irqa", "irqb", NULL};
const m6x09_device_type x09_mc6821_type = {ADAPTED(mc6821), .registers = 4, .reset = reset_mc6821,
                                           .output_names = mc6821_outputs};

/* MC6840 */

ADAPT(mc6840)

static const char *const mc6840_outputs[] = {"irq", "o1", "o2", "o3", NULL};

static void reset_mc6840(void *device, uint64_t cycle)
{
    m6x09_mc6840_reset(device, cycle);
}

static unsigned outputs_mc6840(void *device)
{
    unsigned outputs = m6x09_mc6840_irq(device);
    for (unsigned timer = 1; timer <= 3; timer++)
        outputs |= (unsigned)m6x09_mc6840_output(device, timer) << timer;
    return outputs;
}

/* A counter's low byte can be had only by a read of the high one, which has side effects. */
static void show_mc6840(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    static const char *const counters[] = {"counter 1 high", "counter 2 high", "counter 3 high"};
    show(user, "status", m6x09_mc6840_peek(device, 1, cycle), 8);
    for (unsigned i = 0; i < COUNT_OF(counters); i++)
        show(user, counters[i], m6x09_mc6840_peek(device, 2 + 2 * i, cycle), 8);
    for (unsigned i = 0; mc6840_outputs[i]; i++)
        show(user, mc6840_outputs[i], outputs_mc6840(device) >> i & 1, 1);
}

const m6x09_device_type x09_mc6840_type = {ADAPTED(mc6840), .registers = 8, .reset = reset_mc6840,
                                           .output_names = mc6840_outputs};

/* MC6850, which has no reset pin */

ADAPT(mc6850)

static unsigned outputs_mc6850(void *device)
{
    return m6x09_mc6850_irq(device);
}

static void show_mc6850(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    show(user, "status", m6x09_mc6850_peek(device, 0, cycle), 8);
    show(user, "data", m6x09_mc6850_peek(device, 1, cycle), 8);
    show(user, "transmitting", m6x09_mc6850_transmitting(device), 1);
    show(user, "rts", m6x09_mc6850_rts(device), 1);
    show(user, "irq", m6x09_mc6850_irq(device), 1);
}

const m6x09_device_type x09_mc6850_type = {ADAPTED(mc6850), .registers = 2,
                                           .output_names = x09_irq_only};

/* 6522 */

ADAPT(mos6522)

static void reset_mos6522(void *device, uint64_t cycle)
{
    m6x09_mos6522_reset(device, cycle);
}

static unsigned outputs_mos6522(void *device)
{
    return m6x09_mos6522_irq(device);
}

static void show_mos6522(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    static const char *const words[] = {"timer 1", "latch 1", "timer 2"};
    static const char *const bytes[] = {"shift", "acr", "pcr", "ifr", "ier"};
    unsigned reg = 4;
    SHOW_PORTS(mos6522);
    for (size_t i = 0; i < COUNT_OF(words); i++, reg += 2)
        show(user, words[i],
             (uint32_t)m6x09_mos6522_peek(device, reg + 1, cycle) << 8 |
                 m6x09_mos6522_peek(device, reg, cycle),
             16);
    for (size_t i = 0; i < COUNT_OF(bytes); i++, reg++)
        show(user, bytes[i], m6x09_mos6522_peek(device, reg, cycle), 8);
    show(user, "irq", m6x09_mos6522_irq(device), 1);
}

const m6x09_device_type x09_mos6522_type = {ADAPTED(mos6522), .registers = 16,
                                            .reset = reset_mos6522, .output_names = x09_irq_only};

/* 6532 */

ADAPT(mos6532)

static void reset_mos6532(void *device, uint64_t cycle)
{
    m6x09_mos6532_reset(device, cycle);
}

static unsigned outputs_mos6532(void *device)
{
    return m6x09_mos6532_irq(device);
}

static void show_mos6532(void *device, uint64_t cycle, m6x09_show_fn *show, void *user)
{
    SHOW_PORTS(mos6532);
    show(user, "timer", m6x09_mos6532_peek(device, 4, cycle), 8);
    show(user, "flags", m6x09_mos6532_peek(device, 5, cycle), 8);
    show(user, "irq", m6x09_mos6532_irq(device), 1);
}

const m6x09_device_type x09_mos6532_type = {ADAPTED(mos6532), .registers = 32,
                                            .reset = reset_mos6532, .output_names = x09_irq_only};

const m6x09_device_type *m6x09_device_type_find(const char *name)
{
    static const m6x09_device_type *const types[] = {
        &x09_mc6821_type, &x09_mc6840_type, &x09_mc6850_type, &x09_mos6522_type, &x09_mos6532_type};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (same_letters(name, types[i]->name))
            return types[i];
    return NULL;
}
