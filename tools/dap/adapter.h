/* The debug adapter: the terminal debugger's session, with an editor in place of the terminal. */
#ifndef TOOLS_DAP_ADAPTER_H
#define TOOLS_DAP_ADAPTER_H

#include "debug/session.h"
#include "streams.h"
#include "wire.h"

#include <6x09/inspect.h>

enum {
    THREAD_ID = 1,
    MAX_BREAKPOINTS = 1000
};

typedef enum stage {
    BEFORE_LAUNCH,
    LAUNCHED,
    ENDED
} stage;

typedef struct adapter {
    session debug; /* first, so that its callback can find the rest */
    wire link;
    streams streams;
    stage stage;
    bool quitting;

    /* What the editor has said of itself. */
    int first_line;
    int first_column;
    bool takes_invalidated;
    bool is_configured;

    /* The launch, which the machine's command line points into. */
    json_t *launch;
    command_line line;

    /* The request in progress. */
    m6x09_error error;
    json_t *later_events; /* which must follow its response */

    /* The run in progress. */
    uint64_t cycles_left;
    bool is_pausing;
    bool shows_stop; /* it was started in the debug console */

    struct editor_breakpoint *breakpoints;
    size_t breakpoint_count;
    size_t breakpoint_capacity;
    json_int_t last_breakpoint_id;

    json_t *paths;      /* the editor's path for each of the symbols' files */
    json_t *containers; /* what each variablesReference stands for, until the next run */
} adapter;

typedef enum request_need {
    NEEDS_NOTHING,
    NEEDS_MACHINE,
    NEEDS_STOP
} request_need;

/* Fills in the response's body, or returns false with the adapter's `error` set. */
typedef bool handler_fn(adapter *self, json_t *arguments, json_t *body);

typedef struct request {
    const char *command; /* NULL ends a table */
    handler_fn *handle;
    request_need need;
    const char *fields; /* as check_fields() takes them */
} request;

extern const request launch_requests[];
extern const request run_requests[];
extern const request breakpoint_requests[];
extern const request stack_requests[];
extern const request variable_requests[];
extern const request console_requests[];
extern const request memory_requests[];

/* An absent field is NULL, 0 or false. */

static inline const char *text_in(const json_t *object, const char *name)
{
    return json_string_value(json_object_get(object, name));
}

static inline json_int_t number_in(const json_t *object, const char *name)
{
    return json_integer_value(json_object_get(object, name));
}

static inline bool flag_in(const json_t *object, const char *name)
{
    return json_is_true(json_object_get(object, name));
}

static inline bool text_is(const json_t *object, const char *name, const char *wanted)
{
    return text_in(object, name) && strcmp(text_in(object, name), wanted) == 0;
}

static inline bool is_running(const adapter *self)
{
    return self->stage == LAUNCHED &&
           m6x09_session_get_state(self->debug.commands) == M6X09_SESSION_RUNNING;
}

/* adapter.c */

/* Takes over the standard streams. Close the adapter only if this succeeds. */
outcome adapter_open(adapter *self);
outcome adapter_close(adapter *self);

/* Answers the next message that has been received. False if there is none. */
bool adapter_answer(adapter *self);

/* Sets the error, and returns false. */
PRINTF_LIKE(2, 3) bool refuse(adapter *self, const char *format, ...);

/* Checks an object against such as "name:s frameId?i". A colon says that a field must be there. The
 * letter is s, i, b, o or a for a string, an integer, a boolean, an object or an array. */
bool check_fields(adapter *self, const json_t *object, const char *fields);

/* Each releases `body`. The second waits until the request in progress has its response. */
void send_event(adapter *self, const char *name, json_t *body);
void send_event_later(adapter *self, const char *name, json_t *body);

/* launch.c */

/* Closes the machine, which writes its files, and tells the editor. */
void end_machine(adapter *self);

/* running.c */

/* Carries out a line of the debugger's commands. It may leave the machine running. */
bool run_line(adapter *self, const char *line);

/* The same for the adapter's own commands, which must not join a list that the user is typing. */
PRINTF_LIKE(2, 3) bool run_own_line(adapter *self, const char *format, ...);

/* Runs the machine until it stops or a message arrives. */
void adapter_run(adapter *self);

/* The body of a `stopped` event. `description` may be NULL. */
json_t *describe_stop(const char *reason, const char *description);

/* breakpoints.c */

/* Sets those that are not set yet, and notices those that a command has deleted. */
void review_breakpoints(adapter *self);
void forget_breakpoints(adapter *self);

/* For m6x09_debugger_set_filter(). */
bool filter_hit(void *self, const m6x09_breakpoint *hit);

/* Adds the editor's breakpoint to the body of a `stopped` event. False if `id` is none of those. */
bool name_breakpoint(const adapter *self, unsigned id, json_t *stop);

json_t *list_exception_filters(void);

/* sources.c */

/* The symbols' name for a file of the editor's, or NULL. */
const char *find_source(adapter *self, const char *path);

/* Sets "source" and "line" in an object, or their like. False if the file cannot be found. */
bool add_source(const adapter *self, json_t *object, const char *key, const char *file,
                unsigned line);

/* stack.c */

/* Selects the frame that "frameId" names, if there is one. */
bool select_frame(adapter *self, const json_t *arguments);

/* variables.c */

/* Adds an expression's value under `key`, with its type, elements and memory. */
bool add_value(adapter *self, json_t *object, const char *key, const char *expression,
               const json_t *arguments);

/* The expression for the row that "variablesReference" and "name" give, in `text`; or NULL. */
const char *expression_of_row(adapter *self, const json_t *arguments, char *text, size_t capacity);

/* A row for a number of so many bits. */
json_t *add_number_row(json_t *rows, const char *name, uint32_t value, unsigned bits);

/* Tells the editor that what it shows may be out of date. */
void invalidate(adapter *self);

/* devices.c: rows of variables, and changes to them. */

/* The names of the machine's devices, each with its type. */
json_t *list_devices(const adapter *self);
void list_device(const adapter *self, const char *name, json_t *rows);
bool change_device(adapter *self, const char *name, const json_t *row, const char *text);

/* console.c */

void send_output(adapter *self, const char *category, span text);

/* Sends what has been printed: stdout in this category, or with NULL nowhere; and stderr. */
void forward_output(adapter *self, const char *category);

/* Sends what is on stderr, with the first error in it as the adapter's. */
void forward_errors(adapter *self);

/* Sends a line, with the value of each {EXPR} in it. */
void send_log_message(adapter *self, const char *message);

/* memory.c */

/* A memory reference is a location as a number. */
json_t *memory_reference(m6x09_location location);
bool find_reference(adapter *self, const char *reference, m6x09_location *location);

/* False if that is outside the region. */
bool offset_location(const adapter *self, m6x09_location from, json_int_t offset,
                     m6x09_location *location);

#endif
