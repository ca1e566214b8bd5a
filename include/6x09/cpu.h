/** @file
 * A CPU: its bus, its registers, its lines and its time.
 *
 *     static uint8_t memory[0x10000];
 *     m6x09_cpu *cpu = m6x09_cpu_new(M6X09_MC6809);
 *     m6x09_cpu_map(cpu, 0, sizeof memory, memory, M6X09_READ | M6X09_WRITE);
 *     m6x09_cpu_reset(cpu);
 *     m6x09_cpu_run(cpu, 20000);
 *
 * Every bus cycle is one access, in the chip's order, dead cycles included. A page mapped for that
 * kind of access serves it; otherwise it is one callback. A cycle off the bus only counts.
 *
 * A callback may call anything here except free. Run and step then return M6X09_STOP_NESTED, and
 * a reset waits for the next stopping point. In a bus callback PC reads as the address of the
 * current instruction, and a register written takes its value when that instruction ends.
 */
#ifndef M6X09_CPU_H
#define M6X09_CPU_H

#include <6x09/base.h>
#include <6x09/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A CPU of any model, with its memory map and its hooks. */
typedef struct m6x09_cpu m6x09_cpu;

/** Makes a CPU with nothing mapped. Reset it before it runs. NULL if there is no such model, or no
 * memory. */
M6X09_API m6x09_cpu *m6x09_cpu_new(m6x09_model model);

/** Frees a CPU and its hooks, but none of the host's memory. Not from one of its callbacks. */
M6X09_API void m6x09_cpu_free(m6x09_cpu *cpu);

/** The model that the CPU was made as. */
M6X09_API m6x09_model m6x09_cpu_model(const m6x09_cpu *cpu);

/** As m6x09_cpu_new(M6X09_MC6809), but a statically linked program gets only that model's code. */
M6X09_API m6x09_cpu *m6x09_cpu_new_mc6809(void);

/** As m6x09_cpu_new_mc6809(), for M6X09_HD6309. */
M6X09_API m6x09_cpu *m6x09_cpu_new_hd6309(void);

/** As m6x09_cpu_new_mc6809(), for M6X09_M6805. */
M6X09_API m6x09_cpu *m6x09_cpu_new_m6805(void);

/** As m6x09_cpu_new_mc6809(), for M6X09_M146805. */
M6X09_API m6x09_cpu *m6x09_cpu_new_m146805(void);

/** As m6x09_cpu_new_mc6809(), for M6X09_M68HC05. */
M6X09_API m6x09_cpu *m6x09_cpu_new_m68hc05(void);

/* An optimising GCC or Clang makes those calls by itself, where the model is a constant. */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(X09_DEFINING_NEW) && !defined(M6X09_DLL)
extern __inline__ __attribute__((gnu_inline, always_inline)) m6x09_cpu *
m6x09_cpu_new(m6x09_model model)
{
    if (__builtin_constant_p(model)) {
        if (model == M6X09_MC6809)
            return m6x09_cpu_new_mc6809();
        if (model == M6X09_HD6309)
            return m6x09_cpu_new_hd6309();
        if (model == M6X09_M6805)
            return m6x09_cpu_new_m6805();
        if (model == M6X09_M146805)
            return m6x09_cpu_new_m146805();
        if (model == M6X09_M68HC05)
            return m6x09_cpu_new_m68hc05();
    }
    m6x09_cpu *(*volatile in_the_library)(m6x09_model) = m6x09_cpu_new;
    return in_the_library(model);
}
#endif

/** Sets an option. M6X09_ERROR_UNSUPPORTED if the model lacks it, M6X09_ERROR_RANGE for a bad
 * value. The address and stack widths cannot change during a run. */
M6X09_API m6x09_status m6x09_cpu_set_option(m6x09_cpu *cpu, m6x09_option option, unsigned value);

/** An option's value, or 0 if the model lacks it. There is one exception: on a 6809,
 * M6X09_OPTION_ADDRESS_BITS reads as 16. */
M6X09_API unsigned m6x09_cpu_get_option(const m6x09_cpu *cpu, m6x09_option option);

/** @name The bus */

/** Serves one read cycle on an unmapped page, and returns the byte. */
typedef uint8_t m6x09_read_fn(void *user, uint16_t address);

/** Serves one write cycle on an unmapped page. */
typedef void m6x09_write_fn(void *user, uint16_t address, uint8_t value);

/** The kinds of access, as bits. */
enum m6x09_access {
    M6X09_READ = 1,
    M6X09_WRITE = 2
};

/** Sets the callbacks for unmapped pages. Without `read` they read FF; without `write` they ignore
 * writes. */
M6X09_API void m6x09_cpu_set_bus(m6x09_cpu *cpu, m6x09_read_fn *read, m6x09_write_fn *write,
                                 void *user);

/** Serves a range of addresses from `memory`, for the kinds of `access` (bits of m6x09_access); the
 * other kind keeps its mapping. `memory` must last as long as it is mapped. NULL unmaps, and does
 * so for both kinds if `access` is 0. The change holds from the next access, opcode fetches too.
 *
 * The range must be whole pages below 0x10000, or it is M6X09_ERROR_RANGE. Pages beyond the address
 * width of a 6805 are never reached. */
M6X09_API m6x09_status m6x09_cpu_map(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                                     uint8_t *memory, unsigned access);

/** Maps a range for reading and unmaps it for writing, so that writes go to the callback. Nothing
 * in the library writes to `memory`. */
M6X09_API m6x09_status m6x09_cpu_map_rom(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                                         const uint8_t *memory);

/** Stretches every cycle of the kinds of `access` in a range of whole pages by `cycles`, from 0 to
 * 255, exactly as a callback that called m6x09_cpu_wait() would. A dead cycle counts as a read
 * while M6X09_OPTION_DEAD_CYCLES is on. The wait states belong to the addresses, whatever is
 * mapped. A change made from a callback may not hold until the next instruction. */
M6X09_API m6x09_status m6x09_cpu_set_wait_states(m6x09_cpu *cpu, uint32_t address, uint32_t size,
                                                 unsigned access, unsigned cycles);

/** The size of the pages that are mapped: 256 bytes, or 16 on the 6805. */
M6X09_API uint32_t m6x09_cpu_page_size(const m6x09_cpu *cpu);

/** The host's byte that is mapped at an address for M6X09_READ or for M6X09_WRITE, or NULL. */
M6X09_API uint8_t *m6x09_cpu_mapped(const m6x09_cpu *cpu, uint16_t address, unsigned access);

/** The kind of the current bus cycle, for a callback or a hook. M6X09_CYCLE_NONE between runs. */
M6X09_API m6x09_cycle_kind m6x09_cpu_cycle_kind(const m6x09_cpu *cpu);

/** The status outputs in the current bus cycle, as bits of m6x09_signal. Between runs they show
 * SYNC and HALT. */
M6X09_API unsigned m6x09_cpu_signals(const m6x09_cpu *cpu);

/** Stretches the current bus cycle by `cycles`, as MRDY does. The CPU samples no line meanwhile.
 * M6X09_ERROR_STATE outside a bus cycle. */
M6X09_API m6x09_status m6x09_cpu_wait(m6x09_cpu *cpu, uint32_t cycles);

/** Takes the CPU off the bus for `cycles`, as DMA does: after the current bus cycle, or at once. */
M6X09_API void m6x09_cpu_steal(m6x09_cpu *cpu, uint32_t cycles);

/** @name Inspection
 *
 * Peeking and poking take no cycles, and never call the bus callbacks or a hook. */

/** Gives the byte that a read would, without its side effects, or -1 if it cannot. */
typedef int m6x09_peek_fn(void *user, uint16_t address);

/** Stores a byte as a debugger would, in ROM too. False if it cannot. */
typedef bool m6x09_poke_fn(void *user, uint16_t address, uint8_t value);

/** Lets peek and poke reach unmapped pages. Either function may be NULL. */
M6X09_API void m6x09_cpu_set_inspector(m6x09_cpu *cpu, m6x09_peek_fn *peek, m6x09_poke_fn *poke,
                                       void *user);

/** The byte at an address, or -1 if neither the map nor the inspector has it. */
M6X09_API int m6x09_cpu_peek(const m6x09_cpu *cpu, uint16_t address);

/** Stores a byte in a page that is mapped for writing, or else through the inspector.
 * M6X09_ERROR_RANGE if neither takes it. */
M6X09_API m6x09_status m6x09_cpu_poke(m6x09_cpu *cpu, uint16_t address, uint8_t value);

/** @name Running */

/** Performs the reset sequence at once, so PC is loaded on return. Its cycles are counted. */
M6X09_API void m6x09_cpu_reset(m6x09_cpu *cpu);

/** Runs one instruction (a whole TFM), one interrupt entry or one waiting cycle. */
M6X09_API m6x09_stop m6x09_cpu_step(m6x09_cpu *cpu);

/** As m6x09_cpu_step(), but returns the cycles that passed. That is 0 if an execute hook stopped
 * the step, or if the call came from a callback. */
M6X09_API uint32_t m6x09_cpu_step_cycles(m6x09_cpu *cpu);

/** Runs exactly one cycle, and returns M6X09_STOP_BUDGET unless something stopped it. A wait state
 * is a cycle too. It may end in M6X09_STATE_MID_INSTRUCTION. Then the registers are still those
 * from before the instruction, and one that is written takes its value when the instruction ends. A
 * write to PC, a reset or a restore abandons the instruction; a step or a run completes it. */
M6X09_API m6x09_stop m6x09_cpu_tick(m6x09_cpu *cpu);

/** Runs to the first stopping point at or after `cycles` more: an instruction boundary, a waiting
 * or halted cycle, or the start of a byte of a TFM. It never allocates, except once for
 * M6X09_OPTION_AUTO_TRANSLATE. A budget of 2^62 or more lasts until a stop, or until the CPU sleeps
 * with nothing to wake it. */
M6X09_API m6x09_stop m6x09_cpu_run(m6x09_cpu *cpu, uint64_t cycles);

/** From a callback or a hook, ends the run or step at its next stopping point. Between runs it does
 * nothing. */
M6X09_API void m6x09_cpu_stop(m6x09_cpu *cpu);

/** As m6x09_cpu_stop(), but the run returns M6X09_STOP_BUDGET, so that the host can still tell a
 * real stop from it. */
M6X09_API void m6x09_cpu_yield(m6x09_cpu *cpu);

/** The number of cycles completed. Inside the callback of cycle n it is n. */
M6X09_API uint64_t m6x09_cpu_cycles(const m6x09_cpu *cpu);

/** What the CPU is doing: running, waiting, halted and so on. */
M6X09_API m6x09_state m6x09_cpu_state(const m6x09_cpu *cpu);

/** Where the current instruction starts or, between two, where the last one did. During an
 * interrupt entry it is the address that will be returned to. */
M6X09_API uint16_t m6x09_cpu_instruction_address(const m6x09_cpu *cpu);

/** Called when the alarm rings; see m6x09_cpu_set_alarm(). */
typedef void m6x09_alarm_fn(void *user);

/** Calls `alarm` once, at the first stopping point where the cycle count is at least `cycle`, and
 * before a run that ends there returns. It acts as the host does between runs, and may set the next
 * alarm, which rings at a later stopping point. This is how devices keep time while anyone runs or
 * steps the CPU. There is one alarm, and the owner of the bus has it; NULL clears it. It rings
 * early where a CMOS 6805 enters or leaves STOP, because that stops the devices' clock. */
M6X09_API void m6x09_cpu_set_alarm(m6x09_cpu *cpu, uint64_t cycle, m6x09_alarm_fn *alarm,
                                   void *user);

/** Lets a polling loop take no time on the host. Call it from a bus callback that knows that the
 * whole machine repeats itself every `period` cycles. It skips whole periods, stopping at least one
 * before the alarm and the end of the run, and returns the cycles skipped. It skips none while any
 * hook is set, or if there is neither an alarm nor an end. */
M6X09_API uint64_t m6x09_cpu_skip(m6x09_cpu *cpu, uint32_t period);

/** @name Registers */

/** A register's value, or 0 if the model lacks it. */
M6X09_API uint32_t m6x09_cpu_get_reg(const m6x09_cpu *cpu, m6x09_reg reg);

/** Writes a register. M6X09_ERROR_ARGUMENT if the model lacks it, M6X09_ERROR_RANGE for a value too
 * wide. Bits that are fixed in the chip keep their values. Writing S arms NMI. Writing PC abandons
 * an unfinished instruction, and moving it also ends a wait or an HCF. */
M6X09_API m6x09_status m6x09_cpu_set_reg(m6x09_cpu *cpu, m6x09_reg reg, uint32_t value);

/** @name Lines
 *
 * A line is a level, not a pulse. One that the model lacks is M6X09_ERROR_ARGUMENT. */

/** Asserts or releases a line. In a bus callback the change happens in that cycle, and the CPU sees
 * it with the chip's latency. Anywhere else it counts as settled, so the next step sees it. */
M6X09_API m6x09_status m6x09_cpu_set_line(m6x09_cpu *cpu, m6x09_line line, bool asserted);

/** Dates a change back to a cycle of the instruction just run, or of the current one. An older date
 * counts as settled; one beyond m6x09_cpu_cycles() is M6X09_ERROR_RANGE. Give the changes of any
 * one line in order. */
M6X09_API m6x09_status m6x09_cpu_set_line_at(m6x09_cpu *cpu, m6x09_line line, bool asserted,
                                             uint64_t cycle);

/** The latest level, whether or not the CPU has seen it yet. */
M6X09_API bool m6x09_cpu_get_line(const m6x09_cpu *cpu, m6x09_line line);

#ifdef __cplusplus
}
#endif

#endif
