/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl*): for RTLD_DEEPBIND */
#define _GNU_SOURCE
#include "library.h"
#include "workloads.h"

#include <dlfcn.h>

#ifndef RTLD_DEEPBIND
#define RTLD_DEEPBIND 0
#endif

library load_library(const char *path)
{
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL | (path ? RTLD_DEEPBIND : 0));
    if (!handle)
        give_up(path, dlerror());
    library call;
#define FIND(name) (*(void **)&call.name = dlsym(handle, "m6x09_cpu_" #name))
    FIND(step_cycles), FIND(tick), FIND(set_wait_states);
    if (!(FIND(new) && FIND(free) && FIND(set_bus) && FIND(map) && FIND(page_size) && FIND(reset) &&
          FIND(step) && FIND(run) && FIND(cycles)))
        give_up(path ? path : "this build", "is not a shared lib6x09");
    return call;
}
