/** @file
 * Traces: a line of text for each instruction or each bus cycle, however the CPU is run.
 */
#ifndef M6X09_TRACE_H
#define M6X09_TRACE_H

#include <6x09/region.h>
#include <6x09/symbols.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A trace in progress. */
typedef struct m6x09_trace m6x09_trace;

/** What a line of a trace stands for. */
typedef enum m6x09_trace_kind {
    M6X09_TRACE_INSTRUCTIONS = 0, /**< with the registers before each, and interrupt entries */
    M6X09_TRACE_BUS = 1
} m6x09_trace_kind;

/** Traces the instructions that start in first..last, or the bus cycles with an address there. The
 * sink gets one whole line a call. `symbols` may be NULL, and must last as long as the trace. Free
 * the trace before its CPU. */
M6X09_API m6x09_trace *m6x09_trace_new(m6x09_cpu *cpu, m6x09_trace_kind kind, uint16_t first,
                                       uint16_t last, const m6x09_symbols *symbols,
                                       m6x09_sink_fn *sink, void *user, m6x09_error *error);

/** Ends a trace and frees it. */
M6X09_API void m6x09_trace_free(m6x09_trace *trace);

/** As m6x09_trace_new(), for a range of locations in one region (region.h). */
M6X09_API m6x09_trace *m6x09_trace_new_at(m6x09_cpu *cpu, m6x09_trace_kind kind,
                                          m6x09_location first, m6x09_location last,
                                          const m6x09_symbols *symbols, m6x09_sink_fn *sink,
                                          void *user, m6x09_error *error);

/** M6X09_ERROR_IO once the sink has failed, which stops that run and ends the trace. */
M6X09_API m6x09_status m6x09_trace_status(const m6x09_trace *trace);

#ifdef __cplusplus
}
#endif

#endif
