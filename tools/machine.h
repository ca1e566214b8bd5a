/* The machine that `run` and `debug` work on: an m6x09_machine, and the host's input and output for
 * its kind.
 *
 * Its life: create, load each ROM, load each program, reset, restore for --resume, start the
 * features; then any number of runs, each of them enter, serve between slices, leave; then finish
 * the features, finish, --dump, --save, destroy.
 *
 * A kind never runs the CPU itself, because a debugger may be the one to do that.
 */
#ifndef TOOLS_MACHINE_H
#define TOOLS_MACHINE_H

#include "options.h"
#include "program.h"
#include "registry.h"

#include <6x09/debug.h>

#define UNLIMITED_CYCLES UINT64_MAX

typedef struct machine {
    /* Set before create. */
    const struct machine_kind *kind;
    const char *name; /* the value of the kind's selector, such as "pegasus" */
    const command_line *line;
    m6x09_machine *whole;
    m6x09_cpu *cpu;
    m6x09_symbols *symbols; /* of everything loaded; a kind may add those of its firmware */
    uint64_t cycle_limit; /* --cycles. With one, run unthrottled and do not end by falling silent */
    bool debugging;       /* Ctrl-C must raise SIGINT, since it returns to the prompt */
    bool stdin_taken;     /* a debugger reads its commands from there: leave it alone */

    m6x09_debugger *debugger; /* or NULL */
    void *state;              /* the kind's own, which create sets */

    bool ended;      /* set by a kind, along with m6x09_cpu_stop() in a callback: the run is over */
    outcome verdict; /* FAILURE if the program failed, though the outputs are still wanted */

    /* The frame's own. */
    m6x09_dialect dialect;
    bool has_program;
    bool mid_line;
    void **feature_states;
    output snapshot_file;
} machine;

/* Define one as `const machine_kind NAME_machine` and list it in registry.h. The functions from
 * `check_name` to `finish` may be NULL. */
typedef struct machine_kind {
    m6x09_machine_kind id;
    option selector;                /* {"--mcu", NULL, "PART", "..."} */
    const option *options;          /* giving one to another kind is bad usage */
    option_groups_fn *more_options; /* or NULL */

    /* Reads the options and opens the outputs. `destroy` follows even if this fails, once `whole`
     * has been freed. */
    outcome (*create)(machine *self);
    void (*destroy)(machine *self);

    /* Once everything is loaded, and again for a debugger's `reset`. */
    outcome (*reset)(machine *self);

    /* Refuses a name before the library does, to list the choices. */
    outcome (*check_name)(const machine *self);

    /* In place of m6x09_machine_restore(). */
    m6x09_status (*restore)(machine *self, const void *snapshot, size_t size, m6x09_error *error);

    /* Takes the terminal and starts the clock; gives the terminal back. */
    outcome (*enter)(machine *self);
    void (*leave)(machine *self);

    /* Does the host's input, output and pacing before each slice, and waits no longer than about
     * 50 ms. It may lower `*cycles`, the length of the next slice, even to 0; a debugger may run
     * less. It sets `ended` when there is no more to do. Standard output is flushed after it.
     * It is not called while a debugger runs the past again. */
    outcome (*serve)(machine *self, uint64_t *cycles);

    /* Prints --screen and commits the output files. Not called after a failure. */
    outcome (*finish)(machine *self);
} machine_kind;

/* Something that watches a machine of any kind, such as a trace. Define one as
 * `const run_feature NAME_feature` and list it in registry.h. */
typedef struct run_feature {
    const char *title; /* of its section in --help */
    const option *options;

    /* Called only if one of the options is given, with `state_size` bytes of zeroes. */
    size_t state_size;
    outcome (*start)(void *state, machine *host);

    /* Follows every start, even one that failed. Writes its results if `so_far` is SUCCESS, frees
     * what the state holds, and returns the first failure. */
    outcome (*finish)(void *state, machine *host, outcome so_far);
} run_feature;

#define DECLARE_MACHINE_KIND(name) extern const machine_kind name##_machine;
MACHINE_KINDS(DECLARE_MACHINE_KIND)
#define DECLARE_RUN_FEATURE(name) extern const run_feature name##_feature;
RUN_FEATURES(DECLARE_RUN_FEATURE)

/* The options of every kind and feature, and those that all machines share. */
bool machine_options(size_t index, option_group *group);

/* `self` starts as zeroes but for `debugging` and `stdin_taken`. Close it even if this fails. */
outcome machine_open(machine *self, const command_line *line);

/* Finishes the machine if `so_far` is SUCCESS, frees it, and returns the first failure. */
outcome machine_close(machine *self, outcome so_far);

/* Runs the CPU for at most about `cycles`, which may be 0. False ends the run. */
typedef bool advance_fn(void *user, uint64_t cycles);

/* Runs with the host's input and output until `cycles` have passed, `advance` returns false, the
 * machine has `ended` or interrupted() is true. */
outcome machine_run(machine *self, uint64_t cycles, advance_fn *advance, void *user);

/* A kind calls this before it gives the machine input, or changes it in any other way. */
void machine_expect_change(machine *self);

/* Puts a byte of the machine's console on standard output. */
void machine_put(machine *self, uint8_t byte);

/* Ends the console's last line, if that is open, so that what follows has lines of its own. */
void machine_end_line(machine *self);

/* Loads a FILE[@ADDR] and its symbols. */
outcome machine_load(machine *self, const char *operand, bool is_rom);

/* Snapshots, in memory and in files. The first two suit m6x09_debugger_record(). */
size_t machine_save_to(void *self, void *buffer, size_t capacity);
m6x09_status machine_restore_from(void *self, const void *snapshot, size_t size,
                                  m6x09_error *error);
outcome machine_snapshot(machine *self, file_data *snapshot);
outcome machine_save(machine *self, const char *path);
outcome machine_resume(machine *self, const char *path);

#endif
