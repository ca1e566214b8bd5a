#define M6X09_CORE_MODEL M6X09_M6805
#define ENGINE_NAME x09_m6805_callback
#include "cpu/callback-engine.h"
