/* Looks up the memory of an instruction before its operation runs. If it is all the host's, and
 * nobody watches, the operation cannot call the host. Its handler then has no call in it, and so
 * saves no registers. What an operation touches is read from its row of the opcode table. */
#ifndef M6X09_CPU_PREPARE_H
#define M6X09_CPU_PREPARE_H

#include "cpu/access.h"
#include <6x09/core/decode.h>
#include <6x09/disasm.h>

/* Macros, so that the compiler drops the handlers that a row does not use before it works on them.
 */
#define IS_INDEXED(mode) ((mode) == X09_INDEXED || (mode) == X09_MASK_INDEXED)
#if X09_6805
#define IS_PREPARED(mode, use, flow) \
    ((use) != ACCESS_NONE && (use) != ACCESS_ADDRESS && (mode) != X09_IMMEDIATE8)
#else
#define IS_PREPARED(mode, use, flow)                                                             \
    (IS_INDEXED(mode) || (mode) == X09_DIRECT || (mode) == X09_EXTENDED || (mode) == X09_LIST || \
     (flow) == M6X09_FLOW_CALL || (flow) == M6X09_FLOW_RETURN)
#endif

/* The bytes that start at `address`, in one page. */
X09_INLINE bool prepare_bytes(x09_run *run, unsigned address, unsigned size, unsigned access)
{
    if (access & M6X09_READ) {
        run->read_page = fast_pages(run, M6X09_READ)[page_of(address)];
        if (X09_UNLIKELY(!run->read_page))
            return false;
    }
    if (access & M6X09_WRITE) {
        run->write_page = fast_pages(run, M6X09_WRITE)[page_of(address)];
        if (X09_UNLIKELY(!run->write_page))
            return false;
    }
    run->prepared = true;
    return X09_LIKELY(offset_in_page(address) + size <= PAGE_BYTES);
}

X09_INLINE bool prepare_operand(x09_run *run, enum x09_access use)
{
    /* An HMOS 6805 has a dead cycle at the address before it stores. */
    bool reads = use != ACCESS_STORE || X09_HMOS;
    bool writes = use == ACCESS_STORE || use == ACCESS_MODIFY;
    return prepare_bytes(run, run->address, x09_bits(run) / 8,
                         (reads ? M6X09_READ : 0) | (writes ? M6X09_WRITE : 0));
}

/* The instructions that programs mostly use on a device's registers. */
X09_INLINE bool is_like_port_access(const x09_run *run, enum x09_access use)
{
    bool of_byte = run->subject == X09_A || run->subject == X09_B;
    return !X09_WAITS && of_byte && (run->mode == X09_DIRECT || run->mode == X09_EXTENDED) &&
           (use == ACCESS_LOAD || use == ACCESS_STORE || use == ACCESS_TEST);
}

#if X09_6805

#define PREPARE(run, mode, use, flow) prepare_operand(run, use)

#else

X09_INLINE unsigned bytes_in_list(unsigned list)
{
#define BY_1(n, size) n, (n) + (size)
#define BY_2(n, size) BY_1(n, size), BY_1((n) + (size), size)
#define BY_4(n, size) BY_2(n, size), BY_2((n) + (size), size)
#define BYTES(n) BY_4(n, 1), BY_4((n) + 1, 1)
#define WORDS_2(n) BYTES(n), BYTES((n) + 2)
#define WORDS_4(n) WORDS_2(n), WORDS_2((n) + 2)
#define WORDS_8(n) WORDS_4(n), WORDS_4((n) + 2)
    static const uint8_t sizes[256] = {WORDS_8(0), WORDS_8(2)};
    return sizes[list];
}

X09_INLINE bool is_hooked(const x09_run *run, m6x09_event_kind event)
{
    return X09_UNLIKELY(cpu_of(run->core)->hooked_events & event);
}

/* A push has a dead cycle at the top of the stack before, and a pull after. */
X09_INLINE bool prepare_list(x09_run *run, enum x09_access use)
{
    unsigned size = bytes_in_list(byte_at(run->code, run->pc));
    unsigned top = x09_subject(run);
    if (use == ACCESS_STORE)
        return x09_bus_ignores(run, top) &&
               prepare_bytes(run, (top - size) & 0xFFFF, size, M6X09_WRITE);
    return !is_hooked(run, M6X09_EVENT_RETURN) && x09_bus_ignores(run, (top + size) & 0xFFFF) &&
           prepare_bytes(run, top, size, M6X09_READ);
}

/* A call has a dead cycle at its target. */
X09_INLINE bool prepare_call(x09_run *run, enum x09_access use)
{
    x09_run ahead = *run;
    unsigned target = use == ACCESS_ADDRESS ? run->address : x09_relative(&ahead);
    return !is_hooked(run, M6X09_EVENT_CALL) && x09_bus_ignores(run, target) &&
           prepare_bytes(run, (run->core->reg[X09_S] - 2) & 0xFFFF, 2, M6X09_WRITE);
}

X09_INLINE bool prepare_return(x09_run *run)
{
    return !is_hooked(run, M6X09_EVENT_RETURN) &&
           prepare_bytes(run, run->core->reg[X09_S], 2, M6X09_READ);
}

/* Rare operations are left to look up each access themselves. */
X09_INLINE bool prepare_other(x09_run *run, enum x09_access use)
{
    return use == ACCESS_ADDRESS || run->subject == X09_NONE || prepare_operand(run, use);
}

/* False if the host may be needed. A function would have all four copied into each handler. */
#define PREPARE(run, mode, use, flow)                       \
    ((flow) == M6X09_FLOW_CALL     ? prepare_call(run, use) \
     : (flow) == M6X09_FLOW_RETURN ? prepare_return(run)    \
     : (mode) == X09_LIST          ? prepare_list(run, use) \
                                   : prepare_other(run, use))

#endif

#endif
