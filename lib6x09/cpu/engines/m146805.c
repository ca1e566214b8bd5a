#include "cpu/cpu.h"

extern const callback_engine x09_m146805_callback;
extern const mapped_engine x09_m146805_mapped;

m6x09_cpu *m6x09_cpu_new_m146805(void)
{
    return x09_new_cpu(M6X09_M146805, &x09_m146805_callback, &x09_m146805_mapped);
}

m6x09_cpu *m6x09_cpu_new_m68hc05(void)
{
    return x09_new_cpu(M6X09_M68HC05, &x09_m146805_callback, &x09_m146805_mapped);
}
