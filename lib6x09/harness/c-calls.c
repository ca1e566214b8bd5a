/* CMOC's convention for calling a C function. A value of one or two bytes comes back in B or D. A
 * longer one is stored where a hidden first argument points. */
#include "common/harmless.h"
#include "debug/source/types.h"
#include "harness/harness.h"

enum {
    WORD_SIZE = 2,
    LONG_SIZE = 4
};

/* A type as CMOC's listings spell it, which is all that the debugger's parser knows. */
static span usual_spelling(const char *type)
{
    span text = span_trim(span_of(type));
    if (spells(text, "signed") || spells(text, "unsigned"))
        return span_of(spells(text, "signed") ? "int" : "unsigned int");
    span_take_prefix(&text, "signed ");
    span size = text;
    span_take_prefix(&size, "unsigned ");
    if (spells(size, "short int") || spells(size, "long int"))
        text.length -= strlen(" int");
    return text;
}

m6x09_status m6x09_harness_push_c(m6x09_harness *harness, const char *returns,
                                  const void *arguments, size_t size, m6x09_error *error)
{
    const m6x09_cpu *cpu = harness->cpu;
    if (x09_is_6805(cpu->core.model))
        return fail(error, M6X09_ERROR_ARGUMENT, "CMOC makes no code for a 6805");
    span spelling = usual_spelling(returns);
    c_type type = x09_element_type(NULL, (c_type){.shape = POINTER, .element = spelling});
    if (!type.size && strcmp(returns, "void") != 0)
        return fail(error, M6X09_ERROR_ARGUMENT,
                    "a function returns void, a pointer, or a char, short, int or long that may be "
                    "unsigned, not '%.64s'",
                    is_harmless(returns, strlen(returns)) ? returns : "?");

    bool is_long = type.size == LONG_SIZE;
    uint16_t address = (uint16_t)(m6x09_cpu_get_reg(cpu, M6X09_REG_S) - LONG_SIZE);
    const uint8_t room[LONG_SIZE] = {0};
    const uint8_t pointer[WORD_SIZE] = {address >> 8, address & 0xFF};
    m6x09_status status = m6x09_harness_push(harness, room, is_long ? sizeof room : 0, error);
    if (status == M6X09_OK)
        status = m6x09_harness_push(harness, arguments, size, error);
    if (status == M6X09_OK && is_long)
        status = m6x09_harness_push(harness, pointer, sizeof pointer, error);
    harness->value.size = type.size;
    harness->value.is_signed = type.is_signed;
    harness->value.address = address;
    return status;
}

int64_t m6x09_harness_c_value(const m6x09_harness *harness)
{
    uint32_t value = m6x09_cpu_get_reg(harness->cpu, M6X09_REG_D);
    for (unsigned i = 0; harness->value.size == LONG_SIZE && i < LONG_SIZE; i++)
        value = value << 8 |
                (uint8_t)m6x09_cpu_peek(harness->cpu, (uint16_t)(harness->value.address + i));
    int64_t count = INT64_C(1) << 8 * harness->value.size;
    int64_t number = value % count;
    return harness->value.is_signed && number >= count / 2 ? number - count : number;
}
