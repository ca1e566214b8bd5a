/* Memory for machine code. It is private to the process, so a child of fork() has its own copy, and
 * each part of it is either writable or executable. */
#ifndef M6X09_CPU_TRANSLATE_EXECUTABLE_H
#define M6X09_CPU_TRANSLATE_EXECUTABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LARGEST_HOST_PAGE = 64 << 10
};

/* It starts writable. NULL if there is not enough. */
uint8_t *x09_new_code_memory(size_t size);
void x09_free_code_memory(uint8_t *memory, size_t size);

/* These change every page that the range touches. It must start a multiple of LARGEST_HOST_PAGE
 * into the memory. False if the system refuses. */
bool x09_make_writable(uint8_t *start, size_t size);
bool x09_make_executable(uint8_t *start, size_t size);

/* Must follow each change to code, before it runs. */
void x09_flush_instruction_cache(uint8_t *start, size_t size);

#endif
