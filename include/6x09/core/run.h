/* What an engine keeps in the host's registers, and what it must provide. Not public.
 *
 * A file makes one engine for one model. It defines M6X09_CORE_MODEL and the macros below, includes
 * this header, defines the x09_bus_ functions, and then makes handlers of the opcode table.
 *
 *   X09_ALWAYS_QUIET  every instruction starts quiet; those that cannot are left to another engine
 *   X09_COMPACT       optional: 1 if the indexed modes are to be shared rather than inlined
 *   X09_WAITS         optional: 1 if the engine adds wait states itself
 *   X09_RARELY        optional: how to call a part that needs the host, if that is rare
 */
#ifndef M6X09_CORE_RUN_H
#define M6X09_CORE_RUN_H

#include <6x09/core/clock.h>
#include <6x09/core/modes.h>

/* The preprocessor cannot compare enum constants, so it goes by their names. */
#define X09_CODE_OF_M6X09_MC6809 1
#define X09_CODE_OF_M6X09_HD6309 2
#define X09_CODE_OF_M6X09_M6805 3
#define X09_CODE_OF_M6X09_M146805 4
#define X09_CODE_OF_M6X09_M68HC05 X09_CODE_OF_M6X09_M146805
#define X09_PASTE(head, tail) head##tail
#define X09_CODE_OF(model) X09_PASTE(X09_CODE_OF_, model)

#if X09_CODE_OF(M6X09_CORE_MODEL) == 0
#error "Define M6X09_CORE_MODEL as one of the constants of m6x09_model, such as M6X09_MC6809"
#endif
#define X09_MC6809 (X09_CODE_OF(M6X09_CORE_MODEL) == X09_CODE_OF_M6X09_MC6809)
#define X09_HD6309 (X09_CODE_OF(M6X09_CORE_MODEL) == X09_CODE_OF_M6X09_HD6309)
#define X09_HMOS (X09_CODE_OF(M6X09_CORE_MODEL) == X09_CODE_OF_M6X09_M6805)
#define X09_CMOS (X09_CODE_OF(M6X09_CORE_MODEL) == X09_CODE_OF_M6X09_M146805)
#define X09_6805 (X09_HMOS || X09_CMOS)

#ifndef X09_COMPACT
#define X09_COMPACT 0
#endif
#ifndef X09_WAITS
#define X09_WAITS 0
#endif
#ifndef X09_RARELY
#define X09_RARELY(run, part, address, data, signals) part(run, address, data, signals)
#endif

/* A cycle is described by its m6x09_cycle_kind plus its m6x09_signal bits. These three give the
 * 6809E's signals by saying what follows the cycle. */
enum {
    X09_THEN_IDLE = 0,
    X09_THEN_BUS = M6X09_SIGNAL_AVMA,
    X09_LAST = M6X09_SIGNAL_AVMA | M6X09_SIGNAL_LIC
};

typedef enum x09_flow {
    X09_CALLED,
    X09_RETURNED,
    X09_INTERRUPTED
} x09_flow;

/* A quiet instruction never wraps, and is quickest with a full-width index. */
#if X09_ALWAYS_QUIET || X09_6805
typedef size_t x09_pc;
#else
typedef uint16_t x09_pc;
#endif

typedef struct x09_run {
    m6x09_core *core;
    void *user;
    uint64_t now; /* the cycle about to happen */
    x09_pc pc;

    /* While `quiet`, the instruction's bytes are in host memory at `code` + PC, and its idle cycles
     * are seen by nobody. A callback that changes the map ends that. */
    bool quiet;
    bool jumped;   /* or has called the host, so the next instruction's bytes must be found again */
    bool declined; /* a quiet engine leaves the rest to other code; nothing has been changed */
    bool indirect; /* `address` is that of a pointer, which a quiet engine has yet to read */
    bool at_port;  /* the operand is known to need the host, so the call is no rare part */
    uintptr_t code;

    /* The current instruction */
    x09_mode mode;
    unsigned subject;
    unsigned address;
    unsigned mask;    /* of AIM and its kin */
    unsigned residue; /* see X09_HOLDS_RESIDUE */

    unsigned code_waits; /* the wait states of a fetch */
    unsigned look_waits; /* those of a dead cycle near PC */
    unsigned last_waits; /* those of the last cycle, unless it was a call to the host */

#if X09_ALWAYS_QUIET
    /* If `prepared`, all that the operation reads and writes is in these pages, and unseen. */
    bool prepared;
    const uint8_t *read_page;
    uint8_t *write_page;
    bool missed; /* the quick tables have failed for this instruction */
#endif
} x09_run;

/* Host memory that stands for `size` bytes of the bus, or NULL. */
X09_INLINE const uint8_t *x09_bus_readable(x09_run *run, unsigned address, unsigned size);
X09_INLINE uint8_t *x09_bus_writable(x09_run *run, unsigned address, unsigned size);

/* True if nobody would see a dead cycle at this address. */
X09_INLINE bool x09_bus_ignores(x09_run *run, unsigned address);

/* The wait states of a cycle that is no call to the host. */
#if X09_ALWAYS_QUIET
X09_INLINE unsigned x09_bus_waits(const x09_run *run, unsigned address, m6x09_cycle_kind kind);
#else
#define x09_bus_waits(run, address, kind) ((void)(address), (void)(kind), 0U)
#endif

/* Any access at all, in cycle run->now. */
X09_INLINE unsigned x09_bus_read(x09_run *run, unsigned address, unsigned cycle);
X09_INLINE void x09_bus_write(x09_run *run, unsigned address, unsigned value, unsigned cycle);

/* Told of each call, return and interrupt, once PC is at its destination. */
X09_INLINE void x09_bus_flow(x09_run *run, x09_flow flow, m6x09_interrupt interrupt,
                             unsigned return_address);

/* Field by field: after a memset GCC keeps a copy in memory, and a step takes thrice as long. */
X09_INLINE x09_run x09_start_run(m6x09_core *core)
{
    x09_run run;
    run.core = core;
    run.user = core->user;
    run.now = core->cycles;
    run.pc = (x09_pc)core->reg[M6X09_REG_PC];
    run.quiet = run.jumped = run.declined = run.indirect = run.at_port = false;
    run.code = 0;
    run.residue = core->residue;
    run.mode = X09_INHERENT;
    run.subject = run.address = run.mask = 0;
    run.code_waits = run.look_waits = run.last_waits = 0;
    return run;
}

X09_INLINE void x09_end_run(const x09_run *run)
{
    run->core->cycles = run->now;
    run->core->reg[M6X09_REG_PC] = run->pc;
}

X09_INLINE void x09_jump(x09_run *run, unsigned target)
{
    run->pc = (x09_pc)target;
    run->jumped = true;
}

/* Runs a long or rare part out of line. It gets a copy, so that the original stays in registers. */
X09_INLINE void x09_apart(x09_run *run, void (*part)(x09_run *))
{
    x09_run copy = *run;
    /* Only a quiet engine uses these. Copying them would keep them alive in every handler of the
     * others, and push PC out of its register. */
    if (!X09_ALWAYS_QUIET) {
        copy.quiet = copy.jumped = copy.indirect = false;
        copy.last_waits = 0;
    }
    part(&copy);
    run->now = copy.now;
    x09_jump(run, (unsigned)copy.pc);
    run->quiet = run->quiet && copy.quiet;
    run->address = copy.address;
    run->last_waits = copy.last_waits;
}

X09_INLINE bool x09_is_in_chain(unsigned opcode)
{
    return x09_is_prefix_chain(M6X09_CORE_MODEL, opcode);
}

/* Ends the current instruction in a state that the sequencer takes over. */
X09_INLINE void x09_become(x09_run *run, m6x09_state state)
{
    run->core->state = state;
    x09_need_attention(run->core);
}

/* Leaves the current instruction unfinished, with PC showing its start. */
X09_INLINE void x09_suspend(x09_run *run, m6x09_state state, unsigned progress)
{
    run->core->progress = progress;
    run->core->resume_at = run->pc;
    run->pc = run->core->instruction;
    x09_become(run, state);
}

X09_INLINE unsigned x09_resume(x09_run *run)
{
    run->core->instruction = run->pc;
    run->core->state = M6X09_STATE_RUNNING;
    run->pc = run->core->resume_at;
    return run->core->progress;
}

#endif
