#define M6X09_CORE_MODEL M6X09_M146805
#define ENGINE_NAME x09_m146805_callback
#include "cpu/callback-engine.h"
