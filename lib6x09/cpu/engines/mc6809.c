#include "cpu/cpu.h"

extern const callback_engine x09_mc6809_callback;
extern const mapped_engine x09_mc6809_mapped;

m6x09_cpu *m6x09_cpu_new_mc6809(void)
{
    return x09_new_cpu(M6X09_MC6809, &x09_mc6809_callback, &x09_mc6809_mapped);
}
