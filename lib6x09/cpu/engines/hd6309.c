#include "cpu/cpu.h"

extern const callback_engine x09_hd6309_callback;
extern const mapped_engine x09_hd6309_mapped;

m6x09_cpu *m6x09_cpu_new_hd6309(void)
{
    return x09_new_cpu(M6X09_HD6309, &x09_hd6309_callback, &x09_hd6309_mapped);
}
