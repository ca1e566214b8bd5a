/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl*): for RTLD_DEEPBIND */
#define _GNU_SOURCE
#include "library.h"
#include "workloads.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define dlsym(handle, name) (__extension__(void *) GetProcAddress(handle, name))

static void *open_library(const char *path)
{
    void *handle = LoadLibraryA(path ? path : "lib6x09.dll");
    if (!handle)
        give_up(path ? path : "lib6x09.dll", "cannot be loaded");
    return handle;
}
#else
#include <dlfcn.h>

#ifndef RTLD_DEEPBIND
#define RTLD_DEEPBIND 0
#endif

static void *open_library(const char *path)
{
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL | (path ? RTLD_DEEPBIND : 0));
    if (!handle)
        give_up(path, dlerror());
    return handle;
}
#endif

library load_library(const char *path)
{
    void *handle = open_library(path);
    library call;
#define FIND(name) (*(void **)&call.name = dlsym(handle, "m6x09_cpu_" #name))
    FIND(step_cycles), FIND(tick), FIND(set_wait_states);
    if (!(FIND(new) && FIND(free) && FIND(set_bus) && FIND(map) && FIND(page_size) && FIND(reset) &&
          FIND(step) && FIND(run) && FIND(cycles)))
        give_up(path ? path : "this build", "is not a shared lib6x09");
    return call;
}
