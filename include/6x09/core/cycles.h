/* The bus cycles that instructions are written in. Each takes `then`, what follows it. */
#ifndef M6X09_CORE_CYCLES_H
#define M6X09_CORE_CYCLES_H

#include <6x09/core/run.h>

X09_INLINE unsigned x09_wrap(const x09_run *run, unsigned address)
{
    return address & (X09_6805 ? run->core->address_mask : 0xFFFF);
}

X09_INLINE bool x09_is_quiet(const x09_run *run)
{
    return X09_ALWAYS_QUIET && X09_LIKELY(run->quiet);
}

/* Says that the instruction has made no data access yet. The compiler would find that out, but only
 * after copying every slow path into every handler. */
X09_INLINE void x09_nothing_accessed(x09_run *run)
{
    run->quiet = X09_ALWAYS_QUIET;
}

X09_INLINE unsigned x09_signed8(unsigned byte)
{
    return (unsigned)(int8_t)byte;
}

X09_INLINE unsigned x09_describe(m6x09_cycle_kind kind, unsigned then)
{
    unsigned acknowledge = kind == M6X09_CYCLE_VECTOR && !X09_6805 ? M6X09_SIGNAL_BS : 0;
    return kind | acknowledge | (X09_MC6809 ? then : 0);
}

/* Cycles that nobody sees */

X09_INLINE void x09_pass_with_waits(x09_run *run, unsigned count, unsigned waits)
{
    run->now += (uint64_t)count * (1 + waits);
    if (X09_WAITS && count)
        run->last_waits = waits;
}

X09_INLINE void x09_pass(x09_run *run, unsigned count, unsigned address, m6x09_cycle_kind kind)
{
    x09_pass_with_waits(run, count, x09_bus_waits(run, address, kind));
}

/* Cycles that the host may see. These parts are called through X09_RARELY, and so have the same
 * parameters. For two or more cycles, `cycle` describes the last and, shifted by 8, the others. */

X09_INLINE unsigned x09_read_cycle(x09_run *run, unsigned address, X09_UNUSED unsigned data,
                                   unsigned cycle)
{
    unsigned value = x09_bus_read(run, address, cycle);
    run->now++;
    return value;
}

X09_INLINE unsigned x09_write_cycle(x09_run *run, unsigned address, unsigned value, unsigned cycle)
{
    x09_bus_write(run, address, value & 0xFF, cycle);
    run->now++;
    return 0;
}

X09_INLINE unsigned x09_read_cycles(x09_run *run, unsigned address, X09_UNUSED unsigned data,
                                    unsigned cycle)
{
    unsigned high = x09_read_cycle(run, address, 0, cycle >> 8);
    return high << 8 | x09_read_cycle(run, x09_wrap(run, address + 1), 0, cycle & 0xFF);
}

enum {
    X09_LOW_BYTE_FIRST = 0x10000 /* added to a word, as it is pushed */
};

X09_INLINE unsigned x09_write_cycles(x09_run *run, unsigned address, unsigned word, unsigned cycle)
{
    bool low_first = word & X09_LOW_BYTE_FIRST;
    x09_write_cycle(run, x09_wrap(run, address + low_first), low_first ? word : word >> 8,
                    cycle >> 8);
    return x09_write_cycle(run, x09_wrap(run, address + !low_first), low_first ? word >> 8 : word,
                           cycle & 0xFF);
}

X09_INLINE unsigned x09_dead_cycles(x09_run *run, unsigned address, unsigned count, unsigned cycle)
{
    for (; count; count--) {
        if (X09_UNLIKELY(x09_bus_ignores(run, address)))
            x09_pass(run, 1, address, M6X09_CYCLE_DEAD);
        else
            x09_read_cycle(run, address, 0, count > 1 ? cycle >> 8 : cycle & 0xFF);
    }
    return 0;
}

X09_INLINE unsigned x09_describe_several(m6x09_cycle_kind kind, unsigned between, unsigned then)
{
    return x09_describe(kind, between) << 8 | x09_describe(kind, then);
}

/* The 6809's indirection. As one part, it leaves its caller nothing to keep meanwhile. */
X09_INLINE unsigned x09_pointer_cycles(x09_run *run, unsigned address, X09_UNUSED unsigned data,
                                       unsigned then)
{
    unsigned pointer = x09_read_cycles(
        run, address, 0,
        x09_describe_several(M6X09_CYCLE_READ, X09_THEN_BUS | M6X09_SIGNAL_BUSY, X09_THEN_IDLE));
    x09_dead_cycles(run, 0xFFFF, 1, x09_describe(M6X09_CYCLE_DEAD, then));
    return pointer;
}

X09_INLINE unsigned x09_read_from_bus(x09_run *run, unsigned address, m6x09_cycle_kind kind,
                                      unsigned then)
{
    return X09_RARELY(run, x09_read_cycle, address, 0, x09_describe(kind, then));
}

/* Fetches */

X09_INLINE unsigned x09_fetch_as(x09_run *run, m6x09_cycle_kind kind, unsigned then)
{
    if (x09_is_quiet(run)) {
        x09_pass_with_waits(run, 1, run->code_waits);
        return *(const uint8_t *)(run->code + run->pc++);
    }
    unsigned value = x09_read_from_bus(run, run->pc, kind, then);
    run->pc = x09_wrap(run, run->pc + 1);
    return value;
}

X09_INLINE unsigned x09_fetch_opcode(x09_run *run)
{
    return x09_fetch_as(run, M6X09_CYCLE_OPCODE, X09_THEN_BUS);
}

X09_INLINE unsigned x09_fetch(x09_run *run, unsigned then)
{
    return x09_fetch_as(run, M6X09_CYCLE_OPERAND, then);
}

X09_INLINE unsigned x09_fetch16(x09_run *run, unsigned then)
{
    unsigned high = x09_fetch(run, X09_THEN_BUS);
    return high << 8 | x09_fetch(run, then);
}

/* Data */

X09_INLINE unsigned x09_read(x09_run *run, unsigned address, unsigned then)
{
    if (X09_ALWAYS_QUIET && run->at_port)
        return x09_read_cycle(run, address, 0, x09_describe(M6X09_CYCLE_READ, then));
    const uint8_t *memory = x09_bus_readable(run, address, 1);
    if (X09_UNLIKELY(!memory))
        return x09_read_from_bus(run, address, M6X09_CYCLE_READ, then);
    x09_pass(run, 1, address, M6X09_CYCLE_READ);
    return *memory;
}

X09_INLINE void x09_write(x09_run *run, unsigned address, unsigned value, unsigned then)
{
    if (X09_ALWAYS_QUIET && run->at_port) {
        x09_write_cycle(run, address, value, x09_describe(M6X09_CYCLE_WRITE, then));
        return;
    }
    uint8_t *memory = x09_bus_writable(run, address, 1);
    if (X09_UNLIKELY(!memory)) {
        X09_RARELY(run, x09_write_cycle, address, value, x09_describe(M6X09_CYCLE_WRITE, then));
        return;
    }
    x09_pass(run, 1, address, M6X09_CYCLE_WRITE);
    *memory = (uint8_t)value;
}

/* Two cycles, of which the first is followed by `between`. */
X09_INLINE unsigned x09_read_pair(x09_run *run, unsigned address, m6x09_cycle_kind kind,
                                  unsigned between, unsigned then)
{
    const uint8_t *memory = x09_bus_readable(run, address, 2);
    if (X09_UNLIKELY(!memory))
        return X09_RARELY(run, x09_read_cycles, address, 0,
                          x09_describe_several(kind, between, then));
    x09_pass(run, 2, address, kind);
    return (unsigned)memory[0] << 8 | memory[1];
}

X09_INLINE unsigned x09_read16(x09_run *run, unsigned address, unsigned then)
{
    return x09_read_pair(run, address, M6X09_CYCLE_READ, X09_THEN_BUS | M6X09_SIGNAL_BUSY, then);
}

X09_INLINE unsigned x09_read_vector(x09_run *run, unsigned address)
{
    return x09_read_pair(run, address, M6X09_CYCLE_VECTOR, X09_THEN_BUS | M6X09_SIGNAL_BUSY,
                         X09_THEN_IDLE);
}

/* `word` may have X09_LOW_BYTE_FIRST. In the host's memory the order is unseen. */
X09_INLINE void x09_write_pair(x09_run *run, unsigned address, unsigned word, unsigned between,
                               unsigned then)
{
    uint8_t *memory = x09_bus_writable(run, address, 2);
    if (X09_UNLIKELY(!memory)) {
        X09_RARELY(run, x09_write_cycles, address, word,
                   x09_describe_several(M6X09_CYCLE_WRITE, between, then));
        return;
    }
    x09_pass(run, 2, address, M6X09_CYCLE_WRITE);
    if (X09_ALWAYS_QUIET)
        X09_OPAQUE(word); /* or D would be made, and then taken apart again */
    memory[0] = (uint8_t)(word >> 8);
    memory[1] = (uint8_t)word;
}

X09_INLINE void x09_write16(x09_run *run, unsigned address, unsigned value, unsigned then)
{
    x09_write_pair(run, address, value & 0xFFFF, X09_THEN_BUS | M6X09_SIGNAL_BUSY, then);
}

/* Dead cycles */

X09_INLINE void x09_dead_repeatedly(x09_run *run, unsigned address, unsigned count,
                                    unsigned between, unsigned then)
{
    if (X09_ALWAYS_QUIET && X09_LIKELY(x09_bus_ignores(run, address)))
        x09_pass(run, count, address, M6X09_CYCLE_DEAD);
    else if (count)
        X09_RARELY(run, x09_dead_cycles, address, count,
                   x09_describe_several(M6X09_CYCLE_DEAD, between, then));
}

X09_INLINE void x09_dead(x09_run *run, unsigned address, unsigned then)
{
    x09_dead_repeatedly(run, address, 1, 0, then);
}

/* `count` dead cycles at an address that is known to be mapped while the run is quiet. */
X09_INLINE void x09_dead_nearby(x09_run *run, unsigned address, unsigned count, unsigned between,
                                unsigned then)
{
    if (x09_is_quiet(run)) {
        x09_pass(run, count, address, M6X09_CYCLE_DEAD);
    } else if (count) {
        X09_RARELY(run, x09_dead_cycles, address, count,
                   x09_describe_several(M6X09_CYCLE_DEAD, between, then));
    }
}

/* Dead cycles at the address that the chip shows when it needs none. */
X09_INLINE void x09_idle(x09_run *run, unsigned count, unsigned then)
{
    x09_dead_nearby(run, X09_6805 ? 0x7F : 0xFFFF, count, X09_THEN_IDLE, then);
}

/* Dead cycles at PC + `offset`. */
X09_INLINE void x09_look_ahead(x09_run *run, unsigned offset, unsigned count, unsigned then)
{
    if (X09_WAITS && x09_is_quiet(run))
        x09_pass_with_waits(run, count, run->look_waits);
    else
        x09_dead_nearby(run, x09_wrap(run, run->pc + offset), count, X09_THEN_BUS, then);
}

/* Waiting: one cycle, and all that follow until something needs attention */

X09_INLINE void x09_wait_off_bus(x09_run *run)
{
    /* Nothing could wake it, and skipping to the end of time would leave none for later. */
    if (run->core->deadline == X09_FOR_EVER) {
        run->core->end = 0;
        x09_need_attention(run->core);
    }
    run->now = run->core->deadline > run->now ? run->core->deadline : run->now + 1;
}

X09_INLINE void x09_wait_reading(x09_run *run, unsigned address, unsigned then)
{
    do {
        if (x09_bus_ignores(run, address))
            x09_wait_off_bus(run);
        else
            x09_dead(run, address, then);
    } while (run->now < run->core->deadline);
}

#endif
