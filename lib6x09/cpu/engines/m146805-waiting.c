#define M6X09_CORE_MODEL M6X09_M146805
#define ENGINE_NAME x09_m146805_waiting
#define X09_WAITS 1
#include "cpu/mapped-engine.h"
