/** @file
 * Which of the library's engines ran a CPU's cycles, and why the fast one did not.
 *
 *     const char *why;
 *     for (m6x09_fallback reason = 0; (why = m6x09_fallback_message(reason)); reason++)
 *         printf("%" PRIu64 " cycles: %s\n", m6x09_cpu_fallback_cycles(cpu, reason), why);
 *
 * The engines give the same results, and differ only in speed. Ask between runs. The counts start
 * when the CPU is made, and restoring a snapshot leaves them as they are.
 */
#ifndef M6X09_ENGINES_H
#define M6X09_ENGINES_H

#include <6x09/cpu.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The library's ways of running a CPU. */
typedef enum m6x09_engine {
    M6X09_ENGINE_CALLBACK = 0,  /**< can run anything */
    M6X09_ENGINE_MAPPED = 1,    /**< several times as fast, on mapped memory */
    M6X09_ENGINE_TRANSLATED = 2 /**< see M6X09_OPTION_TRANSLATE */
} m6x09_engine;

/** Why cycles were left to the callback engine. */
typedef enum m6x09_fallback {
    M6X09_FALLBACK_DISABLED = 0,         /**< by M6X09_OPTION_MAPPED_ENGINE */
    M6X09_FALLBACK_DEAD_CYCLES = 1,      /**< they call the host; see M6X09_OPTION_DEAD_CYCLES */
    M6X09_FALLBACK_UNMAPPED_CODE = 2,    /**< or code in the last bytes before an unmapped page */
    M6X09_FALLBACK_CYCLE_HOOK = 3,       /**< one anywhere slows everything */
    M6X09_FALLBACK_EXECUTE_HOOK = 4,     /**< only the instructions that have one */
    M6X09_FALLBACK_UNDEFINED_OPCODE = 5, /**< or postbyte, or a chain of prefixes */
    M6X09_FALLBACK_NO_INSTRUCTION = 6, /**< a reset, an interrupt entry, a wait, or a resumed TFM */
    M6X09_FALLBACK_TICK = 7            /**< m6x09_cpu_tick() */
} m6x09_fallback;

/** The cycles that an engine has run. 0 for a value that is not in the enum. */
M6X09_API uint64_t m6x09_cpu_engine_cycles(const m6x09_cpu *cpu, m6x09_engine engine);

/** The cycles that the callback engine has run for one reason; together these make up all of its
 * cycles. 0 for a value that is not in the enum. */
M6X09_API uint64_t m6x09_cpu_fallback_cycles(const m6x09_cpu *cpu, m6x09_fallback reason);

/** A phrase to show a user. NULL past the last reason, so counting up from 0 lists them. */
M6X09_API const char *m6x09_fallback_message(m6x09_fallback reason);

#ifdef __cplusplus
}
#endif

#endif
