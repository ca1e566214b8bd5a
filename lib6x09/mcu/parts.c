#include "mcu/parts.h"
#include "common/ascii.h"
#include "common/error.h"

#include <6x09/core/traits.h>

enum {
    EPROM = M6X09_MCU_EPROM,
    INT2 = M6X09_MCU_INT2,
    ADC = M6X09_MCU_ADC,
    EARLY_TIMER = FIXED_TIMER | NO_PRESCALER_CLEAR,
    HITACHI_TIMER = FIXED_TIMER | HIDDEN_CLEAR,
    MC68705 = EPROM | PROGRAM_CONTROL,
    C_SERIES = HC05 | M6X09_MCU_SCI | M6X09_MCU_SPI
};

/* clang-format off */
static const part parts[] = {
    /* name, address bits, RAM, ROM, self-check or bootstrap ROM, MOR;
     * two-way pins, input pins, features */
    {"mc6805p2",    11, 0x40, {{0x80, 0x0FF}, {0x3C0, 0x783}}, {{0x784, 0x7F7}}, 0,
     0x000FFFFF, 0,          EARLY_TIMER | SLOW_TIMER_PIN | ZERO_GAP},
    {"mc6805p4",    11, 0x10, {{0x80, 0x0FF}, {0x3C0, 0x783}}, {{0x784, 0x7F7}}, 0,
     0x000FFFFF, 0,          EARLY_TIMER | SLOW_TIMER_PIN | ZERO_GAP | M6X09_MCU_STANDBY_RAM},
    {"mc6805p6",    11, 0x40, {{0x80, 0x783}},                 {{0x784, 0x7F7}}, 0,
     0x000FFFFF, 0,          FIXED_TIMER | SLOW_TIMER_PIN},
    {"mc6805r2",    12, 0x40, {{0x80, 0x0FF}, {0x7C0, 0xF37}}, {{0xF38, 0xFF7}}, 0,
     0x00FFFFFF, 0xFF000000, FIXED_TIMER | SLOW_TIMER_PIN | ZERO_GAP | INT2 | ADC},
    {"mc6805r3",    12, 0x10, {{0x80, 0xF37}},                 {{0xF38, 0xFF7}}, 0,
     0x00FFFFFF, 0xFF000000, INT2 | ADC},
    {"mc6805t2",    12, 0x40, {{0x80, 0x7FF}, {0xD40, 0xF83}}, {{0xF84, 0xFF7}}, 0,
     0x0007FFFF, 0,          EARLY_TIMER | M6X09_MCU_PLL},
    {"mc6805u2",    12, 0x40, {{0x80, 0x0FF}, {0x7C0, 0xF37}}, {{0xF38, 0xFF7}}, 0,
     0x00FFFFFF, 0xFF000000, FIXED_TIMER | SLOW_TIMER_PIN | ZERO_GAP | INT2},
    {"mc6805u3",    12, 0x10, {{0x80, 0xF37}},                 {{0xF38, 0xFF7}}, 0,
     0x00FFFFFF, 0xFF000000, INT2},
    {"mc68705p3",   11, 0x10, {{0x80, 0x783}},                 {{0x785, 0x7F7}}, 0x784,
     0x000FFFFF, 0,          MC68705 | HIDDEN_CLEAR},
    {"mc68705r3",   12, 0x10, {{0x80, 0xF37}},                 {{0xF80, 0xFF7}}, 0xF38,
     0x00FFFFFF, 0xFF000000, MC68705 | INT2 | ADC},
    {"mc68705u3",   12, 0x10, {{0x80, 0xF37}},                 {{0xF80, 0xFF7}}, 0xF38,
     0x00FFFFFF, 0xFF000000, MC68705 | INT2},
    {"mc1468705g2", 13, 0x10, {{0x80, 0x8AF}}, {{0x8B0, 0x8FF}, {0x1F80, 0x1FF4}}, 0x1FF5,
     0xFFFFFFFF, 0,          CMOS | EPROM},
    {"mc146805e2",  13, 0x10, {{0}},           {{0}},                              0,
     0x0000FFFF, 0,          CMOS | M6X09_MCU_EXTERNAL_BUS},
    {"mc146805f2",  11, 0x40, {{0x80, 0x4B6}}, {{0x4B7, 0x4FF}, {0x780, 0x7F5}},   0,
     0x0000FFFF, 0x000F0000, CMOS},
    {"mc146805g2",  13, 0x10, {{0x80, 0x8AF}}, {{0x8B0, 0x8FF}, {0x1F80, 0x1FF5}}, 0,
     0xFFFFFFFF, 0,          CMOS},
    {"mc68705p5",   11, 0x10, {{0x80, 0x783}},                 {{0x785, 0x7F7}}, 0x784,
     0x000FFFFF, 0,          MC68705 | HIDDEN_CLEAR | SECURE_BOOTSTRAP},
    {"mc68705r5",   12, 0x10, {{0x80, 0xF37}},                 {{0xF80, 0xFF7}}, 0xF38,
     0x00FFFFFF, 0xFF000000, MC68705 | HIDDEN_CLEAR | INT2 | ADC},
    {"mc68705u5",   12, 0x10, {{0x80, 0xF37}},                 {{0xF80, 0xFF7}}, 0xF38,
     0x00FFFFFF, 0xFF000000, MC68705 | HIDDEN_CLEAR | INT2},
    {"hd6805s1",    11, 0x40, {{0x80, 0x0FF}, {0x3C0, 0x783}}, {{0x784, 0x7F7}}, 0,
     0x000FFFFF, 0,          HITACHI_TIMER},
    {"hd6805u1",    12, 0x20, {{0x80, 0x0FF}, {0x800, 0xF7F}}, {{0xF80, 0xFF7}}, 0,
     0x00FFFFFF, 0xFF000000, HITACHI_TIMER | M6X09_MCU_COMPARATORS},
    {"hd6805v1",    12, 0x20, {{0x80, 0xF7F}},                 {{0xF80, 0xFF7}}, 0,
     0x00FFFFFF, 0xFF000000, HITACHI_TIMER | M6X09_MCU_COMPARATORS},
    {"mc68hc05c4",  13, 0x50, {{0x20, 0x4F}, {0x100, 0x10FF}}, {{0x1F00, 0x1FEF}}, 0,
     0x00FFFFFF, 0xBF000000, C_SERIES},
    {"mc68hc05c8",  13, 0x50, {{0x20, 0x4F}, {0x100, 0x1EFF}}, {{0x1F00, 0x1FEF}}, 0,
     0x00FFFFFF, 0xBF000000, C_SERIES},
    {"mc68hc705c8a", 13, 0x50, {{0x20, 0x4F}, {0x100, 0x1EFF}}, {{0x1F00, 0x1FEF}}, 0,
     0x00FFFFFF, 0xBF000000, C_SERIES | MC68705 | M6X09_MCU_COP},
};
/* clang-format on */

const char *m6x09_mcu_name_at(size_t index)
{
    return index < COUNT_OF(parts) ? parts[index].name : NULL;
}

const part *x09_part_find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (same_letters(name, parts[i].name))
            return &parts[i];
    return NULL;
}

static bool is_within(const address_range ranges[2], unsigned address)
{
    return (address >= ranges[0].first && address <= ranges[0].last) ||
           (address >= ranges[1].first && address <= ranges[1].last);
}

static bool is_option_byte(const part *type, unsigned address)
{
    if (part_has(type, HC05) && part_has(type, EPROM))
        return address == C8A_OPTION || address == C8A_MOR1 || address == C8A_MOR2;
    return address == type->mor;
}

m6x09_mcu_region x09_part_region_at(const part *type, unsigned address)
{
    static const unsigned e2_registers = 0x0333; /* a bit each for 00, 01, 04, 05, 08 and 09 */
    bool has_bus = part_has(type, M6X09_MCU_EXTERNAL_BUS);
    unsigned registers = part_has(type, HC05) ? HC05_REGISTER_COUNT : REGISTER_COUNT;
    unsigned vectors = part_space(type) - 2 * x09_traits_of(part_model(type))->vector_count;

    if (address >= part_space(type))
        return M6X09_MCU_REGION_NONE;
    if (address < registers && (!has_bus || e2_registers >> address & 1))
        return M6X09_MCU_REGION_REGISTERS;
    if (address >= type->ram_start && address < part_ram_end(type))
        return M6X09_MCU_REGION_RAM;
    if (has_bus)
        return M6X09_MCU_REGION_EXTERNAL;
    if (address >= vectors || is_option_byte(type, address) || is_within(type->rom, address))
        return M6X09_MCU_REGION_ROM;
    return is_within(type->factory, address) ? M6X09_MCU_REGION_FACTORY : M6X09_MCU_REGION_NONE;
}
