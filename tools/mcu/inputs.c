#include "inputs.h"

#include "numbers.h"

#include <stdlib.h>
#include <strings.h>

enum {
    MAX_SETTING_LENGTH = 80
};

typedef struct input {
    enum {
        PIN,
        PORT,
        VOLTAGE,
        FREQUENCY,
        WAVE
    } kind;
    m6x09_pin pin;
    uint64_t value; /* a level, a byte or Hz */
    double volts;
    uint64_t cycle;
    size_t position; /* on the command line, which settles ties */
} input;

/* An option's [NAME=]VALUE[@CYCLE], in pieces. */
typedef struct setting {
    const argument *given;
    m6x09_mcu *mcu;
    const char *name, *value;
} setting;

/* Reading */

static outcome refuse(const setting *words, const char *expected)
{
    return bad_usage("%s takes %s, not '%s'", words->given->option->name, expected,
                     words->given->value);
}

static outcome read_pin_name(const setting *words, input *change)
{
    if (!words->name)
        return refuse(words, words->given->option->value);
    if (m6x09_mcu_find_pin(words->mcu, words->name, &change->pin) == M6X09_OK)
        return SUCCESS;
    return bad_usage("the %s has no pin '%s'; `6x09 parts %s` lists them",
                     m6x09_mcu_name(words->mcu), words->name, m6x09_mcu_name(words->mcu));
}

static outcome read_input_name(const setting *words, input *change)
{
    TRY(read_pin_name(words, change));
    return change->pin == M6X09_PIN_PHASE || change->pin == M6X09_PIN_TCMP
               ? refuse(words, "an input")
               : SUCCESS;
}

static bool names_port(const setting *words, input *change)
{
    char first_pin[MAX_SETTING_LENGTH + 2];
    snprintf(first_pin, sizeof first_pin, "%s0", words->name ? words->name : "");
    return strncasecmp(first_pin, "p", 1) == 0 &&
           m6x09_mcu_find_pin(words->mcu, first_pin, &change->pin) == M6X09_OK;
}

static outcome read_level(const setting *words, input *change)
{
    if (names_port(words, change)) {
        change->kind = PORT;
        return parse_hex(words->value, 0xFF, &change->value)
                   ? SUCCESS
                   : refuse(words, "a hex byte for a port");
    }
    TRY(read_input_name(words, change));
    change->kind = PIN;
    change->value = M6X09_FLOATING;
    if (strcasecmp(words->value, "z") == 0 || parse_count(words->value, 1, &change->value))
        return SUCCESS;
    return refuse(words, "0, 1 or z for a pin");
}

static outcome read_voltage(const setting *words, input *change)
{
    unsigned features = m6x09_mcu_features(words->mcu);
    if (!(features & (M6X09_MCU_ADC | M6X09_MCU_COMPARATORS)))
        return bad_usage("the %s has no A/D converter", m6x09_mcu_name(words->mcu));
    TRY(read_pin_name(words, change));
    bool converts = features & M6X09_MCU_ADC;
    if (change->pin < M6X09_PIN_PD0 || change->pin > (converts ? M6X09_PIN_VRH : M6X09_PIN_PD0 + 7))
        return refuse(words, converts ? "an0 to an3, vrl or vrh" : "pd0 to pd7");
    char *end;
    change->kind = VOLTAGE;
    change->volts = strtod(words->value, &end);
    bool is_number = end != words->value && (!*end || strcasecmp(end, "v") == 0);
    return is_number && change->volts >= -100 && change->volts <= 100
               ? SUCCESS
               : refuse(words, "-100 to 100 volts");
}

static outcome read_frequency(const setting *words, input *change)
{
    if (!(m6x09_mcu_features(words->mcu) & M6X09_MCU_PLL))
        return bad_usage("the %s has no PLL", m6x09_mcu_name(words->mcu));
    change->kind = FREQUENCY;
    change->pin = M6X09_PIN_PHASE;
    return !words->name && parse_count(words->value, UINT32_MAX, &change->value)
               ? SUCCESS
               : refuse(words, "a whole number of Hz");
}

static outcome read_wave(const setting *words, input *change)
{
    TRY(read_input_name(words, change));
    change->kind = WAVE;
    return parse_count(words->value, UINT32_MAX, &change->value) && change->value
               ? SUCCESS
               : refuse(words, "a whole number of Hz from 1");
}

typedef outcome reader_fn(const setting *words, input *change);

static outcome read_input(m6x09_mcu *mcu, const argument *given, reader_fn *read, input *change)
{
    char text[MAX_SETTING_LENGTH + 1];
    setting words = {given, mcu, NULL, text};
    if (snprintf(text, sizeof text, "%s", given->value) > MAX_SETTING_LENGTH)
        return refuse(&words, "at most 80 characters");
    char *at = strchr(text, '@');
    if (at) {
        *at = '\0';
        if (!parse_count(at + 1, INT64_MAX, &change->cycle))
            return refuse(&words, "a number of cycles after the @");
    }
    char *equals = strchr(text, '=');
    if (equals) {
        *equals = '\0';
        words.name = text;
        words.value = equals + 1;
    }
    return read(&words, change);
}

static reader_fn *reader_of(const option *given)
{
    static const struct {
        const char *name;
        reader_fn *read;
    } readers[] = {{"--pin", read_level},
                   {"--analog", read_voltage},
                   {"--pll-input", read_frequency},
                   {"--square", read_wave}};
    for (size_t i = 0; given && i < COUNT_OF(readers); i++)
        if (strcmp(given->name, readers[i].name) == 0)
            return readers[i].read;
    return NULL;
}

static int compare_times(const void *left, const void *right)
{
    const input *a = left;
    const input *b = right;
    return (a->cycle != b->cycle ? a->cycle < b->cycle : a->position < b->position) ? -1 : 1;
}

outcome inputs_read(inputs *plan, m6x09_mcu *mcu, const command_line *line)
{
    *plan = (inputs){.mcu = mcu,
                     .changes = calloc(line->count + 1, sizeof(input)),
                     .waves = calloc(line->count + 1, sizeof(input))};
    if (!plan->changes || !plan->waves)
        return out_of_memory();
    for (size_t i = 0; i < line->count; i++) {
        input change = {.position = i};
        reader_fn *read = reader_of(line->arguments[i].option);
        if (!read)
            continue;
        TRY(read_input(mcu, &line->arguments[i], read, &change));
        if (change.kind == WAVE)
            plan->waves[plan->wave_count++] = change;
        else
            plan->changes[plan->change_count++] = change;
    }
    qsort(plan->changes, plan->change_count, sizeof(input), compare_times);
    return SUCCESS;
}

void inputs_free(inputs *plan)
{
    free(plan->changes);
    free(plan->waves);
}

/* Square waves. A half period is as many steps as the oscillator has Hz, so nothing drifts. */

static uint64_t half_period(const inputs *plan)
{
    return m6x09_mcu_get_option(plan->mcu, M6X09_MCU_OPTION_CLOCK);
}

static uint64_t steps_per_cycle(const inputs *plan, const input *wave)
{
    return 2 * wave->value * m6x09_mcu_get_option(plan->mcu, M6X09_MCU_OPTION_DIVIDER);
}

static uint64_t phase_at(const inputs *plan, const input *wave, uint64_t cycle)
{
    uint64_t period = 2 * half_period(plan);
    return (cycle - wave->cycle) % period * steps_per_cycle(plan, wave) % period;
}

static uint64_t next_edge(const inputs *plan, const input *wave, uint64_t cycle)
{
    if (cycle < wave->cycle)
        return wave->cycle;
    uint64_t left = half_period(plan) - phase_at(plan, wave, cycle) % half_period(plan);
    return cycle + (left - 1) / steps_per_cycle(plan, wave) + 1;
}

outcome inputs_check(const inputs *plan)
{
    for (const input *wave = plan->waves; wave < plan->waves + plan->wave_count; wave++)
        if (steps_per_cycle(plan, wave) > half_period(plan))
            return bad_usage("--square on %s is above half of the cycle rate",
                             m6x09_pin_name(wave->pin));
    return SUCCESS;
}

/* Playing */

static size_t first_change_from(const inputs *plan, uint64_t cycle)
{
    size_t low = 0;
    for (size_t high = plan->change_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (plan->changes[middle].cycle < cycle)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void apply(m6x09_mcu *mcu, const input *change)
{
    if (change->kind == PIN)
        m6x09_mcu_set_pin(mcu, change->pin, (m6x09_level)change->value);
    else if (change->kind == PORT)
        m6x09_mcu_set_port(mcu, change->pin / 8, (uint8_t)change->value);
    else if (change->kind == VOLTAGE)
        m6x09_mcu_set_voltage(mcu, change->pin, change->volts);
    else
        m6x09_mcu_set_frequency(mcu, (uint32_t)change->value);
}

void inputs_apply(const inputs *plan, uint64_t cycle)
{
    for (size_t i = first_change_from(plan, cycle);
         i < plan->change_count && plan->changes[i].cycle == cycle; i++)
        apply(plan->mcu, &plan->changes[i]);
    for (const input *wave = plan->waves; wave < plan->waves + plan->wave_count; wave++)
        if (cycle >= wave->cycle)
            m6x09_mcu_set_pin(plan->mcu, wave->pin,
                              phase_at(plan, wave, cycle) < half_period(plan) ? M6X09_HIGH
                                                                              : M6X09_LOW);
}

static bool overlap(const input *a, const input *b)
{
    return a->kind == PORT || b->kind == PORT ? a->pin / 8 == b->pin / 8 : a->pin == b->pin;
}

void inputs_resume(const inputs *plan, uint64_t cycle)
{
    const input *dated = plan->changes + first_change_from(plan, 1);
    const input *future = plan->changes + first_change_from(plan, cycle + 1);
    for (const input *change = plan->changes; change < dated; change++) {
        const input *later = dated;
        while (later < future && !overlap(change, later))
            later++;
        if (later >= future)
            apply(plan->mcu, change);
    }
}

uint64_t inputs_next(const inputs *plan, uint64_t cycle)
{
    size_t i = first_change_from(plan, cycle + 1);
    uint64_t next = i < plan->change_count ? plan->changes[i].cycle : NO_MORE_INPUTS;
    for (const input *wave = plan->waves; wave < plan->waves + plan->wave_count; wave++) {
        uint64_t edge = next_edge(plan, wave, cycle);
        next = edge < next ? edge : next;
    }
    return next;
}
