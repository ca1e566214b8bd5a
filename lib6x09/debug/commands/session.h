/* The command language: a session's state, its table of commands, and what those share. */
#ifndef M6X09_DEBUG_COMMANDS_SESSION_H
#define M6X09_DEBUG_COMMANDS_SESSION_H

#include "common/array.h"
#include "debug/debugger.h"
#include "debug/expression.h"
#include "debug/source/place.h"
#include <6x09/model.h>
#include <6x09/session.h>
#include <inttypes.h>

/* Returns from the calling function unless `step` succeeds. */
#define TRY(step)                    \
    do {                             \
        m6x09_status tried = (step); \
        if (tried != M6X09_OK)       \
            return tried;            \
    } while (0)

#define complain(self, ...) fail((self)->error, M6X09_ERROR_ARGUMENT, __VA_ARGS__)

enum {
    MAX_DISPLAYS = 16,
    MAX_REGISTERS = M6X09_REG_MD + 1
};

typedef m6x09_session session;

typedef enum command_trait {
    REPEATS = 1, /* an empty line does it again */
    GOES_ON = 2, /* the same, but without its argument, so from where it ended */
    RUNS = 4,    /* it runs the machine, or acts on its stops */
    CHANGES = 8  /* it changes the machine */
} command_trait;

typedef struct command {
    const char *name; /* NULL ends a table */
    const char *alias;
    const char *usage; /* "" if it takes no argument; all in brackets if that is optional */
    const char *help;
    m6x09_status (*run)(session *self, char *text, int variant);
    int variant;
    unsigned traits;
} command;

typedef struct host_command {
    command entry; /* whose variant is its index */
    bool is_topic;
    m6x09_command_fn *function;
    void *user;
} host_command;

/* What follows the slash in "x/4xh". Each is 0 if it is left out. */
typedef struct layout {
    unsigned count;
    char format;
    unsigned unit;
} layout;

typedef struct display {
    char *expression; /* NULL if the slot is free */
    char format;
} display;

/* A routine that `call` has started. */
typedef struct pending_call {
    unsigned id; /* of the breakpoint on its return, or 0 if there is no call */
    m6x09_location entry;
    uint16_t stack;                    /* S after the return */
    uint32_t registers[MAX_REGISTERS]; /* to be restored then */
} pending_call;

struct m6x09_session {
    m6x09_debugger *debugger;
    m6x09_cpu *cpu;
    const m6x09_symbols *symbols;
    x09_output out;
    m6x09_error *error; /* for the command in progress */
    m6x09_session_state state;
    bool cannot_run;                          /* under GDB, which does that itself */
    char again[M6X09_MAX_COMMAND_LENGTH + 1]; /* what an empty line does */

    host_command *host_commands;
    size_t host_command_count;
    size_t host_command_capacity;
    m6x09_read_file_fn *read_file;
    m6x09_write_file_fn *write_file;
    void *file_user;
    struct source_file *sources;

    /* The run in progress. */
    m6x09_reason reason;
    unsigned goal; /* the id of the breakpoint that `until` sets, or 0 */
    pending_call call;

    /* The command list that is being collected. */
    unsigned collecting_for;
    byte_buffer collected;

    /* What a command goes on from when it is given no place. */
    m6x09_location next_examined;
    m6x09_location next_disassembled;
    m6x09_location next_assembled;
    const char *listed_file;
    unsigned next_listed;
    layout examined;
    unsigned selected_frame; /* 0 is the innermost */

    display displays[MAX_DISPLAYS];
};

extern const command x09_motion_commands[];
extern const command x09_call_commands[];
extern const command x09_breakpoint_commands[];
extern const command x09_data_commands[];
extern const command x09_memory_commands[];
extern const command x09_code_commands[];
extern const command x09_stack_commands[];
extern const command x09_info_topics[];

/* session.c */

/* As printf(), but the only control codes that pass are tabs, and a newline that ends `format`.
 * Returns the number of bytes shown. */
PRINTF_LIKE(2, 3) int x09_say(session *self, const char *format, ...);

/* Gives a status from a function that fills in no error its message. */
m6x09_status x09_explain(session *self, m6x09_status status);

/* interpreter.c */

/* Carries out a line that is not empty, and notes what an empty one would then do. */
m6x09_status x09_interpret(session *self, const char *line);

/* operands.c: the pieces of an argument. Those that cut change the text. */

char *x09_trim(char *text);

/* Ends `text` at the first `separator` outside quotes and brackets, and returns what follows it, or
 * NULL if there is none. */
char *x09_cut_at(char *text, const char *separator);

/* Ends `text` after its first word, and returns the rest. */
char *x09_cut_word(char *text);

/* If `*text` is "*ADDR", "[ADDR]", "byte(ADDR)" or the like, moves it to the address and returns
 * the size in bytes. Otherwise 0. */
unsigned x09_cut_memory(char **text);

/* Sets `is_object` only if the text is a variable of C's, or an element of one. It fails only for
 * want of memory. */
m6x09_status x09_find_object(session *self, const char *text, typed_value *object);

m6x09_status x09_take_number(session *self, const char *text, int64_t least, int64_t most,
                             int64_t *value);
m6x09_status x09_take_location(session *self, const char *text, m6x09_location *location);

/* "ADDR", "ADDR, LENGTH" or what x09_cut_memory() takes. */
m6x09_status x09_take_range(session *self, char *text, m6x09_location *first, m6x09_location *last);

/* True for "LINE", "FILE:LINE", "+LINES" or "-LINES". Without a FILE it is the current one, which
 * may be empty. */
bool x09_take_line_number(const session *self, const char *text, span *file, unsigned *line);

/* One of those, "*ADDR" or "ADDR"; PC if it is empty. The name or the first line of a C function
 * stands for the start of its body. */
m6x09_status x09_take_place(session *self, const char *text, m6x09_location *location);

/* By a name such as "x", "$pc" or "sp". */
bool x09_find_register(const session *self, const char *name, m6x09_reg *reg);

/* sources.c */

/* Shows a line with its number. False if the file cannot be read or is not that long. */
bool x09_show_source_line(session *self, const char *path, unsigned line);
void x09_forget_sources(session *self);

/* show.c. Those that show an address end no line. */

int x09_show_address(session *self, m6x09_location location); /* $E012 <loop+2>; gives its width */
void x09_show_location(session *self, m6x09_location location); /* the same, and (demo.asm:13) */
void x09_show_place(session *self, place where);                /* the same, as it was mapped */

/* Where it is mapped, or else where it was assembled for. */
uint16_t x09_running_address(const session *self, m6x09_location location);

/* One line of disassembly. Returns the length of the instruction. */
uint32_t x09_show_instruction(session *self, m6x09_location location);

/* Such as "[-F-I-Z--]". */
void x09_show_flags(session *self);

/* One line: the registers, the flags that are set, the cycle count and any waiting state. */
void x09_show_registers(session *self);

/* code.c */

/* The source line and the instruction at a place, from where `list` and the like go on. */
void x09_show_code(session *self, place where);

/* The registers, the source line, the next instruction and the displays. */
void x09_show_state(session *self);

/* motion.c */

m6x09_status x09_start_motion(session *self, m6x09_motion motion, uint64_t count, bool by_line);

/* Ends a run. Unless the debugger stopped by itself, `why` is shown as the reason. */
m6x09_status x09_report_stop(session *self, const char *why);

/* call.c */

/* If the routine that `call` started has returned, shows its result and restores the registers. */
bool x09_finish_call(session *self);

/* stack.c */

place x09_place_of_frame(const session *self, unsigned level);

/* The names that a frame has in reach. */
scope x09_frame_scope(const session *self, unsigned level);

static inline scope x09_selected_scope(const session *self)
{
    return x09_frame_scope(self, self->selected_frame);
}

m6x09_status x09_show_backtrace(session *self, char *text, int variant);
m6x09_status x09_describe_frame(session *self, char *text, int variant);

/* data.c */

m6x09_status x09_take_layout(session *self, char **text, const char *letters, layout *chosen);
m6x09_status x09_show_displays(session *self, char *text, int variant);

/* In quotes, up to its NUL. Returns the bytes that it has covered. */
uint32_t x09_show_string(session *self, m6x09_location first);

/* Adds the values of a list with commas, each as `unit` bytes, and strings as they are. */
m6x09_status x09_take_values(session *self, char *text, unsigned unit, byte_buffer *bytes);

/* variables.c. The first two end no line. */

void x09_show_typed(session *self, typed_value value);
void x09_show_parameters(session *self, unsigned level); /* each after a comma */
m6x09_status x09_list_variables(session *self, char *text, int kind);

/* breakpoints.c */

m6x09_status x09_list_breakpoints(session *self, char *text, int variant);

/* Takes a line of a command list. */
m6x09_status x09_collect_line(session *self, const char *line);

#endif
