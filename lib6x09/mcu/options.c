/* Mask options, and the mask option register that stands in for them on EPROM parts. */
#include "common/error.h"
#include "mcu/chip.h"

enum {
    MOR_RC = 0x80,
    MOR_FIXED_TIMER = 0x40, /* HMOS, whose bits 5, 4 and 2 to 0 are those of the TCR */
    MOR_DIVIDE_BY_2 = 0x40, /* CMOS */
    MOR_LEVEL_IRQ = 0x10    /* CMOS */
};

static const struct rule {
    const char *name;
    unsigned needs; /* any of these features, or 0 */
    bool on_mask;   /* so the E2 has no choice, and an EPROM part makes it in the MOR */
    bool power_of_two;
    uint32_t least, most, usual;
} rules[OPTION_COUNT] = {
    {"clock", 0, false, false, 1, 1000000000, 4000000},
    {"divider", CMOS, true, true, 2, 4, 4},
    {"rc", 0, true, false, 0, 1, 0},
    {"timer-pin", FIXED_TIMER, true, false, 0, 1, 0},
    {"prescaler", FIXED_TIMER, true, true, 1, 128, 1},
    {"level-irq", CMOS | HC05, true, false, 0, 1, 0},
    {"standby-bytes", M6X09_MCU_STANDBY_RAM, false, false, 0, 112, 64},
    {"pll-reference", M6X09_MCU_PLL, false, true, 2, MAX_REFERENCE, MAX_REFERENCE},
    {"bus-echo", M6X09_MCU_EXTERNAL_BUS, false, false, 0, 1, 1},
};

const char *m6x09_mcu_option_name(m6x09_mcu_option option)
{
    return (unsigned)option < OPTION_COUNT ? rules[option].name : NULL;
}

static bool applies(const m6x09_mcu *mcu, const struct rule *rule)
{
    return !rule->needs || has(mcu, rule->needs);
}

static bool is_choice(const m6x09_mcu *mcu, const struct rule *rule)
{
    return applies(mcu, rule) &&
           !(rule->on_mask && has(mcu, M6X09_MCU_EPROM | M6X09_MCU_EXTERNAL_BUS));
}

static bool allows(const struct rule *rule, uint64_t value)
{
    return value >= rule->least && value <= rule->most &&
           !(rule->power_of_two && (value & (value - 1)));
}

void x09_mcu_default_options(m6x09_mcu *mcu)
{
    for (size_t i = 0; i < OPTION_COUNT; i++)
        mcu->options[i] = applies(mcu, &rules[i]) ? rules[i].usual : 0;
    mcu->options[M6X09_MCU_OPTION_DIVIDER] = has(mcu, HC05) ? 2 : 4;
    if (has(mcu, M6X09_MCU_EXTERNAL_BUS)) {
        mcu->options[M6X09_MCU_OPTION_CLOCK] = 5000000;
        mcu->options[M6X09_MCU_OPTION_DIVIDER] = 5;
        mcu->options[M6X09_MCU_OPTION_LEVEL_IRQ] = 1;
    }
}

void x09_mcu_read_mor(m6x09_mcu *mcu)
{
    if (!mcu->type->mor)
        return;
    uint32_t *options = mcu->options;
    unsigned mor = mcu->memory[mcu->type->mor];
    options[M6X09_MCU_OPTION_RC] = (mor & MOR_RC) && !is_high(mcu, M6X09_PIN_BOOT);
    if (has(mcu, CMOS)) {
        options[M6X09_MCU_OPTION_DIVIDER] = mor & MOR_DIVIDE_BY_2 ? 2 : 4;
        options[M6X09_MCU_OPTION_LEVEL_IRQ] = (mor & MOR_LEVEL_IRQ) != 0;
    } else {
        bool fixed = mor & MOR_FIXED_TIMER;
        options[M6X09_MCU_OPTION_TIMER_PIN] = fixed && (mor & TCR_EXTERNAL);
        options[M6X09_MCU_OPTION_PRESCALER] = fixed ? 1U << (mor & TCR_RATIO) : 0;
        mcu->timer.control = (mcu->timer.control & ~TCR_SETUP) | (mor & TCR_SETUP);
    }
}

static uint8_t fixed_timer_setup(const uint32_t *options)
{
    uint8_t tap = 0;
    while (tap < TCR_RATIO && 1U << tap < options[M6X09_MCU_OPTION_PRESCALER])
        tap++;
    return tap | TCR_USE_PIN | (options[M6X09_MCU_OPTION_TIMER_PIN] ? TCR_EXTERNAL : 0);
}

void x09_mcu_apply_options(m6x09_mcu *mcu)
{
    const uint32_t *options = mcu->options;
    mcu->timer.fixed = options[M6X09_MCU_OPTION_PRESCALER] != 0;
    if (mcu->timer.fixed)
        mcu->timer.control = (mcu->timer.control & ~TCR_SETUP) | fixed_timer_setup(options);
    mcu->pll.clock = options[M6X09_MCU_OPTION_CLOCK];
    mcu->pll.fraction %= mcu->pll.clock;
    mcu->pll.ratio = options[M6X09_MCU_OPTION_PLL_REFERENCE];
    m6x09_cpu_set_option(mcu->cpu, M6X09_OPTION_LEVEL_IRQ, options[M6X09_MCU_OPTION_LEVEL_IRQ]);
    x09_console_follow_clock(mcu);
    mcu->family->remap(mcu);
}

static m6x09_status check_option(const m6x09_mcu *mcu, const struct rule *rule, uint32_t value,
                                 m6x09_error *error)
{
    if (is_choice(mcu, rule))
        return allows(rule, value) ? M6X09_OK
                                   : fail(error, M6X09_ERROR_RANGE, "%s must be %sfrom %lu to %lu",
                                          rule->name, rule->power_of_two ? "a power of two " : "",
                                          (unsigned long)rule->least, (unsigned long)rule->most);
    bool in_mor = applies(mcu, rule) || (rule->needs == FIXED_TIMER && !has(mcu, CMOS));
    if (rule == &rules[M6X09_MCU_OPTION_LEVEL_IRQ] && has(mcu, HC05))
        return fail(error, M6X09_ERROR_UNSUPPORTED,
                    "on the %s, the option register at %04X sets %s", mcu->type->name, C8A_OPTION,
                    rule->name);
    if (in_mor && mcu->type->mor)
        return fail(error, M6X09_ERROR_UNSUPPORTED, "on the %s, the MOR at %04X sets %s",
                    mcu->type->name, mcu->type->mor, rule->name);
    return fail(error, M6X09_ERROR_UNSUPPORTED, "the %s has no %s option", mcu->type->name,
                rule->name);
}

static m6x09_status check_console(const m6x09_mcu *mcu, m6x09_mcu_option option, uint32_t value,
                                  m6x09_error *error)
{
    uint32_t options[OPTION_COUNT];
    memcpy(options, mcu->options, sizeof options);
    options[option] = value;
    return x09_console_check_rate(mcu->console.baud, options[M6X09_MCU_OPTION_CLOCK],
                                  options[M6X09_MCU_OPTION_DIVIDER], error);
}

m6x09_status m6x09_mcu_set_option(m6x09_mcu *mcu, m6x09_mcu_option option, uint32_t value,
                                  m6x09_error *error)
{
    if ((unsigned)option >= OPTION_COUNT)
        return fail(error, M6X09_ERROR_ARGUMENT, "there is no option %d", (int)option);
    m6x09_status status = check_option(mcu, &rules[option], value, error);
    if (status == M6X09_OK)
        status = check_console(mcu, option, value, error);
    if (status != M6X09_OK)
        return status;
    x09_mcu_bring_up_to_date(mcu);
    mcu->options[option] = value;
    x09_mcu_apply_options(mcu);
    x09_mcu_plan(mcu);
    return M6X09_OK;
}

uint32_t m6x09_mcu_get_option(const m6x09_mcu *mcu, m6x09_mcu_option option)
{
    return (unsigned)option < OPTION_COUNT ? mcu->options[option] : 0;
}

/* What the MOR set is listed too, since the MOR may have been programmed after the last reset. */
void x09_mcu_archive_options(void *user, m6x09_archive *archive)
{
    m6x09_mcu *mcu = user;
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        const struct rule *rule = &rules[i];
        uint32_t *value = &mcu->options[i];
        if (!is_choice(mcu, rule) && !(rule->on_mask && mcu->type->mor))
            continue;
        uint64_t stored = m6x09_archive_preview(archive, rule->name, *value);
        bool programmable = stored == 0 && rule->needs == FIXED_TIMER && !has(mcu, FIXED_TIMER);
        if (!allows(rule, stored) && !programmable)
            m6x09_archive_refuse(archive, M6X09_ERROR_FORMAT, "snapshot has a bad mask option");
        *value = (uint32_t)m6x09_archive_number(archive, rule->name, *value, rule->most);
    }
}
