#include "common/ascii.h"
#include "common/error.h"
#include <6x09/core/registers.h>
#include <6x09/model.h>

static const struct {
    m6x09_reg reg;
    const char *name;
} registers[] = {
    {M6X09_REG_PC, "pc"}, {M6X09_REG_A, "a"}, {M6X09_REG_B, "b"},   {M6X09_REG_E, "e"},
    {M6X09_REG_F, "f"},   {M6X09_REG_X, "x"}, {M6X09_REG_Y, "y"},   {M6X09_REG_U, "u"},
    {M6X09_REG_S, "s"},   {M6X09_REG_V, "v"}, {M6X09_REG_DP, "dp"}, {M6X09_REG_CC, "cc"},
    {M6X09_REG_MD, "md"}, {M6X09_REG_D, "d"}, {M6X09_REG_W, "w"},   {M6X09_REG_Q, "q"},
};

const char *m6x09_model_name(m6x09_model model)
{
    return x09_is_model(model) ? x09_traits_of(model)->name : NULL;
}

m6x09_status m6x09_model_find(const char *name, m6x09_model *model)
{
    for (size_t i = 0; i < X09_MODEL_COUNT; i++) {
        if (same_letters(name, x09_traits_of((m6x09_model)i)->name)) {
            *model = (m6x09_model)i;
            return M6X09_OK;
        }
    }
    return M6X09_ERROR_ARGUMENT;
}

bool m6x09_model_reg_at(m6x09_model model, size_t index, m6x09_reg *reg)
{
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        if (m6x09_model_reg_bits(model, registers[i].reg) && index-- == 0) {
            *reg = registers[i].reg;
            return true;
        }
    }
    return false;
}

unsigned m6x09_model_reg_bits(m6x09_model model, m6x09_reg reg)
{
    return x09_is_model(model) ? x09_reg_bits(model, reg) : 0;
}

m6x09_status m6x09_model_find_reg(m6x09_model model, const char *name, m6x09_reg *reg)
{
    for (size_t i = 0; i < COUNT_OF(registers); i++) {
        if (m6x09_model_reg_bits(model, registers[i].reg) &&
            same_letters(name, registers[i].name)) {
            *reg = registers[i].reg;
            return M6X09_OK;
        }
    }
    return M6X09_ERROR_ARGUMENT;
}

const char *m6x09_model_flag_names(m6x09_model model)
{
    if (x09_is_6805(model))
        return "111HINZC";
    return x09_is_model(model) ? "EFHINZVC" : NULL;
}

const char *m6x09_reg_name(m6x09_reg reg)
{
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        if (registers[i].reg == reg)
            return registers[i].name;
    return NULL;
}

const char *m6x09_interrupt_name(m6x09_interrupt interrupt)
{
    static const char *const names[] = {
        "none",           "reset", "nmi",  "firq", "irq",
        "timer",          "swi",   "swi2", "swi3", "illegal instruction",
        "divide by zero", "sci",   "spi",
    };
    return (size_t)interrupt < COUNT_OF(names) ? names[interrupt] : NULL;
}

const char *m6x09_state_name(m6x09_state state)
{
    static const char *const names[] = {
        "running", "decoding", "tfm", "cwai", "sync", "halted",
        "waking",  "reset",    "hcf", "wait", "stop", "mid-instruction",
    };
    return (size_t)state < COUNT_OF(names) ? names[state] : NULL;
}
