/* The options of a bare CPU and of a part, from text. */
#include "common/settings.h"
#include "machine/machine.h"
#include <6x09/model.h>

static m6x09_status read_number(setting given, uint32_t *number, m6x09_error *error)
{
    uint64_t value = 0;
    m6x09_status status = setting_number(given, 10, UINT32_MAX, &value);
    *number = (uint32_t)value;
    if (status == M6X09_OK)
        return status;
    return fail(error, status == M6X09_ERROR_RANGE ? status : M6X09_ERROR_ARGUMENT,
                "option %.*s takes a number of up to 32 bits, as NAME=N, not \"%.*s\"",
                SHOWN(given.name), SHOWN(given.value));
}

static m6x09_status set_cpu_option(m6x09_cpu *cpu, setting given, m6x09_error *error)
{
    static const struct {
        char name[16];
        m6x09_option option;
    } known[] = {{"address-bits", M6X09_OPTION_ADDRESS_BITS},
                 {"stack-bits", M6X09_OPTION_STACK_BITS},
                 {"level-irq", M6X09_OPTION_LEVEL_IRQ}};
    const char *model = m6x09_model_name(m6x09_cpu_model(cpu));
    size_t i = 0;
    while (i < COUNT_OF(known) && !setting_is(given, span_of(known[i].name)))
        i++;
    if (i == COUNT_OF(known))
        return fail(error, M6X09_ERROR_ARGUMENT,
                    "a bare CPU has no option '%.*s'; a 6805 has address-bits, stack-bits and "
                    "level-irq",
                    SHOWN(given.name));

    uint32_t value;
    m6x09_status status = read_number(given, &value, error);
    if (status != M6X09_OK)
        return status;
    status = m6x09_cpu_set_option(cpu, known[i].option, value);
    if (status == M6X09_ERROR_RANGE)
        return fail(error, status, "%s=%lu is out of range for the %s", known[i].name,
                    (unsigned long)value, model);
    return status == M6X09_OK
               ? status
               : fail(error, status, "%s does not apply to the %s", known[i].name, model);
}

static m6x09_status set_mcu_option(m6x09_mcu *mcu, setting given, m6x09_error *error)
{
    const char *name;
    m6x09_mcu_option option = 0;
    while ((name = m6x09_mcu_option_name(option)) && !setting_is(given, span_of(name)))
        option++;
    if (!name)
        return fail(error, M6X09_ERROR_ARGUMENT,
                    "the %s has no option '%.*s'; `6x09 parts %s` lists them", m6x09_mcu_name(mcu),
                    SHOWN(given.name), m6x09_mcu_name(mcu));
    uint32_t value;
    m6x09_status status = read_number(given, &value, error);
    return status == M6X09_OK ? m6x09_mcu_set_option(mcu, option, value, error) : status;
}

m6x09_status x09_set_cpu_options(m6x09_cpu *cpu, const char *options, m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    setting given;
    for (span list = span_of(options); status == M6X09_OK && take_setting(&list, &given);)
        status = set_cpu_option(cpu, given, error);
    return status;
}

m6x09_status x09_set_mcu_options(m6x09_mcu *mcu, const char *options, m6x09_error *error)
{
    m6x09_status status = M6X09_OK;
    setting given;
    for (span list = span_of(options); status == M6X09_OK && take_setting(&list, &given);)
        status = set_mcu_option(mcu, given, error);
    return status;
}
