/* Running one cycle at a time.
 *
 * An engine cannot stop inside an instruction, so a tick does not run one on the real bus. Instead
 * the callback engine rehearses the instruction on a stand-in CPU, whose bus only notes each cycle
 * and guesses each byte that is read. Ticks then perform the noted cycles, one each. If a read
 * gives another byte than was guessed, the instruction is rehearsed again with the bytes so far.
 * After the last cycle the CPU takes the stand-in's registers. */
#ifndef M6X09_CPU_TICK_H
#define M6X09_CPU_TICK_H

#include "cpu/cpu.h"

enum {
    MAX_TICKED_READS = 288, /* a chain of prefixes up to its stopping point, and an instruction */
    PLANNED_CYCLES = 32,    /* a longer instruction is rehearsed again for the rest */
    GUESSES = 256
};

/* What lies between two stopping points. The numbers are in snapshots. */
typedef enum ticked_work {
    TICKING_NOTHING = 0,
    TICKING_INSTRUCTION = 1,
    TICKING_SEQUENCE = 2, /* whatever the sequencer does in place of an instruction */
    TICKING_RESET = 3,
    TICKING_DELAY = 4 /* the work is done, but a hook at its end took cycles */
} ticked_work;

/* All that a snapshot needs, with the registers from before the work, to carry on. */
typedef struct tick_progress {
    ticked_work work;
    unsigned settled, latched; /* the lines, as the work found them */
    bool stop_at_undefined;
    uint32_t done;  /* cycles, delays not counted */
    uint64_t delay; /* wait states and stolen cycles that have yet to pass */
    unsigned read_count;
    uint8_t reads[MAX_TICKED_READS]; /* dead cycles not counted */
} tick_progress;

typedef struct planned_cycle {
    uint16_t address;
    uint8_t value;
    uint8_t cycle; /* its kind and signals; M6X09_CYCLE_NONE is off the bus */
} planned_cycle;

typedef struct ticker {
    m6x09_cpu stand_in; /* first, so that its callbacks find the rest */
    tick_progress progress;

    /* From the last rehearsal */
    uint32_t length;
    uint32_t first_planned;
    unsigned reads_rehearsed;
    planned_cycle plan[PLANNED_CYCLES];
    m6x09_event flow; /* that ends the work; of kind 0 if none does */

    uint8_t guesses[GUESSES]; /* the last byte read at each address, modulo their number */
} ticker;

static inline bool is_mid_instruction(const m6x09_cpu *cpu)
{
    return cpu->ticker->progress.work != TICKING_NOTHING;
}

void x09_init_ticker(m6x09_cpu *cpu);

/* These start at a stopping point, and take no cycle. The first returns false, having started
 * nothing, if an instruction is next. */
bool x09_start_ticking_sequence(m6x09_cpu *cpu);
void x09_start_ticking_instruction(m6x09_cpu *cpu);
void x09_start_ticking_reset(m6x09_cpu *cpu);

/* Performs the next cycle, or lets up to `max_delay` cycles of a delay pass. Work that has no cycle
 * left takes none. */
void x09_tick(m6x09_cpu *cpu, uint64_t max_delay);

/* Goes back to the registers from before the work. The cycles so far have still happened. */
void x09_abandon_ticking(m6x09_cpu *cpu);

/* Carries on from a snapshot's progress, once the core has been restored. */
void x09_resume_ticking(m6x09_cpu *cpu, const tick_progress *progress);

#endif
