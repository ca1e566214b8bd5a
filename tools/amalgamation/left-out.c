/* What stands in for the engines of a model that is left out. */
#include "cpu/cpu.h"

#ifdef M6X09_NO_MC6809
const mapped_engine x09_mc6809_waiting = {0};

m6x09_cpu *m6x09_cpu_new_mc6809(void)
{
    return NULL;
}
#endif

#ifdef M6X09_NO_HD6309
const mapped_engine x09_hd6309_waiting = {0};

m6x09_cpu *m6x09_cpu_new_hd6309(void)
{
    return NULL;
}
#endif

#ifdef M6X09_NO_M6805
const mapped_engine x09_m6805_waiting = {0};

m6x09_cpu *m6x09_cpu_new_m6805(void)
{
    return NULL;
}
#endif

#ifdef M6X09_NO_M146805
const mapped_engine x09_m146805_waiting = {0};

m6x09_cpu *m6x09_cpu_new_m146805(void)
{
    return NULL;
}

m6x09_cpu *m6x09_cpu_new_m68hc05(void)
{
    return NULL;
}
#endif
