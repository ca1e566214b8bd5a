/* The pins: who drives each, and what follows when one changes. */
#include "common/error.h"
#include "common/names.h"
#include "mcu/chip.h"

enum {
    PORT_COUNT = 4,
    LOGIC_THRESHOLD = 2 * VOLT
};

static const char pin_names[PIN_COUNT][6] = {
    "pa0", "pa1", "pa2", "pa3", "pa4", "pa5", "pa6", "pa7",   "pb0",   "pb1", "pb2",  "pb3",  "pb4",
    "pb5", "pb6", "pb7", "pc0", "pc1", "pc2", "pc3", "pc4",   "pc5",   "pc6", "pc7",  "pd0",  "pd1",
    "pd2", "pd3", "pd4", "pd5", "pd6", "pd7", "irq", "timer", "reset", "vpp", "boot", "phase"};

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
};

const char *m6x09_pin_name(m6x09_pin pin)
{
    return (unsigned)pin < PIN_COUNT ? pin_names[pin] : NULL;
}

static uint64_t high_voltage_pins(void)
{
    return pin_bit(M6X09_PIN_VPP) | pin_bit(M6X09_PIN_BOOT);
}

static uint64_t pins_of(const m6x09_mcu *mcu)
{
    return mcu->type->two_way_pins | mcu->type->input_pins | pin_bit(M6X09_PIN_IRQ) |
           pin_bit(M6X09_PIN_RESET) | (has(mcu, PROGRAM_CONTROL) ? high_voltage_pins() : 0) |
           pin_bit(has(mcu, M6X09_MCU_PLL) ? M6X09_PIN_PHASE : M6X09_PIN_TIMER);
}

bool m6x09_mcu_has_pin(const m6x09_mcu *mcu, m6x09_pin pin)
{
    return (unsigned)pin < PIN_COUNT && (pins_of(mcu) & pin_bit(pin));
}

m6x09_status m6x09_mcu_find_pin(const m6x09_mcu *mcu, const char *name, m6x09_pin *pin)
{
    unsigned found = 0;
    while (found < PIN_COUNT && !matches(name, pin_names[found]))
        found++;
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (matches(name, aliases[i].name) && (!aliases[i].needs || has(mcu, aliases[i].needs)))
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

static void set_level_in(drive *side, m6x09_pin pin, m6x09_level level)
{
    side->low = (side->low & ~pin_bit(pin)) | (level == M6X09_LOW ? pin_bit(pin) : 0);
    side->high = (side->high & ~pin_bit(pin)) | (level == M6X09_HIGH ? pin_bit(pin) : 0);
}

static drive outputs_of(const m6x09_mcu *mcu)
{
    drive outputs = {mcu->directions & ~mcu->latches, mcu->directions & mcu->latches};
    if (has(mcu, M6X09_MCU_PLL))
        set_level_in(&outputs, M6X09_PIN_PHASE, mcu->pll.output);
    return outputs;
}

static uint64_t sense_levels(const m6x09_mcu *mcu)
{
    uint64_t inputs = mcu->host.high | ~(mcu->host.low | high_voltage_pins());
    return (inputs & ~(uint64_t)mcu->directions) | (mcu->directions & mcu->latches);
}

static bool timer_input(const m6x09_mcu *mcu)
{
    return is_high(mcu, has(mcu, M6X09_MCU_PLL) ? M6X09_PIN_PC0 : M6X09_PIN_TIMER) ||
           is_high(mcu, M6X09_PIN_BOOT);
}

static void react_to_inputs(m6x09_mcu *mcu, uint64_t changed)
{
    x09_timer_set_pin(&mcu->timer, timer_input(mcu), mcu->now);
    if (has(mcu, M6X09_MCU_INT2) && (changed & ~mcu->levels & pin_bit(M6X09_PIN_INT2)))
        mcu->misc |= MISC_REQUEST;
    x09_mcu_drive_line(mcu, M6X09_LINE_IRQ, !is_high(mcu, M6X09_PIN_IRQ));
    if (changed & high_voltage_pins())
        x09_mcu_remap(mcu);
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
        drive outputs = outputs_of(mcu);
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

void x09_mcu_settle_pins(m6x09_mcu *mcu)
{
    /* Of the pins of ports A to C, only the T2's PC0 leads anywhere but to the port. */
    uint64_t watched = ~(pin_bit(M6X09_PIN_PD0) - 1) | pin_bit(M6X09_PIN_PC0);
    uint64_t changed = mcu->levels ^ sense_levels(mcu);
    mcu->levels ^= changed;
    if (changed & watched)
        react_to_inputs(mcu, changed);
    report_outputs(mcu);
}

void x09_mcu_adopt_pins(m6x09_mcu *mcu)
{
    mcu->directions &= mcu->type->two_way_pins;
    mcu->host.low &= pins_of(mcu);
    mcu->host.high &= pins_of(mcu);
    mcu->levels = sense_levels(mcu);
    x09_timer_adopt_pin(&mcu->timer, timer_input(mcu));
    mcu->reported = outputs_of(mcu);
}

void m6x09_mcu_set_listener(m6x09_mcu *mcu, m6x09_pin_fn *listener, void *user)
{
    x09_mcu_catch_up(mcu);
    mcu->listener = listener;
    mcu->listener_user = user;
    mcu->reported = outputs_of(mcu);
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
    if (!m6x09_mcu_has_pin(mcu, pin) || pin == M6X09_PIN_PHASE || (unsigned)level > M6X09_FLOATING)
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
    return output != M6X09_FLOATING ? output : level_in(mcu->host, pin);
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
