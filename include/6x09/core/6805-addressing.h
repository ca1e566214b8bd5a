/* The addressing modes of the 6805, and the cycles in which an operand is read and written. HMOS
 * and CMOS differ only in their dead cycles, which are those of the family manual's Appendix G. The
 * 6805 has no signal that tells what follows a cycle. */
#ifndef M6X09_CORE_6805_ADDRESSING_H
#define M6X09_CORE_6805_ADDRESSING_H

#include <6x09/core/arithmetic.h>
#include <6x09/core/cycles.h>

/* Dead cycles at the instruction's last byte, or at the one after an opcode that stands alone. */
X09_INLINE void x09_reread(x09_run *run, unsigned count)
{
    bool alone = run->mode == X09_INDEXED0 || run->mode == X09_INHERENT;
    x09_look_ahead(run, alone ? 0 : 0U - 1, count, 0);
}

/* While an HMOS part works out a long address, it shows one that ends in FF. */
X09_INLINE void x09_idle_at_ff(x09_run *run, unsigned count)
{
    x09_dead_nearby(run, 0xFF, count, 0, 0);
}

/* Each of these finds run->address. */

X09_INLINE bool x09_address_DIRECT(x09_run *run, X09_UNUSED unsigned opcode)
{
    x09_nothing_accessed(run);
    run->address = x09_fetch(run, 0);
    x09_idle(run, X09_HMOS, 0);
    return true;
}

X09_INLINE bool x09_address_EXTENDED(x09_run *run, X09_UNUSED unsigned opcode)
{
    x09_nothing_accessed(run);
    run->address = x09_wrap(run, x09_fetch16(run, 0));
    x09_idle_at_ff(run, X09_HMOS);
    return true;
}

X09_INLINE bool x09_address_INDEXED0(x09_run *run, X09_UNUSED unsigned opcode)
{
    x09_nothing_accessed(run);
    x09_reread(run, 1);
    x09_idle(run, X09_HMOS, 0);
    run->address = run->core->reg[X09_X];
    return true;
}

X09_INLINE bool x09_address_INDEXED8(x09_run *run, X09_UNUSED unsigned opcode)
{
    x09_nothing_accessed(run);
    run->address = x09_fetch(run, 0);
    x09_reread(run, X09_CMOS);
    x09_idle(run, 2 * X09_HMOS, 0);
    run->address = x09_wrap(run, run->address + run->core->reg[X09_X]);
    return true;
}

X09_INLINE bool x09_address_INDEXED16(x09_run *run, X09_UNUSED unsigned opcode)
{
    x09_nothing_accessed(run);
    run->address = x09_fetch16(run, 0);
    x09_reread(run, X09_CMOS);
    x09_idle_at_ff(run, 2 * X09_HMOS);
    run->address = x09_wrap(run, run->address + run->core->reg[X09_X]);
    return true;
}

#define x09_address_BIT_DIRECT x09_address_DIRECT
#define x09_address_BIT_RELATIVE x09_address_DIRECT

/* A read of the operand, and `again` dead cycles at its address. */
X09_INLINE unsigned x09_read_repeatedly(x09_run *run, unsigned again)
{
    const uint8_t *memory = x09_bus_readable(run, run->address, 1);
    if (X09_LIKELY(memory)) {
        x09_pass(run, 1, run->address, M6X09_CYCLE_READ);
        x09_pass(run, again, run->address, M6X09_CYCLE_DEAD);
        return *memory;
    }
    unsigned value = x09_read_from_bus(run, run->address, M6X09_CYCLE_READ, 0);
    x09_dead_repeatedly(run, run->address, again, 0, 0);
    return value;
}

X09_INLINE unsigned x09_operand(x09_run *run)
{
    return run->mode == X09_IMMEDIATE8 ? x09_fetch(run, 0) : x09_read(run, run->address, 0);
}

X09_INLINE unsigned x09_load(x09_run *run)
{
    return x09_operand(run);
}

X09_INLINE void x09_store(x09_run *run, unsigned value)
{
    if (X09_HMOS)
        x09_dead(run, run->address, 0);
    x09_reread(run, X09_CMOS);
    x09_write(run, run->address, value, 0);
}

/* The first half of a change in place. */
X09_INLINE unsigned x09_take(x09_run *run)
{
    if (run->subject == X09_MEMORY)
        return x09_read_repeatedly(run, 1);
    x09_look_ahead(run, 0, 1 + X09_CMOS, 0);
    x09_look_ahead(run, 1, 2 * X09_HMOS, 0);
    return run->core->reg[run->subject];
}

X09_INLINE void x09_put_back(x09_run *run, unsigned value)
{
    if (run->subject == X09_MEMORY)
        x09_write(run, run->address, value, 0);
    else
        run->core->reg[run->subject] = value;
}

/* For TST, which writes nothing. */
X09_INLINE unsigned x09_inspect(x09_run *run)
{
    if (run->subject != X09_MEMORY)
        return x09_take(run);
    unsigned value = x09_read_repeatedly(run, 2 * X09_HMOS);
    x09_look_ahead(run, 0, X09_CMOS, 0);
    return value;
}

#endif
