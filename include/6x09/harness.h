/** @file
 * Calls the routines of a program, for tests: once, or on every input.
 *
 *     m6x09_harness *harness = m6x09_harness_new(cpu, 0x8000, &error);
 *     m6x09_harness_prepare(harness, &error);
 *     m6x09_cpu_set_reg(cpu, M6X09_REG_A, 21);
 *     m6x09_harness_call(harness, twice, 1000, &error);
 *     m6x09_cpu_get_reg(cpu, M6X09_REG_A);   // 42
 *
 * A routine returns to the last address of memory, which is half of a vector and so is never code.
 * While the harness lasts, any run stops there. docs/harness.md has a whole example.
 */
#ifndef M6X09_HARNESS_H
#define M6X09_HARNESS_H

#include <6x09/image.h>
#include <6x09/symbols.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Calls routines on one CPU. */
typedef struct m6x09_harness m6x09_harness;

/** Finds a place for the stack. On a 6805 it is the top of the chip's own stack. Otherwise it is
 * the top of a page of RAM that the image does not fill and no symbol names, 8000 if it can be.
 * `image` and `symbols` may be NULL. M6X09_NO_ADDRESS if there is no such page. */
M6X09_API int32_t m6x09_harness_find_stack(const m6x09_cpu *cpu, const m6x09_image *image,
                                           const m6x09_symbols *symbols);

/** Makes a harness, whose calls start with S at `stack`, interrupts masked, and all other registers
 * 0. The CPU must outlast it. NULL if memory runs out, or if a 6805's S cannot be `stack`. */
M6X09_API m6x09_harness *m6x09_harness_new(m6x09_cpu *cpu, uint16_t stack, m6x09_error *error);

/** Frees a harness, and takes its hooks out of the CPU. Free its sweeps first. */
M6X09_API void m6x09_harness_free(m6x09_harness *harness);

/** Makes later calls start with the registers as they are now, except for PC and S. */
M6X09_API void m6x09_harness_keep_registers(m6x09_harness *harness);

/** @name One call
 *
 * Prepare the harness, put the inputs in the CPU and on the stack, and then call. */

/** Sets the registers, except for PC. M6X09_ERROR_STATE from a callback, or during a sweep. */
M6X09_API m6x09_status m6x09_harness_prepare(m6x09_harness *harness, m6x09_error *error);

/** Pushes bytes, the first at the lowest address. M6X09_ERROR_RANGE if there is no RAM for them, or
 * if they would leave no room on a 6805's stack for a return address. */
M6X09_API m6x09_status m6x09_harness_push(m6x09_harness *harness, const void *bytes, size_t size,
                                          m6x09_error *error);

/** Runs a routine until it returns, by m6x09_harness_start() and m6x09_harness_run(). The status is
 * M6X09_ERROR_LIMIT if that takes more than `max_cycles`, and M6X09_ERROR_STATE if it ends in any
 * other way. The CPU is left as the routine left it. */
M6X09_API m6x09_status m6x09_harness_call(m6x09_harness *harness, uint16_t routine,
                                          uint64_t max_cycles, m6x09_error *error);

/** How a call or a sweep stands. All but the first two come with an error. */
typedef enum m6x09_outcome {
    M6X09_OUTCOME_UNFINISHED = 0, /**< the run used its cycles; run again */
    M6X09_OUTCOME_RETURNED = 1,
    M6X09_OUTCOME_OVER_LIMIT = 2,
    M6X09_OUTCOME_BAD_STACK = 3, /**< it reached the last address with more on the stack */
    M6X09_OUTCOME_STOPPED = 4,   /**< by the host, or at an undefined opcode */
    M6X09_OUTCOME_FAILED = 5     /**< it could not be run, or a sweep cannot go on */
} m6x09_outcome;

/** Starts a call that is to run in slices, for a host that has other things to do.
 * M6X09_ERROR_RANGE if there is no such address, or no RAM for the return address. */
M6X09_API m6x09_status m6x09_harness_start(m6x09_harness *harness, uint16_t routine,
                                           uint64_t max_cycles, m6x09_error *error);

/** Runs that call on, for about `cycles`. */
M6X09_API m6x09_outcome m6x09_harness_run(m6x09_harness *harness, uint64_t cycles,
                                          m6x09_error *error);

/** For an execute hook that stands in for a routine: returns as RTS would, in so many cycles.
 * M6X09_ERROR_RANGE if the return address cannot be read without side effects. */
M6X09_API m6x09_status m6x09_harness_return(m6x09_harness *harness, uint32_t cycles);

/** @name What the last call did */

/** The cycles from its first instruction to the end of its return. */
M6X09_API uint64_t m6x09_harness_cycles(const m6x09_harness *harness);

/** Lists the addresses of up to 12 instructions, latest first, that it ran close to its limit. Then
 * M6X09_NO_ADDRESS. */
M6X09_API int32_t m6x09_harness_recent_address_at(const m6x09_harness *harness, size_t index);

/** Makes calls note their writes, except those to the `stack_size` bytes below the stack.
 * M6X09_ERROR_MEMORY if memory runs out. */
M6X09_API m6x09_status m6x09_harness_track_writes(m6x09_harness *harness, uint16_t stack_size);

/** Lists the addresses that it wrote to, each once, and then M6X09_NO_ADDRESS. `value`, which may
 * be NULL, gets the last byte that it wrote there. */
M6X09_API int32_t m6x09_harness_written_at(const m6x09_harness *harness, size_t index,
                                           uint8_t *value);

/** @name Functions that CMOC has compiled */

/** Pushes a function's arguments, which are given first to last, high byte first, with two bytes
 * for a char. `returns` is "void", or an integer or pointer type as C spells it. */
M6X09_API m6x09_status m6x09_harness_push_c(m6x09_harness *harness, const char *returns,
                                            const void *arguments, size_t size, m6x09_error *error);

/** The value that the function returned. 0 for "void". */
M6X09_API int64_t m6x09_harness_c_value(const m6x09_harness *harness);

/** @name Sweeps
 *
 * A sweep calls a routine for every combination of its inputs:
 *
 *     m6x09_sweep *sweep = m6x09_sweep_new(harness);
 *     m6x09_sweep_add_range(sweep, M6X09_REG_A, 0, 1, 256, &error);
 *     m6x09_sweep_add_range(sweep, M6X09_REG_B, 0, 1, 256, &error);
 *     m6x09_sweep_add_output(sweep, M6X09_REG_D, products, sizeof *products, &error);
 *     m6x09_harness_prepare(harness, &error);
 *     m6x09_sweep_start(sweep, multiply, 1000, 0, m6x09_sweep_size(sweep), &error);
 *     m6x09_sweep_run(sweep, UINT64_MAX, &error);   // M6X09_OUTCOME_RETURNED
 *
 * Whatever a call writes to memory is undone before the next, in any bank, and after the last. So
 * no memory may be freed meanwhile. Time and devices run on.
 */

/** Many calls of one routine. */
typedef struct m6x09_sweep m6x09_sweep;

/** An input or an output: an m6x09_reg, M6X09_CELL_CYCLES, or what one of these functions gives. */
typedef uint32_t m6x09_cell;

/** The cell for a call's cycles, and the limit on cells. */
enum {
    M6X09_CELL_CYCLES = 0xFF, /**< the cycles that a call took */
    M6X09_MAX_CELLS = 64      /**< the most inputs of a sweep, and outputs too */
};

/** A bit of CC, such as 0x01 for the carry. Its value is 0 or 1. */
M6X09_API m6x09_cell m6x09_cell_of_flag(uint8_t mask);

/** From 1 to 4 bytes of memory, high byte first. */
M6X09_API m6x09_cell m6x09_cell_of_memory(uint16_t address, uint8_t size);

/** Makes a sweep that has no inputs or outputs yet. The harness must outlast it. Returns NULL if
 * there is no memory. */
M6X09_API m6x09_sweep *m6x09_sweep_new(m6x09_harness *harness);

/** Frees a sweep. If it is unfinished, this undoes the call that was under way. */
M6X09_API void m6x09_sweep_free(m6x09_sweep *sweep);

/** Gives an input `count` values: first, first + step, and so on. Each input varies faster than
 * those before it, and is stored after them. M6X09_ERROR_RANGE if a value does not fit the cell. */
M6X09_API m6x09_status m6x09_sweep_add_range(m6x09_sweep *sweep, m6x09_cell cell, uint32_t first,
                                             int64_t step, uint64_t count, m6x09_error *error);

/** Gives an input the values in an array of unsigned items of 1, 2, 4 or 8 bytes. The array is not
 * copied, and must stay as it is for as long as the sweep is used. */
M6X09_API m6x09_status m6x09_sweep_add_values(m6x09_sweep *sweep, m6x09_cell cell,
                                              const void *items, size_t item_size, uint64_t count,
                                              m6x09_error *error);

/** Makes the last input go in step with the one before it, for chosen cases. M6X09_ERROR_RANGE
 * unless they have as many values. */
M6X09_API m6x09_status m6x09_sweep_pair_inputs(m6x09_sweep *sweep, m6x09_error *error);

/** The number of combinations, or UINT64_MAX if there are as many or more. */
M6X09_API uint64_t m6x09_sweep_size(const m6x09_sweep *sweep);

/** Stores a cell after each call, in an array of unsigned items of 1, 2, 4 or 8 bytes. It needs an
 * item for each call that is started. M6X09_ERROR_RANGE if the items are narrower than the cell. */
M6X09_API m6x09_status m6x09_sweep_add_output(m6x09_sweep *sweep, m6x09_cell cell, void *items,
                                              size_t item_size, m6x09_error *error);

/** Starts on `count` combinations from number `first`, and fills the outputs from their item 0.
 * Each call begins with the registers and the memory as they are now. A large sweep is taken in
 * chunks by preparing and starting it again. M6X09_ERROR_RANGE if there are not so many
 * combinations, or if an input is where the return address goes. */
M6X09_API m6x09_status m6x09_sweep_start(m6x09_sweep *sweep, uint16_t routine, uint64_t max_cycles,
                                         uint64_t first, uint64_t count, m6x09_error *error);

/** Runs for about `cycles`. M6X09_OUTCOME_RETURNED once every call has. The first call that does
 * not return ends the sweep, and the error names its inputs. So does one that leaves other memory
 * mapped than it found, with M6X09_OUTCOME_FAILED. */
M6X09_API m6x09_outcome m6x09_sweep_run(m6x09_sweep *sweep, uint64_t cycles, m6x09_error *error);

/** The number of the combination that is under way or that failed, or else one past the last. */
M6X09_API uint64_t m6x09_sweep_position(const m6x09_sweep *sweep);

#ifdef __cplusplus
}
#endif

#endif
