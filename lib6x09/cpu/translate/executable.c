/* All that the library asks of the operating system. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT: for MAP_ANONYMOUS */
#endif
#include "cpu/translate/executable.h"
#include "cpu/translate/backend.h"

#if X09_TRANSLATOR && defined(_WIN32)

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

uint8_t *x09_new_code_memory(size_t size)
{
    return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void x09_free_code_memory(uint8_t *memory, X09_UNUSED size_t size)
{
    VirtualFree(memory, 0, MEM_RELEASE);
}

bool x09_make_writable(uint8_t *start, size_t size)
{
    DWORD before;
    return VirtualProtect(start, size, PAGE_READWRITE, &before);
}

bool x09_make_executable(uint8_t *start, size_t size)
{
    DWORD before;
    return VirtualProtect(start, size, PAGE_EXECUTE_READ, &before);
}

void x09_flush_instruction_cache(uint8_t *start, size_t size)
{
    FlushInstructionCache(GetCurrentProcess(), start, size);
}

#elif X09_TRANSLATOR

#include <sys/mman.h>

uint8_t *x09_new_code_memory(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

void x09_free_code_memory(uint8_t *memory, size_t size)
{
    munmap(memory, size);
}

bool x09_make_writable(uint8_t *start, size_t size)
{
    return mprotect(start, size, PROT_READ | PROT_WRITE) == 0;
}

bool x09_make_executable(uint8_t *start, size_t size)
{
    return mprotect(start, size, PROT_READ | PROT_EXEC) == 0;
}

void x09_flush_instruction_cache(uint8_t *start, size_t size)
{
    __builtin___clear_cache((char *)start, (char *)start + size);
}

#endif
