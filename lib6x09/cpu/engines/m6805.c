#include "cpu/cpu.h"

extern const callback_engine x09_m6805_callback;
extern const mapped_engine x09_m6805_mapped;

m6x09_cpu *m6x09_cpu_new_m6805(void)
{
    return x09_new_cpu(M6X09_M6805, &x09_m6805_callback, &x09_m6805_mapped);
}
