#define M6X09_CORE_MODEL M6X09_HD6309
#define ENGINE_NAME x09_hd6309_waiting
#define X09_WAITS 1
#include "cpu/mapped-engine.h"
