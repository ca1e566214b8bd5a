#define M6X09_CORE_MODEL M6X09_HD6309
#define ENGINE_NAME x09_hd6309_callback
#include "cpu/callback-engine.h"
