/** @file
 * An event queue on a CPU's alarm: any number of timers, which ring in order of time however the
 * CPU is run or stepped. Link with lib6x09-boards.
 *
 *     static void end_frame(void *user, uint64_t cycle)
 *     {
 *         struct machine *machine = user;
 *         m6x09_cpu_set_line_at(machine->cpu, M6X09_LINE_IRQ, true, cycle);
 *         m6x09_timer_set(machine->frame, cycle + 20000);
 *     }
 *
 *     m6x09_scheduler *scheduler = m6x09_scheduler_new(machine->cpu);
 *     machine->frame = m6x09_timer_new(scheduler, end_frame, machine);
 *     m6x09_timer_set(machine->frame, 20000);
 *
 * The CPU runs ahead, so a timer rings up to an instruction late and is told its own cycle. A bus
 * callback calls m6x09_scheduler_sync() before it looks at anything that a timer changes.
 *
 * A microcontroller and a board each have a scheduler already. Timers are not in snapshots: list
 * m6x09_timer_due() in yours, and set the timer when loading.
 */
#ifndef M6X09_SCHEDULER_H
#define M6X09_SCHEDULER_H

#include <6x09/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An event queue. */
typedef struct m6x09_scheduler m6x09_scheduler;

/** One entry in an event queue, which can be set again and again. */
typedef struct m6x09_timer m6x09_timer;

/** Makes a queue, which takes over the alarm of `cpu`. Free it before the CPU. NULL if there is no
 * memory. */
M6X09_API m6x09_scheduler *m6x09_scheduler_new(m6x09_cpu *cpu);

/** Frees a queue, once its timers have been freed. Not from a timer's function. */
M6X09_API void m6x09_scheduler_free(m6x09_scheduler *scheduler);

/** Rings every timer that is due, and returns the present cycle. In a timer's function it rings
 * none, and returns that timer's cycle. */
M6X09_API uint64_t m6x09_scheduler_sync(m6x09_scheduler *scheduler);

/** Called when a timer rings, with the cycle that it was set for. It may set, make and free any
 * timer, its own included. */
typedef void m6x09_timer_fn(void *user, uint64_t cycle);

/** Makes a timer that is not set. NULL if there is no memory. */
M6X09_API m6x09_timer *m6x09_timer_new(m6x09_scheduler *scheduler, m6x09_timer_fn *ring,
                                       void *user);

/** Cancels a timer and frees it. */
M6X09_API void m6x09_timer_free(m6x09_timer *timer);

/** Makes a timer ring once, at `cycle`; M6X09_NEVER cancels that. A cycle that has passed counts as
 * the present one, or in a timer's function as the next. Timers that are set for the same cycle
 * ring in the order in which they were made. */
M6X09_API void m6x09_timer_set(m6x09_timer *timer, uint64_t cycle);

/** The cycle at which a timer will ring, or M6X09_NEVER if it is not set. */
M6X09_API uint64_t m6x09_timer_due(const m6x09_timer *timer);

#ifdef __cplusplus
}
#endif

#endif
