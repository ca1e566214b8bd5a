/* The inside of an m6x09_harness. */
#ifndef M6X09_HARNESS_HARNESS_H
#define M6X09_HARNESS_HARNESS_H

#include "common/error.h"
#include "cpu/cpu.h"
#include <6x09/harness.h>
#include <inttypes.h>

enum {
    TRAIL_LENGTH = 12,
    RETURN_ADDRESS_SIZE = 2
};

typedef struct routine_call {
    bool is_under_way;
    bool has_arrived; /* the hook at the last address has seen it */
    uint16_t stack;   /* S before the return address was pushed */
    uint64_t start, limit, cycles;
} routine_call;

struct m6x09_harness {
    m6x09_cpu *cpu;
    uint16_t stack;
    uint32_t defaults[X09_REG_COUNT];
    m6x09_hook *return_hook;

    routine_call call;
    uint16_t trail[TRAIL_LENGTH];
    size_t trail_count; /* goes on counting, round the array */

    struct write_log *writes; /* NULL unless they are tracked */

    /* Where a C function leaves its value */
    struct {
        uint32_t size;
        bool is_signed;
        uint16_t address;
    } value;

    struct undo_log *undo; /* of the sweep that is under way, or NULL */
};

static inline uint16_t last_address(const m6x09_cpu *cpu)
{
    return (uint16_t)cpu->core.address_mask;
}

/* Where the last byte pushed is, or would be. A 6805's S points below that. */
static inline uint32_t top_of_stack(const m6x09_cpu *cpu, uint32_t s)
{
    return s + x09_is_6805(cpu->core.model);
}

/* Only a PC that moves ends a wait. */
static inline void jump_to(m6x09_cpu *cpu, uint16_t address)
{
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, last_address(cpu));
    m6x09_cpu_set_reg(cpu, M6X09_REG_PC, address);
}

/* A budget that is too large for the CPU would last only until it slept. */
static inline m6x09_stop run_at_most(m6x09_cpu *cpu, uint64_t budget, uint64_t left)
{
    uint64_t cycles = budget < left ? budget : left;
    return m6x09_cpu_run(cpu, cycles < UINT32_MAX ? cycles : UINT32_MAX);
}

static inline m6x09_status check_not_running(const m6x09_cpu *cpu, m6x09_error *error)
{
    return cpu->core.running ? fail(error, M6X09_ERROR_STATE, "the CPU is running already")
                             : M6X09_OK;
}

/* harness.c */

m6x09_status x09_check_start(const m6x09_cpu *cpu, uint16_t routine, m6x09_error *error);

/* Pushes the return address, for a routine that PC is at. */
m6x09_status x09_enter_routine(m6x09_harness *harness, uint64_t limit, m6x09_error *error);

/* How the call stands after a run that ended with `stop`. */
m6x09_outcome x09_judge_call(m6x09_harness *harness, m6x09_stop stop);

/* Fills in the error for a call that did not return. Python puts the routine's name in place of
 * "the call", and its own details in place of those after the semicolon. */
void x09_explain_outcome(const m6x09_harness *harness, m6x09_outcome outcome, m6x09_error *error);

/* writes.c */

/* Empties the log for a new call. False if memory runs out. */
bool x09_start_write_log(m6x09_harness *harness);

/* Takes its hooks away until the next such start. */
void x09_pause_write_log(m6x09_harness *harness);

#endif
