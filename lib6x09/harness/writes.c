/* The bytes that a call writes, for a test to check. */
#include "harness/harness.h"
#include <stdlib.h>

enum {
    WRITTEN = 0x100
};

struct write_log {
    uint16_t stack_size;
    bool is_hooked;
    m6x09_hook *hooks[2]; /* below the stack, and above it */
    size_t count;
    uint16_t addresses[NO_ADDRESS];
    uint16_t bytes[NO_ADDRESS]; /* each plus WRITTEN, or 0 */
};

static void note_write(void *user, const m6x09_event *event)
{
    const m6x09_harness *harness = user;
    struct write_log *log = harness->writes;
    if (!harness->call.is_under_way)
        return;
    if (!log->bytes[event->address])
        log->addresses[log->count++] = event->address;
    log->bytes[event->address] = WRITTEN + event->value;
}

static bool hook_range(m6x09_harness *harness, int32_t first, int32_t last, m6x09_hook **hook)
{
    return first > last ||
           m6x09_cpu_add_hook(harness->cpu, M6X09_EVENT_WRITE, (uint16_t)first, (uint16_t)last,
                              note_write, harness, hook) == M6X09_OK;
}

bool x09_start_write_log(m6x09_harness *harness)
{
    struct write_log *log = harness->writes;
    if (!log)
        return true;
    while (log->count)
        log->bytes[log->addresses[--log->count]] = 0;
    if (log->is_hooked)
        return true;
    int32_t top = (int32_t)top_of_stack(harness->cpu, harness->stack);
    log->is_hooked = hook_range(harness, 0, top - log->stack_size - 1, &log->hooks[0]) &&
                     hook_range(harness, top, last_address(harness->cpu), &log->hooks[1]);
    if (!log->is_hooked)
        x09_pause_write_log(harness);
    return log->is_hooked;
}

void x09_pause_write_log(m6x09_harness *harness)
{
    struct write_log *log = harness->writes;
    for (size_t i = 0; log && i < COUNT_OF(log->hooks); i++) {
        m6x09_cpu_remove_hook(harness->cpu, log->hooks[i]);
        log->hooks[i] = NULL;
        log->is_hooked = false;
    }
}

m6x09_status m6x09_harness_track_writes(m6x09_harness *harness, uint16_t stack_size)
{
    if (!harness->writes && !(harness->writes = calloc(1, sizeof *harness->writes)))
        return M6X09_ERROR_MEMORY;
    x09_pause_write_log(harness);
    harness->writes->stack_size = stack_size;
    return M6X09_OK;
}

int32_t m6x09_harness_written_at(const m6x09_harness *harness, size_t index, uint8_t *value)
{
    const struct write_log *log = harness->writes;
    if (!log || index >= log->count)
        return M6X09_NO_ADDRESS;
    if (value)
        *value = (uint8_t)log->bytes[log->addresses[index]];
    return log->addresses[index];
}
