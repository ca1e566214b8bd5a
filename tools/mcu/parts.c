/* 6x09 parts */
#include "parts.h"

#include "command.h"
#include "common/ascii.h"

#include <6x09/mcu.h>

outcome check_part_name(const char *name)
{
    for (size_t i = 0; m6x09_mcu_name_at(i); i++)
        if (same_letters(name, m6x09_mcu_name_at(i)))
            return SUCCESS;
    char names[512] = "";
    for (size_t i = 0, length = 0; m6x09_mcu_name_at(i) && length < sizeof names; i++)
        length += (size_t)snprintf(names + length, sizeof names - length, "%s%s", i ? ", " : "",
                                   m6x09_mcu_name_at(i));
    return bad_usage("there is no part '%s': choose from %s", name, names);
}

/* Returns the number of characters. */
static int print_ranges(const m6x09_mcu *mcu, m6x09_mcu_region region)
{
    int width = 0;
    for (uint16_t first = 0, end = 0; first < UINT16_MAX; first = end) {
        while (end < UINT16_MAX && m6x09_mcu_region_at(mcu, end) == m6x09_mcu_region_at(mcu, first))
            end++;
        if (m6x09_mcu_region_at(mcu, first) == region)
            width += printf(" %04X-%04X", first, end - 1U);
    }
    return width;
}

static void print_features(const m6x09_mcu *mcu)
{
    static const char *const names[] = {"EPROM",       "INT2",        "A/D", "PLL", "external bus",
                                        "standby RAM", "comparators", "SCI", "SPI", "watchdogs"};
    m6x09_model model = m6x09_cpu_model(m6x09_mcu_cpu(mcu));
    printf(" %s", model == M6X09_M6805 ? "HMOS" : model == M6X09_M146805 ? "CMOS" : "68HC05");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (m6x09_mcu_features(mcu) >> i & 1)
            printf(", %s", names[i]);
    putchar('\n');
}

static void print_row(const m6x09_mcu *mcu)
{
    printf("%-12s", m6x09_mcu_name(mcu));
    print_ranges(mcu, M6X09_MCU_REGION_RAM);
    putchar(' ');
    int width = print_ranges(mcu, M6X09_MCU_REGION_ROM);
    printf("%*s", width < 31 ? 31 - width : 1, "");
    print_features(mcu);
}

static void print_map(const m6x09_mcu *mcu)
{
    static const char *const titles[] = {NULL,  "Registers",   "RAM",
                                         "ROM", "Factory ROM", "External"};
    for (m6x09_mcu_region region = M6X09_MCU_REGION_REGISTERS; region < COUNT_OF(titles);
         region++) {
        printf("%-12s", titles[region]);
        puts(print_ranges(mcu, region) ? "" : " none");
    }
}

static void print_pins(const m6x09_mcu *mcu)
{
    printf("%-12s", "Pins");
    for (m6x09_pin pin = 0; m6x09_pin_name(pin); pin++) {
        bool in_port = pin < M6X09_PIN_IRQ;
        if (!m6x09_mcu_has_pin(mcu, pin))
            continue;
        if (!in_port || pin % 8 == 0 || !m6x09_mcu_has_pin(mcu, pin - 1))
            printf(" %s", m6x09_pin_name(pin));
        else if (pin % 8 == 7 || !m6x09_mcu_has_pin(mcu, pin + 1))
            printf("-%s", m6x09_pin_name(pin));
    }
    unsigned features = m6x09_mcu_features(mcu);
    printf("%s%s%s\n", features & M6X09_MCU_ADC ? " an0-an3 vrl vrh" : "",
           features & M6X09_MCU_SCI ? " rdi tdo" : "",
           features & M6X09_MCU_SPI ? " miso mosi sck ss" : "");
}

/* An option is a choice if it can be set to the value that it has. */
static void print_options(m6x09_mcu *mcu)
{
    printf("%-12s", "Options");
    for (m6x09_mcu_option choice = 0; m6x09_mcu_option_name(choice); choice++) {
        uint32_t value = m6x09_mcu_get_option(mcu, choice);
        if (m6x09_mcu_set_option(mcu, choice, value, NULL) == M6X09_OK)
            printf(" %s=%lu", m6x09_mcu_option_name(choice), (unsigned long)value);
    }
    putchar('\n');
}

static outcome describe(const char *name, bool in_full)
{
    TRY(check_part_name(name));
    m6x09_mcu *mcu = m6x09_mcu_new(name, NULL);
    if (!mcu)
        return out_of_memory();
    if (in_full) {
        printf("%-12s", m6x09_mcu_name(mcu));
        print_features(mcu);
        print_map(mcu);
        print_pins(mcu);
        print_options(mcu);
    } else {
        print_row(mcu);
    }
    m6x09_mcu_free(mcu);
    return SUCCESS;
}

static outcome run(const command_line *line)
{
    const char *name;
    if (line->count > 0) {
        TRY(only_operand(line, "part", &name));
        return describe(name, true);
    }
    printf("%-12s %-10s %-30s %s\n", "Part", "RAM", "ROM", "Features");
    for (size_t i = 0; (name = m6x09_mcu_name_at(i)); i++)
        TRY(describe(name, false));
    return SUCCESS;
}

const command parts_command = {
    .name = "parts",
    .summary = "list the microcontrollers, or describe one",
    .usage = "[PART]",
    .description = "Lists the parts that --mcu takes. With a PART, shows its memory map, its pins\n"
                   "and the options that --option can set, with their defaults.",
    .run = run,
};
