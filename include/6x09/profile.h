/** @file
 * Where a program spends its cycles, and which of its lines run, however the CPU is run.
 */
#ifndef M6X09_PROFILE_H
#define M6X09_PROFILE_H

#include <6x09/region.h>
#include <6x09/symbols.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The counts of one CPU. */
typedef struct m6x09_profile m6x09_profile;

/** Counts from now on. Free the profile before its CPU. It grows as the CPU runs; if memory runs
 * out, counts may be lost, and writing a report is M6X09_ERROR_MEMORY. */
M6X09_API m6x09_profile *m6x09_profile_new(m6x09_cpu *cpu);

/** Stops counting and frees the profile. */
M6X09_API void m6x09_profile_free(m6x09_profile *profile);

/** Stops counting, at the end of a program. If that has come to rest, by waiting or by jumping to
 * itself, the time since then is left out. */
M6X09_API void m6x09_profile_end(m6x09_profile *profile);

/** How often the instruction at an address has started, in any bank. */
M6X09_API uint64_t m6x09_profile_count(const m6x09_profile *profile, uint16_t address);

/** The cycles spent in the instruction at an address, in any bank. Those of an interrupt entry go
 * to the first instruction of the handler. */
M6X09_API uint64_t m6x09_profile_cycles(const m6x09_profile *profile, uint16_t address);

/** As m6x09_profile_count(), for one location (region.h). */
M6X09_API uint64_t m6x09_profile_count_at(const m6x09_profile *profile, m6x09_location location);

/** As m6x09_profile_cycles(), for one location (region.h). */
M6X09_API uint64_t m6x09_profile_cycles_at(const m6x09_profile *profile, m6x09_location location);

/** Writes cycles by address, line and routine, with the call graph, for KCachegrind and
 * callgrind_annotate. `symbols` may be NULL. */
M6X09_API m6x09_status m6x09_profile_write_callgrind(const m6x09_profile *profile,
                                                     const m6x09_symbols *symbols,
                                                     m6x09_sink_fn *sink, void *user,
                                                     m6x09_error *error);

/** Writes the coverage of source lines and branches as an lcov tracefile. M6X09_ERROR_ARGUMENT if
 * `symbols` has no lines. */
M6X09_API m6x09_status m6x09_profile_write_lcov(const m6x09_profile *profile,
                                                const m6x09_symbols *symbols, m6x09_sink_fn *sink,
                                                void *user, m6x09_error *error);

#ifdef __cplusplus
}
#endif

#endif
