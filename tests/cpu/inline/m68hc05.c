#define M6X09_CORE_COMPACT 1
#include "../rig.h"

#define M6X09_CORE_MODEL M6X09_M68HC05
#define M6X09_CORE_READ rig_read
#define M6X09_CORE_WRITE rig_write
#include <6x09/core.h>

const inline_engine inline_m68hc05 = {m6x09_core_init, m6x09_core_reset, m6x09_core_run,
                                      m6x09_core_step};
