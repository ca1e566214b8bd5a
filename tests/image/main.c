#include "image/cases.h"

int main(void)
{
    TCase *cases[] = {image_case(), formats_case(), binaries_case(), symbols_case(),
                      symbol_files_case()};
    return run_cases("image", cases, COUNT_OF(cases));
}
