#define M6X09_CORE_MODEL M6X09_MC6809
#define ENGINE_NAME x09_mc6809_waiting
#define X09_WAITS 1
#include "cpu/mapped-engine.h"
