#ifndef TESTS_IMAGE_CASES_H
#define TESTS_IMAGE_CASES_H

#include "image/helpers.h"

TCase *image_case(void);
TCase *formats_case(void);
TCase *binaries_case(void);
TCase *symbols_case(void);
TCase *symbol_files_case(void);

#endif
