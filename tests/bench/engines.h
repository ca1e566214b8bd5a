#ifndef TESTS_BENCH_ENGINES_H
#define TESTS_BENCH_ENGINES_H

#include <stdint.h>

/* MHz of the inline engine on the program in 64K of memory, in runs of `slice` cycles. For 0 it
 * is stepped. */
double measure_inline_mc6809(uint8_t *memory, uint64_t slice);
double measure_inline_hd6309(uint8_t *memory, uint64_t slice);
double measure_inline_m6805(uint8_t *memory, uint64_t slice);

#endif
