/* The input lines. A change waits in a short dated list until the CPU is far enough on to see it,
 * so that nothing is sampled while the lines are still. */
#ifndef M6X09_CORE_LINES_H
#define M6X09_CORE_LINES_H

#include <6x09/core/state.h>

enum {
    X09_IRQ = 1 << M6X09_LINE_IRQ,
    X09_FIRQ = 1 << M6X09_LINE_FIRQ,
    X09_NMI = 1 << M6X09_LINE_NMI,
    X09_HALT = 1 << M6X09_LINE_HALT,
    X09_RESET = 1 << M6X09_LINE_RESET,
    X09_TIMER = 1 << M6X09_LINE_TIMER,
    X09_SCI = 1 << M6X09_LINE_SCI,
    X09_SPI = 1 << M6X09_LINE_SPI,

    /* Before cycle m, the CPU acts on the levels at the end of cycle m - 2. */
    X09_LINE_LATENCY = 2
};

static inline unsigned x09_lines_of(m6x09_model model)
{
    if (!x09_is_6805(model))
        return X09_IRQ | X09_RESET | X09_FIRQ | X09_NMI | X09_HALT;
    return X09_IRQ | X09_RESET | X09_TIMER | (model == M6X09_M68HC05 ? X09_SCI | X09_SPI : 0);
}

static inline bool x09_has_line(const m6x09_core *core, m6x09_line line)
{
    return (unsigned)line <= M6X09_LINE_SPI && (x09_lines_of(core->model) >> line & 1);
}

static inline unsigned x09_with_level(unsigned levels, m6x09_line line, bool asserted)
{
    return (levels & ~(1U << line)) | (unsigned)asserted << line;
}

/* The levels just before a cycle. */
static inline unsigned x09_levels_before(const m6x09_core *core, uint64_t cycle)
{
    unsigned levels = core->settled;
    for (unsigned i = 0; i < core->change_count && core->changes[i].cycle < cycle; i++)
        levels = x09_with_level(levels, core->changes[i].line, core->changes[i].asserted);
    return levels;
}

static inline void x09_settle_level(m6x09_core *core, m6x09_line line, bool asserted)
{
    unsigned latching = X09_RESET;
    if (x09_is_6805(core->model))
        latching |= X09_IRQ;
    else if (core->nmi_armed)
        latching |= X09_NMI;
    unsigned levels = x09_with_level(core->settled, line, asserted);
    core->latched |= levels & ~core->settled & latching;
    core->settled = levels;
}

static inline void x09_settle_change(m6x09_core *core, unsigned index)
{
    x09_settle_level(core, core->changes[index].line, core->changes[index].asserted);
    for (core->change_count--; index < core->change_count; index++)
        core->changes[index] = core->changes[index + 1];
}

static inline void x09_settle_all(m6x09_core *core)
{
    while (core->change_count)
        x09_settle_change(core, 0);
}

/* At a stopping point, takes in the changes that are `latency` bus cycles old. While younger ones
 * remain, the CPU comes back at its very next stopping point. */
static inline void x09_sample_lines(m6x09_core *core, unsigned latency)
{
    if (X09_LIKELY(!core->change_count))
        return;
    uint64_t age = latency + (core->cycles == core->stretch_end ? core->stretch : 0);
    while (core->change_count && core->changes[0].cycle + age <= core->cycles)
        x09_settle_change(core, 0);
    if (core->change_count)
        x09_need_attention(core);
}

/* The chip makes no pause at an undefined opcode, so the host's must change nothing. */
X09_INLINE bool x09_is_paused(const m6x09_core *core)
{
    return core->state == M6X09_STATE_DECODING && !x09_is_prefix_chain(core->model, core->progress);
}

static inline void x09_look_at_lines(m6x09_core *core)
{
    if (x09_is_paused(core))
        return;
    x09_sample_lines(core, X09_LINE_LATENCY);
    /* With the clock stopped nothing is sampled: the pin itself restarts the oscillator. */
    if (core->state == M6X09_STATE_STOP && !((core->settled | core->latched) & X09_RESET))
        x09_sample_lines(core, 1);
}

X09_INLINE bool x09_is_settled_at(const m6x09_core *core, m6x09_line line, bool asserted)
{
    return !(core->change_count | ((core->settled >> line & 1) ^ asserted));
}

/** As m6x09_cpu_set_line() between runs: the CPU sees the change at once. */
static inline m6x09_status m6x09_core_set_line(m6x09_core *core, m6x09_line line, bool asserted)
{
    if (!x09_has_line(core, line))
        return M6X09_ERROR_ARGUMENT;
    /* Many hosts repeat a level before every step, which must not disturb the CPU. */
    if (X09_LIKELY(x09_is_settled_at(core, line, asserted)))
        return M6X09_OK;
    for (unsigned i = 0; i < core->change_count;) {
        if (core->changes[i].line == line)
            x09_settle_change(core, i);
        else
            i++;
    }
    x09_settle_level(core, line, asserted);
    core->latest = x09_with_level(core->latest, line, asserted);
    x09_need_attention(core);
    return M6X09_OK;
}

/** As m6x09_cpu_set_line_at(). A bus function calls this, with its `cycle.number`. */
static inline m6x09_status m6x09_core_set_line_at(m6x09_core *core, m6x09_line line, bool asserted,
                                                  uint64_t cycle)
{
    if (!x09_has_line(core, line))
        return M6X09_ERROR_ARGUMENT;
    if (!core->busy && cycle > core->cycles)
        return M6X09_ERROR_RANGE;

    /* Many hosts repeat a level on every cycle, which must not slow the CPU. */
    unsigned count = core->change_count;
    bool newest = !count || core->changes[count - 1].cycle <= cycle;
    if (newest && (core->latest >> line & 1) == asserted)
        return M6X09_OK;

    if (count == X09_MAX_CHANGES)
        x09_settle_change(core, 0);
    unsigned place = core->change_count++;
    for (; place && core->changes[place - 1].cycle > cycle; place--)
        core->changes[place] = core->changes[place - 1];
    core->changes[place].cycle = cycle;
    core->changes[place].line = line;
    core->changes[place].asserted = asserted;
    core->latest = x09_levels_before(core, UINT64_MAX);
    x09_need_attention(core);
    return M6X09_OK;
}

/** As m6x09_cpu_get_line(). */
static inline bool m6x09_core_get_line(const m6x09_core *core, m6x09_line line)
{
    return x09_has_line(core, line) && (core->latest >> line & 1);
}

#endif
