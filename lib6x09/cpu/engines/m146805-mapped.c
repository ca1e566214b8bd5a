#define M6X09_CORE_MODEL M6X09_M146805
#define ENGINE_NAME x09_m146805_mapped
#include "cpu/mapped-engine.h"
