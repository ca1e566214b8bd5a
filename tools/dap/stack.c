/* The one thread and its frames. A frame's id is its level plus 1. */
#include "adapter.h"

#include <limits.h>

static bool list_threads(adapter *self, json_t *arguments, json_t *body)
{
    (void)arguments;
    const char *name = self->stage == LAUNCHED ? self->debug.host.name : "6x09";
    json_object_set_new(body, "threads",
                        json_pack("[{si so}]", "id", THREAD_ID, "name", json_of_text(name)));
    return true;
}

/* The routine's name, which in assembly is seldom the label nearest to where it has got. */
static json_t *name_frame(const adapter *self, unsigned level, const m6x09_place *here)
{
    char name[512];
    m6x09_frame call = {.size = sizeof call};
    m6x09_place entry = {.size = sizeof entry};
    bool was_called = m6x09_debugger_frame_at(self->debug.host.debugger, level, &call);
    if (was_called)
        m6x09_session_describe_location(self->debug.commands, call.entry_location, &entry);
    const char *label = entry.name && !entry.offset ? entry.name : here->name;
    if (label)
        snprintf(name, sizeof name, "%.300s", label);
    else
        snprintf(name, sizeof name, "$%04X", was_called ? call.entry : (unsigned)here->address);
    if (was_called && call.interrupt)
        snprintf(name + strlen(name), sizeof name - strlen(name), " <%s>",
                 m6x09_interrupt_name(call.interrupt));
    return json_of_text(name);
}

static json_t *describe_frame(const adapter *self, unsigned level, const m6x09_place *here)
{
    uint16_t address = (uint16_t)here->address;
    bool is_mapped = m6x09_cpu_locate(self->debug.host.cpu, address, M6X09_READ) == here->location;
    json_t *frame = json_pack("{sI so si si so}", "id", (json_int_t)level + 1, "name",
                              name_frame(self, level, here), "line", 0, "column", 0,
                              "instructionPointerReference",
                              memory_reference(is_mapped ? address : here->location));
    if (add_source(self, frame, "source", here->file, here->line))
        json_object_set_new(frame, "column", json_integer(self->first_column));
    return frame;
}

static bool list_frames(adapter *self, json_t *arguments, json_t *body)
{
    json_int_t first = number_in(arguments, "startFrame");
    json_int_t count = number_in(arguments, "levels");
    json_t *frames = json_array();
    m6x09_place here = {.size = sizeof here};
    unsigned level = 0;
    for (; m6x09_session_describe_frame(self->debug.commands, level, &here); level++)
        if (level >= first && (count <= 0 || level < first + count))
            json_array_append_new(frames, describe_frame(self, level, &here));
    json_object_set_new(body, "stackFrames", frames);
    json_object_set_new(body, "totalFrames", json_integer(level));
    return true;
}

bool select_frame(adapter *self, const json_t *arguments)
{
    json_int_t id = number_in(arguments, "frameId");
    if (!id || is_running(self))
        return true;
    return (id > 0 && id <= INT_MAX &&
            m6x09_session_select_frame(self->debug.commands, (unsigned)id - 1)) ||
           refuse(self, "there is no frame %" JSON_INTEGER_FORMAT, id);
}

const request stack_requests[] = {{"threads", list_threads, NEEDS_NOTHING, ""},
                                  {"stackTrace", list_frames, NEEDS_STOP, "startFrame?i levels?i"},
                                  {0}};
