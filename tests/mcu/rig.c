#include "rig.h"

#include <6x09/asm.h>
#include <stdio.h>
#include <stdlib.h>

m6x09_mcu *mcu;
m6x09_cpu *cpu;
change changes[4096];
size_t change_count;

static void free_part(void)
{
    m6x09_mcu_free(mcu);
    mcu = NULL;
}

TCase *new_case(const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, NULL, free_part);
    return tests;
}

static void record(void *user, m6x09_pin pin, m6x09_level level, uint64_t cycle)
{
    (void)user;
    if (change_count < COUNT_OF(changes))
        changes[change_count] = (change){pin, level, cycle};
    change_count++;
}

static void set_vector(unsigned below_top, unsigned target)
{
    poke(top_address() - below_top, target >> 8);
    poke(top_address() - below_top + 1, target & 0xFF);
}

static bool is_68hc05(void)
{
    return m6x09_cpu_model(cpu) == M6X09_M68HC05;
}

static unsigned origin(void)
{
    return is_68hc05() ? 0x100 : 0x80;
}

void use_part_with_mor(const char *name, uint8_t mor)
{
    free_part();
    mcu = m6x09_mcu_new(name, NULL);
    ck_assert_ptr_nonnull(mcu);
    cpu = m6x09_mcu_cpu(mcu);
    change_count = 0;
    m6x09_mcu_set_listener(mcu, record, NULL);
    poke(origin(), 0x20);
    poke(origin() + 1, 0xFE);
    set_vector(1, origin());
    if (mor_address())
        poke(mor_address(), mor);
    m6x09_mcu_reset(mcu);
}

void use_part(const char *name)
{
    use_part_with_mor(name, 0);
}

static unsigned first_factory_address(void)
{
    uint16_t address = 0;
    while (address < top_address() && m6x09_mcu_region_at(mcu, address) != M6X09_MCU_REGION_FACTORY)
        address++;
    return address;
}

static m6x09_symbols *assemble(const char *source, bool with_names)
{
    static const char m6805_names[] = "TDR equ 8\nTCR equ 9\nMISC equ 10\nPLLLOW equ 10\n"
                                      "PLLHIGH equ 11\nPCR equ 11\nACR equ 14\nARR equ 15\n";
    static const char m68hc05_names[] =
        "SPCR equ 10\nSPSR equ 11\nSPDR equ 12\nBAUD equ 13\nSCCR1 equ 14\nSCCR2 equ 15\n"
        "SCSR equ 16\nSCDR equ 17\nTIMCR equ 18\nTIMSR equ 19\nICRH equ 20\nICRL equ 21\n"
        "OCRH equ 22\nOCRL equ 23\nTRH equ 24\nTRL equ 25\n";
    static char text[16384];
    int length = !with_names ? 0
                             : snprintf(text, sizeof text,
                                        "PORTA equ 0\nPORTB equ 1\nPORTC equ 2\nPORTD equ 3\n"
                                        "DDRA equ 4\nDDRB equ 5\nDDRC equ 6\nDDRD equ 7\n"
                                        "%sTOP equ %u\nMOR equ %u\nFACTORY equ %u\n org %u\n",
                                        is_68hc05() ? m68hc05_names : m6805_names, top_address(),
                                        mor_address(), first_factory_address(), origin());
    length += snprintf(text + length, sizeof text - (size_t)length, "%s", source);

    m6x09_error error = M6X09_ERROR_INIT;
    m6x09_asm *as = m6x09_asm_new(m6x09_cpu_model(cpu));
    m6x09_image *image = m6x09_image_new();
    m6x09_symbols *symbols = m6x09_symbols_new();
    ck_assert_msg(m6x09_asm_run(as, NULL, text, (size_t)length, &error) == M6X09_OK, "line %u: %s",
                  error.line, error.message);
    ck_assert_ok(m6x09_asm_get(as, image, symbols, NULL));
    ck_assert_msg((with_names ? m6x09_cpu_load(cpu, image, &error)
                              : m6x09_mcu_load(mcu, image, &error)) == M6X09_OK,
                  "%s", error.message);
    m6x09_image_free(image);
    m6x09_asm_free(as);
    return symbols;
}

void load_source_text(const char *source)
{
    static const struct {
        const char *name;
        unsigned below_top;
    } handlers[] = {{"onirq", 5}, {"ontimer", 7}, {"onwait", 9}, {"onsci", 9}, {"onspi", 11}};
    m6x09_symbols *symbols = assemble(source, true);
    for (unsigned i = 0; i < COUNT_OF(handlers); i++) {
        uint32_t address;
        if (m6x09_symbols_find(symbols, handlers[i].name, &address))
            set_vector(handlers[i].below_top, address);
    }
    m6x09_symbols_free(symbols);
}

void use_program(const char *source)
{
    load_source_text(source);
    m6x09_mcu_reset(mcu);
}

void load_source_file(const char *relative, bool with_names)
{
    size_t size;
    char *source = read_whole_file(source_path(relative).text, &size);
    m6x09_symbols_free(assemble(source, with_names));
    free(source);
}

uint64_t now(void)
{
    return m6x09_cpu_cycles(cpu);
}

bool is_cmos(void)
{
    return m6x09_cpu_model(cpu) == M6X09_M146805;
}

uint16_t top_address(void)
{
    return (uint16_t)((1U << m6x09_cpu_get_option(cpu, M6X09_OPTION_ADDRESS_BITS)) - 1);
}

/* 6.1.1 */
uint16_t mor_address(void)
{
    if (!(m6x09_mcu_features(mcu) & M6X09_MCU_EPROM) || is_68hc05())
        return 0;
    return top_address() == 0x7FF ? 0x784 : top_address() == 0xFFF ? 0xF38 : 0x1FF5;
}

unsigned bytes_of(m6x09_mcu_region region)
{
    unsigned count = 0;
    for (uint32_t address = 0; address <= UINT16_MAX; address++)
        count += m6x09_mcu_region_at(mcu, (uint16_t)address) == region;
    return count;
}

uint8_t peek(unsigned address)
{
    int byte = m6x09_cpu_peek(cpu, (uint16_t)address);
    if (byte < 0)
        ck_abort_msg("nothing to peek at %04X", address);
    return (uint8_t)byte;
}

void poke(unsigned address, unsigned value)
{
    if (m6x09_cpu_poke(cpu, (uint16_t)address, (uint8_t)value) != M6X09_OK)
        ck_abort_msg("nothing to poke at %04X", address);
}

void set_option(m6x09_mcu_option option, uint32_t value)
{
    ck_assert_ok(m6x09_mcu_set_option(mcu, option, value, NULL));
}

void set_pin(m6x09_pin pin, m6x09_level level)
{
    if (m6x09_mcu_set_pin(mcu, pin, level) != M6X09_OK)
        ck_abort_msg("cannot drive pin %d", pin);
}

void pulse_low(m6x09_pin pin)
{
    set_pin(pin, M6X09_LOW);
    pass(1);
    set_pin(pin, M6X09_HIGH);
}

void run(uint64_t cycles)
{
    m6x09_cpu_run(cpu, cycles);
}

void pass(uint32_t cycles)
{
    m6x09_cpu_steal(cpu, cycles);
    m6x09_mcu_get_port(mcu, 0); /* brings the peripherals along */
}

static void make_change(void *user, uint64_t cycle)
{
    const change *planned = user;
    ck_assert_uint_eq(cycle, planned->cycle);
    set_pin(planned->pin, planned->level);
}

void set_pin_at(m6x09_pin pin, m6x09_level level, uint64_t cycle)
{
    static change planned;
    planned = (change){pin, level, cycle};
    m6x09_mcu_set_alarm(mcu, cycle, make_change, &planned);
}

void assert_change(size_t index, m6x09_pin pin, m6x09_level level, uint64_t cycle)
{
    ck_assert_uint_lt(index, change_count);
    ck_assert_int_eq(changes[index].pin, pin);
    ck_assert_int_eq(changes[index].level, level);
    ck_assert_uint_eq(changes[index].cycle, cycle);
}

int main(void)
{
    TCase *const cases[] = {parts_case(),       ports_case(),         interrupts_case(),
                            timer_case(),       timer_model_case(),   adc_case(),
                            pll_case(),         eprom_case(),         bus_case(),
                            load_case(),        snapshots_case(),     applications_case(),
                            console_case(),     m68hc05_parts_case(), m68hc05_resets_case(),
                            m68hc05_sci_case(), m68hc05_spi_case(),   m68hc05_timer_case()};
    return run_cases("mcu", cases, COUNT_OF(cases));
}
