/* The pins: who drives each, and what follows when one changes. */
#include "common/ascii.h"
#include "common/error.h"
#include "mcu/chip.h"

enum {
    LOGIC_THRESHOLD = 2 * VOLT
};

static const char pin_names[PIN_COUNT][6] = {
    "pa0", "pa1", "pa2", "pa3",   "pa4",   "pa5", "pa6",  "pa7",   "pb0",  "pb1",
    "pb2", "pb3", "pb4", "pb5",   "pb6",   "pb7", "pc0",  "pc1",   "pc2",  "pc3",
    "pc4", "pc5", "pc6", "pc7",   "pd0",   "pd1", "pd2",  "pd3",   "pd4",  "pd5",
    "pd6", "pd7", "irq", "timer", "reset", "vpp", "boot", "phase", "tcap", "tcmp"};

static const struct {
    char name[5];
    unsigned pin;
    unsigned needs;
} aliases[] = {
    {"int", M6X09_PIN_IRQ, 0},
    {"int2", M6X09_PIN_INT2, M6X09_MCU_INT2},
    {"an0", M6X09_PIN_AN0, M6X09_MCU_ADC},
    {"an1", M6X09_PIN_AN0 + 1, M6X09_MCU_ADC},
    {"an2", M6X09_PIN_AN0 + 2, M6X09_MCU_ADC},
    {"an3", M6X09_PIN_AN0 + 3, M6X09_MCU_ADC},
    {"vrl", M6X09_PIN_VRL, M6X09_MCU_ADC},
    {"vrh", M6X09_PIN_VRH, M6X09_MCU_ADC},
    {"rdi", M6X09_PIN_RDI, M6X09_MCU_SCI},
    {"tdo", M6X09_PIN_TDO, M6X09_MCU_SCI},
    {"miso", M6X09_PIN_MISO, M6X09_MCU_SPI},
    {"mosi", M6X09_PIN_MOSI, M6X09_MCU_SPI},
    {"sck", M6X09_PIN_SCK, M6X09_MCU_SPI},
    {"ss", M6X09_PIN_SS, M6X09_MCU_SPI},
};

const char *m6x09_pin_name(m6x09_pin pin)
{
    return (unsigned)pin < PIN_COUNT ? pin_names[pin] : NULL;
}

static uint64_t high_voltage_pins(void)
{
    return pin_bit(M6X09_PIN_VPP) | pin_bit(M6X09_PIN_BOOT);
}

static uint64_t timer_pins(const m6x09_mcu *mcu)
{
    if (has(mcu, HC05))
        return pin_bit(M6X09_PIN_TCAP) | pin_bit(M6X09_PIN_TCMP);
    return pin_bit(has(mcu, M6X09_MCU_PLL) ? M6X09_PIN_PHASE : M6X09_PIN_TIMER);
}

static uint64_t pins_of(const m6x09_mcu *mcu)
{
    return mcu->type->two_way_pins | mcu->type->input_pins | pin_bit(M6X09_PIN_IRQ) |
           pin_bit(M6X09_PIN_RESET) | (has(mcu, PROGRAM_CONTROL) ? high_voltage_pins() : 0) |
           timer_pins(mcu);
}

bool m6x09_mcu_has_pin(const m6x09_mcu *mcu, m6x09_pin pin)
{
    return (unsigned)pin < PIN_COUNT && (pins_of(mcu) & pin_bit(pin));
}

m6x09_status m6x09_mcu_find_pin(const m6x09_mcu *mcu, const char *name, m6x09_pin *pin)
{
    unsigned found = 0;
    while (found < PIN_COUNT && !same_letters(name, pin_names[found]))
        found++;
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (same_letters(name, aliases[i].name) &&
            (!aliases[i].needs || has(mcu, aliases[i].needs)))
            found = aliases[i].pin;
    if (!m6x09_mcu_has_pin(mcu, (m6x09_pin)found))
        return M6X09_ERROR_ARGUMENT;
    *pin = (m6x09_pin)found;
    return M6X09_OK;
}

/* Levels */

static m6x09_level level_in(drive side, m6x09_pin pin)
{
    return side.high & pin_bit(pin)  ? M6X09_HIGH
           : side.low & pin_bit(pin) ? M6X09_LOW
                                     : M6X09_FLOATING;
}

static drive outputs_of(const m6x09_mcu *mcu)
{
    drive outputs = {(mcu->directions & ~mcu->latches) | mcu->peripheral_outputs.low,
                     (mcu->directions & mcu->latches) | mcu->peripheral_outputs.high};
    if (has(mcu, M6X09_MCU_PLL))
        set_level_in(&outputs, M6X09_PIN_PHASE, mcu->pll.output);
    return outputs;
}

/* Between the host and the console's terminal, a low level wins. */
static drive inputs_of(const m6x09_mcu *mcu)
{
    uint64_t low = mcu->host.low | mcu->terminal.low;
    return (drive){low, ((mcu->host.high & ~mcu->terminal.low) | (mcu->terminal.high & ~low))};
}

/* What the listener is told. */
static drive visible_outputs(const m6x09_mcu *mcu)
{
    drive outputs = outputs_of(mcu);
    uint64_t undriven = ~(outputs.low | outputs.high);
    return (drive){outputs.low | (mcu->terminal.low & undriven),
                   outputs.high | (mcu->terminal.high & undriven)};
}

static uint64_t sense_levels(const m6x09_mcu *mcu)
{
    drive inputs = inputs_of(mcu);
    uint64_t levels = inputs.high | ~(inputs.low | high_voltage_pins());
    return (levels & ~(mcu->directions | mcu->peripheral_outputs.low)) |
           (mcu->directions & mcu->latches) | mcu->peripheral_outputs.high;
}

static void react_to_inputs(m6x09_mcu *mcu, uint64_t changed)
{
    mcu->family->follow_pins(mcu, changed);
    if (changed & high_voltage_pins())
        mcu->family->remap(mcu);
    if (changed & pin_bit(M6X09_PIN_RESET))
        x09_mcu_follow_reset_pin(mcu);
    x09_mcu_plan(mcu);
}

/* One pin at a time and afresh after each, since the listener may poke a port. */
static void report_outputs(m6x09_mcu *mcu)
{
    bool was_busy = mcu->busy;
    mcu->busy = true;
    while (mcu->listener) {
        drive outputs = visible_outputs(mcu);
        uint64_t news = (outputs.low ^ mcu->reported.low) | (outputs.high ^ mcu->reported.high);
        if (!news)
            break;
        m6x09_pin pin = M6X09_PIN_PA0;
        while (!(news & pin_bit(pin)))
            pin++;
        set_level_in(&mcu->reported, pin, level_in(outputs, pin));
        mcu->listener(mcu->listener_user, pin, level_in(outputs, pin), mcu->now);
    }
    mcu->busy = was_busy;
}

/* More than once, since a peripheral may answer a pin with another. */
void x09_mcu_settle_pins(m6x09_mcu *mcu)
{
    for (uint64_t changed; (changed = mcu->levels ^ sense_levels(mcu));) {
        mcu->levels ^= changed;
        if (changed & mcu->console.tx)
            x09_console_follow_tx(mcu);
        if (!(changed & mcu->family->watched_pins))
            break;
        react_to_inputs(mcu, changed);
    }
    report_outputs(mcu);
}

void x09_mcu_adopt_pins(m6x09_mcu *mcu)
{
    mcu->directions &= mcu->type->two_way_pins;
    mcu->host.low &= pins_of(mcu);
    mcu->host.high &= pins_of(mcu);
    mcu->peripheral_outputs = (drive){0};
    for (unsigned round = 0; round < 2; round++) { /* the SPI's outputs depend on an input */
        mcu->levels = sense_levels(mcu);
        mcu->family->adopt_pins(mcu);
    }
    mcu->reported = visible_outputs(mcu);
}

void x09_mcu_write_port(m6x09_mcu *mcu, unsigned address, uint8_t value)
{
    uint32_t *ports = address < PORT_COUNT ? &mcu->latches : &mcu->directions;
    unsigned shift = 8 * (address % PORT_COUNT);
    *ports = ((*ports & ~(UINT32_C(0xFF) << shift)) | (uint32_t)value << shift) &
             mcu->type->two_way_pins;
    x09_mcu_settle_pins(mcu);
}

void m6x09_mcu_set_listener(m6x09_mcu *mcu, m6x09_pin_fn *listener, void *user)
{
    x09_mcu_catch_up(mcu);
    mcu->listener = listener;
    mcu->listener_user = user;
    mcu->reported = visible_outputs(mcu);
}

/* The host's side */

static bool is_analog(const m6x09_mcu *mcu, m6x09_pin pin)
{
    return (unsigned)pin - M6X09_PIN_PD0 < analog_pin_count(mcu);
}

static void drive_input(m6x09_mcu *mcu, m6x09_pin pin, m6x09_level level)
{
    set_level_in(&mcu->host, pin, level);
    if (is_analog(mcu, pin)) {
        x09_adc_advance(&mcu->adc, mcu->now);
        mcu->adc.voltage[pin - M6X09_PIN_AN0] = level == M6X09_LOW ? 0 : 5 * VOLT;
    }
}

m6x09_status m6x09_mcu_set_pin(m6x09_mcu *mcu, m6x09_pin pin, m6x09_level level)
{
    if (!m6x09_mcu_has_pin(mcu, pin) || pin == M6X09_PIN_PHASE || pin == M6X09_PIN_TCMP ||
        (unsigned)level > M6X09_FLOATING)
        return M6X09_ERROR_ARGUMENT;
    x09_mcu_catch_up(mcu);
    drive_input(mcu, pin, level);
    x09_mcu_settle_pins(mcu);
    return M6X09_OK;
}

m6x09_level m6x09_mcu_get_pin(m6x09_mcu *mcu, m6x09_pin pin)
{
    if (!m6x09_mcu_has_pin(mcu, pin))
        return M6X09_FLOATING;
    x09_mcu_catch_up(mcu);
    m6x09_level output = level_in(outputs_of(mcu), pin);
    return output != M6X09_FLOATING ? output : level_in(inputs_of(mcu), pin);
}

m6x09_status m6x09_mcu_set_port(m6x09_mcu *mcu, unsigned port, uint8_t levels)
{
    if (port >= PORT_COUNT || !m6x09_mcu_has_pin(mcu, (m6x09_pin)(8 * port)))
        return M6X09_ERROR_ARGUMENT;
    x09_mcu_catch_up(mcu);
    for (unsigned bit = 0; bit < 8; bit++) {
        m6x09_pin pin = (m6x09_pin)(8 * port + bit);
        if (m6x09_mcu_has_pin(mcu, pin))
            drive_input(mcu, pin, levels >> bit & 1 ? M6X09_HIGH : M6X09_LOW);
    }
    x09_mcu_settle_pins(mcu);
    return M6X09_OK;
}

uint8_t m6x09_mcu_get_port(m6x09_mcu *mcu, unsigned port)
{
    x09_mcu_catch_up(mcu);
    return port < PORT_COUNT ? (uint8_t)(mcu->levels >> 8 * port) : 0xFF;
}

m6x09_status m6x09_mcu_set_voltage(m6x09_mcu *mcu, m6x09_pin pin, double volts)
{
    double scaled = volts * VOLT;
    if (!is_analog(mcu, pin))
        return analog_pin_count(mcu) ? M6X09_ERROR_ARGUMENT : M6X09_ERROR_UNSUPPORTED;
    if (!(scaled >= -MAX_VOLTAGE && scaled <= MAX_VOLTAGE))
        return M6X09_ERROR_RANGE;
    int32_t voltage = (int32_t)(scaled < 0 ? scaled - 0.5 : scaled + 0.5);
    m6x09_mcu_set_pin(mcu, pin, voltage < LOGIC_THRESHOLD ? M6X09_LOW : M6X09_HIGH);
    mcu->adc.voltage[pin - M6X09_PIN_AN0] = voltage;
    return M6X09_OK;
}

m6x09_status m6x09_mcu_set_frequency(m6x09_mcu *mcu, uint32_t hertz)
{
    if (!has(mcu, M6X09_MCU_PLL))
        return M6X09_ERROR_UNSUPPORTED;
    x09_mcu_catch_up(mcu);
    x09_pll_advance(&mcu->pll, mcu->now);
    mcu->pll.input = hertz;
    x09_mcu_plan(mcu);
    return M6X09_OK;
}
