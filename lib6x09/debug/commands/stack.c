/* The calls in progress. Frame 0 is at PC, and each further one at the call that leads inwards. */
#include "session.h"

typedef enum selection {
    DOWN = -1,
    BY_NUMBER,
    UP
} selection;

/* The call that entered a frame. False for the outermost. */
static bool find_call(const session *self, size_t level, m6x09_frame *call)
{
    call->size = sizeof *call;
    return m6x09_debugger_frame_at(self->debugger, level, call);
}

static unsigned count_calls(const session *self)
{
    unsigned count = 0;
    for (m6x09_frame call; find_call(self, count, &call);)
        count++;
    return count;
}

place x09_place_of_frame(const session *self, unsigned level)
{
    m6x09_frame call;
    if (level && find_call(self, level - 1, &call))
        return (place){call.call_location, call.call_address};
    return x09_place_at(self->cpu, program_counter(self->cpu));
}

/* CMOC's frame pointer is S just after the entry's PSHS U. */
scope x09_frame_scope(const session *self, unsigned level)
{
    m6x09_frame call;
    scope names = x09_scope_of(self->cpu, self->symbols);
    if (level) {
        names.function = x09_function_at(
            self->symbols, x09_symbol_key(self->symbols, x09_place_of_frame(self, level)));
        names.frame_pointer = FRAME_UNKNOWN;
    }
    if (names.function && find_call(self, level, &call) &&
        x09_symbol_key(self->symbols, (place){call.entry_location, call.entry}) ==
            names.function->location)
        names.frame_pointer = (uint16_t)(call.stack - 2);
    return names;
}

static place print_frame(session *self, unsigned level)
{
    place where = x09_place_of_frame(self, level);
    x09_say(self, "#%-2u ", level);
    x09_show_place(self, where);
    x09_show_parameters(self, level);
    x09_say(self, "\n");
    return where;
}

m6x09_status x09_show_backtrace(session *self, char *text, int variant)
{
    (void)variant;
    int64_t most = INT32_MAX;
    if (*text)
        TRY(x09_take_number(self, text, 1, INT32_MAX, &most));
    print_frame(self, 0);
    m6x09_frame call;
    for (unsigned level = 1; level < most && find_call(self, level - 1, &call); level++) {
        if (call.interrupt != M6X09_INTERRUPT_NONE)
            x09_say(self, "    <%s>\n", m6x09_interrupt_name(call.interrupt));
        print_frame(self, level);
    }
    return M6X09_OK;
}

m6x09_status x09_describe_frame(session *self, char *text, int variant)
{
    (void)text, (void)variant;
    m6x09_frame call;
    print_frame(self, self->selected_frame);
    if (!find_call(self, self->selected_frame, &call))
        return M6X09_OK;
    x09_say(self, "Entered by %s at ",
            call.interrupt ? m6x09_interrupt_name(call.interrupt) : "a call");
    x09_show_address(self, call.entry);
    x09_say(self, " with S=%04X; returns to ", call.stack);
    x09_show_location(self, call.return_address);
    x09_say(self, "\n");
    return M6X09_OK;
}

static m6x09_status select_frame(session *self, char *text, int how)
{
    int64_t count = how == BY_NUMBER ? self->selected_frame : 1;
    if (*text)
        TRY(x09_take_number(self, text, 0, INT32_MAX, &count));
    int64_t level = how == BY_NUMBER ? count : self->selected_frame + how * count;
    if (level < 0 || level > count_calls(self))
        return complain(self, "the frames are numbered from 0 to %u", count_calls(self));
    self->selected_frame = (unsigned)level;
    if (level == 0)
        x09_show_state(self);
    else
        x09_show_code(self, print_frame(self, self->selected_frame));
    return M6X09_OK;
}

const command x09_stack_commands[] = {
    {"backtrace", "bt", "[N]", "list the calls in progress", x09_show_backtrace, 0, 0},
    {"where", NULL, "[N]", "the same", x09_show_backtrace, 0, 0},
    {"frame", "f", "[N]", "show where the machine is, or select a frame of the backtrace",
     select_frame, BY_NUMBER, 0},
    {"up", NULL, "[N]", "select the caller's frame", select_frame, UP, REPEATS},
    {"down", NULL, "[N]", "select the frame that it called", select_frame, DOWN, REPEATS},
    {0}};
