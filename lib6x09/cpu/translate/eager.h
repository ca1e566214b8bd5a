/* An option for the translator's tests, which is no part of the API. With 1 the translator takes
 * all code at first sight, and carries on where the interpreter would be faster. */
#ifndef M6X09_CPU_TRANSLATE_EAGER_H
#define M6X09_CPU_TRANSLATE_EAGER_H

#include <6x09/types.h>

#define X09_OPTION_TRANSLATE_EAGERLY ((m6x09_option)0x6809)

#endif
