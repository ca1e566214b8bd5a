/* The earlier place of this header, for the folders that still use it. */
#include "common/output.h"
