/* Makes a CPU of any model. It has a file to itself, because it links in every model's engines. */
#define X09_DEFINING_NEW
#include "cpu/cpu.h"

m6x09_cpu *m6x09_cpu_new(m6x09_model model)
{
    static m6x09_cpu *(*const makers[X09_MODEL_COUNT])(void) = {
        m6x09_cpu_new_mc6809, m6x09_cpu_new_hd6309, m6x09_cpu_new_m6805, m6x09_cpu_new_m146805,
        m6x09_cpu_new_m68hc05};
    return x09_is_model(model) ? makers[model]() : NULL;
}
