/* The names of a machine's registers and vectors, as its data sheets have them. */
#include "boards/board_type.h"
#include "common/span.h"
#include "machine/machine.h"
#include "mcu/parts.h"
#include <6x09/core/traits.h>

enum {
    MAX_NUMBERED_REGISTERS = 16
};

typedef struct naming {
    const m6x09_symbols *known;
    m6x09_symbols *found;
    m6x09_status status;
} naming;

static void name_address(naming *self, uint32_t address, m6x09_symbol_kind kind, const char *first,
                         span second)
{
    char name[2 * MAX_NAME + 2];
    snprintf(name, sizeof name, "%s%s%.*s", first, *first && second.length ? "_" : "",
             SHOWN(second));
    for (char *at = name; *at; at++)
        *at = is_letter(*at) || is_digit(*at) ? (char)to_upper(*at) : '_';
    bool is_taken = m6x09_symbols_find(self->known, name, NULL) ||
                    m6x09_symbols_name(self->known, (uint16_t)address, NULL);
    if (self->status == M6X09_OK && !is_taken)
        self->status = m6x09_symbols_add(self->found, name, address, kind);
}

/* `names` has a word for each address from `first`, and a dash where there is no register. */
static void name_row(naming *self, uint32_t first, m6x09_symbol_kind kind, const char *device,
                     const char *names)
{
    for (span rest = span_of(names); rest.length; first++) {
        span name = span_take_word(&rest);
        if (!spells(name, "-"))
            name_address(self, first, kind, device, name);
    }
}

/* From the top down. */
static void name_vectors(naming *self, const m6x09_cpu *cpu)
{
    const x09_traits *traits = x09_traits_of(m6x09_cpu_model(cpu));
    const char *names = "reset nmi swi irq firq swi2 swi3";
    if (m6x09_cpu_model(cpu) == M6X09_HD6309)
        names = "reset nmi swi irq firq swi2 swi3 trap";
    else if (m6x09_cpu_model(cpu) == M6X09_M68HC05)
        names = "reset swi irq timer sci spi";
    else if (traits->is_6805)
        names = m6x09_cpu_model(cpu) == M6X09_M146805 ? "reset swi irq timer timer_wait"
                                                      : "reset swi irq timer";
    uint32_t address = address_count(cpu);
    for (span rest = span_of(names); rest.length;) {
        char name[MAX_NAME + 1] = "";
        span_copy(name, sizeof name, span_take_word(&rest));
        name_address(self, address -= 2, M6X09_SYMBOL_LABEL, name, span_of("vector"));
    }
}

static void name_mcu_registers(naming *self, const m6x09_mcu *mcu)
{
    static const struct {
        unsigned features; /* that a part must have; a 68HC05 has only the rows that say so */
        uint16_t first;
        const char *names;
    } rows[] = {
        {0, 0x08, "tdr tcr"},
        {M6X09_MCU_INT2, 0x0A, "mr"},
        {M6X09_MCU_PLL, 0x0A, "pll_low pll_high"},
        {PROGRAM_CONTROL, 0x0B, "pcr_reg"}, /* PCR is an addressing mode to assemblers */
        {M6X09_MCU_ADC, 0x0E, "acr arr"},
        {M6X09_MCU_COMPARATORS, 0x07, "comparators"},
        {HC05, 0x0A, "spcr spsr spdr baud sccr1 sccr2 scsr scdr"},
        {HC05, 0x12, "tcr tsr icrh icrl ocrh ocrl trh trl atrh atrl"},
        {HC05 | M6X09_MCU_EPROM, 0x1C, "prog coprst copcr"},
        {HC05 | M6X09_MCU_EPROM, C8A_OPTION, "option_reg"},
        {HC05 | M6X09_MCU_EPROM, C8A_MOR1, "mor1 mor2"},
    };
    const part *type = x09_part_find(m6x09_mcu_name(mcu));
    for (unsigned port = 0; port < 4; port++) {
        char name[8];
        snprintf(name, sizeof name, "port%c", 'a' + port);
        if ((type->two_way_pins | type->input_pins) >> 8 * port & 0xFF)
            name_row(self, port, M6X09_SYMBOL_CONSTANT, "", name);
        snprintf(name, sizeof name, "ddr%c", 'a' + port);
        if (type->two_way_pins >> 8 * port & 0xFF)
            name_row(self, 4 + port, M6X09_SYMBOL_CONSTANT, "", name);
    }
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if ((type->features & (rows[i].features | HC05)) == rows[i].features)
            name_row(self, rows[i].first,
                     rows[i].first < RAM_END ? M6X09_SYMBOL_CONSTANT : M6X09_SYMBOL_LABEL, "",
                     rows[i].names);
    if (type->mor)
        name_row(self, type->mor, M6X09_SYMBOL_LABEL, "", "mor");
}

/* A register that is read as one thing and written as another has the name of the commoner use. */
static void name_device_registers(naming *self, const device_wiring *device)
{
    static const struct {
        const char *type;
        const char *names;
    } chips[] = {
        {"mc6821", "data_a control_a data_b control_b"},
        {"mc6840", "control13 control2 timer1 timer1_low timer2 timer2_low timer3 timer3_low"},
        {"mc6850", "status data"},
        {"uart", "status data"},
        {"mos6522", "orb ora ddrb ddra t1cl t1ch t1ll t1lh t2cl t2ch sr acr pcr ifr ier ora_nh"},
        {"mos6532", "ora ddra orb ddrb timer flags"},
    };
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if (device->type->name && strcmp(device->type->name, chips[i].type) == 0) {
            name_row(self, device->address, M6X09_SYMBOL_LABEL, device->name, chips[i].names);
            return;
        }
    }
    unsigned count =
        device->type->registers <= MAX_NUMBERED_REGISTERS ? device->type->registers : 1;
    for (unsigned reg = 0; reg < count; reg++) {
        char number[12] = "";
        if (reg)
            snprintf(number, sizeof number, "%u", reg);
        name_address(self, device->address + reg, M6X09_SYMBOL_LABEL, device->name,
                     span_of(number));
    }
}

m6x09_status m6x09_machine_add_names(const m6x09_machine *machine, m6x09_symbols *symbols)
{
    naming self = {symbols, m6x09_symbols_new(), M6X09_OK};
    if (!self.found)
        return M6X09_ERROR_MEMORY;
    const m6x09_board *board = machine->board;
    const m6x09_mcu *mcu = mcu_within(machine);
    name_vectors(&self, machine->cpu);
    if (mcu)
        name_mcu_registers(&self, mcu);
    for (size_t i = 0; board && i < board->device_count; i++)
        name_device_registers(&self, &board->devices[i].wiring);
    m6x09_status status =
        self.status == M6X09_OK ? m6x09_symbols_merge(symbols, self.found) : self.status;
    m6x09_symbols_free(self.found);
    return status;
}
